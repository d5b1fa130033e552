"""The kinds of working week that the centre offers, and the tours they give rise to."""

from dataclasses import dataclass

from core.model.errors import InputError, check_range
from core.model.limits import MAX_MONEY, MAX_NAME_LENGTH
from core.model.week import DAY_MINUTES, DAYS, format_clock


def check_name(kind: str, name: str) -> None:
    """Refuse a name that could not be typed in a cell or told from its neighbour."""
    if not name.strip():
        raise InputError(f"A {kind} needs a name.")
    if name != name.strip() or any(letter < " " or letter in "\ufffe\uffff" for letter in name):
        raise InputError(f"The {kind} {name!r} has a line break or stray space in the name.")
    if len(name) > MAX_NAME_LENGTH:
        raise InputError(f"A {kind}'s name can have at most {MAX_NAME_LENGTH} characters.")


@dataclass(frozen=True)
class BreakRule:
    """A break in every shift. It starts `earliest` to `latest` minutes after the shift does."""

    name: str
    minutes: int
    earliest: int
    latest: int
    paid: bool = True

    def __post_init__(self) -> None:
        check_name("break", self.name)
        check_range(f"The length of {self.name}", self.minutes, 1, 240, " min")
        check_range(f"The earliest start of {self.name}", self.earliest, 0, DAY_MINUTES, " min")
        label = f"The latest start of {self.name}"
        check_range(label, self.latest, self.earliest, DAY_MINUTES, " min")


@dataclass(frozen=True)
class ShiftType:
    """So many days a week of so many minutes, breaks included, all at one start time."""

    name: str
    days: int
    minutes: int
    earliest_start: int = 0
    latest_start: int = DAY_MINUTES - 1  # before earliest_start: the window runs over midnight
    step_minutes: int | None = None  # None: each half hour or interval, and at opening and closing
    wage: float | None = None  # None: the plan's wage
    max_people: int | None = None
    days_off_together: bool = True  # two in a row, where there are two or more
    breaks: tuple[BreakRule, ...] = ()

    def __post_init__(self) -> None:
        check_name("shift type", self.name)
        if "," in self.name or ";" in self.name:
            raise InputError(f'The shift type "{self.name}" cannot have a comma or a semicolon.')
        check_range(f"The number of days of {self.name}", self.days, 1, 7)
        check_range(f"The length of {self.name}", self.minutes / 60, 0.25, 24, " h")
        for start in (self.earliest_start, self.latest_start):
            check_range(f"The start of {self.name}", start, 0, DAY_MINUTES - 1, " min")
        check_range(f"The start step of {self.name}", self.step_minutes, 5, DAY_MINUTES, " min")
        check_range(f"The wage of {self.name}", self.wage, 0, MAX_MONEY)
        check_range(f"The cap on people of {self.name}", self.max_people, 0, 1_000_000)
        ordered = sorted(self.breaks, key=lambda rule: (rule.earliest, rule.latest))
        object.__setattr__(self, "breaks", tuple(ordered))
        self._check_breaks_fit()

    def _check_breaks_fit(self) -> None:
        free_from = 0
        for rule in self.breaks:
            if rule.latest + rule.minutes > self.minutes:
                raise InputError(
                    f"{rule.name} could run past the end of a {self.name} shift. "
                    "Make its latest start earlier, or the shift longer."
                )
            if free_from > rule.latest:
                raise InputError(
                    f"{rule.name} in {self.name} must start before the break ahead of it can end. "
                    "Move their windows apart."
                )
            free_from = max(free_from, rule.earliest) + rule.minutes

    @property
    def paid_minutes(self) -> int:
        """In one shift."""
        return self.minutes - sum(rule.minutes for rule in self.breaks if not rule.paid)


@dataclass(frozen=True, order=True)
class Tour:
    """A shift type, a set of working days (0 is Monday) and one start time."""

    shift_type: str
    days: tuple[int, ...]
    start: int

    def __str__(self) -> str:
        days = " ".join(DAYS[day] for day in self.days)
        return f"{self.shift_type}, {days}, from {format_clock(self.start)}"


@dataclass(frozen=True)
class TourCap:
    """The most people on one tour: d_j in (3.6). Zero turns the tour off."""

    tour: Tour
    max_people: int

    def __post_init__(self) -> None:
        days = list(self.tour.days)
        if not days or days != sorted(set(days) & set(range(7))):
            raise InputError("A capped tour needs its working days, each once.")
        check_range("The start of a capped tour", self.tour.start, 0, DAY_MINUTES - 1, " min")
        check_range(f"The cap on {self.tour}", self.max_people, 0, 1_000_000)


_PAPER_TYPES = tuple(
    ShiftType(f"{days}x{hours}", days, 60 * hours)
    for days, hours in [(5, 8), (4, 10), (4, 8), (5, 6), (5, 4)]
)
PRESETS = {letter: _PAPER_TYPES[: index + 1] for index, letter in enumerate("ABCDE")}
"""Table A.2's sets, with no breaks."""
