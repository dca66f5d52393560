"""What a page shows, and how it responds to the mouse. The window knows a kind only by these."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from shepherd_gui.figures.spec import Figure, Film, Table
from shepherd_gui.model.base import BaseScenario
from shepherd_gui.model.problems import KeyPath

_MOST_KEY_FACTS = 4


@dataclass(frozen=True)
class Edit:
    """New values for the current scenario. Only changes outside its view are undo steps."""

    changes: Mapping[KeyPath, object]
    label: str = ""
    page: str | None = None  # the page to turn to
    merges: bool = False  # whether it joins a recent undo step with the same label
    previewed: bool = False  # whether the user sees its result first, and then decides
    command: str = ""  # one of the window's, such as "import", in place of any change
    adds: BaseScenario | None = None  # a new scenario, in place of any change


@dataclass(frozen=True)
class Gesture:
    action: Literal["click", "drag", "zoom", "reset", "type", "open"]
    figure: str
    x: float = 0.0
    y: float = 0.0
    # The visible range after the gesture.
    x_range: tuple[float, float] = (0.0, 1.0)
    y_range: tuple[float, float] = (0.0, 1.0)
    point: int | None = None  # which of a curve's points was dragged
    cell: tuple[int, int] | None = None  # the row and column of a table, and what was typed there
    text: str = ""


@dataclass(frozen=True)
class Caution:
    """A reason to doubt an answer, and what to do about it."""

    code: str
    text: str


@dataclass(frozen=True)
class Sheet:
    headline: str
    facts: tuple[tuple[str, str], ...] = ()
    notes: tuple[str, ...] = ()
    figures: tuple[Figure, ...] = ()
    summary: Mapping[str, Any] = field(default_factory=dict)  # for --json
    choices: tuple[Edit, ...] = ()  # offered in a list, by label
    actions: tuple[Edit, ...] = ()  # offered as buttons
    result: Any = None  # whatever the page's `react` needs
    cautions: tuple[Caution, ...] = ()
    tables: tuple[Table, ...] = ()
    extras: tuple[Figure, ...] = ()  # not shown, but exported when asked for by name
    worksheet: Table | None = None  # a table that stands among the plots
    basis: str = ""  # what the answer rests on, in a line
    basis_table: Table | None = None  # and in full, for the report
    main: str = ""  # the key of the large figure, if that is not the first
    key_names: tuple[str, ...] = ()  # of the facts beside the headline, if not the first ones
    film: Film | None = None
    links: Mapping[str, str] = field(default_factory=dict)  # a fact or figure's page, by its key

    @property
    def key_facts(self) -> tuple[tuple[str, str], ...]:
        """The few that stand beside the headline. The rest are details."""
        values = dict(self.facts)
        chosen = tuple((name, values[name]) for name in self.key_names if name in values)
        return (chosen or self.facts)[:_MOST_KEY_FACTS]

    @property
    def all_tables(self) -> tuple[Table, ...]:
        return (self.worksheet, *self.tables) if self.worksheet else self.tables

    @property
    def json(self) -> dict[str, Any]:
        cautions = [vars(caution) for caution in self.cautions]
        return {**self.summary, "answer": self.headline, "notes": self.notes, "cautions": cautions}

    def figure(self, key: str) -> Figure:
        return next(figure for figure in self.figures if figure.key == key)

    def as_text(self) -> str:
        width = max((len(name) for name, _ in self.facts), default=0)
        facts = (f"  {name:<{width}}  {value}" for name, value in self.facts)
        cautions = (f"Caution: {caution.text}" for caution in self.cautions)
        tables = (table.as_text() for table in self.all_tables)
        basis = [f"Basis: {self.basis}"] * bool(self.basis)
        return "\n".join([self.headline, *basis, *facts, *cautions, *tables, *self.notes])
