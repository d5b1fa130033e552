"""Gives every column of a table its role, weighing the columns against each other."""

from dataclasses import replace
from statistics import median

from core.files.reading.language.roles import AVERAGES, EXTRAS, FIGURES, TOTALS, Role
from core.files.reading.language.vocabulary import (
    label_named,
    measure_named,
    names_talk_with_hold,
    plain,
    qualified_count,
    says_arriving,
    says_average,
    says_handling,
    says_missed,
    says_offered,
    says_total,
    says_version,
)
from core.files.reading.layout.axes import Axis, Evidence, View, sampled
from core.files.reading.layout.columns import Column, Content, holds_ends, role_of
from core.files.reading.layout.headings import Header, Heading
from core.files.reading.sources.cells import Cell
from core.files.reading.values.days import Day
from core.files.reading.values.numbers import read_count, read_duration
from core.model.week import DAYS

_TALK_OR_HOLD = (Role.TALK, Role.HOLD, Role.TOTAL_TALK, Role.TOTAL_HOLD)
_MOST_QUEUES = 1000
_SHORT_TITLE_WORDS = 4


def name_columns(
    view: View,
    rows: range,
    axis: Axis,
    contents: dict[int, Content],
    header: Header,
    chosen: dict[str, Role],
) -> tuple[Column, ...]:
    sample = [view.rows[row] for row in sampled(rows)]
    naming = _Naming(axis, {index: [row[index] for row in sample] for index in contents})
    for index, content in contents.items():
        choice = Role.TIME if index == axis.column else chosen.get(view.line(index))
        naming.add(index, header.headings.get(index, Heading()), content, choice)
    if axis.evidence is not Evidence.CALL_STAMPS:
        naming.name_figures(header)
        naming.name_queues()
    naming.keep_offered_calls()
    naming.add_up_outcomes()
    naming.count_hold_once()
    naming.take_call_length_for_talk()
    naming.keep_stated_averages()
    return tuple(naming.columns.values())


