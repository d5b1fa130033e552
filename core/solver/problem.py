"""A plan as numbers: who could work which tour, at what cost, covering which intervals."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from core.model.errors import InputError
from core.model.limits import MAX_TOURS
from core.model.minimum import fewest_on_shift
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.shift_types import ShiftType
from core.model.week import DAY_MINUTES, WEEK_MINUTES, Bools, Floats, Ints
from core.queueing.staffing import minimum_staff
from core.solver.brief import Brief, brief_of
from core.solver.coverage import coverage, duty_by_minute, shifts_worked
from core.solver.groups import Group, groups_of
from core.solver.tastes import FIRST_BUS
from core.solver.tours import OFF, Circumstances, Leeway
from core.solver.week import PersonWeek

IDLE = 0  # the tour with no shifts
OPEN = 0  # the group with no names


@dataclass(frozen=True, eq=False)
class Staffing:
    """How many of each group work each tour: x in the paper. Whoever is not listed is idle.

    Where weeks are made on demand they are in `weeks`, each with its name. An open line that is new
    has no name yet, and one that is left out has no week.
    """

    groups: Ints
    tours: Ints
    counts: Floats
    weeks: tuple[tuple[str, PersonWeek | None], ...] = ()

    @classmethod
    def of(cls, counts: dict[tuple[int, int], int]) -> "Staffing":
        """From people by (group, tour)."""
        rows = [(*key, count) for key, count in sorted(counts.items()) if count and key[1] != IDLE]
        groups, tours, people = np.array(rows, dtype=np.int64).reshape(-1, 3).T
        return cls(groups, tours, people.astype(float))

    def people(self) -> Counter[tuple[int, int]]:
        """The reverse of `of`, for whole numbers."""
        keys = zip(self.groups.tolist(), self.tours.tolist(), strict=True)
        return +Counter(dict(zip(keys, np.rint(self.counts).astype(int).tolist(), strict=True)))


@dataclass(frozen=True, eq=False)
class Limits:
    """matrix · (people on each tour) ≤ most."""

    matrix: sparse.csr_array  # (limits, tours)
    most: Floats

    def __add__(self, other: "Limits") -> "Limits":
        matrix = sparse.vstack([self.matrix, other.matrix], format="csr")
        return Limits(matrix, np.concatenate([self.most, other.most]))


@dataclass(frozen=True, eq=False)
class Problem:
    """Its rows are the intervals' people on duty, followed by their people on shift.

    The second block is left out where the two are the same. The minimum staff is on the last.
    Where Sunday's night shifts are no cover for this week, a block between them has those
    that they hand on to next Monday, which is taken to need what this one does.
    """

    plan: Plan
    groups: list[Group]
    kinds: Ints  # each tour's place among the shift types
    starts: Ints  # (tours, 7)
    wages: Floats  # (groups, tours); inf where the group cannot work the tour
    worked: sparse.csr_array  # (tours, shifts)
    shifts: sparse.csr_array  # (shifts, rows)
    kept: Floats  # by row, from locked lines and shifts
    kept_wages: float
    floors: Floats  # by row, in whole people
    limits: Limits  # the caps on shift types and tours
    by_person: bool = False  # no tours are listed, and each person's week is made on demand
    least_duty: float = 0  # the least share of those on shift who are not on a break
    resolved: Brief | None = None

    @cached_property
    def brief(self) -> Brief:
        return self.resolved or brief_of(self.plan)

    @cached_property
    def sizes(self) -> Floats:
        return np.array([group.size for group in self.groups], dtype=float)

    @cached_property
    def interval_wage(self) -> float:
        """What one person on duty for one interval usually costs."""
        usable = np.isfinite(self.wages) & (self.wages > 0)
        if not usable.any():
            plan = self.plan
            wages = [plan.hourly_wage(each.name, "") for each in plan.team]
            wage = np.mean(wages or [plan.hourly_wage("", plan.rules.open_contract)])
            return float(wage or plan.rules.wage) * plan.grid.interval_minutes / 60
        return float(self.wages.sum(where=usable) / (usable @ self.duty).sum())

    @cached_property
    def duty(self) -> Floats:
        """By tour, its intervals on duty."""
        return self.worked @ self.shifts[:, : self.plan.grid.size].sum(axis=1)

    @cached_property
    def cover(self) -> sparse.csr_array:
        """As (tours, rows): a_ij in the paper."""
        return self.worked @ self.shifts

    @cached_property
    def steps(self) -> sparse.csr_array:
        return as_steps(self.cover)

    @cached_property
    def implied_floors(self) -> Floats:
        """`floors`, with the people on duty that they guarantee even while breaks are taken."""
        size = self.plan.grid.size
        if len(self.floors) == size:
            return self.floors
        on_shift = self.floors[-size:] - self.kept[-size:]
        share = self.plan.rules.opening_hours.share(self.plan.grid)
        return np.append(self.kept[:size] + self.least_duty * share * on_shift, self.floors[size:])

    def worth(self, prices: Floats) -> Floats:
        """By tour, for prices by row."""
        return self.worked @ (self.shifts @ prices)

    def cover_of(self, tour: int) -> Floats:
        """By row."""
        cover = np.zeros(len(self.floors))
        for shift in self.worked.indices[self.worked.indptr[tour] : self.worked.indptr[tour + 1]]:
            span = slice(self.shifts.indptr[shift], self.shifts.indptr[shift + 1])
            cover[self.shifts.indices[span]] += self.shifts.data[span]
        return cover

    def on_tours(self, staffing: Staffing) -> Floats:
        return np.bincount(staffing.tours, staffing.counts, len(self.kinds)).astype(float)

    def levels(self, staffing: Staffing) -> Floats:
        """People by row."""
        listed = self.kept + self.on_tours(staffing) @ self.worked @ self.shifts
        return sum((week.cover for _, week in staffing.weeks if week), listed).round(6) + 0.0

    def wage_bill(self, staffing: Staffing) -> float:
        wages = self.wages[staffing.groups, staffing.tours]
        on_demand = sum(week.wages for _, week in staffing.weeks if week)
        return self.kept_wages + float(wages @ staffing.counts) + on_demand

    def idle(self, staffing: Staffing) -> Floats:
        """By group, the people without a tour."""
        working = staffing.counts * (staffing.tours != IDLE)
        return self.sizes - np.bincount(staffing.groups, working, len(self.groups))


def differences(rows: int) -> sparse.csr_array:
    """The matrix that takes from each row the one before it."""
    return sparse.csr_array(sparse.eye_array(rows) - sparse.eye_array(rows, k=-1))


def as_steps(cover: sparse.csr_array) -> sparse.csr_array:
    """Cover by (anything, row), with each row less the one before: only its changes remain."""
    steps = sparse.csr_array(cover @ differences(cover.shape[1]).T)
    steps.data = steps.data.round(9)
    steps.eliminate_zeros()
    return steps


def problem_of(plan: Plan, brief: Brief | None = None) -> Problem:
    brief, grid = brief or brief_of(plan), plan.grid
    if brief.by_person:
        groups = [Group((), 0, {}, Circumstances(0), Leeway())]
    else:
        if plan.rules.break_table:
            plan = replace(
                plan, rules=replace(plan.rules, shift_types=plan.rules.types_with_breaks)
            )
        groups = groups_of(plan, brief)
    types, given, wraps = plan.rules.shift_types, brief.given, plan.edges().cover_wraps
    kinds, starts, whole, wages = _tours_and_wages(plan, groups)
    shifts, worked = shifts_worked(kinds, starts)

    # Where the centre opens in mid-interval, people on shift are counted over the open part.
    opening = plan.rules.opening_hours
    share = opening.share(grid)
    per_open = 1 / np.where(share > 0, share, 1)
    floors = np.ceil(minimum_staff(plan) * per_open - 1e-6) + 0.0

    def on_shift(roster: Roster, wraps: bool) -> tuple[sparse.csr_array, Floats]:
        cover = coverage(grid, [np.ones(kind.minutes) for kind in types], shifts, wraps, opening)
        return cover.multiply(per_open), fewest_on_shift(plan, roster)

    cover = coverage(grid, [duty_by_minute(kind) for kind in types], shifts, wraps)
    blocks = [(cover, given.on_duty(grid), 0 * floors)]
    if (brief.is_followed or not wraps) and plan.rules.opening_hours.contain(WEEK_MINUTES - 1, 2):
        (whole_nights, all_in), (own, own_in) = (
            on_shift(Roster(given.lines), True),
            on_shift(Roster(given.lines, ()), False),
        )
        handed_on = whole_nights - own, all_in - own_in
        blocks.append((*handed_on, np.minimum(floors, _could_hand_on(brief, *handed_on))))
    last = (*on_shift(given, wraps), floors)
    is_plain = (
        not plan.rules.has_breaks and (per_open == 1).all() and (last[1] == blocks[0][1]).all()
    )
    is_plain = is_plain and not (cover != last[0]).nnz and not _has_odd_times(brief)
    blocks = [last] if is_plain and len(blocks) == 1 else [*blocks, last]
    covers, levels, least = zip(*blocks, strict=True)
    return Problem(
        plan, groups, kinds, starts, wages, worked, sparse.hstack(covers, format="csr"),
        np.concatenate(levels), float(sum(map(plan.wages, given.lines))), np.concatenate(least),
        _caps(plan, brief, groups, kinds, starts, whole), brief.by_person,
        0 if brief.by_person else min(duty_by_minute(kind).min() for kind in types), brief,
    )  # fmt: skip


def _has_odd_times(brief: Brief) -> bool:
    """Whether a week that is made on demand may start or end a shift within an interval."""
    step, own = brief.plan.grid.interval_minutes, brief.plan.rules.named_shifts
    times = [30, *(end for each in own for end in (each.hours.start, each.hours.end))]
    times += [end for post in brief.posts if post.owed for end in post.owed.minutes]
    spans = {s for post in brief.posts for s in post.who.availability.days if s}
    times += [end for span in spans for end in (span.start, span.end)]
    return brief.by_person and any(minutes % step for minutes in times)


def _could_hand_on(brief: Brief, shifts: sparse.csr_array, given: Floats) -> Floats:
    """By interval, the most people on Sunday's nights. From the first bus, Monday has its own."""
    step = brief.plan.grid.interval_minutes
    ends = np.arange(step, FIRST_BUS + 1, step)
    free = (
        p.who.availability.contain(WEEK_MINUTES - 1, ends + 1)
        for p in brief.posts
        if 6 not in p.who.barred | p.who.leave and not p.who.edges.leave_after
    )
    most = np.pad(sum(free, np.full(len(ends), brief.hires)), (0, len(given) - len(ends)))
    return np.floor(given) + most * (brief.by_person | (shifts.sum(axis=0) > 0))


