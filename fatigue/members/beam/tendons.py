"""The fatigue of a beam's tendons, and what else there is to say of them."""

import numpy as np

from fatigue.arrays import Floats, floats
from fatigue.case.schema.inputs import Inputs
from fatigue.case.schema.tendons import Tendon
from fatigue.codes.tendon_curves import TENDON_CURVES
from fatigue.growth.law import load_intensity
from fatigue.loading.programme import Programme
from fatigue.mechanics import prestress
from fatigue.mechanics.materials import modulus_of_rupture
from fatigue.mechanics.scatter import NORMAL_95, Scatter
from fatigue.mechanics.sn_lines import FRP_SCATTER, frp_damage
from fatigue.members.beam.section import has_fibre_bars, has_tension_bars, tendons_of
from fatigue.members.beam.statics import BeamStatics
from fatigue.members.member import Wear
from fatigue.members.static_analysis import NamedFigure

STEEL_SCATTER = 0.35
"""Of log10 life. It is assumed, and sets how far the median lies above the code's characteristic curve."""
UNTESTED = (
    "No test here checks tendons in fatigue. The median of steel ones is the Eurocode's characteristic curve, taken as the "
    "5 % life, with an assumed scatter; fibres follow an assumed line. Anchorages and the fretting at deviators are left out."
)


def fibre_wear(fibre: str, strength: float, least: Floats, greatest: Floats, caveat: str) -> Wear:
    intensity = load_intensity(np.maximum(least, 0.0), np.maximum(greatest, 0.0), strength)
    return Wear(
        damage=frp_damage(fibre, floats(intensity)),
        ranges=greatest - least,
        scatter=Scatter(least=FRP_SCATTER),
        formula="log N = (1 - S) / k, S = (f_max - f_min) / (f_u - f_min)",
        source="assumed",
        caveat=caveat,
    )


def tendon_wear(inputs: Inputs, tendon: Tendon, least: Floats, greatest: Floats) -> Wear:
    """With the bars on a design curve, steel tendons are on the Eurocode's."""
    # Above the neutral axis, more load means less stress.
    least, greatest = np.minimum(least, greatest), np.maximum(least, greatest)
    if not tendon.is_steel:
        return fibre_wear(
            tendon.material, tendon.strength, least, greatest, "an S-N line of the tendons that is assumed"
        )
    ranges = greatest - least
    curve = TENDON_CURVES[tendon.fatigue_detail]
    source = "EN 1992-1-1:2004, Table 6.4N"
    if inputs.bar_fatigue.is_design_curve:
        factor = inputs.checks.eurocode.gamma_s_fat
        damage = curve.in_use(factor, is_corroding=False).damage(ranges)
        formula = f"N = N* (range_Rsk / ({factor:g} range))^k"
        return Wear(damage=damage, ranges=ranges, scatter=Scatter(least=0.0), formula=formula, source=source)
    return Wear(
        damage=curve.in_use(1.0, is_corroding=False).damage(ranges) / 10 ** (NORMAL_95 * STEEL_SCATTER),
        ranges=ranges,
        scatter=Scatter(least=STEEL_SCATTER),
        formula="N = 3.8 N* (range_Rsk / range)^k",
        source=f"assumed, from {source}",
        caveat="a life of tendons that no test here checks",
    )


def likeliest_to_fail(wears: list[Wear], count: Floats) -> Wear:
    """Of several sets of tendons, the one with the shortest 5 % life."""
    return max(wears, key=lambda wear: float(np.sum(wear.damage @ count)) * 10 ** (NORMAL_95 * wear.scatter.least))


