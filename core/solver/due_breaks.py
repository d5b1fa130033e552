"""The breaks that a shift is due: its type's own, or those of the table."""

from collections.abc import Iterable
from dataclasses import replace

from core.model.break_table import breaks_in
from core.model.rules import Rules
from core.model.shift_types import BreakRule

_WORK_AFTER_BREAK_MINUTES = 30


def breaks_for(rules: Rules, shift_type: str, minutes: int) -> list[BreakRule]:
    """The breaks of the shift type nearest in length, less any that the shift has no room for.

    The table of breaks serves where that type has none, and for contracts by hours.
    """
    kind = min(rules.shift_types, key=lambda k: (abs(k.minutes - minutes), k.name != shift_type))
    if not (kind.breaks and shift_type) or rules.contract(shift_type):
        return list(breaks_in(rules.break_table, minutes))
    if kind.minutes <= minutes:
        return list(kind.breaks)
    fitting, free_from = [], 0
    for rule in kind.breaks:
        latest = min(rule.latest, minutes - rule.minutes - _WORK_AFTER_BREAK_MINUTES)
        if (start := max(rule.earliest, free_from)) <= latest:
            fitting.append(replace(rule, latest=latest))
            free_from = start + rule.minutes
    return fitting


def breaks_over(
    rules: Rules, shift_type: str, stretches: Iterable[tuple[int, int]]
) -> list[BreakRule]:
    """Each (offset, minutes) part of a split shift has the breaks of its own length."""
    return [
        replace(rule, earliest=rule.earliest + at, latest=rule.latest + at) if at else rule
        for at, minutes in stretches
        for rule in breaks_for(rules, shift_type, minutes)
    ]
