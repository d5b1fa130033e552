import csv
from collections import Counter
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from fractions import Fraction
from random import Random
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from core.analysis.payroll import Part, paid_absence, payroll
from core.analysis.scoring import score_plan
from core.files.atomic import WriteError
from core.files.exports.payroll import write_payroll
from core.files.exports.shifts import write_shifts
from core.files.workbook import write_plan
from core.model.contracts import Range, Terms
from core.model.errors import InputError
from core.model.forecast import Forecast
from core.model.hours import Span
from core.model.plan import Plan
from core.model.premiums import Premiums
from core.model.roster import Break, Line, Roster, Shift
from core.model.rules import Rules
from core.model.team import Person
from core.model.time_off import Absence
from core.rostering.editing.bookings import add_absence, set_away
from core.rostering.time_off import with_time_off
from core.schedule.centre import Centre
from core.schedule.weeks import add_week
from tests.plans import MONDAY
from tests.rostered_team import rostered_team

ZONE = ZoneInfo("Europe/London")
WEEKS = date(2026, 3, 23), date(2026, 10, 19), date(2026, 6, 1)  # the clocks go on, back, neither
KINDS = "Leave", "Sick", "Unpaid leave", "Training"


def random_week(seed):
    """Everyone works Saturday night, with no break or absence in its small hours."""
    pick, monday, team, lines = Random(seed), WEEKS[seed % 3], [], []
    evening, night, saturday, sunday, overtime = (
        pick.choice([0, 10, 25, 33, 50]) for _ in range(5)
    )
    spans = Span(pick.randrange(1000, 1200), 1330), Span(pick.randrange(1260, 1400), 1800)
    premiums = Premiums(evening, spans[0], night, spans[1], saturday, sunday, overtime)
    for n in range(4):
        shifts, away = [], []
        for day in (0, 1, 2, 3, 5):
            start, on = (
                pick.randrange(1200, 1300) if day == 5 else pick.randrange(1000),
                monday + timedelta(day),
            )
            if day < 5 and pick.random() < 0.25:
                counts = pick.choice([None, 415])
                away.append(Absence(pick.choice(KINDS), first=on, last=on, counts_minutes=counts))
                continue
            pauses = (
                Break("Tea", pick.randrange(20), 10),
                Break("Meal", pick.randrange(30, 60), 35, False),
            )
            shifts.append(Shift(day, start, pick.randrange(430, 440) + 100 * (day == 5), pauses))
            if pick.random() < 0.4:
                hours = Span(start + 100, start + pick.randrange(105, 130))
                away.append(Absence(pick.choice(KINDS), first=on, last=on, hours=hours))
        terms = Terms(Range(2000, 2000), Range(5, 5))
        team.append(
            Person(
                f"Sample {n}",
                wage=pick.randrange(900, 2500) / 100,
                terms=terms,
                absences=tuple(away),
            )
        )
        lines.append(Line(team[-1].name, "", tuple(shifts)))
    forecast = replace(Forecast.blank(), monday=monday)
    plan = Plan(
        forecast, Rules(premiums=premiums), tuple(team), Roster(tuple(lines)), time_zone=ZONE.key
    )
    return plan, with_time_off(plan)


