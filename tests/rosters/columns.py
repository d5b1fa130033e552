"""Starts and ends in cells of their own, and days down with people across."""

from core.model.week import DAY_NAMES, DAYS
from tests.rosters.week import (
    DATES,
    DE,
    HOURS,
    WEEKS,
    clock,
    ends,
    excel,
    grid,
    hours,
    layout,
    spread,
    turned,
)


@layout
def start_and_end_under_merged_days():
    rows = [[name, *(e for c in week for e in ends(c, excel))] for name, week in WEEKS.items()]
    return [[None, *spread(DAY_NAMES, 2)], ["Agent", *["In", "Out"] * 7], *rows]


@layout
def start_and_end_with_no_headings():
    def write(minute):
        return int(clock(minute, "{h}{m:02d}"))

    rows = [
        [n, *(e for c in week for e in ends(c, write, ("OFF", None)))] for n, week in WEEKS.items()
    ]
    return [["Name", *spread(DATES, 2)], *rows]


@layout
def start_end_break_and_hours():
    def day(code):
        length = (HOURS[code][1] - HOURS[code][0]) / 60 if code in HOURS else 0
        return [*ends(code), 30 * (length > 6), length - 0.5 * (length > 6)]

    rows = [[name, *(cell for c in week for cell in day(c))] for name, week in WEEKS.items()]
    return [[None, *spread(DAYS, 4)], ["Name", *["Von", "Bis", "Pause", "Std."] * 7], *rows]


@layout
def day_and_edge_in_one_heading():
    rows = [[name, *(e for c in week for e in ends(c))] for name, week in WEEKS.items()]
    return [["Name", *(f"{day} {edge}" for day in DAYS for edge in ("Start", "End"))], *rows]


@layout
def decimal_hours():
    def write(minute):
        return minute % 1440 / 60

    rows = [[n, *(e for c in week for e in ends(c, write, (0, 0)))] for n, week in WEEKS.items()]
    return [[None, *spread(DAYS, 2)], ["Name", *["From", "To"] * 7], *rows]


@layout
def a_start_row_and_an_end_row():
    rows = [["Name", None, *DAYS]]
    for name, week in WEEKS.items():
        starts, finishes = turned([ends(c, excel) for c in week])
        rows += [[name, "Start", *starts], [None, "Finish", *finishes], [None, "Hours", *[8] * 7]]
    return rows


@layout
def two_unlabelled_rows():
    rows = [["Name", *DAYS]]
    for name, week in WEEKS.items():
        starts, finishes = turned([ends(c, off=("off", None)) for c in week])
        rows += [[name, *starts], [None, *finishes]]
    return [*rows, [None, 5, 3, 4, 4, 4, 3, 3]]


@layout
def hours_once_and_ticked_days():
    rows = [["Name", "Start", "End", *DAYS]]
    for name, week in WEEKS.items():
        for code in dict.fromkeys(c for c in week if c in HOURS):
            rows.append([name, *ends(code), *("x" if c == code else None for c in week)])
    return rows


@layout
def dates_down():
    return turned(grid(days=DATES, corner="Date"))


@layout
def dates_and_days_down_with_a_count():
    rows = turned(
        [
            ["Day", *DAYS],
            *grid(days=[f"{d:%d/%m/%Y}" for d in DATES], corner="Date"),
            ["On duty", *[4] * 7],
        ]
    )
    return [["Support rota"], [], *rows, ["Hours", None, 40, 40, 24, 16, 40, 32]]


@layout
def dates_down_with_start_and_end():
    return turned(start_and_end_under_merged_days())


@layout
def people_over_start_and_end():
    rows = [
        [DATES[d], *(e for week in WEEKS.values() for e in ends(week[d], excel))] for d in range(7)
    ]
    return [[None, *spread(WEEKS, 2)], ["Date", *["Start", "End"] * len(WEEKS)], *rows]


@layout
def a_dash_between_start_and_end():
    def day(code):
        start, end = ends(code, excel, ("frei", None), ("Urlaub", None))
        return [start, "-" if end else None, end]

    return [
        ["Name", *spread(DE, 3)],
        *([n, *(x for c in week for x in day(c))] for n, week in WEEKS.items()),
    ]


@layout
def an_empty_column_and_row_between_each():
    return [line for row in grid() for line in (spread(row, 2), [])]


@layout
def two_pairs_under_each_day():
    def day(code):
        if code not in HOURS:
            return [hours(code), None, None, None]
        start, end = HOURS[code]
        return list(map(excel, (start, start + 120, start + 150, end)))

    rows = [[n, *(x for c in week for x in day(c))] for n, week in WEEKS.items()]
    return [[None, *spread(DATES, 4)], ["Nombre", *["Entrada", "Salida"] * 14], *rows]


@layout
def mornings_and_afternoons():
    def day(code):
        if code not in HOURS:
            return [None, None]
        start, end = HOURS[code]
        return [f"{clock(start)}-{clock(start + 120)}", f"{clock(start + 180)}-{clock(end)}"]

    rows = [[n, *(x for c in week for x in day(c))] for n, week in WEEKS.items()]
    return [[None, *spread(DAYS, 2)], ["Nom", *["Matin", "Après-midi"] * 7], *rows]


@layout
def the_day_over_each_of_its_columns():
    rows = [[n, *(e for c in week for e in ends(c))] for n, week in WEEKS.items()]
    return [
        [None, *(d for d in DATES for _ in "ab")],
        ["Name", *["Start time", "End time"] * 7],
        *rows,
    ]


@layout
def staff_numbers_and_names_across():
    return turned(
        [["No", "Name", *DATES], *([500 + at, *row] for at, row in enumerate(grid()[1:]))]
    )
