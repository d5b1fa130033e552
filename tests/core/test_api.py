import re
from pathlib import Path

from core import api


def test_the_examples_in_the_map_of_the_code_run(tmp_path, monkeypatch):
    root = Path(__file__).parents[2]
    sample = root / "resources" / "samples" / "customer-care.xlsx"
    (tmp_path / "centre.xlsx").write_bytes(sample.read_bytes())
    monkeypatch.chdir(tmp_path)
    text = (root / "docs" / "code.md").read_text("utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), {})
    assert api.read_plan(tmp_path / "plan.xlsx")[0].published
