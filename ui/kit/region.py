"""Whose public holidays the window proposes."""

from contextlib import suppress

from PySide6.QtCore import QLocale

from core.arrivals.public_holidays import region_named
from core.model.calendar import Calendar
from core.model.errors import InputError


def proposed_calendar() -> Calendar:
    """That of the system's country, or none where that is not known."""
    with suppress(InputError):
        if code := QLocale.territoryToCode(QLocale().territory()):
            return Calendar(region_named(code))
    return Calendar()
