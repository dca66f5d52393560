import pytest

from shepherd_gui.engine.evolution.selection import Prober
from shepherd_gui.engine.kernels import averages
from shepherd_gui.engine.task import Task
from tests import plain_model
from tests.support import CHAOTIC_SARDINE, KUDU, ONE_AGE, TWO_AGES, stock

FORCED_KUDU = {**KUDU, "forcing": {"amplitude": 0.3, "period": 7 * 2**0.5}}


@pytest.mark.parametrize(
    ("model", "u"), [({**TWO_AGES, "r": 1.8}, 8.2), (FORCED_KUDU, 6), (CHAOTIC_SARDINE, 13.4)]
)
def test_single_precision_is_within_its_stated_error(model, u):
    prober = Prober(stock(model), Task())
    exact = prober.precisely(u, prober.fresh(u).resident, 3, bends=True)
    _, state, t, period = exact.resident
    subject = prober.stock
    rough = averages.in_singles(subject.table, subject.law, u, state, t, 37, 512, True)
    assert period == 0
    for (value, error), estimate in ((rough[:2], exact.gradient), (rough[2:], exact.curvature)):
        assert abs(value - estimate.value) < 5 * (error + estimate.error) < abs(estimate.value)


def test_the_gradient_on_a_forced_torus_matches_the_plain_loop():
    prober, h, steps = Prober(stock(FORCED_KUDU), Task()), 0.01, 40_000
    below, above = (
        plain_model.invasion_fitness(FORCED_KUDU, 6 + d, 6, steps=steps) for d in (-h, h)
    )
    assert prober.fresh(6).gradient.value == pytest.approx((above - below) / (2 * h), rel=0.01)


def test_deep_crashes_are_left_to_double_precision():
    prober = Prober(stock(ONE_AGE), Task())
    sample = prober.at(200, prober.fresh(200).resident, least=2)
    _, state, t, _ = sample.resident
    rough = averages.in_singles(prober.stock.table, prober.stock.law, 200, state, t, 7, 64, False)
    assert rough[0] != rough[0]
    assert sample.sign == -1
