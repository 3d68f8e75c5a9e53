"""What is usual in a table of lorries, and the doubts that this raises about the whole table."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fatigue.arrays import Floats, Ints
from fatigue.io.loadings.lorry_rows import (
    ENOUGH_ROWS,
    LorryRows,
    headers_of,
    in_tonnes,
)
from fatigue.io.tables import Piece
from fatigue.io.tables.axle_columns import (
    TONNE,
    AxleColumns,
)
from fatigue.io.tables.rows import quoted

_LIGHTEST_LORRY_AXLE = 2 * TONNE
"""A table with no heavier axle holds only cars and vans."""
_GROSS_FACTOR = 1.5
"""Under the 2 of wheel loads taken for axle loads and the 2.2 of pounds for kg, and far over any error of weighing."""
GROSS_TOLERANCE = 0.03
"""More than rounding takes from the sum of the axles, and less than the share of one axle."""


@dataclass
class TableHabits:
    """Counts over the rows so far, which show what is usual in the table."""

    rows: int = 0
    short_rows: int = 0
    with_gross: int = 0
    equal_to_gross: int = 0
    far_from_gross: int = 0
    long_lorries: int = 0
    with_growing_spacings: int = 0
    heaviest_axle: float = 0.0
    lacking_axles: int = 0
    first_lacking_axles: int = 0

    def add_rows(self, piece: Piece, rows: LorryRows) -> None:
        shares = rows.share_of_gross[~np.isnan(rows.share_of_gross)]
        self.rows += len(piece.table)
        self.short_rows += int(piece.is_short.sum())
        self.with_gross += len(shares)
        self.equal_to_gross += int((np.abs(shares - 1) <= GROSS_TOLERANCE).sum())
        self.far_from_gross += int(((shares > _GROSS_FACTOR) | (shares < 1 / _GROSS_FACTOR)).sum())

    def add_lorries(self, weights: Floats, spacings: Floats, lines_lacking_axles: Ints) -> None:
        if lines_lacking_axles.size and not self.lacking_axles:
            self.first_lacking_axles = int(lines_lacking_axles[0])
        self.lacking_axles += len(lines_lacking_axles)
        self.heaviest_axle = max(self.heaviest_axle, float(weights.max(initial=0.0)))
        long = spacings[np.count_nonzero(spacings, axis=1) > 2]
        is_growing = (np.diff(long, axis=1) > 0) | (long[:, 1:] == 0)
        self.long_lorries += len(long)
        self.with_growing_spacings += int(is_growing.all(axis=1).sum())

    @property
    def gross_is_exact(self) -> bool:
        """Whether the gross weight is the sum of the axles, but for the row in doubt and one in ten others."""
        others = self.with_gross - 1
        return others > 0 and 10 * self.equal_to_gross >= 9 * others

    def doubts(self, columns: AxleColumns) -> Iterator[str]:
        if columns.gross is not None and 2 * self.far_from_gross > self.with_gross:
            yield (
                f"in {self.far_from_gross:,} of {self.with_gross:,} rows, the gross weight in column "
                f"{quoted(columns.gross.header)} differs from the sum of the axles by a factor of over "
                f"{_GROSS_FACTOR}. The axles are used. Check their unit, and that they are not wheel loads."
            )
        if self.lacking_axles:
            yield (
                f"the stated number of axles is more than the number of axle loads in {self.lacking_axles:,} of its "
                f"rows, first on line {self.first_lacking_axles}. Only the loads that are given are used."
            )
        if self.heaviest_axle < _LIGHTEST_LORRY_AXLE:
            yield (
                f"its heaviest axle is {in_tonnes(self.heaviest_axle)}, so it holds no lorry. "
                f"Check the unit of {headers_of(columns.weights)}."
            )
        if self.with_growing_spacings == self.long_lorries >= ENOUGH_ROWS:
            yield (
                f"{headers_of(columns.spacings)} grow along every lorry, as distances from the first axle would. "
                "They are read as distances from one axle to the next. Check that they are."
            )
