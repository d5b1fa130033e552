"""Everything that one person could be asked, as arrays that a set of prices ranks at once."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from core.analysis.now import free_from, now_of
from core.analysis.rescue.prices import Prices
from core.model.plan import Plan
from core.model.roster import Line, Pause, Shift
from core.model.team import Person
from core.model.week import DAY_MINUTES, WEEK_MINUTES, Bools, Ints
from core.queueing.banked import actuals_of
from core.rostering.checks import Rule
from core.rostering.editing.day_changes import could_work, faults_added, stretched
from core.rostering.editing.day_text import SICK
from core.rostering.editing.edits import all_lines, with_shift
from core.rostering.editing.locks import CONTRACT_RULES
from core.rostering.meetings import sessions_in
from core.solver.off_phones import OffPhones, off_phones

STEP = 30  # minutes by which a start or an end moves
_FURTHEST_MOVE, _LONGEST_SHIFT, _LONGEST_CALL_IN = 2 * 60, 12 * 60, 8 * 60
# Every call costs goodwill, so a few people go before many. In minutes' pay, for each person and
# for another of their days; and for more on the same day:
ASKING, _ASKING_AGAIN = (20, 5), 3


def first_free_minute(plan: Plan) -> int:
    """Nothing changes before it."""
    return free_from(plan)


def askable(plan: Plan) -> Iterator[Line]:
    """With a team, its people. Without one, the lines that somebody is working."""
    unasked = plan.rescue.unwilling | plan.rescue.declined | off_sick(plan)
    for line in all_lines(plan).values():
        is_somebody = plan.person(line.name) if plan.team else line.shifts
        if is_somebody and not line.locked and line.name not in unasked:
            yield line


def off_sick(plan: Plan) -> set[str]:
    """Those who are sick this week. With `may_ask_sick`, only those who are not back yet."""
    since = max(now_of(plan) - 1, 0) // DAY_MINUTES * plan.rescue.may_ask_sick
    return {
        person.name
        for person in plan.team
        for each in person.absences
        if each.kind == SICK and max(each.days_in(plan.forecast.monday), default=-1) >= since
    }


def can_change(shift: Shift, free_from: int) -> bool:
    """A shift that runs past the week's end is left alone: other calls than these depend on it."""
    return not shift.locked and free_from <= shift.first_minute + shift.minutes <= WEEK_MINUTES


def new_faults(plan: Plan, old: Line, line: Line) -> set[Rule]:
    """The rules that it breaks and `old` did not. A contract's are theirs to set aside."""
    return faults_added(plan, old, replace(line, agreed_overtime=0)) - set(CONTRACT_RULES)


def volunteers(
    plan: Plan,
    unmoved: set[tuple[str, int]],
    day: int | None = None,
    asking: tuple[int, int] = ASKING,
) -> list["Volunteer"]:
    """`unmoved` are the (name, day) of shifts that may only grow. With `day`, no other changes."""
    booked, earlier = off_phones(plan, sessions_in(plan)), defaultdict[str, dict[int, int]](dict)
    for each in actuals.agreed if (actuals := actuals_of(plan)) else ():
        earlier[each.name][each.day] = each.minutes_before
    people = (
        Volunteer(plan, line, booked.get(line.name, []), earlier[line.name], unmoved, day, asking)
        for line in askable(plan)
    )
    return [person for person in people if len(person.day)]


