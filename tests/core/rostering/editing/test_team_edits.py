from dataclasses import replace

from core.model.contracts import Range, Terms
from core.model.hours import Span
from core.model.time_off import Activity
from core.rostering.editing.team_edits import with_contracts, with_people, with_shared_contract
from tests.plans import staffed_office

OFFICE = staffed_office(3)
ANN, BO, CY = OFFICE.team


def meeting(**who):
    return Activity("Talk", 30, frozenset({1}), Span(840, 870), **who)


def test_a_new_name_reaches_meetings_and_published_versions():
    plan = replace(OFFICE, activities=(meeting(people=(ANN.name,)),), published=(OFFICE.roster,))
    plan = with_people(plan, [replace(ANN, name="Ann"), BO, CY], {ANN.name: "Ann"})
    assert plan.activities[0].people == ("Ann",)
    assert plan.published[0].lines[0].name == plan.roster.lines[0].name == "Ann"


def test_a_meeting_goes_with_its_last_person_and_does_not_become_everyones():
    activities = meeting(people=(ANN.name,)), meeting(people=(ANN.name, BO.name))
    plan = with_people(replace(OFFICE, activities=activities), [BO, CY])
    assert plan.activities == (meeting(people=(BO.name,)),)


def test_a_meeting_follows_its_team_only_when_all_of_it_moves():
    plan = replace(OFFICE, activities=(meeting(teams=("Team A",)),))
    ann, cy = replace(ANN, team="Sales"), replace(CY, team="Sales")
    assert with_people(plan, [ann, BO, CY]).activities[0].teams == ("Team A",)
    assert with_people(plan, [ann, BO, cy]).activities[0].teams == ("Sales",)


def test_new_leave_takes_only_that_days_shift():
    plan = with_people(OFFICE, [replace(ANN, leave=frozenset({2})), BO, CY])
    assert [shift.day for shift in plan.roster.lines[0].shifts] == [0, 1, 3, 4]
    assert plan.roster.lines[1:] == OFFICE.roster.lines[1:]


def test_a_contracts_new_name_reaches_its_people_their_lines_and_open_lines():
    terms = Terms(Range(1800, 1800))
    plan = with_people(OFFICE, [replace(ANN, terms=terms), BO, CY])
    plan = with_shared_contract(plan, "Thirty", [ANN.name, BO.name])
    plan = replace(plan, rules=replace(plan.rules, open_contract="Thirty"))
    plan = with_contracts(plan, [replace(plan.rules.contracts[0], name="30")], {"Thirty": "30"})
    assert [line.shift_type for line in plan.roster.lines] == ["30", "30", "Full time"]
    assert (plan.terms(BO.name), plan.rules.open_contract) == (terms, "30")
