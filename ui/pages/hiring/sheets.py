"""The page's grids: the plan's intakes and months, and the offers and volumes that it rests on."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any

from core.files.volumes import read_month
from core.hiring.editing import with_intake
from core.hiring.jobs import jobs_of, offers_of
from core.hiring.result import HiringPlan, PlannedIntake
from core.hiring.weeks import first_monday
from core.model.errors import InputError
from core.model.hiring import MonthCalls, Offer
from core.model.plan import Plan
from ui.grid.records import Field, RecordSheet
from ui.grid.sheet import Cell, Column, Place, Sheet
from ui.kit import formats
from ui.kit.dates import read_date
from ui.kit.form import read_amount, with_value
from ui.kit.hiring_words import MONTH_HEADINGS, dated, month_rows, month_text
from ui.kit.numbers import number_entry

_TIP = "Type a number to settle this intake. Clear it to leave it to the plan."


class IntakesSheet(Sheet):
    """What the user has settled shows at once, and what the plan chose is in italics."""

    subject = "the intakes"

    def __init__(self, found: HiringPlan | None = None) -> None:
        self.intakes: Sequence[PlannedIntake] = found.intakes if found else ()
        self._offers = [*self.intakes[0].offers] if self.intakes else []

    def people(self, plan: Plan, row: int) -> dict[str, int]:
        intake = self.intakes[row]
        own = {each.offer: each.people for each in plan.hiring.intakes if each.day == intake.day}
        return {name: own.get(name, 0) for name in self._offers} if own else intake.whole

    def columns(self, plan: Plan) -> Sequence[Column]:
        likely = "Later intakes are decided with more known. Four in five will be in this range."
        return [
            *(Column(name, _TIP, 6) for name in self._offers),
            Column("Likely", likely, 6, editable=False),
            Column("Decide by", width=6, editable=False),
        ]

    def rows(self, plan: Plan) -> Sequence[str]:
        return [dated(intake.day) for intake in self.intakes]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        intake = self.intakes[row]
        is_set = any(each.day == intake.day for each in plan.hiring.intakes)
        if column < len(self._offers):
            count = self.people(plan, row)[self._offers[column]]
            return Cell(str(count), number=count, tip=_TIP, assumed=not is_set)
        if column == len(self._offers):
            return Cell("set" if is_set else intake.span, muted=True)
        return Cell(formats.short_date(intake.decide_by), muted=True)

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        for (row, column), text in entries.items():
            count: Any = read_amount(text, whole=True, optional=True)
            people = self.people(plan, row) | {self._offers[column]: count}
            plan = with_intake(plan, self.intakes[row].day, None if count is None else people)
        return plan


class MonthsSheet(Sheet):
    def __init__(self, found: HiringPlan | None = None) -> None:
        self._found, self._rows = found, month_rows(found) if found else []
        self._months = found.months if found else []

    def columns(self, plan: Plan) -> Sequence[Column]:
        widths = [max((len(row[at]) for row in self._rows), default=4) for at in range(10)]
        pairs = [*zip(MONTH_HEADINGS, widths, strict=True)][1:]
        return [Column(text, width=width + 1, editable=False) for text, width in pairs]

    def rows(self, plan: Plan) -> Sequence[str]:
        return [row[0] for row in self._rows]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        assert self._found
        month = self._months[row]
        figures = [month.calls, month.hours_needed, month.hours, month.overtime_hours, month.people]
        figures += month.hires, month.cost, month.confidence, month.lowest_confidence
        is_under = column == len(figures) - 1 and self._found.is_under(month.lowest_confidence)
        tip = "A week of this month is under the chance wanted." * is_under
        return Cell(self._rows[row][column + 1], number=figures[column], tip=tip, flagged=is_under)

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        return plan


class OffersSheet(RecordSheet):
    subject, new_row = "the contracts on offer", "Add a contract"

    def fields(self, plan: Plan) -> Sequence[Field]:
        jobs = jobs_of(plan)

        def contract(text: str) -> str:
            return next((n for n in jobs if n.casefold() == text.strip().casefold()), text.strip())

        tip = "A contract, a shift type, or hours that some of the team work. Right-click for them."
        fields = [
            Field(Column("Contract", tip, 14, tuple(jobs)), "contract", Cell, contract),
            Field(
                Column("Most of an intake", "Its largest share of a class.", 6),
                "most_percent",
                lambda most: Cell(formats.round_percent(most / 100), number_entry(most), most),
                lambda text: read_amount(text.replace("%", ""), optional=True) or 100,
            ),
            Field(
                Column("Skills", "Queues, with commas between.", 16),
                "skills",
                lambda own: Cell(", ".join(own)) if own else Cell("as the team", "", muted=True),
                lambda text: tuple(filter(None, map(str.strip, text.split(",")))),
            ),
        ]
        return fields if plan.rules.queues else fields[:2]

    def records(self, plan: Plan) -> Sequence[Offer]:
        return plan.hiring.offers or offers_of(plan)

    def with_records(self, plan: Plan, records: tuple[Offer, ...]) -> Plan:
        plan = with_value(plan, "hiring.offers", records)
        names = [offer.name for offer in offers_of(plan)]
        kept = tuple(each for each in plan.hiring.intakes if each.offer in names)
        return replace(plan, hiring=replace(plan.hiring, intakes=kept))

    def blank(self, plan: Plan, row: int) -> Offer:
        taken = [offer.contract for offer in self.records(plan)]
        return Offer(min(jobs_of(plan), key=taken.count))


class VolumesSheet(RecordSheet):
    subject, new_row = "the monthly calls", "Type a month, as 2027-03"

    def fields(self, plan: Plan) -> Sequence[Field]:
        def month(text: str) -> object:
            try:
                return read_month(text) or read_date(text)
            except InputError:
                raise InputError("Write a month like 2027-03 or Mar 2027.") from None

        return (
            Field(
                Column("Month", width=16),
                "month",
                lambda day: Cell(month_text(day), f"{day:%Y-%m}"),
                month,
            ),
            Field(
                Column("Calls", "In that whole month. They take the place of its forecast.", 9),
                "calls",
                lambda calls: Cell(formats.number(calls), number_entry(calls), calls),
                read_amount,
            ),
        )

    def records(self, plan: Plan) -> Sequence[MonthCalls]:
        return plan.hiring.volumes

    def with_records(self, plan: Plan, records: tuple[MonthCalls, ...]) -> Plan:
        return replace(plan, hiring=replace(plan.hiring, volumes=records))

    def blank(self, plan: Plan, row: int) -> MonthCalls:
        months = [each.month + timedelta(31) for each in plan.hiring.volumes]
        usual = max(round(plan.calls.sum() * 365.25 / 84), 1)
        return MonthCalls(max(months, default=first_monday(plan)), usual)
