import subprocess
import sys
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import pytest

from core.model.roster import Break, Shift
from core.moved import MOVED

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_a_moved_module_is_the_same_object_under_its_old_name(old, new):
    assert import_module(old) is import_module(new)
    assert import_module(new).__name__ == new
    assert not (ROOT / f"{old.replace('.', '/')}.py").exists()


def test_an_old_name_can_be_the_first_thing_that_a_program_imports():
    script = "from ui import formats; from ui.history.panel import HistoryPanel"
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


def test_a_renamed_field_is_still_given_read_and_replaced_by_its_old_name():
    lunch = Break("Lunch", 240, 30)
    shift = Shift(0, 540, 480, breaks=(lunch,))
    assert shift.breaks == shift.pauses == (lunch,)
    assert replace(shift, breaks=()) == replace(shift, pauses=()) == Shift(0, 540, 480)


def test_a_renamed_class_is_the_same_class_under_its_old_name_in_its_old_module():
    old = import_module("core.solver.weeks.job").Job
    assert old is import_module("core.solver.weeks.choices").WeekChoices
