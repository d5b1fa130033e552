"""A review's table, the same in the window, on paper and in a terminal."""

from collections.abc import Callable
from math import isnan

from core.analysis.review import CAUSES, Figures, Review
from core.analysis.verdict import PLAIN, Style
from core.model.week import DAYS

CAUSE_NAMES = dict(zip(CAUSES, ("Calls", "Handle time", "Staffing", "Unexplained"), strict=True))
_HEADINGS = (
    *("Forecast calls", "Actual calls", "Planned AHT", "Actual AHT"),
    *("Planned hours", "Worked hours", "Planned level", "Actual level"),
)


def figures_table(found: Review, queue: str = "", style: Style = PLAIN) -> list[list[str]]:
    """The headings, each day, and the week. All the queues together are followed by each one's."""
    rows = [_row("Week" if f.day is None else DAYS[f.day], f, style) for f in found.rows(queue)]
    others = (f for f in found.figures if f.queue and f.day is None and not queue)
    return [[queue or "Day", *_HEADINGS], *rows, *(_row(f.queue, f, style) for f in others)]


def _row(heading: str, own: Figures, style: Style) -> list[str]:
    def text(value: float, write: Callable[[float], str] = lambda n: style.number(n, 0)) -> str:
        return "–" if isnan(value) else write(value)

    amounts = map(text, (*own.calls, *own.handle_seconds, *own.hours))
    return [heading, *amounts, *(text(level, style.percent) for level in own.level)]
