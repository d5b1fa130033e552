"""Where one queue, or all of them together, is heading, and why the chance has moved."""

from dataclasses import replace

from core.analysis.outlook import Outlook, outlook
from core.analysis.reasons import Reasons, reasons
from core.analysis.review import as_planned
from core.analysis.scoring import Score, Scorer
from core.analysis.today import staffing
from core.arrivals.periods import PeriodService
from core.arrivals.sampling import fresh_weeks
from core.model.by_queue import for_queue
from core.model.jobs import StopCheck, never
from core.model.plan import Plan

_WEEKS, _HALVINGS = 150, 8


def heading_of(
    plan: Plan, score: Score, queue: str = "", stop: StopCheck = never
) -> tuple[Plan, Outlook, Reasons]:
    """With the plan that the outlook is of. The reasons are those of all the queues.

    The formula for one queue draws the charts, with just the people who give the score's level.
    """
    why = reasons(plan, stop)
    if not score.queues:
        return plan, outlook(plan, stop), why
    found = plan.rules.queue(queue) if queue else None
    own, level = (for_queue(plan, queue), score.queues[queue]) if found else (plan, score)
    people = staffing(plan, score, queue).rostered.ravel() * (found.at_once if found else 1)
    service, low, high = PeriodService(own, fresh_weeks(own, _WEEKS), exact=False), 0.4, 2.0
    for _ in range(_HALVINGS):
        times = (low + high) / 2
        is_short = service.outcome(times * people, stop).levels.mean() < level.mean_tsf
        low, high = (times, high) if is_short else (low, times)
    began = replace(plan, roster=as_planned(plan).roster, actuals=None)
    why = replace(why, chance_before=Scorer().score(began, stop).confidence)
    return own, outlook(own, stop, (low + high) / 2 * people), why
