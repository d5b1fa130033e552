from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from core.model.errors import InputError
from core.model.forecast import Forecast, Uncertainty, filled
from core.model.history import MEASURES, History
from core.model.week import WeekGrid

BLANK = Forecast.blank(60)
DAYS = (date(2026, 3, 2), date(2026, 3, 4))


def at_ten_on_tuesday(value, others):
    return tuple(value if hour == 34 else others for hour in range(168))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"calls": at_ten_on_tuesday(-1, 0)}, "calls on Tue 10:00 is -1"),
        ({"calls": at_ten_on_tuesday(np.nan, 0)}, "calls on Tue 10:00 is nan"),
        ({"calls": (1,) * 167}, "each of 168 intervals"),
        ({"handle_seconds": at_ten_on_tuesday(0, None)}, "handle time on Tue 10:00 is 0 s"),
        ({"uncertainty": Uncertainty(by_interval=(0.1,) * 336)}, "each of 168 intervals"),
        ({"monday": date(2026, 3, 3)}, "must start on a Monday"),
        ({"monday": date(9999, 12, 27)}, "too far ahead"),
    ],
)
def test_a_bad_forecast_is_refused_with_the_place(change, message):
    with pytest.raises(InputError, match=message):
        replace(BLANK, **change)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"week_cv": -0.01}, "the week is -1%"),
        ({"by_day": (None, None, 4, None, None, None, None)}, "Wednesday is 400%"),
        ({"by_day": (0.1,) * 5}, "seven days"),
        ({"tail_degrees": 2}, "degrees of freedom"),
        ({"carry_over": 1}, "carry-over"),
    ],
)
def test_a_bad_uncertainty_is_refused_with_the_place(values, message):
    with pytest.raises(InputError, match=message):
        Uncertainty(**values)


def test_the_same_forecast_is_equal_however_it_was_given():
    given = replace(BLANK, calls=np.zeros(168, dtype=int), handle_seconds=(None,) * 168)
    assert (given, hash(given)) == (BLANK, hash(BLANK))


def test_the_general_value_holds_wherever_there_is_no_other():
    assert filled((None, 0, 7), 5, 3).tolist() == [5, 0, 7]
    assert filled((), 5, 2).tolist() == [5, 5]


def history(value=1.0, days=DAYS, **others):
    return History(WeekGrid(60), days, np.full((2, 24), value), **others)


def test_histories_are_equal_by_their_values_with_missing_unlike_zero():
    assert (history(np.nan), hash(history(np.nan))) == (history(np.nan), hash(history(np.nan)))
    assert history(np.nan) != history(0)
    assert history() != history(abandoned=np.zeros((2, 24)))
    assert history() != history(excluded=frozenset(DAYS[:1]))
    assert history() != history(included=frozenset(DAYS[:1]))


def test_a_program_can_give_a_history_its_measures_and_marked_days_by_position():
    made = History(WeekGrid(60), DAYS, *[np.ones((2, 24)) for _ in MEASURES], frozenset(DAYS))
    assert made.excluded == frozenset(DAYS)


def test_a_history_cannot_be_changed_even_through_the_array_it_was_given():
    calls = np.ones((2, 24))
    kept = History(WeekGrid(60), DAYS, calls)
    calls[0, 0] = 9
    assert kept.calls[0, 0] == 1
    with pytest.raises(ValueError, match="read-only"):
        kept.calls[0, 0] = 9


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"days": DAYS[::-1]}, "in order"),
        ({"days": DAYS[:1] * 2}, "each once"),
        ({"days": DAYS[:1]}, "each interval of each day"),
        ({"value": -1}, "negative"),
        ({"value": np.inf}, "infinite"),
    ],
)
def test_a_bad_history_is_refused(values, message):
    with pytest.raises(InputError, match=message):
        history(**values)
