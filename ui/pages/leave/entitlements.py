"""Each person's days of leave in one year: what they have, have taken, and have left."""

from collections.abc import Mapping, Sequence

from core.analysis.leave.balances import with_entitlements
from core.model.plan import Plan
from ui.grid.sheet import Cell, Column, Place, Sheet
from ui.kit import formats
from ui.kit.form import read_amount
from ui.pages.leave.findings import Findings

_YEARLY, _EXTRA, _TAKEN, _LEFT = range(4)


class EntitlementSheet(Sheet):
    subject = "the entitlements"

    def __init__(self, findings: Findings) -> None:
        self._findings, self.year = findings, 0

    def columns(self, plan: Plan) -> Sequence[Column]:
        return [
            Column("Days a year", "Their entitlement in every leave year"),
            Column("More this year", "Carried over, or with a minus sign for a part year"),
            Column("Approved", "Working days of leave, past and to come", editable=False),
            Column("Left", "Type a balance from elsewhere, and More this year follows it"),
        ]

    def rows(self, plan: Plan) -> Sequence[str]:
        return [person.name for person in plan.team]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        if not (own := self._findings.balances(self.year).get(plan.team[row].identity)):
            return Cell("…", "", muted=True)
        if (days := (own.yearly, own.extra, own.taken, own.left)[column]) is None:
            return Cell()
        is_over = column == _LEFT and days < 0
        tip = "More is approved than they have." * is_over
        return Cell(formats.hours(60 * days), number=days, flagged=is_over, tip=tip)

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        days: dict[tuple[str, int | None], float | None] = {}
        for (row, column), text in entries.items():
            who, typed = plan.team[row].identity, read_amount(text, optional=True)
            own = self._findings.balances(self.year).get(who)
            if column == _LEFT and own and typed is not None:
                typed += own.taken - (days.get((who, None), own.yearly) or 0)
            days[who, None if column == _YEARLY else self.year] = typed
        return with_entitlements(plan, days)
