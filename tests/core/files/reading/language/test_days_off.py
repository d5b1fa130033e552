import pytest

from core.files.reading.language.days_off import absence_named, is_day_off


@pytest.mark.parametrize("text", ["OFF", "Day off", "WO", "W/O", "-", "—", "frei", "Descanso", "0"])
def test_a_day_off_is_not_an_absence(text):
    assert is_day_off(text)
    assert absence_named(text) is None


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("AL", "Leave"),
        ("A/L", "Leave"),
        ("Resturlaub", "Leave"),
        ("Congé", "Leave"),
        ("Férias", "Leave"),
        ("Sick leave", "Sick"),
        ("KRANK", "Sick"),
        ("Unpaid leave", "Unpaid leave"),
        ("Zahnarzt", "Appointment"),
    ],
)
def test_an_absence_is_known_by_its_kind(text, kind):
    assert absence_named(text) == kind
    assert not is_day_off(text)


@pytest.mark.parametrize("text", ["F", "U", "X", "Early", "Office", "Al Smith", "9-17"])
def test_a_letter_or_a_shift_is_neither(text):
    assert not is_day_off(text)
    assert absence_named(text) is None
