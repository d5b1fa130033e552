"""An invented week of calls, and the means to write it as other systems and people would."""

import csv
from dataclasses import dataclass
from datetime import date, datetime, timedelta

import numpy as np
import xlsxwriter

from core.files.reading.choices import Choices
from core.files.reading.layout.tables import find_tables
from core.files.reading.reader import read_calls
from core.files.reading.sources.sheets import read_sheets

MONDAY = date(2026, 5, 4)  # each day of this week can be read day first or month first
DATES = [MONDAY + timedelta(day) for day in range(7)]
_FORMATS = {"datetime": "dd/mm/yyyy hh:mm", "date": "dd/mm/yyyy", "time": "hh:mm"}


@dataclass(frozen=True)
class Interval:
    start: datetime
    end: datetime
    calls: int
    aht: int

    @property
    def day(self):
        return self.start.weekday()

    @property
    def abandoned(self):
        return self.calls // 10

    @property
    def answered(self):
        return self.calls - self.abandoned


def interval(start, minutes=30):
    hour, day = start.hour + start.minute / 60, start.weekday()
    calls = round(12 + (90 - 9 * day) * np.exp(-(((hour - 12) / 3) ** 2))) + start.minute % 7
    aht = 200 + 11 * day + (37 * start.hour + start.minute) % 53
    return Interval(start, start + timedelta(minutes=minutes), calls, aht)


def by_day(minutes=30, hours=(8, 18), days=7, monday=MONDAY):
    midnight = datetime(monday.year, monday.month, monday.day)
    starts = range(60 * hours[0], 60 * hours[1], minutes)
    return [
        [interval(midnight + timedelta(day, minutes=start), minutes) for start in starts]
        for day in range(days)
    ]


def by_time(**shape):
    return list(zip(*by_day(**shape), strict=True))


def week(**shape):
    return [each for day in by_day(**shape) for each in day]


def laid_out(intervals, minutes=30, figure="calls"):
    """By interval of the week, as a forecast has them."""
    values = np.zeros(7 * 1440 // minutes)
    for each in intervals:
        minute = 1440 * each.day + 60 * each.start.hour + each.start.minute
        values[minute // minutes] += getattr(each, figure)
    return values


def write_text(path, rows, separator=",", encoding="utf-8"):
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=separator).writerows(rows)
    return path


def write_book(path, sheets, hidden=()):
    """`sheets` are rows by name."""
    with xlsxwriter.Workbook(path) as book:
        formats = {kind: book.add_format({"num_format": code}) for kind, code in _FORMATS.items()}
        formats["timedelta"] = book.add_format({"num_format": "[h]:mm:ss"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if name in hidden:
                sheet.hide()
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    sheet.write(row, column, cell, formats.get(type(cell).__name__))
    return path


def read(path, **choices):
    chosen = Choices(**choices)
    return read_calls(find_tables(read_sheets(path, encoding=chosen.encoding), chosen), chosen)
