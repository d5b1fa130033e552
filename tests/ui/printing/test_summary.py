import re
from dataclasses import replace

import pytest
from PySide6.QtCore import QLocale

from core.analysis.scoring import score_plan
from core.model.agreement import Agreement, Period, Standing
from core.model.premiums import Premiums
from core.model.roster import Roster
from core.model.solving import Bounds, BuildReport, Method, Stopped
from tests.lived_in import with_shift
from tests.plans import staffed_office
from ui.printing.options import Paper, Printout
from ui.printing.summary_charts import shades

OFFICE = staffed_office(12)


def ruled(plan, **rules):
    return replace(plan, rules=replace(plan.rules, **rules))


@pytest.mark.parametrize("paper", Paper)
def test_it_is_one_page_with_the_figures_and_each_days_service_level(printed, paper):
    (page,) = printed(OFFICE, Printout.SUMMARY, paper=paper)
    score = score_plan(OFFICE)
    assert "£4,800 Wages" in page  # 12 people, 40 paid hours, 10 an hour
    assert "penalty" not in page
    rules = replace(OFFICE.rules, confidence_percent=None)
    (priced,) = printed(replace(OFFICE, rules=rules), Printout.SUMMARY, paper=paper)
    assert f"£{4800 + score.expected_penalty:,.0f} Expected cost" in priced
    assert f"{score.confidence:.0%} Chance of meeting 80/20" in page
    assert f"Mon 2 Mar 760 {score.outcome.day_levels[0]:.1%} 12 96 £960" in page
    assert "breaks working rules" not in page


@pytest.mark.parametrize(
    ("wanted", "verdict"),
    [(99, "This roster falls short"), (1, "This roster will do"), (None, "The chance of meeting")],
)
def test_it_leads_with_whether_the_chance_wanted_is_met(printed, wanted, verdict):
    (page,) = printed(ruled(OFFICE, confidence_percent=wanted), Printout.SUMMARY)
    assert page.partition(" 2026 ")[2].startswith(verdict)


@pytest.mark.parametrize(("locale", "end"), [("en_GB", "18:00"), ("en_US", "6:00pm")])
def test_it_names_the_weakest_hours_on_the_users_clock(printed, locale, end):
    QLocale.setDefault(QLocale(locale))
    plan = staffed_office(12)
    for person in plan.team:
        plan = with_shift(plan, person.name, 3, (480, 840))
    (page,) = printed(plan, Printout.SUMMARY)
    assert re.search(rf"Weakest Thursday (14:00|2:00pm)–{end}, when \d+ calls .* of 0%", page)


def test_the_days_wages_add_up_to_the_weeks_with_premiums_too(printed):
    plan = with_shift(
        ruled(OFFICE, premiums=Premiums(saturday_percent=50)), "Sample 001", 5, (540, 780)
    )
    (page,) = printed(plan, Printout.SUMMARY)
    assert "Sat 7 Mar 0 1 4 £60" in page
    assert "£4,860 Wages" in page


def test_a_roster_that_falls_short_is_given_a_remedy(printed):
    short, enough = (
        printed(ruled(OFFICE, confidence_percent=n), Printout.SUMMARY)[0] for n in (99, 1)
    )
    assert re.search(r"Remedy About \d+ more hours", short)
    assert "Remedy None is needed." in enough


def test_the_notes_of_a_build_are_printed_only_while_they_hold(printed):
    report = BuildReport(Method.FAST, Bounds(1, 2, 3), Stopped.GAP, ("A sample note.",))
    assert "A sample note." in printed(replace(OFFICE, report=report), Printout.SUMMARY)[0]
    outdated = replace(OFFICE, report=replace(report, basis="of other inputs"))
    assert "A sample note." not in printed(outdated, Printout.SUMMARY)[0]


def test_it_gives_the_months_standing(printed):
    plan = replace(OFFICE, agreement=Agreement(Period.MONTH, so_far=Standing(1000, 70)))
    (page,) = printed(plan, Printout.SUMMARY)
    assert "March has had 1,000 calls at 70.0%" in page
    assert "Chance of meeting 80/20 in March" in page


def test_it_owns_up_to_broken_rules(printed):
    plan = ruled(staffed_office(3), max_weekly_hours=35)
    assert "breaks working rules: weekly hours (3)" in printed(plan, Printout.SUMMARY)[0]


def test_a_week_with_no_calls_and_no_staff_still_prints(printed):
    forecast = replace(OFFICE.forecast, calls=(0,) * OFFICE.grid.size)
    plan = replace(OFFICE, forecast=forecast, team=(), roster=Roster())
    assert "£0 Wages" in printed(plan, Printout.SUMMARY)[0]


@pytest.mark.parametrize("goal", [0.01, 0.3, 0.8, 0.855, 0.999])
def test_the_shades_darken_all_the_way_from_the_target_to_nought(goal):
    lows, inks = zip(*shades(goal), strict=True)
    assert (lows[0] >= 100 * goal, lows[-1]) == (True, 0)
    assert list(inks) == sorted(set(inks), reverse=True)
    assert lows[-2] <= 25


def test_the_weeks_service_level_is_that_of_its_days_however_unsure_the_calls(printed):
    errors = replace(
        OFFICE.forecast.uncertainty, week_cv=0.3, day_cv=0.05, by_day=(0.1,) + (None,) * 6
    )
    plan = replace(OFFICE, forecast=replace(OFFICE.forecast, uncertainty=errors))
    (page,) = printed(plan, Printout.SUMMARY)
    days = [float(level) for level in re.findall(r"Mar 760 ([\d.]+)%", page)]
    week = float(re.search(r"Week 3,\d+ ([\d.]+)%", page)[1])
    assert week == round(100 * score_plan(plan).mean_tsf, 1)
    assert sum(days) / 5 == pytest.approx(week, abs=0.5)
    assert "5% to 10% for a day" in page


def test_overtime_is_paid_on_the_last_hours_of_the_week(printed):
    plan = with_shift(OFFICE, "Sample 001", 5, (540, 780))
    first, *others = plan.roster.lines
    plan = replace(plan, roster=Roster((replace(first, agreed_overtime=240), *others)))
    (page,) = printed(plan, Printout.SUMMARY)
    assert re.search(r"Mon 2 Mar 760 \S+ 12 96 £960 ", page)
    assert "Sat 7 Mar 0 1 4 £60" in page
