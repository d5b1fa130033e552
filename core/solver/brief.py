"""A plan resolved, once, into what each person owes and may work. Every solver starts from it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil

from core.model.edges import CIRCLE, Edges
from core.model.owed import Owed
from core.model.plan import Plan
from core.model.roster import Line, Roster
from core.model.shift_types import ShiftType
from core.model.team import Person
from core.model.week import DAY_MINUTES, WEEK_MINUTES
from core.solver.tours import Circumstances

UNLIMITED = 1_000_000


@dataclass(frozen=True, eq=False)
class Post:
    """Someone whose week is to be chosen: one of the team, or an open line that is there."""

    person: Person
    line: Line | None  # as it is now
    who: Circumstances
    contract: str
    owed: Owed | None  # None: they work one of `kinds`
    kinds: tuple[ShiftType, ...]
    is_open: bool  # it may be left out


@dataclass(frozen=True, eq=False)
class Brief:
    plan: Plan
    settled: tuple[Line, ...]  # whole weeks that are not to be chosen: locked, or a fixed pattern
    posts: tuple[Post, ...]
    hires: int  # the most open lines, beside those that have locks
    max_changes: int | None  # person-days, of those that are left to choose
    by_person: bool  # weeks must be made on demand, as no list of tours could hold them
    is_followed: bool = False  # next week is being built with it, and takes its Sunday nights

    @cached_property
    def given(self) -> Roster:
        """All the work that is not to be chosen."""
        lines = (post.line for post in self.posts if post.line and post.who.locked)
        locked = (replace(k, shifts=tuple(s for s in k.shifts if s.locked)) for k in lines)
        return Roster((*self.settled, *locked), self.plan.carried_in)


def brief_of(plan: Plan, patterns: Sequence[Line] = (), changes_made: int = 0) -> Brief:
    """`patterns` are the weeks of those with a fixed pattern, which make so many changes."""
    lines = {line.name: line for line in (plan.roster or Roster()).lines}
    settled = {line.name: line for line in (*locked_lines(plan), *patterns)}
    others = [Person(name) for name in lines if not plan.person(name)]
    free = [person for person in (*plan.team, *others) if person.name not in settled]
    free = [person for person in free if plan.is_employed(person)]
    hires = hires_allowed(plan, sum(lines[person.name].has_locks for person in others))
    limit = plan.settings.max_changes if plan.roster else None
    monday = plan.forecast.monday
    by_person = (
        (plan.rules.open_contract and hires_allowed(plan, 0))
        or limit is not None
        or plan.activities
        or plan.rules.queues
        or any(plan.terms(person.name).by_hours for person in plan.team)
        or any(each.hours and each.days_in(monday) for p in free for each in p.absences)
    )
    return Brief(
        plan,
        tuple(settled.values()),
        tuple(_post(plan, person, lines.get(person.name)) for person in free),
        hires,
        limit and max(limit - changes_made, 0),
        bool(by_person),
    )


def _post(plan: Plan, person: Person, line: Line | None) -> Post:
    is_named = bool(plan.person(person.name))
    contract = person.contract if is_named or not line else line.shift_type
    who, kinds = circumstances(plan, person, line), kinds_for(plan, person, line)
    is_open = not is_named and not (line and line.has_locks)
    return Post(person, line, who, contract, plan.owed(person.name, contract), kinds, is_open)


def locked_lines(plan: Plan) -> list[Line]:
    """The lines that a build keeps whole."""
    return [line for line in (plan.roster.lines if plan.roster else ()) if line.is_kept]


def hires_allowed(plan: Plan, kept_open: int) -> int:
    """Beside the open lines that locks have kept."""
    if not plan.team or plan.rules.max_hires is None:
        return UNLIMITED
    return max(plan.rules.max_hires - kept_open, 0)


def kinds_for(plan: Plan, person: Person, line: Line | None) -> tuple[ShiftType, ...]:
    """Someone with a locked shift keeps the type of their line."""
    kinds = [k for k in plan.rules.shift_types if k.name in (person.shift_types or (k.name,))]
    if line and any(shift.locked for shift in line.shifts):
        kinds = [kind for kind in kinds if kind.name == line.shift_type] or kinds
    return tuple(kinds)


def circumstances(plan: Plan, person: Person, line: Line | None) -> Circumstances:
    rules, edges = plan.rules, plan.edges(person.name)
    terms = plan.terms(person.name, line.shift_type if line else "")
    weekends = terms.weekends or rules.max_weekends
    barred = edges.keep_off.union(() if edges.may_work_weekend(weekends) else (5, 6))
    return Circumstances(
        person.max_weekly_hours or rules.max_weekly_hours,
        person.availability,
        plan.days_away(person.name) | plan.closures,
        rested_from(edges, 60 * rules.min_rest_hours),
        tuple(shift for shift in line.shifts if shift.locked) if line else (),
        barred | line.locked_off if line else barred,
        edges.days_before or 0,
        _leave_open_to_nights(plan, person, line),
        _beyond(edges),
        () if terms.pattern else rules.hours_allowed(terms),
    )


def rested_from(edges: Edges, rest: float) -> int:
    """The first minute of the week that is clear of last week's work."""
    if edges.last_end is None:
        return 0
    minute = ceil(edges.last_end + rest)
    return max(2 * minute - edges.last_end - edges.real(minute) + edges.real(edges.last_end), 0)


def _beyond(edges: Edges) -> Edges:
    """Only what the circumstances do not have already, so that like people stay alike."""
    near = edges.next_start if (edges.next_start or 0) < WEEK_MINUTES + 3 * DAY_MINUTES else None
    return replace(
        edges, last_end=None, next_start=near, weekends_before=(), weekends_after=(),
        minutes_due=CIRCLE.minutes_due, ends_averaging=True, usual=None,
    )  # fmt: skip


def _leave_open_to_nights(plan: Plan, person: Person, line: Line | None) -> frozenset[int]:
    """A night that they already have may stay. No new one is put before a day away."""
    days = plan.days_counted_as_shifts(person.name) - plan.closures
    if plan.terms(person.name).pattern:
        return days
    nights = (shift for shift in (line.shifts if line else ()) if shift.span.end > DAY_MINUTES)
    return days & {plan.edges().day(shift.day + 1) for shift in nights}
