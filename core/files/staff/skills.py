"""Skills in a staff list: a list in a cell, a column with one of them, or a matrix of marks."""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

from core.files.queue_text import parse_skill
from core.files.reading.account import Account, not_understood
from core.files.reading.findings import Findings, listed, quoted
from core.files.reading.language.channels import queue_for
from core.files.reading.language.vocabulary import Words
from core.files.staff.columns import NAMES, SKILLS, Column
from core.files.staff.headings import says_backup, says_skills
from core.files.staff.layout import Layout
from core.files.staff.words import is_unstated, says_any, text_of, yes_or_no
from core.model.errors import InputError
from core.model.queues import Skill
from core.model.rules import Rules
from core.model.team import Person

_MAIN = Words("^(p|m|main|primary|trained|expert)$")
_BACKUP = Words("^(b|s|[2-9])$")
_LANGUAGES = Words("languages? sprachen? langues? idiomas?")
_PACE = re.compile(r"(.*?)[ ,:=(]*([-+]?\d+(?:[.,]\d+)?) ?% ?(slower|faster)?\)?", re.IGNORECASE)
_LABEL = re.compile(r"(?i)^(skill|queue) ?[:-] ?| skill$")


def with_skill_columns(layout: Layout, rules: Rules) -> Layout:
    """A column of marks is a skill if a queue heads it, or if "Skills" stands over it."""
    if not (layout.headed and layout.first_row) or layout.is_of_leave:
        return layout
    rows, found, over = layout.view.rows, {}, ""
    keys = {column.at: column.key for column in layout.columns}
    for at in layout.within or range(len(rows[0])):
        heading = text_of(rows[layout.first_row - 1][at])
        over = (text_of(rows[layout.first_row - 2][at]) if layout.first_row > 1 else "") or over
        if not heading or at in layout.ignored or keys.get(at) in NAMES:
            continue
        name, texts = _LABEL.sub("", heading), layout.texts(Column("", at))
        is_bannered = says_skills(over) and len(over.split()) < 3 and at > layout.of(*NAMES)[0].at
        is_named = queue_for(name, rules.queues) or (
            at not in keys and (is_bannered or name != heading)
        )
        if is_named and sum(map(_is_mark, texts)) >= 0.6 * len(texts):
            found[at] = Column("skill", at, name)
        elif _LANGUAGES(heading) and not layout.of(*SKILLS) and _names_a_queue(texts, rules):
            found[at] = Column("skills", at, heading)
    headings = {text_of(rows[layout.first_row - 1][at]) for at in found}
    columns = (*(each for each in layout.columns if each.at not in found), *found.values())
    unused = tuple(heading for heading in layout.unused if heading not in headings)
    return replace(layout, columns=columns, unused=unused)


def _names_a_queue(texts: Sequence[str], rules: Rules) -> bool:
    return any(queue_for(name, rules.queues) for text in texts for name in _listed(text))


def _is_mark(text: str) -> bool:
    try:
        read_mark("Any", text)
    except InputError:
        return False
    return True


def read_mark(queue: str, text: str) -> list[Skill]:
    """For a cell of the matrix, such as "x", "B" or "B 20% slower"."""
    mark, slower = _with_pace(text)
    if slower is None and (is_unstated(text) or yes_or_no(mark) is False):
        return []
    is_backup = says_backup(mark) or _BACKUP(mark)
    if mark and not (is_backup or yes_or_no(mark) or _MAIN(mark)):
        raise InputError(
            f"{quoted(text)} is not a mark. Write x for a main skill, or B for a backup."
        )
    return [Skill(queue, is_backup, slower or 0)]


def read_skills(text: str) -> tuple[Skill, ...]:
    """A list in one cell, such as "Sales, Welsh (backup)"."""
    return tuple(map(parse_skill, _listed(text)))


def _with_pace(text: str) -> tuple[str, float | None]:
    if not (match := _PACE.fullmatch(text)):
        return text, None
    return match[1], float(match[2].replace(",", ".")) * (-1 if match[3] == "faster" else 1)


