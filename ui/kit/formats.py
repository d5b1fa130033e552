"""Numbers, money, times and dates in the user's locale, for the window and for paper."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

from PySide6.QtCore import QDate, QLocale

from core.model.hours import Span
from core.model.study import Cell, Column, Unit
from core.model.text import format_chance
from core.model.week import DAY_MINUTES, DAYS, format_clock

_TIME = r"(?:[01]\d|2[0-4]):[0-5]\d"
_DATES = re.compile(r"(?<=\s)\d{4}-\d\d-\d\d(?=[,.;:]?(\s|$))(?<!like .{10})", re.ASCII)
_TIMES = re.compile(rf"(?<![\d:])({_TIME})(?:-({_TIME}))?(?![\d:]| ?[ap]m\b| h\b| hours\b)")


def number(value: float, decimals: int = 0) -> str:
    return QLocale().toString(round(float(value), decimals) + 0.0, "f", decimals)


def signed(value: float, decimals: int = 0) -> str:
    """A change or a difference: "+3", "−3" or "0"."""
    rounded = round(float(value), decimals)
    return ("+" if rounded > 0 else "−" if rounded < 0 else "") + number(abs(rounded), decimals)


def count(amount: int, one: str, many: str = "") -> str:
    """Such as "1 person" or "40 people"."""
    return f"{number(amount)} {one if amount == 1 else many or one + 's'}"


def percent(share: float, decimals: int = 0) -> str:
    return f"{number(100 * share, decimals)}%"


def round_percent(share: float) -> str:
    """With a decimal only where it needs one, for a chart's ticks: "80%" or "80.5%"."""
    return percent(share, 0 if round(100 * share, 6) % 1 == 0 else 1)


def chance(share: float) -> str:
    return format_chance(share, percent)


def currency_symbol() -> str:
    return QLocale().currencySymbol()


def money(amount: float, decimals: int = 0) -> str:
    """A loss has a minus sign, as the percentage beside it has. Qt would put it in brackets."""
    rounded = round(float(amount), decimals)
    sign = QLocale().negativeSign() if rounded < 0 else ""
    return sign + QLocale().toCurrencyString(abs(rounded), currency_symbol(), decimals).strip()


def clock(minute: int) -> str:
    """A time of day: "17:30", or "5:30pm" where the locale has a twelve-hour clock."""
    if not _twelve_hour():
        return format_clock(minute)
    hour = minute % DAY_MINUTES // 60
    return f"{hour % 12 or 12}:{minute % 60:02d}{'am' if hour < 12 else 'pm'}"


def span(hours: Span) -> str:
    """core.model.text.parse_span reads it back."""
    text = f"{clock(hours.start)}-{clock(hours.end)}" if _twelve_hour() else str(hours)
    return text.replace("-", "–")


def spans(parts: Iterable[Span]) -> str:
    """A shift in one part or several. core.model.text.parse_spans reads it back."""
    return ", ".join(map(span, parts))


def clocked(sentence: str) -> str:
    """A note or a reason from core, with its "17:30" and "2026-03-02" as the user writes them."""

    def rewritten(times: re.Match[str]) -> str:
        ends = [end for end in times.groups() if end]
        if _twelve_hour():
            ends = [clock(60 * int(end[:2]) + int(end[3:])) for end in ends]
        return "–".join(ends)

    def dated(found: re.Match[str]) -> str:
        day = QDate.fromString(found[0], "yyyy-MM-dd")
        return (
            f"{short_date(date.fromisoformat(found[0]))} {day.year()}"
            if day.isValid()
            else found[0]
        )

    return _DATES.sub(dated, _TIMES.sub(rewritten, sentence))


def hours(minutes: float) -> str:
    """An amount of time, with no more decimals than it needs: "40", "37.5" or "38.25"."""
    hundredths = round(minutes / 0.6)
    return number(hundredths / 100, 2 if hundredths % 10 else 1 if hundredths % 100 else 0)


def short_span(hours: Span) -> str:
    """For a narrow cell: "9–17:30" or "9am–5:30pm"."""
    ends = (end.replace(":00", "").removeprefix("0") for end in span(hours).split("–"))
    return "–".join(ends)


def day_order(monday: date | None = None) -> list[int]:
    """The days (Monday is 0) in the order to show them, from the locale's first day.

    A week with dates runs from its Monday, so that the dates stay in order.
    """
    first = 0 if monday else QLocale().firstDayOfWeek().value - 1
    return [(first + offset) % 7 for offset in range(7)]


def short_date(day: date) -> str:
    locale = QLocale()
    month_first = locale.dateFormat(QLocale.FormatType.ShortFormat).startswith("M")
    return locale.toString(QDate(day.year, day.month, day.day), "MMM d" if month_first else "d MMM")


def week(monday: date, weeks: int = 1) -> str:
    """Its dates, or those of so many from it: "2–8 Mar" or "30 Mar–5 Apr"."""
    sunday = monday + timedelta(7 * weeks - 1)
    first, last = short_date(monday), short_date(sunday)
    if sunday.replace(day=1) != monday.replace(day=1):
        return f"{first}–{last}"
    return f"{monday.day}–{last}" if last[0].isdigit() else f"{first}–{sunday.day}"


def date_pattern() -> str:
    """Qt's pattern for the locale's short date, with the whole year."""
    short = QLocale().dateFormat(QLocale.FormatType.ShortFormat)
    return short if "yyyy" in short else short.replace("yy", "yyyy")


def day_heading(day: int, monday: date | None) -> str:
    """Such as "Mon 2 Mar", or "Mon" where the week has no dates."""
    return f"{DAYS[day]} {short_date(monday + timedelta(day))}" if monday else DAYS[day]


def cell(value: Cell, unit: Unit) -> str:
    """A value of a study's table."""
    if value is None or isinstance(value, str):
        return value or ""
    if unit is Unit.MONEY:
        return money(value)
    return percent(value, 1) if unit is Unit.SHARE else number(value, 0 if value % 1 == 0 else 1)


def column_cell(value: Cell, column: Column) -> str:
    """The same, with a chance written as it is everywhere else."""
    if column.is_chance and isinstance(value, float):
        return chance(value)
    return cell(value, column.unit)


def _twelve_hour() -> bool:
    return "a" in QLocale().timeFormat(QLocale.FormatType.ShortFormat).lower()
