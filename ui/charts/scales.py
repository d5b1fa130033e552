"""How a heatmap's values become colours, and what its colour bar says."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, floor, log10

import numpy as np
from PySide6.QtGui import QColor

from core.model.week import Floats
from ui.kit import formats
from ui.kit.theme import Colours


@dataclass(frozen=True)
class Scale:
    """Two `marks` give shades of one colour. Three give orange below the middle and blue above."""

    title: str
    marks: tuple[float, ...]
    text: Callable[[float], str] = formats.number

    def stops(self, scheme: Colours) -> list[QColor]:
        """Evenly spaced along the colour bar."""
        return [QColor(c) for c in (scheme.ramp if len(self.marks) == 2 else scheme.either_side)]

    def shades(self, values: Floats, scheme: Colours) -> list[QColor]:
        """A colour for each value. NaN, where there is nothing to show, gets the background."""
        stops = np.array([(c.red(), c.green(), c.blue()) for c in self.stops(scheme)])
        places = np.interp(values, self.marks, np.linspace(0, len(stops) - 1, len(self.marks)))
        channels = [np.interp(np.nan_to_num(places), range(len(stops)), c) for c in stops.T]
        return [
            QColor(scheme.stripe) if np.isnan(value) else QColor(*rgb)
            for value, rgb in zip(values, np.rint(channels).astype(int).T.tolist(), strict=True)
        ]


def amount_scale(title: str, values: Floats) -> Scale:
    """From nothing to the most, for calls, people or seconds."""
    return Scale(title, (0, _round_up(np.nanmax(values, initial=0))))


def service_scale(goal: float) -> Scale:
    """Right down to nothing, so that a day at 3% does not look like one at 40%."""
    return Scale("Service level", (0, goal, 1), formats.percent)


def surplus_scale(values: Floats) -> Scale:
    """The same reach either side of zero, so that equally strong colours are equally far out."""
    reach = _round_up(np.nanmax(np.abs(values), initial=2))
    return Scale("People short or spare", (-reach, 0, reach), formats.signed)


def _round_up(value: float) -> int:
    """To a whole number with two significant figures."""
    step = 10 ** max(floor(log10(max(value, 1))) - 1, 0)
    return max(ceil(value / step), 1) * step
