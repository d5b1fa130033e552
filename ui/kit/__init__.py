"""What every page is made of: colours, formats, widgets and forms."""
