"""How a plan is simulated, and what it has taken over from a simulation."""

from dataclasses import dataclass

from core.model.errors import check_range
from core.model.forecast import MAX_HANDLE_SECONDS

MAX_LIFT = 1.0  # beyond it, an interval's corrected service level could pass 100% or fall below 0
MAX_SCATTER = 0.5


@dataclass(frozen=True)
class Verdict:
    """A measured difference between the simulation and the formula."""

    lift: float  # an interval's service level p becomes p + lift × p × (1 - p)
    difference: float  # what that added to the week's service level when it was measured
    handle_seconds: float  # the mean at that time, on which the difference mostly depends
    scatter: float = 0.0  # the luck of the calls themselves, as a CV of the week's load

    def __post_init__(self) -> None:
        check_range("The simulation's correction", self.lift, -MAX_LIFT, MAX_LIFT)
        check_range("The simulation's difference", 100 * self.difference, -100, 100, " points")
        check_range("The simulation's scatter", 100 * self.scatter, 0, 100 * MAX_SCATTER, "%")
        check_range("The handle time simulated", self.handle_seconds, 1, MAX_HANDLE_SECONDS, " s")


@dataclass(frozen=True)
class Simulated:
    call_spread: float | None = None  # of one call's length, as a lognormal's CV. None: exponential
    adopted: Verdict | None = None

    def __post_init__(self) -> None:
        spread = None if self.call_spread is None else 100 * self.call_spread
        check_range("The spread of call lengths", spread, 0, 300, "%")

    @property
    def lift(self) -> float:
        return self.adopted.lift if self.adopted else 0.0

    @property
    def scatter(self) -> float:
        return self.adopted.scatter if self.adopted else 0.0
