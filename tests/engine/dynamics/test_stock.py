import pytest

from shepherd_gui.engine.kernels.layout import ADVANCE, STAY
from tests.support import KUDU, SARDINE, THREE_AGES, stock


def test_kudu_transitions():
    table = stock(KUDU).table
    assert table[ADVANCE] == pytest.approx([0.8640, 0.9180, 0.2009, 0.0497], abs=1e-4)
    assert table[STAY] == pytest.approx([0, 0, 0.7171, 0.7813], abs=1e-4)


def test_reproduction_number():
    assert stock(THREE_AGES).reproduction_number == pytest.approx(1.65 * 1.095)
    assert stock(SARDINE, fishing={"F": 50}).reproduction_number == pytest.approx(1.06375)
    with_plus_group = stock(THREE_AGES, plus_group_survival=0.5)
    assert with_plus_group.reproduction_number == pytest.approx(1.65 * (1.095 + 0.42))


@pytest.mark.parametrize(("period", "cycle"), [(10, 10), (2.5, 5), (2, 1), (2**0.5 * 5, 0)])
def test_steps_until_the_forcing_repeats(period, cycle):
    assert stock(THREE_AGES, forcing={"amplitude": 0.1, "period": period}).forcing_cycle == cycle
