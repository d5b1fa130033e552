"""The guide on F1, and the About box. Both are read from resources/, so they work offline."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QKeySequence,
    QResizeEvent,
    QShortcut,
    QTextBlock,
    QTextCursor,
    QTextDocument,
)
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QMessageBox,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from core import __version__
from resources import FOLDER
from ui.kit import widgets

GUIDE = FOLDER / "help" / "guide.md"
NOTICES = FOLDER / "third-party.md"


class HelpWindow(QDialog):
    """A Markdown page beside a list of its sections, with a box to search it."""

    def __init__(self, parent: QWidget, title: str, page: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.text = _Page(page)
        self.search, self.contents = QLineEdit(), QListWidget()
        self.search.setPlaceholderText("Find (Ctrl+F)")
        self.search.setAccessibleName("Find")
        self.contents.setAccessibleName("Contents")
        self.contents.setProperty("role", "contents")
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._sections = [b for b in self.text.blocks() if b.blockFormat().headingLevel() == 2]
        self.contents.ensurePolished()  # or its rows are spaced without the theme's padding
        self.contents.addItems([block.text() for block in self._sections])
        side = QVBoxLayout()
        for widget in (self.search, self.contents):
            widget.setFixedWidth(26 * self.fontMetrics().averageCharWidth())
            side.addWidget(widget)
        layout = QHBoxLayout(self)
        layout.addLayout(side)
        layout.addWidget(self.text)
        self.contents.currentRowChanged.connect(self._scroll_to)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        self.resize(QSize(980, 680).boundedTo(self.screen().availableSize() * 0.9))

    def show_section(self, title: str) -> None:
        """Opens at the top where there is no such section."""
        self.show()
        self.raise_()
        self.activateWindow()
        for item in self.contents.findItems(title, Qt.MatchFlag.MatchExactly):
            self.contents.setCurrentItem(item)
            self._scroll_to(self.contents.currentRow())

    def _scroll_to(self, section: int) -> None:
        self.text.scroll_to(self._sections[section])

    def _find_next(self) -> None:
        if not self.text.find(self.search.text()):
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
            self.text.find(self.search.text())


class _Page(QTextBrowser):
    """Qt sets Markdown tight and pictures at full size. This spaces the one and fits the other."""

    def __init__(self, page: Path) -> None:
        super().__init__()
        self.setAccessibleName("Text")
        self.setOpenExternalLinks(True)
        self.setSource(QUrl.fromLocalFile(page), QTextDocument.ResourceType.MarkdownResource)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.document().setDocumentMargin(18)
        names = [
            f.toImageFormat().name() for f in self.document().allFormats() if f.isImageFormat()
        ]
        self._pictures = {name: QImage(page.parent / name) for name in names}
        for block in self.blocks():
            cursor, style = QTextCursor(block), block.blockFormat()
            in_table = cursor.currentTable() is not None
            style.setTopMargin(20 if style.headingLevel() == 2 else 0)
            style.setBottomMargin(0 if in_table else 4 if block.textList() else 9)
            cursor.setBlockFormat(style)

    def blocks(self) -> list[QTextBlock]:
        document = self.document()
        return [document.findBlockByNumber(number) for number in range(document.blockCount())]

    def scroll_to(self, block: QTextBlock) -> None:
        self.setTextCursor(QTextCursor(block))
        layout = self.document().documentLayout()
        self.verticalScrollBar().setMaximum(
            round(layout.documentSize().height()) - self.viewport().height()
        )
        self.verticalScrollBar().setValue(round(layout.blockBoundingRect(block).top()) - 8)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() == event.oldSize().width():
            return
        ratio, document = self.devicePixelRatioF(), self.document()
        width = round((event.size().width() - 2 * document.documentMargin() - 2) * ratio)
        for name, picture in self._pictures.items():
            fitted = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            fitted.setDevicePixelRatio(ratio)
            address = document.baseUrl().resolved(QUrl(name))
            document.addResource(QTextDocument.ResourceType.ImageResource, address, fitted)
        document.markContentsDirty(0, document.characterCount())
        if self.textCursor().position():
            self.scroll_to(self.textCursor().block())


def show_about(parent: QWidget) -> None:
    about = (
        "Weekly call-centre rosters, with the chance of meeting the service level. The model is "
        "that of Robbins and Harrison (2010). Nothing leaves this computer."
    )
    answers = ["Third-party notices", "Close"]
    information = QMessageBox.Icon.Information
    if widgets.ask(parent, f"CallRoster {__version__}", about, answers, information) == answers[0]:
        HelpWindow(parent, answers[0], NOTICES).show()
