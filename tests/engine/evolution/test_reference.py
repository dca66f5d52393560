"""Every example of the paper and the thesis, against independently computed figures."""

import pytest

from shepherd_gui.engine.evolution.solve import singular_strategies
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import Search
from tests.benchmarks import baseline
from tests.support import REFERENCE, SARDINE, THREE_AGES, TWO_AGES, answer, stock

# From u = 10, evolution meets another singular strategy before these.
NOT_FIRST_FROM_TEN = {
    *(f"1 age class, r = {r}" for r in (1.64, 1.65, 1.66, 1.68)),
    "2 age classes, r = 1.45",
    "3 age classes, r = 1.47, Garden of Eden",
}


def verdict(condition):
    return "yes" if condition else "no"


def check(singular, case):
    if case["attractor"] != "not settled":
        assert singular.attractor.kind == case["attractor"]
    if case["tolerance"] is None:
        assert abs(singular.strategy - case["strategy"]) <= singular.uncertainty + 0.05
        assert singular.uncertainty < 0.1 * singular.strategy
        if "lyapunov" in case:
            assert singular.attractor.lyapunov == pytest.approx(case["lyapunov"], abs=0.03)
        return
    assert singular.strategy == pytest.approx(case["strategy"], abs=case["tolerance"])
    assert singular.attractor.period == case.get("period")
    mutant, resident = case["curvature_mutant"], case["curvature_resident"]
    assert singular.curvature_mutant.value == pytest.approx(mutant, rel=0.02)
    assert singular.ess == verdict(mutant < 0)
    if case["attractor"] == "cycle":
        assert singular.curvature_resident.value == pytest.approx(resident, rel=0.02)
    # The one quasi-periodic case without a listed curvature is known to be a NIS.
    assert singular.nis == verdict(resident is None or resident > 0)
    assert singular.convergence_stable == verdict(resident is None or resident > mutant)


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["name"])
def test_reference_case(case):
    if case["name"] not in NOT_FIRST_FROM_TEN:
        check(answer(case["model"]).singular, case)
        return
    found = singular_strategies(stock(case["model"]), Search(), Task())
    check(min(found, key=lambda singular: abs(singular.strategy - case["strategy"])), case)
    first = answer(case["model"]).singular.strategy
    assert min(10, case["strategy"]) < first < max(10, case["strategy"])


@pytest.mark.parametrize(
    ("model", "w", "nis"),
    [
        (THREE_AGES, 8.05, "yes"),
        ({**THREE_AGES, "r": 1.47}, 12.0, "no"),
        (SARDINE, 7.794, "yes"),
        ({**SARDINE, "fishing": {"F": 0.22}}, 9.462, "yes"),
    ],
)
def test_published_procedure_gives_the_printed_figures(model, w, nis):
    result = answer(model, method="published")
    assert (result.singular.strategy, result.singular.nis) == (w, nis)
    plain_w, plain_nis, hill, valley = baseline.published_search(model)
    assert (round(plain_w, 9), plain_nis) == (w, result.published.nis)
    assert result.published.curvature_mutant == pytest.approx(hill, rel=1e-3)
    assert result.published.curvature_resident == pytest.approx(valley, rel=1e-3)


def test_published_interval_covers_the_true_strategy_on_a_flat_hill():
    singular = answer({**THREE_AGES, "r": 1.36}, method="published").singular
    plain_w = baseline.published_search({**THREE_AGES, "r": 1.36})[0]
    assert singular.strategy == pytest.approx(plain_w)
    assert singular.interval[0] < 17.348574 < singular.interval[1]


def test_published_nis_is_undecided_off_cycles():
    assert answer({**TWO_AGES, "r": 1.8}, method="published").singular.nis == "undecided"


def test_rounding_does_not_decide_a_verdict_in_chaos():
    nudged = ({**SARDINE, "fishing": {"F": 0.42 + k * 1e-13}} for k in range(8))
    assert {answer(model).singular.label for model in nudged} == {"convergence-stable ESS"}
