"""The few vehicles of a record that stand out, by their weight or by the damage that they do."""

from typing import NamedTuple

import numpy as np

from fatigue.arrays import Floats, Ints
from fatigue.compiled import kernel
from fatigue.loading.crossing import Crossed

FEW = 3
SLOPE = 9
"""Of the S-N line by which damage is shared out: that of sound bars at a bridge's ranges."""
_MOST = 0.5
_FAR_HEAVIER = 1.5
_WORTH_NAMING = 0.1
"""Of the damage of the worst vehicle."""


class Outliers(NamedTuple):
    """The vehicles' numbers, the worst first, and by how much they stand out."""

    numbers: list[int]
    measure: float


class Ranking:
    """The greatest few values in each column, with the numbers of their vehicles."""

    def __init__(self, columns: int) -> None:
        self.total = np.zeros(columns)
        self.values = np.zeros((FEW + 1, columns))
        self.numbers = np.zeros((FEW + 1, columns), np.int64)

    def add(self, values: Floats, numbers: Ints) -> None:
        """`values` has a row for each vehicle."""
        self.total += values.sum(axis=0)
        is_ranked = (values > self.values[-1]).any(axis=1)
        values, numbers = values[is_ranked], numbers[is_ranked]
        all_numbers = np.vstack([self.numbers, np.broadcast_to(numbers[:, None], values.shape)])
        all_values = np.vstack([self.values, values])
        kept = np.argpartition(-all_values, FEW, axis=0)[: FEW + 1]
        kept = np.take_along_axis(kept, np.argsort(-np.take_along_axis(all_values, kept, axis=0), axis=0), axis=0)
        self.values = np.take_along_axis(all_values, kept, axis=0)
        self.numbers = np.take_along_axis(all_numbers, kept, axis=0)

    def far_above_the_rest(self, column: int) -> Outliers | None:
        """With the least of their values over the greatest of all others."""
        values = self.values[:, column]
        for count in range(FEW, 0, -1):
            if values[count - 1] > _FAR_HEAVIER * values[count] > 0:
                return Outliers(self.numbers[:count, column].tolist(), float(values[count - 1] / values[count]))
        return None

    def most_of_the_total(self, column: int) -> Outliers | None:
        """With their share of it."""
        values = self.values[:FEW, column]
        values = values[values > _WORTH_NAMING * values[0]]
        if values.sum() <= _MOST * self.total[column]:
            return None
        return Outliers(self.numbers[: values.size, column].tolist(), float(values.sum() / self.total[column]))


@kernel
def _damage(starts: Ints, vehicle: Ints, low: Floats, high: Floats, vehicles: int) -> Floats:
    damage = np.zeros((starts.size - 1, vehicles))
    for line in range(starts.size - 1):
        for cycle in range(starts[line], starts[line + 1]):
            damage[line, vehicle[cycle]] += (high[cycle] - low[cycle]) ** SLOPE
    return damage


def damage_by_vehicle(crossed: Crossed) -> Floats:
    """By vehicle (rows) and line, to no scale."""
    return _damage(crossed.starts, crossed.vehicle, crossed.low, crossed.high, len(crossed.greatest)).T
