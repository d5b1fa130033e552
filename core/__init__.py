"""Everything CallRoster computes. No Qt, no terminal output, no global state."""

__version__ = "1.0.0"
