"""What the window needs to know of a kind of scenario."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from shepherd_gui.ui.editor.controls import Control, Readout
from shepherd_gui.ui.editor.sections import Section


@dataclass(frozen=True)
class Kind:
    title: str
    template: Mapping[str, Any]  # a new scenario, as it would stand in a file
    editor: Callable[[], Sequence[Section]]  # the first section holds the main inputs
    page_controls: Mapping[str, Callable[[], Sequence[Sequence[Control]]]]
    # By page: the input that stands among its plots.
    page_tables: Mapping[str, Callable[[], Control]] = field(default_factory=dict)


def description() -> Section:
    text = Readout("description", "", "", lambda data: str(data["description"]))
    return Section("", [text.when(lambda data: data["description"])])
