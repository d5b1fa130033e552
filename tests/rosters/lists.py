"""A row for each person and day."""

from core.model.week import DAY_NAMES, DAYS
from tests.rosters.week import (
    DATES,
    HOURS,
    MONDAY,
    WEEKS,
    clock,
    coded,
    ends,
    excel,
    hours,
    layout,
    person_days,
    shifts,
    stamp,
)


@layout
def plain_list():
    return [["Name", "Day", "Start", "End"], *([n, DAYS[d], *ends(c)] for n, d, c in shifts())]


@layout
def list_with_hours_in_one_cell():
    return [["Fecha", "Agente", "Turno"], *([DATES[d], n, hours(c)] for n, d, c in person_days())]


@layout
def list_of_codes():
    rows = [[n, DATES[d], coded(c)] for n, d, c in person_days()]
    key = [*([c, hours(c)] for c in HOURS), ["U", "Leave"]]
    return {"Shifts": [["Employee", "Date", "Shift code"], *rows], "Key": key}


@layout
def list_with_a_length():
    rows = [
        [n, DATES[d], excel(HOURS[c][0]), (HOURS[c][1] - HOURS[c][0]) / 60] for n, d, c in shifts()
    ]
    return [["Name", "Date", "Start", "Hours"], *rows]


@layout
def list_of_stamps():
    rows = [[n, *(f"{stamp(d, m):%Y-%m-%dT%H:%M:%S}" for m in HOURS[c])] for n, d, c in shifts()]
    return [["agent_name", "shift_start", "shift_end"], *rows]


@layout
def list_with_start_and_end_dates():
    def row(name, day, code):
        start, end = (stamp(day, minute) for minute in HOURS[code])
        return [
            name,
            f"{name}@example.com",
            "Care",
            *(f"{at:{f}}" for at in (start, end) for f in ("%m/%d/%Y", "%I:%M %p")),
            "Blue",
            30,
        ]

    head = [
        "Member",
        "Work Email",
        "Group",
        "Start Date",
        "Start Time",
        "End Date",
        "End Time",
        "Theme Color",
        "Unpaid Break (minutes)",
    ]
    return [head, *(row(*each) for each in shifts())]


@layout
def list_with_no_headings():
    return [[f"{DATES[d]}", n, *ends(c)] for n, d, c in shifts()]


@layout
def list_with_unknown_headings():
    return [
        ["Dolgozó", "Nap", "Kezdés", "Vége"],
        *([n, DATES[d], *ends(c, excel)] for n, d, c in shifts()),
    ]


@layout
def list_with_each_name_once():
    rows = [
        [n if d == 0 else None, DAY_NAMES[d], *ends(c, off=("Off", None))]
        for n, d, c in person_days()
    ]
    return [["Name", "Day", "From", "To"], *rows]


@layout
def list_with_a_status():
    status = {".": "Day off", "a": "Vacation"}
    rows = [
        [n, DATES[d], status.get(c, "Regular"), *ends(c, leave=("09:00", "17:00"))]
        for n, d, c in person_days()
    ]
    return [["Name", "Date", "Type", "Start", "End"], *rows]


@layout
def list_of_activities():
    rows = [["Agent", "Date", "Activity", "Start", "Stop"]]
    for name, day, code in shifts():
        start, end = HOURS[code]
        cuts = [start, start + 120, start + 135, start + 180, start + 210, end]
        kinds = ["Phone", "Break", "Phone", "Lunch", "Phone"]
        rows += [
            [name, DATES[day], kind, clock(a), clock(b)]
            for kind, a, b in zip(kinds, cuts, cuts[1:], strict=False)
        ]
    return rows


@layout
def list_in_sections_by_day():
    rows = [["Name", "Start", "Finish"]]
    for day in range(7):
        rows += [
            [f"{DATES[day]:%A %d %B %Y}"],
            *([n, *ends(c)] for n, d, c in shifts() if d == day),
            [],
        ]
    return rows


