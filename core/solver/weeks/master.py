"""The lower bound: CBC solves the covering program over the weeks made so far, in fractions.

Its prices call for new weeks, and give a Lagrangian bound over all the weeks that could be worked.
So the bound is true however few of them the program has.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from core.model.errors import SolverError
from core.model.jobs import StopCheck
from core.model.week import Floats, Ints
from core.solver import cbc
from core.solver.coverage import duty_in
from core.solver.objective import Costed, Objective
from core.solver.priced import Priced
from core.solver.problem import Limits
from core.solver.table import read_off
from core.solver.week import PersonWeek
from core.solver.weeks.crew import Crew, Member, Offers

_COLUMNS_A_GROUP, _SPARE_COLUMNS = 3, 900
_WIDEST_BOXED_GAP, _LEAST_BOXED = 0.06, 200
_TOWARDS_BEST = (0.0, 0.5, 0.8)  # new prices are also tried mixed with the best so far


@dataclass(frozen=True, eq=False)
class Round:
    """One program. `solve` needs nothing else, so it can run beside the search."""

    priced: Priced
    near: Floats
    groups: Ints
    weeks: list[PersonWeek]
    sizes: Floats
    exact: Ints  # by group, 1 where all must work
    box: Floats | None  # (2, rows): the least and the most that a price may be

    def solve(self, stop: StopCheck) -> tuple[Floats, Floats]:
        """The prices by row, and the people in each."""
        count = len(self.weeks)
        cover = sparse.csr_array(
            np.array([week.cover for week in self.weeks]).reshape(count, len(self.near))
        )
        members = sparse.csr_array(
            (np.ones(count), (self.groups, range(count))), (len(self.sizes), count)
        )
        wages = np.array([week.wages for week in self.weeks])
        if self.box is not None:  # people may be bought at the one price and sold at the other
            one_row = sparse.eye_array(len(self.near), format="csr")
            cover = sparse.vstack([cover, -one_row, one_row], format="csr")
            wages = np.concatenate([wages, -self.box[0], self.box[1]])
            members.resize(len(self.sizes), len(wages))
        program = self.priced.covering(
            cover, wages, (members, self.sizes, self.exact > 0), self.near
        )
        answer = cbc.solve(program, stop, options=("-presolve", "off", "-barrier"))
        if answer.values is None:
            raise SolverError(cbc.NONSENSE)
        return self.priced.prices(answer.duals), self.priced.objective.problem.kept + answer.values[
            : len(wages)
        ] @ cover


class Master:
    """For an objective whose minimum staff some roster is known to keep."""

    def __init__(self, objective: Objective, crew: Crew) -> None:
        all_choices = {
            choices for member in (*crew.members, crew.vacancy) for choices, _ in member.offers
        }
        shapes = {shape for choices in all_choices for shape in choices.menu.shapes}
        duty = min((duty_in(each.minutes, each.breaks).min() for each in shapes), default=1)
        self.objective = replace(objective, problem=replace(objective.problem, least_duty=duty))
        sizes = Counter(w.offers for w in crew.members if w.offers and not w.is_open)
        self._offers: list[Offers] = [crew.vacancy.offers if crew.hires else (), *sizes]
        self._sizes = np.array([crew.hires, *sizes.values()], float)
        self.groups = {offers: place for place, offers in enumerate(self._offers) if place}
        self._pool: list[dict[object, PersonWeek]] = [{} for _ in self._offers]
        self.bound = -np.inf
        self._best: Floats | None = None  # the prices behind the bound
        self._latest: Floats | None = None
        self._trust = 1.0  # narrows the box after a round that gained nothing

    def add(self, made: Iterable[tuple[Member, PersonWeek]]) -> None:
        for member, week in made:
            if member.is_open or member.offers:
                self._pool[0 if member.is_open else self.groups[member.offers]][week.work] = week

    def begin(self, weights: Floats, best: Costed) -> None:
        """A first bound, at what people are worth in a good roster.

        Where the minimum staff holds them, they are worth as much as elsewhere, or they would move.
        """
        priced, floors = self._priced(weights, best), self.objective.problem.floors
        size, curves = self.objective.problem.plan.grid.size, self.objective.service_curves(weights)
        fewer, more = read_off(curves, best.levels + np.array([[-1], [1]]))
        prices = np.maximum(fewer - more, 0) / 2
        held = (floors > 0) & (best.levels < floors + 1)
        free = (best.levels[:size] > 0) & ~held[-size:]
        usual = (
            np.median(prices[:size][free]) if free.any() else self.objective.problem.interval_wage
        )
        prices[-size:] += held[-size:] * np.maximum(usual - prices[:size], 0)
        self._latest = prices
        self.try_prices(priced, prices, best.cost)

    def round(self, weights: Floats, best: Costed, members: list[Member]) -> Round:
        """With the best roster among its columns, the program has a solution."""
        weeks = zip(members, best.staffing.weeks, strict=False)
        present = [(member, week) for member, (_, week) in weeks if week]
        self.add(present)
        priced = self._priced(weights, best)
        columns = [(group, week) for group, own in enumerate(self._pool) for week in own.values()]
        groups = np.array([group for group, _ in columns], np.int64)
        room = _SPARE_COLUMNS + _COLUMNS_A_GROUP * len(self._pool)
        if self._latest is not None and len(columns) > room:
            reduced = np.array([week.wages - self._latest @ week.cover for _, week in columns])
            least = np.full(len(self._pool), np.inf)
            np.minimum.at(least, groups, reduced)
            cheap = set(np.argsort(reduced - least[groups], kind="stable")[:room].tolist())
            needed = {id(week) for _, week in present}
            columns = [c for at, c in enumerate(columns) if at in cheap or id(c[1]) in needed]
            groups = np.array([group for group, _ in columns], np.int64)
            self._pool = [{} for _ in self._pool]
            for group, week in columns:
                self._pool[group][week.work] = week
        exact = np.bincount(groups, minlength=len(self._pool)).clip(0, 1)
        exact[0] = 0
        return Round(
            priced,
            best.levels,
            groups,
            [w for _, w in columns],
            self._sizes,
            exact,
            self._box(best),
        )

    def take(self, round_: Round, solved: tuple[Floats, Floats], ceiling: float) -> Floats:
        """Price every group at a round's answer. Returns its margins."""
        prices, levels = solved
        self._latest, best, before = prices, self._best, self.bound
        for share in _TOWARDS_BEST if best is not None else (0,):
            self.try_prices(
                round_.priced, prices if best is None else prices + share * (best - prices), ceiling
            )
        self._trust *= 1 if self.bound > before else 0.5
        return self.objective.table.margins(levels[: self.objective.problem.plan.grid.size])

    def try_prices(self, priced: Priced, prices: Floats, ceiling: float) -> None:
        prices, of_hires = self.fit_for_hires(prices, ceiling)
        of_team = sum(
            self._sizes[group] * self._gain(group, prices)[0] for group in range(1, len(self._pool))
        )
        bound = self.objective.problem.kept_wages - of_hires - of_team + priced.of_rows(prices)
        if bound > self.bound:
            self.bound, self._best = float(bound), prices

    def _box(self, best: Costed) -> Floats | None:
        """A few weeks leave a large team's prices loose, so they are held near the best."""
        gap = 1 - self.bound / max(best.cost, 1e-9)
        if self._best is None or gap > _WIDEST_BOXED_GAP or len(best.staffing.weeks) < _LEAST_BOXED:
            return None
        width = (
            self._trust
            * max(4 * gap, 0.03)
            * np.maximum(self._best, self.objective.problem.interval_wage)
        )
        return np.stack([np.maximum(self._best - width, 0), self._best + width])

    def _priced(self, weights: Floats, best: Costed) -> Priced:
        no_limits = Limits(sparse.csr_array((0, 1)), np.empty(0))
        on_duty = best.levels[: self.objective.problem.plan.grid.size]
        return Priced.at(self.objective, weights, no_limits, True, on_duty)

    def fit_for_hires(self, prices: Floats, ceiling: float) -> tuple[Floats, float]:
        """The prices, and what open lines gain at them. With no cap, they fall until none does."""
        gain, week = self._gain(0, prices)
        if week is None or gain <= 0:
            return prices, 0
        if week.wages > 0 and self._sizes[0] * week.wages > ceiling:
            for _ in range(3):
                if week and gain > 1e-6 * week.wages:
                    prices = prices * week.wages / (week.wages + gain)
                    gain, week = self._gain(0, prices)
        cheapest = min(wage * choices.minutes.low / 60 for choices, wage in self._offers[0])
        return prices, max(gain, 0) * min(
            self._sizes[0], ceiling / cheapest if cheapest else np.inf
        )

    def _gain(self, group: int, prices: Floats) -> tuple[float, PersonWeek | None]:
        gains = [choices.most_gain(prices, wage) for choices, wage in self._offers[group]]
        self._pool[group].update((week.work, week) for _, week in gains if week)
        return max(gains, key=lambda pair: pair[0], default=(0, None))
