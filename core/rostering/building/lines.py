"""From people counted on tours to named lines, and back."""

from collections import Counter
from dataclasses import replace
from itertools import count

import numpy as np

from core.model.roster import Line, Roster, Shift
from core.model.team import Person
from core.model.week import DAY_MINUTES, Ints
from core.rostering.breaks import place_breaks
from core.rostering.preferences import disappointment
from core.solver.problem import IDLE, OPEN, Problem, Staffing
from core.solver.rounding import rounded
from core.solver.tastes import tastes_of
from core.solver.tours import OFF
from core.solver.week import PersonWeek

_WAGE_WEIGHT = 1e5  # no wish is worth a cent more in wages
_FAIRNESS_WEIGHT = 2  # in wishes, for being one Saturday ahead of others
_CHANGE_WEIGHT = 1e-3  # between equals, people keep the line that they have


def roster_of(problem: Problem, staffing: Staffing, break_passes: int = 3) -> Roster:
    """The team in its own order, then the open lines in order of start time."""
    plan, people = problem.plan, staffing.people()
    kept = {line.name: line for line in problem.brief.settled}
    members = [(name, index) for index, group in enumerate(problem.groups) for name in group.names]
    tours = _share_out(problem, members, people)
    for (name, group), tour in zip(members, tours, strict=True):
        kept[name] = _line(problem, name, group, tour)

    before = {line.name: line for line in (plan.roster or Roster()).lines}
    for name, week in staffing.weeks:
        if name and (plan.person(name) or week or before[name].has_locks):
            kept[name] = _line_of(week, before.get(name) or Line(name, ""))

    taken = {name.casefold() for name in (*kept, *(name for name, _ in staffing.weeks))}
    names = (name for number in count(1) if (name := f"Open {number}").casefold() not in taken)
    vacant = [tour for group, tour in people.elements() if group == OPEN]
    vacant.sort(key=lambda tour: (problem.starts[tour].max(), tour))
    lines = [kept.pop(person.name) for person in plan.team if person.name in kept]
    lines += [*kept.values(), *(_line(problem, next(names), OPEN, tour) for tour in vacant)]
    hired = [week for name, week in staffing.weeks if week and not name]
    hired.sort(key=lambda week: sum(work.start for work in week.work) / max(len(week.work), 1))
    lines += [_line_of(week, Line(next(names), "")) for week in hired]
    return Roster(tuple(place_breaks(plan, lines, break_passes)), plan.carried_in)


def staffing_of(problem: Problem) -> Staffing | None:
    """The plan's roster, each line on the nearest tour that it may work; None if it is no guide."""
    if problem.by_person:
        return None
    groups = {name: index for index, group in enumerate(problem.groups) for name in group.names}
    lines = [post.line for post in problem.brief.posts if post.line]
    people: Counter[tuple[int, int]] = Counter()
    weeks = Counter((groups.get(k.name, OPEN), k.shift_type, _free_starts(k)) for k in lines)
    types, unchanged = [kind.name for kind in problem.plan.rules.shift_types], 0
    for (group, shift_type, starts), number in weeks.items():
        tours = np.flatnonzero(np.isfinite(problem.wages[group]))
        if len(tours):
            distance = _distance(problem.starts[tours], np.array(starts))
            distance += problem.kinds[tours] != (
                types.index(shift_type) if shift_type in types else OFF
            )
            people[group, int(tours[distance.argmin()])] += number
            unchanged += number * (distance.min() == 0)
    staffing = rounded(problem, Staffing.of(people))  # which keeps to the caps and the hires
    expected = max(len(lines), len(groups))
    return staffing if min(unchanged, staffing.counts.sum()) > expected / 2 else None


def _share_out(
    problem: Problem, members: list[tuple[str, int]], people: Counter[tuple[int, int]]
) -> list[int]:
    """A tour for each (name, group): the solver's tours, dealt so as to meet the most wishes."""
    by_group: dict[int, list[int]] = {group: [] for _, group in members}
    for group, tour in people.elements():
        by_group.get(group, []).append(tour)
    tours = np.array([by_group[group].pop() if by_group[group] else IDLE for _, group in members])
    if len(members) < 2:
        return tours.tolist()
    from scipy.optimize import linear_sum_assignment  # slow to load, and only teams need it

    plan, starts = problem.plan, problem.starts[tours]
    groups = np.array([group for _, group in members])
    wages = problem.wages[groups[:, None], tours]
    wages[(groups[:, None] == groups) & np.isinf(wages)] = 0  # a cap has left someone idle
    costs = _WAGE_WEIGHT * wages
    costs += disappointment([plan.person(name) or Person(name) for name, _ in members], starts)
    before = {line.name: line for line in (plan.roster or Roster()).lines}
    lengths = np.array([kind.minutes for kind in plan.rules.shift_types])[problem.kinds[tours]]
    tastes = tastes_of(plan)
    for row, (name, _) in zip(costs, members, strict=True):
        if name in tastes:
            fair = replace(tastes[name], days_off=frozenset(), start=None)
            charges = fair.charges(np.arange(7), starts, starts + lengths[:, None], fairness=1)
            row += _FAIRNESS_WEIGHT * (charges * (starts != OFF)).sum(axis=1)
        if name in before:
            row += _CHANGE_WEIGHT * (starts != _free_starts(before[name])).any(axis=1)
    return tours[linear_sum_assignment(costs)[1]].tolist()


def _line(problem: Problem, name: str, group: int, tour: int) -> Line:
    own = problem.groups[group]
    kind = problem.plan.rules.shift_types[problem.kinds[tour]] if tour != IDLE else own.usual_type
    days = enumerate(problem.starts[tour].tolist())
    shifts = [Shift(day, start, kind.minutes) for day, start in days if start != OFF]
    before = (problem.plan.roster or Roster()).line(name) if own.who.barred else None
    locked_off = before.locked_off if before else frozenset()
    return Line(name, kind.name, (*own.who.locked, *shifts), locked_off=locked_off)


def _line_of(week: PersonWeek | None, before: Line) -> Line:
    """With the locks that the line had."""
    locked = (shift for shift in before.shifts if shift.locked)
    shifts = (*locked, *(work.shift() for work in (week.work if week else ())))
    return replace(before, shift_type=week.shift_type if week else before.shift_type, shifts=shifts)


def _free_starts(line: Line) -> tuple[int, ...]:
    starts = {shift.day: shift.start for shift in line.shifts if not shift.locked}
    return tuple(starts.get(day, OFF) for day in range(7))


def _distance(tours: Ints, starts: Ints) -> Ints:
    """In minutes of start time; a day worked in only one of the two counts as a whole day."""
    differ = (tours == OFF) != (starts == OFF)
    return np.where(differ, DAY_MINUTES, np.abs(tours - starts)).sum(axis=1)
