"""From a file to a first plan."""

from dataclasses import replace

import openpyxl
import pytest

from core.arrivals.learning import ArrivalModel
from core.files.opening import HANDLE_TIME_ASSUMED, into_plan, open_file
from core.files.template import write_template
from core.files.workbook import save_plan
from core.model.errors import InputError
from core.model.forecast import Uncertainty
from core.model.hours import Span
from tests import plans
from tests.call_files import laid_out, week, write_text


def written(path, **shape):
    rows = [[i.start, i.calls, i.aht] for i in week(**shape)]
    return write_text(path, [["Start", "Calls", "AHT"], *rows])


def test_a_forecast_sets_the_title_the_opening_hours_and_the_usual_handle_time(tmp_path):
    opened = open_file(written(tmp_path / "Help desk.csv", days=5))
    calls, work = (sum(i.calls * (i.aht if n else 1) for i in week(days=5)) for n in (0, 1))
    assert (opened.plan.title, opened.saved) == ("Help desk", False)
    assert opened.plan.rules.opening_hours.days == (Span(480, 1080),) * 5 + (None, None)
    assert opened.plan.rules.handle_seconds == round(work / calls)


def test_weeks_that_are_all_alike_forecast_the_same_again(tmp_path):
    plan = open_file(written(tmp_path / "a.csv", days=28), model=ArrivalModel.PAPER).plan
    assert plan.forecast.calls == pytest.approx(laid_out(week()), abs=0.01)
    assert len(plan.history.days) == 28


def test_an_own_forecast_keeps_its_calls_and_its_hours(tmp_path):
    own = plans.forecast(uncertainty=Uncertainty(day_cv=2))
    plan = open_file(written(tmp_path / "a.csv", days=28), own_forecast=own).plan
    assert (plan.forecast.calls, plan.rules.opening_hours) == (own.calls, plans.OFFICE_HOURS)
    assert plan.forecast.uncertainty.day_cv < 0.5


def test_a_saved_plan_opens_as_it_was(tmp_path):
    save_plan(plan := plans.staffed_office(4), tmp_path / "plan.xlsx")
    opened = open_file(tmp_path / "plan.xlsx")
    assert (opened.plan, opened.saved) == (plan, True)


def test_a_forecast_brought_into_a_plan_changes_only_the_calls(tmp_path):
    current = plans.staffed_office()
    errors = Uncertainty(day_cv=0.3, by_interval=(0.2,) * 336)
    current = replace(current, forecast=replace(current.forecast, uncertainty=errors))
    plan = into_plan(current, open_file(written(tmp_path / "a.csv", minutes=15)).plan)
    assert (plan.rules, plan.team, plan.roster) == (current.rules, current.team, current.roster)
    assert plan.forecast.calls == pytest.approx(laid_out(week(minutes=15), 15))
    assert plan.forecast.uncertainty == replace(errors, by_interval=(0.2,) * 672)


def test_the_blank_template_asks_to_be_filled_in(tmp_path):
    write_template(path := tmp_path / "Forecast.xlsx")
    with pytest.raises(InputError, match=r"no calls.*Fill"):
        open_file(path)


@pytest.mark.parametrize("sheets", [["Calls"], ["Calls", "AHT"]])
def test_the_template_is_read_once_it_is_filled_in(tmp_path, sheets):
    write_template(path := tmp_path / "Forecast.xlsx")
    book = openpyxl.load_workbook(path)
    for name in sheets:
        for i in week(days=5):
            row = 5 + 2 * i.start.hour + i.start.minute // 30
            book[name].cell(row, 2 + i.day, i.calls if name == "Calls" else i.aht)
    book.save(path)
    opened = open_file(path)
    forecast, seconds = opened.plan.forecast, laid_out(week(days=5), figure="aht")
    assert forecast.calls == pytest.approx(laid_out(week(days=5)))
    assert [s or 0 for s in forecast.handle_seconds] == (list(seconds) if "AHT" in sheets else [])
    closed = "These days have no figures, and were taken as closed: Sat, Sun."
    assumed = () if opened.plan.forecast.handle_seconds else (HANDLE_TIME_ASSUMED,)
    assert opened.warnings == (closed, *assumed)
