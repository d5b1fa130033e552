"""Turns the cells of a column into numbers, in the notation and the unit of the file as a whole."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from core.files.reading.choices import Choices, Question
from core.files.reading.findings import Findings, quoted
from core.files.reading.language.roles import AVERAGES, COUNTS, DURATIONS, EXTRAS, FIGURES, Role
from core.files.reading.language.vocabulary import unit_named
from core.files.reading.layout.columns import Column
from core.files.reading.layout.tables import Table
from core.files.reading.series.entries import UNREADABLE
from core.files.reading.sources.cells import Cell
from core.files.reading.values.numbers import (
    MARKS,
    decimal_mark,
    is_blank,
    read_count,
    read_duration,
    read_share,
)
from core.model.errors import InputError
from core.model.limits import MAX_CALLS
from core.model.week import Floats

_UNITS = {"seconds": 1.0, "minutes": 60.0, "hours": 3600.0}
_LONGEST_SECONDS = 1e10


class FigureReader:
    def __init__(self, tables: Sequence[Table], choices: Choices, findings: Findings) -> None:
        self._tables, self._choices, self._findings = tables, choices, findings
        self._shares = {Role.LEVEL, Role.ABSENCE}
        if any(table.day_totals for table in tables):
            self._shares.add(Role.CALLS)
        self._marks: dict[Role, str] = dict.fromkeys(self._shares, ".")
        self._known: dict[tuple[Role, float | None], dict[Cell, float]] = {}
        self.without_unit: set[Role] = set()  # durations that are still bare numbers

    def read(
        self, table: Table, column: Column, offsets: list[int], role: Role, name: str
    ) -> Floats:
        """The figures in those rows. `name` is the heading, which may give a unit."""
        every = table.cells(column)
        cells = [every[at] for at in offsets]
        unit = (
            None
            if role not in DURATIONS
            else _UNITS.get(self._choices.handle_unit or "") or unit_named(name)
        )
        known = self._known.setdefault((role, unit), {})
        mark = self._mark(column.role)
        for cell in set(cells).difference(known):
            known[cell] = self._figure(cell, role, mark, unit)
        figures = np.fromiter(map(known.__getitem__, cells), float, len(cells))
        if role is Role.CALLS:
            if len(huge := np.flatnonzero(figures > MAX_CALLS)):
                place = table.view.place(table.top + offsets[huge[0]], column.index)
                raise InputError(
                    f"{place} has {figures[huge[0]]:,.0f} calls in one interval, and the most is "
                    f"{MAX_CALLS:,}. Mend the cell, or choose another column for the calls."
                )
            return figures
        bad = np.flatnonzero(figures == UNREADABLE).tolist()
        places = (
            f"{table.view.place(table.top + offsets[at], column.index)} ({quoted(cells[at])})"
            for at in bad
        )
        lead = f"{role.label} is negative or unreadable, and was left out, in"
        self._findings.point_at(lead, places, len(bad))
        return np.where(figures == UNREADABLE, np.nan, figures)

    def _figure(self, cell: Cell, role: Role, mark: str, unit: float | None) -> float:
        if is_blank(cell):
            return np.nan
        if role not in DURATIONS:
            count = read_share(cell) if role in self._shares else read_count(cell, mark)
            if count and role is Role.ABSENCE and str(cell).endswith("%"):
                count /= 100
            most = np.inf if role is Role.CALLS else MAX_CALLS
            return count if count is not None and 0 <= count <= most else UNREADABLE
        seconds, has_unit = read_duration(cell, mark, unit) or (UNREADABLE, True)
        if seconds > 0 and not has_unit:
            self.without_unit.add(role)
        return seconds if 0 <= seconds < _LONGEST_SECONDS else UNREADABLE

    def _mark(self, role: Role) -> str:
        if self._choices.decimal_mark:
            return MARKS[self._choices.decimal_mark]
        if role not in self._marks:
            others = (cell for other in self._cells.values() for cell in other)
            separator = self._tables[0].view.sheet.separator
            try:
                mark = decimal_mark(self._cells.get(role, ()), others, separator, self._findings)
            except Question:
                if role in COUNTS:
                    raise
                # As a total, 3,850 is whole seconds. As one call's, it is minutes.
                has_points = any("." in str(cell) for cell in self._cells[role])
                mark = "." if has_points != (role in AVERAGES) else ","
            self._marks[role] = mark
        return self._marks[role]

    @cached_property
    def _cells(self) -> dict[Role, dict[Cell, None]]:
        """The different cells of each kind of figure, in order."""
        cells: dict[Role, dict[Cell, None]] = {}
        for table in self._tables:
            for column in table.having(*FIGURES, *EXTRAS):
                cells.setdefault(column.role, {}).update(dict.fromkeys(table.cells(column)))
        return cells
