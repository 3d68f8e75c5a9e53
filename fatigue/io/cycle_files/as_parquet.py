"""Cycles as Parquet, with each column's unit in its field."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from fatigue.arrays import Floats
from fatigue.io.cycle_files.columns import AddRows, CycleColumn
from fatigue.io.files import PathLike
from fatigue.io.tables.extras import library
from fatigue.io.tables.rows import Place


def libraries(path: PathLike) -> tuple[Any, Any]:
    """pyarrow and its Parquet module, or an error that names the extra."""
    place = Place(str(path))
    return library("pyarrow", "a Parquet file", place), library("pyarrow.parquet", "a Parquet file", place)


@contextmanager
def opened(path: Path, headings: list[CycleColumn]) -> Iterator[AddRows]:
    arrow, parquet = libraries(path)
    fields = [
        arrow.field(name, arrow.float64(), metadata={"units": unit} if unit else None) for name, unit, _ in headings
    ]
    schema = arrow.schema(fields)
    with open(path, "wb") as file, parquet.ParquetWriter(file, schema, use_dictionary=["cycles"]) as writer:

        def add(columns: list[Floats]) -> None:
            writer.write_table(arrow.table(columns, schema=schema))

        yield add
