"""How a roster is to be built, and how the last build ended."""

from dataclasses import dataclass
from enum import StrEnum

from core.model.errors import check_range
from core.model.limits import MAX_SCENARIOS


class Method(StrEnum):
    FAST = "fast"
    L_SHAPED = "l-shaped"
    EXTENSIVE = "extensive"
    MEAN_VALUE = "mean-value"
    LOCAL_ERLANG_C = "local-erlang-c"
    GLOBAL_ERLANG_C = "global-erlang-c"


@dataclass(frozen=True)
class SolverSettings:
    """None leaves a setting to the method."""

    method: Method = Method.FAST
    thorough: bool = False
    scenarios: int | None = None
    seed: int = 1
    gap_percent: float | None = None
    time_limit_seconds: float = 60
    max_changes: int | None = None  # person-days that may differ from the plan's roster
    formula_alone: bool = False  # several queues are otherwise corrected by simulation

    def __post_init__(self) -> None:
        check_range("The number of possible weeks", self.scenarios, 1, MAX_SCENARIOS)
        check_range("The seed", self.seed, 0, 2**32 - 1)
        check_range("The gap", self.gap_percent, 0, 100, "%")
        check_range("The time limit", self.time_limit_seconds, 0.1, 86_400, " s")
        check_range("The most changes", self.max_changes, 0, 1_000_000)

    @property
    def weeks(self) -> int:
        """How many possible weeks the solver sees. The paper's own methods get the paper's 50."""
        return self.scenarios or (50 if self.method in (Method.L_SHAPED, Method.EXTENSIVE) else 500)


class Stopped(StrEnum):
    GAP = "gap"
    STALLED = "stalled"
    TIME = "time"
    USER = "user"
    FAILURE = "failure"

    @property
    def reason(self) -> str:
        """Completes "Stopped because …"."""
        return {
            Stopped.GAP: "the roster is as close to the best possible as was asked",
            Stopped.STALLED: "the search found nothing better",
            Stopped.TIME: "the time limit was reached",
            Stopped.USER: "you pressed Stop",
            Stopped.FAILURE: "the solver failed",
        }[self]


@dataclass(frozen=True)
class Bounds:
    """On wages plus expected penalty, over the solver's own weeks, `seconds` into a build."""

    seconds: float
    lower: float
    upper: float | None  # None until there is a roster

    @property
    def is_proven(self) -> bool:
        """With several queues there is no lower bound, and it stays at zero."""
        return self.lower > 0

    @property
    def gap(self) -> float | None:
        """The most that a better roster could save, as a share of this one's cost."""
        if self.upper is None:
            return None
        return max(self.upper - self.lower, 0) / self.upper if self.upper > 0 else 0.0


@dataclass(frozen=True)
class BuildReport:
    """How a build ended. It describes the roster as built, before any hand edit."""

    method: Method
    bounds: Bounds
    stopped: Stopped
    notes: tuple[str, ...] = ()  # sentences for the scheduler
    fairness_cost: float | None = None  # what evening out the unpopular shifts added
    basis: str = ""  # a digest of the inputs and the roster, as they were then
