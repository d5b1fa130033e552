"""Finding a plan's values by their headings, wherever in a sheet they have been moved to."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import time
from typing import Any, TypeVar

from core.files.reading.sources.sheets import Sheet
from core.files.workbook.kinds import Kind, Value
from core.model.errors import InputError
from core.model.limits import MAX_ROWS
from core.model.week import DAY_NAMES, DAYS

Part = TypeVar("Part")

HEADING_ROW = 3  # below the title, the note and a blank row that keeps Excel's Sort off them
_HEADINGS_WITHIN_ROWS = 100
_DAY_WORDS = {
    word.lower(): day.lower() for day, word in zip(DAYS * 2, DAYS + DAY_NAMES, strict=True)
}


@dataclass(frozen=True, eq=False)
class Field:
    """A column of a table, or a row of settings. Its heading is part of the file format."""

    heading: str
    kind: Kind
    attribute: str = ""  # of the model, where the value maps straight onto one
    note: str = ""
    width: float = 12
    optional: bool = False  # older plans lack it, or it is only there to be looked at
    formerly: str = ""  # the heading that it has in older plans

    @property
    def headings(self) -> list[str]:
        """As they are compared."""
        return [plain(self.heading), *filter(None, [plain(self.formerly)])]


def values_of(part: object, fields: Iterable[Field]) -> dict[Field, Any]:
    """What `Record.build` makes `part` from."""
    return {field: getattr(part, field.attribute) for field in fields if field.attribute}


@dataclass(frozen=True)
class Record:
    """A row of a table, or a sheet of settings. Every error that it raises names the cell."""

    sheet: Sheet
    cells: Mapping[Field, tuple[int, int]]

    def __getitem__(self, field: Field) -> Any:
        try:
            return field.kind.from_cell(self.cell(field))
        except InputError as error:
            raise self.refusal(field, error) from None

    def cell(self, field: Field) -> Value | None:
        if field not in self.cells:
            return None
        row, column = self.cells[field]
        return self.sheet.rows[row][column]

    def refusal(self, field: Field, reason: object) -> InputError:
        place = self.sheet.place(*self.cells[field]) if field in self.cells else self.sheet.name
        return InputError(f"{place} ({field.heading}): {reason}")

    @contextmanager
    def blaming(self, field: Field) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise self.refusal(field, error) from None

    def build(self, sample: Part, fields: Iterable[Field], **others: Any) -> Part:
        """`sample`, a sound part of a plan, with the values of these fields in place of its own."""
        present = [field for field in fields if field.attribute and field in self.cells]
        values = {field.attribute: self[field] for field in present} | others
        try:
            return replace(sample, **values)  # type: ignore[type-var]
        except InputError as error:
            # The cell at fault is the one without which the complaint changes. Names come first
            # and stand in most complaints, so they are tried last.
            for field in reversed(present):
                rest = {name: value for name, value in values.items() if name != field.attribute}
                if _complaint(sample, rest) != str(error):
                    raise self.refusal(field, error) from None
            raise self.refusal(present[0], error) from None


def _complaint(sample: Any, values: dict[str, Any]) -> str | None:
    try:
        replace(sample, **values)
    except InputError as error:
        return str(error)
    return None


def check_each_once(
    records: Iterable[Record], field: Field, key: Callable[[Record], Hashable] | None = None
) -> None:
    """Refuse a row that repeats another: by `key`, or else by the name in `field`."""
    seen: dict[Hashable, Record] = {}
    for record in records:
        first = seen.setdefault(key(record) if key else record[field].casefold(), record)
        if first is not record:
            row = first.cells[field][0] + 1
            raise record.refusal(field, f"This repeats row {row}. Change or remove one of the two.")


def plain(heading: Value | None) -> str:
    """A heading as it is compared."""
    if isinstance(heading, time):
        return f"{heading:%H:%M}"
    return "" if heading is None else " ".join(str(heading).casefold().split())


class Sheets:
    """A workbook's sheets, by name in any case."""

    def __init__(self, sheets: Iterable[Sheet]) -> None:
        self._sheets = {plain(sheet.name): sheet for sheet in sheets}

    def __iter__(self) -> Iterator[Sheet]:
        return iter(self._sheets.values())

    def __contains__(self, name: str) -> bool:
        return plain(name) in self._sheets

    def __getitem__(self, name: str) -> Sheet:
        if name not in self:
            raise InputError(
                f'The sheet "{name}" is missing or empty. If it was renamed, rename it back.'
            )
        return self._sheets[plain(name)]


