"""What a build had to assume, choose or give up in people's contracts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from core.model.contract_text import format_days_range, format_hours, format_hours_range
from core.model.plan import Plan
from core.rostering.contract_checks import shape_departures
from core.solver.problem import IDLE, OPEN, Problem
from core.solver.weeks.crew import Crew
from core.solver.weeks.fitting import Relaxed

_MOST_NAMES = 5
_APART = "Days off could not be kept together for {}."
_NO_ROOM = "No shifts for {}: the caps on shift types and tours leave no room."
_NO_WEEK = "no full week fits their time and the rules."
_RELAXED = {
    Relaxed.DAYS_OFF: _APART,
    Relaxed.STARTS: "Starts vary by more than the contract allows for {}: nothing else fits.",
    Relaxed.LENGTHS: "A shift is longer or shorter than contracted for {}, to give their hours.",
    Relaxed.DAYS: "Fewer days than contracted for {}: " + _NO_WEEK,
    Relaxed.HOURS: "Fewer hours than contracted for {}: " + _NO_WEEK,
}
_ASSUMED = {
    "days": "days a week",
    "shift_minutes": "shift length",
    "start_spread": "how far starts vary",
    "days_off_together": "whether days off are together",
}


def on_contracts(built: Plan, problem: Problem, crew: Crew | None) -> Iterator[str]:
    names: dict[str, list[str]] = defaultdict(list)
    for text, name in _of_crew(built, crew) if crew else _of_groups(built, problem):
        names[text].append(name)
    for line in built.roster.lines if built.roster else ():
        owed = built.terms(line.name).pattern and built.owed(line.name)
        away = built.days_away(line.name) | built.closures | line.locked_off
        away |= {shift.day for shift in line.shifts if shift.locked}
        if (
            owed
            and line.agreed_overtime is None
            and any(shape_departures(line, owed.terms, owed, away))
        ):
            names["The fixed pattern gives way to rest, leave or closing time for {}."].append(
                line.name
            )
    for text, own in names.items():
        yield text.format(some_of(own))
    yield from _on_assumptions(built)
    yield from _on_open_lines(built)


def some_of(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
    return ", ".join(names[:_MOST_NAMES]) + more


def _of_groups(built: Plan, problem: Problem) -> Iterator[tuple[str, str]]:
    lines = built.roster.lines if built.roster else ()
    working = {line.name for line in lines if line.shifts}
    for group, idle_wage in zip(problem.groups, problem.wages[:, IDLE], strict=True):
        text = ""
        if group.leeway.shifts_fewer:
            text = (
                "Fewer shifts than contracted for {}: no full week fits their hours and the rules."
            )
        elif group.leeway.vary_start:
            text = "No single start time fits every day for {}, so theirs varies."
        elif group.leeway.split_days_off:
            text = _APART
        yield from ((text, name) for name in group.names if text)
        yield from ((_NO_ROOM, n) for n in group.names if np.isinf(idle_wage) and n not in working)
    together = {kind.name for kind in problem.groups[OPEN].tours if kind.days_off_together}
    for line in lines:
        is_new = not built.person(line.name) and not line.is_kept and line.shift_type in together
        if is_new and not built.edges().has_days_off_together({s.day for s in line.shifts}):
            yield _APART, line.name


def _of_crew(built: Plan, crew: Crew) -> Iterator[tuple[str, str]]:
    if built.settings.max_changes is not None:
        return  # whoever kept their week gave nothing up, and the rest show as broken rules
    working = {line.name for line in (built.roster.lines if built.roster else ()) if line.shifts}
    for member in crew.members:
        if relaxed := member.relaxed - {Relaxed.ASSUMPTIONS}:
            yield _RELAXED[max(relaxed)], member.name
        elif not member.is_open and member.name not in working:
            yield from (
                (_NO_ROOM, member.name) for choices, _ in member.offers[:1] if choices.minutes.low
            )


def _on_assumptions(built: Plan) -> Iterator[str]:
    weeks = (built.owed(person.name) for person in built.team)
    assumed = [terms for owed in weeks if owed and (terms := owed.assumed & _ASSUMED.keys())]
    if assumed:
        what = [words for term, words in _ASSUMED.items() if any(term in own for own in assumed)]
        listed = f"{', '.join(what[:-1])} and {what[-1]}" if len(what) > 1 else what[0]
        people = f"{len(assumed)} people" if len(assumed) > 1 else "one person"
        yield f"Assumed for {people}: {listed}. The Team page shows what was assumed."


def _on_open_lines(built: Plan) -> Iterator[str]:
    name = built.rules.open_contract
    lines = built.roster.lines if built.roster else ()
    is_hiring = any(line.shift_type == name and not built.person(line.name) for line in lines)
    unsaid = [
        each.name for each in built.team if not each.contract and built.contract_of(each.name)
    ]
    who = " and ".join(
        ["Open lines"] * is_hiring + [f"{some_of(unsaid)} (no hours given)"] * bool(unsaid)
    )
    if name and who and (owed := built.owed("", name)) and not owed.pattern:
        terms = owed.terms
        assert terms.weekly_minutes and terms.days and terms.shift_minutes  # noqa: PT018
        yield (
            f'{who} work the contract "{name}": {format_hours_range(terms.weekly_minutes)} h '
            f"in {format_days_range(terms.days)} days of "
            f"{format_hours_range(terms.shift_minutes)} h, "
            f"with starts within {format_hours(terms.start_spread or 0)} h of each other."
        )
