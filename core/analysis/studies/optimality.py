"""Section 3.4: a confidence interval on how much dearer a roster is than the best possible."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from math import sqrt
from statistics import fmean, stdev

from scipy.special import stdtrit

from core.analysis.studies.columns import (
    CHANCE,
    EXTRA_HOURS,
    HIRES,
    PENALTY,
    SHORTFALLS,
    TOTAL,
    USUAL_BATCHES,
    WAGES,
    cheapest,
    check_batches,
    for_analysts,
)
from core.analysis.studies.question import Money, Question, Reply, Row
from core.analysis.studies.rivals import LIMIT
from core.analysis.studies.trials import Result, Trial, with_rules, with_settings
from core.analysis.studies.words import given_up, percent_of
from core.arrivals.sampling import FRESH_WEEKS
from core.model.plan import Plan
from core.model.solving import Method
from core.model.study import Cell, Chart, Column, Unit
from core.model.text import format_chance
from core.rostering.obstacles import check_possible
from core.solver.methods import stochastic_objective
from core.solver.problem import problem_of

ALPHA = 0.05  # in each tail, so the interval has 90% confidence
_CANDIDATE = "This roster"
_OWN_WEEKS = "on the weeks that the solver saw. The last row has the mean of the builds."


@dataclass(frozen=True)
class GapInterval:
    """(3.18): the gap is from zero to `most`."""

    upper: float  # Ū
    upper_error: float  # ε_u
    lower: float  # L̄
    lower_error: float  # ε_l

    @classmethod
    def of(cls, cost: float, deviation: float, weeks: int, lows: Sequence[float]) -> "GapInterval":
        """From a roster's mean cost and deviation over so many weeks, and each batch's bound."""
        return cls(cost, _error(deviation, weeks), fmean(lows), _error(stdev(lows), len(lows)))

    @property
    def most(self) -> float:
        return max(self.upper - self.lower, 0) + self.upper_error + self.lower_error


@dataclass(frozen=True)
class Optimality(Question):
    """The paper takes each batch's optimum. A proven bound is never above it, so is safe."""

    batches: int = USUAL_BATCHES

    key = "bounds"
    text = "How close to the best is this?"
    columns = (
        Column("roster", "Roster", Unit.TEXT),
        *(CHANCE, WAGES, PENALTY, TOTAL),
        Column("saved", "Saves", Unit.MONEY, "In expected cost, over this roster.", optional=True),
        *SHORTFALLS,
        *for_analysts(
            Column("lower_bound", "Lower bound", Unit.MONEY, f"No roster costs less {_OWN_WEEKS}"),
            Column("upper_bound", "Upper bound", Unit.MONEY, f"What this one costs {_OWN_WEEKS}"),
            Column("solver_gap", "Solver's gap", Unit.SHARE, f"Between the bounds, {_OWN_WEEKS}"),
            Column("error", "Sampling error", Unit.MONEY, "One-sided, at 95%."),
            Column("batch", "Batch", Unit.NUMBER, "Each has possible weeks of its own."),
            *(EXTRA_HOURS, HIRES),
        ),
    )
    chart = Chart("roster", (WAGES.key, TOTAL.key))
    for_one_queue = "With several, no lower bound is proven."

    def __post_init__(self) -> None:
        check_batches(self.batches, least=2)

    def trials(self, plan: Plan) -> list[Trial]:
        """The roster is the plan's, or the one that Build would give. No batch has its weeks.

        Costs are at the plan's penalty. If it has none, its chance wanted implies one.
        """
        fast = with_settings(plan, method=Method.FAST)  # whose bounds are on the true curves
        penalty = plan.rules.penalty_per_point
        if not penalty and plan.rules.confidence_percent is not None:
            check_possible(problem := problem_of(fast))
            penalty = float(f"{stochastic_objective(problem).rate / 100:.3g}")
        candidate = with_rules(plan, penalty_per_point=penalty)
        fast = with_rules(fast, penalty_per_point=penalty, confidence_percent=None)
        batches = [
            Trial(f"New build {number}", fast, number) for number in range(1, self.batches + 1)
        ]
        return [Trial(_CANDIDATE, candidate, build=plan.roster is None), *batches]

    def reply(self, plan: Plan, results: list[Result], money: Money) -> Reply:
        batches = [result for result in results if result.trial.batch]
        rows = [_batch_row(result) for result in batches]
        if len(batches) == len(results):
            return Reply("", rows)
        candidate = results[0]
        error = _error(candidate["cost_deviation"], FRESH_WEEKS)
        offer = candidate if candidate.trial.build else None
        rows.insert(0, Row({**candidate.figures, "roster": _CANDIDATE, "error": error}, offer))
        if len(batches) < 2:
            return Reply("The answer needs at least two new builds.", rows)

        lows = [result.bounds.lower for result in batches]
        gap = GapInterval.of(candidate[TOTAL.key], candidate["cost_deviation"], FRESH_WEEKS, lows)
        own_gap = fmean(result.bounds.gap or 0 for result in batches)
        # Well-placed breaks can beat the bound, and a limit must cover what the table shows.
        most = max(gap.most, gap.upper - cheapest(batches)[TOTAL.key])
        rows[1:] = [_with_saving(row, candidate) for row in rows[1:]]
        limit: dict[str, Cell] = {"roster": LIMIT, TOTAL.key: gap.upper - most, "saved": most}
        limit |= {"lower_bound": gap.lower, "solver_gap": own_gap, "error": gap.lower_error}
        for column in (*SHORTFALLS, EXTRA_HOURS, HIRES):
            limit[column.key] = max(result[column.key] for result in batches)
        figures = asdict(gap) | {"gap_at_most": most, "level": 1 - 2 * ALPHA}
        answer = " ".join(_sentences(plan, candidate, batches, most, money))
        return Reply(answer, [*rows, Row(limit)], figures)


