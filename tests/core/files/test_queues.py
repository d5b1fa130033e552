from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from core.files.actuals import Doubt, enter_file, enter_text
from core.files.opening import into_plan, open_file
from core.files.queue_table import open_queue_table
from core.files.queues import keep_apart, queues_in, with_files, with_queue_table
from core.files.reading.account import Fate
from core.files.reading.choices import Choices
from core.files.staff.opening import open_staff
from core.files.weeks import as_forecast
from core.files.workbook import load_plan, read_plan, write_plan
from core.model.by_queue import backlog_of, for_queue
from core.model.errors import InputError
from core.model.queues import CallQueue, Channel, QueueGroup, Skill
from tests.edited_workbooks import in_excel, type_in
from tests.staff_lists import read

MONDAY = date(2026, 3, 2)
SIZES = {"Sales": 10, "Service": 30, "Welsh": 2}  # an hour, for eight hours on five days


def times(days=5, hours=range(9, 17), first=MONDAY):
    dates = (first + timedelta(n) for n in range(days))
    return [f"{day},{hour}:00" for day in dates if day.weekday() < 5 for hour in hours]


def report(sizes=SIZES, **when):
    rows = (f"{at},{name},{n},{200 + n}" for at in times(**when) for name, n in sizes.items())
    return ["Date,Time,Queue,Calls offered,AHT", *rows]


@pytest.fixture
def file(tmp_path):
    def write(lines, name="calls"):
        (path := tmp_path / f"{name}.csv").write_text("\n".join(lines))
        return path

    return write


@pytest.fixture
def apart(file):
    def opened(lines, *settings):
        table = [open_queue_table(file(settings, "settings"))] if settings else []
        return keep_apart(open_file(file(lines)), Choices(), *table)

    return opened


def totals(plan):
    return {q.name: round(for_queue(plan, q.name).calls.sum()) for q in plan.rules.queues}


def banked(plan):
    return {part.queue: sum(r.calls for r in part.reports) for part in plan.actuals.parts}


def test_each_queue_keeps_its_calls_and_handle_time(file):
    opened = open_file(file(report(SIZES | {"Total": 42, "Outbound": 5})))
    assert [queue.name for queue in queues_in(opened)] == [*SIZES]
    plan = keep_apart(opened).plan
    assert totals(plan) == {"Sales": 400, "Service": 1200, "Welsh": 80}
    assert [queue.handle_seconds for queue in plan.rules.queues] == [210, 230, 202]
    assert plan.calls.sum() == 1680


def test_a_history_gives_each_queue_its_own_and_email_stays_out_of_the_hours(apart):
    lines = report(days=28) + report({"Email": 3}, days=28, hours=range(24))[1:]
    plan = apart(lines).plan
    assert [name for name, _ in plan.history.parts] == [*SIZES, "Email"]
    assert totals(plan) == pytest.approx(
        {"Sales": 400, "Service": 1200, "Welsh": 80, "Email": 360}, rel=0.02
    )
    assert str(plan.rules.opening_hours.days[0]) == "09:00-17:00"
    assert np.nansum(plan.history.calls) == 4 * 1680


def test_each_file_may_be_a_queue(file):
    sales, service = (
        file([f"Printed by {name}", "Date,Time,Calls", *(f"{at},{n}" for at in times())], name)
        for name, n in (("Sales calls", 10), ("Service calls", 11))
    )
    emails = file(["Date,Received", *(f"{MONDAY + timedelta(n)},70" for n in range(7))], "Emails")
    plan = keep_apart(with_files(open_file(sales), [service, emails])).plan
    assert totals(plan) == {"Sales": 400, "Service": 440, "Emails": 490}


def test_small_queues_are_mapped_into_a_few_and_the_actuals_follow(apart, file):
    sizes = {"Sales UK": 8, "Sales IE": 2, "Claims": 20, "Odd": 1}
    plan = apart(report(sizes), "Queue,Sources", "Rest,*", "Sales,Sales *").plan
    assert totals(plan) == {"Rest": 840, "Sales": 400}
    entered = enter_file(plan, file(report(sizes | {"New": 50}, days=1), "so far"))
    assert banked(entered.plan) == {"Sales": 80, "Rest": 168}
    assert sum(each.calls for each in entered.plan.actuals.reports) == 248
    assert "were left out: New." in " ".join(entered.warnings)


