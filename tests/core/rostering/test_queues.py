from dataclasses import replace

import numpy as np
import pytest

from core.analysis.cover import best_cover
from core.analysis.rescue import Kind, agree, rescue
from core.analysis.scoring import Scorer, score_plan, week_detail
from core.arrivals.left_over import with_backlogs
from core.arrivals.sampling import queue_weeks
from core.model.actuals import Actuals, QueueActuals, Reported
from core.model.agreement import Agreement, Period
from core.model.break_table import BREAK_PRESETS
from core.model.by_queue import backlog_of, for_queue
from core.model.contracts import Range
from core.model.errors import InputError
from core.model.hours import Span, WeeklyHours
from core.model.minimum import hours_under_minimum
from core.model.pools import missing_by_skill
from core.model.queues import CallQueue, Channel, QueueGroup, Skill
from core.model.roster import Block, Line, Roster, Shift
from core.model.solving import Method
from core.model.time_off import Activity
from core.queueing import email, routed_calls
from core.queueing.erlang import erlang
from core.queueing.staffing import heads_for
from core.rostering.build import build_roster
from core.rostering.checks import broken_rules
from core.rostering.editing.bookings import set_away
from core.rostering.editing.day_entries import enter
from core.rostering.editing.day_text import parse_entry
from core.rostering.editing.edits import set_hours
from core.rostering.next_week import next_week
from core.rostering.obstacles import NoRoster
from core.schedule.build import build_weeks
from core.schedule.centre import Centre
from core.schedule.weeks import add_week
from core.solver.skills import SkillService
from tests.centres import THIRTY_HOURS
from tests.skilled import CHAT, EMAIL, SALES, WELSH, people, skilled

TEAM = [*people(8, "Sales"), *people(4, "Welsh", backup=["Sales"])]
WEEKDAYS = WeeklyHours.of([(Span(540, 1020),)] * 5 + [()] * 2)
FLEXIBLE = replace(THIRTY_HOURS, weekly_minutes=Range(960, 2400))


@pytest.fixture(scope="module")
def built():
    return build_roster(skilled({SALES: 16, WELSH: 2}, TEAM))


def all_day(plan):
    shifts = tuple(Shift(day, 480, 600) for day in range(6))
    return replace(plan, roster=Roster(tuple(Line(p.name, "", shifts) for p in plan.team)))


def test_someone_with_each_skill_is_always_in_and_there_is_no_bound(built):
    assert not missing_by_skill(built)
    assert not broken_rules(built)
    assert not built.report.bounds.is_proven
    assert "no lower bound" in built.report.notes[-1]


def test_the_chance_is_that_all_pass_and_the_penalties_add_up(built):
    score = score_plan(built)
    passes = [own.margins >= 0 for own in score.queues.values()]
    assert score.confidence == np.all(passes, axis=0).mean()
    assert score.expected_penalty == pytest.approx(
        sum(q.expected_penalty for q in score.queues.values())
    )
    assert score.queues[score.weakest_queue].confidence == min(map(np.mean, passes))


def test_a_queue_with_its_own_people_is_plain_erlang_a():
    plan = all_day(skilled({SALES: 16, WELSH: 6}, [*people(5, "Sales"), *people(2, "Welsh")]))
    score = score_plan(plan)
    for name, own in (("Sales", plan.roster.lines[:5]), ("Welsh", plan.roster.lines[5:])):
        alone = score_plan(replace(for_queue(plan, name), roster=Roster(own)))
        assert score.queues[name].mean_tsf == pytest.approx(alone.mean_tsf, abs=0.002)
        assert week_detail(plan, queue=name).on_duty == pytest.approx(alone.on_duty)


def test_chat_with_one_at_a_time_is_a_phone_queue_and_three_at_once_is_three_people():
    def level(queue, count):
        return score_plan(all_day(skilled({queue: 12}, people(count, queue.name)))).mean_tsf

    phone = CallQueue("Chat", handle_seconds=600)
    assert level(replace(CHAT, at_once=1), 6) == level(phone, 6)
    assert level(CHAT, 2) == pytest.approx(level(phone, 6))


def test_email_agrees_with_a_case_worked_by_hand():
    """Six wait at opening, two of them from closed hours. Each is due an interval after its own."""
    is_open = np.array([False, True, True, True, True])
    came = email.arrivals(np.array([2.0, 1, 4, 0, 5]), is_open, backlog=3)
    room = np.array([2.0, 3, 4, 1])
    assert came.tolist() == [6, 4, 0, 5]
    assert email.waiting(came, room).tolist() == [4, 5, 1, 5]
    good, counted = email.in_time(came, room, due=1)
    assert (good.tolist(), counted.tolist()) == ([5, 3, 0, 0], [6, 4, 0, 0])


