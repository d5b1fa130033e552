"""Finds the calls in the workbooks and text files that schedulers have."""
