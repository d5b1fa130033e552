"""Layouts that no rule knows, each with the cells at which a user would click."""

from core.model.week import DAY_NAMES
from tests.rosters.week import DATES, HOURS, WEEKS, clock, hours, shifts


def names_with_hours_under_days():
    columns = [[f"{n} {hours(c)}" for n, d, c in shifts() if d == day] for day in range(7)]
    height = max(map(len, columns))
    rows = zip(*([*column, *[None] * height][:height] for column in columns), strict=True)
    return [list(DAY_NAMES), *map(list, rows)], ["1=dates", "A2:=names"]


def cards():
    """Under each date, a name with its hours in the cell below."""
    columns = [
        [cell for n, d, c in shifts() if d == day for cell in (n, hours(c), None)]
        for day in range(7)
    ]
    height = max(map(len, columns))
    rows = zip(*([*column, *[None] * height][:height] for column in columns), strict=True)
    return [["Who is in"], DATES, *map(list, rows)], ["2=dates", "A3:=names"]


def dates_at_the_foot():
    rows = [[*map(hours, week), name] for name, week in WEEKS.items()]
    return [*rows, DATES], ["H=names", "7=dates"]


def a_line_of_dates_for_each_person():
    rows = []
    for name in WEEKS:
        own = [(DATES[d], *map(clock, HOURS[c])) for n, d, c in shifts() if n == name]
        rows.append([name, *(cell for shift in own for cell in shift)])
    return rows, ["A=names", "B1:=dates"]


def starts_and_ends_in_tables_apart():
    def table(title, end):
        cells = [[clock(HOURS[c][end]) if c in HOURS else None for c in w] for w in WEEKS.values()]
        return [[title, *DATES], *([name, *row] for name, row in zip(WEEKS, cells, strict=True))]

    rows = [*table("Clock on", 0), [], *table("Clock off", 1)]
    return rows, ["A=names", "1=dates", "B2:H7=starts", "B10:=ends"]


AWKWARD = [
    names_with_hours_under_days,
    cards,
    dates_at_the_foot,
    a_line_of_dates_for_each_person,
    starts_and_ends_in_tables_apart,
]
