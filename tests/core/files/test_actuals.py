from dataclasses import replace

import pytest

from core.files.actuals import Doubt, enter_file, enter_text, entering
from core.model.errors import InputError
from core.model.week import DAYS, format_clock
from core.queueing.banked import actuals_of
from tests.plans import MONDAY, staffed_office

OFFICE = staffed_office(12)
NOON = 2 * 1440 + 720
CALLS = [round(calls) for calls in OFFICE.calls[:120]]


def report(heading="Day,Time,Calls offered,Answered in time", row="{day},{time},{calls},{good}"):
    rows = (
        row.format(
            day=DAYS[at // 48],
            date=f"{2 + at // 48:02d}/03/2026",
            time=format_clock(30 * at),
            calls=calls,
            good=calls * 3 // 4,
        )
        for at, calls in enumerate(CALLS)
    )
    return "\n".join([heading, *rows]) + "\n"


def entered(text, plan=OFFICE, answers=None):
    return enter_text(plan, text, answers).plan.actuals


def figures(actuals):
    return [(r.first_minute, r.end, r.calls, r.in_time, r.level_percent) for r in actuals.reports]


@pytest.mark.parametrize(
    "text",
    [
        report(),
        report(
            "Report\n\nDatum;Uhrzeit;Angeboten;Angenommen innerhalb 20 s",
            "{date};{time};{calls};{good}",
        ),
        report("Start\tOffered\tAnswered within 20s", "{date} {time}\t{calls}\t{good}"),
    ],
    ids=["days", "German", "pasted"],
)
def test_a_report_by_interval_is_read_in_any_layout(text):
    expected = [(30 * at, 30 * at + 30, n, n * 3 // 4, None) for at, n in enumerate(CALLS)]
    assert figures(entered(text)) == expected


@pytest.mark.parametrize("level", ["75%", "75", "0.75"])
def test_a_service_level_may_be_a_percentage_or_a_share(level):
    actuals = entered(report("Day,Time,Calls,Service level", f"{{day}},{{time}},{{calls}},{level}"))
    assert {each.level_percent for each in actuals.reports if each.calls} == {75}


def test_queues_are_added_up_and_their_service_weighed_by_calls():
    rows = [
        f"Mon,{t},{q}" for t in ("08:00", "08:30", "09:00") for q in ("Sales,10,50", "Care,30,90")
    ]
    first = entered("\n".join(["Day,Time,Queue,Calls,SL %", *rows])).reports[0]
    assert (first.calls, first.level_percent) == (40, 80)


@pytest.mark.parametrize(
    "text",
    [
        "Day,Offered,Service level\nMon,700,80%\nTue,760,71%\nWed 12:00,250,76%\nTotal,1710,75%",
        "So far\n\n;Mon;Tue;Wed 12:00\nCalls;700;760;250\nSL;0,8;0,71;0,76",
        "Mon 700 calls at 80%\nTue 760 at 71%\nWed: 250 calls at 76% by noon",
    ],
    ids=["down", "across", "typed"],
)
def test_day_totals_are_read(text):
    days = [(0, 1440, 700, None, 80), (1440, 2880, 760, None, 71), (2880, NOON, 250, None, 76)]
    assert figures(entered(text)) == days


@pytest.mark.parametrize(
    "text",
    [
        "4,100 calls at 76% up to Wednesday 12:00",
        "4.100 Anrufe, 76 % bis Mittwoch 12:00",
        "Up to 4 March 12pm, 4100 calls at 76%",
    ],
)
def test_a_sentence_is_the_whole_week_so_far(text):
    assert figures(entered(text)) == [(0, NOON, 4100, None, 76)]


def test_a_newer_report_replaces_only_what_it_overlaps():
    plan = enter_text(OFFICE, "Mon 700 calls at 80%\nTue 300 calls at 70% by 12:00").plan
    actuals = entered("Tue 760 calls at 75%", plan)
    assert figures(actuals) == [(0, 1440, 700, None, 80), (1440, 2880, 760, None, 75)]


def test_zeros_for_times_still_to_come_are_not_a_lull():
    assert entered(report() + "Wed,12:00,0,0\nWed,12:30,0,0").now == NOON


def test_calls_alone_are_said_to_be_estimated():
    found = enter_text(OFFICE, report("Day,Time,Calls", "{day},{time},{calls}"))
    assert "estimated" in found.warnings[-1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Date,Calls\n2026-03-09,700\n2026-03-10,700", "B3 is of 2026-03-10.* week of 2026-03-02"),
        ("1700 calls at 80% up to 11 March", "not in the plan's week"),
        (
            report(row="{day},{time},{good},{calls}"),
            r"Mon 08:00, in C18, has more answered in time",
        ),
        (report() + "Wed,12:00,-4,0", "C122 are negative"),
        (report("Day,Time,Calls,SL", "{day},{time},{calls},140"), "over 100%"),
        (report("Day,Time,Answered,Answered in time"), "no calls offered"),
        ("76% up to Wednesday", "no number of calls"),
        ("Hello", "No calls were found"),
    ],
)
def test_what_cannot_be_so_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        entered(text)


@pytest.mark.parametrize("last", ["Wed,12:00,14,11", "Wed,12:00,50,"])
def test_a_half_finished_last_interval_is_asked_about(last):
    with pytest.raises(Doubt, match=r"Wed 12:00, in C122.* half finished") as doubt:
        entered(report() + last)
    ends = [entered(report() + last, answers=way).now for way in doubt.value.ways.values()]
    assert ends == [NOON, NOON + 30]


def test_calls_answered_an_interval_late_can_be_counted_where_they_came():
    text = report() + "Wed,12:00,50,53"
    with pytest.raises(Doubt) as doubt:
        entered(text)
    [way] = doubt.value.ways.values()
    good = [each.in_time for each in entered(text, answers=way).reports[-2:]]
    assert good == [CALLS[-1] * 3 // 4 + 3, 50]


def test_a_file_is_remembered_and_has_a_limit_of_size(tmp_path, monkeypatch):
    (path := tmp_path / "so far.csv").write_text(report())
    assert enter_file(OFFICE, path).plan.actuals.source == str(path.resolve())
    monkeypatch.setattr(entering, "MOST_CELLS", 100)
    with pytest.raises(InputError, match=r"so far\.csv"):
        enter_file(OFFICE, path)


def test_actuals_stop_counting_when_the_plan_moves_to_another_week():
    plan = enter_text(OFFICE, report()).plan
    moved = replace(plan, forecast=replace(plan.forecast, monday=MONDAY.replace(day=9)))
    assert actuals_of(plan)
    assert actuals_of(moved) is None


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Service level,Answered within SL", "20,{good}"),
        ("SL 60 s,Answered in 60 s,Answered in 20 s", "99%,{calls},{good}"),
        ("Service level %,Calls outside SLA,Calls in SLA", "50%,0,{good}"),
    ],
)
def test_a_count_at_the_agreements_threshold_is_banked_and_named(headings, cells):
    text = report(f"Day,Time,Calls offered,{headings}", "{day},{time},{calls}," + cells)
    found = enter_text(OFFICE, text)
    assert figures(found.plan.actuals) == figures(entered(report()))
    assert f'was taken from "{headings.split(",")[-1]}"' in " ".join(found.warnings)


def test_late_calls_alone_give_those_in_time():
    [day] = entered("Day,Offered,Answered,Answered after threshold\nMon,900,880,80").reports[:1]
    assert (day.calls, day.in_time) == (900, 800)


@pytest.mark.parametrize(
    ("heading", "doubt"), [("Service level", "never varies"), ("SL 60s", "measured at 60 s")]
)
def test_a_level_that_cannot_be_the_agreements_is_doubted(heading, doubt):
    text = report(f"Day,Time,Calls offered,{heading}", "{day},{time},{calls},80%")
    assert doubt in enter_text(OFFICE, text).doubts[0]
