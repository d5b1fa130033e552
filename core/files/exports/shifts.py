"""A CSV file with a row for each shift or day away, and in it all that is known of that day."""

import csv
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from core.analysis.leave.days import days_counted
from core.files.atomic import replacing
from core.files.exports.news import changed_days
from core.model.plan import Plan
from core.model.roster import Line, Pause, Shift
from core.model.time_off import AWAY
from core.model.week import DAY_MINUTES, DAYS, format_clock
from core.rostering.editing.edits import all_lines

_HEADINGS = (
    "Name", "Team", "Shift type", "Day", "Date", "Start", "End date", "End",
    "Hours", "Paid hours", "Breaks", "Open line", "Meetings", "Away",
)  # fmt: skip
_CHANGED, _SHIFT, _BLOCKS = "Changed", "Shift", "Blocks"
_PAID_ABSENCE = "Paid absence hours"
_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")

_Row = dict[str, str | float]


def write_shifts(
    plan: Plan,
    path: Path,
    decimal_comma: bool = False,
    separator: str | None = None,
    later: Sequence[Plan] = (),
) -> None:
    """Without a `separator` it is a comma, or a semicolon beside a decimal comma.

    The rows of `later` weeks follow the plan's.
    """
    weeks = (plan, *later)
    headings = [*_HEADINGS, *[_CHANGED] * any(week.published for week in weeks)]
    headings += [_SHIFT] * any(week.rules.named_shifts for week in weeks)
    headings += [_BLOCKS] * any(s.blocks for w in weeks if w.roster for s in w.roster.shifts())
    rows = [row for week in weeks if week.roster for row in _rows(week)]
    headings += [_PAID_ABSENCE] * any(_PAID_ABSENCE in row for row in rows)
    cells = ([row.get(heading, "") for heading in headings] for row in rows)
    write_csv(path, [headings, *cells], decimal_comma, separator)


def write_csv(
    path: Path, rows: Iterable[Sequence[str | float]], decimal_comma: bool, separator: str | None
) -> None:
    # Without the byte-order mark Excel garbles accented names.
    with replacing(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=separator or (";" if decimal_comma else ","))
        writer.writerows([_cell(value, decimal_comma) for value in row] for row in rows)


def describe_breaks(shift: Shift, kinds: Collection[Pause] = tuple(Pause)) -> list[str]:
    """Each like "Lunch 12:00-12:30 (unpaid)"."""
    return [
        f"{AWAY if pause.kind is Pause.ABSENCE else pause.name} "
        f"{format_clock(shift.start + pause.offset)}-"
        f"{format_clock(shift.start + pause.offset + pause.minutes)}"
        + ("" if pause.paid else " (unpaid)")
        for pause in shift.pauses
        if pause.kind in kinds
    ]


def describe_blocks(shift: Shift) -> list[str]:
    """Each like "Chat 10:00-12:00"."""
    return [
        f"{block.channel.title()} {format_clock(shift.start + block.offset)}-"
        f"{format_clock(shift.start + block.offset + block.minutes)}"
        for block in shift.blocks
    ]


def _rows(plan: Plan) -> Iterator[_Row]:
    """Someone who has nothing all week has one row, with no day."""
    changed = changed_days(plan)
    for name, line in all_lines(plan).items():
        person, away, news = plan.person(name), plan.days_away(name), changed.get(name, {})
        who: _Row = {
            "Name": name,
            "Team": person.team if person else "",
            "Shift type": line.shift_type,
            "Hours": 0,
            "Paid hours": 0,
            "Open line": "no" if person else "yes",
        }
        days = sorted(away | {shift.day for shift in line.shifts} | news.keys())
        counted = days_counted(plan, person).items() if person and away else ()
        paid = {d: {_PAID_ABSENCE: n / 60} for d, (kind, n) in counted if plan.rules.is_paid(kind)}
        for day in days:
            row = who | _day(plan, line, day, day in away) | paid.get(day, {})
            yield row | {_CHANGED: _yes_no(day in news)}
        if not days:
            yield who | {_CHANGED: _yes_no(False)}


def _day(plan: Plan, line: Line, day: int, is_away: bool) -> _Row:
    row: _Row = {"Day": DAYS[day], "Date": _date(plan, day)}
    if not (shift := line.on(day)):
        return row | {"Away": f"{AWAY} all day" if is_away else ""}
    real, first = plan.edges().real, shift.first_minute
    return row | {
        _SHIFT: plan.rules.name_of(shift),
        _BLOCKS: ", ".join(describe_blocks(shift)),
        "Start": format_clock(shift.start),
        "End date": _date(plan, day + shift.span.end // DAY_MINUTES),
        "End": format_clock(shift.span.end),
        "Hours": (real(first + shift.minutes) - real(first)) / 60,
        "Paid hours": (shift.paid_minutes + plan.clock_minutes(replace(line, shifts=(shift,))))
        / 60,
        "Breaks": ", ".join(describe_breaks(shift, (Pause.BREAK, Pause.SPLIT))),
        "Meetings": ", ".join(describe_breaks(shift, [Pause.ACTIVITY])),
        "Away": ", ".join(describe_breaks(shift, [Pause.ABSENCE])),
    }


def _date(plan: Plan, day: int) -> str:
    return str(monday + timedelta(day)) if (monday := plan.forecast.monday) else ""


def _yes_no(yes: bool) -> str:
    return "yes" if yes else "no"


def _cell(value: str | float, decimal_comma: bool) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.startswith(_FORMULA_SIGNS) else value
    return f"{round(value, 2):.12g}".replace(".", "," if decimal_comma else ".")
