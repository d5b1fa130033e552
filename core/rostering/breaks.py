"""Places each break where it costs the least service."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from core.model.errors import Cancelled
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.roster import Break, Line, Pause, Roster, Shift
from core.model.rules import Rules
from core.model.shift_types import BreakRule
from core.model.week import WEEK_MINUTES, Floats, Ints, cover_by_minute
from core.queueing.service import Queue
from core.queueing.staffing import offered_load
from core.solver.coverage import break_offsets, duty_in
from core.solver.due_breaks import breaks_for, breaks_over
from core.solver.table import split_heads

__all__ = ["BreakPlacer", "around", "breaks_due", "breaks_for", "place_breaks"]

_BUSIER = np.array([1.0, 1.1, 1.25])  # the weeks that fail are busier than the forecast
_NODES = 24
_LAST_ON_DUTY = 1e9  # the loss where a break would leave the phones with nobody
_LONGEST_DETOUR = 120  # minutes from its window that a break moves, to keep clear of a meeting


class BreakPlacer:
    """Knows who is on duty in every minute, so that each break avoids those placed before it."""

    def __init__(self, plan: Plan, shifts: Iterable[Shift] | None = None) -> None:
        """`shifts` are already being worked; by default, those of the plan's roster."""
        self._plan, self._queue = plan, Queue.of(plan)
        self._calls, self._handle_seconds = plan.calls, plan.handle_seconds
        self._loads = offered_load(plan, self._calls)
        worked = list((plan.roster or Roster()).shifts() if shifts is None else shifts)
        pauses = ((s.first_minute + b.offset, b.minutes) for s in worked for b in s.pauses)
        self._on_duty = cover_by_minute((shift.first_minute, shift.minutes) for shift in worked)
        self._on_duty -= cover_by_minute(pauses)
        # The calls lost without one person, by interval, at head counts of least + stride × node.
        self._losses = np.full((plan.grid.size, _NODES), np.nan)
        self._least, self._stride = np.ones((2, plan.grid.size))

    def add(self, shift: Shift, by_minute: Floats | float = 1.0) -> None:
        """Count a shift as worked; with -1, no longer."""
        duty = np.ones(shift.minutes)
        for pause in shift.pauses:
            duty[pause.offset : pause.offset + pause.minutes] = 0
        self._on_duty[_minutes(shift, 0, shift.minutes)] += by_minute * duty

    def place(self, shift: Shift, rules: Sequence[BreakRule]) -> Shift:
        """Add the shift, with these breaks in place of its own. Its other pauses stay."""
        minutes = _minutes(shift, 0, shift.minutes)
        others = [pause for pause in shift.pauses if pause.kind is not Pause.BREAK]
        self._on_duty[minutes] += 1
        breaks, free_from = list[Break](), 0
        if rules:
            lost = np.append(0, np.cumsum(self._loss(minutes)))
        for rule, latest in zip(rules, _latest_starts(rules), strict=True):
            if others:
                offsets = _clear_offsets(shift.minutes, rule, [*others, *breaks])
            else:
                offsets = break_offsets(rule).clip(free_from, latest)
            if len(offsets):
                offset = int(offsets[(lost[offsets + rule.minutes] - lost[offsets]).argmin()])
                breaks.append(Break(rule.name, offset, rule.minutes, rule.paid))
                free_from = offset + rule.minutes
        breaks += around(others, breaks)
        for pause in breaks:
            self._on_duty[minutes[pause.offset : pause.offset + pause.minutes]] -= 1
        return replace(shift, pauses=tuple(breaks))

    def _loss(self, minutes: Ints) -> Floats:
        intervals, on_duty = minutes // self._plan.grid.interval_minutes, self._on_duty[minutes]
        if (unknown := np.isnan(self._losses[intervals, 0])).any():
            self._tabulate(np.unique(intervals[unknown]))
        node, part = split_heads(
            (on_duty - self._least[intervals]) / self._stride[intervals], _NODES
        )
        below, above = self._losses[intervals, node], self._losses[intervals, node + 1]
        crowding = 1e-6 / np.maximum(on_duty, 1)  # decides where there are no calls to lose
        # The deeper in overload, the more a loss counts, so that no interval is given up for lost.
        agents = np.maximum(on_duty, 1) * self._plan.rules.productive_share
        overload = np.maximum(self._loads[intervals] / agents, 1) ** 2
        lost = (below + part * (above - below)) * overload
        return lost + crowding + _LAST_ON_DUTY * (2 - on_duty).clip(0, 1)

    def _tabulate(self, intervals: Ints) -> None:
        rules = self._plan.rules
        usual = self._on_duty.reshape(self._plan.grid.size, -1)[intervals].mean(axis=1)
        # The nodes must reach the load, where one person counts the most.
        usual = np.maximum(usual, self._loads[intervals] / rules.productive_share)
        stride = self._stride[intervals] = np.maximum(np.round(np.sqrt(usual) / 6), 1)
        least = self._least[intervals] = np.maximum(np.round(usual) - stride * _NODES / 2, 1)
        heads = least + stride * np.arange(_NODES)[:, None]
        agents = np.stack([heads - 1, heads])[:, None] * rules.productive_share
        loads = _BUSIER[:, None, None] * self._loads[intervals]
        good, counted = self._queue.shares(loads, agents, self._handle_seconds[intervals])
        without, with_one = (good - rules.goal * counted).mean(axis=1) * self._calls[intervals]
        # In a swamped interval one more break costs little. Do not let that draw them all there.
        self._losses[intervals] = np.maximum.accumulate((with_one - without)[::-1])[::-1].T


