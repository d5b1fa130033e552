"""The columns that several tables share, and the words for their values."""

from collections.abc import Sequence
from statistics import fmean

from core.analysis.studies.trials import Result
from core.model.errors import InputError, check_range
from core.model.study import Column, Unit

PEOPLE = Column("people", "People", Unit.NUMBER)
WAGES = Column("labor_cost", "Wages", Unit.MONEY)
PENALTY = Column("expected_penalty", "Expected penalty", Unit.MONEY)
TOTAL = Column("expected_cost", "Total cost", Unit.MONEY)
SERVICE = Column("mean_tsf", "Service level", Unit.SHARE)
CHANCE = Column("confidence", "Chance of passing", Unit.SHARE)
BATCHES = Column("batches", "Batches", Unit.NUMBER)

USUAL_BATCHES = 5
_MOST_BATCHES = _MOST_VALUES = 50


def check_batches(batches: int, least: int = 1) -> None:
    check_range("The number of batches", batches, least, _MOST_BATCHES)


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
