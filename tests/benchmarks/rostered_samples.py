"""The project's own samples, each with a roster, for the benchmarks of files and of paper."""

from core.files.workbook import load_plan
from core.rostering.build import build_roster
from resources import FOLDER


def rostered_samples():
    """(name, plan), the smallest file first."""
    for path in sorted(FOLDER.glob("samples/*.xlsx"), key=lambda path: path.stat().st_size):
        plan = load_plan(path)
        yield path.stem, plan if plan.roster else build_roster(plan)
