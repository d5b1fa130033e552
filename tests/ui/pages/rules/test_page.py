from dataclasses import fields, replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget

from core.model.agreement import Agreement, Period, Standing
from core.model.break_table import BREAK_PRESETS, LengthBreak
from core.model.contracts import Contract, Range, Terms, Weekends
from core.model.hours import Span
from core.model.premiums import Premiums
from core.model.rules import Formula, Rules
from core.model.shift_types import PRESETS, BreakRule, ShiftType, Tour, TourCap
from core.model.solving import SolverSettings
from core.rostering.defaults import new_plan
from tests.plans import OFFICE_HOURS, forecast, staffed_office
from ui.kit.form import Field, with_value
from ui.pages.rules.page import RulesPage
from ui.state.document import Document

pytestmark = pytest.mark.usefixtures("british")


@pytest.fixture
def document():
    return Document(replace(staffed_office(2), roster=None))


@pytest.fixture
def page(qtbot, document):
    page = RulesPage(document)
    qtbot.addWidget(page)
    page.show()
    return page


def reveal(page, widget):
    page.setCurrentIndex(
        next(n for n in range(page.count()) if page.widget(n).isAncestorOf(widget))
    )
    for stack in page.currentWidget().findChildren(QStackedWidget):
        views = map(stack.widget, range(stack.count()))
        stack.setCurrentWidget(next(view for view in views if view.isAncestorOf(widget)))
    return widget


def field(page, path):
    return reveal(page, next(each for each in page.findChildren(Field) if each.path == path))


def enter(qtbot, field, text):
    field.entry.selectAll()
    qtbot.keyClick(field.entry, Qt.Key.Key_Delete)
    qtbot.keyClicks(field.entry, text + "\r")


def add_row(page, title, *texts):
    grid = reveal(page, page.grids[title])
    row = len(grid.cells.headings)
    return grid.write("Edit", {(row, column): text for column, text in enumerate(texts)})


def test_every_rule_and_solver_setting_has_a_place_on_the_page(page):
    wanted = {f"rules.{each.name}" for each in fields(Rules)}
    wanted |= {f"settings.{each.name}" for each in fields(SolverSettings)}
    wanted |= {f"rules.premiums.{each.name}" for each in fields(Premiums)}
    wanted |= {f"agreement.{each.name}" for each in fields(Agreement)}
    in_parts = {"rules.shift_types", "rules.tour_caps", "rules.premiums", "agreement.so_far"}
    in_parts |= {"rules.named_shifts", "rules.queues", "rules.queue_groups"}
    on_team_page = {"rules.contracts", "rules.absence_kinds"}
    assert wanted - {each.path for each in page.findChildren(Field)} == in_parts | on_team_page


def test_a_typed_number_is_one_step_and_undo_puts_the_old_one_back(page, document, qtbot):
    wage = field(page, "rules.wage")
    enter(qtbot, wage, "12.50")
    assert (document.plan.rules.wage, document.undo_stack.count()) == (12.5, 1)
    document.undo_stack.undo()
    assert wage.entry.text() == "10"


@pytest.mark.parametrize(
    ("path", "text", "reason"),
    [
        ("rules.shrinkage_percent", "95", "must be from 0 to 90%"),
        ("rules.wage", "<b>ten", '"<b>ten" is not a number'),
        ("rules.wage", "", "A number is needed"),
        ("rules.min_agents", "2.5", "not a whole number"),
        ("rules.opening_hours", "late", "not a start and an end"),
    ],
)
def test_a_bad_entry_is_explained_and_changes_nothing(page, document, qtbot, path, text, reason):
    box = field(page, path)
    before = box.entry.text()
    enter(qtbot, box, text)
    assert box.problem.isVisible()
    assert reason in box.problem.text()
    assert (box.entry.text(), document.undo_stack.count()) == (before, 0)


def test_empty_patience_means_that_nobody_hangs_up(page, document, qtbot):
    enter(qtbot, field(page, "rules.patience_seconds"), "")
    assert document.plan.rules.patience_seconds is None


def test_what_is_half_typed_outlasts_a_change_from_elsewhere(page, document, qtbot):
    wage = field(page, "rules.wage")
    qtbot.keyClicks(wage.entry, "5")
    document.edit("Rename", with_value(document.plan, "title", "Other"))
    qtbot.keyClick(wage.entry, Qt.Key.Key_Return)
    assert (document.plan.rules.wage, document.plan.title) == (105, "Other")


def test_choosing_the_penalty_and_then_the_chance_brings_back_the_chance(page, document, qtbot):
    enter(qtbot, page.aim.chance, "75")
    page.aim.by_penalty.click()
    assert document.plan.rules.confidence_percent is None
    page.aim.by_chance.click()
    assert document.plan.rules.confidence_percent == 75


def test_the_formula_is_chosen_from_a_list(page, document, qtbot):
    qtbot.keyClick(field(page, "rules.formula").box, Qt.Key.Key_End)
    assert document.plan.rules.formula is Formula.ANSWERED


