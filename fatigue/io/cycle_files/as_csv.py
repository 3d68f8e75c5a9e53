"""Cycles as CSV. Ranges and means have the fewest digits that give back the same float."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from fatigue.arrays import Floats
from fatigue.io.cycle_files.columns import AddRows, CycleColumn

_ROWS_AT_ONCE = 8192
"""The text of so many stays in the processor's cache."""
_COUNTS_AND_TIMES = slice(2, None)
"""The columns that have 15 digits, and no point where they are whole."""


@contextmanager
def opened(path: Path, headings: list[CycleColumn]) -> Iterator[AddRows]:
    with open(path, "wb") as file:

        def add(columns: list[Floats]) -> None:
            for start in range(0, columns[0].size, _ROWS_AT_ONCE):
                rows = np.column_stack([column[start : start + _ROWS_AT_ONCE] for column in columns])
                rows[:, _COUNTS_AND_TIMES] = _to_15_digits(rows[:, _COUNTS_AND_TIMES])
                file.write(_lines(rows))

        file.write(_header(headings).encode())
        yield add


def _header(headings: list[CycleColumn]) -> str:
    names = [f"{name} [{unit.replace(',', ' ')}]" if unit else name for name, unit, _ in headings]
    return ",".join(names) + "\n"


def _to_15_digits(values: Floats) -> Floats:
    """So that a time of 0.1 + 0.2 is written as 0.3. Most values are short already, which is quick to tell."""
    rounded = np.clip(values, -1e9, 1e9).round(6)
    is_long = rounded != values
    rounded[is_long] = [float(f"{value:.15g}") for value in values[is_long].tolist()]
    return rounded


def _lines(rows: Floats) -> bytes:
    """orjson turns floats into text over ten times as fast as Python. Its one long list is then cut into lines."""
    import orjson

    as_list = orjson.dumps(rows.ravel(), option=orjson.OPT_SERIALIZE_NUMPY)
    text = np.frombuffer(as_list, dtype=np.uint8)[1:].copy()  # without the opening bracket
    text[-1] = ord(",")  # in place of the closing one
    cell_ends = np.flatnonzero(text == ord(",")).reshape(rows.shape)
    text[cell_ends[:, -1]] = ord("\n")

    ends = cell_ends[:, _COUNTS_AND_TIMES]
    ends_in_point_zero = (text[ends - 2] == ord(".")) & (text[ends - 1] == ord("0"))
    whole_ends = ends[ends_in_point_zero]
    return np.delete(text, np.append(whole_ends - 2, whole_ends - 1)).tobytes()
