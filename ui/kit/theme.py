"""The window's colours, light and dark. No two that must be told apart are red and green."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from string import Template
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from resources import FOLDER


@dataclass(frozen=True)
class Colours:
    """Each is "#rrggbb". A tint is a background on which `text` can be read."""

    window: str
    surface: str  # of cards, tables and charts
    stripe: str
    line: str
    faint: str  # the edge of a box, and what is switched off
    text: str
    muted: str
    accent: str
    on_accent: str
    accent_tint: str
    warning: str  # short of the target, or a broken rule
    warning_tint: str
    series: tuple[str, ...]  # for the lines and bars of a chart, in order
    ramp: tuple[str, ...]  # from little to much
    either_side: tuple[str, ...]  # from too few, through just right, to too many


LIGHT = Colours(
    window="#f3f5f8",
    surface="#ffffff",
    stripe="#f7f9fb",
    line="#d8dee6",
    faint="#aab3bf",
    text="#1b2430",
    muted="#5a6675",
    accent="#1765b3",
    on_accent="#ffffff",
    accent_tint="#e0edfa",
    warning="#a84700",
    warning_tint="#fdebd8",
    series=("#1765b3", "#d9730d", "#00876c", "#a8559a", "#56a9dd", "#6b7480"),
    ramp=("#eaf3fa", "#a9d1e8", "#55a1cf", "#1f66ad", "#10306b"),
    either_side=("#a84300", "#f2a65a", "#f1efe9", "#84b8dc", "#1a5a9e"),
)
DARK = Colours(
    window="#171b21",
    surface="#20262e",
    stripe="#252c35",
    line="#39424e",
    faint="#66717f",
    text="#e6eaf0",
    muted="#9ca8b7",
    accent="#6cb2f5",
    on_accent="#0d1a28",
    accent_tint="#233a52",
    warning="#f5a655",
    warning_tint="#46321d",
    series=("#6cb2f5", "#f5a655", "#4cc9a8", "#d99acd", "#b5dcf7", "#9ca8b7"),
    ramp=("#24354a", "#24578a", "#3685c0", "#7bbbe4", "#dbeffb"),
    either_side=("#ffb566", "#b06a28", "#3d444d", "#3673a8", "#8fcbfa"),
)

_DISTINCT_HUES = (212, 150, 295, 58, 184, 338, 255, 100)
_GOLDEN_SHARE = 0.618034  # steps of it round a circle never come back to the same place

_STYLE = Template("""
QToolTip { color: $text; background: $surface; border: 1px solid $line; padding: 4px; }
QMenuBar, QToolBar { background: $surface; border: none; }
QMenuBar::item { background: transparent; padding: 4px 9px; }
QMenuBar::item:selected { background: $accent_tint; }
QToolBar { padding: 0 8px; spacing: 2px; }
QToolBar::separator { background: $line; width: 1px; margin: 6px; }
QToolButton { border: 1px solid transparent; border-radius: 5px; padding: 4px 7px; }
QToolBar QToolButton { padding: 2px 7px; }
QToolButton:hover, QToolButton:checked { background: $accent_tint; }
QPushButton { background: $surface; border: 1px solid $line; border-radius: 5px;
    padding: 5px 13px; outline: none; }
QPushButton:hover, QPushButton:checked { background: $accent_tint; }
QPushButton:default, QPushButton[role="primary"] { background: $accent; color: $on_accent;
    border-color: $accent; }
QPushButton[role="primary"] { font-weight: 600; }
QPushButton[role="choice"] { background: transparent; border-color: transparent; color: $muted;
    padding: 3px 9px; }
QPushButton[role="choice"]:checked { background: $accent_tint; color: $accent; }
QPushButton[role="choice"]:hover { color: $accent; }
QPushButton[role="link"] { background: transparent; border-color: transparent; color: $accent;
    padding: 1px 4px; text-align: left; }
