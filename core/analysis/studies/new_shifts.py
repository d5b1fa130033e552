"""Which one or two shifts a centre that keeps to its own would gain most by adding."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from core.analysis.prices import Prices
from core.analysis.studies.looser import OneByOne, Option
from core.analysis.studies.trials import Result, Trial
from core.model.errors import InputError
from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.week import DAY_MINUTES
from core.rostering.contract_checks import start_spread
from core.rostering.more_shifts import with_more_shifts

_STEP, _APART, _NEAR = 30, 60, 2 * 60  # minutes between starts: tried, shortlisted, and offered
_SHORTLIST = 4


@dataclass(frozen=True)
class NewShifts(OneByOne):
    """Each has a length that is worked now, and is open to those on a shift near it."""

    key = "new-shifts"
    text = "Which new shift would help most?"
    nothing = "No new shift was found that would gain anything."

    @staticmethod
    def suits(plan: Plan) -> bool:
        return any(terms.allowed_shifts for terms in map(plan.terms, (p.name for p in plan.team)))

    def trials(self, plan: Plan) -> list[Trial]:
        if not self.suits(plan):
            raise InputError(
                "Nobody is held to the centre's own shifts, so a build already tries any hours. "
                "Name the shifts in the rules, and give people their allowed shifts."
            )
        return super().trials(plan)

    def options(self, plan: Plan) -> list[Option]:
        return [
            Option(f"Add {span}", f"adding {span}", lambda now, span=span: _with_shift(now, span))  # type: ignore[misc]
            for span in _shortlist(plan)
        ]

    def together(self, plan: Plan, ranked: list[Result]) -> Iterator[Trial]:
        """The best with each of the next two."""
        known = len(plan.rules.named_shifts)
        spans = [result.trial.plan.rules.named_shifts[known].hours for result in ranked[:3]]
        for one, other in [*combinations(spans, 2)][:2]:
            both = _with_shift(_with_shift(replace(plan, roster=ranked[0].roster), one), other)
            yield Trial(f"{one} and {other}", both, afresh=False)


def _with_shift(plan: Plan, new: Span) -> Plan:
    return with_more_shifts(plan, lambda own: [new] * _is_like(new, own))


def _is_like(new: Span, own: Span) -> bool:
    return new.minutes == own.minutes and start_spread([new.start, own.start]) <= _NEAR


def _shortlist(plan: Plan) -> list[Span]:
    """By what the few people who gain most would gain by moving to it, on the days that they do."""
    prices, step = Prices(plan), plan.grid.interval_minutes
    known = {each.hours for each in plan.rules.named_shifts}
    hours, by_person = plan.rules.opening_hours, dict[Span, list[float]]()
    for line in (plan.roster or Roster()).lines:
        person, held = plan.person(line.name), plan.rules.hours_allowed(plan.terms(line.name))
        if not (person and held):
            continue
        more, fewer = (
            np.tile(np.repeat(prices.of(line.name, people), step), 2).cumsum() for people in (1, -1)
        )
        gains = Counter[Span]()
        for shift in line.shifts:
            for moved in range(-_NEAR, _NEAR + 1, _STEP):
                start, old, length = shift.start + moved, shift.first_minute, shift.minutes
                new, first = Span(at := start % DAY_MINUTES, at + length), old + moved
                fits = all(each.contain(first, length) for each in (hours, person.availability))
                if at == start and fits and new not in known and shift.span in held:
                    early, late = sorted((old, first))
                    left, joined = (early, early + length)[:: 1 if moved > 0 else -1]
                    gain = more[joined + late - early] - more[joined]
                    gains[new] += gain + fewer[left + late - early] - fewer[left]
        for new, gain in gains.items():
            by_person.setdefault(new, []).append(gain)
    chosen: list[Span] = []
    for new in sorted(by_person, key=lambda span: -sum(sorted(by_person[span])[-3:])):
        if all(new.minutes != o.minutes or abs(new.start - o.start) >= _APART for o in chosen):
            chosen.append(new)
    return chosen[:_SHORTLIST]
