"""A message above the page that waits for the user without stopping them."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QBoxLayout, QFrame, QHBoxLayout, QPushButton, QToolButton, QVBoxLayout

from ui.kit.widgets import button, label, literal, row, set_role

Offer = tuple[str, Callable[[], object]]
"""A button's text, and what it does."""


class Banner(QFrame):
    said = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.message = label(wrap=True)
        self.buttons: list[QPushButton] = []
        dismiss = QToolButton()
        dismiss.setText("✕")
        dismiss.setAccessibleName("Dismiss the message")
        dismiss.clicked.connect(self.hide)
        self._offers = QVBoxLayout()
        self._body = QBoxLayout(QBoxLayout.Direction.TopToBottom)
        self._body.addWidget(self.message, 1)
        self._body.addLayout(self._offers)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 4, 4, 4)
        layout.addLayout(self._body, 1)
        layout.addWidget(dismiss)
        self.hide()

    def say(self, text: str, offers: Sequence[Offer] = (), alert: bool = False) -> None:
        set_role(self, "alert" if alert else "notice")
        self.reword(text, offers)
        self.show()
        self.said.emit()

    def reword(self, text: str, offers: Sequence[Offer] = ()) -> None:
        """The same message, with more to it."""
        self.message.setText(text)
        self.setAccessibleName(text)
        for old in self.buttons:
            old.hide()
            old.deleteLater()
        while self._offers.takeAt(0):
            pass
        self.buttons = [button(literal(words), act) for words, act in offers]
        needed = sum(offer.sizeHint().width() for offer in self.buttons)
        room = 0.75 * self.window().width()
        # Beside the text, if that leaves it no more than two lines.
        is_beside = (
            needed + self.fontMetrics().horizontalAdvance(text) / 1.8 < room and needed < room / 1.5
        )
        ways = QBoxLayout.Direction
        self._body.setDirection(ways.LeftToRight if is_beside else ways.TopToBottom)
        lines: list[list[QPushButton]] = []
        for offer in self.buttons:
            if not lines or sum(each.sizeHint().width() + 6 for each in [*lines[-1], offer]) > room:
                lines.append([])
            lines[-1].append(offer)
        for line in lines:
            self._offers.addLayout(row(*line) if is_beside else row(*line, None))
