"""The fatigue of a beam's bars and concrete."""

from dataclasses import replace

from fatigue.arrays import Floats, floats
from fatigue.case.case import Case
from fatigue.case.schema.inputs import Inputs
from fatigue.codes.bar_curve import DesignCurve
from fatigue.codes.registry import CODES
from fatigue.loading.programme import Programme
from fatigue.mechanics import corrosion, service
from fatigue.mechanics.scatter import Scatter
from fatigue.mechanics.section import Section
from fatigue.mechanics.sn_lines import BAR_SCATTER, CONCRETE_SCATTER, KNEE, HelgasonHanson, median_concrete_damage
from fatigue.members.beam.corroded import corrosion_warnings, loss_of
from fatigue.members.beam.corroding_bars import thickest_in_outer_row
from fatigue.members.beam.own_curve import own_curve_warnings, own_curve_wear
from fatigue.members.member import Step, Wear


def _design_curve(inputs: Inputs) -> DesignCurve:
    """The chosen code's curve for the thickest bars of the outer row, which are the weakest."""
    table = inputs.bar_fatigue
    diameter = thickest_in_outer_row(inputs)
    curve = CODES[table.curve].bar_curve(table.detail, diameter, table.mandrel_diameter)
    return curve.in_use(inputs.checks.eurocode.gamma_s_fat, is_corroding=loss_of(inputs) > 0)


def bar_wear(inputs: Inputs, stress_ranges: Floats, least_stresses: Floats | None = None) -> Wear:
    """On the S-N curve that the case chooses. Only a mean-stress correction needs the least stresses."""
    table = inputs.bar_fatigue
    if table.sn_curve is not None:
        return own_curve_wear(table.sn_curve, stress_ranges, least_stresses)
    if table.is_design_curve:
        damage = _design_curve(inputs).damage(stress_ranges)
        return Wear(
            damage=damage,
            ranges=stress_ranges,
            scatter=Scatter(least=0.0),
            formula=f"N = N* (range_Rsk / ({inputs.checks.eurocode.gamma_s_fat:g} range))^k",
            source=table.curve,
        )
    line = HelgasonHanson(knee=max(KNEE, table.fatigue_limit or 0.0), tail_slope=table.tail_slope)
    scatter = Scatter(
        least=BAR_SCATTER if table.scatter is None else table.scatter,
        knee=KNEE,
        widening=line.widening if table.scatter is None else 0.0,
        cut_off=table.fatigue_limit,
        cut_off_cov=table.fatigue_limit_cov,
    )
    loss = loss_of(inputs)
    pits = f"; times {corrosion.pitted_life_share(loss):.3g} for pits" if loss else ""
    pitted = replace(line, tail_slope=corrosion.pitted_tail_slope(table.tail_slope, loss))
    return Wear(
        damage=pitted.damage(stress_ranges) / corrosion.pitted_life_share(loss),
        ranges=stress_ranges,
        scatter=scatter,
        added_scatter=corrosion.pitted_scatter(loss),
        caveat="the few tests of corroded bars" if loss else "",
        formula=f"log N = 6.969 - 0.005555 f_r in MPa; below {line.knee:g} MPa, N grows as f_r^-{pitted.tail_slope:.3g}{pits}",
        source="Helgason and Hanson",
    )


def concrete_wear(section: Section, moment_per_load: float, programme: Programme) -> Wear:
    """At the compression face, on the elastic stress of the cracked section."""
    least, greatest = service.concrete_stress(section, moment_per_load * floats([programme.low, programme.high]))
    return wear_of_concrete(section, least, greatest)


def wear_of_concrete(section: Section, least: Floats, greatest: Floats) -> Wear:
    damage = median_concrete_damage(least, greatest, section.concrete_strength)
    return Wear(
        damage=damage,
        ranges=greatest - least,
        scatter=Scatter(least=CONCRETE_SCATTER),
        formula="log N = 14 (1 - E_max) / sqrt(1 - R), E = f / (1.15 f_c)",
        source="assumed, after EN 1992-2",
        caveat="an S-N line of concrete that is assumed",
    )


def concrete_step(stress: float) -> Step:
    return Step("Peak concrete stress", stress, "stress", "E_c M x / EI", "cracked section")


def bar_warnings(case: Case, peak_stress: float, yield_strength: float) -> list[str]:
    """Doubts about the bars' S-N curve."""
    found = corrosion_warnings(case)
    table = case.inputs.bar_fatigue
    if peak_stress >= yield_strength:
        found.append(
            f"The bars yield at the peak load (yield strength {case.show(yield_strength, 'stress')}). "
            "Their S-N line is for elastic cycles, so the bar life is uncertain."
        )
    if table.sn_curve is not None:
        return found + own_curve_warnings(case, table.sn_curve)
    if table.is_design_curve:
        found.append(f"The bar life is from the design curve of {table.curve}, and is not a median.")
        return [*found, *CODES[table.curve].curve_warnings]
    if table.detail != "straight":
        found.append(
            f"The bars' median curve is for straight bars, and overrates {table.detail} ones. Set bar_fatigue.curve."
        )
    if table.fatigue_limit:
        found.append(
            f"bar_fatigue.fatigue_limit makes ranges under {case.show(table.fatigue_limit, 'stress')} safe. "
            "No test supports a safe range: bars have broken at 131 MPa."
        )
    return found
