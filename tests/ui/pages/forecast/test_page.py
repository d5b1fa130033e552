from datetime import date

import numpy as np
import pytest
from PySide6.QtCore import QLocale
from PySide6.QtGui import QGuiApplication

from core.model.hours import Span
from ui.kit.form import Field
from ui.pages.forecast.page import ForecastPage
from ui.state.document import Document

pytestmark = pytest.mark.usefixtures("british")

CALLS, HANDLE_TIME, UNCERTAINTY = range(3)


@pytest.fixture
def document():
    return Document()


@pytest.fixture
def week(qtbot, document):
    page = ForecastPage(document)
    qtbot.addWidget(page)
    page.show()
    yield page.week
    page.shut_down()


def paste(week, rows, at=(0, 0)):
    QGuiApplication.clipboard().setText("\r\n".join("\t".join(map(str, row)) for row in rows))
    week.grid.select(at)
    week.grid.paste()


def by_day(values):
    return np.reshape(values, (7, -1))


def field(week, path):
    return next(each for each in week.findChildren(Field) if each.path == path)


def test_typed_calls_reach_the_plan_the_total_and_the_heatmap(week, document):
    week.grid.write("Edit", {(18, 1): "1,200"})
    assert by_day(document.plan.forecast.calls)[1, 18] == by_day(week.heatmap.values)[1, 18] == 1200
    assert week.total.text().startswith("1,200 calls")


def test_where_the_week_starts_on_sunday_the_first_column_is_sunday(week, document):
    QLocale.setDefault(QLocale("en_US"))
    week.grid.write("Edit", {(0, 0): "7"})
    assert by_day(document.plan.forecast.calls)[6, 0] == 7


def test_a_pasted_table_goes_where_its_days_and_times_say(week, document):
    rows = [["", "Sunday", "Monday", "Total"], ["09:00", 1, 2, 3], ["10:00", 4, 5, 9]]
    paste(week, [*rows, ["Total", 5, 7, 12]], at=(30, 3))
    calls = by_day(document.plan.forecast.calls)
    assert document.plan.grid.interval_minutes == 60
    assert (calls[6, 9:11].tolist(), calls[0, 9:11].tolist(), calls.sum()) == ([1, 4], [2, 5], 12)
    assert document.undo_stack.count() == 1


def test_a_column_as_long_as_the_week_fills_it_from_monday(week, document):
    paste(week, [[number] for number in range(336)])
    assert document.plan.forecast.calls == tuple(range(336))


@pytest.mark.parametrize(
    "rows",
    [
        [["", "Mon"], ["09:00", 5], ["09:30", "lots"]],
        [["", "Mon"], ["09:00", 5], ["09:10", 6]],
        [["", "Mon"], ["09:00", 5], ["09:30", -1]],
        [["", "Mon", "Mon"], ["09:00", 5, 6], ["09:30", 7, 8]],
    ],
)
def test_a_paste_that_cannot_be_placed_changes_nothing(week, document, rows):
    paste(week, rows)
    assert week.grid.callout.isVisible()
    assert document.undo_stack.count() == 0


def test_handle_times_are_seconds_or_minutes_and_seconds_and_clear_to_the_usual(week, document):
    week.switch.choose(HANDLE_TIME)
    paste(week, [["4:30", "5:00"], ["5:00", "200"]])
    assert by_day(document.plan.handle_seconds)[:2, :2].tolist() == [[270, 300], [300, 200]]
    week.grid.write("Edit", {(0, 0): ""})
    assert document.plan.forecast.handle_seconds[0] is None
    assert week.grid.cells.cell(0, 0).muted


def test_uncertainty_is_set_for_the_plan_a_day_and_an_interval(week, document, qtbot):
    week.switch.choose(UNCERTAINTY)
    entry = field(week, "forecast.uncertainty.week_cv").entry
    entry.selectAll()
    qtbot.keyClicks(entry, "12\r")
    week.grid.write("Edit", {(0, 2): "25%", (1, 0): "40"})
    errors = document.plan.forecast.uncertainty
    assert (errors.week_cv, errors.by_day[2], errors.by_interval[0]) == (0.12, 0.25, 0.4)


@pytest.mark.parametrize("typed", ["4/3/2026", "04/03/26", "2026-03-08"])
def test_any_date_of_the_week_gives_its_monday(week, document, qtbot, typed):
    entry = field(week, "forecast.monday").entry
    qtbot.keyClicks(entry, typed + "\r")
    assert (document.plan.forecast.monday, entry.text()) == (date(2026, 3, 2), "02/03/2026")


def test_daytime_calls_in_an_always_open_plan_bring_an_offer_to_close_at_night(week, document):
    paste(week, [[10] * 5] * 16, at=(18, 0))
    week.hint.buttons[0].click()
    assert document.plan.rules.opening_hours.days == (Span(9 * 60, 17 * 60),) * 5 + (None, None)
    assert not week.hint.isVisible()
