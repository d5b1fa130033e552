"""What a higher chance of passing costs: by penalty rate as in section 4, or by chance wanted."""

from dataclasses import dataclass
from statistics import stdev

from core.analysis.studies.columns import (
    BATCHES,
    CHANCE,
    PEOPLE,
    SERVICE,
    TOTAL,
    USUAL_BATCHES,
    WAGES,
    cheapest,
    check_batches,
    check_values,
    means,
    share,
)
from core.analysis.studies.question import Money, Question, Reply, Row
from core.analysis.studies.trials import Result, Trial, stochastic, with_rules, with_settings
from core.model.limits import MAX_MONEY
from core.model.plan import Plan
from core.model.solving import Method
from core.model.study import Chart, Column, Unit
from core.model.text import format_chance
from core.rostering.defaults import usual_penalty

_MULTIPLES = (0, 0.1, 0.25, 0.5, 1, 1.5, 2.5, 5)  # of a penalty that suits the centre's size
_AVERAGED = (WAGES, TOTAL, SERVICE, CHANCE)


@dataclass(frozen=True)
class Tradeoff(Question):
    """Tables 4.1-4.3. Each rate is built once for each batch of possible weeks."""

    penalties: tuple[float, ...] = ()  # a point; none for a range that suits the centre
    batches: int = USUAL_BATCHES

    key = "tradeoff"
    text = "What does more certainty cost?"
    columns = (
        Column("penalty_per_point", "Penalty a point", Unit.MONEY),
        *_AVERAGED,
        *(Column(f"{c.key}_sd", f"SD of {c.heading.lower()}", c.unit) for c in _AVERAGED),
        BATCHES,
    )
    chart = Chart(WAGES.key, (CHANCE.key,))
    varies_rules = True

    def __post_init__(self) -> None:
        check_values("A penalty a point", self.penalties, 0, MAX_MONEY)
        check_batches(self.batches)

    def trials(self, plan: Plan) -> list[Trial]:
        penalties = self.penalties or [round(m * usual_penalty(plan), 2) for m in _MULTIPLES]
        plan = with_rules(stochastic(plan), confidence_percent=None)
        return [
            Trial(f"a penalty of {rate:,.10g}", with_rules(plan, penalty_per_point=rate), batch)
            for batch in range(self.batches)
            for rate in sorted(set(penalties))
        ]

    def reply(self, plan: Plan, results: list[Result], money: Money) -> Reply:
        by_rate: dict[float, list[Result]] = {}
        for result in results:
            by_rate.setdefault(result.trial.plan.rules.penalty_per_point, []).append(result)
        rows, points = [], []
        for rate, batches in sorted(by_rate.items()):
            cells = means(batches) | {"penalty_per_point": rate}
            for column in _AVERAGED if len(batches) > 1 else ():
                cells[f"{column.key}_sd"] = stdev(result[column.key] for result in batches)
            rows.append(Row(cells, cheapest(batches)))
            points.append((cells[CHANCE.key], cells[WAGES.key]))
        return Reply(_price_of_certainty(points, plan.rules.target, money), rows)


@dataclass(frozen=True)
class GiveMe(Question):
    """The cheapest roster found that has the chance wanted, beside those for other chances."""

    percent: float = 90
    beside: tuple[float, ...] = (80, 95)

    key = "chance"
    text = "Give me 90%, or any other chance"
    columns = (Column("wanted", "Chance wanted", Unit.SHARE), CHANCE, SERVICE, PEOPLE, WAGES)
    chart = Chart(WAGES.key, (CHANCE.key,))
    varies_rules = True

    def __post_init__(self) -> None:
        check_values("A chance wanted, in percent,", (self.percent, *self.beside), 1, 99.5)

    def trials(self, plan: Plan) -> list[Trial]:
        plan = with_settings(plan, method=Method.FAST)  # no other can aim at a chance
        return [
            Trial(f"a {percent:g}% chance", with_rules(plan, confidence_percent=percent))
            for percent in dict.fromkeys((self.percent, *self.beside))
        ]

    def reply(self, plan: Plan, results: list[Result], money: Money) -> Reply:
        by_wanted = {result.trial.plan.rules.confidence_percent or 0: result for result in results}
        rows = [
            Row(result.figures | {"wanted": wanted / 100}, result)
            for wanted, result in sorted(by_wanted.items())
        ]
        if (found := by_wanted.get(self.percent)) is None:
            return Reply("", rows)
        roster = f"{found[PEOPLE.key]:,} people and {money(found[WAGES.key])} in wages"
        wanted = f"a {self.percent:g}% chance of meeting {plan.rules.target}"
        if found[CHANCE.key] >= self.percent / 100:
            return Reply(f"The cheapest roster found with {wanted} takes {roster}.", rows)
        nearest = f"{found[CHANCE.key]:.1%}"
        return Reply(
            f"No roster was found with {wanted}. The nearest that "
            f"{'this team' if plan.team else 'these rules'} can get is {nearest}, with {roster}.",
            rows,
        )


def _price_of_certainty(points: list[tuple[float, float]], target: str, money: Money) -> str:
    """From (chance, wages). The comparison starts from the roster nearest to an even chance."""
    top, dearest = max(points)
    low, wages = min(points, key=lambda point: abs(point[0] - 0.5))
    if format_chance(low) == format_chance(top):
        return (
            f"The best chance of meeting {target} at these penalties is {format_chance(top)}, for "
            f"{money(dearest)} in wages."
        )
    more = dearest - wages
    return (
        f"Raising the chance of meeting {target} from {format_chance(low)} to "
        f"{format_chance(top)} takes wages from {money(wages)} to {money(dearest)} a week "
        f"({share(more, wages):+.1%})."
    )
