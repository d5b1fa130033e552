"""The people whose weeks are to be chosen: the jobs open to each, and what each works now."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from core.model.plan import Plan
from core.model.roster import Line, Roster
from core.model.team import Person
from core.model.week import Bools
from core.solver.due_breaks import breaks_over
from core.solver.groups import circumstances, hires_allowed, kinds_for
from core.solver.off_phones import OffPhones, Sessions, off_phones
from core.solver.problem import Problem
from core.solver.tastes import Tastes, tastes_of
from core.solver.tours import Circumstances
from core.solver.week import PersonWeek, Shape, Work
from core.solver.weeks.best_week import Values
from core.solver.weeks.choices import WeekChoices
from core.solver.weeks.fitting import (
    Fitted,
    Fitter,
    Relaxed,
    requirements_of_contract,
    requirements_of_type,
)

Offers = tuple[tuple[WeekChoices, float], ...]
"""Jobs, each with its wage. People with the same offers are alike."""


@dataclass(frozen=True)
class Prices:
    """In money: of an hour's pay, of one changed day, and how much fairness counts, from 0 to 1."""

    hour: float
    change: float = 0
    fairness: float = 0


@dataclass(frozen=True, eq=False)
class Member:
    name: str  # empty for a vacancy
    offers: Offers
    is_open: bool = False  # an open line, which may be left out
    tastes: Tastes | None = None
    before: dict[int, Work] | None = None  # by day, in the roster that changes are counted from
    start: PersonWeek | None = None  # that week, if it may stay as it is
    is_sound: bool = True  # that week breaks no rule
    relaxed: frozenset[Relaxed] = frozenset()

    def changes(self, week: PersonWeek | None) -> int:
        if self.before is None:
            return 0
        now = {each.day: _hours(each) for each in (week.work if week else ())}
        before = {day: _hours(each) for day, each in self.before.items()}
        return sum(now.get(day) != before.get(day) for day in now.keys() | before.keys())

    def charge(self, week: PersonWeek | None, prices: Prices) -> float:
        """All that counts against this week for them, beside its wages."""
        charge = prices.change * self.changes(week) + (week.unsteadiness if week else 0)
        if self.tastes and week and week.work:
            days, starts, minutes = np.array(
                [(w.day, w.start, w.shape.minutes) for w in week.work]
            ).T
            own = self.tastes.charges(days, starts, starts + minutes, prices.fairness)
            charge += prices.hour * float(own.sum())
        return charge

    def charges(self, choices: WeekChoices, prices: Prices) -> tuple[Values | None, float]:
        """The same for each shift on the job's menu, and for a week with none."""
        if not self.tastes and not (prices.change and self.before is not None):
            return None, 0
        menu, charges = choices.menu, np.zeros(choices.allowed.shape, np.float32)
        if self.tastes:
            days = np.arange(7)[:, None, None]
            charges += prices.hour * self.tastes.charges(
                days, menu.starts, menu.ends, prices.fairness
            )
        for day in range(7) if self.before is not None else ():
            if (work := (self.before or {}).get(day)) is None:
                charges[day] += prices.change
            elif place := menu.place_of(work):
                charges[day, *place] -= prices.change
        return charges, prices.change * len(self.before or ())


@dataclass(frozen=True, eq=False)
class Crew:
    members: list[Member]
    vacancy: Member
    hires: int  # the most open lines, those there are included

    @property
    def has_flexible_hours(self) -> bool:
        all_choices = (
            choices for member in (self.vacancy, *self.members) for choices, _ in member.offers
        )
        return any(
            choices.minutes.low < choices.minutes.high + choices.overtime for choices in all_choices
        )


