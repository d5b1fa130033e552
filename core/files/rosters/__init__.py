"""Reads the rosters that centres already have. Start at reader.py, and then adoption.py."""
