"""A sweep's grid as numbered chunks of cases."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from fatigue.analyses.sweep.axes import Axis
from fatigue.analyses.variants import LOAD_KEYS
from fatigue.arrays import Ints

CHUNK = 64
"""Cases in a chunk."""


def size_of(axes: Sequence[Axis]) -> int:
    return math.prod(len(axis.values) for axis in axes)


@dataclass(frozen=True)
class Chunks:
    """Some of a grid's chunks. The changes of each case are made only when its chunk is asked for.

    Loads run fastest, so that neighbouring cases share their member. An axis with no key holds whole rows of changes.
    """

    axes: Sequence[Axis]
    numbers: Sequence[int]

    @classmethod
    def of(cls, axes: Sequence[Axis]) -> Self:
        return cls(axes, range(math.ceil(size_of(axes) / CHUNK)))

    @property
    def size(self) -> int:
        """The cases of the whole grid."""
        return size_of(self.axes)

    @property
    def cases(self) -> int:
        """Those of these chunks."""
        size = self.size
        return sum(min(CHUNK, size - number * CHUNK) for number in self.numbers)

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[tuple[int, list[dict[str, Any]]]]:
        for number in self.numbers:
            yield number, [self._changes(indices) for indices in zip(*self._indices(number), strict=True)]

    def _indices(self, number: int) -> list[Ints]:
        """Along each axis, of each case of a chunk."""
        slowest_first = sorted(range(len(self.axes)), key=lambda axis: self.axes[axis].key in LOAD_KEYS)
        in_turn = np.arange(number * CHUNK, min((number + 1) * CHUNK, self.size))
        indices = np.unravel_index(in_turn, [len(self.axes[axis].values) for axis in slowest_first])
        return [indices[slowest_first.index(axis)] for axis in range(len(self.axes))]

    def places(self, number: int) -> Ints:
        """Of a chunk's cases in the flattened grid, whose axes are in the order given."""
        return np.ravel_multi_index(self._indices(number), [len(axis.values) for axis in self.axes])

    def _changes(self, indices: Sequence[int]) -> dict[str, Any]:
        changes: dict[str, Any] = {}
        for axis, index in zip(self.axes, indices, strict=True):
            changes |= {axis.key: axis.values[index]} if axis.key else axis.values[index]
        return changes
