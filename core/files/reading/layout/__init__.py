"""Third stage: from cells to tables."""
