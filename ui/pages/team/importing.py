"""Bringing in a staff list from a file, with the questions that it may raise."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.files.reading.choices import Question
from core.files.staff.opening import open_staff
from core.files.team_table import TeamTable
from core.model.errors import InputError
from core.model.plan import Plan
from ui.kit import formats, widgets

_UPDATE, _REPLACE, _CANCEL = "Add and update", "Replace the team", "Cancel"


def import_staff(parent: QWidget, plan: Plan, path: Path) -> tuple[Plan, TeamTable] | None:
    """None if it was cancelled, or refused with a message."""
    try:
        if not (table := _read(parent, plan, path)):
            return None
        answer = _ask_how(parent, plan, table)
        return None if answer == _CANCEL else (table.into(plan, answer == _UPDATE), table)
    except InputError as error:
        widgets.tell(parent, f"The team in {path.name} was not imported.", str(error))
        return None


def _read(parent: QWidget, plan: Plan, path: Path) -> TeamTable | None:
    try:
        return open_staff(path, plan)
    except Question as question:
        detail = f"The other dates in {path.name} will be read the same way."
        answer = widgets.ask(parent, str(question), detail, [*question.answers, _CANCEL])
        order = question.answers.get(answer)
        return open_staff(path, plan, date_order=str(order)) if order else None


def _ask_how(parent: QWidget, plan: Plan, table: TeamTable) -> str:
    listed = {name.casefold() for name in (*(person.name for person in table.people), *table.left)}
    others = sum(person.name.casefold() not in listed for person in plan.team)
    if not others:
        return _UPDATE
    question = f"The file leaves out {formats.count(others, 'person', 'people')} in the team."
    detail = "Add and update keeps them. Replace removes them, and their lines become open."
    return widgets.ask(parent, question, detail, [_UPDATE, _REPLACE, _CANCEL])
