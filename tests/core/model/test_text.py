"""Times, hours and days as people type them."""

from contextlib import suppress

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from core.model.errors import InputError
from core.model.hours import Span
from core.model.text import format_days, parse_clock, parse_days, parse_span

PIECES = [*"0123456789:.-–,;/ h²٣\n\0", "24", "00", "am", "pm", " to ", "mon", "sun", "off", "and"]
typed = st.text() | st.lists(st.sampled_from(PIECES), max_size=10).map("".join)


@pytest.mark.parametrize(
    ("text", "minute"),
    [
        ("9", 540),
        ("0930", 570),
        ("9.30", 570),
        ("9h30", 570),
        ("12 am", 0),
        ("5:30 P.M.", 1050),
        ("24:00", 1440),
    ],
)
def test_a_time_is_read_as_people_write_it(text, minute):
    assert parse_clock(text) == minute


def test_hours_and_days_go_round_the_circle():
    assert parse_span("22:00 – 6") == Span(22 * 60, 30 * 60)
    assert parse_days("Fri-Mon") == {4, 5, 6, 0}


@given(st.integers(0, 1439), st.integers(1, 1440), st.frozensets(st.integers(0, 6)))
def test_what_is_shown_can_be_typed_back(start, minutes, days):
    assert parse_span(str(Span(start, start + minutes))) == Span(start, start + minutes)
    assert parse_days(format_days(days)) == days


@given(typed)
@example("9" * 5000)
def test_any_text_gives_a_sound_value_or_our_own_error(text):
    with suppress(InputError):
        assert 0 <= parse_clock(text) <= 1440
    with suppress(InputError):
        assert (span := parse_span(text)) is None or 0 < span.minutes <= 1440
    with suppress(InputError):
        assert parse_days(text) <= set(range(7))
