"""The one price of service. Whatever lays out people's time asks this, and never the queue.

A cover is the people on duty, as (pools, intervals). A pool is those who take the same calls.
"""

from abc import ABC, abstractmethod

import numpy as np

from core.model.jobs import StopCheck, never
from core.model.roster import Roster, Shift
from core.model.week import Bools, Floats, Ints

TABLE_ERROR = 2e-5  # of margin, by which a service may differ from the exact formula


class Worth(ABC):
    """What covers are worth, near the one that it was made for. Intervals may interact."""

    @abstractmethod
    def total(self, cover: Floats) -> float: ...

    @abstractmethod
    def gain(
        self, cover: Floats, pool: int, people: Floats | float = 1, intervals: Ints | None = None
    ) -> Floats:
        """From so many more in the pool, for each of these intervals alone, or else for all."""

    def gain_among(
        self, others: Floats, pool: int, people: Floats | float, intervals: Ints
    ) -> Floats:
        """The same where each column of `others` has the people at some moment in that interval.

        A worth whose intervals interact cannot say.
        """
        raise NotImplementedError

    @abstractmethod
    def concave(self) -> "Worth":
        """The first few in a swamped interval answer nothing in time, but here count as much."""


class Service(ABC):
    """A plan's agreement, over `count` possible weeks. `rate` is the penalty a unit of margin."""

    count: int
    rate: float
    has_bound = True  # whether a lower bound can be proven on it
    # By (skill, pool), who has it; and by (skill, interval), how many must be on shift.
    skilled: Bools = np.zeros((0, 1), bool)
    least: Floats = np.zeros((0, 1))

    @abstractmethod
    def pool_of(self, name: str) -> int: ...

    @abstractmethod
    def cover_of(self, roster: Roster, on_breaks: bool = False) -> Floats: ...

    @abstractmethod
    def margins(self, on_duty: Floats) -> Floats:
        """By possible week, how far above the agreement a cover is. Zero or more passes."""

    @abstractmethod
    def worth(self, weights: Floats, near: Floats | None = None) -> Worth:
        """Of the margins, each with its weight."""

    def pools_in(self, name: str, shift: Shift) -> Ints:
        """The pool that they are in, in each minute of a shift that has its blocks."""
        return np.full(shift.minutes, self.pool_of(name))

    def refine(self, cover: Floats, stop: StopCheck = never) -> bool:
        """Correct itself for covers like this one, if it must. Says whether margins have moved."""
        return False

    def uncorrected(self) -> "Service":
        """For covers so unlike the last one played that its correction would mislead."""
        return self

    def chance(self, cover: Floats) -> float:
        return float((self.margins(cover) >= 0).mean())


def margin_missing(margins: Floats, chance: float) -> float:
    """What the week that decides the chance lacks. Less than zero is margin to spare."""
    deciding = int((1 - chance) * len(margins) + 1e-9)
    return float(TABLE_ERROR - np.partition(margins, deciding)[deciding])