def bond_difference(statics: BeamStatics) -> float:
    """The factor on the bars' stress range beside bonded tendons, which slip more; EN 1992-1-1:2004, 6.8.2(2)."""
    inputs, height = statics.case.inputs, statics.beam.height
    bonded = [x for x in tendons_of(inputs).values() if x.is_bonded and (x.depth or 0.0) > height / 3]
    if not bonded or not has_tension_bars(inputs) or has_fibre_bars(inputs):
        return 1.0
    bars = [layer for layer in inputs.bars if layer.depth > height / 3]
    bar_diameter = max(layer.diameter or 0.0 for layer in bars)
    largest = max(bonded, key=lambda tendon: tendon.area)
    if largest.bond == "pre-tensioned":
        ratio, diameter = 0.6, 1.75 * largest.strand_diameter / 3
    else:
        strength = inputs.design.concrete_strength or statics.section.concrete_strength
        ratio, diameter = float(np.interp(strength, [50, 70], [0.5, 0.25])), largest.bundle_diameter
    areas = sum(layer.total_area for layer in bars), sum(tendon.area for tendon in bonded)
    return prestress.bond_difference_factor(*areas, ratio, (bar_diameter or diameter) / diameter)


def bar_stress_ranges(statics: BeamStatics, programme: Programme) -> Floats:
    """Of the main layer. Tendons slip only at an open crack, so that factor is on the tensile part of a range alone."""
    ranges = statics.stress_ranges(statics.bars, programme)
    factor = bond_difference(statics)
    if factor == 1:
        return ranges
    greatest = statics.layer_stress(statics.bars, statics.span.moment_per_load * programme.high)
    return floats(ranges + (factor - 1) * np.clip(greatest, 0.0, ranges))


def tendon_figures(statics: BeamStatics, ultimate_moment: float, own_weight: float) -> list[NamedFigure]:
    tendons = tendons_of(statics.case.inputs)
    figures = []
    if (moment := statics.decompression_moment) is not None:
        load = moment / statics.span.moment_per_load - own_weight
        figures.append(NamedFigure("decompression_moment_kNm", "Moment at decompression", moment, "moment"))
        figures.append(NamedFigure("decompression_load_kN", "Load at decompression", load, "force"))
    unbonded = [index for index, tendon in tendons.items() if not tendon.is_bonded]
    if unbonded:
        stress = prestress.at_moments(statics.curve, floats([ultimate_moment])).stress[0]
        force = float(sum(stress[index] * tendons[index].area for index in unbonded))
        figures.append(NamedFigure("tendon_force_kN", "Force in the unbonded tendons at failure", force, "force"))
    return figures + deviator_figures(statics.case.inputs)


def deviator_figures(inputs: Inputs) -> list[NamedFigure]:
    stresses = _deviator_stresses(inputs)
    return (
        [NamedFigure("deviator_stress_MPa", "Bending stress at a deviator", max(stresses), "stress")]
        if stresses
        else []
    )


def _deviator_stresses(inputs: Inputs) -> list[float]:
    return [
        prestress.deviator_bending_stress(tendon.modulus, tendon.rod_radius, tendon.saddle_radius)
        for tendon in tendons_of(inputs).values()
        if tendon.rod_radius is not None and tendon.saddle_radius is not None
    ]


def tendon_notes(statics: BeamStatics) -> list[str]:
    show = statics.case.show
    return [
        f"Bending over a deviator adds {show(stress, 'stress')} to a rod's outer fibre. It limits neither the capacity nor "
        "the life here, since the tested beams carried more. It needs a check of its own."
        for stress in _deviator_stresses(statics.case.inputs)
    ]


def tendon_warnings(statics: BeamStatics, least_moment: float) -> list[str]:
    tendons = tendons_of(statics.case.inputs).values()
    if not tendons:
        return []
    found = [UNTESTED]
    if any(not tendon.is_bonded and tendon.constant_force for tendon in tendons):
        found.append("Unbonded tendons are taken to keep their effective force, so their own fatigue is not assessed.")
    if statics.case.inputs.corrosion is not None:
        found.append(
            "Corrosion acts on the bars alone. Tendons are taken as sound, and a corroded one may break at any time."
        )
    top_tension = -float(statics.concrete_stress(floats([least_moment]))[0])
    if statics.is_prestressed and top_tension > modulus_of_rupture(statics.section.concrete_strength):
        found.append(
            f"Under the least load the prestress cracks the opposite face, at {statics.case.show(top_tension, 'stress')} "
            "of tension. That is not modelled."
        )
    return found
