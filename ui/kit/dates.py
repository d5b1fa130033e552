"""Dates as they are typed in the user's locale."""

from datetime import date

from PySide6.QtCore import QDate, QLocale

from core.model.errors import InputError
from ui.kit import formats


def date_text(day: date) -> str:
    return QLocale().toString(QDate(day.year, day.month, day.day), formats.date_pattern())


def read_date(text: str) -> date:
    loose = formats.date_pattern().replace("dd", "d").replace("MM", "M")
    for pattern in (loose, loose.replace("yyyy", "yy"), "yyyy-M-d"):
        typed = QLocale().toDate(text.strip(), pattern, 2000)
        if typed.isValid() and 1990 < typed.year() < 2200:
            return date(typed.year(), typed.month(), typed.day())
    raise InputError(f"Write a date like {date_text(date.today())}.")
