"""The window's actions that export the roster for other programs."""

import os
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QInputDialog, QWidget

from core.files.atomic import WriteError
from core.files.exports.shifts import write_shifts
from core.files.names import suggested_name
from core.model.errors import InputError
from core.model.plan import Plan
from core.rostering.editing.publishing import people_to_tell
from core.schedule.centre import Centre
from ui.kit import formats, widgets
from ui.kit.places import choose_file, choose_folder, usual_folder
from ui.kit.rostered_weeks import choose_weeks
from ui.kit.waiting import wait_for
from ui.saving.list_separator import list_separator

_WEEKS_OFFERED = range(-4, 27)  # from this one


def export_shifts(parent: QWidget, plan: Plan, centre: Centre | None = None) -> Path | None:
    """The file that was written, if one was. With the plan's `centre`, it asks which weeks."""
    if not (weeks := _weeks(parent, "Export the shifts", plan, centre)):
        return None
    plan, *later = weeks
    suggestion = usual_folder() / f"{suggested_name(plan, 'shifts')}.csv"
    choose = partial(choose_file, parent, "Export the shifts", suggestion, "CSV file")
    decimal_comma = QLocale().decimalPoint() == ","
    write = partial(
        write_shifts, plan, decimal_comma=decimal_comma, separator=list_separator(), later=later
    )
    return export_to(parent, choose, write)


def export_calendars(parent: QWidget, plan: Plan, centre: Centre | None = None) -> Path | None:
    """The folder that they were written to, if they were. `centre` is as for `export_shifts`."""
    from core.files.exports import calendars  # slow to import

    if not (weeks := _weeks(parent, "Export calendars", plan, centre)):
        return None
    plan, *later = weeks
    if not (monday := plan.forecast.monday or _ask_week(parent)):
        return None
    try:
        calendars.centre_zone(plan)
    except InputError as error:
        widgets.tell(parent, "The calendars were not exported.", str(error))
        return None
    names = None
    if changed := [name for week in weeks for name in people_to_tell(week)]:
        answers = [f"The {len(changed):,} that changed", "Everybody's", "Cancel"]
        detail = (
            "Each shift keeps its identity, so a calendar app can update or cancel it. Some keep "
            "the old one instead, so tell people what has changed too."
        )
        answer = widgets.ask(parent, "Whose calendars do you need?", detail, answers)
        if answer == "Cancel":
            return None
        names = changed if answer == answers[0] else None

    def choose() -> Path | None:
        if not (folder := choose_folder(parent, "Choose a folder for the calendars")):
            return None
        paths = calendars.calendar_paths(plan, monday, folder, later).values()
        if changed or not any(map(os.path.lexists, paths)):
            return folder
        question = "That folder already has calendars for this week."
        answer = widgets.ask(parent, question, "", ["Replace them", "Cancel"])
        return None if answer == "Cancel" else folder

    return export_to(
        parent, choose, partial(calendars.write_calendars, plan, monday, names=names, later=later)
    )


def _weeks(parent: QWidget, title: str, plan: Plan, centre: Centre | None) -> list[Plan]:
    if not _has_roster(parent, plan):
        return []
    return choose_weeks(parent, title, centre, plan.forecast.monday) if centre else [plan]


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


def export_to(
    parent: QWidget, choose: Callable[[], Path | None], write: Callable[[Path], object]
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
