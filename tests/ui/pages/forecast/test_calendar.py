from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QDate, QLocale

from core.arrivals.learning import learn
from core.model.calendar import Event, Repeat
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.rules import Rules
from tests.histories import history_of, invented_calls, usual_week
from tests.plans import OFFICE_HOURS, forecast
from ui.pages.forecast import ForecastPage
from ui.pages.forecast.calendar.events import EventsSheet
from ui.pages.forecast.dates import WeekField
from ui.state.document import Document

BASTILLE_DAY = date(2025, 7, 14)


@pytest.fixture
def page(qtbot):
    calls = invented_calls(25, usual_week(office=True, minutes=60), day_cv=0.02)
    calls[[105, 115, 122, 143, 154]] *= 0.4  # France's five holidays of that spring
    history = history_of(calls)
    plan = Plan(learn(history).forecast, Rules(opening_hours=OFFICE_HOURS), history=history)
    qtbot.addWidget(page := ForecastPage(Document(plan)))
    page.resize(1100, 560)
    page.show()
    yield page
    page.shut_down()
    page.week.document.close()


def choose(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def reasons(page):
    table = page.calendar.reasons
    rows = [[table.cell(row, at).text() for at in range(5)] for row in range(table.rowCount())]
    return {name: rest for name, *rest in rows}


def test_a_week_picked_on_the_calendar_shows_its_holiday_and_can_be_closed(page):
    document = page.week.document
    page.week.findChild(WeekField).calendar.clicked.emit(QDate(2025, 7, 16))
    ordinary = sum(document.plan.forecast.calls[:24])
    page.setCurrentIndex(1)
    choose(page.calendar.country, "France")
    assert document.plan.forecast.monday == BASTILLE_DAY
    assert sum(document.plan.forecast.calls[:24]) == pytest.approx(0.4 * ordinary, rel=0.1)
    assert reasons(page)["National Day"][:2] == ["Mon", "Never seen; from 5 other holidays"]
    assert "never seen" in page.calendar.warning.text()

    page.calendar.close_day.menu().actions()[0].trigger()
    assert document.plan.rules.opening_hours.days[0] is None
    assert reasons(page)["National Day"][-1] == "closed"
    assert not page.calendar.warning.isVisible()
    page.setCurrentIndex(0)
    assert "National Day" in page.week.total.text()
    document.undo_stack.undo()
    assert document.plan.rules.opening_hours == OFFICE_HOURS


def test_the_systems_country_is_proposed_until_one_is_chosen(page):
    before = QLocale()
    QLocale.setDefault(QLocale("de_AT"))
    try:
        page.setCurrentIndex(1)
        assert page.calendar.propose.text() == "Use Austria"
        page.calendar.propose.click()
    finally:
        QLocale.setDefault(before)
    assert page.week.document.plan.calendar.region == "AT"
    assert (page.calendar.propose.isVisible(), page.calendar.region.isVisible()) == (False, True)


def test_a_reopened_forecast_starts_at_its_first_calls(qtbot, page):
    page.week.document.reset(Plan(forecast(interval_minutes=15)))
    first = next(at for at, calls in enumerate(page.week.document.plan.calls) if calls)
    qtbot.waitUntil(lambda: first <= page.week.grid.rowAt(1) < first + 8)


def test_an_event_is_typed_in_a_schedulers_words(qapp):
    plan, sheet = Plan(forecast()), EventsSheet()
    row = "=Bill run", "2026-03-03", "2", "+15 %", "monthly"
    typed = sheet.write(plan, {(0, at): text for at, text in enumerate(row)})
    event = Event("=Bill run", date(2026, 3, 3), 2, 0.15, Repeat.MONTHLY)
    assert typed.calendar.events == (event,)
    assert sheet.write(typed, {(0, 3): ""}).calendar.events == (replace(event, effect=None),)
    for column, text, message in [
        (1, "soon", "a date like"),
        (3, "lots", "like"),
        (3, "-150", "from -100"),
    ]:
        with pytest.raises(InputError, match=message):
            sheet.write(typed, {(0, column): text})
