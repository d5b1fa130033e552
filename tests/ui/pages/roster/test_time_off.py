from dataclasses import replace
from datetime import timedelta

import pytest
from PySide6.QtCore import QLocale, Qt

from core.model.hours import Span
from core.model.limits import MAX_SHIFT_TYPES
from core.model.roster import Pause
from core.model.shift_types import ShiftType
from core.rostering.checks import broken_rules
from core.rostering.editing import edits
from tests.plans import MONDAY
from tests.rostered_team import rostered_team
from ui.pages.roster.day.dragging import dragged, parts
from ui.pages.roster.drawing import type_colour
from ui.pages.roster.side.side_panel import CHANGES, TIME_OFF

CONTRACT, MON, TUE, WED, SAT, HOURS = 1, 2, 3, 4, 7, 9  # columns
ONE, TWO, THREE, PART_TIMER = (f"Sample 00{n}" for n in range(1, 5))
TEAM = rostered_team(8)


@pytest.fixture
def plan():
    return TEAM


def line(page, name):
    return page.document.plan.roster.line(name)


def texts(widget):
    return [widget.item(n).text() for n in range(widget.count())]


def choose(page, place, text):
    page.grid.select(place)
    next(each for each in page.grid.menu().actions() if each.text().startswith(text)).trigger()


def test_the_grid_sets_hours_against_the_contract(page, type_in):
    type_in((0, MON), "8-15")
    cell = page.grid.cells.cell
    assert [cell(row, CONTRACT).text for row in (0, 3)] == ["40 h", "12–20 h"]
    assert (cell(0, HOURS).text, cell(0, HOURS).beside, cell(0, HOURS).flagged) == (
        "38.5",
        "−1.5",
        True,
    )
    choose(page, (0, MON), "They agree")
    assert broken_rules(page.document.plan) == ()


def test_shifts_by_hours_have_the_colour_of_their_time_of_day(page):
    plan = page.document.plan
    assert page.key.names == ["Day"]  # none starts before 08:00, or ends after 19:00
    rules = replace(plan.rules, early_before=9 * 60, late_after=17 * 60 + 30)
    page.document.edit("Rules", replace(plan, rules=rules))
    early, also_early, day, late = (page.grid.cells.cell(row, MON).colour for row in range(4))
    assert early == also_early
    assert len({early, day, late}) == 3
    assert page.key.names == ["Early", "Day", "Late"]


def test_no_two_shift_types_share_a_colour(qapp):
    kinds = tuple(ShiftType(f"Type {n}", 5, 480) for n in range(MAX_SHIFT_TYPES))
    plan = replace(TEAM, rules=replace(TEAM.rules, shift_types=kinds))
    assert len({type_colour(plan, kind.name) for kind in kinds}) == MAX_SHIFT_TYPES


def test_a_meeting_typed_into_a_selection_is_for_all_of_it_but_hours_are_not(page, type_in):
    type_in((0, TUE), "meeting 10-11", (2, TUE))
    assert page.document.plan.activities[0].people == (ONE, TWO, THREE)
    assert "Meeting 10:00–11:00" in page.grid.cells.cell(2, TUE).tip
    type_in((0, WED), "9-17:30", (2, WED))
    assert [line(page, name).on(2).start for name in (ONE, TWO)] == [540, 510]


@pytest.mark.parametrize(
    ("typed", "removal"),
    [
        ("meeting 15-16", "Take out of Meeting 15:00–16:00"),
        ("dentist 3-4", "Cancel Dentist 15:00–16:00"),
    ],
)
def test_hours_off_the_phones_go_again_by_the_menu_or_by_the_list(page, type_in, typed, removal):
    type_in((0, TUE), typed)
    choose(page, (0, TUE), removal)
    assert page.document.plan == TEAM
    page.document.undo_stack.undo()
    page.side.tabs.choose(TIME_OFF)
    assert len(texts(page.side.time_off.list)) == 1
    page.side.time_off.button.click()
    assert page.document.plan == TEAM


def test_delete_takes_back_a_sick_day_but_not_when_a_whole_day_is_cleared(page, type_in):
    type_in((0, TUE), "krank")
    assert page.grid.cells.cell(0, TUE).text == "sick"
    page.grid.select((0, TUE), (2, TUE))
    page.grid.clear_selection()
    assert page.document.plan.days_away(ONE) == {1}
    page.grid.select((0, TUE))
    page.grid.clear_selection()
    assert page.document.plan.team == TEAM.team


def test_a_week_with_time_off_pasted_in_place_changes_nothing(page, type_in):
    for row, text in enumerate(
        ["sick", "jury duty all day", "dentist 11-13", "9-11, 14-17", "off"]
    ):
        type_in((row, WED), text)
    before = page.document.plan
    page.grid.selectAll()
    page.grid.copy()
    page.grid.paste()
    assert page.document.plan is before
    assert not page.grid.callout.isVisible()


def test_sick_offers_the_best_cover_and_then_that_for_the_next_day(page, type_in, qtbot):
    type_in((0, MON), "sick", (0, TUE))
    for day, name in enumerate(["Monday", "Tuesday"]):
        qtbot.waitUntil(lambda: not page.prompts.worker.busy, timeout=60_000)
        assert f"Without {ONE} on {name} the chance is" in page.prompts.message.text()
        noon, before = 48 * day + 24, page.document.plan
        page.prompts.buttons[0].click()
        after = page.document.plan
        assert (after.roster.on_duty(after.grid) - before.roster.on_duty(after.grid))[
            noon - 8 : noon + 9
        ].sum() > 0
    assert broken_rules(page.document.plan) == ()
    assert not page.prompts.isVisible()


