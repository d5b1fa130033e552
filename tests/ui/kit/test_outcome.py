from dataclasses import replace

import pytest

from core.model.solving import Bounds
from tests.plans import staffed_office
from ui.kit.outcome import nearness

pytestmark = pytest.mark.usefixtures("british")

TEAM = staffed_office(4)
NO_TEAM = replace(TEAM, team=())


@pytest.mark.parametrize(
    ("plan", "lower", "text"),
    [
        (NO_TEAM, 995, "at most 0.50% dearer than the best possible"),
        (TEAM, 995, "at most 0.50% dearer than the best for this team"),
        (NO_TEAM, 939, "at worst 7% from the best possible"),
        (TEAM, 930, "at worst 7% from the best for this team"),
        (TEAM, 0, ""),
    ],
)
def test_nearness_claims_no_more_than_the_bounds_prove(plan, lower, text):
    assert nearness(plan, Bounds(1, lower, 1000)) == text
