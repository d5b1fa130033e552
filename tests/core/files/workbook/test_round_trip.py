import shutil
from dataclasses import MISSING, fields, is_dataclass, replace
from pathlib import Path
from typing import get_args, get_type_hints

import openpyxl
import pytest
from hypothesis import HealthCheck, Phase, given, settings

from core.files.workbook import (
    check_replaceable,
    is_plan,
    load_plan,
    read_plan,
    save_plan,
    write_plan,
)
from core.model.forecast import Forecast
from core.model.plan import Plan
from core.model.roster import Roster
from tests.edited_workbooks import type_in
from tests.full_plan import every_feature_plan, version_1_plan, version_2_plan
from tests.random_plans import plans

VERSION_1 = Path(__file__).with_name("version-1.xlsx")
VERSION_2 = Path(__file__).with_name("version-2.xlsx")


def model_fields(kind, within=()):
    """(class, field) for every field that can be reached from this type."""
    found = set()
    if is_dataclass(kind) and kind not in within:
        hints = get_type_hints(kind)
        for field in fields(kind):
            if field.compare:  # the others say how a value is shown, and are no part of a plan
                found |= {(kind, field.name), *model_fields(hints[field.name], (*within, kind))}
    return found.union(*(model_fields(each, within) for each in get_args(kind)))


def fields_in_use(value):
    """(class, field) wherever some part holds a value that forgetting it would not bring back."""
    if isinstance(value, tuple):
        return set().union(*map(fields_in_use, value))
    found = set()
    for field in fields(value) if is_dataclass(value) else ():
        held = getattr(value, field.name)
        default = field.default if field.default_factory is MISSING else field.default_factory()
        if type(held) is not type(default) or held != default:
            found |= {(type(value), field.name), *fields_in_use(held)}
    return found


def test_the_plan_with_every_feature_uses_every_field_of_the_model():
    """A new field fails here until that plan sets it, and then below until it is saved."""
    assert model_fields(Plan) - fields_in_use(every_feature_plan()) == set()


def test_the_plan_with_every_feature_reopens_identically(tmp_path):
    plan = every_feature_plan()
    save_plan(plan, tmp_path / "plan.xlsx")
    reopened = load_plan(tmp_path / "plan.xlsx")
    assert reopened == plan
    assert fields_in_use(reopened) == fields_in_use(plan)


@pytest.mark.parametrize(
    ("path", "plan"), [(VERSION_1, version_1_plan), (VERSION_2, version_2_plan)]
)
def test_a_plan_saved_by_any_version_still_opens_and_can_be_saved_over(path, plan):
    assert is_plan(path)
    assert read_plan(path) == (plan(), ())
    check_replaceable(path)


# Shrinking a whole plan takes minutes.
@settings(max_examples=15, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
@given(plans())
def test_any_plan_reopens_identically_and_can_be_saved_over(tmp_path, plan):
    path = tmp_path / "plan.xlsx"
    write_plan(plan, path)
    assert load_plan(path) == plan
    check_replaceable(path)


@pytest.mark.parametrize("roster", [None, Roster()])
def test_no_roster_is_not_the_same_as_an_empty_one(tmp_path, roster):
    save_plan(replace(Plan(Forecast.blank()), roster=roster), tmp_path / "plan.xlsx")
    assert load_plan(tmp_path / "plan.xlsx").roster == roster


@pytest.mark.parametrize(
    "title", ["word " * 9000 + "end", "𠮷" * 20_000, " \x00" * 17_000], ids=len
)
def test_a_title_too_long_for_a_cell_comes_back_whole(tmp_path, title):
    write_plan(Plan(Forecast.blank(), title=title), path := tmp_path / "plan.xlsx")
    assert load_plan(path).title == title
    cells = (cell for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row)
    assert max(len(str(cell).encode("utf-16-le")) for cell in cells) <= 2 * 32_767
    check_replaceable(path)


def test_a_plan_keeps_its_identity_and_one_of_version_1_gets_the_same_each_time(tmp_path):
    old = load_plan(VERSION_1)
    shutil.copy(VERSION_1, path := tmp_path / "moved.xlsx")
    type_in(path, "Team", "Sample Zoë", "Wage an hour", 15)
    assert load_plan(path).identity == old.identity != version_1_plan().identity
    save_plan(replace(old, title="Retitled"), path)
    assert (load_plan(path), load_plan(path).identity) == (
        replace(old, title="Retitled"),
        old.identity,
    )
