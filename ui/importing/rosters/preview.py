"""The work behind the roster's dialog, done on its worker: one reading for each set of answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from pathlib import Path

from core.arrivals.relearning import for_week
from core.files.reading.choices import Choices, Question
from core.files.recognising import FileKind
from core.files.rosters.adoption import Adopted, adopt
from core.files.rosters.choices import RosterChoices
from core.files.rosters.codes import ANSWERED, REMEMBERED
from core.files.rosters.names import Stranger, match_names
from core.files.rosters.opening import RosterSource, open_roster
from core.files.rosters.reader import RosterReading
from core.files.weeks import with_rosters
from core.model.errors import InputError
from core.model.jobs import ShareDone, StopCheck
from core.model.plan import Plan
from core.model.team import Person
from core.schedule.centre import Centre
from core.schedule.editing import with_week
from ui.importing.kinds import remember_kind
from ui.importing.remembered import recall_answers, recall_shape, remember_answers, remember_shape

_CODES, _NAMES, _DATES, _FILES = "codes", "names", "dates", "files"


@dataclass(frozen=True)
class Request:
    choices: RosterChoices = field(default_factory=RosterChoices)
    names: Mapping[str, str] = field(default_factory=dict)  # as `match_names` takes them
    recalls: bool = True  # the answers given for earlier rosters
    moves_plan: bool | None = None  # to the roster's week; None: if that seems to be meant


@dataclass(frozen=True)
class Preview:
    """As far as the reading got: to `adopted`, or else to a `problem`."""

    source: RosterSource
    request: Request
    reading: RosterReading | None = None
    strangers: tuple[Stranger, ...] = ()
    names: Mapping[str, str] = field(default_factory=dict)  # answered now or before
    adopted: Adopted | None = None
    problem: InputError | None = None
    recalled: bool = False
    other_week: date | None = None  # the roster's, where it is not the plan's
    moved: bool = False  # the plan, to that week

    @property
    def open_questions(self) -> int:
        """A stranger who is like nobody in the team is shown as someone new, and needs no click."""
        names = sum(bool(each.alike) and each.name not in self.names for each in self.strangers)
        return names + len(self.reading.codes_to_ask if self.reading else ())


def first_preview(plan: Plan, source: Path | str, progress: ShareDone, stop: StopCheck) -> Preview:
    opened = open_roster(source, None, lambda share: progress(share / 2), stop)
    said = recall_shape(FileKind.ROSTER, opened.sheets) if opened.sheets else Choices()
    if said != Choices():
        shown = preview(plan, opened, Request(RosterChoices(**vars(said))), progress, stop)
        if shown.adopted or isinstance(shown.problem, Question):
            return replace(shown, recalled=True)
    return preview(plan, opened, Request(), progress, stop)


def preview(
    plan: Plan, source: RosterSource, request: Request, progress: ShareDone, stop: StopCheck
) -> Preview:
    shown = Preview(source, request)
    try:
        shown = _with_reading(shown, plan, stop)
        assert shown.reading
        progress(0.7)
        shown = _with_strangers(shown, shown.reading, plan)
        assert shown.reading
        reading, planned = shown.reading, plan.forecast.monday
        if reading.monday and planned and reading.monday != planned and not plan.actuals:
            # A history's week is only the one after it, which nobody chose.
            is_meant = bool(plan.history) and not plan.roster and reading.monday > planned
            moves = is_meant if request.moves_plan is None else request.moves_plan
            shown = replace(shown, other_week=reading.monday, moved=moves)
            plan = for_week(plan, reading.monday) if moves else plan
        return replace(shown, adopted=adopt(plan, reading, shown.names, stop))
    except InputError as problem:
        return replace(shown, problem=problem)


def filled_weeks(
    centre: Centre, plan: Plan, shown: Preview, adopted: Plan
) -> tuple[Centre, list[str]]:
    """Every week of the roster, with the people and contracts of the one that was `adopted`."""
    assert shown.reading
    monday, known = plan.forecast.monday, {each.name: each for each in plan.team}
    if (shown.moved and len(centre.weeks) == 1) or not monday:
        plan = for_week(plan, min((m for _, m in shown.reading.weeks), default=shown.other_week))
    had = ((each, known.get(each.name) or Person(each.name)) for each in adopted.team)
    team = (replace(each, leave=was.leave, absences=was.absences) for each, was in had)
    rules = replace(adopted.rules, opening_hours=plan.rules.opening_hours)
    centre = with_week(centre, monday, replace(plan, rules=rules, team=tuple(team)))
    recalled = tuple(recall_answers(_CODES).items()) if shown.request.recalls else ()
    choices = replace(shown.request.choices, remembered_codes=recalled)
    read = partial(shown.source.read, planned=plan.forecast.monday)
    return with_rosters(centre, read, choices, answers=shown.names)


def remember(shown: Preview) -> None:
    choices, codes = shown.request.choices, shown.reading.codes if shown.reading else ()
    remember_answers(_CODES, {c.text: str(c.meaning) for c in codes if c.source == ANSWERED})
    remember_answers(_NAMES, shown.request.names)
    if sheets := shown.source.sheets:
        where = Choices(choices.sheet, choices.cell_range, choices.columns, days=choices.days)
        is_pointed = choices.columns or choices.cell_range
        remember_shape(FileKind.ROSTER, sheets, where if is_pointed else Choices())
        if is_pointed:
            remember_kind(sheets, FileKind.ROSTER)
    remember_answers(_DATES, {"order": choices.date_order} if choices.date_order else {})


def remember_file(path: Path) -> None:
    remember_answers(_FILES, {"last": str(path.absolute())})


def last_file() -> str | None:
    """The roster that was opened most recently."""
    return recall_answers(_FILES).get("last")


def as_last_read(path: Path) -> tuple[RosterChoices, dict[str, str]]:
    """What was said of a roster like this one, and who its names are."""
    sheets = open_roster(path).sheets
    said = RosterChoices(**vars(recall_shape(FileKind.ROSTER, sheets) if sheets else Choices()))
    return replace(said, remembered_codes=tuple(recall_answers(_CODES).items())), recall_answers(
        _NAMES
    )


def _with_reading(shown: Preview, plan: Plan, stop: StopCheck) -> Preview:
    """An earlier answer about dates is used only where this roster's own dates leave it open."""
    choices, recalls = shown.request.choices, shown.request.recalls
    if recalls:
        choices = replace(choices, remembered_codes=tuple(recall_answers(_CODES).items()))
    try:
        reading = shown.source.read(choices, plan.forecast.monday, stop)
    except Question as question:
        order = recall_answers(_DATES).get("order")
        if not (recalls and question.field == "date_order" and order in question.answers.values()):
            raise
        choices = replace(shown.request.choices, date_order=order)  # type: ignore[arg-type]
        again = replace(shown, request=replace(shown.request, choices=choices), recalled=True)
        return _with_reading(again, plan, stop)
    recalled = shown.recalled or any(code.source == REMEMBERED for code in reading.codes)
    return replace(shown, reading=reading, recalled=recalled)


def _with_strangers(shown: Preview, reading: RosterReading, plan: Plan) -> Preview:
    _, strangers = match_names([each.who for each in reading.people], plan.team, {})
    before = recall_answers(_NAMES) if shown.request.recalls else {}
    earlier = {
        each.name: before[each.name]
        for each in strangers
        if before.get(each.name) in ("", *each.others) and each.name not in shown.request.names
    }
    return replace(
        shown,
        strangers=tuple(strangers),
        names={**earlier, **shown.request.names},
        recalled=shown.recalled or bool(earlier),
    )
