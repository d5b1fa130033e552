"""The small controls of the import dialog."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QLabel, QPlainTextEdit, QVBoxLayout, QWidget

from ui.kit import formats, widgets

_NOTE_LINES, _LINE_LETTERS = 4, 80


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


class Notes(QWidget):
    """The things to check. It takes no room while there are none."""

    def __init__(self) -> None:
        super().__init__()
        self.title = widgets.label(role="warning")
        self.text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.text.setAccessibleName("Things to check")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.title)
        layout.addWidget(self.text)

    def show_warnings(self, warnings: Sequence[str]) -> None:
        self.title.setText(formats.count(len(warnings), "thing") + " to check")
        self.text.setPlainText("\n".join(f"•  {formats.clocked(each)}" for each in warnings))
        lines = min(sum(len(each) // _LINE_LETTERS + 1 for each in warnings), _NOTE_LINES)
        self.text.setFixedHeight((lines + 1) * self.fontMetrics().lineSpacing())
        self.setVisible(bool(warnings))


def captioned(text: str, control: QWidget) -> QLabel:
    caption = widgets.label(text)
    caption.setBuddy(control)
    control.setAccessibleName(text.replace("&", ""))
    return caption
