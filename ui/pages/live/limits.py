"""What a rescue may ask, and of whom."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from core.rostering.editing.edits import all_lines
from ui.kit import formats
from ui.kit.form import CheckField, Field, NumberField
from ui.kit.widgets import button, heading, note, row
from ui.state.document import Document

_NAME = Qt.ItemDataRole.UserRole


class _HoursField(NumberField):
    """Held in minutes."""

    def as_text(self, value: float | None) -> str:
        return formats.hours(value or 0)

    def read(self, text: str) -> int:
        return round(60 * (super().read(text) or 0))


class LimitsDialog(QDialog):
    """Each change goes into the plan at once, as on the Rules page."""

    def __init__(self, parent: QWidget | None, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self.setWindowTitle("Limits of a rescue")
        hours = {
            "notice_minutes": "Notice needed",
            "most_extra_minutes": "Most added to a shift",
            "most_weekly_minutes": "Most added to someone's week",
            "least_call_in_minutes": "Shortest call-in",
        }
        premium = "rules.premiums.overtime_percent"
        self.fields: list[Field] = [
            *(
                _HoursField(document, f"rescue.{n}", c, "hours", characters=5)
                for n, c in hours.items()
            ),
            NumberField(document, premium, "Overtime premium", "%", characters=5).explained(
                "On top of the wage, for hours beyond a contract's: 50% is time and a half."
            ),
            CheckField(document, "rescue.may_move_shifts", "Shifts may move by up to two hours"),
            CheckField(document, "rescue.may_cut_hours", "Time off may cut into contracted hours"),
            CheckField(document, "rescue.may_ask_sick", "Ask those who are back from sickness"),
        ]
        self.people = QListWidget()
        self.people.setAccessibleName("Who may be asked")
        self._list_people()
        self.people.itemChanged.connect(self._take_people)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.accept)
        everyone = button("Everyone", lambda: self._tick_all(Qt.CheckState.Checked))
        nobody = button("Nobody", lambda: self._tick_all(Qt.CheckState.Unchecked))
        for each in (everyone, nobody, *buttons.buttons()):
            each.setAutoDefault(False)  # type: ignore[attr-defined]

        limits, willing, columns = QVBoxLayout(), QVBoxLayout(), QHBoxLayout()
        limits.addWidget(heading("What may be asked"))
        for field in self.fields:
            field.unit.setFixedWidth(self.fontMetrics().horizontalAdvance("hours") + 8)
            limits.addWidget(field)
        limits.addWidget(
            note("Availability, leave, rest, days in a row, weekly hours and locks always hold.")
        )
        limits.addStretch()
        willing.addWidget(heading("Who is willing"))
        willing.addWidget(self.people)
        willing.addLayout(row(everyone, nobody, None))
        columns.setSpacing(18)
        columns.addLayout(limits, 3)
        columns.addLayout(willing, 2)
        layout = QVBoxLayout(self)
        layout.addLayout(columns)
        layout.addWidget(buttons)

    def _list_people(self) -> None:
        plan = self._document.plan
        for name in [person.name for person in plan.team] or all_lines(plan):
            said_no = name in plan.rescue.declined
            item = QListWidgetItem(f"{name} (said no)" if said_no else name, self.people)
            item.setData(_NAME, name)
            is_out = said_no or name in plan.rescue.unwilling
            item.setCheckState(Qt.CheckState.Unchecked if is_out else Qt.CheckState.Checked)

    def _tick_all(self, state: Qt.CheckState) -> None:
        self.people.blockSignals(True)
        for at in range(self.people.count()):
            self.people.item(at).setCheckState(state)
        self.people.blockSignals(False)
        self.people.viewport().update()
        self._take_people()

    def _take_people(self) -> None:
        """A no is for this week only, so it does not make someone unwilling for good."""
        plan, items = self._document.plan, map(self.people.item, range(self.people.count()))
        ticks = {item.data(_NAME): item.checkState() == Qt.CheckState.Checked for item in items}
        willing, terms = {name for name in ticks if ticks[name]}, plan.rescue
        unwilling = frozenset(ticks) - willing - (terms.declined - terms.unwilling)
        terms = replace(terms, unwilling=unwilling, declined=terms.declined - willing)
        self._document.edit("Change who is willing", replace(plan, rescue=terms))
