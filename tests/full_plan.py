"""Plans that use every feature of the saved format.

tests/core/files/workbook/version-1.xlsx must always open as `version_1_plan()`, and so for each
version. Neither may change: a later version of the format gets a file and a function of its own.
"""

from dataclasses import replace
from datetime import date

import numpy as np

from core.model.actuals import Actuals, Agreed, QueueActuals, Reported
from core.model.agreement import Agreement, Period, Standing
from core.model.break_table import LengthBreak
from core.model.calendar import Calendar, Event, Repeat
from core.model.contract_text import parse_pattern
from core.model.contracts import Contract, Range, Terms, Weekends
from core.model.forecast import Forecast, QueueCalls, Spread, Uncertainty
from core.model.hiring import Hiring, Intake, MonthCalls, Offer
from core.model.history import History
from core.model.hours import ALL_DAY, Span, WeeklyHours
from core.model.leave import Entitlement, LeaveBook, Request, Status
from core.model.named_shifts import NamedShift
from core.model.odd_cells import OddCell
from core.model.plan import Plan
from core.model.premiums import Premiums
from core.model.queues import CallQueue, Channel, QueueGroup, Skill
from core.model.rescue import RescueTerms
from core.model.roster import Block, Break, Line, Pause, Roster, Shift
from core.model.rules import Formula, Rules
from core.model.shift_types import BreakRule, ShiftType, Tour, TourCap
from core.model.simulated import Simulated, Verdict
from core.model.solving import Bounds, BuildReport, Method, SolverSettings, Stopped
from core.model.study import Chart, Column, Study, Unit
from core.model.team import PastWeek, Person
from core.model.time_off import Absence, AbsenceKind, Activity
from core.model.week import WeekGrid


def every_feature_plan():
    """When the model gains a field, set it here, on top of what the last frozen version has."""
    plan = _with_queues(_with_hiring(_with_leave_book(version_2_plan())))
    first = replace(plan.team[0], number="00417", starts=date(2025, 1, 6), leaves=date(2027, 6, 30))
    averaged = {"week_varies_by": 270, "averaged_weeks": 4, "allowed_shifts": ("Early", "=Night")}
    last = replace(plan.team[-1], terms=replace(plan.team[-1].terms, **averaged))
    rules = replace(
        plan.rules,
        named_shifts=(NamedShift("Early", Span(480, 960)), NamedShift("=Night", Span(1320, 1800))),
        max_daily_hours=10.5,
        premiums=replace(plan.rules.premiums, daily_overtime_hours=8),
    )
    unresolved = (
        OddCell(first.name, "Hours", "=ask HR", "weekly_minutes", source="staff.csv, C4"),
        OddCell(first.name, "Mon", "9-?", day=0, monday=date(2026, 3, 2)),
    )
    return replace(plan, rules=rules, team=(first, *plan.team[1:-1], last), unresolved=unresolved)


def _with_queues(plan):
    hours = WeeklyHours((Span(540, 1020),) * 5 + (None,) * 2).with_day(
        1, [Span(0, 60), Span(90, 99)]
    )
    queues = (
        CallQueue(
            "=Sales", Channel.PHONE, 82.5, 15, 300, 410, 200, hours, 2, sources=("S1", "S;2")
        ),
        CallQueue("Chat (2)", Channel.CHAT, at_once=3, has_target=False),
        CallQueue("Email", Channel.EMAIL, 90, 8 * 3600),
    )
    rules = replace(
        plan.rules,
        queues=queues,
        queue_groups=(QueueGroup("Live", ("=Sales", "Chat (2)"), 75, 120), QueueGroup("All")),
        queue_correlation=0.45,
        open_skills=("=Sales", "Email"),
        busiest_percent=80,
        email_in_blocks=True,
        block_minutes=90,
    )
    whole, history = plan.forecast, plan.history
    parts = (
        QueueCalls("=Sales", whole.calls, whole.handle_seconds, whole.uncertainty),
        QueueCalls("Chat (2)", (0.1,) * 336),
        QueueCalls("Email", (1 / 3,) * 168, backlog=40),
    )
    so_far = QueueActuals("=Sales", plan.actuals.reports), QueueActuals("Email", backlog=0)
    past = (
        ("=Sales", history),
        ("Email", History(history.grid, history.days[:1], history.calls[:1])),
    )
    skills = Skill("Chat (2)", True, 12.5), Skill("=Sales", False, -10), Skill("Email")
    line = plan.roster.lines[0]
    blocks = Block(Channel.CHAT, 0, 120), Block(Channel.EMAIL, 300, 210)
    line = replace(line, shifts=(replace(line.shifts[0], blocks=blocks), *line.shifts[1:]))
    roster = Roster((line, *plan.roster.lines[1:]))
    return replace(
        plan,
        rules=rules,
        forecast=replace(whole, parts=parts),
        history=replace(history, parts=past),
        actuals=replace(plan.actuals, parts=so_far),
        team=(replace(plan.team[0], skills=skills), *plan.team[1:]),
        roster=roster,
        published=(*plan.published, roster),
        settings=replace(plan.settings, formula_alone=True),
    )


