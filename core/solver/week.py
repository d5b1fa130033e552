"""One person's week as the solver holds it, when it is made on demand and not listed as a tour."""

from dataclasses import dataclass
from typing import NamedTuple

from core.model.roster import Break, Pause, Shift
from core.model.shift_types import BreakRule
from core.model.week import Floats

Stretches = tuple[tuple[int, int], ...]
"""The (offset, minutes) of each part of a shift."""


class Shape(NamedTuple):
    """A shift, whenever it starts."""

    stretches: Stretches
    breaks: tuple[BreakRule, ...]

    @property
    def minutes(self) -> int:
        return sum(self.stretches[-1])

    @property
    def paid(self) -> int:
        unpaid = sum(rule.minutes for rule in self.breaks if not rule.paid)
        return sum(minutes for _, minutes in self.stretches) - unpaid


class Work(NamedTuple):
    day: int
    start: int
    shape: Shape

    def shift(self) -> Shift:
        """With its breaks still to be placed."""
        parts = zip(self.shape.stretches, self.shape.stretches[1:], strict=False)
        gaps = (Break("Split", sum(a), b[0] - sum(a), False, Pause.SPLIT) for a, b in parts)
        return Shift(self.day, self.start, self.shape.minutes, tuple(gaps))


@dataclass(frozen=True, eq=False)
class PersonWeek:
    """Without the person's locked shifts, which the problem has counted already."""

    shift_type: str
    work: tuple[Work, ...]
    wages: float
    cover: Floats  # by row
    unsteadiness: float  # a small charge for starts and lengths that differ by day
    odd_days: int = 0  # those not on the shift that it has most
