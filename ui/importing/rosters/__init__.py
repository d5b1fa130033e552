"""The preview of an existing roster: its week, its questions and its contracts."""
