"""Whether a study still describes the plan that keeps it."""

from dataclasses import replace
from functools import cache

from core.analysis.studies.trials import locked_part
from core.model.digest import digest_with
from core.model.plan import Plan
from core.model.study import Study

STALE = "Out of date: the plan has changed since this was worked out."
_ABOUT_THE_ROSTER = ("what-if", "bounds")  # the others build their own


def basis_of(plan: Plan, key: str) -> str:
    """A digest of what the study with this key is worked out from. It survives saving."""
    return _digest(plan, key in _ABOUT_THE_ROSTER)


def stale_keys(plan: Plan) -> set[str]:
    digest = cache(lambda whole_roster: _digest(plan, whole_roster))
    return {s.key for s in plan.studies if s.basis not in ("", digest(s.key in _ABOUT_THE_ROSTER))}


def marked_studies(plan: Plan) -> list[Study]:
    """For paper, where only the answer can say that a study is out of date."""
    stale = stale_keys(plan)
    return [replace(s, answer=f"{STALE} {s.answer}") if s.key in stale else s for s in plan.studies]


def with_study(plan: Plan, study: Study) -> Plan:
    """It takes the place of the last answer to the same question."""
    studies = {kept.key: kept for kept in (*plan.studies, study)}
    return replace(plan, studies=tuple(studies.values()))


def _digest(plan: Plan, whole_roster: bool) -> str:
    roster = plan.roster if whole_roster else locked_part(plan.roster)
    return digest_with(plan, roster)
