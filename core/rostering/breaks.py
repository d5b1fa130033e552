"""Places each break where it costs the least service."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from core.model.plan import Plan
from core.model.roster import Break, Line, Roster, Shift
from core.model.rules import Rules
from core.model.shift_types import BreakRule
from core.model.week import WEEK_MINUTES, Floats, Ints, cover_by_minute
from core.queueing.service import Queue
from core.queueing.staffing import offered_load
from core.solver.coverage import break_offsets, duty_by_minute
from core.solver.table import split_heads

_BUSIER = np.array([1.0, 1.1, 1.25])  # the weeks that fail are busier than the forecast
_NODES = 24
_LAST_ON_DUTY = 1e9  # the loss where a break would leave the phones with nobody
_WORK_AFTER_BREAK_MINUTES = 30


class BreakPlacer:
    """Knows who is on duty in every minute, so that each break avoids those placed before it."""

    def __init__(self, plan: Plan, shifts: Iterable[Shift] | None = None) -> None:
        """`shifts` are already being worked; by default, those of the plan's roster."""
        self._plan, self._queue = plan, Queue.of(plan)
        self._calls, self._handle_seconds = plan.calls, plan.handle_seconds
        self._loads = offered_load(plan, self._calls)
        worked = list((plan.roster or Roster()).shifts() if shifts is None else shifts)
        pauses = ((s.first_minute + b.offset, b.minutes) for s in worked for b in s.breaks)
        self._on_duty = cover_by_minute((shift.first_minute, shift.minutes) for shift in worked)
        self._on_duty -= cover_by_minute(pauses)
        # The calls lost without one person, by interval, at head counts of least + stride × node.
        self._losses = np.full((plan.grid.size, _NODES), np.nan)
        self._least, self._stride = np.ones((2, plan.grid.size))

    def add(self, shift: Shift, by_minute: Floats | float = 1.0) -> None:
        """Count a shift as worked; with -1, no longer."""
        self._on_duty[_minutes(shift, 0, shift.minutes)] += by_minute
        for pause in shift.breaks:
            self._on_duty[_minutes(shift, pause.offset, pause.minutes)] -= by_minute

    def place(self, shift: Shift, rules: Sequence[BreakRule]) -> Shift:
        """Add the shift, with these breaks in place of its own."""
        minutes = _minutes(shift, 0, shift.minutes)
        self._on_duty[minutes] += 1
        breaks, free_from = [], 0
        if rules:
            lost = np.append(0, np.cumsum(self._loss(minutes)))
        for rule, latest in zip(rules, _latest_starts(rules), strict=True):
            offsets = break_offsets(rule).clip(free_from, latest)
            offset = int(offsets[(lost[offsets + rule.minutes] - lost[offsets]).argmin()])
            self._on_duty[minutes[offset : offset + rule.minutes]] -= 1
            breaks.append(Break(rule.name, offset, rule.minutes, rule.paid))
            free_from = offset + rule.minutes
        return replace(shift, breaks=tuple(breaks))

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


def breaks_for(rules: Rules, shift_type: str, minutes: int) -> list[BreakRule]:
    """The breaks of the shift type nearest in length, less any that the shift has no room for."""
    kind = min(rules.shift_types, key=lambda k: (abs(k.minutes - minutes), k.name != shift_type))
    if kind.minutes <= minutes:
        return list(kind.breaks)
    fitting, free_from = [], 0
    for rule in kind.breaks:
        latest = min(rule.latest, minutes - rule.minutes - _WORK_AFTER_BREAK_MINUTES)
        if (start := max(rule.earliest, free_from)) <= latest:
            fitting.append(replace(rule, latest=latest))
            free_from = start + rule.minutes
    return fitting


def place_breaks(plan: Plan, lines: Sequence[Line], passes: int = 3) -> list[Line]:
    """Give breaks to every shift that is not locked. Each pass moves each break to its best time.

    The first starts from breaks spread over their windows, so early choices allow for later ones.
    """
    kinds = {kind.name: kind for kind in plan.rules.shift_types if kind.breaks}
    shifts = [list(line.shifts) for line in lines]
    free = [
        (own, index, kinds[line.shift_type])
        for line, own in zip(lines, shifts, strict=True)
        for index, shift in enumerate(own)
        if line.shift_type in kinds and not line.locked and not shift.locked
    ]
    if not free:
        return list(lines)
    placer = BreakPlacer(plan, (shift for own in shifts for shift in own))
    resting = {kind: 1 - duty_by_minute(kind) for kind in kinds.values()}
    for own, index, kind in free:
        placer.add(own[index], -resting[kind])
    for turn in range(passes):
        for own, index, kind in free:
            placer.add(own[index], -1 if turn else resting[kind] - 1)
            own[index] = placer.place(own[index], kind.breaks)
    return [replace(line, shifts=tuple(own)) for line, own in zip(lines, shifts, strict=True)]


def _minutes(shift: Shift, offset: int, length: int) -> Ints:
    first = shift.first_minute + offset
    return np.arange(first, first + length) % WEEK_MINUTES


def _latest_starts(rules: Sequence[BreakRule]) -> list[int]:
    """For each break, the latest start that leaves room for those after it."""
    starts: list[int] = []
    for rule in reversed(rules):
        starts.append(min(rule.latest, starts[-1] - rule.minutes) if starts else rule.latest)
    return starts[::-1]
