"""Public holidays by country and region. The `holidays` package is loaded only when asked for."""

import re
import warnings
from collections.abc import Mapping
from datetime import date
from functools import lru_cache
from typing import TYPE_CHECKING

from core.model.errors import InputError

if TYPE_CHECKING:
    from holidays import HolidayBase


@lru_cache(maxsize=32)
def holidays_of(region: str, first_year: int, last_year: int) -> Mapping[date, str]:
    """Each by its English name. `region` is as "FR" or "DE-BY"; an empty one has none."""
    if not region:
        return {}
    found = _calendar(region, range(first_year, last_year + 1))
    # Sweden's list, for one, has every Sunday.
    names = {day: [n for n in found.get_list(day) if n != "Sunday"] for day in sorted(found)}
    return {day: named[0] for day, named in names.items() if named}


def countries() -> dict[str, str]:
    """Names by code, in the order of the names."""
    from holidays.registry import COUNTRIES

    names = {
        code: re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name) for name, code, *_ in COUNTRIES.values()
    }
    return dict(sorted(names.items(), key=lambda item: item[1]))


def regions_of(country: str) -> dict[str, str]:
    """Names by code, such as "Bayern" for "DE-BY", in the order of the names."""
    calendar = _calendar(country)
    aliases = calendar.get_subdivision_aliases()
    names = {f"{country}-{c}": max(aliases.get(c) or [c], key=len) for c in calendar.subdivisions}
    return dict(sorted(names.items(), key=lambda item: item[1]))


def region_named(text: str) -> str:
    """The code that `text` stands for, however it is spelt: "de_by" is "DE-BY"."""
    country, _, part = text.strip().replace("_", "-").partition("-")
    country = {"UK": "GB"}.get(country.upper(), country.upper())
    if country not in countries():
        raise InputError(
            f'No public holidays are known for "{text}". Give a country\'s two letters, as in FR, '
            "with the region if need be, as in DE-BY."
        )
    if not part:
        return country
    regions = regions_of(country)
    for code, name in regions.items():
        if part.casefold() in (code[3:].casefold(), name.casefold()):
            return code
    choices = f"Choose from {', '.join(sorted(regions))}" if regions else f"Give just {country}"
    raise InputError(f'{countries()[country]} has no region "{part}". {choices}.')


def _calendar(region: str, years: range | None = None) -> "HolidayBase":
    from holidays import country_holidays

    country, _, part = (region_named(region) if years else region).partition("-")
    with warnings.catch_warnings():  # of years for which a lunar calendar is only estimated
        warnings.simplefilter("ignore")
        return country_holidays(country, part or None, years, expand=False, language="en_US")