def test_an_offer_of_cover_goes_with_the_next_edit_and_is_not_made_on_undo(page, type_in):
    type_in((0, TUE), "sick")
    assert page.prompts.isVisible()
    page.grid.select((0, TUE))
    page.grid.clear_selection()
    page.document.undo_stack.undo()
    assert not page.prompts.isVisible()


def test_the_first_edit_of_a_plan_that_was_just_opened_is_offered_cover_too(page, type_in):
    page.document.reset(rostered_team(4))
    type_in((0, TUE), "sick")
    assert page.prompts.isVisible()


def test_changes_from_an_improvement_are_marked_until_the_rest_are_kept(page):
    page.document.edit("Improve", edits.move_shifts(TEAM, {(ONE, 0): 540}))
    page.errands.changed_from.emit(TEAM.roster)
    assert page.grid.sheet.shown[0].changed_days == {0}
    page.side.keep.click()
    assert (page.grid.sheet.shown[0].changed_days, line(page, ONE).on(0).start) == (set(), 540)


def test_a_day_off_is_answered_with_the_chance_before_and_after(page, in_dialog):
    said = []

    def refuse_then_grant(dialog):
        said.append(dialog.message.text())
        if len(said) == 2:
            dialog.offers.setCurrentItem(dialog.offers.topLevelItem(0))
            dialog.take.click()

    in_dialog(refuse_then_grant)
    choose(page, (2, WED), "Can they have Wednesday off?")
    assert page.document.plan == TEAM
    assert "the chance goes from" in said[0]
    choose(page, (2, WED), "Can they have Wednesday off?")
    assert (page.document.plan.days_away(THREE), line(page, THREE).on(2)) == ({2}, None)


def test_an_absence_by_date_waits_for_its_week(page, in_dialog):
    def next_week(dialog):
        dialog.first.setDate(dialog.first.date().addDays(7))
        dialog.hours.setText("soon")
        dialog.accept()
        assert '"soon" is not a start and an end' in dialog.problem.text()
        dialog.hours.clear()
        dialog.accept()

    in_dialog(next_week)
    page.grid.select((1, TUE))
    page.absence.click()
    (absence,) = page.document.plan.person(TWO).absences
    assert (absence.first, absence.last) == (MONDAY + timedelta(8),) * 2
    assert page.document.plan.roster == TEAM.roster
    assert "waits for its week" in page.prompts.message.text()


def test_hand_edits_are_shown_as_kept_until_one_click_releases_them(page, type_in):
    assert not page.release.isVisible()
    type_in((0, MON), "9")
    type_in((3, TUE), "off")
    assert page.release.text() == "Unlock 1 shift and 1 day off"
    page.release.click()
    assert page.document.plan == edits.move_shifts(TEAM, {(ONE, 0): 540})


def test_edits_show_against_the_published_roster_and_can_be_refused(page, type_in):
    page.errands.publish()
    type_in((0, TUE), "9")
    page.side.tabs.choose(CHANGES)
    assert texts(page.side.changes.list) == [f"{ONE}, Tue: 08:00–16:30 → 09:00–17:30"]
    assert "Was 08:00–16:30" in page.grid.cells.cell(0, TUE).tip
    page.side.changes.button.click()
    assert (line(page, ONE).on(1).span, texts(page.side.changes.list)) == (Span(480, 990), [])
    page.document.undo_stack.undo()
    page.errands.publish()
    assert "version 2, with a new week for 1 person" in page.prompts.message.text()
    assert texts(page.side.changes.list) == []


def test_a_shift_stretched_on_the_timeline_gains_its_lunch(page, qtbot):
    page.show_day(0)
    page.go_to(PART_TIMER, 0)
    for key in [Qt.Key.Key_Space, *[Qt.Key.Key_Left] * 9]:
        qtbot.keyClick(page.timeline, key)
    shift = line(page, PART_TIMER).on(0)
    assert (shift.minutes, [pause.name for pause in shift.pauses]) == (375, ["Lunch"])


def test_a_meeting_stays_put_under_a_drag_and_a_split_shift_stays_split(page, type_in):
    type_in((0, MON), "8-12, 14-18; meeting 10-11")
    shift = line(page, ONE).on(0)
    moved = dragged(shift, "shift", 30, 15)
    assert [moved.start + b.offset for b in moved.pauses if b.kind is Pause.ACTIVITY] == [600]
    assert parts(shift) == ["shift", "start", 1, "end"]
    assert dragged(shift, "end", -400, 15).parts == (Span(480, 720), Span(840, 855))


def test_reasons_follow_a_twelve_hour_clock(page, type_in):
    QLocale.setDefault(QLocale("en_US"))
    type_in((0, MON), "11am-7:30pm")
    assert "(11:00am–7:30pm) is outside opening hours (8:00am–6:00pm)" in texts(page.notes)[0]


def test_the_service_floor_is_not_called_the_minimum_staff(page):
    busy = replace(TEAM.forecast, calls=tuple(3 * calls for calls in TEAM.forecast.calls))
    page.document.edit("More calls", replace(TEAM, forecast=busy))
    notes = " ".join(texts(page.notes))
    assert "Too few for the service floor of 50%" in notes
    assert "minimum staff" not in notes


def test_a_day_off_that_leaves_too_few_people_is_no_plain_yes(page, in_dialog):
    said = []
    rules = replace(TEAM.rules, min_agents=2, confidence_percent=1)
    page.document.edit("Rules", replace(TEAM, rules=rules))
    in_dialog(lambda dialog: said.append(dialog.message.text()))
    choose(page, (2, WED), "Can they have Wednesday off?")
    assert not said[0].startswith("Yes:")
    assert said[0].endswith("Wed 17:00–18:00 is under the minimum staff of 2.")
