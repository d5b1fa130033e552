"""Small centres with several queues."""

from dataclasses import replace

from core.model.by_queue import with_parts
from core.model.forecast import QueueCalls
from core.model.plan import Plan
from core.model.queues import CallQueue, Channel, Skill
from core.model.rules import Rules
from core.model.solving import SolverSettings
from core.model.team import Person
from tests.centres import DAYTIME, THIRTY_HOURS
from tests.plans import MONDAY, forecast

SALES, WELSH = CallQueue("Sales", penalty_per_point=300), CallQueue("Welsh", penalty_per_point=100)
CHAT = CallQueue("Chat", Channel.CHAT, handle_seconds=600, at_once=3)
EMAIL = CallQueue("Email", Channel.EMAIL, 90, 4 * 3600)


def people(count, *main, backup=(), terms=THIRTY_HOURS):
    skills = (*map(Skill, main), *(Skill(name, is_backup=True) for name in backup))
    return [
        Person(f"{' '.join((*main, *backup))} {n}".strip(), terms=terms, skills=skills)
        for n in range(count)
    ]


def skilled(calls, team, alone=True, **rules):
    """`calls` has each queue's size, by queue."""
    usual = {"opening_hours": DAYTIME, "confidence_percent": None, "min_agents": 1}
    rules = Rules(
        **usual | {"min_level_percent": 0, "fairness_percent": 0, "queues": tuple(calls)} | rules
    )
    settings = SolverSettings(scenarios=60, formula_alone=alone)
    blank = replace(forecast(1, rules.opening_hours), monday=MONDAY)
    parts = [QueueCalls(q.name, forecast(n, rules.opening_hours).calls) for q, n in calls.items()]
    return with_parts(Plan(blank, rules, tuple(team), settings=settings), parts)
