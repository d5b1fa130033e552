"""The jobs that new people can be offered, and the people who would hold them."""

from collections import Counter
from dataclasses import replace

from core.model.errors import InputError
from core.model.hiring import Offer
from core.model.plan import Plan
from core.model.queues import Skill
from core.model.team import Person


def jobs_of(plan: Plan) -> dict[str, Person]:
    """Someone on each contract, shift type and set of hours, by its name, commonest first."""
    held = Counter(_job_of(plan, person) for person in plan.team)
    rules, jobs = plan.rules, dict[str, Person]()
    for (name, job), _ in held.most_common():
        jobs.setdefault(name, job)
    jobs = {name: jobs[name] for name, _ in Counter(n for n, _ in held.elements()).most_common()}
    for contract in sorted(rules.contracts, key=lambda each: each.name != rules.open_contract):
        if contract.terms.by_hours and (contract.name == rules.open_contract or plan.team):
            jobs.setdefault(contract.name, Person("New", contract=contract.name))
    for kind in rules.shift_types:
        jobs.setdefault(kind.name, Person("New", shift_types=(kind.name,)))
    for contract in (each for each in rules.contracts if each.terms.by_hours):
        jobs.setdefault(contract.name, Person("New", contract=contract.name))
    return jobs


def offers_of(plan: Plan) -> tuple[Offer, ...]:
    """Raises InputError for one that names what the plan lacks."""
    jobs = jobs_of(plan)
    for offer in plan.hiring.offers:
        if offer.contract not in jobs:
            raise InputError(
                f'New people are offered "{offer.contract}", which this plan has not. '
                f"Choose from: {', '.join(jobs)}."
            )
        for name in (name for name in offer.skills if not plan.rules.queue(name)):
            raise InputError(f'New people are to take "{name}", which is not one of the queues.')
    return plan.hiring.offers or (Offer(next(iter(jobs))),)


def new_people(plan: Plan, offer: Offer, count: int, name: str = "New") -> list[Person]:
    """With the first numbers that are free. Skills and pay default to the team's."""
    job = jobs_of(plan)[offer.contract]
    alike = (p for p in plan.team if _job_of(plan, p)[0] == offer.contract)
    wages = sorted(person.wage for person in alike if person.wage is not None)
    mixes = [each.skills for each in spread_over(plan.team, count)] or [
        tuple(map(Skill, plan.rules.open_skills))
    ] * count
    taken = {person.name.casefold() for person in plan.team}
    numbered = (f"{name} {number}" for number in range(1, count + len(taken) + 1))
    names = (each for each in numbered if each.casefold() not in taken)
    own = tuple(Skill(queue.name) for each in offer.skills if (queue := plan.rules.queue(each)))
    wage = wages[len(wages) // 2] if wages else None
    return [
        replace(job, name=each, identity="", skills=own or mix, wage=wage)
        for each, mix in zip(names, mixes, strict=False)
    ]


def spread_over(team: tuple[Person, ...], count: int) -> list[Person]:
    """So many, in the team's own mix of skills and hours. Beyond its size, people come again."""
    ordered = sorted(team, key=lambda p: repr((p.skills, p.contract, p.terms, p.shift_types)))
    return [ordered[int((n + 0.5) * len(team) / count)] for n in range(count if team else 0)]


def _job_of(plan: Plan, person: Person) -> tuple[str, Person]:
    contract, terms = plan.contract_of(person.name), plan.terms(person.name)
    if contract and contract.terms.by_hours:
        return contract.name, Person("New", contract=contract.name)
    if not (owed := plan.owed(person.name)):
        kinds = person.shift_types or tuple(kind.name for kind in plan.rules.shift_types)
        return " or ".join(kinds)[:60].strip(), Person("New", shift_types=person.shift_types)
    ends = terms.weekly_minutes or owed.terms.weekly_minutes
    if not ends:  # a fixed pattern, whose hours are offered without its times
        bare = Plan(plan.forecast, plan.usual_rules, (Person("New", terms=terms),)).owed("New")
        ends = (bare or owed).minutes
    hours = "–".join(dict.fromkeys(f"{round(end / 60, 2):g}" for end in ends))
    return f"{hours} h", Person("New", terms=replace(terms, weekly_minutes=ends, pattern=None))
