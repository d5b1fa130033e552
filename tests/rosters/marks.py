"""Marked half hours, and names in the cells."""

from core.model.week import DAY_NAMES, DAYS
from tests.rosters.week import (
    DATES,
    HOURS,
    TIMES,
    WEEKS,
    at_work,
    clock,
    excel,
    hours,
    layout,
    marked,
    shifts,
    spread,
    turned,
    working,
)


@layout
def marks_on_a_sheet_for_each_day():
    head = ["Name", *map(excel, range(0, 1440, 30)), "Hours"]
    return {
        DAY_NAMES[d]: [head, *([*row, 8] for row in marked(d, 1)), ["Total", *[2] * 48]]
        for d in range(7)
    }


@layout
def marks_in_a_block_for_each_day():
    return [
        row for d in range(7) for row in ([f"{DATES[d]:%A %d %B}"], [None, *TIMES], *marked(d), [])
    ]


@layout
def marks_with_a_column_of_dates():
    rows = [[DATES[d], *row] for d in range(7) for row in marked(d, 1, blank=0)]
    return [["Date", "Agent", *TIMES], *rows]


@layout
def marks_under_hours_written_once():
    head = ["Name", "Day", *spread(range(24), 2)]
    return [head, *([row[0], DAYS[d], *row[1:]] for d in range(7) for row in marked(d, "■"))]


@layout
def marks_for_a_day_that_runs_past_midnight():
    minutes = range(360, 1800, 30)
    head = [None, *(f"{clock(m)}-{clock(m + 30)}" for m in minutes)]
    return [head, *(row for d in range(7) for row in ([DAY_NAMES[d]], *marked(d, "T", minutes)))]


@layout
def marks_for_a_week_in_one_row():
    return [
        [None, *spread(DAYS, 48)],
        ["Name", *TIMES * 7],
        *marked(0, minutes=range(0, 10080, 30)),
    ]


@layout
def marks_with_times_down():
    return {DAYS[day]: turned([["Time", *TIMES], *marked(day)]) for day in range(7)}


@layout
def marks_with_days_and_times_down():
    days = [day for day in DATES for _ in TIMES]
    return turned([["Date", *days], ["Time", *TIMES * 7], *marked(0, 1, range(0, 10080, 30))])


@layout
def marks_with_breaks():
    rows = [["Day", "Name", *TIMES]]
    for day in range(7):
        for name, *marks in marked(day, "P"):
            rows.append(
                [DAYS[day], name, *("L" if m and at == 25 else m for at, m in enumerate(marks))]
            )
    return rows


@layout
def names_beside_each_shift():
    rows = [
        [hours(c), *(", ".join(working(d, c)) or None for d in range(7))]
        for c in [*HOURS, ".", "a"]
    ]
    return [["Shift", *DAYS], *rows]


@layout
def shifts_across_and_days_down():
    return turned(names_beside_each_shift())


@layout
def names_in_each_half_hour():
    def names(minute):
        return " / ".join(name for name in WEEKS if at_work(name, minute)) or None

    return [
        [None, *DAYS],
        *([clock(m), *(names(1440 * d + m) for d in range(7))] for m in range(0, 1440, 30)),
    ]


@layout
def days_side_by_side_each_with_its_names():
    columns = [[[n, hours(c)] for n, d, c in shifts() if d == day] for day in range(7)]
    rows = [
        [cell for own in columns for cell in (own[at] if at < len(own) else (None, None))]
        for at in range(6)
    ]
    return [spread(DAYS, 2), ["Name", "Shift"] * 7, *rows]


@layout
def a_name_in_each_row_under_a_shift():
    rows = [["Shift", "Times", *DAYS]]
    for code in HOURS:
        for at in range(2):
            label = [f"Shift {code}", hours(code)] if at == 0 else [None, None]
            rows.append(
                [*label, *(" ".join(working(d, code)[at : at + 1]) or None for d in range(7))]
            )
    return rows


@layout
def marks_with_hours_over_minutes():
    head = [[None, *spread(range(24), 2)], ["Name", *["00", "30"] * 24]]
    return {DAYS[day]: [*head, *marked(day)] for day in range(7)}


@layout
def marks_with_start_and_end_beside():
    return {
        f"{DATES[d]:%d-%m-%Y}": [
            [
                "Name",
                "Team",
                "Hours",
                *(clock(m, "{twelve}:{m:02d} {half}") for m in range(0, 1440, 30)),
            ],
            *([r[0], "Care", 8, *r[1:]] for r in marked(d, "X")),
            ["Staffed", None, None, *[1] * 48],
            ["Needed", None, None, *[2] * 48],
        ]
        for d in range(7)
    }


@layout
def marks_with_a_legend():
    rows = marks_with_breaks()
    rows = [[{"P": "T", "L": "M"}.get(cell, cell) for cell in row] for row in rows]
    rows[1][20] = "Q"
    return [*rows, [], ["T = on the phones"], ["Q = sales queue"], ["M = meal break"]]


@layout
def marks_for_each_person():
    return {
        n: [
            ["Time", *DAYS],
            *(
                [clock(m), *("x" if at_work(n, 1440 * d + m) else None for d in range(7))]
                for m in range(0, 1440, 30)
            ),
        ]
        for n in WEEKS
    }


@layout
def marks_in_hundreds_with_the_day_in_the_corner():
    times = [int(text.replace(":", "")) for text in TIMES]
    return [row for d in range(7) for row in ([DAY_NAMES[d], *times], *marked(d, 1), [])]
