"""`read`: how a file is understood."""

from argparse import ArgumentParser, Namespace

import numpy as np

from core.arrivals.sampling import sample_weeks
from ui.cli.flags import add_plan_flags, with_flags
from ui.cli.reading_flags import open_from
from ui.cli.terminal import Answer
from ui.cli.values import whole


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--sample", type=whole, metavar="N", help="add N possible weeks")
    add_plan_flags(parser, building=False)


def run(arguments: Namespace) -> Answer:
    opened = open_from(arguments)
    plan = with_flags(opened.plan, arguments)
    total = np.nansum(plan.history.calls if plan.history else plan.forecast.calls)
    fields = {
        "interval_minutes": plan.grid.interval_minutes,
        "calls": np.reshape(plan.forecast.calls, (7, -1)),
        "aht_seconds": plan.handle_seconds.reshape(7, -1) if plan.forecast.handle_seconds else None,
        "total_calls": total,
        "warnings": opened.warnings,
    }
    if count := arguments.sample:
        weeks = sample_weeks(plan.forecast, count, np.random.default_rng(plan.settings.seed))
        fields["sample"] = weeks.reshape(count, 7, -1).round(4)
    return Answer(fields, f"{total:,.0f} calls")
