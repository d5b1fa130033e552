"""Choose the pages, see them as they will come out, and print them or save them as a PDF."""

from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, QSize, Qt
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFormLayout,
    QHBoxLayout,
    QProgressDialog,
    QVBoxLayout,
    QWidget,
)

from core.analysis.review import is_finished
from core.files.names import suggested_name
from core.model.errors import CallRosterError, Cancelled
from core.model.jobs import ShareDone, StopCheck
from ui.kit import widgets
from ui.kit.places import choose_file, usual_folder
from ui.kit.rostered_weeks import RosteredWeeks
from ui.printing.booklet import Booklet, usual_paper
from ui.printing.options import WITHOUT_MONEY, Paper, PrintOptions, Printout
from ui.printing.pdf import save_booklet
from ui.printing.preview import Preview
from ui.printing.remedy_search import RemedySearch
from ui.printing.staff import alphabetical, staff_of
from ui.state.document import Document

_PAPER_KEY, _PAGES_KEY = "printing/paper", "printing/pages"
_SIZE = QSize(1120, 700)


def show_print(
    parent: QWidget, document: Document, to_pdf: bool = False, options: PrintOptions | None = None
) -> Path | None:
    """The PDF that was saved, if one was. Without `options`, it offers what was printed last."""
    if not (document.plan.roster or document.plan.studies):
        widgets.tell(parent, "There is nothing to print yet.", "Build a roster first (F5).")
        return None
    dialog = PrintDialog(parent, document, to_pdf, options)
    saved = dialog.pdf if dialog.exec() else None
    dialog.deleteLater()
    return saved