QPushButton[role="link"]:hover { background: $accent_tint; }
QPushButton[role="card"] { border-radius: 8px; }
QPushButton[role="card"]:hover { background: $surface; border-color: $accent; }
QPushButton:focus, QPushButton[role]:focus, QToolButton:focus { border: 1px solid $accent; }
QPushButton:default:focus, QPushButton[role="primary"]:focus { border: 2px solid $text;
    padding: 4px 12px; }
QPushButton::menu-indicator { image: url("$pictures/chevron.png"); width: 12px; height: 12px;
    subcontrol-position: right center; right: 4px; }
QLineEdit, QComboBox { background: $surface; border: 1px solid $faint; border-radius: 4px;
    padding: 3px 5px; selection-background-color: $accent; selection-color: $on_accent; }
QLineEdit:focus, QComboBox:focus { border-color: $accent; }
QLineEdit:disabled, QComboBox:disabled { background: $window; border-color: $line; }
QTableView QLineEdit { border: 2px solid $accent; border-radius: 0; padding: 0 2px; }
QAbstractSpinBox QLineEdit { border: none; padding: 0; }
QComboBox { combobox-popup: 0; }
QComboBox::drop-down { border: none; width: 22px; }
QComboBox::down-arrow { image: url("$pictures/chevron.png"); width: 12px; height: 12px; }
QCheckBox::indicator, QRadioButton::indicator, QAbstractItemView::indicator { width: 13px;
    height: 13px; border: 1px solid $muted; border-radius: 3px; background: $surface; }
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked { background: $ticked;
    border-color: $ticked; image: url("$pictures/tick.png"); }
QCheckBox::indicator:disabled { border-color: $faint; }
QCheckBox::indicator:checked:disabled { background: $faint; }
QRadioButton::indicator { border-radius: 7px; }
QRadioButton::indicator:checked { width: 7px; height: 7px; border: 4px solid $accent; }
QPushButton:disabled { background: $window; border-color: $line; color: $faint; }
QPushButton[role="choice"]:disabled { background: transparent; border-color: transparent; }
QFrame[role="card"] { background: $surface; border: 1px solid $line; border-radius: 8px; }
QFrame[role="notice"] { background: $accent_tint; border-radius: 6px; }
QFrame[role="alert"] { background: $warning_tint; border-radius: 6px; }
QFrame[role="strip"] { background: $surface; border-top: 1px solid $line;
    border-bottom: 1px solid $line; }
QLabel[role="muted"] { color: $muted; }
QLabel[role="warning"] { color: $warning; }
QLabel[role="accent"] { color: $accent; }
QListWidget[role="pages"] { background: $surface; border: none; border-right: 1px solid $line;
    padding: 6px; outline: none; }
QListWidget[role="pages"]::item { padding: 0 6px; margin: 1px 0; border-radius: 6px;
    border: 1px solid transparent; }
QListWidget[role="pages"]::item:hover { background: $window; }
QListWidget[role="pages"]::item:selected { background: $accent_tint; color: $accent; }
QListWidget[role="pages"]::item:focus { border-color: $accent; }
QListWidget[role="contents"] { background: transparent; border: none; }
QListWidget[role="contents"]::item { padding: 4px; }
QListWidget[role="contents"]::item:selected { background: $accent_tint; color: $accent; }
QTabWidget::tab-bar { left: 12px; }
QTabWidget::pane { border: none; border-top: 1px solid $line; }
QTabBar { outline: none; }
QTabBar::tab { background: transparent; color: $muted; padding: 6px 12px;
    border-bottom: 2px solid transparent; }
QTabBar::tab:selected { color: $text; border-bottom-color: $accent; }
QTabBar::tab:focus, QTabBar::tab:hover { background: $accent_tint; }
QFrame[role="weeks"] { background: $surface; border-top: 1px solid $line; }
QTabBar[role="weeks"]::tab { border: 1px solid transparent; border-radius: 5px; padding: 2px 9px;
    margin-right: 2px; }
