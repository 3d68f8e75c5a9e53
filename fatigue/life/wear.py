"""The modes that need no nodes: Miner sums and static strengths. Each has one normal variable, integrated in closed form.

In a beam with plates they depend on what becomes of those, so they are evaluated for a given `PlateFate`.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from fatigue.arrays import Floats, floats
from fatigue.life.fate import PlateFate
from fatigue.life.resistance import NO_SCATTER
from fatigue.life.running import RunningMaximum, RunningSums
from fatigue.life.steady import LogNormal
from fatigue.life.timeline import Period, Timeline
from fatigue.members.member import Member, Mode, StaticLimit, Wear

_DAMAGE, _TIMES_RANGE, _TIMES_DOUBT = range(3)
"""What a Miner sum adds up. The last two give the means of the stress range and of any added scatter, weighted by damage."""
_NO_DAMAGE = 1e-300
"""As good as none, but it can be divided by."""


class WearByState(NamedTuple):
    """A mode's wear in one period: with any plates on, with them hanging in any anchors, and without them."""

    bonded: Wear
    tied: Wear
    plain: Wear


def _plain(period: Period) -> Member:
    return period.member.without_plates or period.member


class MinerSum:
    """A mode that follows an S-N line."""

    def __init__(self, timeline: Timeline, wear: Sequence[WearByState | None]) -> None:
        """`wear` is for each period, and None where the member does not have the mode."""
        assert wear[-1] is not None
        self._timeline = timeline
        self._wear = wear
        self._last = wear[-1].bonded
        self._scatter = self._last.scatter

    @cached_property
    def _has_doubt(self) -> bool:
        return any(np.count_nonzero(states.bonded.added_scatter) for states in self._wear if states is not None)

    @cached_property
    def _sums(self) -> RunningSums:
        rates = [_rates_by_state(*of_period) for of_period in zip(self._timeline.periods, self._wear, strict=True)]
        return RunningSums(self._timeline.steps, np.concatenate(rates))

    @cached_property
    def _greatest_range(self) -> RunningMaximum:
        ranges = [_ranges_by_state(*of_period) for of_period in zip(self._timeline.periods, self._wear, strict=True)]
        return RunningMaximum(self._timeline.steps, np.concatenate(ranges))

    def damage(self, time: Floats) -> Floats:
        """With any plates on."""
        return floats(self._sums(time, None)[_DAMAGE])

    def weighted_range(self, time: Floats) -> Floats:
        """The mean stress range of the cycles so far, weighted by their damage."""
        totals = self._sums(time, None)
        return floats(totals[_TIMES_RANGE] / np.maximum(totals[_DAMAGE], _NO_DAMAGE))

    def _spread(self, totals: Floats) -> Floats | float:
        """The standard deviation of log10 life, after the cycles that gave these totals."""
        damage = np.maximum(totals[_DAMAGE], _NO_DAMAGE)
        spread = self._scatter.at(totals[_TIMES_RANGE] / damage) if self._scatter.widens else self._scatter.least
        if self._has_doubt:
            spread = np.hypot(spread, totals[_TIMES_DOUBT] / damage)
        return np.maximum(spread, NO_SCATTER)

    def alive(self, time: Floats, plates: PlateFate | None = None) -> Floats:
        totals = self._sums(time, plates)
        with np.errstate(divide="ignore"):
            z_failed = np.log10(np.maximum(totals[_DAMAGE], 0.0)) / self._spread(totals)
        if self._scatter.cut_off is not None:
            z_failed = np.minimum(z_failed, self._scatter.z_over_cut_off(self._greatest_range(time, plates)))
        return floats(special.ndtr(-z_failed))

    def when_steady(self) -> LogNormal:
        of_one_cycle = _rates(self._timeline.future, self._last)[:, 0]
        z_most = math.inf
        if self._scatter.cut_off is not None:
            z_most = float(self._scatter.z_over_cut_off(self._last.ranges.max()))
        damage = float(of_one_cycle[_DAMAGE])
        log_median = -math.log10(damage) if damage > 0 else math.inf
        return LogNormal(log_median, float(self._spread(of_one_cycle)), z_most)


def _rates(period: Period, wear: Wear) -> Floats:
    """What one cycle adds, by quantity and step."""
    return period.step_means(np.array([wear.damage, wear.damage * wear.ranges, wear.damage * wear.added_scatter]))


def _rates_by_state(period: Period, wear: WearByState | None) -> Floats:
    """By step, state and quantity."""
    if wear is None:
        return np.zeros((period.step_cycles.size, 4, 3))
    bonded = _rates(period, wear.bonded)
    cracked = _rates(period, wear.bonded.with_crack(np.inf)) if wear.bonded.with_crack else bonded
    plain = bonded if wear.plain is wear.bonded else _rates(period, wear.plain)
    tied = plain if wear.tied is wear.plain else _rates(period, wear.tied)
    return np.array([bonded, cracked, tied, plain]).transpose(2, 0, 1)


def _ranges_by_state(period: Period, wear: WearByState | None) -> Floats:
    """The greatest stress range, by step and state."""
    if wear is None:
        return np.full((period.step_cycles.size, 4), -np.inf)
    bonded, tied, plain = (period.step_maxima(state.ranges) for state in wear)
    return np.column_stack([bonded, bonded, tied, plain])


class StaticStrength:
    """A strength that does not wear, such as that in flexure. One draw serves the section with plates and without."""

    def __init__(self, timeline: Timeline, mode: Mode) -> None:
        self._timeline = timeline
        self._mode = mode

    @cached_property
    def _z_failed(self) -> RunningMaximum:
        return RunningMaximum(
            self._timeline.steps, np.concatenate([self._z_by_state(x) for x in self._timeline.periods])
        )

    def _z_by_state(self, period: Period) -> Floats:
        member, peaks = period.member, period.step_peaks
        bonded = _z_broken_by(member.static_limits[self._mode], peaks)
        plain = _z_broken_by(_plain(period).static_limits[self._mode], peaks) if member.without_plates else bonded
        tied = _z_broken_by(member.tied.flexure, peaks) if member.tied else plain
        return np.column_stack([bonded, bonded, tied, plain])

    def alive(self, time: Floats, plates: PlateFate | None = None) -> Floats:
        return floats(special.ndtr(-self._z_failed(time, plates)))

    def when_steady(self) -> LogNormal:
        period = self._timeline.future
        z_failed = _z_broken_by(period.member.static_limits[self._mode], period.step_peaks)
        return LogNormal(log_median=-math.inf, scatter=1.0, z_most=float(z_failed[0]))


def _z_broken_by(limit: StaticLimit, load: Floats) -> Floats:
    """The standard normal variable of the member whose strength is each load. None fails below a proven load."""
    variable = np.log(np.maximum(load, 1e-300) / limit.median) / limit.error
    return np.where(load < limit.proven, -np.inf, variable)


def _wear_by_state(period: Period, load_before: float) -> dict[Mode, WearByState]:
    member, programme = period.member, period.programme
    bonded = member.wear(programme, load_before)
    plain = bonded | member.without_plates.wear(programme) if member.without_plates else bonded
    tied = plain | member.tied.wear(programme) if member.tied else plain
    return {mode: WearByState(bonded[mode], tied[mode], plain[mode]) for mode in bonded}


def miner_sums(timeline: Timeline) -> dict[Mode, MinerSum]:
    """Each mode that the member has from now on, summed over the periods that have it too."""
    wear = [_wear_by_state(period, timeline.load_before(period)) for period in timeline.periods]
    return {mode: MinerSum(timeline, [of_period.get(mode) for of_period in wear]) for mode in wear[-1]}
