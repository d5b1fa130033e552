"""Meetings that have a window: a build picks times, rosters people in, and then looks again."""

from dataclasses import replace
from functools import partial

import numpy as np

from core.model.jobs import StopCheck
from core.model.plan import Plan
from core.model.week import DAY_MINUTES, Floats, Ints
from core.rostering.building.lines import roster_of
from core.rostering.meetings import MeetingPlacer, completed_sessions, sessions_in
from core.rostering.time_off import with_time_off
from core.solver.objective import Costed, Objective
from core.solver.off_phones import Sessions, fixed_sessions
from core.solver.run import Run
from core.solver.service import Worth
from core.solver.weeks.aims import LeastCost
from core.solver.weeks.crew import Crew, Member
from core.solver.weeks.solver import WeekSolver


def has_meetings_to_place(plan: Plan) -> bool:
    """Where a roster is to change little, its meetings stay at the times that people were given."""
    limited = plan.roster and plan.settings.max_changes is not None
    return not limited and not all(activity.is_fixed for activity in plan.activities)


def sessions_to_begin_with(plan: Plan) -> Sessions:
    return fixed_sessions(plan) if has_meetings_to_place(plan) else completed_sessions(plan)


def sessions_to_build_round(objective: Objective, crew: Crew, stop: StopCheck) -> Sessions:
    """The best times on a draft of the roster, where those who are off could be rostered in."""
    problem = objective.problem
    draft = WeekSolver(objective, crew, Run(problem.plan.settings, lambda *_: None, stop)).draft()
    drafted = replace(problem.plan, roster=roster_of(problem, draft.staffing, 0))
    members = {member.name: member for member in crew.members}
    could = partial(_cost_of_coming_in, members, problem.interval_wage)
    return MeetingPlacer(drafted, _worth(objective, draft), could).best()


def with_meetings_at_their_best(built: Plan, objective: Objective, best: Costed) -> Plan:
    """Among the times that the finished roster allows, unless that would be no gain."""

    def standing(plan: Plan) -> tuple[int, float]:
        assert plan.roster
        margins = objective.service.margins(objective.service.cover_of(plan.roster))
        attending = sum(map(len, sessions_in(plan).values()))
        return -attending, float(objective.risk(margins) - objective.spare(margins))

    moved = with_time_off(built, MeetingPlacer(built, _worth(objective, best)).best())
    return min(built, moved, key=standing)


def _worth(objective: Objective, costed: Costed) -> Worth:
    aim = LeastCost(costed.margins, objective.spare_worth, objective.rate)
    return objective.service.worth(aim.slope(0) * aim.weights, costed.cover)


def _cost_of_coming_in(
    members: dict[str, Member], cost: float, name: str, starts: Ints, minutes: int
) -> Floats:
    days = np.minimum(starts // DAY_MINUTES, 6)
    times = starts - days * DAY_MINUTES
    could = np.zeros(len(starts), bool)
    for choices, _ in members[name].offers if name in members else ():
        ends = np.where(choices.allowed, choices.menu.ends, 0).max(axis=1)  # (day, start)
        latest = np.maximum.accumulate(np.pad(ends, ((0, 0), (1, 0))), axis=1)
        could |= latest[days, choices.menu.starts.searchsorted(times, "right")] >= times + minutes
    return np.where(could, cost, np.inf)
