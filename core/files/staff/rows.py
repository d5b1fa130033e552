"""Which rows of a staff list are people, and which are titles, totals and notes."""

import re
from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from core.files.reading.account import HEADING, Account, set_aside
from core.files.reading.findings import Findings, quoted
from core.files.reading.values.days import read_day
from core.files.staff.cells import is_contract_word
from core.files.staff.columns import NAMES
from core.files.staff.headings import headings_in, says_team
from core.files.staff.layout import Layout
from core.files.staff.words import says_group, says_nobody, says_total, text_of
from core.model.week import DAYS

_OFTEN_EMPTY = ("leave", "away", "preferred_start", "preferred_days_off", "cannot_work", *DAYS)
_NOTE = re.compile(
    r"[*†#(].{12}|(notes?|nb|key|source|updated|printed|hinweis|stand|nota)\b.*[:\d]"
)
_LABEL = re.compile(r"[(\[]|(per|in|pro|par|por|a|e\.g\.) |h(ou)?rs$|[dh][dh]\W")
_MOST_WORDS = 7  # in a name


class Row(NamedTuple):
    number: int
    section: str  # the title that it stands under, if any


def people_rows(
    layout: Layout, known: Collection[str], findings: Findings, account: Account | None = None
) -> list[Row]:
    """`known` has the team's names, case folded: whatever they look like, they are people."""
    view, names_at = layout.view, layout.of(*NAMES)[0].at
    within, account = layout.within or range(len(view.rows[0])), account or Account()
    filled = {
        number: cells
        for number in range(layout.first_row, len(view.rows))
        if (cells := {at: text for at in within if (text := text_of(view.rows[number][at]))})
    }
    headings = {text_of(view.rows[layout.first_row - 1][names_at]), layout.of(*NAMES)[0].heading}
    repeats = {
        n for n, cells in filled.items() if layout.headed and cells.get(names_at) in headings
    }
    repeats -= {n for n in repeats if layout.name_in(n).casefold() in known}
    titles = _titles(layout, {n: c for n, c in filled.items() if n not in repeats}, repeats)
    rows: list[Row] = []
    section = layout.title or (_first_title(layout) if repeats or titles else "")
    for number, cells in filled.items():
        name, (at, first) = layout.name_in(number), next(iter(cells.items()))
        is_subheading = layout.headed and number == layout.first_row and not name
        if number in repeats or (is_subheading and number not in titles and _are_labels(cells)):
            account.claim(view, number, within, HEADING)
            continue
        if name.casefold() not in known and (why := _not_a_person(name, cells, number in titles)):
            findings.point_at(why, [f"{view.place(number, at)} {quoted(first)}"])
            account.claim(view, number, within, set_aside(why.lower()))
            section = _without_label(first) if why == _TITLES else section
        elif any(column.at in cells for column in layout.columns):
            rows.append(Row(number, section))
    return rows


_TITLES = "Taken for section titles, not people"


def _are_labels(cells: dict[int, str]) -> bool:
    """Dates under the days, or units under the headings."""
    return all(read_day(text) or _LABEL.match(text.lower()) for text in cells.values())


def _not_a_person(name: str, cells: dict[int, str], is_title: bool) -> str:
    texts = list(cells.values())
    if not any(letter.isalnum() for text in texts for letter in text):
        return "Taken for notes, not people"
    if says_nobody(name.lower()):
        return "Taken for posts with nobody in them"
    is_sum = not name and not any(re.search(r"[^\W\d]", t) or read_day(t) for t in texts)
    if (
        says_total(name)
        or is_sum
        or ((not name or name[0].isdigit()) and any(map(says_total, texts)))
    ):
        return "Taken for totals, not people"
    if len(texts) == 1 and (_NOTE.match(texts[0].lower()) or len(texts[0].split()) > _MOST_WORDS):
        return "Taken for notes, not people"
    return _TITLES if is_title else ""


def _titles(layout: Layout, filled: dict[int, dict[int, str]], repeats: set[int]) -> set[int]:
    """A title stands alone on its row. So may a person, unless everyone else has some detail."""
    alone = {n: next(iter(c.values())) for n, c in filled.items() if len(set(c.values())) == 1}
    full = [n for n in filled if n not in alone]
    following = dict(zip(filled, list(filled)[1:], strict=False))
    sparse = {column.at for column in layout.of(*_OFTEN_EMPTY, *NAMES)}
    detailed = sum(not sparse >= filled[number].keys() for number in full)
    teams = {filled[n].get(column.at) for column in layout.of("team") for n in full}
    words = Counter(word for n in full for word in layout.name_in(n).split())
    titles, leading = set(), set()
    for number, text in alone.items():
        if number not in following:
            continue
        if (
            _says_title(text)
            or text in teams
            or number + 1 in repeats
            or not layout.name_in(number)
        ):
            titles.add(number)
        elif following[number] not in alone and not any(words[w] > 1 for w in text.split()):
            leading.add(number)
    if detailed == len(full) >= len(leading) and min(filled, default=0) in leading | titles:
        is_spaced = {n for n in leading if n - 1 not in filled and n > layout.first_row}
        return titles | (leading if len(leading | titles) > 1 else is_spaced)
    return titles


def _says_title(text: str) -> bool:
    is_team = (
        says_team(text) and headings_in([text])[0].key == "team" and "hold" not in text.lower()
    )
    is_marked = text.endswith(":") or text[:2] in ("--", "==")
    return is_team or is_marked or is_contract_word(text) or says_group(text.lower())


def _first_title(layout: Layout) -> str:
    """Where the headings are repeated under each title, the first title is above them all."""
    above = layout.view.rows[layout.first_row - 2] if layout.first_row > 1 else ()
    texts = [text for cell in above if (text := text_of(cell))]
    return _without_label(texts[0]) if len(texts) == 1 else ""


def _without_label(title: str) -> str:
    """ "Team: Billing (8)" is Billing."""
    return re.sub(r"^\w+: +| \(\d+[^)]*\)$", "", title.strip("-=: ")).strip()
