"""A sheet with a row for each of a list of frozen dataclasses, and a column for each field."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from core.model.plan import Plan
from ui.grid.sheet import Cell, Column, Place, Sheet


@dataclass(frozen=True)
class Field:
    column: Column
    attribute: str
    show: Callable[[Any], Cell]
    read: Callable[[str], Any]


class RecordSheet(Sheet):
    """A row's entries are applied together, so a pasted row is judged only as a whole."""

    @abstractmethod
    def fields(self, plan: Plan) -> Sequence[Field]: ...

    @abstractmethod
    def records(self, plan: Plan) -> Sequence[Any]: ...

    @abstractmethod
    def with_records(self, plan: Plan, records: tuple[Any, ...]) -> Plan: ...

    @abstractmethod
    def blank(self, plan: Plan, row: int) -> Any:
        """The record that a new row starts from."""

    def columns(self, plan: Plan) -> Sequence[Column]:
        return [field.column for field in self.fields(plan)]

    def rows(self, plan: Plan) -> Sequence[str]:
        return [str(row + 1) for row in range(len(self.records(plan)))]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        field = self.fields(plan)[column]
        return field.show(getattr(self.records(plan)[row], field.attribute))

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        fields, records = self.fields(plan), list(self.records(plan))
        changes: dict[int, dict[str, Any]] = defaultdict(dict)
        for (row, column), text in entries.items():
            changes[row][fields[column].attribute] = fields[column].read(text)
        for row, values in changes.items():
            if row < len(records):
                records[row] = replace(records[row], **values)
            else:
                records.append(replace(self.blank(plan, len(records)), **values))
        return self.with_records(plan, tuple(records))

    def remove(self, plan: Plan, rows: set[int]) -> Plan:
        kept = (record for row, record in enumerate(self.records(plan)) if row not in rows)
        return self.with_records(plan, tuple(kept))
