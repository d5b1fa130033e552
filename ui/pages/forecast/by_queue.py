"""The forecast's grids and fields, for the queue that is chosen."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from operator import attrgetter
from typing import Any

from core.model.by_queue import for_queue, with_each_queue
from core.model.errors import InputError
from core.model.plan import Plan
from core.rostering.editing.queue_edits import with_queue_changed
from ui.grid.sheet import Block, Cell, Column, Place, Sheet
from ui.kit.form import NumberField, with_value
from ui.pages.forecast.sheets import CallsSheet, HandleTimeSheet, WeekSheet
from ui.state.document import Document


class QueueSheet(Sheet):
    """With all the queues chosen, each keeps its share of the calls that are typed."""

    def __init__(self, document: Document, sheet: WeekSheet) -> None:
        self._document, self._sheet, self.subject = document, sheet, sheet.subject
        self._shown = document.plan

    def columns(self, plan: Plan) -> Sequence[Column]:
        return self._sheet.columns(plan)

    def rows(self, plan: Plan) -> Sequence[str]:
        self._shown = for_queue(plan, name) if (name := self._document.queue) else plan
        return self._sheet.rows(plan)

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        return self._sheet.cell(self._shown, row, column)

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        return self._changed(plan, lambda own: self._sheet.write(own, entries))

    def paste(self, plan: Plan, block: Block, corner: Place) -> Plan | None:
        def pasted(own: Plan) -> Plan:
            if whole := self._sheet.paste(own, block, corner):
                return whole
            raise _CellByCell

        with suppress(_CellByCell):
            return self._changed(plan, pasted)
        return None

    def _changed(self, plan: Plan, change: Callable[[Plan], Plan]) -> Plan:
        if plan.rules.queues and not self._document.queue:
            if isinstance(self._sheet, HandleTimeSheet):
                raise InputError("Each queue has its own handle time. Choose one at the top first.")
            if isinstance(self._sheet, CallsSheet):
                return change(plan)
        return _changed(plan, self._document.queue, change)


class _CellByCell(Exception):
    pass


class QueueField(NumberField):
    """The chosen queue's figure. With all chosen, it is set for each of them."""

    def __init__(self, document: Document, path: str, *words: str, **options: Any) -> None:
        super().__init__(document, path, *words, **options)
        self.write = lambda plan, value: _changed(
            plan, document.queue, lambda own: with_value(own, path, value)
        )
        document.queue_chosen.connect(self.invalidate)

    @property
    def value(self) -> Any:
        return attrgetter(self.path)(self.document.queue_plan)


def _changed(plan: Plan, queue: str | None, change: Callable[[Plan], Plan]) -> Plan:
    if queue:
        return with_queue_changed(plan, queue, change)
    return with_each_queue(change(plan), change) if plan.rules.queues else change(plan)
