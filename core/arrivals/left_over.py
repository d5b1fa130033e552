"""The emails that one week leaves to the next."""

from dataclasses import replace

from core.arrivals.all_queues import AllQueues
from core.model.agreement import Agreement
from core.model.forecast import Forecast
from core.model.plan import Plan
from core.model.pools import cover_of
from core.queueing import email

_WEEKS = 40


def left_over(plan: Plan) -> dict[str, float]:
    """By email queue, those expected to be waiting at the end of Sunday, by the formula.

    A week with no roster yet is taken to finish all that came before its last closing time.
    """
    if not plan.rules.has_email:
        return {}
    queues, left = AllQueues(replace(plan, agreement=Agreement(), other_weeks=()), _WEEKS, 0), {}
    for at in queues.emails:
        emails, closed_from = (
            queues.calls[:, at].mean(axis=1),
            queues.is_open(at).cumsum().argmax() + 1,
        )
        waiting = float(emails[closed_from:].sum())
        if plan.roster and queues.is_open(at).any():
            room = queues.room(at, cover_of(plan, plan.roster))
            waiting += email.waiting(queues.arrivals(at), room)[:, -1].mean()
        left[queues.queues[at].name] = float(round(waiting))
    return left


def with_backlogs(forecast: Forecast, backlogs: dict[str, float]) -> Forecast:
    """A queue that is not named has none."""
    parts = tuple(replace(part, backlog=backlogs.get(part.queue, 0)) for part in forecast.parts)
    return forecast if parts == forecast.parts else replace(forecast, parts=parts)
