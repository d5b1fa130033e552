"""File names made from what people have typed."""

import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain, count
from pathlib import Path
from unicodedata import normalize

from core.model.plan import Plan

_FORBIDDEN = re.compile(r'[\x00-\x1f<>:"/\\|?*\ud800-\udfff]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)
_MOST_LETTERS = 50  # up to 200 bytes, and the whole name may have 255


def safe_name(text: str) -> str:
    """The nearest thing to `text` that Windows accepts for a file."""
    name = _FORBIDDEN.sub("_", normalize("NFC", text))[:_MOST_LETTERS].strip(" .")
    return f"_{name}" if not name or _DEVICE.match(name) else name


def safe_names(texts: Iterable[str]) -> Iterator[str]:
    """No two the same, even where capitals make no difference."""
    taken: set[str] = set()
    for stem in map(safe_name, texts):
        name, copy = stem, 1
        while name.casefold() in taken:
            copy += 1
            name = f"{stem} ({copy})"
        taken.add(name.casefold())
        yield name


def free_path(path: Path) -> Path:
    """`path`, or if that is taken the first of "plan (2).xlsx", "plan (3).xlsx" that is not."""
    stem = re.sub(r" \(\d+\)$", "", path.stem)
    numbered = (path.with_stem(f"{stem} ({copy})") for copy in count(2))
    return next(each for each in chain([path], numbered) if not os.path.lexists(each))


def suggested_name(plan: Plan, kind: str) -> str:
    """Such as "Help desk shifts 2026-03-02", with no suffix."""
    title = safe_name(plan.title) if plan.title else "CallRoster"
    return f"{title} {kind} {plan.forecast.monday or ''}".strip()