def _tours_and_wages(plan: Plan, groups: list[Group]) -> tuple[Ints, Ints, Bools, Floats]:
    """Number every tour that any group could work, and price it for each group.

    A tour is not whole if it only completes someone's locked shifts.
    """
    types = plan.rules.shift_types
    numbers = {np.full(9, OFF).tobytes(): IDLE}
    numbered: dict[int, list[int]] = {}  # groups in like circumstances share their arrays
    offers = []
    for index, group in enumerate(groups):
        for kind, tours in group.tours.items():
            shifts = (tours != OFF).sum(axis=1)
            if id(tours) not in numbered:
                head = np.where(shifts[:, None], [types.index(kind), not group.who.locked], OFF)
                rows = np.ascontiguousarray(np.hstack([head, tours]), np.int64)
                keys = rows.view("V72").ravel().tolist()
                numbered[id(tours)] = [numbers.setdefault(key, len(numbers)) for key in keys]
            wage = plan.hourly_wage(group.names[0] if group.names else "", kind.name)
            offers.append((index, numbered[id(tours)], wage * _pay_hours(plan, kind, tours)))
        if len(numbers) > MAX_TOURS:
            raise InputError(
                f"The shift types give more than {MAX_TOURS:,} different tours. "
                "Use fewer shift types, narrower start windows or longer start steps."
            )
    wages = np.full((len(groups), len(numbers)), np.inf)
    wages[OPEN, IDLE] = 0
    for index, columns, costs in offers:
        wages[index, columns] = costs
    table = np.frombuffer(b"".join(numbers), np.int64).reshape(-1, 9)
    return table[:, 0], table[:, 2:], table[:, 1] == 1, wages


