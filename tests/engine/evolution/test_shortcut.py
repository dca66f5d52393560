import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shepherd_gui.engine.evolution import pip
from shepherd_gui.engine.evolution.screen import Screen
from shepherd_gui.engine.evolution.shortcut import longest_wait
from shepherd_gui.engine.task import Task
from tests.support import CHAOTIC_SARDINE, SARDINE, THREE_AGES, answer, life_tables, stock


def share_of_shortcuts(model, axis):
    """After checking the grid against the full run."""
    quick, full = (
        pip.competition_grid(stock(model), axis, Task(), full_run=flag) for flag in (False, True)
    )
    regular = ~Screen.of(stock(model), axis, longest_wait(pip.CONTEST_STEPS), Task()).chaotic
    for name, tolerance in (("resident_means", 1e-4), ("mutant_means", 1e-4), ("outcomes", 0)):
        assert (abs(getattr(quick, name) - getattr(full, name))[regular] <= tolerance).all()
    same = (quick.mutant_means == full.mutant_means) & (quick.resident_means == full.resident_means)
    return 1 - same.mean()


@given(life_tables(), st.sampled_from([0.01, 0.06, 0.4]))
def test_the_shortcut_agrees_with_the_full_run(model, width):
    found = answer(model, method="adaptive").singular
    share_of_shortcuts(
        model, (found.strategy if found else 3) * np.linspace(1 - width, 1 + width, 8)
    )


@pytest.mark.parametrize(
    ("model", "w", "half_width"),
    [
        (THREE_AGES, 8.05, 0.5),
        ({**SARDINE, "fishing": {"F": 0.22}}, 9.46, 0.5),
        ({**THREE_AGES, "forcing": {"amplitude": 0.2, "period": 5}}, 3, 0.1),
        ({**THREE_AGES, "trade_off": {"exponent": 0.02, "reference": 8}}, 9, 0.1),
    ],
)
def test_most_contests_on_a_cycle_take_it(model, w, half_width):
    assert share_of_shortcuts(model, np.linspace(w - half_width, w + half_width, 15)) > 0.7


def test_fast_contests_and_changing_attractors_fall_back():
    """Far apart, the share runs to its equilibrium before it can be measured anywhere else."""
    assert 0 < share_of_shortcuts(THREE_AGES, np.linspace(4, 12, 26)) < 0.5


def test_under_noise_every_step_is_taken():
    assert share_of_shortcuts({**THREE_AGES, "noise": {"sigma": 0.1}}, np.linspace(7, 8, 4)) == 0


def test_in_chaos_single_precision_differs_as_little_as_a_nudge_does():
    subject, axis = stock(CHAOTIC_SARDINE), np.linspace(13.26, 13.85, 24)
    quick = pip.competition_grid(subject, axis, Task())
    full, nudged = (
        pip.competition_grid(subject, axis + nudge, Task(), full_run=True) for nudge in (0, 1e-9)
    )
    ours, control = (grid.mutant_means - full.mutant_means for grid in (quick, nudged))
    assert 0 < abs(ours).mean() < 1.4 * abs(control).mean()
    assert abs(ours.mean()) < 5 * control.std() / axis.size
    history = pip.contest_history(subject, (axis[2], axis[9]), 250, Task())
    assert history[-4:, 1].mean() == pytest.approx(quick.mutant_means[9, 2], rel=1e-9)
