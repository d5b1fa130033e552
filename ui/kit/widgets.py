"""The small parts that pages are made of. None of them reads a user's text as markup."""

from collections.abc import Callable, Sequence
from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFont, QShowEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QFrame,
    QHBoxLayout,
    QLabel,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from ui.state.document import Document


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """Plain text. The role is "muted", "warning", "accent" or none."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setProperty("role", role)
    return widget


def note(text: str = "") -> QLabel:
    """A quiet sentence or two of explanation."""
    return label(text, "muted", wrap=True)


def heading(text: str = "", scale: float = 1.1) -> QLabel:
    widget = label(text)
    font = widget.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setWeight(QFont.Weight.DemiBold)
    widget.setFont(font)
    return widget


def button(text: str, pressed: Callable[[], object], primary: bool = False) -> QPushButton:
    widget = QPushButton(text)
    widget.setProperty("role", "primary" if primary else "")
    widget.clicked.connect(lambda: pressed())
    return widget


def set_role(widget: QWidget, role: str) -> None:
    """Change which of the theme's styles a widget wears."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def tooltip(text: str) -> str:
    """Plain text for setToolTip, which would otherwise guess whether it is markup."""
    return f"<qt>{escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def literal(text: str) -> str:
    """Plain text for a button or a menu, where & would mark a shortcut."""
    return text.replace("&", "&&")


def row(*widgets: QWidget | None) -> QHBoxLayout:
    """Side by side. None is the space that stretches."""
    layout = QHBoxLayout()
    for widget in widgets:
        if widget is None:
            layout.addStretch()
        else:
            layout.addWidget(widget)
    return layout


def scrolling(content: QWidget) -> QScrollArea:
    """Lets a page be taller than a small screen."""
    area = QScrollArea()
    area.setWidget(content)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area


def yielding(table: QWidget) -> QWidget:
    """For what scrolls within itself, so that its page need not."""
    table.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
    return table


def tell(parent: QWidget | None, summary: str, detail: str = "") -> None:
    """Say that something could not be done, and why."""
    ask(parent, summary, detail, ["OK"], QMessageBox.Icon.Warning)


def ask(
    parent: QWidget | None,
    question: str,
    detail: str,
    answers: Sequence[str],
    icon: QMessageBox.Icon = QMessageBox.Icon.Question,
) -> str:
    """The answer chosen. Enter chooses the first and Escape the last."""
    text = f"{question}\n\n{detail}".strip()  # informativeText cannot be made plain
    box = QMessageBox(icon, "CallRoster", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    chosen = dict(zip(buttons, answers, strict=True)).get(box.clickedButton(), answers[-1])  # type: ignore[call-overload]
    box.deleteLater()
    return chosen


class Card(QFrame):
    """A panel with a heading. Add its contents to `body`."""

    def __init__(self, title: str = "") -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setAccessibleName(title)
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(14, 10, 14, 12)
        if title:
            self.body.addWidget(heading(title))


class EmptyPage(QWidget):
    """What a page shows until it has something to show: why, and the buttons that help."""

    def __init__(self, title: str, explanation: str, *buttons: QWidget) -> None:
        super().__init__()
        self.title, self.explanation = heading(title, 1.4), note(explanation)
        self.explanation.setFixedWidth(60 * self.fontMetrics().averageCharWidth())
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addStretch(2)
        for text in (self.title, self.explanation):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addLayout(row(None, text, None))
        layout.addLayout(row(None, *buttons, None))
        layout.addStretch(3)


class Switch(QWidget):
    """A row of choices, one of them on."""

    switched = Signal(int)

    def __init__(self, name: str, choices: Sequence[str]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.buttons = [QPushButton(choice) for choice in choices]
        self._group = QButtonGroup(self)
        for index, choice in enumerate(self.buttons):
            choice.setProperty("role", "choice")
            choice.setCheckable(True)
            choice.setAutoDefault(False)
            choice.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
            self._group.addButton(choice, index)
        self._group.idToggled.connect(self._announce)
        self.choose(0)
        layout = row(*self.buttons)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        self.setLayout(layout)

    @property
    def index(self) -> int:
        return self._group.checkedId()

    def choose(self, index: int) -> None:
        self.buttons[index].setChecked(True)

    def _announce(self, index: int, on: bool) -> None:
        # Tab stops at the one that is on, and the arrow keys go on from there.
        policy = Qt.FocusPolicy.StrongFocus if on else Qt.FocusPolicy.ClickFocus
        self.buttons[index].setFocusPolicy(policy)
        if on:
            self.switched.emit(index)


class PlanView(QWidget):
    """A widget whose `refresh` runs when the plan changes, but only while it can be seen."""

    def __init__(self, document: Document, follows_score: bool = False) -> None:
        super().__init__()
        self.document = document
        self._stale = True
        (document.scored if follows_score else document.changed).connect(self.invalidate)

    def refresh(self) -> None:
        raise NotImplementedError

    def invalidate(self) -> None:
        self._stale = not self.isVisible()
        if not self._stale:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self._stale = False
            self.refresh()
