"""What a column can hold."""

from enum import StrEnum


class Role(StrEnum):
    IGNORED = "ignored"
    TIME = "time"
    END = "end-time"
    MINUTE = "minute"
    DAY = "day"
    WEEK = "week"
    MONTH = "month"
    YEAR = "year"
    QUEUE = "queue"
    MEASURE = "measure"  # says, row by row, what the figure beside it is
    CALLS = "offered"
    ANSWERED = "answered"
    ABANDONED = "abandoned"
    HANDLE = "aht"
    TALK = "talk"
    HOLD = "hold"
    WRAP = "wrap"
    WAIT = "wait"
    TOTAL_HANDLE = "total-handle"
    TOTAL_TALK = "total-talk"
    TOTAL_HOLD = "total-hold"
    TOTAL_WRAP = "total-wrap"
    TOTAL_WAIT = "total-wait"
    IN_TIME = "in-time"
    LEVEL = "level"
    DEVIATION = "sd"  # of the calls
    ABSENCE = "absence"
    LATE = "late"  # calls answered after the threshold
    MISSED = "missed"  # calls that rang out, where they are counted beside the abandoned

    @property
    def label(self) -> str:
        if self in TOTALS:
            return f"Average {_DURATION_NAMES[self]} time"
        if self in AVERAGES:
            return f"Total {_DURATION_NAMES[AVERAGES[self]]} time"
        return _LABELS.get(self, self.capitalize())


TOTALS = {
    Role.HANDLE: Role.TOTAL_HANDLE,
    Role.TALK: Role.TOTAL_TALK,
    Role.HOLD: Role.TOTAL_HOLD,
    Role.WRAP: Role.TOTAL_WRAP,
    Role.WAIT: Role.TOTAL_WAIT,
}
AVERAGES = {total: average for average, total in TOTALS.items()}
COUNTS = (Role.CALLS, Role.ANSWERED, Role.ABANDONED)
DURATIONS = (*TOTALS, *AVERAGES)
FIGURES = (*COUNTS, *DURATIONS, Role.MISSED)
OUTCOMES = (Role.IN_TIME, Role.LEVEL, Role.LATE)
EXTRAS = (*OUTCOMES, Role.DEVIATION, Role.ABSENCE)  # gathered only when they are asked for

_DURATION_NAMES = dict(zip(TOTALS, ("handle", "talk", "hold", "wrap-up", "waiting"), strict=True))
_LABELS = {
    Role.IGNORED: "Not used",
    Role.TIME: "Start of interval",
    Role.END: "End of interval",
    Role.DAY: "Day or date",
    Role.MEASURE: "Name of the figure",
    Role.CALLS: "Calls offered",
    Role.ANSWERED: "Calls answered",
    Role.ABANDONED: "Calls abandoned",
    Role.IN_TIME: "Answered in time",
    Role.LATE: "Answered late",
    Role.MISSED: "Calls missed",
    Role.ABSENCE: "Absence, in percent",
    Role.LEVEL: "Service level",
    Role.DEVIATION: "Standard deviation of calls",
}
