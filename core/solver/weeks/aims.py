"""What service is worth to the search: a saved penalty, or the chance that was asked for.

Between two looks at the possible weeks, all their margins are taken to move together, by the change
in one weighted mean of them. An aim gives those weights, and the cost of any such `shift`.
"""

from abc import ABC, abstractmethod
from math import exp

import numpy as np
from scipy.special import expit

from core.model.week import Floats
from core.solver.guess import worst_weeks

_BLUR, _LEAST_BLUR = (
    0.06,
    5e-4,
)  # the penalty's corner is rounded, by a share of the margins' spread
_STEEPEST = 3.0  # the price of a chance rises at most e³ times between two looks


class Aim(ABC):
    """`spare` is the worth of margin that nothing asks for, which still shapes a large team."""

    def __init__(self, margins: Floats, spare: float) -> None:
        self._margins, self.spare = margins, spare
        self.blur = max(_BLUR * float(margins.std()), _LEAST_BLUR)
        self.weights = np.zeros(len(margins))  # they add up to 1
        self.look(margins, 1)

    def look(self, margins: Floats, step: float) -> None:
        """Start afresh from these margins, and move the weights that share of the way."""
        self._margins = margins
        wanted = self._wanted()
        self.weights += step * (wanted / wanted.sum() - self.weights)

    @abstractmethod
    def cost(self, shift: float) -> float: ...

    @abstractmethod
    def slope(self, shift: float) -> float:
        """What a unit more of margin would save."""

    @abstractmethod
    def _wanted(self) -> Floats: ...


class LeastCost(Aim):
    def __init__(self, margins: Floats, spare: float, rate: float) -> None:
        self._full_price = rate / len(margins)
        super().__init__(margins, spare)

    def cost(self, shift: float) -> float:
        shortfalls = self.blur * np.logaddexp(0, (self._margins + shift) / -self.blur)
        return self._full_price * float(shortfalls.sum()) - self.spare * shift

    def slope(self, shift: float) -> float:
        return float(self.prices(self._margins + shift).sum()) + self.spare

    def prices(self, margins: Floats) -> Floats:
        """By week, what its margin is worth."""
        return self._full_price * expit(margins / -self.blur)

    def _wanted(self) -> Floats:
        worst = worst_weeks(self._margins, len(self._margins) / 10)
        return self.prices(self._margins) + self.spare * worst / worst.sum()


class Chance(Aim):
    """The method of multipliers: the price of margin rises while the deciding weeks fall short."""

    def __init__(self, margins: Floats, spare: float, chance: float, price: float) -> None:
        count = len(margins)
        ranks = (np.arange(count) + 0.5) / count
        kernel = np.exp(
            -0.5 * ((ranks - 1 + chance) / max(min(chance, 1 - chance) / 2, 1 / count)) ** 2
        )
        self._kernel, self._target = kernel / kernel.sum(), 0.0
        self.price, self._dearest = price, 1e3 * price
        self.firmness = 1.0
        super().__init__(margins, spare)

    @property
    def short(self) -> float:
        """The margin that was lacking at the last look."""
        return self._target - float(np.sort(self._margins) @ self._kernel)

    def calibrate(self, short: float) -> None:
        """Take the fresh weeks' word for what is lacking now."""
        self._target += short - self.short
        self._short = short

    def look(self, margins: Floats, step: float) -> None:
        super().look(margins, step)
        self._short = self.short

    def reprice(self, least_share: float = 0) -> None:
        """The price keeps at least that share of what it was."""
        least = max(self.spare / 100, least_share * self.price)
        self.price = float(np.clip(self.slope(0) - self.spare, least, self._dearest))

    def cost(self, shift: float) -> float:
        width = self.blur / self.firmness
        rise = (self._short - shift) / width
        steep = min(rise, _STEEPEST)
        return self.price * width * exp(steep) * (1 + rise - steep) - self.spare * shift

    def slope(self, shift: float) -> float:
        rise = (self._short - shift) / self.blur  # the search is not to lunge at a firm target
        return self.price * exp(min(rise, _STEEPEST)) + self.spare

    def _wanted(self) -> Floats:
        return self._kernel[self._margins.argsort().argsort()]
