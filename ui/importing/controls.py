"""The small controls of the import dialog."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QLabel, QWidget

from ui.kit import widgets


class Choice(QComboBox):
    """Holds Python values, and calls `chosen` only for what the user does."""

    def __init__(self, chosen: Callable[[Any], None]) -> None:
        super().__init__()
        self._options: list[tuple[str, object]] = []
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(14)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.activated.connect(lambda index: chosen(self._options[index][1]))

    def offer(self, options: Sequence[tuple[str, object]], current: object) -> None:
        if list(options) != self._options:
            self._options = list(options)
            self.clear()
            self.addItems([text for text, _ in options])
        self.setCurrentIndex(next((n for n, (_, v) in enumerate(options) if v == current), 0))

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past a box must not change how the file is read."""
        event.ignore()


def captioned(text: str, control: QWidget) -> QLabel:
    caption = widgets.label(text)
    caption.setBuddy(control)
    control.setAccessibleName(text.replace("&", ""))
    return caption
