"""A choice of the first and the last of a centre's rostered weeks."""

from collections.abc import Callable
from datetime import date, timedelta

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from core.model.plan import Plan
from core.schedule.build import MOST_TOGETHER
from core.schedule.centre import Centre
from ui.kit import formats


class RosteredWeeks(QObject):
    """It starts with the week of `monday` and, unless that has begun, the rostered ones after."""

    changed = Signal()

    def __init__(self, centre: Centre, monday: date | None, one_week: bool = False) -> None:
        super().__init__()
        self._centre, self.first, self.last = centre, QComboBox(), QComboBox()
        self.mondays = [w.monday for w in centre.weeks if w.roster or w.monday == monday]
        for each in filter(None, self.mondays):
            self.first.addItem(f"{formats.day_heading(0, each)} {each.year}")
            self.last.addItem(f"{formats.day_heading(6, each)} {(each + timedelta(6)).year}")
        at, more = (
            self.mondays.index(monday),
            0 if one_week or centre.own(monday).has_begun else MOST_TOGETHER - 1,
        )
        self.first.setCurrentIndex(at)
        self.last.setCurrentIndex(min(at + more, len(self.mondays) - 1))
        self.first.currentIndexChanged.connect(lambda at: self._follow(self.last, max, at))
        self.last.currentIndexChanged.connect(lambda at: self._follow(self.first, min, at))

    def add_to(self, form: QFormLayout) -> None:
        """Nothing, where there is only one week to choose."""
        if len(self.mondays) > 1:
            form.addRow("&From", self.first)
            form.addRow("&Until", self.last)

    def plans(self) -> list[Plan]:
        first, last = (max(box.currentIndex(), 0) for box in (self.first, self.last))
        return [self._centre.week(monday) for monday in self.mondays[first : last + 1]]

    def _follow(self, other: QComboBox, keep: Callable[[int, int], int], at: int) -> None:
        with QSignalBlocker(other):
            other.setCurrentIndex(keep(at, other.currentIndex()))
        self.changed.emit()


def choose_weeks(parent: QWidget, title: str, centre: Centre, monday: date | None) -> list[Plan]:
    """Empty if the user cancels. With only one week to choose, nothing is asked."""
    if len((weeks := RosteredWeeks(centre, monday)).mondays) == 1:
        return weeks.plans()
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    weeks.add_to(form := QFormLayout(dialog))
    kinds = QDialogButtonBox.StandardButton
    form.addRow(buttons := QDialogButtonBox(kinds.Ok | kinds.Cancel))
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    dialog.setMinimumWidth(320)
    plans = weeks.plans() if dialog.exec() else []
    dialog.deleteLater()
    return plans
