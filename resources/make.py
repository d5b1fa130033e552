"""Writes the sample workbooks, their thumbnails and the icons: python -m resources.make

The desks are invented. Each day's calls are a few bell curves, with a little seeded noise.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from core.files.workbook import save_plan
from core.model.break_table import ORDINARY_BREAKS
from core.model.by_queue import with_parts
from core.model.forecast import Forecast, QueueCalls, Uncertainty
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.premiums import Premiums
from core.model.queues import CallQueue, Channel, Skill
from core.model.rules import Rules
from core.model.shift_types import PRESETS, BreakRule, ShiftType
from core.model.team import PastWeek, Person
from core.model.week import WeekGrid
from core.rostering.defaults import new_plan
from resources import FOLDER
from resources.mixed_team import CONTRACTS, MEETINGS, mixed_team
from ui.pages.start.samples import Sample
from ui.window.icons import picture

_GRID = WeekGrid(30)
_WEEKEND_OFF = (None, None)

Peak = tuple[float, float, float]
"""Its hour, its width in hours, and its height."""


def help_desk() -> Plan:
    peaks = [(10, 2.4, 1), (14.5, 3, 0.8), (20, 2.5, 0.25)]
    calls = _calls(4200, (1.2, 1.08, 1, 1, 0.92, 0.5, 0.42), peaks, floor=0.07)
    rules = Rules(
        target_seconds=60,
        handle_seconds=600,
        patience_seconds=420,
        wage=18,
        shrinkage_percent=15,
        shift_types=PRESETS["C"],
    )
    return new_plan(Forecast(_GRID, calls), rules, "Sample help desk")


def office() -> Plan:
    hours = WeeklyHours((Span(8 * 60, 18 * 60),) * 5 + _WEEKEND_OFF)
    calls = _calls(
        6450, (1.12, 1.03, 1, 0.98, 0.9, 0, 0), [(10.3, 2, 1), (15, 2.2, 0.85)], 0.1, hours
    )
    morning, lunch = BreakRule("Break", 15, 75, 165), BreakRule("Lunch", 30, 195, 315, paid=False)
    full_time = ShiftType("Full time", 5, 480, breaks=(morning, lunch))
    part_time = ShiftType("Part time", 5, 270, breaks=(replace(morning, latest=195),))
    rules = Rules(
        handle_seconds=330,
        wage=16,
        shrinkage_percent=10,
        opening_hours=hours,
        shift_types=(full_time, part_time),
        max_hires=2,
    )
    forecast = Forecast(_GRID, calls, uncertainty=Uncertainty(0.04, 0.06, 0.08))
    return replace(new_plan(forecast, rules, "Sample office"), team=_office_team())


def customer_care() -> Plan:
    hours = WeeklyHours((Span(8 * 60, 20 * 60),) * 5 + (Span(9 * 60, 15 * 60), None))
    peaks = [(10.4, 2.3, 1), (14.8, 2.6, 0.85), (18.2, 1.5, 0.3)]
    calls = _calls(5400, (1.15, 1.04, 1, 0.98, 0.93, 0.6, 0), peaks, 0.1, hours)
    rules = Rules(
        handle_seconds=340,
        wage=16,
        shrinkage_percent=8,
        opening_hours=hours,
        contracts=CONTRACTS,
        break_table=ORDINARY_BREAKS,
        premiums=Premiums(evening_percent=10, saturday_percent=25),
        early_before=8 * 60 + 30,
    )
    forecast = Forecast(_GRID, calls, uncertainty=Uncertainty(0.04, 0.06, 0.08))
    plan = new_plan(forecast, rules, "Sample customer care")
    rules = replace(
        rules, penalty_per_point=plan.rules.penalty_per_point, open_contract="Part time"
    )
    plan = replace(plan, rules=rules, team=mixed_team(), activities=MEETINGS)
    return _with_past_weeks(plan)


def large_centre() -> Plan:
    hours = WeeklyHours((Span(6 * 60, 23 * 60),) * 7)
    peaks = [(10.5, 2.6, 1), (15.5, 3, 0.85), (19.5, 1.8, 0.4)]
    calls = _calls(90_000, (1.22, 1.08, 1, 1, 1.04, 0.72, 0.55), peaks, 0.06, hours)
    evening = [_GRID.interval_minutes * (at % _GRID.per_day) >= 18 * 60 for at in range(_GRID.size)]
    rules = Rules(
        confidence_percent=None,
        penalty_per_point=12_000,
        handle_seconds=280,
        wage=17,
        shrinkage_percent=25,
        opening_hours=hours,
        shift_types=PRESETS["D"],
    )
    forecast = Forecast(_GRID, calls, tuple(320 if late else None for late in evening))
    return Plan(forecast, rules, title="Sample large centre")


def three_queues() -> Plan:
    hours = WeeklyHours((Span(8 * 60, 18 * 60),) * 5 + _WEEKEND_OFF)
    by_day, peaks = (1.12, 1.03, 1, 0.98, 0.9, 0, 0), [(10.4, 2.3, 1), (15, 2.4, 0.85)]
    queues = {
        CallQueue("Orders", handle_seconds=300): 2900,
        CallQueue("Billing", target_seconds=30, handle_seconds=400): 1700,
        CallQueue("Spanish", target_percent=75, target_seconds=60, handle_seconds=380): 420,
    }
    orders, billing, spanish = (Skill(queue.name) for queue in queues)
    skills = [
        *[(orders,)] * 5,
        *[(orders, Skill("Billing", True, 15))] * 4,
        *[(billing,)] * 4,
        *[(billing, Skill("Orders", True))] * 5,
        *[(spanish, Skill("Orders", True))] * 5,
    ]
    calls = {queue: _calls(total, by_day, peaks, 0.2, hours) for queue, total in queues.items()}
    return _with_skills("Sample three queues", hours, calls, skills)


def web_shop() -> Plan:
    hours = WeeklyHours((Span(8 * 60, 18 * 60),) * 5 + _WEEKEND_OFF)
    by_day, peaks = (1.15, 1.04, 1, 0.96, 0.9, 0.4, 0.4), [(10.6, 2, 1), (15.2, 2.2, 0.8)]
    chat = CallQueue("Chat", Channel.CHAT, 80, 40, handle_seconds=660, at_once=2)
    email = CallQueue("Email", Channel.EMAIL, 90, 8 * 3600, handle_seconds=360)
    calls = {
        CallQueue("Phone", handle_seconds=320): _calls(3000, by_day, peaks, 0.15, hours),
        chat: _calls(1300, by_day, peaks, 0.3, hours),
        email: _calls(1100, by_day, peaks, 0.25),
    }
    phone, chats, emails = (Skill(queue.name) for queue in calls)
    skills = [*[(phone, emails)] * 12, *[(chats, emails)] * 4, *[(phone, chats, emails)] * 5]
    return _with_skills("Sample web shop", hours, calls, skills)


def _with_skills(
    title: str,
    hours: WeeklyHours,
    calls: dict[CallQueue, tuple[float, ...]],
    skills: Sequence[tuple[Skill, ...]],
) -> Plan:
    """Every third person is part time."""
    rules = Rules(
        wage=16,
        shrinkage_percent=8,
        opening_hours=hours,
        contracts=(CONTRACTS[0], CONTRACTS[2]),
        break_table=ORDINARY_BREAKS,
        queues=tuple(calls),
    )
    team = tuple(
        Person(f"Sample {n:02d}", contract=rules.contracts[n % 3 == 0].name, skills=own)
        for n, own in enumerate(skills, 1)
    )
    blank = replace(Forecast.blank(), uncertainty=Uncertainty(0.04, 0.06, 0.08))
    parts = [QueueCalls(queue.name, own) for queue, own in calls.items()]
    return with_parts(Plan(blank, rules, team, title=title), parts)


def _with_past_weeks(plan: Plan, weeks: int = 3) -> Plan:
    """An invented record of who has had the unpopular shifts. Every fourth has the Saturday."""

    def past(place: int, person: Person, week: int) -> PastWeek:
        owed, turn = plan.owed(person.name), (place + week) % 4
        hours = (owed and owed.pattern) or person.availability
        free = [day for day in range(6) if hours.days[day] and (day < 5 or not turn)]
        days = free[-(owed.terms.days.high if owed and owed.terms.days else 5) :]
        earlies = sum(turn == 1 and hours.spans(day)[0].start < 8 * 60 + 30 for day in days)
        lates = sum(turn == 2 and hours.spans(day)[-1].end >= 20 * 60 for day in days)
        return PastWeek(frozenset(days), earlies, lates)

    team = (
        replace(person, record=tuple(past(place, person, week) for week in range(weeks)))
        for place, person in enumerate(plan.team)
    )
    return replace(plan, team=tuple(team))


def _office_team() -> tuple[Person, ...]:
    school_hours = WeeklyHours((Span(9 * 60, 15 * 60),) * 5 + _WEEKEND_OFF)
    leave = {3: frozenset({4}), 8: frozenset({1, 2}), 15: frozenset({3})}
    return tuple(
        Person(
            f"Sample {number:02d}",
            team="Billing" if number % 2 else "Orders",
            shift_types=("Full time" if number <= 20 else "Part time",),
            availability=school_hours if number > 24 else WeeklyHours(),
            leave=leave.get(number, frozenset()),
            preferred_start={0: 8 * 60, 1: 10 * 60}.get(number % 5),
        )
        for number in range(1, 27)
    )


def _calls(
    total: float,
    by_day: Sequence[float],
    peaks: Sequence[Peak],
    floor: float,
    hours: WeeklyHours | None = None,
) -> tuple[float, ...]:
    hour = (np.arange(_GRID.per_day) + 0.5) * _GRID.interval_minutes / 60
    day = floor + sum(height * np.exp(-(((hour - at) / width) ** 2)) for at, width, height in peaks)
    noise = np.random.default_rng(1).normal(1, 0.03, _GRID.size)
    week = np.outer(by_day, day).ravel() * noise * (hours or WeeklyHours()).share(_GRID)
    return tuple(np.round(week * total / week.sum()))


def _thumbnail(plan: Plan) -> QImage:
    image = QImage(_GRID.per_day, 7, QImage.Format.Format_Grayscale8)
    for interval, grey in enumerate(np.ceil(255 * plan.calls / plan.calls.max()).astype(int)):
        day, slot = divmod(interval, _GRID.per_day)
        image.setPixelColor(slot, day, QColor(grey, grey, grey))
    return image


def _icon() -> QImage:
    image = QImage(256, 256, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(FOLDER / "icon.svg")).render(painter)
    return image


PLANS = {
    "help-desk": help_desk,
    "office": office,
    "customer-care": customer_care,
    "large-centre": large_centre,
    "three-queues": three_queues,
    "web-shop": web_shop,
}


def main() -> None:
    for name, make in PLANS.items():
        sample, plan = Sample(name, "", ""), make()
        save_plan(plan, sample.path)
        _thumbnail(plan).save(str(sample.picture))
    for name in ("icon.png", "icon.ico"):
        _icon().save(str(FOLDER / name))
    for name, colour in [("tick", "#ffffff"), ("chevron", "#7d8896")]:  # for the style sheet
        picture(name, colour).save(str(FOLDER / f"{name}.png"))


if __name__ == "__main__":
    main()
