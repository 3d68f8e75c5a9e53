"""The rows of a table that can be no lorry, and the count of those that are left out."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fatigue.arrays import Bools
from fatigue.io.loadings.lorry_habits import GROSS_TOLERANCE, TableHabits
from fatigue.io.loadings.lorry_rows import (
    ENOUGH_ROWS,
    HEAVIEST_AXLE,
    LIGHTEST_VEHICLE,
    LONGEST_SPACING,
    SHORTEST_SPACING,
    LorryRows,
    in_metres,
    in_tonnes,
)
from fatigue.io.tables import DataTable, Piece
from fatigue.io.tables.axle_columns import (
    AxleColumns,
    Measured,
)
from fatigue.io.tables.rows import listing, quoted

_LINES_SHOWN = 5


class RowFault(NamedTuple):
    """One cause of impossible rows: its name in a count, the rows that have it, and the message for one of them."""

    cause: str
    rows: Bools
    describe: Callable[[int], str]


def _in_whole_row(cause: str, rows: Bools, problem: str) -> RowFault:
    return RowFault(cause, rows, lambda _: problem)


def impossible_values(table: DataTable, columns: AxleColumns, rows: LorryRows) -> list[RowFault]:
    """The rules that a lorry must keep. A row that breaks several is counted under the first."""

    def in_cells(cause: str, measured: list[Measured], cells: Bools, rule: str) -> RowFault:
        def describe(row: int) -> str:
            at = int(cells[row].argmax())
            if at >= len(measured):
                return f"has an axle {at + 2}, but no column gives the spacing ahead of it. Add that column."
            text = table.columns[measured[at].index].text(row)
            holds = f"has {quoted(text)}" if text else "is empty"
            return f"column {quoted(measured[at].header)} {holds}, {rule}"

        return RowFault(cause, np.asarray(cells.any(axis=1)), describe)

    def weight(cause: str, cells: Bools, rule: str) -> RowFault:
        return in_cells(cause, columns.weights, cells & rows.is_axle, rule)

    def spacing(cause: str, cells: Bools, rule: str) -> RowFault:
        return in_cells(cause, columns.spacings, cells & rows.is_between_axles, rule)

    heaviest = in_tonnes(HEAVIEST_AXLE)
    lightest = in_tonnes(LIGHTEST_VEHICLE)
    shortest = in_metres(SHORTEST_SPACING)
    longest = in_metres(LONGEST_SPACING)
    not_a_number = "which is not a number as the rest of the column writes them. Correct it."
    check_unit = "Correct it, or the column's unit."
    weighs_nothing = ~np.asarray((rows.weights >= LIGHTEST_VEHICLE).any(axis=1, keepdims=True))
    return [
        _in_whole_row("no axles", rows.axles == 0, "has no axles: every load is empty or zero. Remove the row."),
        weight("an axle that is not a number", rows.unreadable_weights, not_a_number),
        weight("a missing axle", np.isnan(rows.weights), "but a later axle has a load. Fill it in."),
        weight("a negative axle", rows.weights < 0, "but an axle load cannot be negative. Correct it."),
        weight(
            f"an axle over {heaviest}",
            rows.weights > HEAVIEST_AXLE,
            f"but no axle carries over {heaviest}. {check_unit}",
        ),
        weight(
            f"no axle of {lightest}", weighs_nothing, f"and no axle of this vehicle carries {lightest}. {check_unit}"
        ),
        spacing("a spacing that is not a number", rows.unreadable_spacings, not_a_number),
        spacing("a missing spacing", np.isnan(rows.spacings), "but there is an axle on each side of it. Fill it in."),
        spacing(
            f"a spacing under {shortest}",
            rows.spacings < SHORTEST_SPACING,
            f"but axles are at least {shortest} apart. {check_unit}",
        ),
        spacing(
            f"a spacing over {longest}",
            rows.spacings > LONGEST_SPACING,
            f"but axles are at most {longest} apart. {check_unit}",
        ),
    ]


def misshapen_rows(piece: Piece, columns: AxleColumns, rows: LorryRows, habits: TableHabits) -> list[RowFault]:
    is_long = np.zeros(len(piece.table), dtype=np.bool_)
    is_long[list(piece.faults)] = True
    faults = [RowFault("too many cells", is_long, piece.faults.__getitem__)]
    for sign, is_cut in _signs_of_a_cut(piece, columns, rows, habits).items():
        faults.append(
            _in_whole_row("the end cut off", is_cut, f"seems to be cut off: {sign}. Complete it or remove it.")
        )
    return faults


def _signs_of_a_cut(piece: Piece, columns: AxleColumns, rows: LorryRows, habits: TableHabits) -> dict[str, Bools]:
    """The rows that have lost their end, by what shows it. Leaving off the empty cells of a row is no fault."""
    table = piece.table
    may_be_cut = piece.is_short.copy()
    may_be_cut[-1:] |= piece.ends_in_row
    if not may_be_cut.any():
        return {}
    signs = {}
    is_only_short_row = piece.is_last and habits.short_rows == 1 and piece.is_short[-1]
    if is_only_short_row and (piece.ends_in_row or habits.rows > ENOUGH_ROWS):
        signs["it is the last row, and has fewer cells than all the others"] = piece.is_short
    is_weighed = ~np.isnan(rows.weights)
    ends_in_spacing = np.asarray(((rows.spacings > 0) & ~is_weighed[:, 1:] & ~rows.is_between_axles).any(axis=1))
    if 2 * ends_in_spacing.sum() <= len(table):
        signs["it has a spacing with no axle after it"] = piece.is_short & ends_in_spacing
    if columns.axle_count is not None:
        header = quoted(table.columns[columns.axle_count].header)
        signs[f"it has fewer axles than column {header} gives"] = piece.is_short & rows.lacks_axles
    if columns.gross is not None and habits.gross_is_exact:
        is_too_light = rows.share_of_gross < 1 - GROSS_TOLERANCE
        signs[f"its axles weigh less than column {quoted(columns.gross.header)} gives"] = may_be_cut & is_too_light
    return signs


class LeftOutRows:
    """The impossible rows so far: a count and the first lines for each cause, and the message for the very first."""

    def __init__(self) -> None:
        self.first = ""
        self._counts: Counter[str] = Counter()
        self._lines: dict[str, list[int]] = {}

    def add(self, table: DataTable, faults: list[RowFault]) -> None:
        counted = np.zeros(len(table), dtype=np.bool_)
        for fault in faults:
            lines = table.lines[fault.rows & ~counted]
            counted |= fault.rows
            if lines.size:
                self._counts[fault.cause] += len(lines)
                known = self._lines.get(fault.cause, []) + lines[:_LINES_SHOWN].tolist()
                self._lines[fault.cause] = sorted(known)[:_LINES_SHOWN]

    def summary(self, kept: int) -> str:
        return f"{self._counts.total():,} of {self._counts.total() + kept:,} rows"

    def by_cause(self) -> str:
        parts = []
        for cause, lines in sorted(self._lines.items(), key=lambda item: item[1]):
            count = self._counts[cause]
            noun = "line" if count == 1 else "lines"
            where = f"first on {noun}" if count > len(lines) else noun
            parts.append(f"{count:,} with {cause} ({where} {listing(lines)})")
        return "; ".join(parts)
