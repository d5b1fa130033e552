import gc
import threading
import weakref

import pytest
from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ui.kit.waiting import wait_for
from ui.state.worker import Worker


@pytest.fixture(autouse=True)
def as_a_program_starts(qapp):
    gc.collect()
    gc.enable()


def drop_a_qt_object():
    """Only the collector can free it. The list then gets the thread that did."""
    freed_on, dropped = [], QObject()
    dropped.itself = dropped
    weakref.finalize(dropped, lambda: freed_on.append(threading.current_thread()))
    return freed_on


def many_objects():
    return [[] for _ in range(40_000)]  # more than any threshold that the program sets


def test_what_the_window_drops_is_freed_on_its_own_thread_however_busy_a_job_is(qtbot):
    worker, made, kept = Worker(), threading.Event(), []
    freed_on = drop_a_qt_object()
    worker.start(lambda *_: (kept.extend(many_objects()), made.set()))
    assert made.wait(30)
    qtbot.waitUntil(lambda: bool(freed_on))
    worker.shut_down()
    assert freed_on == [threading.main_thread()]


def test_collecting_waits_for_a_file_and_then_goes_on(qtbot):
    qtbot.addWidget(window := QWidget())

    def read():
        freed_on, cells = drop_a_qt_object(), many_objects()
        threading.Event().wait(0.25)
        return list(freed_on), freed_on, cells

    meanwhile, freed_on, _cells = wait_for(window, "Reading", read)
    assert meanwhile == []
    qtbot.waitUntil(lambda: freed_on == [threading.main_thread()])
