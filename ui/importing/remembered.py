"""What the user chose for each layout of file, so that next week's export needs no choosing."""

import json
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

from core.files.atomic import WriteError, replacing
from core.files.reading.choices import Choices
from ui.kit.places import data_folder

_MOST_LAYOUTS = 200


def recall(layout: str) -> Choices:
    try:
        return Choices.of(_stored().get(layout, {}))
    except (TypeError, AttributeError):  # written by another version
        return Choices()


def remember(layout: str, choices: Choices) -> None:
    """The week and the year belong to the one file, and are not kept."""
    lasting = {k: v for k, v in asdict(replace(choices, week=None, year=None)).items() if v}
    others = [item for item in _stored().items() if item[0] != layout]
    layouts = dict([*others, *([(layout, lasting)] if lasting else [])][-_MOST_LAYOUTS:])
    if layouts == _stored():
        return
    # Having to choose again next week is no reason to refuse this week's import.
    with suppress(WriteError, OSError):
        _path().parent.mkdir(parents=True, exist_ok=True)
        with replacing(_path()) as draft:
            draft.write_text(json.dumps(layouts), encoding="utf-8")


def _stored() -> dict[str, dict]:
    try:
        return dict(json.loads(_path().read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


def _path() -> Path:
    return data_folder() / "layouts.json"
