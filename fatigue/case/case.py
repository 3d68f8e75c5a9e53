"""A case: one member and its loading, checked."""

import io
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from pydantic import ValidationError

from fatigue.case import units
from fatigue.case.distributions import Distribution, take_distributions
from fatigue.case.keys import Keys, changed
from fatigue.case.keys import entries as entries
from fatigue.case.python_loading import as_written
from fatigue.case.python_values import as_plain
from fatigue.case.schema.base import check
from fatigue.case.schema.inputs import FORMAT_VERSION, Inputs
from fatigue.errors import InputError


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Case:
    """A checked case, as `load_case` gives it. It never changes, and it draws its member in a notebook.

    Attributes:
        written: The case as its file has it, units included.
        inputs: The same in N, mm and MPa.
        origin: Its name in messages.
        folder: Where the files that it names are looked for.
        uncertain: The values that are distributions, by dotted key. `inputs` holds their means.
    """

    written: Mapping[str, Any]
    inputs: Inputs
    origin: str
    folder: Path
    uncertain: Mapping[str, Distribution]
    _file_warnings: tuple[str, ...] = ()
    _is_as_written: bool = True

    def with_values(self, values: Mapping[str, Any]) -> Self:
        """A checked copy with other values at dotted keys, as `{"loading.max": "200 kN"}`.

        A key may be that of a whole table, and None removes it. Nothing else changes: unlike `sweep`, it does not scale a
        measured capacity.
        """
        keys = Keys(self)
        changes = {keys.resolve_any(key): value for key, value in values.items()}
        return self.rewritten(from_python(changed(self.written, changes)))

    def rewritten(self, written: Mapping[str, Any], origin: str | None = None) -> Self:
        # The tables that are the very objects which this case has are not read again.
        origin = origin or self.origin
        refuse_newer(written.get("format_version"), FORMAT_VERSION, origin)
        tables: dict[str, Any] = {}
        uncertain: dict[str, Distribution] = {}
        for name, table in written.items():
            if self._is_as_written and name in self.written and table is self.written[name]:
                tables[name] = getattr(self.inputs, name)
                uncertain |= {key: x for key, x in self.uncertain.items() if key.partition(".")[0] == name}
            else:
                tables[name] = take_distributions(table, origin, uncertain, f".{name}")
        try:
            inputs = Inputs.model_validate(tables)
        except ValidationError:  # the message quotes what was written
            inputs = build_case(written, origin, self.folder).inputs
        return replace(self, written=written, inputs=inputs, origin=origin, uncertain=uncertain, _is_as_written=True)

    @property
    def title(self) -> str:
        return self.inputs.title or Path(self.origin).name

    @cached_property
    def system(self) -> units.System:
        texts = [value for _, value in entries(self.written) if isinstance(value, str) and value[:1].isdigit()]
        customary = [text for text in texts if units.is_us(text.lstrip("0123456789.eE+- "))]
        return "US" if 2 * len(customary) > len(texts) else "SI"

    def show(self, value: float, dimension: str | None) -> str:
        """A value in N, mm and MPa, as text in the unit system that most of the case is written in."""
        return units.show(value, dimension, self.system)

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.origin}: {problem}")

    def __repr__(self) -> str:
        return f"<Case {self.title!r}: {self.inputs.kind}>"

    def _repr_png_(self) -> bytes:
        from fatigue.reporting.drawing import member_figure  # the one import that points up: only a notebook asks

        image = io.BytesIO()
        member_figure(self).savefig(image, format="png", dpi=110)
        return image.getvalue()


def file_warnings(case: Case) -> tuple[str, ...]:
    """What was doubtful when the case's file was read."""
    return case._file_warnings


def with_tables(case: Case, **tables: Any) -> Case:
    """A part or a state of the case's member, for the program's own use. It is not checked, and `written` stays the case's."""
    derived = replace(case, inputs=case.inputs.model_copy(update=tables), _is_as_written=False)
    vars(derived)["system"] = case.system  # which follows from `written`, and is slow to find again
    return derived


def from_python(tables: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of tables that hold Python's own values, as a file would have them."""
    tables = dict(tables)
    if "loading" in tables:
        tables["loading"] = as_written(tables["loading"])
    if isinstance(tables.get("past"), Mapping) and "loading" in tables["past"]:
        tables["past"] = {**tables["past"], "loading": as_written(tables["past"]["loading"])}
    plain: dict[str, Any] = as_plain(tables)
    return plain


def refuse_newer(version: object, supported: int, origin: object) -> None:
    if isinstance(version, int) and version > supported:
        raise InputError(
            f"{origin}: has format version {version}, newer than the {supported} that this release reads. "
            "Upgrade rc-fatigue."
        )


def build_case(written: Mapping[str, Any], origin: str, folder: Path) -> Case:
    refuse_newer(written.get("format_version"), FORMAT_VERSION, origin)
    uncertain: dict[str, Distribution] = {}
    inputs = check(Inputs, take_distributions(written, origin, uncertain), origin)
    return Case(written=written, inputs=inputs, origin=origin, folder=folder, uncertain=uncertain)
