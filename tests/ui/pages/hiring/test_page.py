from dataclasses import replace

import pytest

from tests.core.hiring.test_planning import office, team
from ui.pages.hiring.page import HiringPage
from ui.state.document import Document


@pytest.fixture
def page(qtbot, british):
    document = Document(replace(office(months=3), team=team(16)))
    qtbot.addWidget(page := HiringPage(document))
    page.show()
    yield page
    page.shut_down()
    document.close()


def test_a_plan_is_made_edited_adopted_and_goes_out_of_date(page, qtbot, monkeypatch):
    def settle():
        qtbot.waitUntil(page.share.isEnabled, timeout=120_000)

    document = page.document
    page.job.button.click()
    settle()
    planned, chance = page.found.intakes[0].low, page.months.cells.cell(1, 7).number
    assert page.answer.text().startswith(f"Hire {planned} on 23 Mar 2026; decide by 2 Mar 2026")
    assert "No hiring can reach" in page.warning.text()

    assert page.intakes.write("Edit", {(0, 0): "2"})
    settle()
    assert page.months.cells.cell(1, 7).number < chance - 0.2
    assert page.chart.found.intakes[0].people == 2

    monkeypatch.setattr("ui.kit.widgets.ask", lambda *_: "Add")
    page.adopt.click()
    settle()
    assert len(document.plan.team) == 18

    plan = document.plan
    document.edit("Longer", replace(plan, rules=replace(plan.rules, handle_seconds=400)))
    assert page.warning.text().startswith("Out of date")
    assert not page.share.isEnabled()
    document.undo_stack.undo()
    settle()


def test_a_figure_that_makes_no_sense_is_explained_beside_its_box(page, qtbot):
    field = page.assumptions.fields["attrition_percent"]
    field.submit(lambda: field.read("120"))
    assert "share who leave in a month" in field.problem.text()
    assert page.document.plan.hiring.attrition_percent == 4


def test_months_and_offers_are_typed(page):
    volumes, offers = page.assumptions.volumes, page.assumptions.offers
    assert volumes.write("Edit", {(0, 0): "Apr 2026", (0, 1): "30000"})
    assert not offers.write("Edit", {(1, 0): "Nights"})
    assert offers.write("Edit", {(1, 0): "5X8", (1, 1): "30%"})
    hiring = page.document.plan.hiring
    assert [(each.month.month, each.calls) for each in hiring.volumes] == [(4, 30_000)]
    assert [(each.name, each.most_percent) for each in hiring.offers] == [
        ("Full", 100),
        ("5x8", 30),
    ]
