import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from shepherd_gui.engine.commons import mean_field
from shepherd_gui.engine.commons.ensemble import ensemble
from shepherd_gui.engine.task import Task
from shepherd_gui.model.commons import CommonsModel, CommonsScenario, IncentiveMap
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.commons.page import compute
from shepherd_gui.studies.memo import Memo

LOW_DIAGONAL, HIGH_DIAGONAL = [[0.001, 0.0015], [0.0015, 0.001]], [[0.0015, 0.001], [0.001, 0.0015]]


def game(incentives, n=0.3, x=0.4, harvesters=100, **others):
    named = dict(zip(("L0", "H0", "L1", "H1"), incentives, strict=True))
    return CommonsModel.parse(
        {"incentives": named, "start": {"n": n, "x": x, "N": harvesters}, **others}
    )


def plain_rates(model, state):
    """The equations as they are written."""
    (n, x, harvesters), m = state, model.matrix
    payoffs = (1 - n) * np.array([[m.R0, m.S0], [m.T0, m.P0]]) + n * np.array(
        [[m.R1, m.S1], [m.T1, m.P1]]
    )
    shares = np.array([x, 1 - x])
    fitness = (payoffs - np.reshape(model.deaths, (2, 2)) * harvesters) @ shares
    resource = model.r_b - (model.r_b - model.e_L) * n - x * model.e_L - (1 - x) * model.e_H
    return np.array(
        [
            model.epsilon * n * resource,
            x * (1 - x) * (fitness[0] - fitness[1]),
            harvesters * shares @ fitness * model.finite,
        ]
    )


@pytest.mark.parametrize(
    ("model", "outcome", "end"),
    [
        (game((4, 1, 1, 0.2)), "partial prevention", (0.80086, 0.90043, None)),
        (game((4, -1, 1, -2)), "partial prevention", (0.82793, 0.91397, None)),
        (game((4, -1, 1, -2), 0.1, 0.1), "collapse", (0, 0, None)),
        (game((-4, 1, -1, 4)), "collapse", (0, 0.2, None)),
        (game((-4, 1, -1, 4), 0.9, 0.95), "full prevention", (1, 1, None)),
        (game((2, -1, 1, 2), 0.9, 0.9), "collapse", (0, 0, None)),
        (game((2, -1, 1, 2), 0.9, 0.9, death_rates=LOW_DIAGONAL), "full prevention", (1, 1, 5000)),
        (
            game((2, -1, 1, 2), 0.9, 0.9, death_rates=HIGH_DIAGONAL),
            "partial prevention",
            (0.19103, 0.59551, 3852.8),
        ),
        (game((-1, -1, 1, 1), r_b=1.5, e_H=1), "component tragedy", (0.5, 0, None)),
    ],
    ids=range(9),
)
def test_known_ends(model, outcome, end):
    field = mean_field.mean_field(model, Task())
    assert field.outcome == outcome
    assert (field.end.n, field.end.x) == pytest.approx(end[:2], abs=5e-6)
    assert field.end.harvesters == (end[2] and pytest.approx(end[2], abs=0.05))


def test_known_limit_cycle():
    field = mean_field.mean_field(game((2, 1, 1, 2)), Task())
    n = field.cycle.orbit[:, 0]
    assert field.outcome == "limit cycle"
    assert (n.min(), n.max()) == pytest.approx((0.1356, 0.9752), abs=5e-5)


def test_time_series_matches_the_plain_equations():
    model = game((2, -1, 1, 2), 0.9, 0.9, death_rates=HIGH_DIAGONAL, horizon=40)
    times, path = mean_field.time_series(model, Task())
    plain = solve_ivp(
        lambda _, y: plain_rates(model, y),
        (0, 40),
        [0.9, 0.9, 100],
        "DOP853",
        times,
        rtol=1e-11,
        atol=1e-13,
    )
    assert path == pytest.approx(plain.y.T, rel=1e-6)


@given(st.integers(0, 10_000), st.booleans())
def test_stability_conditions_agree_with_numerical_eigenvalues(seed, finite):
    random = np.random.default_rng(seed)
    deaths = random.uniform(0.001, 0.002, (2, 2)).tolist() if finite else None
    model = game(
        random.uniform(-4, 4, 4).tolist(), death_rates=deaths, r_b=random.uniform(0.6, 2.5)
    )
    delta, size = model.modified_incentives(), 2 + finite
    r_b, e_h, e_l = model.r_b, model.e_H, model.e_L
    for point in mean_field.mean_field(model, Task()).points:
        state = np.array([point.n, point.x, point.harvesters or 0])
        assert plain_rates(model, state) == pytest.approx([0, 0, 0], abs=1e-7)
        columns = [
            (plain_rates(model, state + h) - plain_rates(model, state - h)) / 2e-6
            for h in 1e-6 * np.eye(3)
        ]
        growth = np.linalg.eigvals(np.array(columns)[:size, :size]).real.max()
        assert (point.stability == "stable") == (growth < 0)
        assert max(value.real for value in point.eigenvalues) == pytest.approx(growth, abs=1e-4)
        # The conditions of the paper.
        if point.x == 0:
            stable = (
                (e_h - e_l) * delta["H0"] < (r_b - e_h) * delta["H1"]
                if point.n
                else r_b < e_h and delta["H0"] < 0
            )
            assert stable == (growth < 0)
        elif point.x == 1:
            assert (point.n == 1 and delta["L1"] < 0) == (growth < 0)
        elif point.n == 0 and not finite:
            gap = delta["H0"] - delta["L0"]
            starved = ((r_b - e_l) * delta["H0"] - (r_b - e_h) * delta["L0"]) / gap < 0
            assert (starved and delta["H0"] * delta["L0"] / gap < 0) == (growth < 0)


