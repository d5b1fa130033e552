"""First stage: from bytes to cells."""
