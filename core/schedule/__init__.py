"""A centre: one team and one rule book over many weeks, and building those weeks together."""
