"""Hypothesis strategies for plans that are valid, and as awkward as the model allows."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
from hypothesis import strategies as st

from core.model.actuals import Actuals, Agreed, Reported
from core.model.agreement import Agreement, Period, Standing
from core.model.break_table import LengthBreak
from core.model.calendar import Calendar, Event, Repeat
from core.model.contracts import Contract, Range, Terms, Weekends
from core.model.forecast import Forecast, Spread, Uncertainty
from core.model.history import ALL_MEASURES, History
from core.model.hours import ALL_DAY, Span, WeeklyHours
from core.model.plan import Plan
from core.model.premiums import Premiums
from core.model.rescue import RescueTerms
from core.model.roster import Break, Line, Pause, Roster, Shift
from core.model.rules import Formula, Rules
from core.model.shift_types import BreakRule, ShiftType, Tour, TourCap
from core.model.simulated import Simulated, Verdict
from core.model.solving import Bounds, BuildReport, Method, SolverSettings, Stopped
from core.model.study import Chart, Column, Study, Unit
from core.model.team import PastWeek, Person
from core.model.time_off import USUAL_ABSENCES, Absence, AbsenceKind, Activity
from core.model.week import INTERVAL_CHOICES, WeekGrid

AWKWARD = [
    "=1+1", "<b>x", "<r>x</r>", "007", "1e5", "TRUE", "#REF!", "_x0041_", '"x"', '" x"', "'x",
    "Name", "Mon", "off", "Note 1", "Title", "a  b", "&P", "9-17", "{=A1}", "http://a.example", "𝒳",
]  # fmt: skip

texts = st.sampled_from([*AWKWARD, "", " x ", "a\r\nb", "\x00", "\udce9"]) | st.text(max_size=12)
names = st.sampled_from(AWKWARD) | st.text(
    st.characters(min_codepoint=32, max_codepoint=0x1FFFF, exclude_characters=",;\ufffe\uffff"),
    max_size=12,
).map(lambda text: text.strip() or "x")
clocks = st.integers(0, 1439)
days = st.frozensets(st.integers(0, 6))
dates = st.dates(date(1899, 1, 2), date(2200, 1, 1))
grids = st.sampled_from(INTERVAL_CHOICES).map(WeekGrid)
spans = st.builds(lambda start, length: Span(start, start + length), clocks, st.integers(1, 1440))


def maybe(strategy):
    return st.none() | strategy


def several(strategy, most, fewest=0, **options):
    return st.lists(strategy, min_size=fewest, max_size=most, **options).map(tuple)


def repeating(strategy, size):
    """Drawing each of a week's values would use up Hypothesis's budget for one example."""
    return several(strategy, 5, 1).map(lambda few: (few * size)[:size])


def by_name(part):
    return part.name.casefold()


def ranges(low, high):
    return several(st.integers(low, high), 2, 2).map(lambda ends: Range(*sorted(ends)))


def _in_parts(edges):
    return tuple(map(Span, (edges := sorted(edges))[::2], edges[1::2]))


parts = st.sets(clocks, max_size=6).map(_in_parts)
weekly_hours = repeating(parts | several(spans | st.just(ALL_DAY), 1), 7).map(WeeklyHours.of)
weekends = ranges(1, 8).map(lambda ends: Weekends(*ends))
terms = st.just(Terms()) | st.builds(
    Terms,
    maybe(ranges(0, 10_080)),
    maybe(ranges(0, 7)),
    maybe(ranges(15, 1440)),
    maybe(st.integers(0, 1440)),
    maybe(st.booleans()),
    maybe(several(weekly_hours, 2, 1)),
    maybe(st.booleans()),
    maybe(st.integers(0, 2400)),
    maybe(weekends),
)
percents = st.floats(0, 1000)
premiums = st.builds(Premiums, percents, spans, percents, spans, percents, percents, percents)
length_breaks = st.builds(
    lambda over, name, minutes, starts, paid: LengthBreak(
        over, BreakRule(name, minutes, *starts, paid)
    ),
    clocks, names, st.integers(1, 240), ranges(0, 1440), st.booleans(),
)  # fmt: skip
some_days = days.map(lambda some: some or frozenset({0}))
absences = st.builds(
    lambda kind, when, hours, counts: Absence(kind, *when, hours, counts),
    names,
    some_days.map(lambda some: (some, None, None))
    | several(dates, 2, 2).map(lambda ends: (frozenset(), *sorted(ends))),
    maybe(spans),
    maybe(clocks),
)
past_weeks = st.builds(
    lambda worked, counts, wishes: PastWeek(worked, *counts, *wishes),
    days,
    ranges(0, 7),
    ranges(0, 8),
)
listed = several(names | st.sampled_from(["Sample, A", 'a; "b"']), 3)
activities = spans.filter(lambda window: window.minutes >= 5).flatmap(
    lambda window: st.builds(
        Activity, names, st.integers(5, window.minutes), some_days, st.just(window), listed, listed,
        maybe(st.integers(1, 50)), st.booleans(),
    )
)  # fmt: skip


@st.composite
def forecasts(draw):
    grid, cv = draw(grids), st.floats(0, 3)
    uncertainty = st.builds(
        Uncertainty,
        cv,
        cv,
        cv,
        repeating(maybe(cv), 7),
        repeating(maybe(cv), grid.size),
        st.sampled_from(Spread),
        maybe(st.floats(2.5, 1000)),
        st.floats(0, 0.99),
        week_lean=st.floats(0, 0.5),
        week_shift=st.floats(-0.5, 0.5),
        handle_cv=st.floats(0, 0.2),
        absence_cv=st.floats(0, 0.2),
    )
    return Forecast(
        grid,
        draw(repeating(st.floats(0, 1e6), grid.size)),
        draw(repeating(maybe(st.floats(1, 14_400)), grid.size)),
        draw(uncertainty),
        draw(maybe(dates.map(lambda day: day - timedelta(day.weekday())))),
    )


@st.composite
def breaks_within(draw, minutes):
    """(name, offset, minutes, paid) for breaks that do not overlap."""
    edges = sorted(draw(st.sets(st.integers(0, minutes), max_size=5)))
    return [
        (draw(names), start, min(end - start, 240), draw(st.booleans()))
        for start, end in zip(edges[::2], edges[1::2], strict=False)
    ]


@st.composite
def shift_types(draw):
    minutes = draw(st.integers(15, 1440))
    breaks = tuple(
        BreakRule(name, length, start, draw(st.integers(start, minutes - length)), paid)
        for name, start, length, paid in draw(breaks_within(minutes))
    )
    return ShiftType(
        draw(names),
        draw(st.integers(1, 7)),
        minutes,
        draw(clocks),
        draw(clocks),
        draw(maybe(st.integers(5, 1440))),
        draw(maybe(st.floats(0, 1e12))),
        draw(maybe(st.integers(0, 1000))),
        draw(st.booleans()),
        breaks,
    )


def rules(kinds, contracts=()):
    with_hours = [contract.name for contract in contracts if contract.terms.by_hours]
    kind_names = st.sampled_from([kind.name for kind in kinds])
    tours = st.builds(Tour, kind_names, days.map(lambda some: tuple(sorted(some or {0}))), clocks)
    return st.builds(
        Rules,
        target_percent=st.floats(1, 99.9),
        target_seconds=st.floats(0, 3600),
        formula=st.sampled_from(Formula),
        confidence_percent=maybe(st.floats(1, 99.5)),
        penalty_per_point=st.floats(0, 1e12),
        wage=st.floats(0.01, 1e12),
        handle_seconds=st.floats(1, 14_400),
        patience_seconds=maybe(st.floats(1, 1e6)),
        shrinkage_percent=st.floats(0, 90),
        opening_hours=weekly_hours,
        ignore_closed_calls=st.booleans(),
        min_agents=st.integers(0, 10_000),
        min_level_percent=st.floats(0, 99),
        shift_types=st.just(kinds),
        max_per_tour=maybe(st.integers(1, 1000)),
        tour_caps=several(st.builds(TourCap, tours, st.integers(0, 1000)), 2),
        max_hires=maybe(st.integers(0, 1000)),
        min_rest_hours=st.floats(0, 48),
        max_days_in_row=st.integers(1, 7),
        max_weekly_hours=st.floats(1, 168),
        contracts=st.just(contracts),
        open_contract=st.sampled_from(["", *with_hours]),
        break_table=several(length_breaks, 2),
        premiums=premiums,
        absence_kinds=st.just(USUAL_ABSENCES)
        | several(st.builds(AbsenceKind, names, st.booleans()), 2, unique_by=by_name),
        max_weekends=maybe(weekends),
        fairness_percent=st.floats(0, 100),
        early_before=st.integers(0, 1440),
        late_after=st.integers(0, 1440),
    )


def people(kinds, contracts=()):
    return st.builds(
        Person,
        names,
        st.just("") | names,
        several(st.sampled_from([kind.name for kind in kinds]), 2),
        maybe(st.floats(0, 1e12)),
        weekly_hours,
        days,
        maybe(clocks),
        days,
        maybe(st.floats(1, 168)),
        maybe(st.integers(-10_080, 1440)),
        st.sampled_from(["", *(contract.name for contract in contracts)]),
        terms,
        st.integers(1, 52),
        several(absences, 2),
        several(past_weeks, 2),
    )


@st.composite
def shifts(draw):
    minutes = draw(st.integers(15, 1440))
    pauses = st.sampled_from(Pause)
    breaks = tuple(Break(*pause, draw(pauses)) for pause in draw(breaks_within(minutes)))
    if draw(st.booleans()):  # as the window makes the gaps of a split shift
        gap = {"name": "Split", "paid": False}
        breaks = tuple(replace(b, **gap) if b.kind is Pause.SPLIT else b for b in breaks)
    return Shift(draw(st.integers(0, 6)), draw(clocks), minutes, breaks, draw(st.booleans()))


def rosters(team, kinds):
    lines = st.builds(
        Line,
        st.sampled_from(["Open line 1", *(person.name for person in team)]) | names,
        st.sampled_from([kind.name for kind in kinds]) | texts,
        several(shifts(), 3, unique_by=lambda shift: shift.day),
        st.booleans(),
        days,
        maybe(st.integers(0, 10_080)),
    )
    return several(lines, 3, unique_by=by_name).map(Roster)


@st.composite
def histories(draw):
    grid, dated = draw(grids), sorted(draw(st.sets(dates, min_size=1, max_size=3)))
    values = repeating(st.floats(0, 1e9) | st.just(np.nan), len(dated) * grid.per_day)
    arrays = values.map(lambda flat: np.reshape(flat, (len(dated), -1)))
    marks = st.frozensets(st.sampled_from(dated) | dates, max_size=2)
    optional = {name: draw(maybe(arrays)) for name in ALL_MEASURES[1:]}
    if optional["absence"] is not None:
        optional["absence"] = optional["absence"] / 1e9
    marked = {"excluded": draw(marks), "included": draw(marks)}
    return History(grid, tuple(dated), draw(arrays), **marked, **optional)


@st.composite
def studies(draw):
    columns = draw(several(st.builds(Column, texts, texts, st.sampled_from(Unit)), 3, 1))
    cells = texts | st.floats(allow_nan=False, allow_infinity=False)
    rows = draw(several(st.tuples(cells, *[maybe(cells)] * (len(columns) - 1)), 3))
    keys = st.sampled_from([column.key for column in columns])
    chart = draw(maybe(st.builds(Chart, keys, several(keys, 2))))
    return Study(draw(texts), draw(texts), draw(texts), columns, rows, chart, draw(texts))


settings = st.builds(
    SolverSettings,
    st.sampled_from(Method),
    st.booleans(),
    maybe(st.integers(1, 20_000)),
    st.integers(0, 2**32 - 1),
    maybe(st.floats(0, 100)),
    st.floats(0.1, 86_400),
    maybe(st.integers(0, 1000)),
)
costs = st.floats(allow_nan=False)
reports = st.builds(
    BuildReport,
    st.sampled_from(Method),
    st.builds(Bounds, st.floats(0, 1e5), costs, maybe(costs)),
    st.sampled_from(Stopped),
    several(texts, 3),
    maybe(costs),
    texts,
)


shares, seconds = st.floats(0, 100), st.floats(1, 3600)
agreements = st.just(Agreement()) | st.builds(
    lambda period, weeks, *rest: Agreement(period, weeks.high, weeks.low, *rest),
    st.sampled_from(Period),
    ranges(1, 53),
    maybe(st.builds(Standing, st.floats(0, 1e10), shares, maybe(shares), maybe(seconds))),
    st.booleans(),
    st.floats(0.1, 99),
    maybe(seconds),
    maybe(st.floats(10, 100)),
)
some_names = listed.map(frozenset)
rescue_terms = st.just(RescueTerms()) | st.builds(
    RescueTerms, clocks, st.integers(0, 720), st.integers(0, 3600), st.integers(30, 720),
    st.booleans(), st.booleans(), some_names, some_names,
)  # fmt: skip
events = st.builds(
    Event, names, st.dates(date(1901, 1, 1), date(2199, 1, 1)), st.integers(1, 92),
    maybe(st.floats(-1, 10)), st.sampled_from(Repeat),
)  # fmt: skip
usual_hours = st.dictionaries(st.integers(0, 6), parts | several(spans, 1), max_size=2)
calendars = st.builds(
    Calendar,
    st.sampled_from(["", "FR", "DE-BY"]),
    several(events, 2),
    usual_hours.map(lambda by_day: tuple(sorted(by_day.items()))),
)
verdicts = st.builds(Verdict, st.floats(-1, 1), st.floats(-1, 1), seconds, st.floats(0, 0.05))
simulations = st.builds(Simulated, maybe(st.floats(0, 3)), maybe(verdicts))


@st.composite
def actuals(draw, grid):
    edges = sorted(draw(st.sets(st.integers(0, 10_080), min_size=2, max_size=5)))
    counts = maybe(st.floats(0, 10))
    figures = st.floats(10, 1e8), counts, maybe(shares), counts, maybe(seconds), maybe(seconds)
    reports = tuple(
        Reported(first, end - first, *map(draw, figures))
        for first, end in zip(edges[::2], edges[1::2], strict=False)
    )
    usual = draw(st.just(()) | repeating(st.floats(0, 1e4), grid.size))
    agreed = draw(several(st.builds(Agreed, names, st.integers(0, 6), clocks, clocks), 2))
    return Actuals(reports, draw(maybe(dates)), draw(texts), usual, agreed)


@st.composite
def plans(draw):
    kinds = draw(several(shift_types(), 3, 1, unique_by=by_name))
    untaken = names.filter(lambda name: name.casefold() not in map(by_name, kinds))
    shared = st.builds(Contract, untaken, terms, maybe(st.floats(0, 1e12)))
    contracts = draw(several(shared, 2, unique_by=by_name))
    team = draw(several(people(kinds, contracts), 3, unique_by=by_name))
    return Plan(
        forecast := draw(forecasts()),
        draw(rules(kinds, contracts)),
        team,
        draw(maybe(rosters(team, kinds))),
        draw(settings),
        draw(texts),
        draw(maybe(reports)),
        draw(maybe(histories())),
        draw(several(studies(), 2)),
        draw(several(activities, 2)),
        draw(several(rosters(team, kinds), 2)),
        draw(maybe(several(shifts().map(lambda shift: replace(shift, locked=False)), 2))),
        agreement=draw(agreements),
        actuals=draw(maybe(actuals(forecast.grid))),
        rescue=draw(rescue_terms),
        calendar=draw(calendars),
        simulated=draw(simulations),
        time_zone=draw(texts),
    )
