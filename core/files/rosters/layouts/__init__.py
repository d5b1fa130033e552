"""From a sheet's cells to entries: who, which day, and the cells that say what they do."""
