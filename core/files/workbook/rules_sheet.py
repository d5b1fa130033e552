"""The Rules sheet: every value that the plan has one of."""

from typing import Any

from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.contract_sheets import WEEKENDS
from core.files.workbook.kinds import (
    HOURS,
    MONEY,
    NUMBER,
    PERCENT,
    SECONDS,
    SHARE,
    WHOLE,
    YES_NO,
    Kind,
    Value,
)
from core.files.workbook.records import Field, Record, Settings, values_of
from core.files.workbook.team_sheet import weekly_hours
from core.model.forecast import MAX_CV, Forecast, Spread, Uncertainty
from core.model.hours import Span
from core.model.plan import Plan
from core.model.premiums import Premiums
from core.model.rules import Formula, Rules
from core.model.shift_types import ShiftType, TourCap
from core.model.solving import Method, SolverSettings
from core.model.text import format_spans
from core.model.week import DAY_NAMES, WeekGrid


def _read_open_hours(cell: Value) -> tuple[Span, ...]:
    """Unlike a person's hours, 9-5 runs to the next morning."""
    parts = cell.split(",") if isinstance(cell, str) else [cell]
    return tuple(filter(None, map(kinds.SPAN.read, parts)))


def _later(heading: str, kind: Kind, attribute: str, note: str = "") -> Field:
    """A row that plans of format 1 lack."""
    return Field(heading, kind, attribute, note, optional=True)


TIME_ZONE = _later(
    "Time zone", kinds.TEXT.or_blank(""), "time_zone", "Like Europe/Berlin. Empty: the computer's"
)
TITLE = Field("Title", kinds.TEXT.or_blank(""), "title")
_MONDAY = Field("Week starting", kinds.DATE.or_blank(), "monday", "A Monday, or empty")
_INTERVAL = Field(
    "Interval (minutes)", kinds.MINUTES, "interval_minutes", "As on the Forecast sheet"
)

_CONTRACT = (
    Field("Service level target", PERCENT, "target_percent", "Of the period's calls"),
    Field("Answered within (seconds)", SECONDS, "target_seconds"),
    Field("Service level formula", kinds.one_of(Formula), "formula"),
    Field(
        "Chance wanted",
        PERCENT.or_blank(),
        "confidence_percent",
        "Empty: weigh wages against the penalty",
        formerly="Chance of meeting the target",
    ),
    Field(
        "Penalty a point",
        MONEY,
        "penalty_per_point",
        "For each point by which the week falls short",
    ),
    Field("Wage an hour", MONEY, "wage", "Where neither the person nor the shift type has one"),
)
_CALLS = (
    Field("Handle time (seconds)", SECONDS, "handle_seconds", "Where the forecast gives none"),
    Field("Patience (seconds)", SECONDS.or_blank(), "patience_seconds", "Empty: nobody hangs up"),
    Field("Shrinkage", PERCENT, "shrinkage_percent", "Not counting the breaks on the roster"),
    Field("Ignore calls while closed", YES_NO, "ignore_closed_calls"),
)
_OPEN_HOURS = Kind(_read_open_hours, lambda spans: format_spans(spans) or "closed", blank=())
_OPEN = tuple(Field(f"Open on {day}", _OPEN_HOURS) for day in DAY_NAMES)
_STAFFING = (
    Field("Minimum staff", WHOLE, "min_agents", "On shift whenever the centre is open"),
    Field("Minimum service level", PERCENT, "min_level_percent", "In every interval"),
    Field("Most people on one tour", WHOLE.or_blank(), "max_per_tour", "Empty: no cap"),
    Field("Extra hires", WHOLE.or_blank(), "max_hires", "Beside a named team. Empty: no cap"),
    Field("Minimum rest (hours)", HOURS, "min_rest_hours", "Between two shifts"),
    Field("Most days in a row", WHOLE, "max_days_in_row"),
    Field("Most hours a week", HOURS, "max_weekly_hours", "Paid hours"),
    _later("Most hours a day", HOURS.or_blank(), "max_daily_hours", "Paid hours. Empty: no limit"),
    _later(
        "Contract of open lines", kinds.TEXT.or_blank(""), "open_contract", "Empty: the shift types"
    ),
)
_PREMIUMS = (
    _later("Evening premium", PERCENT, "evening_percent", "Of those for one hour, the highest"),
    _later("Evening hours", kinds.some(kinds.SPAN), "evening"),
    _later("Night premium", PERCENT, "night_percent"),
    _later("Night hours", kinds.some(kinds.SPAN), "night"),
    _later("Saturday premium", PERCENT, "saturday_percent"),
    _later("Sunday premium", PERCENT, "sunday_percent"),
    _later("Overtime premium", PERCENT, "overtime_percent", "For hours beyond the contract's"),
    _later("Daily overtime after (hours)", HOURS.or_blank(), "daily_overtime_hours", "Empty: none"),
)
_FAIRNESS = (
    _later("Most weekends", WEEKENDS.or_blank(), "max_weekends", "Like 1 in 3. Empty: no limit"),
    _later("Most that fairness may cost", PERCENT, "fairness_percent"),
    _later("Early shifts start before", kinds.CLOCK_TO_24, "early_before"),
    _later("Late shifts end after", kinds.CLOCK_TO_24, "late_after"),
)
_UNCERTAINTY = (
    Field("Uncertainty of the week", SHARE, "week_cv", "Standard deviation ÷ mean"),
    Field("Uncertainty of a day", SHARE, "day_cv"),
    Field("Uncertainty of an interval", SHARE, "interval_cv", "Where the forecast gives none"),
    Field("Shape of the errors", kinds.one_of(Spread), "spread"),
    Field(
        "Degrees of freedom of the tails", NUMBER.or_blank(), "tail_degrees", "Empty: normal tails"
    ),
    Field("Carry-over between intervals", NUMBER, "carry_over", "A correlation, from 0 to 0.99"),
)
_BY_DAY = tuple(
    Field(f"Uncertainty of {day}", SHARE.within(0, MAX_CV).or_blank()) for day in DAY_NAMES
)
_SOLVER = (
    Field("Method", kinds.one_of(Method), "method"),
    Field("Thorough", YES_NO, "thorough"),
    Field("Possible weeks", WHOLE.or_blank(), "scenarios", "Empty: the method's own number"),
    Field("Seed", WHOLE, "seed"),
    Field("Gap to stop at", PERCENT.or_blank(), "gap_percent", "Empty: the method's own gap"),
    Field("Time limit (seconds)", SECONDS, "time_limit_seconds"),
    _later("Most changes", WHOLE.or_blank(), "max_changes", "Person-days. Empty: any number"),
)
_QUEUES = (
    _later("Correlation between queues", NUMBER, "queue_correlation", "Of their daily errors"),
    _later("Skills of open lines", kinds.NAMES, "open_skills", "Like Sales; Welsh. Empty: all"),
    _later("Most that people are busy", PERCENT, "busiest_percent", "Beyond it, they do no email"),
    _later("Email in blocks", YES_NO, "email_in_blocks", "No: between calls and chats"),
    _later("Shortest block (minutes)", kinds.MINUTES, "block_minutes", "On one channel"),
)
_ALONE = _later("Formula alone", YES_NO, "formula_alone", "Yes: no correction by simulation")
_RULES = (*_CONTRACT, *_CALLS, *_STAFFING, *_FAIRNESS)

