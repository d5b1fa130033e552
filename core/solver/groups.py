"""People who are interchangeable to the solver, and the tours open to each such group."""

from dataclasses import dataclass, replace
from functools import cache
from math import ceil

from core.model.plan import Plan
from core.model.roster import Line
from core.model.shift_types import ShiftType
from core.model.team import Person
from core.model.week import Ints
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

    anyone = Circumstances(rules.max_weekly_hours)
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
        if not plan.person(line.name) and (line.is_kept or any(s.locked for s in line.shifts))
    ]
    alike: dict[tuple[tuple[ShiftType, ...], Circumstances, float | None], list[str]] = {}
    for person in (*plan.team, *kept_open):
        line = lines.get(person.name)
        if not (line and line.is_kept):
            key = (*_situation(plan, person, line), person.wage)
            alike.setdefault(key, []).append(person.name)

    limited = plan.team and rules.max_hires is not None
    hires = max((rules.max_hires or 0) - len(kept_open), 0) if limited else UNLIMITED
    teams = [named(kinds, who, names) for (kinds, who, _), names in alike.items()]
    return [Group((), hires, open_tours, anyone, Leeway()), *teams]


def _situation(
    plan: Plan, person: Person, line: Line | None
) -> tuple[tuple[ShiftType, ...], Circumstances]:
    rules = plan.rules
    kinds = [k for k in rules.shift_types if k.name in (person.shift_types or (k.name,))]
    who = Circumstances(
        person.max_weekly_hours or rules.max_weekly_hours,
        person.availability,
        plan.days_away(person.name),
    )
    if person.last_shift_end is not None:
        free_from = ceil(person.last_shift_end + 60 * rules.min_rest_hours)
        who = replace(who, free_from=max(free_from, 0))
    if line and (locked := tuple(shift for shift in line.shifts if shift.locked)):
        who = replace(who, locked=locked)
        kinds = [kind for kind in kinds if kind.name == line.shift_type] or kinds
    return tuple(kinds), who
