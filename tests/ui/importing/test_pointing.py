"""Doubts, pointing and mending, in the window."""

from dataclasses import replace
from datetime import date, timedelta

import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, QTimer
from PySide6.QtWidgets import QApplication

from core.files.recognising import FileKind
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.team import Person
from tests import plans
from tests.call_files import write_book, write_text
from tests.rosters.awkward import cards
from tests.rosters.week import DATES, EXPECTED, MONDAY, grid
from ui.importing.frame import PreviewDialog
from ui.importing.kinds import usual_kind
from ui.importing.roster_dialog import RosterDialog, import_roster
from ui.importing.sheet_view import colours_of
from ui.kit import widgets
from ui.pages.live.entry import EntryBar
from ui.pages.roster.page import RosterPage
from ui.pages.team.page import TeamPage
from ui.state.document import Document

pytestmark = pytest.mark.usefixtures("british", "few_weeks")

PLAN = Plan(plans.forecast(3, WeeklyHours(), monday=MONDAY))


@pytest.fixture
def in_preview(qtbot):
    """Does each step once the preview has settled. With none left, the preview is cancelled."""
    steps, timer = [], QTimer(interval=10)

    def step():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, PreviewDialog) and dialog.tabs.isEnabled() and not dialog.worker.busy:
            steps.pop(0)(dialog) if steps else dialog.reject()

    timer.timeout.connect(step)
    timer.start()
    yield lambda *more: steps.extend(more)
    timer.stop()
    assert steps == []


@pytest.fixture
def team_page(qtbot):
    page = TeamPage(document := Document(PLAN))
    qtbot.addWidget(page)
    yield page
    document.close()


def saying(label, first, last=None):
    def step(dialog):
        view = dialog.cells.cells
        corners = (view.model().index(*corner) for corner in (first, last or first))
        view.selectionModel().select(QItemSelection(*corners), QItemSelectionModel.ClearAndSelect)
        next(each for each in dialog.cells.roles.actions() if each.text() == label).trigger()

    return step


def press_import(dialog):
    dialog.import_button.click()


def shifts_of(plan):
    return {
        (line.name, s.day, s.start, s.span.end) for line in plan.roster.lines for s in line.shifts
    }


def test_a_roster_that_was_pointed_at_opens_in_one_step_next_week(in_preview, tmp_path):
    rows = cards()[0]
    path = write_book(tmp_path / "a.xlsx", {"May 4": rows})
    assert usual_kind(path) is not FileKind.ROSTER
    in_preview(saying("Dates or days", (1, 3)), saying("Names", (2, 0), (15, 6)), press_import)
    assert shifts_of(import_roster(None, PLAN, path)) == EXPECTED

    rows[1] = [day + timedelta(7) for day in DATES]
    path = write_book(tmp_path / "b.xlsx", {"May 11": [*rows, [], ["Sample New"], ["9:00-13:00"]]})
    assert usual_kind(path) is FileKind.ROSTER
    in_preview(press_import)
    assert shifts_of(import_roster(None, PLAN, path)) == EXPECTED | {("Sample New", 0, 540, 780)}


def test_the_user_can_say_what_kind_of_file_it_is(in_preview, tmp_path):
    said = []
    in_preview(lambda dialog: dialog.kind.activated.emit(dialog.kind.findText("A staff list")))
    assert import_roster(None, PLAN, write_text(tmp_path / "a.csv", grid()), said.append) is None
    assert said == [FileKind.STAFF]


def test_a_roster_of_another_week_offers_to_move_the_plan(in_preview, tmp_path):
    path = write_text(tmp_path / "a.csv", grid(days=[day + timedelta(14) for day in DATES]))
    in_preview(lambda dialog: dialog.move_plan.click(), press_import)
    assert import_roster(None, PLAN, path).forecast.monday == MONDAY + timedelta(14)


