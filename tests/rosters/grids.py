"""A row for each person, with each day's hours in one cell."""

from datetime import date, timedelta

from core.model.week import DAY_NAMES, DAYS
from tests.rosters.week import (
    DATES,
    HOURS,
    MONDAY,
    WEEKS,
    clock,
    grid,
    hours,
    layout,
)


@layout
def plain_grid():
    return grid()


@layout
def no_heading_over_the_names_and_blank_days_off():
    return grid(lambda c: hours(c, off=None), DAY_NAMES, None)


@layout
def american():
    days = [f"{DAYS[d.weekday()]} {d.month}/{d.day}" for d in DATES]
    return grid(
        lambda c: hours(c, "{twelve}:{m:02d} {half}", " - ", "RDO", "PTO"), days, "Employee"
    )


@layout
def clipped_american():
    return grid(lambda c: hours(c, "{twelve}:{m:02d}{half[0]}").replace(":00", ""))


@layout
def military():
    return grid(lambda c: hours(c, "{h}{m:02d}", off="WO"), DATES)


@layout
def french():
    days = ["lundi", "mardi", "mercredi", "jeudi", "vendredi", "samedi", "dimanche"]

    def cell(c):
        return hours(c, "{h}h{m:02d}", " à ", "Repos", "CP").replace("h00", "h")

    return [["Planning semaine 19"], [], *grid(cell, days, "Conseiller")]


@layout
def spanish_initials():
    return grid(lambda c: hours(c, between=" a ", off="Descanso", leave="Vacaciones"), "LMXJVSD")


@layout
def portuguese():
    days = ["Seg", "Ter", "Qua", "Qui", "Sex", "Sáb", "Dom"]
    return grid(lambda c: hours(c, between=" às ", off="Folga", leave="Férias"), days, "Nome")


@layout
def german_with_points():
    days = [
        f"{name} {d:%d.%m.}"
        for name, d in zip(["Mo", "Di", "Mi", "Do", "Fr", "Sa", "So"], DATES, strict=True)
    ]
    return grid(lambda c: hours(c, "{h}.{m:02d}", "–", "frei", "Urlaub"), days, "Mitarbeiter/in")


@layout
def two_lines_in_a_cell():
    return grid(lambda c: hours(c, between="\n", off="-"))


@layout
def named_shifts_with_their_hours():
    return grid(lambda c: f"Shift {c} ({hours(c)})" if c in HOURS else hours(c))


@layout
def sunday_first():
    return [[row[0], row[7], *row[1:7]] for row in grid()]


@layout
def numbers_teams_totals_and_notes():
    rows = [
        ["Rota w/c 04/05/2026"],
        ["Printed 01/05/2026"],
        [],
        [None, "No.", "Team", "Advisor", *DAYS, "Hours"],
    ]
    for at, (name, week) in enumerate(WEEKS.items()):
        rows.append([None, at + 1, f"Team {at // 3}", name, *map(hours, week), 37.5])
    return [
        *rows,
        [None, None, None, None, 5, 3, 4, 4, 4, 3, 3],
        [None, None, None, "Earlies", 1, 2, 1, 1, 1, 0, 0],
        [None, None, None, "Notes", "Bank holiday", None, "Visit"],
        [],
        [None, "Swaps must be agreed by Thursday"],
    ]


@layout
def surname_and_first_name_apart():
    rows = [[name.split()[1], name.split()[0], *map(hours, week)] for name, week in WEEKS.items()]
    return [["Last name", "First name", *DAYS], *rows]


@layout
def a_block_for_each_team():
    head, *rows = grid()
    return [["Sales"], head, *rows[:3], ["Total", *[3] * 7], [], ["Support"], head, *rows[3:]]


@layout
def a_sheet_for_each_team():
    head, *rows = grid(days=DATES)
    return {
        "Notes": [["Ask before swapping"]],
        "Sales": [head, *rows[:3]],
        "Support": [head, *rows[3:]],
    }


@layout
def teams_side_by_side():
    head, *rows = grid()
    return [
        [*left, None, *right]
        for left, right in zip([head, *rows[:3]], [head, *rows[3:]], strict=True)
    ]


@layout
def names_on_the_right():
    return [[*row[1:], row[0]] for row in grid()]


@layout
def days_of_a_month():
    return [["May 2026"], [None, *"MTWTFSS"], *grid(days=range(4, 11))]


