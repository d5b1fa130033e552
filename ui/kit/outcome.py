"""How a roster stands against the best possible and against the team, for several pages."""

from math import ceil

from core.analysis.scoring import Score
from core.analysis.verdict import Style
from core.files.queue_text import format_target
from core.model.plan import Plan
from core.model.solving import Bounds
from ui.kit import formats

STYLE = Style(formats.number, formats.money)
_LOOSE_GAP = 0.02  # above this, the gap says more about the lower bound than about the roster


def is_loose(bounds: Bounds) -> bool:
    return bounds.is_proven and bounds.gap is not None and bounds.gap > _LOOSE_GAP


def nearness(plan: Plan, bounds: Bounds) -> str:
    """A team that is far too small has a best roster too, so say whose best it is."""
    if bounds.gap is None or not bounds.is_proven:
        return ""
    best = "best for this team" if plan.team else "best possible"
    if is_loose(bounds):
        return f"at worst {ceil(round(100 * bounds.gap, 6))}% from the {best}"
    return f"at most {formats.percent(bounds.gap, 2)} dearer than the {best}"


def queue_rows(plan: Plan, score: Score) -> list[tuple[str, str, str, str]]:
    """Each queue's name, target, mean level and chance, and then each group's."""
    return [
        (
            name,
            format_target(plan.rules, name),
            formats.percent(own.mean_tsf, 1),
            formats.chance(own.confidence) if own.outcome and own.outcome.checks else "–",
        )
        for name, own in score.queues.items()
    ]


def lines_to_fill(plan: Plan) -> int:
    """The open lines with shifts that stand beside a named team."""
    lines = plan.roster.lines if plan.roster and plan.team else ()
    return sum(bool(line.shifts) and not plan.person(line.name) for line in lines)


def is_short_handed(plan: Plan, score: Score) -> bool:
    """Whether the roster clearly falls short, with every hire that is allowed already on it."""
    allowed = plan.rules.max_hires
    if not plan.team or allowed is None or lines_to_fill(plan) < allowed:
        return False
    return score.is_clearly_below(plan.rules.wanted_chance)
