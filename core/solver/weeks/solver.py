"""The fast method where weeks are made on demand: the search on one core, and CBC on the other.

As with tours, the two meet after every leg, and legs are counted in steps and never in seconds.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from core.model.errors import Cancelled
from core.model.solving import Stopped
from core.model.week import Floats
from core.solver.guess import first_prices
from core.solver.objective import Costed, Objective
from core.solver.run import Run
from core.solver.service import TABLE_ERROR, margin_missing
from core.solver.weeks.aims import Chance, LeastCost
from core.solver.weeks.changing import change_little
from core.solver.weeks.crew import Crew
from core.solver.weeks.evening_out import deal_again, even_out, press
from core.solver.weeks.master import Master
from core.solver.weeks.search import WeekSearch

FreshMargins = Callable[[Costed], Floats]

_SPARE = 0.02  # what a unit of margin is worth when nothing asks for it, as a share of the wages
_STAY_HOURS = 0.05  # of pay: what a rebuild must gain for each day that it changes
_LEG_TRIES, _TRIES_EACH, _WORTHWHILE, _LINES_AT_ONCE = 350, 12, 0.1, 40
_SETTLED = 2e-4  # of the cost: a large team that gains less in a pass is searched no more
_BEYOND_CHANCE = 0.3  # margin above the chance keeps this share of its price, or it would be wasted
_LEGS_BETWEEN_CORRECTIONS, _FEW_TO_SHAKE = 2, 25
_ALL_EFFORT, _CUSHION = 30, 2e-4
_MORE_PATIENCE, _HALF_STEPS = 4, 2
_CHANCE_TRIALS, _HIRING_RISE = 8, 4


@dataclass(frozen=True)
class Effort:
    gap: float
    patience: int  # legs in a row that closed less than a tenth of the gap
    most_legs: int


USUAL = Effort(gap=0.004, patience=2, most_legs=8)
# Breaks make the program dense, and placing them gains more than its last tenths would.
WITH_BREAKS = replace(USUAL, gap=0.0125)
THOROUGH = Effort(gap=0.001, patience=15, most_legs=50)


class WeekSolver:
    """Its rosters and bounds are left in `run`."""

    def __init__(self, objective: Objective, crew: Crew, run: Run) -> None:
        self._run = run
        problem, settings = objective.problem, run.settings
        usual = WITH_BREAKS if problem.plan.rules.has_breaks else USUAL
        self._effort = THOROUGH if settings.thorough else usual
        if settings.gap_percent is not None:
            self._effort = replace(self._effort, gap=settings.gap_percent / 100)
        weights, near = first_prices(objective)
        self._first_price = float(weights.sum())
        near = near[: problem.plan.grid.size]
        spare = _SPARE * problem.interval_wage * max(float(near.sum()), 1)
        self._least_cost = LeastCost(objective.table.margins(near), spare, objective.rate)
        self.search = WeekSearch(objective, crew, self._least_cost, settings.seed, run.interrupted)
        self._limit = problem.brief.max_changes
        if self._limit is None and any(member.before for member in crew.members):
            prices = self.search.prices
            self.search.prices = replace(prices, change=_STAY_HOURS * prices.hour)
        self._may_be_fewer, self._was_short = True, False
        self._plain: Costed | None = None  # before it was evened out
        self._judge: Callable[[Costed], float] | None = None  # the margin that the chance lacks

    @property
    def best(self) -> Costed:
        assert self._run.best
        return self._run.best

    @property
    def _objective(self) -> Objective:
        return self.search.objective

    @property
    def _has_email(self) -> bool:
        return self._objective.problem.plan.rules.has_email

    @property
    def first_price(self) -> float:
        """Of a unit of margin, while the roster is first filled."""
        return self._first_price + self._least_cost.spare

    @property
    def week_prices(self) -> Floats:
        """What the margin of each possible week is worth, with the best roster."""
        return self._least_cost.prices(self.best.margins)

    def take_stock(self) -> None:
        """What the search has now becomes the best, as the weeks beside this one have changed."""
        self.search.look()
        self._run.adopt(self.search.costed())

    def polish(self, shaken: bool = True) -> None:
        """Search on from the roster as it is."""
        self.take_stock()
        self._leg(shaken)
        self._fill_thin_times()
        self._resume()

    def draft(self) -> Costed:
        """A first roster."""
        search = self.search
        if self._limit is not None:
            self._objective.service.refine(search.cover)
            self._run.adopt(search.costed())
            change_little(search, self._limit)
        else:
            search.fill(self.first_price)
            if self._objective.queues and not self._run.interrupted():
                self._run.adopt(search.costed())  # the first pass takes too long to wait for
            search.look(0.5)
            search.press_floors()
            search.sweep()
            if self._run.interrupted():
                raise Cancelled  # half a descent is not yet a roster
        self._run.adopt(search.costed())
        return self.best

    def solve(self) -> Stopped:
        """For the least wages plus expected penalty."""
        self.draft()
        if self._objective.service.has_bound:
            if self._limit is None:
                self._leg()
                self._fill_thin_times()
            self._close_gap()
        elif self._limit is None:
            self._settle()
        self._resume()
        return Stopped.GAP if self._is_close_enough() else self._run.interruption or Stopped.STALLED

    def reach(self, chance: float, fresh_margins: FreshMargins) -> bool:
        """Go on to the cheapest roster found that has the chance, or else the nearest."""
        search = self.search

        def judge(costed: Costed) -> float:
            return margin_missing(fresh_margins(costed), chance)

        def rank(trial: tuple[Costed, float]) -> tuple[float, ...]:
            costed, short = trial
            return costed.violation, max(short, 0), costed.total - costed.penalty

        price = self._objective.rate * (1 - chance)
        aim = search.aim = Chance(self.best.margins, _BEYOND_CHANCE * price, chance, price)
        self._judge, trials = judge, [(search.costed(), judge(self.best))]
        search.hold_floors()  # a chance bought with thinner hours would not count
        search.look(1)
        free_trials = 2
        for _ in range(_CHANCE_TRIALS * (3 if self._run.settings.thorough else 1)):
            costed, short = trials[-1]
            aim.calibrate(short + TABLE_ERROR)
            moved = self._home_in(aim, fine=free_trials <= 0)
            if self._run.interrupted():
                break
            if moved:
                trials.append((found := search.costed(), judge(found)))
            (now, now_short), free_trials = trials[-1], free_trials - 1
            settled = abs(now.wages - costed.wages) < 5e-4 * now.wages
            if settled and now_short > 0 and search.may_hire:
                aim.price *= _HIRING_RISE  # a whole line is a long step for the last points
                free_trials = 2
            elif settled and (now_short <= 0 or abs(now_short - short) < 1e-4):
                break
        best, short = min(trials, key=rank)
        self._run.adopt(best)
        self._resume()
        aim.calibrate(short + TABLE_ERROR)
        return short <= 0

    def even_out(self) -> float | None:
        """Returns what usual shifts and fair shares added. With no allowance, it only deals."""
        search, rules = self.search, self._objective.problem.plan.rules
        if self._limit is not None:
            return None
        self._plain, cost = self.best, None
        self._was_short = self._judge is None or self._judge(self.best) > 0
        has_lines = any(week and week.odd_days for week in search.weeks)
        if rules.fairness_percent and (has_lines or any(each.tastes for each in search.members)):
            most = (
                rules.fairness_percent / 100 * (self.best.wages if self._judge else self.best.cost)
            )
            cost = round(max(even_out(search, self._added, most), 0), 2)
        else:
            deal_again(search)
        self._run.adopt(search.costed())
        return cost

    def evened_in_full(self) -> tuple[Costed, float]:
        """The roster with fairness before all else, and what that would add. Ours stays."""
        prices, search = self.search.prices, self.search
        for turn in range(2):
            press(search, _ALL_EFFORT, turn, usual=False)
        costed, plain, search.prices = search.costed(), self._plain or self.best, prices
        self._resume()
        return costed, np.inf if costed.violation > plain.violation else costed.cost - plain.cost

    def _added(self, costed: Costed) -> float:
        """To the cost, or to the wages where a chance is asked for and must still be met."""
        plain, aim = self._plain or self.best, self.search.aim
        if costed.violation > plain.violation:
            return np.inf
        if self._was_short or not (self._judge and isinstance(aim, Chance)):
            return costed.cost - plain.cost
        aim.calibrate((short := self._judge(costed)) + TABLE_ERROR + _CUSHION)
        return np.inf if short > 0 else costed.wages - plain.wages

    def _fill_thin_times(self) -> None:
        """Search on while the minimum staff is unmet, and its rising price may still mend that."""
        idle_legs = 0
        while self.best.violation and not self._run.interrupted():
            before = self.best
            self._leg()
            idle_legs = (
                0 if self.best.violation < (1 - _WORTHWHILE) * before.violation else idle_legs + 1
            )
            if idle_legs >= self._effort.patience * (
                1 if self.search.floors.are_spent(self.search.levels) else 3
            ):
                break

    def _settle(self) -> None:
        """With no bound to aim at, search on until a few legs in a row gain next to nothing.

        Each try costs more here, so only a very small team is shaken.
        """
        search, idle_legs = self.search, 0
        shaken = self._run.settings.thorough or len(search.members) < _FEW_TO_SHAKE
        is_small = len(search.members) <= _LEG_TRIES
        # Email makes every look several times dearer.
        is_patient = is_small and not (shaken or self._has_email)
        patience = self._effort.patience + _MORE_PATIENCE * is_patient - (not is_small)
        for leg in range(self._effort.most_legs * (1 + is_patient)):
            is_due = leg % _LEGS_BETWEEN_CORRECTIONS == 0
            if is_due and self._objective.service.refine(search.cover, self._run.interrupted):
                self.take_stock()
            before = self.best
            self._leg(shaken)
            self._fill_thin_times()
            is_gain = (
                self.best.violation < before.violation
                or self.best.cost < (1 - _SETTLED) * before.cost
            )
            idle_legs = 0 if is_gain else idle_legs + 1
            if self._run.interrupted() or idle_legs >= patience:
                break
        if is_small:
            self._step_halfway()

    def _step_halfway(self) -> None:
        """Only once the search has settled, as half steps lead an early one astray."""
        self.search.half_steps = _HALF_STEPS
        for _ in range(self._effort.most_legs):
            before = self.best
            self._resume()
            self._leg(shaken=False)
            if self._run.interrupted() or self.best.cost > (1 - _SETTLED) * before.cost:
                break

    def _close_gap(self) -> None:
        """Below the minimum staff, the bound is for rosters that are nowhere thinner than ours."""
        run, effort, problem = self._run, self._effort, self._objective.problem
        floors = np.minimum(problem.floors, np.floor(self.best.levels + 1e-6))
        master = Master(
            replace(self._objective, problem=replace(problem, floors=floors)), self.search.crew
        )
        weights, run.owed = (
            self.week_prices,
            problem.kept_wages + self.search.crew.least_wages(len(floors)),
        )
        master.begin(weights, self.best)
        run.prove(master.bound)
        searching, idle_legs = self._limit is None and not self.best.violation, 0
        with ThreadPoolExecutor(1) as other_core:
            for leg in range(effort.most_legs if self._limit is None else 1):
                done = self._run.within(effort.gap) and (leg > 1 or not searching)
                patience = effort.patience + (not run.within(2 * effort.gap))
                if done or run.interrupted() or idle_legs >= patience:
                    break
                before, gap = self.best, run.bounds.gap or 1
                master.add(self.search.made)
                self.search.made.clear()
                round_ = master.round(weights, before, self.search.members)
                solving = other_core.submit(round_.solve, run.interrupted)
                if searching:
                    self._leg()
                    small = len(self.search.members) < _LEG_TRIES
                    searching = small or self.best.total < before.total - _SETTLED * before.cost
                margins = master.take(round_, solving.result(), self.best.cost)
                run.prove(master.bound)
                for each in (self.best.margins, margins):
                    weights = weights + 0.25 * (self._least_cost.prices(each) - weights)
                idle_legs = 0 if (run.bounds.gap or 0) < (1 - _WORTHWHILE) * gap else idle_legs + 1

    def _home_in(self, aim: Chance, fine: bool) -> bool:
        """Two free passes find the price of the chance, and a firm one meets it exactly."""
        moved = 0
        for firmness in (20,) if fine else (1, 1, 20):
            aim.firmness = firmness
            moved += self.search.sweep()
            if firmness == 1:
                # Email passes or fails all at once, and a price that followed it would swing.
                aim.reprice(0.4 if self._has_email else 0)
        return moved > 0

    def _leg(self, shaken: bool = True) -> None:
        """A pass over everyone. A small team soon settles, and is then shaken a few at a time."""
        search = self.search
        until = search.tries + min(_LEG_TRIES, _TRIES_EACH * len(search.members))
        search.sweep()
        self._run.offer(search.costed())
        self._try_fewer_lines()
        while shaken and search.tries < until and not self._run.interrupted():
            working = [index for index, week in enumerate(search.weeks) if week and week.work]
            if not working:
                return
            for _ in range(min(12, len(working))):
                size = min(int(search.rng.integers(2, 4)), len(working))
                search.shake(search.rng.choice(working, size, replace=False).tolist(), 0.15)
            search.look()
            search.press_floors()
            self._run.offer(search.costed())

    def _try_fewer_lines(self) -> None:
        """No single move drops an open line, as the others must first take over its hours."""
        search = self.search
        while self._may_be_fewer and not self._run.interrupted():
            before = self.best
            self._may_be_fewer = search.do_without(max(len(search.members) // _LINES_AT_ONCE, 1))
            if self._may_be_fewer:
                self._run.offer(search.costed())
                self._may_be_fewer = self.best is not before
                self._resume()

    def _resume(self) -> None:
        """From the best roster."""
        weeks = [week for _, week in self.best.staffing.weeks]
        self.search.take(weeks)
        self.search.look()

    def _is_close_enough(self) -> bool:
        return self._run.within(self._effort.gap) and not self.best.violation
