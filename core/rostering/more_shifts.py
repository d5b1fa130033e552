"""Lets people who keep to the centre's own shifts work some others too."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from core.model.break_table import paid_minutes_in
from core.model.contracts import Range
from core.model.hours import Span
from core.model.named_shifts import NamedShift
from core.model.plan import Plan
from core.model.team import Person


def with_more_shifts(plan: Plan, beside: Callable[[Span], Iterable[Span]]) -> Plan:
    """`beside` gives those that go with one that is allowed. New ones are called by their hours."""
    rules = plan.rules
    names = {each.hours: each.name for each in rules.named_shifts}
    known = set(names)

    def widened(person: Person) -> Person:
        terms, owed = plan.terms(person.name), plan.owed(person.name)
        own = () if terms.pattern else rules.hours_allowed(terms)
        new = [span for each in own for span in beside(each) if span not in own]
        if not (new and owed and owed.terms.shift_minutes):
            return person
        allowed = dict.fromkeys(names.setdefault(span, str(span)) for span in (*own, *new))
        paid = [paid_minutes_in(rules.break_table, span.minutes) for span in new]
        lengths = Range(*(end(*paid, *owed.terms.shift_minutes) for end in (min, max)))
        changed = replace(person.terms, allowed_shifts=tuple(allowed))
        is_same = lengths == owed.terms.shift_minutes
        return replace(
            person, terms=changed if is_same else replace(changed, shift_minutes=lengths)
        )

    team = tuple(map(widened, plan.team))
    added = (NamedShift(name, span) for span, name in names.items() if span not in known)
    return replace(
        plan, team=team, rules=replace(rules, named_shifts=(*rules.named_shifts, *added))
    )
