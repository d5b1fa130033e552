"""Writes a plan's shifts into a copy of the roster file that the centre brought."""
