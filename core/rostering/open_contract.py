"""A job that someone would take, for the open lines of a desk whose days differ in length."""

from collections.abc import Iterator
from dataclasses import replace

from core.model.break_table import paid_minutes_in
from core.model.contracts import STAND_IN, Contract, Range, Terms
from core.model.hours import WeeklyHours
from core.model.owed import workable_minutes
from core.model.plan import Plan
from core.model.week import DAY_MINUTES
from core.solver.problem import problem_of
from core.solver.weeks.crew import crew_of, out_of_reach

_LEAST, _MOST, _SHORTEST, _LONGEST = 32 * 60, 40 * 60, 6 * 60, 10 * 60
_SPREADS = (2 * 60, 4 * 60, 8 * 60, DAY_MINUTES)


def with_open_contract(plan: Plan) -> Plan:
    """The steadiest job, as near to full time as can be, whose weeks reach every open hour."""
    bare = Plan(plan.forecast, replace(plan.usual_rules, min_agents=1))
    for terms in _looser_and_looser(bare):
        problem = problem_of(_with_terms(bare, terms))
        if not out_of_reach(problem, crew_of(problem, {}, ())).any():
            break
    return _with_terms(plan, terms)


def without_open_contract(plan: Plan) -> Plan:
    """Open lines work the shift types again."""
    in_use = any(person.contract == STAND_IN for person in plan.team)
    contracts = tuple(each for each in plan.rules.contracts if each.name != STAND_IN or in_use)
    return replace(plan, rules=replace(plan.rules, contracts=contracts, open_contract=""))


def _with_terms(plan: Plan, terms: Terms) -> Plan:
    contracts = (
        *(each for each in plan.rules.contracts if each.name != STAND_IN),
        Contract(STAND_IN, terms),
    )
    return replace(plan, rules=replace(plan.rules, contracts=contracts, open_contract=STAND_IN))


def _looser_and_looser(plan: Plan) -> Iterator[Terms]:
    """Every open day must fit into some week, so the shortest sets how low the hours may go."""
    rules = plan.rules
    open_for = [n for n in workable_minutes(WeeklyHours(), rules.opening_hours) if n >= 15]
    paid = sorted(
        min(paid_minutes_in(rules.break_table, n), _LONGEST) // 15 * 15 or 15 for n in open_for
    )
    paid = paid or [_LONGEST]
    days = min(5, len(paid), rules.max_days_in_row + 1)
    most = min(_MOST, round(60 * rules.max_weekly_hours), sum(paid[-days:]))
    least = min(_LEAST, most, paid[0] + sum(paid[len(paid) - days + 1 :]))
    shortest = min(_SHORTEST, paid[0], max(most // days // 15 * 15, 15))
    lengths = Range(shortest, paid[-1])
    for spread in _SPREADS:
        yield Terms(Range(least, most), Range(min(4, days), days), lengths, spread)
    yield Terms(Range(shortest, most), Range(1, days), lengths, DAY_MINUTES, False)
