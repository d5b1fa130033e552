"""Exporting hours and pay for a range of dates."""

from calendar import monthrange
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QComboBox, QDateEdit, QDialog, QDialogButtonBox, QFormLayout, QWidget

from core.analysis.payroll import Payroll, payroll
from core.files.names import safe_name
from core.model.errors import InputError
from core.model.plan import Plan
from core.schedule.centre import Centre
from ui.kit import formats, widgets
from ui.kit.places import choose_file, usual_folder
from ui.kit.week_dialog import week_box
from ui.saving.exports import export_to
from ui.saving.list_separator import list_separator
from ui.state.worker import Worker

_KINDS = {"Excel workbook": ".xlsx", "Two CSV files": ".csv"}


def export_payroll(parent: QWidget, plan: Plan, centre: Centre | None = None) -> Path | None:
    """The file that was written, if one was."""
    from core.files.exports.payroll import days_path, write_payroll  # slow to import

    dialog = PayrollDialog(parent, centre or Centre.of(plan), plan.forecast.monday)
    found, kind = dialog.found if dialog.exec() else None, dialog.kind.currentText()
    dialog.deleteLater()
    if not found:
        return None
    dates = f" {found.first} to {found.last}" * bool(found.first)
    name = f"{safe_name(plan.title or 'CallRoster')} payroll{dates}{_KINDS[kind]}"

    def choose() -> Path | None:
        path = choose_file(parent, "Export the payroll", usual_folder() / name, kind)
        if path and path.suffix.lower() == ".csv" and days_path(path).exists():
            question, answers = f'Replace "{days_path(path).name}"?', ["Replace", "Cancel"]
            return (
                path
                if widgets.ask(parent, question, "The days go there.", answers) != "Cancel"
                else None
            )
        return path

    comma = QLocale().decimalPoint() == ","
    write = partial(write_payroll, found, decimal_comma=comma, separator=list_separator())
    return export_to(parent, choose, write)


class PayrollDialog(QDialog):
    """It shows the total, and what is left out, before anything is written."""

    def __init__(self, parent: QWidget, centre: Centre, monday: date | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export the payroll")
        self._centre, self._monday, self.worker = centre, monday, Worker(self)
        self.found: Payroll | None = None
        self.total, self.remark, self.kind = widgets.heading(), widgets.note(), QComboBox()
        self.kind.addItems([*_KINDS])
        self.ends = [week_box(monday or date.today(), name) for name in ("First day", "Last day")]
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.go.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        if monday:
            self._offer_dates(form, monday)
        form.addRow("&As", self.kind)
        for part in (self.total, self.remark, buttons):
            form.addRow(part)
        self.remark.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.worker.succeeded.connect(self._show)
        self.worker.failed.connect(self._show)
        self.finished.connect(self.worker.shut_down)
        self._work_out()

    def choose(self, first: date, last: date) -> None:
        for box, day in zip(self.ends, (first, last), strict=True):
            box.setDate(day)  # type: ignore[arg-type]

    def _offer_dates(self, form: QFormLayout, monday: date) -> None:
        rostered = [w.monday for w in self._centre.weeks if w.roster and w.monday] or [monday]
        middle = monday + timedelta(3)
        days = monthrange(middle.year, middle.month)[1]
        ranges = {
            "This week": (monday, monday + timedelta(6)),
            QLocale().monthName(middle.month): (middle.replace(day=1), middle.replace(day=days)),
            "Every rostered week": (rostered[0], rostered[-1] + timedelta(6)),
        }
        self.choose(*ranges["Every rostered week"])
        buttons = [
            widgets.button(text, partial(self.choose, *ends)) for text, ends in ranges.items()
        ]
        for each in buttons:
            each.setAutoDefault(False)
        form.addRow(widgets.row(*buttons))
        for text, box in zip(("&From", "&To"), self.ends, strict=True):
            form.addRow(text, box)
            box.dateChanged.connect(self._work_out)

    def _work_out(self) -> None:
        self.go.setEnabled(False)
        self.total.setText("Adding it up…")
        first, last = (_date_in(box) if self._monday else None for box in self.ends)
        self.worker.start(lambda *_: payroll(self._centre, first, last))

    def _show(self, result: Payroll | InputError) -> None:
        found = self.found = result if isinstance(result, Payroll) else None
        self.go.setEnabled(bool(found))
        people = formats.count(len(found.people), "person", "people") if found else ""
        self.total.setText(f"{formats.money(found.pay, 2)} for {people}" if found else "")
        usual = "A row for each person, and a second table by day. It says why people were away."
        self.remark.setText(
            formats.clocked(" ".join(found.notes) or usual if found else str(result))
        )
        widgets.set_role(self.remark, "muted" if found and not found.notes else "warning")


def _date_in(box: QDateEdit) -> date:
    return date(box.date().year(), box.date().month(), box.date().day())
