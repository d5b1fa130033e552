"""One person's best run of weeks: an exact dynamic program over what each week leaves the next.

A state is the days in a row so far, whether Monday must be off, and the latest weekends. The
minutes so far are a second axis, where hours are averaged.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.model.contracts import Weekends
from core.model.edges import Edges, Worked
from core.model.week import Floats, Ints


class Outline(NamedTuple):
    """All that the weeks beside it can tell of a week's days."""

    opening: int  # days in a row from Monday
    closing: int  # and up to Sunday
    weekend: bool
    is_rested: bool  # it needs no day off from another week, to have two together

    @staticmethod
    @lru_cache(512)
    def of(days: frozenset[int], together: bool) -> "Outline":
        worked, alone = Worked(days, None, None, 0), Edges(False, days_before=1, days_after=1)
        is_rested = not together or alone.has_days_off_together(days)
        return Outline(worked.opening, worked.closing, worked.weekend, is_rested)


class _State(NamedTuple):
    in_a_row: int | None  # None before the first week, where that is not known
    monday_off: bool
    weekends: tuple[bool, ...]  # the nearest first


class _Step(NamedTuple):
    """The ways from one week's states to the next's, in order of where they lead."""

    origin: Ints
    outline: Ints
    target: Ints
    firsts: Ints  # of each run of ways with the same outline and target
    target_firsts: Ints  # among those runs
    states: tuple[_State, ...]


class Runs:
    """`outlines` has those that each week could have, between these outer edges."""

    def __init__(
        self,
        outlines: Sequence[tuple[Outline, ...]],
        edges: Edges,
        most_in_row: int,
        limit: Weekends | None,
    ) -> None:
        recent = (*edges.weekends_before, *[False] * 8)[: limit.weeks - 1] if limit else ()
        states: tuple[_State, ...] = (_State(edges.days_before, 0 in edges.keep_off, recent),)
        after = Edges(False, days_after=edges.days_after, keep_off=edges.keep_off & {6})
        self._steps = []
        for week, own in enumerate(outlines, 1):
            step = _step(states, own, most_in_row, limit, after if week == len(outlines) else None)
            self._steps.append(step)
            states = step.states
        self._ending = np.array([0 if _may_end(s, edges, limit) else -np.inf for s in states])

    def best(
        self, tables: Sequence[Floats], totals: Sequence[range | None]
    ) -> tuple[float, list[tuple[int, int]]]:
        """The worth, and each week's (outline, steps of hours). Each table is by those two.

        After a week with a range in `totals`, the steps so far must lie in it, and start afresh.
        """
        worth, trail = np.zeros((1, 1)), []
        for step, table, total in zip(self._steps, tables, totals, strict=True):
            if not step.states:
                return -np.inf, []
            before = np.maximum.reduceat(worth[step.origin], step.firsts)
            gains, width = table[step.outline[step.firsts]], worth.shape[1]
            sums = np.full((len(before), width + table.shape[1] - 1), -np.inf)
            for hours in range(table.shape[1]):
                part = sums[:, hours : hours + width]
                np.maximum(part, before + gains[:, hours, None], out=part)
            after, at = np.maximum.reduceat(sums, step.target_firsts), None
            if total is not None:
                after[:, : max(total.start, 0)] = after[:, max(total.stop, 0) :] = -np.inf
                after, at = after.max(axis=1, keepdims=True), after.argmax(axis=1)
            trail.append((worth, at))
            worth = after
        state = int((ends := worth[:, 0] + self._ending).argmax())
        return float(ends[state]), self._traced(tables, trail, state) if ends[
            state
        ] > -np.inf else []

    def _traced(
        self, tables: Sequence[Floats], trail: list[tuple[Floats, Ints | None]], state: int
    ) -> list[tuple[int, int]]:
        chosen, so_far = [], 0
        for step, table, (worth, at) in zip(
            self._steps[::-1], tables[::-1], trail[::-1], strict=True
        ):
            so_far = so_far if at is None else int(at[state])
            ways = np.flatnonzero(step.target == state)
            hours = np.arange(max(so_far - worth.shape[1] + 1, 0), min(so_far + 1, table.shape[1]))
            sums = (
                worth[step.origin[ways, None], so_far - hours]
                + table[step.outline[ways, None], hours]
            )
            way, own = divmod(int(sums.argmax()), len(hours))
            chosen.append((int(step.outline[ways[way]]), int(hours[own])))
            state, so_far = int(step.origin[ways[way]]), so_far - int(hours[own])
        return chosen[::-1]


@lru_cache(4096)
def _step(
    states: tuple[_State, ...],
    outlines: tuple[Outline, ...],
    most: int,
    limit: Weekends | None,
    after: Edges | None,
) -> _Step:
    ways = [
        (reached, outline, origin)
        for origin, state in enumerate(states)
        for outline, own in enumerate(outlines)
        if (reached := _after(state, own, most, limit, after))
    ]
    numbers = {state: at for at, state in enumerate(sorted({way[0] for way in ways}))}
    rows = sorted((numbers[state], outline, origin) for state, outline, origin in ways)
    target, outline, origin = np.array(rows, np.int64).reshape(-1, 3).T
    firsts = np.flatnonzero(np.diff(target * len(outlines) + outline, prepend=-1))
    target_firsts = np.flatnonzero(np.diff(target[firsts], prepend=-1))
    return _Step(origin, outline, target, firsts, target_firsts, tuple(numbers))


def _after(
    state: _State, week: Outline, most: int, limit: Weekends | None, after: Edges | None
) -> _State | None:
    """None where the week cannot follow. `after` is given for the last."""
    if week.opening and (state.monday_off or most < min((state.in_a_row or 0) + week.opening, 7)):
        return None
    if week.weekend and limit and sum(state.weekends) >= limit.most:
        return None
    sunday_was_off = not (week.closing if state.in_a_row is None else state.in_a_row)
    needs_monday = not (week.is_rested or (sunday_was_off and not week.opening))
    if needs_monday and (
        week.closing or (after and (week.opening if after.days_after is None else after.days_after))
    ):
        return None
    if (
        after
        and week.closing
        and (after.keep_off or most < min(week.closing + (after.days_after or 0), 7))
    ):
        return None
    return _State(
        week.closing, needs_monday, (week.weekend, *state.weekends)[: len(state.weekends)]
    )


def _may_end(state: _State, edges: Edges, limit: Weekends | None) -> bool:
    """Whether the weekends that are rostered after these weeks keep within the limit."""
    recent = state.weekends
    for worked in edges.weekends_after[: len(recent)] if limit else ():
        if worked and limit and sum(recent) >= limit.most:
            return False
        recent = (worked, *recent[:-1])
    return True
