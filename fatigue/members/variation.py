"""A case with some of its values changed, and the changes that follow from those."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from fatigue.case import units
from fatigue.case.case import Case, entries
from fatigue.case.keys import changed, edited, get
from fatigue.case.schema.beam import deepest, proven_load_of
from fatigue.case.schema.plates import MOST_STRAIN_AT_BONDING
from fatigue.case.stations import main_positions
from fatigue.mechanics.continuous import Station
from fatigue.members.beam.statics import BeamStatics
from fatigue.members.girder.actions import StandingLoads
from fatigue.members.girder.cuts import STANDING
from fatigue.members.member import Member
from fatigue.members.registry import member_of
from fatigue.members.scaling import scaling_error

_ROUNDING = 1e-9
"""Two strengths that differ by less than this share are the same."""

_MEMBERS_KEPT = 4
"""A sweep or a search sets each variant against the same case, whose members are then built once."""

_NOT_THE_MEMBER = ("loading", "past", "growth", "bar_fatigue", "corrosion")
_STRENGTHENED = "strengthening.static_capacity"

SCALED = (
    "The measured capacity belongs to the specimen that was measured. Where the member differs from it, "
    "the capacity is scaled by the strength model, and the interval allows for that."
)


@dataclass(frozen=True)
class Variant:
    """A changed case. `changes` holds all that was changed, as a case file would have it."""

    case: Case
    changes: Mapping[str, Any]
    scaled: bool


def vary(case: Case, changes: Mapping[str, Any], origin: str | None = None) -> Variant:
    """Apply `changes` by full dotted key, moving bars with the cover and scaling a measured capacity."""
    changes = {**changes, **_moved_bars(case, changes)}
    changes = _with_wrap_removed(case, changes)
    changes |= _lost_with_the_plates(case, changes)
    new = edited(case, changes, origin)
    if all(key.startswith(_NOT_THE_MEMBER) for key in changes):
        return Variant(new, changes, scaled=False)
    scaling = _scaled_capacities(case, new, changes)
    if scaling:
        new = edited(new, scaling)
    was_tested = case.inputs.capacity_key in changes or any(key.endswith(".proven_load") for key in changes)
    proven = {} if was_tested else _proven_load(case, new)
    if proven:
        new = edited(new, proven)
    return Variant(new, changes | scaling | proven, scaled=bool(scaling))


def _increase(case: Case, changes: Mapping[str, Any], key: str | None) -> float:
    """What the changes add to a length."""
    if key is None or key not in changes:
        return 0.0
    try:
        return float(units.parse(changes[key], "length") - get(case.inputs, key))
    except (TypeError, ValueError):  # a bad value is reported, with its key, when the changed case is checked
        return 0.0


def _moved_bars(case: Case, changes: Mapping[str, Any]) -> dict[str, str]:
    """A new height moves all that is in the tension half, and a new cover the deepest bars, unless depths are given."""
    inputs = case.inputs
    if inputs.beam is None:
        return {}
    added_height = _increase(case, changes, "beam.height")
    added_cover = _increase(case, changes, inputs.member_table.cover_key)
    moves = {}
    for key, _ in entries(case.written):
        if key.endswith(".depth") and get(inputs, key) > inputs.beam.height / 2:
            moves[key] = added_height
    if inputs.bars and inputs.bars[deepest(inputs.bars)].depth > inputs.beam.height / 3:
        moves[f"bars.{deepest(inputs.bars)}.depth"] = added_height - added_cover
    return {
        key: units.write(get(inputs, key) + move, "length")
        for key, move in moves.items()
        if move and key not in changes
    }


def _with_wrap_removed(case: Case, changes: dict[str, Any]) -> dict[str, Any]:
    """A fibre of `none` stands for no wrap, whatever else is said of the wrap."""
    wrap = case.inputs.member_table.wrap_key
    if wrap is None or changes.get(f"{wrap}.fibre") != "none":
        return changes
    others = {key: value for key, value in changes.items() if not key.startswith(f"{wrap}.")}
    return others | {wrap: None}


def _lost_with_the_plates(case: Case, changes: Mapping[str, Any]) -> dict[str, None]:
    """The removal of what was measured with plates on, where each set is left with a count or plies of zero."""
    plates = changed(case.written, changes).get("plates")
    if plates is None or any(plate.get("count", 1) and plate.get("plies", 1) for plate in plates):
        return {}
    table = case.inputs.member_table
    measured = (table.capacity_key, table.proven_load_key)
    return {key: None for key in measured if key is not None and get(case.inputs, key) is not None}


def _scaled_capacities(case: Case, new: Case, changes: Mapping[str, Any]) -> dict[str, Any]:
    """The changes to the capacities that were measured, as built and as strengthened, and are not given anew."""
    keys_choosing_models = ("models.", *case.inputs.member_table.keys_choosing_models)
    models = {key: value for key, value in changes.items() if key.startswith(keys_choosing_models)}
    old = edited(case, models) if models else case  # another model is not another member
    as_built = case.inputs.capacity_key
    scaling: dict[str, Any] = {}
    if get(case.inputs, as_built) and as_built not in changes:
        scaling |= _scaled(case, as_built, before=old, after=new)
    if get(new.inputs, _STRENGTHENED) and _STRENGTHENED not in changes:
        scaling |= _scaled(case, _STRENGTHENED, before=as_strengthened(old).case, after=as_strengthened(new).case)
    return scaling


@lru_cache(maxsize=_MEMBERS_KEPT)
def _unmeasured(case: Case) -> Member:
    """The member with its capacity predicted, whether or not the case has a measured one."""
    return member_of(edited(case, {case.inputs.capacity_key: None, "corrosion": None})).specimen


@lru_cache(maxsize=_MEMBERS_KEPT)
def _specimen(case: Case) -> Member:
    return member_of(case).specimen


def _scaled(measured: Case, key: str, *, before: Case, after: Case) -> dict[str, Any]:
    """The changes that scale the capacity at `key` of the `measured` case by the model's ratio of two members."""
    old = _unmeasured(before)
    new = _unmeasured(after)
    if math.isclose(new.capacity, old.capacity, rel_tol=_ROUNDING):
        return {}
    capacity = get(measured.inputs, key) * new.capacity / old.capacity
    of_scaling = scaling_error(new.capacity / old.capacity, new.capacity_cov)
    error = math.hypot(of_scaling, get(measured.inputs, f"{key}_cov"))
    return {key: _written_force(measured, capacity, digits=7), f"{key}_cov": round(error, 6)}


