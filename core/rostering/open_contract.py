"""A job that someone would take, for the open lines of a desk whose days differ in length."""

from dataclasses import replace

from core.model.contracts import Contract, Range, Terms
from core.model.hours import WeeklyHours
from core.model.owed import workable_minutes
from core.model.plan import Plan

NAME = "New line"
_LEAST, _MOST, _SHORTEST, _LONGEST, _SPREAD = 32 * 60, 40 * 60, 4 * 60, 10 * 60, 3 * 60


def with_open_contract(plan: Plan) -> Plan:
    """Full time, or as near to it as the opening hours allow."""
    rules = plan.rules
    others = tuple(each for each in rules.contracts if each.name != NAME)
    contracts = (*others, Contract(NAME, _terms(plan)))
    return replace(plan, rules=replace(rules, contracts=contracts, open_contract=NAME))


def without_open_contract(plan: Plan) -> Plan:
    """Open lines work the shift types again."""
    in_use = any(person.contract == NAME for person in plan.team)
    contracts = tuple(each for each in plan.rules.contracts if each.name != NAME or in_use)
    return replace(plan, rules=replace(plan.rules, contracts=contracts, open_contract=""))


def _terms(plan: Plan) -> Terms:
    """Every open day must fit into some week, so the shortest sets how low the hours may go."""
    rules = plan.usual_rules
    spans = [(day, span) for day in range(7) for span in rules.opening_hours.spans(day)]
    unpaid = sum(row.rule.minutes for row in rules.break_table if not row.rule.paid)
    open_for = sorted(filter(None, workable_minutes(WeeklyHours(), rules.opening_hours))) or [
        _LONGEST
    ]
    paid = [
        min(max(minutes - unpaid, min(minutes, _SHORTEST)), _LONGEST) // 15 * 15
        for minutes in open_for
    ]
    days = min(5, len(paid), rules.max_days_in_row + 1)
    room = sum(paid[len(paid) - days + 1 :]) + paid[0]
    most = min(_MOST, round(60 * rules.max_weekly_hours), sum(paid[-days:]))
    least = min(_LEAST, most, room * 9 // 10) // 30 * 30
    # Someone must be able to work a short evening in a week of other late shifts, and so on.
    shortest = max(min(_SHORTEST, paid[0]), 15)
    latest_opening = max((span.start for _, span in spans), default=0)
    usual = sorted(
        (span.end - least // max(days - 1, 1) - unpaid for _, span in spans), reverse=True
    )
    reach = latest_opening - usual[min(days - 2, len(usual) - 1)] if len(usual) > 1 else 0
    return Terms(
        Range(least, most),
        Range(min(4, days), days),
        Range(shortest, max(paid)),
        min(max(_SPREAD, -(-reach // 60) * 60), 24 * 60),
        days_off_together=False,
    )
