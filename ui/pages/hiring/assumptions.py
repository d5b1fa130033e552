"""What the hiring plan takes as given."""

from datetime import date
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QGridLayout, QWidget

from core.files.volumes import read_volumes
from core.model.errors import InputError
from ui.grid.view import Grid
from ui.kit import widgets
from ui.kit.dates import date_text, read_date
from ui.kit.form import Field, NumberField, TextField, with_value
from ui.kit.places import tables_filter, usual_folder
from ui.kit.widgets import Card, button, heading, row, yielding
from ui.pages.hiring.sheets import OffersSheet, VolumesSheet
from ui.state.document import Document

# By card: (field, caption, unit, tip).
# fmt: off
_FIELDS = {
    "People": (
        ("months", "Plan for", "months", "From the week on screen, up to 18."),
        ("attrition_percent", "Leave each month", "%", "Beside those whose last day is known."),
        ("overtime_hours", "Overtime each, at most", "h a week", "Or what their contract allows."),
        ("growth_percent", "Calls grow", "% a year", "Only where there is no history."),
        ("drift_percent", "A year on, calls may be off by", "%", "Only where no history tells."),
    ),
    "New people": (
        ("recruit_weeks", "Time to recruit", "weeks", "From your decision to their first day."),
        ("training_weeks", "Training", "weeks", "Paid, and off the phones."),
        ("drop_out_percent", "Drop out in training", "%", "Of each class."),
        ("ramp_weeks", "Then to full speed", "weeks", "They speed up evenly over these."),
        ("ramp_percent", "Speed at first", "%", "Of an experienced person's, until then."),
    ),
    "Classes": (
        ("least_class", "Smallest class", "people", "A class has at least so many, or none."),
        ("most_class", "Largest class", "people", "People then start earlier for a peak."),
        ("cost_per_hire", "Cost of a hire", "", "Beside their wages."),
        ("every_weeks", "Start every", "weeks", "Unless you list the dates."),
    ),
}
# fmt: on


class Assumptions(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, layout = document, QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        self.fields: dict[str, Field] = {}
        for column, (title, fields) in enumerate(_FIELDS.items()):
            card = Card(title)
            for name, caption, unit, tip in fields:
                field = self.fields[name] = NumberField(
                    document,
                    f"hiring.{name}",
                    caption,
                    unit,
                    blank="any" * (name == "most_class"),
                    whole=unit in ("months", "weeks", "people"),
                    characters=5,
                ).explained(tip)
                field.align()
                card.body.addWidget(field)
            if title == "Classes":
                card.body.addWidget(self.fields.setdefault("start_dates", _Dates(document)))
            card.body.addStretch()
            layout.addWidget(card, 0, 2 * column, 1, 2)

        self.offers = Grid(document, OffersSheet(), "Contracts on offer")
        self.volumes = Grid(document, VolumesSheet(), "Calls by month")
        offers, volumes = Card("Contracts on offer"), Card()
        self.import_button = button("Import…", self._choose_volumes)
        volumes.body.addLayout(row(heading("Your own calls by month"), None, self.import_button))
        for column, (card, grid) in enumerate(((offers, self.offers), (volumes, self.volumes))):
            grid.setMinimumHeight(5 * self.fontMetrics().height())
            card.body.addWidget(yielding(grid), 1)
            layout.addWidget(card, 1, 3 * column, 1, 3)
        layout.setRowStretch(1, 1)
        for column in range(6):
            layout.setColumnStretch(column, 1)

    def import_volumes(self, path: Path) -> None:
        try:
            plan = with_value(self._document.plan, "hiring.volumes", read_volumes(path))
        except InputError as error:
            widgets.tell(self, "Nothing was imported.", str(error))
        else:
            self._document.edit("Import calls by month", plan)

    def _choose_volumes(self) -> None:
        title = "Calls by month"
        name, _ = QFileDialog.getOpenFileName(
            self, title, str(usual_folder()), tables_filter(title)
        )
        if name:
            self.import_volumes(Path(name))


class _Dates(TextField):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "hiring.start_dates", "Or only on", characters=16)
        self.entry.setPlaceholderText("date; date")
        self.unit.hide()
        self.explained("The days on which a class can start, with semicolons between.")

    def as_text(self, value: tuple[date, ...]) -> str:
        return "; ".join(map(date_text, value))

    def read(self, text: str) -> tuple[date, ...]:
        parts = filter(str.strip, text.replace(",", ";").split(";"))
        return tuple(sorted(set(map(read_date, parts))))
