"""A forecast or a roster of several weeks, brought into those weeks of a centre."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from core.arrivals.past_weeks import monday_of
from core.arrivals.relearning import under_calendar
from core.files.opening import Opened, into_plan, plan_for
from core.files.queue_table import QueueTable
from core.files.queues import keep_apart
from core.files.reading.choices import Choices, Question
from core.files.reading.findings import listed
from core.files.reading.language.roles import Role
from core.files.reading.language.vocabulary import says_forecast
from core.files.reading.reader import Reading, read_calls
from core.files.reading.values.calendar import NOMINAL_MONDAY
from core.files.rosters.choices import RosterChoices
from core.model.calendar import Calendar
from core.model.errors import InputError
from core.model.forecast import Forecast
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.week import DAYS
from core.schedule.centre import WEEK, Centre
from core.schedule.editing import with_week
from core.schedule.weeks import add_week, gaps_in

if TYPE_CHECKING:
    from core.files.rosters.reader import RosterReading

_READERS_CHOICE, _NO_CALENDAR = Choices(), Calendar()


def is_forecast(opened: Opened, today: date | None = None) -> bool:
    """Whether what was read as a history is of weeks to come, by its dates or its heading."""
    history = opened.plan.history
    if not (history and opened.reading and opened.reading.mondays) or history.forecasts is not None:
        return False
    headings = (column.heading for table in opened.tables for column in table.having(Role.CALLS))
    today = today or date.today()
    is_ahead = history.days[0] >= monday_of(today) and history.days[-1] > today
    return is_ahead or any(map(says_forecast, headings))


def as_forecast(
    opened: Opened,
    choices: Choices = _READERS_CHOICE,
    calendar: Calendar = _NO_CALENDAR,
    stop: StopCheck = never,
) -> Opened:
    """What `open_file` read with these choices, with a week of its `centre` for each in the file.

    The opening hours and the penalty suit them all.
    """
    if not (opened.reading and opened.reading.mondays):
        return replace(opened, centre=opened.centre or Centre.of(opened.plan))
    readings = [_week(opened, replace(choices, week=m), stop) for m in opened.reading.mondays]
    forecasts = [each.calls for each in readings if isinstance(each.calls, Forecast)]
    if len({each.grid for each in forecasts}) > 1:
        raise InputError("The weeks have intervals of different lengths. Choose one for them all.")
    usual = replace(forecasts[0], calls=tuple(np.mean([f.calls for f in forecasts], axis=0)))
    first = plan_for(replace(readings[0], calls=usual, queues=()), opened.plan.title)
    plan, apart = replace(first.plan, forecast=forecasts[0]), opened.plan.rules
    rules = replace(plan.rules, queues=apart.queues, queue_groups=apart.queue_groups)
    centre = Centre.of(under_calendar(replace(plan, rules=rules), calendar))
    centre, notes = with_forecasts(centre, forecasts[1:])
    read = (text for reading in readings for text in reading.warnings)
    said = (*opened.account.doubts, *first.warnings, *read, *_part_weeks(forecasts), *notes)
    plan, warnings = centre.week(centre.mondays[0]), tuple(dict.fromkeys(said))
    return replace(opened, plan=plan, warnings=warnings, centre=centre)


def _week(opened: Opened, choices: Choices, stop: StopCheck) -> Reading:
    """Only the first week starts with a backlog of its own."""
    if not (opened.plan.rules.queues and opened.reading):
        return read_calls(opened.tables, choices, stop)
    is_first = choices.week == opened.reading.mondays[0]
    table = replace(
        QueueTable.of(opened.plan),
        backlogs={part.queue: part.backlog * is_first for part in opened.plan.forecast.parts},
    )
    week = keep_apart(opened, choices, table, stop=stop)
    return replace(opened.reading, calls=week.plan.forecast, warnings=week.warnings)


def with_forecasts(centre: Centre, forecasts: Sequence[Forecast]) -> tuple[Centre, list[str]]:
    """Each fills the week of its date, which is added if need be. Says what it met there."""
    replaced, begun = [], []
    for forecast in forecasts:
        if not (monday := forecast.monday):
            raise InputError("A forecast of several weeks needs dates. Add them to the file.")
        if centre.mondays == [None]:
            centre = Centre.of(into_plan(centre.week(), Plan(forecast)))
        elif monday not in centre.mondays:
            centre = add_week(centre, monday, forecast)
        elif centre.own(monday).has_begun:
            begun.append(monday)
        else:
            centre = with_week(centre, monday, into_plan(centre.week(monday), Plan(forecast)))
            replaced.append(monday)
    return centre, [
        *_about(replaced, "The file's calls take the place of those that the plan had for {}."),
        *_about(begun, "What has begun keeps its calls, so the file's were left out for {}."),
        *_gaps(centre),
    ]


def with_rosters(
    centre: Centre,
    read: Callable[[RosterChoices], "RosterReading"],
    choices: RosterChoices,
    mondays: Collection[date] = (),
    answers: Mapping[str, str] | None = None,
    stop: StopCheck = never,
) -> tuple[Centre, list[str]]:
    """Each week of a roster fills the week of its dates: any of `mondays`, or else all of them.

    `read` is as `RosterSource.read`. Weeks with numbers and no dates follow on from the first of
    `mondays`, or from the current week. `answers` are as for `adopt`.
    """
    from core.files.rosters.adoption import adopt  # slow to import

    if not (first := min(mondays) if mondays else centre.current()):
        raise InputError("Several weeks need dates. Give this one its date first.")
    any_week = _any_week(read, choices)
    weeks: dict[date, date | None] = {}  # by the plan's Monday, the roster's own
    for own in [monday for _, monday in any_week.weeks] if any_week.weeks else [any_week.week]:
        is_numbered = own and not any_week.monday
        monday = first + (own - NOMINAL_MONDAY) // WEEK * WEEK if own and is_numbered else own
        weeks[monday or any_week.monday or first] = own
    if mondays and not weeks.keys() & set(mondays):
        has, asked = (_weeks_of(sorted(each)) for each in (weeks, mondays))
        raise InputError(f"The roster has {has}, and not {asked}. Plan the weeks that it has.")
    said: dict[str, list[date]] = {}
    replaced, begun = [], []
    added: list[str] = []
    inferred: list[str] = []
    for monday in (filled := sorted(m for m in weeks if m in mondays or not mondays)):
        centre = centre if monday in centre.mondays else add_week(centre, monday)
        if centre.own(monday).roster and centre.own(monday).has_begun:
            begun.append(monday)
            continue
        replaced += [monday] if centre.own(monday).roster else []
        reading = read(replace(choices, week=weeks[monday]))
        adopted = adopt(centre.week(monday), reading, answers or {}, stop)
        centre = with_week(centre, monday, adopted.plan)
        added, inferred = [*added, *adopted.added], [*inferred, *adopted.inferred]
        for warning in adopted.warnings:
            said.setdefault(warning, []).append(monday)
    left_out, unfilled = sorted(weeks.keys() - set(filled)), sorted(set(mondays) - weeks.keys())
    return centre, [
        *(text if on == filled else f"In {_weeks_of(on)}: {text}" for text, on in said.items()),
        *[f"These were not on the team, and were added: {listed(added)}."] * bool(added),
        *[f"Contracts were taken from what people work: {listed(inferred)}."] * bool(inferred),
        *_about(replaced, "The file's roster takes the place of the one that the plan had for {}."),
        *_about(begun, "What has begun keeps its roster, so the file's was left out for {}."),
        *_about(left_out, "The roster also has {}, which was not asked for."),
        *_about(unfilled, "The roster has nothing for {}."),
        *_gaps(centre),
    ]


def _any_week(
    read: Callable[[RosterChoices], "RosterReading"], choices: RosterChoices
) -> "RosterReading":
    try:
        return read(replace(choices, week=None))
    except Question as question:
        if question.field != "week":
            raise
        return read(question.answered(choices, next(iter(question.answers))))  # type: ignore[arg-type]


def _part_weeks(forecasts: Sequence[Forecast]) -> list[str]:
    """Such as the first and the last of a month's forecast."""
    busy = np.array([np.reshape(each.calls, (7, -1)).any(axis=1) for each in forecasts])
    return [
        f"The week of {forecast.monday} has no calls on {listed(days)}, though other weeks do."
        for forecast, own in zip(forecasts, busy, strict=True)
        if (days := [DAYS[day] for day in np.flatnonzero(busy.any(axis=0) & ~own)])
    ]


def _gaps(centre: Centre) -> list[str]:
    return _about(gaps_in(centre), "There is a gap: the plan lacks {}. Add it to build across it.")


def _about(mondays: Sequence[date], sentence: str) -> list[str]:
    return [sentence.format(_weeks_of(mondays))] if mondays else []


def _weeks_of(mondays: Sequence[date]) -> str:
    return f"the week{'s' * (len(mondays) > 1)} of {listed(map(str, mondays))}"
