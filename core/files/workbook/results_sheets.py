"""The Results and Coverage sheets. Only the report of the last build is read back from them."""

from dataclasses import replace
from typing import Any

from core.analysis.scoring import Score, week_detail
from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.forecast_sheet import DAY, TIME, interval_rows
from core.files.workbook.kinds import MONEY, NUMBER, SHARE
from core.files.workbook.records import Field, Settings, Sheets, Table, plain, values_of
from core.model.plan import Plan
from core.model.solving import Bounds, BuildReport, Method, Stopped
from core.model.week import DAY_NAMES

_ONE_PLACE = NUMBER.shown_as("#,##0.0")
_FIGURES = (
    Field("Chance", SHARE, "confidence", "Of meeting the agreement"),
    Field("Margin of error", SHARE, "confidence_margin", "Of that chance, either way"),
    Field("Service level", SHARE, "mean_tsf", "Over the agreement's period"),
    Field("Wages", MONEY, "labor_cost"),
    Field("Expected penalty", MONEY, "expected_penalty"),
    Field("Expected cost", MONEY, "expected_cost", "Wages plus expected penalty"),
    Field("People", kinds.WHOLE, "people"),
    Field("Paid hours", _ONE_PLACE, "paid_hours"),
)
_PERCENTILES = {
    Field(f"{percent}% of possible weeks fall below", SHARE): percent
    for percent in (5, 25, 50, 75, 95)
}
_DAYS = tuple(Field(day, SHARE) for day in DAY_NAMES)
_METHOD = Field("Built by", kinds.one_of(Method), "method")
_REPORT = (
    _METHOD,
    Field("Stopped by", kinds.one_of(Stopped), "stopped"),
    Field("Cost of fairness", MONEY.or_blank(), "fairness_cost", optional=True),
    Field(
        "Built from",
        kinds.TEXT.or_blank(""),
        "basis",
        "By this CallRoster tells whether anything has changed since",
        optional=True,
    ),
)
_NOT_A_COST = "Of the solver's search, on weeks and weights of its own: not a cost to quote"
_LOWER = Field(
    "Lower bound", MONEY.or_blank(0), "lower", _NOT_A_COST, formerly="No roster can cost less than"
)
_BOUNDS = (
    Field("Seconds taken", _ONE_PLACE, "seconds"),
    _LOWER,
    Field(
        "Upper bound",
        MONEY.or_blank(),
        "upper",
        _NOT_A_COST,
        formerly="Cost of the roster as built",
    ),
)
_BUILD, _NOTES = "For analysts: the last build", "Notes on the last build"
RESULTS = Settings(
    "Results",
    "As they were when the plan was saved. CallRoster works them out afresh when it opens it.",
    {
        "The roster": _FIGURES,
        "Service level by day": _DAYS,
        "How it may turn out": tuple(_PERCENTILES),
    },
)

_CALLS = Field("Calls", _ONE_PLACE)
_ON_DUTY = Field("On duty", _ONE_PLACE)
_NEEDED = Field("Needed", _ONE_PLACE)
_SURPLUS = Field("Over or under", NUMBER.shown_as("+0.0;-0.0;0.0"))
_LEVEL = Field("Service level", SHARE)
COVERAGE = Table(
    "Coverage",
    "When the plan was saved. On duty is net of breaks; Needed meets the target in that interval.",
    (DAY, TIME, _CALLS, _ON_DUTY, _NEEDED, _SURPLUS, _LEVEL),
)


def write_results(book: Book, plan: Plan, score: Score | None) -> None:
    values: dict[Field, Any] = {}
    if score:
        values |= values_of(score, _FIGURES)
        values |= {field: score.percentile(percent) for field, percent in _PERCENTILES.items()}
        values |= zip(_DAYS, score.outcome.day_levels if score.outcome else (), strict=False)
    queues = {
        Field(f"Chance of {name}", SHARE, note=f"At a service level of {own.mean_tsf:.1%}"): own
        for name, own in (score.queues.items() if score else ())
        if own.outcome and own.outcome.checks
    }
    values |= {field: own.confidence for field, own in queues.items()}
    notes = _note_fields(len(plan.report.notes) if plan.report else 0)
    if report := plan.report:
        values |= values_of(report, _REPORT) | values_of(report.bounds, _BOUNDS)
        if plan.rules.queues and not report.bounds.is_proven:
            values[_LOWER] = None
        values |= dict(zip(notes, report.notes, strict=True))
    if values:
        sections = {
            **RESULTS.sections,
            "By queue": [*queues],
            _NOTES: notes,
            _BUILD: (*_REPORT, *_BOUNDS),
        }
        book.settings(replace(RESULTS, sections=sections), values)
    if score:
        week = week_detail(plan)
        columns = {
            _CALLS: week.calls,
            _ON_DUTY: week.on_duty,
            _NEEDED: week.needed,
            _SURPLUS: week.surplus,
            _LEVEL: score.interval_levels,
        }
        book.table(COVERAGE, interval_rows(plan.grid, columns), boxed=False)


def read_report(sheets: Sheets) -> BuildReport | None:
    if RESULTS.sheet not in sheets:
        return None
    labels = [plain(cell) for row in sheets[RESULTS.sheet].rows for cell in row[:-1]]
    if plain(_METHOD.heading) not in labels:
        return None
    notes = _note_fields(sum(label.startswith("note ") for label in labels))
    record = replace(RESULTS, sections={_BUILD: (*_REPORT, *_BOUNDS, *notes)}).read(sheets)
    return record.build(
        BuildReport(Method.FAST, record.build(Bounds(0, 0, 0), _BOUNDS), Stopped.GAP),
        _REPORT,
        notes=tuple(record[note] for note in notes if record[note] is not None),
    )


def _note_fields(count: int) -> list[Field]:
    return [Field(f"Note {n + 1}", kinds.TEXT.or_blank(), optional=True) for n in range(count)]
