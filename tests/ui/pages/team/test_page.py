from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from core.model.hours import Span
from core.model.team import Person
from tests.full_plan import every_feature_plan
from tests.plans import staffed_office
from ui.kit import widgets
from ui.pages.team.page import TeamPage
from ui.state.document import Document

NOBODY = replace(staffed_office(), team=(), roster=None)


@pytest.fixture
def open_page(qtbot, few_weeks):
    documents = []

    def open_page(plan):
        documents.append(Document(plan))
        page = TeamPage(documents[-1])
        qtbot.addWidget(page)
        page.resize(900, 500)
        with qtbot.waitActive(page):
            page.show()
        return page

    yield open_page
    for document in documents:
        document.close()


def names(page):
    return [person.name for person in page.document.plan.team]


def test_the_empty_page_takes_a_paste_and_comes_back_on_undo(open_page, qtbot):
    page = open_page(NOBODY)
    assert not page.grid.isVisible()
    QApplication.clipboard().setText("Ann\tBlue\tPart time\n=1+1\n<b>x\n")
    qtbot.keyClick(page, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert names(page) == ["Ann", "=1+1", "<b>x"]
    assert page.document.plan.team[0].shift_types == ("Part time",)
    assert (page.grid.isVisible(), page.count.text()) == (True, "3 people")
    page.document.undo_stack.undo()
    assert not page.grid.isVisible()


def test_a_paste_with_headings_updates_by_name_and_says_what_it_left_out(open_page):
    page = open_page(staffed_office(2))
    QApplication.clipboard().setText("Phone\tLeave\tName\n555\tSat\tSample 002\n556\t\tCy\n")
    page.grid.select((0, 5))
    page.grid.paste()
    assert names(page) == ["Sample 001", "Sample 002", "Cy"]
    assert page.document.plan.team[1] == Person("Sample 002", "Team B", leave=frozenset({5}))
    assert "not used: Phone." in page.banner.message.text()


def test_every_field_survives_a_trip_through_excel(open_page):
    plan = replace(every_feature_plan(), roster=None)
    open_page(plan).copy_with_headings()
    page = open_page(replace(plan, team=()))
    page.paste()
    assert page.document.plan.team == plan.team


def test_availability_is_typed_by_day_and_cleared_to_any(open_page):
    page = open_page(staffed_office(1))
    page.grid.write("Edit", {(0, 4): "9-5", (0, 5): "off"})
    assert page.document.plan.team[0].availability.days[:2] == (Span(540, 1020), None)
    page.grid.select((0, 4), (0, 5))
    page.grid.clear_selection()
    assert page.document.plan.team[0].availability.always


def test_a_name_used_twice_is_refused_in_place(open_page):
    page = open_page(staffed_office(2))
    assert not page.grid.write("Edit", {(2, 0): "sample 001"})
    assert "Two people are called" in page.grid.callout.text()
    assert page.document.undo_stack.count() == 0


def test_renaming_someone_keeps_their_shifts(open_page):
    page = open_page(staffed_office(2))
    page.grid.write("Edit", {(0, 0): "Ann"})
    assert page.document.plan.roster.line("Ann").paid_hours == 40


@pytest.mark.parametrize(
    ("answer", "team"),
    [
        ("Add and update", ["Sample 001", "Zoë"]),
        ("Replace the team", ["Zoë"]),
        ("Cancel", ["Sample 001"]),
    ],
)
def test_an_import_asks_before_anyone_is_dropped(open_page, tmp_path, monkeypatch, answer, team):
    (tmp_path / "staff.csv").write_text("Name;Wage\nZoë;12,50\n", encoding="utf-8")
    monkeypatch.setattr(widgets, "ask", lambda *_: answer)
    page = open_page(staffed_office(1))
    page.import_file(tmp_path / "staff.csv")
    assert names(page) == team


def test_a_bad_file_is_explained_and_changes_nothing(open_page, tmp_path, monkeypatch):
    (tmp_path / "staff.csv").write_text("Name,Leave\nAnn,Mon\nBo,soon\n")
    told = []
    monkeypatch.setattr(widgets, "tell", lambda _parent, *texts: told.extend(texts))
    page = open_page(NOBODY)
    page.import_file(tmp_path / "staff.csv")
    assert told[1].startswith('B3: "soon" is not a day')
    assert names(page) == []


@pytest.mark.parametrize(("typed", "hires"), [("3", 3), ("", None)])
def test_extra_hires_set_the_rule(open_page, qtbot, typed, hires):
    page = open_page(staffed_office(2))
    page.hires.entry.selectAll()
    qtbot.keyClick(page.hires.entry, Qt.Key.Key_Delete)
    qtbot.keyClicks(page.hires.entry, typed)
    qtbot.keyClick(page.hires.entry, Qt.Key.Key_Return)
    assert page.document.plan.rules.max_hires == hires


def test_the_page_counts_the_preferences_that_the_roster_meets(open_page):
    page = open_page(staffed_office(2))
    page.grid.write("Edit", {(0, 12): "8:00", (1, 12): "14:00"})
    assert "1 of 2 preferences met" in page.summary.text()


def test_names_stay_in_sight_when_the_grid_scrolls_sideways(open_page, qtbot):
    page = open_page(staffed_office(2))
    page.grid.select((1, 15))
    assert page.names.isVisible()
    page.grid.select((1, 1))
    qtbot.waitUntil(lambda: not page.names.isVisible())
