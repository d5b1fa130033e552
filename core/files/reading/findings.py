"""What the reader has to tell the user, gathered so that a thousand bad cells make one warning."""

from collections.abc import Iterable
from itertools import islice

_MOST_LISTED = 8


class Findings:
    def __init__(self) -> None:
        self._places: dict[str, tuple[list[str], int]] = {}

    def say(self, sentence: str) -> None:
        self._places.setdefault(sentence, ([], 0))

    def point_at(self, lead: str, places: Iterable[str], count: int = 1) -> None:
        """Add `count` places to the list that follows `lead`. Only the first few are worded."""
        if count:
            known, before = self._places.get(lead, ([], 0))
            known += islice(places, _MOST_LISTED - len(known))
            self._places[lead] = known, before + count

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(
            f"{lead}: {listed(places, count)}." if count else lead
            for lead, (places, count) in self._places.items()
        )


def listed(items: Iterable[str], count: int | None = None) -> str:
    """Such as "B2, B3 and 40 more"."""
    every = list(items)
    shown = every[:_MOST_LISTED]
    more = (len(every) if count is None else count) - len(shown)
    return ", ".join(shown) + (f" and {more:,} more" if more > 0 else "")


def quoted(cell: object) -> str:
    text = f"{cell:g}" if isinstance(cell, float) else " ".join(str(cell).split())
    return f'"{text}"' if len(text) <= 40 else f'"{text[:37]}..."'