def _with_hiring(plan):
    day, offers = date(2026, 4, 6), (Offer("=Full time"), Offer("20 h", ("Sales", "=Help"), 30))
    lists = (MonthCalls(day, 41200.5),), (Intake(day, "=Full time", 6),)
    hiring = Hiring(9, 3.5, 4, 3, 12, 6, 55, 2, 12, 6, (day,), offers, 900, 2.5, -4, 8, *lists)
    errors = replace(plan.forecast.uncertainty, storm_chance=0.08, storm_size=0.45)
    calendar = replace(plan.calendar, other_holidays=("Carnival", "New Year's Eve"))
    forecast = replace(plan.forecast, uncertainty=errors)
    return replace(plan, forecast=forecast, calendar=calendar, hiring=hiring)


def _with_leave_book(plan):
    who, days = plan.team[0].identity, (date(2026, 5, 4), date(2026, 5, 6))
    requests = Request(who, *days), Request(who, *days, "=Study", Span(540, 780), Status.REFUSED)
    book = LeaveBook(requests, (Entitlement(who, 25.5), Entitlement(who, -2, 2026)), 4)
    return replace(plan, leave_book=book, rescue=replace(plan.rescue, may_ask_sick=True))


def version_2_plan():
    plan = version_1_plan()
    roster = Roster((*plan.roster.lines, *_lines_by_hours()))
    first = Roster((replace(roster.lines[0], shifts=()), *roster.lines[2:]))
    learned = {"week_lean": 0.25, "week_shift": 0.1, "handle_cv": 0.04, "absence_cv": 0.03}
    uncertainty, calls = replace(plan.forecast.uncertainty, **learned), plan.history.calls
    reports = Reported(540, 30, 41, 30, 73.2, 3, 310, 18), Reported(1440, 1440, 800)
    agreed = (Agreed("Sample Łukasz", 4, 390, 540),)
    unasked = frozenset({"Sample Bo"}), frozenset({"Sample, Ann; B", "=1+1"})
    bill_run = Event("=Bill run", date(2026, 3, 3), 2, 0.2, Repeat.MONTHLY)
    return replace(
        plan,
        forecast=replace(plan.forecast, uncertainty=uncertainty),
        history=replace(plan.history, forecasts=calls + 1, absence=calls / 100),
        agreement=Agreement(Period.WEEKS, 5, 3, Standing(8200, 78.5, 4.2, 21), False, 5, 25, 88),
        actuals=Actuals(
            reports, plan.forecast.monday, "so far.csv", (2.5,) * plan.grid.size, agreed
        ),
        rescue=RescueTerms(90, 180, 480, 300, False, True, *unasked),
        calendar=Calendar("DE-BY", (bill_run,), ((0, (Span(480, 1080),)),)),
        simulated=Simulated(0.8, Verdict(0.12, 0.017, 310, scatter=0.015)),
        rules=_rules_by_hours(plan.rules),
        team=(*plan.team, *_team_by_hours()),
        roster=roster,
        settings=replace(plan.settings, max_changes=12),
        report=replace(plan.report, fairness_cost=12.5, basis="sha-4567"),
        studies=tuple(replace(study, basis="sha-0123") for study in plan.studies),
        activities=_activities(),
        published=(first, roster),
        carried_in=(Shift(6, 1320, 500, (Break("Tea", 200, 10),)), Shift(6, 1380, 240)),
        time_zone="Europe/Berlin",
        identity="0123456789abcdef0123456789abcdef",
    )


