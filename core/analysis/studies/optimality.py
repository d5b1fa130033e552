"""Section 3.4: a confidence interval on how much dearer a roster is than the best possible."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from math import sqrt
from statistics import fmean, stdev

from scipy.special import stdtrit

from core.analysis.studies.columns import CHANCE, TOTAL, USUAL_BATCHES, check_batches, share
from core.analysis.studies.question import Money, Question, Reply, Row
from core.analysis.studies.trials import Result, Trial, with_rules, with_settings
from core.arrivals.sampling import FRESH_WEEKS
from core.model.plan import Plan
from core.model.solving import Method
from core.model.study import Chart, Column, Unit
from core.rostering.obstacles import check_possible
from core.solver.methods import stochastic_objective
from core.solver.problem import problem_of

ALPHA = 0.05  # in each tail, so the interval has 90% confidence
_CANDIDATE = "This roster"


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
        Column("lower_bound", "None costs less than", Unit.MONEY),
        Column("upper_bound", "Cost on its own weeks", Unit.MONEY),
        Column("solver_gap", "Solver's gap", Unit.SHARE),
        Column(TOTAL.key, "Cost on fresh weeks", Unit.MONEY),
        Column("error", "Sampling error", Unit.MONEY),
        CHANCE,
        Column("batch", "Batch", Unit.NUMBER),
    )
    chart = Chart("batch", ("lower_bound", "upper_bound", TOTAL.key))

    def __post_init__(self) -> None:
        check_batches(self.batches, least=2)

    def trials(self, plan: Plan) -> list[Trial]:
        """The roster is the plan's, or the one that Build would give. No batch has its weeks."""
        fast = with_settings(plan, method=Method.FAST)  # whose bounds are on the true curves
        penalty = plan.rules.penalty_per_point
        if plan.rules.confidence_percent is not None:
            check_possible(problem := problem_of(fast))
            penalty = float(f"{stochastic_objective(problem).rate / 100:.3g}")
        candidate = with_rules(plan, penalty_per_point=penalty)
        fast = with_rules(fast, penalty_per_point=penalty, confidence_percent=None)
        batches = [Trial(f"Batch {number}", fast, number) for number in range(1, self.batches + 1)]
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
            return Reply("The interval needs at least two batches.", rows)

        lows = [result.bounds.lower for result in batches]
        gap = GapInterval.of(candidate[TOTAL.key], candidate["cost_deviation"], FRESH_WEEKS, lows)
        own_gap = fmean(result.bounds.gap or 0 for result in batches)
        mean = {"lower_bound": gap.lower, "solver_gap": own_gap, "error": gap.lower_error}
        rows.append(Row({**mean, "roster": "Mean of the batches"}))
        figures = asdict(gap) | {"gap_at_most": gap.most, "level": 1 - 2 * ALPHA}
        return Reply(_in_words(plan, candidate, gap, own_gap, money), rows, figures)


def _error(deviation: float, count: int) -> float:
    return float(stdtrit(count - 1, 1 - ALPHA)) * deviation / sqrt(count)


def _batch_row(result: Result) -> Row:
    bounds, trial = result.bounds, result.trial
    own = {"lower_bound": bounds.lower, "upper_bound": bounds.upper, "solver_gap": bounds.gap}
    return Row({**result.figures, **own, "roster": trial.label, "batch": trial.batch}, result)


def _in_words(plan: Plan, candidate: Result, gap: GapInterval, own_gap: float, money: Money) -> str:
    sentences = [
        f"With {1 - 2 * ALPHA:.0%} confidence, no roster would save more than {money(gap.most)} a "
        f"week ({share(gap.most, gap.upper):.1%}) on this one's wages and expected penalty, over "
        f"all the weeks that could come. {money(gap.upper_error + gap.lower_error)} of that allows "
        f"for sampling error. The solver's gap, {own_gap:.2%} on average, is another figure: it "
        "holds only for the weeks that the solver saw."
    ]
    if (wanted := plan.rules.confidence_percent) is not None:
        penalty = money(candidate.trial.plan.rules.penalty_per_point)
        sentences.append(f"The penalty is {penalty} a point, as a {wanted:g}% chance implies.")
    if any(kind.breaks for kind in plan.rules.shift_types):
        sentences.append(
            "The bounds spread breaks evenly; well-placed ones can do a little better."
        )
    return " ".join(sentences)
