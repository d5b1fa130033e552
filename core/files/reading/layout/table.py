"""Times that run down, and the columns beside them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

from core.files.reading.language.roles import Role
from core.files.reading.layout.axes import Axis, Evidence, View
from core.files.reading.layout.columns import Column
from core.files.reading.layout.day_totals import DayTotals
from core.files.reading.sources.cells import Cell
from core.files.reading.values.moments import Moment


@dataclass(frozen=True, eq=False)
class Table:
    view: View
    number: int  # from 1, through the whole file
    top: int
    moments: list[Moment | None]  # for each row from the top
    axis: Axis
    columns: tuple[Column, ...]
    titles: tuple[Cell, ...]  # the nearest first, and last the sheet's name in a workbook
    settings: tuple[Cell, ...] = ()  # those titles that only label a figure
    day_totals: DayTotals | None = None  # where its calls are only shares of the day

    @property
    def rows(self) -> range:
        return range(self.top, self.top + len(self.moments))

    @property
    def lists_calls(self) -> bool:
        return self.axis.evidence is Evidence.CALL_STAMPS

    @property
    def place(self) -> str:
        first = self.view.place(self.top, self.columns[0].index)
        last = self.view.place(self.rows[-1], self.columns[-1].index)
        return f"{first}:{last.removeprefix(self.view.sheet.prefix)}"

    def having(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def cells(self, column: Column) -> Sequence[Cell]:
        return self._by_column[column.index - self.columns[0].index]

    @cached_property
    def _by_column(self) -> list[Sequence[Cell]]:
        own = range(self.columns[0].index, self.columns[-1].index + 1)
        rows = self.view.rows[self.top : self.rows.stop]
        return [tuple(map(itemgetter(index), rows)) for index in own]
