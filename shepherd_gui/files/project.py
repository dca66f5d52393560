"""The project file: JSON that a person can read and write."""

import json
import re
from pathlib import Path
from typing import Any

from shepherd_gui.files.disk import MAX_FILE_BYTES, decode, naming, read_bytes, replacing
from shepherd_gui.files.migration import from_version_1
from shepherd_gui.model.base import BaseScenario, did_you_mean
from shepherd_gui.model.problems import InputError, Problem
from shepherd_gui.model.project import Place, Project, parse_scenarios

FORMAT = "shepherd-project"
VERSION = 3
SUFFIXES = (".shepherd", ".json")
_KEYS = ("format", "version", "opens_on", "scenarios")


def load_project(path: Path) -> Project:
    with naming(path):
        text, encoding = decode(read_bytes(path))
        # No Western word has four accented letters in a row; saving would make the damage lasting.
        if encoding == "cp1252" and (garbled := re.search("[^\0-\x7f]{4}", text)):
            line = text.count("\n", 0, garbled.start()) + 1
            raise InputError(f"line {line}: the text is in an unknown code page; save it as UTF-8")
        return parse_project(text)


def save_project(project: Project, path: Path) -> None:
    data = project_text(project).encode()
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path}: not saved, as it would be too large to open; split the project")
    with replacing(path) as file:
        file.write(data)


def parse_project(text: str) -> Project:
    data = _parse_json(text)
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f'format: must be "{FORMAT}"; this is not a Shepherd project')
    version = data.get("version")
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise InputError(f"version: must be a whole number, such as {VERSION}")
    if version > VERSION:
        raise InputError(
            f"version: the file has format version {version}, from a newer Shepherd; this one "
            f"reads up to version {VERSION}. Update Shepherd to open it"
        )
    for key in data:
        if key not in _KEYS:
            raise InputError(f"{key}: unknown key; {did_you_mean(key, _KEYS)}")
    scenarios = parse_scenarios(data.get("scenarios")).scenarios
    if version < 2:
        scenarios = tuple(map(from_version_1, scenarios))
    return Project(scenarios, _parse_place(data.get("opens_on")))


def _parse_place(data: Any) -> Place | None:
    try:
        return None if data is None else Place.parse(data)
    except InputError as error:
        problems = (Problem(("opens_on", *p.path), p.cause) for p in error.problems)
        raise InputError.of(problems) from None


def _parse_json(text: str) -> Any:
    if not text.strip():
        raise InputError("is empty")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = f"not valid JSON: {error.msg[0].lower()}{error.msg[1:]}"
        if text.lstrip().startswith("{") and text.count("{") > text.count("}"):
            cause += "; the file seems to be cut short"
        raise InputError(f"line {error.lineno}, column {error.colno}: {cause}") from None
    except RecursionError:
        raise InputError("is nested too deeply to be a project") from None
    except ValueError:
        raise InputError("holds a number with too many digits") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            raise InputError(f"{key}: appears twice in one object; remove one")
        data[key] = value
    return data


def project_text(project: Project) -> str:
    scenarios = [_scenario_data(scenario) for scenario in project.scenarios]
    place = {"opens_on": project.opens_on.plain()} if project.opens_on else {}
    return _indented({"format": FORMAT, "version": VERSION, **place, "scenarios": scenarios}) + "\n"


def _scenario_data(scenario: BaseScenario) -> dict[str, Any]:
    """The inputs in full; of the rest, only the sections that differ from the defaults."""
    chosen = scenario.model_dump(mode="json", exclude_defaults=True)
    return {
        key: chosen[key] if key in ("view", "stocks") else value
        for key, value in scenario.model_dump(mode="json", exclude_none=True).items()
        if key in chosen or key in ("kind", "model", "search")
    }


def _indented(value: Any, margin: str = "") -> str:
    """Like json.dumps with an indent, but a list of plain values stays on one line."""
    inner = margin + "  "
    if isinstance(value, dict) and value:
        lines = [f"{inner}{json.dumps(k)}: {_indented(v, inner)}" for k, v in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{margin}}}"
    if isinstance(value, list) and any(isinstance(item, dict | list) for item in value):
        return "[\n" + ",\n".join(inner + _indented(item, inner) for item in value) + f"\n{margin}]"
    return json.dumps(value, ensure_ascii=False, allow_nan=False)
