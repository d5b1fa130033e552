from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QImage, QPainter

from core.model.limits import MAX_NAME_LENGTH
from core.model.roster import Break, Line, Roster, Shift
from core.model.team import Person
from tests.lived_in import lived_in_office
from tests.ui.printing.samples import awkward_office, round_the_clock
from ui.printing.booklet import Booklet
from ui.printing.canvas import Canvas, Style
from ui.printing.options import Paper, PrintOptions, Printout
from ui.printing.page import body_area


def longest_of_everything():
    wide = "W" * (MAX_NAME_LENGTH - 1)
    breaks = tuple(Break(f"{n}{wide}", 60 * n, 10) for n in range(1, 7))
    shifts = tuple(Shift(day, 22 * 60 + 30, 12 * 60, breaks) for day in range(7))
    team = tuple(Person(f"{n}{wide}", team=wide) for n in range(3))
    roster = Roster(tuple(Line(person.name, "", shifts) for person in team))
    return replace(awkward_office(3), team=team, roster=roster, title=wide)


@pytest.fixture(params=[("en_US", Paper.LETTER), ("de_DE", Paper.A4)])
def paper(request, qapp, british):
    QLocale.setDefault(QLocale(request.param[0]))  # `british` puts the old one back
    return request.param[1]


@pytest.mark.parametrize(
    "plan", [awkward_office, round_the_clock, lived_in_office, longest_of_everything]
)
def test_all_ink_is_grey_and_stays_within_the_body_of_its_page(paper, plan):
    booklet = Booklet(plan(), PrintOptions(tuple(Printout), paper))
    body = body_area(booklet.paper).toAlignedRect().adjusted(-3, -3, 3, 3)
    for page in booklet.pages:
        image = QImage(booklet.paper.toSize(), QImage.Format.Format_ARGB32)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            page.body(Canvas(painter), body_area(booklet.paper))
        pixels = np.frombuffer(image.bits(), np.uint8).reshape(image.height(), image.width(), 4)
        inked = pixels[..., 3] > 0
        inside = inked[body.top() : body.bottom(), body.left() : body.right()]
        assert 0 < inside.sum() == inked.sum(), page.title
        assert (pixels[inked][:, 0] == pixels[inked][:, 2]).all()


def test_wrapping_loses_no_letter_even_outside_the_basic_plane(qapp):
    text = "𠮷田 " * 9 + "Featherstonehaugh" * 3
    lines = Style().wrap(text, 60)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert max(map(Style().width, lines)) <= 60
