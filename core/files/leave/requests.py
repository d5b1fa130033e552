"""The leave that a file lists, and how it joins a plan."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from core.files.reading.account import Account
from core.files.staff.absences import absences_of, with_absences
from core.model.odd_cells import OddCell
from core.model.plan import Plan
from core.model.time_off import Absence
from core.rostering.editing.team_edits import with_people


class LeaveRequest(NamedTuple):
    name: str  # as the team has it
    absence: Absence
    place: str


@dataclass(frozen=True)
class LeaveList:
    requests: tuple[LeaveRequest, ...]
    pending: tuple[LeaveRequest, ...] = ()  # that the file marks as not yet approved
    odd: tuple[OddCell, ...] = ()
    warnings: tuple[str, ...] = ()
    account: Account = field(default_factory=Account, compare=False)

    def from_file(self, name: str) -> "LeaveList":
        return replace(self, odd=tuple(cell.in_file(name) for cell in self.odd))

    def into(self, plan: Plan) -> Plan:
        """Beside the absences that people have. One that they have already is not added again."""
        added = defaultdict(list)
        for request in self.requests:
            added[request.name].append(request.absence)
        team = [
            with_absences(each, [*absences_of(each), *added[each.name]])
            if each.name in added
            else each
            for each in plan.team
        ]
        unresolved = tuple(dict.fromkeys((*plan.unresolved, *self.odd)))
        return replace(with_people(plan, team), unresolved=unresolved)
