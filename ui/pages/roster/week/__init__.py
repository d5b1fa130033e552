"""The week as a grid: a row for each line, and a cell for each day."""
