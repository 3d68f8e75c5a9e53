"""The static strength and response of a case."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fatigue.analyses.assessment import Assessment
from fatigue.analyses.capacity.cracks import with_crack_width
from fatigue.analyses.capacity.result import Strength
from fatigue.arrays import Floats
from fatigue.case.case import Case, file_warnings
from fatigue.case.keys import edited
from fatigue.case.stations import main_positions, moment_positions
from fatigue.io.case_file import CaseLike, load_case
from fatigue.mechanics.continuous import Station
from fatigue.mechanics.scatter import NORMAL_95
from fatigue.members.beam.corroding_bars import face_warnings, which_bars_corrode
from fatigue.members.girder.actions import StandingLoads
from fatigue.members.girder.strength import shear_strengths
from fatigue.members.registry import member_of
from fatigue.members.static_analysis import PlaceStrength, StaticAnalysis

_MEDIAN_AND_ENDS = (0.0, -NORMAL_95, NORMAL_95)
"""The standard normal variable in the middle and at each end of a 90 % interval."""
_OF_THE_LIVE_LOAD = (
    "The ultimate load and the tables' loads include the dead loads of [loading], such as surfacing. What is left for "
    "traffic has no safety factor, and is spread as the ultimate load is: a vehicle of that weight would do more."
)


def capacity(
    case: CaseLike, *, debonding: str | None = None, anchorage: str | None = None, plate_end: str | None = None
) -> Strength:
    """The static strength and response of a beam, a joint, a column, a wall or a cable.

    Args:
        case: A case, its file, or a dictionary of its tables. It needs no loading.
        debonding, anchorage, plate_end: Models by name, in place of those in the case's [models] table.
    """
    models = {"models.debonding": debonding, "models.anchorage": anchorage, "models.plate_end": plate_end}
    chosen = {key: name for key, name in models.items() if name}
    return strength_of(Assessment(load_case(case)), chosen)


def strength_of(assessment: Assessment, models: Mapping[str, str]) -> Strength:
    """The same, under loads that may be counted already. `models` are by their dotted keys."""
    case = edited(assessment.strengthened.case, dict(models)) if models else assessment.strengthened.case
    analysis = member_of(case).static_analysis()
    web = live_load = None
    if case.inputs.beam is not None:
        webs = shear_strengths(case)
        live_load = _left_for_live_load(case, analysis, webs if case.inputs.stirrups is not None else [])
        web = min(webs, key=lambda place: place.added_load)
        analysis = _with_shear(case, analysis, web)
    analysis = with_crack_width(assessment, analysis)
    own_weight = analysis.own_weight
    load, low, high = (
        max(analysis.ultimate_load * math.exp(z * analysis.error) - own_weight, 0.0) for z in _MEDIAN_AND_ENDS
    )
    notes = [*analysis.notes, *which_bars_corrode(case)]
    warnings = [*file_warnings(case), *analysis.warnings, *_corrosion_warnings(case), *face_warnings(case.inputs)]
    if live_load is not None:
        notes.insert(0, _OF_THE_LIVE_LOAD)
    if case.inputs.beam is not None and case.inputs.beam.self_weight:
        notes.insert(0, "Loads are in addition to the self-weight, and moments and deflections include it.")
    if load == 0:
        warnings.append("The beam cannot carry its own weight.")
    elif live_load == 0:
        warnings.append("The beam cannot carry its dead loads.")
    points = {name: point for name, point in analysis.points.items() if point.load >= own_weight}
    return Strength(
        ultimate_load=load,
        load_interval=(low, high),
        live_load=live_load,
        mode=analysis.mode,
        failure=str(analysis.failure),
        case=case,
        ultimate_moment=analysis.ultimate_moment,
        moment_interval=_moment_interval(analysis),
        design_moment=analysis.design_moment,
        design_load=None if analysis.design_load is None else max(analysis.design_load - own_weight, 0.0),
        shear_capacity=analysis.shear_capacity if web is None else web.strength,
        position=analysis.position,
        places=analysis.places,
        limits=analysis.limits,
        points={name: replace(point, load=point.load - own_weight) for name, point in points.items()},
        ductility=analysis.ductility,
        response=_beyond(own_weight, analysis.response),
        interface=analysis.interface,
        figures=analysis.figures,
        notes=tuple(notes),
        warnings=tuple(warnings),
    )


def _moment_interval(analysis: StaticAnalysis) -> tuple[float, float] | None:
    if not analysis.is_rated_by_moment or analysis.ultimate_moment is None:
        return None
    _, low, high = (analysis.ultimate_moment * math.exp(z * analysis.error) for z in _MEDIAN_AND_ENDS)
    return low, high


def _left_for_live_load(case: Case, bending: StaticAnalysis, webs: list[PlaceStrength]) -> float | None:
    """The load at failure on top of all the dead loads; None where the loading names none."""
    loading = case.inputs.loading
    if loading is None or not (loading.dead_line_load or loading.dead_load or loading.dead_moment):
        return None
    left = [place.load - place.dead_load for place in (*bending.places, *webs)]
    if not bending.places:
        standing, midspan = StandingLoads(case.inputs, loading), [Station(main_positions(case.inputs)[0])]
        left.append(bending.ultimate_load - float(standing.dead(midspan)[0] / standing.per_load(midspan)[0]))
    return max(min(left), 0.0)


def _beyond(own_weight: float, response: Mapping[str, Floats]) -> dict[str, Floats]:
    """From the state under the self-weight alone."""
    if not own_weight or not response:
        return dict(response)
    load = response["load"]
    loads = np.append(own_weight, load[load > own_weight])
    return {name: np.interp(loads, load, values) for name, values in response.items()} | {"load": loads - own_weight}


def _corrosion_warnings(case: Case) -> list[str]:
    if case.inputs.corrosion is None or not case.inputs.corrosion.loss:
        return []
    return [
        "The strength is today's. Corroded beams scatter widely in tests, and one in ten fell below such an interval."
    ]


def _with_shear(case: Case, bending: StaticAnalysis, web: PlaceStrength) -> StaticAnalysis:
    """Shear counts only where the case has a [stirrups] table."""
    strength = case.show(web.strength, "force")
    if case.inputs.stirrups is None:
        note = f"Shear does not count, since the case has no [stirrups] table. With no stirrups the web carries {strength}."
        return replace(bending, notes=(*bending.notes, note))
    load = case.show(max(web.added_load, 0.0), "force")
    note = f"The web carries a shear of {strength}, which a load of {load} causes. Tested beams mostly carried more."
    places = tuple(sorted([*bending.places, web], key=lambda place: place.position)) if bending.places else ()
    bending = replace(bending, notes=(*bending.notes, note), places=places)
    if web.added_load >= bending.ultimate_load - bending.own_weight:
        return bending
    standing = StandingLoads(case.inputs, None)
    stations = [Station(position) for position in moment_positions(case.inputs)]
    moment = float((standing.of_line_load(stations) + web.added_load * standing.per_load(stations)).max())
    in_bending = case.show(bending.ultimate_load - bending.own_weight, "force")
    return replace(
        bending,
        ultimate_load=web.added_load + bending.own_weight,
        ultimate_moment=moment,
        error=web.error * web.load / (web.added_load + bending.own_weight),
        failure=web.failure,
        mode=web.failure.mode,
        position=web.position,
        warnings=(
            *bending.warnings,
            f"Shear comes first. The other figures are of bending, which carries {in_bending}.",
        ),
    )