def _listed(text: str) -> list[str]:
    """A comma within brackets parts nothing."""
    parts = re.split(r"[;,|/\n](?![^(]*\))", "" if is_unstated(text) else text)
    return [part.strip() for part in parts if part.strip() and yes_or_no(part.strip()) is not False]


class SkillReader:
    def __init__(self, layout: Layout, rules: Rules, account: Account, findings: Findings) -> None:
        self._layout, self._rules = layout, rules
        self._account, self._findings = account, findings

    def read(self, person: Person, row: int) -> Person:
        """A list with no column of skills leaves them as they were."""
        layout = self._layout
        if not (columns := layout.of(*SKILLS)):
            return person
        only_adds = not layout.of("skills", "skill")
        kept = (
            s
            for s in person.skills
            if only_adds and not (s.is_backup and layout.of("backup_skills"))
        )
        skills, places, takes_all = {s.queue: s for s in kept}, dict[str, str](), False
        for column in columns:
            text, place = (
                text_of(layout.view.rows[row][column.at]),
                layout.view.place(row, column.at),
            )
            takes_all |= column.key == "skills" and says_any(text.lower())
            try:
                for skill in self._in_cell(column, text, skills):
                    if column.key == "slower" or skill.queue not in skills:
                        skills[skill.queue] = skill
                        places.setdefault(skill.queue, place)
            except InputError as error:
                self._account.claim(layout.view, row, column.at, not_understood(str(error)))
                self._account.doubt(f"{str(error).rstrip('.')}. Left out", [place])
        if not (skills or takes_all) and self._rules.queues:
            self._findings.point_at("These have no skills, so they take every queue", [person.name])
        return replace(person, skills=() if takes_all else self._checked(skills, places))

    def _in_cell(self, column: Column, text: str, held: dict[str, Skill]) -> list[Skill]:
        if column.key == "skill":
            return read_mark(self._spelt(column.heading), text)
        if column.key == "slower":
            return [skill for part in _listed(text) for skill in self._slower(part, held)]
        every = [queue.name for queue in self._rules.queues]
        skills = map(parse_skill, every if says_any(text.lower()) else _listed(text))
        is_backup = column.key == "backup_skills"
        return [
            replace(s, queue=self._spelt(s.queue), is_backup=s.is_backup or is_backup)
            for s in skills
        ]

    def _slower(self, text: str, held: dict[str, Skill]) -> list[Skill]:
        """ "Welsh 20%". A figure alone is for their backup skills."""
        if re.fullmatch(r"0?\.\d+|\d+", text):
            text = f"{float(text) * (100 if '.' in text else 1):g}%"
        name, slower = _with_pace(text)
        if slower is None or (name and self._spelt(name) not in held):
            raise InputError('Write one of their own skills and how much slower, like "Sales 20%"')
        own = [held[self._spelt(name)]] if name else [s for s in held.values() if s.is_backup]
        return [replace(skill, slower_percent=slower) for skill in own]

    def _spelt(self, name: str) -> str:
        """One that is mapped into a queue keeps its own name, in case the mapping changes."""
        queue = queue_for(name, self._rules.queues)
        if not queue or name.casefold() in map(str.casefold, queue.sources):
            return name
        return queue.name

    def _checked(self, skills: dict[str, Skill], places: dict[str, str]) -> tuple[Skill, ...]:
        """Without those for work that is not in the plan. One that may be misspelt stays, to be
        mended, and so does someone's only skill: with none they would take every queue."""
        rules = self._rules
        names = {queue.name.casefold(): queue.name for queue in rules.queues}
        has_one = any(map(rules.queue, skills))
        for name in [name for name in places if names and not rules.queue(name)]:
            if near := get_close_matches(name.casefold(), names, 1, 0.7):
                lead = f'{quoted(name)} is not a queue. If it is "{names[near[0]]}", correct it'
                self._account.doubt(lead, [places[name]])
            elif has_one:
                lead = f"{quoted(name)} is not among the queues, so that skill was left out"
                self._findings.point_at(lead, [places[name]])
                del skills[name]
            else:
                lead = f"{quoted(name)} is not among the queues ({listed(names.values())})"
                self._account.doubt(f"{lead}, and these have no skill that is", [places[name]])
        return tuple(skills.values())
