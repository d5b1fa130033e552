"""What a rescue may ask of people once the week has begun."""

from dataclasses import dataclass

from core.model.errors import check_range
from core.model.week import DAY_MINUTES, WEEK_MINUTES


@dataclass(frozen=True)
class RescueTerms:
    """The overtime premium is among the plan's other premiums."""

    notice_minutes: int = 60
    most_extra_minutes: int = 120  # on a day that someone works anyway
    most_weekly_minutes: int = 600  # of overtime for one person
    least_call_in_minutes: int = 240
    may_move_shifts: bool = True
    may_cut_hours: bool = False  # whether someone sent home may end the week under their contract
    unwilling: frozenset[str] = frozenset()  # never asked
    declined: frozenset[str] = frozenset()  # who said no this week, and meetings that stay
    may_ask_sick: bool = False  # those who have been off sick this week, and are back

    def __post_init__(self) -> None:
        check_range("The notice needed", self.notice_minutes, 0, WEEK_MINUTES, " min")
        check_range("The most overtime a day", self.most_extra_minutes / 60, 0, 12, " h")
        check_range("The most overtime a week", self.most_weekly_minutes / 60, 0, 60, " h")
        check_range(
            "The shortest call-in", self.least_call_in_minutes, 30, DAY_MINUTES // 2, " min"
        )
