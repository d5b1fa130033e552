from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication

from core.model.contracts import Range
from core.model.hours import Span
from core.model.solving import Bounds, BuildReport, Method, Stopped
from core.model.team import PastWeek, Person
from tests.full_plan import every_feature_plan
from tests.plans import staffed_office
from ui.kit import widgets

NOBODY = replace(staffed_office(), team=(), roster=None)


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
    away = Person("Sample 002", "Team B", leave=frozenset({5}))
    assert page.document.plan.team[1] == away.with_dated_leave(page.document.monday)
    assert "not used: Phone." in page.banner.message.text()


@pytest.mark.parametrize("locale", ["en_US", "de_DE"])
def test_every_field_survives_a_trip_through_excel(open_page, locale):
    QLocale.setDefault(QLocale(locale))
    plan = replace(every_feature_plan(), roster=None)
    (first := open_page(plan)).copy_with_headings()
    plan = first.document.plan
    page = open_page(replace(plan, team=()))
    page.paste()
    for copy, person in zip(page.document.plan.team, plan.team, strict=True):
        absences = tuple(replace(each, counts_minutes=None) for each in person.absences)
        assert copy == replace(person, absences=absences, record=())


def test_availability_is_typed_by_day_and_cleared_to_any(open_page):
    page = open_page(staffed_office(1))
    page.people.show_cell(0, "Mon")
    page.grid.write("Edit", {(0, 1): "9-5", (0, 2): "off"})
    assert page.document.plan.team[0].availability.days[:2] == (Span(540, 1020), None)
    page.grid.select((0, 1), (0, 2))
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
    (tmp_path / "staff.csv").write_text("")
    told = []
    monkeypatch.setattr(widgets, "tell", lambda _parent, *texts: told.extend(texts))
    page = open_page(NOBODY)
    page.import_file(tmp_path / "staff.csv")
    assert told[1].startswith("staff.csv is empty")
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
    page.people.show_cell(0, "preferred_start")
    page.grid.write("Edit", {(0, 1): "8:00", (1, 1): "14:00"})
    assert "1 of 2 wishes met" in page.summary.text()


def test_names_stay_in_sight_when_the_grid_scrolls_sideways(open_page, qtbot):
    page = open_page(staffed_office(2))
    page.grid.setColumnWidth(4, 900)
    qtbot.waitUntil(lambda: page.grid.horizontalScrollBar().maximum() > 0)
    page.grid.select((1, 8))
    assert page.names.isVisible()
    page.grid.select((1, 1))
    qtbot.waitUntil(lambda: not page.names.isVisible())


def type_in(page, person, key, text):
    page.people.show_cell(person, key)
    return page.grid.enter(text)


def shown(page, person, key):
    page.people.show_cell(person, key)
    return page.grid.cells.cell(*page.grid.place())


def test_names_with_hours_are_enough_and_the_rest_shows_as_assumed(open_page):
    page = open_page(NOBODY)
    QApplication.clipboard().setText("Ann\t37.5\nBo\t20\n")
    page.paste()
    hours, days = shown(page, 0, "weekly_minutes"), shown(page, 0, "days")
    assert (hours.text, hours.assumed) == ("37.5", False)
    assert (days.text, days.assumed, days.as_typed) == ("5", True, "")
    type_in(page, 0, "days", "4-5")
    assert not shown(page, 0, "days").assumed


def test_an_impossible_contract_is_kept_and_marked_in_its_cell(open_page):
    page = open_page(staffed_office(2))
    for key, text in {"weekly_minutes": "40", "days": "3", "shift_minutes": "4-8"}.items():
        assert type_in(page, 1, key, text)
    assert page.people.hint.text().startswith("Sample 002: 40 h do not fit in 3 days")
    page.people.to_fault.click()
    assert page.grid.place() == (1, 3)
    assert shown(page, 1, "weekly_minutes").flagged
    assert not shown(page, 1, "days").flagged


def test_a_contract_is_shared_renamed_and_left_to_its_people(open_page):
    page = open_page(staffed_office(2))
    contracts = page.contracts.grid
    assert contracts.write("Edit", {(0, 0): "Evenings", (0, 1): "12-20", (0, 6): "14"})
    assert type_in(page, 0, "contract", "evenings")
    hours = shown(page, 0, "weekly_minutes")
    assert (hours.text, hours.muted, hours.assumed) == ("12-20", True, False)
    page.show_tab(page.contracts)
    contracts.write("Edit", {(0, 0): "Late"})
    assert page.document.plan.team[0].contract == "Late"
    contracts.select((0, 0))
    contracts.remove_rows()
    person = page.document.plan.team[0]
    assert (person.contract, person.terms.weekly_minutes, person.wage) == ("", Range(720, 1200), 14)


def test_an_import_asks_which_way_round_its_dates_are(open_page, tmp_path, monkeypatch):
    (tmp_path / "staff.csv").write_text("Name,Leave from,Leave to\nAnn,03/04/2026,05/04/2026\n")
    monkeypatch.setattr(widgets, "ask", lambda _parent, _question, _detail, ways: ways[1])
    page = open_page(NOBODY)
    assert page.import_file(tmp_path / "staff.csv")
    assert page.document.plan.team[0].absences[0].first == date(2026, 3, 4)


def test_the_fairness_table_counts_the_weeks_and_says_what_it_cost(open_page):
    plan = staffed_office(2)
    saturdays = replace(plan.team[0], record=(PastWeek(frozenset({5}), lates=2),) * 3)
    report = BuildReport(Method.FAST, Bounds(1, 1, 1), Stopped.GAP, fairness_cost=42)
    page = open_page(replace(plan, team=(saturdays, plan.team[1]), report=report))
    page.show_tab(page.fairness)
    rows = [[page.fairness.grid.cells.cell(r, c).text for c in range(2, 8)] for r in (0, 1)]
    assert rows == [["4", "3", "3", "0", "0", "6"], ["1", "0", "0", "0", "0", "0"]]
    assert page.fairness.cost.text() == "It added £42 to this roster."
