"""What the reader makes of a roster's cells, and what it asks rather than guesses."""

from contextlib import suppress
from datetime import date, timedelta

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from core.files.reading.choices import Question
from core.files.reading.sources.cells import Sheet, cell_text
from core.files.rosters.adoption import adopt
from core.files.rosters.choices import RosterChoices
from core.files.rosters.opening import RosterSource, open_roster
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.roster import Pause
from core.model.week import DAYS
from tests import plans
from tests.rosters import codes, columns, grids, lists, marks  # noqa: F401
from tests.rosters.week import (
    DATES,
    EXPECTED,
    LAYOUTS,
    MONDAY,
    WEEKS,
    coded,
    grid,
    hours,
    shifts_in,
)

NEXT = MONDAY + timedelta(7)


def one_day(read, text, **choices):
    after = ["08:00-16:00", *[None] * 5]
    rows = [["Name", *DAYS], ["Sample 1", text, *after], ["Sample 2", *["8-16"] * 7]]
    return read(rows, **choices)


def pauses(reading):
    shift = reading.people[0].shifts[0]
    return [(shift.start + b.offset, b.minutes, b.kind, b.paid) for b in shift.pauses]


def test_a_long_gap_makes_a_split_shift_and_a_short_one_an_unpaid_break(read):
    assert pauses(one_day(read, "9-13 / 16-20")) == [(780, 180, Pause.SPLIT, False)]
    assert pauses(one_day(read, "9-12, 1-5")) == [(720, 60, Pause.BREAK, False)]
    assert pauses(one_day(read, "18:00-22:00\n00:30-04:00")) == [(1320, 150, Pause.SPLIT, False)]


def test_a_meeting_or_an_appointment_in_a_cell_is_a_pause(read):
    assert pauses(one_day(read, "9-17; meeting 10-11")) == [(600, 60, Pause.ACTIVITY, True)]
    assert pauses(one_day(read, "9-17, dentist 2-3")) == [(840, 60, Pause.ABSENCE, True)]


def test_absences_keep_their_kind(read):
    for text, kind in [("krank", "Sick"), ("9-17 sick", "Sick"), ("Training", "Training")]:
        person = one_day(read, text).people[0]
        assert (person.away, [shift.day for shift in person.shifts]) == ({0: kind}, [1])


@pytest.mark.parametrize("text", ["X", "U", "ZZ9", "09:00", "AL 9-13", "25:75-30:00"])
def test_what_nothing_explains_is_asked_about_by_its_place(read, text):
    reading = one_day(read, text)
    assert [(code.text, code.place) for code in reading.unknown_codes] == [(text, "B2")]
    answered = one_day(read, text, codes=((text.lower(), "6:00-14:00"),))
    assert not answered.unknown_codes
    assert ("Sample 1", 0, 360, 840) in shifts_in(answered)


def test_an_answer_goes_before_a_legend_and_a_legend_before_an_earlier_answer(read):
    rows, other = codes.legend_in_cells_below(), (("E", "5:00-9:00"),)
    assert shifts_in(read(rows, remembered_codes=other)) == EXPECTED
    assert ("Sample Ash", 0, 300, 540) in shifts_in(read(rows, codes=other))


def test_a_legend_goes_before_a_word_s_usual_meaning(read):
    rows = [*grid(lambda c: "SL" if c == "L" else hours(c)), [], ["SL", "Super late", hours("L")]]
    assert shifts_in(read(rows)) == EXPECTED


def test_another_week_s_roster_is_no_legend(read):
    this, old = grid(lambda c: "Q" if c == "E" else hours(c)), grid(lambda c: hours("D"))
    old[1][1] = "Q"
    assert [code.text for code in read({"Now": this, "Old": old}, sheet="Now").unknown_codes] == [
        "Q"
    ]


def test_an_answer_that_says_nothing_is_refused(read):
    with pytest.raises(InputError, match='"soon" does not say what "E" stands for'):
        read(grid(coded), codes=(("E", "soon"),))


def two_weeks(first_days, second_days):
    return grid(lambda c: "10:00-12:00", first_days), grid(days=second_days)


@pytest.mark.parametrize("arrangement", ["stacked", "along", "sheets"])
@pytest.mark.parametrize("is_dated", [True, False])
def test_of_several_weeks_the_user_picks_one(read, arrangement, is_dated):
    later = [day + timedelta(7) for day in DATES]
    first, second = two_weeks(DATES, later) if is_dated else two_weeks(DAYS, DAYS)
    rows = {
        "stacked": [*first, [], *second],
        "along": [[*a, *b[1:]] for a, b in zip(first, second, strict=True)],
        "sheets": {"A": first, "B": second},
    }[arrangement]
    with pytest.raises(Question, match="2 weeks") as asked:
        read(rows)
    reading = read(rows, week=list(asked.value.answers.values())[1])
    assert shifts_in(reading) == EXPECTED
    assert reading.monday == (NEXT if is_dated else None)
    if is_dated:
        assert shifts_in(read(rows, planned=NEXT)) == EXPECTED


