"""What planning for many possible weeks saves: Tables 6.1 and 6.2, and Table 5.1."""

from dataclasses import dataclass

from core.analysis.studies.columns import (
    BATCHES,
    CHANCE,
    PENALTY,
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
    share,
)
from core.analysis.studies.question import Money, Question, Reply, Row
from core.analysis.studies.trials import (
    Result,
    Trial,
    least_cost,
    priced,
    stochastic,
    with_settings,
)
from core.analysis.studies.words import counted, given_up, less_or_more
from core.analysis.verdict import agreement_name
from core.model.errors import InputError
from core.model.limits import MAX_SCENARIOS
from core.model.plan import Plan
from core.model.solving import Method
from core.model.study import Chart, Column, Unit
from core.model.text import format_chance
from core.rostering.build import is_as_built
from core.solver.paper.deterministic import erlang_c_staff

OURS = "CallRoster"
BASELINES = {
    Method.LOCAL_ERLANG_C: "Erlang C, each interval",
    Method.GLOBAL_ERLANG_C: "Erlang C, whole week",
    Method.MEAN_VALUE: "Mean value",
}
_SIGNED = "What CallRoster's roster saves over this row's. It is negative where that costs more."
_EXCESS = "Time on shift beyond what Erlang C asks for."
_VSS = "VSS, the value of the stochastic solution: the saving over planning for the forecast alone."


@dataclass(frozen=True)
class Savings(Question):
    """A row's savings are what the roster that Build gives would save over that row's."""

    key = "savings"
    text = "What do I save over the usual method?"
    columns = (
        Column("method", "Method", Unit.TEXT),
        *(CHANCE, WAGES, PENALTY, TOTAL, *SHORTFALLS),
        *for_analysts(
            SERVICE,
            Column("saved", "CallRoster saves", Unit.MONEY, _SIGNED),
            Column("saved_share", "Saves, %", Unit.SHARE, _SIGNED),
            Column("wages_saved", "Saves on wages", Unit.MONEY, _SIGNED),
            Column("wages_saved_share", "Saves on wages, %", Unit.SHARE, _SIGNED),
            Column("excess", "Excess capacity", Unit.MONEY, _EXCESS),
            Column("excess_share", "Excess, %", Unit.SHARE, _EXCESS),
        ),
    )
    chart = Chart("method", (WAGES.key, TOTAL.key))
    for_one_queue = "The usual methods know nothing of skills."

    def trials(self, plan: Plan) -> list[Trial]:
        ours = priced(stochastic(plan))
        report = ours.report
        is_built = report and report.basis and report.method is ours.settings.method
        trials = [Trial(OURS, ours, build=not (is_built and is_as_built(ours)))]
        for method, name in BASELINES.items():
            trials.append(Trial(name, with_settings(least_cost(plan), method=method)))
        if plan.rules.confidence_percent is not None:
            trials.append(Trial(f"{OURS}, least cost", least_cost(ours)))
        return trials

    def reply(self, plan: Plan, results: list[Result], money: Money) -> Reply:
        by_name = {result.trial.label: result for result in results}
        ours, usual = by_name.get(OURS), by_name.get(BASELINES[Method.LOCAL_ERLANG_C])
        rows = []
        for result in results:
            cells = dict(result.figures)
            for key, column in (("saved", TOTAL), ("wages_saved", WAGES)):
                if ours and result is not ours:
                    cells[key] = result[column.key] - ours[column.key]
                    cells[f"{key}_share"] = share(cells[key], result[column.key])
            if result is usual:
                cells |= _excess_capacity(result)
            rows.append(Row({**cells, "method": result.trial.label}, result))
        if not (ours and usual):
            return Reply("", rows)
        sentences = [_over_the_usual(ours, usual, money), _on_a_better_row(ours, results)]
        return Reply(" ".join(filter(None, sentences)), rows)


