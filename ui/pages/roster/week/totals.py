"""Under each day of the week: its people and hours, and its service level."""

from math import isnan

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent

from core.analysis.today import DayTotal, day_totals
from ui.kit import formats, theme
from ui.kit.widgets import PlanView
from ui.pages.roster.week.week_grid import WeekGridView
from ui.state.document import Document

_HEADINGS = "People, paid hours", "Service level"


class DayTotals(PlanView):
    """It shows and hides with the grid, and its figures stand under the grid's columns."""

    def __init__(self, document: Document, grid: WeekGridView) -> None:
        super().__init__(document, follows_score=True)
        self._grid, self.totals = grid, list[DayTotal]()
        self.setFixedHeight(2 * self.fontMetrics().height())
        self.setAccessibleName("Totals by day")
        grid.installEventFilter(self)
        grid.horizontalHeader().sectionResized.connect(lambda *_: self.update())
        grid.horizontalScrollBar().valueChanged.connect(lambda _: self.update())
        document.queue_chosen.connect(self.invalidate)

    def refresh(self) -> None:
        self.totals = day_totals(self.document.plan, self.document.score, self.document.queue or "")
        self.setAccessibleDescription("; ".join(" ".join(_texts(each)) for each in self.totals))
        self.update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.ShowToParent, QEvent.Type.HideToParent) and self.parent():
            self.setVisible(event.type() == QEvent.Type.ShowToParent)
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        grid, scheme, line = self._grid, theme.colours(), self.fontMetrics().height()
        left = self.mapFromGlobal(grid.viewport().mapToGlobal(QPoint())).x()
        with QPainter(self) as painter:
            painter.setClipRect(left, 0, grid.viewport().width(), self.height())
            painter.setPen(QColor(scheme.muted))
            for at, text in enumerate(_HEADINGS):
                x = left + grid.columnViewportPosition(0) + 6
                painter.drawText(QRect(x, at * line, self.width(), line), text)
            for day, total in enumerate(self.totals if grid.sheet.days else ()):
                column = grid.sheet.column_of(day)
                x, width = left + grid.columnViewportPosition(column), grid.columnWidth(column)
                for at, text in enumerate(_texts(total)):
                    painter.setPen(QColor(scheme.warning if at and total.is_short else scheme.text))
                    box = QRect(x, at * line, width, line)
                    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def _texts(total: DayTotal) -> tuple[str, str]:
    work = f"{formats.number(total.people)} · {formats.number(total.paid_hours)} h"
    return work * bool(total.people), "" if isnan(total.level) else formats.percent(total.level, 1)
