"""Opens any file that the user may have: a forecast, a history or a saved plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from core.arrivals.learning import ArrivalModel, learn, uncertainty_on
from core.files.reading.choices import Choices
from core.files.reading.layout.tables import Table, find_tables
from core.files.reading.reader import Reading, read_calls
from core.files.reading.sources.sheets import Sheet, is_workbook, read_sheets
from core.model.errors import InputError
from core.model.forecast import Forecast
from core.model.history import History
from core.model.jobs import ShareDone, StopCheck, ignore, never
from core.model.plan import Plan
from core.model.rules import Rules
from core.rostering.defaults import new_plan, usual_penalty

_READERS_CHOICE = Choices()
_SHEETS_OF_A_PLAN = {"Roster", "Forecast", "Rules", "Shift types", "Tour caps"}


@dataclass(frozen=True)
class Opened:
    plan: Plan
    warnings: tuple[str, ...] = ()
    reading: Reading | None = None
    tables: Sequence[Table] = ()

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
) -> Opened:
    """Raises a Question where the file can be read in several ways, which `choices` then settle."""
    if is_workbook(path):
        from core.files.workbook import is_plan, load_plan

        if is_plan(path):
            return Opened(load_plan(path))
    sheets = read_sheets(path, lambda share: progress(0.5 * share), stop, choices.encoding)
    refuse_unmarked_plan(path.name, sheets, choices)
    tables = find_tables(sheets, choices, stop)
    progress(0.75)
    reading = read_calls(tables, choices, stop)
    progress(0.95)
    return replace(plan_for(reading, path.stem, model, own_forecast), tables=tables)


def plan_for(
    reading: Reading,
    title: str,
    model: ArrivalModel = ArrivalModel.LEARNED,
    own_forecast: Forecast | None = None,
) -> Opened:
    """A first plan. Given the user's `own_forecast`, a history yields only its uncertainty."""
    if isinstance(reading.calls, History):
        learned = learn(reading.calls, model, own_forecast)
        rules = learned.applied_to(Rules())
        if own_forecast:
            rules = replace(new_plan(own_forecast).rules, patience_seconds=rules.patience_seconds)
        plan = replace(new_plan(learned.forecast, rules, title), history=reading.calls)
        return Opened(_with_usual_handle_time(plan), reading.warnings + learned.notes, reading)
    if own_forecast:
        raise InputError("Uncertainty is learned from several weeks, and this file has only one.")
    return Opened(
        _with_usual_handle_time(new_plan(reading.calls, title=title)), reading.warnings, reading
    )


def into_plan(current: Plan, imported: Plan) -> Plan:
    """The imported calls under the current rules, team and roster.

    A plain forecast says nothing of its uncertainty, so it keeps the current plan's.
    """
    forecast = imported.forecast
    if imported.history is None:
        forecast = replace(forecast, uncertainty=uncertainty_on(forecast.grid, current.forecast))
    history = imported.history or current.history
    return replace(current, forecast=forecast, history=history, report=None, studies=())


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
