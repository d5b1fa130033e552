"""A week that has been lived with: meetings, absences, a split shift and a published version."""

from dataclasses import replace

from core.model.hours import Span
from core.model.roster import Roster, Shift
from core.model.time_off import Absence, Activity
from core.rostering.time_off import with_time_off
from tests.plans import staffed_office


def with_shift(plan, name, day, *parts):
    """With no parts, a day off."""
    shifts = [Shift.in_parts(day, [Span(*part) for part in parts])] if parts else []
    lines = (
        replace(line, shifts=(*shifts, *(s for s in line.shifts if s.day != day)))
        if line.name == name
        else line
        for line in plan.roster.lines
    )
    return replace(plan, roster=Roster(tuple(lines)))


def lived_in_office(people=8):
    """Sample 001 is sick on Tuesday, 002 at the dentist on Thursday, and 003 splits Monday."""
    plan = with_shift(staffed_office(people), "Sample 001", 1)
    plan = with_shift(plan, "Sample 003", 0, (480, 720), (840, 1080))
    first, second, *others = plan.team
    team = (
        replace(first, absences=(Absence("Sick", frozenset({1})),)),
        replace(second, absences=(Absence("Dentist", frozenset({3}), hours=Span(840, 960)),)),
        *others,
    )
    activities = (
        Activity("Team meeting", 60, frozenset({2}), Span(900, 960), teams=("Team A",)),
        Activity("Coaching", 30, frozenset({4}), Span(900, 930), ("Sample 004",)),
    )
    return with_time_off(replace(plan, team=team, activities=activities))
