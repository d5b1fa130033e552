"""The names of days and months in the main European languages."""

import re
import unicodedata
from collections.abc import Collection
from functools import cache, lru_cache

from core.files.reading.language.vocabulary import label_named, measure_named, plain

# Monday first. Any beginning of a name will do; a slash adds a short form that is not one.
_DAYS = (
    "monday tuesday wednesday/weds thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag/sonnabend sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "segunda terca quarta quinta sexta sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "mandag tisdag onsdag torsdag fredag lordag sondag",
    "mandag tirsdag onsdag torsdag fredag lordag sondag",
    "maanantai tiistai keskiviikko torstai perjantai lauantai sunnuntai",
    "poniedzialek/pn wtorek sroda czwartek piatek/pt sobota/sb niedziela/ndz",
    "pondeli utery streda ctvrtek patek sobota nedele",
    "luni marti miercuri joi vineri sambata duminica",
    "hetfo kedd szerda csutortok pentek szombat vasarnap",
    "pazartesi/pzt sali carsamba persembe cuma cumartesi/cmt pazar/paz",
    "δευτερα τριτη τεταρτη πεμπτη παρασκευη σαββατο κυριακη",
    "понедельник/пн вторник среда четверг/чт пятница/пт суббота/сб воскресенье/вс",
)
_MONTHS = (
    "january januar janvier enero janeiro gennaio januari janner stycznia",
    "february februar fevrier febrero fevereiro febbraio februari lutego",
    "march marz mars marzo marco maart mrt mrz marts marca",
    "april avril abril aprile kwietnia",
    "may mai mayo maio maggio mei maja",
    "june juni juin junio junho giugno czerwca",
    "july juli juillet julio julho luglio lipca",
    "august aout agosto augustus augusti sierpnia",
    "september septembre septiembre setembro settembre wrzesnia",
    "october oktober octobre octubre outubro ottobre pazdziernika",
    "november novembre noviembre novembro listopada",
    "december dezember decembre diciembre dezembro dicembre desember grudnia",
)
_INITIALS = "mtwtfss mtwrfsu mdmdfss lmmjvsd lmxjvsd lmmgvsd stqqssd mdwdvzz mtotfls"
_RUNS = {
    (0, 5): re.compile("week ?days?|working days?|werktage?|laborables?|dias uteis|feriali"),
    (5, 2): re.compile("week ?ends?|wochenende|fi[nm] de semana"),
}
_FIRST_TO_LAST = re.compile(r"(\w+)(?: (?:to|thru|through|bis|au?|al|t m|tot|till?))? (\w+)")


@lru_cache(maxsize=4096)
def is_day(word: str) -> bool:
    return any(word in language for language in _day_words())


def weekdays(words: Collection[str]) -> dict[str, int]:
    """Monday is 0. "Do" is a Thursday or a Sunday, so the language that fits most words wins.

    A run of days is spelt out in English whatever the file's language. Those words have no vote,
    but where languages tie, the other words are taken for other days.
    """
    english = {name[:3]: day for day, name in enumerate(_DAYS[0].split()) if name[:3] in words}

    def fit(known: dict[str, int]) -> tuple[int, int]:
        days = [known[word] for word in words if word in known and word not in english]
        return -len(days), sum(day in english.values() for day in days)

    languages = sorted(_day_words(), key=fit)
    return {word: next(known[word] for known in languages if word in known) for word in words}


def day_run(words: str) -> tuple[int, int] | None:
    """The first day and the number of days in "mon fri", "lundi au jeudi" or "weekend"."""
    if (match := _FIRST_TO_LAST.fullmatch(words)) and all(map(is_day, match.groups())):
        first, last = map(weekdays(match.groups()).__getitem__, match.groups())
        return (first, (last - first) % 7 + 1) if first != last else None
    return next((run for run, pattern in _RUNS.items() if pattern.fullmatch(words)), None)


def days_of_initials(words: list[str]) -> list[str] | None:
    """The days that a row such as "M T W T F S S" or "M Tu W Th F" stands for."""
    if not any(len(word) == 1 for word in words) or any(len(word) > 3 for word in words):
        return None
    letters = "".join(word[:1] for word in words)
    names = [name.partition("/")[0] for name in _DAYS[0].split()] * 2
    for initials in _INITIALS.split():
        for first in (0, 6):
            if 5 <= len(letters) <= 7 and (initials * 2)[first:].startswith(letters):
                return names[first : first + len(letters)]
    return None


@lru_cache(maxsize=4096)
def month(word: str) -> int | None:
    found = [n for n, names in enumerate(_MONTHS, 1) if f" {word}" in f" {names}"]
    return found[0] if len(word) >= 3 and len(found) == 1 else None


def is_known(text: str) -> bool:
    """Whether a reader of call data would know the word: a test of a guessed encoding."""
    if any(unicodedata.category(letter)[0] != "L" for letter in text):
        return False
    word = re.sub(r"\W", "", plain(text))
    return len(word) > 2 and bool(is_day(word) or measure_named(text) or label_named(text))


@cache
def _day_words() -> list[dict[str, int]]:
    languages = []
    for language in _DAYS:
        names = [(n, day) for day, forms in enumerate(language.split()) for n in forms.split("/")]
        meanings: dict[str, set[int]] = {}
        for name, day in names:
            for length in range(2, len(name)):
                meanings.setdefault(name[:length], set()).add(day)
        beginnings = {word: min(days) for word, days in meanings.items() if len(days) == 1}
        languages.append(beginnings | dict(names))
    return languages
