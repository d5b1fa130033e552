"""The Forecast page."""

from ui.pages.forecast.page import ForecastPage, WeekEditor

__all__ = ["ForecastPage", "WeekEditor"]
