"""Enters a report into a plan. Whatever is refused leaves the plan as it was."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from core.files.actuals.doubts import Answers, Doubt
from core.files.actuals.queues import ask_which, by_queue, in_the_title, with_queue_actuals
from core.files.actuals.reports import WrongWeek, reports_of
from core.files.actuals.rows import Rows, read_rows
from core.files.actuals.sentence import is_sentence, read_sentences
from core.files.reading.choices import ALL_QUEUES, Choices, Question
from core.files.reading.findings import Findings
from core.files.reading.sources.sheets import Sheet, pasted_sheet, read_sheets
from core.model.actuals import INVENTED, Actuals, QueueActuals, Reported
from core.model.by_queue import for_queue
from core.model.errors import InputError
from core.model.jobs import StopCheck, ignore, never
from core.model.plan import Plan
from core.model.week import DAY_NAMES, DAYS
from core.queueing.banked import actuals_of, calls_by_minute

MOST_CELLS = 1_000_000
_LULL_CALLS = 5  # a report leaves out its empty intervals, and so few were due that they may be
_UNLIKE = 2.5  # times the forecast, or that much under it


@dataclass(frozen=True)
class Entered:
    plan: Plan
    warnings: tuple[str, ...]
    doubts: tuple[str, ...] = ()  # those of the warnings that stop a silent import
    level_from: str = ""  # the heading of the column that gave the service level


def enter_file(
    plan: Plan, path: Path, answers: Answers | None = None, stop: StopCheck = never
) -> Entered:
    """Raises a Doubt where only the user can settle how to read it."""
    answers = answers or Answers()
    sheets = read_sheets(path, ignore, stop, answers.choices.encoding, MOST_CELLS)
    rows = sheets[0].rows if sheets[0].separator and len(sheets[0].rows) <= 7 else []
    text = "\n".join((sheets[0].separator or "").join(filter(None, map(_text, r))) for r in rows)
    try:
        entered = _enter(plan, lambda: sheets, text, answers, stop, path.stem)
    except Doubt:
        raise
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    assert entered.plan.actuals
    actuals = replace(entered.plan.actuals, source=str(path.resolve()))
    return replace(entered, plan=replace(entered.plan, actuals=actuals))


def enter_text(
    plan: Plan, text: str, answers: Answers | None = None, stop: StopCheck = never
) -> Entered:
    """A pasted table, or a sentence."""
    if not text.strip():
        raise InputError("There is nothing to read. Copy the report, with its headings, first.")
    return _enter(plan, lambda: [pasted_sheet(text, MOST_CELLS)], text, answers or Answers(), stop)


def _enter(
    plan: Plan,
    sheets: Callable[[], list[Sheet]],
    text: str,
    answers: Answers,
    stop: StopCheck,
    name: str = "",
) -> Entered:
    doubts, level_from, parts = tuple[str, ...](), "", list[QueueActuals]()
    if is_sentence(text):
        reports, findings = read_sentences(text, plan.forecast.monday), Findings()
    else:
        reports, parts, findings, rows = _read(plan, sheets(), answers, stop, name)
        doubts, level_from = rows.account.doubts, rows.level_from
    old, due = actuals_of(plan), calls_by_minute(plan)
    if old and old.source == INVENTED:
        old = None
    if not (old or reports):
        raise InputError("The report has only email. Enter the calls so far first.")
    actuals = old or Actuals(tuple(reports), plan.forecast.monday)
    actuals = actuals.updated(reports, due) if old and reports else actuals
    actuals = _with_lulls(with_queue_actuals(plan, actuals, reports, parts), plan, findings)
    if parts:
        live = [queue.name for queue in plan.rules.queues if queue.is_live]
        given = [part.queue for part in parts if part.queue in live]
        due = sum((calls_by_minute(for_queue(plan, name)) for name in given), 0 * due)
        lacking = [name for name in live if name not in {part.queue for part in actuals.parts}]
        findings.point_at("With no figures yet, these count as forecast", lacking, len(lacking))
    came = sum(report.calls for report in reports)
    expected = sum(due[report.first_minute : report.end].sum() for report in reports)
    if max(came, expected) > max(_UNLIKE * min(came, expected), 50):
        findings.say(
            f"The report has {came:,.0f} calls where the forecast has {expected:,.0f}. "
            "Check that both are of the same queues."
        )
    if actuals.is_estimated:
        findings.say("Where the report gives only calls, their service level is estimated.")
    return Entered(
        replace(plan, actuals=actuals), (*doubts, *findings.warnings), doubts, level_from
    )


def _read(
    plan: Plan, sheets: list[Sheet], answers: Answers, stop: StopCheck, name: str
) -> tuple[list[Reported], list[QueueActuals], Findings, Rows]:
    """The plan's own week settles the reader's questions about dates."""
    findings, monday = Findings(), plan.forecast.monday
    choices = answers.choices
    if plan.rules.queues and not choices.queues:
        choices = replace(choices, queues=(ALL_QUEUES,))
    try:
        rows = read_rows(sheets, choices, plan.time_zone, findings, stop, plan.rules.target_seconds)
    except Question as question:
        ways = _ways(question, answers)
        if not (monday and question.field in ("date_order", "year")):
            raise Doubt(str(question), ways) from None
        if question.field == "year":
            years = (monday.year, monday.year + 1)
            ways = {
                str(y): replace(answers, choices=replace(answers.choices, year=y)) for y in years
            }
        refusals = []
        for way in ways.values():
            try:
                return _read(plan, sheets, way, stop, name)
            except WrongWeek as refusal:
                refusals.append(refusal)
        raise refusals[0] from None
    if plan.rules.queues:
        return *by_queue(rows, plan, answers, findings, name), findings, rows
    if not choices.queues and (own := in_the_title(plan, rows)):
        only = replace(answers, choices=replace(choices, queues=own))
        return _read(plan, sheets, only, stop, name)
    reports = reports_of(rows, plan, answers, findings)
    if not choices.queues:
        ask_which(plan, rows, reports, answers)
    return reports, [], findings, rows


def _ways(question: Question, answers: Answers) -> dict[str, Answers]:
    choices: dict[str, Choices]
    if question.field == "days":  # a forecast may stand for several days, and a report cannot
        pairs = zip(DAY_NAMES, DAYS, strict=True)
        choices = {name: replace(answers.choices, days=day) for name, day in pairs}
    else:
        choices = {way: question.answered(answers.choices, way) for way in question.answers}
    return {way: replace(answers, choices=each) for way, each in choices.items()}


def _with_lulls(actuals: Actuals, plan: Plan, findings: Findings) -> Actuals:
    """A gap in which few calls were due had none. A longer one stays unknown."""
    due, lulls, end = calls_by_minute(plan), [], 0
    for report in actuals.reports:
        if report.first_minute > end and (calls := due[end : report.first_minute].sum()):
            gap = Reported(end, report.first_minute - end, 0)
            if calls < _LULL_CALLS:
                lulls.append(gap)
            else:
                findings.point_at("With no figures, these count as forecast", [gap.label])
        end = report.end
    return replace(actuals, reports=(*actuals.reports, *lulls))


def _text(cell: object) -> str:
    return "" if cell is None else str(cell)
