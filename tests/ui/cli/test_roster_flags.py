"""--roster, and the flags that answer its questions."""

import json
import re
import shlex
from datetime import timedelta

import pytest

from core.model.errors import InputError
from core.model.week import DAYS, format_clock
from tests.call_files import write_text
from tests.rosters.week import DATES, EXPECTED, coded, grid, hours
from ui.cli.verbs import run_verb

SHIFTS = {
    (n, DAYS[day], format_clock(start), (end - start) / 60) for n, day, start, end in EXPECTED
}


@pytest.fixture
def score(forecast_file, tmp_path, capsys, few_weeks):
    def run(rows, *flags):
        roster = write_text(tmp_path / "rota.csv", rows)
        run_verb("score", [str(forecast_file), "--roster", str(roster), *flags, "--json"])
        out, warnings = capsys.readouterr()
        shifts = json.loads(out)["shifts"]
        return {(s["name"], s["day"], s["start"], s["hours"]) for s in shifts}, warnings

    return run


def test_an_unknown_code_ends_the_run_until_a_flag_explains_it(score):
    with pytest.raises(InputError, match=r'rota\.csv: .*"E" in B2.*--roster-code "E='):
        score(grid(coded))
    flags = [f"--roster-code={code}={hours(code)}" for code in "EDLPN"]
    assert score(grid(coded), *flags, "--roster-code", "U=leave")[0] == SHIFTS


@pytest.mark.parametrize("days", [(DAYS, DAYS), (DATES, [day + timedelta(7) for day in DATES])])
def test_the_question_of_which_week_gives_a_flag_that_answers_it(score, days):
    rows = [*grid(lambda code: "10-12", days[0]), [], *grid(days=days[1])]
    with pytest.raises(InputError, match="2 weeks") as asked:
        score(rows)
    flag = re.findall(r"--roster-week [\d-]+", str(asked.value))[1]
    assert score(rows, *shlex.split(flag))[0] == SHIFTS


def test_someone_not_on_the_team_is_added_and_a_likely_slip_is_named(score, tmp_path):
    staff = write_text(tmp_path / "staff.csv", [["Name", "Hours a week"], ["Sample Ashe", 40]])
    shifts, warnings = score(grid(), "--staff", str(staff))
    assert shifts == SHIFTS
    assert '--roster-name "Sample Ash=Sample Ashe"' in warnings
    shifts, _ = score(grid(), "--staff", str(staff), "--roster-name", "Sample Ash=Sample Ashe")
    assert {name for name, *_ in shifts ^ SHIFTS} == {"Sample Ash", "Sample Ashe"}


def test_a_flag_about_no_roster_or_no_such_name_is_refused(score, forecast_file):
    with pytest.raises(InputError, match="--roster FILE"):
        run_verb("score", [str(forecast_file), "--roster-week", "2"])
    with pytest.raises(InputError, match="not a name in the roster"):
        score(grid(), "--roster-name", "Nobody=")


def test_a_copy_is_written_and_never_over_the_original(score, tmp_path):
    score(grid(), "--roster-copy", str(copy := tmp_path / "copy.csv"))
    assert "Sample Ash,07:00-15:30," in copy.read_text()
    with pytest.raises(InputError, match="write over rota"):
        score(grid(), "--roster-copy", str(tmp_path / "rota.csv"))
