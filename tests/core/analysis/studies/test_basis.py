from dataclasses import replace

from core.analysis.studies.basis import STALE, basis_of, marked_studies, stale_keys
from core.analysis.studies.trials import with_rules
from core.files.workbook import load_plan, save_plan
from core.model.roster import Roster
from core.model.study import Column, Study, Unit
from tests.full_plan import every_feature_plan
from tests.plans import staffed_office


def studied(plan):
    columns = (Column("people", "People", Unit.NUMBER),)
    studies = tuple(
        Study(key, "How many?", "Two.", columns, ((2.0,),), basis=basis_of(plan, key))
        for key in ("tradeoff", "what-if")
    )
    return replace(plan, studies=studies)


def test_saving_and_reopening_makes_no_study_stale(tmp_path):
    save_plan(studied(every_feature_plan()), tmp_path / "plan.xlsx")
    reopened = load_plan(tmp_path / "plan.xlsx")
    assert all(study.basis for study in reopened.studies)
    assert stale_keys(reopened) == set()


def test_a_change_to_the_rules_makes_every_study_stale_and_a_new_title_none():
    plan = studied(staffed_office())
    assert stale_keys(with_rules(plan, wage=11)) == {"tradeoff", "what-if"}
    assert stale_keys(replace(plan, title="Another name")) == set()


def test_a_change_to_the_roster_matters_only_to_a_study_of_it_unless_it_is_a_lock():
    plan = studied(staffed_office())
    first, *rest = plan.roster.lines
    assert stale_keys(replace(plan, roster=Roster(tuple(rest)))) == {"what-if"}
    locked = Roster((replace(first, locked=True), *rest))
    assert stale_keys(replace(plan, roster=locked)) == {"tradeoff", "what-if"}


def test_on_paper_a_stale_study_says_so():
    studies = marked_studies(replace(studied(staffed_office()), roster=None))
    assert [study.answer for study in studies] == ["Two.", f"{STALE} Two."]
