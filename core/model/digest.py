"""A short text that tells whether the parts of a plan have changed. It survives saving."""

from dataclasses import MISSING, Field, fields, is_dataclass
from hashlib import sha256

import numpy as np

from core.model.plan import Plan

# Saved plans hold digests of so many fields. A later field counts only once it is set.
_FIRST_FIELDS = {
    "Actuals": 5, "Shift": 5,
    "Break": 4, "Forecast": 5, "Line": 4, "Premiums": 7, "Terms": 9,
    "Person": 10, "Roster": 1, "Rules": 20,
    "SolverSettings": 6, "Uncertainty": 8, "WeeklyHours": 1,
}  # fmt: skip
_FIRST_INPUTS = ("forecast", "rules", "team", "settings")
_LATER_INPUTS = ("activities", "carried_in", "agreement", "actuals", "simulated")


def digest(*parts: object) -> str:
    return "sha-" + sha256(_text(parts).encode(errors="replace")).hexdigest()[:16]


def inputs_of(plan: Plan) -> tuple[object, ...]:
    """All that a build or a score is worked out from, beside the roster."""
    return tuple(getattr(plan, name) for name in (*_FIRST_INPUTS, *_LATER_INPUTS))


def digest_with(plan: Plan, roster: object) -> str:
    """Of the plan's inputs, and of this roster."""
    later = (f for f in fields(plan) if f.name in _LATER_INPUTS and not _is_default(plan, f))
    first = inputs_of(plan)[: len(_FIRST_INPUTS)]
    return digest(*first, roster, *(getattr(plan, field.name) for field in later))


def _text(value: object) -> str:
    """The same for equal values, which repr is not: 80 comes back from a file as 80.0."""
    if isinstance(value, int | float):
        return f"{value + 0:.12g}"
    if isinstance(value, frozenset):
        value = tuple(sorted(value))
    elif isinstance(value, np.ndarray):
        value = tuple(value.ravel().tolist())
    elif is_dataclass(value):
        own = fields(value)
        first = _FIRST_FIELDS.get(type(value).__name__, len(own))
        later = (f for f in own[first:] if f.compare and not _is_default(value, f))
        value = (
            *(getattr(value, field.name) for field in own[:first] if field.compare),
            *((field.name, getattr(value, field.name)) for field in later),
        )
    return f"({','.join(map(_text, value))})" if isinstance(value, tuple) else repr(str(value))


def _is_default(part: object, field: Field) -> bool:
    default = field.default if field.default_factory is MISSING else field.default_factory()
    return bool(getattr(part, field.name) == default)
