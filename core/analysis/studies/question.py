"""What every question has in common, and how one is asked."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import ClassVar

from core.analysis.processes import as_they_finish
from core.analysis.studies.basis import basis_of, with_study
from core.analysis.studies.trials import Result, Trial, carry_out
from core.model.errors import CallRosterError, Cancelled, InputError
from core.model.jobs import StopCheck, ignore, never
from core.model.plan import Plan
from core.model.solving import Stopped
from core.model.study import Cell, Chart, Column, Study

Money = Callable[[float], str]
"""Writes an amount as the reader would."""


@dataclass(frozen=True)
class Row:
    cells: Mapping[str, Cell]  # by column; those left out are blank
    offer: Result | None = None  # the roster that can be adopted


@dataclass(frozen=True)
class Reply:
    answer: str
    rows: list[Row]
    figures: Mapping[str, float] = field(default_factory=dict)  # those that fit no row


class Question(ABC):
    key: ClassVar[str]
    text: ClassVar[str]
    columns: ClassVar[tuple[Column, ...]]
    chart: ClassVar[Chart]
    has_rosters: ClassVar[bool] = True  # to adopt
    varies_rules: ClassVar[bool] = False  # a roster is adopted with the rules that it was built to

    @abstractmethod
    def trials(self, plan: Plan) -> list[Trial]:
        """The most telling first, since the study may be stopped."""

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

    def adopted(self, plan: Plan, row: int) -> Plan:
        """The plan with this row's roster."""
        offer = self.offers[row] if 0 <= row < len(self.offers) else None
        if offer is None:
            raise InputError(f"Row {row + 1} of this table has no roster to adopt.")
        plan = replace(plan, roster=offer.roster, report=offer.report)
        if not self.question.varies_rules:
            return plan
        plan = replace(plan, rules=offer.trial.plan.rules, team=offer.trial.plan.team)
        return with_study(plan, self.renewed(plan).study)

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
    basis = basis_of(plan, question.key)
    plan = replace(plan, history=None, studies=(), report=None)  # each trial is sent to a process
    trials = question.trials(plan)
    results: dict[int, Result] = {}
    failures: dict[str, CallRosterError] = {}
    findings = None
    for done, (index, result) in enumerate(as_they_finish(carry_out, trials, stop), 1):
        if isinstance(result, Result):
            results[index] = result
        else:
            failures[trials[index].label] = result
        if results:
            ordered = [results[place] for place in sorted(results)]
            reply = question.reply(plan, ordered, money)
            answer = " ".join([reply.answer, *_caveats(ordered, failures)]).strip()
            study = Study(
                question.key,
                question.text,
                answer,
                question.columns,
                tuple(_cells(row, question.columns) for row in reply.rows),
                question.chart,
                basis,
            )
            offers = tuple(row.offer for row in reply.rows)
            findings = Findings(question, study, offers, reply.figures, done, len(trials))
            progress(findings)
    if findings is None:
        raise Cancelled() if stop() else next(iter(failures.values()))
    if findings.done < findings.total:
        answer = f"Stopped after {findings.done} of {findings.total} rosters. {answer}".strip()
        findings = replace(findings, study=replace(findings.study, answer=answer))
    return findings


def _cells(row: Row, columns: tuple[Column, ...]) -> tuple[Cell, ...]:
    values = (row.cells.get(column.key) for column in columns)
    return tuple(v if v is None or isinstance(v, str) else float(v) for v in values)


def _caveats(results: list[Result], failures: Mapping[str, CallRosterError]) -> Iterator[str]:
    def labels(chosen: Callable[[Result], bool]) -> str:
        return "; ".join(dict.fromkeys(r.trial.label for r in results if chosen(r)))

    if thin := labels(lambda result: result.thin):
        yield f"Below the minimum staff at times: {thin}."
    early = (Stopped.TIME, Stopped.FAILURE)
    if cut := labels(lambda result: result.report is not None and result.report.stopped in early):
        yield f"Cut short by the time limit or a solver failure, so perhaps dearer: {cut}."
    if failures:
        first = next(iter(failures.values()))
        yield f"No roster for {'; '.join(failures)}. {first}"
