"""The flags for several queues, and what is printed of them."""

from argparse import SUPPRESS, ArgumentParser, Namespace
from dataclasses import replace
from datetime import date
from pathlib import Path

from core.analysis.scoring import Score
from core.files.opening import Opened
from core.files.queue_table import QueueTable, open_queue_table
from core.files.queue_text import format_target
from core.files.queues import keep_apart, with_files
from core.files.reading.choices import Choices
from core.model.by_queue import for_queue
from core.model.errors import InputError
from core.model.forecast import Forecast
from core.model.plan import Plan
from ui.cli.terminal import table, warn
from ui.cli.values import number, percent, whole

_APART = "apart"


def add_queue_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("several queues").add_argument
    add(
        "--queues",
        dest="queue_table",
        metavar=f"FILE|{_APART}",
        help=f"keep the queues apart, with the settings in this table; {_APART} needs none",
    )
    add(
        "--queue-file",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="the calls of a further queue, which is named after the file; give it again for each",
    )
    for flag, field, parse, unit, text in (
        ("--queue-correlation", "queue_correlation", number, "R", "of their daily errors, 0 to 1"),
        ("--busiest", "busiest_percent", percent, "PERCENT", "beyond it, people do no email"),
        ("--block-minutes", "block_minutes", whole, "N", "the least time on one channel"),
    ):
        add(flag, dest=field, type=parse, metavar=unit, default=SUPPRESS, help=text)
    add(
        "--email-in-blocks",
        action="store_true",
        default=SUPPRESS,
        help="and not between calls and chats",
    )


def wants_queues(arguments: Namespace) -> bool:
    return bool(getattr(arguments, "queue_table", None) or getattr(arguments, "queue_file", None))


def queue_table(arguments: Namespace) -> QueueTable:
    if (name := getattr(arguments, "queue_table", None) or _APART) == _APART:
        return QueueTable()
    try:
        settings = open_queue_table(path := Path(name))
    except InputError as error:
        raise InputError(f"In the table of queues {Path(name).name}: {error}") from error
    warn(arguments, path, settings.warnings)
    return settings


def kept_apart(
    opened: Opened,
    choices: Choices,
    settings: QueueTable,
    own: Forecast | None,
    monday: date | None,
    arguments: Namespace,
) -> Opened:
    if arguments.queue_file and opened.saved:
        raise InputError(f"{arguments.file.name} is a saved plan, so it takes no --queue-file.")
    if arguments.queue_file:
        opened = with_files(opened, arguments.queue_file, choices)
    return keep_apart(opened, choices, settings, arguments.arrival_model, own, monday)


def with_queue_flags(plan: Plan, arguments: Namespace) -> Plan:
    """--aht and --patience go before each queue's own."""
    given = [name for name in ("handle_seconds", "patience_seconds") if name in arguments]
    queues = tuple(replace(each, **dict.fromkeys(given)) for each in plan.rules.queues)  # type: ignore[arg-type]
    return replace(plan, rules=replace(plan.rules, queues=queues))


def queue_fields(score: Score) -> dict[str, object]:
    """For --json. Groups come after the queues."""
    rows = [
        {"name": name, "mean_tsf": own.mean_tsf, "confidence": own.confidence}
        for name, own in score.queues.items()
    ]
    return {"queues": rows, "weakest_queue": score.weakest_queue} if rows else {}


def queue_scores(plan: Plan, score: Score) -> list[str]:
    rows = [("Queue", "Target", "Service level", "Chance")]
    for name, own in score.queues.items():
        chance = f"{own.confidence:.1%}" if own.outcome and own.outcome.checks else ""
        rows.append((name, format_target(plan.rules, name), f"{own.mean_tsf:.1%}", chance))
    return [table(rows, left=2), f"The weakest is {score.weakest_queue}."] if score.queues else []


def queues_read(plan: Plan) -> str:
    rows = [("Queue", "Channel", "Target", "Stands for", "Calls", "AHT (s)")]
    for queue in plan.rules.queues:
        own, target = for_queue(plan, queue.name), format_target(plan.rules, queue.name)
        calls = own.calls.sum()
        figures = f"{calls:,.0f}", f"{own.calls @ own.handle_seconds / calls:.0f}" if calls else ""
        rows.append((queue.name, queue.channel, target, ", ".join(queue.sources), *figures))
    return table(rows, left=4) if plan.rules.queues else ""
