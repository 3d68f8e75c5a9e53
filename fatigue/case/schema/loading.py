"""The tables of a case file that describe the loading."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictBool, StrictInt, StrictStr, model_validator

from fatigue.case import units
from fatigue.case.schema.base import Measure, RuleError, Table
from fatigue.case.schema.beam import Share
from fatigue.case.schema.cells import CellList
from fatigue.case.schema.traffic import Traffic

Load = Annotated[float, Measure("force", -1e9, 1e9)]
CycleCount = Annotated[float, Measure(None, 1, 1e15)]
Measured = Literal["load", "bar-strain", "bar-stress"]


@dataclass(frozen=True)
class LoadingKind:
    """Marks the key of `[loading]` that holds one kind of loading, and says what the other keys may then be.

    Attributes:
        name: Under which `fatigue.io.loadings.registry` has its reader.
        is_counted: Its cycles have no order, and rise from a dead load that is given apart.
        is_ordered: It has different cycles in an order.
        has_an_end: It can run once, instead of repeating.
        sets_pace: It says how often its cycles come, so no other key may.
        may_have_a_clock: Its source may say how long it lasts.
        has_own_envelope: Its loads move, so the beam's load pattern does not give the moments along the span.
        is_on_a_structure: It never loads a test specimen.
        may_be_stress: Given the key's value, whether that may be a stress or strain of the bars.
    """

    name: str
    is_counted: bool = True
    is_ordered: bool = False
    has_an_end: bool = True
    sets_pace: bool = False
    may_have_a_clock: bool = False
    has_own_envelope: bool = False
    is_on_a_structure: bool = False
    may_be_stress: Callable[[Any], bool] = lambda value: False


def check_order(low: float, high: float) -> None:
    if high < low:
        shown = f"{units.show(low, 'force')} or {units.show(low, 'force', 'US')}"
        raise RuleError("max", f"below its min ({shown}). Swap them, or check their units.")
    if low < 0:
        raise RuleError(
            "min",
            "which reverses the bond stress, and that is outside the growth law. "
            "Give sagging loads as positive, with the dead load included.",
        )


class Block(Table):
    """A number of equal cycles."""

    min: Load
    """The least load, dead load included."""
    max: Load
    """The greatest load."""
    cycles: CycleCount
    """How many."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        check_order(self.min, self.max)
        return self


class Bin(Table):
    """One class of a histogram. Its cycles rise from the dead load."""

    range: Annotated[float, Measure("force", 0, 1e9)] | None = None
    """Of the load."""
    stress_range: Annotated[float, Measure("stress", 0, 2000)] | None = None
    """Of the deepest bars, in place of `range`."""
    cycles: Annotated[float, Measure(None, 0, 1e15)]
    """How many in one pass."""

    @model_validator(mode="after")
    def _one_range(self) -> Self:
        if (self.range is None) == (self.stress_range is None):
            raise RuleError("range", "must be given, or else stress_range, but not both.")
        return self


class DataColumn(Table):
    """One column of a table that the case holds itself, as it does a data frame."""

    header: StrictStr
    """With any unit, as `"load [kN]"`."""
    values: CellList
    """A list, with one for each row."""


class HistogramTable(Table):
    """What `histogram_file` would hold, in the case itself. A data frame or a `count` result becomes this."""

    columns: Annotated[tuple[DataColumn, ...], Field(min_length=1)]
    unit: StrictStr | None = None
    """Of the ranges and means, where their headers have none."""
    quantity: Measured | None = None
    """What was counted. The unit tells, where left out."""


