"""The columns beside the days: who each row is, and what else is said of them."""

from collections.abc import Mapping, Sequence

from core.files.reading.account import HEADING, used
from core.files.reading.language.days_off import is_day_off
from core.files.reading.language.roster_words import OF_DUTY, Field, field_named, says_vacant
from core.files.reading.language.roster_words import says_work as says_yes
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell, cell_text, printable
from core.files.reading.values.days import read_day
from core.files.reading.values.stretches import has_hours, read_clock
from core.files.rosters.layouts.entries import NAMES, NO_USE, Block, Who, filled
from core.model.limits import MAX_NAME_LENGTH

_SAMPLE_ROWS = 300
_CALLED = {
    Field.ID: "a staff number",
    Field.TEAM: "a team",
    Field.CONTRACT: "a contract",
    Field.DAY: "a day",
    Field.WEEK: "a week",
}


class Labels:
    """`fields` has what each column's heading names, or None."""

    def __init__(
        self,
        view: View,
        rows: range,
        fields: Mapping[int, Field | None],
        chosen: str | None,
        is_list: bool = False,
    ) -> None:
        self._in_corner = () if is_list else (Field.SHIFT, Field.START, Field.HOURS)
        self.fields = dict(fields)
        sample = view.rows[rows.start : min(rows.stop, rows.start + _SAMPLE_ROWS)]
        full = [row for row in sample if len(filled(row)) > 1]  # the others are titles
        is_named_apart = not is_list and not any(filled(row, fields) for row in full)
        sample = sample if is_named_apart else full
        self._fewest_names = 2 if len(sample) > 3 else 1  # one alone is a title or a signature
        self._cells = {column: filled([row[column] for row in sample]) for column in fields}
        self.row_labels = next((c for c in fields if _labels_rows(self._cells[c])), None)
        named = [column for column in fields if view.line(column) == (chosen or "").upper()]
        self.names = named or self._headed_names()
        self.is_headed = bool(self.names)
        self.names = self.names or self._likeliest_names()

    def having(self, *fields: Field | None) -> list[int]:
        return [
            column
            for column, field in self.fields.items()
            if field in fields and self._cells[column] and column != self.row_labels
        ]

    def name(self, row: Sequence[Cell]) -> str:
        """Empty for a label such as "Approved:", or a time."""
        name = " ".join(filter(None, (name_in(row[column]) for column in self.names)))
        is_label = name.endswith(":") or (":" in name and read_clock(name))
        return "" if is_label else name[:MAX_NAME_LENGTH].strip()

    def who(self, row: Sequence[Cell], name: str) -> Who:
        def text(field: Field) -> str:
            return next((name_in(row[c]) for c in self.having(field) if c not in self.names), "")

        is_open = says_yes(text(Field.OPEN_LINE)) or (
            not self.having(Field.OPEN_LINE) and says_vacant(name)
        )
        return Who(name, text(Field.ID), text(Field.TEAM), text(Field.CONTRACT), is_open)

    def claim_in(self, block: Block) -> None:
        rows = sorted(block.rows)
        unknown = self.having(None, Field.START, Field.END)
        timed = [column for column in unknown if any(map(_is_time, self._cells[column]))]
        block.claim(rows, [column for column in self.fields if column not in timed], NO_USE)
        for field, what in _CALLED.items():
            block.claim(rows, self.having(field), used(what, is_data=False))
        block.claim(rows, [at for at in [self.row_labels] if at is not None], HEADING)
        block.claim(rows, self.names, NAMES)

    def _headed_names(self) -> list[int]:
        whole = sorted(self.having(Field.NAME), key=self._likeness, reverse=True)
        whole = [column for column in whole if self._likeness(column)[0]] or whole
        first, last = self.having(Field.FIRST_NAME), self.having(Field.SURNAME)
        if first and last:
            return [first[0], last[0]]
        return (first[:1] + whole[:1] + last[:1]) or []

    def _likeliest_names(self) -> list[int]:
        """Where people run across, the heading beside them is that of the days or the times."""
        for fields in ((None, Field.ID), (Field.DAY, Field.WEEK), self._in_corner):
            best = max(self.having(*fields), key=self._likeness, default=None)
            if best is not None and self._likeness(best)[0] >= self._fewest_names:
                return [best]
        numbers = [column for column in self.having(None) if self._are_staff_numbers(column)]
        return (self.having(Field.ID) or numbers or self.having(Field.TEAM))[:1]

    def _are_staff_numbers(self, column: int) -> bool:
        """Whole numbers of one length. In a list, a short one is as likely a count."""
        texts = [cell_text(cell) for cell in self._cells[column]]
        is_each_once = bool(self._in_corner) and len(set(texts)) == len(texts)
        if len(set(texts)) < 2 or not all(map(str.isdecimal, texts)):
            return False
        are_times = all(int(text) % 15 == 0 or int(text) % 100 in (0, 15, 30, 45) for text in texts)
        return not are_times and (min(map(len, texts)) > 2 or is_each_once)

    def _likeness(self, column: int) -> tuple[int, int]:
        """How many different names a column may hold, and how many of those have two words."""
        names = {cell for cell in self._cells[column] if could_be_name(cell)}
        days = {cell for cell in names if read_day(cell)}
        if len(days) > len(names) / 2:  # "Sam" and "Mar" are names, unless all of them are days
            return 0, 0
        return len(names), sum(" " in str(name) for name in names)


def could_be_name(cell: Cell) -> bool:
    return (
        isinstance(cell, str)
        and any(map(str.isalpha, cell))
        and not (has_hours(cell) or read_clock(cell) or is_day_off(cell))
    )


def name_in(cell: Cell) -> str:
    """An export puts an apostrophe before a name that Excel would take for a formula."""
    text = printable(cell_text(cell))
    text = text[1:] if text[:2] in ("'=", "'+", "'-", "'@") else text
    return text[:MAX_NAME_LENGTH].strip()


def _is_time(cell: Cell) -> bool:
    return has_hours(cell) or (":" in cell_text(cell) and read_clock(cell) is not None)


def _labels_rows(cells: list[Cell]) -> bool:
    """Such as "Start", "Finish", "Start", "Finish"."""
    fields = [field_named(cell) for cell in cells if isinstance(cell, str)]
    is_labelled = sum(field in OF_DUTY for field in fields) > 0.6 * len(cells)
    return is_labelled and Field.START in fields and Field.END in fields
