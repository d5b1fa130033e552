"""The panel beside the week."""