RULES = Settings(
    "Rules",
    "Change the values in the second column. CallRoster picks them up when it opens the plan.",
    {
        "The week": (TITLE, _MONDAY, _INTERVAL, TIME_ZONE),
        "Contract and costs": _CONTRACT,
        "Premiums on top of the wage": _PREMIUMS,
        "Calls": _CALLS,
        "Opening hours": _OPEN,
        "Staffing": _STAFFING,
        "Fairness": _FAIRNESS,
        "Several queues": (*_QUEUES, _ALONE),
        "Uncertainty": _UNCERTAINTY,
        "Days with an uncertainty of their own": _BY_DAY,
        "Solver": _SOLVER,
    },
)


def write_rules(book: Book, plan: Plan) -> None:
    uncertainty, queues = plan.forecast.uncertainty, _of_queues(plan.rules, plan.settings)
    is_usual = not plan.rules.queues and queues == _of_queues(Rules(), SolverSettings())
    book.settings(
        RULES,
        {
            TITLE: plan.title,
            _MONDAY: plan.forecast.monday,
            _INTERVAL: plan.grid.interval_minutes,
            **values_of(plan.rules, _RULES),
            TIME_ZONE: plan.time_zone,
            **values_of(plan.rules.premiums, _PREMIUMS),
            **{field: plan.rules.opening_hours.spans(day) for day, field in enumerate(_OPEN)},
            **values_of(uncertainty, _UNCERTAINTY),
            **dict(zip(_BY_DAY, uncertainty.by_day or (None,) * 7, strict=True)),
            **values_of(plan.settings, _SOLVER),
            **({} if is_usual else queues),
        },
    )


def _of_queues(rules: Rules, settings: SolverSettings) -> dict[Field, Any]:
    return values_of(rules, _QUEUES) | values_of(settings, [_ALONE])


def read_rules(
    record: Record,
    shift_types: tuple[ShiftType, ...],
    tour_caps: tuple[TourCap, ...],
    **from_other_sheets: Any,
) -> Rules:
    sample = Rules(
        opening_hours=weekly_hours(record, _OPEN),
        shift_types=shift_types,
        tour_caps=tour_caps,
        premiums=record.build(Premiums(), _PREMIUMS),
        **from_other_sheets,
    )
    return record.build(sample, (*_RULES, *_QUEUES))


def read_empty_week(record: Record) -> Forecast:
    """The forecast, but for what the Forecast sheet holds."""
    grid = record.build(WeekGrid(), [_INTERVAL])
    by_day = tuple(record[day] for day in _BY_DAY)
    uncertainty = record.build(Uncertainty(by_day=by_day), _UNCERTAINTY)
    return record.build(Forecast.blank(grid.interval_minutes), [_MONDAY], uncertainty=uncertainty)


def read_solver_settings(record: Record) -> SolverSettings:
    return record.build(SolverSettings(), (*_SOLVER, _ALONE))
