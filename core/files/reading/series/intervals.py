"""Puts entries on a regular clock: their length, their time zone, and each interval only once."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import numpy as np

from core.files.reading.choices import Choices, Question
from core.files.reading.findings import Findings, listed
from core.files.reading.language.roles import Role
from core.files.reading.language.vocabulary import label_named
from core.files.reading.layout.tables import Table
from core.files.reading.series.entries import Entries
from core.model.errors import InputError
from core.model.week import DAY_MINUTES, Bools, Ints

_STEPS = (60, 45, 30, 20, 15, 10, 5, 1)
_CALL_LIST_MINUTES = 30
_STRAY_DAYS = 300


def with_lengths(
    entries: Entries, tables: Sequence[Table], choices: Choices, findings: Findings
) -> Entries:
    """Each entry with its start and length. One that fits no interval is reported and left out."""
    minute, length = entries.minute.copy(), entries.length.copy()
    stray = np.zeros(len(entries), dtype=bool)
    order = np.argsort(entries.table, kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(entries.table[order])) + 1):
        table = tables[entries.table[own[0]]]
        if table.lists_calls:
            length[own] = step = choices.interval_minutes or _CALL_LIST_MINUTES
            minute[own] -= minute[own] % step
            findings.say("Each row was counted as one call.")
            continue
        is_short = len(np.unique(minute[own] % DAY_MINUTES)) < 4
        minute[own] += (minute[own] % 5 == 4) & (np.mean(minute[own] % 5 == 4) > 0.9)
        step, phase = _step(entries.minute if is_short else minute[own], table)
        unknown = own[length[own] == 0]
        length[unknown] = step
        stray[unknown] = minute[unknown] % step != phase if not is_short else False
        if len(unknown) == len(own) and _are_ends(minute[own], step, table):
            minute[own] -= step
            findings.say("Times were read as the ends of their intervals.")
    stray |= _far_from_the_rest(minute // DAY_MINUTES)
    lead = "Figures were left out because their time or date is out of step with the rest"
    findings.point_at(lead, entries.places(tables, stray), int(stray.sum()))
    return replace(entries, minute=minute, length=length).only(~stray)


def in_time_zone(entries: Entries, name: str | None, findings: Findings) -> Entries:
    is_marked = ~np.isnan(entries.offset)
    if not name:
        if is_marked.any() and not entries.offset[is_marked].any():
            findings.say(
                "Times are in UTC and were kept so. Choose a time zone to see local times."
            )
        elif is_marked.any():
            findings.say("Times were kept as written, without applying their offsets from UTC.")
        return entries
    from zoneinfo import ZoneInfo

    try:
        zone = ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(
            f'"{name}" is not a time zone. Write it like Europe/Berlin or America/New_York.'
        ) from None
    utc = entries.minute - np.nan_to_num(entries.offset).astype(np.int64)
    halves, which = np.unique(utc // 30, return_inverse=True)
    start = datetime(1, 1, 1, tzinfo=UTC)
    instants = (start + timedelta(minutes=30 * half - DAY_MINUTES) for half in halves.tolist())
    ahead = [
        (at.astimezone(zone).utcoffset() or timedelta()).total_seconds() // 60 for at in instants
    ]
    offset = np.array(ahead)[which]
    source = "were converted" if is_marked.all() else "were taken to be UTC, and converted"
    findings.say(f"Times {source} to {name}.")
    return replace(entries, minute=utc + offset.astype(np.int64), offset=offset)


def once_each(
    entries: Entries, tables: Sequence[Table], choices: Choices, findings: Findings
) -> Entries:
    """Rows that repeat an interval are dropped, or kept to be added."""
    entries = _with_clock_changes_marked(entries)
    instant = entries.minute - np.nan_to_num(entries.offset).astype(np.int64)
    keys = entries.queue << 31 | instant
    is_readable = entries.calls >= 0
    written = np.arange(len(entries)) * (-1 if choices.repeats == "last" else 1)
    order = np.lexsort((written, ~is_readable, keys))
    is_repeat = np.diff(keys[order], prepend=-1) == 0
    firsts = order[np.maximum.accumulate(np.where(is_repeat, 0, np.arange(len(order))))]
    repeats, originals = order[is_repeat], firsts[is_repeat]
    if choices.repeats == "add" or all(table.lists_calls for table in tables):
        return entries.only(np.setdiff1d(order, repeats[~is_readable[repeats]]))
    differ = is_readable[repeats] & (entries.calls[repeats] != entries.calls[originals])
    if differ.any() and not choices.repeats:
        pairs = zip(
            entries.places(tables, originals[differ][:3], quoting=True),
            entries.places(tables, repeats[differ][:3], quoting=True),
            strict=True,
        )
        places = listed((f"{first} against {second}" for first, second in pairs), int(differ.sum()))
        raise Question(
            f"The same interval is given twice, with different calls: {places}. Which is right?",
            "repeats",
            {"Add them together": "add", "Keep the first": "first", "Keep the last": "last"},
        )
    lead = "Duplicates of an interval were left out"
    findings.point_at(lead, entries.places(tables, repeats), len(repeats))
    return entries.only(np.sort(order[~is_repeat]))


def _step(minutes: Ints, table: Table) -> tuple[int, int]:
    """The longest interval on whose boundaries nearly every time lies, and where they start."""
    different = np.unique(minutes)
    gaps = np.diff(different)
    if len(gaps) > 3 and gaps.min() > 60 and (gaps < DAY_MINUTES / 2).any():
        raise InputError(
            f"The times in {table.place} are {gaps.min()} minutes apart. "
            "Export the calls in intervals of 5 to 60 minutes."
        )
    for step in _STEPS:
        phases = np.bincount(different % DAY_MINUTES % step)
        if len(different) - phases.max() <= max(0.03 * len(different), len(different) > 8):
            return step, int(phases.argmax())
    return 1, 0


def _are_ends(minutes: Ints, step: int, table: Table) -> bool:
    """The heading says so, or the days run from 00:30 to 24:00."""
    if label_named(table.axis.heading) is Role.END:
        return True
    clocks = {moment.minute for moment in table.moments if moment}
    if max(clocks) == DAY_MINUTES and 0 not in clocks:
        return True
    return bool(minutes.min() % DAY_MINUTES == step and minutes.max() % DAY_MINUTES == 0)


def _far_from_the_rest(days: Ints) -> Bools:
    """A slip in the year would otherwise turn one week into a history."""
    different, which, counts = np.unique(days, return_inverse=True, return_counts=True)
    far = np.diff(different) > _STRAY_DAYS
    alone = np.append(far, True) & np.insert(far, 0, True)
    return (alone & (counts <= 2) & (counts.sum() > 10 * counts[alone].sum()))[which]


def _with_clock_changes_marked(entries: Entries) -> Entries:
    """When the clocks go back, a night hour comes twice. Its second time is no duplicate."""
    days, clock = np.divmod(entries.minute, DAY_MINUTES)
    order = np.lexsort((entries.minute, entries.queue))
    keys = (entries.queue << 31 | entries.minute)[order]
    again = order[np.diff(keys, prepend=-1) == 0]
    again = again[np.isnan(entries.offset[again])]
    offset = entries.offset.copy()
    for day in np.unique(days[again]).tolist():
        when = date.fromordinal(day)
        if when.weekday() == 6 and when.month in (4, 10, 11):
            own = again[days[again] == day]
            if clock[own].max() < 4 * 60 and np.ptp(clock[own]) < 60:
                offset[own] = -1
    return replace(entries, offset=offset)
