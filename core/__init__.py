"""Everything CallRoster computes. No Qt, no terminal output, no global state."""

from core.moved import answer_to_old_names

__version__ = "1.0.0"

answer_to_old_names()
