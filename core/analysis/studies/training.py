"""Whom to teach which skill, and which backup to make a main skill."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from core.analysis.prices import Prices
from core.analysis.studies.looser import OneByOne, Option
from core.analysis.studies.trials import Result, Trial
from core.model.errors import InputError, check_range
from core.model.plan import Plan
from core.model.pools import pools_of
from core.model.queues import MAX_SKILL_SETS, Skill
from core.model.roster import Roster
from core.model.team import Person

_Skills = tuple[Skill, ...]
_MOST_TRIED, _TOGETHER = 30, 3


@dataclass(frozen=True)
class Training(OneByOne):
    """Every change is priced on the roster as it is. So many of the best get a build each."""

    tried: int = 6

    key = "training"
    text = "Whom should I train?"
    nothing = "No one person's training was found to gain anything."

    def __post_init__(self) -> None:
        check_range("The number of changes to try", self.tried, 1, _MOST_TRIED)

    @staticmethod
    def suits(plan: Plan) -> bool:
        return bool(plan.rules.queues)

    def trials(self, plan: Plan) -> list[Trial]:
        if not any(_lessons(plan, person) for person in plan.team):
            raise InputError(
                "Everyone already takes every queue as a main skill, so there is nothing to teach. "
                "This question needs several queues, and a team with skills."
            )
        return super().trials(plan)

    def options(self, plan: Plan) -> list[Option]:
        """A queue's next lesson counts for less than its first, so that others get a turn."""
        ranked, taken = [], Counter[str]()
        for gain, person, queue, skills in sorted(_priced(plan), key=lambda each: -each[0]):
            if not taken[key := f"{person.name}\n{queue}"]:
                ranked.append((gain / 2 ** taken[queue], person, queue, skills))
                taken.update((key, queue))
        ranked.sort(key=lambda each: -each[0])
        return [_option(*each[1:]) for each in ranked[: self.tried]]

    def together(self, plan: Plan, ranked: list[Result]) -> Iterator[Trial]:
        taught: dict[str, tuple[_Skills, str]] = {}
        for trial in (result.trial for result in ranked):
            new = next(a for a, b in zip(trial.plan.team, plan.team, strict=True) if a != b)
            if len(taught) < _TOGETHER:
                taught.setdefault(new.name, (new.skills, trial.label))
        for name, (skills, _) in taught.items():
            plan = _with_skills(name, skills, plan)
        if len(taught) > 1:
            label = "; ".join(label for _, label in taught.values())
            yield Trial(label, replace(plan, roster=ranked[0].roster), afresh=False)


def _lessons(plan: Plan, person: Person) -> dict[str, _Skills]:
    """By queue, their skills once it is a main one. They are as slow at it as before."""
    found = {}
    for queue in plan.rules.queues if person.skills else ():
        own = [skill for skill in person.skills if queue.answers_to(skill.queue)]
        if all(skill.is_backup for skill in own):
            kept = (replace(s, is_backup=False) if s in own else s for s in person.skills)
            found[queue.name] = (*kept, *([] if own else [Skill(queue.name)]))
    return found


def _priced(plan: Plan) -> Iterator[tuple[float, Person, str, _Skills]]:
    """Each new set of skills needs a pool, so someone who has no shifts stands in for it."""
    lines = {line.name: line for line in (plan.roster or Roster()).lines if line.shifts}
    people = [person for person in plan.team if person.name in lines]
    duty = {p.name: Roster((lines[p.name],)).on_duty(plan.grid) for p in people}
    lessons = [(p, queue, skills) for p in people for queue, skills in _lessons(plan, p).items()]
    sets = [*dict.fromkeys(frozenset(skills) for _, _, skills in lessons)]
    room = max(MAX_SKILL_SETS - len({pools_of(plan).of(p.name) for p in plan.team}), 1)
    for first in range(0, len(sets), room):
        stand_ins = {
            own: Person(f"Trainee ({first + at}) of the study", skills=tuple(own))
            for at, own in enumerate(sets[first : first + room])
        }
        prices = Prices(replace(plan, team=(*plan.team, *stand_ins.values())))
        for person, queue, skills in lessons:
            if trained := stand_ins.get(frozenset(skills)):
                gain = duty[person.name] @ (prices.of(trained.name) - prices.of(person.name))
                yield float(gain), person, queue, skills


def _option(person: Person, queue: str, skills: _Skills) -> Option:
    change = partial(_with_skills, person.name, skills)
    if len(skills) > len(person.skills):
        return Option(f"Teach {person.name} {queue}", f"teaching {person.name} {queue}", change)
    what = f"{queue} a main skill of {person.name}"
    return Option(f"Make {what}", f"making {what}", change)


def _with_skills(name: str, skills: _Skills, plan: Plan) -> Plan:
    team = (replace(each, skills=skills) if each.name == name else each for each in plan.team)
    return replace(plan, team=tuple(team))
