"""The Hiring page: how many to hire, and when."""
