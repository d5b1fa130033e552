"""The window's actions that export the roster for other programs."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, QTimeZone
from PySide6.QtWidgets import QInputDialog, QWidget

from core.files.atomic import WriteError
from core.files.exports.shifts import write_shifts
from core.files.names import suggested_name
from core.model.errors import InputError
from core.model.plan import Plan
from core.rostering.editing.publishing import people_to_tell
from ui.kit import formats, widgets
from ui.kit.places import choose_file, choose_folder, usual_folder
from ui.saving.list_separator import list_separator
from ui.saving.waiting import wait_for

_WEEKS_OFFERED = range(-4, 27)  # from this one


def export_shifts(parent: QWidget, plan: Plan) -> Path | None:
    """The file that was written, if one was."""
    suggestion = usual_folder() / f"{suggested_name(plan, 'shifts')}.csv"
    choose = partial(choose_file, parent, "Export the shifts", suggestion, "CSV file")
    decimal_comma = QLocale().decimalPoint() == ","
    write = partial(write_shifts, plan, decimal_comma=decimal_comma, separator=list_separator())
    return _export(parent, choose, write) if _has_roster(parent, plan) else None


def export_calendars(parent: QWidget, plan: Plan) -> Path | None:
    """The folder that they were written to, if they were."""
    from core.files.exports import calendars  # slow to import

    if not _has_roster(parent, plan) or not (monday := plan.forecast.monday or _ask_week(parent)):
        return None
    try:
        calendars.centre_zone(plan)
    except InputError as error:
        widgets.tell(parent, "The calendars were not exported.", str(error))
        return None
    with suppress(InputError):  # without its name, the computer's zone is given in UTC
        named = replace(plan, time_zone=plan.time_zone or _system_zone())
        plan = named if calendars.centre_zone(named) else plan
    names = None
    if changed := people_to_tell(plan):
        answers = [f"The {formats.count(len(changed), 'changed week')}", "Everybody's", "Cancel"]
        detail = "Opening the new calendar updates or cancels the shifts that they already have."
        answer = widgets.ask(parent, "Whose calendars do you need?", detail, answers)
        if answer == "Cancel":
            return None
        names = changed if answer == answers[0] else None

    def choose() -> Path | None:
        if not (folder := choose_folder(parent, "Choose a folder for the calendars")):
            return None
        paths = calendars.calendar_paths(plan, monday, folder).values()
        if changed or not any(map(os.path.lexists, paths)):
            return folder
        question = "That folder already has calendars for this week."
        answer = widgets.ask(parent, question, "", ["Replace them", "Cancel"])
        return None if answer == "Cancel" else folder

    return _export(parent, choose, partial(calendars.write_calendars, plan, monday, names=names))


def _system_zone() -> str:
    return bytes(QTimeZone.systemTimeZoneId().data()).decode()


def _has_roster(parent: QWidget, plan: Plan) -> bool:
    if plan.roster is None:
        widgets.tell(parent, "There is no roster to export yet.", "Press Build roster first.")
    return plan.roster is not None


def _ask_week(parent: QWidget) -> date | None:
    today = date.today()
    mondays = [today + timedelta(7 * week - today.weekday()) for week in _WEEKS_OFFERED]
    weeks = {f"{formats.day_heading(0, monday)} {monday.year}": monday for monday in mondays}
    chosen, agreed = QInputDialog.getItem(
        parent,
        "Export calendars",
        "This plan has no dates. Which week is it for?",
        list(weeks),
        _WEEKS_OFFERED.index(1),
        editable=False,
    )
    return weeks[chosen] if agreed else None


def _export(
    parent: QWidget, choose: Callable[[], Path | None], write: Callable[[Path], None]
) -> Path | None:
    path = choose()
    while path:
        try:
            wait_for(parent, "Exporting…", partial(write, path))
        except WriteError as error:
            answers = ["Retry", "Save As…", "Cancel"]
            answer = widgets.ask(parent, "The export did not finish.", str(error), answers)
            path = path if answer == "Retry" else None if answer == "Cancel" else choose()
        else:
            break
    return path
