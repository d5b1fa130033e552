"""The columns of people and of contracts, and how a contract's terms show in them."""

from typing import Any

from PySide6.QtCore import QLocale

from core.files.staff.spelling import Spelling
from core.model import contract_text
from core.model.contracts import Terms
from core.model.hours import WeeklyHours
from core.model.owed import completed, workable_minutes
from core.model.rules import Rules
from core.model.week import DAY_NAMES, DAYS
from core.rostering.impossible import Fault
from ui.grid.sheet import Cell, Column
from ui.kit import formats
from ui.kit.numbers import read_number

_YES_NO = ("yes", "no")
_CAN_WORK = (
    "When they can work on {}, such as 9-17:30, 22:00-06:00 or 9-12, 16-20. Empty: any time. "
    "Off: not at all. The whole shift must fit."
)
COLUMNS = {
    "name": Column("Name", "Each needs its own.", 13),
    "team": Column("Team", "For meetings, sorting and printing.", 7),
    "number": Column("Staff\nnumber", "Their payroll number. Files may name them by it.", 5),
    "contract": Column(
        "Contract",
        "One from the Contracts tab, whose terms fill the cells that are empty here. Or, for "
        "someone with no hours a week, the shift types that they may work.",
        11,
    ),
    "weekly_minutes": Column(
        "Hours\na week",
        "Paid hours, such as 37.5, 38:30 or 12-20. A build gives them exactly. Unpaid breaks come "
        "on top, and a day away counts for its share.",
        5,
    ),
    "days": Column("Days\na week", "Such as 5, or 4-5.", 4),
    "shift_minutes": Column("Shift\nlength", "Paid hours in one shift, such as 8 or 5-9.", 6),
    "start_spread": Column(
        "Start\nvaries by",
        "Between the week's earliest start and its latest. 0:00 is the same start every day.",
        5,
        ("0:00", "1:00", "2:00", "4:00", "any"),
    ),
    "days_off_together": Column("Days off\ntogether", "Two of them are in a row.", 4, _YES_NO),
    "wage": Column("Wage", "An hour. Empty: that of the contract, shift type or plan.", 6),
    **{
        day: Column(day, _CAN_WORK.format(name), 6, ("any", "off"))
        for day, name in zip(DAYS, DAY_NAMES, strict=True)
    },
    "away": Column(
        "Away",
        "Leave, such as Thu-Fri, Thu 11-13 or 9 Mar to 13 Mar. Name any other kind, as in "
        "Sick: Tue. The Absences tab lists them all.",
        16,
    ),
    "pattern": Column(
        "Fixed pattern, or rotation",
        "The same hours every week, such as Mon-Thu 9-15; Fri 9-12. For a rotation, put a bar "
        "between its weeks: Mon-Fri 7-15 | Tue-Sat 12-20. It takes the place of the other terms.",
        30,
    ),
    "rotation_week": Column(
        "Rotation\nweek", "Which week of their rotation this is. Next week moves it on.", 4
    ),
    "weekends": Column(
        "Weekends,\nat most",
        "Such as 1 in 3: work on one weekend in any three in a row.",
        6,
        ("1 in 2", "1 in 3", "1 in 4", "never", "any"),
    ),
    "split_shifts": Column("Split\nshifts", "Whether a day may be in two parts.", 4, _YES_NO),
    "preferred_start": Column("Preferred\nstart", "A wish, met by starts within an hour.", 7),
    "preferred_days_off": Column("Preferred\ndays off", "A wish, such as Sat-Sun.", 8),
    "overtime_minutes": Column(
        "Overtime\nallowed", "Hours that a build may add to the week, at the overtime premium.", 5
    ),
    "max_weekly_hours": Column(
        "Most\nhours", "Paid hours a week, with overtime. Empty: the limit on the Rules page.", 4
    ),
    "last_shift_end": Column(
        "Last shift\nended",
        "Last week's, such as Sun 22:00, or Mon 06:00 after a night. The least rest is kept from "
        "then. Next week fills it in.",
        10,
    ),
    "allowed_shifts": Column(
        "Allowed shifts",
        "Such as Early, Late: a build gives only these. Name the centre's own shifts on the Rules "
        "page, under Breaks and shifts.",
        14,
    ),
    "starts": Column("Start date", "Their first day. No earlier week rosters them.", 10),
    "leaves": Column("Leaving date", "Their last day. No later week rosters them.", 10),
    "week_varies_by": Column(
        "Week may\nvary by",
        "Hours either side of their hours a week, such as 4. The total stays exact, and a build "
        "of several weeks moves hours into the busy ones.",
        6,
    ),
    "averaged_weeks": Column(
        "Averaged\nover",
        "The weeks over which the total is exact, such as 13. The balance is carried from build "
        "to build. Empty: the weeks that are built together.",
        14,
    ),
    "skills": Column(
        "Skills", "Such as Sales, Welsh (backup, 20% slower). Empty: every queue.", 24
    ),
}
OVER_WEEKS = "Over the weeks"  # a view that only a dated plan offers
BY_HOURS = ("weekly_minutes", "days", "shift_minutes", "start_spread", "days_off_together")
_ASSUMED = "Assumed, as nobody has said. Type here to set it."