def _error(deviation: float, count: int) -> float:
    return float(stdtrit(count - 1, 1 - ALPHA)) * deviation / sqrt(count)


def _batch_row(result: Result) -> Row:
    bounds, trial = result.bounds, result.trial
    own = {"lower_bound": bounds.lower, "upper_bound": bounds.upper, "solver_gap": bounds.gap}
    return Row({**result.figures, **own, "roster": trial.label, "batch": trial.batch}, result)


def _with_saving(row: Row, candidate: Result) -> Row:
    """None for a roster that costs more, is thinner, or gives up the chance wanted."""
    result, wanted = row.offer, candidate.trial.plan.rules.confidence_percent
    assert result
    saved = candidate[TOTAL.key] - result[TOTAL.key]
    is_sound = result.hours_missing <= candidate.hours_missing and result.has(wanted)
    return Row({**row.cells, "saved": saved}, result) if is_sound and saved >= 0.5 else row


def _sentences(
    plan: Plan, candidate: Result, batches: list[Result], most: float, money: Money
) -> Iterator[str]:
    cost, wanted = candidate[TOTAL.key], plan.rules.confidence_percent
    keeping = "giving up the minimum staff or the service floor"
    if any(result.thin for result in batches):
        keeping = "leaving some interval further under the minimum staff or the service floor"
    yield (
        f"Without {keeping}, no roster would save more than {money(most)} a week "
        f"({percent_of(most, cost)}) on this one's expected cost of {money(cost)}. That is "
        f"{1 - 2 * ALPHA:.0%} sure."
    )
    best = cheapest(batches)
    if thin := given_up(candidate.figures, best.figures):
        yield f"This one is {thin}."
    if best[TOTAL.key] < cost and candidate.has(wanted) and not best.has(wanted):
        yield (
            f"The cheapest new build gives up the {wanted:g}% wanted: its chance is "
            f"{format_chance(best[CHANCE.key])}."
        )
    if (penalty := candidate.trial.plan.rules.penalty_per_point) != plan.rules.penalty_per_point:
        yield f"The plan has no penalty, so its chance stands for one of {money(penalty)} a point."
    if plan.rules.has_breaks:
        yield "The limit spreads breaks evenly, and well-placed ones can do a little better."
