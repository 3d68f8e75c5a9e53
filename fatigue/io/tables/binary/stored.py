"""The common form of the tables in binary files."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias

from numpy.typing import NDArray

Values: TypeAlias = NDArray[Any]


@dataclass(frozen=True, kw_only=True)
class StoredTable:
    """Columns of one length. `batches(rows)` gives their values, at most so many rows at a time."""

    title: str
    names: list[str]
    units: list[str]
    size: int
    batches: Callable[[int], Iterator[list[Values]]]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Vector:
    """One column, whose values `read` gives for a slice of its rows. `matrix` names the one that it is part of."""

    group: str
    name: str
    size: int
    read: Callable[[slice], Values]
    unit: str = ""
    matrix: str | None = None


def vectors_of(
    array: Any,
    group: str,
    name: str,
    unit: str = "",
    unpack: Callable[[Values], Values] = lambda values: values,
    fewest_rows: int = 2,
) -> list[Vector]:
    """A vector, or each column of a matrix, whose longer axis is taken to run down the rows. Other arrays give none.

    In most files a single number is a setting and no column, hence `fewest_rows`.
    """
    shape = array.shape
    if len(shape) not in (1, 2) or max(shape) < fewest_rows:
        return []

    def read(channel: int, rows: slice) -> Values:
        if len(shape) == 1:
            return unpack(array[rows])
        return unpack(array[channel, rows] if shape[0] < shape[1] else array[rows, channel])

    whole = Vector(group=group, name=name, unit=unit, size=max(shape), read=partial(read, 0))
    if len(shape) == 1 or min(shape) == 1:
        return [whole]
    return [replace(whole, name=f"{name}_{at + 1}", read=partial(read, at), matrix=name) for at in range(min(shape))]


def table_of(title: str, vectors: list[Vector]) -> StoredTable:
    """Vectors of one length as a table. A matrix by itself is a table without a header."""
    size = vectors[0].size
    is_one_matrix = vectors[0].matrix is not None and all(each.matrix == vectors[0].matrix for each in vectors)

    def batches(rows: int) -> Iterator[list[Values]]:
        for start in range(0, size, rows):
            yield [vector.read(slice(start, min(start + rows, size))) for vector in vectors]

    names = ["" if is_one_matrix else vector.name for vector in vectors]
    return StoredTable(title=title, names=names, units=[each.unit for each in vectors], size=size, batches=batches)


def tables_of(vectors: Iterable[Vector]) -> list[StoredTable]:
    """A table for the vectors of each group and length. Outside any group it is named after its first array."""
    alike: dict[tuple[str, int], list[Vector]] = {}
    for vector in vectors:
        alike.setdefault((vector.group, vector.size), []).append(vector)
    return [table_of(group or each[0].matrix or each[0].name, each) for (group, _), each in alike.items()]
