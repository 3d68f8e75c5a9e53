"""Nodes and weights that stand for all the members that could be drawn.

The bond's scatter is left to be integrated in closed form. That leaves the capacity, a wrap's gain and beta. Survival
jumps wherever a load equals the capacity and is steep near it, so the capacity's nodes lie in panels that end at those
loads and narrow as life changes faster.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, reduce
from itertools import pairwise

import numpy as np
from numpy.polynomial import hermite_e, legendre
from scipy import special

from fatigue.arrays import Floats, floats
from fatigue.compiled import kernel
from fatigue.io.constants import Fit
from fatigue.life.timeline import Period, Timeline
from fatigue.loading.classes import in_classes
from fatigue.mechanics.scatter import normal_share_below

_LOWEST, _HIGHEST = -6.0, 4.5
"""In standard deviations. The members beyond are lumped in one node at each end."""
_INTO_A_TAIL = 0.2
"""About the mean distance of a tail from its start."""
_PROBES = np.linspace(_LOWEST, _HIGHEST, 43)
_PROBE_SPACING = _PROBES[1] - _PROBES[0]
_WIDEST_PANEL = 1.5
_PANEL_WITH_THRESHOLD = 0.2
"""Whether a threshold stops the crack is a jump at a capacity that is not known beforehand."""
_SCATTERS_IN_A_PANEL = 3.5
_LEAST_SCATTER = 0.01
_MOST_PANELS = 300
_MOST_RECORD_LOADS = 32
_GREATEST_BETA = 200.0
"""Beyond this, powers of g overflow."""


@dataclass(frozen=True, kw_only=True, eq=False)
class ConstantNodes:
    """Nodes of the fitted constants. Given beta, what is left of alpha's error joins the scatter.

    Attributes:
        beta_shift, log_alpha_shift: From the fitted values.
        scatter: The scale of log10 resistance at each node.
        freedom: Of that resistance's Student distribution; infinite for a normal one.
    """

    beta_shift: Floats
    log_alpha_shift: Floats
    scatter: Floats
    freedom: float
    weight: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class Draws:
    """Every pair of a node of the strength with a node of the constants, the constants running fastest.

    Attributes:
        capacity, gain: The standard normal variables of each node of the strength.
    """

    capacity: Floats
    gain: Floats
    strength_weight: Floats
    constants: ConstantNodes

    @cached_property
    def weight(self) -> Floats:
        return (self.strength_weight[:, None] * self.constants.weight).ravel()

    def strength(self, period: Period) -> Floats:
        """The bond capacity in a period, over its median."""
        return _strength(period, self.capacity, self.gain)


def _strength(period: Period, capacity: Floats, gain: Floats) -> Floats:
    wrap = np.maximum(period.wrap.error * gain, period.wrap.least)
    return np.exp(period.capacity_cov * capacity + wrap)


def one_draw(capacity: float) -> Draws:
    """A single member with the fitted constants and the median gain."""
    return Draws(capacity=floats([capacity]), gain=np.zeros(1), strength_weight=np.ones(1), constants=_exact(0.0))


def draws_of(timeline: Timeline) -> Draws:
    gains, gain_weights = _gain_nodes(timeline)
    capacities = [(np.zeros(1), np.ones(1))] * gains.size
    if any(period.capacity_cov > 0 for period in timeline.bonded):
        panels_needed = _capacity_panels(timeline)
        capacities = [_capacity_nodes(timeline, gain, panels_needed) for gain in gains.tolist()]
    sizes = [nodes.size for nodes, _ in capacities]
    return Draws(
        capacity=np.concatenate([nodes for nodes, _ in capacities]),
        gain=gains.repeat(sizes),
        strength_weight=np.concatenate([weights for _, weights in capacities]) * gain_weights.repeat(sizes),
        constants=_constant_nodes(timeline, strength_is_certain=sum(sizes) == 1),
    )


def _exact(scatter: float, freedom: float = math.inf) -> ConstantNodes:
    return ConstantNodes(
        beta_shift=np.zeros(1),
        log_alpha_shift=np.zeros(1),
        scatter=floats([scatter]),
        freedom=freedom,
        weight=np.ones(1),
    )


def _constant_nodes(timeline: Timeline, strength_is_certain: bool) -> ConstantNodes:
    fit, law = timeline.fit, timeline.future.law
    if fit is None or law is None:
        return _exact(timeline.scatter)
    return _nodes_of_fit(fit, law.beta, timeline.scatter, 21 if strength_is_certain else 9)


@lru_cache(maxsize=32)
def _nodes_of_fit(fit: Fit, beta: float, scatter: float, count: int) -> ConstantNodes:
    """Given one part t of a multivariate Student variable, the rest is Student's too, and is wider where t is far out."""
    (alpha_variance, covariance), (_, beta_variance) = fit.covariance
    freedom, widening = fit.degrees_of_freedom, fit.scatter_factor
    if beta_variance == 0:
        return _exact(widening * math.sqrt(scatter**2 + alpha_variance), freedom)
    beta_error = math.sqrt(beta_variance)
    t, weight = _student_nodes(fit, beta, count)
    rest = widening * math.sqrt(scatter**2 + max(alpha_variance - covariance**2 / beta_variance, 0.0))
    return ConstantNodes(
        beta_shift=widening * beta_error * t,
        log_alpha_shift=widening * covariance / beta_error * t,
        scatter=rest * np.sqrt((freedom + t**2) / (freedom + 1)),
        freedom=freedom + 1,
        weight=weight,
    )


