"""One invented week's roster, and the means to lay it out as different schedulers would."""

from datetime import date, datetime, time, timedelta

from core.model.week import DAYS

MONDAY = date(2026, 5, 4)  # each day of this week can be read day first or month first

DATES = [MONDAY + timedelta(day) for day in range(7)]

HOURS = {"E": (420, 930), "D": (540, 1050), "L": (810, 1320), "P": (600, 840), "N": (1320, 1800)}

WEEKS = {  # A dot is a day off, and "a" is leave.
    "Sample Ash": "EEEEE..",
    "Sample Birch": "..DDDDD",
    "Sample Cedar": "aaLL..L",
    "Sample Elm": "P.P.PP.",
    "Sample Fir": "NN..NNN",
    "Sample Oak": "DE.LL.a",
}

EXPECTED = {
    (name, day, *HOURS[code])
    for name, week in WEEKS.items()
    for day, code in enumerate(week)
    if code in HOURS
}

LAYOUTS = []


def layout(function):
    LAYOUTS.append(function)
    return function


def clock(minute, form="{h:02d}:{m:02d}"):
    h, m = divmod(minute % 1440, 60)
    return form.format(h=h, m=m, twelve=h % 12 or 12, half="am" if h < 12 else "pm")


def excel(minute):
    return time(*divmod(minute % 1440, 60))


def hours(code, form="{h:02d}:{m:02d}", between="-", off="OFF", leave="AL"):
    if code not in HOURS:
        return off if code == "." else leave
    return between.join(clock(end, form) for end in HOURS[code])


def ends(code, write=clock, off=(None, None), leave=("AL", None)):
    return list(map(write, HOURS[code])) if code in HOURS else list(off if code == "." else leave)


def grid(cell=hours, days=DAYS, corner="Name"):
    return [[corner, *days], *([name, *map(cell, week)] for name, week in WEEKS.items())]


def turned(rows):
    width = max(map(len, rows))
    return [
        list(line) for line in zip(*([*row, *[None] * width][:width] for row in rows), strict=True)
    ]


def person_days():
    return [(name, day, code) for name, week in WEEKS.items() for day, code in enumerate(week)]


def shifts():
    return [each for each in person_days() if each[2] in HOURS]


def stamp(day, minute):
    return datetime.combine(DATES[day], time()) + timedelta(minutes=minute)


def at_work(name, minute):
    """In that minute of the week, whose end runs into its beginning."""
    spans = [(1440 * d + s, e - s) for n, d, s, e in EXPECTED if n == name]
    return any((minute - start) % 10080 < length for start, length in spans)


def coded(code):
    return {".": "off", "a": "U"}.get(code, code)


def spread(cells, width):
    """As merged cells are read."""
    return [part for cell in cells for part in (cell, *[None] * (width - 1))]


def marked(day, mark="x", minutes=range(0, 1440, 30), blank=None):
    return [[n, *(mark if at_work(n, 1440 * day + m) else blank for m in minutes)] for n in WEEKS]


TIMES = [clock(minute) for minute in range(0, 1440, 30)]


def working(day, code):
    return [name for name, week in WEEKS.items() if week[day] == code]


def shifts_in(reading):
    """As EXPECTED has them."""
    return {(p.who.name, s.day, s.start, s.span.end) for p in reading.people for s in p.shifts}


DE = ["Mo", "Di", "Mi", "Do", "Fr", "Sa", "So"]
