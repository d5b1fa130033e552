"""The centre's own shifts, such as Early 8-16."""

from dataclasses import dataclass

from core.model.errors import InputError
from core.model.hours import Span
from core.model.shift_types import check_name


@dataclass(frozen=True)
class NamedShift:
    name: str
    hours: Span  # from start to end, breaks included

    def __post_init__(self) -> None:
        check_name("shift", self.name)
        if "," in self.name or ";" in self.name:
            raise InputError(f'The shift "{self.name}" cannot have a comma or a semicolon.')
        if self.hours.minutes < 15:
            raise InputError(f"The shift {self.name} must last at least 15 minutes.")
