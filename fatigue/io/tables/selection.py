"""Choose rows of a table by conditions on its columns, and split them into groups."""

import operator
import re
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from fatigue.arrays import Bools
from fatigue.errors import InputError, option
from fatigue.io.tables.column import Column
from fatigue.io.tables.rows import listing, quoted
from fatigue.io.tables.table import DataTable

Where: TypeAlias = str | Sequence[str] | Mapping[str, Any]

_CONDITION = re.compile(r"(.+?)(!=|<=|>=|==?|<|>)(.+)")
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_SAME_NUMBER = 1e-9
"""A relative difference that only rounding makes."""


def _conditions(where: Where) -> list[tuple[str, str, list[str]]]:
    """The column, the sign and the values of each."""
    if isinstance(where, Mapping):
        return [(str(name), "=", [str(x) for x in np.atleast_1d(values)]) for name, values in where.items()]
    found = []
    for text in [where] if isinstance(where, str) else where:
        match = _CONDITION.fullmatch(str(text).strip())
        if match is None:
            raise InputError(f"{quoted(str(text))} is no condition. Write one as {option('where', 'ratio=0.1')}.")
        name, sign, values = match.groups()
        found.append((name.strip(), sign, [value.strip() for value in values.split("|")]))
    return found


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def _equal_to(column: Column, value: str) -> Bools:
    same_text = np.array([text.casefold() == value.casefold() for text in column.texts()])
    number = _number(value)
    if number is None or not column.is_numeric:
        return same_text
    return np.asarray(same_text | np.isclose(column.readings().values, number, rtol=_SAME_NUMBER, atol=0))


def _meeting(table: DataTable, name: str, sign: str, values: list[str]) -> Bools:
    column = table.column(name)
    if sign in _ORDERS:
        limit = _number(values[0]) if len(values) == 1 else None
        if limit is None:
            raise InputError(f"'{name}{sign}' must be followed by one plain number, in the unit of the column.")
        return np.asarray(_ORDERS[sign](column.numbers(blank_ok=True), limit))
    matches = [_equal_to(column, value) for value in values]
    for value, rows in zip(values, matches, strict=True):
        if not rows.any():
            held = listing([quoted(text) for text in dict.fromkeys(column.texts())])
            raise table.error((), f"no row has {quoted(value)} in column '{column.header}', which holds {held}.")
    is_listed = np.asarray(np.any(matches, axis=0))
    return ~is_listed if sign == "!=" else is_listed


def select_rows(table: DataTable, where: Where) -> DataTable:
    """The rows that meet every condition, such as `ratio=0.1`, `mix=A|B`, `series!=pilot` or `diameter>=20`."""
    conditions = _conditions(where)
    if not conditions:
        return table
    keep = np.all([_meeting(table, *condition) for condition in conditions], axis=0)
    stated = " and ".join(f"{name}{sign}{'|'.join(values)}" for name, sign, values in conditions)
    if not keep.any():
        raise table.error((), f"no row has {stated}. Loosen {option('where')}.")
    return table.only(keep, f"Only the {keep.sum()} of {len(table)} rows with {stated} are used.")


def rows_by_label(table: DataTable, name: str) -> dict[str, Bools]:
    """The rows of each value of a column. `0.1` and `0.10` are one value."""
    column = table.column(name)
    labels = column.texts()
    if "" in labels:
        raise table.error([labels.index("")], f"the group in column '{column.header}' is blank. Fill it in.")
    if column.is_numeric:
        readings = column.readings()
        if np.isfinite(readings.values).all() and not readings.own_units:
            first_spelling: dict[float, str] = {}
            labels = [first_spelling.setdefault(x, label) for x, label in zip(readings.values, labels, strict=True)]
    return {label: np.array(labels) == label for label in dict.fromkeys(labels)}
