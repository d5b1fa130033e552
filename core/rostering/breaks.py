"""Places each break where it costs the least service."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from core.model.edges import CIRCLE
from core.model.errors import Cancelled
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.pools import EVERY_SKILL, pools_of
from core.model.roster import Break, Line, Pause, Roster, Shift
from core.model.rules import Rules
from core.model.shift_types import BreakRule
from core.model.week import DAY_MINUTES, WEEK_MINUTES, Floats, Ints
from core.solver.coverage import break_offsets, duty_in
from core.solver.due_breaks import breaks_for, breaks_over
from core.solver.pricing import forecast_worth
from core.solver.service import Worth

__all__ = ["BreakPlacer", "around", "breaks_due", "breaks_for", "place_breaks", "with_breaks"]

_LAST_ON_DUTY = 1e9  # the loss where a break would leave the phones with nobody
_UNDER_MINIMUM = 1e5  # and where it would leave them with fewer than the minimum staff
_WORK_BETWEEN = 30  # minutes between two breaks, where their windows allow


def with_breaks(
    shift: Shift, rules: Sequence[BreakRule], loss: Floats | None = None, not_before: int = 0
) -> Shift:
    """These breaks in place of its own, where least is lost, or else in mid-window.

    `loss` is by minute of the shift. Other pauses stay, and so do breaks that start before
    `not_before`, a minute of the week.
    """
    free_from, rules = max(not_before - shift.first_minute, 0), list(rules)
    others = [pause for pause in shift.pauses if pause.kind is not Pause.BREAK]
    breaks = [b for b in shift.pauses if b.kind is Pause.BREAK and b.offset < free_from]
    for taken in breaks[: len(rules)]:
        rules.remove(next((rule for rule in rules if rule.name == taken.name), rules[0]))
    lost = None if loss is None else np.append(0, np.cumsum(loss))
    for rule, latest in zip(rules, _latest_starts(rules), strict=True):
        ended = breaks[-1].offset + breaks[-1].minutes if breaks else 0
        earliest = max(min(ended + _WORK_BETWEEN * bool(breaks), latest), ended, free_from)
        if others or earliest > latest or latest + rule.minutes > shift.minutes:
            leaving_room = replace(rule, latest=max(latest, rule.earliest))
            offsets = _clear_offsets(shift.minutes, leaving_room, [*others, *breaks], free_from)
        else:
            offsets = break_offsets(rule).clip(earliest, latest)
        if len(offsets):
            at = len(offsets) // 2
            if lost is not None:
                at = int((lost[offsets + rule.minutes] - lost[offsets]).argmin())
            breaks.append(Break(rule.name, int(offsets[at]), rule.minutes, rule.paid))
    return replace(shift, pauses=(*breaks, *around(others, breaks)))


class BreakPlacer:
    """Knows who is on duty in every minute, so that each break avoids those placed before it."""

    def __init__(self, plan: Plan, shifts: Iterable[Shift] | None = None) -> None:
        """`shifts` are already being worked; by default, those of the plan's roster."""
        self._plan, self._wraps, self._pools = plan, plan.edges().cover_wraps, None
        if plan.rules.queues:
            self._pools = pools_of(plan)
        self._on_duty = np.zeros((len(self._pools or [0]), WEEK_MINUTES + DAY_MINUTES))
        for line in (plan.roster or Roster()).lines if shifts is None else ():
            for shift in line.shifts:
                self.add(shift, name=line.name)
        for shift in shifts or ():
            self.add(shift)
        for shift in plan.carried_in or ():
            morning = _duty(shift)[WEEK_MINUTES - shift.first_minute :]
            self._on_duty[EVERY_SKILL, : len(morning)] += morning

    def add(self, shift: Shift, by_minute: Floats | float = 1.0, name: str = "") -> None:
        """Count someone's shift as worked; with -1, no longer."""
        self._on_duty[self._pool(name), self._minutes(shift)] += by_minute * _duty(shift)

    def place(self, shift: Shift, rules: Sequence[BreakRule], name: str = "") -> Shift:
        """Add the shift, with these breaks in place of its own. Its other pauses stay."""
        loss = self._loss(self._minutes(shift), self._pool(name)) if rules else None
        self.add(placed := with_breaks(shift, rules, loss), name=name)
        return placed

    def _pool(self, name: str) -> int:
        return self._pools.of(name) if self._pools else 0

    @cached_property
    def _worth(self) -> Worth:
        return forecast_worth(self._plan)

    def _loss(self, minutes: Ints, pool: int) -> Floats:
        """Next Monday's calls are taken to be like this one's."""
        grid, by_pool = self._plan.grid, self._on_duty[:, minutes]
        intervals, others = minutes // grid.interval_minutes % grid.size, by_pool.sum(axis=0)
        lost = self._worth.gain_among(by_pool, pool, 1, intervals)
        crowding = 1e-6 / (others + 1)  # decides where there are no calls to lose
        short = _UNDER_MINIMUM * (self._plan.rules.min_agents - others).clip(0, 1)
        return lost + crowding + short + _LAST_ON_DUTY * (1 - others).clip(0, 1)

    def _minutes(self, shift: Shift) -> Ints:
        minutes = np.arange(shift.first_minute, shift.first_minute + shift.minutes)
        return CIRCLE.minute(minutes) if self._wraps else minutes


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
        (line.name, own, index, *breaks)
        for line, own in zip(lines, shifts, strict=True)
        for index, shift in enumerate(own)
        if not (line.is_kept or shift.locked)
        and (breaks := due(line.shift_type, Shift(0, 0, shift.minutes, shift.pauses)))[0]
    ]
    placer = BreakPlacer(replace(plan, roster=Roster(tuple(lines))))
    for name, own, index, _, resting in free:
        placer.add(own[index], -resting, name)
    for turn in range(passes):
        for name, own, index, rules, resting in free:
            if stop():
                raise Cancelled
            placer.add(own[index], -1 if turn else resting - 1, name)
            own[index] = placer.place(own[index], rules, name)
    return [replace(line, shifts=tuple(own)) for line, own in zip(lines, shifts, strict=True)]


