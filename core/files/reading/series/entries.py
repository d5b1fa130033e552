"""Every figure for calls in a file, as flat arrays that remember the cell each came from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields

import numpy as np

from core.files.reading.findings import quoted
from core.files.reading.language.roles import Role
from core.files.reading.layout.tables import Table
from core.model.week import Bools, Floats, Ints

UNREADABLE = -1.0
"""Among figures, where NaN stands for an empty cell."""


@dataclass(frozen=True, eq=False)
class Entries:
    """Each array has a value for each entry: one queue in one interval."""

    minute: Ints  # on the file's clock, counted from the midnight before date.toordinal's day 1
    length: Ints
    offset: Floats  # minutes ahead of UTC; NaN where the file does not say
    queue: Ints  # an index into a list of names
    table: Ints  # an index into the list of tables
    row: Ints
    column: Ints
    figures: dict[Role, Floats]  # counts, and durations in seconds

    def __len__(self) -> int:
        return len(self.minute)

    @property
    def calls(self) -> Floats:
        return self.figures[Role.CALLS]

    def only(self, kept: Bools | Ints) -> "Entries":
        figures = {role: values[kept] for role, values in self.figures.items()}
        return Entries(**{name: getattr(self, name)[kept] for name in _ARRAYS}, figures=figures)

    def places(
        self, tables: Sequence[Table], chosen: Bools | Ints, quoting: bool = False
    ) -> Iterator[str]:
        for table, row, column in zip(
            self.table[chosen], self.row[chosen], self.column[chosen], strict=True
        ):
            view = tables[table].view
            yield view.place(row, column) + (
                f" ({quoted(view.rows[row][column])})" if quoting else ""
            )

    @classmethod
    def joined(cls, parts: Sequence["Entries"]) -> "Entries":
        roles = dict.fromkeys(role for part in parts for role in part.figures)
        figures = {
            role: np.concatenate([p.figures.get(role, np.full(len(p), np.nan)) for p in parts])
            for role in roles
        }
        arrays = {name: np.concatenate([getattr(p, name) for p in parts]) for name in _ARRAYS}
        return cls(**arrays, figures=figures)


_ARRAYS = [field.name for field in fields(Entries) if field.name != "figures"]
