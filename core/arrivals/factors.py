"""The shape of the errors: what calls are multiplied by, for a given chance of fewer."""

import numpy as np
from scipy.special import ndtri, stdtrit

from core.model.forecast import Spread, Uncertainty
from core.model.week import Floats

_MOST_DEVIATIONS = 6  # heavy tails are cut here, which keeps a skewed factor's mean finite


def week_factor(chances: Floats, errors: Uncertainty) -> Floats:
    """The quantile function of the factor that the whole week shares."""
    calm, storms = _calm_and_storms(chances, errors) if errors.week_cv else (chances, 0)
    scores = errors.week_scores(_scores(calm, errors))
    return factor(scores, np.array(errors.week_cv), errors) * np.exp(storms)


def _calm_and_storms(chances: Floats, errors: Uncertainty) -> tuple[Floats, Floats]:
    """Storms take the highest chances. For each, its place among calm weeks, and what a storm adds.

    That is a logarithm, spread evenly from nothing up to twice the mean.
    """
    if not (share := errors.storm_chance):
        return chances, np.zeros_like(chances)
    calm = np.minimum(chances / (1 - share), (1 + chances) / 2)
    return calm, 2 * errors.storm_size * np.maximum(chances - 1 + share, 0) / share


def day_factor(chances: Floats, cv: Floats, errors: Uncertainty) -> Floats:
    """The quantile function of a day's own factor."""
    return factor(_scores(chances, errors), cv, errors)


def factor(scores: Floats, cv: Floats, errors: Uncertainty) -> Floats:
    if errors.spread is Spread.NORMAL:
        return np.maximum(1 + cv * scores, 0)
    sigma = np.sqrt(np.log1p(cv**2))
    return np.exp(sigma * np.clip(scores, -_MOST_DEVIATIONS, _MOST_DEVIATIONS) - sigma**2 / 2)


def _scores(chances: Floats, errors: Uncertainty) -> Floats:
    degrees = errors.tail_degrees
    return ndtri(chances) if degrees is None else stdtrit(degrees, chances)
