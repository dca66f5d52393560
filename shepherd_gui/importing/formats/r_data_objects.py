"""A value of R's, in R's own structure."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.engine.arrays import Floats

NA_INTEGER = -(2**31)


@dataclass(slots=True, eq=False, repr=False)
class RObject:
    """Functions, environments and the like keep only their kind. S4 slots are attributes."""

    kind: str  # as R's typeof names it
    array: NDArray[Any] | None = None  # of a logical, integer or double vector
    strings: list[str | None] = field(default_factory=list)  # None is NA
    items: "list[RObject]" = field(default_factory=list)
    attributes: "dict[str, RObject]" = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.strings or self.items) if self.array is None else len(self.array)

    def __getitem__(self, name: str) -> "RObject":
        """A list's element, or NULL."""
        names = self.attribute("names").strings[: len(self.items)]
        return self.items[names.index(name)] if name in names else NULL

    def attribute(self, name: str) -> "RObject":
        return self.attributes.get(name, NULL)

    @property
    def names(self) -> list[str]:
        """One for each element, empty where it has none."""
        names = [name or "" for name in self.attribute("names").strings[: len(self)]]
        return names + [""] * (len(self) - len(names))

    @property
    def classes(self) -> list[str]:
        return [name for name in self.attribute("class").strings if name]

    @property
    def text(self) -> str:
        return (self.strings[0] or "") if self.strings else ""

    @property
    def shape(self) -> tuple[int, ...]:
        """That of a plain vector, unless it has dimensions that fit its length."""
        dim = self.attribute("dim")
        sizes = dim.numbers().tolist() if len(dim) <= 16 else []
        count = 1
        for size in sizes:
            if not (size >= 0 and size.is_integer()):
                return (len(self),)
            count *= int(size)
        fits = sizes and count == len(self) and count > 0
        return tuple(map(int, sizes)) if fits else (len(self),)

    def numbers(self) -> Floats:
        """In R's order, with NaN for NA. There are none unless it is numeric or logical."""
        if self.array is None:
            return np.zeros(0)
        # R's NA is a signalling NaN, about which numpy would warn at every step.
        with np.errstate(invalid="ignore"):
            values = self.array.astype(float)
            values[np.isnan(values) if self.kind == "double" else values == NA_INTEGER] = np.nan
        return values

    def shaped(self) -> Floats:
        return np.zeros(0) if self.array is None else self.numbers().reshape(self.shape, order="F")

    def labels(self, axis: int) -> list[str]:
        """The names along one dimension, or none."""
        every, shape = self.attribute("dimnames").items, self.shape
        found = every[axis].strings if axis < min(len(every), len(shape)) else []
        return [label or "" for label in found] if found and len(found) == shape[axis] else []


NULL = RObject("NULL")
