"""Several weeks chosen together. Each keeps its own search, and people's weeks are linked."""