def test_weeks_from_sunday_are_whole_even_where_the_file_stops(read):
    days = [MONDAY + timedelta(day) for day in range(-1, 13)]
    rows = [
        ["Name", *days],
        *([n, *(hours(w[d.weekday()]) for d in days)] for n, w in WEEKS.items()),
    ]
    for monday in (MONDAY, NEXT):
        assert shifts_in(read(rows, week=monday)) == EXPECTED


@pytest.mark.parametrize("title", ["Week of 4 May 2026", "w/e 10/05/2026", "Dienstplan KW 19/2026"])
def test_a_title_dates_the_week(read, title):
    assert read([[title], *grid()]).monday == MONDAY


def test_day_names_are_trusted_over_a_template_s_stale_dates(read):
    reading = read([[None, *(day + timedelta(1) for day in DATES)], *grid()])
    assert (shifts_in(reading), reading.monday) == (EXPECTED, None)
    assert "names were trusted" in reading.warnings[0]


def test_a_date_that_could_be_either_is_asked_about(read):
    rows = [["Name", "Date", "Hours"], ["Sample 1", "04/05/2026", "9-17"]]
    with pytest.raises(Question, match="Which date"):
        read(rows)
    assert read(rows, date_order="mdy").monday == date(2026, 3, 30)


def test_two_versions_of_one_week_are_asked_about(read):
    draft, final = two_weeks(DATES, DATES)
    with pytest.raises(Question, match="Which is the roster"):
        read({"Draft": draft, "Final": final})
    assert shifts_in(read({"Draft": draft, "Final": final}, sheet="final")) == EXPECTED


def test_namesakes_are_told_apart_by_number_or_else_refused(read):
    rows = [["No", "Name", *DAYS], [1, "Sample", *["9-17"] * 5], [2, "Sample", *["10-18"] * 5]]
    assert [each.who.name for each in read(rows).people] == ["Sample (1)", "Sample (2)"]
    with pytest.raises(InputError, match="Sample has two shifts on Monday, in B2 and B3"):
        read([row[1:] for row in rows])


def test_names_that_look_like_days_or_totals_are_people(read):
    names = ["Sam", "Mar", "Jo", "Soma", "Al", "Agent 7"]
    rows = [
        ["Name", *DAYS],
        *([name, *row[1:]] for name, row in zip(names, grid()[1:], strict=True)),
    ]
    for laid_out in (rows, list(zip(*rows, strict=True))):
        assert [each.who.name for each in read(laid_out).people] == names


def test_section_titles_are_teams(read):
    head, *rows = grid()
    people = read([head, ["Sales"], *rows[:2], ["Support"], *rows[2:]]).people
    assert [each.who.team for each in people] == ["Sales"] * 2 + ["Support"] * 4


@pytest.mark.parametrize(
    ("separator", "encoding"), [(";", "cp1252"), ("\t", "utf-16"), ("|", "utf-8-sig")]
)
def test_any_separator_and_encoding_will_do(saved, separator, encoding):
    rows = [["Équipe du soir"], [], *grid(), ["Zoë Müller", "9-17"]]
    reading = open_roster(saved(rows, separator, encoding)).read(RosterChoices())
    assert shifts_in(reading) == EXPECTED | {("Zoë Müller", 0, 540, 1020)}


def test_pasted_cells_are_read_as_a_file_is():
    text = "\r\n".join("\t".join(row) for row in grid())
    assert shifts_in(open_roster(text).read(RosterChoices())) == EXPECTED


def test_what_is_no_roster_or_too_large_is_refused_with_the_cause(read, saved):
    with pytest.raises(InputError, match="No roster was found"):
        read([["Name", "Team"], ["Sample 1", "Sales"]])
    with pytest.raises(InputError, match="more than 1,000,000 cells"):
        open_roster(saved([["x"] * 1000] * 1001))


ODD_CELLS = [
    None,
    "x",
    "-",
    "9-17",
    "00:00-00:00",
    "23:50-23:55",
    "Mon",
    "Total",
    "Key",
    "a=",
    "Start",
    "lunch 1-2",
    "sick 9-10",
    "35:00-36:00",
    "\0",
    0.0,
    1.0,
    24.0,
    2500.0,
    1e9,
    MONDAY,
]


@settings(max_examples=50, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(st.sampled_from(LAYOUTS), st.data())
def test_a_damaged_roster_is_read_or_refused_but_never_crashes(layout, data):
    rows = layout()
    rows = next(iter(rows.values())) if isinstance(rows, dict) else rows
    width = max(map(len, rows))
    cells = [[cell_text(cell) or None for cell in [*row, *[None] * width][:width]] for row in rows]
    places = st.tuples(st.integers(0, min(len(cells), 12) - 1), st.integers(0, min(width, 12) - 1))
    for (row, column), cell in data.draw(st.lists(st.tuples(places, st.sampled_from(ODD_CELLS)))):
        cells[row][column] = cell
    with suppress(InputError):
        reading = RosterSource([Sheet("Rota", cells)]).read(RosterChoices())
        assert adopt(Plan(plans.forecast()), reading).plan.roster.lines
