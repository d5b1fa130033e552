"""Several queues are added together, or some picked. Versions of a forecast are never added."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from math import isclose

import numpy as np

from core.files.reading.choices import ALL_QUEUES, Choices, Question
from core.files.reading.findings import Findings, listed
from core.files.reading.language.channels import says_outbound
from core.files.reading.language.roles import Role
from core.files.reading.language.vocabulary import (
    label_named,
    measure_named,
    plain,
    says_actual,
    says_not_inbound,
    says_planned,
    says_total,
    says_version,
)
from core.files.reading.layout.tables import Table
from core.files.reading.series.entries import Entries
from core.files.reading.values.days import find_day
from core.model.errors import InputError
from core.model.week import DAY_MINUTES

_ALIKE = 0.1  # tables whose totals are this close may well be two versions of the same calls
_LEAST_ANSWERED = 0.8
_MOST_COMPARED = 6


@dataclass(frozen=True)
class Queue:
    name: str
    calls: float
    used: bool


def separable(queues: Sequence[Queue]) -> tuple[Queue, ...]:
    """Those in use, with the chats and emails that were left out only for not being calls."""
    totals = {queue.name: queue.calls for queue in queues}
    planned = _forecast_pairs(list(totals)).values() if totals else ()
    return tuple(
        queue
        for queue in queues
        if queue.used
        or (
            says_not_inbound(queue.name)
            and not says_outbound(queue.name)
            and queue.name not in planned
            and not _is_total(queue.name, totals)
        )
    )


@dataclass(frozen=True)
class Picked:
    entries: Entries
    queues: tuple[Queue, ...]
    forecasts: Entries | None = None  # the user's own, beside a history of what came
    names: tuple[str, ...] = ()  # by the entries' numbers. A forecast has its actual calls' name


def pick_queues(
    entries: Entries,
    names: list[str],
    tables: Sequence[Table],
    choices: Choices,
    findings: Findings,
) -> tuple[Entries, tuple[Queue, ...]]:
    picked = pick(entries, names, tables, choices, findings, keeps_forecasts=False)
    return picked.entries, picked.queues


def pick(
    entries: Entries,
    names: list[str],
    tables: Sequence[Table],
    choices: Choices,
    findings: Findings,
    keeps_forecasts: bool = True,
) -> Picked:
    """With `keeps_forecasts`, weeks of actual calls beside their forecast need no question."""
    entries, names, by_table = _with_tables_as_queues(entries, names, tables)
    alone, entries = entries.only(entries.queue < 0), entries.only(entries.queue >= 0)
    sums = np.bincount(entries.queue, np.nan_to_num(entries.calls).clip(0), len(names))
    totals = {names[queue]: float(sums[queue]) for queue in np.unique(entries.queue)}

    def of(chosen: Collection[str]) -> Entries:
        return entries.only(
            np.isin(entries.queue, [at for at, n in enumerate(names) if n in chosen])
        )

    usable = [name for name in totals if not _is_total(name, totals)] or list(totals)
    pairs = _forecast_pairs(usable) if keeps_forecasts and not choices.week else {}
    if pairs and _days_with_calls(of(pairs)) <= 7:
        pairs = {}
    if choices.queues and choices.queues != (ALL_QUEUES,):
        used = [name for wanted in choices.queues for name in _match(wanted, usable, list(totals))]
    elif choices.queues:
        used = list(pairs) or usable
    else:
        used = list(pairs) or usable
        used = [name for name in used if not says_not_inbound(name)] or used
        if (
            len(used) > 1
            and not pairs
            and _may_be_versions(entries, tables, used, totals, by_table)
        ):
            raise _question(used, totals)
        _report(
            used, {n: calls for n, calls in totals.items() if n not in pairs.values()}, findings
        )
    kept = of(used)
    kept = Entries.joined([kept, replace(alone, queue=np.full(len(alone), kept.queue[0]))])
    queues = tuple(Queue(name, calls, name in used) for name, calls in totals.items())
    forecasts = [pairs[name] for name in used if name in pairs]
    actual = {planned: name for name, planned in pairs.items()}
    due = of(forecasts) if len(forecasts) == len(used) else None
    return Picked(kept, queues, due, tuple(actual.get(name, name) for name in names))


def _with_tables_as_queues(
    entries: Entries, names: list[str], tables: Sequence[Table]
) -> tuple[Entries, list[str], bool]:
    """Tables that have different titles and cover the same times are each a queue.

    The entries of a table that shares its times with no other are then given the queue -1.
    """
    labels = _labels({at: tables[at] for at in np.unique(entries.table).tolist()})
    different = list(dict.fromkeys(labels.values()))
    label = np.array([different.index(labels.get(at, different[0])) for at in range(len(tables))])
    keys, own = entries.queue << 31 | entries.minute, label[entries.table]
    times = [np.unique(keys[own == at]) for at in range(len(different))]
    every, counts = np.unique(np.concatenate(times), return_counts=True)
    if len(different) == 1 or counts.sum() - len(every) < min(map(len, times)) / 2:
        return entries, names, False
    is_alone = np.array([not np.isin(each, every[counts > 1]).any() for each in times])
    pairs, queue = np.unique(own * len(names) + entries.queue, return_inverse=True)
    parts = [(different[pair // len(names)], names[pair % len(names)]) for pair in pairs]
    renamed = [" / ".join(filter(None, part)) or "First table" for part in parts]
    if not any(names):
        queue = np.where(is_alone[own], -1, queue)
    return replace(entries, queue=queue), renamed, True


def _labels(tables: dict[int, Table]) -> dict[int, str]:
    """The words of each table's titles that not all of them have, less those of its settings."""
    titles = {
        at: [find_day(title)[1] for title in table.titles if title not in table.settings]
        for at, table in tables.items()
    }
    common = set.intersection(*map(set, titles.values()))
    return {at: " ".join(t for t in titles[at][::-1] if t and t not in common) for at in tables}


