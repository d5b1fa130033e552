"""Choosing how many people work each tour."""
