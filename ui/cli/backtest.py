"""`backtest`: each past week's predicted range against what came, and promised against achieved."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from core.analysis.backtest import PROMISES, RANGE_CHANCE, Backtest, backtest
from core.model.errors import InputError
from ui.cli.flags import add_plan_flags, load_plan
from ui.cli.progress import tenths_told
from ui.cli.terminal import Answer, stop_on_interrupt, table
from ui.cli.values import whole


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--ahead", type=whole, metavar="N", help="weeks; by default, as far as --for-week is"
    )
    add_plan_flags(parser, building=False)


def run(arguments: Namespace) -> Answer:
    plan = load_plan(arguments)
    if plan.history is None:
        raise InputError(
            f"{arguments.file} holds no history. A backtest needs calls by date and time over "
            "several weeks."
        )
    with stop_on_interrupt() as stop:
        result = backtest(
            plan, arguments.arrival_model, tenths_told("Testing"), stop, arguments.ahead
        )
    fields = {
        "model": result.model.value,
        "complete": result.complete,
        "ahead": result.ahead,
        "own_forecasts": result.own_forecasts,
        "daily_miss": result.daily_miss,
        "plain_daily_miss": result.plain_daily_miss,
        "range_chance": RANGE_CHANCE,
        "in_range": result.in_range,
        "promises": [
            {"promised": p, "achieved": result.achieved(p), "verdict": result.verdict(p)}
            for p in PROMISES
        ],
        "weeks": [asdict(week) | {"monday": str(week.monday)} for week in result.weeks],
    }
    summary = (
        f"{result.in_range:.0%} of {len(result.weeks)} weeks fell in the range that should hold "
        f"{RANGE_CHANCE:.0%}.{'' if result.complete else ' Earlier weeks were not reached.'}\n"
        f"Looking {result.ahead} week{'s' * (result.ahead > 1)} ahead, "
        f"{'your' if result.own_forecasts else 'the'} forecast missed a day's calls by "
        f"{result.daily_miss:.1%}. The same weekday's average over the last four weeks missed by "
        f"{result.plain_daily_miss:.1%}."
    )
    return Answer(
        fields, f"{_weeks(result)}\n\n{summary}\n\n{_promises(result, plan.rules.target)}"
    )


def _weeks(result: Backtest) -> str:
    rows = [
        (
            str(week.monday),
            str(week.days),
            *(f"{calls:,.0f}" for calls in (week.low, week.forecast, week.high, week.came)),
            "yes" if week.in_range else "no",
            f"{week.promise_needed:.0%}",
        )
        for week in result.weeks
    ]
    headings = "Week of", "Days", "Low", "Forecast", "High", "Came", "In range", "Chance needed"
    return table([headings, *rows])


def _promises(result: Backtest, target: str) -> str:
    rows = [
        (
            f"{promise:.0%}",
            f"{result.achieved(promise):.0%}",
            "{:.0%} to {:.0%}".format(*result.luck(promise)),
            result.verdict(promise),
        )
        for promise in PROMISES
    ]
    return table([(f"Promised chance of {target}", "Achieved", "Luck allows", "Verdict"), *rows])
