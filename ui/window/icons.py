"""Line icons for the toolbar and the pages, drawn in whatever colour the theme asks for."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QIcon, QImage, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

_PIXELS = 72  # sharp up to 400% scaling

# SVG paths on a square of 24.
_PATHS = {
    "open": "M3 19V5h6l2 3h8v3M3 19l3-8h16l-3 8z",
    "save": "M4 4h13l3 3v13H4zM8 4v5h7V4M8 20v-6h8v6",
    "print": "M7 9V4h10v5M7 17H3V9h18v8h-4M7 14h10v6H7z",
    "undo": "M8 5L4 9l4 4M4 9h10.5a5 5 0 0 1 0 10H9",
    "redo": "M16 5l4 4-4 4M20 9H9.5a5 5 0 0 0 0 10H15",
    "forecast": "M3 4v16h18M6 16c3 0 2-9 5-9s2 5 4 5 2-3 5-3",
    "rules": "M4 7h16M4 12h16M4 17h16M9 5v4M16 10v4M7 15v4",
    "team": "M6 8a3 3 0 1 0 6 0 3 3 0 1 0-6 0M3 20a6 6 0 0 1 12 0M16 5a3 3 0 0 1 0 6M18 15q3 1 3 5",
    "roster": "M4 6h16v14H4zM4 10h16M8 3v4M16 3v4M7 13.5h6M11 17h6",
    "leave": "M3 12a9 8 0 0 1 18 0zM12 12v8M7 20h10M12 4q-4 3-4 8M12 4q4 3 4 8",
    "live": "M3 12h4l3-7 4 14 3-7h4",
    "risk": "M4 20v-3M8 20v-7M12 20V5M16 20V9M20 20v-4",
    "compare": "M12 4v16M8 20h8M5 7h14M5 7l-3 7h6zM19 7l-3 7h6z",
    "tick": "M5 13l5 5 9-11",
    "hiring": "M6 8a3 3 0 1 0 6 0 3 3 0 1 0-6 0M3 20a6 6 0 0 1 12 0M19 7v6M16 10h6",
    "chevron": "M5 9l7 7 7-7",
}


def icon(name: str, colour: str) -> QIcon:
    pixmap = QPixmap.fromImage(picture(name, colour, weight=1.7))
    result = QIcon(pixmap)
    result.addPixmap(pixmap, QIcon.Mode.Selected)  # which Qt would otherwise tint
    return result


def picture(name: str, colour: str, weight: float = 3.4) -> QImage:
    drawing = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">'
        f'<path d="{_PATHS[name]}" fill="none" stroke="{colour}" stroke-width="{weight}" '
        'stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )
    image = QImage(_PIXELS, _PIXELS, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(QByteArray(drawing.encode())).render(painter)
    return image
