import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shepherd_gui.engine.dynamics.attractors import fresh_start, trace
from shepherd_gui.engine.evolution import contests, pip
from shepherd_gui.engine.grids import coarse_to_fine, evenly_spaced, stand_ins
from shepherd_gui.engine.task import Task
from tests import plain_model
from tests.benchmarks import baseline
from tests.support import CHAOTIC_SARDINE, KUDU, ONE_AGE, THREE_AGES, TWO_AGES, stock

FORCED_KUDU = {**KUDU, "forcing": {"amplitude": 0.6, "period": 20}}
FISHED_PLUS_GROUP = {
    **THREE_AGES,
    "plus_group_survival": 0.3,
    "fishing": {"F": 0.3, "selectivity": [0.2, 1, 0.7]},
}
MODELS = [
    (ONE_AGE, 5),
    (THREE_AGES, 8),
    (FORCED_KUDU, 6),
    (FISHED_PLUS_GROUP, 4),
    ({**THREE_AGES, "recruitment": "hassell"}, 2),
    ({**THREE_AGES, "recruitment": "cushing"}, 1),
]


@pytest.mark.parametrize(("model", "u"), MODELS)
def test_invasion_fitness_matches_the_plain_loop(model, u):
    axis = np.array([u - 0.4, u, u + 0.3])
    grid = pip.invasion_grid(stock(model), None, axis, Task())
    expected = [[plain_model.invasion_fitness(model, v, u) for u in axis] for v in axis]
    assert grid.values == pytest.approx(np.array(expected), abs=1e-10)
    assert not np.diag(grid.signs).any()


@pytest.mark.parametrize(("model", "u"), [({**TWO_AGES, "r": 1.8}, 8.2), (CHAOTIC_SARDINE, 13.6)])
def test_fitness_off_cycles_matches_within_its_error(model, u):
    """In chaos the two loops follow different orbits, so the mutant is one that clearly loses."""
    grid = pip.invasion_grid(stock(model), None, np.array([u, u - 6]), Task())
    steps = 60_000
    own, mutant = (plain_model.invasion_fitness(model, v, u, steps=steps) for v in (u, u - 6))
    value, error = grid.values[1, 0], grid.errors[1, 0]
    # Both averages scatter, and a plain one is off by a boundary term of order 1/steps.
    assert abs(value - (mutant - own)) < 8 * error + 1 / steps < 0.25 * abs(value)
    assert grid.signs[1, 0] == np.sign(mutant - own) == -1


@pytest.mark.parametrize(("model", "u"), MODELS)
def test_competition_matches_the_plain_loop(model, u):
    axis = np.array([u - 0.4, u + 0.3])
    grid = pip.competition_grid(stock(model), axis, Task(), steps=3000, full_run=True)
    expected = plain_model.contest(model, axis[0], axis[1], 3000)
    assert [grid.resident_means[1, 0], grid.mutant_means[1, 0]] == pytest.approx(
        expected, abs=1e-10
    )


def test_full_length_competition_matches_the_papers_loop():
    axis = evenly_spaced(7.55, 8.55, 7)
    grid = pip.competition_grid(stock(THREE_AGES), axis, Task(), full_run=True)
    expected = baseline.competition(baseline.lag_weights(THREE_AGES), 1.65, axis, 50_000, 0.0)
    assert abs(expected - [grid.resident_means, grid.mutant_means]).max() < 1e-9
    assert np.diag(grid.resident_means / grid.mutant_means) == pytest.approx(80)


@pytest.mark.parametrize(
    ("resident", "mutant", "outcome"),
    [
        (0.009, 0.001, "extinct"),
        (0.012, 0.005, "tie"),
        (0.5, 0.505, "tie"),
        (0.9, 0.009, "resident_wins"),
        (0.0, 0.9, "mutant_wins"),
        (0.6, 0.3, "resident_leads"),
        (0.3, 0.6, "mutant_leads"),
    ],
)
def test_outcomes_are_tested_in_order(resident, mutant, outcome):
    assert (
        contests.OUTCOMES[contests.contest_outcomes(np.array([resident]), np.array([mutant]))[0]]
        == outcome
    )


def test_chaotic_cells_do_not_depend_on_threads_or_company():
    subject = stock(CHAOTIC_SARDINE)
    many, few = evenly_spaced(13.3, 13.7, 41), evenly_spaced(13.3, 13.7, 5)
    for compute, field in (
        (lambda axis, task: pip.competition_grid(subject, axis, task, 4000), "mutant_means"),
        (lambda axis, task: pip.invasion_grid(subject, None, axis, task, 2048), "values"),
    ):
        together = getattr(compute(many, Task(threads=3)), field)
        alone = getattr(compute(few, Task(threads=1)), field)
        assert np.array_equal(together[::10, ::10], alone)


def test_refining_a_rough_grid_gives_the_direct_result():
    subject, axis = stock(CHAOTIC_SARDINE), evenly_spaced(13.5, 14.2, 8)
    rough = pip.invasion_grid(subject, None, axis, Task(), 512)
    refined = pip.invasion_grid(subject, None, axis, Task(), 4096, rough)
    assert np.array_equal(
        refined.values, pip.invasion_grid(subject, None, axis, Task(), 4096).values
    )


def test_strategies_in_the_hundreds_stay_finite():
    axis = np.array([0.5, 300, 1000])
    assert np.isfinite(pip.invasion_grid(stock(ONE_AGE), None, axis, Task(), 2048).values).all()
    assert np.isfinite(pip.competition_grid(stock(ONE_AGE), axis, Task(), 2000).mutant_means).all()


@pytest.mark.parametrize(
    "name", ["shepherd", "hassell", "cushing", "beverton-holt", "ricker", "logistic", "exponential"]
)
def test_series_matches_the_plain_loop(name):
    model = {
        **FISHED_PLUS_GROUP,
        "recruitment": name,
        "forcing": {"amplitude": 0.2, "period": 7.3},
        "r": 1.2,
    }
    newborns = trace(stock(model), fresh_start(stock(model), 1.5), 40)[:, 1]
    assert newborns == pytest.approx(plain_model.series(model, 1.5, 40), rel=1e-11)


@given(st.integers(2, 70), st.integers(2, 70), st.floats(0.4, 1))
def test_every_cell_has_a_finished_stand_in_once_the_coarse_pass_is_done(rows, columns, share):
    order = coarse_to_fine(rows, columns)
    assert sorted(order) == list(range(rows * columns))
    done = np.zeros((rows, columns), bool)
    done.flat[order[: round(share * order.size)]] = True
    shown = stand_ins(done)
    assert (shown[done] == np.flatnonzero(done)).all()
    if min(rows, columns) >= 24:
        assert done.flat[shown].all()
