"""What the tabs of the Team page have in common."""

from PySide6.QtWidgets import QLayout, QVBoxLayout, QWidget


def lay_out(panel: QWidget, top: QLayout, body: QWidget | QLayout, foot: QWidget | QLayout) -> None:
    """Controls above, a grid that takes the room, and a line of explanation below."""
    layout = QVBoxLayout(panel)
    layout.setContentsMargins(12, 8, 12, 6)
    top.setSpacing(8)
    for part in (top, body, foot):
        if isinstance(part, QLayout):
            layout.addLayout(part, int(part is body))
        else:
            layout.addWidget(part, int(part is body))
