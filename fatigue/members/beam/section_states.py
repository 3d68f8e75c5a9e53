"""A beam's section with its plates in place, and its states on first loading up to crushing."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from fatigue.arrays import Floats, Real, floats
from fatigue.case.case import Case
from fatigue.case.schema.plates import Plate
from fatigue.mechanics import prestress
from fatigue.mechanics.flexure import Flexure, States
from fatigue.mechanics.section import Section
from fatigue.mechanics.span import stiffened_curvature
from fatigue.members.beam.bonded import Bonded, layer_of
from fatigue.members.beam.section import main_layer, plain_section, rupture_stresses, tendons_of
from fatigue.members.beam.span import own_weight_load, span_of
from fatigue.members.beam.unbonded import FreeTendons
from fatigue.members.static_analysis import Failure, Limit

_NEVER_YIELDS = 100.0
"""A strain far beyond any crushing, which stands for the yield of fibres."""


class SectionStates:
    """The section of a case, as `plain` without its plates and as `section` with them."""

    def __init__(self, case: Case) -> None:
        inputs = case.inputs
        assert inputs.beam is not None
        self.case = case
        self.beam = inputs.beam
        self.models = inputs.models
        self.span = span_of(inputs)
        self.bars = main_layer(inputs)
        self.plain = plain_section(inputs)
        self.is_prestressed = any(x.effective_stress or not x.is_bonded for x in tendons_of(inputs).values())
        self._refuse_crushing_prestress()
        self._with_constant_forces = self.plain
        self._free_tendons = self._tendons_that_stretch()
        if self._free_tendons is not None:
            self.plain = self._free_tendons.as_bonded_layers()
        self.plain_crushing = Flexure(self.plain).at_crushing()
        ruptures = [limit.moment for limit in self._ruptures(self.plain)]
        self.plain_crushing_moment = min([float(self.plain_crushing.moment[0]), *ruptures])
        self.plates: list[Bonded] = []
        for key, plate in enumerate(inputs.plates):
            if plate.area > 0:
                self.plates.append(self._place(plate, key, layer=len(self.plain.layers) + len(self.plates)))
        self.section: Section = replace(self.plain, layers=(*self.plain.layers, *map(layer_of, self.plates)))
        self.flexure = Flexure(self.section)
        self.crushing = self.flexure.at_crushing()
        self.crushing_moment = float(self.crushing.moment[0])

    def _refuse_crushing_prestress(self) -> None:
        tendons = tendons_of(self.case.inputs).values()
        if not tendons:
            return
        faces = floats([0.0, self.beam.height])
        strains = sum(
            prestress.strain_under_prestress(self.plain, x.area * x.effective_stress, x.depth, faces) for x in tendons
        )
        greatest = -self.plain.concrete_modulus * float(np.min(strains))
        if greatest >= self.plain.concrete_strength:
            raise self.case.error(
                f"tendons would crush the section with no load on it: they cause {self.case.show(greatest, 'stress')} in "
                f"concrete of {self.case.show(self.plain.concrete_strength, 'stress')}. Lower their stress or area, or "
                "bring them nearer the centroid."
            )

    def _tendons_that_stretch(self) -> FreeTendons | None:
        inputs = self.case.inputs
        free = {index: x for index, x in tendons_of(inputs).items() if not x.is_bonded and not x.constant_force}
        if not free:
            return None
        return FreeTendons(self.plain, free, self.beam, self.span, own_weight_load(inputs) * self.span.moment_per_load)

    def _ruptures(self, section: Section) -> list[Limit]:
        """Of bars and tendons of fibres; infinite where the concrete crushes first."""
        limits = []
        for index, strength in rupture_stresses(self.case.inputs).items():
            layer = section.layers[index]
            if layer.has_constant_force:
                continue
            strain = floats([strength / layer.modulus - layer.initial_strain])
            moment = float(Flexure(section).at_strains(floats([layer.depth]), strain).moment[0])
            limits.append(
                Limit(Failure.BAR_RUPTURE if index < len(self.case.inputs.bars) else Failure.TENDON_RUPTURE, "", moment)
            )
        return limits

    def _place(self, plate: Plate, key: int, layer: int) -> Bonded:
        beam = self.beam
        if plate.depth is not None:
            depth = plate.depth
        elif plate.is_near_surface:
            depth = beam.height
        else:
            thickness = plate.area / plate.bonded_width
            depth = beam.height + thickness / 2
        faces = min(plate.count, 2) * beam.height if plate.on_sides(beam) else beam.width_at(beam.height)
        end = plate.end_distance or 0.0
        return Bonded(
            plate=plate,
            key=key,
            layer=layer,
            depth=depth,
            substrate=self._strain_at_bonding(plate, key, depth),
            faces=faces,
            ratio=min(plate.bonded_width / faces, 1.0),
            end=end,
            length=self.span.peak_position - end,
        )

    def _strain_at_bonding(self, plate: Plate, key: int, depth: float) -> float:
        moment = plate.moment_at_bonding or 0.0
        if plate.strain_at_bonding is not None or not (moment or self.is_prestressed):
            return plate.strain_at_bonding or 0.0
        plain = self._from_no_moment(
            Flexure(self.plain).curve(self.plain_crushing.curvature[0], points=200), self.plain
        )
        if moment >= plain.moment[-1]:
            raise self.case.error(
                f"plates.{key}.moment_at_bonding is {self.case.show(moment, 'moment')}, more "
                f"than the plain beam carries ({self.case.show(plain.moment[-1], 'moment')}). Reduce it."
            )
        return float(np.interp(moment, plain.moment, plain.strain(depth)))

    def _from_no_moment(self, curve: States, section: Section) -> States:
        """Tendons camber the section, so a curve from no curvature starts at a moment."""
        return prestress.with_uncracked_start(curve, section, 0.0) if self.is_prestressed else curve

    @property
    def _bare_length(self) -> float:
        """From a support to the nearest end of a plate."""
        return min((bonded.end for bonded in self.plates), default=0.0)

    @cached_property
    def yielding(self) -> States:
        """First yield of the deepest bars; infinite where the concrete crushes first."""
        bars = self.section.layers[self.bars]
        strain = min(bars.yield_strength / bars.modulus - bars.initial_strain, _NEVER_YIELDS)
        return self.flexure.at_strains(floats([bars.depth]), floats([strain]))

    @cached_property
    def curve(self) -> States:
        """The cracked section's states up to crushing, whatever the plates' limits."""
        curve = self.flexure.curve(self.crushing.curvature[0], self.yielding.curvature[0], points=240)
        return self._from_no_moment(curve, self.section)

    def on_first_loading(self, load: Real, values: Floats) -> Real:
        """One of the quantities of that curve, at a load."""
        return np.interp(load * self.span.moment_per_load, self.curve.moment, values)

    def curvature(self, moment: Floats) -> Floats:
        """At a crack."""
        return np.interp(moment, self.curve.moment, self.curve.curvature)

    def deflection(self, load: Floats) -> Floats:
        """At midspan, from the unloaded state, with tension stiffening and with no plate beyond its end."""
        camber = self.section.prestress_moment / self.section.uncracked.stiffness

        def plated(moment: Floats, position: Floats) -> Floats:
            return stiffened_curvature(self.section, moment, self.curvature(moment) + camber)

        if not self._bare_length:
            return self.span.deflection(load, plated)
        plain = self._from_no_moment(Flexure(self.plain).curve(self.plain_crushing.curvature[0]), self.plain)
        plain_camber = self.plain.prestress_moment / self.plain.uncracked.stiffness

        def partly_plated(moment: Floats, position: Floats) -> Floats:
            bare = stiffened_curvature(
                self.plain, moment, np.interp(moment, plain.moment, plain.curvature) + plain_camber
            )
            return np.where(position < self._bare_length, bare, plated(moment, position))

        return self.span.deflection(load, partly_plated)