@layout
def a_year_of_titles_and_two_heading_rows():
    _head, *rows = grid()
    return [
        ["ACME Ltd", None, "Department:", "Care", None, "Version", 3],
        ["Week commencing:", MONDAY],
        [],
        ["Agent", *DAY_NAMES, "Total hours"],
        [None, *DATES],
        *([*row, timedelta(hours=40)] for row in rows),
        ["Total hours", *[timedelta(hours=30)] * 7],
        ["Required", *[4] * 7],
        ["Difference", 1, -1, 0, 0, 0, -1, -1],
    ]


@layout
def days_with_their_numbers():
    return [
        ["Rota"],
        *grid(days=[f"{name} {day.day}th" for name, day in zip(DAYS, DATES, strict=True)]),
    ]


@layout
def dates_with_the_month_in_words():
    return [["Rota 2026"], *grid(days=[f"{day:%d-%b}" for day in DATES])]


@layout
def capitals_and_line_breaks():
    return grid(days=[f"{d:%A}\n{d:%d %b %Y}".upper() for d in DATES], corner="NAME")


@layout
def hours_beside_each_day():
    rows = [
        [n, *(cell for c in week for cell in (hours(c), 8 * (c in HOURS)))]
        for n, week in WEEKS.items()
    ]
    return [["Name", *(cell for day in DAYS for cell in (day, "Hrs"))], *rows]


@layout
def a_second_row_for_lunch():
    rows = [["Name", *DAYS]]
    for name, week in WEEKS.items():
        lunches = [
            f"Lunch {clock(HOURS[c][0] + 180)}-{clock(HOURS[c][0] + 210)}" if c in HOURS else None
            for c in week
        ]
        rows += [[name, *map(hours, week)], [None, *lunches]]
    return rows


@layout
def a_second_row_for_the_job():
    rows = [["Name", *DAYS]]
    for name, week in WEEKS.items():
        rows += [[name, *map(hours, week)], ["Senior advisor", *[None] * 7]]
    return rows


@layout
def an_indian_roster_with_a_shift_column():
    rows = [
        [
            100 + at,
            name,
            "TL One",
            "Voice",
            "09:00-18:00",
            *(hours(c, off="WO", leave="PL") for c in week),
            week.count("."),
        ]
        for at, (name, week) in enumerate(WEEKS.items())
    ]
    return [
        ["Emp ID", "Name", "Team Leader", "LOB", "Shift", *(f"{d:%d-%b-%y}" for d in DATES), "WO"],
        *rows,
    ]


@layout
def seconds_and_a_mark_for_the_next_day():
    return grid(lambda c: hours(c, "{h:02d}:{m:02d}:00", " to ") + " (+1)" * (c == "N"))


@layout
def remarks_in_the_cells():
    return grid(lambda c: hours(c) + {"E": " WFH", "D": "*", "L": " (8h)", "P": " Uhr"}.get(c, ""))


@layout
def dutch():
    return grid(
        lambda c: hours(c, "{h}u{m:02d}", " tot ", "vrij", "verlof"),
        ["ma", "di", "wo", "do", "vr", "za", "zo"],
        "Medewerker",
    )


@layout
def swedish():
    return grid(
        lambda c: hours(c, "{h:02d}.{m:02d}", off="Ledig", leave="Semester"),
        ["Må", "Ti", "On", "To", "Fr", "Lö", "Sö"],
        "Namn",
    )


@layout
def a_summary_sheet_beside():
    totals = [
        ["Name", *DAYS],
        *([n, *(8 * (c in HOURS) for c in week)] for n, week in WEEKS.items()),
    ]
    return {
        "Hours": totals,
        "Rota": grid(),
        "Staff": [["Name", "Start date", "Hours"], *([n, date(2020, 1, 3), 40] for n in WEEKS)],
    }


@layout
def a_table_of_hours_below():
    return [
        *grid(days=DATES),
        [],
        ["Hours"],
        ["Name", *DATES],
        *([n, *(8 * (c in HOURS) for c in week)] for n, week in WEEKS.items()),
    ]


@layout
def head_counts_by_hour_below():
    return [
        *grid(),
        [],
        ["Cover", *DAYS],
        *([clock(m), 2, 3, 2, 1, 3, 2, 2] for m in range(480, 1020, 60)),
    ]
