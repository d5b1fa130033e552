"""What a manager could change about people's jobs. Each is a function from a plan to a plan.

One that has nothing to change returns an equal plan.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from core.analysis.remedies import with_extra_hours, with_hires
from core.model.break_table import BreakTable, LengthBreak, breaks_in
from core.model.contracts import Contract, Range, Terms
from core.model.hours import WeeklyHours
from core.model.owed import workable_minutes
from core.model.plan import Plan
from core.model.shift_types import BreakRule, ShiftType
from core.model.team import Person
from core.model.week import DAY_MINUTES
from core.rostering.more_shifts import with_more_shifts

PART_TIME = "Part-time hire"
_LEEWAY, _SHORTEST, _LONGEST, _LONG_SHIFT = 2 * 60, 4 * 60, 10 * 60, 6 * 60

_Change = Callable[[Terms], Terms]
"""From all of someone's terms, stated or assumed, to those that are to differ."""


def with_overtime(plan: Plan) -> Plan:
    """Someone on a shift type keeps their start, and may stay an hour longer."""

    def staying(terms: Terms) -> Terms:
        lengths = terms.shift_minutes
        assert lengths
        is_rigid = lengths.low == lengths.high <= DAY_MINUTES - 60 and not terms.allowed_shifts
        return Terms(shift_minutes=Range(lengths.low, lengths.high + 60) if is_rigid else None)

    return with_extra_hours(_loosened(plan, staying)) if plan.team else plan


def with_any_hires(plan: Plan) -> Plan:
    return with_hires(plan) if plan.team else plan


def with_part_timers(plan: Plan) -> Plan:
    """A team may hire them. With no team, any open line may be part-time."""
    job = _part_time_job(plan)
    if not plan.team:
        return _loosened(plan, partial(_down_to, job))
    contracts = plan.rules.contracts
    if not plan.rules.contract(PART_TIME):
        contracts += (Contract(PART_TIME, job),)
    rules = replace(plan.rules, contracts=contracts, open_contract=PART_TIME, max_hires=None)
    return replace(plan, rules=rules)


def with_freer_starts(plan: Plan) -> Plan:
    return _loosened(
        plan,
        lambda terms: Terms(start_spread=min((terms.start_spread or 0) + _LEEWAY, DAY_MINUTES)),
    )


def with_days_off_apart(plan: Plan) -> Plan:
    kinds = tuple(replace(kind, days_off_together=False) for kind in plan.rules.shift_types)
    if any(not plan.terms(person.name).by_hours for person in plan.team):
        plan = replace(plan, rules=replace(plan.rules, shift_types=kinds))
    return _changed(plan, lambda _: Terms(days_off_together=False))


def with_freer_lengths(plan: Plan) -> Plan:
    """By two hours either way, but not beyond four to ten."""

    def freer(terms: Terms) -> Terms:
        assert terms.shift_minutes
        low, high = terms.shift_minutes
        low, high = (
            max(low - _LEEWAY, min(low, _SHORTEST)),
            min(high + _LEEWAY, max(high, _LONGEST)),
        )
        return Terms(shift_minutes=Range(low, high))

    return _loosened(with_any_hours(plan), freer)


def with_any_hours(plan: Plan) -> Plan:
    """Nobody keeps to the centre's own shifts."""
    return _changed(plan, lambda terms: Terms(allowed_shifts=() if terms.allowed_shifts else None))


def with_every_shift(plan: Plan) -> Plan:
    """Those who keep to some of the centre's own shifts may work all of the same length."""
    every = [each.hours for each in plan.rules.named_shifts]
    return with_more_shifts(plan, lambda own: (s for s in every if s.minutes == own.minutes))


def with_split_shifts(plan: Plan) -> Plan:
    return _loosened(plan, lambda _: Terms(split_shifts=True))


def _part_time_job(plan: Plan) -> Terms:
    """Three to five short days, or fewer at a desk that is not open for three."""
    open_for = workable_minutes(WeeklyHours(), plan.usual_rules.opening_hours)
    days = min(max(sum(minutes >= _SHORTEST for minutes in open_for), 1), 3)
    hours, lengths = Range(days * _SHORTEST, 24 * 60), Range(_SHORTEST, _LONG_SHIFT)
    return Terms(hours, Range(days, 5), lengths, 3 * 60, days_off_together=False)


