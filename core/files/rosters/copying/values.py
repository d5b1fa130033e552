"""A time, a length or a date, written in the manner of a cell that the roster already has."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from core.files.reading.sources.cells import Cell
from core.files.reading.values.stretches import find_hours, read_clock, read_minutes
from core.model.hours import Span
from core.model.week import DAY_MINUTES, format_clock

_CLOCK = re.compile(r"(\d\d?)(?:([:.h])(\d\d))?(:00)?( ?[ap]\.?m?\b\.?)?", re.IGNORECASE)
_TWO_CLOCKS = re.compile(r"(\d[\d:.h]*(?: ?[ap]m?)?)(\D+)(\d[\d:.h]*(?: ?[ap]m?)?)", re.IGNORECASE)
_STAMP = re.compile(r"(.*\d[ T])(\d\d?:\d\d.*)")
_EXCEL_DAY_ZERO, _FIRST_DATE = date(1899, 12, 30), 1905
_DATE_FORMS = (
    *("{y}-{m:02}-{d:02}", "{d:02}/{m:02}", "{d}/{m}", "{d:02}.{m:02}.", "{d}.{m}."),
    *("{m:02}/{d:02}", "{m}/{d}", "{d:02}-{m:02}-{y}", "{d} {B}", "{d} {b}", "{d:02} {b}"),
    *("{d}-{b}", "{d:02}-{b}", "{B} {d}", "{b} {d}", "{a} {d}", "{A} {d}"),
)


def clock_like(model: Cell, minute: int, on: date | None = None) -> Cell:
    """`minute` counts from the midnight that begins `on`, which a time stamp needs."""
    hours, minutes = divmod(minute % DAY_MINUTES, 60)
    if isinstance(model, datetime) and model.year >= _FIRST_DATE:
        return datetime.combine(on or model.date(), time()) + timedelta(minutes=minute)
    if isinstance(model, timedelta):
        return timedelta(hours=hours, minutes=minutes)
    if isinstance(model, time | datetime):
        return time(hours, minutes)
    if isinstance(model, float):
        if model < 1 or model > 2400:
            return minute % DAY_MINUTES / DAY_MINUTES
        return float(100 * hours + minutes) if model > 24 else hours + minutes / 60
    if on and (stamp := _STAMP.fullmatch(str(model))):
        day = redated(stamp[1], [(_day_in(stamp[1], on), on + timedelta(minute // DAY_MINUTES))])
        return f"{day}{clock_like(stamp[2], minute)}"
    if str(model).isdecimal() and len(str(model)) > 2:
        return f"{100 * hours + minutes:0{len(str(model))}}"
    if not (match := _CLOCK.fullmatch(str(model))):
        return format_clock(minute % DAY_MINUTES)
    first, mark, _, seconds, half = match.groups("")
    if half:
        letter = "a" if hours < 12 else "p"
        half = re.sub("[ap]", letter, re.sub("[AP]", letter.upper(), half))
        hours = hours % 12 or 12
    width = 2 if first[0] == "0" or (len(first) == 2 and mark and not half) else 1
    rest = f"{mark or ':'}{minutes:02}" if mark or minutes else ""
    return f"{hours:0{width}}{rest}{seconds}{half}"


def hours_like(model: Cell, parts: Sequence[Span]) -> str:
    """As "9-17", "9am to 5pm" or "09:00-17:00". A night is never left open to doubt."""
    match = _TWO_CLOCKS.fullmatch(str(model))
    start, between, end = match.groups() if match else ("09:00", "-", "17:00")
    is_plain = all(part.start >= 6 * 60 and part.end < DAY_MINUTES for part in parts)
    if not (is_plain or start[-1].isalpha() or end[-1].isalpha()):
        start = end = "09:00"
    texts = (f"{clock_like(start, p.start)}{between}{clock_like(end, p.end)}" for p in parts)
    return " / ".join(texts)


def length_like(model: Cell, minutes: int) -> Cell:
    """As 7.5, 30 or "7:30"."""
    if isinstance(model, time | timedelta) or ":" in str(model):
        return clock_like(model, minutes)
    in_minutes = re.match(rf"{read_minutes(model)}\b", str(model)) and read_minutes(model)
    number = float(minutes) if in_minutes else round(minutes / 60, 2)
    if not isinstance(model, str):
        return number
    return re.sub(
        r"[\d.,]+", f"{number:g}".replace(".", "," if "," in model else "."), model, count=1
    )


def is_hours(cell: Cell) -> bool:
    return bool(find_hours(cell)) if isinstance(cell, str) else False


def is_clock(cell: Cell) -> bool:
    return cell is not None and not is_hours(cell) and bool(read_clock(cell))


def redated(cell: Cell, moves: Sequence[tuple[date, date]], month_first: bool = False) -> Cell:
    """With each of the first dates changed for the second, wherever and however it is written."""
    if isinstance(cell, date):
        day = cell.date() if isinstance(cell, datetime) else cell
        return cell + (dict(moves).get(day, day) - day)
    if isinstance(cell, float):
        days = {(old - _EXCEL_DAY_ZERO).days: (new - old).days for old, new in moves}
        return cell + days.get(int(cell), 0)
    if not isinstance(cell, str):
        return cell
    found, forms = _ways(tuple(moves), month_first)
    return found.sub(lambda match: forms[match[0]], cell)


def has_month_first(cells: Iterable[Cell], days: Sequence[date]) -> bool:
    """Whether more of these days are written like 5/14 than like 14/5."""
    text = " ".join(cell for cell in cells if isinstance(cell, str) and "/" in cell)

    def count(pairs: Iterable[tuple[int, int]]) -> int:
        return sum(bool(re.search(rf"(?<![\d/])0?{a}/0?{b}(?!\d)", text)) for a, b in pairs)

    return count((d.month, d.day) for d in days) > count((d.day, d.month) for d in days)


@lru_cache(256)
def _ways(
    moves: tuple[tuple[date, date], ...], month_first: bool
) -> tuple[re.Pattern[str], dict[str, str]]:
    forms: dict[str, str] = {}
    for form in _forms(month_first):
        for old, new in moves:
            was, now = _written(form, old), _written(form, new)
            forms = {was: now, was.upper(): now.upper()} | forms
    found = "|".join(map(re.escape, sorted(forms, key=len, reverse=True)))
    return re.compile(rf"(?<![\d/.:])(?:{found})(?![\d/:a-z]|\.\d)"), forms


def _forms(month_first: bool) -> Iterator[str]:
    """Where two give the same text, as for 05/05, the earlier counts."""
    for form in sorted(_DATE_FORMS, key=lambda form: form.startswith("{m") != month_first):
        joiner = "" if form.endswith(".") else "/" if "/" in form else "-" if "-" in form else " "
        yield from (form, f"{form}{joiner}{{y}}", f"{form}{joiner}{{short:02}}", f"{form}, {{y}}")


def _written(form: str, day: date) -> str:
    names = {letter: day.strftime(f"%{letter}") for letter in "aAbB"}
    return form.format(d=day.day, m=day.month, y=day.year, short=day.year % 100, **names)


def _day_in(text: str, near: date) -> date:
    days = (near + timedelta(n) for n in sorted(range(-8, 9), key=abs))
    return next((day for day in days if redated(text, [(day, date.min)]) != text), near)
