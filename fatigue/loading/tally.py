"""Collect counted cycles in bounded memory."""

import math
from functools import cached_property

import numpy as np

from fatigue.arrays import Floats, floats
from fatigue.compiled import in_threads, kernel
from fatigue.loading.rainflow import Counted, joined

_ROUNDING = 1e-9
"""Of a class's width. A range this little above a class still belongs to it."""
_LARGEST_GRID = 4e6
"""Cells. Summing on a grid is far quicker than sorting, where the grid fits in memory."""
_SPARE_SPAN = 0.25
"""By which a grid reaches beyond its first cycles on either side, so that it holds most later ones too."""
_PARTS_PER_THREAD = 4


def merge_equal(first: Floats, second: Floats, count: Floats) -> Counted:
    """Sum the counts of equal pairs, and sort by the first and then the second."""
    if not count.size:
        return first, second, count
    order = np.lexsort((second, first))
    first, second = first[order], second[order]
    differs_from_last = (np.diff(first) != 0) | (np.diff(second) != 0)
    starts = np.flatnonzero(np.append(True, differs_from_last))
    return first[starts], second[starts], np.add.reduceat(count[order], starts)


@kernel
def _class_of(low: float, high: float, width: float) -> tuple[float, float]:
    """Of the range and of the mean."""
    return max(np.ceil((high - low) / width - _ROUNDING), 1.0), np.floor((high + low) / 2 / width)


@kernel
def _fill_classes(low: Floats, high: Floats, width: float, classes: Floats) -> None:
    for cycle in range(low.size):
        classes[0, cycle], classes[1, cycle] = _class_of(low[cycle], high[cycle], width)


@kernel
def _add_to_grid(low: Floats, high: Floats, count: Floats, width: float, first_column: float, grid: Floats) -> None:
    """Two loops, so that the first can use vector instructions. An unsigned index needs no test for wrapping round."""
    cells = np.empty(low.size, np.int32)
    for cycle in range(low.size):
        row, column = _class_of(low[cycle], high[cycle], width)
        cells[cycle] = np.int32(row * grid.shape[1] + (column - first_column))
    counts = grid.ravel()
    for cycle in range(low.size):
        counts[np.uint32(cells[cycle])] += count[cycle]


class _Grid:
    """Counts by class of range (rows) and of mean, for cycles that lie between two values."""

    def __init__(self, least: float, greatest: float, width: float) -> None:
        spare = _SPARE_SPAN * (greatest - least)
        self._least = least - spare
        self._greatest = greatest + spare
        self._width = width
        self._first_column = _class_of(self._least, self._least, width)[1]
        self._rows = _class_of(self._least, self._greatest, width)[0] + 1
        self._columns = _class_of(self._greatest, self._greatest, width)[1] - self._first_column + 1
        self.fits_in_memory = self._rows * self._columns < _LARGEST_GRID

    @cached_property
    def _counts(self) -> Floats:
        return np.zeros((int(self._rows), int(self._columns)))

    def holds(self, least: float, greatest: float) -> bool:
        return self._least <= least and greatest <= self._greatest

    def add(self, cycles: Counted) -> None:
        _add_to_grid(*cycles, self._width, self._first_column, self._counts)

    def cells(self) -> Counted:
        rows, columns = np.nonzero(self._counts)
        return floats(rows), floats(columns) + self._first_column, self._counts[rows, columns]


class Tally:
    """Cycles as they are until there are more than `keep`, and from then on in classes.

    A class holds ranges up to its own and means nearest its centre. Its width is `width`, or else the
    least power of two that gives at most `classes` of them, so that coarser classes hold finer ones whole.
    """

    def __init__(self, *, keep: float = math.inf, width: float | None = None, classes: int = 128) -> None:
        self.width = width
        self._has_fixed_width = width is not None
        self._classes = classes
        self._keep = 0 if self._has_fixed_width else keep
        self._size = 0
        self._parts: list[Counted] = []
        self._cells = joined([])
        self._grid: _Grid | None = None

    def add(self, cycles: Counted) -> None:
        self._parts.append(cycles)
        self._size += cycles[2].size
        if self._size > self._keep:
            for part in self._parts:
                self._classify(*part)
            self._parts = []

    def _classify(self, low: Floats, high: Floats, count: Floats) -> None:
        if not count.size:
            return
        if not self._has_fixed_width:
            self._widen_to_hold((high - low).max())
        assert self.width is not None
        least, greatest = float(low.min()), float(high.max())
        if self._grid is None or not self._grid.holds(least, greatest):
            self._empty_grid()
            grid = _Grid(least, greatest, float(self.width))
            self._grid = grid if grid.fits_in_memory else None
        if self._grid is not None:
            self._grid.add((low, high, count))
        else:
            classes = np.empty((2, count.size))
            _fill_classes(low, high, float(self.width), classes)
            self._merge((classes[0], classes[1], count))

    def _merge(self, cells: Counted) -> None:
        self._cells = merge_equal(*joined([self._cells, cells]))

    def _empty_grid(self) -> None:
        if self._grid is not None:
            self._merge(self._grid.cells())
            self._grid = None

    def _widen_to_hold(self, greatest_range: float) -> None:
        needed = 2.0 ** math.ceil(math.log2(greatest_range / self._classes))
        if self.width is None:
            self.width = needed
        elif needed > self.width:
            self._empty_grid()
            coarser = needed / self.width
            range_class, mean_class, counts = self._cells
            self._cells = np.ceil(range_class / coarser), np.floor(mean_class / coarser), counts
            self.width = needed

    def cycles(self) -> Counted:
        """The range, mean and count of each cycle or class."""
        if self.width is not None:
            self._empty_grid()
            ranges, means, counts = self._cells
            return ranges * self.width, (means + 0.5) * self.width, counts
        ranges, means, counts = np.empty((3, self._size))
        edges = np.cumsum([0, *(part[2].size for part in self._parts)])

        def fill(first: int, last: int) -> None:
            for part in range(first, last):
                low, high, count = self._parts[part]
                start, stop = edges[part : part + 2]
                np.subtract(high, low, out=ranges[start:stop])
                np.add(high, low, out=means[start:stop])
                means[start:stop] *= 0.5
                counts[start:stop] = count

        in_threads(fill, len(self._parts), _PARTS_PER_THREAD)
        return ranges, means, counts
