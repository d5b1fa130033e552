"""What in a saved plan can be read, but looks like a slip made in Excel."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import chain, islice

from core.files.workbook.queue_sheets import QUEUE, QUEUE_FORECASTS
from core.files.workbook.records import Field, Record, Sheets
from core.files.workbook.roster_sheets import NAME, OPEN_LINE, ROSTER
from core.files.workbook.time_off_sheets import MEETINGS, PEOPLE, TEAMS
from core.model.plan import Plan
from core.model.roster import Roster

_NUMBERED_BY_A_BUILD = re.compile(r"open( line)? \d+", re.IGNORECASE)
_MOST_LISTED = 8


def find_doubts(
    sheets: Sheets, plan: Plan, other_rosters: Sequence[Record] = ()
) -> tuple[str, ...]:
    rosters = _on_roster([*ROSTER.read(sheets), *other_rosters], plan)
    doubts = chain(
        _on_formulas(sheets), rosters, _on_meetings(sheets, plan), _on_queues(sheets, plan)
    )
    found = list(islice(doubts, _MOST_LISTED + 1))
    if len(found) > _MOST_LISTED:
        found[-1] = "There are more like these."
    return tuple(found)


def _on_formulas(sheets: Sheets) -> Iterator[str]:
    for sheet in sheets:
        if cells := sorted(sheet.doubtful_zeros):
            more = f" and {len(cells) - 1:,} more" if len(cells) > 1 else ""
            yield (
                f"{sheet.place(*cells[0])}{more}: a formula that was never calculated was read as "
                "0. Open the plan in Excel and save it there, then open it again."
            )


def _on_roster(rows: Sequence[Record], plan: Plan) -> Iterator[str]:
    if not plan.team:
        return
    rostered = {line.name for line in (plan.roster or Roster()).lines}
    without_line = [person.name for person in plan.team if person.name not in rostered]
    known = {person.name.casefold() for person in plan.team}
    for row in rows:
        name = row[NAME]
        was_open = name == row[OPEN_LINE] or _NUMBERED_BY_A_BUILD.fullmatch(name)
        if name.casefold() not in known and not was_open:
            yield _doubt(row, NAME, name, "so these shifts are an open line", without_line)


def _on_meetings(sheets: Sheets, plan: Plan) -> Iterator[str]:
    people, teams = {each.name for each in plan.team}, {each.team for each in plan.team}
    for row in MEETINGS.read_if_there(sheets):
        for field, known in ((PEOPLE, people), (TEAMS, teams)):
            for name in row[field]:
                if name not in known:
                    yield _doubt(row, field, name, "so nobody attends for it", sorted(known))


def _on_queues(sheets: Sheets, plan: Plan) -> Iterator[str]:
    known = [queue.name for queue in plan.rules.queues]
    rows = {row[QUEUE]: row for row in QUEUE_FORECASTS.read_if_there(sheets)[::-1]} if known else {}
    for name, row in rows.items():
        if name not in known:
            yield (
                f'{row.sheet.place(*row.cells[QUEUE])}: "{name}" is not on the Queues sheet, so '
                "its calls do not count. Correct the name in Excel, and open the plan again."
            )


def _doubt(row: Record, field: Field, name: str, result: str, candidates: list[str]) -> str:
    likely = get_close_matches(name, candidates, 1)
    advice = f'If it is "{likely[0]}", correct it' if likely else "Correct it or add it to Team"
    return (
        f'{row.sheet.place(*row.cells[field])}: "{name}" is not on the Team sheet, {result}. '
        f"{advice} in Excel, and open the plan again."
    )
