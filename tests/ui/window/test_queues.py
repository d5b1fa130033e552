"""Several queues, skills, chat and email in the window."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from core.analysis.backlog import backlogs
from core.analysis.scoring import score_plan
from core.model.by_queue import backlog_of, for_queue
from core.model.forecast import Uncertainty
from core.model.intervals import with_interval_minutes
from core.model.plan import Plan
from core.model.queues import Channel, Skill
from core.model.roster import Block, Line, Roster, Shift
from core.rostering.editing import edits
from core.rostering.editing.queue_edits import with_backlog, with_queues, with_second_queue
from core.schedule.centre import Centre
from core.schedule.editing import with_week
from core.schedule.week import Week
from tests.skilled import CHAT, EMAIL, SALES, WELSH, people, skilled
from ui.importing.dialog import ImportDialog, import_forecast
from ui.pages.roster.day.dragging import BlockPart
from ui.pages.roster.day.timeline_painting import part_box

HOUR = 60


@pytest.fixture(autouse=True)
def few_queue_weeks(monkeypatch):
    monkeypatch.setattr("core.analysis.scoring.FRESH_QUEUE_WEEKS", 60)


def rostered(plan):
    """Everyone works all the open hours."""
    hours = plan.rules.opening_hours
    week = tuple(Shift(d, s.start, s.minutes) for d in range(7) for s in hours.spans(d))
    return replace(plan, roster=Roster(tuple(Line(each.name, "", week) for each in plan.team)))


def bilingual(alone=True):
    return rostered(skilled({SALES: 20, WELSH: 8}, people(8, "Sales") + people(1, "Welsh"), alone))


def show(window, qtbot, plan, page):
    window.opener._replace(plan)
    qtbot.waitUntil(lambda: window.document.score is not None or not plan.roster, timeout=90_000)
    window.workspace.show_page(page)
    return window.workspace.pages[page]


def calls(plan, name):
    return sum(for_queue(plan, name).forecast.calls)


def test_one_queue_shows_only_the_way_to_a_second_and_removing_that_goes_back(window, qtbot):
    plain = Plan(for_queue(bilingual(), "Sales").forecast)
    rules, document = show(window, qtbot, plain, "Rules"), window.document
    assert not window.workspace.headline.picker.isVisible()
    assert sum(map(rules.isTabVisible, range(rules.count()))) == 6
    rules.add_queue.click()
    assert window.workspace.headline.picker.isVisible()
    assert calls(document.plan, "Calls") == pytest.approx(sum(plain.forecast.calls))
    rules.grids["Queues"].remove_rows()
    assert (document.plan.rules, document.plan.forecast) == (plain.rules, plain.forecast)


def test_the_forecast_grid_edits_the_chosen_queue_alone(window, qtbot):
    week = show(window, qtbot, before := bilingual(), "Forecast").week
    window.workspace.headline.picker.activated.emit(2)
    was = for_queue(before, "Welsh").forecast.calls[20]
    assert week.grid.cells.cell(20, 0).number == pytest.approx(was)
    assert week.grid.write("Edit", {(20, 0): "50"})
    week.switch.choose(1)
    assert week.grid.write("Edit", {(20, 0): "400"})
    plan = window.document.plan
    assert calls(plan, "Welsh") == pytest.approx(calls(before, "Welsh") + 50 - was)
    assert calls(plan, "Sales") == pytest.approx(calls(before, "Sales"))
    assert [for_queue(plan, name).handle_seconds[20] for name in ("Sales", "Welsh")] == [300, 400]
    assert calls(with_interval_minutes(plan, 15), "Welsh") == pytest.approx(calls(plan, "Welsh"))


def test_a_hand_edit_is_scored_at_once_and_then_checked(window, qtbot):
    show(window, qtbot, bilingual(alone=False), "Risk")
    document, chance = window.document, window.workspace.headline.figures[0]
    assert chance.caption.text() == "chance that all pass (weakest: Welsh)"
    before = document.score.queues["Welsh"].mean_tsf
    document.edit("Off", edits.set_hours(document.plan, {("Welsh 0", 0): None}))
    assert document.score.queues["Welsh"].mean_tsf < before
    assert "checking" in chance.change.text()
    qtbot.waitUntil(lambda: document.score.is_checked, timeout=60_000)
    assert document.score.mean_tsf == pytest.approx(score_plan(document.plan).mean_tsf)
    assert "checking" not in chance.change.text()


def test_a_renamed_queue_keeps_its_calls_and_people_and_bad_settings_are_refused(window, qtbot):
    rules = show(window, qtbot, before := bilingual(), "Rules")
    rules.setCurrentIndex(6)
    grid, document = rules.grids["Queues"], window.document
    assert grid.write("Edit", {(1, 0): "Cymraeg", (1, 2): "70/30", (1, 5): "Mon-Fri 9-12"})
    welsh = document.plan.rules.queues[1]
    assert (welsh.target_percent, welsh.target_seconds) == (70, 30)
    assert calls(document.plan, "Cymraeg") == pytest.approx(calls(before, "Welsh"))
    assert document.plan.team[-1].skills == (Skill("Cymraeg"),)
    assert not grid.write("Edit", {(0, 2): "90/8h"})
    assert grid.write("Edit", {(2, 0): "Email"})
    assert grid.write("Edit", {(2, 8): "120"})
    assert backlog_of(document.plan, "Email") == 120


def test_skills_are_typed_and_pasted_as_a_matrix(window, qtbot):
    team = show(window, qtbot, bilingual(), "Team")
    team.show_tab(team.skills)
    grid, document = team.skills.grid, window.document
    assert grid.write("Edit", {(0, 2): "b 20%"})
    assert document.plan.team[0].skills == (Skill("Sales"), Skill("Welsh", True, 20))
    assert grid.write("Edit", {(1, 2): grid.cells.cell(0, 2).as_typed})
    assert document.plan.team[1].skills == document.plan.team[0].skills
    assert not grid.write("Edit", {(0, 1): "perhaps"})
    QApplication.clipboard().setText("Name\tWelsh\tSales\nSales 3\tx\tB\nSales 4\tx\t\n")
    grid.paste()
    assert set(document.plan.team[3].skills) == {Skill("Welsh"), Skill("Sales", True)}
    assert document.plan.team[4].skills == (Skill("Welsh"),)


def test_a_block_is_dragged_and_deleted_and_its_shift_stays(window, qtbot):
    plan = rostered(skilled({SALES: 10, CHAT: 5}, people(3, "Sales", "Chat")))
    shift = replace(plan.roster.lines[0].on(0), blocks=(Block(Channel.CHAT, HOUR, 2 * HOUR),))
    page = show(window, qtbot, edits.set_shift(plan, plan.team[0].name, shift), "Roster")
    page.show_day(0)
    view = page.timeline
    view.go_to(plan.team[0].name, 0)
    at = part_box(view.axis, view.lane(view.current), shift, BlockPart(0)).center().toPoint()
    to = at + QPoint(round(HOUR * view.axis.pixels_a_minute), 0)
    qtbot.mousePress(view.viewport(), Qt.MouseButton.LeftButton, pos=at)
    qtbot.mouseMove(view.viewport(), to)
    qtbot.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton, pos=to)
    now = window.document.plan.roster.lines[0].on(0)
    assert (now.span, now.blocks) == (shift.span, (Block(Channel.CHAT, 2 * HOUR, 2 * HOUR),))
    qtbot.keyClick(view, Qt.Key.Key_Delete)
    now = window.document.plan.roster.lines[0].on(0)
    assert (now.span, now.blocks) == (shift.span, ())


def test_a_backlog_is_cleared_when_it_is_by_hand(window, qtbot):
    """One person at 85% does 5.1 emails of 300 s in a half hour, so 50 take ten of them."""
    plan = rostered(skilled({SALES: 5, EMAIL: 0}, people(3, "Sales") + people(1, "Email")))
    plan = with_backlog(
        replace(plan, forecast=replace(plan.forecast, uncertainty=Uncertainty(0, 0, 0))),
        "Email",
        50,
    )
    found, opens = backlogs(plan)["Email"], plan.rules.opening_hours.spans(0)[0].start
    assert found.cleared == opens + 5 * HOUR
    assert found.middle[opens // 30 :][:2] == pytest.approx(np.array([44.9, 39.8]))
    risk = show(window, qtbot, plan, "Risk")
    risk.tabs.setCurrentIndex(3)
    qtbot.waitUntil(lambda: "cleared by Monday" in risk.backlog.verdict.text(), timeout=20_000)


def test_a_report_offers_to_keep_its_queues_apart_and_to_map_them(qtbot, tmp_path, british):
    sizes, path = {"Sales": 30, "North": 2, "South": 3}, tmp_path / "report.csv"
    rows = (f"Mon,{h}:00,{name},{n}" for h in range(9, 17) for name, n in sizes.items())
    path.write_text("\n".join(["Day,Time,Queue,Calls", *rows]))
    dialog = ImportDialog(None, path)
    qtbot.addWidget(dialog)
    qtbot.waitUntil(lambda: dialog.preview is not None)
    assert not dialog.preview.opened.plan.rules.queues
    with qtbot.waitSignal(dialog.worker.succeeded):
        dialog.apart.click()
    table = dialog.queue_map.table
    for name in ("North", "South"):
        with qtbot.waitSignal(dialog.worker.succeeded):
            table.item(table.findItems(name, Qt.MatchFlag.MatchExactly)[0].row(), 2).setText(
                "Shops"
            )
    dialog.accept()
    found = {queue.name: calls(dialog.plan, queue.name) for queue in dialog.plan.rules.queues}
    assert found == pytest.approx({"Sales": 240, "Shops": 40})


def test_a_file_with_no_queues_can_go_into_the_chosen_one(importing, questions, tmp_path, british):
    path, before = tmp_path / "welsh.csv", bilingual()
    path.write_text("\n".join(["Day,Time,Calls", *(f"Mon,{h}:00,7" for h in range(9, 17))]))
    questions.answers.append("Only Welsh")
    plan = import_forecast(None, path, before, queue="Welsh")
    assert calls(plan, "Welsh") == pytest.approx(56)
    assert calls(plan, "Sales") == pytest.approx(calls(before, "Sales"))


def test_other_weeks_follow_a_queue_that_is_renamed_removed_or_added():
    first = skilled({SALES: 20, WELSH: 8, CHAT: 4}, [])
    sales, welsh = calls(first, "Sales"), calls(first, "Welsh")
    monday, centre = first.forecast.monday, Centre.of(first)
    later = Week(replace(first.forecast, monday=monday + timedelta(7)))
    centre = replace(centre, weeks=(*centre.weeks, later))

    def next_week_after(change, *how):
        nonlocal centre
        centre = with_week(centre, monday, change(centre.week(monday), *how))
        return centre.week(later.monday)

    names = {"Sales": "Sales", "Welsh": "Cymraeg", "Chat": "Chat"}
    week = next_week_after(with_queues, [SALES, replace(WELSH, name="Cymraeg"), CHAT], names)
    assert calls(week, "Cymraeg") == pytest.approx(welsh)
    week = next_week_after(with_queues, week.rules.queues[:2], {n: n for n in ("Sales", "Cymraeg")})
    assert (calls(week, "Sales"), calls(week, "Cymraeg")) == pytest.approx((sales, welsh))
    week = next_week_after(with_queues, [SALES], {"Sales": "Sales"})
    assert (sum(week.forecast.calls), week.rules.queues) == (pytest.approx(sales), ())
    week = next_week_after(with_second_queue)
    assert (calls(week, "Calls"), calls(week, "Queue 2")) == pytest.approx((sales, 0))
