"""The Roster page: the week as a grid, and each day as a timeline above its coverage."""
