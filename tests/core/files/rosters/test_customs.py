"""What a staff list does not state is taken from the roster that came with it."""

from dataclasses import replace
from datetime import timedelta

from core.files.rosters.adoption import adopt
from core.model.contract_text import parse_pattern
from core.model.contracts import Range, Terms
from core.model.team import Person
from core.rostering.build import build_roster
from core.rostering.checks import broken_rules
from core.rostering.impossible import impossible_terms
from tests.by_hours import desk
from tests.plans import MONDAY

WEEKS = {
    "Ash": "EEEEE..",
    "Birch": "LLLLL..",
    "Cedar": "EE.EES.",
    "Elm": "LLTLL..",
    "Fir": "aaaaa..",
}
KEY = "E = 8:00-16:00, L = 11:00-19:00, S = 9:00-17:00, T = training. Ask first about swaps"
PAID = Terms(Range(2250, 2250), Range(5, 5))


def rota(weeks=WEEKS, days=7):
    dates = [f"{MONDAY + timedelta(day)}" for day in range(days)]
    cells = {".": "OFF", "a": "AL"}
    rows = ([name, *(cells.get(code, code) for code in week)] for name, week in weeks.items())
    return [["Name", *dates], *rows, [], [KEY]]


def listed(terms=PAID):
    plan = desk([Person(name, terms=terms) for name in WEEKS], peak=8, min_level_percent=0)
    hours = plan.rules.opening_hours
    return replace(plan, rules=replace(plan.rules, opening_hours=hours.with_day(5, hours.spans(0))))


def test_the_roster_keeps_the_terms_that_it_gives_and_so_does_a_build(read):
    adopted = adopt(listed(), read(rota()))
    plan = adopted.plan
    assert adopted.completed == tuple(WEEKS)
    assert [each.name for each in plan.rules.named_shifts] == ["E", "S", "L"]
    assert [(row.rule.minutes, row.rule.paid) for row in plan.rules.break_table] == [(30, False)]
    assert plan.terms("Ash") == replace(
        PAID,
        shift_minutes=Range(450, 450),
        start_spread=60,
        days_off_together=False,
        allowed_shifts=("E", "S"),
    )
    assert plan.terms("Fir").allowed_shifts == ("E", "S", "L")  # away, so like the others
    assert [each.kind for each in plan.person("Elm").absences] == ["Training"]
    assert not broken_rules(plan)
    built = build_roster(plan).roster
    assert {str(shift.span) for shift in built.line("Birch").shifts} <= {
        "11:00-19:00",
        "09:00-17:00",
    }


def test_what_is_stated_stays(read):
    stated = replace(PAID, shift_minutes=Range(360, 540), start_spread=240, days_off_together=True)
    terms = adopt(listed(stated), read(rota())).plan.terms("Ash")
    assert replace(terms, allowed_shifts=None) == stated


def test_nothing_is_taken_where_that_is_declined(read):
    plan = adopt(listed(), read(rota(), gives_terms=False)).plan
    assert (plan.terms("Ash"), plan.rules.named_shifts, plan.rules.break_table) == (PAID, (), ())


def test_hours_that_match_the_contracts_show_no_lunch(read):
    plan = adopt(listed(Terms(Range(2400, 2400))), read(rota())).plan
    assert not plan.rules.break_table


def test_someone_who_rotates_may_work_each_of_their_turns(read):
    weeks = {name: week + week.translate(str.maketrans("EL", "LE")) for name, week in WEEKS.items()}
    plan = adopt(listed(), read(rota(weeks, 14), MONDAY)).plan
    assert plan.terms("Ash").allowed_shifts == ("E", "S", "L")


def test_a_pattern_against_the_weekly_hours_is_flagged_and_still_built():
    def with_pattern(text):
        return listed(replace(PAID, pattern=parse_pattern(text)))

    assert not impossible_terms(with_pattern("Mon-Fri 9-17 | Mon-Fri 9-16"), "Ash")
    plan = with_pattern("Mon-Fri 9-15")
    assert "30 paid hours a week, and the contract 37:30" in impossible_terms(plan, "Ash").reason
    assert build_roster(plan).roster.line("Ash").paid_hours == 30