def _student_nodes(fit: Fit, beta: float, count: int) -> tuple[Floats, Floats]:
    """Gauss and Hermite's nodes, carried over to the values of Student's t at which beta is positive."""
    error = fit.scatter_factor * math.sqrt(fit.covariance[1][1])
    z, weight = hermite_e.hermegauss(count)
    positive = special.stdtr(fit.degrees_of_freedom, beta / error)
    t = -special.stdtrit(fit.degrees_of_freedom, positive * special.ndtr(-z))
    return np.clip(t, -beta / error, (_GREATEST_BETA - beta) / error), weight / weight.sum()


def _decades(period: Period, strength: Floats) -> Floats:
    """By how many decades the life changes from each strength to the next, in the step that feels it most."""
    assert period.law is not None
    programme = in_classes(period.programme, period.law.beta)
    intensities = [period.member.intensity(programme, strength[:, None])]
    if programme.mixed:
        intensities = [intensities[0].max(axis=1, keepdims=True)]
    elif not period.member.has_one_shape:  # a later load may change how the member takes the first block
        intensities.append(period.member.intensity(programme.until(0.0), strength[:, None]))
    decades = np.log10(np.maximum(np.concatenate(intensities, axis=1), 1e-30))
    return floats(period.law.beta * np.abs(decades[1:] - decades[:-1]).max(axis=1))


def _panels_between_probes(decades: Floats, scatter: float, widest: float) -> Floats:
    by_life = decades / (_SCATTERS_IN_A_PANEL * max(scatter, _LEAST_SCATTER))
    panels = np.hypot(_PROBE_SPACING / widest, by_life)
    limited: Floats = panels * min(_MOST_PANELS / panels.sum(), 1.0)
    return limited


def _widest_panel(timeline: Timeline) -> float:
    has_threshold = any(period.law and period.law.threshold for period in timeline.periods)
    return _PANEL_WITH_THRESHOLD if has_threshold else _WIDEST_PANEL


def _capacity_panels(timeline: Timeline) -> Floats:
    """The panels that the capacity needs between neighbouring probes, for the period that needs most."""
    decades = [_decades(period, np.exp(period.capacity_cov * _PROBES)) for period in timeline.bonded]
    return _panels_between_probes(reduce(np.maximum, decades), timeline.scatter, _widest_panel(timeline))


def _log_failing_strengths(period: Period) -> Floats:
    """The natural logarithm of the strength that each new greatest load breaks, the first load's first."""
    records = np.unique(np.maximum.accumulate(period.step_peaks))
    if records.size > _MOST_RECORD_LOADS:
        records = records[np.linspace(0, records.size - 1, _MOST_RECORD_LOADS).astype(int)]
    return np.log(np.maximum(period.member.least_strength(records), 1e-30))


