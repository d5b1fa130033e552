"""Several weeks in the real window."""

from dataclasses import replace
from datetime import timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QTabBar

from core.files.workbook import read_centre, write_plan
from core.model.hours import Span, WeeklyHours
from core.model.time_off import Absence
from core.rostering.checks import broken_rules
from core.schedule.build import build_weeks
from core.schedule.centre import Centre
from core.schedule.weeks import publish_weeks, remove_week
from tests.centres import MONDAYS, THIRTY_HOURS, small_centre, team_of
from tests.newcomer import PATIENCE, Newcomer
from tests.plans import staffed_office
from ui.saving.recovery import RecoveryCopy

pytestmark = pytest.mark.usefixtures("few_weeks")
ONE = "Sample 0"


@pytest.fixture(scope="module")
def built():
    team = team_of(8, replace(THIRTY_HOURS, week_varies_by=240))
    return build_weeks(small_centre(team), MONDAYS)


@pytest.fixture
def showing(window):
    def show(centre):
        window.opener._replace(centre)
        window.document.show_week(centre.mondays[0])
        return Newcomer(window, None)

    return show


def texts(window):
    tabs = window.workspace.strip.tabs
    return [tabs.tabText(at) for at in range(tabs.count())]


def marks(window):
    tabs = window.workspace.strip.tabs
    found = (tabs.tabButton(at, QTabBar.ButtonPosition.RightSide) for at in range(tabs.count()))
    return [isinstance(mark, QLabel) for mark in found]


def settle(window, qtbot):
    qtbot.waitUntil(lambda: not window.workspace.survey.busy, timeout=PATIENCE)


def test_an_undated_forecast_sees_nothing_of_weeks(window, showing):
    plan = staffed_office()
    user = showing(Centre.of(replace(plan, forecast=replace(plan.forecast, monday=None))))
    window.workspace.show_page("Roster")
    assert not window.workspace.strip.isVisible()
    assert not user.page.switch.buttons[-1].isVisible()


def test_the_strip_chooses_the_week_and_each_chance_is_that_of_its_page(
    window, showing, built, qtbot
):
    showing(built)
    settle(window, qtbot)
    chance, tabs = window.workspace.survey.chance(MONDAYS[3]), window.workspace.strip.tabs
    assert [text.split("  ·  ")[::2] for text in texts(window)] == [
        [dates, "draft"] for dates in ("2–8 Mar", "9–15 Mar", "16–22 Mar", "23–29 Mar")
    ]
    tabs.setCurrentIndex(3)
    assert "23–29 Mar 2026" in window.windowTitle()
    qtbot.waitUntil(lambda: window.document.score is not None, timeout=PATIENCE)
    assert window.document.score.confidence == chance
    assert not window.session.modified


def test_leave_for_a_later_week_marks_that_week_and_undo_clears_it(window, showing, built, qtbot):
    showing(built)
    document, day = window.document, built.own(MONDAYS[3]).lines[ONE].shifts[0].day
    away = Absence(first=MONDAYS[3] + timedelta(day), last=MONDAYS[3] + timedelta(day))
    first, *others = document.plan.team
    document.edit("Leave", replace(document.plan, team=(replace(first, absences=(away,)), *others)))
    settle(window, qtbot)
    assert marks(window)[3]
    assert ONE in window.workspace.strip.tabs.tabToolTip(3)
    document.undo_stack.undo()
    settle(window, qtbot)
    assert marks(window) == [False] * 4


def test_all_the_weeks_add_up_to_the_contract_and_lead_to_each_week(window, showing, built, qtbot):
    page = showing(built).page
    page.switch.choose(8)
    cells = page.all_weeks.cells
    assert [column.heading for column in cells.columns][:5] == [
        *("Name", "Hours", "Weekends", "Balance", "2–8 Mar")
    ]
    saturdays = sum(bool(week.lines[ONE].on(5)) for week in built.weeks)
    assert [cells.cell(0, at).text for at in range(4)] == [ONE, "120", f"{saturdays} of 4", "0"]

    page.all_weeks.select((0, 6))
    qtbot.keyClick(page.all_weeks, Qt.Key.Key_Return)
    assert (window.document.monday, page.grid.selection().names) == (MONDAYS[2], [ONE])
    shift = window.document.plan.roster.line(ONE).shifts[0]
    page.grid.write("Edit", {(0, page.grid.sheet.column_of(shift.day)): "off"})
    page.switch.choose(8)
    assert cells.cell(0, 3).number == -shift.paid_minutes / 60


