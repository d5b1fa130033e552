"""The window and the command line."""

import core  # noqa: F401  which answers to the old names of the modules here too
