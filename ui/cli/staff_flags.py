"""The flags that bring in a staff list."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from core.files.reading.choices import Question
from core.files.staff.opening import open_staff
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.team import Person
from core.model.week import DAYS
from ui.cli.terminal import tell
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
        table = open_staff(path, plan, date_order=order, sheet=arguments.staff_sheet)
    except Question as question:
        ways = (f"{date}: --staff-date-order {way}" for date, way in question.answers.items())
        raise InputError(f"In the staff list {path.name}: {question} {'; '.join(ways)}.") from None
    except InputError as error:
        raise InputError(f"In the staff list {path.name}: {error}") from error
    for note in table.notes:
        tell(f"Warning: {path.name}: {note}")
    return table.into(plan, keep_others=False)


def staff_fields(plan: Plan) -> list[dict[str, object]]:
    """For --json."""
    return [_fields(plan, person) for person in plan.team]


def _fields(plan: Plan, person: Person) -> dict[str, object]:
    owed, away = plan.owed(person.name), plan.days_away(person.name)
    weekly = owed and (owed.terms.weekly_minutes or owed.minutes)
    hours = (owed and owed.pattern) or person.availability
    return {
        "name": person.name,
        "team": person.team,
        "max_weekly_hours": person.max_weekly_hours or (weekly.high / 60 if weekly else None),
        "cannot_work": [
            name for day, name in enumerate(DAYS) if day in away or not hours.days[day]
        ],
        "contract": person.contract,
    }
