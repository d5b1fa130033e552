"""Shift codes, with a legend in one place or another."""

from tests.rosters.week import (
    DATES,
    DE,
    HOURS,
    WEEKS,
    coded,
    ends,
    excel,
    grid,
    hours,
    layout,
    turned,
)


@layout
def legend_below_with_no_title():
    key = [[code, *ends(code, excel)] for code in HOURS]
    return [*grid(coded), [], *key, ["U", "Annual leave"]]


@layout
def legend_above_in_one_line():
    key = ", ".join(f"{code} = {hours(code)}" for code in HOURS)
    return [[f"Key: {key}, U = holiday"], [], *grid(coded)]


@layout
def legend_in_cells_below():
    return [*grid(coded), *([f"{code}: {hours(code)}"] for code in HOURS), ["U - Urlaub"]]


@layout
def legend_beside():
    key = [
        ["Code", "Shift", "Times"],
        *([c, f"Shift {c}", hours(c)] for c in HOURS),
        ["U", "Leave"],
    ]
    return [[*row, None, *more] for row, more in zip(grid(coded), key, strict=True)]


@layout
def legend_on_another_sheet():
    key = [[f"Shift {code}", code, *ends(code, excel), 8] for code in HOURS]
    return {
        "Rota": grid(coded),
        "Codes": [["Shift", "Code", "Start", "End", "Paid"], *key, ["Leave", "U", "Leave"]],
    }


@layout
def legend_across():
    return [*grid(coded), [], [None, *HOURS, "U"], [None, *map(hours, HOURS), "Vacation"]]


@layout
def legend_and_counts_by_code():
    counts = [[code, 1, 2, 1, 3, 1, 1, 2] for code in HOURS]
    return [*grid(coded), [], *counts, [], *([hours(c), c] for c in HOURS), ["U", "Leave"]]


@layout
def numbered_shifts():
    numbers = {code: at for at, code in enumerate(HOURS, 1)}
    key = [[number, hours(code)] for code, number in numbers.items()]
    return [*grid(lambda c: numbers.get(c, hours(c, off=None))), [], *key]


@layout
def shifts_by_name():
    names = dict(zip(HOURS, ("Early", "Day", "Late", "Part time", "Night"), strict=True))
    return [
        *grid(lambda c: names.get(c, hours(c))),
        [],
        *([f"{names[c]} {hours(c)}"] for c in HOURS),
    ]


@layout
def dates_down_with_codes():
    return [
        *turned(grid(coded, DATES, None)),
        [],
        ["Legend"],
        *([c, hours(c)] for c in HOURS),
        ["U", "Urlaub"],
    ]


@layout
def a_month_of_codes():
    def row(name, week):
        return [name, *(coded(week[day % 7]) if 0 <= day < 7 else None for day in range(-3, 28))]

    return [
        ["Dienstplan Mai 2026"],
        ["Name", *range(1, 32)],
        [None, *(DE[day % 7] for day in range(-3, 28))],
        *(row(*each) for each in WEEKS.items()),
        [],
        *([f"{c} = Dienst {hours(c)} Uhr"] for c in HOURS),
        ["U = Urlaub"],
    ]


@layout
def a_legend_in_pairs_along_a_row():
    return [
        *grid(coded),
        [],
        ["Key", *(cell for c in HOURS for cell in (c, hours(c))), "U", "Holiday"],
    ]


@layout
def a_legend_straight_under_the_people():
    return [*grid(coded), *([c, "Shift", "from", *ends(c)] for c in HOURS), ["U", "Leave"]]


@layout
def a_legend_with_headings_and_breaks():
    key = [[None, None, c, f"Dienst {c}", *ends(c, excel), 30] for c in HOURS]
    return [
        *grid(coded, DE),
        [],
        [None, None, "Kürzel", "Bezeichnung", "Beginn", "Ende", "Pause"],
        *key,
        [None, None, "U", "Urlaub"],
    ]


@layout
def a_legend_in_the_first_rows():
    return [
        ["Code", "Start", "End"],
        *([c, *ends(c)] for c in HOURS),
        ["U", "Leave"],
        [],
        *grid(coded),
    ]


@layout
def a_legend_to_the_left():
    key = [["Legend", None], *([c, hours(c)] for c in HOURS), ["U", "Leave"]]
    return [[*more, None, *row] for row, more in zip(grid(coded), key, strict=True)]


@layout
def a_legend_in_words():
    names = dict(zip(HOURS, ("Early", "Day", "Late", "Part", "Night"), strict=True))
    key = "; ".join(f"{c} {names[c]} {hours(c, '{twelve}:{m:02d}{half}')}" for c in HOURS)
    return [*grid(lambda c: c if c in HOURS else hours(c)), [], [key]]
