"""What the tabs of the Team page have in common."""

from datetime import date

from PySide6.QtWidgets import QLayout, QVBoxLayout, QWidget

from core.model.plan import Plan
from core.schedule.centre import Centre
from core.schedule.editing import change_holds_from
from ui.kit import formats
from ui.kit.widgets import Switch


def offer_over_weeks(views: Switch, plan: Plan) -> None:
    """The last view, which is for a plan with dates."""
    views.buttons[-1].setVisible(plan.forecast.monday is not None)
    if views.buttons[-1].isChecked() and not plan.forecast.monday:
        views.choose(0)


def holds_from(centre: Centre, monday: date) -> str:
    if not (since := change_holds_from(centre, monday)):
        return "A change of terms holds for all the weeks."
    return f"A change of terms holds from {formats.short_date(since)}; earlier weeks keep theirs."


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