QTabBar[role="weeks"]::tab:selected { background: $accent_tint; color: $accent; }
QTabBar[role="weeks"]::tab:focus { border-color: $accent; }
QTabBar::tear { width: 0; border: none; }
QTabBar QToolButton { background: $surface; border-radius: 0; padding: 0; }
QTableView { border: 1px solid $line; gridline-color: $line; }
QTableView:focus { border-color: $accent; }
QTreeView::item { padding: 3px 2px; }
QTreeView::item:selected { background: $accent_tint; color: $text; }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
QHeaderView { background: $stripe; }
QHeaderView::section, QTableCornerButton::section { background: $stripe; color: $muted;
    border: none; border-right: 1px solid $line; border-bottom: 1px solid $line; padding: 3px 6px; }
QScrollBar { background: transparent; }
QScrollBar:vertical { width: 12px; }
QScrollBar:horizontal { height: 12px; }
QScrollBar::handle { background: $faint; border-radius: 3px; margin: 3px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::handle:hover { background: $muted; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }
QSplitter::handle { background: transparent; }
QStatusBar { color: $muted; }
""")


def colours() -> Colours:
    """Those in force. Read them while painting; a change arrives as QEvent.PaletteChange."""
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def distinct(index: int) -> str:
    """As many colours as are asked for, no two alike, and none the orange of a warning."""
    dark = colours() is DARK
    if index < len(_DISTINCT_HUES):
        hue, tone = _DISTINCT_HUES[index], 0
    else:
        hue, tone = 55 + round(index * _GOLDEN_SHARE % 1 * 290), index % 3 - 1
    lightness = 170 if dark else 78 if hue < 200 else 112  # yellows and greens look lighter
    return QColor.fromHsl(hue, 175, lightness + 22 * tone).name()


def follow_system(app: QApplication) -> None:
    """Be light or dark as the system is, now and whenever it changes."""

    def match(scheme: Qt.ColorScheme) -> None:
        apply(app, DARK if scheme == Qt.ColorScheme.Dark else LIGHT)

    app.styleHints().colorSchemeChanged.connect(match)
    match(app.styleHints().colorScheme())


def apply(app: QApplication, scheme: Colours) -> None:
    if not app.styleSheet():
        app.setStyle("Fusion")  # the one style that obeys a palette on every system
    app.setStyleSheet("")  # three times quicker than replacing one sheet with another
    app.setPalette(_palette(scheme))
    sheet = _STYLE.substitute(asdict(scheme), ticked=LIGHT.accent, pictures=FOLDER.as_posix())
    app.setStyleSheet(sheet)


@contextmanager
def styled_afterwards() -> Iterator[None]:
    """For making many widgets: Qt would restyle each one at every step of putting them together."""
    app = cast(QApplication, QApplication.instance())
    sheet = app.styleSheet()
    app.setStyleSheet("")
    try:
        yield
    finally:
        app.setStyleSheet(sheet)


def _palette(scheme: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(scheme.surface), QColor(scheme.window))
    inks = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for colour, roles in [
        (scheme.text, inks),
        (scheme.surface, (role.Base, role.ToolTipBase)),
        (scheme.stripe, (role.AlternateBase,)),
        (scheme.line, (role.Mid,)),
        (scheme.muted, (role.PlaceholderText,)),
        (scheme.accent, (role.Highlight, role.Accent, role.Link, role.LinkVisited)),
        (scheme.on_accent, (role.HighlightedText,)),
    ]:
        for each in roles:
            palette.setColor(each, QColor(colour))
    for ink in inks:
        palette.setColor(QPalette.ColorGroup.Disabled, ink, QColor(scheme.faint))
    palette.setColor(QPalette.ColorGroup.Disabled, role.Base, QColor(scheme.window))
    return palette