def breaks_due(rules: Rules, shift_type: str, shift: Shift) -> list[BreakRule]:
    return breaks_over(rules, shift_type, shift.stretches)


def around(pauses: Iterable[Break], fixed: Iterable[Break]) -> list[Break]:
    """What is left of the pauses once the fixed ones have their time."""
    pieces = list(pauses)
    for other in fixed:
        cut = []
        for pause in pieces:
            first, end = pause.offset, pause.offset + pause.minutes
            sides = (first, min(end, other.offset)), (max(first, other.offset + other.minutes), end)
            cut += [replace(pause, offset=a, minutes=b - a) for a, b in sides if b > a]
        pieces = cut
    return pieces


def place_breaks(
    plan: Plan, lines: Sequence[Line], passes: int = 3, stop: StopCheck = never
) -> list[Line]:
    """Give breaks to every shift that is not locked. Each pass moves each break to its best time.

    The first starts from breaks spread over their windows, so early choices allow for later ones.
    """
    if not plan.rules.has_breaks:
        return list(lines)

    @cache
    def due(shift_type: str, like: Shift) -> tuple[list[BreakRule], Floats]:
        """Its breaks, and the chance of being on one in each minute."""
        rules = breaks_due(plan.rules, shift_type, like)
        return rules, 1 - duty_in(like.minutes, rules)

    shifts = [list(line.shifts) for line in lines]
    free = [
        (own, index, *breaks)
        for line, own in zip(lines, shifts, strict=True)
        for index, shift in enumerate(own)
        if not (line.is_kept or shift.locked)
        and (breaks := due(line.shift_type, Shift(0, 0, shift.minutes, shift.pauses)))[0]
    ]
    placer = BreakPlacer(plan, (shift for own in shifts for shift in own))
    for own, index, _, resting in free:
        placer.add(own[index], -resting)
    for turn in range(passes):
        for own, index, rules, resting in free:
            if stop():
                raise Cancelled
            placer.add(own[index], -1 if turn else resting - 1)
            own[index] = placer.place(own[index], rules)
    return [replace(line, shifts=tuple(own)) for line, own in zip(lines, shifts, strict=True)]


def _minutes(shift: Shift, offset: int, length: int) -> Ints:
    first = shift.first_minute + offset
    return np.arange(first, first + length) % WEEK_MINUTES


def _clear_offsets(minutes: int, rule: BreakRule, taken: list[Break]) -> Ints:
    """The starts nearest to its window that avoid the other pauses.

    Where a shift is nearly all meeting or absence, the break is taken out of that.
    """
    offsets = np.union1d(np.arange(0, minutes - rule.minutes + 1, 5), break_offsets(rule))
    offsets = offsets[offsets + rule.minutes <= minutes]
    badness = np.maximum(rule.earliest - offsets, offsets - rule.latest).clip(0).astype(float)
    for pause in taken:
        clash = (offsets < pause.offset + pause.minutes) & (pause.offset < offsets + rule.minutes)
        badness[clash] += np.inf if pause.kind in (Pause.BREAK, Pause.SPLIT) else _LONGEST_DETOUR
    return offsets[(badness == badness.min(initial=np.inf)) & np.isfinite(badness)]


def _latest_starts(rules: Sequence[BreakRule]) -> list[int]:
    """For each break, the latest start that leaves room for those after it."""
    starts: list[int] = []
    for rule in reversed(rules):
        starts.append(min(rule.latest, starts[-1] - rule.minutes) if starts else rule.latest)
    return starts[::-1]
