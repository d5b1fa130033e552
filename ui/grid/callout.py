"""A message pinned to the cell that it is about."""

from PySide6.QtCore import QEvent, QObject, QRect, Qt
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from PySide6.QtWidgets import QLabel, QWidget

from ui.kit import theme

_WIDTH = 380


class Callout(QLabel):
    """It lies on the window, since a grid may be too small to hold it."""

    def __init__(self, owner: QWidget) -> None:
        super().__init__(owner, wordWrap=True, textFormat=Qt.TextFormat.PlainText, margin=7)
        self._owner = owner
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def explain(self, message: str, about: QRect) -> None:
        """`about` is in the owner's coordinates."""
        window, scheme = self._owner.window(), theme.colours()
        self.setStyleSheet(
            f"background: {scheme.warning_tint}; color: {scheme.text}; "
            f"border: 1px solid {scheme.warning}; border-radius: 4px"
        )
        self.setParent(window)
        self.setText(message)
        width = min(_WIDTH, self.fontMetrics().horizontalAdvance(message) + 32, window.width())
        height = self.heightForWidth(width)
        corner = self._owner.mapTo(window, about.topLeft())
        below = corner.y() + about.height() + 3
        top = below if below + height <= window.height() else corner.y() - height - 3
        self.setGeometry(
            max(min(corner.x(), window.width() - width), 0), max(top, 0), width, height
        )
        self._owner.installEventFilter(self)
        self.show()
        self.raise_()
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, message))

    def dismiss(self) -> None:
        self._owner.removeEventFilter(self)
        self.hide()

    def eventFilter(self, owner: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Hide:
            self.hide()
        return False
