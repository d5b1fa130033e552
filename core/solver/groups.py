"""People who are interchangeable to the solver, and the tours open to each such group."""

from dataclasses import dataclass
from functools import cache
from math import ceil

from core.model.plan import Plan
from core.model.roster import Line
from core.model.shift_types import ShiftType
from core.model.team import Person
from core.model.week import DAY_MINUTES, Ints
from core.solver.tours import Circumstances, Leeway, start_times, tours_for

UNLIMITED = 1_000_000

# In the order in which they are tried.
_LEEWAYS = (
    Leeway(),
    Leeway(split_days_off=True),
    Leeway(vary_start=True),
    *(Leeway(True, True, fewer) for fewer in range(8)),
)


@dataclass(frozen=True, eq=False)
class Group:
    """Each of a named group works one tour. Of the open group, with no names, any number may."""

    names: tuple[str, ...]
    size: int
    tours: dict[ShiftType, Ints]
    who: Circumstances
    leeway: Leeway

    @property
    def usual_type(self) -> ShiftType:
        """For the line of someone who has no shifts to be chosen."""
        return next(iter(self.tours))


def locked_lines(plan: Plan) -> list[Line]:
    """The lines that a build keeps whole."""
    return [line for line in (plan.roster.lines if plan.roster else ()) if line.is_kept]


def groups_of(plan: Plan) -> list[Group]:
    """The open group first, then the team and any open line that has a locked shift."""
    rules = plan.rules
    starts = {kind: start_times(plan, kind) for kind in rules.shift_types}

    @cache
    def fitting(kind: ShiftType, who: Circumstances, leeway: Leeway) -> Ints:
        return tours_for(rules, kind, starts[kind], who, leeway)

    def named(kinds: tuple[ShiftType, ...], who: Circumstances, names: list[str]) -> Group:
        leeway = next(way for way in _LEEWAYS if any(len(fitting(k, who, way)) for k in kinds))
        tours = {kind: fitting(kind, who, leeway) for kind in kinds}
        return Group(tuple(names), len(names), tours, who, leeway)

    anyone = circumstances(plan, Person("Anyone new"), None)
    open_tours = {}
    for kind in rules.shift_types:
        usual = fitting(kind, anyone, Leeway())
        open_tours[kind] = (
            usual if len(usual) else fitting(kind, anyone, Leeway(split_days_off=True))
        )
    lines = {line.name: line for line in (plan.roster.lines if plan.roster else ())}
    kept_open = [
        Person(line.name)
        for line in lines.values()
        if not plan.person(line.name) and line.has_locks
    ]
    alike: dict[tuple[tuple[ShiftType, ...], Circumstances, tuple[float, ...]], list[str]] = {}
    for person in (*plan.team, *kept_open):
        line = lines.get(person.name)
        if not (line and line.is_kept):
            kinds = kinds_for(plan, person, line)
            wages = tuple(plan.hourly_wage(person.name, kind.name) for kind in kinds)
            key = kinds, circumstances(plan, person, line), wages
            alike.setdefault(key, []).append(person.name)

    hires = hires_allowed(plan, len(kept_open))
    teams = [named(kinds, who, names) for (kinds, who, _), names in alike.items()]
    return [Group((), hires, open_tours, anyone, Leeway()), *teams]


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
    rules, ended = plan.rules, person.last_shift_end
    weekends = plan.terms(person.name).weekends or rules.max_weekends
    barred = frozenset((5, 6) if weekends and not person.may_work_weekend(weekends) else ())
    return Circumstances(
        person.max_weekly_hours or rules.max_weekly_hours,
        person.availability,
        plan.days_away(person.name) | plan.closures,
        0 if ended is None else max(ceil(ended + 60 * rules.min_rest_hours), 0),
        tuple(shift for shift in line.shifts if shift.locked) if line else (),
        barred | line.locked_off if line else barred,
        person.days_in_row_before or 0,
        _leave_open_to_nights(plan, person, line),
    )


def _leave_open_to_nights(plan: Plan, person: Person, line: Line | None) -> frozenset[int]:
    """A night that they already have may stay. No new one is put before a day away."""
    days = plan.days_counted_as_shifts(person.name) - plan.closures
    if plan.terms(person.name).pattern:
        return days
    nights = (shift for shift in (line.shifts if line else ()) if shift.span.end > DAY_MINUTES)
    return days & {(shift.day + 1) % 7 for shift in nights}


def is_by_person(plan: Plan) -> bool:
    """Whether weeks must be made for each person on demand, as no list of tours could hold them."""
    kept = {line.name for line in locked_lines(plan)}
    free = [person for person in plan.team if person.name not in kept]
    return bool(
        (plan.rules.open_contract and hires_allowed(plan, 0))
        or (plan.roster and plan.settings.max_changes is not None)
        or plan.activities
        or any(plan.terms(person.name).by_hours for person in plan.team)
        or any(a.hours and a.days_in(plan.forecast.monday) for p in free for a in p.absences)
    )