def test_map_shows_cycles_and_bistability():
    def outcomes(incentives):
        plane = mean_field.incentive_map(game(incentives), IncentiveMap(reach=4, points=5), Task())
        code = plane.codes(0)[incentives[3] // 2 + 2, incentives[0] // 2 + 2]
        return {name for bit, name in enumerate(mean_field.OUTCOMES) if code >> bit & 1}

    assert outcomes((2, 1, 1, 2)) == {"limit cycle"}
    assert outcomes((4, -1, 1, -2)) == {"collapse", "partial prevention"}
    assert outcomes((-4, 1, -1, 4)) == {"collapse", "full prevention"}
    assert outcomes((2, -1, 1, 2)) == {"collapse"}


@given(st.integers(0, 10_000))
def test_every_basin_is_an_outcome_that_the_map_lists(seed):
    random = np.random.default_rng(seed)
    model = game(
        random.uniform(-6, 6, 4).tolist(),
        *random.uniform(0.05, 0.95, 2).tolist(),
        r_b=random.choice([1, 2.0]),
    )
    assert mean_field.mean_field(model, Task()).outcome in mean_field.possible_outcomes(
        mean_field.game_array(model)
    )


def test_stochastic_mean_approaches_the_mean_field():
    errors = []
    for scale in (1, 10, 100):
        deaths = (np.array(HIGH_DIAGONAL) * 100 / scale).tolist()
        stochastic = {"runs": 60, "resource_units": 20 * scale}
        model = game(
            (2, -1, 1, 2),
            0.9,
            0.9,
            30 * scale,
            death_rates=deaths,
            horizon=10,
            stochastic=stochastic,
        )
        relative = [1, 1, 50 * scale]
        errors.append(
            abs(
                (
                    ensemble(model, model.stochastic, Task()).mean
                    - mean_field.time_series(model, Task())[1][::5]
                )
                / relative
            ).max()
        )
    assert errors[0] > errors[1] > errors[2]
    assert errors[2] < 0.02


def test_runs_depend_on_the_seed_and_not_on_threads():
    def runs(seed, threads):
        model = game(
            (2, -1, 1, 2),
            death_rates=[[0.1, 0.1], [0.1, 0.1]],
            stochastic={"runs": 6, "seed": seed, "resource_units": 30},
        )
        return ensemble(model, model.stochastic, Task(threads=threads))

    assert np.array_equal(runs(1, 1).runs, runs(1, 3).runs, equal_nan=True)
    assert not np.array_equal(runs(1, 1).runs, runs(2, 1).runs, equal_nan=True)


def test_chance_of_collapse_of_a_lone_unit_has_its_closed_form():
    # Nobody harvests little, so a sparse resource is a linear birth-death process.
    model = game(
        (0, 0, 0, 0),
        1e-6,
        1e-6,
        death_rates=[[0.1, 0.1], [0.1, 0.1]],
        horizon=5,
        stochastic={"runs": 2000, "resource_units": 10**6},
    )
    birth, death = 0.2 * 1.0, 0.2 * 1.5
    growth = np.exp((birth - death) * 5)
    low, high = ensemble(model, model.stochastic, Task()).collapse_interval
    assert low < death * (1 - growth) / (death - birth * growth) < high < low + 0.05


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"e_L": 1.5}, "e_L: the low harvest rate, 1.5, must be below e_H"),
        ({"r_b": 0.5}, "r_b: 0.5 must be above e_L"),
        ({"e_L": -1}, "e_L: must be at least 0"),
        ({"death_rates": [[0, 1], [1, 1]]}, "must be above 0"),
        ({"stochastic": {}}, "needs a finite capacity"),
        ({"death_rates": LOW_DIAGONAL, "stochastic": {}}, "cannot be negative, but T0 = -1"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(InputError, match=message):
        game((6, 1, 1, 1), **changes)


@pytest.mark.parametrize(
    "model",
    [
        game((0, 0, 0, 0)),
        game((1000, 1000, 1000, 1000)),
        game((8, 8, 8, 8), epsilon=1e-4),
        game((9, 9, -9, -9), 1, 1e-9, death_rates=[[1e-9, 0], [0, 1000]]),
        game((1, 1, 1, 1), r_b=1.5),
        game(
            (1, 1, 1, 1),
            harvesters=1,
            death_rates=[[9, 9], [9, 9]],
            stochastic={"runs": 2, "resource_units": 2},
        ),
    ],
    ids=range(6),
)
def test_extreme_games_neither_hang_nor_show_nan(model):
    sheet = compute(
        CommonsScenario(name="x", model=model, map=IncentiveMap(points=3)), Task(), Memo()
    )
    assert "nan" not in sheet.as_text()
    assert np.isfinite([figure.ranges() for figure in sheet.figures]).all()
