"""Models and reference cases that many tests share."""

import json
import math
from pathlib import Path

from hypothesis import strategies as st

from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.solve import solve
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario, Search
from shepherd_gui.model.population import Population

DATA = Path(__file__).parent / "data"

ONE_AGE = {"newborn_survival": 1, "survival": [], "fecundity": [1], "r": 1.8}
TWO_AGES = {"newborn_survival": 0.2, "survival": [0.7], "fecundity": [2, 4], "r": 1.6}
THREE_AGES = {"newborn_survival": 0.25, "survival": [0.6, 0.7], "fecundity": [1.5, 2, 4], "r": 1.65}
SARDINE = {
    "newborn_survival": 0.25,
    "survival": [math.exp(-0.77)] * 5,
    "fecundity": [2.3] * 6,
    "r": 1.85,
    "initial_density": 0.1,
}
CHAOTIC_SARDINE = {**SARDINE, "fishing": {"F": 0.42}}
KUDU = {
    "structure": "stage",
    "newborn_survival": 0.479,
    "survival": [0.864, 0.918, 0.918, 0.831],
    "duration": [1, 1, 4, 8],
    "fecundity": [0, 0, 0.95, 0.95],
    "r": 0.64,
}

_reference = json.loads((DATA / "reference_strategies.json").read_text())
REFERENCE = [
    {**case, "model": {**_reference["models"][case["model"]], "r": case["r"]}}
    for case in _reference["cases"]
]


def stock(model, **changes):
    return Stock.of(Population.parse({**model, **changes}))


def answer(model, **search):
    return solve(stock(model), Search.parse(search), Task())


def scenario(model, **parts):
    return EvolutionScenario.parse({"name": "Stock", "model": model, **parts})


def write_project(path, *scenarios):
    project = {"format": "shepherd-project", "version": 1, "scenarios": list(scenarios)}
    path.write_text(json.dumps(project), encoding="utf-8")
    return path


@st.composite
def life_tables(draw):
    """Age models with R0 from 1.1 to 3."""
    classes = draw(st.integers(1, 6))
    model = {
        "newborn_survival": draw(st.floats(0.1, 1)),
        "survival": draw(st.lists(st.floats(0.1, 0.9), min_size=classes - 1, max_size=classes - 1)),
        "fecundity": draw(st.lists(st.floats(0.2, 5), min_size=classes, max_size=classes)),
        "plus_group_survival": draw(st.sampled_from([0, 0.5])),
        "fishing": {"F": draw(st.floats(0, 0.5))},
        "r": 1,
    }
    return {**model, "r": draw(st.floats(1.1, 3)) / stock(model).reproduction_number}


FISHERY = json.loads((DATA / "reference_fishery.json").read_text())
HERRING = FISHERY["risk"][0]["model"].copy()
del HERRING["noise"]


@st.composite
def real_stocks(draw):
    """Assessed-looking stocks with an unfished R0 from 1.5 to 40, under any of the four curves."""
    m, natural = draw(st.integers(3, 12)), draw(st.floats(0.1, 0.8))
    mature, caught = draw(st.floats(1, m - 1)), draw(st.floats(0.5, m - 1))
    weight = [(1 - math.exp(-0.3 * age)) ** 3 for age in range(1, m + 1)]
    maturity = [1 / (1 + math.exp(3 * (mature - i))) for i in range(m)]
    curve = draw(st.sampled_from(["shepherd", "beverton-holt", "ricker", "segmented"]))
    model = {
        "newborn_survival": 1,
        "survival": [math.exp(-natural)] * (m - 1),
        "plus_group_survival": draw(st.sampled_from([0, math.exp(-natural)])),
        "fecundity": [w * p for w, p in zip(weight, maturity, strict=True)],
        "weight": weight,
        "maturity": maturity,
        "catch_weight": [w + 0.02 for w in weight],
        "fishing": {"selectivity": [1 / (1 + math.exp(2 * (caught - i))) for i in range(m)]},
        "spawning": {
            "fishing_before": draw(st.floats(0, 1)),
            "natural_before": draw(st.floats(0, 1)),
        },
        "K": 5000.0,
        "r": 1,
    }
    slope = draw(st.floats(1.5, 40)) / stock(model).reproduction_number
    model["fishing"]["F"] = draw(st.floats(0, 0.8))
    return {
        **model,
        "recruitment": curve,
        "r": math.log(slope) if curve == "ricker" else slope,
        **({"strategy": draw(st.floats(1, 10))} if curve == "shepherd" else {}),
    }