def _rules_by_hours(rules):
    terms = Terms(Range(2250, 2310), Range(4, 5), Range(360, 570), 90, False, None, True, 150)
    return replace(
        rules,
        opening_hours=rules.opening_hours.with_day(6, [Span(540, 780), Span(900, 1020)]),
        contracts=(
            Contract("Flexible", replace(terms, weekends=Weekends(1, 3)), 14.25),
            Contract("Students", Terms(Range(720, 1200))),
        ),
        open_contract="Students",
        break_table=(
            LengthBreak(360, BreakRule("Lunch", 30, 180, 300, paid=False)),
            LengthBreak(545, BreakRule("Rest", 15, 390, 510)),
        ),
        premiums=Premiums(10, Span(1140, 1380), 25, Span(1380, 1740), 12.5, 100, 35),
        absence_kinds=(AbsenceKind("Sick"), AbsenceKind("Exam", paid=False)),
        max_weekends=Weekends(2, 4),
        fairness_percent=0.5,
        early_before=450,
        late_after=1440,
    )


def _team_by_hours():
    absences = (
        Absence("Sick", frozenset({1}), counts_minutes=465),
        Absence("Exam", frozenset({3}), hours=Span(660, 780)),
        Absence("Leave", first=date(2026, 3, 6), last=date(2026, 3, 20)),
    )
    record = PastWeek(frozenset({0, 1, 5}), 1, 2, 1, 3), PastWeek(), PastWeek(frozenset({6}))
    hours = WeeklyHours().with_day(0, [Span(480, 750), Span(900, 1260)])
    rotation = Terms(pattern=parse_pattern("Mon-Thu 9-15; Sat 9-11, 14-16 | off | Fri 22-6"))
    return (
        Person("Sample, Ann; B", "Équipe A", (), None, hours, contract="Flexible", record=record),
        Person("Sample Łukasz", terms=rotation, rotation_week=3),
        Person("Sample Bo", terms=Terms(Range(1800, 1800), start_spread=1440), absences=absences),
    )


def _lines_by_hours():
    split = Shift.in_parts(0, [Span(540, 720), Span(960, 1200)])
    split = replace(split, breaks=(*split.breaks, Break("Huddle", 60, 30, kind=Pause.ACTIVITY)))
    exam = Break("Away", 120, 120, False, Pause.ABSENCE), Break("Lunch", 270, 30, False)
    return (
        Line("Sample, Ann; B", "Flexible", (split,), locked_off=frozenset({5, 6})),
        Line("Sample Łukasz", "", (Shift(4, 1320, 480),), agreed_overtime=90),
        Line("Sample Bo", "", (Shift(3, 540, 480, exam),)),
    )


def _activities():
    people = "Sample, Ann; B", "Sample Bo"
    return (
        Activity("Huddle", 30, frozenset({0}), Span(600, 630), people[:1], weekly=True),
        Activity("One-to-one", 20, frozenset({2, 3}), Span(540, 1020), people, ("<b>x",), 1),
    )


def version_1_plan():
    report = BuildReport(
        Method.L_SHAPED,
        Bounds(2.5, 1830.25, 1841.0000000000002),
        Stopped.TIME,
        ("The team is thin on Sunday.", "=One more person would add 6 points."),
    )
    settings = SolverSettings(Method.L_SHAPED, True, 80, 7, 0.25, 90)
    return Plan(
        _forecast(),
        _rules(),
        _team(),
        _roster(),
        settings,
        "Sample désk <b>",
        report,
        _history(),
        _studies(),
    )


