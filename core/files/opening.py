"""Opens any file that the user may have: a forecast, a history or a saved plan."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from core.arrivals.learning import ArrivalModel, learn, uncertainty_on
from core.arrivals.past_weeks import monday_of
from core.arrivals.relearning import followed, under_calendar, with_strain_of
from core.arrivals.special_days import named_days
from core.arrivals.week_hours import with_week_hours
from core.files.reading.account import Account, Fate
from core.files.reading.choices import Choices
from core.files.reading.language.channels import says_outbound
from core.files.reading.language.roles import FIGURES, Role
from core.files.reading.language.vocabulary import says_total, says_version
from core.files.reading.layout.axes import View
from core.files.reading.layout.tables import Table, chosen_sheets, find_tables
from core.files.reading.reader import Reading, read_calls
from core.files.reading.series.accounting import account_of
from core.files.reading.series.queues import separable
from core.files.reading.sources.sheets import Sheet, is_workbook, read_sheets
from core.model.by_queue import with_parts
from core.model.calendar import Calendar
from core.model.errors import InputError
from core.model.forecast import Forecast, Uncertainty
from core.model.history import History
from core.model.jobs import ShareDone, StopCheck, ignore, never
from core.model.plan import Plan
from core.model.queues import CallQueue
from core.model.rules import Rules
from core.model.week import DAY_NAMES
from core.rostering.defaults import new_plan, usual_penalty
from core.schedule.centre import Centre

HANDLE_TIME_ASSUMED = f"The file has no handle time, so {Rules().handle_seconds:g} s was assumed."

_READERS_CHOICE, _NO_CALENDAR = Choices(), Calendar()
_MOST_NAMED = 5
_SHEETS_OF_A_PLAN = {"Roster", "Forecast", "Rules", "Shift types"}


@dataclass(frozen=True)
class Opened:
    plan: Plan
    warnings: tuple[str, ...] = ()
    reading: Reading | None = None
    tables: Sequence[Table] = ()
    account: Account = field(default_factory=Account, compare=False)
    centre: Centre | None = field(default=None, compare=False)  # of a saved plan: every week
    sheets: Sequence[Sheet] = field(default=(), compare=False, repr=False)  # that were read

    @property
    def saved(self) -> bool:
        """Whether it is a plan of ours, which Save may overwrite."""
        return self.reading is None


def open_file(
    path: Path,
    choices: Choices = _READERS_CHOICE,
    model: ArrivalModel = ArrivalModel.LEARNED,
    own_forecast: Forecast | None = None,
    progress: ShareDone = ignore,
    stop: StopCheck = never,
    calendar: Calendar = _NO_CALENDAR,
    monday: date | None = None,
) -> Opened:
    """Raises a Question where the file can be read in several ways, which `choices` then settle.

    A saved plan keeps its own calendar and weeks, of which `monday` chooses one.
    """
    if is_workbook(path):
        from core.files.workbook import is_plan
        from core.files.workbook.loading import read_saved

        if is_plan(path):
            plan, centre, warnings = read_saved(path, monday)
            return Opened(plan, warnings, centre=centre)
    sheets = read_sheets(path, lambda share: progress(0.5 * share), stop, choices.encoding)
    refuse_unmarked_plan(path.name, sheets, choices)
    tables = find_tables(sheets, choices, stop)
    progress(0.75)
    reading = read_calls(tables, choices, stop)
    progress(0.95)
    opened = plan_for(reading, path.stem, model, own_forecast, calendar, monday)
    return with_account(opened, sheets, tables, choices)


def with_account(
    opened: Opened,
    sheets: list[Sheet],
    tables: Sequence[Table],
    choices: Choices,
    others: Sequence[Account] = (),
) -> Opened:
    """The reader has already warned of what it doubts within its tables.

    `others` have used some of the same sheets' cells.
    """
    wanted = (*FIGURES, Role.DEVIATION, Role.ABSENCE)
    account = account_of(chosen_sheets(sheets, choices), tables, wanted)
    for other in others:
        for sheet, row, column in other.places(Fate.USED):
            verdict = other.verdict(sheet.name, row, column)
            account.claim(View(sheet, sheet.rows), row, column, verdict)
    known = len(account.doubts)
    warnings = (*account.close().doubts[known:], *opened.warnings)
    return replace(opened, warnings=warnings, tables=tables, account=account, sheets=sheets)


def plan_for(
    reading: Reading,
    title: str,
    model: ArrivalModel = ArrivalModel.LEARNED,
    own_forecast: Forecast | None = None,
    calendar: Calendar = _NO_CALENDAR,
    monday: date | None = None,
    queues: Sequence[CallQueue] = (),
) -> Opened:
    """A first plan, for the week with `monday` if that is given.

    Given the user's `own_forecast`, a history yields only its uncertainty.
    """
    calls, monday = reading.calls, monday and monday_of(monday)
    title += "" if queues else _picked_out(reading)
    if isinstance(calls, History):
        own = own_forecast and replace(own_forecast, monday=monday or own_forecast.monday)
        own = own and under_calendar(Plan(own), calendar).forecast
        learned = learn(calls, model, own, calendar, monday, queues)
        rules = learned.applied_to(Rules())
        if own:
            rules = replace(new_plan(own).rules, patience_seconds=rules.patience_seconds)
        plan = replace(new_plan(learned.forecast, rules, title), history=calls, calendar=calendar)
        plan, notes = with_week_hours(plan, learned.open_within), learned.notes
    elif own_forecast:
        raise InputError("Uncertainty is learned from several weeks, and this file has only one.")
    else:
        plan = new_plan(replace(calls, monday=monday or calls.monday), title=title)
        plan = under_calendar(plan, calendar)
        notes = _holidays_in(plan)
    assumed = () if plan.forecast.handle_seconds else (HANDLE_TIME_ASSUMED,)
    return Opened(_with_usual_handle_time(plan), (*reading.warnings, *notes, *assumed), reading)


def _picked_out(reading: Reading) -> str:
    """Such as " (Sales)", where that is one queue of several. Actuals then go by it."""
    used = [queue.name for queue in reading.queues if queue.used]
    left = {queue.name for queue in reading.queues} - {q.name for q in separable(reading.queues)}
    is_some = any(
        not (says_version(name) or says_total(name) or says_outbound(name)) for name in left
    )
    return f" ({', '.join(used)})" if is_some and all(used) and len(used) <= _MOST_NAMED else ""


def into_plan(current: Plan, imported: Plan) -> Plan:
    """The imported calls under the current rules, calendar, team and roster.

    A plain forecast that says nothing of its uncertainty keeps the current plan's. Queues keep
    their settings, and their shares of calls that are not given by queue.
    """
    new = [queue for queue in imported.rules.queues if not current.rules.queue(queue.name)]
    if not (new or current.rules.queues):
        return _into_plan(current, imported)
    rules = replace(current.rules, queues=(*current.rules.queues, *new))
    if not current.rules.queues:
        of_queues = ("queue_groups", "queue_correlation")
        rules = replace(rules, **{name: getattr(imported.rules, name) for name in of_queues})
    plan = _into_plan(replace(current, rules=rules), imported)
    given = {part.queue: part for part in plan.forecast.parts}
    parts = tuple(({part.queue: part for part in current.forecast.parts} | given).values())
    return (
        with_parts(plan, parts)
        if given
        else replace(plan, forecast=replace(plan.forecast, parts=parts))
    )


def _into_plan(current: Plan, imported: Plan) -> Plan:
    plan = replace(current, report=None, studies=())
    if imported.history is None and imported.forecast.uncertainty == Uncertainty():
        errors = uncertainty_on(imported.grid, current.forecast)
        plan = replace(plan, forecast=replace(imported.forecast, uncertainty=errors))
        return followed(current, plan, keep_calls=True, as_given=True)
    region = current.calendar.region or (imported.calendar.region if imported.history else "")
    calendar = replace(current.calendar, region=region)
    theirs = replace(calendar, usual_hours=imported.calendar.usual_hours)
    imported = followed(imported, replace(imported, calendar=theirs), as_given=True)
    errors = with_strain_of(current, imported.forecast.uncertainty)
    plan = replace(
        plan,
        forecast=replace(imported.forecast, uncertainty=errors),
        history=imported.history or current.history,
        calendar=calendar,
    )
    hours = imported.rules.opening_hours
    return with_week_hours(plan, [(d, hours.days[d]) for d, _ in imported.calendar.usual_hours])


def _holidays_in(plan: Plan) -> tuple[str, ...]:
    monday = plan.forecast.monday
    named = (
        named_days(replace(plan.calendar, events=()), monday, monday + timedelta(6))
        if monday
        else {}
    )
    return tuple(
        f"{DAY_NAMES[day.weekday()]} is {name}. The file's calls are taken to allow for that."
        for day, name in named.items()
        if plan.calls.reshape(7, -1)[day.weekday()].any()
    )


def _with_usual_handle_time(plan: Plan) -> Plan:
    """Intervals that have no handle time of their own take the file's average, not a default."""
    seconds = np.array(plan.forecast.handle_seconds, dtype=float)
    calls = np.where(np.isnan(seconds), 0, plan.forecast.calls) if len(seconds) else seconds
    if not calls.any():
        return plan
    usual = round(float(np.nansum(seconds * calls) / calls.sum()))
    plan = replace(plan, rules=replace(plan.rules, handle_seconds=usual))
    return replace(plan, rules=replace(plan.rules, penalty_per_point=usual_penalty(plan)))


def refuse_unmarked_plan(name: str, sheets: Sequence[Sheet], choices: Choices) -> None:
    """Its many tables would otherwise be read as queues."""
    if choices.sheet is None and {sheet.name for sheet in sheets} >= _SHEETS_OF_A_PLAN:
        raise InputError(
            f'{name} is a saved plan without its sheet "CallRoster plan". Copy that sheet '
            "in from any other saved plan, or choose the sheet Forecast to read only the calls."
        )
