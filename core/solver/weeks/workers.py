"""The people whose weeks are to be chosen: the jobs open to each, and what each works now."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from core.model.plan import Plan
from core.model.roster import Line, Roster
from core.model.team import Person
from core.model.week import Bools
from core.solver.due_breaks import breaks_over
from core.solver.engagements import Engagement, Sessions, engagements
from core.solver.groups import circumstances, hires_allowed, kinds_for
from core.solver.problem import Problem
from core.solver.tastes import Tastes, tastes_of
from core.solver.tours import Circumstances
from core.solver.week import Shape, Week, Work
from core.solver.weeks.best_week import Values
from core.solver.weeks.fitting import Fitted, Fitter, Gives, ask_of_contract, ask_of_type
from core.solver.weeks.job import Job

Offers = tuple[tuple[Job, float], ...]
"""Jobs, each with its wage. People with the same offers are alike."""


@dataclass(frozen=True)
class Prices:
    """In money: of an hour's pay, of one changed day, and how much fairness counts, from 0 to 1."""

    hour: float
    change: float = 0
    fairness: float = 0


@dataclass(frozen=True, eq=False)
class Worker:
    name: str  # empty for a vacancy
    offers: Offers
    is_open: bool = False  # an open line, which may be left out
    tastes: Tastes | None = None
    before: dict[int, Work] | None = None  # by day, in the roster that changes are counted from
    start: Week | None = None  # that week, if it may stay as it is
    is_sound: bool = True  # that week breaks no rule
    gave: frozenset[Gives] = frozenset()

    def changes(self, week: Week | None) -> int:
        if self.before is None:
            return 0
        now = {each.day: _hours(each) for each in (week.work if week else ())}
        before = {day: _hours(each) for day, each in self.before.items()}
        return sum(now.get(day) != before.get(day) for day in now.keys() | before.keys())

    def charge(self, week: Week | None, prices: Prices) -> float:
        """All that counts against this week for them, beside its wages."""
        charge = prices.change * self.changes(week) + (week.unsteadiness if week else 0)
        if self.tastes and week and week.work:
            days, starts, minutes = np.array(
                [(w.day, w.start, w.shape.minutes) for w in week.work]
            ).T
            own = self.tastes.charges(days, starts, starts + minutes, prices.fairness)
            charge += prices.hour * float(own.sum())
        return charge

    def charges(self, job: Job, prices: Prices) -> tuple[Values | None, float]:
        """The same for each shift on the job's menu, and for a week with none."""
        if not self.tastes and not (prices.change and self.before is not None):
            return None, 0
        menu, charges = job.menu, np.zeros(job.allowed.shape, np.float32)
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
    workers: list[Worker]
    vacancy: Worker
    hires: int  # the most open lines, those there are included

    @property
    def has_flexible_hours(self) -> bool:
        jobs = (job for worker in (self.vacancy, *self.workers) for job, _ in worker.offers)
        return any(job.minutes.low < job.minutes.high + job.overtime for job in jobs)


def crew_of(problem: Problem, sessions: Sessions, sound: Collection[str]) -> Crew:
    """`sound` names the lines of the plan's roster that break no rule."""
    plan, fitter = problem.plan, Fitter(problem)
    lines = {line.name: line for line in (plan.roster or Roster()).lines}
    booked, tastes = engagements(plan, sessions), tastes_of(plan)
    limited = plan.roster is not None and plan.settings.max_changes is not None
    vacancy = Worker("", _vacancy_offers(plan, fitter), True, before={} if limited else None)

    def worker(person: Person, line: Line | None) -> Worker:
        before = (
            _work_of(plan, line) if line and (line.shifts or limited) else {} if limited else None
        )
        is_open = not plan.person(person.name) and not (line and line.has_locks)
        offers, gave = vacancy.offers, frozenset[Gives]()
        if not is_open or (line and plan.rules.contract(line.shift_type) and limited):
            also = tuple(before.values()) if before and limited else ()
            own = tuple(booked.get(person.name, ()))
            offers, gave = _offers(plan, fitter, person, line, own, also)
        start = None
        is_sound = person.name in sound
        if before is not None and (is_sound or limited):
            start = _as_it_is(line or Line(person.name, person.contract), before, offers, limited)
        own_tastes = tastes.get(person.name)
        return Worker(person.name, offers, is_open, own_tastes, before, start, is_sound, gave)

    others = [Person(name) for name in lines if not plan.person(name)]
    people = [(p, lines.get(p.name)) for p in (*plan.team, *others)]
    workers = [worker(person, line) for person, line in people if not (line and line.is_kept)]
    kept_open = sum(lines[person.name].has_locks for person in others)
    hires, present = hires_allowed(plan, kept_open), [each for each in workers if each.is_open]
    if limited:
        hires = max(hires, len(present))
    beyond = set(present[hires:])
    return Crew([each for each in workers if each not in beyond], vacancy, hires)


