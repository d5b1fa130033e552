"""The words that files use, and the roles that they name."""
