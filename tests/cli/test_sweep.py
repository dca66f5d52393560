import math

import pytest
from scipy.optimize import minimize_scalar

from tests import plain_model
from tests.support import KUDU, ONE_AGE, REFERENCE, SARDINE, THREE_AGES, TWO_AGES, write_project


@pytest.fixture
def sweep(shepherd, tmp_path):
    def run(model, parameter, low, high, points, *flags, **parts):
        path = write_project(tmp_path / "p.json", {"name": "Stock", "model": model, **parts})
        return shepherd(
            "sweep",
            path,
            "--parameter",
            parameter,
            "--from",
            low,
            "--to",
            high,
            "--points",
            points,
            *flags,
        )

    return run


def values(result, kind):
    return [each["value"] for each in result["thresholds"] if each["kind"] == kind]


@pytest.mark.parametrize(("high", "points"), [(0.6, 13), (3, 2)])
def test_sardine_loses_its_esnis_but_cannot_collapse(sweep, high, points):
    result = sweep(SARDINE, "F", 0, high, points, "--json").json
    assert values(result, "esnis_lost")[0] == pytest.approx(0.312587, abs=1e-6)
    assert values(result, "collapse") == []
    assert 0.3125 < values(result, "chaos_begins")[0] < 0.32
    assert result["collapse"]["possible"] is False
    assert "no amount of fishing collapses the stock" in result["answer"]
    assert "period doubling" in result["notes"][0]
    assert "1.06375" in result["notes"][0]
    assert result["held_strategy"] == pytest.approx(7.795892, abs=2e-5)


def test_weaker_sardine_collapses(sweep):
    result = sweep({**SARDINE, "r": 1.65}, "F", 2, 2.5, 3, "--json").json
    assert values(result, "collapse") == pytest.approx([2.201039], abs=1e-6)
    assert (result["points"][-1]["outcome"], result["points"][-1]["yield"]) == ("extinct", 0)
    assert (
        "collapses at F = 2.20104, beyond this range"
        in sweep({**SARDINE, "r": 1.65}, "F", 0, 0.05, 2).out
    )


@pytest.mark.parametrize(
    ("model", "low", "high"),
    [(ONE_AGE, 1.64, 1.9), (TWO_AGES, 1.46, 1.74), (THREE_AGES, 1.48, 1.82)],
)
def test_r_sweeps_pass_through_the_reference_cycles(sweep, model, low, high):
    points = sweep(model, "r", low, high, round((high - low) * 50) + 1, "--json").json["points"]
    cycles = {
        case["r"]: case
        for case in REFERENCE
        if case["attractor"] == "cycle" and case["model"]["fecundity"] == model["fecundity"]
    }
    assert {point["value"] for point in points} <= set(cycles)
    for point in points:
        case = cycles[point["value"]]
        found = [(s["strategy"], s["attractor"]["period"]) for s in point["singular_strategies"]]
        assert (pytest.approx(case["strategy"], abs=2e-5), case["period"]) in found


def test_r0_crossing_two_ends_the_esnis(sweep):
    result = sweep(THREE_AGES, "r", 1.7, 1.9, 3, "--json").json
    assert values(result, "r0_two") == pytest.approx([2 / 1.095], abs=1e-9)
    assert values(result, "esnis_lost") == pytest.approx([2 / 1.095], abs=1e-5)


def steady_yield(model, fishing, u):
    """Baranov's catch from the steady numbers, in closed form."""
    natural = [*model["survival"], model["survival"][-1]]
    rates = [fishing * s for s in model["fishing"]["selectivity"]]
    alive = [1.0]
    for survival, rate in zip(model["survival"], rates, strict=False):
        alive.append(alive[-1] * survival * math.exp(-rate))
    births = sum(b * n for b, n in zip(model["fecundity"], alive, strict=True))
    excess = model["r"] * model["newborn_survival"] * births - 1
    recruits = model["K"] * max(excess, 0) ** (1 / u) / births
    total = [rate - math.log(s) for rate, s in zip(rates, natural, strict=True)]
    parts = zip(model["weight"], alive, rates, total, strict=True)
    return sum(w * recruits * n * f / z * (1 - math.exp(-z)) for w, n, f, z in parts)


@pytest.mark.parametrize(("recruitment", "u"), [("shepherd", 2), ("beverton-holt", 1)])
def test_yield_and_msy_match_the_closed_form(sweep, recruitment, u):
    model = {
        **THREE_AGES,
        "recruitment": recruitment,
        "K": 500,
        "weight": [1, 2.5, 4],
        "fishing": {"selectivity": [0.5, 1, 1]},
    }
    result = sweep(model, "F", 0, 1.5, 7, "--hold", 2, "--json", search={"range": [1, 4]}).json
    key, peak = ("held_yield", "held") if u == 2 else ("yield", "evolving")
    expected = [steady_yield(model, point["value"], u) for point in result["points"]]
    assert [point[key] for point in result["points"]] == pytest.approx(expected, rel=1e-9)
    best = minimize_scalar(
        lambda f: -steady_yield(model, f, u), bounds=(0, 1), options={"xatol": 1e-9}
    )
    assert result["msy"][peak]["F"] == pytest.approx(best.x, abs=1e-5)
    if u == 2:  # steady with R0 below 2, the evolving stock runs to the top of the range
        assert result["msy"]["evolving_at_bound"]
        assert (result["points"][2]["yield"], result["msy"]["evolving"]) == (None, None)


