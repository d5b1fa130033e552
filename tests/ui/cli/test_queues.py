import json

import pytest

from core.files.workbook import load_plan
from core.model.by_queue import for_queue
from ui.launch import main


@pytest.fixture
def solve(tmp_path, capsys):
    sizes = {"Sales": 12, "Chat": 8}
    days = [f"2026-03-{day:02d}" for day in (2, 3, 4, 9, 10, 11)]
    files = {
        "calls": ["Date,Time,Queue,Calls,AHT"]
        + [f"{d},{h}:00,{q},{n},400" for d in days for h in range(9, 15) for q, n in sizes.items()],
        "queues": ["Queue,Target,Penalty,At once", "Sales,80/20,200,", "Chat,70/60,100,2"],
        "staff": ["Name,Hours a week,Days a week,Skills"]
        + [f"Sample {n},18,3,Sales; Chat" for n in range(5)],
    }
    for name, lines in files.items():
        (tmp_path / f"{name}.csv").write_text("\n".join(lines))

    def run(*flags):
        given = [f"--{name}={tmp_path / name}.csv" for name in ("queues", "staff")]
        quick = ["--formula-alone", "--scenarios=20", "--no-remedies", "--penalty=1", "--json"]
        out = f"--out={tmp_path / 'plan.xlsx'}"
        assert main(["solve", str(tmp_path / "calls.csv"), *given, *quick, out, *flags]) == 0
        said = capsys.readouterr()
        return json.loads(said.out), said.err, load_plan(tmp_path / "plan.xlsx")

    return run


@pytest.mark.parametrize("flag", ["--week=2026-03-02", "--plan-weeks=2"])
def test_each_queue_is_reported_and_flags_reach_them_all(solve, flag):
    answer, told, plan = solve(flag, "--aht=240", "--day-cv=0.2", "--queue-correlation=0.6")
    assert [queue["name"] for queue in answer["queues"]] == ["Sales", "Chat"]
    assert answer["confidence"] <= min(queue["confidence"] for queue in answer["queues"])
    assert (answer["lower_bound"], answer["gap"]) == (None, None)
    assert "no lower bound is proven" in told
    assert "chat" in {b["channel"] for shift in answer["shifts"] for b in shift.get("blocks", ())}
    for own in (for_queue(plan, name) for name in ("Sales", "Chat")):
        assert (set(own.handle_seconds), own.forecast.uncertainty.day_cv) == ({240}, 0.2)
    assert (plan.rules.queue_correlation, plan.settings.formula_alone) == (0.6, True)
