"""Printouts, painted from the plan alike for the preview, the printer and PDF."""
