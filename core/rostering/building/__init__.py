"""The steps of `build.py` either side of the solver: what it starts from, names and notes."""
