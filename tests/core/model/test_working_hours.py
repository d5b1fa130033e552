import pytest

from core.model.text import parse_working_hours


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("9-5:30", "09:00-17:30"),
        ("9am to 5", "09:00-17:00"),
        ("12-8", "12:00-20:00"),
        ("9-11", "09:00-11:00"),
        ("22-6", "22:00-06:00"),
        ("09:00-05:00", "09:00-05:00"),
        ("9-5am", "09:00-05:00"),
    ],
)
def test_an_end_with_no_am_or_pm_is_the_nearer_one(typed, meant):
    assert str(parse_working_hours(typed)) == meant
