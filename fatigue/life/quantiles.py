"""From a survival curve to the lives that given shares of members outlast."""

import math
from collections.abc import Callable, Sequence
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from fatigue.arrays import Floats, floats

Survival = Callable[[Floats], Floats]
"""The share of members that outlast each of an array of cycles."""

FIRST_LOAD = 1e-9
"""Cycles so few that they hold the first load and no damage. A shorter life is zero."""
FOREVER = 1e200
"""A longer life is infinite."""

_FIRST_TRIALS = np.concatenate([[FIRST_LOAD, 1e-4], 10.0 ** np.arange(0, 15), [1e17, 1e22, 1e30, 1e60, FOREVER]])
_LOG_FIRST_TRIALS = np.log(_FIRST_TRIALS).tolist()
_TOLERANCE = 1e-11
"""Of the natural logarithm of a life."""
CLOSELY, ROUGHLY = 3e-6, 1e-3
"""A search takes a piece of the curve as straight where it spans less than this, in that logarithm and in standard
deviations. A life is found far more closely than that, unless the curve has small jumps."""
_DIGITS = 10
_EVEN_PARTS = 12
_GOOD_NARROWING = 3.0
_LEAST_SHARE = 1e-15
_NORMAL = NormalDist()


def rounded(life: float) -> float:
    """To the digits that are found, so that an overload after a round number of cycles gives that number."""
    return float(f"{life:.{_DIGITS}g}")


def _score(share: float) -> float:
    """A curve is nearly straight on normal probability paper."""
    return _NORMAL.inv_cdf(min(max(share, _LEAST_SHARE), 1 - _LEAST_SHARE))


class _LifeSearch:
    """For the time at which a curve first falls to the wanted share. Times are natural logarithms.

    No search depends on any other, so a life is the same whichever are asked for with it.
    """

    def __init__(self, wanted: float, first: Sequence[float], straight: float) -> None:
        self._straight = straight
        self._wanted = wanted
        self._wanted_score = _score(wanted)
        self._is_smooth = True
        self._keep(_LOG_FIRST_TRIALS, first)

    def _keep(self, times: Sequence[float], alive: Sequence[float]) -> None:
        """The two points that bracket the life, and the nearest other one."""
        after = next(index for index, share in enumerate(alive) if share <= self._wanted)
        self.early, self.late = times[after - 1], times[after]
        self._early_alive, self._late_alive = alive[after - 1], alive[after]
        self._early_excess = _score(self._early_alive) - self._wanted_score
        self._late_excess = _score(self._late_alive) - self._wanted_score
        neighbours = [index for index in (after - 2, after + 1) if 0 <= index < len(times)]
        other = min(neighbours, key=lambda index: abs(times[index] - self._secant()))
        self._other, self._other_excess = times[other], _score(alive[other]) - self._wanted_score

    def _secant(self) -> float:
        fall = self._early_excess - self._late_excess
        return self.early + (self.late - self.early) * (self._early_excess / fall if fall > 0 else 0.5)

    @property
    def found(self) -> float | None:
        if self.late - self.early <= _TOLERANCE:
            return self.late
        fall = self._early_excess - self._late_excess
        is_straight = self.late - self.early < self._straight and 0 < fall < 10 * self._straight
        return self._secant() if is_straight else None

    def trials(self) -> list[float]:
        """On both sides of the best estimate while that works. A curve that jumps, as at an overload, gets even parts."""
        width = self.late - self.early
        early, late, other = self._early_excess, self._late_excess, self._other_excess
        if not self._is_smooth or not early > late or other in (early, late):
            return [self.early + width * part / _EVEN_PARTS for part in range(1, _EVEN_PARTS)]
        bend = ((self._other - self.late) / (other - late) - width / (late - early)) / (other - early)
        correction = min(max(bend * early * late, -width / 4), width / 4)  # from the secant to a parabola
        estimate = min(max(self._secant() + correction, self.early), self.late)
        doubt = max(abs(correction) / 2, min(self._straight / 4, width / 8))
        return [max(estimate - doubt, (self.early + estimate) / 2), min(estimate + doubt, (estimate + self.late) / 2)]

    def learn(self, times: Sequence[float], alive: Sequence[float]) -> None:
        width = self.late - self.early
        self._keep([self.early, *times, self.late], [self._early_alive, *alive, self._late_alive])
        jumps = self._early_excess - self._late_excess > 1e3 * (self.late - self.early)
        self._is_smooth = width > _GOOD_NARROWING * (self.late - self.early) and not jumps


class Curve:
    """Any survival curve. It costs little more at many points than at one, so the searches share their rounds."""

    def __init__(self, survival: Survival) -> None:
        self.alive = survival
        self._first: list[float] = []

    def lives(self, shares: Sequence[float], straight: float = CLOSELY) -> list[float]:
        """The cycles that each share of members outlasts."""
        first = self._first = self._first or self.alive(_FIRST_TRIALS.copy()).tolist()
        lives = {share: 0.0 if first[0] <= share else math.inf for share in shares}
        searches = {share: _LifeSearch(share, first, straight) for share in shares if first[0] > share >= first[-1]}
        while searches:
            trials = {share: search.trials() for share, search in searches.items()}
            alive = iter(self.alive(np.exp([time for times in trials.values() for time in times])).tolist())
            for share, times in trials.items():
                searches[share].learn(times, [next(alive) for _ in times])
                if (found := searches[share].found) is not None:
                    lives[share] = rounded(math.exp(found))
                    del searches[share]
        return [lives[share] for share in shares]


def lives_at(survival: Survival, shares: ArrayLike) -> Floats:
    return floats(Curve(survival).lives(floats(shares).tolist()))
