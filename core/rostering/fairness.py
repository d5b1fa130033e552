"""Who has had the unpopular shifts, over the last weeks and this one."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from core.model.contracts import RECORD_WEEKS
from core.model.plan import Plan
from core.model.roster import Line, Roster
from core.model.rules import Rules
from core.model.team import PastWeek, Person
from core.rostering.preferences import wishes_met
from core.solver.tastes import unpopular_excess

# Beyond someone's share. A usual shift is kept for weeks, so earlies and lates even out slowly.
_TOO_MANY = {"Saturdays": 1.5, "Sundays": 1.5, "early shifts": 20, "late shifts": 20}


@dataclass(frozen=True)
class Standing:
    """One person's counts over `weeks` weeks."""

    name: str
    weeks: int
    weekends: int
    saturdays: int
    sundays: int
    earlies: int
    lates: int
    wishes_met: int
    wishes: int


def standings(plan: Plan) -> list[Standing]:
    """Over the last eight weeks, of which the plan's own is the latest once it has a roster."""
    lines = {line.name: line for line in (plan.roster.lines if plan.roster else ())}
    return [
        _standing(person, record_after(plan, person, lines.get(person.name)))
        for person in plan.team
    ]


def record_after(plan: Plan, person: Person, line: Line | None) -> tuple[PastWeek, ...]:
    """The person's record once this week is over. A plan with no roster adds nothing."""
    if plan.roster is None:
        return person.record
    return (*person.record, past_week(plan.rules, person, line))[-RECORD_WEEKS:]


def past_week(rules: Rules, person: Person, line: Line | None) -> PastWeek:
    line = line or Line(person.name, "")
    return PastWeek(
        frozenset(shift.day for shift in line.shifts),
        sum(rules.is_early(shift.start) for shift in line.shifts),
        sum(rules.is_late(shift.start + shift.minutes) for shift in line.shifts),
        *wishes_met(person, line),
    )


def _standing(person: Person, record: tuple[PastWeek, ...]) -> Standing:
    return Standing(
        person.name,
        len(record),
        weekends=sum(week.weekend for week in record),
        saturdays=sum(5 in week.days for week in record),
        sundays=sum(6 in week.days for week in record),
        earlies=sum(week.earlies for week in record),
        lates=sum(week.lates for week in record),
        wishes_met=sum(week.wishes_met for week in record),
        wishes=sum(week.wishes for week in record),
    )


def usual_share(rosters: Iterable[Roster]) -> float:
    """The share of shifts that have the hours which their person works most."""
    own: dict[str, Counter[object]] = defaultdict(Counter)
    for line in (line for roster in rosters for line in roster.lines):
        own[line.name].update((shift.start, shift.minutes) for shift in line.shifts)
    shifts = sum(counts.total() for counts in own.values())
    return sum(max(counts.values(), default=0) for counts in own.values()) / shifts if shifts else 1


def overburdened(plan: Plan) -> dict[str, list[str]]:
    """By kind of unpopular shift, those who have had clearly more than their share, most first."""
    lines = {line.name: line for line in (plan.roster or Roster()).lines}
    excess = unpopular_excess(plan, [record_after(plan, p, lines.get(p.name)) for p in plan.team])
    found = {
        kind: [plan.team[at].name for at in np.argsort(-own, kind="stable") if own[at] > most]
        for (kind, most), own in zip(_TOO_MANY.items(), excess.T, strict=False)
    }
    return {kind: names for kind, names in found.items() if names}
