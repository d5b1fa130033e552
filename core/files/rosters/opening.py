"""Where a roster comes from: a file, pasted cells, or a plan that CallRoster saved."""

from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from core.files.reading.sources.sheets import Sheet, is_workbook, pasted_sheet, read_sheets
from core.files.rosters.choices import RosterChoices
from core.files.rosters.joining import Worked
from core.files.rosters.layouts.entries import Who
from core.files.rosters.reader import RosterReading, read_roster
from core.model.errors import InputError
from core.model.jobs import ShareDone, StopCheck, ignore, never
from core.model.limits import MAX_ROSTER_CELLS
from core.model.plan import Plan
from core.model.roster import Line


@dataclass(frozen=True)
class RosterSource:
    sheets: list[Sheet] = field(default_factory=list)
    saved: Plan | None = None
    name: str = ""  # of the file

    def read(
        self, choices: RosterChoices, planned: date | None = None, stop: StopCheck = never
    ) -> RosterReading:
        if self.saved is None:
            reading = read_roster(self.sheets, choices, planned, stop)
            odd = tuple(cell.in_file(self.name or "the pasted cells") for cell in reading.odd)
            return replace(reading, odd=odd)
        lines = self.saved.roster.lines if self.saved.roster else ()
        people = tuple(_worked(self.saved, line) for line in lines)
        return RosterReading(
            people, self.saved.forecast.monday, "A saved plan", has_every_break=True
        )


def open_roster(
    source: Path | str,
    encoding: str | None = None,
    progress: ShareDone = ignore,
    stop: StopCheck = never,
) -> RosterSource:
    """A str is text from the clipboard."""
    if isinstance(source, str):
        if not (sheet := pasted_sheet(source, MAX_ROSTER_CELLS)).rows:
            raise InputError(
                "There are no cells to paste. Copy the roster with its headings first."
            )
        return RosterSource([sheet])
    if is_workbook(source):
        from core.files.workbook import is_plan, load_plan

        if is_plan(source):
            if not (plan := load_plan(source)).roster:
                raise InputError(f"{source.name} is a saved plan that has no roster yet.")
            return RosterSource(saved=plan)
    return RosterSource(
        read_sheets(source, progress, stop, encoding, MAX_ROSTER_CELLS), name=source.name
    )


def _worked(plan: Plan, line: Line) -> Worked:
    person = plan.person(line.name)
    who = Who(line.name, "", person.team if person else "", line.shift_type, person is None)
    away = dict.fromkeys(plan.days_away(line.name), "Leave")
    for absence in person.absences if person else ():
        if not absence.hours:
            away |= dict.fromkeys(absence.days_in(plan.forecast.monday), absence.kind)
    shifts = tuple(replace(shift, locked=False) for shift in line.shifts)
    return Worked(who, shifts, away)