@dataclass(frozen=True)
class Table:
    """A sheet with a row of headings, and a record in each row below that is not empty."""

    sheet: str
    note: str
    fields: Sequence[Field]
    most_rows: int = MAX_ROWS

    def read(self, sheets: Sheets) -> list[Record]:
        sheet = sheets[self.sheet]
        top, columns = self.find(sheet)
        for field in self.fields:
            if field not in columns and not field.optional:
                raise InputError(
                    f'{sheet.place(top, 0)}: the column "{field.heading}" is missing from this '
                    "row of headings. If it was renamed, rename it back."
                )
        needed = [column for field, column in columns.items() if not field.optional]
        records: list[Record] = []
        for row, cells in enumerate(sheet.rows[top + 1 :], top + 1):
            if any(cells[column] is not None for column in needed):
                if len(records) == self.most_rows:
                    raise InputError(
                        f"{sheet.place(row, 0)}: this sheet can have at most "
                        f"{self.most_rows:,} rows. Remove those from here down."
                    )
                records.append(Record(sheet, {f: (row, column) for f, column in columns.items()}))
        return records

    def read_if_there(self, sheets: Sheets) -> list[Record]:
        """For a sheet that is left out of a plan that has nothing for it."""
        return self.read(sheets) if self.sheet in sheets else []

    def find(self, sheet: Sheet) -> tuple[int, dict[Field, int]]:
        """The row that has most of the headings, and the column of each one that it has."""
        usual = self._columns(sheet.rows[HEADING_ROW]) if len(sheet.rows) > HEADING_ROW else {}
        if usual and len(usual) == sheet.width:  # no row can have more
            return HEADING_ROW, usual
        found = [self._columns(cells) for cells in sheet.rows[:_HEADINGS_WITHIN_ROWS]] or [{}]
        return max(enumerate(found), key=lambda row: (len(row[1]), row[0] == HEADING_ROW))

    def _columns(self, cells: Sequence[Value | None]) -> dict[Field, int]:
        wanted: dict[str, list[Field]] = {}
        for field in self.fields:
            for name in field.headings:
                wanted.setdefault(name, []).append(field)
        columns = {}
        for column, heading in enumerate(map(plain, cells)):
            if heading not in wanted:  # a day's heading may go on to give its date
                heading = _DAY_WORDS.get(heading.partition(" ")[0], heading)
            if wanted.get(heading):
                columns[wanted[heading].pop(0)] = column
        return columns


@dataclass(frozen=True)
class Settings:
    """A sheet with a label in each row, and its value in the cell to the right."""

    sheet: str
    note: str
    sections: Mapping[str, Sequence[Field]]

    def read(self, sheets: Sheets) -> Record:
        sheet = sheets[self.sheet]
        wanted = {h: f for fields in self.sections.values() for f in fields for h in f.headings}
        record = Record(sheet, cells := {})
        for row, values in enumerate(sheet.rows):
            for column, label in enumerate(values[:-1]):
                if field := wanted.get(plain(label)):
                    if field in cells:
                        raise record.refusal(field, f"Row {row + 1} repeats this. Remove one.")
                    cells[field] = row, column + 1
                    break
        for field in wanted.values():
            if field not in cells and not field.optional:
                raise record.refusal(
                    field, f'This row is missing. Add "{field.heading}", with its value beside it.'
                )
        return record