def test_sweeping_u_gives_the_bifurcation_diagram(sweep):
    result = sweep(ONE_AGE, "u", 3, 5, 3, "--json").json
    # The steady state's multiplier is 1 − u(1 − 1/r).
    assert values(result, "oscillation_begins") == pytest.approx([2 / (1 - 1 / 1.8)], abs=1e-5)
    assert sorted(result["points"][-1]["newborns"]) == pytest.approx(
        sorted(plain_model.series(ONE_AGE, 5, 2000)[-2:])
    )


def test_ricker_doubles_at_two_and_turns_chaotic_at_the_known_r(sweep):
    result = sweep({**ONE_AGE, "recruitment": "ricker"}, "r", 1.5, 2.9, 8, "--json").json
    assert values(result, "oscillation_begins") == pytest.approx([2], abs=1e-5)
    assert values(result, "chaos_begins") == pytest.approx([2.6924], abs=2e-3)


@pytest.mark.parametrize(
    ("model", "parameter", "low", "high"),
    [
        (THREE_AGES, "survival[1]", 0.6, 0.7),
        (THREE_AGES, "b3", 3.9, 4),
        (THREE_AGES, "amplitude", 0, 0.1),
        ({**KUDU, "forcing": {"amplitude": 0.6}}, "T", 19.5, 20),
    ],
)
def test_other_parameters_reach_their_reference_value(sweep, model, parameter, low, high):
    points = sweep(model, parameter, low, high, 2, "--json", search={"range": [3, 12]}).json[
        "points"
    ]
    expected = 6.316675 if parameter == "T" else 8.050538
    assert points[0 if parameter == "amplitude" else 1]["strategy"] == pytest.approx(
        expected, abs=2e-5
    )


def test_period_predictors(sweep):
    # Three ages: rB = 0.3 r < 1 and C > B, and rA = 1.095 r.
    points = sweep(THREE_AGES, "r", 1.5, 1.8, 2, "--json", search={"range": [3, 12]}).json["points"]
    assert [p["predicted_periods"] for p in points] == [
        ["period 2"],
        ["period 2", "quasi-periodic"],
    ]
    points = sweep(TWO_AGES, "r", 1.5, 1.6, 2, "--json", search={"range": [3, 12]}).json["points"]
    assert (points[0]["predicted_periods"], points[0]["attractor"]["period"]) == (["period 3"], 3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("F", 0.5, 0.1, 5), "--to: the range is reversed"),
        (("F", 0.5, 0.5, 5), "is empty"),
        (("F", -1, 1, 5), "--from: F = -1 is not valid"),
        (("s1", 0.5, 1.2, 5), "must be at most 1"),
        (("s3", 0.1, 0.5, 5), "there is no s3"),
        (("amplitude", 0, 2, 5), "must be less than r"),
        (("period", 5, 9, 5), "no forcing"),
        (("amplitud", 0, 1, 5), 'did you mean "amplitude"'),
        (("F", 0, 1, 1), "--points: must be at least 2"),
    ],
)
def test_bad_ranges_are_refused(sweep, arguments, message):
    result = sweep(THREE_AGES, *arguments)
    assert result.status == 2
    assert message in result.err


def test_an_edge_of_chaos_claims_no_more_than_its_grids_agree_on(sweep):
    edges = [
        each
        for low, high, points in ((1.4, 1.7, 13), (1.4, 1.7, 31), (1.44, 1.6, 21))
        for each in sweep(TWO_AGES, "r", low, high, points, "--json").json["thresholds"]
        if each["kind"] == "chaos_ends"
    ]
    assert len(edges) >= 2  # a grid can pass through windows alone
    for a in edges:
        assert a["uncertainty"] < 0.05
        assert all(
            abs(a["value"] - b["value"]) < a["uncertainty"] + b["uncertainty"] for b in edges
        )


def test_an_edge_that_only_tiny_steps_can_follow_gets_a_wide_bracket(sweep):
    """Thousands of steps put this fold at 1.75104."""
    result = sweep(TWO_AGES, "r", 1.7, 1.78, 5, "--json").json
    lost = next(each for each in result["thresholds"] if each["kind"] == "esnis_lost")
    assert abs(lost["value"] - 1.75104) < lost["uncertainty"] + 1e-5 < 0.011
