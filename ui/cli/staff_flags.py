"""The flags that bring in a staff list."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from core.files.reading.choices import Question
from core.files.staff.opening import open_staff
from core.model.contract_text import format_hours_range
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.team import Person
from core.model.week import DAYS
from ui.cli.terminal import table, tell
from ui.cli.values import one_of


def add_staff_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("the team")
    group.add_argument(
        "--staff", type=Path, metavar="FILE", help="a staff list, with the Team page's columns"
    )
    group.add_argument("--staff-sheet", metavar="NAME", help="read only this sheet of it")
    group.add_argument(
        "--staff-date-order",
        type=one_of({"dmy": "dmy", "mdy": "mdy"}),
        metavar="dmy|mdy",
        help="for its dates, such as 02/03/26",
    )


def with_staff_flags(plan: Plan, arguments: Namespace) -> Plan:
    """The list becomes the team."""
    if not (path := getattr(arguments, "staff", None)):
        return plan
    order = arguments.staff_date_order or getattr(arguments, "reading_date_order", None)
    try:
        staff = open_staff(path, plan, date_order=order, sheet=arguments.staff_sheet)
    except Question as question:
        ways = (f"{date}: --staff-date-order {way}" for date, way in question.answers.items())
        raise InputError(f"In the staff list {path.name}: {question} {'; '.join(ways)}.") from None
    except InputError as error:
        raise InputError(f"In the staff list {path.name}: {error}") from error
    for note in staff.notes:
        tell(f"Warning: {path.name}: {note}")
    return staff.into(plan, keep_others=False)


def staff_fields(plan: Plan) -> list[dict[str, object]]:
    """For --json."""
    return [_fields(plan, person) for person in plan.team]


def staff_table(plan: Plan) -> str:
    rows = [("Name", "Team", "Hours", "Cannot work")]
    for person in plan.team:
        owed = plan.owed(person.name)
        weekly = owed and format_hours_range(owed.terms.weekly_minutes or owed.minutes)
        hours = weekly or ", ".join(person.shift_types) or "any shift type"
        rows.append((person.name, person.team, hours, ", ".join(_cannot_work(plan, person))))
    return table(rows, left=4) if plan.team else ""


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
    }
