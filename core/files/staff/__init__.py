"""Staff lists: headings, layout, the cells of one person, and whole files."""
