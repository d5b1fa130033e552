"""`solve`: build a roster."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from time import perf_counter
from typing import TypeVar

from core.analysis.remedies import Remedy, remedies, wanted_chance
from core.analysis.scoring import score_plan
from core.model.errors import Cancelled, InputError
from core.model.jobs import StopCheck
from core.model.plan import Plan
from core.model.solving import Bounds, BuildReport
from core.rostering.build import BuildProgress, build_roster
from core.rostering.changes import changes_between
from core.rostering.checks import broken_rules
from core.rostering.obstacles import NoRoster
from core.schedule.build import WeeksProgress, build_weeks, total_bounds
from core.schedule.centre import Centre
from core.schedule.editing import with_week
from ui.cli.flags import add_plan_flags, add_weeks_flag, load_centre, load_plan
from ui.cli.outputs import add_output_flags, check_outputs, write_outputs
from ui.cli.score import of_weeks, scored
from ui.cli.terminal import Answer, stop_on_interrupt, tell
from ui.cli.values import whole

_Built = TypeVar("_Built", Plan, Centre)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--mend",
        type=whole,
        action="append",
        default=[],
        metavar="N",
        help="where no roster is possible, take the mend with this number",
    )
    parser.add_argument(
        "--no-remedies",
        action="store_true",
        help="for a team that falls short, do not work out what extra hours and hires would buy",
    )
    add_weeks_flag(parser)
    add_output_flags(parser)
    add_plan_flags(parser)


def run(arguments: Namespace) -> Answer:
    started = perf_counter()
    if arguments.plan_weeks not in (None, 1):
        return _run_weeks(arguments, started)
    plan = load_plan(arguments)
    check_outputs(plan, arguments)
    _check_can_build(given := plan)
    with stop_on_interrupt() as stop:
        plan = _build(plan, arguments.mend, stop)
        figures, found = score_plan(plan), []
        answer = scored(plan, broken_rules(plan), figures)
        if plan.settings.max_changes is not None:
            answer = _with_changes(answer, _changes(given, plan))
            plan = replace(plan, settings=replace(plan.settings, max_changes=None))
        elif plan.team and figures.is_clearly_below(wanted_chance(plan)):
            found = [] if arguments.no_remedies or stop() else _remedies(plan, stop)
            answer = _with_remedies(answer, found)
        write_outputs(plan, arguments, found)
    assert plan.report, "a built plan has a report"
    return _with_report(answer, plan.report, perf_counter() - started)


def _run_weeks(arguments: Namespace, started: float) -> Answer:
    given, mondays = load_centre(arguments)
    arguments.centre = given
    check_outputs(given.week(mondays[0]), arguments)
    if is_limited := given.common.settings.max_changes is not None:
        for monday in mondays:
            _check_can_build(given.week(monday))
    with stop_on_interrupt() as stop:
        centre = _mending(
            given,
            lambda centre: build_weeks(centre, mondays, _BoundsLog(), stop),
            lambda centre, plan: with_week(centre, plan.forecast.monday, plan),
            arguments.mend,
        )
    if not all(centre.own(monday).report and centre.own(monday).roster for monday in mondays):
        raise Cancelled
    common = replace(centre.common, settings=replace(centre.common.settings, max_changes=None))
    arguments.centre = centre = replace(centre, common=common)
    plans = [centre.week(monday) for monday in mondays]
    answer = of_weeks(plans, [scored(plan, broken_rules(plan)) for plan in plans])
    if is_limited:
        changes = ((m, w) for m in mondays for w in _changes(given.week(m), centre.week(m)))
        answer = _with_changes(answer, [f"Week of {m}: {words}" for m, words in changes])
    write_outputs(plans[0], arguments, later=plans[1:])
    reports = {monday: report for monday in mondays if (report := centre.own(monday).report)}
    notes = tuple(f"Week of {m}: {note}" for m, report in reports.items() for note in report.notes)
    in_all = replace(reports[mondays[-1]], bounds=total_bounds(centre, mondays), notes=notes)
    return _with_report(answer, in_all, perf_counter() - started)


def _check_can_build(plan: Plan) -> None:
    if plan.actuals:
        raise InputError(
            "This week is under way, and a build would change days that are past. Use rescue."
        )
    if plan.settings.max_changes is not None and plan.roster is None:
        raise InputError("--max-changes needs a roster to change. Give a saved plan, or --roster.")


def _changes(given: Plan, built: Plan) -> list[str]:
    return [change.words() for change in changes_between(given.roster, built.roster)]


def _with_changes(answer: Answer, words: list[str]) -> Answer:
    heading = f"{len(words) or 'No'} change{'s' * (len(words) != 1)}{':' if words else '.'}"
    return Answer(
        {**answer.fields, "changes": words}, "\n".join([answer.text, "", heading, *words])
    )


def _remedies(plan: Plan, stop: StopCheck) -> list[Remedy]:
    tell("The team falls short. Working out what extra hours and hires would buy.")
    try:
        return remedies(plan, stop=stop)
    except Cancelled:
        return []


def _with_remedies(answer: Answer, found: list[Remedy]) -> Answer:
    fields = [
        {"remedy": each.label, "words": each.words(), **each.score.figures()} for each in found
    ]
    text = "\n".join([answer.text, *([""] if found else []), *(each.words() for each in found)])
    return Answer({**answer.fields, "remedies": fields}, text)


def _build(plan: Plan, choices: list[int], stop: StopCheck) -> Plan:
    build = partial(build_roster, progress=_BoundsLog(), stop=stop)
    return _mending(plan, build, lambda _, mended: mended, choices)


def _mending(
    given: _Built,
    build: Callable[[_Built], _Built],
    with_mend: Callable[[_Built, Plan], _Built],
    choices: list[int],
) -> _Built:
    """Each obstacle met uses up one of the mends chosen."""
    remaining = list(choices)
    while True:
        try:
            return build(given)
        except NoRoster as obstacle:
            if not (remaining and 1 <= remaining[0] <= len(obstacle.mends)):
                raise InputError(
                    _offer(obstacle, choices[: len(choices) - len(remaining)])
                ) from None
            mend = obstacle.mends[remaining.pop(0) - 1]
            tell(f"Mended: {mend.label}")
            given = with_mend(given, mend.plan)


def _offer(obstacle: NoRoster, taken: list[int]) -> str:
    earlier = "".join(f"--mend {choice} " for choice in taken)
    offers = [f"  {earlier}--mend {n}  {mend.label}" for n, mend in enumerate(obstacle.mends, 1)]
    return "\n".join([str(obstacle), *(["To mend it, run again with:"] if offers else []), *offers])


class _BoundsLog:
    """Tells the bounds each time they visibly move."""

    def __init__(self) -> None:
        self._last = ""

    def __call__(self, progress: BuildProgress | WeeksProgress) -> None:
        if (text := _describe(progress.bounds)) != self._last:
            tell(f"{progress.bounds.seconds:5.1f} s  {text}")
            self._last = text


def _describe(bounds: Bounds) -> str:
    if not bounds.is_proven:
        best = "no roster yet" if bounds.upper is None else f"best roster {bounds.upper:,.0f}"
        return f"{best}; no lower bound is proven"
    floor = f"no roster can cost less than {bounds.lower:,.0f}"
    if bounds.upper is None:
        return floor
    return f"best roster {bounds.upper:,.0f}; {floor} (gap {bounds.gap:.2%})"


def _with_report(score: Answer, report: BuildReport, seconds: float) -> Answer:
    is_proven = report.bounds.is_proven or "queues" not in score.fields
    fields = {
        **score.fields,
        "method": report.method,
        "lower_bound": report.bounds.lower if is_proven else None,
        "upper_bound": report.bounds.upper,
        "gap": report.bounds.gap if is_proven else None,
        "stopped": report.stopped,
        "seconds": seconds,
        "notes": report.notes,
    }
    ending = [
        f"Stopped after {seconds:.1f} s because {report.stopped.reason}.",
        f"On the solver's own weeks: {_describe(report.bounds)}.",
        *report.notes,
    ]
    return Answer(fields, "\n".join([score.text, "", *ending]))