@dataclass(frozen=True)
class WorthOfWeeks(Question):
    """Table 5.1: solution bias and the value of the stochastic solution, by number of scenarios."""

    weeks: tuple[int, ...] = (10, 25, 50, 100, 500)
    batches: int = USUAL_BATCHES

    key = "weeks"
    text = "What is planning for uncertainty worth?"
    columns = (
        Column("planned_for", "Planned for", Unit.TEXT),
        *(CHANCE, WAGES, PENALTY, TOTAL, *SHORTFALLS),
        *for_analysts(
            Column("promised_cost", "Solver's estimate", Unit.MONEY, "On the weeks that it saw."),
            Column("bias", "Too hopeful by", Unit.MONEY, "Bias: expected cost less that estimate."),
            Column("vss", "Planning saves", Unit.MONEY, _VSS),
            Column("vss_share", "Saves, %", Unit.SHARE, _VSS),
            BATCHES,
        ),
    )
    chart = Chart("planned_for", (WAGES.key, TOTAL.key))
    for_one_queue = "So is the method that plans for the forecast alone."
    _FORECAST = "The forecast alone"

    def __post_init__(self) -> None:
        if not self.weeks:
            raise InputError("Give at least one number of possible weeks.")
        check_values("A number of possible weeks", self.weeks, 1, MAX_SCENARIOS)
        check_batches(self.batches)

    def trials(self, plan: Plan) -> list[Trial]:
        plan = least_cost(stochastic(plan))
        trials = [Trial(self._FORECAST, with_settings(plan, method=Method.MEAN_VALUE))]
        for batch in range(self.batches):
            for count in sorted(set(self.weeks)):
                label = counted(count, "week")
                trials.append(Trial(label, with_settings(plan, scenarios=count), batch))
        return trials

    def reply(self, plan: Plan, results: list[Result], money: Money) -> Reply:
        groups: dict[str, list[Result]] = {}
        for result in sorted(results, key=self._weeks_seen):
            groups.setdefault(result.trial.label, []).append(result)
        table = {label: means(batches) for label, batches in groups.items()}
        alone = table.get(self._FORECAST)
        for label, cells in table.items():
            promises = [result.bounds.upper or 0 for result in groups[label]]
            cells["promised_cost"] = sum(promises) / len(promises)
            cells["bias"] = cells[TOTAL.key] - cells["promised_cost"]
            if alone and cells is not alone:
                cells["vss"] = alone[TOTAL.key] - cells[TOTAL.key]
                cells["vss_share"] = share(cells["vss"], alone[TOTAL.key])
        rows = [Row({**table[n], "planned_for": n}, cheapest(groups[n])) for n in table]
        label, most = list(table.items())[-1]
        if not alone or most is alone:
            return Reply("", rows)
        change = less_or_more(most[TOTAL.key], alone[TOTAL.key], money)
        answer = (
            f"A roster planned for the forecast alone has a chance of "
            f"{format_chance(alone[CHANCE.key])}, and an expected cost of "
            f"{money(alone[TOTAL.key])} a week. One planned for {label} that could come has "
            f"{format_chance(most[CHANCE.key])}, and costs {change}."
        )
        thin = given_up(alone, most)
        return Reply(answer + f" The first is {thin}." * bool(thin), rows)

    def _weeks_seen(self, result: Result) -> int:
        return 0 if result.trial.label == self._FORECAST else result.trial.plan.settings.weeks


def _excess_capacity(result: Result) -> dict[str, float]:
    """Time on shift beyond Fig. A.4's requirement, at the roster's own wages."""
    plan = result.trial.plan
    on_shift = float(result.roster.on_shift(plan.grid).sum())
    needed = float(erlang_c_staff(plan, plan.rules.goal).sum())
    excess = max(on_shift - needed, 0)
    wages = result[WAGES.key] * share(excess, on_shift)
    return {"excess": wages, "excess_share": share(excess, needed)}


def _over_the_usual(ours: Result, usual: Result, money: Money) -> str:
    wages, total = (less_or_more(ours[c.key], usual[c.key], money) for c in (WAGES, TOTAL))
    return (
        f"Against staffing each interval by Erlang C, {OURS}'s roster costs {wages} in wages, and "
        f"{total} in expected cost. Its chance of meeting {agreement_name(ours.trial.plan)} is "
        f"{format_chance(ours[CHANCE.key])}, against {format_chance(usual[CHANCE.key])}."
    )


def _on_a_better_row(ours: Result, results: list[Result]) -> str:
    """What the row that seems to beat ours gave up, if anything."""
    wanted = ours.trial.plan.rules.confidence_percent
    surer = max(results, key=lambda result: result[CHANCE.key])
    if not ours.has(wanted) and round(surer[CHANCE.key], 2) > round(ours[CHANCE.key], 2):
        best, claim = surer, "a higher chance"
    elif (best := cheapest(results))[TOTAL.key] < ours[TOTAL.key] - 0.5:
        claim = "a lower expected cost"
    else:
        return ""
    opening = f'"{best.trial.label}" has {claim}'
    if thin := given_up(best.figures, ours.figures):
        return f"{opening}, but it is {thin}."
    if ours.has(wanted) and not best.has(wanted):
        return f"{opening}, but it misses the {wanted:g}% wanted."
    return f"{opening} and gives up no rule."
