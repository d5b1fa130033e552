"""What the cells of one entry say that someone does."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from core.files.reading.language.days_off import absence_named, is_day_off, says_activity
from core.files.reading.language.roster_words import (
    OF_HOURS,
    Field,
    says_break,
    says_meal,
    says_no,
    says_work,
)
from core.files.reading.sources.cells import Cell, cell_text
from core.files.reading.values.moments import NOON
from core.files.reading.values.stretches import (
    Clock,
    Stretch,
    Written,
    find_hours,
    read_clock,
    read_minutes,
    stretch,
)
from core.files.rosters.codes import ANSWERED, Code, Codes
from core.files.rosters.layouts.entries import Cells
from core.files.rosters.layouts.labels import name_in
from core.files.rosters.meanings import Meaning, Use
from core.model.roster import Pause
from core.model.week import DAY_MINUTES

_UNPAID = "(unpaid)"
_MOST_UNPAID_MINUTES, _LONGEST_TIMED_BREAK = 120, 90
_EDGES = (Field.START, Field.END, Field.SHIFT)
_KINDS = {Use.BREAK: Pause.BREAK, Use.ACTIVITY: Pause.ACTIVITY, Use.ABSENCE: Pause.ABSENCE}


class Piece(NamedTuple):
    """Of a shift, in minutes from its day's midnight."""

    start: int
    end: int
    kind: Pause | None = None  # None: on the phones
    name: str = ""
    paid: bool = True


@dataclass
class Duty:
    pieces: list[Piece] = field(default_factory=list)
    absence: str | None = None  # its kind, for the whole day
    unpaid_minutes: int | None = None  # of breaks whose times are not given
    codes: list[Code] = field(default_factory=list)  # with those that are not known


def read_duty(cells: Cells, mark: Meaning | None, codes: Codes, place: str) -> Duty:
    """`mark` is what the hours are spent on, where the layout says."""
    reader = _Reader(codes, place)
    if any(kind is Field.DAYS_OFF and _says_yes(cell) for kind, cell in cells):
        return reader.read_absence(cells)
    return reader.read(cells, mark)


def _says_yes(cell: Cell) -> bool:
    text = cell_text(cell)
    return says_work(text) or (is_day_off(text) and text[0].isalpha() and not says_no(text))


