import pytest
from PySide6.QtCore import QLocale, QSettings
from PySide6.QtGui import QGuiApplication


@pytest.fixture(autouse=True)
def private_settings(tmp_path_factory):
    """No test sees another's settings, or the real user's."""
    folder = str(tmp_path_factory.mktemp("settings"))
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)


@pytest.fixture(autouse=True)
def empty_clipboard():
    """The offscreen platform frees what was copied only after Python has gone, and crashes."""
    yield
    if isinstance(QGuiApplication.instance(), QGuiApplication):
        QGuiApplication.clipboard().clear()


@pytest.fixture
def british():
    """Pounds, a 24-hour clock and weeks from Monday, whatever the machine's own locale."""
    before = QLocale()
    QLocale.setDefault(QLocale("en_GB"))
    yield
    QLocale.setDefault(before)


@pytest.fixture
def few_weeks(monkeypatch):
    """For tests that edit a roster and do not need its chance to be exact."""
    monkeypatch.setattr("core.arrivals.sampling.FRESH_WEEKS", 100)
