"""Refining a root of the selection gradient, and classifying the singular strategy there."""

import math

from scipy.optimize import brentq

from shepherd_gui.engine.dynamics.attractors import classify, plain_chaos, settle
from shepherd_gui.engine.dynamics.results import SIGNIFICANCE, Attractor, Estimate
from shepherd_gui.engine.evolution.results import Sample, Singular, is_positive
from shepherd_gui.engine.evolution.selection import DRAFT_EFFORT, FULL_EFFORT, SKETCH_EFFORT, Prober
from shepherd_gui.engine.kernels.walk import LATTICE, RESOLUTION

# Within this share of u, a gradient that has not shrunk is taken to jump.
_JUMP_WIDTH, _ROUGH_JUMP_WIDTH = 1e-7, 1e-4


class _Found(Exception):
    def __init__(self, sample: Sample) -> None:
        self.sample = sample


def refine(prober: Prober, before: Sample, after: Sample, rough: bool = False) -> Sample:
    """Brent's method, stopped at a jump, or at the first sample that cannot be told from zero.

    A `rough` root is one that chaos will blur.
    """
    known = {before.strategy: before, after.strategy: after}
    source, beyond = before, after
    scale = abs(before.gradient.value) + abs(after.gradient.value)
    width = _ROUGH_JUMP_WIDTH if rough or prober.most_effort == SKETCH_EFFORT else _JUMP_WIDTH
    most = 1 if rough and prober.most_effort < FULL_EFFORT else 3

    def gradient(u: float) -> float:
        nonlocal source, beyond
        if u not in known:
            known[u] = prober.at(u, source.resident, least=1, most=most)
            if known[u].sign == 0:
                raise _Found(known[u])
            if known[u].sign == before.sign:
                source = known[u]
            else:
                beyond = known[u]
            ends = sorted((source, beyond), key=lambda end: abs(end.gradient.value))
            jumps = abs(ends[0].gradient.value) > 0.02 * scale
            if jumps and abs(source.strategy - beyond.strategy) < width * u:
                raise _Found(ends[0])
        return known[u].gradient.value

    try:
        root = brentq(gradient, before.strategy, after.strategy, xtol=1e-14, rtol=1e-13, disp=False)
    except _Found as found:
        return found.sample
    sample = known[root]
    if abs(sample.gradient.value) < 1e-6 * scale:  # a true zero, short only of the last digits
        return sample._replace(gradient=Estimate(0.0, abs(sample.gradient.value)))
    return sample


def assess_smooth(prober: Prober, root: Sample) -> Singular | None:
    """Classify a root on a cycle or a torus; None if it lies in or beside chaos."""
    stock, task, w = prober.stock, prober.task, root.strategy
    resident = root.resident
    if not resident.period:
        resident = settle(stock, w, resident, task, prober.patience // 4)
    attractor = plain_chaos(stock, resident, task) or classify(
        stock, resident, task, prober.patience
    )
    if attractor.kind == "chaotic":
        return None
    if resident.period:
        if not root.resident.period or math.isnan(root.curvature.value):
            root = prober.precisely(w, resident, DRAFT_EFFORT, bends=True)
        if _in_narrow_window(prober, root):
            return None
        slopes, offset = _slopes_on_cycle(prober, root), 0.0
    else:
        root = prober.precisely(w, resident, FULL_EFFORT, bends=True)
        near = [w * (1 + side * h) for h in (0.0005, 0.001) for side in (-1, 1)]
        beside = list(task.map(lambda u: prober.precisely(u, root.resident, FULL_EFFORT), near))
        pairs = beside[:2], beside[2:]
        slopes = [secant(below, above) for below, above in pairs]
        # Near a resonance the gradient ripples, and the neighbours put the root elsewhere.
        offset = abs(sum(sample.gradient.value for sample in pairs[0]))
    if not all(slope.sign for slope in slopes):
        return None
    residual = abs(root.gradient.value) + SIGNIFICANCE * root.gradient.error + offset
    reach = max(residual / abs(slopes[0].value), 1e-10 * w)
    return classified(root, attractor, (w - reach, w + reach), slopes)


def _in_narrow_window(prober: Prober, root: Sample) -> bool:
    """Whether chaos lies close by on both sides."""
    for side in (-1, 1):
        u = root.strategy * math.exp(side * LATTICE * RESOLUTION / 2)
        near = settle(prober.stock, u, root.resident, prober.task, prober.patience // 16)
        if plain_chaos(prober.stock, near, prober.task):
            continue
        if near.period or classify(prober.stock, near, prober.task, 8000).kind != "chaotic":
            return False
    return True


def _slopes_on_cycle(prober: Prober, root: Sample) -> list[Estimate]:
    """dλ_v/du along the root's own cycle, which may end very close by."""
    for relative_step in (1e-5, 1e-7, 1e-9):
        pair = either_side(prober, root, root.strategy * relative_step, 3)
        on_cycle = [s if s.resident.period == root.resident.period else root for s in pair]
        if on_cycle[0] is not on_cycle[1]:
            slope = secant(on_cycle[0], on_cycle[1])
            if slope.sign:
                return [slope]
            break
    return [secant(*either_side(prober, root, root.strategy * 0.001, FULL_EFFORT))]


def either_side(prober: Prober, root: Sample, h: float, effort: int) -> tuple[Sample, Sample]:
    below, above = (prober.at(root.strategy + step, root.resident, effort) for step in (-h, h))
    return below, above


def secant(below: Sample, above: Sample, roughness: float = 0) -> Estimate:
    width = above.strategy - below.strategy
    noise = math.hypot(below.gradient.error, above.gradient.error, roughness, roughness)
    return Estimate((above.gradient.value - below.gradient.value) / width, noise / width)


def classified(
    root: Sample, attractor: Attractor, interval: tuple[float, float], slopes: list[Estimate]
) -> Singular:
    """λ(u, u) = 0 for all u gives λ_uu = λ_vv − 2 s, where s is the slope of the gradient."""
    mutant = root.curvature

    def combined(mutant_share: float, slope_share: float) -> list[Estimate]:
        return [
            Estimate(
                mutant_share * mutant.value + slope_share * slope.value,
                math.hypot(mutant_share * mutant.error, slope_share * slope.error),
            )
            for slope in slopes
        ]

    def pooled(estimates: list[Estimate]) -> Estimate:
        """A curvature that depends on the stencil is uncertain by at least that much."""
        values = [estimate.value for estimate in estimates]
        error = max(max(values) - min(values), *(estimate.error for estimate in estimates))
        return Estimate(values[0], error)

    resident = pooled(combined(1, -2))
    # In chaos λ_uu has no limit as the stencil shrinks, and rounding would decide a verdict.
    chaotic = attractor.kind == "chaotic"
    return Singular(
        resident=root.resident,
        attractor=attractor,
        interval=interval,
        curvature_mutant=mutant,
        curvature_resident=resident,
        ess=is_positive(*combined(-1, 0)),
        convergence_stable=is_positive(*combined(0, -1)),
        nis="undecided" if chaotic else is_positive(resident),
        neighbours_coexist="undecided" if chaotic else is_positive(pooled(combined(2, -2))),
    )