class Signal(Table):
    """A measured record. The load is (sample - zero) * scale, plus the dead load."""

    file: StrictStr | None = None
    """A table, .npy or HDF5 file, relative to the case."""
    samples: CellList | None = None
    """The record itself as a list of numbers, in place of `file`. An array becomes this."""
    columns: tuple[DataColumn, ...] = ()
    """The table itself, in place of `file`. A data frame becomes this."""
    column: StrictStr | StrictInt | None = None
    """The channel's name, or its number from 1."""
    quantity: Measured = "load"
    """What was measured. The bars' strain or stress is turned into load through the cracked section."""
    unit: StrictStr | None = None
    """Of the scaled samples, where the header has none: `kN`, `MPa`, `strain` or `microstrain`, say."""
    scale: Annotated[float, Measure(None, -1e12, 1e12)] = 1.0
    """Negative where the gauge reads sagging as negative."""
    zero: Literal["none", "first", "median", "min"] = "none"
    """Which value is no live load. `median` suits a record that is mostly at rest."""
    gate: Share = 0.0
    """Cycles below this share of the greatest range are left out as noise."""
    bridge_gaps: StrictBool = False
    """Join across missing samples, instead of refusing them."""
    decimal: Literal["point", "comma"] | None = None
    """The table's decimal mark, where it is unclear."""
    sheet: StrictStr | None = None
    """Of an xlsx file."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        sources = [key for key in ("file", "samples", "columns") if getattr(self, key) not in (None, ())]
        if not sources:
            raise RuleError("file", "is missing. Add it.")
        if len(sources) > 1:
            raise RuleError(sources[0], f"but {sources[1]} is given too. Keep one.")
        return self


class WeightedSignal(Signal):
    """One of several records, which has the keys of a signal."""

    weight: Annotated[float, Measure(None, 1e-9, 1e12)]
    """How many times it occurs in one pass of the loading. It is a number of repeats, and not a share."""


def _has_a_gauge(records: tuple[Signal, ...]) -> bool:
    return any(record.quantity != "load" for record in records)


_CONSTANT = LoadingKind("constant", is_counted=False, has_an_end=False)
_BLOCKS = LoadingKind("blocks", is_counted=False, is_ordered=True)
_HISTOGRAM = LoadingKind("histogram", may_be_stress=lambda bins: any(row.range is None for row in bins))
_HISTOGRAM_FILE = LoadingKind("histogram_file", may_be_stress=lambda file: True)
_HISTOGRAM_TABLE = LoadingKind("histogram_table", may_be_stress=lambda table: table.quantity != "load")
_SIGNAL = LoadingKind("signal", may_have_a_clock=True, may_be_stress=lambda signal: signal.quantity != "load")
_RECORDS = LoadingKind("records", may_have_a_clock=True, may_be_stress=_has_a_gauge)
_TRAFFIC = LoadingKind("traffic", has_an_end=False, sets_pace=True, has_own_envelope=True, is_on_a_structure=True)


class Loading(Table):
    """The loads: one of `min` and `max`, `blocks`, `histogram`, `histogram_file`, `signal`, `records` or `traffic`."""

    min: Load | None = None
    """Constant amplitude: the least load, dead load included."""
    max: Load | None = None
    """Constant amplitude: the greatest load."""
    blocks: Annotated[Annotated[tuple[Block, ...], Field(min_length=1)] | None, _BLOCKS] = None
    histogram: Annotated[Annotated[tuple[Bin, ...], Field(min_length=1)] | None, _HISTOGRAM] = None
    histogram_file: Annotated[StrictStr | None, _HISTOGRAM_FILE] = None
    """A table of `range`, `cycles` and optionally `mean`, in load or in the bars' stress or strain."""
    histogram_table: Annotated[HistogramTable | None, _HISTOGRAM_TABLE] = None
    signal: Annotated[Signal | None, _SIGNAL] = None
    records: Annotated[Annotated[tuple[WeightedSignal, ...], Field(min_length=1)] | None, _RECORDS] = None
    traffic: Annotated[Traffic | None, _TRAFFIC] = None
    repeat: StrictBool = True
    """Whether the blocks, histogram or signal run again and again until failure, or once."""
    load_per_stress: Annotated[float, Measure("area", 1e-6, 1e12)] | None = None
    """Turns a gauge's bar stress into load, as `"2.5 kN/MPa"`. That of the member as written, where left out."""
    dead_load: Annotated[float, Measure("force", 0, 1e9)] | None = None
    """Added to a histogram, a signal or traffic."""
    dead_moment: Annotated[float, Measure("moment", -1e13, 1e13)] | None = None
    """In place of `dead_load`: at midspan, or at the section of an influence line. Hogging is negative."""
    dead_shear: Load | None = None
    """At the section of an influence line that has a `shear` column, with that column's sign."""
    dead_line_load: Annotated[float, Measure("line load", 0, 1e4)] | None = None
    """Along the whole beam, as `"10 kN/m"`. It is added to any kind of loading, and to any other dead load."""
    duration: Annotated[float, Measure("time", 1e-3, 1e3 * units.YEAR)] | None = None
    """The time that one pass stands for, as `"1 day"`. It gives lives in years. A signal's own where left out."""
    cycles_per_year: Annotated[float, Measure(None, 1e-3, 1e12)] | None = None
    """In place of `duration`."""
    yearly_growth: Annotated[float, Measure(None, 0, 0.25)] = 0.0
    """Of the number of cycles; 0.02 is 2 %."""

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        keys = list(self._given_kinds())
        if keys:
            if len(keys) > 1 or self.min is not None or self.max is not None:
                raise RuleError(keys[0], "is given beside another kind of loading. Keep one kind.")
        elif self.min is None or self.max is None:
            missing = "min" if self.min is None else "max"
            raise RuleError(missing, "is missing. Give min and max, or another kind of loading.")
        else:
            check_order(self.min, self.max)
        return self

    @model_validator(mode="after")
    def _suits_its_kind(self) -> Self:
        kind = self.kind
        if not self.repeat and not kind.has_an_end:
            raise RuleError("repeat", "but this loading has no end. Use blocks for a set number of cycles.")
        dead = self._given("dead_load", "dead_moment")
        if len(dead) > 1 or (dead and not kind.is_counted):
            raise RuleError(dead[-1], "but the dead load is already given, or is part of min and max. Remove it.")
        if self.dead_shear is not None and self.influence_line is None:
            raise RuleError("dead_shear", "but there is no influence_line for it to go with. Remove it.")
        paces = self._given("duration", "cycles_per_year")
        if kind.sets_pace:
            paces.insert(0, kind.name)
        if len(paces) > 1:
            raise RuleError(paces[1], f"but {paces[0]} already sets the pace. Remove it.")
        if self.yearly_growth and not paces and not kind.may_have_a_clock:
            raise RuleError("yearly_growth", "but the loading has no pace. Add duration or cycles_per_year.")
        if self.load_per_stress is not None and not self.may_be_stress:
            raise RuleError("load_per_stress", "but this loading is not a stress or strain of the bars. Remove it.")
        return self

    @model_validator(mode="after")
    def _records_are_alike(self) -> Self:
        if len({record.quantity == "load" for record in self.records or ()}) > 1:
            raise RuleError("records", "mixes loads with the bars' stress or strain. Give records of one kind.")
        return self

    def _given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    def _given_kinds(self) -> dict[str, LoadingKind]:
        """By their keys. Constant amplitude has no key of its own."""
        return {key: kind for key, kind in _kinds_in(type(self)).items() if getattr(self, key) is not None}

    @property
    def kind(self) -> LoadingKind:
        return next(iter(self._given_kinds().values()), _CONSTANT)

    @property
    def is_counted(self) -> bool:
        """Whether its cycles have no order."""
        return self.kind.is_counted

    @property
    def has_a_start(self) -> bool:
        """Whether it matters at which of its cycles it starts."""
        return self.kind.is_ordered or not self.repeat

    @property
    def influence_line(self) -> str | None:
        """The file that gives the effect of its loads at one section, in place of the beam's own statics."""
        return None if self.traffic is None else self.traffic.influence_line

    @property
    def has_own_envelope(self) -> bool:
        """Whether its loads move, so that the beam's load pattern does not give the moments along the span."""
        return self.kind.has_own_envelope

    @property
    def is_on_a_structure(self) -> bool:
        """Whether it shows that the member is in service, and is no test specimen."""
        return self.kind.is_on_a_structure

    @property
    def may_be_stress(self) -> bool:
        """Whether it may be a stress or strain of the bars. A file says so only when it is read."""
        return any(kind.may_be_stress(getattr(self, key)) for key, kind in self._given_kinds().items())


@cache
def _kinds_in(table: type[Loading]) -> dict[str, LoadingKind]:
    fields = table.model_fields.items()
    return {key: marker for key, field in fields for marker in field.metadata if isinstance(marker, LoadingKind)}
