from datetime import date, datetime, time, timedelta

import pytest

from core.model.contract_text import format_pattern
from core.model.contracts import Range, Terms, Weekends
from core.model.errors import InputError
from core.model.hours import Span
from core.model.text import format_spans
from core.model.time_off import Absence
from tests.staff_lists import one

WEEK = "Mon|Tue|Wed|Thu|Fri|Sat|Sun"


def days(person):
    return [format_spans(person.availability.spans(day)) for day in range(7)]


def off(person):
    return [day for day in range(7) if not person.availability.days[day]]


def test_every_term_has_a_column():
    ann = one(
        "Hours a week|Days a week|Shift length|Start varies by|Days off together|Split shifts|"
        "Overtime allowed|Weekends at most",
        "12-20|2-4|4-6:30|3:00|no|Yes|5|1 in 3",
    )
    assert ann.terms == Terms(
        Range(720, 1200), Range(2, 4), Range(240, 390), 180, False, None, True, 300, Weekends(1, 3)
    )


@pytest.mark.parametrize(
    "cell",
    [
        *(37.5, "37,5", "37:30", "37:30:00", "37h30", "37.5 hrs", "37,5 Std.", "37.5h/week"),
        *("37.5 hours per week", timedelta(hours=37.5), datetime(1900, 1, 1, 13, 30)),
        *("1900-01-01 13:30:00", "1 day, 13:30:00", "37.50", "3.75e+01", "３７．５"),
    ],
)
def test_hours_read_the_same_however_they_are_written(cell):
    assert one("Hours", [cell]).terms.weekly_minutes == (2250, 2250)
    assert one("Max hours", [cell]).max_weekly_hours == 37.5


def test_hours_under_a_day_may_be_a_time_of_day():
    assert one("Hours", [time(20, 30)]).terms.weekly_minutes == (1230, 1230)


@pytest.mark.parametrize(
    ("headings", "cells", "hours"),
    [
        ("Min hours|Max hours", "12|20", (12, 20)),
        ("FTE", "0,8", (32, 32)),
        ("Etat", "3/4", (30, 30)),
        ("Pensum", "60%", (24, 24)),
        ("FTE|Hours", "0.8|30", (30, 30)),
        ("Contract", "24", (24, 24)),
        ("Hours", "up to 16", (0, 16)),
        (WEEK, "8|8|0|4,5|||", (20.5, 20.5)),
    ],
)
def test_hours_a_week_may_be_given_in_other_ways(headings, cells, hours):
    assert one(headings, cells).terms.weekly_minutes == tuple(60 * end for end in hours)


@pytest.mark.parametrize("text", ["12.50", "12,50", "£12.50", "12,50 €", "EUR 12.5", "$12.50/hr"])
def test_a_wage_may_have_its_currency(text):
    assert one("Wage", text).wage == 12.5


def test_a_rotation_is_read_in_the_language_of_its_days():
    ann = one("Pattern|Rotation week", ["Mo-Do 9-15; Fr 9-12 | Di bis Sa 14-20", 2.0])
    assert format_pattern(ann.terms.pattern) == (
        "Mon-Thu 09:00-15:00; Fri 09:00-12:00 | Tue-Sat 14:00-20:00"
    )
    assert ann.rotation_week == 2


def test_a_day_may_have_several_spans_or_an_open_end():
    ann = one(WEEK, "9-12, 4-8|9-12 und 16-20 Uhr|after 14:00|until 3pm|8 bis 13|frei|ganztags")
    assert days(ann) == [
        *["09:00-12:00, 16:00-20:00"] * 2,
        *("14:00-24:00", "00:00-15:00", "08:00-13:00", "", "00:00-24:00"),
    ]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        (WEEK, "x|x|x|x|x||"),
        (WEEK, "Y|Y|Y|Y|Y|N|N"),
        (WEEK, "1|1|1|1|1|0|0"),
        (WEEK, "✓|✓|✓|✓|✓|-|-"),
        (WEEK, "|||||W/O|Descanso"),
        (WEEK, "9-17|9-17||||x|X"),
        ("Week off", "Sat/Sun"),
        ("Week off 1|Week off 2", "Saturday|Sunday"),
        ("Días libres", "Sábado y domingo"),
        ("Working days", "Mon-Fri"),
        ("Hours|Days", "09:00-17:00|MTWTF"),
        (WEEK, "M|M|N|N|E|WO|WO"),
        ("Availability", "Weekdays only"),
        ("Disponibilité", "lundi au vendredi 9h-17h"),
    ],
)
def test_a_free_weekend_is_read_however_it_is_marked(headings, cells):
    assert off(one(headings, cells)) == [5, 6]


def test_a_start_and_an_end_may_have_a_column_each():
    ann = one("Mon start|Mon end|Tue from|Tue to", [time(9), time(17), None, None])
    assert days(ann)[:3] == ["09:00-17:00", "", "00:00-24:00"]
    assert set(days(one("Earliest start|Latest finish", [0.375, "15:00"]))) == {"09:00-15:00"}


def dated(first, last, kind="Leave", hours=None):
    return Absence(kind, first=date(2026, *first), last=date(2026, *last), hours=hours)


@pytest.mark.parametrize(
    "text",
    [
        *("2026-03-16 to 2026-03-20", "16/03/2026 - 20/03/2026", "03/16/26-03/20/26"),
        *("16.03.-20.03.2026", "16.-20.03.2026", "16-20 Mar", "16 März bis 20 März"),
        *("March 16, 2026 to March 20, 2026", "16-Mar-26 - 20-Mar-26", "Mon 16 Mar – Fri 20 Mar"),
    ],
)
def test_leave_may_be_a_run_of_dates(text):
    assert one("Leave", text).absences == (dated((3, 16), (3, 20)),)


def test_leave_with_no_year_runs_over_new_year():
    [absence] = one("Leave", "23 Dec - 2 Jan").absences
    assert (absence.last - absence.first).days == 10


def test_one_cell_holds_days_hours_and_other_kinds():
    ann = one("Leave", "Mon, Thu 11-13, 25 Mar 9:00-10:30; sick Tue; Jury service: Fri")
    assert ann.leave == {0}
    assert ann.absences == (
        Absence("Leave", frozenset({3}), hours=Span(660, 780)),
        dated((3, 25), (3, 25), hours=Span(540, 630)),
        Absence("Sick", frozenset({1})),
        Absence("Jury service", frozenset({4})),
    )


def test_a_word_for_leave_under_a_day_is_leave_on_that_day():
    ann = one("Mon|Tue|Wed", "AL|krank|9-5")
    assert (ann.leave, ann.absences, off(ann)) == ({0}, (Absence("Sick", frozenset({1})),), [])


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("Hours", "4o", '"4o" is not a number of hours'),
        ("Hours", "20-12", "runs backwards"),
        ("Hours", 400.0, "must be from 0 to 168"),
        ("Hours", "#REF!", "This formula gives #REF!"),
        ("Days a week", date(2026, 4, 5), "Excel has turned this range into a date"),
        ("Days off together", "perhaps", "neither yes nor no"),
        ("Leave", "20 Mar 2026 to 16 Mar 2026", "before it starts"),
        ("Wage", "1,250", "could be thousands or a decimal"),
    ],
)
def test_a_bad_cell_is_named_with_its_cause(heading, cell, cause):
    with pytest.raises(InputError, match=r"^Staff!B2: ") as refusal:
        one(heading, [cell])
    assert cause in str(refusal.value)
