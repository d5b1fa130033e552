"""The tabs for calls and pay, the opening hours, and working time."""

from functools import partial

from PySide6.QtWidgets import QWidget

from ui.kit import formats
from ui.kit.form import CheckField, NumberField
from ui.kit.widgets import note
from ui.pages.rules.cards import card, in_columns
from ui.pages.rules.fields import ClockField, OpeningHours, SpanField, TimeZoneField, WeekendsField
from ui.state.document import Document


def pay_tab(document: Document, *about_calls: QWidget) -> QWidget:
    number = partial(NumberField, document)
    calls = card(
        "Calls",
        number("rules.handle_seconds", "Average handle time (AHT)", "seconds").explained(
            "Talk plus wrap. It holds wherever the forecast gives no handle time of its own."
        ),
        number(
            "rules.patience_seconds", "Callers' average patience", "seconds", blank="endless"
        ).explained("How long they wait before they hang up. Empty: nobody does, as in Erlang C."),
        *about_calls,
    )
    staff = card(
        "Staff",
        number("rules.wage", "Wage an hour", formats.currency_symbol()).explained(
            "A contract, a shift type or a person may have a wage of their own."
        ),
        number("rules.shrinkage_percent", "Shrinkage", "%"),
        note(
            "Rostered time that is lost to sickness and the like. Leave out the breaks, meetings "
            "and absences that this plan lists."
        ),
    )

    def premium(name: str, caption: str) -> NumberField:
        return number(f"rules.premiums.{name}_percent", caption, "%", characters=14)

    premiums = card(
        "Extra pay, on top of the wage",
        premium("evening", "Evenings"),
        SpanField(document, "rules.premiums.evening", "Evening is"),
        premium("night", "Nights"),
        SpanField(document, "rules.premiums.night", "Night is"),
        premium("saturday", "Saturdays"),
        premium("sunday", "Sundays"),
        premium("overtime", "Overtime").explained("For hours beyond a contract's."),
        number(
            "rules.premiums.daily_overtime_hours",
            "Also overtime: a day's hours over",
            "hours",
            blank="none",
            characters=14,
        ),
        note("Where two fall together, the higher is paid. Overtime is added to it."),
    )
    return in_columns([calls, staff], [premiums])


def opening_tab(document: Document, hours: OpeningHours) -> QWidget:
    number = partial(NumberField, document, characters=7)
    cover = card(
        "Least cover, whenever open",
        number("rules.min_agents", "Minimum staff", "people", whole=True).explained(
            "On shift at every moment, however quiet it is."
        ),
        number("rules.min_level_percent", "Service floor", "%").explained(
            "The lowest service level in any one interval, if calls come as forecast."
        ),
        number(
            "agreement.max_occupancy_percent", "Occupancy, at most", "%", blank="no limit"
        ).explained(
            "The share of their time that people spend on calls in any one interval, if calls come "
            "as forecast."
        ),
        note(
            "The minimum staff is a head count. The floor is a service level, and takes more "
            "people at busy times."
        ),
    )
    other = card(
        "",
        CheckField(document, "rules.ignore_closed_calls", "Ignore calls while closed").explained(
            "They then count neither for nor against the service level."
        ),
        TimeZoneField(document).explained("The zone that exported calendars give the shifts in."),
    )
    return in_columns([card("Opening hours", hours)], [cover, other])


def working_time_tab(document: Document) -> QWidget:
    number = partial(NumberField, document)
    limits = card(
        "Limits for everyone",
        number("rules.min_rest_hours", "Least rest between shifts", "hours"),
        number("rules.max_days_in_row", "Most days in a row", "days", whole=True),
        number("rules.max_weekly_hours", "Most paid hours in a week", "hours"),
        number("rules.max_daily_hours", "Most paid hours in a day", "hours", blank="no limit"),
        WeekendsField(document, "rules.max_weekends", "Weekends, at most").explained(
            "Such as 1 in 3: work on one weekend in any three in a row. A person or a contract "
            "may have a limit of their own."
        ),
        note("Contracts, patterns and availability are on the Team page."),
    )
    fairness = card(
        "Fairness over the weeks",
        number("rules.fairness_percent", "May add to the cost, up to", "%"),
        ClockField(document, "rules.early_before", "Early shifts start before"),
        ClockField(document, "rules.late_after", "Late shifts end after"),
        note(
            "A build gives weekends, early and late shifts to those who have had fewest. 0% turns "
            "that off. The Team page shows who has had what."
        ),
    )
    return in_columns([limits], [fairness])
