"""Uses the real window by what it shows, and counts the clicks."""

from pypdf import PdfReader
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QAbstractButton, QApplication

from ui.printing.options import FOR_STAFF

PATIENCE = 180_000


class Newcomer:
    """Clicks buttons by their words, and cells by their name and day."""

    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.clicks = 0
        self.page = window.workspace.pages["Roster"]

    def press(self, words, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        shown = [
            b for b in buttons if b.isVisible() and b.text().replace("&", "").startswith(words)
        ]
        assert shown, f"No button on screen says {words}"
        self.clicks += 1
        self.qtbot.mouseClick(shown[0], Qt.MouseButton.LeftButton)

    def go_to(self, page):
        pages = self.window.workspace.page_list
        [item] = pages.findItems(page, Qt.MatchFlag.MatchExactly)
        self.clicks += 1
        self.qtbot.mouseClick(
            pages.viewport(), Qt.MouseButton.LeftButton, pos=pages.visualItemRect(item).center()
        )

    def ask(self, words, then):
        """Presses a button, and acts in the dialog that it opens."""

        def act():
            dialog = QApplication.activeModalWidget()
            try:
                if hasattr(dialog, "worker"):
                    self.qtbot.waitUntil(lambda: not dialog.worker.busy, timeout=PATIENCE)
                then(dialog)
            finally:
                if dialog.isVisible():
                    dialog.reject()

        QTimer.singleShot(0, act)
        self.press(words)

    def click(self, name, day, modifier=Qt.KeyboardModifier.NoModifier):
        grid = self.page.grid
        self.window.activateWindow()  # as a window manager would, once a dialog has gone
        self.qtbot.waitUntil(self.window.isActiveWindow)
        row = [shown.line.name for shown in grid.sheet.shown].index(name)
        middle = grid.visualRect(grid.cells.index(row, grid.sheet.column_of(day))).center()
        self.clicks += 1
        self.qtbot.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, modifier, middle)

    def type(self, text):
        for key in [*text, Qt.Key.Key_Return]:
            self.qtbot.keyClick(QApplication.focusWidget(), key)

    def build(self):
        with self.qtbot.waitSignal(self.window.builder.finished, timeout=PATIENCE):
            self.press("Build roster")

    def printed(self, path):
        def for_staff(dialog):
            for printout in FOR_STAFF:
                dialog.boxes[printout].setChecked(True)
            dialog.save_pdf(path)

        self.ask("Print", for_staff)
        return " ".join(" ".join(page.extract_text().split()) for page in PdfReader(path).pages)
