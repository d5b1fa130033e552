"""Which of the team each name in a roster is. A name that is only alike is never taken for one."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from core.files.rosters.layouts.entries import Who
from core.model.errors import InputError
from core.model.team import Person

_ALIKE = 0.8
_MOST_COMPARED = 200_000  # pairs of names


@dataclass(frozen=True)
class Stranger:
    """A name that nobody in the team has."""

    name: str
    alike: tuple[str, ...]  # of those in the team whom the roster does not name
    others: Sequence[str] = ()  # all of those


def match_names(
    named: Sequence[Who], team: Sequence[Person], answers: Mapping[str, str]
) -> tuple[dict[str, str], list[Stranger]]:
    """The name that each is to have, and the strangers, whether answered for or not.

    Letter case, accents, punctuation and the order of a name's words make no difference.
    Someone is also known by their staff number.
    An answer is one of the team, the name itself for someone new, or "" to leave them out.
    """
    exact = {person.name.casefold(): person.name for person in team}
    names = {who.name: exact[key] for who in named if (key := who.name.casefold()) in exact}
    numbered = {person.number: person.name for person in team if person.number}
    for who in named:
        owner = numbered.get(who.number) or numbered.get(who.name)
        if owner and who.name not in names and owner not in names.values():
            names[who.name] = owner
    taken = set(names.values())
    free: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for person in team:
        free[_key(person.name)] += [person.name] * (person.name not in taken)
    for who in named:
        if who.name not in names and len(free[_key(who.name)]) == 1 and _key(who.name):
            names[who.name] = free[_key(who.name)].pop()
    unnamed = [name for own in free.values() for name in own]
    unknown = [who.name for who in named if who.name not in names and not who.is_open]
    compared = unnamed if len(unnamed) * len(unknown) <= _MOST_COMPARED else []
    strangers = [Stranger(name, _alike(name, compared), unnamed) for name in unknown if team]
    given = {name.casefold(): answer for name, answer in answers.items()}
    for who in named:
        answer = given.get(who.name.casefold(), who.name) if who.name in unknown else who.name
        if answer and answer.casefold() not in (who.name.casefold(), *exact):
            raise InputError(f'"{who.name}" cannot be "{answer}": nobody in the team is called so.')
        names.setdefault(who.name, exact.get(answer.casefold(), answer and who.name))
    _check_once_each(names)
    return names, strangers


def _key(name: str) -> tuple[str, ...]:
    letters = unicodedata.normalize("NFKD", name.casefold())
    return tuple(
        sorted(re.findall(r"\w+", "".join(c for c in letters if c.isalnum() or c in " ,-.")))
    )


def _alike(name: str, others: list[str]) -> tuple[str, ...]:
    """Spelt nearly the same, or shortened: "Jon Smith", "J. Smith" and "John" for "John Smith"."""
    words = _key(name)
    numbers = [int(word) for word in words if word.isdecimal()]
    keys = {
        " ".join(_key(other)): other
        for other in others
        if [int(word) for word in _key(other) if word.isdecimal()] == numbers
    }
    close = get_close_matches(" ".join(words), keys, cutoff=_ALIKE)
    short = [key for key in keys if _shortens(words, key.split()) or _shortens(key.split(), words)]
    return tuple(dict.fromkeys(keys[key] for key in close + short))


def _shortens(short: Sequence[str], long: Sequence[str]) -> bool:
    return bool(short) and all(any(word.startswith(part) for word in long) for part in short)


def _check_once_each(names: dict[str, str]) -> None:
    first: dict[str, str] = {}
    for written, name in names.items():
        if name and first.setdefault(name, written) != written:
            raise InputError(f'"{first[name]}" and "{written}" cannot both be {name}. Choose one.')
