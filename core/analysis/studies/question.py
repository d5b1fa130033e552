"""What every question has in common, and how one is asked."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import ClassVar

from core.analysis.processes import as_they_finish
from core.analysis.remedies import hires_skills
from core.analysis.studies.basis import basis_of, with_study
from core.analysis.studies.trials import Result, Trial, carry_out, with_settings
from core.analysis.studies.words import counted
from core.model.digest import digest_with
from core.model.errors import CallRosterError, Cancelled, InputError
from core.model.jobs import StopCheck, ignore, never
from core.model.plan import Plan
from core.model.solving import Stopped
from core.model.study import Cell, Chart, Column, Study
from core.queueing.banked import actuals_of

Money = Callable[[float], str]
"""Writes an amount as the reader would."""

UNDER_WAY = (
    "This week has begun, and a new roster would change its past. The Live page, or the rescue "
    "verb, finds the cheapest changes from now on. Ask this of next week's plan, or clear the "
    "actuals first."
)


@dataclass(frozen=True)
class Row:
    cells: Mapping[str, Cell]  # by column; those left out are blank
    offer: Result | None = None  # the roster that can be adopted


@dataclass(frozen=True)
class Reply:
    answer: str
    rows: list[Row]
    figures: Mapping[str, float] = field(default_factory=dict)  # those that fit no row
    columns: tuple[Column, ...] = ()  # in place of the question's
    chart: Chart | None = None  # likewise


class Question(ABC):
    key: ClassVar[str]
    text: ClassVar[str]
    columns: ClassVar[tuple[Column, ...]]
    chart: ClassVar[Chart]
    has_rosters: ClassVar[bool] = True  # to adopt
    varies_rules: ClassVar[bool] = False  # a roster is adopted with the rules that it was built to
    rounds: ClassVar[int] = 2  # of trials, each in the light of those before
    for_one_queue: ClassVar[str] = ""  # why it cannot be asked of several, if it cannot

    @staticmethod
    def suits(plan: Plan) -> bool:
        """Whether it is worth offering."""
        return True

    @abstractmethod
    def trials(self, plan: Plan) -> list[Trial]:
        """The most telling first, since the study may be stopped."""

    def further_trials(self, plan: Plan, results: list[Result]) -> list[Trial]:
        """Those that are only worth building in the light of the first."""
        return []

    @abstractmethod
    def reply(self, plan: Plan, results: list[Result], money: Money) -> Reply:
        """From one or more results, in the order of the trials. Any of them may be missing."""


@dataclass(frozen=True)
class Findings:
    """A study, and what a saved plan does not keep of it."""

    question: Question
    study: Study
    offers: tuple[Result | None, ...]  # by row
    figures: Mapping[str, float]
    done: int  # trials
    total: int
    records: tuple[Mapping[str, Cell], ...] = ()  # by row, with the columns that the table omits

    def adopted(self, plan: Plan, row: int) -> Plan:
        """The plan with this row's roster."""
        offer = self.offers[row] if 0 <= row < len(self.offers) else None
        if offer is None:
            raise InputError(f"Row {row + 1} of this table has no roster to adopt.")
        plan = replace(plan, roster=offer.roster)
        if self.question.varies_rules:
            plan = replace(plan, rules=offer.trial.plan.rules, team=offer.trial.plan.team)
            plan = with_study(plan, self.renewed(plan).study)
        as_built = digest_with(with_settings(plan, max_changes=None), plan.roster)
        return replace(plan, report=offer.report and replace(offer.report, basis=as_built))

    def is_in_use(self, plan: Plan, row: int) -> bool:
        """Whether adopting the row would change nothing."""
        if not (offer := self.offers[row]) or offer.roster != plan.roster:
            return False
        own = offer.trial.plan
        return not self.question.varies_rules or (own.rules, own.team) == (plan.rules, plan.team)

    def renewed(self, adopted: Plan) -> "Findings":
        """A row's rules are the very ones that the study varied, so it stays true under them."""
        if not self.question.varies_rules:
            return self
        return replace(self, study=replace(self.study, basis=basis_of(adopted, self.study.key)))


