"""Saving and opening 120 people, 52 published weeks with breaks, and three years of history.

    python -m tests.benchmarks.centre_file

It is opened in a new process. Then saves are killed part-way, and the file is opened again.
"""

import pickle
import random
import resource
import time
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

from core.files.workbook import read_centre, save_centre, write_centre
from core.model.roster import Break, Line, Roster, Shift
from core.schedule.centre import WEEK
from tests.benchmarks.saving import three_years
from tests.centres import MONDAYS, small_centre, team_of
from ui.launch import tune_process


def year_of_weeks():
    chance, centre = random.Random(1), small_centre(team_of(120), calls=(120,))

    def shift(day):
        at = [first + 15 * chance.randrange(5) for first in (60, 180, 315)]
        pauses = Break("Tea", at[0], 15), Break("Lunch", at[1], 30, False), Break("Tea", at[2], 15)
        return Shift(day, 480 + 30 * chance.randrange(5), 420 + 30 * chance.randrange(3), pauses)

    weeks = []
    for number in range(52):
        shifts = (tuple(map(shift, chance.sample(range(6), 5))) for _ in centre.common.team)
        lines = (Line(p.name, "", own) for p, own in zip(centre.common.team, shifts, strict=True))
        forecast = replace(centre.weeks[0].forecast, monday=MONDAYS[0] + number * WEEK)
        roster = Roster(tuple(lines))
        weeks.append(
            replace(centre.weeks[0], forecast=forecast, roster=roster, published=(roster,))
        )
    common = replace(centre.common, history=three_years(MONDAYS[0]))
    return replace(centre, common=common, weeks=tuple(weeks))


def steps(names: list[str], path: Path) -> None:
    tune_process()
    centre = None if "Open" in names else pickle.loads(path.with_suffix(".bin").read_bytes())
    for name in names:
        wall, cpu = time.perf_counter(), time.process_time()
        if name == "Open":
            centre = read_centre(path)[0]
        else:
            save_centre(centre, path)
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"{name:12}{wall:6.2f} s{cpu:6.2f} s of CPU{peak:6.0f} MB", flush=True)


def save_for_ever(path: Path, started) -> None:
    centre = small_centre()
    while True:
        write_centre(centre, path)
        started.set()


def main() -> None:
    spawning = get_context("spawn")
    with TemporaryDirectory() as folder:
        path = Path(folder) / "centre.xlsx"
        path.with_suffix(".bin").write_bytes(pickle.dumps(year_of_weeks()))
        for names in (["Save"], ["Open", "Save over"]):
            (process := spawning.Process(target=steps, args=(names, path))).start()
            process.join()
        print(f"The file has {path.stat().st_size / 1e6:.1f} MB.")
        for kill in range(10):
            process = spawning.Process(target=save_for_ever, args=(path, done := spawning.Event()))
            process.start()
            done.wait()
            time.sleep(0.013 * kill)
            process.kill()
            process.join()
            assert len(read_centre(path)[0].weeks) == 4
        print("Ten kills during a save each left a whole file.")


if __name__ == "__main__":
    main()
