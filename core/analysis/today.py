"""One day of the week: who is out, the staff needed and rostered, and whom to ring."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.analysis.now import now_of
from core.analysis.rescue import Ask, Rescue
from core.analysis.review import as_planned
from core.analysis.scoring import Score
from core.analysis.standard import Standard, thin_hours
from core.analysis.verdict import PLAIN, Style
from core.model.actuals import QueueActuals
from core.model.by_queue import for_queue
from core.model.errors import InputError
from core.model.hours import Span
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.pools import cover_of, pools_of
from core.model.roster import Roster
from core.model.time_off import Absence, Activity
from core.model.week import DAY_MINUTES, DAY_NAMES, Floats
from core.queueing.banked import actuals_of
from core.queueing.staffing import heads_for, offered_load
from core.rostering.editing.bookings import add_absence, booked_on, set_away
from core.rostering.editing.day_text import SICK
from core.rostering.editing.edits import all_lines, with_lines, with_shift

_DIP = 0.9  # of the floor, which holds at the forecast's calls and not on average
_LATE_WORD = 60  # minutes into a shift, within which someone is taken never to have come


class Out(NamedTuple):
    name: str
    kind: str
    hours: Span | None  # None: the whole day


class DayTotal(NamedTuple):
    people: int
    paid_hours: float
    level: float  # NaN where there are no calls, or it is not known yet
    is_short: bool  # of the target


@dataclass(frozen=True, eq=False)
class Staffing:
    """By (day, interval). People are on the phones, before shrinkage."""

    needed: Floats  # for each interval to reach the target by itself
    rostered: Floats  # of one queue, its share of those who also take others
    levels: Floats  # NaN where no calls come


def staffing(plan: Plan, score: Score, queue: str = "") -> Staffing:
    """Once the week has begun, the need follows the calls that are now expected."""
    found, own, rostered = plan.rules.queue(queue) if queue else None, plan, score.on_duty
    if found and found.name in score.queues:
        own, score = for_queue(plan, found.name), score.queues[found.name]
        rostered = _share(plan, plan.rules.queues.index(found))
    calls = score.weeks.mean(axis=0) if actuals_of(plan) else own.calls
    if found and not found.is_live:
        needed = offered_load(own, calls) / own.rules.productive_share
    else:
        needed = heads_for(own, own.rules.goal, calls) / (found.at_once if found else 1)
    return Staffing(*(n.reshape(7, -1) for n in (needed, rostered, score.interval_levels)))


def day_totals(plan: Plan, score: Score | None, queue: str = "") -> list[DayTotal]:
    shifts, own = [*(plan.roster or Roster()).shifts()], score and score.queues.get(queue, score)
    days = np.array([shift.day for shift in shifts], int)
    hours = np.bincount(days, [shift.paid_minutes / 60 for shift in shifts], 7)
    levels = own.outcome.day_levels if own and own.outcome else np.full(7, np.nan)
    short = levels < (own.goal if own else 0) - 5e-4
    columns = (np.bincount(days, minlength=7), hours, levels, short)
    return [DayTotal(*each) for each in zip(*(c.tolist() for c in columns), strict=True)]


def who_is_out(plan: Plan, day: int) -> list[Out]:
    lines = all_lines(plan)
    return [
        Out(person.name, each.name, each.hours)
        for person in plan.team
        if (person.leave or person.absences) and person.name in lines
        for each in booked_on(plan, person.name, day, lines[person.name])
        if each.day == day and not isinstance(each.source, Activity)
    ]


def day_words(plan: Plan, score: Score, day: int, style: Style = PLAIN, queue: str = "") -> str:
    """Its expected service level, and any hours that have too few people."""
    own = score.queues.get(queue, score)
    if not own.outcome or np.isnan(level := own.outcome.day_levels[day]):
        return f"{DAY_NAMES[day]} has no calls."
    is_past = not plan.calls[
        now_of(plan) // plan.grid.interval_minutes : (day + 1) * plan.grid.per_day
    ].any()
    verb = "was" if is_past else "should be"
    text = f"{DAY_NAMES[day]}'s service level {verb} {style.percent(level)}"
    under = f", under the target of {style.percent(own.goal, 0)}" * bool(level < own.goal - 5e-4)
    return f"{text}{under}. {day_trouble(plan, own, day)}".strip()


def day_trouble(plan: Plan, score: Score, day: int) -> str:
    """A sentence on its hours to come that have too few people, for the rules or for the calls."""
    floor, at = plan.rules.min_level_percent, np.arange(plan.grid.size)
    dips = (score.interval_levels < _DIP * floor / 100) & (at // plan.grid.per_day == day)
    dips &= at * plan.grid.interval_minutes >= now_of(plan)
    words = f"{plan.grid.describe(dips)} is likely to be under the floor of {floor:g}%."
    return thin_hours(plan, day) or words * bool(dips.any())


def day_cover(plan: Plan, day: int, stop: StopCheck = never, keep: tuple[Ask, ...] = ()) -> Rescue:
    """The changes to that day that keep its floor, and win back the chance that absence has cost.

    It asks for no more than the chance wanted. As much of an earlier list as `keep` has is kept.
    """
    planned = all_lines(as_planned(plan))
    lines = (
        with_shift(line, day, planned[name].on(day))
        for name, line in all_lines(plan).items()
        if name in planned and planned[name].on(day) != line.on(day)
    )
    found = Standard(with_lines(plan, lines), stop, day).changes(plan, keep)
    return replace(found, wanted=plan.rules.wanted_chance)


def off_sick_from_now(plan: Plan, name: str, day: int) -> Plan:
    """For the whole day, or for the rest of a shift that is under way."""
    shift, now = all_lines(plan)[name].on(day), now_of(plan)
    if not (shift and shift.first_minute + _LATE_WORD < now < shift.first_minute + shift.minutes):
        return set_away(plan, [(name, day)], SICK)
    on, start = divmod(now, DAY_MINUTES)
    hours = Span(start, start + shift.first_minute + shift.minutes - now)
    return add_absence(plan, name, Absence(SICK, frozenset({on % 7}), hours=hours))


def with_backlog(plan: Plan, queue: str, emails: float) -> Plan:
    """As it stands at the end of the actuals."""
    if not (actuals := actuals_of(plan)):
        raise InputError("A backlog goes with the week so far. Enter its actuals first.")
    parts = {part.queue: part for part in actuals.parts}
    parts[queue] = replace(parts.get(queue, QueueActuals(queue)), backlog=emails)
    return replace(plan, actuals=replace(actuals, parts=tuple(parts.values())))


def _share(plan: Plan, queue: int) -> Floats:
    """Each person's time is split among their calls and chats by the work in each. Email has what
    those leave."""
    pools, cover = pools_of(plan), cover_of(plan, plan.roster or Roster())
    plans = ((for_queue(plan, each.name), each) for each in plan.rules.queues)
    work = np.array([offered_load(p, p.calls) / q.at_once * q.is_live for p, q in plans])
    takes = np.choose(pools.levels, [0, 1, 0.3])[:, :, None]  # (queue, pool, 1): a backup less
    split = np.repeat(takes, plan.grid.size, axis=2) * work[:, None]
    for _ in range(10):  # so that a queue with many people of its own draws less on the shared
        people = cover * split / np.maximum(split.sum(axis=0), 1e-12)
        split = people * (work / np.maximum(people.sum(axis=1), 1e-9))[:, None]
    if plan.rules.queues[queue].is_live:
        return people[queue].sum(axis=0)
    busy = (split.sum(axis=0) / plan.rules.productive_share).clip(0, cover)
    return (pools.levels[queue] > 0) @ (cover - busy)
