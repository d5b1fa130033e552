"""The Forecast sheet: a row for each interval of the week."""

from dataclasses import replace
from typing import Any

from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.records import Field, Record, Sheets, Table, check_each_once
from core.model.errors import InputError
from core.model.forecast import MAX_CV, MAX_HANDLE_SECONDS, Forecast
from core.model.limits import MAX_CALLS
from core.model.week import WeekGrid

DAY = Field("Day", kinds.DAY, width=8)
TIME = Field("Time", kinds.CLOCK, width=8)
_CALLS = Field("Calls", kinds.NUMBER.within(0, MAX_CALLS).shown_as("#,##0.0"))
_HANDLE = Field(
    "Handle time (seconds)", kinds.SECONDS.within(1, MAX_HANDLE_SECONDS).or_blank(), width=14
)
_UNCERTAINTY = Field("Uncertainty", kinds.SHARE.within(0, MAX_CV).or_blank(), width=14)

FORECAST = Table(
    "Forecast",
    "Calls offered. An empty handle time or uncertainty is taken from the Rules sheet.",
    (DAY, TIME, _CALLS, _HANDLE, _UNCERTAINTY),
    most_rows=2 * WeekGrid(15).size,  # leaves room to name the row that is repeated
)


def interval_rows(grid: WeekGrid, columns: dict[Field, Any]) -> list[dict[Field, Any]]:
    """A row for each interval, with its day and time. An empty column is left blank."""
    return [
        {
            DAY: interval // grid.per_day,
            TIME: interval * grid.interval_minutes,
            **{field: values[interval] for field, values in columns.items() if len(values)},
        }
        for interval in range(grid.size)
    ]


def write_forecast(book: Book, forecast: Forecast) -> None:
    columns = {
        _CALLS: forecast.calls,
        _HANDLE: forecast.handle_seconds,
        _UNCERTAINTY: forecast.uncertainty.by_interval,
    }
    book.table(FORECAST, interval_rows(forecast.grid, columns), boxed=False)


def read_forecast(sheets: Sheets, empty_week: Forecast) -> Forecast:
    grid, records = empty_week.grid, FORECAST.read(sheets)
    check_each_once(records, TIME, lambda record: _interval(record, grid))
    records.sort(key=lambda record: _interval(record, grid))
    if missing := set(range(grid.size)) - {_interval(record, grid) for record in records}:
        raise InputError(
            f"{FORECAST.sheet}: there is no row for {grid.label(min(missing))}. "
            "Add one, with 0 calls if none come then."
        )
    by_interval = tuple(record[_UNCERTAINTY] for record in records)
    return replace(
        empty_week,
        calls=tuple(record[_CALLS] for record in records),
        handle_seconds=tuple(record[_HANDLE] for record in records),
        uncertainty=replace(empty_week.uncertainty, by_interval=by_interval),
    )


def _interval(record: Record, grid: WeekGrid) -> int:
    of_day, stray_minutes = divmod(record[TIME], grid.interval_minutes)
    if stray_minutes:
        raise record.refusal(
            TIME,
            f"No {grid.interval_minutes}-minute interval starts then. "
            "Change the time, or the interval on the Rules sheet.",
        )
    return record[DAY] * grid.per_day + of_day
