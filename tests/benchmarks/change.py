"""The step test against numpy, and how often the tests cry wolf."""

import numpy as np

from shepherd_gui.engine.change.chance import statistics
from shepherd_gui.engine.change.step import Grid
from shepherd_gui.engine.task import Task
from shepherd_gui.files.examples import load_example
from shepherd_gui.importing.as_stock import bare_stock
from shepherd_gui.studies.change.page import compute
from shepherd_gui.studies.memo import Memo
from tests.benchmarks.engine import timed
from tests.plain_change import rejections, vectorised_statistics


def change():
    scenario = load_example("changed-stock").scenarios[0]
    stock = np.array(scenario.stock_recruit.stock)
    series = np.random.default_rng(0).standard_normal((999, stock.size))
    slow, plain = timed(lambda: vectorised_statistics(stock, series), 3)
    fast, found = timed(lambda: statistics(Grid(stock).crowding, series), 9)
    assert np.allclose(found, plain, atol=1e-6)
    yield (
        f"999 draws of 60 pairs, one thread: {fast * 1e3:.0f} ms, numpy {slow:.2f} s, "
        f"{slow / fast:.0f} times"
    )
    series = bare_stock(scenario.stock_recruit)
    for stock, what in ((series, "the tests"), (scenario, "a driver and both periods' F_MSY")):
        seconds, _ = timed(lambda stock=stock: compute(stock, Task(), Memo()), 5)
        yield f"the page with {what}: {seconds:.2f} s"


def false_alarms():
    for feedback in (False, True):
        for n, rho in ((25, 0.0), (25, 0.6), (50, 0.0), (50, 0.3), (50, 0.6), (50, 0.8)):
            step, driver = rejections(1000, n=n, rho=rho, feedback=feedback)
            yield f"feedback {feedback}, {n} pairs, ρ {rho}: step {step:.1%}, driver {driver:.1%}"
        for rho in (0.0, 0.6):
            step, _ = rejections(500, later=(3.0, 100.0, 4.0), rho=rho, feedback=feedback)
            _, driver = rejections(500, effect=0.25, rho=rho, feedback=feedback)
            yield f"feedback {feedback}, ρ {rho}: c doubled {step:.0%}, γ = 0.25 {driver:.0%}"


ALL = [change, false_alarms]
