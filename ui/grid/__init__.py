"""The one grid that every table uses. A `Sheet` says what it holds; `Grid` acts like Excel."""
