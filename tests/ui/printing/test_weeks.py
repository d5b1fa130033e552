from dataclasses import replace

from pypdf import PdfReader

from core.model.hours import Span
from core.model.named_shifts import NamedShift
from core.schedule.centre import Centre
from core.schedule.weeks import add_week
from tests.ui.printing.samples import staffed_office
from ui.printing.dialog import PrintDialog
from ui.printing.options import Printout
from ui.state.document import Document


def month():
    plan = staffed_office(3)
    rules = replace(plan.rules, named_shifts=(NamedShift("Early", Span(480, 990)),))
    centre = Centre.of(replace(plan, rules=rules, title="calls_2026"))
    for _ in range(3):
        centre = add_week(centre, keep_roster=True)
    return centre


def test_a_month_is_one_wall_roster_and_one_slip_each(qtbot, british, tmp_path):
    document = Document(month())
    qtbot.addWidget(dialog := PrintDialog(None, document))
    for printout, box in dialog.boxes.items():
        box.setChecked(printout in (Printout.WALL, Printout.SLIPS))
    dialog.weeks.first.setCurrentIndex(1)
    dialog.save_pdf(path := tmp_path / "month.pdf")
    document.close()
    wall, slips = (" ".join(page.extract_text().split()) for page in PdfReader(path).pages)
    assert wall.count("Week of") == 3
    assert f"Sample 001 Team A {'Early ' * 15}120" in wall
    assert "calls_2026" not in wall
    assert slips.count("Sample 001") == 1
    assert slips.count("Early") == 15
