"""Why no roster is possible, in the scheduler's words, and what would mend it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np

from core.model.by_queue import for_queue
from core.model.edges import CIRCLE
from core.model.errors import InputError
from core.model.hours import ALL_DAY, Span, WeeklyHours
from core.model.plan import Plan
from core.model.pools import pools_of
from core.model.queues import Skill
from core.model.shift_types import ShiftType
from core.model.solving import Method
from core.model.team import Person
from core.model.week import DAY_MINUTES, DAY_NAMES, Bools, format_clock
from core.rostering.impossible import TERM_HEADINGS, fault_in, impossible_terms
from core.rostering.open_contract import with_open_contract
from core.solver.brief import hires_allowed, locked_lines
from core.solver.groups import is_by_person
from core.solver.problem import OPEN, Problem, problem_of
from core.solver.weeks.crew import Crew, out_of_reach

_MOST_NEW_TYPES, _MOST_NAMED = 7, 5


@dataclass(frozen=True)
class Mend:
    """The plan with the obstacle removed. `label` fits on a button."""

    label: str
    plan: Plan


class NoRoster(InputError):
    """The rules leave some intervals without the staff that they ask for."""

    def __init__(self, message: str, mends: tuple[Mend, ...] = ()) -> None:
        super().__init__(message)
        self.mends = mends


def check_contracts(plan: Plan) -> None:
    """Raise NoRoster for terms that no week could keep, naming each person and the column."""
    check_skills(plan)
    kept = {line.name for line in locked_lines(plan)}
    faults = [(p.name, impossible_terms(plan, p.name)) for p in plan.team if p.name not in kept]
    if (contract := plan.rules.contract(plan.rules.open_contract)) and hires_allowed(plan, 0):
        faults.append(
            (
                f"Open lines ({contract.name})",
                fault_in(contract.terms, plan.usual_rules, Person("Anyone")),
            )
        )
    fatal = [(name, fault) for name, fault in faults if fault and fault.stops_build]
    if named := [f"{name}, {TERM_HEADINGS[f.term]}: {f.reason}" for name, f in fatal]:
        more = [f"And {len(named) - _MOST_NAMED} more."] * (len(named) > _MOST_NAMED)
        opening = f"{'These contracts' if len(named) > 1 else 'This contract'} cannot be kept."
        raise NoRoster("\n".join([opening, *named[:_MOST_NAMED], *more]))


def check_skills(plan: Plan) -> None:
    """Raise NoRoster for a skill that is no queue, or a queue that nobody could take."""
    rules = plan.rules
    if not rules.queues:
        return
    if plan.settings.method is not Method.FAST:
        fast = replace(plan, settings=replace(plan.settings, method=Method.FAST))
        message = f"The {plan.settings.method} method is for one queue, and this plan has several."
        raise NoRoster(message, (Mend("Use the fast method", fast),))
    names = [queue.name for queue in rules.queues]
    for person in plan.team:
        for skill in (skill.queue for skill in person.skills if not rules.queue(skill.queue)):
            near = get_close_matches(skill.title(), names, 1) or get_close_matches(skill, names, 1)
            mends = [Mend(f"Read it as {name}", _respelt(plan, skill, name)) for name in near]
            raise NoRoster(
                f'{person.name} has the skill "{skill}", which is not a queue '
                f"({', '.join(names)}).",
                (*mends, Mend("Leave that skill out", _respelt(plan, skill, ""))),
            )
    pools = pools_of(plan)
    there = [pools.of(person.name) for person in plan.team if plan.is_employed(person)]
    there += [pools.of("")] * bool(hires_allowed(plan, 0))
    for queue, taken in zip(rules.queues, pools.levels[:, there], strict=True):
        if not taken.any() and any(for_queue(plan, queue.name).calls):
            raise NoRoster(
                f"Nobody can take {queue.name}. Give someone that skill, or map its calls "
                "into another queue."
            )


def _respelt(plan: Plan, old: str, new: str) -> Plan:
    def skills(person: Person) -> tuple[Skill, ...]:
        own = (
            replace(each, queue=new) if each.queue == old and new else each
            for each in person.skills
        )
        return tuple({each.queue: each for each in own if each.queue != old}.values())

    return replace(plan, team=tuple(replace(each, skills=skills(each)) for each in plan.team))


def on_tours_alone(plan: Plan) -> Plan:
    """For the methods that choose among listed tours. Open lines go back to shift types."""
    fast = replace(plan, settings=replace(plan.settings, method=Method.FAST))
    if plan.rules.open_contract:
        plan = with_fitting_types(_ruled(plan, open_contract=""))
    if is_by_person(plan):
        raise NoRoster(
            f"The {plan.settings.method} method chooses among fixed tours, so it cannot build to "
            "contracts by hours, meetings, hours away or a limit on changes.",
            (Mend("Use the fast method", fast),),
        )
    return plan


def check_possible(problem: Problem, crew: Crew | None = None) -> None:
    """Raise NoRoster unless some shift could cover every interval that needs staff."""
    plan = problem.plan
    has_email = any(for_queue(plan, q.name).calls.any() for q in plan.rules.queues if not q.is_live)
    if not (plan.calls.any() or has_email):
        raise NoRoster(
            "All the calls come while the centre is closed. Check the opening hours."
            if any(plan.forecast.calls)
            else "The forecast has no calls. Type or paste them, or open a forecast."
        )
    if (unheard := (plan.calls > 0) & (plan.rules.opening_hours.share(plan.grid) == 0)).any():
        raise _closed(plan, unheard)
    if problem.by_person:
        unlimited = not plan.team and plan.settings.max_changes is None
        if crew and unlimited and (bare := out_of_reach(problem, crew)).any():
            raise NoRoster(
                f"No shift can cover {plan.grid.describe(bare)}: no week that open lines may work "
                "reaches those times within the opening hours and the working rules.",
                (_by_hours(plan),),
            )
    elif (bare := _out_of_reach(problem)).any():
        mends = tuple(mend for mend in _mends(plan) if _helps(mend, bare))
        message = f"No shift can cover {plan.grid.describe(bare)}: {_cause(problem, bare)}."
        raise NoRoster(message, mends)


def capped(plan: Plan, thin: Bools) -> NoRoster:
    """For a roster that stays below the minimum staff although anyone may be hired."""
    rules = plan.rules
    caps = [f"{k.max_people} on {k.name}" for k in rules.shift_types if k.max_people is not None]
    caps += [f"{rules.max_per_tour} on any one tour"] if rules.max_per_tour else []
    caps += [f"{cap.max_people} on {cap.tour}" for cap in rules.tour_caps[:3]]
    kinds = tuple(replace(kind, max_people=None) for kind in rules.shift_types)
    free = replace(rules, shift_types=kinds, max_per_tour=None, tour_caps=())
    return NoRoster(
        f"No roster was found with the minimum staff on {plan.grid.describe(thin)}: the caps on "
        f"people ({'; '.join(caps)}) are too low. Raise them, or lower the minimum staff.",
        (Mend("Remove the caps", replace(plan, rules=free)),),
    )


def needs_other_shifts(plan: Plan) -> bool:
    """Whether the shift types leave some open interval that no new line could cover."""
    bare = replace(plan, team=(), roster=None, activities=())
    return bool(_out_of_reach(problem_of(_ruled(bare, open_contract=""))).any())


def with_fitting_types(plan: Plan) -> Plan:
    """Add shift types, shorter or of fewer days, until every open interval can be covered."""
    for _ in range(_MOST_NEW_TYPES):
        bare = _out_of_reach(problem_of(plan))
        kind = _fitting_type(plan, bare) if bare.any() else None
        if kind is None or plan.rules.shift_type(kind.name):
            break
        plan = replace(plan, rules=replace(plan.rules, shift_types=(*plan.rules.shift_types, kind)))
    return plan


def _closed(plan: Plan, unheard: Bools) -> NoRoster:
    hours, grid = plan.rules.opening_hours, plan.grid
    longer = WeeklyHours.covering(grid, unheard | (hours.share(grid) > 0))
    return NoRoster(
        f"The forecast has calls on {grid.describe(unheard)}, when the centre is closed and no "
        "shift may be worked. Change the opening hours, or leave those calls out.",
        (
            Mend("Open for those calls", _ruled(plan, opening_hours=longer)),
            Mend("Leave those calls out", _ruled(plan, ignore_closed_calls=True)),
        ),
    )


def _out_of_reach(problem: Problem) -> Bools:
    """The intervals that need staff, and that nobody could cover even if hired for it."""
    size, limits = problem.plan.grid.size, problem.limits
    usable = np.isfinite(problem.wages).any(axis=0) & ((limits.most == 0) @ limits.matrix == 0)
    reached = (usable @ problem.worked @ problem.shifts)[-size:] > 0
    return (problem.floors[-size:] > problem.kept[-size:] + 1e-6) & ~reached


def _cause(problem: Problem, bare: Bools) -> str:
    plan, rules = problem.plan, problem.plan.rules
    day = _owner(plan, int(bare.argmax()))
    hours, shortest = rules.opening_hours.days[day], min(k.minutes for k in rules.shift_types)
    if hours and hours.minutes < shortest:
        return (
            f"{DAY_NAMES[day]} is open for {hours.minutes / 60:g} h ({hours}), and the shortest "
            f"shift is {shortest / 60:g} h"
        )
    if _helps(Mend("", _any_start(plan)), bare):
        windows = map(_start_window, rules.shift_types)
        return f"no shift may start at the right time ({'; '.join(windows)})"
    if (problem.limits.most == 0).any():
        return "every tour that could is capped at no people"
    reasons = (
        _why_not(plan, kind, len(tours)) for kind, tours in problem.groups[OPEN].tours.items()
    )
    return "; ".join(reasons)


def _start_window(kind: ShiftType) -> str:
    earliest, latest = format_clock(kind.earliest_start), format_clock(kind.latest_start)
    step = f", every {kind.step_minutes} min" if kind.step_minutes else ""
    return f"{kind.name} starts from {earliest} to {latest}{step}"


def _why_not(plan: Plan, kind: ShiftType, tours: int) -> str:
    rules, paid_hours = plan.rules, kind.days * kind.paid_minutes / 60
    if paid_hours > rules.max_weekly_hours:
        return f"{kind.name} is {paid_hours:g} h a week, and the most is {rules.max_weekly_hours:g}"
    if kind.paid_minutes > 60 * (rules.max_daily_hours or 24):
        return f"{kind.name} is over the most hours a day, which is {rules.max_daily_hours:g}"
    if not tours and kind.minutes + 60 * rules.min_rest_hours > DAY_MINUTES:
        return f"{kind.name} leaves less than {rules.min_rest_hours:g} h of rest between its days"
    if not tours and kind.days > rules.max_days_in_row:
        return f"{kind.name} needs more than {rules.max_days_in_row} days in a row"
    days = f"{kind.days} days" if kind.days > 1 else "a day"
    return f"{kind.name} needs {days} open for the same {kind.minutes / 60:g} h"


def _mends(plan: Plan) -> Iterator[Mend]:
    rules = plan.rules
    yield Mend("Let shifts start at any time", _any_start(plan))
    fitted = with_fitting_types(plan)
    if added := fitted.rules.shift_types[len(rules.shift_types) :]:
        names = ", ".join(kind.name for kind in added)
        yield Mend(f"Add the shift type{'s' * (len(added) > 1)} {names}", fitted)
    shortest = min(kind.minutes for kind in rules.shift_types)
    days = tuple(
        span and Span(span.start, max(span.end, span.start + shortest))
        for span in rules.opening_hours.days
    )
    label = f"Stay open for at least {shortest / 60:g} h"
    yield Mend(label, _ruled(plan, opening_hours=WeeklyHours(days)))
    yield capped(plan, np.zeros(plan.grid.size, bool)).mends[0]
    if not plan.team:
        yield _by_hours(plan)


def _by_hours(plan: Plan) -> Mend:
    return Mend("Let starts and lengths differ by day", with_open_contract(plan))


def _helps(mend: Mend, bare: Bools) -> bool:
    problem = problem_of(mend.plan)
    return problem.by_person or bool(_out_of_reach(problem).sum() < bare.sum())


def _fitting_type(plan: Plan, bare: Bools) -> ShiftType | None:
    """As long as the first bare day allows, up to 8 h, for the bare days with the same hours."""
    rules = plan.rules
    days = sorted({_owner(plan, interval) for interval in np.flatnonzero(bare).tolist()})
    hours = rules.opening_hours.days[days[0]] or ALL_DAY
    minutes = min(hours.minutes, 8 * 60, int(60 * rules.max_weekly_hours))
    alike = sum(rules.opening_hours.days[day] == hours for day in days)
    count = min(alike, 5, rules.max_days_in_row, int(60 * rules.max_weekly_hours // minutes))
    return ShiftType(f"{count}x{minutes / 60:.3g}", count, minutes) if minutes >= 15 else None


def _owner(plan: Plan, interval: int) -> int:
    """The day to whose opening hours the interval belongs: the day before, after midnight."""
    day, minute = divmod(interval * plan.grid.interval_minutes, DAY_MINUTES)
    before = plan.rules.opening_hours.days[day - 1]
    return CIRCLE.day(day - 1) if before and minute + DAY_MINUTES < before.end else day


def _any_start(plan: Plan) -> Plan:
    kinds = tuple(
        replace(kind, earliest_start=0, latest_start=DAY_MINUTES - 1, step_minutes=None)
        for kind in plan.rules.shift_types
    )
    return _ruled(plan, shift_types=kinds)


def _ruled(plan: Plan, **changes: object) -> Plan:
    return replace(plan, rules=replace(plan.rules, **changes))  # type: ignore[arg-type]
