"""Weeks made on demand, one person at a time, where there are too many to list as tours."""
