"""The long-run simulation's runs from today on, year by year under a fishing policy."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.lanes import LANES
from shepherd_gui.engine.dynamics.noise import CLIP
from shepherd_gui.engine.fishery.forecast import (
    Future,
    first_year_rates,
    fishing_by_year,
    share_below,
    year_spans,
)
from shepherd_gui.engine.fishery.risk import error_size
from shepherd_gui.engine.fishery.runs import (
    Recruitment,
    Start,
    autocorrelated_blocks,
    climate,
    in_lanes,
    life_rows,
    quantiles,
    starting_numbers,
)
from shepherd_gui.engine.kernels.runs import fish
from shepherd_gui.engine.task import Task
from shepherd_gui.model.fishery.forecast import Policy
from shepherd_gui.model.fishery.risk import RiskSettings
from shepherd_gui.model.population import Population


def projection(
    model: Population,
    recruitment: Recruitment,
    start: Start,
    policies: Sequence[Policy],
    settings: RiskSettings,
    task: Task,
) -> list[Future]:
    """Years 0 to `settings.years` of each policy, on the same draws. Nothing evolves."""
    runs, count, seed = settings.runs, settings.years + 1, settings.seed or 0
    curves = in_lanes(recruitment.curves, runs)
    sigma, rho = (in_lanes(each, runs).ravel() for each in (recruitment.sigma, recruitment.rho))
    weather = climate(model, recruitment.curves, count, not recruitment.fitted)
    numbers = in_lanes(starting_numbers(model, start.history, recruitment.curves), runs)
    waiting = start.history.first_age - model.first_age if start.history else 0
    unseen = np.random.default_rng([seed, 5]).standard_normal((waiting, sigma.size))
    numbers[:, :waiting] *= in_lanes(np.exp(sigma * unseen.clip(-CLIP, CLIP)), sigma.size)
    counted = start.history is not None and start.history.first_age == 0
    plans = [fishing_by_year(model, start, policy, count) for policy in policies]
    states = [numbers.copy() for _ in policies]

    def advance(index: int, span: slice, luck: Floats, errors: Floats) -> Floats:
        """(7, years): percentiles of stock and catch, and the share below B_lim."""
        assessed = first_year_rates(start, policies[index]) if span.start == 0 else None
        out = np.empty((2, *luck.shape))
        life = life_rows(assessed or model), model.first_age, weather[span]
        draws = curves, luck, np.ones_like(errors) if assessed else errors
        fish(
            *life, *draws, plans[index][span], 0.0, counted and not span.start, states[index], *out
        )
        out = out.swapaxes(1, 2).reshape(2, luck.shape[1], -1)[..., :runs]
        below = share_below(out[0], settings.b_lim)
        return np.vstack([*quantiles(out).swapaxes(0, 1), below])

    first, *later = year_spans(model, settings.years, runs)
    spans = [slice(0, 1), slice(1, first.stop), *later]  # year 0 can have rates of its own
    sizes, tables = [span.stop - span.start for span in spans], np.empty((len(plans), 7, count))
    recruits, misses = (
        autocorrelated_blocks(np.random.default_rng([seed, stream]), each, sizes, sigma.size)
        for stream, each in ((3, rho), (4, settings.f_phi))
    )
    for span, noise, miss in zip(spans, recruits, misses, strict=True):
        logs = sigma * noise.clip(-CLIP, CLIP), (error_size(settings) * miss).clip(-30, 30)
        luck, errors = (in_lanes(np.exp(each), len(curves) * LANES) for each in logs)
        step = partial(advance, span=span, luck=luck, errors=errors)
        tables[:, :, span] = list(task.map(step, range(len(plans))))
        task.progress(span.stop / count, "Projecting the stock")
    nothing = np.full((3, count), np.nan)
    return [
        Future(table[:3], table[3:6], nothing, table[1] / model.K, table[6], plan)
        for table, plan in zip(tables, plans, strict=True)
    ]
