"""The contract, the costs and the working rules that a roster is built to."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from itertools import chain

from core.model.break_table import BREAK_PRESETS, DAILY_LIMITS, BreakTable, breaks_in
from core.model.contracts import Contract, Terms, Weekends
from core.model.errors import InputError, check_range, check_unique
from core.model.forecast import MAX_HANDLE_SECONDS
from core.model.hours import Span, WeeklyHours
from core.model.limits import MAX_AGENTS, MAX_BREAK_ROWS, MAX_MONEY, MAX_PEOPLE, MAX_SHIFT_TYPES
from core.model.named_shifts import NamedShift
from core.model.premiums import Premiums
from core.model.queues import MAX_QUEUES, CallQueue, QueueGroup
from core.model.roster import Shift
from core.model.shift_types import PRESETS, ShiftType, TourCap
from core.model.time_off import USUAL_ABSENCES, AbsenceKind
from core.model.week import DAY_MINUTES

_USUAL_CHANCE_PERCENT = 90


class Formula(StrEnum):
    """How the contract treats callers who hang up. An early abandon is within the threshold."""

    OFFERED = "of offered calls"
    EARLY_ABANDONS_GOOD = "early abandons count as good"
    EARLY_ABANDONS_LEFT_OUT = "early abandons left out"
    ANSWERED = "of answered calls"


@dataclass(frozen=True)
class Rules:
    """Where `confidence_percent` is set it steers the solver, and the penalty is only reported."""

    target_percent: float = 80
    target_seconds: float = 20
    formula: Formula = Formula.OFFERED
    confidence_percent: float | None = _USUAL_CHANCE_PERCENT
    penalty_per_point: float = 1000
    wage: float = 10

    handle_seconds: float = 300  # where the forecast gives none
    patience_seconds: float | None = 300  # None: nobody hangs up, which is Erlang C
    shrinkage_percent: float = 0

    opening_hours: WeeklyHours = field(default_factory=WeeklyHours)
    ignore_closed_calls: bool = False  # calls outside opening hours are not offered
    min_agents: int = 2  # on shift whenever the centre is open
    min_level_percent: float = 50  # in every interval, at the forecast's volume

    shift_types: tuple[ShiftType, ...] = PRESETS["B"]
    max_per_tour: int | None = None
    tour_caps: tuple[TourCap, ...] = ()
    max_hires: int | None = 0  # open lines beside a named team; None: as many as pay

    min_rest_hours: float = 11
    max_days_in_row: int = 6  # 7 allows a week with no day off
    max_weekly_hours: float = 48  # paid hours

    contracts: tuple[Contract, ...] = ()
    open_contract: str = ""  # the one that open lines work; empty: they work the shift types
    break_table: BreakTable = ()  # for every shift whose type has no breaks of its own
    premiums: Premiums = field(default_factory=Premiums)
    absence_kinds: tuple[AbsenceKind, ...] = USUAL_ABSENCES
    max_weekends: Weekends | None = None  # for those whose contract does not say
    fairness_percent: float = 1  # the most that evening out unpopular shifts may add to the cost
    early_before: int = 8 * 60  # for fairness, a shift is early if it starts before this
    late_after: int = 19 * 60  # and late if it ends after this
    named_shifts: tuple[NamedShift, ...] = ()
    max_daily_hours: float | None = None  # paid, in one shift

    queues: tuple[CallQueue, ...] = ()  # empty: there is one, which everybody takes
    queue_groups: tuple[QueueGroup, ...] = ()
    queue_correlation: float = 0.3  # of two queues' errors in a day's total
    open_skills: tuple[str, ...] = ()  # those of an open line; empty: every queue
    busiest_percent: float = 85  # of someone's time, beyond which they do no email
    email_in_blocks: bool = False  # or else between calls and chats
    block_minutes: int = 60  # the least time on one channel

    def __post_init__(self) -> None:
        check_range("The service level target", self.target_percent, 1, 99.9, "%")
        check_range("The answer threshold", self.target_seconds, 0, 3600, " s")
        check_range("The chance wanted", self.confidence_percent, 1, 99.5, "%")
        check_range("The penalty a point", self.penalty_per_point, 0, MAX_MONEY)
        check_range("The wage", self.wage, 0.01, MAX_MONEY)
        check_range("The handle time", self.handle_seconds, 1, MAX_HANDLE_SECONDS, " s")
        check_range("The callers' patience", self.patience_seconds, 1, 1_000_000, " s")
        check_range("Shrinkage", self.shrinkage_percent, 0, 90, "%")
        check_range("The minimum staff", self.min_agents, 0, MAX_AGENTS)
        check_range("The minimum service level", self.min_level_percent, 0, 99, "%")
        check_range("The cap on any one tour", self.max_per_tour, 1, 1_000_000)
        check_range("The number of extra hires", self.max_hires, 0, 1_000_000)
        check_range("The minimum rest", self.min_rest_hours, 0, 48, " h")
        check_range("The most days in a row", self.max_days_in_row, 1, 7)
        check_range("The most hours a week", self.max_weekly_hours, 1, 168, " h")
        check_range("The number of shift types", len(self.shift_types), 1, MAX_SHIFT_TYPES)
        names = [shift_type.name for shift_type in self.shift_types]
        check_unique("shift types", names)
        for cap in self.tour_caps:
            if cap.tour.shift_type not in names:
                raise InputError(f'A tour cap names "{cap.tour.shift_type}": no such shift type.')
        check_range("The number of contracts", len(self.contracts), 0, MAX_PEOPLE)
        check_unique("contracts or shift types", [*names, *(c.name for c in self.contracts)])
        check_unique("kinds of absence", [kind.name for kind in self.absence_kinds])
        check_range("The number of rows of breaks", len(self.break_table), 0, MAX_BREAK_ROWS)
        check_range("The most that fairness may cost", self.fairness_percent, 0, 100, "%")
        check_range(
            "The time before which a shift is early", self.early_before, 0, DAY_MINUTES, " min"
        )
        check_range("The time after which a shift is late", self.late_after, 0, DAY_MINUTES, " min")
        check_range("The number of queues", len(self.queues), 0, MAX_QUEUES)
        together = [group.name for group in self.queue_groups]
        check_unique("queues or groups of them", [*(q.name for q in self.queues), *together])
        check_range("The correlation between queues", self.queue_correlation, 0, 1)
        check_range("How busy people may be", self.busiest_percent, 10, 100, "%")
        check_range("The shortest block", self.block_minutes, 15, 8 * 60, " min")
        for group in self.queue_groups:
            for name in (name for name in group.queues if not self.queue(name)):
                raise InputError(f'The group {group.name} has "{name}", which is not a queue.')
        if self.queues and not (self.queue_groups or any(q.has_target for q in self.queues)):
            raise InputError("No queue has a target. Give one a target, or add a group with one.")
        check_unique("shifts", [each.name for each in self.named_shifts])
        check_range("The most hours a day", self.max_daily_hours, 1, 24, " h")
        for each in self.contracts:
            self.hours_allowed(each.terms, f"The contract {each.name}")
        contract = self.contract(self.open_contract)
        if self.open_contract and not (contract and contract.terms.by_hours):
            raise InputError(
                f'Open lines work "{self.open_contract}", which is not a contract with hours. '
                "Give it hours, or let open lines work the shift types."
            )

    @property
    def goal(self) -> float:
        """The target as a share: g in the paper."""
        return self.target_percent / 100

    @property
    def wanted_chance(self) -> float:
        """What remedies and rescues aim at, even where the build is for the least cost."""
        return (self.confidence_percent or _USUAL_CHANCE_PERCENT) / 100

    @property
    def target(self) -> str:
        """As schedulers say it: "80/20"."""
        return f"{self.target_percent:g}/{self.target_seconds:g}"

    @property
    def productive_share(self) -> float:
        """What is left of a scheduled head after shrinkage."""
        return 1 - self.shrinkage_percent / 100

    def shift_type(self, name: str) -> ShiftType | None:
        return next((kind for kind in self.shift_types if kind.name == name), None)

    def contract(self, name: str) -> Contract | None:
        return next((each for each in self.contracts if each.name == name), None)

    @property
    def has_email(self) -> bool:
        return not all(queue.is_live for queue in self.queues)

    def queue(self, name: str) -> CallQueue | None:
        """By its name, or by that of a queue which is mapped into it."""
        own = (each for each in self.queues if each.name == name)
        return next(chain(own, (each for each in self.queues if each.answers_to(name))), None)

    def named_shift(self, name: str) -> NamedShift | None:
        """However it is capitalised."""
        return next((s for s in self.named_shifts if s.name.casefold() == name.casefold()), None)

    def name_of(self, shift: Shift) -> str:
        """Empty unless it has just the hours of one of the centre's own, whose name says more."""
        own = (each for each in self.named_shifts if (each.hours,) == shift.parts)
        return next((each.name for each in own if each.name != str(each.hours)), "")

    def hours_allowed(self, terms: Terms, whose: str = "Someone") -> tuple[Span, ...]:
        """Those of the shifts that these terms keep to. Empty: any hours."""
        found = {name: self.named_shift(name) for name in terms.allowed_shifts or ()}
        for name in (name for name, shift in found.items() if shift is None):
            known = ", ".join(each.name for each in self.named_shifts) or "none yet"
            raise InputError(
                f'{whose} is held to the shift "{name}", which is not among the centre\'s own '
                f"({known}). Add it to the rules, or change the allowed shifts."
            )
        return tuple(shift.hours for shift in found.values() if shift)

    def is_early(self, start: int) -> bool:
        return start < self.early_before

    def is_late(self, end: int) -> bool:
        return end > self.late_after

    def with_break_preset(self, preset: str) -> "Rules":
        """Its breaks, and the limits on a day that come with them. Another preset's go."""
        most, overtime = DAILY_LIMITS.get(preset, (None, None))
        had = next((key for key, table in BREAK_PRESETS.items() if table == self.break_table), "")
        most_before, overtime_before = DAILY_LIMITS.get(had, (None, None))
        own_most, own_overtime = self.max_daily_hours, self.premiums.daily_overtime_hours
        overtime = overtime or (None if own_overtime == overtime_before else own_overtime)
        return replace(
            self,
            break_table=BREAK_PRESETS[preset],
            max_daily_hours=most or (None if own_most == most_before else own_most),
            premiums=replace(self.premiums, daily_overtime_hours=overtime),
        )

    def is_paid(self, absence_kind: str) -> bool:
        """A kind that is not listed is paid."""
        return all(
            k.paid for k in self.absence_kinds if k.name.casefold() == absence_kind.casefold()
        )

    @property
    def types_with_breaks(self) -> tuple[ShiftType, ...]:
        """The shift types, each with its own breaks or else those of the table."""
        return tuple(
            replace(kind, breaks=kind.breaks or breaks_in(self.break_table, kind.minutes))
            for kind in self.shift_types
        )

    @property
    def has_breaks(self) -> bool:
        return bool(self.break_table) or any(kind.breaks for kind in self.shift_types)
