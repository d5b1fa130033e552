from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from core.model.agreement import Agreement
from core.model.digest import digest_with
from core.model.solving import Bounds, BuildReport, Method, Stopped
from tests.plans import staffed_office
from ui.charts.week_view import Layer
from ui.kit.form import with_value
from ui.pages.risk.page import RiskPage
from ui.state.builder import Builder
from ui.state.document import Document
from ui.window.headline import Headline

pytestmark = pytest.mark.usefixtures("british", "few_weeks")

OFFICE = staffed_office(12)
LEVEL, CALLS = 2, 1


@pytest.fixture
def document(qtbot):
    document = Document(OFFICE)
    qtbot.waitUntil(lambda: document.score is not None, timeout=20_000)
    yield document
    document.close()


@pytest.fixture
def builder(document):
    return Builder(document)


@pytest.fixture
def page(qtbot, document, builder):
    page = RiskPage(document, builder)
    qtbot.addWidget(page)
    page.show()
    yield page
    page.shut_down()


@pytest.fixture
def headline(qtbot, document):
    headline = Headline(document, Builder(document))
    qtbot.addWidget(headline)
    return headline


def top_cell(page, column):
    return page.weeks.model().index(0, column).data()


def test_the_bars_right_of_the_target_line_add_up_to_the_chance_stated(page, document):
    bars = page.histogram.bars.opts
    passing = bars["height"][bars["x"] > page.histogram.target.value()].sum()
    assert 0.01 < passing < 0.99
    assert f"is {passing:.0%}, give or take" in page.verdict.text()
    assert page.figures[2].text() == f"{np.median(document.score.levels):.1%}"


def test_the_worst_week_comes_first_until_another_order_is_chosen(page, document):
    assert top_cell(page, LEVEL) == f"{document.score.levels.min():.1%}"
    page.weeks.sortByColumn(CALLS, Qt.SortOrder.DescendingOrder)
    assert top_cell(page, CALLS) == f"{document.score.weeks.sum(axis=1).max():,.0f}"


def test_a_picked_week_is_on_the_heatmap_through_sorting_until_escape(page, document, qtbot):
    page.tabs.setCurrentIndex(1)
    page.week_view.switch.choose(Layer.CALLS)
    page.weeks.selectRow(0)
    page.weeks.sortByColumn(0, Qt.SortOrder.AscendingOrder)
    worst = document.score.levels.argmin()
    assert page.week_view.heatmap.values[20] == document.score.weeks[worst, 20]
    assert page.weeks.selectionModel().selectedRows()[0].row() == worst
    qtbot.keyClick(page.weeks, Qt.Key.Key_Escape)
    assert page.week_view.heatmap.values[20] == OFFICE.forecast.calls[20]


def test_simulated_weeks_are_laid_over_the_bars_until_they_go_stale(page):
    page.simulation.simulated.emit(np.full(10, 0.8351))
    assert page.histogram.outline.isVisible()
    assert page.histogram.outline.yData.max() == 1
    page.simulation.simulated.emit(None)
    assert not page.histogram.outline.isVisible()


def test_the_solvers_own_figures_stand_only_by_its_chart(page, document, builder):
    report = BuildReport(Method.FAST, Bounds(4, 990, 1000), Stopped.TIME, ("Friday is thin.",))
    document.edit("Build", replace(OFFICE, report=report))
    page.tabs.setCurrentIndex(2)
    panel = page.build_panel
    assert not panel.key.isVisible()
    assert "time limit was reached. As built, the roster was at most 1.00%" in panel.outcome.text()
    builder.trace.append(report.bounds)
    builder.progressed.emit()
    assert all(figure in panel.key.text() for figure in ("£990", "£1,000", "1.00%"))
    assert "rate that your chance implies" in panel.basis.text()
    document.edit("Aim", with_value(document.plan, "rules.confidence_percent", None))
    assert "chance" not in panel.basis.text()


