"""The roster's preview, used as a scheduler would."""

from datetime import timedelta

import pytest
from PySide6.QtCore import Qt

from core.model.contracts import Range
from core.model.hours import WeeklyHours
from core.model.plan import Plan
from core.model.team import Person
from core.rostering.impossible import impossible_terms
from tests import plans
from tests.rosters.week import DATES, EXPECTED, coded, grid, hours
from ui.importing.roster_dialog import RosterDialog, import_roster
from ui.kit import widgets

pytestmark = pytest.mark.usefixtures("british")


@pytest.fixture
def settle(qtbot):
    return lambda dialog: qtbot.waitUntil(lambda: not dialog.worker.busy, timeout=20_000)


@pytest.fixture
def paste(qtbot, settle):
    def shown(rows, team=()):
        plan = Plan(plans.forecast(3, WeeklyHours()), team=tuple(map(Person, team)))
        dialog = RosterDialog(None, plan, "\n".join("\t".join(map(str, row)) for row in rows))
        qtbot.addWidget(dialog)
        dialog.show()
        settle(dialog)
        return dialog

    return shown


def imported(dialog):
    dialog.import_button.click()
    lines = dialog.plan.roster.lines
    return {(line.name, s.day, s.start, s.span.end) for line in lines for s in line.shifts}


def pick(box, text):
    box.setCurrentIndex(index := box.findText(text, Qt.MatchFlag.MatchStartsWith))
    assert index >= 0
    box.activated.emit(index)


def test_a_plain_roster_is_shown_and_takes_one_click(paste):
    dialog = paste(grid())
    assert "6 people, 26 shifts" in dialog.headline.text()
    assert [dialog.week.grid.cells.cell(2, day).text for day in (0, 2, 4)] == [
        "Leave",
        "13:30–22",
        "off",
    ]
    assert imported(dialog) == EXPECTED


def test_codes_are_asked_once_and_remembered(paste, qtbot, settle):
    dialog = paste(grid(coded))
    assert dialog.tabs.tabText(dialog.tabs.currentIndex()) == "Codes &and names"
    for code in "EDLPN":
        assert not dialog.import_button.isEnabled()
        qtbot.keyClicks(dialog.questions.codes[code], hours(code))
        qtbot.keyClick(dialog.questions.codes[code], Qt.Key.Key_Return)
    pick(dialog.questions.codes["U"], "Leave")
    settle(dialog)
    assert dialog.tabs.currentIndex() == 0
    assert imported(dialog) == EXPECTED

    again = paste(grid(coded))
    assert again.recalled.isVisible()
    again.start_again.click()
    settle(again)
    assert not again.import_button.isEnabled()
    assert imported(paste(grid(coded))) == EXPECTED


def test_a_name_like_one_in_the_team_is_asked_once_and_remembered(paste, settle):
    dialog = paste(grid(), team=["Sample Ashe"])
    assert not dialog.import_button.isEnabled()
    assert dialog.questions.names["Sample Oak"].currentText() == "Someone new: add them"
    pick(dialog.questions.names["Sample Ash"], "Sample Ashe")
    settle(dialog)
    for each in (dialog, None):
        names = {name for name, *_ in imported(each or paste(grid(), team=["Sample Ashe"]))}
        assert names & {"Sample Ash", "Sample Ashe"} == {"Sample Ashe"}


def test_a_week_is_picked_and_a_corrected_contract_lasts(paste, settle):
    later = [day + timedelta(7) for day in DATES]
    dialog = paste([*grid(lambda code: "10-12", DATES), *grid(days=later)])
    dialog.problem.buttons[0].click()
    settle(dialog)
    dialog.tabs.setCurrentWidget(dialog.contracts)
    dialog.contracts.grid.write("Type", {(0, 0): "30", (1, 7): "6-22"})
    pick(dialog.week.week, "Week of 11 May")
    settle(dialog)
    assert imported(dialog) == EXPECTED
    assert dialog.plan.terms("Sample Ash").weekly_minutes == Range(1800, 1800)
    assert str(dialog.plan.person("Sample Birch").availability.days[0]) == "06:00-22:00"
    assert impossible_terms(dialog.plan, "Sample Ash") is None
    assert dialog.plan.terms("Sample Elm").weekly_minutes == Range(960, 960)


def test_a_file_that_cannot_be_opened_is_named(tmp_path, monkeypatch, qtbot):
    told = []
    monkeypatch.setattr(widgets, "tell", lambda _, *words: told.append(words))
    assert import_roster(None, Plan(plans.forecast()), tmp_path / "gone.xlsx") is None
    assert told[0][0] == "gone.xlsx could not be opened."
