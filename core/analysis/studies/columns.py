"""The columns that several tables share, and the words for their values."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from core.analysis.studies.trials import Result
from core.model.errors import InputError, check_range
from core.model.study import Column, Unit

PEOPLE = Column("people", "People", Unit.NUMBER)
WAGES = Column("labor_cost", "Wages", Unit.MONEY)
PENALTY = Column("expected_penalty", "Expected penalty", Unit.MONEY)
TOTAL = Column("expected_cost", "Expected cost", Unit.MONEY, "Wages plus expected penalty.")
SERVICE = Column("mean_tsf", "Service level", Unit.SHARE, "On average over the possible weeks.")
CHANCE = Column("confidence", "Chance", Unit.SHARE, "Of meeting the agreement.")
BATCHES = Column(
    "batches",
    "Builds averaged",
    Unit.NUMBER,
    "Batches: each is a build on possible weeks of its own. Adopt takes the cheapest.",
    for_analysts=True,
)


def _where_any(key: str, heading: str, tip: str) -> Column:
    return Column(key, heading, Unit.NUMBER, tip, optional=True)


EXTRA_HOURS = _where_any("extra_hours", "Extra hours", "Overtime a week, for the whole team.")
HIRES = _where_any("hires", "Hires", "Open lines beside the named team.")
UNDER_MINIMUM = _where_any(
    "hours_under_minimum",
    "Hours under minimum staff",
    "Hours of work that are missing from the minimum staff, who keep the centre open.",
)
UNDER_FLOOR = _where_any(
    "hours_under_floor",
    "Hours under service floor",
    "Hours of work that are missing, beyond the minimum staff, for every interval to keep the "
    "service floor and any cap on occupancy.",
)
SHORTFALLS = (UNDER_MINIMUM, UNDER_FLOOR)

USUAL_BATCHES = 5
_MOST_BATCHES = _MOST_VALUES = 50


def for_analysts(*columns: Column) -> tuple[Column, ...]:
    return tuple(replace(column, for_analysts=True) for column in columns)


def check_batches(batches: int, least: int = 1) -> None:
    check_range("The number of builds", batches, least, _MOST_BATCHES)


def check_values(label: str, values: Sequence[float], low: float, high: float) -> None:
    if len(values) > _MOST_VALUES:
        raise InputError(f"A table can have at most {_MOST_VALUES} rows. Give fewer values.")
    for value in values:
        check_range(label, value, low, high)


def means(results: Sequence[Result]) -> dict[str, float]:
    """Over the batches."""
    figures = {key: fmean(result[key] for result in results) for key in results[0].figures}
    return figures | {BATCHES.key: len(results)}


def cheapest(results: Sequence[Result]) -> Result:
    return min(results, key=lambda result: result[TOTAL.key])


def share(part: float, whole: float) -> float:
    return part / whole if whole else 0.0
