"""What became of the cells of a staff list or a leave list, and what is not plausible in it."""

from collections.abc import Sequence

from core.files.reading.account import (
    HEADING,
    LONG_NAMES,
    LONGEST_WEEK_HOURS,
    Account,
    not_understood,
    set_aside,
    used,
)
from core.files.reading.findings import Findings, quoted
from core.files.staff.columns import NAMES, SKILLS, Column
from core.files.staff.layout import Layout
from core.files.staff.overwriting import stated
from core.files.staff.pointed import STAFF_ROLES
from core.files.staff.rows import Row
from core.files.staff.words import text_of
from core.model.errors import InputError
from core.model.limits import MAX_NAME_LENGTH
from core.model.odd_cells import OddCell
from core.model.plan import Plan
from core.model.team import Person

_CALLED = {key: label for label, key in STAFF_ROLES.values()} | {
    "leave": "Leave",
    "max_weekly_hours": "Most hours a week",
    "overtime_minutes": "Overtime allowed",
    "start_spread": "Start varies by",
    "fte": "Share of full time",
    "left_on": "Leaving date",
    "starts": "Start date",
    "slower": "How much slower",
    "week_varies_by": "Week may vary by",
    "averaged_weeks": "Averaged over",
}


_MENDED_IN = {
    **dict.fromkeys(("monthly_hours", "least_hours", "fte"), "weekly_minutes"),
    **dict.fromkeys(("leave", "left_on", "status", "active"), "away"),
    "cannot_work": "available",
    "shift_types": "contract",
    **dict.fromkeys(SKILLS, "skills"),
}
_MOST_EXPLAINED = 5


def called(key: str) -> str:
    """What the user calls a column that has this key."""
    return _CALLED.get(key) or key.replace("_", " ").capitalize()


def field_of(column: Column) -> str:
    """The column of the Team page in which what it says is mended."""
    return _MENDED_IN.get(column.key, column.key)


class OddCells:
    """Gathers the cells that cannot be read. One that was mended in the plan stays mended."""

    def __init__(self, plan: Plan, account: Account, findings: Findings) -> None:
        self.cells: list[OddCell] = []
        self._plan, self._account, self._findings = plan, account, findings
        self._waiting = {(cell.name, cell.field) for cell in plan.unresolved}

    def add(
        self, layout: Layout, person: Person, column: Column, row: int, error: InputError
    ) -> None:
        view, field = layout.view, field_of(column)
        ats = [at for at in (column.at, column.until) if at is not None]
        text = "-".join(filter(None, (text_of(view.rows[row][at]) for at in ats)))[:200]
        place = view.place(row, column.at)
        self._account.claim(view, row, ats, not_understood(str(error)))
        if (person.name, field) not in self._waiting and stated(person, field) is not None:
            lead = "These could not be read, so what the plan has was kept"
            self._findings.point_at(lead, [f"{place} ({quoted(text)})"])
            return
        heading = column.heading or called(column.key)
        self.cells.append(OddCell(person.name, heading, text, field, source=place))
        if len(self.cells) <= _MOST_EXPLAINED:
            self._account.doubt(f"{place}: {error} {person.name} comes in with that unresolved.")
        else:
            self._account.doubt("These are unresolved too", [f"{place} ({quoted(text)})"])

    def leave_out(self, layout: Layout, row: int, error: InputError) -> None:
        """A row that names nobody who could be added."""
        view, within = layout.view, layout.within or range(len(layout.view.rows[row]))
        self._account.claim(view, row, within, not_understood(str(error)))
        self._account.doubt(
            f"{str(error).rstrip('.')}. Left out", [view.place(row, layout.of(*NAMES)[0].at)]
        )


def claim_table(account: Account, layout: Layout, rows: Sequence[Row]) -> None:
    view, numbers = layout.view, [row.number for row in rows]
    within = layout.within or range(len(view.rows[0]))
    above = view.rows[layout.first_row - 1] if layout.first_row else [None] * len(view.rows[0])
    account.claim(view, range(max(layout.first_row - 2, 0), layout.first_row), within, HEADING)
    body = range(layout.first_row, len(view.rows))
    unknown = [at for at in within if above[at] is not None or not layout.headed]
    account.claim(view, numbers, unknown, set_aside("CallRoster has no use for this column"))
    taken = {*unknown, *layout.ignored, *(at for c in layout.columns for at in (c.at, c.until))}
    for at in (at for at in within if at not in taken):
        texts = {n: text for n in numbers if (text := text_of(view.rows[n][at]))}
        is_numbering = [text.rstrip(".") for text in texts.values()][:2] in (["1", "2"], ["1"])
        if is_numbering or any(row[at] is not None for row in view.rows[: layout.first_row][-2:]):
            account.claim(view, numbers, at, set_aside("CallRoster has no use for this column"))
        elif texts:
            account.claim(view, numbers, at, not_understood("its column has no heading"))
            places = [f"{view.place(n, at)} ({quoted(text)})" for n, text in texts.items()]
            account.doubt("These have no heading, and were not used", places)
    account.claim(view, numbers, layout.ignored, set_aside("you said so"))
    for column in layout.columns:
        what = called(column.key)
        account.claim(view, numbers, column.at, used(what[0].lower() + what[1:]))
        if column.until is not None:
            account.claim(view, numbers, column.at, used(f"the start of {what.lower()}"))
            account.claim(view, numbers, column.until, used(f"the end of {what.lower()}"))
    named = layout.of(*NAMES)[0].at
    whole = (text_of(view.rows[n][named]) for n in numbers)
    account.doubt(LONG_NAMES, [quoted(name) for name in whole if len(name) > MAX_NAME_LENGTH])
    filled = sum(sum(view.rows[n][at] is not None for at in within) > 1 for n in body)
    if filled > 2 * len(rows) + 2:
        place = view.place(layout.first_row, named)
        account.doubt(f"Only {len(rows):,} of the {filled:,} rows from {place} on were read.")


def doubt_people(account: Account, people: Sequence[Person]) -> None:
    long_weeks = [
        f"{person.name} ({weekly.high / 60:g})"
        for person in people
        if (weekly := person.terms.weekly_minutes) and weekly.high > 60 * LONGEST_WEEK_HOURS
    ]
    account.doubt("These have more hours a week than anyone works", long_weeks)
    numbered = [person.name for person in people if not any(map(str.isalpha, person.name))]
    if len(numbered) < len(people) / 2:
        account.doubt("These are numbers, among names", numbered)
