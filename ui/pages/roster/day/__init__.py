"""One day as a timeline, above the curve of its coverage."""
