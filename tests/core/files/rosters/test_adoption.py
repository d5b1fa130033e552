"""A roster that was read becomes the plan's, with its people and their contracts."""

from dataclasses import replace
from datetime import timedelta

import pytest

from core.files.exports.shifts import write_shifts
from core.files.reading.sources.sheets import read_sheets
from core.files.rosters.adoption import adopt
from core.files.rosters.choices import RosterChoices
from core.files.rosters.opening import open_roster
from core.files.rosters.reader import read_roster
from core.files.workbook import save_plan
from core.model.break_table import ORDINARY_BREAKS
from core.model.contracts import Range, Terms
from core.model.errors import Cancelled, InputError
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.roster import Line, Pause, Roster, Shift
from core.model.rules import Rules
from core.model.team import Person
from core.model.time_off import Absence, Activity
from core.rostering.build import build_roster
from core.rostering.checks import broken_rules
from core.rostering.impossible import impossible_terms
from core.rostering.open_contract import with_open_contract
from core.rostering.time_off import with_time_off
from tests import plans
from tests.rosters.columns import start_end_break_and_hours
from tests.rosters.week import DATES, MONDAY, WEEKS, grid


def desk(monday=MONDAY, team=(), **rules):
    calls = plans.forecast(3, WeeklyHours(), monday=monday)
    return Plan(calls, Rules(min_agents=0, min_level_percent=0, **rules), tuple(team))


def unpaid(shift):
    return shift.minutes - shift.paid_minutes


def test_cancel_is_heard_while_the_breaks_are_placed(read):
    with pytest.raises(Cancelled):
        adopt(desk(break_table=ORDINARY_BREAKS), read(grid()), stop=lambda: True)


@pytest.mark.parametrize("breaks", [(), ORDINARY_BREAKS])
def test_with_no_staff_list_each_week_as_worked_keeps_its_own_contract(read, breaks):
    adopted = adopt(desk(break_table=breaks), read(grid()))
    assert adopted.added == adopted.inferred == tuple(WEEKS)
    assert not [
        each
        for each in broken_rules(adopted.plan)
        if "contract" in each.rule or "avail" in each.rule
    ]
    day = 480 if breaks else 510
    cedar = adopted.plan.terms("Sample Cedar")  # three days at work and two of leave
    assert (cedar.weekly_minutes, cedar.days) == (Range(5 * day, 5 * day), Range(5, 5))
    assert adopted.plan.days_away("Sample Cedar") == {0, 1}


def test_contracts_are_taken_from_the_roster_though_the_plan_has_one_for_open_lines(read):
    plan = with_open_contract(desk(team=[Person("Sample Elm")]))
    adopted = adopt(plan, read(grid()))
    assert set(adopted.inferred) == set(WEEKS)
    assert adopted.plan.terms("Sample Elm").weekly_minutes == Range(960, 960)


def test_a_week_that_the_rules_forbid_gives_its_hours_in_one_that_they_allow(read):
    plan = adopt(desk(), read(grid(lambda code: "10-16"))).plan
    assert plan.terms("Sample Ash").weekly_minutes == Range(2520, 2520)
    assert impossible_terms(plan, "Sample Ash") is None


def test_days_with_calls_that_the_roster_does_not_reach_are_named(read):
    warnings = adopt(desk(), read([row[:5] for row in grid()])).warnings
    assert "There are calls, but nobody in the roster works, on: Fri, Sat, Sun." in warnings


def test_a_build_gives_the_same_people_the_same_hours(read):
    plan = adopt(desk(break_table=ORDINARY_BREAKS), read(grid())).plan
    built = build_roster(plan)
    hours = [{line.name: line.paid_hours for line in each.roster.lines} for each in (plan, built)]
    assert hours[0] == hours[1]
    assert all(
        shift.start >= 20 * 60 or not shift.start
        for shift in built.roster.line("Sample Fir").shifts
    )
    assert all(5 * 60 <= shift.start <= 9 * 60 for shift in built.roster.line("Sample Ash").shifts)


def test_the_roster_s_own_length_of_break_is_placed(read):
    plan = adopt(desk(), read(start_end_break_and_hours())).plan
    assert {(shift.minutes > 360, unpaid(shift)) for shift in plan.roster.shifts()} == {
        (True, 30),
        (False, 0),
    }
    assert not any(shift.locked for shift in plan.roster.shifts())


def test_a_stated_contract_stays_and_breaks_that_undercut_it_are_named(read):
    terms = Terms(Range(2550, 2550))
    team = [Person("Sample Ash", terms=terms)]
    adopted = adopt(desk(team=team, break_table=ORDINARY_BREAKS), read(grid()))
    assert terms.over(adopted.plan.terms("Sample Ash")) == adopted.plan.terms("Sample Ash")
    assert any('Unpaid breaks take "Sample Ash" under' in each for each in adopted.warnings)


