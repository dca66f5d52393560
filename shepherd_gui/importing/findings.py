"""What an import has found so far, and words for its account."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from shepherd_gui.model.field_data import Lack


@dataclass(frozen=True)
class Comparison:
    """What a source states, beside the same worked out from its tables. Every value is finite."""

    key: str  # stock, fbar, catch or cohorts
    name: str
    years: tuple[int, ...]
    stated: tuple[float, ...]
    computed: tuple[float, ...]
    verdict: str
    agrees: bool


@dataclass
class Findings:
    """What an import has made so far. `parts` are keys of an evolution scenario."""

    account: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    parts: dict[str, Any] = field(default_factory=dict)
    checks: list[Comparison] = field(default_factory=list)
    lacking: list[Lack] = field(default_factory=list)  # what the model has placeholders for
    missing: list[str] = field(
        default_factory=list
    )  # the roles that an assessment has no table for
    doubts: list[dict[str, str]] = field(default_factory=list)
    idle: dict[str, str] = field(default_factory=dict)  # options that can do nothing here, and why

    def doubt(self, code: str, text: str) -> None:
        """A warning that lasts, as a caution beside every answer."""
        self.warnings.append(text)
        self.doubts.append({"code": code, "text": without_flags(text)})


def listed(items: Iterable[object], most: int = 8) -> str:
    texts = list(map(str, items))
    return ", ".join(texts[:most]) + (f" and {len(texts) - most} more" if len(texts) > most else "")


def flag_of(option: str) -> str:
    return "--" + {"files": "file", "columns": "column"}.get(option, option).replace("_", "-")


def without_flags(text: str) -> str:
    """For readers who are not at the command line."""
    return re.sub(r" \(--[^)]*\)", "", text)


def rows_text(rows: list[int]) -> str:
    return ("row " if len(rows) == 1 else "rows ") + listed(row + 1 for row in rows)


def ages_text(ages: list[int]) -> str:
    return ("age " if len(ages) == 1 else "ages ") + listed(ages)