def test_a_build_goes_on_while_another_week_is_shown_and_is_one_step(window, showing, qtbot):
    showing(small_centre())
    with qtbot.waitSignal(window.builder.finished, timeout=PATIENCE):
        window.builder.start(MONDAYS[:2])
        window.document.show_week(MONDAYS[3])
    centre = window.document.centre
    assert [bool(week.roster) for week in centre.weeks] == [True, True, False, False]
    assert window.document.monday == MONDAYS[3]
    assert not any(broken_rules(centre.week(monday)) for monday in MONDAYS[:2])
    window.document.undo_stack.undo()
    assert not any(week.roster for week in window.document.centre.weeks)


def test_a_mend_is_made_in_its_week_and_the_weeks_are_built_again(window, showing, qtbot):
    showing(centre := small_centre())
    late = WeeklyHours((Span(9 * 60, 18 * 60),) * 6 + (None,))  # the calls start at 08:00
    rules = replace(centre.common.rules, opening_hours=late, min_level_percent=50)
    window.document.edit("Open later", replace(window.document.plan, rules=rules))
    with qtbot.waitSignal(window.builder.failed, timeout=20_000):
        window.builder.start(MONDAYS[:2])
    banner = window.workspace.banner
    assert "In the week of 2 Mar" in banner.message.text()
    with qtbot.waitSignal(window.builder.finished, timeout=PATIENCE):
        banner.buttons[0].click()
    assert [bool(week.roster) for week in window.document.centre.weeks[:2]] == [True, True]


def test_building_a_published_week_asks_first(window, showing, built, questions):
    showing(publish_weeks(built, MONDAYS))
    window.build()
    assert "is published" in questions.asked[0]
    assert not window.builder.busy
    questions.answers = ["Build again"]
    window.build()
    assert window.builder.mondays == MONDAYS[:1]


def test_a_gap_is_shown_and_filled(window, showing, built):
    showing(remove_week(built, MONDAYS[1]))
    strip = window.workspace.strip
    assert strip.gaps.isVisible()
    strip.gaps.click()
    assert (window.document.centre.mondays, strip.gaps.isVisible()) == (MONDAYS, False)


def test_saving_and_recovery_keep_every_week(window, showing, built, tmp_path, qtbot):
    showing(built)
    window.document.show_week(MONDAYS[2])
    rosters = [week.roster.lines for week in built.weeks]
    assert window.session.save_to(tmp_path / "centre.xlsx")
    copy = RecoveryCopy(tmp_path / "copy.xlsx")
    copy.write(window.document.centre, window.session._origin)
    copy.release()
    assert [week.roster.lines for week in read_centre(copy.path)[0].weeks] == rosters
    window.opener.close_plan()
    window.opener.open_path(tmp_path / "centre.xlsx")
    assert [week.roster.lines for week in window.document.centre.weeks] == rosters


def test_weekly_files_are_added_and_one_that_overlaps_is_named(
    window, showing, built, tmp_path, questions
):
    showing(Centre.of(built.alone(MONDAYS[0])))
    paths = [tmp_path / f"week {number}.xlsx" for number in (4, 1, 2)]
    for path, number in zip(paths, (3, 0, 1), strict=True):
        write_plan(built.alone(MONDAYS[number]), path)
    window.opener.add_saved_weeks(paths)
    assert window.document.centre.mondays == [*MONDAYS[:2], MONDAYS[3]]
    assert window.document.undo_stack.count() == 1
    for words in ("2 weeks added", "week 1.xlsx was not added", "lacks 16–22 Mar"):
        assert words in questions.asked[0]
