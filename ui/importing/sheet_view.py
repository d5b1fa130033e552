"""The user's own sheet, each cell coloured by what became of it, with what was read beside it."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QLabel, QTableView

from core.files.reading.account import Account, Fate, Verdict, used
from core.files.reading.pointing import Pointer
from core.files.reading.sources.cells import Sheet, cell_text, column_letters
from ui.kit import theme, widgets

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROWS_MEASURED, _COLUMNS_MEASURED = 100, 40

Table = Sequence[Sequence[str]]
"""What was read: a row of headings, and then a row for each person or day."""


def colours_of(fate: Fate) -> tuple[str, str]:
    """The background and the ink."""
    scheme = theme.colours()
    return {
        Fate.USED: (scheme.accent_tint, scheme.text),
        Fate.SET_ASIDE: (scheme.window, scheme.muted),
        Fate.NOT_UNDERSTOOD: (scheme.warning_tint, scheme.warning),
    }[fate]


def swatch(fate: Fate) -> QLabel:
    key = widgets.label(fate.capitalize())
    back, ink = colours_of(fate)
    weight = 600 if fate is Fate.NOT_UNDERSTOOD else 400
    key.setStyleSheet(
        f"background: {back}; color: {ink}; font-weight: {weight}; padding: 1px 6px; "
        f"border: 1px solid {theme.colours().line};"
    )
    return key


class SheetModel(QAbstractTableModel):
    sheet = Sheet("", [])
    account: Account | None = None
    pointers: Sequence[Pointer] = ()  # shown while there is no account

    def show(self, sheet: Sheet) -> None:
        if sheet is not self.sheet:
            self.beginResetModel()
            self.sheet = sheet
            self.endResetModel()

    def verdict(self, row: int, column: int) -> Verdict | None:
        """None for an empty cell. While the file cannot be read, only what the user has said."""
        if self.sheet.rows[row][column] is None:
            return None
        if self.account is None:
            said = [p.role for p in self.pointers if row in p.rows and column in p.columns]
            return used(said[-1]) if said and said[-1] != "ignored" else None
        return self.account.verdict(self.sheet.name, row, column)

    def rowCount(self, parent: _Index | None = None) -> int:
        return len(self.sheet.rows)

    def columnCount(self, parent: _Index | None = None) -> int:
        return self.sheet.width

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> object:
        if role == _Role.DisplayRole:
            return cell_text(self.sheet.rows[index.row()][index.column()])
        if role not in _OF_VERDICT or not (verdict := self.verdict(index.row(), index.column())):
            return None
        if role == _Role.ToolTipRole:
            return widgets.tooltip(str(verdict))
        if role == _Role.AccessibleDescriptionRole:
            return str(verdict)
        if role == _Role.FontRole:
            font = QFont()
            font.setBold(verdict.fate is Fate.NOT_UNDERSTOOD)
            return font
        return QColor(colours_of(verdict.fate)[role == _Role.ForegroundRole])

    def headerData(
        self, section: int, way: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> object:
        if role != _Role.DisplayRole:
            return None
        return column_letters(section) if way is Qt.Orientation.Horizontal else str(section + 1)


_OF_VERDICT = (
    *(_Role.BackgroundRole, _Role.ForegroundRole, _Role.FontRole),
    *(_Role.ToolTipRole, _Role.AccessibleDescriptionRole),
)


class ReadTable(QTableView):
    """What was read, to be looked at."""

    def __init__(self) -> None:
        super().__init__()
        self._model = _TableModel(self)
        self.setModel(self._model)
        self.setAccessibleName("What was read")
        self.verticalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        compact(self)

    @property
    def rows(self) -> Table:
        return self._model.table[1:]

    def show_table(self, table: Table) -> None:
        self._model.beginResetModel()
        self._model.table = table or [[]]
        self._model.endResetModel()
        fit_columns(self, 36)


class _TableModel(QAbstractTableModel):
    table: Table = ((),)

    def rowCount(self, parent: _Index | None = None) -> int:
        return len(self.table) - 1

    def columnCount(self, parent: _Index | None = None) -> int:
        return len(self.table[0])

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> str | None:
        text = self.table[index.row() + 1][index.column()]
        if role == _Role.ToolTipRole:
            return widgets.tooltip(text)
        return text if role == _Role.DisplayRole else None

    def headerData(
        self, section: int, way: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> object:
        is_heading = role == _Role.DisplayRole and way is Qt.Orientation.Horizontal
        return self.table[0][section] if is_heading else None


def compact(view: QTableView) -> None:
    view.setTabKeyNavigation(False)
    view.setWordWrap(False)
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 6)


def fit_columns(view: QTableView, most_letters: int = 26) -> None:
    """Until a whole timestamp shows, but not to the length of a title."""
    header, letter = view.horizontalHeader(), view.fontMetrics().averageCharWidth()
    header.setResizeContentsPrecision(_ROWS_MEASURED)
    view.verticalHeader().setResizeContentsPrecision(_ROWS_MEASURED)
    header.setDefaultSectionSize(13 * letter)
    for column in range(min(view.model().columnCount(), _COLUMNS_MEASURED)):
        wanted = max(view.sizeHintForColumn(column) + letter, header.sectionSizeHint(column))
        view.setColumnWidth(column, min(max(wanted, 5 * letter), most_letters * letter))
