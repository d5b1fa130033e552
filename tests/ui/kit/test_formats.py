from datetime import date

import pytest
from PySide6.QtCore import QLocale

from core.model.hours import ALL_DAY, Span
from core.model.study import Unit
from core.model.text import parse_span
from ui.kit import formats


@pytest.fixture
def locale():
    before = QLocale()
    yield lambda name: QLocale.setDefault(QLocale(name))
    QLocale.setDefault(before)


@pytest.mark.parametrize(
    ("name", "money", "number", "clock", "first_day", "day"),
    [
        ("en_US", "$12,000", "1,234.5", "5:30pm", 6, "Tue Mar 3"),
        ("en_GB", "£12,000", "1,234.5", "17:30", 0, "Tue 3 Mar"),
        ("de_DE", "12.000\xa0€", "1.234,5", "17:30", 0, "Tue 3 März"),
    ],
)
def test_figures_follow_the_locale(locale, name, money, number, clock, first_day, day):
    locale(name)
    assert formats.money(12_000) == money
    assert formats.number(1234.5, 1) == number
    assert formats.clock(17 * 60 + 30) == clock
    assert formats.day_order()[0] == first_day
    assert formats.day_heading(1, date(2026, 3, 2)) == day


def test_a_week_with_dates_starts_on_its_monday_everywhere(locale):
    locale("en_US")
    assert formats.day_order(date(2026, 3, 2)) == [0, 1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("name", ["en_US", "en_GB"])
@pytest.mark.parametrize("hours", [ALL_DAY, Span(720, 1440), Span(1320, 1800), Span(30, 750)])
def test_hours_as_shown_can_be_typed_back(locale, name, hours):
    locale(name)
    assert parse_span(formats.span(hours)) == hours


def test_a_chance_is_never_shown_as_certain_or_impossible():
    shown = [formats.chance(share) for share in (0, 0.5, 0.996, 1)]
    assert shown == ["under 1%", "50%", "over 99%", "over 99%"]


def test_what_rounds_to_nothing_has_no_sign(locale):
    locale("en_GB")
    assert (formats.number(-0.2), formats.money(-0.2), formats.signed(-0.2)) == ("0", "£0", "0")
    assert (formats.signed(2.46, 1), formats.signed(-3)) == ("+2.5", "−3")


def test_a_cell_of_a_study_is_shown_in_its_unit(locale):
    locale("en_GB")
    cells = [(0.912, Unit.SHARE), (1500, Unit.MONEY), (3.0, Unit.NUMBER), (None, Unit.MONEY)]
    assert [formats.cell(*cell) for cell in cells] == ["91.2%", "£1,500", "3", ""]


def test_a_loss_has_a_minus_sign(british):
    assert (formats.money(-1728), formats.money(-0.2)) == ("-£1,728", "£0")


@pytest.mark.parametrize(
    ("name", "times"),
    [("en_US", "9:00am–12:00am, from 1:30pm"), ("de_DE", "09:00–24:00, from 13:30")],
)
def test_times_in_a_sentence_follow_the_clock_and_amounts_of_time_do_not(locale, name, times):
    locale(name)
    rest = ". 37:30 a week, 12:30 h today; starts vary by 2:00."
    reworded = formats.clocked("09:00-24:00, from 13:30" + rest)
    assert reworded == times + rest
    assert formats.clocked(reworded) == reworded


def test_hours_have_no_more_decimals_than_they_need(locale):
    locale("de_DE")
    assert [formats.hours(minutes) for minutes in (2400, 2250, 2295)] == ["40", "37,5", "38,25"]