def _forecast():
    uncertainty = Uncertainty(
        week_cv=0.04,
        day_cv=0.07,
        interval_cv=0.1 + 0.02,
        by_day=(0.15, None, None, None, None, 0.2, None),
        by_interval=tuple(0.3 if hour % 24 == 8 else None for hour in range(168)),
        spread=Spread.SKEWED,
        tail_degrees=6.5,
        carry_over=0.35,
    )
    calls = tuple(hour % 24 / 3 for hour in range(168))
    handle_seconds = tuple(240.5 if hour % 24 > 17 else None for hour in range(168))
    return Forecast(WeekGrid(60), calls, handle_seconds, uncertainty, date(2026, 3, 2))


def _rules():
    breaks = BreakRule("Break", 15, 90, 150), BreakRule("Lunch", 30, 210, 300, paid=False)
    days = ShiftType("Days", 5, 510, 420, 660, 15, 12.75, 20, False, breaks)
    nights = ShiftType("Nights", 4, 500, earliest_start=1260, latest_start=60)
    hours = (ALL_DAY, *[Span(420, 1440)] * 3, Span(420, 1830), None, Span(540, 1020))
    return Rules(
        target_percent=85.5,
        target_seconds=30,
        formula=Formula.EARLY_ABANDONS_LEFT_OUT,
        confidence_percent=None,
        penalty_per_point=250,
        wage=11.5,
        handle_seconds=280,
        patience_seconds=387,
        shrinkage_percent=7,
        opening_hours=WeeklyHours(hours),
        ignore_closed_calls=True,
        min_agents=1,
        min_level_percent=40,
        shift_types=(days, nights),
        max_per_tour=6,
        tour_caps=(TourCap(Tour("Nights", (0, 1, 5, 6), 1320), 2),),
        max_hires=None,
        min_rest_hours=10.5,
        max_days_in_row=5,
        max_weekly_hours=44,
    )


def _team():
    hours = WeeklyHours((Span(480, 1080), ALL_DAY, None, Span(1320, 1800), *[ALL_DAY] * 3))
    leave, days_off = frozenset({2}), frozenset({5, 6})
    return (
        Person("Sample Zoë", "Équipe A", ("Days",), 13.37, hours, leave, 510, days_off, 37.5, -120),
        Person("=1+1", "<b>x", ("Nights", "Days"), last_shift_end=380),
        Person("見本 太郎"),
    )


def _roster():
    breaks = Break("Break", 105, 15), Break("Lunch", 240, 30, paid=False)
    days = Shift(0, 510, 510, breaks), Shift(1, 540, 510, breaks, locked=True), Shift(4, 480, 240)
    nights = Shift(0, 1320, 500), Shift(6, 1320, 500, (Break("Tea", 200, 10),))
    return Roster(
        (
            Line("Sample Zoë", "Days", days),
            Line("=1+1", "Nights", nights, locked=True),
            Line("見本 太郎", "Days"),
            Line("Open line 1", "Nights", (Shift(3, 940, 500),)),
        )
    )


def _history():
    days = date(2026, 2, 16), date(2026, 2, 17), date(2026, 2, 23)
    calls = np.arange(3 * 48, dtype=float).reshape(3, 48) % 17
    calls[1, :14] = np.nan
    measures = calls, 200 + calls / 3, calls // 8, 11 * calls
    return History(WeekGrid(30), days, *measures, frozenset(days[1:2]), frozenset(days[2:]))


def _studies():
    wages = Column("wages", "Wages", Unit.MONEY)
    tradeoff = Study(
        "tradeoff",
        "What does more certainty cost?",
        "Going from 52% to 91% costs 900 a week.",
        (wages, Column("chance", "Chance of passing", Unit.SHARE)),
        ((11200.0, 0.52), (11600.0, 0.78), (12100.0, 0.91)),
        Chart("wages", ("chance",)),
        "0123e5",
    )
    methods = Study(
        "methods",
        "What do I save over the usual method?",
        "About 6%.",
        (
            Column("method", "Method", Unit.TEXT),
            wages,
            Column("total", "Total", Unit.MONEY),
            Column("people", "People", Unit.NUMBER),
        ),
        (("CallRoster", 12100.0, 12250.5, 30.0), ("=Erlang C", 12900.0, 13020.0, None)),
        Chart("method", ("wages", "total")),
    )
    return tradeoff, methods
