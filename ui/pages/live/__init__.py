"""The Live page: the week so far, where it is heading, and its rescue."""