def test_the_simulation_of_one_pool_agrees_with_erlang_a_and_a_backup_waits_its_turn():
    rates, handle = np.full((400, 1), 60.0), np.full((400, 1), 300.0)
    habits, ones = np.array([[200.0], [20.0]]), np.ones((1, 2))
    agents, levels = np.tile([8, 4], (400, 1)), np.array([[1, 2]])
    tallies, worked = routed_calls.play(
        rates, agents, levels, ones, handle, habits, 1800.0, -1.0, 1
    )
    exact = erlang(10, 12, 300, 200, 20)
    assert tallies[0, 1] / tallies[0, 0] == pytest.approx(exact.answered_in_time, abs=0.015)
    assert tallies[0, 3] / tallies[0, 0] == pytest.approx(exact.abandoned, abs=0.008)
    main, backup = worked.sum(axis=0) / [8, 4]
    assert backup < 0.85 * main


def test_a_small_edit_is_scored_at_once_and_then_checked_by_playing_the_calls(built):
    plan, scorer = replace(built, settings=replace(built.settings, formula_alone=False)), Scorer()
    played = scorer.score(plan)
    assert played.is_checked
    assert played.mean_tsf > score_plan(built).mean_tsf
    shift = plan.roster.lines[0].shifts[0]
    edited = set_hours(plan, {(plan.team[0].name, shift.day): None})
    quick, checked = scorer.score(edited), scorer.score(edited, check=True)
    assert (quick.is_checked, checked.is_checked) == (False, True)
    assert played.mean_tsf > quick.mean_tsf == pytest.approx(checked.mean_tsf, abs=0.004)


@pytest.mark.parametrize("correlation", [0, 0.6])
def test_the_queues_daily_errors_have_the_correlation_given(correlation):
    plan = skilled({SALES: 16, WELSH: 2}, TEAM, queue_correlation=correlation)
    weeks = queue_weeks(plan, [for_queue(plan, name) for name in ("Sales", "Welsh")], 2000)
    tuesdays = weeks[:, :, 48:96].sum(axis=2)
    assert np.corrcoef(tuesdays)[0, 1] == pytest.approx(correlation, abs=0.06)


def test_a_group_is_judged_on_its_queues_calls_together(built):
    queues = tuple(replace(queue, has_target=False) for queue in built.rules.queues)
    rules = replace(built.rules, queues=queues, queue_groups=(QueueGroup("All", (), 85),))
    score = score_plan(replace(built, rules=rules))
    assert score.weakest_queue == "All"
    assert score.confidence == (score.levels >= 0.85).mean()


def test_more_calls_in_all_are_shared_among_the_queues(built):
    busier = replace(built.forecast, calls=tuple(1.5 * calls for calls in built.forecast.calls))
    welsh = for_queue(replace(built, forecast=busier), "Welsh").calls
    assert welsh == pytest.approx(1.5 * for_queue(built, "Welsh").calls)


def test_a_misspelt_skill_a_queue_that_nobody_takes_and_the_papers_methods_are_named():
    plan = skilled({SALES: 16, WELSH: 2}, [*people(8, "Sales"), *people(4, "Welch")])
    with pytest.raises(NoRoster, match='the skill "Welch"') as refusal:
        build_roster(plan)
    assert refusal.value.mends[0].plan.team[-1].skills == (Skill("Welsh"),)
    with pytest.raises(NoRoster, match="Nobody can take Welsh"):
        build_roster(replace(plan, team=plan.team[:8]))
    with pytest.raises(NoRoster, match="is for one queue"):
        build_roster(replace(plan, settings=replace(plan.settings, method=Method.L_SHAPED)))


def test_a_target_that_makes_no_sense_for_its_channel_is_refused():
    with pytest.raises(InputError, match="90/8h"):
        CallQueue("Email", Channel.EMAIL, 80, 20)
    with pytest.raises(InputError, match="nobody holds for 8 h"):
        CallQueue("Chat", Channel.CHAT, 90, 8 * 3600)


def test_cover_is_asked_of_those_with_the_skill_that_is_short(built):
    line, shift = next((k, s) for k in built.roster.lines[8:] for s in k.shifts if s.start == 480)
    away = set_away(
        built,
        [
            (k.name, shift.day)
            for k in built.roster.lines[8:]
            if k is line or (k.on(shift.day) and k.on(shift.day).start == 480)
        ],
        "Sick",
    )
    assert hours_under_minimum(away)
    assert best_cover(away, shift.day, shift.span).offers[0].name.startswith("Welsh")


def test_breaks_meetings_a_wanted_chance_and_a_shared_period_work_over_two_weeks():
    team = [
        *people(8, "Sales", terms=FLEXIBLE),
        *people(4, "Welsh", backup=["Sales"], terms=FLEXIBLE),
    ]
    plan = skilled(
        {SALES: 12, WELSH: 1},
        team,
        break_table=BREAK_PRESETS["uk"],
        confidence_percent=70,
        fairness_percent=1,
    )
    talk = Activity("Talk", 30, frozenset({1, 2}), Span(600, 900), at_once=3, weekly=True)
    centre = add_week(
        Centre.of(replace(plan, activities=(talk,), agreement=Agreement(Period.WEEKS, 2, 2)))
    )
    first, second = map(build_weeks(centre, centre.mondays).week, centre.mondays)
    assert not broken_rules(first) + broken_rules(second)
    assert score_plan(first).confidence == pytest.approx(score_plan(second).confidence, abs=0.002)
    assert score_plan(first).confidence > 0.66


