"""Setting an intake, and adopting one."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta

from core.hiring.jobs import new_people, offers_of
from core.model.errors import InputError
from core.model.hiring import TRAINING, Intake
from core.model.plan import Plan
from core.model.time_off import Absence, AbsenceKind


def with_intake(plan: Plan, day: date, people: Mapping[str, int] | None) -> Plan:
    """So many start that day, by offer. None leaves that to the hiring plan again."""
    others = (each for each in plan.hiring.intakes if each.day != day)
    own = (Intake(day, name, count) for name, count in (people or {}).items())
    intakes = tuple(sorted((*others, *own), key=lambda each: each.day))
    return replace(plan, hiring=replace(plan.hiring, intakes=intakes))


def adopted(plan: Plan, day: date, people: Mapping[str, int]) -> Plan:
    """With those people in the team from that day, and away for their training.

    They have numbers for names. Nobody more is planned for that day.
    """
    if not plan.forecast.monday:
        raise InputError("New people need a start date, so give the week a date first.")
    weeks, kinds = plan.hiring.training_weeks, plan.rules.absence_kinds
    away = (Absence(TRAINING, first=day, last=day + timedelta(7 * weeks - 1)),) if weeks else ()
    if weeks and all(kind.name.casefold() != TRAINING.casefold() for kind in kinds):
        plan = replace(
            plan, rules=replace(plan.rules, absence_kinds=(*kinds, AbsenceKind(TRAINING)))
        )
    offers = offers_of(plan)
    for offer in offers:
        new = new_people(plan, offer, people.get(offer.name, 0), f"Starter {day}, no.")
        plan = replace(
            plan, team=(*plan.team, *(replace(p, starts=day, absences=away) for p in new))
        )
    return with_intake(plan, day, dict.fromkeys((offer.name for offer in offers), 0))
