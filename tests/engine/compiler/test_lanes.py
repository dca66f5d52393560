import re

import numba
import numpy as np
import pytest

from shepherd_gui.engine.compiler.jit import OPTIONS
from shepherd_gui.engine.compiler.lanes import EXP2_LIMIT, LANES, exp2, load, log2, store
from shepherd_gui.engine.kernels import averages, contest, mutants


@pytest.fixture(scope="module")
def functions():
    @numba.njit(**OPTIONS)
    def apply(x, powers, logs):
        for row in range(x.shape[0]):
            store(powers, row, exp2(load(x, row)))
            store(logs, row, log2(load(x, row)))

    def both(values, kind=float):
        x = np.resize(np.array(values, kind), (-(-len(values) // LANES), LANES))
        powers, logs = np.empty_like(x), np.empty_like(x)
        apply(x, powers, logs)
        return powers.ravel()[: len(values)], logs.ravel()[: len(values)]

    return both


def test_exp2_over_its_whole_range(functions):
    x = np.concatenate([np.linspace(-EXP2_LIMIT, EXP2_LIMIT, 400_001), np.linspace(-1, 1, 100_001)])
    assert abs(functions(x)[0] / np.exp2(x) - 1).max() < 1e-15


def test_exp2_saturates_instead_of_overflowing(functions):
    powers = functions([0, 901, 1e300, np.inf, -901, -1e300, -np.inf])[0]
    assert powers.tolist() == [1.0] + [2.0**900] * 3 + [2.0**-900] * 3


def test_log2_over_its_whole_range(functions):
    near_one = 1 + np.concatenate(
        [np.geomspace(1e-15, 1, 50_000), -np.geomspace(1e-15, 0.5, 50_000)]
    )
    x = np.concatenate([np.geomspace(2.3e-308, 1e308, 400_000), near_one, [np.finfo(float).max]])
    assert abs(functions(x)[1] / np.log2(x) - 1).max() < 1e-15


def test_log2_is_finite_at_the_ends(functions):
    one, zero, subnormal, infinity = functions([1, 0, 1e-310, np.inf])[1]
    assert (one, zero, infinity) == (0, -1023, 1024)
    assert -1023 <= subnormal <= -1022


def test_single_precision_is_good_to_its_last_digits(functions):
    x = np.linspace(-60, 60, 100_001, dtype=np.float32)
    assert abs(functions(x, np.float32)[0] / np.exp2(x.astype(float)) - 1).max() < 2e-7
    x = np.geomspace(1e-18, 1e18, 100_001, dtype=np.float32)
    exact = np.log2(x.astype(float))
    assert functions(x, np.float32)[1] == pytest.approx(exact, rel=1.2e-7, abs=2e-7)


@pytest.mark.parametrize("kernel", [contest.compete, mutants.weighted_growth, averages.in_doubles])
def test_hot_loops_compile_to_vector_instructions(kernel):
    # A cached kernel keeps no assembly, so compile it again.
    fresh = numba.njit(kernel.signature, **OPTIONS)(kernel.function)
    assembly = fresh.inspect_asm(fresh.signatures[0])
    assert len(re.findall(r"\bv?divpd\b|\bfdiv(?:\.2d\b|\s+v\d+\.2d)", assembly)) >= 2
    calls = re.search(r"\b_?(pow|exp2?|log2?)\b", assembly.replace("_exp", ""))
    assert not calls or kernel is averages.in_doubles  # which takes one exp for each block
