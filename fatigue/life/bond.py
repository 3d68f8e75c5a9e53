"""The survival of the bond: the crack's demand on each draw, against the scatter of its resistance."""

import math
from functools import cached_property

import numpy as np

from fatigue.arrays import Floats, floats
from fatigue.life.crack import GrowingCrack, demand_of_one_cycle
from fatigue.life.draws import draws_of
from fatigue.life.resistance import NO_SCATTER, log_of, resistance_of, shares_stronger, stronger_in_each
from fatigue.life.steady import SteadyBond
from fatigue.life.stretch import stretches_of
from fatigue.life.timeline import Timeline

_ALL_OF_IT = np.zeros(1)
"""The log10 usage at which a bond fails."""


class Bond:
    """The bond of a member along its timeline."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self.draws = draws_of(timeline)
        self.resistance = resistance_of(self.draws)
        self.weight = self.resistance.weight
        self.stretches = stretches_of(timeline, self.draws)
        self.is_steady = len(self.stretches) == 1 and self.stretches[0].step_cycles.size == 1
        self._latest: tuple[Floats, Floats] | None = None

    @cached_property
    def crack(self) -> GrowingCrack:
        return GrowingCrack(self.stretches)

    @cached_property
    def _steady(self) -> SteadyBond:
        return SteadyBond(self.resistance, log_of(demand_of_one_cycle(self.stretches[0])))

    def when_steady(self) -> SteadyBond:
        assert self.is_steady
        return self._steady

    def _log_demand(self, time: Floats) -> Floats:
        """By time and draw. The plates' fate asks for the same times twice running."""
        latest = self._latest
        if latest is None or not np.array_equal(latest[0], time):
            latest = self._latest = (time.copy(), log_of(self.crack.demand(time).T))
        return latest[1]

    def _used_less_than(self, time: Floats, log_usage: Floats) -> Floats:
        """The share of all members that has used less than each part (columns) of its resistance, by each time (rows)."""
        if not self.is_steady:
            return shares_stronger(self.resistance, self._log_demand(time), log_usage)
        stretch = self.stretches[0]
        elapsed = np.minimum(time - stretch.begin, stretch.cycles)
        by_one_cycle = log_usage - np.log10(np.maximum(elapsed, 1e-300))[:, None]
        shares = shares_stronger(self.resistance, self._steady.log_demand[None, :], by_one_cycle.ravel())
        return np.where(elapsed[:, None] > 0, shares.reshape(by_one_cycle.shape), 1.0)

    def stronger_than(self, demand: Floats) -> Floats:
        """For each draw, the share of members whose resistance is above the demand."""
        return stronger_in_each(self.resistance, demand)

    def alive(self, time: Floats) -> Floats:
        return self._used_less_than(time, _ALL_OF_IT)[:, 0]

    @cached_property
    def survivors(self) -> Floats:
        """The weight of each draw, times its chance of having survived the past."""
        survivors: Floats = self.weight * self.stronger_than(self.crack.demand(np.zeros(1)))[:, 0]
        return survivors

    def usage(self, time: Floats, edges: Floats) -> tuple[Floats, Floats]:
        """How much of their resistance the members that are alive have used: classes of usage, and the share in each.

        Both have one row for each time. The classes lie between `edges`, which run from 0 to 1.
        """
        if self.weight.size == 1 and self.draws.constants.scatter[0] <= NO_SCATTER:
            demand = self.crack.demand(time)
            return np.minimum(demand.T, 1.0), self.stronger_than(demand).T
        used_less = self._used_less_than(time, np.log10(edges[1:]))
        in_class = used_less.copy()
        in_class[:, 1:] -= used_less[:, :-1]
        return np.where(time[:, None] > self._first_growth, (edges[1:] + edges[:-1]) / 2, 0.0), in_class

    @cached_property
    def _first_growth(self) -> float:
        """The time until which no draw's crack has grown."""
        for stretch in self.stretches:
            starts = np.cumsum(stretch.step_cycles) - stretch.step_cycles
            grows = stretch.rate.any(axis=0) & (starts < stretch.cycles)
            if grows.any():
                return stretch.begin + float(starts[grows][0])
        return math.inf

    def spreads(self, time: float) -> dict[str, float]:
        """The standard deviation of log10 life from each source, among the members that can carry the load until then."""
        fit, constants = self.timeline.fit, self.draws.constants
        spreads = {"scatter": self.timeline.scatter * (fit.scatter_factor if fit else 1.0), "fit": 0.0, "capacity": 0.0}
        with np.errstate(divide="ignore"):
            log_demand = np.log10(self.crack.demand(floats([time]))).reshape(-1, constants.weight.size)
        middle = constants.weight.size // 2
        near_fit = log_demand[:, max(middle - 1, 0) : middle + 2]
        counted = np.isfinite(near_fit).all(axis=1)
        weight = self.survivors.reshape(log_demand.shape).sum(axis=1)[counted]
        if not weight.sum() > 0:
            return spreads
        weight = weight / weight.sum()
        at_fit = log_demand[counted, middle]
        spreads["capacity"] = math.sqrt(weight @ (at_fit - weight @ at_fit) ** 2)
        if fit is not None:
            (alpha_variance, covariance), (_, beta_variance) = fit.covariance
            variance = alpha_variance
            if beta_variance:
                change = weight @ (near_fit[counted, 2] - near_fit[counted, 0])
                slope = change / (constants.beta_shift[middle + 1] - constants.beta_shift[middle - 1])
                variance += slope**2 * beta_variance - covariance**2 / beta_variance
            spreads["fit"] = fit.scatter_factor * math.sqrt(max(variance, 0.0))
        return spreads
