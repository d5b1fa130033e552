"""A link beside the headline figures, while some of what drives them has never been set."""

from PySide6.QtWidgets import QPushButton

from core.rostering.defaults import still_assumed
from ui.kit import formats
from ui.kit.widgets import tooltip
from ui.state.document import Document


class AssumedLink(QPushButton):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setProperty("role", "link")
        document.changed.connect(self.refresh)

    def refresh(self) -> None:
        names, rules = still_assumed(self._document.plan), self._document.plan.rules
        values = {
            "wage": f"a wage of {formats.money(rules.wage)} an hour",
            "shrinkage": "no shrinkage",
            "handle time": f"{formats.number(rules.handle_seconds)} seconds a call",
        }
        self.setText(f"Assumed:\n{names[0] if len(names) == 1 else f'{len(names)} figures'}")
        assumed = ", ".join(values[name] for name in names)
        self.setToolTip(tooltip(f"These results assume {assumed}. Click to set your own."))
        self.setHidden(not names)
