"""The print preview. It paints only the page in view, so 200 pages open as fast as one."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QKeySequence, QPainter, QPaintEvent, QResizeEvent, QShortcut
from PySide6.QtWidgets import QScrollArea, QSpinBox, QVBoxLayout, QWidget

from ui.kit import theme, widgets
from ui.printing.booklet import Booklet

_BORDER, _ZOOM = 8, 1.8


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._sheet = _Sheet()
        self._scroller = _Scroller(self._sheet)
        self.page = QSpinBox()
        self.page.setAccessibleName("Page")
        self.page.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
        self.page.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.page.valueChanged.connect(self._turn)
        self._count = widgets.label()
        self._previous = widgets.button("Pre&vious", self.page.stepDown)
        self._next = widgets.button("&Next", self.page.stepUp)
        for button, key in [(self._previous, Qt.Key.Key_PageUp), (self._next, Qt.Key.Key_PageDown)]:
            button.setAutoDefault(False)
            QShortcut(QKeySequence(key), self).activated.connect(button.click)
        zoom = widgets.Switch("Zoom", ["&Whole page", "&Zoom in"])
        zoom.switched.connect(self._scroller.zoom)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._scroller)
        layout.addLayout(
            widgets.row(self._previous, self.page, self._count, self._next, None, zoom)
        )

    def show_booklet(self, booklet: Booklet, page: int = 1) -> None:
        self._sheet.booklet = booklet
        self.page.setRange(min(len(booklet.pages), 1), len(booklet.pages))
        self.page.setValue(page)
        self._count.setText(f"of {len(booklet.pages)}")
        self._turn()

    def _turn(self) -> None:
        self._previous.setEnabled(self.page.value() > self.page.minimum())
        self._next.setEnabled(self.page.value() < self.page.maximum())
        self._sheet.index = self.page.value() - 1
        self._sheet.update()


class _Scroller(QScrollArea):
    def __init__(self, sheet: QWidget) -> None:
        super().__init__()
        self._sheet, self._close_up = sheet, False
        self.setAccessibleName("Print preview")
        self.setWidget(sheet)
        self.setWidgetResizable(True)

    def zoom(self, close_up: int) -> None:
        self._close_up = bool(close_up)
        self._sheet.setMinimumSize(self.size() * (_ZOOM if close_up else 0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.zoom(self._close_up)


class _Sheet(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.booklet: Booklet | None = None
        self.index = 0

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colours().line)
            if not (self.booklet and self.booklet.pages):
                centre = Qt.AlignmentFlag.AlignCenter
                painter.drawText(self.rect(), centre, "Tick what you want to print.")
                return
            room = QRectF(self.rect()).adjusted(_BORDER, _BORDER, -_BORDER, -_BORDER)
            paper = QRectF()
            paper.setSize(
                self.booklet.paper.scaled(room.size(), Qt.AspectRatioMode.KeepAspectRatio)
            )
            paper.moveCenter(room.center())
            painter.fillRect(paper, Qt.GlobalColor.white)
            painter.translate(paper.topLeft())
            self.booklet.paint(painter, self.index, paper.width(), paper.height())
