import numpy as np
import pytest

from core.arrivals.past_errors import uncertainty_from
from core.arrivals.past_weeks import PastWeeks, as_shares
from tests.histories import history_of, usual_week


def test_the_errors_of_our_first_forecasts_overstate_the_next_and_the_users_own_do_not():
    usual, levels = usual_week(20_000), np.exp(0.2 * np.array([1, -1, 1, -1, 1, -1]))
    weeks = PastWeeks.of(history_of(np.vstack([level * usual for level in levels])))
    totals, shapes = np.tile(usual.sum(axis=1), (6, 1)), np.tile(as_shares(usual), (6, 1, 1))
    totals[0] = np.nan
    ours, theirs = (uncertainty_from(weeks, totals, shapes, ahead) for ahead in (1, None))
    # A mean of k weeks has 1 + 1/k times one week's variance as its error. The next has six.
    discount = np.mean([(1 + 1 / 6) / (1 + 1 / k) for k in range(1, 6)])
    assert (ours.week_cv / theirs.week_cv) ** 2 == pytest.approx(discount, abs=0.03)
