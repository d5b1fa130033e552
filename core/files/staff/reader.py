"""A whole staff list: its sheets, its people, and what the user should be told of it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from core.files.reading.account import Account
from core.files.reading.findings import Findings, listed
from core.files.reading.language.vocabulary import says_version
from core.files.reading.sources.cells import Sheet
from core.files.staff.accounting import OddCells, claim_table, doubt_people, field_of
from core.files.staff.cells import CellReader, check_formula, is_contract_word
from core.files.staff.columns import SKILLS
from core.files.staff.contracts import contract_called, with_hours_assumed
from core.files.staff.layout import (
    NAMES,
    Layout,
    bare_layout,
    headed_layout,
    side_by_side,
    under_teams,
)
from core.files.staff.people import PeopleReader
from core.files.staff.pointed import pointed_layout
from core.files.staff.rows import Row, people_rows
from core.files.staff.skills import SkillReader, with_skill_columns
from core.files.staff.spelling import (
    NumberReader,
    Spelling,
    day_words_in,
    in_either_order,
    read_figure,
)
from core.files.staff.words import says_any, says_gone, text_of
from core.model.contracts import Contract
from core.model.errors import InputError, check_range
from core.model.limits import MAX_PEOPLE
from core.model.odd_cells import OddCell
from core.model.plan import Plan
from core.model.team import Person
from core.model.week import DAYS
from core.rostering.editing.team_edits import with_people
from core.rostering.impossible import impossible_terms

MOST_ROWS, MOST_COLUMNS = 4 * MAX_PEOPLE, 200  # of one sheet
_OF_DAYS = (*DAYS, "leave", "away", "cannot_work", "preferred_days_off", "pattern", "available")
_NO_HOURS = "These have no hours a week, so they will work one of the shift types"
_FEW_MINUTES = 3 * 60  # a week: more likely a share of full time, or a time with no format


@dataclass(frozen=True)
class TeamTable:
    people: tuple[Person, ...]
    unused: tuple[str, ...] = ()  # the headings of columns that mean nothing here
    contracts: tuple[Contract, ...] = ()  # those that the plan does not have yet
    warnings: tuple[str, ...] = ()
    left: tuple[str, ...] = ()  # the names of those whom it marks as gone
    odd: tuple[OddCell, ...] = ()  # cells that could not be read, whose people came in without
    account: Account = field(default_factory=Account, compare=False)
    fields: frozenset[str] = frozenset()  # for which it has a column

    @property
    def notes(self) -> tuple[str, ...]:
        unused = f"These columns were not used: {listed(self.unused)}."
        return (*self.warnings, unused) if self.unused else self.warnings

    def into(self, plan: Plan, keep_others: bool = True) -> Plan:
        """The plan with these people, in place of its team or beside the rest of it."""
        gone = {name.casefold() for name in self.left}
        others = [each for each in plan.team if keep_others and each.name.casefold() not in gone]
        new = with_people(_with_contracts(plan, self.contracts), merged(others, self.people))
        read = {person.name for person in self.people}
        waiting = (
            cell
            for cell in plan.unresolved
            if new.person(cell.name) and not (cell.name in read and cell.field in self.fields)
        )
        return replace(new, unresolved=(*waiting, *self.odd))

    def from_file(self, name: str) -> "TeamTable":
        return replace(self, odd=tuple(cell.in_file(name) for cell in self.odd))


def merged(team: Sequence[Person], others: Sequence[Person]) -> tuple[Person, ...]:
    """Those already in the team keep their places; the rest come after."""
    return tuple({person.name.casefold(): person for person in (*team, *others)}.values())


def read_team(
    sheets: Sequence[Sheet],
    plan: Plan,
    read_number: NumberReader = read_figure,
    date_order: str | None = None,
    pointed: Sequence[str] = (),
    takes_odd_cells: bool = False,
) -> TeamTable:
    """Someone who is already in the plan keeps whatever the list has no column for.

    `pointed` says what columns of the first sheet hold, as in "B=names". Raises a Question where
    its dates could be day first or month first.
    """
    return in_either_order(
        lambda order: _read(sheets, plan, Spelling(read_number, order), pointed, takes_odd_cells),
        date_order,
    )


def _read(
    sheets: Sequence[Sheet],
    plan: Plan,
    spelling: Spelling,
    pointed: Sequence[str],
    takes_odd_cells: bool,
) -> TeamTable:
    findings = Findings()
    known = {person.name.casefold(): person for person in plan.team}
    tables = _tables(sheets, known, findings, pointed)
    tables = [(with_skill_columns(layout, plan.rules), rows) for layout, rows in tables]
    account = Account({layout.view.sheet.name: layout.view.sheet for layout, _ in tables}.values())
    odd = OddCells(plan, account, findings)
    if not any(rows for _, rows in tables):
        raise InputError("The table has no people in it. Put one on each row, name first.")
    new = _new_contracts(tables, CellReader(plan, spelling))
    people: dict[str, Person] = {}
    places: dict[str, tuple[Layout, int]] = {}
    left = []
    for layout, rows in tables:
        texts = [text for c in layout.of(*_OF_DAYS) for text in (c.heading, *layout.texts(c))]
        own = replace(spelling, day_words=day_words_in(" ".join(texts)))
        cells, hears = CellReader(_with_contracts(plan, new), own), partial(odd.add, layout)
        reader = PeopleReader(layout, cells, findings, hears if takes_odd_cells else None)
        skills = SkillReader(layout, plan.rules, account, findings)
        people_rows(layout, known, Findings(), account)
        claim_table(account, layout, rows)
        for row in rows:
            name = layout.name_in(row.number)
            key, before = name.casefold(), people.get(name.casefold())
            try:
                check_formula(name)
                if before and not _only_adds_leave(layout, row.number, *places[key]):
                    raise InputError(f'"{name}" is listed twice. Give each person their own name.')
                person = before or known.get(key) or Person(name)
            except InputError as error:
                place = layout.view.place(row.number, layout.of(*NAMES)[0].at)
                if not takes_odd_cells:
                    raise InputError(f"{place}: {error}") from None
                odd.leave_out(layout, row.number, error)
                continue
            if (read := reader.read(person, row)) is None:
                left.append(name)
            elif before:
                people[key] = replace(
                    before, leave=before.leave | read.leave, absences=read.absences
                )
            else:
                people[key], places[key] = (
                    _with_team_above(skills.read(read, row.number), layout, people),
                    (layout, row.number),
                )
            check_range("The number of people", len(people), 0, MAX_PEOPLE)
    if not people and not left:
        raise InputError(" ".join(account.doubts[:1]))
    if not people:
        raise InputError("The list marks everyone in it as having left. Check its status column.")
    new = [each for each in new if any(each.name == person.contract for person in people.values())]
    team, contracts = with_hours_assumed(list(people.values()), new, plan.rules, findings)
    _check(replace(_with_contracts(plan, contracts), team=team, roster=None), places, findings)
    unused = dict.fromkeys(heading for layout, _ in tables for heading in layout.unused)
    gone = tuple(name for name in left if name.casefold() not in people)
    doubt_people(account, team)
    if not plan.rules.queues and any(layout.of(*SKILLS) for layout, _ in tables):
        findings.say("Skills were read, and play no part while the calls are one queue.")
    warnings = (*account.close().doubts, *findings.warnings)
    keys = frozenset(field_of(column) for layout, _ in tables for column in layout.columns)
    cells_left = tuple(cell for cell in odd.cells if cell.name.casefold() in people)
    return TeamTable(team, tuple(unused), contracts, warnings, gone, cells_left, account, keys)


def _tables(
    sheets: Sequence[Sheet], known: dict[str, Person], findings: Findings, pointed: Sequence[str]
) -> list[tuple[Layout, list[Row]]]:
    """The list, any sheets of other teams that are laid out like it, and any of their leave."""
    shown = [sheet for sheet in sheets if not sheet.hidden] or sheets
    small = [s for s in shown if len(s.rows) <= MOST_ROWS and s.width <= MOST_COLUMNS]
    if pointed and shown[0] in small:
        layouts = [pointed_layout(shown[0], pointed)]
    else:
        layouts = [each for s in small if (one := headed_layout(s)) for each in side_by_side(one)]
    if not layouts and shown[0] not in small:
        raise InputError(
            f"A staff list can have at most {MOST_ROWS:,} rows and {MOST_COLUMNS} columns. "
            "Delete those that are not needed."
        )
    if not layouts and not (layouts := under_teams(shown[0])):
        layouts = [bare_layout(shown[0])]
        if len(layouts[0].columns) > 1 or layouts[0].first_row:
            findings.say("No headings were recognised, so check what the columns were taken for.")
    layouts.sort(key=lambda each: (_is_of_leave(each), each.view.sheet.name.lower() != "team"))
    tables = [(layouts[0], people_rows(layouts[0], known, findings))]
    names = {layouts[0].name_in(row.number).casefold() for row in tables[0][1]}
    for layout in layouts[1:]:
        title = layout.view.sheet.name
        own = {layout.name_in(r.number).casefold() for r in people_rows(layout, known, Findings())}
        is_alike = layout.columns == layouts[0].columns and not says_gone(title)
        is_beside = layout.view is layouts[0].view
        if is_beside or (is_alike and not own & names) or (_is_of_leave(layout) and own <= names):
            tables.append((layout, people_rows(layout, known, findings)))
            names |= own
        else:
            findings.point_at("These sheets also have names, and were not read", [title])
    if len({layout.view for layout, _ in tables if not _is_of_leave(layout)}) < 2:
        return tables
    return [(layout, [_under_sheet(layout, row) for row in rows]) for layout, rows in tables]


def _under_sheet(layout: Layout, row: Row) -> Row:
    title = layout.view.sheet.name.strip()
    is_nameless = says_version(title) or _is_of_leave(layout)
    return row if row.section or is_nameless else row._replace(section=title)


def _is_of_leave(layout: Layout) -> bool:
    keys = {column.key for column in layout.columns} - {
        *NAMES,
        "kind",
        "team",
        "number",
        "leave_days",
    }
    return keys == {"leave"}


def _only_adds_leave(layout: Layout, row: int, first_layout: Layout, first_row: int) -> bool:
    """Someone with two holidays may have a row for each."""
    cells, first = layout.view.rows[row], first_layout.view.rows[first_row]
    if layout is not first_layout:
        return _is_of_leave(layout)
    differing = {c.key for c in layout.columns if cells[c.at] and cells[c.at] != first[c.at]}
    return differing - {"kind", "leave_days"} == {"leave"}


def _with_team_above(person: Person, layout: Layout, earlier: dict[str, Person]) -> Person:
    """A team's cell that is merged down its members holds its name only on the first row."""
    columns = layout.of("team")
    if person.team or not earlier or not columns or columns[0].at > layout.of(*NAMES)[0].at:
        return person
    rows = layout.view.rows[layout.first_row :]
    is_merged = len(layout.texts(columns[0])) == sum(bool(row[columns[0].at]) for row in rows)
    return replace(person, team=next(reversed(earlier.values())).team) if is_merged else person


