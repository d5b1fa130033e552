"""The line under the roster: the selected shift in words, or the rule that it breaks."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

from ui.grid.delegate import paint_text
from ui.kit import formats, theme
from ui.kit.widgets import set_role, tooltip
from ui.pages.roster.drawing import day_facts, week_facts
from ui.pages.roster.listing import Row

_BETWEEN = "   ·   "


class Status(QLabel):
    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def paintEvent(self, event: QPaintEvent) -> None:
        """Ending in … where it does not fit. The tooltip has it all."""
        scheme = theme.colours()
        ink = scheme.warning if self.property("role") == "warning" else scheme.muted
        with QPainter(self) as painter:
            paint_text(painter, self.rect(), self.text(), ink)

    def describe(self, row: Row | None, day: int | None, hint: str, shown: int, total: int) -> None:
        """`row` is the one person selected, if it is one; `day` is None for their whole week."""
        facts, reasons = [], []
        if row and day is None:
            facts = [row.line.name, row.team, *week_facts(row)]
            reasons = [formats.clocked(broken.reason) for broken in row.broken]
        elif row and day is not None:
            facts = [row.line.name, *day_facts(row, day, row.line.on(day))]
            reasons = row.reasons(day)
        parts = [f"⚠ {facts[0]}: {' '.join(reasons)}"] if reasons else [*facts, hint]
        if shown < total:
            parts.insert(0, f"Showing {formats.number(shown)} of {formats.number(total)}")
        parts = [part for part in parts if part]
        self.setToolTip(tooltip("\n".join(parts)))
        while (
            len(parts) > 2
            and self.fontMetrics().horizontalAdvance(_BETWEEN.join(parts)) > self.width()
        ):
            parts.pop()
        self.setText(_BETWEEN.join(parts))
        set_role(self, "warning" if reasons else "muted")
