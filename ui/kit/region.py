"""Whose public holidays the window proposes."""

from contextlib import suppress

from PySide6.QtCore import QLocale

from core.arrivals.public_holidays import countries, region_named, usual_region
from core.model.calendar import Calendar
from core.model.errors import InputError


def proposed_calendar() -> Calendar:
    """That of the system's country or its usual region, or none where that is not known."""
    with suppress(InputError):
        if code := QLocale.territoryToCode(QLocale().territory()):
            return Calendar(usual_region(region_named(code)))
    return Calendar()


def country_names() -> dict[str, str]:
    """By code, as Qt spells them, in the order of the names."""
    names = {
        code: QLocale.territoryToString(place)
        if (place := QLocale.codeToTerritory(code)).value
        else name
        for code, name in countries().items()
    }
    return dict(sorted(names.items(), key=lambda item: item[1]))