class PrintDialog(QDialog):
    """It prints the plan as it was when the dialog opened, which is what the preview shows."""

    def __init__(
        self,
        parent: QWidget | None,
        document: Document,
        to_pdf: bool = False,
        options: PrintOptions | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Save as PDF" if to_pdf else "Print")
        self._plan, self._score = document.plan, document.score
        self._centre = document.centre
        self.weeks = RosteredWeeks(document.centre, document.monday, one_week=options is not None)
        self.pdf: Path | None = None  # where the latest try was to go; None for a printer
        self.boxes = {printout: self._box(printout) for printout in Printout}
        self._remedies = RemedySearch(self._plan, self._score, self._show_remedies)
        self._is_preset = options is not None
        self.changed_only = self._changed_only()
        self.skills = QCheckBox("Show s&kills", self)
        self.skills.setVisible(bool(self._plan.rules.queues))
        self._tick(options or PrintOptions(_last_printed()))
        self.team, self.paper, self.preview = self._teams(), _papers(), Preview()
        self._at_once = widgets.button("&Print", self._print_at_once)
        self._print = widgets.button("&Print…", self._choose_printer)
        self._save = widgets.button("&Save as PDF…", self._choose_file)
        self._lay_out()
        first = self._at_once if self._offer_usual_printer() else self._print
        (self._save if to_pdf else first).setDefault(True)
        self.skills.toggled.connect(partial(self._refresh, None))
        self.changed_only.toggled.connect(partial(self._refresh, Printout.SLIPS))
        for printout, box in self.boxes.items():
            box.toggled.connect(partial(self._refresh, printout))
        for choice in (self.team, self.paper):
            choice.currentIndexChanged.connect(partial(self._refresh, None))
        self.weeks.changed.connect(partial(self._refresh, None))
        self._refresh()
        self.resize(_SIZE.boundedTo(self.screen().availableSize() * 0.92))

    def done(self, result: int) -> None:
        self._remedies.shut_down()
        super().done(result)

    def save_pdf(self, path: Path) -> None:
        self.pdf = path
        self._run("The PDF was not saved.", partial(save_booklet, self.booklet, path))

    def send_to(self, printer: QPrinter) -> None:
        """The pages, order and copies that the printer's own dialog was given."""
        self.pdf = None
        printer.setFullPage(True)
        printer.setPageOrientation(self.booklet.layout.orientation())
        indexes = _pages_asked(printer, len(self.booklet.pages), self.preview.page.value())

        def job(progress: ShareDone, stop: StopCheck) -> None:
            def stop_and_abort() -> bool:
                """Pages already sent would come out once the painter ends."""
                if stopped := stop():
                    printer.abort()
                return stopped

            self.booklet.print_on(printer, indexes, progress, stop_and_abort)

        self._run("The pages were not printed.", job)

    def _box(self, printout: Printout) -> QCheckBox:
        box = QCheckBox(printout.value)
        if printout is Printout.STUDIES and not self._plan.studies:
            box.setEnabled(False)
            box.setToolTip("Answer a question on the Compare page first.")
        elif printout is not Printout.STUDIES and not self._plan.roster:
            box.setEnabled(False)
            box.setToolTip("Build a roster first.")
        elif printout is Printout.REVIEW and not is_finished(self._plan):
            box.setEnabled(False)
            box.setToolTip("Enter the whole week's actuals on the Live page first.")
        elif printout is Printout.FAIRNESS and not self._plan.team:
            box.setEnabled(False)
            box.setToolTip("Name the team first.")
        return box

    def _changed_only(self) -> QCheckBox:
        weeks = (staff_of(plan) for plan in self.weeks.plans())
        count = sum(1 for staff in weeks for member in staff if member.was and not member.is_open)
        box = QCheckBox(f"Only people whose shifts changed ({count:,})", self)
        box.setVisible(count > 0)
        return box

    def _tick(self, options: PrintOptions) -> None:
        possible = [printout for printout, box in self.boxes.items() if box.isEnabled()]
        for printout in [each for each in options.printouts if each in possible] or possible[:1]:
            self.boxes[printout].setChecked(True)
        self.changed_only.setChecked(options.changed_only and not self.changed_only.isHidden())

    def _offer_usual_printer(self) -> bool:
        """One press then prints, and the system's dialog is there for anything else."""
        if name := QPrinterInfo.defaultPrinterName():
            self._at_once.setToolTip(widgets.tooltip(f"One copy, on {name}"))
            self._print.setText("&Choose printer, copies…")
        else:
            self._at_once.hide()
        return bool(name)

    def _teams(self) -> QComboBox:
        box = QComboBox()
        box.addItem("Everybody")
        for team in sorted({person.team for person in self._plan.team} - {""}, key=alphabetical):
            box.addItem(team, team)
        box.setEnabled(box.count() > 1)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        return box

    def _lay_out(self) -> None:
        staff, managers = widgets.Card("For staff: no wages"), widgets.Card("For managers")
        for printout, box in self.boxes.items():
            (staff if printout in WITHOUT_MONEY else managers).body.addWidget(box)
            if printout is Printout.SLIPS:
                staff.body.addLayout(indented := widgets.row(self.changed_only))
                indented.setContentsMargins(18, 0, 0, 0)
        staff.body.addWidget(self.skills)
        managers.body.addWidget(self._remedies)
        choices = QFormLayout()
        self.weeks.add_to(choices)
        choices.addRow("Tea&m", self.team)
        choices.addRow("P&aper", self.paper)
        side = QVBoxLayout()
        side.addWidget(staff)
        side.addWidget(managers)
        side.addLayout(choices)
        side.addStretch()
        side.addWidget(self._at_once)
        side.addWidget(self._print)
        side.addLayout(widgets.row(self._save, widgets.button("Close", self.reject)))
        layout = QHBoxLayout(self)
        layout.addLayout(side)
        layout.addWidget(self.preview, 1)
        self.boxes[Printout.WALL].setFocus()

    def _refresh(self, changed: Printout | None = None, ticked: object = None) -> None:
        """A printout that was just ticked comes into view."""
        paper, team = Paper(self.paper.currentText()), self.team.currentData()
        wishes = self.changed_only.isChecked(), self.skills.isChecked()
        options = PrintOptions(self._ticked(), paper, team, *wishes)
        self.changed_only.setEnabled(Printout.SLIPS in options.printouts)
        if Printout.SUMMARY in options.printouts:
            self._remedies.start()
        plan, *later = self.weeks.plans()
        is_shown = plan.forecast.monday == self._plan.forecast.monday
        known = (self._score, self._remedies.found) if is_shown else (None, [])
        self.booklet = Booklet(
            self._plan if is_shown else plan, options, *known, later, self._centre
        )
        self.preview.show_booklet(
            self.booklet, self.booklet.first_page(changed) if changed and ticked else 1
        )
        for button in (self._at_once, self._print, self._save):
            button.setEnabled(bool(self.booklet.pages))

    def _show_remedies(self) -> None:
        page = self.preview.page.value()
        self._refresh()
        self.preview.page.setValue(page)

    def _ticked(self) -> tuple[Printout, ...]:
        return tuple(printout for printout, box in self.boxes.items() if box.isChecked())

    def _choose_file(self) -> None:
        suggestion = usual_folder() / f"{suggested_name(self.booklet.plan, 'roster')}.pdf"
        if path := choose_file(self, "Save as PDF", suggestion, "PDF"):
            self.save_pdf(path)

    def _usual_printer(self) -> QPrinter:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(self.booklet.title)
        printer.setPageSize(self.booklet.layout.pageSize())
        printer.setPageOrientation(self.booklet.layout.orientation())
        return printer

    def _print_at_once(self) -> None:
        self.send_to(self._usual_printer())

    def _choose_printer(self) -> None:
        dialog = QPrintDialog(printer := self._usual_printer(), self)
        dialog.setMinMax(1, len(self.booklet.pages))
        dialog.setOption(QPrintDialog.PrintDialogOption.PrintCurrentPage)
        if dialog.exec():
            self.send_to(printer)

    def _run(self, failure: str, job: Callable[[ShareDone, StopCheck], None]) -> None:
        """The dialog closes once the job is done. Otherwise it stays, for another try."""
        self._remedies.abandon()  # the pages must not change while they are printed
        bar = QProgressDialog("Preparing the pages…", "Cancel", 0, 100, self)
        bar.setWindowTitle(self.windowTitle())
        bar.setWindowModality(Qt.WindowModality.WindowModal)
        bar.setMinimumDuration(400)
        try:
            with closing(bar):
                job(lambda done: bar.setValue(int(100 * done)), bar.wasCanceled)
        except Cancelled:
            pass
        except CallRosterError as error:
            widgets.tell(self, failure, str(error))
        else:
            QSettings().setValue(_PAPER_KEY, self.paper.currentText())
            if not self._is_preset:
                QSettings().setValue(_PAGES_KEY, " ".join(each.name for each in self._ticked()))
            self.accept()
        bar.deleteLater()


def _last_printed() -> tuple[Printout, ...]:
    """Pages with wages are never ticked unasked, in case they are pinned up with the rest."""
    names = str(QSettings().value(_PAGES_KEY, "")).split()
    return tuple(printout for printout in WITHOUT_MONEY if printout.name in names)


def _papers() -> QComboBox:
    box = QComboBox()
    box.addItems([paper.value for paper in Paper])
    box.setCurrentText(str(QSettings().value(_PAPER_KEY, usual_paper().value)))
    return box


def _pages_asked(printer: QPrinter, count: int, current: int) -> list[int]:
    """Indexes in the order to print them. Some printers leave the copies to the program."""
    numbers = list(range(1, count + 1))
    if printer.printRange() == QPrinter.PrintRange.CurrentPage:
        numbers = [current]
    elif printer.printRange() == QPrinter.PrintRange.PageRange:
        numbers = [number for number in numbers if printer.pageRanges().contains(number)]
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        numbers.reverse()
    copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
    if printer.collateCopies():
        return [number - 1 for number in numbers] * copies
    return [number - 1 for number in numbers for _ in range(copies)]
