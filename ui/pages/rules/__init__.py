"""The Rules page."""

from ui.pages.rules.page import RulesPage

__all__ = ["RulesPage"]
