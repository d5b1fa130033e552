import pytest

from core.model.errors import InputError
from core.model.hours import Span
from core.rostering.editing.day_text import Entry, parse_entry


def hours(start, end):
    return Span(round(60 * start), round(60 * end))


@pytest.mark.parametrize(
    ("text", "entry"),
    [
        ("9-12, 16-20", Entry((hours(9, 12), hours(16, 20)))),
        ("9 am - 5:30 pm", Entry((hours(9, 17.5),))),
        ("9:15", Entry(start=555)),
        (" OFF ", Entry(())),
        ("Sick", Entry(away="Sick")),
        ("holiday", Entry(away="Leave")),
        ("unpaid leave", Entry(away="Unpaid leave")),
        ("jury duty all day", Entry(away="Jury duty")),
        ("no meeting", Entry(cancelled=("meeting",))),
    ],
)
def test_a_day_reads_as_a_scheduler_means_it(text, entry):
    assert parse_entry(text) == entry


@pytest.mark.parametrize(
    ("text", "name", "when", "private"),
    [
        ("meeting 10-11", "Meeting", hours(10, 11), False),
        ("training 2-4", "Training", hours(14, 16), False),
        ("training 2-4pm", "Training", hours(14, 16), False),
        ("training 02:00-04:00", "Training", hours(2, 4), False),
        ("10:30 to 11 team huddle", "Team huddle", hours(10.5, 11), False),
        ("1:1 10-10:30", "1:1", hours(10, 10.5), False),
        ("dentist 11-1", "Dentist", hours(11, 13), True),
        ("leave 11-13", "Leave", hours(11, 13), True),
        ("admin tribunal 11-13", "Admin tribunal", hours(11, 13), True),
    ],
)
def test_a_word_before_hours_is_private_unless_it_names_work(text, name, when, private):
    entry = parse_entry(text)
    (booking,) = entry.bookings
    assert (booking.name, booking.readings[0], booking.private) == (name, when, private)
    assert entry.parts is None


def test_the_plans_own_names_decide_what_is_private():
    entry = parse_entry(
        "9-17; fire drill 10-11, union meeting 2-3", ["Union meeting"], ["Fire drill"]
    )
    assert entry.parts == (hours(9, 17),)
    assert [(b.name, b.private) for b in entry.bookings] == [
        ("Fire drill", False),
        ("Union meeting", True),
    ]


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("late", "Write it like 9-17:30"),
        ("meeting", 'Write it like "meeting 10-11"'),
        ("meeting 10-25", '"25" is not a time of day'),
        ("9-17, sick", '"sick 11-13"'),
        ("16-20, 09-12", "in order"),
    ],
)
def test_what_cannot_be_read_says_how_to_write_it(text, advice):
    with pytest.raises(InputError, match=advice):
        parse_entry(text)
