"""Dotted keys into a case, such as `loading.max` or `bars.0.depth`."""

import copy
import re
from collections.abc import Iterator, Mapping
from typing import Any, Protocol, Self, TypeVar

from fatigue.case.schema.base import Measure, Table, annotation_parts, inner_table, is_list, measure_of
from fatigue.case.schema.beam import deepest
from fatigue.case.schema.inputs import Inputs
from fatigue.errors import InputError, suggest


class HasKeys(Protocol):
    """What this module needs of a case."""

    @property
    def written(self) -> Mapping[str, Any]: ...

    @property
    def inputs(self) -> Inputs: ...

    def error(self, problem: str) -> InputError: ...

    def rewritten(self, written: Mapping[str, Any], origin: str | None = None) -> Self: ...


SomeCase = TypeVar("SomeCase", bound=HasKeys)


def _keys(table: type[Table], written: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, type[Table], str]]:
    """Each key in full, tables included, with the table that holds it and its name there."""
    for name in table.model_fields:
        yield prefix + name, table, name
        inner, value = inner_table(table, name), written.get(name)
        if inner is None:
            continue
        if not is_list(table, name):
            yield from _keys(inner, value or {}, f"{prefix}{name}.")
            continue
        for index, item in enumerate(value or ()):
            yield f"{prefix}{name}.{index}", table, name
            yield from _keys(inner, item, f"{prefix}{name}.{index}.")


class Keys:
    """Every key of a value that a case has or could have."""

    def __init__(self, case: HasKeys) -> None:
        self._case = case
        every = {key: (table, name) for key, table, name in _keys(Inputs, case.written, "")}
        self._fields = {key: field for key, field in every.items() if inner_table(*field) is None}
        self._tables = every.keys() - self._fields.keys()

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def find(self, key: str) -> str | None:
        """A key in full. Without an index, `bars` means the deepest layer and other lists their first entry."""
        key = re.sub(r"\[(\d+)\]", r".\1", key.strip())
        if key in self._fields:
            return key
        if key.startswith("bars.") and self._case.inputs.bars:
            key = f"bars.{deepest(self._case.inputs.bars)}.{key.removeprefix('bars.')}"
        return next((full for full in self._fields if key in (full, _without_index(full))), None)

    def resolve(self, key: str) -> str:
        """A key in full, or an error with the nearest valid one."""
        found = self.find(key)
        if found is not None:
            return found
        same_ending = [full for full in self._fields if _without_index(full).endswith(f".{key}")]
        given = [full for full in same_ending if get(self._case.written, full)]
        remedy = f"Did you mean '{given[0]}'?" if given else suggest(key, self._fields)
        raise self._case.error(f"'{key}' is no key of this case. {remedy}")

    def resolve_any(self, key: str) -> str:
        """The same where the key may also be that of a whole table."""
        return key if key in self._tables else self.resolve(key)

    def measure(self, key: str) -> Measure | None:
        """The dimension and range of a key that holds a real number."""
        return measure_of(*self._fields[key])

    def is_list(self, key: str) -> bool:
        return is_list(*self._fields[key])

    def is_count(self, key: str) -> bool:
        return int in annotation_parts(*self._fields[key])


def _without_index(key: str) -> str:
    return key.replace(".0.", ".")


def entries(data: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Every value of nested tables, with its dotted key."""
    if isinstance(data, Mapping):
        for key, value in data.items():
            yield from entries(value, f"{prefix}{key}.")
    elif isinstance(data, list | tuple) and data and isinstance(data[0], Mapping):
        for index, value in enumerate(data):
            yield from entries(value, f"{prefix}{index}.")
    else:
        yield prefix.removesuffix("."), data


def get(data: Any, key: str) -> Any:
    """The value at a dotted key, in written tables or in checked inputs; None where there is none."""
    for part in key.split("."):
        if isinstance(data, list | tuple):
            data = data[int(part)]
        elif isinstance(data, Mapping):
            data = data.get(part)
        else:
            data = getattr(data, part, None)
    return data


def changed(written: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of written tables with the values at dotted keys replaced. None removes a key."""
    result = dict(written)
    for key, value in changes.items():
        if value is None and get(result, key) is None:
            continue
        *parents, last = (int(part) if part.isdigit() else part for part in key.split("."))
        table: Any = result
        for place in parents:
            inner = table[place] if isinstance(place, int) else table.get(place, {})
            table[place] = list(inner) if isinstance(inner, tuple) else copy.copy(inner)
            table = table[place]
        if value is None:
            del table[last]
        else:
            table[last] = value
    return result


def edited(case: SomeCase, changes: Mapping[str, Any], origin: str | None = None) -> SomeCase:
    """A checked case with just these changes. The keys are in full, and the values as a file would hold them."""
    return case.rewritten(changed(case.written, changes), origin)