def _new_contracts(tables: list[tuple[Layout, list[Row]]], cells: CellReader) -> list[Contract]:
    """A name that the plan does not know, under "Contract" or as a title such as "Full time"."""
    names = [row.section for _, rows in tables for row in rows if is_contract_word(row.section)]
    for layout, _ in tables:
        names += [text for column in layout.of("contract") for text in layout.texts(column)]
        statuses = (text for column in layout.of("status") for text in layout.texts(column))
        names += filter(is_contract_word, statuses)
    new: dict[str, Contract] = {}
    for name in dict.fromkeys(names):
        try:
            cells.with_cell(Person("Anyone"), "contract", name)
        except InputError:
            with suppress(InputError):  # its cell is then named, as its row is read
                if not says_any(name) and not name.startswith("#"):
                    key = "".join(filter(str.isalnum, name.casefold()))
                    new.setdefault(key, contract_called(text_of(name)))
    return list(new.values())


def _with_contracts(plan: Plan, new: Sequence[Contract]) -> Plan:
    contracts = (*plan.rules.contracts, *new)
    return replace(plan, rules=replace(plan.rules, contracts=contracts)) if new else plan


def _check(plan: Plan, places: dict[str, tuple[Layout, int]], findings: Findings) -> None:
    """What cannot be rostered is kept as it was given, and named by person and cell."""
    by_reason: dict[str, list[str]] = {}
    for person in plan.team:
        layout, row = places[person.name.casefold()]
        fault, weekly = impossible_terms(plan, person.name), person.terms.weekly_minutes
        column = layout.of(fault.term if fault else "", "weekly_minutes", "contract", *NAMES)[0]
        who = f"{person.name} ({layout.view.place(row, column.at)})"
        if fault:
            by_reason.setdefault(fault.reason, []).append(who)
        elif weekly and weekly.high < _FEW_MINUTES:
            findings.point_at("These have under 3 hours a week, which may be a slip", [who])
        if not (plan.terms(person.name).by_hours or person.shift_types):
            findings.point_at(_NO_HOURS, [who], len(layout.of("weekly_minutes")))
        if not plan.forecast.monday and any(absence.first for absence in person.absences):
            lead = "The forecast has no dates, so leave by date waits until it has, for"
            findings.point_at(lead, [person.name])
    for reason, who_all in by_reason.items():
        findings.say(f"No week can keep the contract of {listed(who_all)}: {reason}")
