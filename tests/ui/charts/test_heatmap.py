from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from core.model.week import WeekGrid
from tests.plans import MONDAY, staffed_office
from ui.charts.heatmap import Heatmap
from ui.charts.histogram import bin_edges, shares_in
from ui.charts.scales import amount_scale, service_scale, surplus_scale
from ui.charts.week_view import Layer, WeekView
from ui.kit import theme
from ui.state.document import Document

pytestmark = pytest.mark.usefixtures("british")

TUESDAY_NINE = 24 + 9


@pytest.fixture(params=[False, True], ids=["days down", "days across"])
def heatmap(qtbot, request):
    values = np.where(np.isin(np.arange(168) % 24, range(8, 18)), 10.0, np.nan)
    values[TUESDAY_NINE] = 50
    heatmap = Heatmap(upright=request.param)
    qtbot.addWidget(heatmap)
    heatmap.show_values(WeekGrid(60), values, amount_scale("Calls", values), MONDAY)
    heatmap.resize(600, 300)
    heatmap.show()
    return heatmap


def test_the_busiest_interval_is_drawn_in_the_last_colour_of_the_bar(heatmap):
    image = heatmap.grab().toImage()
    colours = [image.pixelColor(heatmap.cell(at).center().toPoint()) for at in (TUESDAY_NINE, 9)]
    assert colours[0].name() == theme.colours().ramp[-1] != colours[1].name()


def test_the_pointer_reads_the_cell_under_it(heatmap, qtbot):
    qtbot.waitExposed(heatmap)
    qtbot.mouseMove(heatmap.windowHandle(), heatmap.cell(TUESDAY_NINE).center().toPoint())
    qtbot.waitUntil(lambda: heatmap.accessibleDescription() == "Tue 09:00\nCalls: 50")


def test_the_arrow_keys_read_cells_from_the_first_hour_in_use(heatmap, qtbot):
    qtbot.keyClick(heatmap, Qt.Key.Key_Right)
    qtbot.keyClick(heatmap, Qt.Key.Key_Down)
    assert heatmap.accessibleDescription() == "Tue 09:00\nCalls: 50"


def luminance(colour):
    """As WCAG 2 defines it."""
    parts = np.array(QColor(colour).getRgbF()[:3])
    linear = np.where(parts <= 0.04045, parts / 12.92, ((parts + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722]


@pytest.mark.parametrize("scheme", [theme.LIGHT, theme.DARK], ids=["light", "dark"])
class TestColours:
    def test_amounts_can_be_read_by_lightness_alone(self, scheme):
        values = np.linspace(0, 100, 21)
        shades = amount_scale("Calls", values).shades(values, scheme)
        assert abs(np.sign(np.diff([luminance(shade) for shade in shades])).sum()) == 20

    def test_short_and_spare_differ_in_blue_which_red_green_blindness_leaves(self, scheme):
        surplus = np.array([-4.0, 4.0])
        for scale, values in [(surplus_scale(surplus), surplus), (service_scale(0.8), [0.6, 0.9])]:
            short, spare = scale.shades(np.array(values), scheme)
            assert short.blue() < short.green() < short.red()
            assert spare.blue() > spare.green() > spare.red()

    def test_all_text_has_the_contrast_that_wcag_asks(self, scheme):
        inks = (scheme.text, scheme.muted, scheme.accent, scheme.warning)
        papers = (scheme.window, scheme.surface, scheme.accent_tint, scheme.warning_tint)
        pairs = [(ink, paper) for ink in inks for paper in papers]
        for pair in [*pairs, (scheme.on_accent, scheme.accent)]:
            darker, lighter = sorted(map(luminance, pair))
            assert (lighter + 0.05) / (darker + 0.05) >= 4.5, pair


def test_the_week_view_follows_its_switch_the_week_picked_and_edits(qtbot):
    plan = staffed_office(4)
    document = Document(plan)
    view = WeekView(document, Layer.STAFF)
    qtbot.addWidget(view)
    view.show()
    assert view.heatmap.values[16:19].tolist() == [1, 2, 3]  # starts are staggered from 08:00
    view.switch.choose(Layer.CALLS)
    assert view.heatmap.values[20] == plan.forecast.calls[20]
    view.show_week(2 * plan.calls, "Twice as busy")
    assert view.heatmap.values[20] == 2 * plan.forecast.calls[20]
    view.switch.choose(Layer.SURPLUS)
    document.edit("Clear", replace(plan, roster=None))
    assert np.nanmax(view.heatmap.values) < 0
    document.close()


@pytest.mark.parametrize("centre", [0.1, 0.8, 0.97])
def test_the_histogram_splits_at_the_target_and_loses_no_week(centre):
    levels = np.random.default_rng(0).normal(centre, 0.04, 3000).clip(0, 1)
    edges = bin_edges(levels, 0.8)
    shares = shares_in(edges, levels)
    assert shares.sum() == pytest.approx(1)
    assert shares[edges[:-1] >= 0.8].sum() == pytest.approx((levels >= 0.8).mean())


def test_a_service_level_of_three_percent_does_not_look_like_one_of_forty(qapp):
    worst, poor = service_scale(0.8).shades(np.array([0.03, 0.4]), theme.LIGHT)
    assert poor.lightness() - worst.lightness() > 40
