"""A beam's static response up to the failure that governs, and its design value."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fatigue.arrays import Floats, floats
from fatigue.mechanics.crack_width import FIRST_LOADING
from fatigue.mechanics.plate_end import STRESS_MODELS
from fatigue.mechanics.scatter import NORMAL_95
from fatigue.members.beam import cracks
from fatigue.members.beam.design_strength import UNSPECIFIED, design_strength
from fatigue.members.beam.plate_warnings import plate_warnings
from fatigue.members.beam.span import own_weight_load
from fatigue.members.beam.statics import BEAM_ERROR, BeamStatics, with_corrosion
from fatigue.members.beam.tendons import tendon_figures, tendon_notes
from fatigue.members.static_analysis import Limit, Point, StaticAnalysis

_ELASTIC_SHARE = 0.75
"""Of the ultimate load, up to which the energy index takes the beam as elastic."""
_ROUNDING = 1e-12
_JUST_CRACKED = 1.0001
"""Times the cracking moment. A point there shows the jump in curvature."""
_END_ZONE = 100.0
"""The length from a plate's end over which its stresses are given."""
_CLOSE_TO_FAILURE = 0.9
"""The design moment over the estimated one, above which it has no margin to speak of."""


def beam_analysis(
    statics: BeamStatics, governing: Limit, error: float, *, bending: BeamStatics | None = None
) -> StaticAnalysis:
    """`bending` is the section that is left at failure, where the beam has lost its plates by then."""
    bending = bending or statics
    load = governing.moment / statics.span.moment_per_load
    response, points = _response(bending, min(governing.moment, bending.crushing_moment))
    of_loads = [] if statics.beam.self_weight else ["Loads are the total on the span, self-weight included."]
    return StaticAnalysis(
        ultimate_load=load,
        ultimate_moment=governing.moment,
        error=min(error, _greatest_error(statics, governing.moment)),
        failure=governing.failure,
        mode=governing.failure.mode,
        limits=tuple(statics.limits),
        points=points,
        ductility=_ductility(response, points),
        response=response,
        interface=_interface(statics, load),
        own_weight=own_weight_load(statics.case.inputs),
        notes=(*of_loads, *tendon_notes(statics)),
        figures=tuple(tendon_figures(statics, governing.moment, own_weight_load(statics.case.inputs))),
        warnings=tuple(plate_warnings(statics)),
    )


def _greatest_error(statics: BeamStatics, moment: float) -> float:
    """A beam outlives its plates, so its interval starts no lower than that of the plain beam."""
    gain = max(moment / statics.plain_crushing_moment, 1.0)
    return with_corrosion(BEAM_ERROR, statics.case.inputs) + math.log(gain) / NORMAL_95


def with_design_value(analysis: StaticAnalysis, statics: BeamStatics) -> StaticAnalysis:
    design = statics.case.inputs.design
    moment = design_strength(statics).moment
    notes = [*analysis.notes, f"The design value is for {design.exposure} exposure."]
    if design.concrete_strength is None or design.yield_strength is None:
        notes.append(UNSPECIFIED)
    warnings = list(analysis.warnings)
    assert analysis.ultimate_moment is not None
    if moment > _CLOSE_TO_FAILURE * analysis.ultimate_moment:
        warnings.append(
            "The design value is of the section alone, and the member is estimated to fail near or below it."
        )
    return replace(
        analysis,
        design_moment=moment,
        design_load=moment / statics.span.moment_per_load,
        notes=tuple(notes),
        warnings=tuple(warnings),
    )


def _response(statics: BeamStatics, ultimate: float) -> tuple[dict[str, Floats], dict[str, Point]]:
    """The curves up to the moment `ultimate`, and the points that are reached on the way."""
    section = statics.section
    on_the_way = {"cracking": float(section.cracking_moment), "yield": float(statics.yielding.moment[0])}
    reached = {name: moment for name, moment in on_the_way.items() if moment < ultimate}
    reached["ultimate"] = ultimate
    cracking = reached.get("cracking", 0.0)
    corners = [0.0, _ELASTIC_SHARE * ultimate, cracking * _JUST_CRACKED, *reached.values()]
    moment = np.concatenate([statics.curve.moment[::3], corners])
    moment = np.unique(
        moment[(moment >= 0) & (moment <= ultimate)] if statics.is_prestressed else moment[moment <= ultimate]
    )
    uncracked = (moment - section.prestress_moment) / section.uncracked.stiffness
    curvature = np.where(moment <= cracking, uncracked, statics.curvature(moment))
    load = moment / statics.span.moment_per_load
    response = {"moment": moment, "load": load, "curvature": curvature, "deflection": statics.deflection(load)}
    if (width := cracks.width_at(statics, moment, FIRST_LOADING)) is not None:
        response["crack_width"] = np.where(moment <= section.cracking_moment, 0.0, width)
    points = {}
    for name, value in reached.items():
        row = np.searchsorted(moment, value)
        state = {quantity: float(values[row]) for quantity, values in response.items()}
        if value > on_the_way["yield"]:
            state.pop("crack_width", None)  # the formula is for elastic bars
        points[name] = Point(**state)
    return response, points


def _ductility(response: Mapping[str, Floats], points: Mapping[str, Point]) -> dict[str, float]:
    """Benouaich (2000), eq. 5.4 to 5.6."""
    load = response["load"]
    deflection = response["deflection"]
    ultimate = points["ultimate"]
    indices = {}
    if "yield" in points:
        indices["deflection"] = ultimate.deflection / points["yield"].deflection
        indices["curvature"] = ultimate.curvature / points["yield"].curvature
    elastic = load <= _ELASTIC_SHARE * ultimate.load * (1 + _ROUNDING)
    elastic_energy = np.trapezoid(load[elastic], deflection[elastic])
    indices["energy"] = float(np.trapezoid(load, deflection) / elastic_energy)
    return indices


def _interface(statics: BeamStatics, load: float) -> dict[str, Floats]:
    """The stresses at the end of the first plate that is on the surface."""
    on_the_surface = [bonded for bonded in statics.plates if not bonded.plate.is_near_surface]
    if not on_the_surface:
        return {}
    bonded = on_the_surface[0]
    position = floats(np.linspace(0, 1, 120) ** 2 * min(bonded.length, _END_ZONE))
    stresses = {"position": position}
    for name, model in STRESS_MODELS.items():
        shear, peel = model(statics.plate_end(bonded, load), position)
        stresses[f"{name}_shear"] = shear
        stresses[f"{name}_peel"] = peel
    return stresses
