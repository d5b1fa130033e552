"""The search over several weeks: each person's whole run in turn, and then each week by itself."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace

import numpy as np

from core.model.errors import Cancelled
from core.model.jobs import StopCheck
from core.model.roster import Roster
from core.model.week import Floats
from core.solver.objective import Objective
from core.solver.together.track import Link, Track
from core.solver.weeks.master import Master, Round
from core.solver.weeks.solver import WeekSolver

_LOOKS_A_PASS, _LEAST_BETWEEN_LOOKS = 6, 10
_MOST_PASSES, _THOROUGH_PASSES = 8, 24
_SETTLED = 4e-4  # of the cost: a pass that gains less is the last
_NIGHT_HOURS = 9  # of Monday, that a shift from Sunday may be asked to cover
_SMALL_TEAM = 60  # whose weeks are also shaken, a few people at a time

Shared = Callable[[int], Objective]
"""For a week, its objective with the other weeks of its period as they now are."""


class TogetherSolver:
    """Each of `solvers` has a week in which the others are not yet known. They follow on.

    The last week's Sunday nights are held to what the first Monday needs, as the next is not known.
    """

    def __init__(
        self,
        solvers: Sequence[WeekSolver],
        links: Sequence[Link],
        stop: StopCheck,
        shared: Shared | None = None,
    ) -> None:
        self._solvers, self._stop, self._shared = solvers, stop, shared
        self._searches = [solver.search for solver in solvers]
        self._problems = [search.objective.problem for search in self._searches]
        places = [{m.name: at for at, m in enumerate(search.members)} for search in self._searches]
        linked = (link for link in links if any(link.name in own for own in places))
        self.tracks = [
            Track(k, self._searches, [own.get(k.name) for own in places]) for k in linked
        ]
        self.lower = 0.0

    @property
    def cost(self) -> float:
        """A penalty that the weeks share is counted once."""
        penalties = [solver.best.penalty for solver in self._solvers]
        wages = sum(solver.best.wages for solver in self._solvers)
        return wages + (max(penalties) if self._shared else sum(penalties))

    def solve(self, thorough: bool = False) -> Iterator[None]:
        """Yields whenever every week has a new best roster, or the bound has risen."""
        self._fill()
        yield
        is_small = len(self.tracks) < _SMALL_TEAM and self._searches[0].objective.service.has_bound
        with ThreadPoolExecutor(1) as other_core:
            proof = None
            for turn in range(_THOROUGH_PASSES if thorough else _MOST_PASSES):
                before = sum(solver.best.total for solver in self._solvers)
                self._pass([track for track in self.tracks if track.is_bound])
                for week in self.in_turn():
                    self._solvers[week].polish(thorough or is_small)
                if self._stop():
                    return
                gain = before - sum(solver.best.total for solver in self._solvers)
                is_thin = any(solver.best.violation for solver in self._solvers)
                is_last = abs(gain) < _SETTLED * self.cost * (0.1 if thorough else 1)
                if not turn:
                    proof = self._prove(other_core)
                    next(proof)
                yield
                if is_last and (turn > 2 or not is_thin):
                    break
            next(proof or iter(()), None)
        yield

    def in_turn(self) -> Iterator[int]:
        """Each week, once its search has been left only what fits between the others."""
        for week, solver in enumerate(self._solvers):
            for track in self.tracks:
                track.narrow(week)
            self._join(week)
            solver.search.objective.service.refine(solver.search.cover)
            solver.take_stock()
            yield week

    def _fill(self) -> None:
        """Those whose weeks as they are break no rule between them keep those to begin with."""
        for track in self.tracks:
            for place in () if track.is_lawful else track.places:
                if place.index is not None:
                    place.search.give(place.index, None)
        empty = [track for track in self.tracks if not any(place.week for place in track.places)]
        empty = [empty[at] for at in self._searches[0].rng.permutation(len(empty))]
        empty.sort(
            key=lambda t: sum(p.search.freedom(p.index) for p in t.places if p.index is not None)
        )
        with ExitStack() as filling:
            for solver in self._solvers:
                filling.enter_context(solver.search.filling(solver.first_price))
            for track in empty:
                if self._stop():
                    raise Cancelled
                if not track.improve():
                    track.fill_in_turn()
        for week in self.in_turn():
            search = self._searches[week]
            search.fill(self._solvers[week].first_price)
            search.look(0.5)
            search.press_floors()
            search.sweep()
            self._solvers[week].take_stock()

    def _pass(self, tracks: list[Track]) -> None:
        between = max(len(tracks) // _LOOKS_A_PASS, _LEAST_BETWEEN_LOOKS)
        for turn, at in enumerate(self._searches[0].rng.permutation(len(tracks)), 1):
            if self._stop():
                return
            tracks[at].improve()
            for search in self._searches if turn % between == 0 else ():
                search.look()
                search.press_floors()

    def _join(self, week: int) -> None:
        """Give a week the nights of the one before, and what the one after needs of its own."""
        search, problem = self._searches[week], self._problems[week]
        objective = self._shared(week) if self._shared else search.objective
        size, kept, floors = problem.plan.grid.size, problem.kept.copy(), problem.floors.copy()
        inherited = self._inherited(week)
        if len(floors) == 3 * size:
            after = (week + 1) % len(self._searches)
            last = self._searches[after]
            if len(last.levels) == len(floors):
                own = last.levels[-size:] - self._from_sunday(after)
                needed = np.ceil(self._problems[after].floors[-size:] - own - 1e-6).clip(0)
                floors[size:-size] = needed * (np.arange(size) < size * _NIGHT_HOURS // 168)
        kept[:size] += inherited
        kept[-size:] += inherited * (len(kept) > size)
        problem = replace(problem, kept=kept, floors=floors)
        if objective is not search.objective or len(floors) == 3 * size or inherited.any():
            search.rest_on(replace(objective, problem=problem))

    def _from_sunday(self, week: int) -> Floats:
        """Those of a week's people on shift who began the night before, or stand in for them."""
        problem, search = self._problems[week], self._searches[week]
        size = problem.plan.grid.size
        if problem.plan.edges().cover_wraps:
            return search.levels[size:-size]
        carried = Roster((), problem.plan.carried_in).on_shift(problem.plan.grid)
        return carried + (search.objective.problem.kept - problem.kept)[-size:]

    def _inherited(self, week: int) -> Floats:
        """By interval, the people whom the search has put on the Sunday night before."""
        size, before = self._problems[week].plan.grid.size, self._problems[week - 1]
        if not week or len(before.floors) != 3 * size:
            return np.zeros(size)
        return (self._searches[week - 1].levels - before.kept)[size:-size].round(6)

    def _prove(self, other_core: ThreadPoolExecutor) -> Iterator[None]:
        """A first bound at once. CBC then prices each week, while the search goes on."""
        if not self._searches[0].objective.service.has_bound:
            yield
            return
        if self._shared or any(solver.best.violation for solver in self._solvers):
            self.lower = self._bound([None] * len(self._solvers))
            yield
            return
        rounds = []
        for solver in self._solvers:
            search = solver.search
            master = Master(search.objective, replace(search.crew, members=list(search.members)))
            master.add((m, w) for m, w in search.made if m.is_open or m.offers in master.groups)
            search.made.clear()
            rounds.append((master, master.round(solver.week_prices, solver.best, search.members)))
        solving = [other_core.submit(each.solve, self._stop) for _, each in rounds]
        self.lower = self._bound([None] * len(self._solvers))
        yield
        found = [(*pair, solved.result()[0]) for pair, solved in zip(rounds, solving, strict=True)]
        self.lower = max(self.lower, self._bound(found))

    def _bound(self, found: Sequence[tuple[Master, Round, Floats] | None]) -> float:
        """Lagrange's, over every lawful run of weeks. With no prices, it is the wages owed."""
        total, prices = 0.0, []
        for problem, solver, own in zip(self._problems, self._solvers, found, strict=True):
            size, by_row = problem.plan.grid.size, np.zeros(len(problem.floors))
            if own:
                master, round_, by_row = own
                by_row[size:-size] = 0
                by_row, of_hires = master.fit_for_hires(by_row, solver.best.cost)
                moved = round_.priced.objective.problem.kept - problem.kept
                total += round_.priced.of_rows(by_row) + float(by_row @ moved) - of_hires
            total += problem.kept_wages
            prices.append(by_row)
        for earlier, after, problem in zip(prices, prices[1:], self._problems, strict=False):
            size = problem.plan.grid.size  # a Sunday night is worth what next Monday pays for it
            if len(earlier) == 3 * size and len(after) >= size:
                earlier[size:-size] = after[:size] + after[-size:] * (len(after) > size)
        return total - sum(track.most_gain(prices) for track in self.tracks)
