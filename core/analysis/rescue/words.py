"""A rescue in a sentence or two."""

from core.analysis.rescue.asks import Kind, Rescue
from core.analysis.verdict import PLAIN, Style


def summary(found: Rescue, is_easing: bool = False, style: Style = PLAIN) -> str:
    before, after = style.chance(found.chance_before), style.chance(found.chance)
    wanted = style.percent(found.wanted, 1 if round(1000 * found.wanted) % 10 else 0)
    if is_easing:
        return _easing(found, wanted, after, style)
    if not found.asks and found.reached:
        return f"The chance is {before}, so {wanted} needs no rescue."
    if not found.asks:
        return (
            f"No change within the limits would lift the chance from {before}. "
            "Less notice or more overtime may."
        )
    count = len(found.asks)
    changes = f"{style.number(count, 0)} changes take" if count > 1 else "One change takes"
    price = (
        f"{_hours(found.minutes, style)} more and {style.money(found.cost)}"
        if found.minutes
        else "no more hours"
    )
    text = f"{changes} the chance from {before} to {after}, for {price}."
    return text if found.reached else f"{wanted} is out of reach within the limits. {text}"


def _easing(found: Rescue, wanted: str, after: str, style: Style) -> str:
    if not found.asks:
        return f"Nobody can be spared and still keep a chance of {wanted}."
    home, training = (
        -sum(ask.minutes for ask in found.asks if ask.kind is kind)
        for kind in (Kind.HOME, Kind.TRAIN)
    )
    parts = []
    if home:
        parts.append(f"{_hours(home, style)} off, which saves {style.money(-found.cost)}")
    if training:
        parts.append(f"{_hours(training, style)} of training in time that is paid anyway")
    return f"There is room for {', and '.join(parts)}. The chance is then {after}."


def _hours(minutes: int, style: Style) -> str:
    decimals = 0 if minutes % 60 == 0 else 1 if minutes % 6 == 0 else 2
    return f"{style.number(minutes / 60, decimals)} {'hour' if minutes == 60 else 'hours'}"
