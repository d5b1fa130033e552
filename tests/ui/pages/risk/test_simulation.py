from dataclasses import replace

import pytest

from core.analysis import simulation
from core.analysis.rehearsal import with_actuals_like
from core.model.agreement import Agreement, Period
from core.model.roster import Roster
from tests.plans import forecast, staffed_office
from ui.pages.risk.simulation import SimulationBar
from ui.state.document import Document


@pytest.fixture
def document(qapp):
    document = Document(staffed_office())
    yield document
    document.close()


@pytest.fixture
def bar(qtbot, document):
    bar = SimulationBar(document)
    qtbot.addWidget(bar)
    bar.show()
    yield bar
    bar.shut_down()


def test_stop_keeps_the_weeks_played_until_the_roster_changes(qtbot, document, bar):
    heard = []
    bar.simulated.connect(heard.append)
    with qtbot.waitSignal(bar.job.worker.progressed, timeout=60_000):
        bar.job.button.click()
    assert (bar.job.button.text(), bar.job.progress.isVisible()) == ("Stop", True)
    with qtbot.waitSignal(bar.simulated, timeout=60_000):
        bar.job.button.click()
    assert 0 < len(heard[0]) < 1000
    assert f"of {len(heard[0])} weeks met 80/20" in bar.verdict.text()

    document.edit("Rename", replace(document.plan, title="Renamed"))
    assert len(heard) == 1
    document.edit("Remove", replace(document.plan, roster=Roster(document.plan.roster.lines[1:])))
    assert heard[1] is None
    assert "weeks met" not in bar.verdict.text()


def test_an_edit_ends_a_run_and_without_a_roster_none_can_start(document, bar):
    bar.job.button.click()
    document.edit("Clear", replace(document.plan, roster=None))
    assert not bar.job.worker.busy
    assert not bar.job.button.isEnabled()


def test_a_refusal_is_shown_in_place(qtbot, document, bar):
    document.edit("Scale", replace(document.plan, forecast=forecast(peak=500_000)))
    with qtbot.waitSignal(bar.job.worker.failed, timeout=60_000):
        bar.job.button.click()
    assert "at most 5,000,000" in bar.verdict.text()


def test_the_verdict_is_adopted_and_given_up_each_in_one_step(qtbot, document, bar, monkeypatch):
    monkeypatch.setattr(simulation, "in_processes", lambda work, tasks, _: map(work, tasks))
    monkeypatch.setattr(simulation, "_MOST_WEEKS", 40)
    assert not bar.adopt.isVisible()
    with qtbot.waitSignal(bar.simulated, timeout=60_000):
        bar.job.button.click()
    assert "occupancy" in bar.verdict.text()
    qtbot.waitUntil(bar.adopt.isVisible)
    bar.adopt.click()
    assert document.plan.simulated.lift > 0
    assert "go by the simulation: +" in bar.verdict.text()
    bar.drop.click()
    assert (document.plan.simulated.adopted, document.undo_stack.count()) == (None, 2)


@pytest.mark.parametrize(
    "change",
    [
        lambda plan: with_actuals_like(plan, 1.1),
        lambda plan: replace(plan, agreement=Agreement(Period.MONTH)),
    ],
    ids=["actuals", "month"],
)
def test_whole_weeks_give_no_second_chance_beside_one_that_counts_more(
    qtbot, document, bar, monkeypatch, change
):
    monkeypatch.setattr(simulation, "_MOST_WEEKS", 40)
    document.edit("Change", change(document.plan))
    with qtbot.waitSignal(bar.simulated, timeout=60_000) as outline:
        bar.job.button.click()
    assert outline.args == [None]
    assert "gives no chance of its own" in bar.verdict.text()
    assert bar.adopt.isVisible()