def test_opening_hours_are_typed_or_taken_from_the_calls(page, document, qtbot):
    enter(qtbot, reveal(page, page.hours.days[5]), "22-6")
    assert document.plan.rules.opening_hours.days[5] == Span(22 * 60, 30 * 60)
    page.hours.with_calls.click()
    assert document.plan.rules.opening_hours == OFFICE_HOURS


def test_every_field_of_a_shift_type_and_its_breaks_can_be_typed(page, document):
    assert add_row(page, "Shift types", "Night", "4", "9.5", "22", "2am", "60", "14.5", "6", "no")
    assert add_row(page, "Breaks", "night", "Meal", "45", "3:30", "5", "No")
    meal = BreakRule("Meal", 45, 210, 300, paid=False)
    night = ShiftType("Night", 4, 570, 1320, 120, 60, 14.5, 6, False, (meal,))
    assert document.plan.rules.shift_types[-1] == night


def test_a_break_that_would_run_past_its_shift_is_refused(page, document):
    assert not add_row(page, "Breaks", "Part time", "Tea", "30", "3", "4")
    assert document.undo_stack.count() == 0


def test_a_cap_follows_its_shift_type_through_a_new_name_and_goes_with_it(page, document):
    assert add_row(page, "Caps on tours", "Part time", "Mon-Fri", "9:30", "3")
    grid = reveal(page, page.grids["Shift types"])
    grid.write("Edit", {(1, 0): "Short"})
    assert document.plan.rules.tour_caps == (TourCap(Tour("Short", (0, 1, 2, 3, 4), 570), 3),)
    grid.select((1, 0))
    grid.remove_rows()
    assert document.plan.rules.tour_caps == ()


def test_a_cap_with_the_wrong_number_of_days_is_flagged(page):
    add_row(page, "Caps on tours", "Part time", "Mon-Wed", "9:30", "3")
    assert "holds for no tour" in page.grids["Caps on tours"].cells.cell(0, 1).tip


def test_each_preset_replaces_the_shift_types(page, document):
    for action, kinds in zip(page.presets.actions(), PRESETS.values(), strict=True):
        action.trigger()
        assert document.plan.rules.shift_types == kinds


def choose(field, text):
    field.box.activated.emit(field.box.findText(text))


def test_a_preset_of_breaks_is_named_until_it_is_edited(page, document):
    presets = field(page, "rules.break_table")
    choose(presets, "Germany")
    assert document.plan.rules.break_table == BREAK_PRESETS["germany"]
    assert add_row(page, "Breaks by length", "4", "Tea", "10", "1:30", "2:30", "ja")
    assert document.plan.rules.break_table[-1] == LengthBreak(240, BreakRule("Tea", 10, 90, 150))
    assert presets.box.currentText() == "Your own table"


def test_premiums_weekends_and_the_times_for_fairness_are_typed(page, document, qtbot):
    for path, text in {
        "premiums.night_percent": "25",
        "premiums.night": "11pm-5am",
        "max_weekends": "1 in 3",
        "late_after": "20:30",
    }.items():
        enter(qtbot, field(page, f"rules.{path}"), text)
    rules = document.plan.rules
    assert rules.premiums == Premiums(night_percent=25, night=Span(23 * 60, 29 * 60))
    assert (rules.max_weekends, rules.late_after) == (Weekends(1, 3), 1230)


def test_open_lines_may_work_any_contract_that_has_hours(page, document):
    contracts = Contract("Evenings", Terms(Range(600, 900))), Contract("Wage only", Terms(), 14)
    document.edit("Add", with_value(document.plan, "rules.contracts", contracts))
    jobs = field(page, "rules.open_contract")
    assert jobs.box.count() == 2
    choose(jobs, "The contract Evenings")
    assert document.plan.rules.open_contract == "Evenings"


def test_jobs_follow_the_opening_hours_until_somebody_chooses_them(page, document, qtbot):
    document.reset(new_plan(forecast()))
    enter(qtbot, reveal(page, page.hours.days[5]), "9-13")
    assert document.plan.rules.open_contract
    choose(field(page, "rules.open_contract"), "The shift types")
    enter(qtbot, reveal(page, page.hours.days[5]), "9-12, 13-15")
    assert not document.plan.rules.open_contract
    assert document.plan.rules.opening_hours.spans(5) == (Span(540, 720), Span(780, 900))


def test_a_longer_period_asks_how_it_stands_so_far(page, document, qtbot):
    calls = field(page, "agreement.so_far.calls")
    assert not calls.isVisible()
    choose(field(page, "agreement.period"), "Several weeks")
    enter(qtbot, field(page, "agreement.weeks"), "3")
    enter(qtbot, calls, "9000")
    enter(qtbot, field(page, "agreement.so_far.level_percent"), "77")
    assert document.plan.agreement == Agreement(Period.WEEKS, 3, 3, Standing(9000, 77))
    enter(qtbot, calls, "")
    assert document.plan.agreement.so_far is None


def test_the_time_zone_is_chosen_from_a_list(page, document):
    choose(field(page, "time_zone"), "Europe/Berlin")
    assert document.plan.time_zone == "Europe/Berlin"
