"""Tables of u(a), the integral of g^-beta, for many members at once."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue.arrays import Floats, Ints, floats
from fatigue.compiled import kernel
from fatigue.growth.separable import find_cell

STOPPED = -400.0
"""The natural logarithm of g^beta where the crack does not move. It keeps u finite."""
NEVER = 1e150
"""A u so great that only a crack that has stopped gives it."""
_SHORT_OF_ONE = 1 - 1e-15
"""Keeps a crack that rounding would send to infinity within its interval."""
_SLIGHT_FALL = 0.01
"""In the logarithm of the slowness. Below it a series is exact to the last digit, where a difference would lose digits."""


@kernel
def _mean_slowness(first: float, last: float, fall: float) -> float:
    """Slowness is 1 / speed. Its logarithm falls evenly, by `fall`, from `first` to `last`."""
    if abs(fall) < _SLIGHT_FALL:
        square = fall * fall
        return (first + last) / 2 * (1 - square / 12 + square * square / 120)
    return (first - last) / fall


@kernel
def _fill_cells(crack: Floats, log_speed: Floats, slowness: Floats, cells: Floats, u: Floats) -> None:
    for row in range(len(cells)):
        total = u[row, 0] = 0.0
        for cell in range(crack.size - 1):
            fall = log_speed[row, cell + 1] - log_speed[row, cell]
            mean = _mean_slowness(slowness[row, cell], slowness[row, cell + 1], fall)
            cells[row, cell] = (crack[cell + 1] - crack[cell]) * mean
            total += cells[row, cell]
            u[row, cell + 1] = total


@kernel
def _fill_places(crack: Floats, log_speed: Floats, rows: Ints, lengths: Floats, cells: Ints, parts: Floats) -> None:
    for index in range(lengths.size):
        cell = cells[index] = find_cell(crack, lengths[index])
        length = lengths[index] - crack[cell]
        start, end = log_speed[rows[index], cell], log_speed[rows[index], cell + 1]
        fall = (end - start) * length / (crack[cell + 1] - crack[cell])
        parts[index] = length * _mean_slowness(math.exp(-start), math.exp(-start - fall), fall)


@dataclass(frozen=True, eq=False)
class GrowthTables:
    """`log_speed` is ln g^beta at each of the lengths `crack`, in one row for each table."""

    crack: Floats
    log_speed: Floats

    @cached_property
    def _integrals(self) -> tuple[Floats, Floats]:
        u = np.empty(self.log_speed.shape)
        cells = np.empty((len(u), self.crack.size - 1))
        _fill_cells(floats(self.crack), floats(self.log_speed), np.exp(-self.log_speed), cells, u)
        return cells, u

    @property
    def cells(self) -> Floats:
        """The u of each interval between two lengths."""
        return self._integrals[0]

    @property
    def u(self) -> Floats:
        return self._integrals[1]

    def matches(self, other: "GrowthTables") -> bool:
        return np.array_equal(self.crack, other.crack) and np.array_equal(self.log_speed, other.log_speed)

    def locate(self, row: Ints, crack: Floats) -> tuple[Ints, Floats]:
        """The interval that holds each length, and the u from that interval's start to the length."""
        if row.shape != crack.shape:
            row, crack = np.broadcast_arrays(row, crack)
        cell, part = np.empty(crack.size, np.int64), np.empty(crack.size)
        _fill_places(floats(self.crack), floats(self.log_speed), row.flatten(), crack.flatten(), cell, part)
        return cell.reshape(crack.shape), part.reshape(crack.shape)

    def u_at(self, row: Ints, crack: Floats) -> Floats:
        cell, part = self.locate(row, crack)
        u: Floats = self.u[row, cell] + part
        return u

    def grown(self, start: float, growth: Floats) -> Floats:
        """By the first table: the lengths that a crack of length `start` reaches when u grows by each of `growth`."""
        crack = np.concatenate([[start], self.crack[self.crack > start]])
        if crack.size == 1:
            return np.full_like(growth, start)
        ahead = GrowthTables(crack, np.interp(crack, self.crack, self.log_speed[0])[None, :])
        u = ahead.u[0]
        log_speed = ahead.log_speed[0]
        growth = np.minimum(growth, u[-1])
        cell = np.clip(np.searchsorted(u, growth) - 1, 0, crack.size - 2)
        width = np.diff(crack)[cell]
        slope = np.diff(log_speed)[cell] / width
        at_first_speed = (growth - u[cell]) * np.exp(log_speed[cell])
        speeding_up = np.minimum(slope * at_first_speed, _SHORT_OF_ONE)
        with np.errstate(invalid="ignore"):
            factor = np.where(speeding_up == 0, 1.0, -np.log1p(-speeding_up) / speeding_up)
        lengths: Floats = crack[cell] + np.minimum(at_first_speed * factor, width)
        return lengths
