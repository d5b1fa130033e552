"""What has happened so far this week."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Actuals:
    pass
