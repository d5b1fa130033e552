"""What a higher chance of passing costs, by penalty rate as in section 4."""

from dataclasses import dataclass, replace
from statistics import stdev

from core.analysis.studies.columns import (
    BATCHES,
    CHANCE,
    EXTRA_HOURS,
    HIRES,
    SERVICE,
    SHORTFALLS,
    TOTAL,
    USUAL_BATCHES,
    WAGES,
    cheapest,
    check_batches,
    check_values,
    for_analysts,
    means,
)
from core.analysis.studies.give_me import AS_NOW, OPTION, GiveMe
from core.analysis.studies.levers import with_any_hires, with_overtime
from core.analysis.studies.question import Money, Question, Reply, Row
from core.analysis.studies.trials import Result, Trial, has_sound_roster, stochastic, with_rules
from core.analysis.studies.words import Figures, added_staff, percent_of
from core.analysis.verdict import agreement_name
from core.model.limits import MAX_MONEY
from core.model.plan import Plan
from core.model.queues import CallQueue, QueueGroup
from core.model.solving import Method
from core.model.study import Chart, Column, Unit
from core.model.text import format_chance
from core.rostering.defaults import usual_penalty

__all__ = ["GiveMe", "Tradeoff"]

_MULTIPLES = (0, 0.1, 0.25, 0.5, 1, 1.5, 2.5, 5)  # of a penalty that suits the centre's size
_FOR_A_TEAM = (0.5, 1, 2, 4, 8, 16, 32)  # whose hours are owed, so that a low one changes nothing
_AVERAGED = (WAGES, TOTAL, SERVICE, CHANCE)
_RATE = Column(
    "penalty_per_point",
    "Built for a penalty of",
    Unit.MONEY,
    "For each point by which the target is missed. A higher one buys more certainty.",
)
_AT_THAT_RATE = replace(
    TOTAL,
    heading="Cost at that penalty",
    tip="Wages plus the expected penalty at the row's own rate, so rows cannot be compared by it.",
)
_DEVIATIONS = tuple(
    Column(
        f"{column.key}_sd",
        f"Spread of {'cost' if column is TOTAL else column.heading.lower()}",
        column.unit,
        "SD: the standard deviation between the builds.",
        optional=True,
    )
    for column in _AVERAGED
)


@dataclass(frozen=True)
class Tradeoff(Question):
    """Tables 4.1-4.3. Each rate is built once for each batch of possible weeks.

    A named team stands first as it is, and at each rate may add extra hours and hires.
    """

    penalties: tuple[float, ...] = ()  # a point; none for a range that suits the centre
    batches: int = USUAL_BATCHES

    key = "tradeoff"
    text = "What does more certainty cost?"
    columns = (
        *(_RATE, CHANCE, SERVICE, EXTRA_HOURS, HIRES, WAGES, *SHORTFALLS),
        *for_analysts(_AT_THAT_RATE, *_DEVIATIONS, BATCHES),
    )
    for_a_team = (OPTION, *columns[1:], *for_analysts(_RATE))
    chart = Chart(WAGES.key, (CHANCE.key,))
    varies_rules = True

    def __post_init__(self) -> None:
        check_values("A penalty a point", self.penalties, 0, MAX_MONEY)
        check_batches(self.batches)

    def trials(self, plan: Plan) -> list[Trial]:
        usual, multiples = usual_penalty(plan), _FOR_A_TEAM if plan.team else _MULTIPLES
        penalties = self.penalties or [min(round(m * usual, 2), MAX_MONEY) for m in multiples]
        own, plan = stochastic(plan), with_rules(stochastic(plan), confidence_percent=None)
        free = with_any_hires(with_overtime(plan) if plan.settings.method is Method.FAST else plan)
        as_now = Trial(AS_NOW, own, build=not has_sound_roster(own))
        return [as_now] * bool(plan.team) + [
            Trial(f"A penalty of {rate:,.10g}", _at_penalty(free, rate), batch)
            for batch in range(self.batches)
            for rate in sorted(set(penalties))
        ]

    def reply(self, plan: Plan, results: list[Result], money: Money) -> Reply:
        groups: dict[str, list[Result]] = {}
        for result in sorted(results, key=lambda r: (r.trial.label != AS_NOW, _rate(r))):
            groups.setdefault(result.trial.label, []).append(result)
        points: list[tuple[dict[str, float], Result]] = []
        for batches in groups.values():
            cells = means(batches) | {_RATE.key: _rate(batches[0])}
            for column in _AVERAGED if len(batches) > 1 else ():
                cells[f"{column.key}_sd"] = stdev(result[column.key] for result in batches)
            if not plan.team or all(self._adds_to(cells, earlier) for earlier, _ in points):
                points.append((cells, cheapest(batches)))
        answer = _price_of_certainty([cells for cells, _ in points], plan, money)
        if AS_NOW not in groups:
            return Reply(answer, [Row(*point) for point in points])
        rows = [
            Row({**cells, OPTION.key: f"Step {step}" if step else AS_NOW}, offer)
            for step, (cells, offer) in enumerate(points)
        ]
        return Reply(answer, rows, columns=self.for_a_team)

    def _adds_to(self, row: Figures, earlier: Figures) -> bool:
        """Whether it is surer or less thin. At a penalty that was asked for, cheaper will do."""
        return (
            min(round(row[CHANCE.key], 2), 0.99) > round(earlier[CHANCE.key], 2)
            or any(row[column.key] < earlier[column.key] for column in SHORTFALLS)
            or (bool(self.penalties) and row[WAGES.key] < 0.995 * earlier[WAGES.key])
        )


def _at_penalty(plan: Plan, rate: float) -> Plan:
    """Several agreements share it, in the proportions of their own penalties."""
    rules = plan.rules
    judged: list[CallQueue | QueueGroup] = [queue for queue in rules.queues if queue.has_target]
    judged += rules.queue_groups
    if all(each.penalty_per_point is None for each in judged):
        return with_rules(plan, penalty_per_point=rate)
    usual = rules.penalty_per_point / len(judged)
    own = {e.name: usual if e.penalty_per_point is None else e.penalty_per_point for e in judged}
    total = sum(own.values())
    rates = {n: round(rate * (p / total if total else 1 / len(own)), 2) for n, p in own.items()}
    queues, groups = (
        tuple(replace(each, penalty_per_point=rates.get(each.name)) for each in kind)
        for kind in (rules.queues, rules.queue_groups)
    )
    return with_rules(plan, penalty_per_point=rate, queues=queues, queue_groups=groups)


def _rate(result: Result) -> float:
    return result.trial.plan.rules.penalty_per_point


def _price_of_certainty(rows: list[dict[str, float]], plan: Plan, money: Money) -> str:
    """From the team as it is, or with no team from the roster nearest to an even chance."""
    top = max(rows, key=lambda row: (min(row[CHANCE.key], 0.991), -row[WAGES.key]))
    low = rows[0] if plan.team else min(rows, key=lambda row: abs(row[CHANCE.key] - 0.5))
    now, then = format_chance(low[CHANCE.key]), format_chance(top[CHANCE.key])
    chance, more = f"chance of meeting {agreement_name(plan)}", top[WAGES.key] - low[WAGES.key]
    if now == then or more < 0.5:
        wages = money(top[WAGES.key])
        return f"The highest {chance} at these penalties is {then}, for {wages} in wages."
    added = added_staff(top)
    return (
        f"Raising the {chance} from {now} to {then} costs {money(more)} a week more in wages "
        f"({percent_of(more, low[WAGES.key])})." + f" It takes {added}." * bool(added)
    )
