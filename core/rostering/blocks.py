"""Chooses the blocks of those who are on one channel at a time."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from core.model.plan import Plan
from core.model.pools import pools_of
from core.model.roster import Block, Line, Roster, Shift
from core.model.week import Floats, Ints
from core.rostering.changes import Change
from core.rostering.editing.edits import with_lines, with_shift
from core.solver.service import Service, Worth

_PASSES, _LOOKS_A_PASS = 2, 16
_SWITCH, _UNDER_MINIMUM = 0.15, 100  # in the worth of one person for an interval


def with_blocks(plan: Plan, service: Service, near: Floats) -> Plan:
    """For every shift that is not locked. Each in turn takes the best beside all the others.

    Email is priced afresh as it goes, as its price hangs on all that is done in the week.
    """
    free = [
        (line.name, shift)
        for line in (plan.roster or Roster()).lines
        if pools_of(plan).choices(service.pool_of(line.name)) and not line.is_kept
        for shift in line.shifts
        if not shift.locked
    ]
    if not (plan.roster and free):
        return plan
    evenly, lines = np.ones(service.count) / service.count, {k.name: k for k in plan.roster.lines}
    chooser = BlockChooser(plan, service, service.worth(evenly, near))
    between = len(free) // _LOOKS_A_PASS + 1 if plan.rules.email_in_blocks else np.inf
    for name, shift in free:  # they begin in the pool that has all their channels
        chooser.add(name, shift, -1)
        chooser.add(name, shift, 1, service.pool_of(name))
    for turn in range(_PASSES):
        for at, (name, shift) in enumerate(free):
            chooser.add(name, shift, -1, None if turn else service.pool_of(name))
            free[at] = name, chooser.best(name, shift)
            chooser.add(*free[at], 1)
            if (at + 1) % between == 0:
                chooser.worth = service.worth(evenly, chooser.cover.clip(0))
    for name, shift in free:
        lines[name] = with_shift(lines[name], shift.day, shift)
    return with_lines(plan, lines.values())


def block_moves(
    plan: Plan,
    lines: Iterator[Line],
    service: Service,
    worth: Worth,
    free_from: int,
    taken: Callable[[Change], bool],
) -> None:
    """Offer each shift's best blocks from that minute on. `taken` says whether one is made."""
    chooser = None
    for line in (line for line in lines if pools_of(plan).choices(service.pool_of(line.name))):
        for shift in (
            s for s in line.shifts if not s.locked and s.first_minute + s.minutes > free_from
        ):
            chooser = chooser or BlockChooser(plan, service, worth)
            chooser.add(line.name, shift, -1)
            moved = chooser.best(line.name, shift, free_from)
            is_taken = moved != shift and taken(Change(line.name, shift.day, shift, moved))
            chooser.add(line.name, moved if is_taken else shift, 1)


class BlockChooser:
    """Follows the cover as shifts are taken off and put back."""

    def __init__(self, plan: Plan, service: Service, worth: Worth) -> None:
        assert plan.roster
        self._plan, self._service, self.worth = plan, service, worth
        self.cover = service.cover_of(plan.roster)
        self._on_shift = service.cover_of(plan.roster, on_breaks=True)

    def add(self, name: str, shift: Shift, people: int, pool: int | None = None) -> None:
        """By its blocks, or else all in that pool."""
        pools = (
            self._service.pools_in(name, shift) if pool is None else np.full(shift.minutes, pool)
        )
        intervals, duty = self._minutes(shift)
        step = people / self._plan.grid.interval_minutes
        inside = intervals < self._plan.grid.size
        np.add.at(self.cover, (pools[inside], intervals[inside]), step * duty[inside])
        np.add.at(self._on_shift, (pools[inside], intervals[inside]), step)

    def best(self, name: str, shift: Shift, free_from: int = 0) -> Shift:
        """For a shift that has been taken off. Blocks before that minute of the week stay."""
        plan, service, step = self._plan, self._service, self._plan.grid.interval_minutes
        choices = pools_of(plan).choices(service.pool_of(name))
        by_minute, duty = self._minutes(shift)
        slots = (shift.first_minute + np.arange(shift.minutes)) // step - shift.first_minute // step
        firsts, lengths = np.flatnonzero(np.diff(slots, prepend=-1)), np.bincount(slots)
        intervals, there = by_minute[firsts] % plan.grid.size, np.bincount(slots, duty) / step
        gains = np.array(
            [self.worth.gain(self.cover, pool, there, intervals) for pool in choices.values()]
        )
        unit = np.abs(gains).mean() + 1e-12
        missing = (
            service.least[:, intervals] - service.skilled @ self._on_shift[:, intervals]
        ).clip(0, 1)
        gains += _UNDER_MINIMUM * unit * service.skilled[:, [*choices.values()]].T @ missing
        past, were = shift.first_minute + firsts < free_from, service.pools_in(name, shift)[firsts]
        gains[:, past] = np.where(
            np.array([*choices.values()])[:, None] == were[past], 0, -1e6 * unit
        )
        chosen = _best_blocks(gains, lengths, plan.rules.block_minutes, _SWITCH * unit)
        blocks = (
            Block([*choices][own], int(at), int(n))
            for own, at, n in zip(chosen, firsts, lengths, strict=True)
        )
        return replace(shift, blocks=tuple(blocks))

    def _minutes(self, shift: Shift) -> tuple[Ints, Floats]:
        """Each one's interval, and whether they are on duty in it."""
        minutes, duty = shift.first_minute + np.arange(shift.minutes), np.ones(shift.minutes)
        for pause in shift.pauses:
            duty[pause.offset : pause.offset + pause.minutes] = 0
        wraps = replace(self._plan.edges(), wraps=self._plan.edges().cover_wraps)
        return wraps.minute(minutes) // self._plan.grid.interval_minutes, duty


def _best_blocks(gains: Floats, lengths: Ints, least_minutes: int, switch: float) -> list[int]:
    """For gains by (channel, slot), each slot's channel. No run is shorter than the least."""
    sums, ends = np.pad(gains.cumsum(axis=1), ((0, 0), (1, 0))), np.append(0, lengths.cumsum())
    runs = sums[:, None, :] - sums[:, :, None]  # (channel, first, end)
    long_enough = ends - ends[:, None] >= min(least_minutes, ends[-1])
    worth, channel = np.where(long_enough, runs.max(axis=0) - switch, -np.inf), runs.argmax(axis=0)
    best, origin = np.zeros(len(ends)), np.zeros(len(ends), np.int64)
    for end in range(1, len(ends)):
        origin[end] = (totals := best[:end] + worth[:end, end]).argmax()
        best[end] = totals[origin[end]]
    chosen, end = list[int](), len(lengths)
    while end:
        chosen[:0], end = [int(channel[origin[end], end])] * (end - origin[end]), int(origin[end])
    return chosen
