"""Saving, autosaving and exporting the plan on screen."""
