"""A manager's questions. Each is a set of rosters to build or score, and a table of the results."""
