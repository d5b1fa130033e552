"""Leave from a file of its own."""

from dataclasses import replace
from datetime import date, datetime

import pytest

from core.files.leave.reader import read_leave
from core.files.reading.choices import Choices, Question
from core.model.errors import InputError
from core.model.team import Person
from core.model.time_off import Absence
from tests.staff_lists import PLAN, sheet

TEAM = replace(PLAN, team=(Person("Ann Ash", number="17"), Person("Bo Birch", number="18")))
ANNS = ("Ann Ash", Absence(first=date(2026, 3, 17), last=date(2026, 3, 19)))
DAYS = [date(2026, 3, day) for day in range(16, 23)]


def read(*rows, plan=TEAM, **choices):
    return read_leave([sheet(*rows, name="Export")], plan, Choices(**choices))


@pytest.mark.parametrize(
    "rows",
    [
        ["Name|From|To", "Ann Ash|2026-03-17|2026-03-19"],
        ["Name|Asked on|First day|Last day|Days", "ash, ann|02/01/2026|17/03/2026|19/03/2026|3"],
        ["Staff no|Start date|End date", "17|17.03.2026 00:00|19.03.2026 23:59"],
        ["Kto|Dt1|Dt2", ["Ann Ash", datetime(2026, 3, 17, 9), DAYS[3]]],
        ["Employee|Start|Days", "Ann Ash|17 Mar 2026|3"],
        ["Name|From|To", ["Ann Ash", 46098.0, 46100.0]],
        ["Name|Period", "Ann Ash|17/03/2026 - 19/03/2026"],
        ["Name|From|To|Approved", "Ann Ash|17 Mar|19 Mar|yes", "Bo Birch|2 Apr|3 Apr|no"],
        ["Name|Holiday", "Ann Ash|17-19 Mar"],
        [
            "Name|February||March|",
            "|From|To|From|To",
            "Ann Ash|||2026-03-17|2026-03-19",
            "Bo Birch",
        ],
        [["Name", *DAYS], ["Ann Ash", None, "AL", "AL", "AL"], ["Bo Birch"]],
        ["March 2026", ["Name", *map(float, range(14, 22))], "Ann Ash||||x|x|x", "Bo Birch"],
    ],
)
def test_leave_is_read_however_it_is_laid_out(rows):
    found = read(*rows)
    assert ([request[:2] for request in found.requests], found.account.doubts) == ([ANNS], ())


def test_it_joins_the_absences_that_people_have_and_only_once():
    found = read(
        "Name|From|To|Type", "Ann Ash|2026-03-17|2026-03-19|", "|2026-06-01|2026-06-01|krank"
    )
    plan = found.into(found.into(TEAM))
    sick = Absence("Sick", first=date(2026, 6, 1), last=date(2026, 6, 1))
    assert (plan.team[0].absences, plan.team[1]) == ((ANNS[1], sick), TEAM.team[1])


def test_only_approved_leave_of_known_people_is_added_and_the_rest_is_named():
    found = read(
        "Name|From|To|Status",
        "Ann Ash|2026-03-17|2026-03-19|Approved",
        "Ann Ash|2026-04-01|2026-04-02|Declined",
        "Bo Birch|2026-04-01|2026-04-02|Pending",
        "Bob Birch|2026-05-01|2026-05-02|Approved",
        "Bo Birch|2026-06-09|2026-06-02|Approved",
    )
    assert [request[:2] for request in found.requests] == [ANNS]
    assert [request.place for request in found.pending] == ["Export!B4"]
    assert [odd.text for odd in found.into(TEAM).unresolved] == ["2026-06-09 to 2026-06-02"]
    assert '"Bob Birch" (Export!B5, perhaps Bo Birch)' in " ".join(found.account.doubts)
    assert "Left out, as refused or cancelled: Export!B3." in found.warnings


def test_dates_that_could_be_either_way_round_are_asked_about():
    with pytest.raises(Question):
        read("Name|From|To", "Ann Ash|03/04/2026|05/04/2026")


def test_columns_that_no_heading_explains_can_be_pointed_at():
    rows = ["2026-03-19|HR-7|Ann Ash|x|2026-03-17"]
    found = read(*rows, columns=("C=names", "E=leave-from", "A=leave-to"))
    assert [request[:2] for request in found.requests] == [ANNS]


def test_leave_needs_a_team_and_dates():
    with pytest.raises(InputError, match="this plan has none"):
        read("Name|From|To", "Ann Ash|2026-03-17|2026-03-19", plan=PLAN)
    with pytest.raises(InputError, match="No leave was found"):
        read("Name|Hours", "Ann Ash|40")
