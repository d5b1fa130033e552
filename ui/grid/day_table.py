"""One day's staff by interval: needed, rostered and net. The Live and Roster pages share it."""

from math import isnan

import numpy as np
from PySide6.QtWidgets import QSizePolicy

from core.analysis.now import now_of
from core.analysis.today import staffing
from core.model.week import DAY_MINUTES
from ui.grid.delegate import faded
from ui.grid.readout import Readout
from ui.grid.sheet import Cell, Column
from ui.kit import formats, theme
from ui.state.document import Document

_COLUMNS = (
    Column("Time", width=5),
    Column("Needed", "On the phones, for the interval to reach the target by itself", 4),
    Column("Rostered", "On the phones. For one queue, its share of those who take several", 4),
    Column("Net", width=4),
    Column("Level", "The service level to expect, or that was reported", 4),
)


class DayTable(Readout):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Staff by interval")
        self._day: int | None = None
        self._scrolled_to: tuple[int, int] | None = None
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)
        self.setFixedWidth(44 * self.fontMetrics().horizontalAdvance("0"))
        for signal in (document.scored, document.queue_chosen):
            signal.connect(lambda: self._show_figures() if self.isVisible() else None)

    def show_day(self, day: int | None) -> None:
        """With None it hides."""
        self._day = day
        self.setVisible(day is not None)
        self._show_figures()

    def _show_figures(self) -> None:
        """On another day, or after a newer report, it scrolls to now."""
        plan, score, day = self._document.plan, self._document.score, self._day
        if day is None or not score:
            return
        found, step = staffing(plan, score, self._document.queue or ""), plan.grid.interval_minutes
        now, rows = now_of(plan) - day * DAY_MINUTES, []
        for at in np.flatnonzero(found.needed[day] + found.rostered[day]).tolist():
            needed, rostered = (round(n[day, at], 1) for n in (found.needed, found.rostered))
            level, is_past, net = found.levels[day, at], (at + 1) * step <= now, rostered - needed
            figures = (
                (formats.number(needed, 1), needed),
                (formats.number(rostered, 1), rostered),
                (formats.signed(net, 1), net),
                ("" if isnan(level) else formats.percent(level), level),
            )
            tint = faded(theme.colours().warning, 0.16) if net <= -0.5 else None
            cells = (Cell(text, number=n, muted=is_past, tint=tint) for text, n in figures)
            rows.append([Cell(formats.clock(at * step), muted=is_past, tint=tint), *cells])
        self.show_cells(_COLUMNS, rows)
        if (day, now) != self._scrolled_to:
            self._scrolled_to = day, now
            self.updateGeometries()
            self.verticalScrollBar().setValue(sum(row[0].muted for row in rows) - 1)
