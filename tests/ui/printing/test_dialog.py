from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtGui import QPageRanges
from PySide6.QtPrintSupport import QPrinter, QPrinterInfo
from PySide6.QtWidgets import QDialog, QFileDialog, QPushButton

from core.analysis.remedies import Remedy
from core.analysis.scoring import score_plan
from core.rostering.editing.publishing import publish
from tests.lived_in import with_shift
from tests.plans import staffed_office
from ui.kit import widgets
from ui.printing import remedy_search
from ui.printing.dialog import PrintDialog, show_print
from ui.printing.options import PrintOptions, Printout
from ui.state.document import Document


@pytest.fixture(autouse=True)
def no_usual_printer(monkeypatch):
    monkeypatch.setattr(QPrinterInfo, "defaultPrinterName", lambda: "")


@pytest.fixture
def document(qapp):
    document = Document(staffed_office(4))
    yield document
    document.close()


@pytest.fixture
def dialog(qtbot, document):
    dialog = PrintDialog(None, document)
    qtbot.addWidget(dialog)
    dialog.show()
    return dialog


@pytest.fixture
def told(monkeypatch):
    messages = []
    monkeypatch.setattr(widgets, "ask", lambda _, *words: messages.append(" ".join(words[:2])))
    return messages


def press(dialog, text):
    next(button for button in dialog.findChildren(QPushButton) if button.text() == text).click()


def titles(path):
    return [page.extract_text().split()[0] for page in PdfReader(path).pages]


def test_it_opens_on_the_wall_roster_with_no_wages_ticked(dialog):
    assert [printout for printout, box in dialog.boxes.items() if box.isChecked()] == [
        Printout.WALL
    ]
    assert not dialog.boxes[Printout.STUDIES].isEnabled()


def test_the_preview_turns_to_what_was_just_ticked(dialog):
    wall = dialog.preview.grab().toImage()
    dialog.boxes[Printout.DAILY].click()
    dialog.boxes[Printout.SUMMARY].click()
    assert (dialog.preview.page.value(), dialog.preview.page.maximum()) == (7, 7)
    assert dialog.preview.grab().toImage() != wall
    press(dialog, "Pre&vious")
    assert dialog.preview.page.value() == 6


def test_saving_gives_the_pages_ticked_and_the_paper_is_remembered(
    dialog, document, tmp_path, monkeypatch, qtbot
):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "wk.10"), ""))
    dialog.boxes[Printout.SLIPS].click()
    other = dialog.paper.itemText(1 - dialog.paper.currentIndex())
    dialog.paper.setCurrentText(other)
    press(dialog, "&Save as PDF…")
    assert titles(tmp_path / "wk.10.pdf") == ["Weekly", "Your"]
    assert dialog.result() == QDialog.DialogCode.Accepted
    again = PrintDialog(None, document)
    qtbot.addWidget(again)
    assert again.paper.currentText() == other


def test_the_pages_for_staff_are_remembered_and_those_with_wages_are_not(
    dialog, document, tmp_path, qtbot
):
    for printout in (Printout.SLIPS, Printout.SUMMARY):
        dialog.boxes[printout].click()
    dialog.save_pdf(tmp_path / "week.pdf")
    qtbot.addWidget(again := PrintDialog(None, document))
    assert {p for p, box in again.boxes.items() if box.isChecked()} == {
        Printout.WALL,
        Printout.SLIPS,
    }


def test_new_slips_can_be_asked_for_in_advance(document, qtbot):
    document.reset(with_shift(publish(document.plan), "Sample 002", 0))
    options = PrintOptions((Printout.SLIPS,), changed_only=True)
    qtbot.addWidget(dialog := PrintDialog(None, document, options=options))
    assert (dialog.changed_only.text(), dialog.changed_only.isChecked()) == (
        "Only people whose shifts changed (1)",
        True,
    )
    assert [page.title for page in dialog.booklet.pages] == ["Your week"]


def test_with_a_usual_printer_enter_prints_at_once(document, qtbot, monkeypatch):
    monkeypatch.setattr(QPrinterInfo, "defaultPrinterName", lambda: "Upstairs")
    monkeypatch.setattr(PrintDialog, "send_to", lambda dialog, _: dialog.accept())
    qtbot.addWidget(dialog := PrintDialog(None, document))
    dialog.show()
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert dialog.result() == QDialog.DialogCode.Accepted


def test_the_summary_quotes_the_remedies_once_they_are_built_with_what_is_enough_first(
    document, qtbot, tmp_path, monkeypatch
):
    plan = replace(document.plan, forecast=staffed_office(5).forecast)
    document.reset(plan)
    qtbot.waitUntil(lambda: document.score is not None, timeout=60_000)
    larger = [replace(staffed_office(people), forecast=plan.forecast) for people in (5, 20)]
    found = [Remedy("", each, score_plan(each), document.score) for each in larger]
    monkeypatch.setattr(remedy_search, "remedies", lambda *_, **__: found)
    qtbot.addWidget(
        dialog := PrintDialog(None, document, options=PrintOptions((Printout.SUMMARY,)))
    )
    estimated = dialog.booklet
    qtbot.waitUntil(lambda: dialog.booklet is not estimated, timeout=60_000)
    dialog.save_pdf(tmp_path / "summary.pdf")
    text = " ".join(PdfReader(tmp_path / "summary.pdf").pages[0].extract_text().split())
    assert "Remedy 16 more people" in text
    assert "1 more person" in text


def test_a_printer_gets_the_range_and_order_asked_for(dialog, tmp_path):
    dialog.boxes[Printout.DAILY].click()
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(tmp_path / "spool.pdf"))
    printer.setPrintRange(QPrinter.PrintRange.PageRange)
    printer.setPageRanges(QPageRanges.fromString("2-3,6"))
    printer.setPageOrder(QPrinter.PageOrder.LastPageFirst)
    dialog.send_to(printer)
    assert titles(tmp_path / "spool.pdf") == ["Friday", "Tuesday", "Monday"]


def test_a_failed_save_says_why_and_keeps_the_dialog_open(dialog, tmp_path, told):
    dialog.save_pdf(tmp_path / "gone" / "roster.pdf")
    assert "is not there" in told[0]
    assert dialog.isVisible()


def test_with_nothing_ticked_nothing_can_be_printed(dialog, qtbot):
    qtbot.keyClick(dialog.boxes[Printout.WALL], Qt.Key.Key_Space)
    buttons = {button.text(): button.isEnabled() for button in dialog.findChildren(QPushButton)}
    assert not buttons["&Print…"]
    assert not buttons["&Save as PDF…"]


def test_with_no_roster_it_says_to_build_one(document, told):
    document.reset(replace(document.plan, roster=None))
    show_print(None, document)
    assert "Build a roster first" in told[0]


def test_the_window_is_told_where_the_pdf_went(document, tmp_path, monkeypatch):
    def save(dialog):
        dialog.save_pdf(tmp_path / "week.pdf")
        return dialog.result()

    monkeypatch.setattr(PrintDialog, "exec", save)
    assert show_print(None, document) == tmp_path / "week.pdf"
