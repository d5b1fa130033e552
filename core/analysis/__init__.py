"""Scoring a roster, and the studies that compare rosters."""
