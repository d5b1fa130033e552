"""What a roster shows of how its centre works, for the terms that nobody has stated."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from statistics import median_low, mode

from core.files.reading.findings import Findings, listed
from core.files.rosters.codes import Code
from core.files.rosters.meanings import Use
from core.model.break_table import LengthBreak, paid_minutes_in
from core.model.contracts import Range, Terms
from core.model.errors import InputError
from core.model.hours import Span
from core.model.named_shifts import NamedShift
from core.model.plan import Plan
from core.model.roster import Line, Shift
from core.model.rules import Rules
from core.model.shift_types import BreakRule
from core.model.team import Person
from core.model.text import duration
from core.rostering.contract_checks import start_spread
from core.rostering.impossible import fault_in

_FURTHEST_TURN = 4 * 60  # from their usual start, so that days stay days
_USUAL_LUNCH_AFTER, _LONGEST_LUNCH = 6 * 60, 90
_FEWEST_USES, _MOST_SHIFTS, _NAMED_SHARE = 3, 24, 0.8  # for a centre to have set shifts
_CUSTOM_SHARE = 0.1  # of the weeks worked: what so many have is the centre's way

_Week = Sequence[Shift]


def with_unpaid_lunch(plan: Plan, whole_weeks: Sequence[Line], findings: Findings) -> Plan:
    """Where most weeks are over contract by the same time a shift, that time is a break."""
    if plan.rules.has_breaks:
        return plan
    over: dict[int, list[float]] = defaultdict(list)  # by a shift's length
    for line in whole_weeks:
        weekly, lengths = plan.terms(line.name).weekly_minutes, {s.minutes for s in line.shifts}
        is_plain = all(len(shift.stretches) == 1 for shift in line.shifts)
        if weekly and weekly.low == weekly.high and len(lengths) == 1 and is_plain:
            over[min(lengths)].append(min(lengths) - weekly.low / len(line.shifts))
    usual = {n: mode(own) for n, own in over.items() if own.count(mode(own)) > len(own) / 2}
    lunches = {n: m for n, m in usual.items() if 0 < m <= min(_LONGEST_LUNCH, n / 4) and not m % 5}
    if sum(len(over[length]) for length in lunches) < _FEWEST_USES:
        return plan
    minutes = int(mode(lunches[length] for length in lunches for _ in over[length]))
    shortest = min(length for length in lunches if lunches[length] == minutes)
    without = max((length for length in usual if not usual[length]), default=0)
    if without > shortest:
        return plan
    after = max(without, _USUAL_LUNCH_AFTER if shortest > _USUAL_LUNCH_AFTER else shortest - 60)
    middle = shortest // 60 * 30
    lunch = LengthBreak(after, BreakRule("Lunch", minutes, middle - 60, middle + 60, paid=False))
    findings.say(
        f"Shifts of {duration(shortest)} are {duration(minutes)} longer than the contracts pay "
        f"for, so every shift over {duration(after)} was given an unpaid lunch of that length. "
        "It is among the breaks in the rules."
    )
    return replace(plan, rules=replace(plan.rules, break_table=(lunch,)))


def with_customs(
    plan: Plan,
    weeks: Mapping[str, Sequence[_Week]],
    codes: Sequence[Code],
    findings: Findings,
) -> tuple[Plan, tuple[str, ...]]:
    """With the names of those who gained a term. `weeks` has all that each person is seen to work.

    Each of those weeks keeps the terms. Someone who is away takes after those with their hours.
    """
    every = [week for own in weeks.values() for week in own if week]
    rules = _with_shifts_in_use(plan.rules, [shift for week in every for shift in week], codes)
    centre, team, alike = _Customs(rules, every), [], defaultdict[object, list[_Week]](list)
    for person in plan.team:
        alike[_job(plan, person)] += filter(None, weeks.get(person.name, ()))
    for person in plan.team:
        stated, own = plan.terms(person.name), [*filter(None, weeks.get(person.name, ()))]
        own = own or alike[_job(plan, person)]
        if own and person.name in weeks and stated.by_hours and not stated.pattern:
            found = centre.terms_of(own, stated)
            any_hours = replace(found, allowed_shifts=None)
            ways = (found, any_hours, replace(any_hours, shift_minutes=None))
            usual = plan.usual_rules.opening_hours
            checked = replace(rules, opening_hours=usual)
            kept = (way for way in ways if not fault_in(stated.over(way), checked, person))
            person = replace(person, terms=person.terms.over(next(kept, Terms())))
        team.append(person)
    if new := rules.named_shifts[len(plan.rules.named_shifts) :]:
        findings.say(
            f"These are now the centre's own shifts: {listed(each.name for each in new)}. A build "
            "keeps people to their own, and to the nearest on a day with other hours."
        )
    changed = tuple(now.name for now, was in zip(team, plan.team, strict=True) if now != was)
    return replace(plan, rules=rules, team=tuple(team)), changed


def _job(plan: Plan, person: Person) -> object:
    terms = plan.terms(person.name)
    return terms.weekly_minutes, terms.days


def _with_shifts_in_use(rules: Rules, shifts: Sequence[Shift], codes: Sequence[Code]) -> Rules:
    """Each is called by its code, or else by its hours. A roster of odd hours has none."""
    uses = Counter(shift.span for shift in shifts if len(shift.stretches) == 1)
    meant = ((code.text, code.meaning) for code in codes)
    coded = {m.hours[0]: text for text, m in meant if m and m.use is Use.WORK and len(m.hours) == 1}
    names = {
        span: coded.get((span.start, span.end)) or str(span)
        for span in sorted(uses, key=lambda span: (span.start, span.end))
        if uses[span] >= _FEWEST_USES or (span.start, span.end) in coded
    }
    if len(names) > _MOST_SHIFTS or sum(uses[span] for span in names) < _NAMED_SHARE * len(shifts):
        return rules
    for span, name in names.items():
        if span not in (each.hours for each in rules.named_shifts):
            name = str(span) if rules.named_shift(name) or {",", ";"} & {*name} else name
            with suppress(InputError):  # the name is taken, by other hours
                rules = replace(rules, named_shifts=(*rules.named_shifts, NamedShift(name, span)))
    return rules


class _Customs:
    def __init__(self, rules: Rules, weeks: Sequence[_Week]) -> None:
        self._table = rules.break_table
        self._names = {each.hours: each.name for each in rules.named_shifts}
        self._by_day: dict[int, set[Span]] = defaultdict(set)
        for shift in (s for week in weeks for s in week if s.span in self._names):
            self._by_day[shift.day].add(shift.span)
        self._spread = median_low([*map(_spread, weeks)] or [0])
        self._parts_days_off = sum(map(_has_days_off_apart, weeks)) > _CUSTOM_SHARE * len(weeks)

    def terms_of(self, weeks: Sequence[_Week], stated: Terms) -> Terms:
        """Only those on which `stated` is silent."""
        shifts = [shift for week in weeks for shift in week]
        paid = [max(shift.contract_minutes, 15) for shift in shifts]
        lengths, usual = Range(min(paid), max(paid)), mode(shift.start for shift in shifts)

        def fits(span: Span) -> bool:
            return lengths.holds(paid_minutes_in(self._table, span.minutes))

        # So that they can take their turn on a day with other hours, such as a short Saturday.
        turns = [
            min(own, key=lambda span: (start_spread([span.start, usual]), span.start))
            for spans in self._by_day.values()
            if (own := [*filter(fits, spans)])
        ]
        turns = [span for span in turns if start_spread([span.start, usual]) <= _FURTHEST_TURN]
        theirs = {*turns, *(shift.span for shift in shifts)}
        allowed = tuple(name for span, name in self._names.items() if span in theirs and fits(span))
        is_on_set_shifts = all(
            self._names.get(shift.span) in allowed and len(shift.stretches) == 1 for shift in shifts
        )
        for_turns = start_spread([usual, *(span.start for span in turns)])
        apart = self._parts_days_off or any(map(_has_days_off_apart, weeks))
        found = {
            "shift_minutes": lengths,
            "start_spread": max(self._spread, for_turns, *map(_spread, weeks)),
            "days_off_together": False if apart else None,
            "split_shifts": any(len(shift.stretches) > 1 for shift in shifts) or None,
            "allowed_shifts": allowed if is_on_set_shifts else None,
        }
        return Terms(**{k: v for k, v in found.items() if getattr(stated, k) is None})  # type: ignore[arg-type]


def _spread(week: _Week) -> int:
    return start_spread([shift.start for shift in week])


def _has_days_off_apart(week: _Week) -> bool:
    off = set(range(7)) - {shift.day for shift in week}
    return not any((day + 1) % 7 in off for day in off)
