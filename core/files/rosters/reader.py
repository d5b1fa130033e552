"""From the sheets of a file to one week of its roster."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import NamedTuple

from core.files.reading.account import Account, not_understood
from core.files.reading.findings import Findings, listed, quoted
from core.files.reading.language.roster_words import OF_HOURS
from core.files.reading.layout.tables import chosen_sheets
from core.files.reading.sources.cells import Sheet, cell_text
from core.files.reading.values.stretches import find_hours, read_clock
from core.files.rosters.accounting import claim_legend, claim_roster, doubt_long_names, doubt_weeks
from core.files.rosters.choices import RosterChoices
from core.files.rosters.codes import Code, Codes
from core.files.rosters.duties import Duty, read_duty
from core.files.rosters.joining import DayDuty, Fault, Worked, join
from core.files.rosters.layouts.entries import Block, Entry, Who
from core.files.rosters.layouts.finding import find_blocks, has_days, sense
from core.files.rosters.layouts.grids import is_tick
from core.files.rosters.meanings import Meaning, Use
from core.files.rosters.weeks import Dated, Weeks, find_weeks
from core.model.errors import Cancelled, InputError
from core.model.jobs import StopCheck, never
from core.model.limits import MAX_PEOPLE
from core.model.odd_cells import OddCell
from core.model.week import DAYS

_MOST_UNKNOWN_CODES = 60
_FEWEST_CELLS, _CELLS_FOR_A_SLIP = 8, 20  # that make one odd cell a slip, and each further one
_MOST_OTHER_WEEKS = 8
_AT_MIDNIGHT = re.compile(r"^0?0:00|(?:23:59|24:00|[ -]0?0:00)$")
_USUAL_MARKS = {"b": Meaning(Use.BREAK, "Break"), "l": Meaning(Use.BREAK, "Lunch")}


class DayEntry(NamedTuple):
    """Where the file has one person's day."""

    who: Who
    day: int
    entry: Entry
    block: Block


@dataclass(frozen=True)
class RosterReading:
    people: tuple[Worked, ...]
    monday: date | None
    layout: str = ""
    weeks: tuple[tuple[str, date], ...] = ()  # that can be picked, if there are several
    week: date | None = None  # the one of them that was read
    codes: tuple[Code, ...] = ()
    warnings: tuple[str, ...] = ()
    sheet: str | None = None  # the first that was read
    has_every_break: bool = False  # as in a roster that CallRoster wrote
    odd: tuple[OddCell, ...] = ()  # the few cells that could not be read, and gave no shift
    account: Account = field(default_factory=Account, compare=False)
    entries: tuple[DayEntry, ...] = field(default=(), compare=False, repr=False)
    legend: tuple[Code, ...] = field(default=(), compare=False)  # used this week or not
    gives_terms: bool = False
    # What people work in the file's nearest other weeks, which are read only when asked for.
    other_weeks: Callable[[], Iterable[Worked]] = field(default=tuple, compare=False, repr=False)

    @property
    def unknown_codes(self) -> list[Code]:
        """Their days have no shift."""
        return [code for code in self.codes if code.meaning is None]

    @property
    def codes_to_ask(self) -> list[Code]:
        """The reading is not to be used until there are none. A few slips are only flagged."""
        return [] if self.odd else self.unknown_codes


def read_roster(
    sheets: list[Sheet],
    choices: RosterChoices,
    planned: date | None = None,
    stop: StopCheck = never,
) -> RosterReading:
    """`planned` is the Monday of the plan that the roster is for. May raise a Question."""
    findings = Findings()
    blocks, every_block = _blocks(sheets, choices, stop)
    weeks = find_weeks(blocks, choices, planned, findings)
    monday = weeks.chosen(choices.week, planned, findings)
    ordinals = weeks.days(monday, findings)
    days = {ordinal: day for day, ordinal in enumerate(ordinals)}
    beside = {ordinals[0] - 1: -1, ordinals[6] + 1: 7} | days
    week = [
        e
        for e in weeks.entries
        if e.ordinal in days or (e.ordinal in beside and _may_run_on(e.entry))
    ]
    codes = Codes(sheets, every_block, choices, _has_twelve_hour_clock(week))
    duties, used = _duties(week, beside, codes)
    is_circle = all(each.ordinal in days for each in week)
    faults: list[Fault] = []
    people = tuple(join(who, own, is_circle, findings, faults) for who, own in duties.items())
    account = Account(chosen_sheets(sheets, choices))
    claim_roster(account, blocks, weeks.entries, week)
    claim_legend(account, sheets, every_block)
    odd = _odd_cells(week, days, used, faults, account)
    doubt_weeks(account, people)
    doubt_long_names(account, sheets, people)
    known = _people(week)
    reading = RosterReading(
        people,
        monday if weeks.is_dated else None,
        listed(dict.fromkeys(each.block.layout for each in week)),
        tuple((label, day) for day, label in weeks.labels.items() if len(weeks.labels) > 1),
        monday,
        used,
        (*account.close().doubts, *_warnings(blocks, used, findings)),
        week[0].block.view.sheet.name,
        week[0].block.is_our_export,
        odd,
        account,
        tuple(DayEntry(known[e.who], days[at], e, block) for at, e, block in week if at in days),
        codes.explained(),
        choices.gives_terms and not week[0].block.is_our_export,
        partial(_other_weeks, weeks, monday, codes),
    )
    _check(reading)
    return reading


