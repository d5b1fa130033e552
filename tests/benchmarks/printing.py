"""How long each printout takes to lay out, as the preview does, and to write as a PDF.

python -m tests.benchmarks.printing
"""

from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

from ui.launch import tune_process


def main():
    from core.analysis.scoring import score_plan
    from tests.benchmarks.rostered_samples import rostered_samples
    from ui.printing.booklet import Booklet
    from ui.printing.options import Paper, PrintOptions, Printout
    from ui.printing.pdf import save_booklet, start_qt

    start_qt()
    print(f"{'Sample':14}People  Printout  Pages  Lay out  Write (CPU seconds)")
    with TemporaryDirectory() as folder:
        for name, plan in rostered_samples():
            score = score_plan(plan)  # the window has it already
            for printout in Printout:
                started = process_time()
                booklet = Booklet(plan, PrintOptions((printout,), Paper.A4), score)
                laid_out = process_time()
                if booklet.pages:
                    save_booklet(booklet, Path(folder, "roster.pdf"))
                    print(
                        f"{name:14}{score.people:6}  {printout.name.lower():8}  "
                        f"{len(booklet.pages):5}  {laid_out - started:7.2f}  "
                        f"{process_time() - laid_out:5.2f}"
                    )


if __name__ == "__main__":
    tune_process()
    main()
