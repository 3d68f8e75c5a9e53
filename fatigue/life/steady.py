"""The life of a member whose every cycle is like the last: one place with no plates, no past, and one step of load.

Each demand and each Miner sum then grows in proportion to time. So survival is a closed form in log cycles, and a life is
found within one kernel. Most cases of a sweep or a sample are of this kind.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fatigue.arrays import Floats, floats
from fatigue.compiled import kernel
from fatigue.life.quantiles import FIRST_LOAD, FOREVER, rounded
from fatigue.life.resistance import NO_BOND, Resistance, share_stronger
from fatigue.mechanics.scatter import normal_share_below

_LOG_FIRST_LOAD = math.log10(FIRST_LOAD)
_LOG_USUAL_LIFE = 6.0
_TOLERANCE = 1e-12
"""Of log10 life."""
_SLOW_ROUNDS = 3
"""After so many secants that have not halved the bracket, it is halved."""
_GREATEST_ODDS = 1e15


class LogNormal(NamedTuple):
    """A mode whose log10 life is normal. It never fails the members whose standard normal variable is above `z_most`."""

    log_median: float
    scatter: float
    z_most: float


class SteadyBond(NamedTuple):
    """`log_demand` is that of one cycle on each draw."""

    resistance: Resistance
    log_demand: Floats


class SteadyCurve:
    """The survival of some modes together, under a loading that stops at `horizon`."""

    def __init__(self, modes: Sequence[LogNormal | SteadyBond], horizon: float) -> None:
        bonds = [mode for mode in modes if isinstance(mode, SteadyBond)]
        self._resistance, self._log_demand = bonds[0] if bonds else (NO_BOND, NO_BOND.weight)
        self._log_normal = floats([mode for mode in modes if isinstance(mode, LogNormal)]).reshape(-1, 3)
        self._log_end = math.log10(min(horizon, FOREVER))

    def alive(self, time: Floats) -> Floats:
        alive = np.empty(time.size)
        _fill_alive(self._resistance, self._log_demand, self._log_normal, self._log_end, floats(time), alive)
        return alive

    def lives(self, shares: Sequence[float]) -> list[float]:
        """The cycles that each share of members outlasts."""
        lives = np.empty(len(shares))
        _fill_lives(self._resistance, self._log_demand, self._log_normal, self._log_end, floats(shares), lives)
        return [rounded(life) for life in lives.tolist()]


@kernel
def _alive(resistance: Resistance, log_demand: Floats, log_normal: Floats, log_time: float) -> float:
    alive = share_stronger(resistance, log_demand, -log_time) if log_demand.size else 1.0
    for mode in range(len(log_normal)):
        log_median, scatter, z_most = log_normal[mode, 0], log_normal[mode, 1], log_normal[mode, 2]
        alive *= normal_share_below(-min((log_time - log_median) / scatter, z_most))
    return alive


@kernel
def _fill_alive(
    resistance: Resistance, log_demand: Floats, log_normal: Floats, log_end: float, time: Floats, alive: Floats
) -> None:
    for row in range(time.size):
        if time[row] > 0:
            alive[row] = _alive(resistance, log_demand, log_normal, min(math.log10(time[row]), log_end))
        else:
            alive[row] = 1.0


@kernel
def _excess(alive: float, wanted: float) -> float:
    """By how much more than the wanted share is alive, in log odds. Against log time that is nearly a straight line."""
    least = 1 / _GREATEST_ODDS
    return math.log(max(alive, least) / max(1 - alive, least)) - math.log(wanted / max(1 - wanted, least))


@kernel
def _log_life(resistance: Resistance, log_demand: Floats, log_normal: Floats, log_end: float, wanted: float) -> float:
    """Strides out from a usual life find a bracket. Secants then close it, by Anderson and Bjorck's rule."""
    newer = min(_LOG_USUAL_LIFE, log_end)
    alive = _alive(resistance, log_demand, log_normal, newer)
    is_longer = alive > wanted
    stride = 1.0 if is_longer else -1.0
    older, older_alive = newer, alive
    while (alive > wanted) == is_longer:
        if newer == (log_end if is_longer else _LOG_FIRST_LOAD):
            return math.inf * stride
        older, older_alive = newer, alive
        newer = min(max(newer + stride, _LOG_FIRST_LOAD), log_end)
        alive = _alive(resistance, log_demand, log_normal, newer)
        stride *= 2.0

    older_excess, newer_excess = _excess(older_alive, wanted), _excess(alive, wanted)
    newer_is_alive = alive > wanted
    halved_at, slow_rounds = abs(newer - older), 0
    while abs(newer - older) > _TOLERANCE:
        share = 0.5
        if slow_rounds < _SLOW_ROUNDS and older_excess * newer_excess <= 0 and older_excess != newer_excess:
            least = _TOLERANCE / 2 / abs(newer - older)
            share = min(max(newer_excess / (newer_excess - older_excess), least), 1 - least)
        trial = newer + share * (older - newer)
        alive = _alive(resistance, log_demand, log_normal, trial)
        excess = _excess(alive, wanted)
        if (alive > wanted) != newer_is_alive:
            older, older_excess = newer, newer_excess
        elif abs(excess) < abs(newer_excess):
            older_excess *= 1 - excess / newer_excess
        newer, newer_excess, newer_is_alive = trial, excess, alive > wanted
        slow_rounds += 1
        if abs(newer - older) <= halved_at / 2:
            halved_at, slow_rounds = abs(newer - older), 0
    return max(older, newer)


@kernel
def _fill_lives(
    resistance: Resistance, log_demand: Floats, log_normal: Floats, log_end: float, shares: Floats, lives: Floats
) -> None:
    for row in range(shares.size):
        lives[row] = 10.0 ** _log_life(resistance, log_demand, log_normal, log_end, max(shares[row], 1e-300))
