"""The search of Erasmus and Makanda (2024), for checking the literature."""

from dataclasses import replace

import numpy as np

from shepherd_gui.engine.dynamics.attractors import classify, constant_past, fresh_start, settle
from shepherd_gui.engine.dynamics.results import Estimate, Resident
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.invasion import environment
from shepherd_gui.engine.evolution.results import (
    Answer,
    PublishedFigures,
    Reason,
    Singular,
    is_positive,
)
from shepherd_gui.engine.evolution.search import ended
from shepherd_gui.engine.evolution.selection import Prober
from shepherd_gui.engine.kernels import mutants

_STEPS, _AVERAGED = 60_000, 40_320
_H = 0.001
_ZERO = 1e-4
_MOST_MOVES = 200
_SMALLEST_MOVE = 1e-6
_DIFFERENCE_ROUNDING = 1e-8  # of a second difference with this h


def published_search(prober: Prober, start: float) -> Answer:
    u, move, last_sign = start, 1.0, None
    path: list[float] = []
    reason: Reason = "gave_up"
    while len(path) < _MOST_MOVES:
        prober.task.progress(len(path) / _MOST_MOVES, f"Published procedure: u = {u:.6g}")
        path.append(round(u, 9))
        below, own, above = _exponents(prober.stock, u, u - _H, u, u + _H)
        gradient, curvature = (above - below) / (2 * _H), (above - 2 * own + below) / _H**2
        if abs(gradient) < _ZERO and abs(own) < _ZERO and curvature < 0:
            return _stopped(prober, path, own, gradient, curvature)
        sign = float(np.sign(gradient))
        if last_sign is not None and sign != last_sign:
            move /= 10
        u, last_sign = u + sign * move, sign
        if move < _SMALLEST_MOVE or u < 0:
            reason = "lower_bound" if u < 0 else "gave_up"
            break
    # The last stop of a fall can be u = 0, where nothing regulates the stock.
    last = next(u for u in reversed(path) if u >= min(start, 0.01))
    return ended(prober, reason, _resident(prober, last), path)


def _exponents(stock: Stock, u: float, *strategies: float) -> list[float]:
    """I(v, u): the mean of ln(G(n + m) / G(n)), each mutant started like the resident."""
    density, m = stock.model.initial_density, stock.classes
    x = constant_past(stock, u, density)
    felt = environment(stock, u, x, 0, _STEPS - 1)
    exponents = []
    for v in strategies:
        logs = np.empty(_STEPS - 1)
        mutants.log_births(stock.table, stock.law, felt, v, constant_past(stock, v, density), logs)
        exponents.append(float(np.mean(logs[-_AVERAGED:] - logs[-_AVERAGED - m : -m])))
    return exponents


def _resident(prober: Prober, u: float) -> Resident:
    return settle(prober.stock, u, fresh_start(prober.stock, u), prober.task, prober.patience)


def _stopped(
    prober: Prober, path: list[float], own: float, gradient: float, curvature: float
) -> Answer:
    stock, w = prober.stock, path[-1]
    resident = _resident(prober, w)
    if prober.is_neutral(resident):
        return ended(prober, "no_selection", resident, path)
    (below,), (above,) = _exponents(stock, w - _H, w), _exponents(stock, w + _H, w)
    slope, bend = (above - below) / (2 * _H), (above - 2 * own + below) / _H**2
    nis = abs(slope) < _ZERO and bend > 0
    # Unless the period divides the averaging window, the resident-side difference is noise.
    exact = resident.period > 0 and _AVERAGED % resident.period == 0
    noise = _DIFFERENCE_ROUNDING if exact else np.inf
    m = stock.classes
    reach = abs(2 * gradient / (bend - curvature)) if exact and bend != curvature else None
    singular = Singular(
        resident=resident,
        attractor=classify(stock, resident, prober.task),
        # Twice the linear estimate, as the gradient bends on the flat hills where this matters.
        interval=None if reach is None else (w - 2 * reach, w + 2 * reach),
        curvature_mutant=Estimate(curvature / m, _DIFFERENCE_ROUNDING / m),
        curvature_resident=Estimate(bend / m, noise / m),
        ess=is_positive(Estimate(-curvature, _DIFFERENCE_ROUNDING)),
        convergence_stable=is_positive(Estimate(bend - curvature, noise)),
        nis=is_positive(Estimate(bend, noise)),
        neighbours_coexist=is_positive(Estimate(bend + curvature, noise)),
    )
    figures = PublishedFigures(len(path) - 1, gradient, curvature, slope, bend, nis)
    return replace(Answer.at(singular, tuple(path)), published=figures)
