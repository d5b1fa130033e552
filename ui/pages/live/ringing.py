"""The list to ring round, and who has said what."""

from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTableView

from core.analysis.rescue import Ask, Rescue
from core.analysis.rescue.asks import with_asks
from core.model.plan import Plan
from core.model.week import DAYS
from ui.kit import formats, theme
from ui.kit.widgets import tooltip, yielding

_Index = QModelIndex | QPersistentModelIndex
_Role, _Align = Qt.ItemDataRole, Qt.AlignmentFlag
HEADINGS = ("Yes", "No", "Who", "Day", "Ask", "Wages", "Chance after")
YES, NO, _WHO, _DAY, _ASK, _WAGES, _CHANCE = range(len(HEADINGS))


@dataclass(frozen=True)
class Round:
    """A list that was found for `base`. A no ends it, and its answers go on as `earlier`."""

    base: Plan
    found: Rescue
    is_easing: bool
    earlier: tuple[tuple[Ask, bool], ...] = ()
    yes: frozenset[int] = frozenset()

    @property
    def rows(self) -> list[tuple[Ask, bool | None]]:
        asks = enumerate(self.found.asks)
        return [*self.earlier, *((ask, True if at in self.yes else None) for at, ask in asks)]

    @property
    def answered(self) -> tuple[tuple[Ask, bool], ...]:
        return tuple((ask, said) for ask, said in self.rows if said is not None)

    @property
    def unanswered(self) -> tuple[Ask, ...]:
        return tuple(ask for ask, said in self.rows if said is None)

    def plan(self) -> Plan:
        return with_asks(self.base, (self.found.asks[at] for at in sorted(self.yes)))

    def toggled(self, row: int) -> "Round":
        return replace(self, yes=self.yes ^ {row - len(self.earlier)})


def texts(ask: Ask) -> list[str]:
    """From Who onwards. Each day has a line of its own."""
    who = ask.names[0] if len(ask.names) == 1 else formats.count(len(ask.names), "person", "people")
    words = (each.words(formats.clock, DAYS.__getitem__, dash="–") for each in ask.by_day)
    days = "\n".join(DAYS[each.day] for each in ask.by_day)
    wages = formats.money(ask.cost) if round(ask.cost) else ""
    return [who, days, "\n".join(words), wages, formats.chance(ask.chance)]


class AsksTable(QTableView):
    """`answered` carries a row and the column that was ticked."""

    answered = Signal(int, int)

    def __init__(self) -> None:
        super().__init__()
        self._asks = _Asks(self)
        self.setModel(self._asks)
        self.setAccessibleName("Changes to ask for")
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setMinimumHeight(70)
        yielding(self)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionResizeMode(_ASK, QHeaderView.ResizeMode.Stretch)
        header.setResizeContentsPrecision(60)

    def narrow_to_one_day(self) -> None:
        self.hideColumn(_DAY)
        self.hideColumn(_CHANCE)

    def show_round(self, shown: Round | None) -> None:
        if self._asks.load(shown):
            for column in set(range(len(HEADINGS))) - {_ASK}:
                self.resizeColumnToContents(column)
            for at, (ask, _) in enumerate(shown.rows if shown else ()):
                self.setRowHeight(at, len(ask.by_day) * self.fontMetrics().lineSpacing() + 9)
            self.setColumnWidth(_WHO, min(self.columnWidth(_WHO) + 12, 220))
            self.scrollTo(self._asks.index(len(shown.earlier) if shown else 0, 0))


class _Asks(QAbstractTableModel):
    def __init__(self, table: AsksTable) -> None:
        super().__init__(table)
        self._table, self._settled = table, 0
        self._rows: list[tuple[Ask, bool | None]] = []

    def load(self, shown: Round | None) -> bool:
        """Says whether the list is a new one. If not, the cursor stays where it is."""
        rows, self._settled = (shown.rows, len(shown.earlier)) if shown else ([], 0)
        if rows and [id(ask) for ask, _ in rows] == [id(ask) for ask, _ in self._rows]:
            self._rows = rows
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, _CHANCE))
            return False
        self.beginResetModel()
        self._rows = rows
        self.endResetModel()
        return True

    def rowCount(self, parent: _Index | None = None) -> int:
        return len(self._rows)

    def columnCount(self, parent: _Index | None = None) -> int:
        return len(HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == _Role.ToolTipRole and section == _CHANCE:
            return "Once this change and all above it are agreed"
        if role == _Role.TextAlignmentRole:
            return _alignment(section)
        return HEADINGS[section] if role == _Role.DisplayRole and section < len(HEADINGS) else None

    def flags(self, index: _Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        is_open = index.column() in (YES, NO) and index.row() >= self._settled
        return flags | Qt.ItemFlag.ItemIsUserCheckable if is_open else flags

    def data(self, index: _Index, role: int = 0) -> Any:
        (ask, answer), column = self._rows[index.row()], index.column()
        is_settled = index.row() < self._settled
        if column in (YES, NO):
            is_ticked = answer is (column == YES)
            if role == _Role.CheckStateRole and (is_ticked or not is_settled):
                return Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked
            return HEADINGS[column] if role == _Role.AccessibleTextRole else None
        if role == _Role.DisplayRole:
            is_void = is_settled and (column == _CHANCE or (column == _WAGES and not answer))
            return "" if is_void else texts(ask)[column - _WHO]
        if role == _Role.ToolTipRole and column in (_WHO, _ASK):
            return tooltip(", ".join(ask.names) if column == _WHO else texts(ask)[_ASK - _WHO])
        if role == _Role.ForegroundRole and answer is not None:
            return QColor(theme.colours().muted)
        return _alignment(column) if role == _Role.TextAlignmentRole else None

    def setData(self, index: _Index, value: Any, role: int = 0) -> bool:
        self._table.answered.emit(index.row(), index.column())
        return True


def _alignment(column: int) -> Qt.AlignmentFlag:
    return (_Align.AlignRight if column >= _WAGES else _Align.AlignLeft) | _Align.AlignVCenter
