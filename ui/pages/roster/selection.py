"""What is selected in the week's grid or the day's timeline."""

from collections.abc import Iterable
from dataclasses import dataclass

from core.rostering.editing.edits import Slot


@dataclass(frozen=True)
class Selection:
    people: tuple[str, ...] = ()  # selected as a whole
    slots: tuple[Slot, ...] = ()  # single days, of other people

    @classmethod
    def of(cls, picks: Iterable[tuple[str, int | None]]) -> "Selection":
        """From names and days, where None stands for the whole week."""
        picked = list(picks)
        people = dict.fromkeys(name for name, day in picked if day is None)
        slots = ((name, day) for name, day in picked if day is not None and name not in people)
        return cls(tuple(people), tuple(slots))

    def __bool__(self) -> bool:
        return bool(self.people or self.slots)

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.people, *(name for name, _ in self.slots)]))

    @property
    def every_slot(self) -> list[Slot]:
        return [*((name, day) for name in self.people for day in range(7)), *self.slots]
