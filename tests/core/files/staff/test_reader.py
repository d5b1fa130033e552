from dataclasses import replace
from datetime import date

import pytest

from core.files.reading.choices import Question
from core.files.staff.reader import MOST_ROWS, read_team
from core.model.contracts import Contract, Range, Terms
from core.model.errors import InputError
from core.model.team import Person
from core.model.time_off import Absence
from tests.staff_lists import PLAN, UNDATED, names, read, sheet

MARCH = Absence(first=date(2026, 3, 16), last=date(2026, 3, 20))
MAY = Absence(first=date(2026, 5, 4), last=date(2026, 5, 5))


def teams(table):
    return [(person.name, person.team) for person in table.people]


@pytest.mark.parametrize(
    "rows",
    [
        ["Name|Vorname", "Lee|Ann"],
        ["Nom|Prénom", "Lee|Ann"],
        ["Apellidos|Nombre", "Lee|Ann"],
        ["Name|Surname", "Ann Lee|Lee"],
        ["First name|Last name|Full name", "A|L|Ann Lee"],
        ["Agent|Employee", "4711|Ann Lee"],
        ["Employee|First name|Surname", "E17|Ann|Lee"],
        ["Staff list", "Printed by: Head office", "", "|No.|Advisor|Leader name", "|1|Ann Lee|Bo"],
        ["|Hours|Days a week", "Ann Lee|40|5"],
        ["Name|Ann Lee", "Team|Blue", "Hours|40"],
        ["Enw|Oriau", "Ann Lee|40"],
        ["Names of staff in March 2026", "Name", "Ann Lee"],
        ["Teamleiter|Mitarbeiter", "Bo|Ann Lee"],
        ["Name|Hours|Mon|Tue", "|per week|2 Mar|3 Mar", "Ann Lee|40", "Vacant|20", "Vacant|20"],
        ["Name|Week off 1|Week off 2|Notes|Role", "Ann Lee|Sat|Sun|Leave|Team lead"],
        ["Name|Leaving date", "Ann Lee|01/12/2027", "Bo|31/12/2025"],
        ["Team list", "Employee", "Ann Lee"],
    ],
)
def test_the_name_is_found(rows):
    assert names(read(*rows)) == ["Ann Lee"]


def test_figures_after_names_with_no_headings_are_hours():
    for rows in (["Ann|37.5", "Bo|20"], ["1|Ann|Blue|37.5", "2|Bo|Red|20"]):
        assert [each.terms.weekly_minutes.low for each in read(*rows).people] == [2250, 1200]


@pytest.mark.parametrize(
    "rows",
    [
        ["Name|Hours", "Sales", "Ann|40", "Bo|20", "Support", "Cy|40", "Di|30", "Total|130"],
        ["Name|Hours", "Team: Sales", "Ann|40", "Bo|20", "|60", "Team: Support", "Cy|40", "Di|30"],
        ["Sales", "Name|Hours", "Ann|40", "Bo|", "", "Support", "Name|Hours", "Cy|40", "Di|30"],
        ["ID|Name", "Sales", "1|Ann", "2|Bo", "Support", "3|Cy", "4|Di", "Headcount|4"],
        ["Team|Name", "Sales|Ann", "|Bo", "Support|Cy", "|Di", "* Hours are those of March"],
        ["Name|Team", "Sales", "Ann|Sales", "Bo|Sales", "Sales total", "Cy|Support", "Di|Support"],
    ],
)
def test_titles_and_totals_are_not_people(rows):
    table = read(*rows)
    assert teams(table) == [("Ann", "Sales"), ("Bo", "Sales"), ("Cy", "Support"), ("Di", "Support")]
    assert any("not people" in warning for warning in table.warnings)


@pytest.mark.parametrize(
    "rows",
    [
        ["Team A|||Team B", "Name|Hours||Name|Hours", "Ann|40||Cy|20", "Bo|40"],
        ["Team A|Team B", "Ann|Cy", "Bo"],
    ],
)
def test_teams_may_stand_side_by_side(rows):
    assert teams(read(*rows)) == [("Ann", "Team A"), ("Bo", "Team A"), ("Cy", "Team B")]


def test_words_that_give_no_hours_are_reported():
    table = read("Name|Mon|Tue", "Ann|Evenings|P")
    assert [str(hours) for hours in table.people[0].availability.days[:2]] == [
        "16:00-24:00",
        "00:00-24:00",
    ]
    assert table.warnings[0].endswith('"Evenings" as 16:00-24:00, "P" as any time.')


def test_people_with_no_details_or_a_name_like_a_total_stay():
    rows = ["Ann Lee", "Suma Rao|40", "Bo|20", "Soma Das|20", "Kim Sum|40", "Di"]
    assert names(read("Name|Hours", *rows)) == [row.partition("|")[0] for row in rows]


def test_contracts_are_made_from_their_names_and_assumed_hours_are_reported():
    table = read(
        "Name|Contract|Hours",
        *("Ann|Full time|", "Bo|full-time|38", "Cy|Teilzeit 24h|", "Di|Permanent|30", "Ed|5x8|"),
    )
    plan = table.into(PLAN)
    assert [plan.terms(n).weekly_minutes.low / 60 for n in names(table)[:4]] == [40, 38, 24, 30]
    assert [c.name for c in plan.rules.contracts] == ["Full time", "Teilzeit 24h", "Permanent"]
    assert plan.person("Ed").shift_types == ("5x8",)
    assert table.warnings[0].endswith("assumed: Full time 40 h.")


