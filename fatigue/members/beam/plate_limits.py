"""The moments at which a set of plates ruptures or comes off, by each published model."""

import math
from collections.abc import Iterable
from dataclasses import replace

from fatigue.arrays import floats
from fatigue.mechanics import plate_bond, plate_end
from fatigue.members.beam.bonded import DEBONDING_MODELS, Bonded
from fatigue.members.beam.section_states import SectionStates
from fatigue.members.plates import anchorage_force, effective_length
from fatigue.members.static_analysis import Failure, Limit

COVER_SHEAR = "cover-shear"

_ADHESIVE_MODULUS_RATIO = 2.7
"""Young's modulus over the shear modulus."""
_SECANT_TOLERANCE = 1e-9
_LEAST_POWER = 0.5
"""Of the load, by which a utilisation is taken to grow. It bounds the step of a secant."""


class PlateLimits(SectionStates):
    """Each limit is found as if no other came first."""

    def debonding_strain(self, bonded: Bonded, model: str | None = None) -> float:
        """The rise in a plate's strain, from bonding, at which a flexural crack peels it off."""
        if bonded.plate.is_near_surface:
            return plate_bond.NEAR_SURFACE_STRAIN_SHARE * bonded.plate.rupture_strain
        model = model or self.models.debonding
        if model == "none":
            return math.inf
        if model == COVER_SHEAR:
            return self.strain_with_cover_shear(bonded)
        return DEBONDING_MODELS[model](bonded, self.section.concrete_strength, self.span)

    def _sharing_cover(self, bonded: Bonded) -> list[Bonded]:
        """The sets of plates on the same faces, with this one."""
        on_sides = bonded.plate.on_sides(self.beam)
        on_the_surface = [other for other in self.plates if not other.plate.is_near_surface]
        return [other for other in on_the_surface if other.plate.on_sides(self.beam) == on_sides]

    def strain_with_cover_shear(self, bonded: Bonded, factor: float = plate_bond.COVER_SHEAR_FACTOR) -> float:
        """Said and Wu's strain, lowered by the shear that the plates' force puts on the cover.

        That shear crowds towards the load once the bars yield, so it is not taken to debond a plate before they do.
        The anchorage limit covers that range. Anchors hold the cover on.
        """
        concrete = self.section.concrete_strength
        at_a_crack = plate_bond.said_wu_debonding_strain(concrete, bonded.plate.stiffness)
        if bonded.is_held:
            return at_a_crack
        axial_stiffness = sum(other.plate.modulus * other.plate.area for other in self._sharing_cover(bonded))
        by_cover_shear = plate_bond.cover_shear_strain(concrete, axial_stiffness, bonded.cover_area, factor)
        combined = plate_bond.combined_debonding_strain(at_a_crack, by_cover_shear)
        crushes_before_yield = math.isinf(self.yielding.moment[0])
        last_elastic = self.crushing if crushes_before_yield else self.yielding
        at_yield = float(last_elastic.strain(bonded.depth)[0]) - bonded.substrate
        return min(max(combined, at_yield), at_a_crack)

    def moment_at(self, bonded: Bonded, rise: float) -> float:
        """The moment at which a plate's strain has risen by `rise`."""
        if math.isinf(rise):
            return math.inf
        return float(self.flexure.at_strains(floats([bonded.depth]), floats([rise + bonded.substrate])).moment[0])

    def plate_end(self, bonded: Bonded, load: float) -> plate_end.PlateEnd:
        plate = bonded.plate
        span = self.span
        section = self.section
        return plate_end.PlateEnd(
            width=plate.bonded_width,
            thickness=plate.area / plate.bonded_width,
            modulus=plate.modulus,
            depth=bonded.depth,
            adhesive_thickness=plate.adhesive_thickness,
            adhesive_modulus=plate.adhesive_modulus,
            adhesive_shear_modulus=plate.adhesive_modulus / _ADHESIVE_MODULUS_RATIO,
            beam_width=section.width,
            beam_height=section.height,
            concrete_strength=section.concrete_strength,
            concrete_modulus=section.concrete_modulus,
            cracked=section.cracked,
            uncracked=section.uncracked,
            end_distance=bonded.end,
            moment=load * span.moment_per_load * span.moment_shape(bonded.end),
            shear=load * span.shear_per_load(bonded.end),
            line_load=load * span.line_load_per_load,
        )

    def _end_stress_moment(self, bonded: Bonded, model: str) -> float:
        """The utilisation grows as a power of the load, or nearly, so secants on logarithms find 1."""
        utilisation_of = plate_end.FAILURE_MODELS[model]
        load = self.crushing_moment / self.span.moment_per_load
        utilisation = utilisation_of(self.plate_end(bonded, load))
        if utilisation < 1:
            return math.inf
        power = 1.0
        while abs(math.log(utilisation)) > _SECANT_TOLERANCE:
            previous = utilisation
            load_factor = utilisation ** (-1 / power)
            load *= load_factor
            utilisation = utilisation_of(self.plate_end(bonded, load))
            power = max(math.log(utilisation / previous) / math.log(load_factor), _LEAST_POWER)
        return float(load * self.span.moment_per_load)

    def _anchorage_moment(self, bonded: Bonded, model: str) -> float:
        """One effective length from its end, a cracked section may ask no more than that length anchors."""
        plate = bonded.plate
        concrete = self.section.concrete_strength
        length = min(effective_length(plate, concrete), bonded.length)
        force = anchorage_force(plate, concrete, bonded.ratio, length, model)
        share = self.span.moment_shape(bonded.end + length)
        near_its_end = replace(bonded, substrate=bonded.substrate * share)
        moment = self.moment_at(near_its_end, force / (plate.modulus * plate.area))
        return float(max(moment, self.section.cracking_moment) / share)

    def plate_limits(self, bonded: Bonded, by_every_model: bool = False) -> list[Limit]:
        """By the models that the case chooses, and on request by the others too, whose limits do not count."""

        def asked_for(names: Iterable[str], chosen: str) -> list[str]:
            return [name for name in names if by_every_model or name == chosen]

        plate = bonded.plate
        models = self.models
        limits = []
        if not plate.is_steel:
            moment = self.moment_at(bonded, plate.rupture_strain - plate.prestrain)
            limits.append(Limit(Failure.PLATE_RUPTURE, "", moment))
        for name in asked_for([COVER_SHEAR, *DEBONDING_MODELS], models.debonding):
            moment = self.moment_at(bonded, self.debonding_strain(bonded, name))
            limits.append(Limit(Failure.CRACK_INDUCED_DEBONDING, name, moment, counts=name == models.debonding))
        if bonded.is_held:
            return limits
        for name in asked_for(plate_bond.ANCHORAGE_MODELS, models.anchorage):
            moment = self._anchorage_moment(bonded, name)
            limits.append(Limit(Failure.ANCHORAGE, name, moment, counts=name == models.anchorage))
        if not plate.is_near_surface:
            for name in asked_for(plate_end.FAILURE_MODELS, models.plate_end):
                moment = self._end_stress_moment(bonded, name)
                limits.append(Limit(Failure.PLATE_END, name, moment, counts=name == models.plate_end))
        return limits