def _duty(shift: Shift) -> Floats:
    duty = np.ones(shift.minutes)
    for pause in shift.pauses:
        duty[pause.offset : pause.offset + pause.minutes] = 0
    return duty


def _clear_offsets(minutes: int, rule: BreakRule, taken: list[Break], free_from: int) -> Ints:
    """The starts in its window, or else nearest to it, that cut least into the other pauses.

    The window is a rule, so a meeting or an absence that fills it gives up the time.
    """
    offsets = np.union1d(np.arange(0, minutes - rule.minutes + 1, 5), break_offsets(rule))
    offsets = offsets[(offsets >= free_from) & (offsets + rule.minutes <= minutes)]
    badness = np.maximum(rule.earliest - offsets, offsets - rule.latest).clip(0) * float(
        DAY_MINUTES
    )
    for pause in taken:
        ends = np.minimum(offsets + rule.minutes, pause.offset + pause.minutes)
        cut = (ends - np.maximum(offsets, pause.offset)).clip(0)
        if pause.kind in (Pause.BREAK, Pause.SPLIT):
            badness[cut > 0] = np.inf
        badness += cut + rule.minutes * (cut > 0) * (offsets <= pause.offset)  # its start stays
    return offsets[(badness == badness.min(initial=np.inf)) & np.isfinite(badness)]


def _latest_starts(rules: Sequence[BreakRule]) -> list[int]:
    """For each break, the latest start that leaves room for those after it."""
    starts: list[int] = []
    for rule in reversed(rules):
        starts.append(min(rule.latest, starts[-1] - rule.minutes) if starts else rule.latest)
    return starts[::-1]
