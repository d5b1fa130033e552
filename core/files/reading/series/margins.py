"""Handle time that is given once for each day, or once for a sheet, and not by interval."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.files.reading.findings import Findings
from core.files.reading.language.roles import Role
from core.files.reading.language.vocabulary import measure_named, says_handling
from core.files.reading.layout.axes import View
from core.files.reading.layout.columns import Column
from core.files.reading.layout.tables import Table
from core.files.reading.series.figures import FigureReader
from core.files.reading.sources.cells import Cell
from core.files.reading.values.days import read_day
from core.files.reading.values.numbers import is_figure

_NEAR_ROWS = 8
_MOST_ROWS_SEARCHED = 500


class Margins:
    def __init__(self, tables: Sequence[Table], reader: FigureReader, findings: Findings) -> None:
        self._tables, self._reader, self._findings = tables, reader, findings
        self._lone: dict[View, list[tuple[int, int]]] = {}

    def handle_time(self, table: Table, calls: Column) -> float:
        """For all of a column's calls, as the figure reader gives it. NaN if there is none."""
        if calls.day and (row := self._daily_row(table)) is not None:
            view, column, label = table.view, calls.index, table.axis.column
            lead = "Handle time is given once a day, and was used for the whole day, in"
        elif len(lone := self._lone_figures(table.view)) == 1:
            view, (row, column) = View(table.view.sheet, table.view.sheet.rows), lone[0]
            label = column - 1
            lead = "Handle time is given once, and was used for every interval, in"
        else:
            return np.nan
        if view.rows[row][column] is None:
            return np.nan
        figure = replace(calls, index=column)
        cell = replace(table, view=view, top=row, moments=[None], columns=(figure,))
        self._findings.point_at(lead, [view.place(row, column)])
        name = str(view.rows[row][label])
        return float(self._reader.read(cell, figure, [0], Role.HANDLE, name)[0])

    def _daily_row(self, table: Table) -> int | None:
        """Above the times if the sheet's first table has it there, and otherwise below them."""
        rows, days = table.view.rows, [c.index for c in table.having(Role.CALLS)]
        others = [t for t in self._tables if t.view is table.view and t.axis is table.axis]
        end = min((t.top for t in others if t.top > table.top), default=len(rows))
        near = [*range(table.rows[-1], min(table.rows.stop + _NEAR_ROWS, end))]
        if self._has_row_above(others[0]):
            near = [*range(table.top, max(table.top - _NEAR_ROWS, -1), -1)]
        return next((at for at in near if _is_daily(rows[at], table.axis.column, days)), None)

    def _has_row_above(self, first: Table) -> bool:
        days = [column.index for column in first.having(Role.CALLS)]
        above = first.view.rows[max(first.top - _NEAR_ROWS, 0) : first.top + 1]
        return any(_is_daily(row, first.axis.column, days) for row in above)

    def _lone_figures(self, view: View) -> list[tuple[int, int]]:
        """The places on the sheet of figures such as the 240 in "AHT (s)", 240."""
        if view not in self._lone:
            self._lone[view] = [
                (at, column)
                for at, row in enumerate(view.sheet.rows[:_MOST_ROWS_SEARCHED])
                for column in range(1, len(row))
                if _names_handle_time(row[column - 1]) and is_figure(row[column])
                if not any(map(is_figure, row[column + 1 : column + 2]))
            ]
        return self._lone[view]


def _is_daily(row: Sequence[Cell], label: int, days: list[int]) -> bool:
    figures = sum(is_figure(row[day]) and not read_day(row[day]) for day in days)
    return _names_handle_time(row[label]) and figures > max(len(days) / 2, 1)


def _names_handle_time(cell: Cell) -> bool:
    """A bare "Duration" beside a figure is as likely to be the intervals' or the report's."""
    return isinstance(cell, str) and says_handling(cell) and measure_named(cell) is Role.HANDLE
