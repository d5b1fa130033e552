"""The queues, and the agreements on groups of them, as grids."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

from core.files.queue_table import usual_queue
from core.files.queue_text import (
    format_opening_hours,
    format_target,
    parse_opening_hours,
    parse_wait,
)
from core.files.reading.language.channels import channel_named
from core.model.by_queue import backlog_of
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.queues import CallQueue, Channel, QueueGroup
from core.model.rules import Rules
from core.rostering.editing.queue_edits import with_backlog, with_queues
from ui.grid.fields import number_field, text_field
from ui.grid.numbers import number_cell, read_number
from ui.grid.records import Field, RecordSheet
from ui.grid.sheet import Cell, Column, Place, Sheet
from ui.kit import formats
from ui.kit.form import read_amount, with_value

_TARGET = re.compile(r"([\d.,]+) ?%?(?: ?(?:/|in |within )(.+))?")
_COLUMNS = {
    "name": Column("Name", "Also the name of the skill that it takes.", 10),
    "channel": Column(
        "Channel", "Email also stands for tickets and back-office work.", 5, tuple(Channel)
    ),
    "target_percent": Column(
        "Target",
        "Such as 80/20. For email, 90/8h is 90% within 8 open hours. None: it counts only in a "
        "group's agreement.",
        6,
        ("80/20", "90/8h", "none"),
    ),
    "handle_seconds": Column(
        "Handle\ntime, s", "Where its forecast gives none. For a chat, its whole length.", 4
    ),
    "patience_seconds": Column("Patience,\ns", "How long they wait before they give up.", 4),
    "opening_hours": Column("Opening hours", "Within the centre's: Mon-Fri 9-17; Sat 9-13.", 13),
    "penalty_per_point": Column(
        "Penalty\na point", "Empty: an even share of the penalty on the Target tab.", 5
    ),
    "min_agents": Column("Minimum\nstaff", "People with its skill, whenever it is open.", 3),
    "at_once": Column("Chats\nat once", "How many one person holds.", 3),
    "backlog": Column("Backlog", "The emails that are waiting as this week starts.", 4),
    "sources": Column(
        "Also called",
        "The phone system's names for it, with commas between. Files and skills follow them.",
        10,
    ),
}
_ONLY_FOR = {
    "patience_seconds": (Channel.PHONE, Channel.CHAT),
    "min_agents": (Channel.PHONE, Channel.CHAT),
    "at_once": (Channel.CHAT,),
    "backlog": (Channel.EMAIL,),
}
_NOT_FOR_IT = Cell("–", "", muted=True)


class QueuesSheet(Sheet):
    subject, new_row = "the queues", "Add a queue"

    def columns(self, plan: Plan) -> Sequence[Column]:
        return [_COLUMNS[key] for key in _keys(plan)]

    def rows(self, plan: Plan) -> Sequence[str]:
        return [str(row + 1) for row in range(len(plan.rules.queues))]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        rules, key = plan.rules, _keys(plan)[column]
        queue = rules.queues[row]
        if queue.channel not in _ONLY_FOR.get(key, Channel):
            return _NOT_FOR_IT
        value: Any = backlog_of(plan, queue.name) if key == "backlog" else getattr(queue, key)
        match key:
            case "name" | "channel":
                return Cell(str(value), tip=value)
            case "target_percent":
                is_usual = queue.has_target and value is None and queue.target_seconds is None
                text = format_target(rules, queue.name)
                return Cell(text, "" if is_usual else text, muted=is_usual)
            case "opening_hours" if value:
                text = format_opening_hours(value)
                return Cell(formats.clocked(text.replace("=", " ")), text, tip=text)
            case "opening_hours":
                return Cell("the centre's", "", muted=True)
            case "sources":
                return Cell(", ".join(value), tip=", ".join(value))
            case "penalty_per_point" if value is None:
                return Cell("a share", "", muted=True)
            case _ if value is None:
                usual = getattr(rules, key)
                return replace(number_cell(usual, 0, muted=True), entry="")
        return number_cell(value, 0)

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        keys, queues, backlogs = _keys(plan), list(plan.rules.queues), {}
        rows: dict[int, dict[str, str]] = defaultdict(dict)
        for (row, column), text in entries.items():
            rows[row][keys[column]] = "" if text == _NOT_FOR_IT.text else text
        for row, cells in rows.items():
            if row >= len(queues):
                if not cells.get("name"):
                    raise InputError("A new queue needs a name. Start in the Name column.")
                row = len(queues)
                queues.append(usual_queue(cells["name"]))
            queue = queues[row] = _with_cells(queues[row], cells)
            if "backlog" in cells:
                backlogs[queue.name] = read_number(cells["backlog"]) or 0
        pairs = zip(plan.rules.queues, queues, strict=False)
        plan = with_queues(plan, queues, {old.name: new.name for old, new in pairs})
        for name, emails in backlogs.items():
            plan = with_backlog(plan, name, emails)
        return plan

    def remove(self, plan: Plan, rows: set[int]) -> Plan:
        kept = [each for row, each in enumerate(plan.rules.queues) if row not in rows]
        return with_queues(plan, kept, {each.name: each.name for each in kept})


def _keys(plan: Plan) -> list[str]:
    """A centre with phones alone has no columns for chat or email."""
    channels = {queue.channel for queue in plan.rules.queues}
    return [key for key in _COLUMNS if channels.intersection(_ONLY_FOR.get(key, Channel))]


def _with_cells(queue: CallQueue, cells: Mapping[str, str]) -> CallQueue:
    """A row is judged as a whole, so that a channel and its target can change together."""
    channel = queue.channel
    if text := cells.get("channel"):
        if not (named := channel_named(text)):
            raise InputError(f'"{text}" is not phone, chat or email.')
        channel = named
    usual = usual_queue(queue.name, channel)
    target = {"target_percent": usual.target_percent, "target_seconds": usual.target_seconds}
    changes: dict[str, Any] = {"channel": channel}
    if channel is not queue.channel:
        changes |= {"at_once": 1} | (target if usual.is_live != queue.is_live else {})
    for key, text in cells.items():
        if text and channel not in _ONLY_FOR.get(key, Channel):
            heading = " ".join(_COLUMNS[key].heading.split()).partition(",")[0]
            raise InputError(f'{queue.name} is {channel}, and "{heading}" is not for that.')
        match key:
            case "name":
                changes[key] = text
            case "target_percent":
                changes |= {"has_target": True} | (_target(text) if text else target)
            case "opening_hours":
                changes[key] = parse_opening_hours(text) if text else None
            case "sources":
                changes[key] = _listed(text)
            case "min_agents" | "at_once":
                changes[key] = read_amount(text, whole=True) if text else int(key == "at_once")
            case "handle_seconds" | "patience_seconds" | "penalty_per_point":
                changes[key] = read_number(text)
    return replace(queue, **changes)


def _target(text: str) -> dict[str, Any]:
    if text.lower() in ("none", "no"):
        return {"has_target": False}
    if not (match := _TARGET.fullmatch(text.lower())):
        raise InputError(f'"{text}" is not a target. Write it like 80/20, or 90/8h for email.')
    wait = {"target_seconds": parse_wait(match[2])} if match[2] else {}
    return {"target_percent": read_number(match[1]), **wait}


def _listed(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(str.strip, re.split("[,;]", text)))))


def read_queues(rules: Rules, text: str) -> tuple[str, ...]:
    """Names with commas between. Empty stands for all of them."""
    names = []
    for name in _listed("" if text.strip().lower() == "all" and not rules.queue("all") else text):
        if not (queue := rules.queue(name)):
            known = ", ".join(each.name for each in rules.queues)
            raise InputError(f'"{name}" is not a queue ({known}).')
        names.append(queue.name)
    return tuple(dict.fromkeys(names))


class GroupsSheet(RecordSheet):
    subject, new_row = "the groups of queues", "Add an agreement"

    def fields(self, plan: Plan) -> Sequence[Field]:
        return (
            text_field("name", "Name", 14),
            Field(
                Column("Queues", "Their names, with commas between. Empty: all of them.", 24),
                "queues",
                lambda names: Cell(", ".join(names)) if names else Cell("all", "", muted=True),
                partial(read_queues, plan.rules),
            ),
            number_field("target_percent", "Target, %", "Of all their calls.", whole=False),
            number_field(
                "penalty_per_point",
                "Penalty a point",
                _COLUMNS["penalty_per_point"].tip,
                "a share",
                whole=False,
            ),
        )

    def records(self, plan: Plan) -> Sequence[QueueGroup]:
        return plan.rules.queue_groups

    def with_records(self, plan: Plan, records: tuple[QueueGroup, ...]) -> Plan:
        changed: Plan = with_value(plan, "rules.queue_groups", records)
        return changed

    def blank(self, plan: Plan, row: int) -> QueueGroup:
        taken = {group.name for group in plan.rules.queue_groups}
        names = (f"Group {number}" for number in count(row + 1))
        name = next(name for name in names if name not in taken)
        return QueueGroup(name, (), plan.rules.target_percent)
