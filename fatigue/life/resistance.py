"""The scatter of the bond's resistance about each draw: Student's distribution of its log10, or else the normal one."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from fatigue.arrays import Floats, floats
from fatigue.compiled import kernel
from fatigue.life.draws import Draws
from fatigue.mechanics.scatter import normal_share_below

NO_SCATTER = 1e-14
"""A scatter that is as good as none, but can be divided by."""
_FAR = 1e200
"""Stands for an infinite logarithm, and can be subtracted from one."""
_CELLS = 4096
_HALF_WAY = 4.0
_GRID = np.linspace(-1.0, 1.0, _CELLS + 1)
"""Of t / (4 + |t|). Student's distribution is too slow to evaluate for every draw and time, so it is tabulated."""


class Resistance(NamedTuple):
    """Its median is 1 in every draw.

    Attributes:
        weight: Of each draw.
        per_scatter: One over the scale of its log10 resistance.
        student: The table of the distribution; empty for the normal one.
    """

    weight: Floats
    per_scatter: Floats
    student: Floats


NO_BOND = Resistance(weight=np.empty(0), per_scatter=np.empty(0), student=np.empty(0))


def resistance_of(draws: Draws) -> Resistance:
    constants = draws.constants
    per_scatter = np.empty((draws.capacity.size, constants.scatter.size))
    per_scatter[:] = 1 / np.maximum(constants.scatter, NO_SCATTER)
    return Resistance(draws.weight, per_scatter.ravel(), _student_table(constants.freedom))


@cache
def _student_table(freedom: float) -> Floats:
    if math.isinf(freedom):
        return np.empty(0)
    inner = _GRID[1:-1]
    return np.concatenate([[0.0], special.stdtr(freedom, _HALF_WAY * inner / (1 - np.abs(inner))), [1.0]])


def log_of(demand: Floats) -> Floats:
    """log10, in the form that `share_stronger` takes."""
    with np.errstate(divide="ignore"):
        return floats(np.minimum(np.maximum(np.log10(demand), -_FAR), _FAR))


def stronger_in_each(resistance: Resistance, demand: Floats) -> Floats:
    """For each draw (rows), the share of its members whose resistance is above the demand."""
    margin = -log_of(demand) * resistance.per_scatter[:, None]
    if resistance.student.size == 0:
        return floats(special.ndtr(margin))
    return floats(np.interp(margin / (_HALF_WAY + np.abs(margin)), _GRID, resistance.student))


@kernel
def share_stronger(resistance: Resistance, log_demand: Floats, log_usage: float) -> float:
    """The share of all members whose draw's demand is less than a part, the usage, of their resistance."""
    weight, per_scatter, student = resistance
    log_usage = min(log_usage, _FAR / 2)
    share = 0.0
    if student.size == 0:
        for draw in range(weight.size):
            share += weight[draw] * normal_share_below((log_usage - log_demand[draw]) * per_scatter[draw])
        return share
    for draw in range(weight.size):
        margin = (log_usage - log_demand[draw]) * per_scatter[draw]
        place = _CELLS / 2 * (1.0 + margin / (_HALF_WAY + abs(margin)))
        cell = min(max(int(place), 0), _CELLS - 1)
        share += weight[draw] * (student[cell] + (place - cell) * (student[cell + 1] - student[cell]))
    return share


@kernel
def _fill_shares(resistance: Resistance, log_demand: Floats, log_usage: Floats, shares: Floats) -> None:
    for row in range(shares.shape[0]):
        of_each_draw = log_demand[row]
        for column in range(shares.shape[1]):
            shares[row, column] = share_stronger(resistance, of_each_draw, log_usage[column])


def shares_stronger(resistance: Resistance, log_demand: Floats, log_usage: Floats) -> Floats:
    """For each row of demands on the draws, and each usage (columns)."""
    shares = np.empty((len(log_demand), log_usage.size))
    _fill_shares(resistance, log_demand, log_usage, shares)
    return shares
