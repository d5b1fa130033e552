"""A forecast's tab for queues that are kept apart: which of the plan's each one goes into."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QVBoxLayout, QWidget

from core.files.queue_table import QueueTable, usual_queue
from core.files.reading.language.channels import queue_name
from core.model.errors import InputError
from core.model.queues import CallQueue, Channel
from ui.importing.controls import Choice
from ui.importing.preview import Preview
from ui.kit import formats, widgets

_INTO, _CHANNEL = 2, 3
_HINT = (
    "To map small queues into one, give them the same name: select their rows, type it and press "
    "Enter. Targets and opening hours come next, on the Rules page."
)


class QueueMap(QWidget):
    chosen = Signal(object)  # a QueueTable

    def __init__(self) -> None:
        super().__init__()
        self._given, self._into = QueueTable(), dict[str, CallQueue]()  # by the file's name
        self.table, self.hint = QTableWidget(0, 4), widgets.note(_HINT)
        self.table.setAccessibleName("The queue that each of the file's goes into")
        self.table.setHorizontalHeaderLabels(["In the file", "Offered", "Goes into", "Channel"])
        self.table.verticalHeader().hide()
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.itemChanged.connect(self._map)
        layout = QVBoxLayout(self)
        layout.addWidget(self.table, 1)
        layout.addWidget(self.hint)

    def show_preview(self, preview: Preview) -> None:
        """Also where they could not be kept apart, as too many cannot, so that it can be mended."""
        self._given = preview.request.queues or QueueTable()
        known = preview.opened.plan.rules.queues if preview.opened else self._given.queues
        self._into = {}
        self.table.blockSignals(True)
        self.table.setRowCount(len(preview.queues))
        for row, found in enumerate(preview.queues):
            name = queue_name(found.name)
            own = (q for q in known if q.answers_to(found.name) or q.answers_to(name))
            queue = self._into[found.name] = next(own, None) or usual_queue(name)
            for column, text in enumerate((found.name, formats.number(found.calls), queue.name)):
                item = QTableWidgetItem(text)
                if column != _INTO:
                    item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
                self.table.setItem(row, column, item)
            box = self.table.cellWidget(row, _CHANNEL)
            if not isinstance(box, Choice):
                box = Choice(lambda channel, row=row: self._set_channel(row, channel))  # type: ignore[misc]
                self.table.setCellWidget(row, _CHANNEL, box)
            box.setAccessibleName(f"The channel of {found.name}")
            box.offer([(each.capitalize(), each) for each in Channel], queue.channel)
        self.table.blockSignals(False)

    def _map(self, item: QTableWidgetItem) -> None:
        sources, name = list(self._into), " ".join(item.text().split())
        for row in {item.row(), *(index.row() for index in self.table.selectedIndexes())}:
            own = name or queue_name(sources[row])
            known = (*self._into.values(), *self._given.queues)
            same = (queue for queue in known if queue.name.casefold() == own.casefold())
            try:
                queue = next(same, None) or usual_queue(own, self._into[sources[row]].channel)
            except InputError as error:
                self.hint.setText(str(error))
                widgets.set_role(self.hint, "warning")
                return
            self._into[sources[row]] = queue
        self._announce()

    def _set_channel(self, row: int, channel: Channel) -> None:
        name = list(self._into.values())[row].name
        queue = usual_queue(name, channel)
        self._into = {key: queue if own.name == name else own for key, own in self._into.items()}
        self._announce()

    def _announce(self) -> None:
        """What the file tells of a queue, such as its handle time, is found again."""
        given, queues = {(q.name, q.channel): q for q in self._given.queues}, {}
        for queue in self._into.values():
            own = given.get((queue.name, queue.channel)) or usual_queue(queue.name, queue.channel)
            others = (name for name in own.sources if name not in self._into)
            here = (k for k, into in self._into.items() if into.name == own.name and k != own.name)
            queues[own.name] = replace(own, sources=(*others, *filter(None, here)))
        self.hint.setText(_HINT)
        widgets.set_role(self.hint, "muted")
        self.chosen.emit(replace(self._given, queues=tuple(queues.values())))
