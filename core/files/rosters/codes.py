"""Looks up the codes in a roster's cells. One that nothing explains is asked about."""

from collections.abc import Sequence
from dataclasses import dataclass
from unicodedata import normalize

from core.files.reading.sources.cells import Sheet
from core.files.reading.values.stretches import has_hours
from core.files.rosters.choices import RosterChoices
from core.files.rosters.layouts.entries import Block
from core.files.rosters.legend import legend
from core.files.rosters.meanings import WAYS, Meaning, meaning_of
from core.model.errors import InputError

ANSWERED, REMEMBERED = "Your answer", "Your earlier answer"


@dataclass(frozen=True)
class Code:
    text: str
    place: str  # where it first stands
    meaning: Meaning | None = None
    source: str = ""  # an answer, or the legend's place; empty for a word that needs no legend


class Codes:
    """The user's answer counts first, then a legend, then the word itself, then an old answer."""

    def __init__(
        self,
        sheets: Sequence[Sheet],
        blocks: list[Block],
        choices: RosterChoices,
        twelve_hour: bool,
    ) -> None:
        self.twelve_hour = twelve_hour
        self._given = {_key(code): _answer(code, text) for code, text in choices.codes}
        self._remembered = {_key(code): meaning_of(text) for code, text in choices.remembered_codes}
        self._legend: dict[str, tuple[Meaning, str]] = {}
        self._written = {_key(code): code for code, _ in choices.codes}
        for code, meaning, place in legend(sheets, blocks, twelve_hour):
            self._written.setdefault(_key(code), code)
            self._legend.setdefault(_key(code), (meaning, place))
        self._known: dict[str, tuple[Meaning | None, str]] = {}

    def look_up(self, text: str, place: str) -> Code:
        if text not in self._known:
            self._known[text] = self._find(_key(text), text)
        return Code(text, place, *self._known[text])

    def explained(self) -> tuple[Code, ...]:
        """All that an answer or a legend speaks of, the likeliest first."""
        return tuple(Code(text, "", *self._find(key, text)) for key, text in self._written.items())

    def _find(self, key: str, text: str) -> tuple[Meaning | None, str]:
        if key in self._given:
            return self._given[key], ANSWERED
        if key in self._legend:
            return self._legend[key]
        if not has_hours(text) and (meaning := meaning_of(text)):
            return meaning, ""
        remembered = self._remembered.get(key)
        return remembered, REMEMBERED if remembered else ""


def _key(code: str) -> str:
    return " ".join(normalize("NFKC", code).casefold().split())


def _answer(code: str, text: str) -> Meaning:
    if meaning := meaning_of(text):
        return meaning
    raise InputError(f'"{text}" does not say what "{code}" stands for. Give {WAYS}.')
