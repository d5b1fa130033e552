"""Choosing whom to swap with: first those with whom no rule would be broken."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from core.model.plan import Plan
from core.model.roster import Line
from core.model.text import format_days
from core.rostering.editing.swaps import swap_partners
from ui.kit import formats
from ui.kit.widgets import label, tooltip


class SwapDialog(QDialog):
    """For `name`'s shifts on `days`, or their whole week where that is None."""

    def __init__(
        self, parent: QWidget, plan: Plan, name: str, days: tuple[int, ...] | None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Swap")
        self.search = QLineEdit(placeholderText="Find a name", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a name")
        self.search.textChanged.connect(self._narrow)
        self.partners = QTreeWidget()
        self.partners.setRootIsDecorated(False)
        self.partners.setAccessibleName("People to swap with")
        self.partners.setHeaderLabels(["Name", "Works now", "After the swap"])
        for partner in swap_partners(plan, name, days):
            reasons = [
                f"{broken.name}: {formats.clocked(broken.reason)}" for broken in partner.broken
            ]
            kinds = ", ".join(dict.fromkeys(broken.rule for broken in partner.broken))
            verdict = f"⚠ Broken: {kinds}" if kinds else "No rule broken"
            item = QTreeWidgetItem([partner.line.name, _works(partner.line, days), verdict])
            item.setToolTip(2, tooltip("\n".join(reasons)))
            self.partners.addTopLevelItem(item)
        for column in (0, 1):
            self.partners.resizeColumnToContents(column)
            self.partners.setColumnWidth(column, min(self.partners.columnWidth(column) + 16, 280))
        self.partners.itemActivated.connect(self.accept)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._swap = self._buttons.addButton("Swap", QDialogButtonBox.ButtonRole.AcceptRole)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        what = "the whole week" if days is None else format_days(days)
        layout.addWidget(label(f"Who swaps {what} with {name}?", wrap=True))
        for widget in (self.search, self.partners, self._buttons):
            layout.addWidget(widget)
        self.resize(680, 400)
        self._narrow("")

    @property
    def chosen(self) -> str:
        return self.partners.currentIndex().siblingAtColumn(0).data()

    def _narrow(self, search: str) -> None:
        found = self.partners.findItems(search.strip(), Qt.MatchFlag.MatchContains)
        for item in self.partners.findItems("", Qt.MatchFlag.MatchContains):
            item.setHidden(True)
        for item in found:
            item.setHidden(False)
        if found:
            self.partners.setCurrentItem(found[0])
        self._swap.setEnabled(bool(found))


def _works(line: Line, days: tuple[int, ...] | None) -> str:
    by_hours: dict[str, tuple[int, ...]] = {}
    for shift in line.shifts:
        if days is None or shift.day in days:
            hours = formats.spans(shift.parts)
            by_hours[hours] = (*by_hours.get(hours, ()), shift.day)
    return "; ".join(f"{hours} {format_days(on)}" for hours, on in by_hours.items()) or "off"
