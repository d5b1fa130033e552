"""The start page: open a file, begin from nothing, or try a sample desk."""

from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from resources import FOLDER
from ui.charts.scales import Scale
from ui.kit import theme
from ui.kit.widgets import Card, button, heading, label, literal, note, row, tooltip
from ui.pages.start.recent import RecentFiles
from ui.pages.start.samples import CARDS, Sample

_CARDS_ACROSS = 3
_RECENT_SHOWN = 5


class StartPage(QWidget):
    open_requested = Signal()
    blank_requested = Signal()
    template_requested = Signal()
    file_chosen = Signal(object)  # a Path
    sample_chosen = Signal(object)  # a Sample

    def __init__(self, recent: RecentFiles) -> None:
        super().__init__()
        self._recent = recent
        self.open_button = button("Open a file…", self.open_requested.emit, primary=True)
        self.sample_buttons = [_SampleButton(sample) for sample in CARDS]
        self.recent_buttons = [
            button("", partial(self._choose_recent, nth)) for nth in range(_RECENT_SHOWN)
        ]
        self._no_recent = note("The files that you open or save will be listed here.")
        for choice, sample in zip(self.sample_buttons, CARDS, strict=True):
            choice.clicked.connect(lambda _=False, chosen=sample: self.sample_chosen.emit(chosen))

        content = QWidget()
        content.setMaximumWidth(960)
        column = QVBoxLayout(content)
        column.setSpacing(12)
        column.addStretch(2)
        column.addLayout(_title())
        column.addSpacing(6)
        yours = row(self._own_files(), self._recent_files())
        yours.setStretch(0, 4)
        yours.setStretch(1, 2)
        column.addLayout(yours)
        column.addLayout(
            row(
                heading("Or try a sample"),
                label("One click builds its roster. All are invented.", "muted"),
                None,
            )
        )
        cards = QGridLayout()
        cards.setSpacing(8)
        for nth, choice in enumerate(self.sample_buttons):
            cards.addWidget(choice, *divmod(nth, _CARDS_ACROSS))
        column.addLayout(cards)
        column.addStretch(3)
        QHBoxLayout(self).addWidget(content)
        self.setFocusProxy(self.open_button)
        recent.changed.connect(self._list_recent)
        self._list_recent()

    def _own_files(self) -> Card:
        card = Card("Start from your forecast")
        card.body.addWidget(
            note(
                "Open a forecast, a history of calls or a saved plan, from Excel or CSV, laid out "
                "as you have it. Or drop it here, with your staff list, roster and leave if you "
                "have them."
            )
        )
        card.body.addStretch()
        blank = button("Type or paste a forecast", self.blank_requested.emit)
        template = button("Excel template…", self.template_requested.emit)
        card.body.addLayout(row(self.open_button, blank, template, None))
        return card

    def _recent_files(self) -> Card:
        card = Card("Recent")
        card.body.setSpacing(0)
        card.body.addSpacing(4)
        card.body.addWidget(self._no_recent)
        for choice in self.recent_buttons:
            choice.setProperty("role", "link")
            choice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            card.body.addWidget(choice)
        card.body.addStretch()
        return card

    def _list_recent(self) -> None:
        paths = self._recent.paths
        self._no_recent.setVisible(not paths)
        for nth, choice in enumerate(self.recent_buttons):
            choice.setVisible(nth < len(paths))
        for choice, path in zip(self.recent_buttons, paths, strict=False):
            name = self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, 240)
            choice.setText(literal(name))
            choice.setToolTip(tooltip(str(path)))

    def _choose_recent(self, nth: int) -> None:
        self.file_chosen.emit(self._recent.paths[nth])


def _title() -> QHBoxLayout:
    picture = QPixmap(FOLDER / "icon.png")
    mark = QLabel()
    mark.setPixmap(picture.scaledToWidth(112, Qt.TransformationMode.SmoothTransformation))
    mark.setScaledContents(True)
    mark.setFixedSize(56, 56)
    words = QVBoxLayout()
    words.setSpacing(0)
    words.addWidget(heading("CallRoster", 2.2))
    words.addWidget(note("The week's roster, and the chance that it meets your service level."))
    layout = row(mark)
    layout.setSpacing(14)
    layout.addLayout(words, 1)
    return layout


class _SampleButton(QPushButton):
    def __init__(self, sample: Sample) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setAccessibleName(f"Sample: {sample.title}")
        self.setAccessibleDescription(sample.summary)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setSizePolicy(policy)
        summary = note(sample.summary)
        summary.setAlignment(Qt.AlignmentFlag.AlignTop)
        words = QVBoxLayout()
        words.setSpacing(2)
        words.addWidget(heading(sample.title))
        words.addWidget(summary, 1)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 6, 6, 4)
        layout.setSpacing(10)
        layout.addWidget(_Thumbnail(sample))
        layout.addLayout(words, 1)

    def sizeHint(self) -> QSize:
        return QSize(280, 18 + 4 * self.fontMetrics().height())


class _Thumbnail(QWidget):
    """A sample's week in small, in the theme's colours."""

    HEIGHT = 56

    def __init__(self, sample: Sample) -> None:
        super().__init__()
        image = QImage(sample.picture)
        pixels = [(x, y) for y in range(image.height()) for x in range(image.width())]
        self._cells = [
            QRectF(x / image.width(), y / 7, 1 / image.width(), 0.125) for x, y in pixels
        ]
        self._greys = np.array([image.pixelColor(x, y).red() for x, y in pixels], dtype=float)
        self.setFixedSize(self.HEIGHT, self.HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        values = np.where(self._greys > 0, self._greys, np.nan)
        shades = Scale("", (0, 255)).shades(values, theme.colours())
        with QPainter(self) as painter:
            painter.scale(self.width(), self.height())
            for cell, shade in zip(self._cells, shades, strict=True):
                painter.fillRect(cell, shade)
