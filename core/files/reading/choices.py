"""What the user can say about a file, and the questions that the reader cannot settle alone."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Literal

from core.model.errors import InputError

ALL_QUEUES = "all"


@dataclass(frozen=True)
class Choices:
    """None, or nothing, leaves a matter to the reader."""

    sheet: str | None = None
    cell_range: str | None = None
    columns: tuple[str, ...] = ()  # "C=offered", or "2:C=aht" for the second table only
    queues: tuple[str, ...] = ()  # to be added together
    week: date | None = None  # any day of the one week to keep
    time_zone: str | None = None
    interval_minutes: int | None = None
    missing: Literal["estimate", "zero"] | None = None
    repeats: Literal["add", "first", "last"] | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    year: int | None = None
    day_one: str | None = None  # "mon" to "sun", for days that are numbered
    days: str | None = None  # for a table that names none, as in "Mon-Fri"
    decimal_mark: Literal["point", "comma"] | None = None
    handle_unit: Literal["seconds", "minutes", "hours"] | None = None
    encoding: str | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Choices":
        """From flags or from JSON, which have lists for tuples."""
        values: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in given.items()
            if value
        }
        return cls(**values)

    def with_columns(self, columns: tuple[str, ...]) -> "Choices":
        """In place of any earlier choice for the same columns."""
        latest = {choice.partition("=")[0]: choice for choice in (*self.columns, *columns)}
        return replace(self, columns=tuple(latest.values()), queues=())


class Question(InputError):
    """The file can be read in more than one way.

    `answers` maps each way, in words, to the value that it gives the `field` of Choices.
    """

    def __init__(self, text: str, field: str, answers: Mapping[str, object]) -> None:
        super().__init__(text)
        self.field, self.answers = field, answers

    def answered(self, choices: Choices, answer: str) -> Choices:
        value: Any = self.answers[answer]
        if self.field == "columns":
            return choices.with_columns(value)
        return replace(choices, **{self.field: value})
