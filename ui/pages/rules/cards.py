"""How the Rules page sets out its settings."""

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from ui.kit.form import Field
from ui.kit.widgets import Card


def card(title: str, *parts: QWidget) -> Card:
    made = Card(title)
    made.body.setContentsMargins(12, 6, 8, 8)
    made.body.setSpacing(3)
    for part in parts:
        if isinstance(part, Field):
            part.align()
        made.body.addWidget(part)
    return made


def in_columns(*columns: list[Card]) -> QWidget:
    page = QWidget()
    page.setMaximumWidth(
        165 * page.fontMetrics().averageCharWidth()
    )  # captions stay by their boxes
    layout = QHBoxLayout(page)
    layout.setContentsMargins(12, 8, 12, 6)
    layout.setSpacing(10)
    for cards in columns:
        column = QVBoxLayout()
        column.setSpacing(8)
        for each in cards:
            column.addWidget(each)
        column.addStretch()
        layout.addLayout(column, 1)
    return page
