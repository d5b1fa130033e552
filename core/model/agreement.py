"""The agreement's period, its standing so far, and its further targets."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Agreement:
    pass
