import gc
import os
from fnmatch import fnmatch
from pathlib import Path
from uuid import uuid4

import pytest
from hypothesis import settings

from ui.state.garbage import collect_what_is_due

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if "WINDIR" in os.environ:  # where the offscreen platform finds no fonts by itself
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

SHARED = Path(__file__).parents[2] / "shared"


@pytest.fixture(autouse=True)
def data_folder(tmp_path_factory, monkeypatch):
    """Autosaves and the log of each test go here, and never to the real user's folder."""
    folder = tmp_path_factory.getbasetemp() / f"data-{uuid4().hex}"
    monkeypatch.setenv("CALLROSTER_DATA", str(folder))
    return folder


@pytest.fixture(autouse=True)
def collected_between_tests():
    """Qt objects that a test drops must not be destroyed on pytest's threads, or a later job's."""
    gc.disable()
    yield
    collect_what_is_due()


@pytest.fixture
def shared():
    """The reference material beside the project, which not every checkout has."""
    if not SHARED.is_dir():
        pytest.skip("needs the reference material in ../shared")
    return SHARED


@pytest.fixture
def in_this_process(monkeypatch):
    """For studies whose desks solve sooner than a pool starts. The last trial ends first."""

    def one_by_one(work, tasks, stop):
        for index in reversed(range(len(tasks))):
            if not stop():
                yield index, work(tasks[index])

    monkeypatch.setattr("core.analysis.studies.question.as_they_finish", one_by_one)


# These build rosters, start processes, drive the whole window or go through many files.
_SLOW = [
    "core/analysis/*",
    "core/arrivals/*",
    "core/hiring/*",
    "core/rostering/test_*",
    "core/schedule/*",
    "core/solver/paper/*",
    "core/files/test_*",
    "core/files/workbook/*",
    "core/files/rosters/test_layouts*",
    "core/files/reading/test_fuzz*",
    "packaging/*",
    "ui/test_*",
    "ui/cli/*",
    "ui/printing/*",
    "ui/window/*",
]


def pytest_collection_modifyitems(items):
    for item in items:
        if any(fnmatch(item.nodeid, f"tests/{pattern}") for pattern in _SLOW):
            item.add_marker(pytest.mark.slow)
    gc.freeze()  # all that is loaded by now lives to the end, and would slow every collection