class _Naming:
    def __init__(self, axis: Axis, cells: dict[int, list[Cell]]) -> None:
        self.columns: dict[int, Column] = {}
        self._axis, self._cells = axis, cells
        self._unnamed: list[Column] = []

    def add(self, index: int, heading: Heading, content: Content, choice: Role | None) -> None:
        cells = self._cells[index]
        if content is Content.EMPTY and not (heading.own or heading.day):
            return
        role = choice or role_of(heading, content, cells)
        if not choice and holds_ends(cells, self._cells[self._axis.column], self._axis, heading):
            role = Role.END
        day = heading.day if content is not Content.DAYS else None
        column = Column(
            index, heading.full, role or Role.IGNORED, content, day, chosen=bool(choice)
        )
        self.columns[index] = column
        if role is None:
            self._unnamed.append(column)

    def name_figures(self, header: Header) -> None:
        """Figures whose headings say nothing take the title's word, or else are taken for calls."""
        if self._having(Role.CALLS) or self._having(Role.ANSWERED):
            return
        figures = [column for column in self._unnamed if column.day]
        if not any(column.day for column in self.columns.values()):
            figures = [column for column in self._unnamed if self._is_full_of_figures(column)]
        if not header.headings:
            self._name_by_position(figures)
            return
        title = "" if self._having(Role.MEASURE) else _naming_title(header.titles)
        role = measure_named(title)
        if role in FIGURES and self._having(role):
            role = None
        for column in figures:
            heading = column.heading or (title if role not in (None, Role.CALLS) else "")
            is_assumed = not role and not self._having(Role.MEASURE)
            self._change(column, role=role or Role.CALLS, heading=heading, assumed=is_assumed)

    def name_queues(self) -> None:
        """Whatever its heading, a column that tells apart rows of the same time names queues."""
        no_keys = (*FIGURES, *EXTRAS, Role.IGNORED)
        keys = [c.index for c in self.columns.values() if c.role not in no_keys]
        for column in list(self.columns.values()):
            is_text = column in self._unnamed and column.content is Content.TEXT and not column.day
            is_numbered = column.role is Role.IGNORED and label_named(column.heading) is Role.QUEUE
            if not is_text and not (is_numbered and len(column.heading.split()) <= 2):
                continue
            before, after = (
                self._count_different(keys),
                self._count_different([*keys, column.index]),
            )
            names = self._count_different([column.index])
            # In a sample of a long file, few of the rows that share a time are seen together.
            is_sample = len(self._cells[column.index]) > 700 and names < 50
            if names <= _MOST_QUEUES and after > before * (1 if is_sample else 1.3):
                keys.append(column.index)
                self._change(column, role=Role.QUEUE)

    def keep_offered_calls(self) -> None:
        """Of several columns that mention calls, those with the best claim to be calls offered."""
        calls = [c for c in self._having(Role.CALLS) if c.chosen or not self._is_too_few(c)]
        for claim in (lambda c: c.chosen, lambda c: c.day):
            calls = [column for column in calls if claim(column)] or calls
        for says in (says_offered, says_arriving):
            if any(says(column.heading) for column in calls):
                calls = [c for c in calls if c.chosen or says(c.heading) or says_version(c.heading)]

        plainly = [c for c in calls if c.chosen or not qualified_count(c.heading)]
        if any(says_offered(column.heading) for column in plainly):
            calls = plainly
        if len(parts := [c for c in calls if c.chosen or not says_total(c.heading)]) > 1:
            calls = parts
        for index in {c.index for c in self._having(Role.CALLS)} - {c.index for c in calls}:
            self._change(self.columns[index], role=Role.IGNORED)

    def add_up_outcomes(self) -> None:
        """Beside missed and abandoned calls and no answered ones, "Inbound" are the answered."""
        lost, calls = self._having(Role.ABANDONED), self._having(Role.CALLS)
        missed = [column for column in lost if says_missed(column.heading) and not column.chosen]
        if len(missed) != 1 or len(lost) != 2:
            return
        self._change(missed[0], role=Role.MISSED)
        is_inbound = [plain(c.heading) for c in calls if not c.chosen] in (
            ["inbound calls"],
            ["inbound"],
        )
        if is_inbound and not self._having(Role.ANSWERED):
            self._change(calls[0], role=Role.ANSWERED)

    def count_hold_once(self) -> None:
        """Talk and hold as one figure gives way to the two apart, and else takes their place."""
        timed = [c for role in _TALK_OR_HOLD for c in self._having(role) if not c.chosen]
        joint = [column for column in timed if names_talk_with_hold(column.heading)]
        parts = [column for column in timed if column not in joint]
        has_both = len({AVERAGES.get(column.role, column.role) for column in parts}) == 2
        for column in joint if has_both else parts * bool(joint):
            self._change(column, role=Role.IGNORED)

    def take_call_length_for_talk(self) -> None:
        """Beside wrap-up or handle time, "Call duration" is only the time on the line."""
        if self._having(Role.TALK) or self._having(Role.TOTAL_TALK):
            return
        wholes = self._having(Role.HANDLE) + self._having(Role.TOTAL_HANDLE)
        lengths = [
            column
            for column in wholes
            if not (column.chosen or column.assumed or says_handling(column.heading))
        ]
        if len(lengths) < len(wholes) or self._having(Role.WRAP) or self._having(Role.TOTAL_WRAP):
            for column in lengths:
                is_total = column.role is Role.TOTAL_HANDLE
                self._change(column, role=Role.TOTAL_TALK if is_total else Role.TALK)

    def keep_stated_averages(self) -> None:
        """Beside "Average handling time", a plain "Handling time" is its total."""
        for role in TOTALS:
            columns = [column for column in self._having(role) if not column.day]
            stated = [column for column in columns if column.chosen or says_average(column.heading)]
            for column in columns if len(stated) == 1 == len(self._having(Role.CALLS)) else ():
                if column not in stated:
                    self._change(column, role=Role.IGNORED)

    def _name_by_position(self, figures: list[Column]) -> None:
        """Calls, then handle time; or calls, talk and wrap-up where intervals have an end."""
        stamps = map(self._axis.read, self._cells[self._axis.column])
        if (
            len(figures) == 7
            and not self._having(Role.DAY)
            and not any(m and m.day for m in stamps)
        ):
            for column, name in zip(figures, DAYS, strict=True):
                self._change(column, role=Role.CALLS, day=Day(name.lower()), assumed=True)
            return
        figures = [column for column in figures if column.index > self._axis.column] or figures
        roles = [Role.CALLS]
        if len(figures) > 1 and self._could_be_handle_time(figures[1], figures[0]):
            is_split = self._having(Role.END) and len(figures) > 2
            roles += [Role.TALK, Role.WRAP] if is_split else [Role.HANDLE]
        for column, role in zip(figures, roles, strict=False):
            self._change(column, role=role, assumed=True)

    def _could_be_handle_time(self, column: Column, calls: Column) -> bool:
        """It is as long as a call and, unlike calls answered, can exceed the calls offered."""
        seconds, is_no_count = [], False
        for cell, count in zip(self._cells[column.index], self._cells[calls.index], strict=True):
            if duration := read_duration(cell, ".", None) or read_duration(cell, ",", None):
                seconds.append(duration[0])
                is_no_count |= duration[1] or duration[0] > (read_count(count, ".") or 0)
        return is_no_count and 30 <= median(list(filter(None, seconds)) or [0]) <= 3600

    def _is_too_few(self, calls: Column) -> bool:
        """Far fewer than those answered cannot be the calls offered."""
        answered = self._having(Role.ANSWERED)
        return (
            len(answered) == 1
            and not says_offered(calls.heading)
            and not says_version(calls.heading)
            and self._sum(calls) < self._sum(answered[0]) / 2
        )

    def _is_full_of_figures(self, column: Column) -> bool:
        cells = self._cells[column.index]
        if label_named(column.heading) is Role.QUEUE and " " not in column.heading:
            return False  # numbers under "Skill" are names; those under "Skill A" are calls
        return column.content is Content.FIGURES and cells.count(None) < len(cells) / 2

    def _sum(self, column: Column) -> float:
        cells = self._cells[column.index]
        return sum(read_count(cell, ".") or read_count(cell, ",") or 0 for cell in cells)

    def _count_different(self, indexes: list[int]) -> int:
        return len(set(zip(*(self._cells[index] for index in indexes), strict=True)))

    def _having(self, role: Role | None) -> list[Column]:
        return [column for column in self.columns.values() if column.role is role]

    def _change(self, column: Column, **changes: object) -> None:
        self.columns[column.index] = replace(column, **changes)  # type: ignore[arg-type]


def _naming_title(titles: tuple[Cell, ...]) -> str:
    """The nearest that names a figure. In a long one, a word such as "agents" proves little."""
    named = [title for title in titles if isinstance(title, str) and measure_named(title)]
    short = [title for title in named if len(title.split()) <= _SHORT_TITLE_WORDS]
    return next(iter(short + [title for title in named if measure_named(title) in FIGURES]), "")
