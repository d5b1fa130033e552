"""Last stage: from tables to calls by interval."""
