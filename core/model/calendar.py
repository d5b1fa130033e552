"""The holidays and events that a forecast allows for."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Calendar:
    pass
