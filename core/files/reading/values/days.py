"""A day as a cell gives it. Which date "3/2" is, only the whole file can tell: see calendar.py."""

import re
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from core.files.reading.language.vocabulary import plain
from core.files.reading.language.words import day_run, is_day, month
from core.files.reading.sources.cells import Cell
from core.model.week import DAYS

EXCEL_EPOCH = date(1899, 12, 30)
SERIALS = (25_000, 80_000)  # Excel's numbers for the days from 1968 to 2118

_FILLERS = {"de", "del", "of", "the", "feira", "den", "le", "el"}
_ORDINAL = re.compile(r"(?<=\d) ?(?:st|nd|rd|th|er)\b")  # alone, "Th" and "St" are days
_FEIRA = re.compile(r"^([2-6])\.?ª")  # in Portuguese, Monday is "2ª feira"
_FEIRAS = {"2": "segunda", "3": "terca", "4": "quarta", "5": "quinta", "6": "sexta"}
_YEAR_MONTH_DAY = re.compile(r"(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일].{0,4}")
_YEAR_LAST = re.compile(r"([1-3]?\d)([0-3]\d)(20\d\d)")  # 03022026, once it is a number
_MIDNIGHT = re.compile(r"[T ]+(00?:00|12:00(?=.*AM))(:00(\.0+)?)?( ?AM)?Z?$", re.IGNORECASE)
_ENGLISH = {"mon", "tue", "tues", "wed", "thu", "thur", "thurs", "fri", "sat", "sun"}


class Day(NamedTuple):
    word: str = ""  # the day's name, or its number in the week
    numbers: tuple[int, ...] = ()  # a date's two or three, in the order written
    order: str = ""  # "dmy" or "ymd", where the spelling settles it
    towards: int = 0  # 1 or -1: the date only starts or ends the week that the named day is in
    week: int = 0  # where weeks are numbered and not dated
    run: int = 1  # how many days it stands for: five for "Mon-Fri"

    @classmethod
    def of(cls, day: date) -> "Day":
        return cls("", (day.year, day.month, day.day), "ymd")

    @property
    def names_a_day(self) -> bool:
        """By name or by date, and not only the week that it is in."""
        return bool(self.word or (self.numbers and not self.towards))

    def joined(self, other: "Day | None") -> "Day":
        """One cell may name the day and another date it."""
        if other is None:
            return self
        dated = self if self.numbers else other
        named = self if self.word else other
        return dated._replace(word=named.word, run=named.run, week=self.week or other.week)


def read_day(cell: Cell) -> Day | None:
    """For a cell that holds a day and nothing else."""
    if isinstance(cell, date):
        return Day.of(cell) if cell.year > 1904 else None
    if isinstance(cell, float):
        return day_from_text(f"{cell:.0f}") if 19e6 < cell < 22e6 else None
    return day_from_text(cell) if isinstance(cell, str) and len(cell) < 60 else None


def read_numbered_day(cell: Cell) -> Day | None:
    """Under a heading such as "Date" or "Day", a bare number is a day too."""
    if day := read_day(cell):
        return day
    if isinstance(cell, str) and re.fullmatch(r"[0-9]{1,8}([.,]0+)?", cell):
        cell = float(cell.replace(",", "."))
    if isinstance(cell, float) and SERIALS[0] < cell < SERIALS[1]:
        return Day.of(EXCEL_EPOCH + timedelta(int(cell)))
    if isinstance(cell, float) and (packed := _YEAR_LAST.fullmatch(f"{cell:.0f}")):
        return Day("", tuple(map(int, packed.groups())))
    return Day(f"{cell:.0f}") if isinstance(cell, float) and cell in range(8) else None


def read_sheet_date(name: str) -> Day | None:
    """A sheet's name cannot hold a slash, so its date may be "02-03", "2.3" or "02032026"."""
    day = read_numbered_day(re.sub(r"[-._ ]", "/", name))
    return day if day and day.numbers else None


def read_run(cell: Cell) -> Day | None:
    """For a heading or a title that stands for several days, such as "Mon-Fri" or "Weekend"."""
    found = day_run(plain(cell.lower())) if isinstance(cell, str) else None
    return found and Day(DAYS[found[0]].lower(), run=found[1])


def each_day(day: Day) -> list[Day]:
    if day.run == 1:
        return [day]
    first = DAYS.index(day.word.title())
    return [day._replace(word=DAYS[(first + n) % 7].lower(), run=1) for n in range(day.run)]


def find_day(cell: Cell, short_names: bool = False) -> tuple[Day | None, str]:
    """The day in a title such as "Forecast for Monday 2 March", and the words around it."""
    if (day := read_day(cell)) or not isinstance(cell, str):
        return day, ""
    return _search(cell, short_names)


@lru_cache(maxsize=4096)
def _search(text: str, short_names: bool) -> tuple[Day | None, str]:
    words = re.split(r"[\s_=]+|(?<=[^\W\d]):", text[:200])[:20]
    for length in range(min(len(words), 6), 0, -1):
        for start in range(len(words) - length + 1):
            day = day_from_text(" ".join(words[start : start + length]))
            # "Per" and "Sam" begin the names of days, but seldom mean them in a title.
            if day and (day.numbers or short_names or len(day.word) > 4 or day.word in _ENGLISH):
                return day, " ".join(words[:start] + words[start + length :])
    return None, text


@lru_cache(maxsize=16_384)
def day_from_text(text: str) -> Day | None:
    text = _FEIRA.sub(lambda match: _FEIRAS[match[1]], _MIDNIGHT.sub("", text))
    if ":" in text.rstrip(":"):
        return None
    packed = re.fullmatch(r"((?:19|20)[0-9]{2})([01][0-9])([0-3][0-9])", text)
    if packed := packed or _YEAR_MONTH_DAY.fullmatch(text):
        return Day("", tuple(map(int, packed.groups())), "ymd")
    tokens = re.findall(r"\d{1,5}|[^\W\d]+", _ORDINAL.sub(" ", plain(text.lower())))
    digits = [token for token in tokens if token.isdecimal()]
    words = [token for token in tokens if not token.isdecimal() and token not in _FILLERS]
    numbers = tuple(map(int, digits))
    in_figures = len(numbers) == 3 or bool(re.search(r"\d[/.]\d", text))
    named_month = month(words[-1]) if words and numbers and not in_figures else None
    names = words[:-1] if named_month else words
    if len(names) > 1 or len(numbers) > 3 or not all(map(is_day, names)):
        return None
    word = names[0] if names else ""
    if named_month:
        if len(digits[0]) == 4:
            numbers = numbers[::-1]
        return (
            Day(word, (numbers[0], named_month, *numbers[1:]), "dmy") if numbers[0] < 32 else None
        )
    if len(numbers) < 2:
        return Day(word) if word else None
    return _in_figures(text, word, digits)


def _in_figures(text: str, word: str, digits: list[str]) -> Day | None:
    numbers, widths = tuple(map(int, digits)), [len(number) for number in digits]
    if len(numbers) == 2:
        is_date = word or "/" in text or text.endswith(".")
        return Day(word, numbers) if is_date and min(numbers) >= 1 and max(numbers) <= 31 else None
    if widths[0] == 4 and max(widths[1:]) <= 2:
        return Day(word, numbers, "ymd")
    return Day(word, numbers) if max(widths[:2]) <= 2 and widths[2] in (2, 4) else None