def test_a_contract_that_the_plan_has_keeps_its_terms():
    contract = Contract("Full time", Terms(Range(2250, 2250)))
    plan = replace(PLAN, rules=replace(PLAN.rules, contracts=(contract,)))
    table = read("Name|Status", "Ann|FULL-TIME", plan=plan)
    assert (table.people[0].contract, table.contracts, table.warnings) == ("Full time", (), ())


def test_most_hours_that_no_shift_type_fits_become_the_contract():
    ann, bo = read("Name|Max hours", "Ann|40", "Bo|24").people
    assert (ann.terms.weekly_minutes, bo.terms.weekly_minutes) == (None, (1440, 1440))


def test_a_status_leaves_out_leavers_and_keeps_those_on_leave_away():
    plan = replace(PLAN, team=(Person("Bo"), Person("Zed")))
    rows = ["Name|Status", "Ann|Active", "Bo|Left", "Cy|Maternity leave", "Di|Odd", "Ed|Inactive"]
    table = read(*rows, plan=plan)
    plan = table.into(plan)
    assert [person.name for person in plan.team] == ["Zed", "Ann", "Cy", "Di"]
    assert len(plan.days_away("Cy")) == 7
    assert "Bo (Staff!B3), Ed (Staff!B6)" in table.warnings[0]
    assert 'Di "Odd"' in table.warnings[2]


@pytest.mark.parametrize(
    "rows",
    [
        ["Name|Leave from|Leave to|Leave from|Leave to", "Ann|16.3.26|20.3.26|4.5.26|5.5.26"],
        ["Name|Urlaub von|bis", "Ann|16.03.2026|20.03.2026", "Ann|04.05.2026|05.05.2026"],
        ["Name|Holiday 1||Holiday 2", "|From|To|From|To", "Ann|3/16/26|3/20/26|5/4/26|5/5/26"],
        [
            "Nombre|Inicio de vacaciones|Fin de vacaciones|Start date|End date",
            ["Ann", MARCH.first, MARCH.last, date(2020, 1, 1), date(2030, 1, 1)],
            ["Ann", 46146.0, 46147.0],
        ],
    ],
)
def test_leave_may_be_pairs_of_dates(rows):
    assert read(*rows).people == (Person("Ann", absences=(MARCH, MAY)),)


def test_dates_that_could_be_either_way_round_are_asked_about():
    rows = "Name|Leave start|Leave end", "Ann|04/05/2026|05/05/2026"
    with pytest.raises(Question) as question:
        read(*rows)
    assert question.value.answers == {"4 May 2026": "dmy", "5 April 2026": "mdy"}
    assert read(*rows, date_order="dmy").people[0].absences == (MAY,)


def test_leave_by_date_says_that_it_waits_for_a_dated_week():
    assert "waits" in read("Name|Leave", "Ann|2026-03-16", plan=UNDATED).warnings[0]


def test_a_new_list_does_not_lose_absences_entered_since():
    ann = Person("Ann", leave=frozenset({0}), absences=(MARCH, Absence("Sick", frozenset({1}))))
    table = read("Name|Leave", "Ann|Fri", plan=replace(PLAN, team=(ann,)))
    assert table.people == (replace(ann, leave=frozenset({4})),)


def test_a_sheet_for_each_team_and_one_of_leave_are_read_together():
    sheets = [
        sheet("Name|From|To|Reason", "Bo|16 Mar|20 Mar|Urlaub", name="Leave"),
        sheet("Name|Hours", "Ann|40", name="Sales"),
        sheet("Name|Hours", "Bo|20", name="Support"),
        sheet("Name|Hours", "Cy|20", name="Leavers"),
    ]
    table = read_team(sheets, PLAN)
    assert teams(table) == [("Ann", "Sales"), ("Bo", "Support")]
    assert table.people[1].absences == (MARCH,)
    assert table.warnings == ("These sheets also have names, and were not read: Leavers.",)


def test_an_impossible_contract_is_kept_and_named_by_person_and_cell():
    table = read("Name|Days a week|Hours a week|Shift length", "Ann|5|40|8", "Bo|3|40|4-8")
    assert table.people[1].terms == Terms(Range(2400, 2400), Range(3, 3), Range(240, 480))
    [warning] = table.warnings
    assert "Bo (Staff!C3): 40 h do not fit in 3 days of at most 8 h." in warning


def test_a_list_with_no_names_says_so():
    with pytest.raises(InputError, match="Row 1 has no heading for names"):
        read("Team|Hours|Wage", "Sales|40|12", "Sales|20|12")


def test_someone_with_no_hours_among_those_who_have_them_is_pointed_out():
    unstated, warning = read("Name|Hours", "Ann|40", "Bo|n/a").warnings
    assert unstated.endswith('taken for empty: Staff!B3 ("n/a").')
    assert warning.endswith("work one of the shift types: Bo (Staff!B3).")


def test_the_end_of_leave_may_stand_before_its_start():
    assert read("Leave to|Name|Leave from", "20 Mar|Ann|16 Mar").people[0].absences == (MARCH,)


def test_a_list_past_the_limit_is_refused():
    with pytest.raises(InputError, match="at most 20,000 rows"):
        read(["Name"], *[["Ann"]] * MOST_ROWS)