def _pay_hours(plan: Plan, kind: ShiftType, tours: Ints) -> Floats:
    """By tour, the hours at the plain wage that it is paid as."""
    rates = (tours != OFF) * 1.0
    if plan.rules.premiums.by_time:
        firsts = np.arange(7) * DAY_MINUTES + tours.clip(0)
        rates *= plan.rules.premiums.pay_minutes(firsts, kind.minutes) / kind.minutes
    premiums = plan.rules.premiums
    overtime = premiums.daily_overtime(kind.paid_minutes) * premiums.overtime_percent / 100
    return (rates.sum(axis=1) * kind.paid_minutes + (tours != OFF).sum(axis=1) * overtime) / 60


def _caps(
    plan: Plan, brief: Brief, groups: list[Group], kinds: Ints, starts: Ints, whole: Bools
) -> Limits:
    """(3.6), and the caps on shift types, less the places that locks have taken."""
    rules, locked = plan.rules, brief.settled
    rows: list[tuple[Ints, float]] = []
    for index, kind in enumerate(rules.shift_types):
        if kind.max_people is not None:
            taken = sum(1 for line in locked if line.shift_type == kind.name and line.shifts)
            taken += sum(group.size for group in groups if group.who.locked and kind in group.tours)
            rows.append((np.flatnonzero(whole & (kinds == index)), kind.max_people - taken))
    if rules.max_per_tour or rules.tour_caps:
        own = {
            (cap.tour.shift_type, *((day, cap.tour.start) for day in cap.tour.days)): cap.max_people
            for cap in rules.tour_caps
        }
        held = Counter((k.shift_type, *((s.day, s.start) for s in k.shifts)) for k in locked)
        for tour in np.flatnonzero(whole):
            shifts = ((day, start) for day, start in enumerate(starts[tour]) if start != OFF)
            key = (rules.shift_types[kinds[tour]].name, *shifts)
            if (most := own.get(key, rules.max_per_tour)) is not None:
                rows.append((np.array([tour]), most - held[key]))
    columns = np.concatenate([np.empty(0, np.int64), *(tours for tours, _ in rows)])
    edges = np.cumsum([0, *(len(tours) for tours, _ in rows)])
    matrix = sparse.csr_array((np.ones(len(columns)), columns, edges), (len(rows), len(kinds)))
    return Limits(matrix, np.array([max(most, 0) for _, most in rows], dtype=float))
