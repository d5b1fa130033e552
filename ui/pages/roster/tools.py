"""The row above the roster. In a narrow window it sheds the buttons that the menus also have."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from ui.kit.widgets import row


class Tools(QWidget):
    def __init__(self, widgets: Sequence[QWidget | None], optional: Sequence[QWidget]) -> None:
        """The first of `optional` is the first to go."""
        super().__init__()
        self._widgets, self._optional = [w for w in widgets if w], optional
        self._row = row(*widgets)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(4)
        self.setLayout(self._row)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:  # a button's text has changed
            self.fit()
        return super().event(event)

    def fit(self) -> None:
        widths = {w: w.minimumSizeHint().width() + self._row.spacing() for w in self._widgets}
        over = sum(widths.values()) - self.width()
        for widget in self._optional:
            widget.setVisible(over <= 0)
            over -= widths[widget] * (over > 0)
