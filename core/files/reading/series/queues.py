"""Several queues are added together, or some picked. Versions of a forecast are never added."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from math import isclose

import numpy as np

from core.files.reading.choices import ALL_QUEUES, Choices, Question
from core.files.reading.findings import Findings, listed
from core.files.reading.language.roles import Role
from core.files.reading.language.vocabulary import (
    label_named,
    measure_named,
    plain,
    says_not_inbound,
    says_total,
    says_version,
)
from core.files.reading.layout.tables import Table
from core.files.reading.series.entries import Entries
from core.files.reading.values.days import find_day
from core.model.errors import InputError

_ALIKE = 0.1  # tables whose totals are this close may well be two versions of the same calls
_LEAST_ANSWERED = 0.8
_MOST_COMPARED = 6


@dataclass(frozen=True)
class Queue:
    name: str
    calls: float
    used: bool


def pick_queues(
    entries: Entries,
    names: list[str],
    tables: Sequence[Table],
    choices: Choices,
    findings: Findings,
) -> tuple[Entries, tuple[Queue, ...]]:
    entries, names, by_table = _with_tables_as_queues(entries, names, tables)
    sums = np.bincount(entries.queue, np.nan_to_num(entries.calls).clip(0), len(names))
    totals = {names[queue]: float(sums[queue]) for queue in np.unique(entries.queue)}
    if choices.queues and choices.queues != (ALL_QUEUES,):
        used = [_match(wanted, list(totals)) for wanted in choices.queues]
    else:
        used = [name for name in totals if not _is_total(name, totals)] or list(totals)
        if not choices.queues:
            used = [name for name in used if not says_not_inbound(name)] or used
            if len(used) > 1 and _may_be_versions(entries, tables, used, totals, by_table):
                raise _question(used, totals)
            _report(used, totals, findings)
    kept = np.isin(entries.queue, [at for at, name in enumerate(names) if name in used])
    return entries.only(kept), tuple(Queue(n, calls, n in used) for n, calls in totals.items())


def _with_tables_as_queues(
    entries: Entries, names: list[str], tables: Sequence[Table]
) -> tuple[Entries, list[str], bool]:
    """Tables that have different titles and cover the same times are each a queue."""
    present = np.unique(entries.table).tolist()
    titles = {at: [find_day(title)[1] for title in tables[at].titles] for at in present}
    common = set.intersection(*map(set, titles.values()))
    labels = {at: " ".join(t for t in titles[at][::-1] if t and t not in common) for at in present}
    different = list(dict.fromkeys(labels.values()))
    label = np.array([different.index(labels.get(at, different[0])) for at in range(len(tables))])
    keys = entries.queue << 31 | entries.minute
    counts = [len(np.unique(keys[label[entries.table] == at])) for at in range(len(different))]
    if len(different) == 1 or sum(counts) - len(np.unique(keys)) < min(counts) / 2:
        return entries, names, False
    pairs, queue = np.unique(label[entries.table] * len(names) + entries.queue, return_inverse=True)
    parts = [(different[pair // len(names)], names[pair % len(names)]) for pair in pairs]
    renamed = [" / ".join(filter(None, part)) or "First table" for part in parts]
    return replace(entries, queue=queue), renamed, True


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
    answers = {f"{name} ({totals[name]:,.0f})": (name,) for name in names}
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


def _match(wanted: str, names: list[str]) -> str:
    exact = [name for name in names if name.casefold() == wanted.casefold()]
    found = exact or [name for name in names if wanted.casefold() in name.casefold()]
    if len(found) == 1 or exact:
        return found[0]
    known = f"The queues are: {listed(names)}." if any(names) else "The file names no queues."
    raise InputError(f'"{wanted}" is not the name of one queue. {known}')