@pytest.fixture(scope="module")
def blended():
    team = [*people(9, "Sales", "Chat", "Email"), *people(2, "Sales")]
    return build_roster(skilled({SALES: 14, CHAT: 7, EMAIL: 2}, team, block_minutes=90))


def test_someone_with_phone_and_chat_is_on_one_at_a_time_in_blocks_that_are_long_enough(blended):
    blocks = [block for line in blended.roster.lines[:9] for s in line.shifts for block in s.blocks]
    assert {block.channel for block in blocks} == {Channel.PHONE, Channel.CHAT}
    assert min(block.minutes for block in blocks) >= 90
    assert not any(shift.blocks for line in blended.roster.lines[9:] for shift in line.shifts)
    assert not missing_by_skill(blended)
    assert min(own.mean_tsf for own in score_plan(blended).queues.values()) > 0.8


def test_email_in_blocks_gets_blocks_and_is_done():
    plan = skilled(
        {SALES: 10, EMAIL: 4}, people(11, "Sales", "Email"), alone=False, email_in_blocks=True
    )
    built = build_roster(plan)
    assert Channel.EMAIL in {block.channel for s in built.roster.shifts() for block in s.blocks}
    assert min(own.mean_tsf for own in score_plan(built).queues.values()) > 0.82


def test_a_block_is_typed_like_a_meeting(blended):
    line = blended.roster.lines[0]
    shift = line.shifts[0]
    hours = Span(shift.start + 60, shift.start + 120)
    plan = enter(blended, {(line.name, shift.day): parse_entry(f"email {hours}")})
    assert Block(Channel.EMAIL, 60, 60) in plan.roster.lines[0].shifts[0].blocks
    with pytest.raises(InputError, match="no skill for chat"):
        enter(
            blended,
            {("Sales 0", blended.roster.lines[9].shifts[0].day): parse_entry("chat all day")},
        )


def test_a_rescue_first_moves_people_between_channels(blended):
    def so_far(name, busier, level):
        calls = busier * for_queue(blended, name).calls[:96].sum()
        return QueueActuals(name, (Reported(0, 2880, calls, level_percent=level),))

    parts = so_far("Sales", 1.35, 68), so_far("Chat", 0.7, 99), QueueActuals("Email", backlog=5)
    live = replace(blended, actuals=Actuals(parts[0].reports, parts=parts))
    found = rescue(live)
    moves = [ask for ask in found.asks if ask.kind is Kind.CHANNEL]
    assert moves
    assert not any(ask.cost for ask in moves)
    assert score_plan(agree(live, found.asks)).confidence == pytest.approx(found.chance, abs=0.02)
    assert found.chance > found.chance_before


def test_the_backlog_carries_from_week_to_week_unless_one_is_typed():
    plan = all_day(skilled({SALES: 4, EMAIL: 30}, people(2, "Sales", "Email")))
    centre = add_week(add_week(Centre.of(plan), keep_roster=True))
    first, second, third = (backlog_of(centre.week(m), "Email") for m in centre.mondays)
    assert first == 0 < second < for_queue(plan, "Email").calls.sum()
    assert third == pytest.approx(2 * second, rel=0.02)
    assert backlog_of(next_week(plan), "Email") == second
    week = centre.week(centre.mondays[1])
    typed = replace(week, forecast=with_backlogs(week.forecast, {"Email": 7}))
    assert backlog_of(typed, "Email") == 7


def test_a_back_office_with_email_alone_hires_enough_for_it():
    plan = skilled({EMAIL: 8}, (), min_agents=0, confidence_percent=80, opening_hours=WEEKDAYS)
    assert score_plan(build_roster(plan)).confidence >= 0.8


def test_each_queue_wants_enough_people_with_its_skill_for_the_service_floor():
    plan = skilled({SALES: 30, WELSH: 1}, TEAM, min_level_percent=50)
    sales, welsh = SkillService(plan, 10, 0).least
    assert (sales >= heads_for(for_queue(plan, "Sales"), 0.5) - 1e-6).all()
    assert sales.max() > 3 > welsh.max() >= 1


def test_a_small_queue_whose_people_are_kept_busy_by_another_is_told_of_backups():
    team = [*people(7, "Sales"), *people(3, "Welsh", "Sales")]
    built = build_roster(skilled({SALES: 20, WELSH: 3}, team, confidence_percent=90))
    assert any(note.startswith("All who take Welsh") for note in built.report.notes)


def test_two_like_queues_with_their_own_people_cost_what_two_builds_do():
    team = [*people(14, "Sales", terms=FLEXIBLE), *people(14, "Welsh", terms=FLEXIBLE)]
    plan = skilled({SALES: 35, replace(SALES, name="Welsh"): 35}, team)
    alone = replace(for_queue(plan, "Sales"), team=plan.team[:14])
    together, one = (score_plan(build_roster(each)).expected_cost for each in (plan, alone))
    assert together == pytest.approx(2 * one, rel=0.01)