def crew_of(problem: Problem, sessions: Sessions, sound: Collection[str]) -> Crew:
    """`sound` names the lines of the plan's roster that break no rule."""
    plan, fitter = problem.plan, Fitter(problem)
    lines = {line.name: line for line in (plan.roster or Roster()).lines}
    booked, tastes = off_phones(plan, sessions), tastes_of(plan)
    limited = plan.roster is not None and plan.settings.max_changes is not None
    vacancy = Member("", _vacancy_offers(plan, fitter), True, before={} if limited else None)

    def member(person: Person, line: Line | None) -> Member:
        before = (
            _work_of(plan, line) if line and (line.shifts or limited) else {} if limited else None
        )
        is_open = not plan.person(person.name) and not (line and line.has_locks)
        offers, relaxed = vacancy.offers, frozenset[Relaxed]()
        if not is_open or (line and plan.rules.contract(line.shift_type) and limited):
            also = tuple(before.values()) if before and limited else ()
            own = tuple(booked.get(person.name, ()))
            offers, relaxed = _offers(plan, fitter, person, line, own, also)
        start = None
        is_sound = person.name in sound
        if before is not None and (is_sound or limited):
            start = _as_it_is(line or Line(person.name, person.contract), before, offers, limited)
        own_tastes = tastes.get(person.name)
        return Member(person.name, offers, is_open, own_tastes, before, start, is_sound, relaxed)

    others = [Person(name) for name in lines if not plan.person(name)]
    people = [(p, lines.get(p.name)) for p in (*plan.team, *others)]
    members = [member(person, line) for person, line in people if not (line and line.is_kept)]
    kept_open = sum(lines[person.name].has_locks for person in others)
    hires, present = hires_allowed(plan, kept_open), [each for each in members if each.is_open]
    if limited:
        hires = max(hires, len(present))
    beyond = set(present[hires:])
    return Crew([each for each in members if each not in beyond], vacancy, hires)


def out_of_reach(problem: Problem, crew: Crew) -> Bools:
    """The intervals that need staff, and that no week of a new open line could cover."""
    size = problem.plan.grid.size
    wanted = problem.floors > problem.kept + 1e-6
    for choices, _ in crew.vacancy.offers:
        while wanted.any() and (week := choices.best(wanted.astype(float), wage=0, beat=0.01)):
            wanted &= week.cover <= 0
    return wanted[-size:]


def _vacancy_offers(plan: Plan, fitter: Fitter) -> Offers:
    rules = plan.rules
    anyone = circumstances(plan, Person("Anyone new"), None)
    if required := rules.open_contract and requirements_of_contract(plan, "", rules.open_contract):
        weeks = [required]
    else:
        weeks = [requirements_of_type(kind, anyone) for kind in rules.types_with_breaks]
    fitted = filter(None, (fitter.fit(required, anyone) for required in weeks))
    all_choices = (
        each.choices for each in fitted if each.relaxed <= {Relaxed.ASSUMPTIONS, Relaxed.DAYS_OFF}
    )
    return tuple((choices, plan.hourly_wage("", choices.shift_type)) for choices in all_choices)


def _offers(
    plan: Plan,
    fitter: Fitter,
    person: Person,
    line: Line | None,
    booked: tuple[OffPhones, ...],
    also: tuple[Work, ...],
) -> tuple[Offers, frozenset[Relaxed]]:
    """Of several shift types, those for which least has to give."""
    who: Circumstances = circumstances(plan, person, line)
    contract = person.contract if plan.person(person.name) or not line else line.shift_type
    if required := requirements_of_contract(plan, person.name, contract):
        weeks = [required]
    else:
        names = {kind.name for kind in kinds_for(plan, person, line)}
        weeks = [
            requirements_of_type(k, who) for k in plan.rules.types_with_breaks if k.name in names
        ]
    fitted = [each for required in weeks if (each := fitter.fit(required, who, booked, also))]

    def gravity(each: Fitted) -> tuple[list[Relaxed], int]:
        return sorted(each.relaxed, reverse=True), each.missed

    if not fitted:
        return (), frozenset(Relaxed)
    least = min(fitted, key=gravity)
    all_choices = (each.choices for each in fitted if gravity(each) == gravity(least))
    return tuple(
        (choices, plan.hourly_wage(person.name, choices.shift_type)) for choices in all_choices
    ), least.relaxed


def _as_it_is(
    line: Line, before: dict[int, Work], offers: Offers, limited: bool
) -> PersonWeek | None:
    """No rule holds a line to its shift type, but a full build gives that type back."""
    work = list(before.values())
    choices, wage = next(
        (o for o in offers if o[0].shift_type == line.shift_type), (offers or [(None, 0)])[0]
    )
    if choices is None or not (limited or choices.offers(work)):
        return None
    return replace(
        choices.week(work, wage), shift_type=line.shift_type if limited else choices.shift_type
    )


def _work_of(plan: Plan, line: Line) -> dict[int, Work]:
    def shape(stretches: tuple[tuple[int, int], ...]) -> Shape:
        return Shape(stretches, tuple(breaks_over(plan.rules, line.shift_type, stretches)))

    return {s.day: Work(s.day, s.start, shape(s.stretches)) for s in line.shifts if not s.locked}


def _hours(work: Work) -> object:
    return work.start, work.shape.stretches
