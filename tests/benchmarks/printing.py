"""How long each printout takes to lay out, as the preview does, and to write as a PDF.

python -m tests.benchmarks.printing
"""

from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

from tests.ui.printing.samples import awkward_office
from ui.printing.booklet import Booklet
from ui.printing.options import Paper, PrintOptions, Printout
from ui.printing.pdf import save_booklet, start_qt


def main():
    start_qt()
    print("People  Printout  Pages  Lay out  Write (CPU seconds)")
    with TemporaryDirectory() as folder:
        for plan in map(awkward_office, (30, 500)):
            for printout in Printout:
                started = process_time()
                booklet = Booklet(plan, PrintOptions((printout,), Paper.A4))
                laid_out = process_time()
                save_booklet(booklet, Path(folder, "roster.pdf"))
                print(
                    f"{len(plan.team):6}  {printout.name.lower():8}  {len(booklet.pages):5}  "
                    f"{laid_out - started:7.2f}  {process_time() - laid_out:5.2f}"
                )


if __name__ == "__main__":
    main()
