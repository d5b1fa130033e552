"""Bringing in a staff list or leave from a file, with the questions that it may raise."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from core.files.reading.findings import listed
from core.files.staff.accounting import called
from core.files.staff.opening import open_staff, staff_sheets
from core.files.staff.overwriting import keeping_stated, overwritten
from core.files.team_table import TeamTable
from core.model.errors import InputError
from core.model.plan import Plan
from ui.kit import formats, widgets

if TYPE_CHECKING:
    from core.files.leave.requests import LeaveList
    from ui.importing.kinds import OtherKind

_UPDATE, _REPLACE, _CANCEL = "Add and update", "Replace the team", "Cancel"
_OVERWRITE, _KEEP = "Use the file's", "Keep the plan's"


def import_staff(
    parent: QWidget,
    plan: Plan,
    path: Path,
    other_kind: "OtherKind | None" = None,
    always_show: bool = False,
) -> tuple[Plan, TeamTable] | None:
    """None if it was cancelled, or refused with a message."""
    from core.files.workbook import is_plan  # these would slow the window's start
    from ui.importing.lists import bring_in, staff_reader

    try:
        if is_plan(path):
            table = open_staff(path, plan)
        else:
            sheets = staff_sheets(path)
            tried = bring_in(parent, path, staff_reader(plan), sheets, other_kind, always_show)
            if not (tried and tried.read):
                return None
            table = tried.read.result.from_file(path.name)
        if not (kept := _ask_before_overwriting(parent, plan, table)):
            return None
        answer = _ask_how(parent, plan, kept)
        return None if answer == _CANCEL else (kept.into(plan, answer == _UPDATE), kept)
    except InputError as error:
        widgets.tell(parent, f"The team in {path.name} was not imported.", str(error))
        return None


def import_leave(
    parent: QWidget,
    plan: Plan,
    path: Path,
    other_kind: "OtherKind | None" = None,
    always_show: bool = False,
) -> "tuple[Plan, LeaveList] | None":
    """None if it was cancelled, or refused with a message."""
    from ui.importing.lists import bring_in, leave_reader

    try:
        sheets = staff_sheets(path)
        tried = bring_in(parent, path, leave_reader(plan), sheets, other_kind, always_show)
        if not (tried and tried.read):
            return None
        leave = tried.read.result.from_file(path.name)
        return leave.into(plan), leave
    except InputError as error:
        widgets.tell(parent, f"The leave in {path.name} was not imported.", str(error))
        return None


def _ask_before_overwriting(parent: QWidget, plan: Plan, table: TeamTable) -> TeamTable | None:
    if not (changes := overwritten(plan, table.people)):
        return table
    question = f"The file would overwrite {formats.count(len(changes), 'value')} in the plan."
    which = listed(f"{name} ({called(field).lower()})" for name, field in changes)
    detail = f"{which}.\n\nEither way, new people come in and empty cells are filled."
    answer = widgets.ask(parent, question, detail, [_OVERWRITE, _KEEP, _CANCEL])
    if answer == _KEEP:
        return replace(table, people=keeping_stated(plan, table.people))
    return None if answer == _CANCEL else table


def _ask_how(parent: QWidget, plan: Plan, table: TeamTable) -> str:
    named = {name.casefold() for name in (*(person.name for person in table.people), *table.left)}
    others = sum(person.name.casefold() not in named for person in plan.team)
    if not others:
        return _UPDATE
    question = f"The file leaves out {formats.count(others, 'person', 'people')} in the team."
    detail = "Add and update keeps them. Replace removes them, and their lines become open."
    return widgets.ask(parent, question, detail, [_UPDATE, _REPLACE, _CANCEL])
