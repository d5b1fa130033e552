"""Public holidays by country and region. The `holidays` package is loaded only when asked for."""

import re
import warnings
from collections import Counter
from collections.abc import Mapping
from datetime import date
from functools import lru_cache
from typing import TYPE_CHECKING

from core.model.calendar import Calendar
from core.model.errors import InputError

if TYPE_CHECKING:
    from holidays import HolidayBase

# The most populous region, in countries where most people keep days that the whole does not.
_USUAL_REGIONS = {
    "AD": "07", "AU": "NSW", "BA": "BIH", "BO": "S", "BQ": "BON", "BR": "SP", "CA": "ON",
    "CH": "ZH", "DE": "NW", "ES": "AN", "FM": "TRK", "GB": "ENG", "IN": "UP", "MY": "10",
    "NZ": "AUK", "SB": "ML", "SH": "HL", "TV": "FUN",
}  # fmt: skip
_NOT_DAYS_OFF = {"school", "workday"}
_WELL_KNOWN_YEARS, _LEAST_SHARE = (2023, 2025), 0.7


@lru_cache(maxsize=64)
def holidays_of(
    region: str, first_year: int, last_year: int, others: tuple[str, ...] = ()
) -> Mapping[date, str]:
    """Each by its English name. `region` is as "FR" or "DE-BY"; an empty one has none.

    `others` names some of its `other_days`, which then count too.
    """
    if not region:
        return {}
    found = _calendar(region, range(first_year, last_year + 1))
    # Sweden's list, for one, has every Sunday.
    names = {day: [n for n in found.get_list(day) if n != "Sunday"] for day in sorted(found)}
    more = _other_days(region, first_year, last_year) if others else []
    chosen = {day: name for day, name in more if name in others}
    return dict(sorted((chosen | {day: own[0] for day, own in names.items() if own}).items()))


def other_days(region: str, year: int) -> dict[str, date]:
    """Optional, bank, half and customary days, each with its first date in that year."""
    public = holidays_of(region, year, year)
    found = [(name, day) for day, name in _other_days(region, year, year) if day not in public]
    return dict(sorted(dict(reversed(found)).items(), key=lambda item: item[1]))


def usual_region(country: str) -> str:
    """What to propose: its most populous region, where the country alone would lack days."""
    region = f"{country}-{_USUAL_REGIONS.get(country)}"
    return region if country in _USUAL_REGIONS and region in regions_of(country) else country


def holiday_doubts(calendar: Calendar, first: date, last: date) -> list[str]:
    """Sentences on the holidays that may be missing between those days."""
    if not (region := calendar.region):
        return []
    country, doubts = countries().get(region[:2], region), []
    if (usual := usual_region(region)) != region:
        whole, own = (holidays_of(each, last.year, last.year) for each in (region, usual))
        if lacking := [*dict.fromkeys(name for day, name in own.items() if day not in whole)]:
            doubts.append(
                f"{country} as a whole lacks its regions' holidays, such as "
                f"{' and '.join(lacking[:2])}. Choose your region: the most populous is "
                f"{regions_of(region)[usual]} ({usual})."
            )
    least = _LEAST_SHARE * len(holidays_of(region, *_WELL_KNOWN_YEARS)) / 3
    counts = Counter(day.year for day in holidays_of(region, first.year, last.year))
    if years := [year for year in range(first.year, last.year + 1) if counts[year] < least]:
        when = f"{years[0]} to {years[-1]}" if len(years) > 1 else years[0]
        known = "only some" if any(counts[year] for year in years) else "none"
        doubts.append(
            f"For {when}, {known} of the holidays of {country} are known. Add the rest as events."
        )
    return doubts


@lru_cache(maxsize=32)
def _other_days(region: str, first_year: int, last_year: int) -> list[tuple[date, str]]:
    if not region:
        return []
    usual = _calendar(region_named(region))
    kinds = set(usual.supported_categories) - _NOT_DAYS_OFF - usual.categories
    if not kinds:
        return []
    found = _calendar(region, range(first_year, last_year + 1), tuple(sorted(kinds)))
    return [(day, name) for day in sorted(found) for name in found.get_list(day)]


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


def _calendar(
    region: str, years: range | None = None, kinds: tuple[str, ...] | None = None
) -> "HolidayBase":
    from holidays import country_holidays

    country, _, part = (region_named(region) if years else region).partition("-")
    with warnings.catch_warnings():  # of years for which a lunar calendar is only estimated
        warnings.simplefilter("ignore")
        return country_holidays(
            country, part or None, years, expand=False, language="en_US", categories=kinds
        )
