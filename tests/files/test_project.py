import errno
import json
import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shepherd_gui.files.examples import EXAMPLES, example_path, load_example
from shepherd_gui.files.project import load_project, parse_project, project_text, save_project
from shepherd_gui.files.result_store import ResultStore
from shepherd_gui.model.problems import InputError
from shepherd_gui.model.project import Place, Project
from shepherd_gui.studies.memo import Memo
from tests.support import DATA, THREE_AGES, life_tables, scenario

PROJECT = Project((scenario(THREE_AGES, name="Sardine côtière"),))
TEXT = project_text(PROJECT)


@given(life_tables(), st.text(min_size=1, max_size=30).filter(str.strip))
def test_projects_round_trip(model, name):
    project = Project((scenario(model, name=name, view={"pip": "mutual", "range": [1, 2]}),))
    assert parse_project(project_text(project)) == project


def contains(whole, part):
    if isinstance(part, dict):
        return all(contains(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(contains, whole, part))
    return whole == part


@pytest.mark.parametrize(
    "path", sorted(DATA.glob("version-*.shepherd")), ids=lambda path: path.name
)
def test_every_released_format_opens_whole(path):
    opened = [each.plain() for each in load_project(path).scenarios]
    assert contains(opened, json.loads(path.read_text("utf-8"))["scenarios"])


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_any_notepad_encoding_opens(tmp_path, encoding):
    (tmp_path / "p.json").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert load_project(tmp_path / "p.json") == PROJECT


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TEXT[:200], "cut short"),
        ("", "is empty"),
        ("[1]", "not a Shepherd project"),
        ("[" * 100_000, "nested too deeply"),
        (
            TEXT.replace('"version": 3', '"version": 7, "new": 1'),
            "format version 7, from a newer Shepherd",
        ),
        (TEXT.replace('"scenarios"', '"scenario"'), 'did you mean "scenarios"'),
        (TEXT.replace("1.65", "NaN"), "scenarios[0].model.r: must be a finite number"),
        (TEXT.replace("1.65", "9" * 400), "scenarios[0].model.r"),
        (TEXT.replace('"r"', '"r": 2, "r"'), "r: appears twice"),
        (TEXT.replace('"evolution"', '"evolutoin"'), 'did you mean "evolution"'),
        (TEXT.replace("Sardine", "\\ud800"), "scenarios[0].name"),
    ],
    ids=range(11),
)
def test_bad_file_is_explained(tmp_path, text, message):
    path = tmp_path / "p.json"
    path.write_text(text, "utf-8")
    with pytest.raises(InputError) as error:
        load_project(path)
    assert str(path) in str(error.value)
    assert message in str(error.value)


def test_an_unknown_code_page_is_refused_rather_than_garbled(tmp_path):
    (tmp_path / "p.json").write_bytes(TEXT.replace("côtière", "Сардина").encode("cp1251"))
    with pytest.raises(InputError, match="line 6: the text is in an unknown code page"):
        load_project(tmp_path / "p.json")


def test_oversized_file_is_refused(tmp_path):
    with (tmp_path / "big.json").open("wb") as file:
        file.truncate(50_000_001)
    with pytest.raises(InputError, match="limit of 50 MB"):
        load_project(tmp_path / "big.json")


@pytest.mark.parametrize(
    ("code", "cause"), [(errno.ENOSPC, "disk is full"), (errno.EROFS, "read-only")]
)
def test_failed_save_leaves_the_old_file(tmp_path, monkeypatch, code, cause):
    path = tmp_path / "p.json"
    path.write_text("old")

    def fail(_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError, match=cause):
        save_project(PROJECT, path)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("p.json", "old")]


def test_every_example_is_listed_and_opens():
    assert {path.stem for path in example_path("kudu").parent.iterdir()} == set(EXAMPLES)
    assert all(load_example(name).scenarios for name in EXAMPLES)


def test_slow_results_outlive_the_memo_and_damage_is_harmless(home):
    assert Memo(ResultStore()).get("key", lambda: 1, keep=True) == 1
    assert Memo(ResultStore()).get("key", lambda: 2, keep=True) == 1
    for path in (home / "cache" / "results").iterdir():
        path.write_bytes(b"junk")
    assert Memo(ResultStore()).get("key", lambda: 3, keep=True) == 3


def test_a_version_1_import_gets_its_placeholders_back():
    described = (
        "Imported from n.csv. The data do not give the rate of reproduction, so r = 1.65 is a "
        "placeholder that makes R0 = 1.8."
    )
    text = project_text(Project((scenario(THREE_AGES, description=described),)))
    (opened,) = parse_project(text.replace('"version": 3', '"version": 1')).scenarios
    assert [each.lacking for each in opened.placeholders] == ["r"]


def test_the_place_to_open_on_is_kept_and_is_no_part_of_the_work():
    left = Project(PROJECT.scenarios, Place(scenario="Sardine côtière", page="yield"))
    read = parse_project(project_text(left))
    assert (read, read.opens_on) == (PROJECT, left.opens_on)
    assert "opens_on" not in TEXT
    with pytest.raises(InputError, match=r"opens_on\.page: must be text"):
        parse_project(json.dumps(json.loads(TEXT) | {"opens_on": {"page": 3}}))
