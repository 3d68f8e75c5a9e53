"""netCDF and other HDF5 files, with the packing and the missing values of the CF conventions (2.5.1 and 8.1)."""

import re
from collections.abc import Mapping
from contextlib import ExitStack
from functools import partial
from typing import Any

import numpy as np

from fatigue.io.tables.binary.stored import StoredTable, Values, Vector, tables_of, vectors_of
from fatigue.io.tables.rows import Place

CYCLES_FORMAT = "rc-fatigue count"
"""The `format` of a file of counted cycles, which alone among this package's files is a table."""

_DEFAULT_FILL = {
    "i2": -32767, "u2": 65535, "i4": -2147483647, "u4": 4294967295, "i8": -9223372036854775806,
    "f4": 9.969209968386869e36, "f8": 9.969209968386869e36,
}  # fmt: skip
"""What netCDF leaves where nothing was written, unless a variable has its own `_FillValue`."""
_PACKING = {
    "scale_factor",
    "add_offset",
    "_FillValue",
    "missing_value",
    "valid_range",
    "valid_min",
    "valid_max",
    "_Unsigned",
}
_BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable"


def _text(attribute: object) -> str:
    if isinstance(attribute, bytes):
        return attribute.decode(errors="replace")
    return attribute if isinstance(attribute, str) else ""


def is_netcdf(file: Any) -> bool:
    """Whether an open HDF5 file was written as netCDF."""
    return "_NCProperties" in file.attrs


def is_variable(item: Any) -> bool:
    """Whether an item of an HDF5 file is an array with values of its own."""
    return hasattr(item, "dtype") and hasattr(item, "shape") and _BARE_DIMENSION not in _text(item.attrs.get("NAME"))


def unpacked(stored: Values, attributes: Mapping[str, Any], has_default_fill: bool) -> Values:
    """Values in their unit, with NaN for those that are missing. Fill values and limits are in the stored form."""
    if stored.dtype.kind not in "fiu":
        return stored
    marks = [*np.ravel(attributes.get("_FillValue", [])), *np.ravel(attributes.get("missing_value", []))]
    is_unsigned = stored.dtype.kind == "i" and _text(attributes.get("_Unsigned")).lower() == "true"
    if has_default_fill and not is_unsigned and "_FillValue" not in attributes:
        marks += np.ravel(_DEFAULT_FILL.get(stored.dtype.str[1:], [])).tolist()
    is_missing = np.isin(stored, np.array(marks, dtype=stored.dtype if stored.dtype.kind == "f" else np.float64))

    def as_meant(numbers: Any) -> Values:
        values = np.array(numbers, dtype=np.float64, ndmin=1)
        if is_unsigned:
            values[np.isfinite(values) & (values < 0)] += 2.0 ** (8 * stored.dtype.itemsize)
        return values

    values = as_meant(stored)
    least, greatest = as_meant(attributes.get("valid_range", [-np.inf, np.inf]))
    is_missing |= values < as_meant(attributes.get("valid_min", least))
    is_missing |= values > as_meant(attributes.get("valid_max", greatest))
    values *= np.float64(np.ravel(attributes.get("scale_factor", 1.0))[0])
    values += np.float64(np.ravel(attributes.get("add_offset", 0.0))[0])
    values[is_missing] = np.nan
    return values


class Unpacked:
    """An HDF5 array whose slices come unpacked."""

    def __init__(self, array: Any) -> None:
        self._array = array
        self.shape: tuple[int, ...] = array.shape
        self.dtype: np.dtype[Any] = array.dtype

    def __getitem__(self, index: Any) -> Values:
        stored: Values = self._array[index]
        has_default_fill = is_netcdf(self._array.file)
        if not has_default_fill and _PACKING.isdisjoint(self._array.attrs):
            return stored
        return unpacked(stored, self._array.attrs, has_default_fill)


def _vectors(
    array: Any, path: str, attributes: Mapping[str, Any], has_default_fill: bool, fewest_rows: int = 2
) -> list[Vector]:
    group, _, name = path.rpartition("/")
    unit = re.sub(r"\s+since\s.*", "", _text(attributes.get("units")))  # a clock's start does not matter
    unit = {"microseconds": "us", "nanoseconds": "ns"}.get(unit, unit)
    unpack = partial(unpacked, attributes=attributes, has_default_fill=has_default_fill)
    return vectors_of(array, group, name, unit, unpack, fewest_rows)


def classic_tables(place: Place, stack: ExitStack) -> list[StoredTable]:
    """The tables of a netCDF 3 file."""
    from scipy.io import netcdf_file

    vectors = []
    for name, variable in stack.enter_context(netcdf_file(place.origin, mmap=False)).variables.items():
        values = variable.data
        if values.dtype.kind == "S" and values.ndim == 2:  # text is stored a letter at a time
            values = np.array([b"".join(letters) for letters in values])
        vectors += _vectors(values, name, variable._attributes, has_default_fill=True)
    return tables_of(vectors)


def hdf5_tables(place: Place, stack: ExitStack) -> list[StoredTable]:
    """The tables of a netCDF 4 file, or of any other in HDF5."""
    import h5py

    from fatigue.case.case import refuse_newer
    from fatigue.io.runs import FORMAT_VERSION

    file = stack.enter_context(h5py.File(place.origin, "r"))
    kind = _text(file.attrs.get("format"))
    holds_cycles = kind == CYCLES_FORMAT
    if holds_cycles:
        refuse_newer(np.ravel(file.attrs["format_version"]).item(), FORMAT_VERSION, place.origin)
    elif kind.startswith("rc-fatigue"):
        raise place.error((), "is a stored result, but a table belongs here. Check the order of the files.")
    vectors: list[Vector] = []

    def add(path: str, item: Any) -> None:
        if is_variable(item) and item.shape and item.dtype.kind in "fiubSO":
            vectors.extend(_vectors(item, path, item.attrs, is_netcdf(file), fewest_rows=1 if holds_cycles else 2))

    file.visititems(add)
    return tables_of(vectors)
