"""Printouts as a PDF file, from the window or with no display at all."""

import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QLoggingCategory
from PySide6.QtGui import QFontDatabase, QPdfWriter
from PySide6.QtWidgets import QApplication

from core import __version__
from core.analysis.remedies import Remedy
from core.files.atomic import replacing
from core.model.errors import CallRosterError
from core.model.jobs import ShareDone, StopCheck, ignore, never
from core.model.plan import Plan
from core.schedule.centre import Centre
from ui.printing.booklet import Booklet
from ui.printing.options import PrintOptions


def write_pdf(
    plan: Plan,
    path: Path,
    options: PrintOptions | None = None,
    remedies: Sequence[Remedy] = (),
    later: Sequence[Plan] = (),
    centre: Centre | None = None,
) -> int:
    """Returns the number of pages. By default they are those for staff."""
    start_qt()
    booklet = Booklet(
        plan, options or PrintOptions(), remedies=remedies, later=later, centre=centre
    )
    save_booklet(booklet, path)
    return len(booklet.pages)


def save_booklet(
    booklet: Booklet, path: Path, progress: ShareDone = ignore, stop: StopCheck = never
) -> None:
    # Qt does not say when a write fails, so it writes to memory and Python writes the file.
    memory = QBuffer()
    memory.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(memory)
    writer.setPageLayout(booklet.layout)
    writer.setTitle(booklet.title)
    writer.setCreator(f"CallRoster {__version__}")
    booklet.print_on(writer, progress=progress, stop=stop)
    with replacing(path) as draft:
        draft.write_bytes(memory.data().data())


def start_qt() -> None:
    """Fonts need an application. Where there is none yet, start one that needs no display."""
    if QApplication.instance() is None:
        # Windows' own platform needs no display, and it alone knows the installed fonts.
        platform = "windows" if sys.platform == "win32" else "offscreen"
        QApplication(["CallRoster", "-platform", platform])
        # Qt would warn of each font that it tries on the way to one with the right script.
        QLoggingCategory.setFilterRules("qt.text.font.db=false")
    if not QFontDatabase.families():
        raise CallRosterError(
            "There are no fonts to print with. On Debian or Ubuntu, install fonts-noto-core."
        )