class Volunteer:
    """An option is new hours for one day: `day`, `first` and `end`, in minutes of the week."""

    def __init__(
        self,
        plan: Plan,
        line: Line,
        booked: list[OffPhones],
        earlier: dict[int, int],
        unmoved: set[tuple[str, int]],
        only_day: int | None = None,
        asking: tuple[int, int] = ASKING,
    ) -> None:
        self._asking = asking
        self._plan, self.original, self.line = plan, line, line
        self._person = plan.person(line.name) or Person(line.name)
        self._free_from, self._earlier = first_free_minute(plan), earlier
        self.wage = max(plan.hourly_wage(line.name, line.shift_type), 1e-6) / 60  # a minute
        owed = plan.owed(line.name, line.shift_type)
        self._plain_minutes = owed.minutes.high if owed else line.contract_minutes
        away = plan.days_away(line.name)
        days = [day for day in range(self._free_from // DAY_MINUTES - 1, 7) if day >= 0]
        options = [
            self._options(day, booked, (line.name, day) in unmoved or day in earlier)
            for day in days
            if day not in away and only_day in (None, day)
        ]
        self.day, self.first, self.end = np.concatenate([np.zeros((3, 0), int), *options], axis=1)
        into_leave = np.isin((self.end - 1) // DAY_MINUTES, list(away))
        self._is_open = ~into_leave
        self._take(line)

    def best(self, prices: Prices, most: float) -> tuple[float, int, float]:
        """The highest worth for its cost, that option, and its worth. Only `most` counts."""
        first, end, was_first, was_end, cost = self._live
        if not len(first):
            return 0, 0, 0
        low = np.clip(first, was_first, was_end)
        high = np.clip(end, was_first, was_end)
        worth = prices.gain(first, end, name := self.line.name) - prices.gain(low, high, name)
        worth -= prices.loss(was_first, low, name=name) + prices.loss(high, was_end, name=name)
        ratios = np.minimum(worth, most) / cost
        at = int(ratios.argmax())
        return float(ratios[at]), int(self._indexes[at]), float(worth[at])

    def take(self, day: int, shift: Shift | None) -> None:
        self._take(with_shift(self.line, day, shift))

    def rule_out(self, options: Bools | int) -> None:
        self._is_open[options] = False
        self._take(self.line)

    def _take(self, line: Line) -> None:
        """Rest counts from the old hours as well as the new, since anyone may yet say no."""
        self.line, plan, terms = line, self._plan, self._plan.rescue
        now, was = _hours(line), _hours(self.original)
        was_first, was_end = now[:, self.day]
        added = (self.end - self.first) - (was_end - was_first)
        rest = round(60 * plan.rules.min_rest_hours)
        firsts = np.where(was[1] > was[0], np.minimum(now[0], was[0]), now[0])
        lasts = np.maximum(now[1], was[1])
        fits = self._is_open & (added >= 0) & ((self.first != was_first) | (self.end != was_end))
        for other in np.flatnonzero(lasts > firsts):
            is_clear = np.where(
                self.day > other,
                (self.first >= lasts[other] + rest) | (self.first >= was_first) & (was_end > 0),
                (self.end <= firsts[other] - rest) | (self.end <= was_end),
            )
            fits &= (self.day == other) | is_clear
        so_far = sum(
            max(now[1, day] - now[0, day] - self._earlier.get(day, was[1, day] - was[0, day]), 0)
            for day in range(7)
        )
        so_far += 0 if self._earlier else self.original.agreed_overtime or 0
        most = 60 * (self._person.max_weekly_hours or plan.rules.max_weekly_hours)
        room = min(terms.most_weekly_minutes - so_far, most - 60 * line.paid_hours)
        self._indexes = at = np.flatnonzero(fits & (added <= max(room, 0)))
        first, end, was_first, was_end = self.first[at], self.end[at], was_first[at], was_end[at]
        premiums, plain = plan.rules.premiums, max(self._plain_minutes - line.contract_minutes, 0)
        pay = premiums.pay_minutes(first, end - first)
        pay = pay - premiums.pay_minutes(was_first, was_end - was_first)
        pay += np.maximum(added[at] - plain, 0) * premiums.overtime_percent / 100
        changed = (now != was).any(axis=0)
        new_day = self._asking[int(changed.any())]
        asking = np.where(changed[self.day[at]], _ASKING_AGAIN, new_day)
        self._live = first, end, was_first, was_end, self.wage * (np.maximum(pay, 0) + asking)

    def _options(self, day: int, booked: list[OffPhones], unmoved: bool) -> Ints:
        terms, shift, midnight = self._plan.rescue, self.line.on(day), day * DAY_MINUTES
        if shift is None:
            if day in self.line.locked_off or day in self._earlier:
                return np.zeros((3, 0), int)
            first, end = midnight + _call_ins(terms.least_call_in_minutes)
        elif can_change(shift, self._free_from):
            before = self._earlier.get(day, shift.minutes) or _LONGEST_CALL_IN
            longest = min(before + terms.most_extra_minutes, _LONGEST_SHIFT)
            is_plain = all(pause.kind is Pause.BREAK for pause in shift.pauses)
            furthest = _FURTHEST_MOVE * (terms.may_move_shifts and is_plain and not unmoved)
            moves = stretched(max(longest - shift.minutes, 0) // STEP * STEP, furthest, STEP)
            first, end = shift.first_minute + moves + [[0], [shift.minutes]]
        else:
            return np.zeros((3, 0), int)
        hours = np.stack([first, end])
        kept = could_work(self._plan, self.line, day, hours, self._free_from, booked)
        kept &= end <= WEEK_MINUTES
        if shift is None and kept.any() and self._is_a_day_too_many(day):
            kept[:] = False
        return np.stack([np.full(len(first), day), first, end])[:, kept]

    def _is_a_day_too_many(self, day: int) -> bool:
        trial = with_shift(self.line, day, Shift(day, 12 * 60, STEP))
        return Rule.DAYS_IN_ROW in new_faults(self._plan, self.line, trial)


def _hours(line: Line) -> Ints:
    """The first and last minute of each day's shift, as (2, 7). Both are 0 on a day off."""
    hours = np.zeros((2, 7), int)
    for shift in line.shifts:
        hours[:, shift.day] = shift.first_minute, shift.first_minute + shift.minutes
    return hours


@lru_cache
def _call_ins(least: int) -> Ints:
    """The first and last minute of each, from midnight."""
    lengths = range(least, max(least, _LONGEST_CALL_IN) + 1, 2 * STEP)
    return np.array([(at, at + n) for at in range(0, DAY_MINUTES, STEP) for n in lengths]).T
