import re

from core.analysis.remedies import quick_remedy, remedies
from core.analysis.scoring import score_plan
from core.rostering.build import build_roster
from core.rostering.checks import broken_rules
from tests.by_hours import desk


def test_a_short_team_is_offered_extra_hours_first_and_then_real_jobs():
    built = build_roster(desk(10, 39, confidence_percent=90))
    before = score_plan(built)
    assert before.confidence < 0.8
    hours, hires = remedies(built)
    assert (hours.hires, hours.plan.rules.max_hires) == (0, 0)
    assert 0 < hours.hours <= 4 * 10
    assert hours.score.confidence > before.confidence
    assert "from the present team would take the chance from" in hours.words()
    assert hires.is_enough
    assert hires.hires >= 1
    assert all(line.paid_hours >= 30 for line in hires.plan.roster.lines[10:])
    assert broken_rules(hours.plan) == broken_rules(hires.plan) == ()

    least = int(re.match(r"About (\d+) more hours", quick_remedy(built, before))[1])
    assert 0 < least <= 1.5 * hires.hours
    assert quick_remedy(hires.plan, hires.score) == ""
