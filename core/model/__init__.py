"""The plan and its parts: frozen dataclasses that validate themselves."""
