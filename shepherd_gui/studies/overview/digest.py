"""What an overview gathers from the other pages, any of which may have no answer."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from shepherd_gui.figures.spec import Figure
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.basis.terms import Terms
from shepherd_gui.studies.sheet import Caution, Edit, Sheet

Result = TypeVar("Result")

PENDING = "…"  # the value of a fact that is still being computed


@dataclass
class Digest:
    facts: dict[str, str] = field(default_factory=dict)
    key_names: list[str] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    links: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    cautions: list[Caution] = field(default_factory=list)
    summary: dict[str, Any] = field(default_factory=dict)

    def attempt(self, part: Callable[[], Result]) -> Result | None:
        """A part that refuses its inputs leaves its reason as a caution."""
        try:
            return part()
        except InputError as error:
            text = error.in_words.removesuffix(".")
            self.cautions.append(Caution("not_computed", f"{text[:1].upper()}{text[1:]}."))
            return None

    def lead(self, page: str, name: str, value: str) -> None:
        """A fact that stands beside the headline."""
        self.key_names.append(name)
        self.add(page, [(name, value)])

    def add(self, page: str, facts: Iterable[tuple[str, str]]) -> None:
        for name, value in facts:
            self.facts.setdefault(name, value)
            self.links.setdefault(name, page)

    def draw(self, page: str, figure: Figure) -> None:
        self.figures.append(replace(figure, hint="Click for the page that explains this."))
        self.links[figure.key] = page

    def sheet(
        self, headline: str, main: str, terms: Terms | None, actions: tuple[Edit, ...] = ()
    ) -> Sheet:
        facts = {name: self.facts[name] for name in self.key_names} | self.facts
        drawn = [figure.key for figure in self.figures if not figure.message]
        sheet = Sheet(
            headline,
            tuple(facts.items()),
            tuple(dict.fromkeys(self.notes)),
            tuple(self.figures),
            self.summary,
            actions=actions,
            cautions=tuple(dict.fromkeys(self.cautions)),
            main=main if main in drawn else next(iter(drawn), ""),
            key_names=tuple(self.key_names[:4]),
            links=self.links,
        )
        return terms.stated_on(sheet) if terms else sheet
