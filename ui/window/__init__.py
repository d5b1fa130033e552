"""The main window, and the parts of it that stay in place from page to page."""
