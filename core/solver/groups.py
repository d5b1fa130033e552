"""People who are interchangeable to the solver, and the tours open to each such group."""

from dataclasses import dataclass
from functools import cache

from core.model.plan import Plan
from core.model.shift_types import ShiftType
from core.model.team import Person
from core.model.week import Ints
from core.solver.brief import Brief, brief_of, circumstances
from core.solver.tours import Circumstances, Leeway, start_times, tours_for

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


def groups_of(plan: Plan, brief: Brief | None = None) -> list[Group]:
    """The open group first, then the team and any open line that has a locked shift."""
    rules, brief = plan.rules, brief or brief_of(plan)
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
    alike: dict[tuple[tuple[ShiftType, ...], Circumstances, tuple[float, ...]], list[str]] = {}
    for post in (post for post in brief.posts if not post.is_open):
        wages = tuple(plan.hourly_wage(post.person.name, kind.name) for kind in post.kinds)
        kinds = tuple(filter(None, (rules.shift_type(kind.name) for kind in post.kinds)))
        alike.setdefault((kinds, post.who, wages), []).append(post.person.name)
    teams = [named(kinds, who, names) for (kinds, who, _), names in alike.items()]
    return [Group((), brief.hires, open_tours, anyone, Leeway()), *teams]


def is_by_person(plan: Plan) -> bool:
    return brief_of(plan).by_person
