"""Opens any file that the user may have: a forecast, a history or a saved plan."""

import csv
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

import numpy as np

from core.arrivals.learning import ArrivalModel, learn
from core.model.errors import InputError
from core.model.forecast import Forecast
from core.model.history import History
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.text import parse_clock, parse_days
from core.model.week import WeekGrid
from core.rostering.defaults import new_plan


@dataclass(frozen=True)
class Opened:
    plan: Plan
    warnings: tuple[str, ...] = ()
    saved: bool = False  # a plan of ours, which Save may overwrite


def open_file(path: Path, model: ArrivalModel = ArrivalModel.LEARNED) -> Opened:
    if path.suffix.lower() == ".xlsx":
        from core.files.workbook import load_plan

        return Opened(load_plan(path), saved=True)
    try:
        with path.open(encoding="utf-8-sig", newline="") as lines:
            heading, *rows = csv.reader(lines)
        if heading[0].lower() == "day":
            return Opened(new_plan(_week(rows), title=path.stem))
        history = _history(rows)
    except (OSError, ValueError, IndexError) as error:
        raise InputError(f"{path.name} cannot be read: {error}") from error
    learned = learn(history, model)
    plan = new_plan(learned.forecast, learned.applied_to(Rules()), path.stem)
    return Opened(replace(plan, history=history), learned.notes)


def _week(rows: list[list[str]]) -> Forecast:
    days = [min(parse_days(row[0])) for row in rows]
    grid, calls = _laid_out(7, days, [parse_clock(row[1]) for row in rows], [r[2] for r in rows])
    return Forecast(grid, tuple(np.nan_to_num(calls).ravel()))


def _history(rows: list[list[str]]) -> History:
    stamps = [datetime.fromisoformat(row[0]) for row in rows]
    days = {day: n for n, day in enumerate(sorted({stamp.date() for stamp in stamps}))}
    minutes = [60 * stamp.hour + stamp.minute for stamp in stamps]
    places = [days[stamp.date()] for stamp in stamps]
    grid, calls = _laid_out(len(days), places, minutes, [row[1] for row in rows])
    return History(grid, tuple(days), calls)


def _laid_out(
    count: int, days: list[int], minutes: list[int], values: list[str]
) -> tuple[WeekGrid, np.ndarray]:
    grid = WeekGrid(int(np.gcd.reduce([60, *minutes])))
    calls = np.full((count, grid.per_day), np.nan)
    calls[days, np.array(minutes) // grid.interval_minutes] = [float(value) for value in values]
    return grid, calls
