"""The team in the grid: a row for each person."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from core.files.queue_text import format_skill
from core.files.reading.sources.cells import Sheet as Cells
from core.files.staff.absences import absences_of, format_absences
from core.files.staff.availability import read_availability
from core.files.staff.cells import TERMS, CellReader, format_last_shift_end
from core.files.staff.layout import bare_layout
from core.files.staff.skills import read_skills
from core.files.team_table import TeamTable, has_headings, read_team
from core.model.errors import InputError, check_range
from core.model.hours import ALL_DAY
from core.model.limits import MAX_PEOPLE
from core.model.odd_cells import OddCell
from core.model.plan import Plan
from core.model.team import Person
from core.model.text import format_days
from core.model.week import DAYS
from core.rostering.editing.team_edits import with_people
from core.rostering.impossible import impossible_terms
from ui.grid.numbers import number_cell
from ui.grid.sheet import Block, Cell, Column, Place, Sheet
from ui.kit import formats
from ui.pages.team.absences import when_shown, when_typed
from ui.pages.team.columns import BY_HOURS, COLUMNS, OVER_WEEKS, term_cell, users_spelling

VIEWS = {
    "Hours": ("name", "team", "contract", *BY_HOURS, "wage", "number"),
    "Availability": ("name", *DAYS, "away"),
    "Patterns": ("name", "allowed_shifts", "pattern", "rotation_week", "weekends", "split_shifts"),
    "Wishes and limits": (
        *("name", "preferred_start", "preferred_days_off"),
        *("overtime_minutes", "max_weekly_hours", "last_shift_end"),
    ),
    OVER_WEEKS: ("name", "starts", "leaves", "week_varies_by", "averaged_weeks"),
}
_ANY = Cell("any", entry="", muted=True)


class TeamSheet(Sheet):
    subject, new_row = "the team", "Add a person"

    def __init__(
        self, report: Callable[[TeamTable], None], keys: Sequence[str] = tuple(COLUMNS)
    ) -> None:
        """`report` hears of each table that is pasted as a whole. `keys` are the columns shown."""
        self._report, self.keys = report, keys

    def columns(self, plan: Plan) -> Sequence[Column]:
        rules = plan.rules
        names = (*(each.name for each in rules.contracts), *(k.name for k in rules.shift_types))
        choices = {"contract": names, "allowed_shifts": tuple(s.name for s in rules.named_shifts)}
        return [replace(COLUMNS[k], choices=choices.get(k, COLUMNS[k].choices)) for k in self.keys]

    def rows(self, plan: Plan) -> Sequence[str]:
        return [str(row + 1) for row in range(len(plan.team))]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        person, key = plan.team[row], self.keys[column]
        cell = self._cell(plan, person, key)
        for odd in plan.unresolved:
            if odd.name == person.name and key in keys_mending(odd):
                text = odd.text if key == keys_mending(odd)[0] else "?"
                return Cell(text, cell.as_typed, tip=odd.advice, flagged=True)
        return cell

    def _cell(self, plan: Plan, person: Person, key: str) -> Cell:
        if key in DAYS:
            return _available(person, DAYS.index(key))
        if key in TERMS:
            stated, fault = plan.terms(person.name), impossible_terms(plan, person.name)
            return term_cell(key, person.terms, stated, plan.rules, fault, person.availability)
        if key == "away":
            shown = format_absences(absences_of(person), when_shown)
            return Cell(shown, format_absences(absences_of(person), when_typed), tip=shown)
        value = getattr(person, key)
        match key:
            case "name" if fault := impossible_terms(plan, value):
                return Cell(value, tip=formats.clocked(fault.reason), flagged=True)
            case "skills":
                text = ", ".join(map(format_skill, value))
                odd = [
                    s.queue for s in value if plan.rules.queues and not plan.rules.queue(s.queue)
                ]
                return Cell(
                    text, tip=f'"{odd[0]}" is not a queue.' if odd else text, flagged=bool(odd)
                )
            case "contract":
                return _contract(plan, person)
            case "rotation_week":
                return _rotation_week(plan, person)
            case "wage" | "max_weekly_hours":
                return number_cell(value, 2 if key == "wage" else None)
            case "preferred_days_off":
                return Cell(format_days(value), tip=format_days(value))
            case _ if value is None:
                return Cell()
            case "starts" | "leaves":
                return Cell(f"{formats.short_date(value)} {value.year}", value.isoformat())
            case "preferred_start":
                return Cell(formats.clock(value))
            case "last_shift_end":
                return Cell(format_last_shift_end(value, formats.clock))
        return Cell(value, tip=value)

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        rows: dict[int, dict[str, str]] = defaultdict(dict)
        for (row, column), text in entries.items():
            rows[row][self.keys[column]] = text
        added = sum(row >= len(plan.team) for row in rows)
        check_range("The number of people", len(plan.team) + added, 0, MAX_PEOPLE)
        team, renamed, reader = list(plan.team), {}, CellReader(plan, users_spelling())
        without_week = {odd.name for odd in plan.unresolved if odd.field == "available"}
        for row, cells in rows.items():
            is_new = row >= len(plan.team)
            if is_new and not cells.get("name"):
                raise InputError("A new person needs a name. Start in the Name column.")
            person = Person(cells["name"]) if is_new else team[row]
            is_week = len(cells) == 1 and person.name in without_week
            for key, text in cells.items():
                if is_week and key in DAYS and text:  # in place of a cell for the whole week
                    person = replace(person, availability=read_availability(text, reader.spelling))
                elif key == "skills":
                    person = replace(person, skills=read_skills(text))
                else:
                    person = reader.with_cell(person, key, text)
            if is_new:
                team.append(person)
            else:
                renamed[team[row].name], team[row] = person.name, person
        typed = {plan.team[row].name: cells for row, cells in rows.items() if row < len(plan.team)}
        waiting = tuple(
            replace(odd, name=renamed.get(odd.name, odd.name))
            for odd in plan.unresolved
            if typed.get(odd.name, {}).keys().isdisjoint(keys_mending(odd))
        )
        return replace(with_people(plan, team, renamed), unresolved=waiting)

    def remove(self, plan: Plan, rows: set[int]) -> Plan:
        new = with_people(plan, [each for row, each in enumerate(plan.team) if row not in rows])
        return replace(
            new, unresolved=tuple(odd for odd in plan.unresolved if new.person(odd.name))
        )

    def paste(self, plan: Plan, block: Block, corner: Place) -> Plan | None:
        """With headings, people are matched by name, wherever the cursor is."""
        cells = Cells("", [[text or None for text in row] for row in block], separator="\t")
        is_headed = len(block) > 1 and has_headings(block)
        if not is_headed and not (corner == (len(plan.team), 0) and _is_short_list(cells)):
            return None
        spelling = users_spelling()
        try:
            table = read_team(
                [cells], plan, spelling.read_number, spelling.date_order, takes_odd_cells=True
            )
        except InputError as error:
            raise InputError(f"In the cells you copied, {error}") from None
        pasted = table.into(plan)
        self._report(table)
        return pasted


def keys_mending(odd: OddCell) -> tuple[str, ...]:
    """The columns in which it is flagged. Typing in any of them resolves it."""
    return DAYS if odd.field == "available" else (odd.field,)


def _is_short_list(cells: Cells) -> bool:
    """Names with their hours or their contract, which cell by cell would miss their columns."""
    layout = bare_layout(cells)
    return cells.width <= 3 and bool(layout.of("weekly_minutes", "contract")) and not layout.unused


def _available(person: Person, day: int) -> Cell:
    spans = person.availability.spans(day)
    if spans in ((), (ALL_DAY,)):
        return _ANY if spans else Cell("off")
    typed = formats.spans(spans)
    return Cell(", ".join(map(formats.short_span, spans)), typed, tip=typed)


def _contract(plan: Plan, person: Person) -> Cell:
    text = ", ".join(filter(None, (person.contract, *person.shift_types)))
    if not plan.terms(person.name).by_hours:
        kinds = ", ".join(kind.name for kind in plan.rules.shift_types)
        tip = f"With no hours a week, they work one of the shift types: {kinds}."
        usual = Cell("any shift type", "", tip=tip, muted=True, assumed=True)
        return Cell(text, tip=text) if text else usual
    if person.shift_types:
        tip = "They have hours a week, so shift types do not count."
        return Cell(text, tip=tip, muted=not person.contract)
    return Cell(text, tip=text)


def _rotation_week(plan: Plan, person: Person) -> Cell:
    weeks, week = len(plan.terms(person.name).pattern or ()), person.rotation_week
    if weeks < 2:
        return Cell(str(week), muted=True) if week > 1 else Cell()
    return Cell(f"{(week - 1) % weeks + 1} of {weeks}", str(week))
