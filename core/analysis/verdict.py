"""The agreement and its standing in words, the same in the window, on paper and in a terminal."""

from collections.abc import Callable
from dataclasses import dataclass

from core.analysis.scoring import Score
from core.arrivals.periods import Check, Outcome
from core.model.actuals import moment
from core.model.agreement import OpenPeriod, Period, Target
from core.model.plan import Plan
from core.model.text import format_chance
from core.model.week import DAYS
from core.queueing.banked import actuals_of
from core.queueing.totals import limit_of


@dataclass(frozen=True)
class Style:
    """How the user's locale writes a value with so many decimals, and an amount of money."""

    number: Callable[[float, int], str] = lambda value, decimals: f"{value:,.{decimals}f}"
    money: Callable[[float], str] = "{:,.0f}".format

    def percent(self, share: float, decimals: int = 1) -> str:
        return f"{self.number(100 * share, decimals)}%"

    def chance(self, share: float) -> str:
        return format_chance(share, lambda each: self.percent(each, 0))

    def measure(self, target: Target, value: float) -> str:
        return f"{self.number(value, 1)} s" if target is Target.SPEED else self.percent(value)


PLAIN = Style()


def agreement_name(plan: Plan) -> str:
    """Completes "Chance of meeting …"."""
    agreement, terms = plan.agreement, plan.agreement.periods(plan.forecast.monday)
    name = plan.rules.target if agreement.targets == (Target.LEVEL,) else "the targets"
    name = "every target" if plan.rules.queues else name
    if agreement.period is Period.WEEK:
        return name
    if terms[0].month is None:
        return f"{name} over {agreement.weeks} weeks"
    return (
        f"{name} in both months" if len(terms) > 1 else f"{name} in {period_name(plan, terms[0])}"
    )


def period_name(plan: Plan, term: OpenPeriod) -> str:
    if term.month:
        return f"{term.month:%B}"
    return "the week" if plan.agreement.period is Period.WEEK else "the period"


def check_name(plan: Plan, check: Check, style: Style = PLAIN) -> str:
    """Such as "abandon rate of at most 5.0%"."""
    limit = style.measure(check.target, limit_of(plan, check.target))
    if check.target is Target.LEVEL:
        return f"service level of {plan.rules.target}"
    return f"{check.target} of at most {limit}"


def level_needed(plan: Plan, outcome: Outcome) -> float | None:
    """What the rest of the first open period must average. None once no calls are left in it."""
    banked, counted = outcome.banked[0], outcome.totals[0].counted.mean()
    rest = counted - banked.counted
    return float((plan.rules.goal * counted - banked.good) / rest) if rest > 0.5 else None


def standing_words(plan: Plan, score: Score, style: Style = PLAIN) -> list[str]:
    """The standing so far, what is assumed of later weeks, and the target that binds.

    A week by itself that has not begun and has only a service level needs none of it.
    """
    if not (outcome := score.outcome):
        return []
    words = (_so_far(plan, outcome, style), assumed(plan, outcome), binding(plan, outcome, style))
    return list(filter(None, words))


def assumed(plan: Plan, outcome: Outcome) -> str:
    if not (days := outcome.periods[-1].later_days):
        return ""
    count, unit = (days // 7, "week") if days % 7 == 0 else (days, "day")
    later = (
        f"The {count} {unit}s after this week are"
        if count > 1
        else f"The {unit} after this week is"
    )
    actuals = actuals_of(plan)
    rescue = " before its rescue" if actuals and actuals.usual_on_duty else ""
    text = (
        f"{later} taken to have this week's forecast and roster{rescue}, "
        f"with forecast errors of {'their' if count > 1 else 'its'} own."
    )
    if len(outcome.periods) == 1:
        return text
    first, second = (period_name(plan, term) for term in outcome.periods)
    return (
        f"{first} ends on {DAYS[outcome.periods[0].days[-1]]}, and {second} must pass too. {text}"
    )


def binding(plan: Plan, outcome: Outcome, style: Style = PLAIN) -> str:
    if len(outcome.checks) == 1 or plan.rules.queues:  # those name their weakest queue instead
        return ""
    check = outcome.binding
    where = f" in {period_name(plan, check.period)}" if len(outcome.periods) > 1 else ""
    return (
        f"The hardest to meet is the {check_name(plan, check, style)}{where}: "
        f"its chance by itself is {style.chance(check.chance)}."
    )


def _so_far(plan: Plan, outcome: Outcome, style: Style) -> str:
    banked, actuals = outcome.banked[0], actuals_of(plan)
    if not banked.offered:
        return ""
    name = period_name(plan, outcome.periods[0])
    when = f"Up to {moment(actuals.now)}" if actuals else "Before this week"
    about = "an estimated " if actuals and actuals.is_estimated else ""
    text = (
        f"{when}, {name} has had {style.number(float(banked.offered), 0)} calls at "
        f"{about}{style.percent(float(banked.level))}."
    )
    needed = level_needed(plan, outcome)
    if needed is None or not plan.agreement.has_level:
        return text
    if not 0 < needed <= 1:
        return f"{text} Its service level {'can no longer be' if needed > 1 else 'is already'} met."
    return f"{text} The rest must average {style.percent(needed)}."