def test_actuals_add_up_over_files_days_and_sentences(apart, file):
    plan = apart(report()).plan
    for name, n in SIZES.items():
        lines = ["Date,Time,Calls offered", *(f"{at},{n}" for at in times(1))]
        plan = enter_file(plan, file(lines, name)).plan
    assert sum(each.calls for each in plan.actuals.reports) == 336
    days = [f"2026-03-03,{name},{9 * n}" for name, n in SIZES.items()]
    plan = enter_text(plan, "\n".join(["Date,Queue,Calls offered", *days])).plan
    assert banked(plan) == {"Sales": 170, "Service": 510, "Welsh": 34}
    plan = enter_text(plan, "1,260 calls at 80% up to Wed 17:00").plan
    assert banked(plan) == pytest.approx({"Sales": 300, "Service": 900, "Welsh": 60})


def test_a_plan_for_one_queue_of_three_banks_only_that_one(file):
    plan, so_far = (
        open_file(file(report()), Choices(queues=("Sales",))).plan,
        file(report(days=1), "now"),
    )
    assert sum(each.calls for each in enter_file(plan, so_far).plan.actuals.reports) == 80
    with pytest.raises(Doubt) as asked:
        enter_file(plan := replace(plan, title="Week 10"), so_far)
    entered = enter_file(plan, so_far, asked.value.ways["Only Sales"])
    assert sum(each.calls for each in entered.plan.actuals.reports) == 80


def test_chats_and_tickets_are_known_by_their_headings(apart):
    rows = (f"{at},20,9,4,3,{50 + n}" for n, at in enumerate(times()))
    opened = apart(["Date,Time,Calls,Chats,Tickets,Concurrency,Backlog", *rows])
    calls, chats, tickets = opened.plan.rules.queues
    assert totals(opened.plan) == {"Calls": 800, "Chats": 360, "Tickets": 160}
    assert (calls.at_once, chats.channel, chats.at_once) == (1, Channel.CHAT, 3)
    assert (tickets.channel, backlog_of(opened.plan, "Tickets")) == (Channel.EMAIL, 50)
    assert "a chat's whole length" in " ".join(opened.warnings)
    so_far = (f"{at},20,9,4,{n}" for n, at in enumerate(times(1)))
    plan = enter_text(
        opened.plan, "\n".join(["Date,Time,Calls,Chats,Tickets,Backlog", *so_far])
    ).plan
    assert [part.backlog for part in plan.actuals.parts] == [None, None, 7]


@pytest.mark.parametrize("days", [7, 28])
@pytest.mark.parametrize("time", ["", "0:00"])
def test_email_may_be_a_total_for_each_day(apart, time, days):
    emails = [f"{MONDAY + timedelta(n)},{time},Email,240,400" for n in range(days)]
    opened = apart(report(days=days) + emails)
    email = for_queue(opened.plan, "Email")
    by_hour = email.calls.reshape(7, 24)
    assert by_hour[0, 8:11] == pytest.approx([0, 30, 30], rel=0.03)
    assert by_hour[6, :2] == pytest.approx([10, 10], rel=0.03)
    assert email.handle_seconds[10] == pytest.approx(400)
    assert opened.account.verdict("calls", len(report(days=days)), 3).fate is Fate.USED
    assert not opened.account.doubts


def test_a_forecast_of_several_weeks_keeps_its_queues_in_each(apart):
    later = report(SIZES | {"Welsh": 5}, first=MONDAY + timedelta(7))
    centre = as_forecast(apart(report() + later[1:])).centre
    assert [totals(centre.week(monday))["Welsh"] for monday in centre.mondays] == [80, 200]


def test_new_calls_leave_the_queues_their_settings(apart, file):
    plan = apart(report(), "Queue,Target", "Welsh,70/30").plan
    newer = into_plan(plan, apart(report(SIZES | {"Welsh": 4})).plan)
    assert (totals(newer)["Welsh"], newer.rules.queue("Welsh").target_percent) == (160, 70)
    whole = open_file(file(["Date,Time,Calls", *(f"{at},84" for at in times())])).plan
    assert totals(into_plan(plan, whole))["Welsh"] == 160


def test_a_table_changes_only_what_it_says_of_a_plan(apart, file):
    plan = apart(report(), "Queue,Target,Patience", "Welsh,70/30,150").plan
    changed = with_queue_table(plan, open_queue_table(file(["Queue,Target", "welsh,60/45"])))
    sales, welsh = (plan.rules.queue(name) for name in ("Sales", "Welsh"))
    assert changed.rules.queue("Welsh") == replace(welsh, target_percent=60, target_seconds=45)
    assert changed.rules.queue("Sales") == sales