def _written_force(case: Case, force: float, digits: int) -> str:
    """In the case's own units, since a variant's changes are shown to the user and may be saved as a case."""
    value = units.convert(force, "force", case.system)
    return f"{value:.{digits}g} {units.shown_unit('force', case.system)}"


def _proven_load(case: Case, new: Case) -> dict[str, Any]:
    """The change that keeps a tested load as the floor of the flexural strength, for a section that is no weaker."""
    table = case.inputs.member_table
    key = table.proven_load_key
    if key is None or not proven_load_of(get(case.inputs, table.key)):
        return {}
    tested = _specimen(case)
    before = tested.flexure
    after = _specimen(new).flexure
    assert before is not None and after is not None
    is_weaker = after.median < before.median * (1 - _ROUNDING)
    is_another_kind = type(_specimen(new)) is not type(tested)
    proven = 0.0 if is_weaker or is_another_kind else before.proven
    if proven == after.proven:
        return {}
    return {key: _written_force(case, max(proven - tested.own_weight, 0.0), digits=12)}


def _dead_moment(case: Case) -> float:
    """What the beam carries with no live load: its dead load, or else the least of its loads."""
    midspan = Station(main_positions(case.inputs)[0])
    return float(StandingLoads(case.inputs, case.inputs.loading).dead([midspan])[0])


def _bonded_under_load(case: Case) -> list[Mapping[str, Any]]:
    """The new plates. They are bonded under the dead load, with the help of any old ones, unless they say otherwise."""
    assert case.inputs.strengthening is not None
    added = list(zip(case.written["strengthening"]["plates"], case.inputs.strengthening.plates, strict=True))
    if case.inputs.is_girder:
        return [x if plate.says_when_bonded else {**x, "bonded_under_dead_load": True} for x, plate in added]
    statics = BeamStatics(case)
    moment = min(_dead_moment(case), STANDING * statics.crushing_moment)
    plates = []
    for written, plate in added:
        if plate.says_when_bonded:
            plates.append(written)
        elif statics.plates and not statics.is_prestressed:
            depth = plate.depth or statics.beam.height
            strain = np.interp(moment, statics.curve.moment, statics.curve.strain(depth))
            plates.append({**written, "strain_at_bonding": float(np.clip(strain, 0.0, MOST_STRAIN_AT_BONDING))})
        else:
            plates.append({**written, "moment_at_bonding": units.write(moment, "moment")})
    return plates


def _with_tendons(case: Case) -> dict[str, Any]:
    """The changes that add the new tendons, which are stressed under the dead load unless they say otherwise."""
    added, beam = case.inputs.strengthening, case.inputs.beam
    assert added is not None and beam is not None
    stressed_at = {} if case.inputs.is_girder else {"moment_at_stressing": units.write(_dead_moment(case), "moment")}
    new = [stressed_at | dict(tendon) for tendon in case.written["strengthening"]["tendons"]]
    changes: dict[str, Any] = {"tendons": [*case.written.get("tendons", []), *new]}
    if added.secondary_moments:
        moments = np.add(added.secondary_moments, beam.secondary_moments or 0.0)
        changes["beam.secondary_moments"] = [units.write(moment, "moment") for moment in moments]
    return changes


def as_strengthened(case: Case) -> Variant:
    """The member as it is from now on: with the case's [strengthening] applied, where it has one."""
    added = case.written.get("strengthening")
    if added is None:
        return Variant(case, {}, scaled=False)
    table = case.inputs.member_table
    changes: dict[str, Any] = {"strengthening": None}
    if "wrap" in added:
        assert table.wrap_key is not None
        changes[table.wrap_key] = added["wrap"]
    if added.get("plates"):
        changes["plates"] = [*case.written.get("plates", []), *_bonded_under_load(case)]
    if added.get("tendons"):
        changes |= _with_tendons(case)
    if "shear_strips" in added:
        changes["shear_strips"] = added["shear_strips"]
    if "static_capacity" in added:
        changes[table.capacity_key] = added["static_capacity"]
        changes[f"{table.capacity_key}_cov"] = added.get("static_capacity_cov", 0)
    return vary(case, changes)
