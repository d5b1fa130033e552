"""Second stage: from a cell to a number, a time or a day."""
