"""The plan on screen, and the jobs that work on it. Nothing here is drawn."""
