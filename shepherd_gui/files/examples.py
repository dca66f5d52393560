"""The example projects that ship with Shepherd."""

from pathlib import Path

from shepherd_gui.files.project import load_project
from shepherd_gui.folders import shipped
from shepherd_gui.model.base import did_you_mean
from shepherd_gui.model.problems import InputError
from shepherd_gui.model.project import Project

FIRST_EXAMPLE = "sardine"
EXAMPLES = {
    "sardine": "Pacific sardine at three fishing levels",
    "herring": "Herring: a real assessment, with its reference points",
    "herring-risk": "Herring: the risk of each fishing level",
    "changed-stock": "A simulated stock whose strategy changed",
    "noisy-sardine": "Pacific sardine in a noisy sea",
    "sardine-forecast": "Pacific sardine in time: fished past its threshold, then left alone",
    "forced-sardine": "Pacific sardine from its life table, with a fluctuating r",
    "one-age": "One age class",
    "two-ages": "Two age classes",
    "three-ages": "Three age classes",
    "garden-of-eden": "A Garden of Eden: an ESS that evolution cannot reach",
    "branching": "A branching point: one crowd becomes two",
    "leaving-eden": "A crowd in the Garden of Eden, and one beside it",
    "kudu": "Kudu, in four stages",
    "harvest": "Harvesting: effort against quota",
    "budworm": "Spruce budworm outbreaks",
    "delay": "The delayed logistic",
    "commons": "The commons game at infinite capacity",
    "finite-commons": "The commons game at finite capacity, with chance",
}


def example_path(name: str) -> Path:
    if name not in EXAMPLES:
        raise InputError(f'no example is named "{name}"; {did_you_mean(name, EXAMPLES)}')
    return shipped("resources") / "examples" / f"{name}.json"


def load_example(name: str) -> Project:
    return load_project(example_path(name))
