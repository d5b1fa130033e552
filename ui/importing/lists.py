"""Brings in a staff list or leave at once, or through the preview if there is any doubt."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QWidget

from core.files.actuals.rows import read_rows
from core.files.leave.reader import read_leave
from core.files.queue_text import format_skill
from core.files.reading.choices import Choices, Question
from core.files.reading.findings import Findings
from core.files.reading.language.roles import Role
from core.files.reading.layout.tables import chosen_sheets
from core.files.reading.sources.cells import Sheet
from core.files.recognising import FileKind
from core.files.staff.absences import absences_of, format_absences, format_when
from core.files.staff.opening import read_staff
from core.files.staff.pointed import LEAVE_ROLES, STAFF_ROLES
from core.model.contract_text import format_hours_range
from core.model.hours import ALL_DAY, WeeklyHours
from core.model.jobs import never
from core.model.plan import Plan
from core.model.week import DAY_MINUTES, DAYS
from ui.importing import pointing
from ui.importing.kinds import OtherKind
from ui.importing.list_dialog import Attempt, ListDialog, ListReader, Read, attempt, first_attempt
from ui.importing.remembered import remember_shape
from ui.kit import formats, widgets

_CHART_ROLES = {"dates": "A chart's dates", "shifts": "A chart's marks"}
_MOST_INTERVALS_SHOWN = 2000


def bring_in(
    parent: QWidget | None,
    path: Path,
    reader: ListReader,
    sheets: list[Sheet],
    other_kind: OtherKind | None = None,
    always_show: bool = False,
) -> Attempt | None:
    """None if it was cancelled, or is to be opened as another kind."""
    tried = first_attempt(reader, sheets)
    if isinstance(question := tried.problem, Question) and question.field == "date_order":
        detail = f"The other dates in {path.name} will be read the same way."
        answer = widgets.ask(parent, str(question), detail, [*question.answers, "Cancel"])
        if answer not in question.answers:
            return None
        tried = attempt(reader, sheets, question.answered(tried.choices, answer))
        remember_shape(reader.kind, sheets, tried.choices)
    if tried.read and not tried.read.account.doubts and not always_show:
        return tried
    dialog = ListDialog(parent, path.name, reader, sheets, tried)
    dialog.offer_kinds(reader.kind, other_kind)
    dialog.imported()
    return dialog.shown if dialog.was_accepted else None


def staff_reader(plan: Plan) -> ListReader:
    roles = {role: label.replace(" on ", " on > ") for role, (label, _) in STAFF_ROLES.items()}
    return ListReader(FileKind.STAFF, "staff list", roles, pointing.at_list, partial(_staff, plan))


def leave_reader(plan: Plan, as_requests: bool = False) -> ListReader:
    roles = {role: label for role, (label, _) in LEAVE_ROLES.items()} | _CHART_ROLES
    return ListReader(
        FileKind.LEAVE, "leave", roles, pointing.at_leave, partial(_leave, plan, as_requests)
    )


def actuals_reader(plan: Plan) -> ListReader:
    roles, read = pointing.ACTUALS_ROLES, partial(_actuals, plan)
    return ListReader(FileKind.ACTUALS, "report", roles, pointing.at_calls, read)


def _staff(plan: Plan, sheets: list[Sheet], choices: Choices) -> Read:
    if choices.cell_range:
        sheets = chosen_sheets(sheets, choices)
    order, sheet = choices.date_order, choices.sheet
    staff = read_staff(sheets, plan, date_order=order, sheet=sheet, pointed=choices.columns)
    rows = [
        (
            person.name,
            format_hours_range(hours) if (hours := person.terms.weekly_minutes) else "",
            ", ".join(map(format_skill, person.skills)),
            "; ".join(_can_work(person.availability)),
            *(person.team, person.number, person.contract),
            "" if person.wage is None else formats.number(person.wage, 2),
            format_absences(absences_of(person), _when),
        )
        for person in staff.people
    ]
    headings = ("Name", "Hours", "Skills", "Can work", "Team", "Number", "Contract", "Wage", "Away")
    columns = [column for column in zip(headings, *rows, strict=True) if any(column[1:])]
    headline = f"A staff list of {formats.count(len(rows), 'person', 'people')}."
    return Read(staff, headline, list(zip(*columns, strict=True)), staff.notes, staff.account)


def _can_work(hours: WeeklyHours) -> Iterator[str]:
    for spans, run in groupby(range(7) if not hours.always else (), hours.spans):
        first, *later = (DAYS[day] for day in run)
        times = "" if spans == (ALL_DAY,) else " " + ", ".join(map(formats.short_span, spans))
        if spans:
            yield "–".join([first, *later[-1:]]) + times


_when = partial(format_when, day=lambda day: f"{formats.short_date(day)} {day.year}")


def _leave(plan: Plan, as_requests: bool, sheets: list[Sheet], choices: Choices) -> Read:
    leave = read_leave(sheets, plan, choices, as_requests)
    rows = [(name, _when(absence), absence.kind) for name, absence, _ in leave.requests]
    people = formats.count(len({row[0] for row in rows}), "person", "people")
    headline = f"{formats.count(len(rows), 'absence')} of {people}, to add to the team's."
    return Read(leave, headline, [("Name", "When", "Kind"), *rows], leave.warnings, leave.account)


def _actuals(plan: Plan, sheets: list[Sheet], choices: Choices) -> Read:
    findings, seconds = Findings(), plan.rules.target_seconds
    year = choices.year or (plan.forecast.monday.year if plan.forecast.monday else None)
    rows = read_rows(sheets, replace(choices, year=year), plan.time_zone, findings, never, seconds)
    roles = [role for role in (Role.CALLS, Role.IN_TIME, Role.LEVEL) if role in rows.figures]
    table = [("Time", *(role.label for role in roles))]
    for at, minute in enumerate(rows.minute[:_MOST_INTERVALS_SHOWN].tolist()):
        day, clock = divmod(minute, DAY_MINUTES)
        figures = (rows.figures[role][at] for role in roles)
        texts = ("" if np.isnan(figure) else f"{figure:.10g}" for figure in figures)
        table.append((f"{DAYS[(day - 1) % 7]} {formats.clock(clock)}", *texts))
    calls = formats.number(np.nansum(rows.figures[Role.CALLS].clip(0)))
    source = f"from “{rows.level_from}”" if rows.level_from else "to be estimated"
    headline = f"A report of {calls} calls. The service level is {source}."
    return Read(rows, headline, table, (*rows.account.doubts, *findings.warnings), rows.account)
