"""What to print. It has no Qt in it, so that the command line can offer the choices."""

from dataclasses import dataclass
from enum import StrEnum


class Printout(StrEnum):
    WALL = "Weekly wall roster"
    DAILY = "Daily sheets with breaks"
    SLIPS = "A slip for each person"
    FAIRNESS = "Who has had which shifts"
    SUMMARY = "Manager's summary"
    STUDIES = "Comparisons"
    REVIEW = "Review of a finished week"


FOR_STAFF = (Printout.WALL, Printout.DAILY, Printout.SLIPS)
"""What is printed unless something else is asked for."""
WITHOUT_MONEY = (*FOR_STAFF, Printout.FAIRNESS)
"""These never show money, nor why anyone is away."""


class Paper(StrEnum):
    A4 = "A4"
    LETTER = "Letter"


@dataclass(frozen=True)
class PrintOptions:
    printouts: tuple[Printout, ...] = FOR_STAFF
    paper: Paper | None = None  # None: the usual one where the user lives
    team: str | None = None  # None: everybody. It narrows the pages for staff only
    changed_only: bool = False  # slips only for those whose week has changed since it was published
    skills: bool = False  # beside the names, on the pages for staff
