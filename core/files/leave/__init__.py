"""Lists and calendars of leave, which add to the team that a plan has. Start at reader.py."""