def test_a_doubt_stops_enter_from_importing_and_its_cell_is_mended_on_the_roster(qtbot):
    rows = grid()
    rows[1][2] = "7-ish"
    dialog = RosterDialog(None, PLAN, "\n".join("\t".join(row) for row in rows))
    qtbot.addWidget(dialog)
    dialog.show()
    qtbot.waitUntil(dialog.import_button.isEnabled, timeout=20_000)
    odd = dialog.cells.cells.currentIndex()
    assert (dialog.tabs.currentWidget(), odd.data()) == (dialog.cells, "7-ish")
    assert odd.data(Qt.ItemDataRole.BackgroundRole).name() == colours_of("not understood")[0]
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert dialog.plan is None
    press_import(dialog)

    page = RosterPage(document := Document(dialog.plan))
    qtbot.addWidget(page)
    page.show()
    [place] = [(r, c) for r in range(6) for c in range(2, 9) if page.grid.cells.cell(r, c).flagged]
    page.grid.write("Edit", {place: "7:00-15:30"})
    assert (shifts_of(document.plan), document.plan.unresolved) == (EXPECTED, ())
    document.close()


def test_an_odd_cell_of_a_staff_list_is_mended_on_the_team_page(team_page, in_preview, tmp_path):
    rows = [["Name", "Hours", "Availability"], ["Ann", 30, "term time"], ["Bo", 20, "Mon-Fri"]]
    in_preview(press_import)
    assert team_page.import_file(write_text(tmp_path / "a.csv", rows))
    team_page.people.refresh()
    team_page.people.show_fault()
    assert team_page.grid.cells.cell(*team_page.grid.place()).text == "term time"
    team_page.grid.write("Edit", {team_page.grid.place(): "Mon-Thu 9-15"})
    plan = team_page.document.plan
    assert (plan.team[0].availability.days[3:5], plan.unresolved) == ((Span(540, 900), None), ())


@pytest.mark.parametrize(("answer", "wage"), [("Keep the plan's", 15), ("Use the file's", 12)])
def test_importing_again_asks_before_it_overwrites(team_page, tmp_path, monkeypatch, answer, wage):
    team_page.document.edit("Type", replace(PLAN, team=(Person("Ann", wage=15),)))
    monkeypatch.setattr(widgets, "ask", lambda *_: answer)
    team_page.import_file(write_text(tmp_path / "a.csv", [["Name", "Wage"], ["Ann", 12]]))
    assert team_page.document.plan.team[0].wage == wage


def test_leave_is_added_to_the_team_by_pointing(team_page, in_preview, tmp_path):
    team_page.document.edit("Type", replace(PLAN, team=(Person("Ann"),)))
    rows = [["Ref", "Back", "Kto", "Gone"], ["r1", "2026-06-17", "Ann", "2026-06-15"]]
    steps = saying("Names", (1, 2)), saying("Leave from", (1, 3)), saying("Leave to", (1, 1))
    in_preview(*steps, press_import)
    assert team_page.import_leave(write_text(tmp_path / "a.csv", rows))
    [absence] = team_page.document.plan.team[0].absences
    assert (absence.first, absence.last) == (date(2026, 6, 15), date(2026, 6, 17))


def test_a_level_in_doubt_waits_and_the_column_pointed_at_is_kept(qtbot, in_preview, tmp_path):
    def report(day):
        rows = ([str(DATES[day]), f"{h}:00", 6 + h % 2, "80%", 5] for h in range(24))
        return write_text(tmp_path / f"{day}.csv", [["Date", "Time", "Calls", "SL", "Ok"], *rows])

    bar = EntryBar(document := Document(PLAN))
    qtbot.addWidget(bar)
    bar.open(report(0))
    qtbot.waitUntil(lambda: "never varies" in bar.banner.message.text(), timeout=20_000)
    assert document.plan.actuals is None
    in_preview(saying("Answered in time", (1, 4)), press_import)
    bar.show_cells()
    qtbot.waitUntil(lambda: bool(document.plan.actuals), timeout=20_000)
    bar.open(report(1))
    qtbot.waitUntil(lambda: len(document.plan.actuals.reports) == 48, timeout=20_000)
    assert {each.in_time for each in document.plan.actuals.reports} == {5}
    bar.shut_down()
    document.close()
