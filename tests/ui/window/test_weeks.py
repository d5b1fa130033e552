"""Several weeks in the real window."""

from dataclasses import replace
from datetime import date, timedelta

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QLabel, QTabBar

from core.arrivals.past_weeks import monday_of
from core.files.workbook import read_centre, write_plan
from core.model.contracts import Contract
from core.model.hours import Span, WeeklyHours
from core.model.named_shifts import NamedShift
from core.model.roster import Line, Roster, Shift
from core.model.time_off import Absence
from core.rostering.checks import broken_rules
from core.schedule.build import build_weeks
from core.schedule.centre import Centre
from core.schedule.weeks import publish_weeks, remove_week
from tests.centres import MONDAYS, THIRTY_HOURS, small_centre, team_of
from tests.newcomer import PATIENCE, Newcomer
from tests.plans import staffed_office
from tests.ui.window.test_whole_errand import Watchful
from ui.kit import formats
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


def write_table(path, rows):
    path.write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")
    return path


def calls_table(weeks, mondays=MONDAYS):
    days = (monday + timedelta(day) for monday in mondays[:weeks] for day in range(5))
    rows = ((day, f"{hour}:00", 6 + day.day % 5) for day in days for hour in range(9, 17))
    return [("Date", "Time", "Forecast calls"), *rows]


NAMES = [f"Sample {letter}" for letter in "ABCDEF"]


def test_four_weeks_are_built_published_and_printed_in_ten_clicks(
    window, qtbot, questions, tmp_path, monkeypatch
):
    mondays = [monday_of(date.today()) + timedelta(weeks=n) for n in range(2, 6)]  # not begun
    calls = write_table(tmp_path / "calls.csv", calls_table(1, mondays))
    staff = write_table(
        tmp_path / "staff.csv", [("Name", "Hours a week"), *((n, 30) for n in NAMES)]
    )
    user, document, pdf = Watchful(window, qtbot, "weeks"), window.document, tmp_path / "month.pdf"
    user.room = window.size()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(pdf), ""))
    user.clicks += 2  # dropping the files, and naming the PDF
    user.through(lambda: window.opener.open_paths([calls, staff]), ("calls", "Import"))
    document.edit("Quickly", replace(document.plan, settings=small_centre().common.settings))
    user.through(lambda: user.press("Build weeks"), ("weeks", "Build"))
    user.through(lambda: user.press("Publish"), ("publish", "Publish"))
    user.through(lambda: user.press("Print…"), ("print", "Save as PDF"))
    assert user.clicks <= 10
    assert [len(week.published) for week in document.centre.weeks] == [1] * 4
    assert not any(broken_rules(document.centre.week(monday)) for monday in mondays)
    printed = " ".join(" ".join(page.extract_text().split()) for page in PdfReader(pdf).pages)
    ends = map(formats.short_date, (mondays[0], mondays[3] + timedelta(6)))
    assert all(words in printed for words in (*NAMES, *ends))

    def three_weeks_on(dialog):
        dialog.first.setDate(dialog.first.date().addDays(21))
        dialog.accept()

    user.ask("Absence", three_weeks_on)
    user.press("Show that week")
    assert (document.monday, document.plan.days_away(NAMES[0])) == (mondays[3], {0})
    assert questions.asked == []


def test_a_forecast_and_a_roster_of_several_weeks_fill_them(window, importing, tmp_path, questions):
    window.opener.open_path(write_table(tmp_path / "calls.csv", calls_table(3)))
    centre = window.document.centre
    assert centre.mondays == MONDAYS[:3]
    assert [week.forecast.calls[9] for week in centre.weeks] == [8, 10, 7]

    days = [monday + timedelta(day) for monday in MONDAYS[1:] for day in range(7)]
    hours = [f"{8 + day.day // 10}:00-16:00" if day.weekday() < 5 else "OFF" for day in days]
    rota = write_table(tmp_path / "rota.csv", [("Name", *days), *((n, *hours) for n in NAMES)])
    window.document.show_week(MONDAYS[1])
    window.opener.open_path(rota)
    weeks = window.document.centre.weeks
    assert [w.roster and w.lines[NAMES[0]].on(0).start // 60 for w in weeks] == [None, 8, 9, 10]
    assert window.document.undo_stack.count() == 1

    window.opener._import(write_table(tmp_path / "again.csv", calls_table(1)), True)
    assert (window.document.centre.mondays, window.document.monday) == (MONDAYS, MONDAYS[0])
    assert "take the place" in questions.asked[-1]


def test_terms_change_from_the_chosen_week_and_a_leaver_is_gone_later(window, showing):
    showing(small_centre())
    window.workspace.show_page("Team")
    people, centre = window.workspace.pages["Team"].people, lambda: window.document.centre
    window.document.show_week(MONDAYS[1])
    assert "holds from 9 Mar" in people.hint.text()
    people.show_cell(0, "leaves")
    assert people.grid.write("Edit", {(0, 2): "20 Mar 2026", (0, 3): "4", (0, 4): "13"})
    assert [people.grid.cells.cell(0, at).text for at in (2, 3, 4)] == [
        *("20 Mar 2026", "4", "13 weeks")
    ]
    assert [centre().week(m).terms(ONE).week_varies_by for m in MONDAYS[:3]] == [None, 240, 240]
    assert centre().week(MONDAYS[3]).person(ONE) is None


def test_a_renamed_shift_is_carried_through_and_is_typed_by_name(window, showing):
    held = replace(THIRTY_HOURS, allowed_shifts=("Early",))
    shifts, contract = (NamedShift("Early", Span(480, 840)),), Contract("Mornings", held)
    centre = small_centre(team_of(2, held), named_shifts=shifts, contracts=(contract,))
    page, document = showing(centre).page, window.document
    grid = window.workspace.rules.grids["Your own shifts"]
    grid.refresh()
    assert grid.write("Edit", {(0, 0): "Dawn"})
    last = document.centre.week(MONDAYS[3])
    assert last.person(ONE).terms.allowed_shifts == ("Dawn",)
    assert last.rules.contracts[0].terms.allowed_shifts == ("Dawn",)
    assert [each.name for each in last.rules.named_shifts] == ["Dawn"]
    grid.select((0, 0))
    grid.remove_rows()
    assert document.plan.rules.named_shifts

    window.workspace.show_page("Roster")
    page.add_open_line()
    assert page.grid.write("Edit", {(0, 2): "dawn"})
    assert document.plan.roster.line(ONE).on(0).span == Span(480, 840)
    assert page.grid.cells.cell(0, 2).name == "Dawn"


def test_sunday_night_runs_into_the_next_weeks_monday_and_not_its_own(window, showing):
    page, document = showing(small_centre()).page, window.document
    night = Roster((Line(ONE, "", (Shift(6, 22 * 60, 8 * 60),)),))
    window.workspace.show_page("Roster")
    for monday, roster, ends in [(MONDAYS[0], night, []), (MONDAYS[1], Roster(), [6 * 60])]:
        document.show_week(monday)
        document.edit("Roster", replace(document.plan, roster=roster))
        page.show_day(0)
        row = next(row for row in page.timeline.rows if row.line.name == ONE)
        assert [end for _, end in row.beside(0) if end > 0] == ends
        assert (page.timeline.axis.first == 0) == bool(ends)
