import pytest
from pypdf import PdfReader

from ui.printing.options import PrintOptions
from ui.printing.pdf import write_pdf


@pytest.fixture
def printed(tmp_path, qapp, british):
    """The text of each page, with every run of white space as one space."""

    def pages(plan, *printouts, **options):
        write_pdf(plan, tmp_path / "out.pdf", PrintOptions(printouts, **options))
        return [" ".join(p.extract_text().split()) for p in PdfReader(tmp_path / "out.pdf").pages]

    return pages
