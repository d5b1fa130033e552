"""The Absences tab: a line to add one, the list of them all, and their kinds."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QCompleter, QLineEdit

from core.model.errors import InputError
from ui.grid.view import Grid
from ui.kit.widgets import PlanView, button, note, row, set_role, tooltip, yielding
from ui.pages.team.absences import WHEN, AbsencesSheet, KindsSheet, with_absence
from ui.pages.team.panel import lay_out
from ui.state.document import Document

_HINT = f"{WHEN} A whole day away takes that day's shift, and counts towards the contract."


class AbsencePanel(PlanView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.who, self.kind = _choice("Who is away", 14), _choice("Kind of absence", 11)
        self.when = QLineEdit(placeholderText="When, such as Thu 11-13")
        self.when.setAccessibleName("When")
        self.when.setToolTip(tooltip(WHEN))
        self.when.returnPressed.connect(self.add)
        self.hint = note(_HINT)
        self.grid = Grid(document, AbsencesSheet(), "Absences")
        self.kinds = Grid(document, KindsSheet(), "Kinds of absence")
        self.kinds.verticalHeader().hide()
        top = row(
            *(self.who, self.kind, self.when),
            button("Add", self.add, primary=True),
            button("Remove", self.grid.remove_rows),
        )
        top.setStretch(2, 1)
        grids = row(yielding(self.grid), yielding(self.kinds))
        grids.setStretch(0, 3)
        grids.setStretch(1, 1)
        lay_out(self, top, grids, self.hint)

    def refresh(self) -> None:
        plan = self.document.plan
        _offer(self.who, [person.name for person in plan.team], "")
        kinds = [kind.name for kind in plan.rules.absence_kinds]
        _offer(self.kind, kinds, "".join(kinds[:1]))
        self._say(_HINT, "muted")

    def add(self) -> None:
        typed = self.who.currentText(), self.kind.currentText(), self.when.text()
        try:
            plan = with_absence(self.document.plan, *typed)
        except InputError as error:
            self._say(str(error), "warning")
            return
        self.document.edit("Add an absence", plan)
        self.when.clear()

    def _say(self, text: str, role: str) -> None:
        self.hint.setText(text)
        set_role(self.hint, role)


def _choice(name: str, characters: int) -> QComboBox:
    """One to pick from, or to type into."""
    box = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(characters)
    if (completer := box.completer()) and (entry := box.lineEdit()):
        completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        entry.setPlaceholderText(name)
    return box


def _offer(box: QComboBox, choices: list[str], usual: str) -> None:
    if choices != [box.itemText(at) for at in range(box.count())]:
        typed = box.currentText()
        box.clear()
        box.addItems(choices)
        box.setCurrentIndex(box.findText(typed if typed in choices else usual))
