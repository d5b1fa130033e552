"""The flag that brings in a staff list."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from core.files.reading.sources.sheets import read_sheets
from core.files.team_table import read_team
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.week import DAYS
from core.rostering.edits import with_team
from ui.cli.terminal import tell


def add_staff_flags(parser: ArgumentParser) -> None:
    parser.add_argument_group("the team").add_argument(
        "--staff", type=Path, metavar="FILE", help="a staff list, with the Team page's columns"
    )


def with_staff_flags(plan: Plan, arguments: Namespace) -> Plan:
    """The list becomes the team."""
    if not (path := getattr(arguments, "staff", None)):
        return plan
    try:
        table = read_team(read_sheets(path), plan, _number)
    except InputError as error:
        raise InputError(f"In the staff list {path.name}: {error}") from error
    if table.unused:
        tell(f"Warning: {path.name}: these columns were not used: {', '.join(table.unused)}.")
    return with_team(plan, table.people)


def staff_fields(plan: Plan) -> list[dict[str, object]]:
    rows: list[dict[str, object]] = []
    for person in plan.team:
        weekly = plan.terms(person.name).weekly_minutes
        away = plan.days_away(person.name)
        rows.append(
            {
                "name": person.name,
                "team": person.team,
                "max_weekly_hours": weekly.high / 60 if weekly else person.max_weekly_hours,
                "cannot_work": [
                    day
                    for n, day in enumerate(DAYS)
                    if n in away or not person.availability.days[n]
                ],
            }
        )
    return rows


def _number(text: str) -> float | None:
    try:
        return float(text.replace(",", ".")) if text else None
    except ValueError:
        raise InputError(f'"{text}" is not a number. Write it like 120 or 12.5.') from None