def test_the_notes_of_another_method_stand_beside_its_bounds(page, document):
    report = BuildReport(Method.MEAN_VALUE, Bounds(4, 990, 1000), Stopped.GAP, ("Its own model.",))
    document.edit("Build", replace(OFFICE, report=report))
    page.tabs.setCurrentIndex(2)
    assert page.build_panel.outcome.text().endswith("Its own model.")


@pytest.mark.parametrize(("lower", "warned"), [(990, False), (800, True)])
def test_a_wide_gap_is_not_offered_as_a_saving(page, document, lower, warned):
    report = BuildReport(Method.FAST, Bounds(4, lower, 1000), Stopped.STALLED)
    document.edit("Build", replace(OFFICE, report=report))
    page.tabs.setCurrentIndex(2)
    assert ("it is a ceiling" in page.build_panel.outcome.text()) == warned


def test_labels_along_a_narrow_chart_do_not_touch(page):
    axis = page.build_panel.gap_plot.getAxis("bottom")
    [(spacing, values)] = axis.tickValues(0, 0.7, 70)
    assert values
    assert spacing / 0.7 * 70 > page.fontMetrics().horizontalAdvance("0.4 s")


def test_with_no_roster_the_page_offers_to_build_one(page, document):
    document.edit("Clear", replace(OFFICE, roster=None))
    assert page.empty.isVisible()


def test_the_headline_shows_what_an_edit_changed(headline, document):
    document.edit("Wage", with_value(OFFICE, "rules.wage", 11))
    wages = headline.figures[2]
    assert (wages.value.text(), wages.change.text()) == ("£5,280", "+£480")  # 12 people, 40 hours
    assert [figure.change.text() for figure in headline.figures].count("") == 3


def test_the_headline_counts_the_people_who_are_not_on_the_team(headline, document):
    assert headline.figures[3].caption.text() == "people"
    document.edit("Three leave", replace(OFFICE, team=OFFICE.team[3:]))
    assert headline.figures[3].caption.text() == "people (3 to hire)"


def test_with_no_roster_the_headline_names_the_handle_time_that_is_assumed(headline, document):
    document.edit("Clear", with_value(replace(OFFICE, roster=None), "rules.handle_seconds", 240))
    assert "240 seconds each" in headline.prompt.text()


def test_the_headline_shows_no_old_figure_while_new_ones_are_worked_out(headline, document, qtbot):
    document.edit("AHT", with_value(OFFICE, "rules.handle_seconds", 400))
    assert {figure.value.text() for figure in headline.figures} == {"…"}
    qtbot.waitUntil(lambda: document.score is not None, timeout=20_000)
    assert headline.figures[1].change.text().startswith("−")
    assert headline.figures[0].caption.text() == "chance of 80/20 (you want 90%)"


def test_the_costs_add_up_and_the_hardest_target_is_named(page, document, qtbot):
    document.edit("Abandons", replace(OFFICE, agreement=Agreement(max_abandon_percent=3)))
    qtbot.waitUntil(lambda: document.score is not None, timeout=20_000)
    wages, penalty, cost = (
        float(figure.text().strip("£").replace(",", "")) for figure in page.account.costs.values()
    )
    assert (wages, cost) == (4800, pytest.approx(wages + penalty, abs=1))
    assert "hardest to meet is the abandon rate of at most 3.0%" in page.account.standing.text()
    assert page.account.rows[1][2].text() in page.verdict.text()


@pytest.mark.parametrize(
    ("wage", "status"), [(10, "Built in 4.0 s"), (11, "Changed since it was built")]
)
def test_a_reopened_plan_says_whether_it_has_changed(headline, document, wage, status):
    basis = digest_with(OFFICE, OFFICE.roster)
    report = BuildReport(Method.FAST, Bounds(4, 990, 1000), Stopped.GAP, basis=basis)
    document.reset(with_value(replace(OFFICE, report=report), "rules.wage", wage))
    assert headline.status.text() == status
    document.edit("Wage", with_value(document.plan, "rules.wage", 12))
    assert headline.status.text() == "Changed since it was built"