def _capacity_nodes(timeline: Timeline, gain: float, panels_needed: Floats) -> tuple[Floats, Floats]:
    periods = [period for period in timeline.bonded if period.capacity_cov > 0]
    z_failing = [
        (_log_failing_strengths(period) - max(period.wrap.error * gain, period.wrap.least)) / period.capacity_cov
        for period in periods
    ]
    z_failing_at_first_load = z_failing[0][0] if periods[0] is timeline.bonded[0] else _LOWEST
    return _normal_nodes(z_failing_at_first_load, np.concatenate(z_failing).tolist(), panels_needed, points=4)


def _gain_nodes(timeline: Timeline) -> tuple[Floats, Floats]:
    """An uncertain capacity smooths what the gain does, so the gain then needs fewer nodes."""
    future = timeline.future
    if not future.wrap.error:
        return np.zeros(1), np.ones(1)
    half_a_deviation = np.exp(future.capacity_cov * floats([0.0, 0.5]))
    smoothing = float(_decades(future, half_a_deviation)[0])
    decades = _decades(future, _strength(future, np.zeros(1), _PROBES))
    widest = _WIDEST_PANEL if future.capacity_cov else _widest_panel(timeline)
    panels = _panels_between_probes(decades, math.hypot(timeline.scatter, smoothing), widest)
    z_failing = _log_failing_strengths(future) / future.wrap.error
    points = 3 if future.capacity_cov else 4
    return _normal_nodes(future.wrap.least / future.wrap.error, z_failing.tolist(), panels, points)


def _normal_nodes(
    alike_below: float, panel_edges: Sequence[float], panels: Floats, points: int
) -> tuple[Floats, Floats]:
    """Nodes and weights of a standard normal variable.

    Args:
        alike_below: One node stands for all values below this.
        panel_edges: Values at which a panel must end.
        panels: How many are needed between neighbouring probes.
        points: In each panel.
    """
    lowest = min(max(alike_below, _LOWEST), _HIGHEST)
    fixed = sorted({lowest, *(x for x in panel_edges if lowest < x < _HIGHEST), _HIGHEST})
    panels_below = np.concatenate([[0.0], panels.cumsum()])
    marks = np.interp(fixed, _PROBES, panels_below).tolist()
    starts = [start for first, last in pairwise(marks) for start in _even_starts(first, last)]
    edges = np.interp([*starts, marks[-1]], panels_below, _PROBES)
    nodes, weights = np.empty((2, len(starts) * points + 2))
    _fill_nodes(edges, *_gauss_legendre(points), nodes, weights)
    return nodes, weights


def _even_starts(first: float, last: float) -> list[float]:
    """Of equal parts that are each at most 1 long."""
    parts = math.ceil(last - first)
    return [first + (last - first) * part / parts for part in range(parts)]


@kernel
def _fill_nodes(edges: Floats, places: Floats, shares: Floats, nodes: Floats, weights: Floats) -> None:
    """Those of each panel, which together have its exact probability, and one for each tail."""
    nodes[0], weights[0] = edges[0] - _INTO_A_TAIL, normal_share_below(edges[0])
    nodes[-1], weights[-1] = edges[-1] + _INTO_A_TAIL, normal_share_below(-edges[-1])
    for panel in range(edges.size - 1):
        start, end = edges[panel], edges[panel + 1]
        first = 1 + panel * places.size
        total = 0.0
        for point in range(places.size):
            node = nodes[first + point] = start + (end - start) * places[point]
            weights[first + point] = shares[point] * math.exp(-node * node / 2)
            total += weights[first + point]
        probability = normal_share_below(end) - normal_share_below(start)
        for point in range(places.size):
            weights[first + point] *= probability / total


@cache
def _gauss_legendre(points: int) -> tuple[Floats, Floats]:
    """On the interval from 0 to 1."""
    places, weights = legendre.leggauss(points)
    return (places + 1) / 2, weights / 2
