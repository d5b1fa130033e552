"""What the user can say about a roster."""

from dataclasses import dataclass

from core.files.reading.choices import Choices

Answers = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class RosterChoices(Choices):
    """Of a forecast's choices, those of place, week, dates, days and encoding apply.

    `columns` has what they have pointed at, as in "A=names" or "C2:2=dates".
    """

    names_in: str | None = None  # a column's letter, or a row's number where people run across
    codes: Answers = ()  # ("F", "06:00-14:00") or ("U", "leave"), which go before a legend
    remembered_codes: Answers = ()  # for codes that nothing else explains
    gives_terms: bool = True  # those that nobody has stated, and the shifts in use
