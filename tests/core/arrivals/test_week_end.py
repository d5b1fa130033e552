from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from core.analysis.rehearsal import with_actuals_like
from core.model.actuals import Actuals, Reported
from core.model.agreement import Agreement, Period, Standing
from core.model.history import History
from core.rostering.next_week import next_week
from tests.plans import MONDAY, staffed_office

OFFICE = staffed_office(12)
DAYS = tuple(
    Reported(1440 * day, 1440, 800 * (day < 5), level_percent=70 + day) for day in range(7)
)
DONE = replace(OFFICE, actuals=Actuals(DAYS))


def test_the_week_joins_the_standing_and_the_period_moves_on():
    following = next_week(
        replace(DONE, agreement=Agreement(Period.WEEKS, 4, 3, Standing(4000, 82)))
    )
    standing = following.agreement.so_far
    assert (following.agreement.weeks_left, standing.calls, standing.level_percent) == (2, 8000, 77)
    assert following.actuals is None


def test_a_new_period_starts_with_nothing_banked():
    following = next_week(
        replace(DONE, agreement=Agreement(Period.WEEKS, 4, 1, Standing(9000, 82)))
    )
    assert (following.agreement.weeks_left, following.agreement.so_far) == (4, None)


def test_a_new_month_keeps_only_its_own_days():
    plan = replace(
        DONE,
        forecast=replace(DONE.forecast, monday=date(2026, 3, 30)),
        agreement=Agreement(Period.MONTH, so_far=Standing(16_000, 90)),
    )
    standing = next_week(plan).agreement.so_far
    assert (standing.calls, standing.level_percent) == (2400, 73)


@pytest.mark.parametrize(("source", "added"), [("", 2), ("invented", 0)])
def test_whole_days_that_really_came_join_the_history(source, added):
    history = History(OFFICE.grid, (MONDAY - timedelta(3),), np.ones((1, 48)))
    plan = with_actuals_like(replace(OFFICE, history=history), 1.1)
    after = next_week(replace(plan, actuals=replace(plan.actuals, source=source))).history
    assert after.days[1:] == (MONDAY, MONDAY + timedelta(1))[:added]
    assert list(after.calls[1:].ravel()) == [
        each.calls for each in plan.actuals.reports[: 48 * added]
    ]
