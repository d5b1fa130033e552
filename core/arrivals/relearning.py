"""Keeps a plan in step with its history, without overwriting what the user typed.

A plan does not record where its figures came from. They are the history's for as long as they
equal what the history gives, and the user's own from the moment that they differ.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

from core.arrivals.learning import ArrivalModel, Learned, learn, uncertainty_on
from core.model.history import History
from core.model.plan import Plan

_learn = lru_cache(maxsize=4)(learn)


@dataclass(frozen=True)
class Basis:
    """How a plan stands to its history."""

    history: History
    model: ArrivalModel  # the default, where the plan follows neither
    learned: Learned
    own_calls: bool
    own_uncertainty: bool
    own_rules: bool  # opening hours or patience


def basis_of(plan: Plan) -> Basis | None:
    """None for a plan with no history."""
    if plan.history is None:
        return None
    bases = [_basis(plan, plan.history, model) for model in ArrivalModel]
    return min(bases, key=lambda basis: (basis.own_uncertainty, basis.own_calls))


def with_history(plan: Plan, history: History, model: ArrivalModel, keep_calls: bool) -> Plan:
    """The plan with this history's uncertainty, and its forecast too unless `keep_calls`."""
    forecast = _learn(history, model).forecast
    if keep_calls:
        uncertainty = uncertainty_on(plan.grid, forecast)
        forecast = replace(plan.forecast, uncertainty=uncertainty)
    elif not forecast.handle_seconds and forecast.grid == plan.grid:
        forecast = replace(forecast, handle_seconds=plan.forecast.handle_seconds)
    return replace(plan, forecast=forecast, history=history)


def relearned(plan: Plan, basis: Basis, history: History, model: ArrivalModel) -> Plan:
    """After a change of model, or of the days to learn from. The week's date stays, and so do
    calls and handle times that are the user's own."""
    new = with_history(plan, history, model, keep_calls=basis.own_calls)
    forecast = replace(new.forecast, monday=plan.forecast.monday)
    if plan.forecast.handle_seconds != basis.learned.forecast.handle_seconds:
        forecast = replace(forecast, handle_seconds=plan.forecast.handle_seconds)
    return replace(new, forecast=forecast)


def _basis(plan: Plan, history: History, model: ArrivalModel) -> Basis:
    learned = _learn(history, model)
    return Basis(
        history,
        model,
        learned,
        own_calls=plan.forecast.calls != learned.forecast.calls,
        own_uncertainty=plan.forecast.uncertainty != uncertainty_on(plan.grid, learned.forecast),
        own_rules=plan.rules != learned.applied_to(plan.rules),
    )
