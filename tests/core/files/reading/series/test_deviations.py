"""A column of standard deviations is the forecast's uncertainty."""

import numpy as np
import pytest

from core.arrivals.sampling import sample_weeks
from core.model.week import DAYS
from tests.call_files import by_time, laid_out
from tests.readings import WEEK

CALLS = laid_out(WEEK)
OPEN = CALLS > 0


def deviation(interval):
    return 5 + interval.calls / 5


def sampled_rates(forecast):
    return sample_weeks(forecast, 4000, np.random.default_rng(1))[:, OPEN]


def grid(title, figure):
    return [[title], ["", *DAYS], *([r[0].start.time(), *map(figure, r)] for r in by_time())]


@pytest.mark.parametrize(
    "rows",
    [
        [["Start", "Mean", "SD"], *([i.start, i.calls, deviation(i)] for i in WEEK)],
        [["Start", "Calls", "Std dev of calls"], *([i.start, i.calls, deviation(i)] for i in WEEK)],
        [*grid("Anrufe", lambda i: i.calls), [], *grid("Standardabweichung", deviation)],
    ],
)
def test_calls_drawn_from_the_forecast_vary_as_the_file_says(from_book, rows):
    forecast = from_book(rows).calls
    assert forecast.calls == pytest.approx(CALLS)
    counts = np.random.default_rng(2).poisson(sampled_rates(forecast))
    assert counts.std(axis=0) == pytest.approx(5 + CALLS[OPEN] / 5, rel=0.07)


def test_deviations_too_small_for_counts_are_those_of_the_rate(from_text):
    rows = [["Start", "Calls", "Sigma"], *([i.start, i.calls, 0.06 * i.calls] for i in WEEK)]
    rates = sampled_rates(from_text(rows).calls)
    assert rates.std(axis=0) == pytest.approx(0.06 * CALLS[OPEN], rel=0.07)
