"""How many to hire, and when. Start at `planning.py`."""
