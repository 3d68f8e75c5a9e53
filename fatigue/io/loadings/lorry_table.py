"""A weigh-in-motion table of any length: one lorry to a row, with its axle loads and spacings. See docs/tables.md."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from fatigue.arrays import Floats, Ints
from fatigue.errors import InputError
from fatigue.io.loadings.lorry_faults import LeftOutRows, RowFault, impossible_values, misshapen_rows
from fatigue.io.loadings.lorry_habits import TableHabits
from fatigue.io.loadings.lorry_rows import (
    check_units,
    described,
    read_rows,
)
from fatigue.io.tables import DataTable, Dialect, read_pieces
from fatigue.io.tables.axle_columns import (
    AxleColumns,
    Kind,
    find_axle_columns,
    unit_size,
    unknown_unit,
)
from fatigue.io.tables.rows import quoted

CHUNK_LORRIES = 4096

_Lorries = tuple[Floats, Floats, Ints]
"""Their weights and spacings, padded with zeros, and their lines in the file."""


class LorryTable:
    """The lorries of a table, read as they are iterated over, in chunks of `CHUNK_LORRIES` and then the rest.

    A chunk is `(axles, behind)`, with a row for each lorry and as many columns as its longest has axles. `axles` are
    in N, padded with zeros. `behind` is each axle's distance behind the first in mm, padded with that of the last.
    The attributes are complete once the iteration has ended.

    Attributes:
        lines: The line in the file of each lorry of the latest chunk.
        lorries: How many were kept.
        left_out: How many impossible rows were skipped.
        notes: Which columns were taken for what, and in which unit.
        warnings: The rows that were left out, and anything else that casts doubt on the table.
    """

    def __init__(
        self,
        path: Path,
        *,
        skip_bad_rows: bool = False,
        weight_unit: str | None = None,
        spacing_unit: str | None = None,
        dialect: Dialect | None = None,
        key: str = "loading.traffic",
    ) -> None:
        _check_given_unit(weight_unit, "weight", key)
        _check_given_unit(spacing_unit, "spacing", key)
        self._path = path
        self._skip_bad_rows = skip_bad_rows
        self._weight_unit = weight_unit
        self._spacing_unit = spacing_unit
        self._dialect = dialect
        self._key = key
        self.lines: Ints = np.empty(0, np.int64)
        self.lorries = 0
        self.left_out = 0
        self.notes: list[str] = []
        self.warnings: list[str] = []

    def __iter__(self) -> Iterator[tuple[Floats, Floats]]:
        for weights, spacings, lines in _in_chunks(self._possible_lorries()):
            self.lines = lines
            most_axles = int(np.flatnonzero(weights.any(axis=0))[-1]) + 1
            behind = np.zeros((len(weights), most_axles))
            np.cumsum(spacings[:, : most_axles - 1], axis=1, out=behind[:, 1:])
            yield weights[:, :most_axles].copy(), behind

    def _possible_lorries(self) -> Iterator[_Lorries]:
        """Those of each piece of the table."""
        self.lorries = self.left_out = 0
        self.notes = []
        self.warnings = []
        columns = None
        habits = TableHabits()
        left_out = LeftOutRows()
        for piece in read_pieces(self._path, self._dialect, ragged=True):
            table = piece.table
            self.warnings += table.notes
            if columns is None:
                columns = self._columns(table)
            rows = read_rows(table, columns)
            if not habits.rows:
                check_units(table, columns, rows)
            habits.add_rows(piece, rows)
            faults = [*misshapen_rows(piece, columns, rows, habits), *impossible_values(table, columns, rows)]
            is_kept = ~np.any([fault.rows for fault in faults], axis=0)
            if not is_kept.all():
                self._leave_out(table, faults, int(is_kept.argmin()), left_out)
            weights = np.where(rows.is_axle, rows.weights, 0.0)[is_kept]
            spacings = np.where(rows.is_between_axles, rows.spacings, 0.0)[is_kept]
            habits.add_lorries(weights, spacings, table.lines[is_kept & rows.lacks_axles])
            self.lorries += len(weights)
            self.left_out += len(table) - len(weights)
            yield weights, spacings, table.lines[is_kept]
        assert columns is not None
        if self.left_out > self.lorries:
            raise InputError(
                f"{self._path}: {left_out.summary(self.lorries)} are impossible, which is too many to leave out: "
                f"{left_out.by_cause()}. Check the units and the names of the columns. The first is {left_out.first}"
            )
        if self.left_out:
            self.warnings.append(
                f"{self._path}: left out {left_out.summary(self.lorries)} as impossible: {left_out.by_cause()}."
            )
        self.warnings += [f"{self._path}: {doubt}" for doubt in habits.doubts(columns)]

    def _columns(self, table: DataTable) -> AxleColumns:
        """The columns, from the first piece of the table, with the notes on them."""
        columns = find_axle_columns(table, self._weight_unit, self._spacing_unit, self._key)
        if columns.may_start_ahead and _first_spacing_is_zero(table, columns):
            self.notes.append(f"Column {quoted(columns.spacings[0].header)} is zero or empty, and is not used.")
            columns = replace(columns, spacings=columns.spacings[1:])
        self.notes.insert(0, f"Axle loads are from {described(columns.weights)}.")
        if columns.spacings:
            first = quoted(columns.spacings[0].header)
            self.notes.insert(1, f"Spacings are from {described(columns.spacings)}; {first} is from axle 1 to 2.")
        return columns

    def _leave_out(self, table: DataTable, faults: list[RowFault], first_row: int, left_out: LeftOutRows) -> None:
        problem = next(fault.describe(first_row) for fault in faults if fault.rows[first_row])
        if not self._skip_bad_rows:
            raise table.error([first_row], f"{problem} To leave such rows out, give {self._key}.skip_bad_rows = true.")
        left_out.first = left_out.first or f"line {table.lines[first_row]}: {problem}"
        left_out.add(table, faults)


def _check_given_unit(unit: str | None, kind: Kind, key: str) -> None:
    if unit is not None and unit_size(unit, kind) is None:
        raise InputError(f"{key}.{kind}_unit is {quoted(unit)}, {unknown_unit(unit, kind)}")


def _in_chunks(pieces: Iterable[_Lorries]) -> Iterator[_Lorries]:
    """The same rows in chunks of one size, wherever the pieces of the file ended."""
    held: _Lorries | None = None
    for weights, spacings, lines in pieces:
        if held is not None:
            weights = np.concatenate((held[0], weights))
            spacings = np.concatenate((held[1], spacings))
            lines = np.concatenate((held[2], lines))
        whole = len(weights) - len(weights) % CHUNK_LORRIES
        for start in range(0, whole, CHUNK_LORRIES):
            chunk = slice(start, start + CHUNK_LORRIES)
            yield weights[chunk], spacings[chunk], lines[chunk]
        held = weights[whole:], spacings[whole:], lines[whole:]
    if held is not None and len(held[0]):
        yield held


def _first_spacing_is_zero(table: DataTable, columns: AxleColumns) -> bool:
    """Whether each spacing is the one ahead of its axle, as in `S1 = 0, S2 = 3.5`."""
    first, _ = columns.spacings[0].read(table)
    second, _ = columns.spacings[1].read(table)
    starts_at_second = ~(first > 0) & (second > 0)
    return bool(starts_at_second.sum() > (first > 0).sum())
