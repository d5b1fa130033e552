"""The sentences of the manager's summary: its verdict, and what its figures rest on."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from core.analysis.remedies import Remedy, quick_remedy, wanted_chance
from core.analysis.review import is_finished, result_of
from core.analysis.scoring import Score
from core.analysis.verdict import Style, agreement_name, standing_words
from core.files.queue_text import format_target
from core.model.agreement import Period
from core.model.forecast import filled
from core.model.plan import Plan
from core.model.week import DAY_NAMES, Floats
from core.queueing.banked import actuals_of
from core.queueing.weakest import weakest_hours
from core.rostering.build import is_as_built
from core.rostering.checks import broken_rules
from ui.kit import formats

QUEUES = "Queues"


def verdict(plan: Plan, score: Score) -> str:
    """As in the window, a chance within its margin of error of the wanted one meets it."""
    if is_finished(plan) and plan.agreement.period == "week":
        return f"This week is over. {result_of(plan).words(Style(formats.number))}."
    chance, name = formats.chance(score.confidence), agreement_name(plan)
    if (wanted := plan.rules.confidence_percent) is None:
        return f"The chance of meeting {name} is {chance}, with wages weighed against the penalty."
    asked = _percent(wanted)
    its = f"its chance of meeting {name} is {chance}"
    if score.is_clearly_below(wanted / 100):
        return f"This roster falls short: {its}, and {asked} is wanted."
    if round(100 * score.confidence) < wanted:
        return f"This roster will do: {its}, within the margin of error of the {asked} wanted."
    return f"This roster will do: {its}, and {asked} is wanted."


def findings(plan: Plan, score: Score, remedies: Sequence[Remedy] = ()) -> list[tuple[str, str]]:
    """Each with its heading."""
    found = {
        "Weakest": _weakest_queue(plan, score) if score.queues else _weakest(plan, score),
        QUEUES: _queues(plan, score),
        "Remedy": "" if is_finished(plan) else _remedy(plan, score, remedies),
        "Standing": " ".join(standing_words(plan, score, Style(formats.number))),
        "Rules": _broken(plan),
        "Notes": " ".join(plan.report.notes) if plan.report and is_as_built(plan) else "",
    }
    return [(heading, formats.clocked(text)) for heading, text in found.items() if text]


def _weakest_queue(plan: Plan, score: Score) -> str:
    name, own = score.weakest_queue, score.queues[score.weakest_queue]
    target = format_target(plan.rules, name)
    return f"{name}, whose chance of meeting {target} is {formats.chance(own.confidence)}."


def _queues(plan: Plan, score: Score) -> str:
    """The weakest first. A line may end between two queues, but not inside one."""

    def words(name: str, own: Score) -> str:
        level = formats.percent(own.mean_tsf, 1)
        if not (own.outcome and own.outcome.checks):
            return f"{name}: level {level}."
        chance = formats.chance(own.confidence)
        return f"{name} ({format_target(plan.rules, name)}): level {level}, chance {chance}."

    in_order = sorted(score.queues.items(), key=lambda each: each[1].confidence)
    return "   ".join(words(*each).replace(" ", "\u00a0") for each in in_order)


def _weakest(plan: Plan, score: Score) -> str:
    if not (weakest := weakest_hours(plan)):
        coming = "still to come " * bool(actuals_of(plan))
        dips = bool((score.interval_levels < score.goal).any())
        busier = " The chart counts busier weeks too." * dips
        return f"At the forecast's calls, no hour {coming}is under the target.{busier}"
    calls = plan.calls[weakest.intervals]
    level = np.average(np.nan_to_num(score.interval_levels[weakest.intervals]), weights=calls)
    return (
        f"{DAY_NAMES[weakest.day]} {formats.span(weakest.hours)}, when "
        f"{formats.number(calls.sum())} calls can expect a service level of "
        f"{formats.percent(level)}."
    )


def calls_for_remedies(plan: Plan, score: Score) -> bool:
    """Whether builds with more hours or people would tell the manager anything."""
    is_short = score.is_clearly_below(wanted_chance(plan))
    return bool(plan.team) and is_short and not actuals_of(plan)


def _remedy(plan: Plan, score: Score, remedies: Sequence[Remedy]) -> str:
    """The cheapest that is enough comes first. Where none was built, an estimate stands in."""
    if not score.is_clearly_below(wanted_chance(plan)):
        return "None is needed." if plan.rules.confidence_percent else ""
    in_order = sorted(remedies, key=lambda each: (not each.is_enough, each.score.labor_cost))
    return " ".join(each.words(formats.money) for each in in_order) or quick_remedy(plan, score)


def _broken(plan: Plan) -> str:
    broken = Counter(fault.rule for fault in broken_rules(plan))
    faults = ", ".join(f"{rule} ({count})" for rule, count in broken.items())
    return faults and f"This roster breaks working rules: {faults}."


def basis(plan: Plan, score: Score) -> str:
    rules, errors = plan.rules, plan.forecast.uncertainty
    handle = np.average(plan.handle_seconds, weights=plan.calls if plan.calls.any() else None)
    patience = rules.patience_seconds
    inputs = [
        f"average handle time {formats.number(handle)} s",
        f"patience {formats.number(patience)} s" if patience else "nobody hanging up",
        f"shrinkage {_percent(rules.shrinkage_percent)}",
    ]
    if rules.confidence_percent is None:
        inputs.append(f"a penalty of {formats.money(rules.penalty_per_point)} a point")
    if rules.queues:
        inputs = ["each queue's own handle time, patience and skills", inputs[2]]
    day = _sizes(filled(errors.by_day, errors.day_cv, 7), plan.calls.reshape(7, -1).sum(axis=1))
    interval = _sizes(filled(errors.by_interval, errors.interval_cv, plan.grid.size), plan.calls)
    period = "week" if plan.agreement.period is Period.WEEK else "period"
    return (
        f"One {period} in twenty falls below {formats.percent(score.percentile(5), 1)}. "
        f"The figures come from {formats.number(len(score.levels))} possible weeks, so the chance "
        f"is good to {formats.number(100 * score.confidence_margin, 1)} points either way. "
        f"They assume {', '.join(inputs)}, and a forecast uncertainty of "
        f"{formats.percent(errors.week_cv)} for the week, {day} for a day and {interval} for an "
        f"interval. Service level formula: {rules.formula}."
    )


def _sizes(errors: Floats, calls: Floats) -> str:
    """Such as "10%", or "7% to 12%" where they differ."""
    counted = errors[calls > 0] if calls.any() else errors
    return " to ".join(dict.fromkeys(map(formats.percent, (counted.min(), counted.max()))))


def _percent(setting: float) -> str:
    return formats.percent(setting / 100, int(setting % 1 > 0))
