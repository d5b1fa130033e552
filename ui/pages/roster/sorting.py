"""The search box, and the menu that sorts and filters the roster."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QLineEdit, QMenu, QPushButton, QWidget

from ui.kit.widgets import row
from ui.pages.roster.listing import FILTERS, ORDERS, Listing


class Sorting(QWidget):
    changed = Signal()

    def __init__(self, listing: Listing) -> None:
        super().__init__()
        self._listing = listing
        self.search = QLineEdit(placeholderText="Find", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a name, team or shift type")
        self.search.setMinimumWidth(self.fontMetrics().horizontalAdvance("Find") + 24)
        self.search.setMaximumWidth(22 * self.fontMetrics().averageCharWidth())
        self.search.textChanged.connect(self._apply)
        self._menu = QMenu(self)
        self.orders = self._add_choices(list(ORDERS))
        self._menu.addSeparator()
        self.filters = self._add_choices(list(FILTERS))
        button = QPushButton("Sort")
        button.setToolTip("Sort and filter")
        button.setMenu(self._menu)
        layout = row(self.search, button)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

    def show_everyone(self) -> None:
        self.search.clear()
        self.filters["Everyone"].trigger()

    def _add_choices(self, names: list[str]) -> dict[str, QAction]:
        group = QActionGroup(self)
        for name in names:
            action = group.addAction(self._menu.addAction(name))
            action.setCheckable(True)
            action.setChecked(name == names[0])
        group.triggered.connect(self._apply)
        return dict(zip(names, group.actions(), strict=True))

    def _apply(self) -> None:
        order, only = (
            next(name for name, action in choices.items() if action.isChecked())
            for choices in (self.orders, self.filters)
        )
        self._listing.choose(order, only, self.search.text())
        self.changed.emit()
