import threading

import pytest

from core.model.errors import InputError
from ui.state.worker import Worker


@pytest.fixture
def worker(qtbot):
    worker = Worker()
    yield worker
    worker.shut_down()


def until_stopped(progress, stop):
    while not stop():
        threading.Event().wait(0.001)
    progress("late")
    return "best so far"


def test_the_job_runs_in_another_thread_and_is_heard_in_this_one(worker, qtbot):
    heard = []
    worker.progressed.connect(lambda step: heard.append((step, threading.get_ident())))
    with qtbot.waitSignal(worker.succeeded) as done:
        worker.start(lambda progress, _stop: (progress({1: "one"}), threading.get_ident())[1])
    assert heard == [({1: "one"}, threading.get_ident())]
    assert done.args != [threading.get_ident()]


def test_a_stopped_job_still_gives_its_result(worker, qtbot):
    worker.start(until_stopped)
    with qtbot.waitSignal(worker.succeeded) as done:
        worker.stop()
    assert done.args == ["best so far"]
    assert not worker.busy


def test_a_new_job_silences_the_old_one(worker, qtbot):
    heard, old_ended = [], threading.Event()
    worker.progressed.connect(heard.append)
    worker.succeeded.connect(heard.append)
    worker.start(lambda progress, stop: (until_stopped(progress, stop), old_ended.set()))
    with qtbot.waitSignal(worker.succeeded):
        worker.start(lambda _progress, _stop: old_ended.wait(5) and "new")
    assert heard == ["new"]


def test_an_error_for_the_user_is_reported_as_a_failure(worker, qtbot):
    def refuse(_progress, _stop):
        raise InputError("No calls.")

    with qtbot.waitSignal(worker.failed) as failure:
        worker.start(refuse)
    assert str(failure.args[0]) == "No calls."


def test_a_bug_is_raised_again_in_the_window_thread(worker, qtbot):
    with qtbot.captureExceptions() as raised:
        worker.start(lambda _progress, _stop: 1 / 0)
        qtbot.waitUntil(lambda: bool(raised))
    assert raised[0][0] is ZeroDivisionError


def test_shutting_down_waits_for_the_job_to_end(worker):
    ended = []
    worker.start(lambda progress, stop: ended.append(until_stopped(progress, stop)))
    worker.shut_down()
    assert ended == ["best so far"]


@pytest.mark.parametrize(("free_wait", "goes_on"), [(600, False), (0, True)])
def test_a_job_gives_way_to_a_busy_window_but_is_not_starved(
    worker, qtbot, monkeypatch, free_wait, goes_on
):
    monkeypatch.setattr("ui.state.worker._FREE_WAIT_SECONDS", free_wait)
    checked = threading.Event()
    with qtbot.waitSignal(worker.succeeded):
        worker.start(lambda _progress, stop: (checked.wait(0.05), stop(), checked.set()))
        assert checked.wait(10 if goes_on else 0.2) == goes_on  # no events are handled meanwhile
