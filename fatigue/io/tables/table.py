"""A table that has been read, and how its columns are found."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from fatigue.arrays import Bools, Ints
from fatigue.errors import InputError
from fatigue.io.tables.column import ChosenRows, Column, Context
from fatigue.io.tables.header_names import normalise
from fatigue.io.tables.rows import listing, quoted


def _key(name: str) -> str:
    return name.replace("_", "")


class DataTable:
    """Columns of one length, with at least one row.

    `lines` gives each row's line in the file. `notes` tell the user of anything left out that could be data.
    `ends_in_row` is true of a text file with no line ending at its end, as one that was cut off.
    """

    def __init__(self, context: Context, notes: Iterable[str] = (), ends_in_row: bool = False) -> None:
        self._context = context
        self._place = context.place
        self.origin: str = context.place.origin
        self.columns: list[Column] = context.columns
        self.lines: Ints = context.lines
        self.notes: list[str] = list(notes)
        self.ends_in_row = ends_in_row

    def __len__(self) -> int:
        return len(self.lines)

    def __repr__(self) -> str:
        return f"DataTable({self.origin!r}, {len(self)} rows, {[column.name for column in self.columns]})"

    def only(self, keep: Bools, note: str) -> "DataTable":
        """The rows to `keep`, with a note that says which they are."""
        context = replace(self._context, lines=self.lines[keep], columns=[])
        for column in self.columns:
            ChosenRows(context, column, keep)
        return DataTable(context, [*self.notes, note])

    def find(self, *names: str) -> Column | None:
        """The column with the first of these normalised names that is present."""
        for name in names:
            if found := [column for column in self.columns if _key(column.name) == _key(name)]:
                if len(found) > 1:
                    raise self.error(
                        (), f"columns {self._list(found)} all mean '{name}'. Rename or remove all but one."
                    )
                return found[0]
        return None

    def column(self, key: str) -> Column:
        """A column by its header, its normalised name, its number from 1, or a part of its name."""
        key = str(key).strip()
        name = _key(normalise(key))
        number = int(key) if key.isdecimal() and len(key) < 10 else 0
        for found in (
            [column for column in self.columns if column.header == key],
            [column for column in self.columns if column.header.lower() == key.lower()],
            [column for column in self.columns if _key(column.name) == name],
            self.columns[number - 1 : number] if number else [],
            [column for column in self.columns if name and name in _key(column.name)],
        ):
            if len(found) == 1:
                return found[0]
            if found:
                raise self.error((), f"{quoted(key)} fits columns {self._list(found)}. Give the number of one.")
        raise self.error((), f"has no column {quoted(key)}. Its columns are {self._list(self.columns)}.")

    def error(self, rows: Iterable[int | np.integer[Any]], problem: str) -> InputError:
        """An error that names the lines of these rows, which count from 0."""
        chosen = np.atleast_1d(rows if isinstance(rows, np.ndarray | int | np.integer) else list(rows))
        return self._place.error(self.lines[chosen].tolist() if chosen.size else (), problem)

    def _list(self, columns: list[Column]) -> str:
        return listing([f"{self.columns.index(column) + 1} {quoted(column.header)}" for column in columns], 40)
