"""From counts of tours to a week for each person: names, breaks, edits and rule checks."""