def users_spelling() -> Spelling:
    is_month_first = QLocale().dateFormat(QLocale.FormatType.ShortFormat).startswith("M")
    return Spelling(read_number, "mdy" if is_month_first else "dmy")


def term_text(term: str, value: Any) -> str:
    """As it is shown, and can be typed."""
    match term:
        case "weekly_minutes" | "shift_minutes":
            return "-".join(map(_hours, dict.fromkeys(value)))
        case "days":
            return contract_text.format_days_range(value)
        case "start_spread":
            return contract_text.format_spread(value)
        case "averaged_weeks":
            return formats.count(value, "week")
        case "allowed_shifts":
            return ", ".join(value) or "any"
        case "overtime_minutes" | "week_varies_by":
            return _hours(value)
        case "pattern":
            return formats.clocked(contract_text.format_pattern(value))
        case "weekends":
            return "any" if value.most == value.weeks == 1 else str(value)
    return "yes" if value else "no"


def term_cell(
    term: str,
    own: Terms,
    stated: Terms,
    rules: Rules,
    fault: Fault | None,
    availability: WeeklyHours = WeeklyHours(),  # noqa: B008
) -> Cell:
    """Upright where it is stated; grey where the contract states it; italic where nobody does."""
    value, is_own = getattr(stated, term), getattr(own, term) is not None
    is_assumed, tip = False, "" if is_own else "From their contract. Type here to differ from it."
    if value is None and term == "weekends":
        value, tip = rules.max_weekends, "From the Rules page. Type here to differ from it."
    elif value is None and term == "averaged_weeks" and stated.week_varies_by:
        return Cell("the weeks built together", "", tip=_ASSUMED, muted=True, assumed=True)
    elif value is None and stated.by_hours and not stated.pattern:
        usual, _ = completed(stated, workable_minutes(availability, rules.opening_hours))
        value, is_assumed, tip = getattr(usual, term), True, _ASSUMED
    if value is None:
        return Cell()
    is_idle = term not in ("pattern", "weekends") and (stated.pattern or not stated.by_hours)
    if is_idle:
        tip = "The fixed pattern takes its place." if stated.pattern else "It needs hours a week."
    text, reason = term_text(term, value), fault.reason if fault and fault.term == term else ""
    return Cell(
        text,
        text if is_own else "",
        tip=formats.clocked(reason) or tip or (text if term == "pattern" else ""),
        muted=bool(is_idle) or not is_own,
        flagged=bool(reason),
        assumed=is_assumed,
    )


def _hours(minutes: int) -> str:
    """With decimals where they are exact."""
    return contract_text.format_hours(minutes) if minutes % 15 else formats.hours(minutes)
