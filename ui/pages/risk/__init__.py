"""The Risk page."""

from ui.pages.risk.page import RiskPage

__all__ = ["RiskPage"]
