"""A scheduler's whole week, by what the window shows: from three files to next week's plan.

Set CALLROSTER_PICTURES to a folder to keep a picture of each step.
"""

import os
import re
from datetime import timedelta
from pathlib import Path

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QEvent, QLocale, Qt, QTimer
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QFileDialog,
    QLabel,
    QScrollArea,
)

from core.model.week import DAYS, format_clock
from core.rostering.checks import broken_rules
from tests.by_hours import SIX_DAYS
from tests.newcomer import PATIENCE, Newcomer
from tests.plans import MONDAY, forecast
from ui.kit import formats
from ui.pages.live.ringing import YES, AsksTable
from ui.pages.roster.status import Status

MOST_CLICKS = 19
JARGON = re.compile(r"\b(VSS|Bias|Batch(es)?|SD|tours?|stalled|scenarios?|TSF|nan|None)\b")
CALLS = forecast(40, SIX_DAYS).calls
NAMES = [f"Sample {number:02d}" for number in range(1, 17)]
TUE, WED = 1, 2


def write_files(folder, separator):
    def write(name, rows):
        (folder / name).write_text("\n".join(separator.join(map(str, row)) for row in rows))
        return folder / name

    def when(interval):
        return MONDAY + timedelta(interval // 48), format_clock(30 * interval)

    def last_week(number):
        start = 8 + number % 3 * 2 - (number % 3 == 2) * 0.5
        hours = "-".join(format_clock(int(60 * at)) for at in (start, start + 8))
        if number >= 12:
            return ["OFF", "OFF", *["10:00-15:00"] * 3, "09:00-14:00", "OFF"]
        return [*[hours] * 5, "OFF", "OFF"]

    open_times = [at for at, calls in enumerate(CALLS) if calls]
    staff = [[name, "AB"[n % 2], "37:30" if n < 12 else "20"] for n, name in enumerate(NAMES)]
    days = [f"{day} {MONDAY + timedelta(n - 7)}" for n, day in enumerate(DAYS)]
    so_far = [at for at in open_times if at < 2 * 48 + 24]
    return (
        write(
            "forecast.csv",
            [
                ["Date", "Time", "Calls", "AHT"],
                *([*when(at), round(CALLS[at]), 390] for at in open_times),
            ],
        ),
        write("staff.csv", [["Name", "Team", "Hours a week"], *staff]),
        write(
            "last week.csv", [["Name", *days], *([n, *last_week(at)] for at, n in enumerate(NAMES))]
        ),
        write(
            "so far.csv",
            [
                ["Date", "Time", "Calls offered", "Answered in time"],
                *([*when(at), round(1.08 * CALLS[at]), round(0.8 * CALLS[at])] for at in so_far),
            ],
        ),
    )


class Watchful(Newcomer):
    """Looks at every screen, and presses the given buttons in whatever dialogs come."""

    def __init__(self, window, qtbot, name):
        super().__init__(window, qtbot)
        self.name, self.faults, self.looks = name, [], 0

    def settle(self):
        document, builder = self.window.document, self.window.builder
        self.qtbot.waitUntil(
            lambda: not builder.busy and bool(document.score or not document.plan.roster),
            timeout=PATIENCE,
        )

    def look(self, step, screen=None):
        screen = screen or self.window
        self.qtbot.wait(50)
        for _ in range(3):  # a layout settles one level of widgets at a time
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        if folder := os.environ.get("CALLROSTER_PICTURES"):
            self.looks += 1
            screen.grab().save(str(Path(folder) / f"{self.name}-{self.looks:02d}-{step}.png"))
        least = screen.minimumSizeHint()
        if least.boundedTo(self.room) != least:
            self.faults.append((step, "larger than the screen", least.toTuple()))
        for widget in (*screen.findChildren(QLabel), *screen.findChildren(QAbstractButton)):
            if widget.isVisible() and widget.window() is screen and (text := widget.text()):
                if (
                    not isinstance(widget, Status)
                    and widget.minimumSizeHint().width() > widget.width() + 2
                ):
                    self.faults.append((step, "clipped", text))
                if JARGON.search(text):
                    self.faults.append((step, "unexplained", text))
        for area in screen.findChildren(QScrollArea):
            if area.isVisible() and area.horizontalScrollBar().maximum():
                self.faults.append((step, "scrolls sideways"))

    def through(self, action, *presses):
        """Each of `presses` is (step, the words on a button), for the dialogs in turn."""
        waiting, timer = list(presses), QTimer(interval=100)

        def answer():
            dialog = QApplication.activeModalWidget()
            buttons = dialog.findChildren(QAbstractButton) if dialog and waiting else []
            words = (b for b in buttons if b.isVisible() and b.isEnabled())
            if any(b.text().replace("&", "").startswith(waiting[0][1]) for b in words):
                step, text = waiting.pop(0)
                if dialog.width() > dialog.screen().availableSize().width() * 0.9:
                    dialog.resize(self.room)  # it fills the screen, which here is not the real one
                self.look(step, dialog)
                QTimer.singleShot(0, lambda: self.press(text, dialog))

        timer.timeout.connect(answer)
        timer.start()
        action()
        self.qtbot.waitUntil(
            lambda: not (waiting or QApplication.activeModalWidget()), timeout=PATIENCE
        )
        timer.stop()
        self.settle()

    def headline(self):
        return " ".join(each.text() for each in self.window.workspace.headline.findChildren(QLabel))


@pytest.mark.parametrize(
    ("locale", "room", "separator"), [("en_US", (1366, 700), ","), ("de_DE", (910, 470), ";")]
)
def test_from_three_files_to_next_week(
    themed, window, qtbot, questions, tmp_path, monkeypatch, locale, room, separator
):
    QLocale.setDefault(QLocale(locale))
    *inputs, actuals = write_files(tmp_path, separator)
    user, document = Watchful(window, qtbot, locale), window.document
    window.showNormal()
    window.resize(*room)
    user.room = window.size()
    user.look("start")

    user.clicks += 1  # the drop of all three files
    user.through(
        lambda: window.opener.open_paths(inputs), ("forecast", "Import"), ("roster", "Import")
    )
    own = document.score
    assert (len(document.plan.team), own.people) == (16, 16)
    user.look("own-roster")

    user.build()
    user.settle()
    assert document.score.confidence >= own.confidence
    assert broken_rules(document.plan) == ()
    user.look("built")

    first, *_, last = [k.name for k in document.plan.roster.lines[:4] if k.on(TUE)]
    user.click(first, TUE)
    user.click(last, TUE, Qt.KeyboardModifier.ShiftModifier)
    user.through(lambda: user.press("Meeting"), ("meeting", "OK"))
    ill = next(k.name for k in document.plan.roster.lines[4:] if k.on(WED))
    user.click(ill, WED)
    user.type("sick")
    qtbot.waitUntil(lambda: not user.page.prompts.worker.busy, timeout=PATIENCE)
    user.settle()
    user.look("sick")
    assert broken_rules(document.plan) == ()
    assert (len(document.plan.activities), document.plan.days_away(ill)) == (1, {WED})

    pdf, saved = tmp_path / "week.pdf", tmp_path / "week.xlsx"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(pdf), ""))
    user.through(lambda: user.press("Print"), ("print", "Save as PDF"))
    printed = " ".join(" ".join(page.extract_text().split()) for page in PdfReader(pdf).pages)
    assert all(name in printed for name in NAMES)
    assert "sick" not in printed.lower()

    before, live = document.score.confidence, window.workspace.live
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(actuals), ""))
    user.go_to("Live")
    user.look("live-empty")
    user.press("Open report")
    qtbot.waitUntil(lambda: document.plan.actuals is not None, timeout=PATIENCE)
    user.settle()
    qtbot.wait(1000)
    user.look("wednesday")
    behind, level = document.score.confidence, document.score.mean_tsf
    assert behind < before
    assert formats.chance(behind) in user.headline()

    user.press("Rescue")
    [table] = live.rescue.findChildren(AsksTable)
    qtbot.waitUntil(lambda: table.model().rowCount() > 0, timeout=PATIENCE)
    user.look("rescue")
    promised = table.model().index(0, table.model().columnCount() - 1).data()
    table.answered.emit(0, YES)
    user.clicks += 1
    user.settle()
    user.look("agreed")
    assert document.score.confidence >= behind
    assert document.score.mean_tsf > level
    assert promised in user.headline()
    for page in ("Risk", "Team", "Roster"):
        window.workspace.show_page(page)
        user.look(page.lower())

    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(saved), ""))
    user.press("Save")
    this_week = document.plan
    user.through(
        lambda: user.press("Next week"),
        ("next", "Start from this week's calls"),
        ("next", "Continue"),
    )
    user.look("next-week")
    assert document.plan.forecast.monday == this_week.forecast.monday + timedelta(7)
    assert all(len(person.record) == 2 for person in document.plan.team)
    assert (document.plan.actuals, document.plan.activities) == (None, ())

    assert not user.faults, user.faults
    assert questions.asked == []
    assert user.clicks <= MOST_CLICKS
