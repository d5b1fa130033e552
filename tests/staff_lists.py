"""Staff lists written as text, with a bar between cells."""

from dataclasses import replace

from core.files.reading.sources.cells import Sheet
from core.files.staff.reader import read_team
from core.model.hours import WeeklyHours
from core.model.plan import Plan
from core.model.rules import Rules
from tests.plans import MONDAY, forecast

PLAN = Plan(forecast(hours=WeeklyHours(), monday=MONDAY), Rules())
UNDATED = replace(PLAN, forecast=forecast())


def sheet(*rows, name="Staff"):
    cells = [[c.strip() or None for c in r.split("|")] if isinstance(r, str) else r for r in rows]
    width = max(map(len, cells))
    return Sheet(name, [[*row, *[None] * (width - len(row))] for row in cells])


def read(*rows, plan=PLAN, **options):
    return read_team([sheet(*rows)], plan, **options)


def one(headings, cells):
    """The person whose row has these cells after the name."""
    row = f"Ann|{cells}" if isinstance(cells, str) else ["Ann", *cells]
    return read(f"Name|{headings}", row).people[0]


def names(table):
    return [person.name for person in table.people]
