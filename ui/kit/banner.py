"""A message above the page that waits for the user without stopping them."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QToolButton, QVBoxLayout

from ui.kit.widgets import button, label, literal, row, set_role

Offer = tuple[str, Callable[[], object]]
"""A button's text, and what it does."""


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.message = label(wrap=True)
        self.buttons: list[QPushButton] = []
        dismiss = QToolButton()
        dismiss.setText("✕")
        dismiss.setAccessibleName("Dismiss the message")
        dismiss.clicked.connect(self.hide)
        self._body = QVBoxLayout()
        self._body.addWidget(self.message)
        self._offers = QVBoxLayout()
        self._body.addLayout(self._offers)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 6, 6, 6)
        layout.addLayout(self._body, 1)
        layout.addWidget(dismiss)
        self.hide()

    def say(self, text: str, offers: Sequence[Offer] = (), alert: bool = False) -> None:
        set_role(self, "alert" if alert else "notice")
        self.message.setText(text)
        self.setAccessibleName(text)
        for old in self.buttons:
            old.hide()
            old.deleteLater()
        while self._offers.takeAt(0):
            pass
        self.buttons = [button(literal(words), act) for words, act in offers]
        needed = sum(offer.sizeHint().width() for offer in self.buttons)
        fits = needed < self.window().width() * 0.7
        for line in [self.buttons] if fits else [[offer] for offer in self.buttons]:
            self._offers.addLayout(row(*line, None))
        self.show()
