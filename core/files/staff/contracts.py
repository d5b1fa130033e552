"""The contracts that a list names and the plan has not, and the hours that they are taken for."""

import re
from collections.abc import Sequence
from dataclasses import replace

from core.files.reading.findings import Findings
from core.files.staff.words import says_casual, says_full_time, says_part_time
from core.model.contract_text import format_hours_range, parse_hours
from core.model.contracts import Contract, Range, Terms
from core.model.rules import Rules
from core.model.team import Person

FULL_TIME_MINUTES, PART_TIME_MINUTES = 40 * 60, 20 * 60
_HOURS_IN_NAME = re.compile(
    r"(?<![\d.,x×])(\d\d?(?:[.,:]\d\d?)?) ?(?:h|std|stunden|ore|uur)"
    r"|^\D+ ?(\d\d(?:[.,]\d\d?)?)\)?$",
    re.IGNORECASE,
)


def usual_minutes(name: str) -> int | None:
    """A week of "Full time" or "Part time", for want of anything better."""
    if says_part_time(name.lower()):
        return PART_TIME_MINUTES
    return FULL_TIME_MINUTES if says_full_time(name.lower()) else None


def contract_called(name: str) -> Contract:
    """With the hours that its name states, as "Part time 24h" does."""
    match = _HOURS_IN_NAME.search(name)
    stated = match and (match[1] or (match[2] if usual_minutes(name) else None))
    minutes = parse_hours(stated) if stated else 0
    return Contract(name, Terms(Range(minutes, minutes) if 0 < minutes <= 3600 else None))


def with_hours_assumed(
    people: Sequence[Person], new: Sequence[Contract], rules: Rules, findings: Findings
) -> tuple[tuple[Person, ...], tuple[Contract, ...]]:
    """For those whose hours a week the list does not give. Each assumption is reported."""
    bare = {contract.name for contract in new if not contract.terms.by_hours}
    people = tuple(_from_most_hours(person, bare, rules, findings) for person in people)
    wanting = {person.contract for person in people if not person.terms.by_hours} & bare
    contracts = []
    for contract in new:
        if contract.name in wanting:
            minutes = usual_minutes(contract.name) or FULL_TIME_MINUTES
            is_casual = says_casual(contract.name.lower())
            hours = Range(0, PART_TIME_MINUTES) if is_casual else Range(minutes, minutes)
            contract = replace(contract, terms=Terms(hours))
            findings.point_at(
                "The list gives no hours a week for these contracts, so check what was assumed",
                [f"{contract.name} {format_hours_range(hours)} h"],
            )
        contracts.append(contract)
    return people, tuple(contracts)


def _from_most_hours(person: Person, bare: set[str], rules: Rules, findings: Findings) -> Person:
    """The most that they may work is all there is to go by, unless a shift type fits within it."""
    if person.max_weekly_hours is None or person.terms.by_hours or person.shift_types:
        return person
    minutes = round(60 * person.max_weekly_hours)
    fits = any(kind.days * kind.paid_minutes <= minutes for kind in rules.shift_types)
    if person.contract not in bare and (person.contract or fits):
        return person
    findings.point_at("Their most hours were taken for their hours a week", [person.name])
    return replace(person, terms=replace(person.terms, weekly_minutes=Range(minutes, minutes)))