def _down_to(job: Terms, terms: Terms) -> Terms:
    def widened(own: Range | None, least: Range | None) -> Range | None:
        return own and least and Range(min(own.low, least.low), own.high)

    return Terms(
        widened(terms.weekly_minutes, job.weekly_minutes),
        widened(terms.days, job.days),
        widened(terms.shift_minutes, job.shift_minutes),
    )


def _loosened(plan: Plan, change: _Change) -> Plan:
    return _changed(_by_hours(plan), change)


def _changed(plan: Plan, change: _Change) -> Plan:
    """For the team's contracts by hours, or with no team that of open lines. Patterns stay."""

    def changed(own: Terms, name: str, contract: str = "") -> Terms:
        owed = plan.owed(name, contract)
        if owed is None or owed.pattern or change(owed.terms).over(owed.terms) == owed.terms:
            return own
        return change(owed.terms).over(own)

    if plan.team:
        team = (replace(person, terms=changed(person.terms, person.name)) for person in plan.team)
        return replace(plan, team=tuple(team))
    contracts = tuple(
        replace(each, terms=changed(each.terms, "", each.name))
        if each.name == plan.rules.open_contract
        else each
        for each in plan.rules.contracts
    )
    return replace(plan, rules=replace(plan.rules, contracts=contracts))


def _by_hours(plan: Plan) -> Plan:
    """Those on shift types get a contract that says the same, wherever one can."""
    rules, table = plan.rules, _table_for_the_types(plan)

    def restated(person: Person) -> Person:
        line = plan.roster and plan.roster.line(person.name)
        names = (line.shift_type if line else "", *person.shift_types, rules.shift_types[0].name)
        kind = next(filter(None, map(rules.shift_type, names)))
        if plan.terms(person.name).by_hours or not _can_be_a_contract(kind, table):
            return person
        paid = kind.minutes - _resting(breaks_in(table, kind.minutes))[0]
        week, days = Range(kind.days * paid, kind.days * paid), Range(kind.days, kind.days)
        terms = Terms(week, days, Range(paid, paid), 0, kind.days_off_together)
        wage = plan.hourly_wage(person.name, kind.name)
        return replace(
            person,
            terms=terms.over(person.terms),
            shift_types=(),
            wage=person.wage if wage == rules.wage else wage,
        )

    team = tuple(map(restated, plan.team))
    if team == plan.team:
        return plan
    return replace(plan, team=team, rules=replace(rules, break_table=table))


def _can_be_a_contract(kind: ShiftType, table: BreakTable) -> bool:
    """A contract has no window for its starts, and takes its breaks from the table."""
    any_start = (kind.latest_start + 1) % DAY_MINUTES == kind.earliest_start
    due = breaks_in(table, kind.minutes)
    return any_start and _resting(kind.breaks or due) == _resting(due)


def _table_for_the_types(plan: Plan) -> BreakTable:
    """The plan's own, or else one that gives each length the breaks that its shift type has."""
    rules = plan.rules
    if rules.break_table or rules.open_contract or any(map(plan.owed, (p.name for p in plan.team))):
        return rules.break_table
    rows: dict[tuple[str, int], LengthBreak] = {}
    shorter = 0
    for kind in sorted(rules.shift_types, key=lambda kind: kind.minutes):
        over = max(shorter, min(_LONG_SHIFT, kind.minutes - _LEEWAY - 1), 0)
        for place, rule in enumerate(kind.breaks):
            namesakes = sum(earlier.name == rule.name for earlier in kind.breaks[:place])
            rows.setdefault((rule.name, namesakes), LengthBreak(over, rule))
        shorter = kind.minutes
    table = tuple(rows.values())
    gains_breaks = any(breaks_in(table, k.minutes) for k in rules.shift_types if not k.breaks)
    return () if gains_breaks else table


def _resting(breaks: tuple[BreakRule, ...]) -> tuple[int, int]:
    """Unpaid minutes, and all minutes."""
    return sum(r.minutes for r in breaks if not r.paid), sum(r.minutes for r in breaks)
