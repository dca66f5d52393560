"""The Map page: the evolutionary outcome over two parameters."""

from functools import partial

from shepherd_gui.engine.grids import Plane, evenly_spaced
from shepherd_gui.engine.sweeps.outcome_map import FATES, outcome_map
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.evolution import sweep as plots
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.problems import KeyPath
from shepherd_gui.studies.basis.terms import evolution_line, evolving
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet
from shepherd_gui.studies.stock.cautions import input_cautions

OUTCOME_WORDS = {
    "ESNIS": "a strategy that no near rival can invade (an ESNIS)",
    "other singular strategy": "an end point of evolution other than an ESNIS",
    "singular strategy in chaos": "an end point of evolution with chaotic numbers",
    "u runs down": "an ever gentler response to crowding (u runs down)",
    "u runs up": "an ever more abrupt response to crowding (u runs up)",
    "extinct": "extinction",
    "neutral or unresolved": "that selection is absent or undecided",
    "fixed": "a steady stock",
    "cycle": "a stock that cycles",
    "quasi-periodic": "a stock that oscillates without repeating",
    "chaotic": "a chaotic stock",
    "stochastic": "a stock that follows its good and bad years",
    "singular strategy, kind undecided": "an end point of evolution whose kind is undecided",
}


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    scenario = evolving(scenario, task, memo)
    settings, search = scenario.map, scenario.search.adaptive
    ends = settings.ends(scenario.model)
    x, y = (evenly_spaced(*pair, settings.points) for pair in ends)
    # The two parameters' own values play no part, so loading a cell keeps the map.
    model = settings.model_at(scenario.model, ends[0][0], ends[1][0])
    across, up = settings.x.swept, settings.y.swept
    here = across.value_in(scenario.model), up.value_in(scenario.model)
    cautions, basis = input_cautions(scenario, task, memo), evolution_line(scenario, task, memo)

    def sheet(plane: Plane) -> Sheet:
        figures = plots.outcomes(plane, (across.title, up.title), here)
        over = f"across {across.name} and {up.name}"
        if plane.finished < 1:
            return Sheet(
                f"Coarse so far: {plane.finished:.0%} of the cells {over}.", figures=figures
            )
        image = figures[0].image
        assert image is not None
        shares = {fate: float((image.values == i).mean()) for i, fate in enumerate(FATES)}
        ranked = sorted(zip(shares.values(), image.categories, strict=True), key=lambda r: -r[0])
        facts = tuple((c.label[0].upper() + c.label[1:], f"{s:.1%}") for s, c in ranked if s)
        commonest = max(shares, key=shares.__getitem__)
        headline = (
            f"In this model, {over}, the commonest outcome is {OUTCOME_WORDS[commonest]}, on "
            f"{shares[commonest]:.0%} of the map."
        )
        notes = (
            *[f"Each cell evolves from u = {search.start:g}."] * model.has_strategy,
            "Cells use shorter averages than a full run. Click one for its full answer.",
        )
        return Sheet(
            headline, facts, notes, figures, {"shares": shares}, cautions=cautions, basis=basis
        )

    key = "map", model, search, across, up, ends, settings.points
    watched = task.relay(sheet)
    model_at = partial(settings.model_at, model)
    with memo.unfinished(key) as known:
        work = partial(outcome_map, model_at, search, x, y, watched, known)
        return sheet(memo.get(key, work, keep=True))


answer = compute


def react(scenario: EvolutionScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    image = sheet.figure("map").image
    cell = image.cell_at(gesture.x, gesture.y) if image and gesture.action == "click" else None
    if image is None or cell is None:
        return None
    x, y = float(image.x[cell[1]]), float(image.y[cell[0]])
    model = scenario.map.model_at(scenario.model, x, y)
    changes: dict[KeyPath, object] = {("model",): model.plain()}
    for axis, (low, high) in zip("xy", scenario.map.ends(scenario.model), strict=True):
        changes |= {("map", axis, "low"): low, ("map", axis, "high"): high}
    label = f"{scenario.map.x.swept.name} = {x:.4g}, {scenario.map.y.swept.name} = {y:.4g}"
    return Edit(changes, label, page="strategy", previewed=True)