class _Reader:
    def __init__(self, codes: Codes, place: str) -> None:
        self._codes, self._place, self._duty = codes, place, Duty()

    def read(self, cells: Cells, mark: Meaning | None) -> Duty:
        duty = self._duty
        spare = self._read_hours(_in_pairs(cells), _minutes(cells, Field.HOURS, Field.PAID))
        for kind, cell in cells:
            if kind is Field.ACTIVITY and not says_no(text := cell_text(cell)) and text != "-":
                mark = self._read_activity(text) or mark
        if mark and duty.pieces:
            self._spend_on(mark)
        self.read_absence(cells)
        if duty.pieces:
            self._read_breaks(cells, spare)
        return duty

    def read_absence(self, cells: Cells) -> Duty:
        for kind, cell in cells:
            text = cell_text(cell)
            if kind is not Field.ABSENCE or says_no(text) or is_day_off(text):
                continue
            if written := find_hours(text, only_marked=True):
                self._add_pauses(written, Pause.ABSENCE)
            elif says_work(text):
                self._duty.absence = "Leave"
            elif (meaning := self._ask(text)) and meaning.use in (Use.ABSENCE, Use.ACTIVITY):
                self._duty.absence = meaning.name
        return self._duty

    def _read_hours(self, cells: list[Cell], length: int | None) -> Cell:
        """Ranges, pairs of times, or else codes. Gives back any number that is left over."""
        clocks, words, is_ranged = list[tuple[Clock, Cell]](), list[str](), False
        for cell in cells:
            text = cell_text(cell)
            if isinstance(cell, str) and find_hours(cell):
                is_ranged = self._read_text(cell) or is_ranged
            elif clock := read_clock(cell):
                clocks.append((clock, cell))
            elif text not in words:
                words.append(text)
        while len(clocks) > 1 and not (is_ranged and len(cells) > 2 and clocks[0][0].is_bare):
            (start, _), (end, _), *clocks = clocks
            if start.minute or end.minute:
                self._add([stretch(start, end, self._codes.twelve_hour)])
        spare = clocks[0][1] if clocks else None
        if self._duty.pieces:
            known = (self._codes.look_up(word, self._place).meaning for word in words)
            for meaning in filter(None, known):
                if meaning.use in _KINDS:
                    self._spend_on(meaning)
                elif meaning.hours and self._are_breaks_in(meaning.hours):
                    self._spend_on(Meaning(Use.BREAK, "Break"))
                    self._read_codes(words)
        elif clocks and length and not words and clocks[0][0].minute:
            self._add([(clocks[0][0].minute, clocks[0][0].minute + length)])
            return None
        else:
            self._read_codes(words or [cell_text(spare)] * (spare is not None))
            return spare if words else None
        return spare

    def _are_breaks_in(self, hours: tuple[Stretch, ...]) -> bool:
        """Short stretches within the hours of a code beside them."""
        first, last = hours[0][0], hours[-1][1]
        return all(
            first < p.start and p.end < last and p.end - p.start <= _LONGEST_TIMED_BREAK
            for p in self._duty.pieces
        )

    def _read_text(self, text: str) -> bool:
        """Such as "9-13 / 16-20" or "9-17, lunch 12-12:30". "AL 9-13" could mean two things."""
        written = find_hours(text)
        remark = " ".join([written[0].before, *(each.after for each in written)])
        absence = absence_named(remark)
        if (len(written) == 1 and absence not in (None, "Sick")) or (
            self._codes.look_up(text, self._place).source == ANSWERED
        ):
            self._read_codes([text])
            return False
        for each in written:
            label = _label(each.before) or (_label(each.after) if len(written) == 1 else "")
            kind = _kind_named(label)
            if kind is Pause.BREAK and len(written) == 1:
                kind = None  # "9-17 (30 min lunch)"
                self._duty.unpaid_minutes = next(
                    filter(None, map(read_minutes, label.split())), None
                )
            if kind and self._duty.pieces and self._inside(stretch(each.start, each.end)):
                self._add_pauses([each], kind)
            else:
                self._add([stretch(each.start, each.end, self._codes.twelve_hour)], kind, label)
        return True

    def _read_codes(self, words: list[str]) -> None:
        """Beside a code that is known, another word is a remark."""
        found = [self._codes.look_up(word, self._place) for word in words]
        found = [self._with_parts(code) for code in found]
        telling = [code for code in found if code.meaning and code.meaning.use is not Use.OFF]
        for code in telling or found:
            meaning = code.meaning
            if meaning and meaning.use in (Use.WORK, Use.BREAK) and not meaning.hours:
                code, meaning = replace(code, meaning=None), None  # but when?
            self._duty.codes.append(code)
            if meaning and meaning.hours:
                self._add(list(meaning.hours), _KINDS.get(meaning.use), meaning.name)
                self._duty.unpaid_minutes = meaning.unpaid_minutes
            elif meaning and meaning.use is not Use.OFF:
                self._duty.absence = meaning.name

    def _with_parts(self, code: Code) -> Code:
        """Two shifts in a day, as "M/T" or "F+S"."""
        parts = [part.strip() for part in code.text.replace("+", "/").split("/")]
        if code.meaning or len(parts) != 2:
            return code
        first, second = (self._codes.look_up(part, self._place) for part in parts)
        if first.meaning and second.meaning and first.meaning.hours and second.meaning.hours:
            hours = tuple(sorted(first.meaning.hours + second.meaning.hours))
            return replace(code, meaning=Meaning(Use.WORK, hours=hours), source=first.source)
        return code

    def _read_activity(self, text: str) -> Meaning | None:
        """With hours beside it, a word that is not known is some kind of work."""
        if not self._duty.pieces:
            if not self._duty.absence and not says_work(text):
                self._read_codes([text])
            return None
        code = self._codes.look_up(text, self._place)
        self._duty.codes.append(code if code.meaning else replace(code, meaning=Meaning(Use.WORK)))
        return code.meaning

    def _spend_on(self, meaning: Meaning) -> None:
        pieces, kind = self._duty.pieces, _KINDS.get(meaning.use)
        paid = not (kind is Pause.BREAK and says_meal(meaning.name))
        if meaning.use is Use.OFF:
            pieces.clear()
        elif kind:
            pieces[:] = [Piece(p.start, p.end, kind, name_in(meaning.name), paid) for p in pieces]

    def _read_breaks(self, cells: Cells, spare: Cell) -> None:
        duty = self._duty
        worked = sum(piece.end - piece.start for piece in duty.pieces if piece.kind is None)
        has_ends = any(kind is Field.BREAK_END for kind, _ in cells)
        edges = (Field.BREAK_START, Field.BREAK_END) if has_ends else ()
        clocks = [clock for kind, cell in cells if kind in edges and (clock := read_clock(cell))]
        for start, end in zip(clocks[::2], clocks[1::2], strict=False):
            if start != end:
                self._add_pauses([Written(start, end, "Lunch", _UNPAID)], Pause.BREAK)
        for cell in (cell for kind, cell in cells if kind is Field.BREAKS):
            text = cell_text(cell)
            if written := find_hours(text, only_marked=":" in text):
                self._add_pauses(written, Pause.BREAK)
            elif 0 < (minutes := read_minutes(cell) or 0) <= _MOST_UNPAID_MINUTES:
                duty.unpaid_minutes = (duty.unpaid_minutes or 0) + minutes
        for cell in (cell for kind, cell in cells if kind is Field.MEETINGS):
            self._add_pauses(find_hours(cell_text(cell), only_marked=True), Pause.ACTIVITY)
        worked -= sum(piece.end - piece.start for piece in duty.pieces if not piece.paid)
        paid = _minutes(cells, Field.PAID)
        stated = paid or _minutes(cells, Field.HOURS) or read_minutes(spare)
        if stated and (0 if paid else 1) <= worked - stated <= _MOST_UNPAID_MINUTES:
            duty.unpaid_minutes = worked - stated

    def _add(self, hours: list[Stretch], kind: Pause | None = None, name: str = "") -> None:
        """A later part that reads as earlier is in the afternoon, or after midnight."""
        for start, end in hours:
            last = max((piece.end for piece in self._duty.pieces), default=0)
            first = min((piece.start for piece in self._duty.pieces), default=0)
            if start < first:
                is_afternoon = last <= start + NOON < DAY_MINUTES and end <= NOON and start >= 60
                later = NOON if is_afternoon else DAY_MINUTES * (end + DAY_MINUTES - first <= 960)
                start, end = start + later, end + later
            if kind is Pause.ABSENCE:
                name = absence_named(name) or name
            self._duty.pieces.append(Piece(start, end, kind, name if kind else ""))

    def _add_pauses(self, written: Sequence[Written], usual: Pause) -> None:
        """As CallRoster lists them: "Lunch 12:00-12:30 (unpaid), Rest 15:00-15:15"."""
        for each in written:
            label, kind = _label(each.before), usual
            kind = Pause.SPLIT if label == "Split" and kind is Pause.BREAK else kind
            paid = not each.after.lower().startswith(_UNPAID) and kind is not Pause.SPLIT
            if hours := self._inside(stretch(each.start, each.end)):
                name = label or ("Break" if kind is Pause.BREAK else "Away")
                self._duty.pieces.append(Piece(*hours, kind, name, paid))

    def _inside(self, hours: Stretch) -> Stretch | None:
        first = min((piece.start for piece in self._duty.pieces), default=0)
        last = max((piece.end for piece in self._duty.pieces), default=0)
        for later in (0, DAY_MINUTES, NOON):
            if first <= hours[0] + later and hours[1] + later <= last:
                return hours[0] + later, hours[1] + later
        return None

    def _ask(self, text: str) -> Meaning | None:
        self._duty.codes.append(code := self._codes.look_up(text, self._place))
        return code.meaning


def _in_pairs(cells: Cells) -> list[Cell]:
    """The cells that may give hours, with each start before its end whichever column is first."""
    starts, ends, others = ([c for kind, c in cells if kind is field] for field in _EDGES)
    if len(starts) > 1 and others and not ends:
        return others  # beside a shift, several starts with no end are those of its breaks
    if len(starts) != len(ends):
        return [cell for kind, cell in cells if kind in OF_HOURS]
    return [*(cell for pair in zip(starts, ends, strict=True) for cell in pair), *others]


def _minutes(cells: Cells, *fields: Field) -> int | None:
    return next((read_minutes(cell) for kind, cell in cells if kind in fields), None)


def _label(words: str) -> str:
    return name_in(words.removeprefix(_UNPAID).strip(" ,;:/+&()-"))


def _kind_named(label: str) -> Pause | None:
    if absence_named(label):
        return Pause.ABSENCE
    return Pause.BREAK if says_break(label) else Pause.ACTIVITY if says_activity(label) else None
