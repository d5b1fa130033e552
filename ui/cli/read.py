"""`read`: how a file is understood."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

import numpy as np

from core.arrivals.sampling import weeks_given
from core.files.reading.layout.summary import Taken, summarise
from core.model.actuals import moment
from core.model.by_queue import for_queue
from core.model.errors import check_range
from core.model.limits import MAX_SCENARIOS
from core.model.plan import Plan
from core.model.week import DAYS, format_clock
from core.queueing.banked import Past
from ui.cli.flags import add_plan_flags, with_flags
from ui.cli.queue_flags import queues_read
from ui.cli.reading_flags import open_from
from ui.cli.staff_flags import staff_fields, staff_table
from ui.cli.terminal import Answer, table, tell
from ui.cli.values import whole


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--sample", type=whole, metavar="N", help="add N possible weeks to --json")
    add_plan_flags(parser, building=False)


def run(arguments: Namespace) -> Answer:
    check_range("The number of weeks to sample", arguments.sample, 1, MAX_SCENARIOS)
    opened = open_from(arguments)
    for warning in opened.warnings:
        tell(f"Warning: {warning}")
    plan, reading, taken = (
        with_flags(opened.plan, arguments),
        opened.reading,
        summarise(opened.tables),
    )
    forecast, errors = plan.forecast, plan.forecast.uncertainty
    total = reading.total_calls if reading else sum(forecast.calls)
    fields: dict[str, object] = {
        "kind": "plan" if opened.saved else "history" if plan.history else "forecast",
        "interval_minutes": plan.grid.interval_minutes,
        "monday": forecast.monday and forecast.monday.isoformat(),
        "calls": np.reshape(forecast.calls, (7, -1)),
        "aht_seconds": plan.handle_seconds.reshape(7, -1) if forecast.handle_seconds else None,
        "total_calls": total,
        "week_cv": errors.week_cv,
        "day_cv": errors.day_cv,
        "interval_cv": errors.interval_cv,
        "patience_seconds": plan.rules.patience_seconds,
        "opening_hours": [span and str(span) for span in plan.rules.opening_hours.days],
        "columns": [{"place": t.place, "heading": t.heading, "role": t.role} for t in taken],
        "queues": [asdict(queue) for queue in reading.queues if queue.name] if reading else [],
        "weeks": [monday.isoformat() for monday in reading.mondays] if reading else [],
        "warnings": opened.warnings,
    }
    if plan.rules.queues:
        fields["kept_apart"] = [
            {
                "name": q.name,
                "channel": q.channel,
                "sources": q.sources,
                "calls": for_queue(plan, q.name).calls.sum(),
            }
            for q in plan.rules.queues
        ]
    if plan.team:
        fields["staff"] = staff_fields(plan)
    past, so_far = Past.of(plan), ""
    if past.reports:
        now, calls = moment(past.reports[-1].end), float(past.calls.sum())
        fields["actuals"] = {"now": now, "calls": calls, "reports": [*map(asdict, past.reports)]}
        due = plan.calls @ past.known
        so_far = f"Actuals up to {now}: {calls:,.0f} calls, where the forecast has {due:,.0f}."
    if count := arguments.sample:
        weeks = weeks_given(past, count, np.random.default_rng(plan.settings.seed))
        fields["sample"] = weeks.reshape(count, 7, -1).round(4)
    parts = (
        _overview(plan, total, opened.saved),
        so_far,
        _columns(taken),
        _days(plan),
        queues_read(plan),
        staff_table(plan),
    )
    return Answer(fields, "\n\n".join(filter(None, parts)))


def _overview(plan: Plan, total: float, is_saved: bool) -> str:
    size = f"{total:,.0f} calls, in {plan.grid.interval_minutes}-minute intervals"
    week = f"the week of {plan.forecast.monday}" if plan.forecast.monday else "one week"
    if plan.history and not is_saved:
        days = plan.history.days
        return f"A history from {days[0]} to {days[-1]}: {size}. The forecast is for {week}."
    return f"A {'saved plan' if is_saved else 'forecast'} for {week}: {size}."


def _columns(taken: list[Taken]) -> str:
    rows = [(t.place, t.heading, t.role.label) for t in taken]
    return table([("Where", "Heading", "Taken for"), *rows], left=3) if rows else ""


def _days(plan: Plan) -> str:
    calls, seconds = np.reshape(plan.forecast.calls, (7, -1)), plan.handle_seconds.reshape(7, -1)
    rows = [("Day", "Open", "Calls", "Peak at", "AHT (s)")]
    for day, span in enumerate(plan.rules.opening_hours.days):
        figures = ("", "")
        if total := calls[day].sum():
            peak = format_clock(calls[day].argmax() * plan.grid.interval_minutes)
            figures = (peak, f"{calls[day] @ seconds[day] / total:.0f}")
        rows.append((DAYS[day], str(span or "closed"), f"{total:,.0f}", *figures))
    return table(rows, left=2)
