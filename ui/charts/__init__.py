"""Heatmaps and charts."""
