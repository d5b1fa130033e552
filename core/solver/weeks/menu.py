"""The shifts on offer to a person, and what each covers and is worth."""

from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np

from core.model.week import DAY_MINUTES, Floats, Ints
from core.solver.coverage import duty_in, worked_throughout
from core.solver.problem import Problem
from core.solver.week import Shape, Work
from core.solver.weeks.best_week import Values


class Coverage:
    """Turns shifts into the problem's rows. A week that is no circle loses what runs past it."""

    def __init__(self, problem: Problem) -> None:
        plan = problem.plan
        self.grid, self.blocks = plan.grid, len(problem.floors) // plan.grid.size
        self._on_shift = np.minimum(np.arange(self.blocks), 1)
        # By block, whether it has the week's own hours, and those that run into next Monday.
        self._own = np.array([1, 0, 1] if self.blocks == 3 else [1])[:, None]
        self._after = self._own * plan.edges().cover_wraps + 1 - self._own
        self.width = plan.grid.size + plan.grid.per_day + 1  # with room for Sunday's last shift
        self._opening = plan.rules.opening_hours
        share = self._opening.share(plan.grid)
        self._scale = 1 / np.where(share > 0, share, 1) ** self._on_shift[:, None]
        self.profile = cache(self._profile)
        self.menu = cache(lambda starts, shapes: Menu(self, starts, shapes))

    def of(self, work: Iterable[Work]) -> Floats:
        """By row."""
        cover, size = np.zeros((self.blocks, self.width)), self.grid.size
        for day, start, shape in work:
            first, lead = divmod(day * DAY_MINUTES + start, self.grid.interval_minutes)
            profile = self.profile(shape, lead)
            cover[:, first : first + profile.shape[1]] += profile
        cover[:, :size] *= self._own
        cover[:, : self.width - size] += self._after * cover[:, size:]
        return (cover[:, :size] * self._scale).ravel()

    def unrolled(self, prices: Floats) -> Values:
        """Prices by row as (blocks, width)."""
        unrolled, size = np.zeros((self.blocks, self.width), np.float32), self.grid.size
        unrolled[:, :size] = prices.reshape(self.blocks, size) * self._scale
        unrolled[:, size:] = self._after * unrolled[:, : self.width - size]
        unrolled[:, :size] *= self._own
        return unrolled

    def _profile(self, shape: Shape, lead: int) -> Floats:
        """As (blocks, intervals), for a start `lead` minutes into an interval."""
        minutes = self.grid.interval_minutes
        by_minute = np.zeros((2, -(-(lead + shape.minutes) // minutes) * minutes))
        for offset, length in shape.stretches:
            by_minute[1, lead + offset : lead + offset + length] = 1
        by_minute[0, lead : lead + shape.minutes] = duty_in(shape.minutes, shape.breaks)
        by_minute[0] *= by_minute[1]
        by_interval = by_minute.reshape(2, -1, minutes).mean(axis=2)
        by_interval[1] *= worked_throughout(self.grid, self._opening, lead, shape.stretches)
        return by_interval[self._on_shift].round(9)


class Menu:
    """Every shape at every start on every day. Its arrays are (day, shape, start)."""

    def __init__(self, coverage: Coverage, starts: Sequence[int], shapes: Sequence[Shape]) -> None:
        self._coverage, self.shapes = coverage, shapes
        self.starts: Ints = np.array(starts, np.int64)
        self.ends: Ints = self.starts + np.array([shape.minutes for shape in shapes])[:, None]
        self.paid: Ints = np.array([shape.paid for shape in shapes])
        self._shape_at = {shape.stretches: place for place, shape in enumerate(shapes)}
        self._start_at = {start: place for place, start in enumerate(starts)}
        firsts = np.arange(7)[:, None] * DAY_MINUTES + self.starts
        intervals, leads = np.divmod(firsts, coverage.grid.interval_minutes)
        intervals, at_interval = np.unique(intervals, return_inverse=True)
        leads, at_lead = np.unique(leads, return_inverse=True)

        profiles = [coverage.profile(shape, lead) for lead in leads.tolist() for shape in shapes]
        reach = max((profile.shape[1] for profile in profiles), default=1)
        matrix = np.zeros((coverage.blocks, reach, len(profiles)), np.float32)
        for column, profile in enumerate(profiles):
            matrix[:, : profile.shape[1], column] = profile
        self._matrix = matrix.reshape(coverage.blocks * reach, -1)
        under = coverage.width * np.arange(coverage.blocks)[:, None] + np.arange(reach)
        self._under = intervals[:, None] + under.ravel()
        places = (at_interval * len(leads) + at_lead).reshape(7, 1, -1)
        self._places = places * len(shapes) + np.arange(len(shapes))[:, None]

    def place_of(self, work: Work) -> tuple[int, int] | None:
        """Its shape's and its start's, if it is on the menu."""
        shape, start = self._shape_at.get(work.shape.stretches), self._start_at.get(work.start)
        return None if shape is None or start is None else (shape, start)

    def worth(self, prices: Floats) -> Values:
        """For prices by row."""
        return (self._coverage.unrolled(prices).take(self._under) @ self._matrix).take(self._places)