@layout
def list_in_sections_by_person():
    rows = []
    for name, week in WEEKS.items():
        rows += [
            [f"Agent: {name}"],
            ["Date", "Start", "End"],
            *([DATES[d], *ends(c, off=("Off", None))] for d, c in enumerate(week)),
            [],
        ]
    return rows


@layout
def a_list_for_each_day():
    return {
        DAYS[day]: [["Name", "Shift"], *([n, hours(c)] for n, d, c in person_days() if d == day)]
        for day in range(7)
    }


@layout
def a_list_for_each_person():
    return {
        name: [["Date", "Start", "End"], *([DATES[d], *ends(c)] for d, c in enumerate(week))]
        for name, week in WEEKS.items()
    }


@layout
def list_with_several_days_in_a_row():
    rows = [["Name", "Days", "Hours"]]
    for name, week in WEEKS.items():
        for code in dict.fromkeys(c for c in week if c in HOURS):
            days = ", ".join(DAYS[day] for day, c in enumerate(week) if c == code)
            rows.append([name, days.replace("Mon, Tue, Wed, Thu, Fri", "Mon-Fri"), hours(code)])
    return rows


@layout
def list_with_a_title_and_totals():
    rows = [
        ["Schedule report"],
        ["From:", DATES[0], "To:", DATES[6]],
        [],
        [
            "ID",
            "Last name",
            "First name",
            "Date",
            "Day",
            "Shift start",
            "Shift end",
            "Lunch start",
            "Lunch end",
            "Paid hours",
        ],
    ]
    for at, (name, week) in enumerate(WEEKS.items()):
        rows += [
            [
                at,
                *name.split()[::-1],
                DATES[d],
                DAYS[d],
                *ends(c, excel),
                excel(HOURS[c][0] + 120),
                excel(HOURS[c][0] + 150),
                8,
            ]
            for d, c in enumerate(week)
            if c in HOURS
        ]
        rows.append([None, f"Total {name}", *[None] * 7, 40])
    return [*rows, ["Grand total", *[None] * 8, 200]]


@layout
def list_in_german_with_hundreds():
    def write(minute):
        return clock(minute, "{h:02d}{m:02d}")

    rows = [
        [
            f"{DATES[d]:%d.%m.%Y}",
            n,
            *ends(c, write, leave=(None, None)),
            {".": "frei", "a": "Urlaub"}.get(c),
        ]
        for n, d, c in person_days()
    ]
    return [["Datum", "Mitarbeiter", "Arbeitsbeginn", "Arbeitsende", "Bemerkung"], *rows]


@layout
def list_with_a_code_and_its_hours():
    return [
        ["Name", "Date", "Shift", "Start", "End"],
        *(
            [n, DATES[d], coded(c).replace("U", "AL"), *ends(c, excel, leave=(None, None))]
            for n, d, c in person_days()
        ),
    ]


@layout
def list_with_each_date_once():
    rows = [["Date", "Name", "Time"]]
    for day in range(7):
        own = [[None, n, hours(c)] for n, d, c in shifts() if d == day]
        own[0][0] = DATES[day]
        rows += own
    return rows


@layout
def list_with_a_week_and_a_day():
    return [
        ["Week commencing", "Day", "Staff member", "Time in", "Time out"],
        *([MONDAY, DAYS[d], n, *ends(c)] for n, d, c in shifts()),
    ]


@layout
def list_with_a_usual_week():
    rows = [["Name", "Shift", "Days off"]]
    for name, week in WEEKS.items():
        for code in dict.fromkeys(c for c in week if c in HOURS):
            rows.append(
                [name, hours(code), "/".join(DAYS[d] for d, c in enumerate(week) if c != code)]
            )
    return rows


@layout
def list_with_its_columns_the_other_way_round():
    return [row[::-1] for row in plain_list()]
