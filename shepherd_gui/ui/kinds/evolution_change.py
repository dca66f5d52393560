"""The controls of the Change page."""

from shepherd_gui.ui.editor.controls import Choice, Control, Data, Number, number_list


def _has_pairs(data: Data) -> bool:
    return data["stock_recruit"] is not None


def _tries_driver(data: Data) -> bool:
    return bool(data["change"]["driver"])


def _choices(data: Data) -> dict[tuple[str, ...], str]:
    names, chosen = [driver["name"] for driver in data["drivers"]], data["change"]["driver"]
    found = {(): "None", **{(name,): name for name in names}}
    if len(chosen) > 1:
        found[tuple(chosen)] = "The best of " + ", ".join(chosen)
    return found | ({tuple(names): "The best of all"} if len(names) > 1 else {})


class _Drivers(Choice):
    """Its values are lists of names. A level of one driver means nothing for the next."""

    def _chosen(self) -> None:
        names = list(list(_choices(self.data))[self.box.currentIndex()])
        if names != self.data["change"]["driver"]:
            self.proposed.emit({self.path: names, ("change", "level"): None})

    def load(self, data: Data) -> None:
        super().load(
            data | {"change": data["change"] | {"driver": tuple(data["change"]["driver"])}}
        )


def change_controls() -> list[list[Control]]:
    tooltip = "A yearly series, such as temperature, that may go with good and bad recruitment."
    return [
        [
            _Drivers("change.driver", "Driver", tooltip, _choices).when(lambda d: d["drivers"]),
            number_list(
                "change.driver_lag",
                "Driver's lag",
                "Years before spawning; −1 is the year after. List several, such as 0 1 2, and p "
                "allows for trying them all.",
                "",
            ).when(_tries_driver),
            Number(
                "change.level",
                "What-if level",
                "Hold the driver at this value on every page.",
                blank="none",
            ).when(_tries_driver),
            Number("change.draws", "Draws", "Series drawn by chance, for p.").when(_has_pairs),
            Number("change.seed", "Seed", "Another seed gives other draws.").when(_has_pairs),
        ]
    ]