def _versions(names: list[str]) -> dict[str, list[str]]:
    """Names such as "Sales / Actual" and "Support / Actual", by the part that is their version."""
    parts = [name.split(" / ") for name in names]
    for at in range(-1, -min(map(len, parts)) - 1, -1):
        groups: dict[str, list[str]] = {}
        for name, own in zip(names, parts, strict=True):
            groups.setdefault(own[at], []).append(name)
        if len(groups) > 1 and any(says_version(part) or measure_named(part) for part in groups):
            return groups
    return {name: [name] for name in names}


def _forecast_pairs(names: list[str]) -> dict[str, str]:
    """For each set of actual calls, its forecast. Empty unless those are the only two versions."""
    groups = _versions(names)
    planned = [version for version in groups if says_planned(version)]
    if len(groups) != 2 or len(planned) != 1:
        return {}
    actual = next(version for version in groups if version not in planned)
    pairs = {name: name.replace(actual, planned[0]) for name in groups[actual]}
    is_actual = says_actual(actual) or measure_named(actual) is Role.CALLS
    return pairs if is_actual and set(pairs.values()) <= set(names) else {}


def _days_with_calls(entries: Entries) -> int:
    return len(np.unique(entries.minute[entries.calls > 0] // DAY_MINUTES))


def _is_total(name: str, totals: dict[str, float]) -> bool:
    """Beside a single other set of figures, "Total calls" is more likely the one that is wanted."""
    if len(totals) == 2 and min(totals.values()) < totals[name]:
        return False
    parts = [plain(part) for part in name.split(" / ")]
    return any(
        says_total(part) or part in ("all", "all queues", "overall", "alle") for part in parts
    )


def _may_be_versions(
    entries: Entries,
    tables: Sequence[Table],
    used: list[str],
    totals: dict[str, float],
    by_table: bool,
) -> bool:
    if all(label_named(name) is Role.QUEUE for name in used):
        return False
    sources = [tables[at] for at in np.unique(entries.table)]
    in_columns = any(len({c.heading for c in table.having(Role.CALLS)}) > 1 for table in sources)
    shared = set.intersection(*(set(plain(name).split()) for name in used))
    own = [" ".join(word for word in plain(name).split() if word not in shared) for name in used]
    if not by_table and not in_columns:
        return all(map(says_version, own))
    if any(
        not words or words.isdecimal() or says_version(words) or measure_named(words)
        for words in own
    ):
        return True
    if any(map(says_total, own)) or (in_columns and _one_shadows_another(entries)):
        return True
    sizes = sorted(totals[name] for name in used)
    is_assumed = any(column.assumed for table in sources for column in table.having(Role.CALLS))
    has_total = any(says_total(column.heading) for table in sources for column in table.columns)
    is_headed = in_columns and all(
        label_named(column.heading) is Role.QUEUE
        for table in sources
        for column in table.having(Role.TIME)
    )
    whole = sum(totals[name] for name in used)
    if is_headed or any(isclose(totals[n], whole, rel_tol=1e-3) for n in totals if n not in used):
        return False
    return (is_assumed and not has_total) or (by_table and sizes[-2] > (1 - _ALIKE) * sizes[-1])


def _one_shadows_another(entries: Entries) -> bool:
    """In any language, calls answered stay just under calls offered. Two queues' calls cross."""
    minutes, at = np.unique(entries.minute, return_inverse=True)
    queues = np.unique(entries.queue)
    if len(queues) > _MOST_COMPARED:
        return False
    calls = np.nan_to_num(entries.calls).clip(0)
    series = [np.bincount(at, calls * (entries.queue == queue), len(minutes)) for queue in queues]
    return any(
        (part <= whole).all() and _LEAST_ANSWERED * whole.sum() < part.sum() < whole.sum()
        for part, whole in permutations(series, 2)
    )


def _question(names: list[str], totals: dict[str, float]) -> Question:
    answers = {
        f"{version} ({sum(map(totals.__getitem__, own)):,.0f})": (version,)
        for version, own in _versions(names).items()
    }
    return Question(
        "There are several sets of figures for the same times. Which are the calls offered?",
        "queues",
        answers | {"All of them, added together": (ALL_QUEUES,)},
    )


def _report(used: list[str], totals: dict[str, float], findings: Findings) -> None:
    if len(used) > 1:
        sizes = listed(f"{name or 'no name'} ({totals[name]:,.0f})" for name in used)
        findings.say(f"{len(used)} queues were added together: {sizes}.")
    left = [name for name in totals if name not in used]
    findings.point_at("Left out, as totals or as not inbound calls", left, len(left))


def _match(wanted: str, usable: list[str], names: list[str]) -> list[str]:
    """A whole name; or all that have this part, as "Actual" is of "Sales / Actual"."""
    key = wanted.casefold()
    exact = [name for name in names if name.casefold() == key][:1]
    parts = [name for name in usable if key in name.casefold().split(" / ")]
    found = [name for name in names if key in name.casefold()]
    versions = [own for version, own in _versions(usable).items() if key in version.casefold()]
    if (
        matched := exact
        or parts
        or found * (len(found) == 1)
        or (len(versions) == 1 and versions[0])
    ):
        return matched
    known = f"The queues are: {listed(names)}." if any(names) else "The file names no queues."
    raise InputError(f'"{wanted}" is not the name of one queue. {known}')