def out_of_reach(problem: Problem, crew: Crew) -> Bools:
    """The intervals that need staff, and that no week of a new open line could cover."""
    size = problem.plan.grid.size
    wanted = problem.floors > problem.kept + 1e-6
    for job, _ in crew.vacancy.offers:
        while wanted.any() and (week := job.best(wanted.astype(float), wage=0, beat=0.01)):
            wanted &= week.cover <= 0
    return wanted[-size:]


def _vacancy_offers(plan: Plan, fitter: Fitter) -> Offers:
    rules = plan.rules
    anyone = circumstances(plan, Person("Anyone new"), None)
    if ask := rules.open_contract and ask_of_contract(plan, "", rules.open_contract):
        asks = [ask]
    else:
        asks = [ask_of_type(kind, anyone) for kind in rules.types_with_breaks]
    fitted = filter(None, (fitter.fit(ask, anyone) for ask in asks))
    jobs = (each.job for each in fitted if each.gave <= {Gives.ASSUMPTIONS, Gives.DAYS_OFF})
    return tuple((job, plan.hourly_wage("", job.shift_type)) for job in jobs)


def _offers(
    plan: Plan,
    fitter: Fitter,
    person: Person,
    line: Line | None,
    booked: tuple[Engagement, ...],
    also: tuple[Work, ...],
) -> tuple[Offers, frozenset[Gives]]:
    """Of several shift types, those for which least has to give."""
    who: Circumstances = circumstances(plan, person, line)
    contract = person.contract if plan.person(person.name) or not line else line.shift_type
    if ask := ask_of_contract(plan, person.name, contract):
        asks = [ask]
    else:
        names = {kind.name for kind in kinds_for(plan, person, line)}
        asks = [ask_of_type(k, who) for k in plan.rules.types_with_breaks if k.name in names]
    fitted = [each for ask in asks if (each := fitter.fit(ask, who, booked, also))]

    def gravity(each: Fitted) -> tuple[list[Gives], int]:
        return sorted(each.gave, reverse=True), each.missed

    if not fitted:
        return (), frozenset(Gives)
    least = min(fitted, key=gravity)
    jobs = (each.job for each in fitted if gravity(each) == gravity(least))
    return tuple((job, plan.hourly_wage(person.name, job.shift_type)) for job in jobs), least.gave


def _as_it_is(line: Line, before: dict[int, Work], offers: Offers, limited: bool) -> Week | None:
    """No rule holds a line to its shift type, but a full build gives that type back."""
    work = list(before.values())
    job, wage = next(
        (o for o in offers if o[0].shift_type == line.shift_type), (offers or [(None, 0)])[0]
    )
    if job is None or not (limited or job.offers(work)):
        return None
    return replace(job.week(work, wage), shift_type=line.shift_type if limited else job.shift_type)


def _work_of(plan: Plan, line: Line) -> dict[int, Work]:
    def shape(stretches: tuple[tuple[int, int], ...]) -> Shape:
        return Shape(stretches, tuple(breaks_over(plan.rules, line.shift_type, stretches)))

    return {s.day: Work(s.day, s.start, shape(s.stretches)) for s in line.shifts if not s.locked}


def _hours(work: Work) -> object:
    return work.start, work.shape.stretches
