"""Whether a driver fits better than the best of those tried would by chance."""

from collections.abc import Sequence

import numpy as np

from shepherd_gui.engine.change.pairs import null_correlation, p_value, red_noise
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evidence.change import Effect

_CHUNK = 1000


def driver_p(tried: Sequence[Effect], draws: int, seed: int, task: Task) -> float:
    """Of the first, which is the strongest. The statistic does not depend on the noise's size."""
    best, years = tried[0], np.unique(np.concatenate([effect.years for effect in tried]))
    widest = max(tried, key=lambda effect: effect.years.size)
    rho, random = null_correlation(widest.residuals, widest.years), np.random.default_rng((seed, 2))
    largest = []
    for start in range(0, draws, _CHUNK):
        task.check()
        noise = red_noise(years, rho, min(_CHUNK, draws - start), random)
        each = [e.statistic(noise[:, np.searchsorted(years, e.years)]) for e in tried]
        largest.append(np.max(each, axis=0))
    return p_value(float(best.statistic(best.residuals)), np.concatenate(largest))
