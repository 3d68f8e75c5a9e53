"""The cycles of each influence line in narrow classes, each of which keeps the sums of its cycles' two ends.

Few of the possible classes ever hold a cycle, so each line has a hash table of those that do.
"""

import math

import numpy as np

from fatigue.arrays import Floats
from fatigue.compiled import heavy_kernel

_CLASS_WIDTH = 1 / 64
"""Of the natural logarithm of a cycle's greater end, and of the other end as a share of that."""
_RATIOS = 2 * round(1 / _CLASS_WIDTH) + 1
"""The classes of that share, from -1 to 1."""
_SMALL_RANGE = 1 / 8
"""Of the line's greatest so far. Most cycles are smaller, and they do almost no damage."""
_WIDTH_WHERE_SMALL = 4 * _CLASS_WIDTH
"""It leaves a third of the classes. Under weighed lorries it moves the sum of range^3 by 0.01 %, and of higher powers less."""
_CLASS, _COUNT, _LOW, _HIGH = range(4)
"""The columns of a table. A row with no count is free."""
_FIRST_ROWS = 1024
"""A power of two, as the rows of a table always are."""
_FULLEST = 0.7
"""The search for a free row grows long beyond this share."""
_SCRAMBLE = 2_654_435_761
"""Knuth's multiplier, 2^32 over the golden ratio."""


@heavy_kernel
def _class_of(low: float, high: float, is_small: bool) -> int:
    width = _WIDTH_WHERE_SMALL if is_small else _CLASS_WIDTH
    high_is_greater = abs(high) >= abs(low)
    greater = high if high_is_greater else low
    other = low if high_is_greater else high
    by_size = math.floor(math.log(abs(greater)) / width)
    by_ratio = round(other / greater / width)
    return 4 * (by_size * _RATIOS + by_ratio) + 2 * int(is_small) + int(high_is_greater)


@heavy_kernel
def _as_rows(low: Floats, high: Floats, count: Floats, small_range: float) -> Floats:
    rows = np.empty((count.size, 4))
    for cycle in range(count.size):
        rows[cycle, _CLASS] = _class_of(low[cycle], high[cycle], high[cycle] - low[cycle] < small_range)
        rows[cycle, _COUNT] = count[cycle]
        rows[cycle, _LOW] = count[cycle] * low[cycle]
        rows[cycle, _HIGH] = count[cycle] * high[cycle]
    return rows


@heavy_kernel
def _add_rows(rows: Floats, table: Floats, room: int) -> tuple[int, int]:
    """Returns the rows that are done, and the room for new classes that is left. It stops when there is none."""
    last_place = len(table) - 1
    for row in range(len(rows)):
        if not rows[row, _COUNT] > 0.0:
            continue
        if room == 0:
            return row, room
        place = (int(rows[row, _CLASS]) * _SCRAMBLE >> 12) & last_place
        while table[place, _COUNT] > 0.0 and table[place, _CLASS] != rows[row, _CLASS]:
            place = (place + 1) & last_place
        room -= int(table[place, _COUNT] == 0.0)
        table[place, _CLASS] = rows[row, _CLASS]
        for column in range(_COUNT, _HIGH + 1):
            table[place, column] += rows[row, column]
    return len(rows), room


class ClassSums:
    """Of one line."""

    def __init__(self) -> None:
        self._greatest_range = 0.0
        self._empty(_FIRST_ROWS)

    def _empty(self, rows: int) -> None:
        self._table = np.zeros((rows, 4))
        self._room = int(_FULLEST * rows)

    def add(self, low: Floats, high: Floats, count: Floats) -> None:
        self._greatest_range = float(np.max(high - low, initial=self._greatest_range))
        self._add(_as_rows(low, high, count, _SMALL_RANGE * self._greatest_range))

    def _add(self, rows: Floats) -> None:
        while len(rows):
            done, self._room = _add_rows(rows, self._table, self._room)
            rows = rows[done:]
            if not self._room:
                full = self._table
                self._empty(2 * len(full))
                self._add(full)

    def cycles(self) -> tuple[Floats, Floats, Floats]:
        """The mean least value, the mean greatest value and the count of each class."""
        filled = np.flatnonzero(self._table[:, _COUNT])
        rows = self._table[filled[np.argsort(self._table[filled, _CLASS])]]
        count = rows[:, _COUNT].copy()
        return rows[:, _LOW] / count, rows[:, _HIGH] / count, count
