"""Holidays and events, against invented histories into which their effects were put."""

from datetime import date, timedelta

import numpy as np
import pytest

from core.arrivals.learning import learn
from core.arrivals.public_holidays import holidays_of, region_named
from core.arrivals.special_days import Occasion, marks_of
from core.model.calendar import CLOSED, Calendar, Event, Repeat
from core.model.errors import InputError
from core.model.hours import Span
from tests.histories import FIRST_MONDAY, day_at, history_of, invented_calls, usual_week

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

OFFICE = usual_week(office=True, minutes=60)
FRANCE = Calendar("FR")
# Easter Monday, 1 and 8 May, Ascension and Whit Monday. 14 July 2025 is the Monday of week 27.
SPRING = [
    date(2025, 4, 21),
    date(2025, 5, 1),
    date(2025, 5, 8),
    date(2025, 5, 29),
    date(2025, 6, 9),
]
BASTILLE_DAY = date(2025, 7, 14)


def office_with(days, factor, weeks=27, hours=slice(None)):
    calls = invented_calls(weeks, OFFICE, day_cv=0.02)
    calls[[(day - FIRST_MONDAY).days for day in days], hours] *= factor
    return calls


def against_usual(learned):
    return np.reshape(learned.forecast.calls, (7, -1)).sum(axis=1)[:5] / OFFICE.sum(axis=1)[:5]


def test_a_region_has_its_own_holidays_however_it_is_spelt():
    epiphany = date(2026, 1, 6)
    assert region_named("de_by") == region_named("DE-Bayern") == "DE-BY"
    assert holidays_of("DE-BY", 2026, 2026)[epiphany] == "Epiphany"
    assert epiphany not in holidays_of("DE", 2026, 2026)
    assert date(2026, 2, 1) not in holidays_of("SE", 2026, 2026)  # only a Sunday


@pytest.mark.parametrize(("text", "message"), [("France", "two letters"), ("DE-XX", "DE-BY, ")])
def test_an_unknown_region_is_refused_with_what_to_write(text, message):
    with pytest.raises(InputError, match=message):
        region_named(text)


def test_the_days_round_a_holiday_follow_the_centres_own_weekend():
    def occasions(working):
        marks = marks_of(FRANCE, date(2025, 5, 26), date(2025, 6, 2), working)
        return {day.day: found[0].occasion for day, found in marks.items()}

    ascension = {28: Occasion.BEFORE, 29: Occasion.HOLIDAY}
    assert occasions(range(5)) == ascension | {30: Occasion.BRIDGE, 2: Occasion.AFTER}
    assert occasions(range(7)) == ascension | {30: Occasion.AFTER}


def test_a_monthly_event_falls_at_the_end_of_a_month_too_short_for_it():
    event = Event("Bill run", date(2026, 1, 31), repeat=Repeat.MONTHLY)
    assert [day.day for day in event.dates(date(2026, 4, 30))] == [31, 28, 31, 30]


def test_a_holiday_and_the_rush_after_it_are_learned_and_explained():
    calls = office_with(SPRING, 0.4)
    back = [date(2025, 4, 22), date(2025, 5, 5), date(2025, 5, 12), date(2025, 6, 2)]
    calls[[(day - FIRST_MONDAY).days for day in (*back, date(2025, 6, 10))]] *= 1.3
    learned = learn(history_of(calls), calendar=FRANCE)
    assert learned.forecast.monday == BASTILLE_DAY
    assert against_usual(learned) == pytest.approx([0.4, 1.24, 1, 1, 1], abs=0.06)
    assert not learned.unusual
    explained = sum(sum(reason.calls) for reason in learned.reasons)
    assert sum(learned.forecast.calls) - explained == pytest.approx(OFFICE.sum(), rel=0.02)
    assert against_usual(learn(history_of(calls)))[0] > 0.95


def test_a_holiday_never_seen_gets_a_warning_and_a_wider_spread_than_one_that_was():
    calls = office_with([*SPRING, BASTILLE_DAY], 0.4, weeks=29)
    history = history_of(calls)
    first, again = (
        learn(history, calendar=FRANCE, monday=BASTILLE_DAY + timedelta(weeks=n)) for n in (0, 52)
    )
    assert "Monday is National Day, which the history has never seen" in first.notes[-1]
    assert not again.unseen
    spreads = first.forecast.uncertainty.by_day[0], again.forecast.uncertainty.by_day[1]
    assert spreads[0] > 1.5 * spreads[1] > 2 * again.forecast.uncertainty.day_cv


@pytest.mark.parametrize("when_closed", [0, np.nan])
def test_a_centre_that_closed_on_every_holiday_closes_on_the_next(when_closed):
    learned = learn(history_of(office_with(SPRING, when_closed)), calendar=FRANCE)
    assert (against_usual(learned)[0], learned.open_within) == (0, ((0, None),))
    assert learned.opening_hours.days[0] == Span(480, 1080)


def test_two_closures_do_not_close_a_holiday_never_seen():
    calls = office_with(SPRING[:2], 0)
    assert against_usual(learn(history_of(calls), calendar=FRANCE))[0] == pytest.approx(1, abs=0.05)


def test_a_holidays_early_close_is_learned():
    learned = learn(history_of(office_with(SPRING, 0, hours=slice(13, None))), calendar=FRANCE)
    assert learned.open_within == ((0, Span(480, 780)),)
    assert sum(learned.forecast.calls[:24]) == pytest.approx(OFFICE[0, 8:13].sum(), rel=0.08)


def test_an_event_is_learned_from_those_of_its_name_and_does_not_raise_other_weeks():
    past = [day_at(3, 1), day_at(6, 3), day_at(11, 0)]
    events = tuple(Event("Mailing", day) for day in past)
    history = history_of(office_with(past, 1.5, weeks=12))
    learned = learn(history, calendar=Calendar(events=(*events, Event("mailing", day_at(12, 2)))))
    assert against_usual(learned) == pytest.approx([1, 1, 1.48, 1, 1], abs=0.05)


def test_a_typed_effect_is_applied_as_typed_and_stands_in_for_the_holiday_of_its_name():
    events = (
        Event("National Day", BASTILLE_DAY, effect=-0.1),
        Event("Move", day_at(27, 3), 2, CLOSED),
    )
    learned = learn(history_of(office_with(SPRING, 0.4)), calendar=Calendar("FR", events))
    assert against_usual(learned) == pytest.approx([0.9, 1, 1, 0, 0], abs=0.04)
    assert not learned.unseen
