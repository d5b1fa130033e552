"""The choice of a question: a list where there is room, and a drop-down where there is not."""

from typing import cast

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QComboBox, QListView, QListWidget, QSizePolicy


class QuestionList(QListWidget):
    """Just large enough for all of them. `drop_down` follows it, and it follows `drop_down`."""

    def __init__(self, questions: list[str]) -> None:
        super().__init__()
        self.setProperty("role", "contents")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.drop_down = QComboBox()
        for chooser in (self, self.drop_down):
            chooser.setAccessibleName("Questions")
            chooser.addItems(questions)
        self.setCurrentRow(0)
        self.currentRowChanged.connect(self.drop_down.setCurrentIndex)
        self.drop_down.currentIndexChanged.connect(self.setCurrentRow)

    def offer(self, shown: list[bool]) -> None:
        """By question, whether it is listed."""
        for row, is_shown in enumerate(shown):
            for view in (self, cast(QListView, self.drop_down.view())):
                view.setRowHidden(row, not is_shown)
            cast(QStandardItemModel, self.drop_down.model()).item(row).setEnabled(is_shown)
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        rows = sum(not self.isRowHidden(row) for row in range(self.count()))
        return QSize(self.sizeHintForColumn(0) + 8, rows * self.sizeHintForRow(0) + 6)