def _other_weeks(weeks: Weeks, monday: date, codes: Codes) -> Iterator[Worked]:
    """Whatever cannot be read in them is passed over."""
    for other in sorted(weeks.labels, key=lambda day: abs(day - monday))[1:][:_MOST_OTHER_WEEKS]:
        days = {other.toordinal() + day: day for day in range(7)}
        duties, _ = _duties([each for each in weeks.entries if each.ordinal in days], days, codes)
        yield from (join(who, own, False, Findings(), []) for who, own in duties.items())


def _may_run_on(entry: Entry) -> bool:
    """Whether it may be part of a night that crosses the week's first midnight, or its last."""
    if entry.is_piece:
        return True
    texts = " ".join(cell_text(cell) for kind, cell in entry.cells if kind in OF_HOURS)
    return bool(_AT_MIDNIGHT.search(texts))


def _odd_cells(
    week: list[Dated],
    days: dict[int, int],
    codes: Sequence[Code],
    faults: list[Fault],
    account: Account,
) -> tuple[OddCell, ...]:
    """A slip is written once, and there are few. Anything more is asked about, or refused."""
    unknown = {code.text.casefold() for code in codes if code.meaning is None}
    clashes = {(fault.who, fault.day): str(fault.error) for fault in faults}
    filled, people = [each for each in week if each.entry.cells], _people(week)
    odd: dict[tuple[Who, int], OddCell] = {}
    written: Counter[str] = Counter()
    for ordinal, entry, block in filled if unknown or clashes else ():
        texts = [cell_text(cell) for _, cell in entry.cells]
        own = [text for text in (*texts, entry.mark) if text.casefold() in unknown]
        key = who, day = people[entry.who], days.get(ordinal, -1)
        if day >= 0 and (own or key in clashes):
            why = clashes.get(key, "it is neither hours nor a known code")
            account.claim(block.view, *entry.source, not_understood(why))
            written.update({text.casefold() for text in own})
            text = " / ".join([*([odd[key].text] if key in odd else []), " ".join(own or texts)])
            odd[key] = OddCell(who.name, DAYS[day], text[:200], "", day, block.place(entry))
    is_few = len(odd) <= max(len(filled) // _CELLS_FOR_A_SLIP, len(filled) >= _FEWEST_CELLS)
    if not is_few or written.keys() != unknown or max(written.values(), default=1) > 1:
        if faults:
            raise faults[0].error
        return ()
    for key, cell in odd.items():
        why = (
            clashes.get(key) or f"{cell.source}: {quoted(cell.text)} is not hours or a known code."
        )
        account.doubt(f"{why} {cell.name} comes in with no shift on {cell.heading}, unresolved.")
    return tuple(odd.values())


def _blocks(
    sheets: list[Sheet], choices: RosterChoices, stop: StopCheck
) -> tuple[list[Block], list[Block]]:
    """The tables to read, and those too of other sheets, which are no part of any legend."""
    wanted = chosen_sheets(sheets, choices)
    others = [sheet for sheet in sheets if sheet.name not in {each.name for each in wanted}]
    found, duties = [], {code.casefold() for code, _ in choices.codes}
    for sheet in (*wanted, *others):
        pointed = choices.columns if sheet in wanted else ()
        found.append(find_blocks(sheet, choices.names_in, pointed, duties))
        if stop():
            raise Cancelled
    own = [blocks for blocks in found[: len(wanted)] if blocks]
    # Beside a roster, a sheet of hours worked or of head counts is not another.
    own = [blocks for blocks in own if sense(blocks)] or own
    dated = list(filter(has_days, own))
    if not own and choices.columns:
        raise InputError(
            "No shifts have been found yet. Point at the names, at the dates, and then at the "
            "shifts or at their start and end times."
        )
    if not own:
        raise InputError(
            "No roster was found. It needs people's names, days or dates, and their hours (such as "
            "9:00-17:30) or shift codes. Shifts shown only by a cell's colour cannot be read."
        )
    every = [block for blocks in found for block in blocks if has_days([block]) or not dated]
    return [block for blocks in dated or own for block in blocks], every


def _has_twelve_hour_clock(week: list[Dated]) -> bool:
    """Whether nothing is written like 17:00 or 09:00."""
    cells = {cell for each in week for kind, cell in each.entry.cells if kind in OF_HOURS}
    clocks = [clock for cell in cells if (clock := read_clock(cell)) and clock.minute]
    written = [each for cell in cells if isinstance(cell, str) for each in find_hours(cell)]
    clocks += [clock for each in written for clock in (each.start, each.end)]
    return bool(clocks) and all(clock.is_bare or clock.has_half for clock in clocks)


def _duties(
    week: list[Dated], days: dict[int, int], codes: Codes
) -> tuple[dict[Who, list[DayDuty]], tuple[Code, ...]]:
    people = _people(week)
    # Among marked times, a name that never has a mark is as likely to be a section's title.
    present = (each.entry for each in week if each.entry.cells or not each.entry.is_piece)
    duties: dict[Who, list[DayDuty]] = {people[entry.who]: [] for entry in present}
    used: dict[str, Code] = {}
    known: dict[object, Duty] = {}
    marks = [each.entry.mark for each in week if each.entry.mark]
    only_mark = marks[0] if len({mark.casefold() for mark in marks} - {*_USUAL_MARKS}) == 1 else ""
    for ordinal, entry, block in week:
        if not entry.cells:
            continue
        place, key = block.place(entry), (entry.cells, entry.mark)
        if key not in known:
            mark = _mark(entry.mark, place, codes, only_mark) if entry.mark else None
            known[key] = read_duty(entry.cells, mark.meaning if mark else None, codes, place)
            for code in [*known[key].codes, *([mark] if mark else [])]:
                used.setdefault(code.text.casefold(), code)
        duties[people[entry.who]].append(DayDuty(days[ordinal], known[key], place, entry.is_piece))
    return duties, tuple(used.values())


def _mark(text: str, place: str, codes: Codes, only_mark: str) -> Code:
    """In a grid with one kind of mark, it can only mean work."""
    code = codes.look_up(text, place)
    if code.meaning or is_tick(text) or text.casefold() == only_mark.casefold():
        return code if code.meaning else Code(text, place, Meaning(Use.WORK))
    return Code(text, place, _USUAL_MARKS.get(text.casefold()))


def _people(week: list[Dated]) -> dict[Who, Who]:
    """One for each person, however their rows differ. Namesakes go by number, or else by team."""
    by_name: dict[str, list[Who]] = defaultdict(list)
    for who in dict.fromkeys(each.entry.who for each in week):
        by_name[who.name.casefold()].append(who)
    days: dict[Who, set[int]] = defaultdict(set)
    for each in week:
        days[each.entry.who].add(each.ordinal)
    people = {}
    for alike in by_name.values():
        numbers = {who.number for who in alike} - {""}
        is_double = len(alike) > 1 and days[alike[0]] & days[alike[1]]
        are_two = len(numbers) > 1 or (is_double and len({who.team for who in alike}) > 1)
        first: dict[str, Who] = {}
        for who in alike:
            mark = (who.number if len(numbers) > 1 else who.team) if are_two else ""
            named = who._replace(name=f"{who.name[:150]} ({mark[:40]})") if mark else who
            people[who] = first.setdefault(mark, named)
    return people


def _warnings(
    blocks: Sequence[Block], codes: Sequence[Code], findings: Findings
) -> tuple[str, ...]:
    for block in blocks:
        lead = "These rows were not taken for anyone's shifts"
        findings.point_at(lead, block.passed_over, len(block.passed_over))
        names = "".join({entry.who.name for entry in block.entries})
        if (encoding := block.view.sheet.guessed_encoding) and not names.isascii():
            findings.say(f"The file does not name its encoding; names were read as {encoding}.")
    assumed = [
        f"{quoted(code.text)} as {str(code.meaning).lower()}"
        for code in codes
        if code.meaning and not code.source and code.meaning.use in (Use.BREAK, Use.WORK)
        if code.text.casefold() != str(code.meaning).casefold() and not is_tick(code.text)
    ]
    findings.point_at("These were read", assumed, len(assumed))
    return findings.warnings


def _check(reading: RosterReading) -> None:
    unknown = reading.codes_to_ask
    if len(reading.people) > MAX_PEOPLE:
        raise InputError(
            f"The roster has {len(reading.people):,} people, and the most is {MAX_PEOPLE:,}. "
            "Keep only those who take these calls."
        )
    if len(unknown) > _MOST_UNKNOWN_CODES:
        raise InputError(
            f"{len(unknown):,} different cells hold neither hours nor a known code, from "
            f"{unknown[0].place} ({quoted(unknown[0].text)}) on, so this is not a roster that can "
            "be read. Write hours like 9:00-17:30, or choose the sheet and range that have them."
        )
    if not unknown and not any(worked.shifts for worked in reading.people):
        raise InputError("Nobody has a shift in this week of the roster. Fill in their hours.")
    if not unknown and all(s.minutes <= 60 for worked in reading.people for s in worked.shifts):
        raise InputError(
            "Nothing here lasts over an hour, so these times are headings and not shifts. "
            "Fill in the names and their hours."
        )
