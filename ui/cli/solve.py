"""`solve`: build a roster."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from time import perf_counter

from core.analysis.remedies import Remedy, remedies, wanted_chance
from core.analysis.scoring import score_plan
from core.model.errors import Cancelled, InputError
from core.model.jobs import StopCheck
from core.model.plan import Plan
from core.model.solving import Bounds, BuildReport
from core.rostering.build import BuildProgress, build_roster
from core.rostering.changes import Change, changes_between
from core.rostering.checks import broken_rules
from core.rostering.obstacles import NoRoster
from ui.cli.flags import add_plan_flags, load_plan
from ui.cli.outputs import add_output_flags, check_outputs, write_outputs
from ui.cli.score import scored
from ui.cli.terminal import Answer, stop_on_interrupt, tell
from ui.cli.values import whole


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
    add_output_flags(parser)
    add_plan_flags(parser)


def run(arguments: Namespace) -> Answer:
    started = perf_counter()
    plan = load_plan(arguments)
    check_outputs(plan, arguments)
    _check_can_build(given := plan)
    with stop_on_interrupt() as stop:
        plan = _build(plan, arguments.mend, stop)
        figures, found = score_plan(plan), []
        answer = scored(plan, broken_rules(plan), figures)
        if plan.settings.max_changes is not None:
            answer = _with_changes(answer, changes_between(given.roster, plan.roster))
            plan = replace(plan, settings=replace(plan.settings, max_changes=None))
        elif plan.team and figures.is_clearly_below(wanted_chance(plan)):
            found = [] if arguments.no_remedies or stop() else _remedies(plan, stop)
            answer = _with_remedies(answer, found)
        write_outputs(plan, arguments, found)
    assert plan.report, "a built plan has a report"
    return _with_report(answer, plan.report, perf_counter() - started)


def _check_can_build(plan: Plan) -> None:
    if plan.actuals:
        raise InputError(
            "This week is under way, and a build would change days that are past. Use rescue."
        )
    if plan.settings.max_changes is not None and plan.roster is None:
        raise InputError("--max-changes needs a roster to change. Give a saved plan, or --roster.")


def _with_changes(answer: Answer, changes: list[Change]) -> Answer:
    words = [change.words() for change in changes]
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
    """Each obstacle met uses up one of the mends chosen."""
    remaining = list(choices)
    while True:
        try:
            return build_roster(plan, _BoundsLog(), stop)
        except NoRoster as obstacle:
            if not (remaining and 1 <= remaining[0] <= len(obstacle.mends)):
                raise InputError(
                    _offer(obstacle, choices[: len(choices) - len(remaining)])
                ) from None
            mend = obstacle.mends[remaining.pop(0) - 1]
            tell(f"Mended: {mend.label}")
            plan = mend.plan


def _offer(obstacle: NoRoster, taken: list[int]) -> str:
    earlier = "".join(f"--mend {choice} " for choice in taken)
    offers = [f"  {earlier}--mend {n}  {mend.label}" for n, mend in enumerate(obstacle.mends, 1)]
    return "\n".join([str(obstacle), *(["To mend it, run again with:"] if offers else []), *offers])


class _BoundsLog:
    """Tells the bounds each time they visibly move."""

    def __init__(self) -> None:
        self._last = ""

    def __call__(self, progress: BuildProgress) -> None:
        if (text := _describe(progress.bounds)) != self._last:
            tell(f"{progress.bounds.seconds:5.1f} s  {text}")
            self._last = text


def _describe(bounds: Bounds) -> str:
    floor = f"no roster can cost less than {bounds.lower:,.0f}"
    if bounds.upper is None:
        return floor
    return f"best roster {bounds.upper:,.0f}; {floor} (gap {bounds.gap:.2%})"


def _with_report(score: Answer, report: BuildReport, seconds: float) -> Answer:
    fields = {
        **score.fields,
        "method": report.method,
        "lower_bound": report.bounds.lower,
        "upper_bound": report.bounds.upper,
        "gap": report.bounds.gap,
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
