from dataclasses import replace

import pytest

from core.analysis.scoring import score_plan
from core.model.roster import Roster
from core.model.time_off import Absence
from core.schedule.weeks import remove_week
from tests.centres import MONDAYS, small_centre
from tests.plans import staffed_office
from ui.state.document import Document

OFFICE = staffed_office(4)


@pytest.fixture
def document(qtbot):
    document = Document(OFFICE)
    qtbot.waitUntil(lambda: document.score is not None, timeout=20_000)
    yield document
    document.close()


def with_lines(count):
    return replace(OFFICE, roster=Roster(OFFICE.roster.lines[:count]))


def without_first_shift():
    first, *rest = OFFICE.roster.lines
    return replace(OFFICE, roster=Roster((replace(first, shifts=first.shifts[1:]), *rest)))


def test_an_edit_is_undone_and_redone(document):
    document.edit("Rename", replace(OFFICE, title="Renamed"))
    assert document.undo_stack.undoText() == "Rename"
    document.undo_stack.undo()
    assert document.plan == OFFICE
    document.undo_stack.redo()
    assert document.plan.title == "Renamed"


def test_an_edit_that_changes_nothing_is_not_a_step(document):
    document.edit("Nothing", replace(OFFICE))
    assert document.undo_stack.count() == 0


def test_a_hand_edit_is_scored_at_once_and_the_score_before_is_kept(document):
    document.edit("Day off", without_first_shift())
    assert document.previous_score.labor_cost == 4 * 5 * 8 * 10
    assert document.score.labor_cost == 4 * 5 * 8 * 10 - 80
    assert document.score.mean_tsf < document.previous_score.mean_tsf


def test_after_a_burst_of_edits_every_score_shown_describes_the_plan_shown(document, qtbot):
    seen = []
    document.scored.connect(lambda: seen.append((document.plan, document.score)))
    for seconds in (200, 250, 350):
        document.edit("AHT", replace(OFFICE, rules=replace(OFFICE.rules, handle_seconds=seconds)))
    qtbot.waitUntil(lambda: document.score is not None, timeout=20_000)
    [(plan, score)] = [pair for pair in seen if pair[1]]
    assert plan.rules.handle_seconds == 350
    assert score.mean_tsf == pytest.approx(score_plan(plan).mean_tsf)


def test_a_series_is_one_step_and_is_compared_with_what_came_before_it(document, qtbot):
    before, build = document.score, object()
    for count in (3, 2):
        document.edit("Build", with_lines(count), build)
        qtbot.waitUntil(lambda: document.score is not None, timeout=20_000)
    assert (document.undo_stack.count(), document.score.people) == (1, 2)
    assert document.previous_score is before
    document.undo_stack.undo()
    assert document.plan == OFFICE


def test_two_series_are_two_steps(document):
    document.edit("Build", with_lines(3), object())
    document.edit("Build", with_lines(2), object())
    assert document.undo_stack.count() == 2


def test_a_series_that_goes_on_after_a_save_leaves_the_plan_unsaved(document):
    build = object()
    document.edit("Build", with_lines(3), build)
    document.undo_stack.setClean()
    document.edit("Build", with_lines(2), build)
    assert not document.undo_stack.isClean()


def test_a_rehearsed_plan_stays_out_of_sight_and_then_appears_with_its_score(document, qtbot):
    with qtbot.waitSignal(document.scored_ahead, timeout=20_000):
        assert document.score_ahead(with_lines(2))
    assert document.score.people == 4
    document.edit("Build", with_lines(2), object())
    assert document.score.people == 2


def test_opening_a_plan_leaves_nothing_to_undo_or_compare_with(document):
    document.edit("Day off", without_first_shift())
    document.reset(replace(OFFICE, roster=None))
    assert not document.undo_stack.canUndo()
    assert (document.score, document.previous_score) == (None, None)


def test_leave_typed_in_one_week_reaches_another_as_one_step(qtbot):
    document = Document(small_centre())
    document.show_week(MONDAYS[0])
    first, *others = document.plan.team
    away = replace(first, absences=(Absence(first=MONDAYS[3], last=MONDAYS[3]),))
    document.edit("Add leave", replace(document.plan, team=(away, *others)))
    document.show_week(MONDAYS[3])
    assert document.plan.days_away(first.name) == {0}
    assert document.undo_stack.count() == 1

    document.undo_stack.undo()
    assert document.monday == MONDAYS[0]
    assert not document.centre.week(MONDAYS[3]).days_away(first.name)


def test_a_week_cannot_be_moved_onto_another(qtbot):
    document = Document(centre := small_centre())
    document.show_week(MONDAYS[0])
    moved = replace(document.plan.forecast, monday=MONDAYS[1])
    with qtbot.waitSignal(document.refused) as refusal:
        document.edit("Move", replace(document.plan, forecast=moved))
    assert f"a week of {MONDAYS[1]} already" in refusal.args[0]
    assert document.centre is centre


def test_removing_the_chosen_week_shows_the_nearest_and_undo_comes_back(qtbot):
    document = Document(small_centre())
    document.show_week(MONDAYS[3])
    document.edit_centre("Remove", remove_week(document.centre, MONDAYS[3]))
    assert document.plan.forecast.monday == MONDAYS[2]
    document.undo_stack.undo()
    assert document.plan.forecast.monday == MONDAYS[3]
