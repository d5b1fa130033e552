"""The errors that CallRoster raises on purpose. Their text is written for the scheduler."""

import math


class CallRosterError(Exception):
    """Something the user can act on. The message says where, what is wrong and what to do."""


class InputError(CallRosterError):
    """A value or a file cannot be used."""


class SolverError(CallRosterError):
    """CBC is missing, died, hung or returned something that makes no sense."""


class Cancelled(CallRosterError):
    """The user stopped a job before it had anything to give back."""

    def __init__(self, message: str = "Stopped before there was a result.") -> None:
        super().__init__(message)


def check_range(label: str, value: float | None, low: float, high: float, unit: str = "") -> None:
    """Refuse a number outside low..high. None stands for "not set", and passes."""
    if value is not None and not (math.isfinite(value) and low <= value <= high):
        raise InputError(
            f"{label} is {value:,.10g}{unit}; it must be from {low:,.10g} to {high:,.10g}{unit}."
        )


def check_unique(kind: str, names: list[str]) -> None:
    """Refuse two names that differ only in case, since people type them either way."""
    seen: set[str] = set()
    for name in names:
        if name.casefold() in seen:
            raise InputError(f'Two {kind} are called "{name}". Give each its own name.')
        seen.add(name.casefold())
