"""The work behind the dialog, done on its worker: one reading for each set of choices."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from core.arrivals.learning import ArrivalModel
from core.files.opening import Opened, plan_for, refuse_unmarked_plan, with_account
from core.files.queue_table import QueueTable
from core.files.queues import keep_apart, queues_in, with_files
from core.files.reading.choices import Choices, Question
from core.files.reading.layout.fingerprint import fingerprint
from core.files.reading.layout.summary import Taken, summarise
from core.files.reading.layout.tables import find_tables
from core.files.reading.reader import Reading, read_calls
from core.files.reading.series.queues import Queue
from core.files.reading.sources.sheets import Sheet, read_sheets
from core.files.weeks import as_forecast, is_forecast
from core.model.calendar import Calendar
from core.model.errors import InputError
from core.model.forecast import Forecast
from core.model.history import History
from core.model.jobs import ShareDone, StopCheck
from core.schedule.build import MOST_TOGETHER
from ui.importing.remembered import recall
from ui.kit.region import proposed_calendar


@dataclass(frozen=True)
class Request:
    choices: Choices = field(default_factory=Choices)
    model: ArrivalModel = ArrivalModel.LEARNED
    own_forecast: Forecast | None = None
    fills_weeks: bool | None = False  # each of the file's; None: if it seems to be a forecast
    queues: QueueTable | None = None  # to keep them apart by; None adds them together
    more_files: tuple[Path, ...] = ()  # of further queues


@dataclass(frozen=True)
class Preview:
    """As far as the reading got: to `opened`, or else to a `problem`."""

    sheets: list[Sheet]
    request: Request
    taken: tuple[Taken, ...] = ()
    reading: Reading | None = None
    opened: Opened | None = None
    problem: InputError | None = None
    recalled: bool = False
    may_fill: bool = False  # the file could be a forecast for each of its weeks
    queues: tuple[Queue, ...] = ()  # that could be kept apart


def first_preview(
    path: Path,
    progress: ShareDone,
    stop: StopCheck,
    fills_weeks: bool | None = False,
    queues: QueueTable | None = None,
) -> Preview:
    """With the choices made for this layout before, unless they no longer fit."""
    sheets = read_sheets(path, lambda share: progress(share / 2), stop)

    def second_half(share: float) -> None:
        progress((1 + share) / 2)

    usual = Request(fills_weeks=fills_weeks, queues=queues)
    if (choices := recall(fingerprint(sheets))) != Choices():
        shown = preview(sheets, path.stem, replace(usual, choices=choices), second_half, stop)
        if shown.opened or isinstance(shown.problem, Question):
            return replace(shown, recalled=True)
    return preview(sheets, path.stem, usual, second_half, stop)


def preview(
    sheets: list[Sheet], title: str, request: Request, progress: ShareDone, stop: StopCheck
) -> Preview:
    shown = Preview(sheets, request)
    try:
        refuse_unmarked_plan(title, sheets, request.choices)
        tables = find_tables(sheets, request.choices, stop)
        shown = replace(shown, taken=tuple(summarise(tables)))
        progress(0.4)
        reading = read_calls(tables, request.choices, stop)
        shown = replace(shown, reading=reading)
        progress(0.9)
        own = request.own_forecast if isinstance(reading.calls, History) else None
        calendar = proposed_calendar() if isinstance(reading.calls, History) else Calendar()
        opened = plan_for(reading, title, request.model, own, calendar)
        opened = with_account(opened, sheets, tables, request.choices)
        if request.more_files:
            opened = with_files(opened, request.more_files, request.choices)
        shown = replace(shown, queues=queues_in(opened, request.choices))
        if request.queues and len(shown.queues) > 1:
            opened = keep_apart(
                opened, request.choices, request.queues, request.model, own, stop=stop
            )
        if opened.plan.history and not own and len(reading.mondays) > 1:
            seems = is_forecast(opened)
            shown = replace(shown, may_fill=seems or len(reading.mondays) <= MOST_TOGETHER)
            if seems if request.fills_weeks is None else request.fills_weeks:
                opened = as_forecast(opened, request.choices, calendar, stop)
        return replace(shown, opened=opened)
    except InputError as problem:
        return replace(shown, problem=problem)
