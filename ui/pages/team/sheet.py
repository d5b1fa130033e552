"""The team in the grid: a row for each person."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from core.files import team_table
from core.files.reading.sources.cells import Sheet as Cells
from core.files.team_table import COLUMNS, TeamTable
from core.model.errors import InputError, check_range
from core.model.hours import ALL_DAY
from core.model.limits import MAX_PEOPLE
from core.model.plan import Plan
from core.model.team import Person
from core.model.text import format_days
from core.model.week import DAY_NAMES, DAYS
from core.rostering.edits import with_team
from ui.grid.numbers import number_cell, read_number
from ui.grid.sheet import Block, Cell, Column, Place, Sheet
from ui.kit import formats

_ANY = Cell("any", entry="", muted=True)


class TeamSheet(Sheet):
    subject, new_row = "the team", "Add a person"

    def __init__(self, report: Callable[[TeamTable], None]) -> None:
        """`report` hears of each table that is pasted with its headings."""
        self._report = report

    def columns(self, plan: Plan) -> Sequence[Column]:
        kinds = tuple(kind.name for kind in plan.rules.shift_types)
        hours = (
            "When they can work on {}, such as 9-17:30 or 22:00-06:00. Empty: any time. "
            "Off: not at all. The whole shift must fit."
        )
        return [
            Column("Name", "Each person needs their own.", 17),
            Column("Team", "For sorting, filtering and printing.", 7),
            Column(
                "Shift types",
                "Their contract. Give several, with commas, to let the build choose. Empty: any.",
                10,
                (*kinds, "any"),
            ),
            Column("Wage", "An hour. Empty: that of their shift type, or of the plan.", 5),
            *(
                Column(f"Can work\n{day}", hours.format(name), 6, ("any", "off"))
                for day, name in zip(DAYS, DAY_NAMES, strict=True)
            ),
            Column("Leave\nthis week", "Such as Mon, Wed or Thu-Fri. Each is a shift less.", 9),
            Column("Preferred\nstart", "A wish: it decides who gets which line.", 7),
            Column("Preferred\ndays off", "A wish, such as Sat-Sun.", 8),
            Column("Most\nhours", "Paid hours a week. Empty: the limit on the Rules page.", 4),
            Column(
                "Last shift\nended",
                "Last week's, such as Sun 22:00, or Mon 06:00 after a night. The minimum rest is "
                "kept from then. Next week fills it in.",
                10,
            ),
        ]

    def rows(self, plan: Plan) -> Sequence[str]:
        return [str(row + 1) for row in range(len(plan.team))]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        person, key = plan.team[row], COLUMNS[column]
        if key in DAYS:
            hours = person.availability.days[DAYS.index(key)]
            if hours is None or hours == ALL_DAY:
                return _ANY if hours else Cell("off")
            return Cell(formats.short_span(hours), formats.span(hours), tip=formats.span(hours))
        value = getattr(person, key)
        match key:
            case "wage" | "max_weekly_hours":
                return number_cell(value, 2 if key == "wage" else None)
            case "shift_types":
                return Cell(", ".join(value), tip=", ".join(value)) if value else _ANY
            case "leave" | "preferred_days_off":
                return Cell(format_days(value), tip=format_days(value))
            case _ if value is None:
                return Cell()
            case "preferred_start":
                return Cell(formats.clock(value))
            case "last_shift_end":
                return Cell(team_table.format_last_shift_end(value, formats.clock))
        return Cell(value, tip=value)

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        rows: dict[int, dict[str, str]] = defaultdict(dict)
        for (row, column), text in entries.items():
            rows[row][COLUMNS[column]] = text
        added = sum(row >= len(plan.team) for row in rows)
        check_range("The number of people", len(plan.team) + added, 0, MAX_PEOPLE)
        team, renamed = list(plan.team), {}
        for row, cells in rows.items():
            if row < len(plan.team):
                team[row] = team_table.with_cells(team[row], cells, plan, read_number)
                renamed[plan.team[row].name] = team[row].name
            elif name := cells.get("name"):
                team.append(team_table.with_cells(Person(name), cells, plan, read_number))
            else:
                raise InputError("A new person needs a name. Start in the Name column.")
        return with_team(plan, team, renamed)

    def remove(self, plan: Plan, rows: set[int]) -> Plan:
        return with_team(plan, [person for row, person in enumerate(plan.team) if row not in rows])

    def paste(self, plan: Plan, block: Block, corner: Place) -> Plan | None:
        """With headings, people are matched by name, wherever the cursor is."""
        if len(block) < 2 or not team_table.has_headings(block):
            return None
        cells = Cells("", [[text or None for text in row] for row in block], separator="\t")
        try:
            table = team_table.read_team([cells], plan, read_number)
        except InputError as error:
            raise InputError(f"In the cells you copied, {error}") from None
        pasted = with_team(plan, team_table.merged(plan.team, table.people))
        self._report(table)
        return pasted
