"""What only the user can settle about a report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from core.files.reading.choices import Choices
from core.model.errors import InputError


@dataclass(frozen=True)
class Answers:
    choices: Choices = field(default_factory=Choices)
    last: Literal["drop", "keep"] | None = None  # a last interval that looks half finished
    carry_back: bool = False  # calls answered beyond those offered came in the interval before


class Doubt(InputError):
    """`ways` maps each way on, in words, to the answers with which to read the report again."""

    def __init__(self, text: str, ways: Mapping[str, Answers]) -> None:
        super().__init__(text)
        self.ways = ways