def ask(
    question: Question,
    plan: Plan,
    progress: Callable[[Findings], None] = ignore,
    stop: StopCheck = never,
    money: Money = "{:,.0f}".format,
) -> Findings:
    """A stop returns what has been found, or raises Cancelled if that is nothing."""
    if question.for_one_queue and plan.rules.queues:
        raise InputError(
            f"This question is for one queue, and this plan has several. {question.for_one_queue}"
        )
    basis = basis_of(plan, question.key)
    plan = replace(plan, history=None, studies=())  # each trial is sent to a process
    trials = question.trials(plan)
    if plan.roster and actuals_of(plan) and any(trial.build for trial in trials):
        raise InputError(UNDER_WAY)
    outcomes: dict[int, Result | CallRosterError] = {}
    findings = None
    for rounds_left in reversed(range(question.rounds)):
        first, count = len(outcomes), len(trials)
        for index, outcome in as_they_finish(carry_out, trials[first:], stop):
            outcomes[first + index] = outcome
            if results := _results(outcomes):
                if rounds_left and len(outcomes) == count:
                    trials = [*trials, *question.further_trials(plan, results)]
                findings = _findings(question, plan, trials, outcomes, money, basis)
                progress(findings)
        if stop() or len(outcomes) == len(trials):
            break
    if findings is None:
        raise Cancelled() if stop() else next(iter(_failures(trials, outcomes).values()))
    if findings.done < findings.total:
        answer = f"Stopped after {findings.done} of {findings.total} rosters. "
        answer = (answer + findings.study.answer).strip()
        findings = replace(findings, study=replace(findings.study, answer=answer))
    return findings


_Outcomes = Mapping[int, Result | CallRosterError]  # by the trial's place


def _results(outcomes: _Outcomes) -> list[Result]:
    return [each for _, each in sorted(outcomes.items()) if isinstance(each, Result)]


def _failures(trials: list[Trial], outcomes: _Outcomes) -> dict[str, CallRosterError]:
    ordered = sorted(outcomes.items())
    return {trials[place].label: each for place, each in ordered if not isinstance(each, Result)}


def _findings(
    question: Question,
    plan: Plan,
    trials: list[Trial],
    outcomes: _Outcomes,
    money: Money,
    basis: str,
) -> Findings:
    results = _results(outcomes)
    reply = question.reply(plan, results, money)
    answer = " ".join([reply.answer, *_caveats(results, _failures(trials, outcomes))]).strip()
    keys = [column.key for column in (*question.columns, *reply.columns)]
    records = tuple({key: _cell(row.cells.get(key)) for key in keys} for row in reply.rows)
    columns = tuple(
        column
        for column in reply.columns or question.columns
        if not column.optional or any(record[column.key] for record in records)
    )
    rows = tuple(tuple(record[column.key] for column in columns) for record in records)
    chart = reply.chart or question.chart
    has_shape = len({record[chart.x] for record in records}) > 1
    study = Study(
        question.key, question.text, answer, columns, rows, chart if has_shape else None, basis
    )
    offers = tuple(row.offer for row in reply.rows)
    return Findings(question, study, offers, reply.figures, len(outcomes), len(trials), records)


def _cell(value: Cell) -> Cell:
    return value if value is None or isinstance(value, str) else float(value)


def _caveats(results: list[Result], failures: Mapping[str, CallRosterError]) -> Iterator[str]:
    early = (Stopped.TIME, Stopped.FAILURE)
    if cut := [r for r in results if r.trial.build and r.report and r.report.stopped in early]:
        yield (
            f"The time limit or a solver failure cut {len(cut)} of the builds short, so there may "
            "be cheaper rosters."
        )
    if hired := next((r for r in results if r.figures.get("hires")), None):
        yield from [f"Hires take {skills}."] if (skills := hires_skills(hired.trial.plan)) else ()
    if failures:
        label, reason = next(iter(failures.items()))
        others = f", or for {counted(len(failures) - 1, 'other row')}" * (len(failures) > 1)
        yield f'There is no roster for "{label}"{others}. {reason}'
