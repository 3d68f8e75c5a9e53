"""The numbers in a piece of a table of lorries, and whether their units can be right."""

from dataclasses import dataclass

import numpy as np

from fatigue.arrays import Bools, Floats, Ints
from fatigue.errors import InputError
from fatigue.io.tables import DataTable
from fatigue.io.tables.axle_columns import (
    KILOGRAM,
    TONNE,
    AxleColumns,
    Measured,
)
from fatigue.io.tables.rows import listing, quoted

HEAVIEST_AXLE = 50 * TONNE
"""About four times a legal axle, and more than an axle line of a heavy-haulage trailer carries."""
LIGHTEST_VEHICLE = 30 * KILOGRAM
"""The heavier axle of a moped carries more than this."""
SHORTEST_SPACING = 300.0
"""In mm. Wheels any closer would overlap."""
LONGEST_SPACING = 40_000.0
"""In mm. Axles any further apart belong to two vehicles."""

_LIGHTEST_USUAL_AXLE = 200 * KILOGRAM
"""A small car's axles carry more. A lorry's carry less only where kN or tonnes are read as kg."""
ENOUGH_ROWS = 10
"""So many rows show a habit of the table, where fewer may be faults."""


@dataclass(frozen=True)
class LorryRows:
    """The numbers in a piece of the table, in N and mm, with NaN where a cell has none."""

    weights: Floats
    spacings: Floats
    unreadable_weights: Bools
    unreadable_spacings: Bools
    axles: Ints
    """The number of axles of each row: up to the last cell that is not empty or zero."""
    share_of_gross: Floats
    """The sum of the axles over the gross weight."""
    lacks_axles: Bools
    """Whether a row has fewer loads, zeros included, than its stated number of axles."""

    @property
    def is_axle(self) -> Bools:
        return np.arange(self.weights.shape[1]) < self.axles[:, None]

    @property
    def is_between_axles(self) -> Bools:
        return np.arange(self.spacings.shape[1]) < self.axles[:, None] - 1


def _read_columns(table: DataTable, columns: list[Measured], width: int) -> tuple[Floats, Bools]:
    values = np.full((len(table), width), np.nan)
    unreadable = np.zeros((len(table), width), dtype=np.bool_)
    for at, column in enumerate(columns[:width]):
        values[:, at], unreadable[:, at] = column.read(table)
    return values, unreadable


def read_rows(table: DataTable, columns: AxleColumns) -> LorryRows:
    most_axles = len(columns.weights)
    weights, unreadable_weights = _read_columns(table, columns.weights, most_axles)
    spacings, unreadable_spacings = _read_columns(table, columns.spacings, most_axles - 1)
    is_filled = unreadable_weights | (np.abs(weights) > 0)
    axles = (is_filled * np.arange(1, most_axles + 1)).max(axis=1)
    with np.errstate(all="ignore"):
        share_of_gross = np.nansum(weights, axis=1) / _gross_weights(table, columns)
    lacks_axles = np.count_nonzero(~np.isnan(weights), axis=1) < _stated_axles(table, columns)
    return LorryRows(weights, spacings, unreadable_weights, unreadable_spacings, axles, share_of_gross, lacks_axles)


def _stated_axles(table: DataTable, columns: AxleColumns) -> Floats:
    if columns.axle_count is None:
        return np.full(len(table), np.nan)
    return table.columns[columns.axle_count].readings().values


def _gross_weights(table: DataTable, columns: AxleColumns) -> Floats:
    """NaN where there is none. They are only a check, so a column that cannot be read stops nothing."""
    unknown = np.full(len(table), np.nan)
    if columns.gross is None:
        return unknown
    try:
        gross, _ = columns.gross.read(table)
    except InputError:
        return unknown
    return np.where(gross > 0, gross, np.nan)


def check_units(table: DataTable, columns: AxleColumns, rows: LorryRows) -> None:
    """Refuse a table, or one of its columns, whose usual value is impossible: no skipping of rows can mend that."""
    spacings = np.where(rows.is_between_axles, rows.spacings, np.nan)
    _check_usual(table, columns.weights, rows.weights, _LIGHTEST_USUAL_AXLE, HEAVIEST_AXLE, fewest=1)
    _check_usual(table, columns.spacings, spacings, SHORTEST_SPACING, LONGEST_SPACING, fewest=1)
    fewest = min(ENOUGH_ROWS, max(len(table), 2))
    for column, values in zip(columns.weights, rows.weights.T, strict=True):
        _check_usual(table, [column], values, LIGHTEST_VEHICLE, HEAVIEST_AXLE, fewest)
    for column, values in zip(columns.spacings, spacings.T, strict=False):
        _check_usual(table, [column], values, SHORTEST_SPACING, LONGEST_SPACING, fewest)


def _check_usual(
    table: DataTable, columns: list[Measured], values: Floats, least: float, most: float, fewest: int
) -> None:
    values = values[values > 0]
    is_mostly_outside = 2 * max((values < least).sum(), (values > most).sum()) > len(values)
    if len(values) < fewest or not is_mostly_outside:
        return
    column = columns[0]
    usual = float(np.median(values))
    what = f"axle is {in_tonnes(usual)}" if column.kind == "weight" else f"spacing is {in_metres(usual)}"
    where = "in the header" if column.has_own_unit or column.unit is None else f"in {column.unit_key}"
    raise table.error(
        (),
        f"by {described(columns)}, the usual {what}, which no traffic has. "
        f"The unit is the likely cause. Correct it {where}.",
    )


def headers_of(columns: list[Measured]) -> str:
    if len(columns) == 1:
        return f"column {quoted(columns[0].header)}"
    return f"columns {quoted(columns[0].header)} to {quoted(columns[-1].header)}"


def described(columns: list[Measured]) -> str:
    """Such as `columns 'W1' to 'W9', in kg (loading.traffic.weight_unit)`."""
    stated = []
    for column in columns:
        if column.unit is None:
            stated.append("the units in the cells")
        else:
            stated.append(column.unit if column.has_own_unit else f"{column.unit} ({column.unit_key})")
    return f"{headers_of(columns)}, in {listing(list(dict.fromkeys(stated)))}"


def in_tonnes(weight: float) -> str:
    return f"{weight / TONNE:,.6g} t" if weight >= TONNE else f"{weight / KILOGRAM:.3g} kg"


def in_metres(spacing: float) -> str:
    return f"{spacing / 1e3:,.6g} m"
