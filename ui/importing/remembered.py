"""What the user chose and answered, so that next week's file needs no choosing."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, fields, replace

from core.files.atomic import WriteError, replacing
from core.files.reading.choices import Choices
from core.files.reading.layout.fingerprint import shape_of
from core.files.reading.sources.cells import Sheet
from ui.kit.places import data_folder

_LAYOUTS, _ANSWERS = "layouts.json", "roster-answers.json"
_MOST_LAYOUTS, _MOST_ANSWERS = 200, 2000


def recall(layout: str) -> Choices:
    try:
        return Choices.of(_stored(_LAYOUTS).get(layout, {}))
    except (TypeError, AttributeError):  # written by another version
        return Choices()


def remember(layout: str, choices: Choices) -> None:
    """The week and the year belong to the one file, and are not kept."""
    lasting = {k: v for k, v in asdict(replace(choices, week=None, year=None)).items() if v}
    others = [item for item in _stored(_LAYOUTS).items() if item[0] != layout]
    layouts = dict([*others, *([(layout, lasting)] if lasting else [])][-_MOST_LAYOUTS:])
    _store(_LAYOUTS, layouts)


def recall_shape(kind: str, sheets: Sequence[Sheet]) -> Choices:
    """What was said of files of this kind and shape. Next week's sheet may have another name."""
    choices = recall(f"{kind} {shape_of(sheets)}")
    return choices if any(s.name == choices.sheet for s in sheets) else replace(choices, sheet=None)


def remember_shape(kind: str, sheets: Sequence[Sheet], choices: Choices) -> None:
    own = {field.name: getattr(choices, field.name) for field in fields(Choices)}
    remember(f"{kind} {shape_of(sheets)}", Choices(**own))


def recall_answers(topic: str) -> dict[str, str]:
    """About rosters, whatever their layout: a centre's codes and names are the same in each."""
    answers = _stored(_ANSWERS).get(topic)
    items = answers.items() if isinstance(answers, dict) else ()
    return {asked: answer for asked, answer in items if isinstance(answer, str)}


def remember_answers(topic: str, answers: Mapping[str, str]) -> None:
    older = [item for item in recall_answers(topic).items() if item[0] not in answers]
    if answers:
        newest = dict([*older, *answers.items()][-_MOST_ANSWERS:])
        _store(_ANSWERS, _stored(_ANSWERS) | {topic: newest})


def _store(name: str, content: dict[str, dict]) -> None:
    if content == _stored(name):
        return
    # Having to choose again next week is no reason to refuse this week's import.
    with suppress(WriteError, OSError):
        data_folder().mkdir(parents=True, exist_ok=True)
        with replacing(data_folder() / name) as draft:
            draft.write_text(json.dumps(content), encoding="utf-8")


def _stored(name: str) -> dict[str, dict]:
    try:
        return dict(json.loads((data_folder() / name).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}
