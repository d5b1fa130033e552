"""The usual kinds of column in a sheet of records."""

import re
from functools import partial

from core.files.staff.words import read_yes
from core.model.text import parse_clock
from core.model.week import DAY_MINUTES
from ui.grid.numbers import number_cell, number_entry
from ui.grid.records import Field
from ui.grid.sheet import Cell, Column
from ui.kit import formats
from ui.kit.form import read_amount


def text_field(attribute: str, heading: str, width: int = 12) -> Field:
    return Field(Column(heading, width=width), attribute, Cell, str)


def number_field(
    attribute: str, heading: str, tip: str, blank: str = "", whole: bool = True
) -> Field:
    """With `blank`, which is shown in grey in an empty cell, the cell may be left empty."""

    def show(value: float | None) -> Cell:
        if value is None:
            return Cell(blank, entry="", muted=True)
        return Cell(number_entry(value)) if whole else number_cell(value)

    read = partial(read_amount, whole=whole, optional=bool(blank))
    return Field(Column(heading, tip, width=max(len(blank), 5)), attribute, show, read)


def length_field(attribute: str, heading: str, tip: str) -> Field:
    """Held in minutes, shown as 8:30, and typed that way or as 8.5 hours."""

    def read(text: str) -> int:
        if match := re.fullmatch(r"(\d{1,2}):([0-5]\d)(:00)?", text):
            return 60 * int(match[1]) + int(match[2])
        return round(60 * (read_amount(text) or 0))

    return Field(
        Column(heading, tip, 5), attribute, lambda m: Cell(f"{m // 60}:{m % 60:02d}"), read
    )


def start_field(attribute: str, heading: str, tip: str, unlimited: int | None = None) -> Field:
    """An empty cell is `unlimited`, where that is given."""

    def show(minute: int) -> Cell:
        return (
            Cell("any", entry="", muted=True)
            if minute == unlimited
            else Cell(formats.clock(minute))
        )

    def read(text: str) -> int:
        if unlimited is not None and text.lower() in ("", "any"):
            return unlimited
        return parse_clock(text) % DAY_MINUTES

    return Field(Column(heading, tip, 7), attribute, show, read)


def yes_no_field(attribute: str, heading: str, tip: str) -> Field:
    column = Column(heading, tip, 4, choices=("Yes", "No"))
    return Field(
        column,
        attribute,
        lambda yes: Cell("Yes" if yes else "No"),
        lambda text: read_yes(text or "no"),
    )
