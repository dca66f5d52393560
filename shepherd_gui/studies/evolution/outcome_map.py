"""The Map page: the evolutionary outcome over two parameters."""

from functools import partial

from shepherd_gui.engine.grids import Plane, evenly_spaced
from shepherd_gui.engine.sweeps.outcome_map import outcome_map
from shepherd_gui.engine.task import Task
from shepherd_gui.figures import sweep as plots
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.problems import KeyPath
from shepherd_gui.studies.basis.terms import evolution_line, evolving
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet
from shepherd_gui.studies.stock.cautions import input_cautions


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
        image = figures[0].image
        assert image is not None
        shares = {
            c.label: float((image.values == i).mean()) for i, c in enumerate(image.categories)
        }
        start = f" from u = {search.start:g}" if model.has_strategy else ""
        headline = f"Where the stock ends up{start}, for each {across.name} and {up.name}."
        if plane.finished < 1:
            return Sheet(
                f"{headline} Coarse so far: {plane.finished:.0%} of the cells.", figures=figures
            )
        facts = tuple((name, f"{share:.1%} of the map") for name, share in shares.items() if share)
        note = "Cells use shorter averages than a full run. Click one for its full answer."
        return Sheet(
            headline, facts, (note,), figures, {"shares": shares}, cautions=cautions, basis=basis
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
