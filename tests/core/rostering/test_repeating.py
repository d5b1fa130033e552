from dataclasses import replace

from core.analysis.rehearsal import with_actuals_like
from core.analysis.rescue import Kind, agree, rescue
from core.model.contract_text import parse_pattern
from core.model.contracts import Range, Terms
from core.model.time_off import Absence
from core.rostering.build import build_roster
from core.rostering.checks import broken_rules
from core.rostering.editing.publishing import publish
from core.rostering.next_week import next_week
from tests.by_hours import week_of
from tests.lived_in import with_shift
from tests.nights import night_desk
from tests.plans import forecast, staffed_office


def test_next_week_starts_from_the_hours_before_the_rescue(monkeypatch):
    monkeypatch.setattr("core.arrivals.sampling.FRESH_WEEKS", 400)
    office = replace(staffed_office(12), forecast=forecast(51), team=staffed_office(14).team)
    plan = with_actuals_like(office, 1.12)
    asks = rescue(plan).asks
    assert {Kind.CALL_IN, Kind.LONGER} & {ask.kind for ask in asks}
    following = next_week(agree(plan, asks), keep_roster=True)
    worked = [line.name for line in following.roster.lines if line.shifts]
    assert {n: week_of(following, n) for n in worked} == {
        line.name: week_of(office, line.name) for line in office.roster.lines
    }


def test_a_sick_day_gets_its_published_shift_back_and_a_sound_edit_stays():
    office = staffed_office(2)
    terms = Terms(Range(2400, 2400), Range(5, 5), Range(480, 480), 120)
    first, second = (replace(person, terms=terms) for person in office.team)
    plan = publish(replace(office, team=(first, second)))
    plan = replace(plan, team=(replace(first, absences=(Absence("Sick", frozenset({2})),)), second))
    plan = with_shift(with_shift(plan, first.name, 2), second.name, 2, (600, 1080))
    following = next_week(publish(plan), keep_roster=True)
    assert week_of(following, first.name) == week_of(office, first.name)
    assert week_of(following, second.name)[2] == "10:00-18:00"
    assert [each.rule for each in broken_rules(following)] == ["no break"]  # as it was typed


def test_a_rotation_moves_on_with_the_roster_that_is_kept():
    plan = build_roster(night_desk(Terms(pattern=parse_pattern("Mon-Fri 6-14 | Mon-Thu 14-22"))))
    following = next_week(plan, keep_roster=True)
    assert week_of(following, "Ann") == dict.fromkeys(range(4), "14:00-22:00")
    assert not following.roster.line("Ann").locked
