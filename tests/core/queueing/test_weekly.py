import numpy as np
import pytest

from core.model.errors import Cancelled
from core.model.forecast import Forecast
from core.model.plan import Plan
from core.model.rules import Formula, Rules
from core.queueing.erlang import erlang_a
from core.queueing.weekly import WeeklyService

WEEKS = np.zeros((3, 336))
WEEKS[:2, :2] = [[60, 6], [30, 90]]  # the third week has no calls
OUTCOMES = erlang_a(WEEKS[:2, :2] / 6, 10, 300, 300, 20)
IN_TIME = WEEKS[:2, :2] * OUTCOMES.answered_in_time


def service(**rules):
    return WeeklyService(Plan(Forecast.blank(), Rules(**rules)), WEEKS)


def test_a_week_is_weighted_by_its_calls_and_passes_if_it_has_none():
    levels = service().levels(np.full(336, 10.0))
    assert levels == pytest.approx([*IN_TIME.sum(axis=1) / [66, 120], 1])


def test_of_answered_calls_divides_the_weeks_totals_and_not_each_intervals():
    answered = (WEEKS[:2, :2] * (1 - OUTCOMES.abandoned)).sum(axis=1)
    levels = service(formula=Formula.ANSWERED).levels(np.full(336, 10.0))
    assert levels[:2] == pytest.approx(IN_TIME.sum(axis=1) / answered)


def test_an_interval_is_weighted_over_the_weeks_and_is_blank_without_calls():
    levels = service(shrinkage_percent=50).interval_levels(np.full(336, 20.0))
    assert levels[:2] == pytest.approx(IN_TIME.sum(axis=0) / [90, 96])
    assert np.isnan(levels[2:]).all()


def test_an_edit_in_place_gives_what_a_fresh_start_would():
    remembering, on_duty = service(), np.full(336, 10.0)
    before = remembering.levels(on_duty)
    on_duty[1] = 14
    assert np.array_equal(remembering.levels(on_duty), service().levels(on_duty))
    assert remembering.levels(on_duty)[1] > before[1]


def test_a_stop_part_way_spoils_no_later_answer(monkeypatch):
    monkeypatch.setattr("core.queueing.weekly._BATCH", 1)
    remembering, answers = service(), iter([False, True])
    before = remembering.levels(np.full(336, 10.0))
    with pytest.raises(Cancelled):
        remembering.levels(np.full(336, 14.0), lambda: next(answers))
    assert np.array_equal(remembering.levels(np.full(336, 10.0)), before)