def test_a_table_gives_every_setting(file):
    lines = [
        "Queue,AHT,Patience,Target,Penalty,Channel,At once,Open,Minimum,Group,Backlog,Owner",
        'Sales,5:30,200,80% in 2 min,"1,200",,,Mon-Fri 9-17,2,Live,,Ann',
        "Web,720,,,,chat,3,,,Live,,",
        "Post,420,,90/8h,,email,,,,,120,",
        "Live,,,75%,300,,,,,,,",
    ]
    table = open_queue_table(file(lines))
    sales, web, post = table.queues
    assert replace(sales, opening_hours=None) == CallQueue(
        "Sales", Channel.PHONE, 80, 120, 1200, 330, 200, None, 2
    )
    assert [bool(day) for day in sales.opening_hours.days] == [True] * 5 + [False] * 2
    assert (web.at_once, web.has_target, post.target_seconds) == (3, False, 28_800)
    assert table.groups == (QueueGroup("Live", ("Sales", "Web"), 75, 300),)
    assert (table.backlogs, table.warnings) == (
        {"Post": 120},
        ("These columns were not used: Owner.",),
    )


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Sales,90/8h,", "B2: Sales is phone, and nobody holds for 8 h"),
        ("Email,80/20,", "B2: Email is email, so its target is in open hours"),
        ("Sales,soon,", 'B2: "soon" is not a target'),
        ("Sales,,2", "C2: Sales is phone, and only chats"),
        ("Servcie,,", 'have "Servcie", and the calls have "Service"'),
    ],
)
def test_a_setting_that_makes_no_sense_is_named(apart, row, message):
    with pytest.raises(InputError, match=message):
        apart(report(), "Queue,Target,At once", row)


def test_too_many_queues_are_named(apart):
    with pytest.raises(InputError, match=r"41 queues, and the most is 40.*Line 40"):
        apart(report({f"Line {n}": 1 + n for n in range(41)}, days=2))


@pytest.mark.parametrize(
    "rows",
    [
        ("Name|Skills", "Ann|sales, Welsh (backup, 20% slower)", "Bo|Service"),
        ("Name|Queue|Secondary skill|Slower", "Ann|Sales|Welsh|20%", "Bo|Service||"),
        ("Name|Skill 1|Skill 2|Slower at", "Ann|Sales|Welsh (backup)|Welsh 20%", "Bo|Service|Chat"),
        ("Name|Sales|Service|Welsh", "Ann|x||B 20% slower", "Bo|no|yes|"),
        ("|Skills", "Name|Sales|Service|Welsh", "Ann|1|0|2 (20%)", "Bo||1|"),
    ],
)
def test_skills_are_read_in_any_layout(apart, rows):
    table = read(*rows, plan=apart(report()).plan)
    assert [(person.team, person.skills) for person in table.people] == [
        ("", (Skill("Sales"), Skill("Welsh", True, 20))),
        ("", (Skill("Service"),)),
    ]
    assert (table.account.doubts, table.unused) == ((), ())


def test_a_misspelt_skill_and_an_odd_mark_are_doubted_by_cell(apart):
    table = read(
        "Name|Skills|Welsh",
        "Ann|Sales; Servise|x",
        "Bo|Dutch|",
        "Cy|Sales|soon",
        "Di|Sales|B",
        plan=apart(report()).plan,
    )
    doubts = " ".join(table.account.doubts)
    assert 'If it is "Service", correct it: Staff!B2' in doubts
    assert "no skill that is: Staff!B3" in doubts
    assert '"soon" is not a mark' in doubts
    assert table.people[1].skills == (Skill("Dutch"),)


def test_semicolons_between_skills_are_not_taken_for_the_separator(apart, file):
    lines = ["Name,Skills,Hours", *(f"Sample {n},Sales; Welsh,30" for n in range(5))]
    table = open_staff(file(lines, "staff"), apart(report()).plan)
    assert {person.skills for person in table.people} == {(Skill("Sales"), Skill("Welsh"))}


def test_queues_can_be_changed_in_excel(apart, tmp_path):
    write_plan(apart(report()).plan, path := tmp_path / "plan.xlsx")
    type_in(path, "Queue forecasts", "Welsh", "10:00", 12)
    type_in(path, "Queues", "Sales", "Answered within", "2 min")
    plan = load_plan(path)
    assert totals(plan) == {"Sales": 400, "Service": 1200, "Welsh": 90}
    assert plan.rules.queue("Sales").target_seconds == 120
    type_in(path, "Queues", "Welsh", "Queue", "Cymraeg")
    assert '"Welsh" is not on the Queues sheet' in read_plan(path)[1][0]


def test_a_plan_of_one_queue_has_no_sheet_of_queues(file, tmp_path):
    write_plan(open_file(file(report())).plan, path := tmp_path / "plan.xlsx")
    with in_excel(path) as book:
        assert not [name for name in book.sheetnames if "Queue" in name]
