"""Phrases that several answers share. None has a decimal, whose sign depends on the locale."""

from collections.abc import Callable, Mapping, Sequence

from core.model.text import duration

Figures = Mapping[str, float]

_RULES = {"hours_under_minimum": "the minimum staff", "hours_under_floor": "the service floor"}


def counted(count: float, one: str, many: str = "") -> str:
    whole = max(round(count), 1) if count else 0
    return f"{whole} {one if whole == 1 else many or one + 's'}"


def joined(phrases: Sequence[str], last: str = "and") -> str:
    return f" {last} ".join(filter(None, (", ".join(phrases[:-1]), *phrases[-1:])))


def percent_of(part: float, whole: float) -> str:
    share = abs(part) / whole if whole else 0
    return f"{share:.0%}" if share >= 0.01 else "under 1%"


def less_or_more(this: float, other: float, money: Callable[[float], str]) -> str:
    """Such as "120 (3%) less"."""
    if abs(saved := other - this) < 0.5:
        return "the same"
    return f"{money(abs(saved))} ({percent_of(saved, other)}) {'less' if saved > 0 else 'more'}"


def given_up(figures: Figures, against: Figures | None = None) -> str:
    """Such as "6 h short of the service floor"; empty where it is no thinner than the other."""
    further = " further" * any((against or {}).get(key) for key in _RULES)
    lacks = {rule: figures.get(k, 0) - (against or {}).get(k, 0) for k, rule in _RULES.items()}
    return joined(
        [
            f"{duration(60 * hours)}{further} short of {rule}"
            for rule, hours in lacks.items()
            if hours > 0.05
        ]
    )


def added_staff(figures: Figures) -> str:
    """Such as "12 extra hours a week and 2 hires"; empty for a team as it is."""
    hours, hires = figures["extra_hours"], figures["hires"]
    phrases = [f"{counted(hours, 'extra hour')} a week"] * bool(hours)
    return joined(phrases + [counted(hires, "hire")] * bool(hires))
