import re
from dataclasses import replace

import numpy as np
import pytest

from core.analysis.outlook import outlook
from core.analysis.reasons import Reasons, reasons
from core.analysis.rehearsal import with_actuals_like
from core.analysis.rescue import agree, rescue
from core.analysis.scoring import score_plan
from core.model.actuals import Actuals, Reported
from core.model.agreement import Agreement, Period
from core.model.roster import Roster
from core.queueing.service import Queue
from core.queueing.staffing import offered_load
from core.rostering.editing.publishing import publish
from tests.plans import forecast, staffed_office

OFFICE = replace(staffed_office(12), forecast=forecast(50))


@pytest.fixture(autouse=True)
def fewer_weeks(monkeypatch):
    monkeypatch.setattr("core.arrivals.sampling.FRESH_WEEKS", 500)


def week_with(calls=1.0, seconds=300, present=1.0):
    came, agents = calls * OFFICE.calls, present * OFFICE.roster.on_duty(OFFICE.grid)
    levels = Queue.of(OFFICE).level(offered_load(OFFICE, came) * seconds / 300, agents, seconds)
    reports = (
        Reported(30 * at, 30, came[at], came[at] * levels[at], handle_seconds=seconds)
        for at in range(120)
    )
    return replace(OFFICE, actuals=Actuals(tuple(reports)))


@pytest.mark.parametrize(
    ("news", "words"),
    [
        ({"calls": 1.15}, "fallen .* because calls so far are 15% over forecast.$"),
        ({"calls": 0.85}, "risen .* because calls so far are 15% under forecast.$"),
        ({"seconds": 345}, "fallen .* because handle time is 15% over plan.$"),
        ({"present": 0.85}, "fallen .* because service has been as if 15% fewer people"),
    ],
)
def test_the_reason_given_is_the_one_that_was_planted(news, words):
    plan = week_with(**news)
    assert re.search(words, reasons(plan).sentence(score_plan(plan).confidence))


@pytest.mark.parametrize("weeks", [1, 3])
def test_the_fan_runs_from_the_level_so_far_to_the_spread_of_the_score(weeks):
    plan = with_actuals_like(replace(OFFICE, agreement=Agreement(Period.WEEKS, weeks, weeks)), 1.1)
    ahead, score = outlook(plan), score_plan(plan)
    assert ahead.running[:, 119] == pytest.approx(float(score.outcome.banked[0].level))
    end = np.hstack([ahead.running, ahead.later])[:, -1]
    assert end == pytest.approx([score.percentile(p) for p in (10, 50, 90)], abs=0.004)
    assert ahead.calls[1, 120:].sum() > 1.02 * plan.calls[120:].sum()


def test_the_chance_began_with_the_last_version_published_before_any_rescue():
    thinner = replace(publish(OFFICE), roster=Roster(OFFICE.roster.lines[1:]))
    plan = with_actuals_like(publish(thinner), 1.0)
    rescued = publish(agree(plan, rescue(plan).asks))
    assert len(rescued.published) == 3
    for each in (plan, rescued):
        assert reasons(each).chance_before == score_plan(thinner).confidence


def test_changes_agreed_are_named_beside_two_setbacks():
    effects = {"calls": -0.03, "handle": -0.02, "roster": 0, "absence": 0, "rescue": 0.04}
    sentence = Reasons(0.93, effects, 1.1, 1.05, 1, 0).sentence(0.85)
    assert sentence.endswith("handle time is 5% over plan, although changes have been agreed.")
