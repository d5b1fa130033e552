from dataclasses import replace

import pytest
from PySide6.QtWidgets import QWidget

from core.rostering.editing.bookings import set_away
from tests.plans import MONDAY, forecast
from tests.rostered_team import rostered_team
from ui.pages.roster.prompts import Prompts
from ui.state.document import Document

pytestmark = pytest.mark.usefixtures("british", "few_weeks")


def test_a_second_sickness_adds_to_the_first_ones_offer_and_a_thin_evening_is_not_enough(qtbot):
    document = Document(replace(rostered_team(12), forecast=forecast(30, monday=MONDAY)))
    qtbot.addWidget(page := QWidget())
    (prompts := Prompts(document)).setParent(page)
    page.show()
    for name in ("Sample 003", "Sample 007"):
        document.edit("Sick", set_away(document.plan, [(name, 1)], "Sick"))
        qtbot.waitUntil(lambda: not prompts.worker.busy, timeout=30_000)
    said, before = prompts.message.text(), document.plan.roster
    assert said.startswith("Without Sample 003 and Sample 007 on Tuesday")
    assert "18:00 is under the" in said
    assert "still enough" not in said
    prompts.buttons[0].click()
    assert len(set(document.plan.roster.lines) - set(before.lines)) == 2
    prompts.worker.shut_down()
    document.close()
