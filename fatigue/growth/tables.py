"""Tables of u(a), the integral of g^-beta, for many members at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue.arrays import Floats, Ints

STOPPED = -400.0
"""The natural logarithm of g^beta where the crack does not move. It keeps u finite."""
NEVER = 1e150
"""A u so great that only a crack that has stopped gives it."""
_SHORT_OF_ONE = 1 - 1e-15
"""Keeps a crack that rounding would send to infinity within its interval."""
_SLIGHT_FALL = 1e-5
"""In the logarithm of the slowness. Below it the mean of the two ends is right to 1e-11, and their difference no better."""


def _mean_slowness(first: Floats, last: Floats, fall: Floats) -> Floats:
    """Slowness is 1 / speed. Its logarithm falls evenly, by `fall`, from `first` to `last`."""
    mean: Floats = np.divide(first - last, fall, out=(first + last) / 2, where=np.abs(fall) > _SLIGHT_FALL)
    return mean


@dataclass(frozen=True, eq=False)
class GrowthTables:
    """`log_speed` is ln g^beta at each of the lengths `crack`, in one row for each table."""

    crack: Floats
    log_speed: Floats

    @cached_property
    def cells(self) -> Floats:
        """The u of each interval between two lengths."""
        slowness = np.exp(-self.log_speed)
        return np.diff(self.crack) * _mean_slowness(slowness[:, :-1], slowness[:, 1:], np.diff(self.log_speed))

    @cached_property
    def u(self) -> Floats:
        u = np.zeros(self.log_speed.shape)
        np.cumsum(self.cells, axis=1, out=u[:, 1:])
        return u

    def matches(self, other: "GrowthTables") -> bool:
        return np.array_equal(self.crack, other.crack) and np.array_equal(self.log_speed, other.log_speed)

    def locate(self, row: Ints, crack: Floats) -> tuple[Ints, Floats]:
        """The interval that holds each length, and the u from that interval's start to the length."""
        cell = self.crack[1:-1].searchsorted(crack, side="right")
        length = crack - self.crack[cell]
        share = length / (self.crack[cell + 1] - self.crack[cell])
        start = self.log_speed[row, cell]
        fall = share * (self.log_speed[row, cell + 1] - start)
        return cell, length * _mean_slowness(np.exp(-start), np.exp(-start - fall), fall)

    def locate_in_each(self, rows: Ints, lengths: Floats) -> tuple[Ints, Floats]:
        """The same lengths (columns) in each of these tables (rows)."""
        cell, part = self.locate(rows[:, None], lengths)
        return np.broadcast_to(cell, part.shape), part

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
