"""The flags that bring in a staff list, and leave."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from core.files.queue_text import format_skill
from core.files.reading.choices import Choices, Question
from core.files.staff.opening import open_staff
from core.model.contract_text import format_hours_range
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.team import Person
from core.model.week import DAYS
from ui.cli.terminal import table, warn
from ui.cli.values import one_of

if TYPE_CHECKING:
    from core.files.leave.requests import LeaveList


def add_staff_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("the team")
    group.add_argument(
        "--staff", type=Path, metavar="FILE", help="a staff list, with the Team page's columns"
    )
    group.add_argument(
        "--leave", type=Path, metavar="FILE", help="add this leave to the team: Name, From, To"
    )
    for flag, example in (("--staff", "C=hours"), ("--leave", "C=leave-from")):
        group.add_argument(f"{flag}-sheet", metavar="NAME", help=f"read only this sheet of {flag}")
        group.add_argument(
            f"{flag}-date-order",
            type=one_of({"dmy": "dmy", "mdy": "mdy"}),
            metavar="dmy|mdy",
            help="for its dates, such as 02/03/26",
        )
        group.add_argument(
            f"{flag}-cells",
            action="append",
            default=[],
            metavar=example,
            help="what one of its columns, rows or ranges holds, such as names or ignored",
        )


def with_staff_flags(plan: Plan, arguments: Namespace) -> Plan:
    """The list becomes the team."""
    if not (path := getattr(arguments, "staff", None)):
        return plan
    choices = _choices("staff", arguments)
    with _naming("staff", path):
        staff = open_staff(
            path, plan, date_order=choices.date_order, sheet=choices.sheet, pointed=choices.columns
        )
    warn(arguments, path, staff.notes)
    return staff.into(plan, keep_others=False)


def with_leave_flags(plan: Plan, arguments: Namespace) -> Plan:
    if not (path := getattr(arguments, "leave", None)):
        return plan
    return leave_from(path, plan, arguments).into(plan)


def leave_from(
    path: Path, plan: Plan, arguments: Namespace, as_requests: bool = False
) -> "LeaveList":
    from core.files.leave.reader import open_leave

    with _naming("leave", path):
        leave = open_leave(path, plan, _choices("leave", arguments), as_requests)
    warn(arguments, path, leave.warnings)
    return leave


def _choices(kind: str, arguments: Namespace) -> Choices:
    sheet, order, cells = (
        getattr(arguments, f"{kind}_{flag}", None) for flag in ("sheet", "date_order", "cells")
    )
    order = order or getattr(arguments, "reading_date_order", None)
    return Choices(sheet, columns=tuple(cells or ()), date_order=order)


@contextmanager
def _naming(kind: str, path: Path) -> Iterator[None]:
    """Says which file is at fault, and the flag that answers any question."""
    try:
        yield
    except InputError as error:
        ways, flag = "", f"--{kind}-{getattr(error, 'field', '').replace('_', '-')}"
        if isinstance(error, Question) and error.field in ("date_order", "sheet"):
            ways = (
                f" {'; '.join(f'{words}: {flag} {way}' for words, way in error.answers.items())}."
            )
        raise InputError(f"In the {kind} list {path.name}: {error}{ways}") from error


def staff_fields(plan: Plan) -> list[dict[str, object]]:
    """For --json."""
    return [_fields(plan, person) for person in plan.team]


def staff_table(plan: Plan) -> str:
    rows = [("Name", "Team", "Hours", "Cannot work", "Skills")]
    for person in plan.team:
        owed = plan.owed(person.name)
        weekly = owed and format_hours_range(owed.terms.weekly_minutes or owed.minutes)
        hours = weekly or ", ".join(person.shift_types) or "any shift type"
        away, skills = _cannot_work(plan, person), map(format_skill, person.skills)
        rows.append((person.name, person.team, hours, ", ".join(away), "; ".join(skills)))
    shown = 4 + any(person.skills for person in plan.team)
    return table([row[:shown] for row in rows], left=shown) if plan.team else ""


def _cannot_work(plan: Plan, person: Person) -> list[str]:
    """This week, by their availability, their pattern or an absence."""
    owed, away = plan.owed(person.name), plan.days_away(person.name)
    hours = (owed and owed.pattern) or person.availability
    return [name for day, name in enumerate(DAYS) if day in away or not hours.days[day]]


def _fields(plan: Plan, person: Person) -> dict[str, object]:
    owed = plan.owed(person.name)
    weekly = owed and (owed.terms.weekly_minutes or owed.minutes)
    return {
        "name": person.name,
        "team": person.team,
        "max_weekly_hours": person.max_weekly_hours or (weekly.high / 60 if weekly else None),
        "cannot_work": _cannot_work(plan, person),
        "contract": person.contract,
        "number": person.number,
        **({"skills": [*map(asdict, person.skills)]} if person.skills else {}),
        "unresolved": [
            {"heading": cell.heading, "text": cell.text}
            for cell in plan.unresolved
            if cell.name == person.name
        ],
    }
