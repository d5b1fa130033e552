"""The questions that the Roster page asks, and answers, in a window of their own."""
