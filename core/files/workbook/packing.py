"""Any part of the model as one text, for what a workbook keeps but has no columns for.

Classes and fields go by their names, which are kept for good. So a new field needs nothing here,
and takes its default in a file that lacks it. What is repeated, as a break is, is held once.
"""

import json
import zlib
from base64 import b64decode, b64encode
from dataclasses import fields, is_dataclass
from datetime import date
from enum import Enum
from functools import cache
from typing import Any, get_args, get_type_hints

import numpy as np

from core.files.workbook.kinds import TEXT, Kind, Value
from core.model.errors import InputError
from core.schedule.centre import Earlier
from core.schedule.week import Week

_MOST_BYTES = 50_000_000
_PLAIN = frozenset({int, float, str, bool, type(None)})


def _pack(whole: Any) -> str:
    """A list of parts. Each is its class's name and its values, of which [n] is the nth part."""
    parts: dict[tuple[Any, ...], tuple[int]] = {}
    seen: dict[int, tuple[int]] = {}

    def place(value: Any) -> Any:
        kind: Any = type(value)
        if kind in _PLAIN:
            return value
        if isinstance(value, np.generic):
            return value.item()
        if id(value) not in seen:
            if names := _field_names(kind):
                held = [getattr(value, name) for name in names]
            elif isinstance(value, date | Enum):
                held = [str(value) if isinstance(value, date) else value.value]
            else:
                held = value
            part = (kind.__name__, *[v if type(v) in _PLAIN else place(v) for v in held])
            seen[id(value)] = parts.setdefault(part, (len(parts),))
        return seen[id(value)]

    place(whole)
    used = {name: _field_names(_classes()[name]) for name in sorted({part[0] for part in parts})}
    return b64encode(zlib.compress(json.dumps([used, [*parts]]).encode(), 3)).decode()


def _unpack(cell: Value) -> Any:
    made: list[Any] = []
    try:
        text = (unpacker := zlib.decompressobj()).decompress(b64decode(str(cell)), _MOST_BYTES)
        names, parts = json.loads(text if unpacker.eof else "")
        for name, *held in parts:
            kind, values = _classes()[name], [made[v[0]] if type(v) is list else v for v in held]
            if names[name]:
                made.append(kind(**dict(zip(names[name], values, strict=True))))
            elif kind in (tuple, frozenset):
                made.append(kind(values))
            else:
                made.append(date.fromisoformat(*values) if kind is date else kind(*values))
        return made[-1]
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError, zlib.error):
        raise InputError(
            "This has been changed or damaged. Undo that in Excel, or open an earlier copy."
        ) from None


@cache
def _field_names(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind) if field.init) if is_dataclass(kind) else ()


@cache
def _classes() -> dict[str, Any]:
    """Nothing else is ever made from a file."""
    found: dict[str, Any] = {kind.__name__: kind for kind in (tuple, frozenset, date)}
    waiting: list[Any] = [Week, Earlier]
    while waiting:
        waiting += get_args(kind := waiting.pop())
        is_ours = isinstance(kind, type) and kind.__module__.startswith("core.")
        if is_ours and kind.__name__ not in found:
            found[kind.__name__] = kind
            waiting += get_type_hints(kind).values()
    return found


PACKED = Kind(_unpack, _pack, TEXT.number_format)