def test_only_case_accents_and_order_are_passed_over_in_a_name(read):
    names = ["ASH, Sample", "Sample Bírch", "Sample Ceder", "S. Elm", "Somebody Else"]
    plan, reading = desk(team=map(Person, names)), read(grid())
    adopted = adopt(plan, reading)
    assert len(adopted.plan.roster.line("ASH, Sample").shifts) == 5
    assert {each.name: each.alike for each in adopted.strangers} == {
        "Sample Cedar": ("Sample Ceder",),
        "Sample Elm": ("S. Elm",),
        "Sample Fir": (),
        "Sample Oak": (),
    }
    assert not adopted.plan.roster.line("Sample Ceder").shifts

    answered = adopt(plan, reading, {"Sample Cedar": "sample ceder", "Sample Fir": ""})
    assert len(answered.plan.roster.line("Sample Ceder").shifts) == 3
    assert answered.added == ("Sample Elm", "Sample Oak")
    with pytest.raises(InputError, match="cannot both be"):
        adopt(plan, reading, {"Sample Fir": "S. Elm", "Sample Oak": "S. Elm"})


def test_last_week_s_roster_brings_its_shifts_and_its_record_but_not_its_leave(read):
    team = [Person("Sample Ash", leave=frozenset({4}))]
    adopted = adopt(desk(MONDAY + timedelta(7), team), read(grid(days=DATES)))
    plan = adopted.plan
    assert plan.forecast.monday == MONDAY + timedelta(7)
    assert [shift.day for shift in plan.roster.line("Sample Ash").shifts] == [0, 1, 2, 3]
    assert not plan.days_away("Sample Cedar")
    assert plan.owed("Sample Cedar").days == Range(5, 5)
    assert plan.person("Sample Fir").last_shift_end == 360
    assert plan.person("Sample Birch").record[-1].weekend
    assert [shift.span for shift in plan.carried_in] == [Span(1320, 1800)]
    assert any("Sample Cedar, Sample Oak" in each for each in adopted.warnings)


def busy_office():
    """With breaks, a split shift, a night, a meeting, a dentist, leave and an open line."""
    plan = plans.staffed_office(4)
    first, second, third, fourth = plan.team
    team = (
        replace(first, absences=(Absence("Appointment", frozenset({1}), hours=Span(660, 780)),)),
        replace(second, leave=frozenset({5})),
        replace(third, absences=(Absence("Unpaid leave", frozenset({2}), hours=Span(900, 960)),)),
        fourth,
        Person("=Sample, idle"),
    )
    odd = (Shift.in_parts(0, [Span(540, 720), Span(765, 960)]), Shift(6, 1320, 480))
    lines = (*plan.roster.lines, Line(team[4].name, "Full time"), Line("Open 1", "Part time", odd))
    meeting = Activity("Lunch and learn", 30, frozenset({3}), Span(600, 630), teams=("Team A",))
    return with_time_off(replace(plan, team=team, roster=Roster(lines), activities=(meeting,)))


@pytest.mark.parametrize("has_team", [True, False])
@pytest.mark.parametrize("export", ["shifts.csv", "shifts with commas.csv", "plan.xlsx"])
def test_an_exported_roster_reads_back_the_same(tmp_path, export, has_team):
    plan, path = busy_office(), tmp_path / export
    assert {b.kind for shift in plan.roster.shifts() for b in shift.pauses} == set(Pause)
    if path.suffix == ".xlsx":
        save_plan(plan, path)
    else:
        write_shifts(plan, path, decimal_comma="commas" in export)
    empty = replace(plan, roster=None) if has_team else Plan(plan.forecast, plan.rules)
    back = adopt(empty, open_roster(path).read(RosterChoices())).plan
    assert back.roster == plan.roster
    assert [(p.name, p.team, back.days_away(p.name)) for p in back.team] == [
        (p.name, p.team, plan.days_away(p.name)) for p in plan.team
    ]
    assert not has_team or back == plan


def test_the_roster_sheet_alone_gives_the_same_hours(tmp_path):
    plan = busy_office()
    save_plan(plan, tmp_path / "plan.xlsx")
    sheet = [each for each in read_sheets(tmp_path / "plan.xlsx") if each.name == "Roster"]
    reading = read_roster(sheet, RosterChoices())
    assert reading.monday == plan.forecast.monday
    assert {
        (p.who.name, p.who.is_open, s.day, s.span) for p in reading.people for s in p.shifts
    } == {
        (line.name, not plan.person(line.name), s.day, s.span)
        for line in plan.roster.lines
        for s in line.shifts
    }
