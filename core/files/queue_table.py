"""A table of queues' settings: a row for each queue, and for each group of them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from core.files.queue_text import parse_opening_hours, parse_wait
from core.files.reading.account import HEADING, Account, not_understood, set_aside, used
from core.files.reading.findings import listed, quoted
from core.files.reading.language.channels import channel_named, says_at_once, says_backlog
from core.files.reading.language.vocabulary import Words, says_handling, says_total, unit_named
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell, Sheet, cell_text, printable
from core.files.reading.sources.sheets import read_sheets
from core.files.reading.values.numbers import read_count, read_duration
from core.model.errors import InputError, check_range
from core.model.plan import Plan
from core.model.queues import MAX_QUEUES, CallQueue, Channel, QueueGroup
from core.model.rules import Rules

_MOST_CELLS, _ROWS_ABOVE_HEADINGS = 100_000, 30
_USUAL_EMAIL_TARGET = {"target_percent": 90.0, "target_seconds": 8 * 3600.0}
_HEADINGS = {  # the first that fits is taken
    "at_once": says_at_once,
    "backlog": says_backlog,
    "handle_seconds": says_handling,
    "patience_seconds": Words("patience geduld paciencia"),
    "penalty_per_point": Words("penalty penalties strafe penalite*"),
    "has_target": Words("has_a?_target"),
    "target_seconds": Words("within threshold (target|answer|response)_(time|seconds|hours)"),
    "target_percent": Words("target goal sla sl service_level ziel objecti* objetivo"),
    "channel": Words("channel media kanal canal ^type$"),
    "opening_hours": Words("open opening hours offnung* horaires? horario"),
    "min_agents": Words("min minimum mindest*"),
    "sources": Words("sources? stands_for mapped maps? alias* also_called"),
    "members": Words("covers members includes queues"),
    "group": Words("groups? agreement gruppe groupe"),
    "name": Words("queue name skill split warteschl* file cola fila"),
}
_TARGET = re.compile(r"(\d+(?:[.,]\d+)?) ?%?(?: ?(?:/|in |within )(.+))?")
_NONE = Words("^(none|no|n|false|0)$")


@dataclass(frozen=True)
class QueueTable:
    queues: tuple[CallQueue, ...] = ()
    groups: tuple[QueueGroup, ...] = ()
    backlogs: Mapping[str, float] = field(default_factory=dict)  # by queue
    warnings: tuple[str, ...] = ()
    account: Account = field(default_factory=Account, compare=False)

    @classmethod
    def of(cls, plan: Plan) -> "QueueTable":
        """With which a new file falls into the queues that the plan has."""
        return cls(plan.rules.queues, plan.rules.queue_groups)


def usual_queue(name: str, channel: Channel | None = None) -> CallQueue:
    """Its channel goes by its name. Email cannot take the target of the calls."""
    channel = channel or channel_named(name) or Channel.PHONE
    target: dict[str, Any] = _USUAL_EMAIL_TARGET if channel is Channel.EMAIL else {}
    return CallQueue(name, channel, **target)


def open_queue_table(path: Path) -> QueueTable:
    """Raises InputError, naming the cell, for a setting that cannot be used."""
    for sheet in read_sheets(path, most_cells=_MOST_CELLS):
        rows = enumerate(sheet.rows[: _ROWS_ABOVE_HEADINGS * (not sheet.hidden)])
        headed = [(top, found) for top, row in rows if "name" in (found := _columns(row))]
        if headed:
            return _Reader(sheet, *max(headed, key=lambda each: len(each[1]))).table()
    raise InputError('There is no column headed "Queue". Give each queue a row under one.')


def _columns(cells: Sequence[Cell]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for at, cell in enumerate(cells):
        if key := next((key for key, says in _HEADINGS.items() if says(cell)), None):
            columns.setdefault(key, at)
    if "name" not in columns and "members" in columns:
        columns["name"] = columns.pop("members")
    return columns


class _Reader:
    def __init__(self, sheet: Sheet, top: int, columns: dict[str, int]) -> None:
        self._sheet, self._top, self._columns = sheet, top, columns
        self._account, self._view = Account([sheet]), View(sheet, sheet.rows)
        self._backlogs: dict[str, float] = {}

    def table(self) -> QueueTable:
        rows = self._named_rows()
        members = {name: self._list(row, "members") for name, row in rows.items()}
        members = {name: own for name, own in members.items() if own}
        for name, row in rows.items():
            for group in self._list(row, "group"):
                members[group] = (*members.get(group, ()), name)
        queues = [self._queue(name, row) for name, row in rows.items() if name not in members]
        if not queues:
            raise InputError("The table has no queues. Give each a row under the headings.")
        check_count([queue.name for queue in queues])
        groups = [self._group(name, own, rows.get(name)) for name, own in members.items()]
        Rules(queues=tuple(queues), queue_groups=tuple(groups))
        headings = enumerate(self._sheet.rows[self._top])
        unused = [
            cell_text(cell) for at, cell in headings if cell and at not in self._columns.values()
        ]
        notes = [f"These columns were not used: {listed(unused)}."] * bool(unused)
        warnings = (*self._account.close().doubts, *notes)
        return QueueTable(tuple(queues), tuple(groups), self._backlogs, warnings, self._account)

    def _named_rows(self) -> dict[str, int]:
        view, account, rows = self._view, self._account, dict[str, int]()
        every, names_at = range(self._sheet.width), self._columns["name"]
        account.claim(view, self._top, every, HEADING)
        for row in range(self._top + 1, len(view.rows)):
            name, filled = self._text(row, "name"), sum(c is not None for c in view.rows[row])
            if not name and filled > 1:
                account.claim(view, row, every, not_understood("its row names no queue"))
                account.doubt("These name no queue, and were left out", [view.place(row, names_at)])
            elif says_total(name) and not self._text(row, "members"):
                account.claim(view, row, every, set_aside("a total"))
            elif name.casefold() in map(str.casefold, rows):
                raise InputError(f"{view.place(row, names_at)}: {quoted(name)} is listed twice.")
            elif name:
                account.claim(view, row, every, set_aside("CallRoster has no use for this column"))
                for at in self._columns.values():
                    account.claim(view, row, at, used(cell_text(view.rows[self._top][at]).lower()))
                rows[name] = row
        return rows

    def _queue(self, name: str, row: int) -> CallQueue:
        key = "name"
        try:
            queue, key = usual_queue(name), "channel"
            if text := self._text(row, key):
                if not (channel := channel_named(text)):
                    raise InputError(f"{quoted(text)} is not phone, chat or email.")
                queue = usual_queue(name, channel)
            for key in (key for key in self._columns if self._text(row, key)):
                if key == "backlog" and (backlog := self._number(row, key)):
                    if queue.is_live:
                        raise InputError(
                            f"{name} is {queue.channel}, and only email has a backlog."
                        )
                    check_range(f"The backlog of {name}", backlog, 0, 1e8)
                    self._backlogs[name] = backlog
                queue = replace(queue, **self._settings(row, key))
        except InputError as error:
            raise self._refusal(row, key, error) from None
        if self._text(row, "group") and not self._text(row, "target_percent"):
            return replace(queue, has_target=False)
        return queue

    def _group(self, name: str, members: tuple[str, ...], row: int | None) -> QueueGroup:
        group = QueueGroup(name, () if members[0].lower() in ("all", "*") else members)
        if row is None:
            self._account.doubt(f"The group {name} has no row, so its target was taken as 80%.")
            return group
        for key in (key for key in ("target_percent", "penalty_per_point") if self._text(row, key)):
            try:
                if key in (settings := self._settings(row, key)):
                    group = replace(group, **{key: settings[key]})
            except InputError as error:
                raise self._refusal(row, key, error) from None
        return group

    def _settings(self, row: int, key: str) -> dict[str, Any]:
        """What one cell says, by field of CallQueue."""
        text, heading = self._text(row, key), self._sheet.rows[self._top][self._columns[key]]
        match key:
            case "target_percent" | "has_target" if _NONE(text):
                return {"has_target": False}
            case "target_percent":
                if not (target := _TARGET.fullmatch(text.lower())):
                    raise InputError(
                        f"{quoted(text)} is not a target. Write it like 80/20 or 90/8h."
                    )
                percent = float(target[1].replace(",", "."))
                wait = {"target_seconds": parse_wait(target[2])} if target[2] else {}
                return {key: round(100 * percent, 6) if percent < 1 else percent, **wait}
            case "target_seconds" | "handle_seconds" | "patience_seconds":
                cell = self._sheet.rows[row][self._columns[key]]
                read = (read_duration(cell, mark, unit_named(str(heading))) for mark in ".,")
                seconds = (next(filter(None, read), None) or [parse_wait(text)])[0]
                # Excel takes 5:30 for hours and minutes, and no call lasts that long.
                is_slip = key != "target_seconds" and ":" in text and seconds >= 3600
                return {key: seconds / 60 if is_slip else seconds}
            case "penalty_per_point":
                return {key: self._number(row, key)}
            case "at_once" | "min_agents":
                if (number := self._number(row, key)) % 1:
                    raise InputError(f"{number:g} is not a whole number.")
                return {key: int(number)}
            case "opening_hours":
                return {key: parse_opening_hours(text)}
            case "sources":
                return {key: self._list(row, key)}
        return {}

    def _text(self, row: int, key: str) -> str:
        at = self._columns.get(key)
        text = printable(cell_text(None if at is None else self._sheet.rows[row][at]))
        return "" if text.lower() in ("-", "–", "n/a") else text

    def _list(self, row: int, key: str) -> tuple[str, ...]:
        return tuple(filter(None, map(str.strip, re.split("[;,|]", self._text(row, key)))))

    def _number(self, row: int, key: str) -> float:
        text = self._text(row, key).strip("£$€ ")
        is_grouped = re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", text)
        number = read_count(text, "," if "," in text and not is_grouped else ".")
        if number is None:
            raise InputError(f"{quoted(text)} is not a number. Write it like 1200.")
        return number

    def _refusal(self, row: int, key: str, error: InputError) -> InputError:
        return InputError(f"{self._sheet.place(row, self._columns[key])}: {error}")


def check_count(names: Sequence[str]) -> None:
    if len(names) > MAX_QUEUES:
        raise InputError(
            f"There are {len(names):,} queues, and the most is {MAX_QUEUES}. Map the small ones "
            f"into a few, as the Sources of others. Over the limit: {listed(names[MAX_QUEUES:])}."
        )
