"""The people whose weeks are to be chosen: the jobs open to each, and what each works now."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from core.model.plan import Plan
from core.model.roster import Line
from core.model.team import Person
from core.model.week import Bools
from core.solver.brief import Post, circumstances
from core.solver.due_breaks import breaks_over
from core.solver.off_phones import OffPhones, Sessions, off_phones
from core.solver.problem import Problem
from core.solver.tastes import Tastes, tastes_of
from core.solver.week import PersonWeek, Shape, Work
from core.solver.weeks.best_week import Values
from core.solver.weeks.choices import WeekChoices
from core.solver.weeks.fitting import (
    Fitted,
    Fitter,
    Relaxed,
    requirements_of,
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
    odd_day: float = 0  # in money again: of a day that is off their usual shift
    turn: int = 0  # which shift is tried as the usual one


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
        charge = prices.change * self.changes(week) + (
            week.unsteadiness + prices.odd_day * week.odd_days if week else 0
        )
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

    def least_wages(self, rows: int) -> float:
        """Of the cheapest week of everyone who must have one."""
        alike = Counter(each.offers for each in self.members if each.offers and not each.is_open)
        cheapest = (
            count * min(-choices.most_gain(np.zeros(rows), wage)[0] for choices, wage in offers)
            for offers, count in alike.items()
        )
        return float(sum(wages for wages in cheapest if np.isfinite(wages)))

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
    plan, brief, fitter = problem.plan, problem.brief, Fitter(problem)
    booked, tastes = off_phones(plan, sessions), tastes_of(plan)
    limited = brief.max_changes is not None
    vacancy = Member(
        "", _vacancy_offers(plan, fitter), True, tastes.get(""), {} if limited else None
    )

    def member(post: Post) -> Member:
        name, line = post.person.name, post.line or Line(post.person.name, post.contract)
        before = _work_of(plan, line) if line.shifts or limited else None
        offers, relaxed, start = vacancy.offers, frozenset[Relaxed](), None
        if not post.is_open or (plan.rules.contract(line.shift_type) and limited):
            also = tuple(before.values()) if before and limited else ()
            offers, relaxed = _offers(plan, fitter, post, tuple(booked.get(name, ())), also)
        if before is not None and (name in sound or limited):
            start = _as_it_is(line, before, offers, limited)
        own = tastes.get(name if plan.person(name) else "")
        return Member(name, offers, post.is_open, own, before, start, name in sound, relaxed)

    members = [member(post) for post in brief.posts]
    hires, present = brief.hires, [each for each in members if each.is_open]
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
    anyone = circumstances(plan, Person("Anyone new"), Line("Anyone new", rules.open_contract))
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
    plan: Plan, fitter: Fitter, post: Post, booked: tuple[OffPhones, ...], also: tuple[Work, ...]
) -> tuple[Offers, frozenset[Relaxed]]:
    """Of several shift types, those for which least has to give."""
    person, who = post.person, post.who
    if required := requirements_of(post.owed, post.contract):
        weeks = [required]
    else:
        names = {kind.name for kind in post.kinds}
        kinds = (kind for kind in plan.rules.types_with_breaks if kind.name in names)
        weeks = [requirements_of_type(kind, who) for kind in kinds]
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
