from dataclasses import replace
from datetime import timedelta

import pytest

from core.analysis.rehearsal import with_actuals_like
from core.analysis.review import review
from core.analysis.scoring import score_plan
from core.analysis.track_record import track_record
from core.model.errors import InputError
from core.rostering.editing.bookings import set_away
from core.rostering.editing.publishing import publish
from core.schedule.centre import Centre
from core.schedule.editing import with_week
from core.schedule.weeks import add_week
from tests.finished_weeks import finished
from tests.plans import MONDAY, forecast, staffed_office

OFFICE = replace(staffed_office(12), forecast=forecast(50, monday=MONDAY))


@pytest.fixture(autouse=True)
def fewer_weeks(monkeypatch):
    monkeypatch.setattr("core.arrivals.sampling.FRESH_WEEKS", 200)


def share_of_miss(found, cause):
    planned, actual = found.week.level
    assert sum(found.causes.values()) == pytest.approx(actual - planned)
    assert actual < planned - 0.02
    return found.causes[cause] / (actual - planned)


@pytest.mark.parametrize("seed", [None, 1])
@pytest.mark.parametrize(
    ("change", "cause"), [({"calls": 1.2}, "calls"), ({"handle": 1.2}, "handle_time")]
)
def test_a_miss_with_one_cause_is_put_down_to_it(change, cause, seed):
    found = review(finished(OFFICE, seed=seed, **change))
    assert share_of_miss(found, cause) >= 0.85
    assert found.result.words() == f"Missed: {100 * found.week.level.actual:.1f}%"
    assert found.week.level.planned == pytest.approx(score_plan(OFFICE).mean_tsf)
    shown = [round(100 * level, 1) for level in found.week.level]
    assert sum(found.points().values()) == pytest.approx(shown[1] - shown[0])


@pytest.mark.parametrize("start", [OFFICE, publish(OFFICE)])
def test_sickness_is_staffing_whether_or_not_the_week_was_published(start):
    sick = set_away(start, [(f"Sample 00{n}", day) for n in (1, 2) for day in range(4)], "Sick")
    found = review(finished(sick))
    assert share_of_miss(found, "staffing") >= 0.85
    assert found.week.hours.planned - found.week.hours.actual == pytest.approx(8 * 7.75)
    assert found.shrinkage == pytest.approx(8 / 60, abs=0.01)


def test_people_who_were_not_there_are_unexplained_and_show_as_shrinkage():
    found = review(finished(OFFICE, present=0.85))
    assert share_of_miss(found, "unexplained") >= 0.85
    assert found.shrinkage == pytest.approx(0.15, abs=0.005)


def test_a_week_under_way_is_refused_with_where_it_ends():
    with pytest.raises(InputError, match="end at Wed 12:00"):
        review(with_actuals_like(OFFICE, 1))


def test_the_record_counts_the_weeks_and_its_lessons_change_only_those_to_come():
    centre = Centre.of(OFFICE)
    for n, calls in enumerate((0.7, 1.2, 0.7)):
        centre = add_week(centre, keep_roster=True) if n else centre
        monday = MONDAY + timedelta(weeks=n)
        centre = with_week(centre, monday, finished(centre.week(monday), calls, 1.1, 0.9))
    record = track_record(centre, centre.week(monday))
    assert (record.passed, len(record.reviews)) == (2, 3)
    assert record.daily_miss == pytest.approx(0.8 / 3)
    for lesson in record.lessons(centre):
        centre = lesson.applied_to(centre)
    ahead, past = centre.week(monday + timedelta(7)), centre.week(monday)
    assert (ahead.rules.shrinkage_percent, ahead.rules.handle_seconds) == (10, 330)
    assert ahead.forecast.uncertainty.week_cv == 0.27
    assert (past.rules, past.forecast.uncertainty) == (OFFICE.rules, OFFICE.forecast.uncertainty)
    assert record.lessons(centre) == []
