"""The one choice of queue, which the forecast, the heatmaps, Risk and Live all follow."""

from PySide6.QtWidgets import QComboBox

from ui.state.document import Document


class QueuePicker(QComboBox):
    """It is there only with several queues."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._names = document, list[str | None]()
        self.setAccessibleName("Queue to show")
        self.setToolTip("The queue that the forecast, the heatmaps, Risk and Live show")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(9)
        self.setMaxVisibleItems(20)
        self.activated.connect(lambda index: document.choose_queue(self._names[index]))
        document.changed.connect(self.refresh)
        document.queue_chosen.connect(self.refresh)

    def refresh(self) -> None:
        names = [None, *(queue.name for queue in self._document.plan.rules.queues)]
        if names != self._names:
            self._names = names
            self.clear()
            self.addItems([name or "All queues" for name in names])
            self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        self.setCurrentIndex(names.index(self._document.queue))
        self.setVisible(len(names) > 1)
