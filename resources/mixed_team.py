"""The invented staff of the customer care sample, who have one of everything between them."""

from dataclasses import replace

from core.model.contract_text import parse_pattern
from core.model.contracts import Contract, Range, Terms, Weekends
from core.model.hours import Span
from core.model.team import Person
from core.model.time_off import Absence, Activity


def _hours(low: float, high: float | None = None) -> Range:
    return Range(round(60 * low), round(60 * (high or low)))


CONTRACTS = (
    Contract("Full time", Terms(_hours(37.5), Range(5, 5), _hours(5, 9), 120, False)),
    Contract("Four days", Terms(_hours(36), Range(4, 4), _hours(8, 10), 60, True)),
    Contract("Part time", Terms(_hours(20, 25), Range(3, 5), _hours(4, 7), 180, False)),
    Contract("Student", Terms(_hours(8, 16), Range(2, 4), _hours(4, 6), 420, False), wage=14),
)
MEETINGS = (
    Activity(
        "Billing meeting", 30, frozenset({2}), Span(13 * 60, 13 * 60 + 30), teams=("Billing",)
    ),
    Activity(
        "One-to-one",
        30,
        frozenset(range(5)),
        Span(9 * 60, 17 * 60),
        people=("Sample 02", "Sample 04", "Sample 06", "Sample 14"),
        at_once=1,
        weekly=True,
    ),
)


def mixed_team() -> tuple[Person, ...]:
    contracts = ["Full time"] * 12 + ["Four days"] * 2 + ["Part time"] * 6 + ["Student"] * 3
    [after_class] = parse_pattern("Mon-Fri 15-20; Sat 9-15")
    [school_hours] = parse_pattern("Mon-Fri 9-15")
    own: dict[int, dict[str, object]] = {
        1: {"preferred_start": 8 * 60},
        3: {"leave": frozenset({3, 4})},
        5: {"absences": (Absence("Appointment", frozenset({3}), hours=Span(11 * 60, 13 * 60)),)},
        7: {"preferred_start": 10 * 60, "terms": Terms(weekends=Weekends(1, 4))},
        10: {"preferred_days_off": frozenset({5})},
        15: {"availability": school_hours},
        16: {"availability": school_hours, "leave": frozenset({1})},
        **{number: {"availability": after_class} for number in (21, 22, 23)},
        24: {"terms": Terms(weekly_minutes=_hours(30))},
        25: {"terms": Terms(pattern=parse_pattern("Mon-Thu 9-15"))},
        26: {"terms": Terms(pattern=parse_pattern("Mon-Fri 8-14 | Mon-Fri 14-20"))},
    }
    return tuple(
        replace(
            Person(f"Sample {number:02d}", _team(number), contract=contract),
            **own.get(number, {}),  # type: ignore[arg-type]
        )
        for number, contract in enumerate([*contracts, "", "", ""], 1)
    )


def _team(number: int) -> str:
    return "Billing" if number % 3 == 1 and number < 20 else "Orders"