def by_the_minute(plan, person):
    """Minutes by what they were, and the pay, from each real minute's time on the wall clock."""
    rates, minutes, pay, owed = plan.rules.premiums, Counter(), Fraction(0), 2000
    midnight = datetime.combine(plan.forecast.monday, time())
    for absence in (each for each in person.absences if not each.hours):
        minutes[absence.kind] += absence.counts_minutes or 400
        owed -= absence.counts_minutes or 400
    for shift in plan.roster.line(person.name).shifts:
        ends = (midnight + timedelta(minutes=shift.first_minute + n) for n in (0, shift.minutes))
        first, end = (each.replace(tzinfo=ZONE).astimezone(UTC) for each in ends)
        owed -= shift.minutes - 35
        for n in range((end - first) // timedelta(minutes=1)):
            wall = (first + timedelta(minutes=n)).astimezone(ZONE)
            clock = 60 * wall.hour + wall.minute
            away = [
                a.kind
                for a in person.absences
                if a.hours and a.first == wall.date() and a.hours.start <= clock < a.hours.end
            ]
            if away or not any(
                b.offset <= n < b.offset + b.minutes and not b.paid for b in shift.pauses
            ):
                minutes[away[0] if away else "Worked"] += 1
                percent = max(
                    rates.evening_percent * (rates.evening.start <= clock < rates.evening.end),
                    rates.night_percent * (clock >= rates.night.start or clock < 360),
                    rates.saturday_percent * (wall.weekday() == 5),
                    rates.sunday_percent * (wall.weekday() == 6),
                )
                pay += 0 if away else Fraction(percent, 100)
    minutes["Overtime"] = max(-owed, 0)
    pay += Fraction(minutes["Overtime"] * rates.overtime_percent, 100)
    pay += sum(minutes[kind] for kind in ("Worked", "Leave", "Sick", "Training"))
    return minutes, int(pay * round(100 * person.wage) / 60 + Fraction(1, 2))


@pytest.mark.parametrize("seed", range(24))
def test_pay_agrees_to_the_penny_with_a_sum_by_the_minute(seed):
    bare, plan = random_week(seed)
    found = payroll(Centre.of(plan))
    for person, row in zip(plan.team, found.people, strict=True):
        minutes, pennies = by_the_minute(bare, person)
        assert round(100 * row.pay) == pennies
        assert sum(round(100 * day.pay) for day in found.days if day.name == row.name) == pennies
        hours = (
            row.hours(Part.BASIC),
            row.hours(Part.OVERTIME),
            row.sick_hours,
            row.hours(Part.UNPAID),
        )
        due = (
            minutes["Worked"] - minutes["Overtime"],
            minutes["Overtime"],
            minutes["Sick"],
            minutes["Unpaid leave"],
        )
        assert [60 * each for each in hours] == pytest.approx(due)


def test_a_break_before_the_night_takes_nothing_from_its_premium():
    line = Line("Ana", "", (Shift(0, 17 * 60, 480, (Break("Lunch", 180, 30, False),)),))
    plan = Plan(
        Forecast.blank(), Rules(premiums=Premiums(night_percent=50)), roster=Roster((line,))
    )
    assert payroll(Centre.of(plan)).pay == 75 + 15


def test_a_sick_day_moves_pay_from_wages_to_absence_and_the_total_stays(tmp_path):
    plan = rostered_team(4)
    sick = set_away(plan, [("Sample 001", 1)], "Sick")
    assert payroll(Centre.of(sick)).pay == payroll(Centre.of(plan)).pay == 3 * 400 + 120
    assert score_plan(sick).labor_cost + paid_absence(sick).pay == 3 * 400 + 120
    write_shifts(sick, path := tmp_path / "shifts.csv")
    rows = [*csv.DictReader(path.read_text("utf-8-sig").splitlines())]
    assert (rows[1]["Paid hours"], rows[1]["Paid absence hours"]) == ("0", "8")


def test_a_whole_week_of_leave_pays_the_contract_and_no_more():
    away = Absence(first=MONDAY - timedelta(3), last=MONDAY + timedelta(9))
    plan = add_absence(replace(rostered_team(4), rules=Rules()), "Sample 001", away)
    assert payroll(Centre.of(plan)).people[0].hours(Part.ABSENCE) == 40


def test_a_range_cuts_across_weeks_and_says_what_has_no_roster():
    centre = add_week(add_week(Centre.of(rostered_team(1)), keep_roster=True))
    found = payroll(centre, MONDAY + timedelta(3), MONDAY + timedelta(7))
    assert (found.pay, found.notes) == (3 * 80, ())
    assert "2 of these days" in payroll(centre, last=MONDAY + timedelta(15)).notes[0]
    with pytest.raises(InputError, match="no roster from 2026-03-16"):
        payroll(centre, MONDAY + timedelta(14))


def test_the_files_keep_staff_numbers_and_names_as_text_and_spare_a_plan(tmp_path):
    line = Line("=1+1", "", (Shift(0, 540, 480),))
    team = (Person("=1+1", number="007", wage=1543.21),)
    plan = Plan(replace(Forecast.blank(), monday=MONDAY), team=team, roster=Roster((line,)))
    found = payroll(Centre.of(plan))
    write_payroll(found, tmp_path / "pay.xlsx")
    people, days = (
        [*sheet.iter_rows()][4] for sheet in openpyxl.load_workbook(tmp_path / "pay.xlsx")
    )
    assert [(c.value, c.data_type) for c in people[:2]] == [("007", "s"), ("=1+1", "s")]
    assert (days[2].value.date(), days[-1].value) == (MONDAY, 12345.68)
    paths = write_payroll(found, tmp_path / "pay.csv", decimal_comma=True)
    assert [p.read_text().splitlines()[1].split(";")[-1] for p in paths] == ["12345,68"] * 2
    write_plan(plan, tmp_path / "plan.xlsx")
    with pytest.raises(WriteError, match="saved plan"):
        write_payroll(found, tmp_path / "plan.xlsx")
