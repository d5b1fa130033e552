"""Which of a report's columns gives the service level, and whether it can be believed."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from core.files.reading.account import Account
from core.files.reading.findings import Findings, listed, quoted
from core.files.reading.language.roles import Role
from core.files.reading.sources.cells import Cell
from core.files.reading.values.numbers import read_share

_SECONDS = re.compile(r"(?<![\d.])(?:\d\d/)?(\d{1,3})(?![\d.]| ?%|/) ?(min)?", re.IGNORECASE)
_PREFERRED = (Role.IN_TIME, Role.LATE, Role.LEVEL)
_FEWEST_TO_VARY = 12  # intervals


class Outcome(NamedTuple):
    """A column that says how calls were served."""

    heading: str
    role: Role
    cells: Sequence[Cell]
    chosen: bool = False  # by the user

    @property
    def seconds(self) -> int | None:
        """The threshold that its heading names, as in "SL 20s" or "80/20"."""
        found = _SECONDS.search(self.heading)
        return int(found[1]) * (60 if found[2] else 1) if found else None

    @property
    def constant(self) -> float | None:
        """The one value of a level that never varies."""
        values = [share for cell in self.cells if (share := read_share(cell)) is not None]
        is_flat = len(values) >= _FEWEST_TO_VARY and len(set(values)) == 1
        return values[0] if is_flat and self.role is Role.LEVEL else None


def best_outcome(
    outcomes: Sequence[Outcome], target_seconds: float | None, findings: Findings, account: Account
) -> Outcome | None:
    """At the agreement's threshold if there is one such, and a count rather than a percentage."""

    def rank(each: Outcome) -> tuple[bool, float, int, bool]:
        off_by = abs(each.seconds - target_seconds) if each.seconds and target_seconds else 0
        return not each.chosen, off_by, _PREFERRED.index(each.role), each.seconds is None

    def is_threshold(each: Outcome) -> bool:
        is_bare = not any(str(cell).endswith("%") for cell in each.cells)
        return not each.chosen and is_bare and each.constant == (target_seconds or -1)

    for each in filter(is_threshold, outcomes):
        findings.say(f"{quoted(each.heading)} holds the threshold in seconds, and was not used.")
    filled = [each for each in outcomes if any(cell is not None for cell in each.cells)]
    usable = sorted((each for each in filled if not is_threshold(each)), key=rank)
    if not usable:
        return None
    best, rivals = usable[0], [each.heading for each in outcomes if each is not usable[0]]
    if rivals:
        findings.say(
            f"The service level was taken from {quoted(best.heading)}, and not from "
            f"{listed(map(quoted, rivals))}."
        )
    if target_seconds and best.seconds not in (None, target_seconds):
        account.doubt(
            f"{quoted(best.heading)} is measured at {best.seconds} s, and the agreement at "
            f"{target_seconds:g} s."
        )
    if best.constant not in (None, 1, 100) and not best.chosen:
        account.doubt(
            f"{quoted(best.heading)} never varies, so it may be a target or a threshold, and not "
            "the service level that was reached."
        )
    return best
