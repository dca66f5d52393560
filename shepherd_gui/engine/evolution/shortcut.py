"""The end of a contest on a cycle, from a few thousand of its steps.

Once transients have passed, only the logit of the mutant's share moves. Its drift is measured at
a few shares, interpolated and integrated; the last steps are then really taken.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.contests import (
    CONTEST_AVERAGED,
    Contests,
    contest_outcomes,
    from_groups,
    in_groups,
)
from shepherd_gui.engine.kernels.contest import drift
from shepherd_gui.engine.task import Task

TOLERANCE = 1e-4  # on a mean, in units of K
_DOUBT = TOLERANCE / 5  # what the shortcut's own estimate of its error may reach
# Radau points, from the share that the mutant has to the one that it is heading for.
_NODES = (1 - np.cos(np.pi * np.arange(9) / 8.5)) / 2
_FARTHEST = 200  # of a logit: the loser's numbers must stay within floating point
_SHORTEST_WINDOW, _WINDOWS = 12, 5  # steps that are averaged, and such averages in a reading


def longest_wait(steps: int) -> int:
    """For a transient, if the shortcut is to save half of the steps."""
    return (steps // 2 - CONTEST_AVERAGED) // (len(_NODES) + 3)


@dataclass(frozen=True)
class _Reading:
    """Of each contest, at the middle of the last window that it ran."""

    logit: Floats
    speed: Floats  # of the logit, for each step
    share: Floats  # at which that speed holds
    unrest: Floats  # how far the speed may be from its lasting value
    total: Floats  # X of both, at the window's end


def _read(contests: Contests, window: int, wait: int) -> _Reading:
    contests.run(wait - _WINDOWS * window)
    means = np.array([contests.run(window) for _ in range(_WINDOWS)])
    logits = np.log(means[:, 1] / means[:, 0])
    speed = (logits[-1] - logits[-2]) / window
    unrest = abs(np.diff(logits, _WINDOWS - 1, axis=0)[0]) / window
    share = _share((logits[-1] + logits[-2]) / 2)
    return _Reading(logits[-1], speed, share, unrest, contests.newborns.sum(axis=0))


def _share(logit: Floats) -> Floats:
    share: Floats = 1 / (1 + np.exp(-logit))
    return share


def _move(contests: Contests, logit: Floats, target: Floats) -> None:
    """Change the shares, and leave their sum as it is."""
    target = target.clip(-_FARTHEST, _FARTHEST)
    contests.rescale(np.array([_share(-target) / _share(-logit), _share(target) / _share(logit)]))


def _interpolant(nodes: Floats, values: Floats) -> Floats:
    """(2, terms, pairs): the nodes, and Newton's divided differences."""
    differences = values.copy()
    for k in range(1, len(nodes)):
        differences[k:] = np.diff(differences[k - 1 :], axis=0) / (nodes[k:] - nodes[:-k])
    return np.array([nodes, differences])


def _misfit(nodes: Floats, values: Floats) -> Floats:
    """How far the middle value lies from the polynomial through the others."""
    middle = len(nodes) // 2
    gaps = np.delete(nodes, middle, axis=0) - nodes[middle]
    misfit: Floats = abs(_interpolant(nodes, values)[1, -1] * gaps.prod(axis=0))
    return misfit


def _integrated(curve: Floats, logit: Floats, span: int, steps: int) -> Floats:
    logits = in_groups(logit)
    drift(in_groups(curve), span, steps, logits)
    return from_groups(logits, logit.size)


@np.errstate(all="ignore")
def shortcut_means(
    stock: Stock, pairs: Floats, steps: int, period: int, wait: int, task: Task
) -> Floats:
    """As `final_means`, but NaN for each pair whose checks fail."""
    window = period * -(-_SHORTEST_WINDOW // period)
    wait = window * (-(-wait // window) + _WINDOWS - 1)
    contests = Contests(stock, pairs, task)
    contests.run(wait)  # the first transient is the largest
    first = _read(contests, window, wait)
    began, readings = contests.time, [first]
    rising, at_first = first.speed > 0, _share(first.logit)
    wanted = at_first + np.outer(_NODES, rising - at_first)
    for share in wanted[1:]:
        last = readings[-1]
        _move(contests, last.logit, np.log(share / (1 - share)) - last.speed * wait)
        readings.append(_read(contests, window, wait))
    shares, speeds, totals, unrest = (
        np.array([getattr(reading, name) for reading in readings])
        for name in ("share", "speed", "total", "unrest")
    )
    curve = _interpolant(shares, speeds)
    # A whole number of windows is skipped, so the cycle and the forcing keep their phase.
    resumed = began + (steps - CONTEST_AVERAGED - began) // window * window
    goal = _integrated(curve, first.logit, resumed - began, 160)

    # The same with a drift that is off by all that it may be, and in coarser steps.
    curve[1, 0] += unrest.max(axis=0) + _misfit(shares, speeds) / 4
    rival = _integrated(curve, first.logit, resumed - began, 112)

    curve[1, 0] = speeds[0]
    landed, approach = readings[-1], _integrated(curve, goal, -wait, 2)
    for _ in range(2):  # a move sets off a transient, which itself shifts the share a little
        _move(contests, landed.logit, approach)
        landed = _read(contests, window, wait)
    _move(contests, landed.logit, goal)
    contests.time = resumed
    contests.run(steps - CONTEST_AVERAGED - resumed)
    means = contests.run(CONTEST_AVERAGED)

    size = means.sum(axis=0)
    # Over the steps that are left, a share can move closer to a half, where it is most sensitive.
    ahead = landed.speed * (steps - resumed)
    error = np.max([abs(_share(rival + by) - _share(goal + by)) for by in (0, ahead)], axis=0)
    sound = (
        (size * error < _DOUBT)
        & (abs(shares - wanted).max(axis=0) <= 0.1 * abs(rising - at_first))
        & (abs(landed.logit - goal.clip(-_FARTHEST, _FARTHEST)) < np.where(abs(goal) > 20, 5, 0.01))
        & (_misfit(shares, totals) < 10 * _DOUBT)  # the attractor stayed the same, and in phase
        & _clear_outcome(means)
    )
    return np.where(sound, means, np.nan)


def _clear_outcome(means: Floats) -> NDArray[np.bool_]:
    shifts = TOLERANCE * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])[:, :, None]
    outcomes = np.array([contest_outcomes(*shifted) for shifted in means + shifts])
    clear: NDArray[np.bool_] = (outcomes == outcomes[0]).all(axis=0)
    return clear
