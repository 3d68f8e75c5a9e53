"""The elastic stresses of a beam in service, which prestress makes other than proportional to the load."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from fatigue.arrays import Floats, Real, floats
from fatigue.loading.programme import Programme
from fatigue.mechanics import prestress, service
from fatigue.mechanics.flexure import States
from fatigue.mechanics.section import Section
from fatigue.members.beam.section_states import SectionStates
from fatigue.members.beam.unbonded import service_states


class ServiceStresses(SectionStates):
    """A prestressed section is read from a table of its states, and any other is the cracked section."""

    @cached_property
    def effective_section(self) -> Section:
        """With any plates, and with any unbonded tendons at their effective force."""
        layers = self._with_constant_forces.layers
        return replace(self._with_constant_forces, layers=(*layers, *self.section.layers[len(layers) :]))

    @cached_property
    def in_service(self) -> States:
        """The elastic states of a prestressed section."""
        if self._free_tendons is None:
            return service_states(self.section)
        return self._free_tendons.in_service(self.effective_section, self.crushing_moment)

    @property
    def decompression_moment(self) -> float | None:
        return prestress.decompression_moment(self.in_service, self.section) if self.is_prestressed else None

    def _in_service_at(self, moment: Real, values: Floats) -> Floats:
        return floats(np.interp(moment, self.in_service.moment, values))

    def layer_stress(self, layer: int, moment: Floats) -> Floats:
        """Elastic, as are the next four."""
        if not self.is_prestressed:
            return service.layer_stress(self.section, layer, moment)
        return self._in_service_at(moment, self.in_service.stress[:, layer])

    def concrete_stress(self, moment: Floats) -> Floats:
        """At the face in compression."""
        if not self.is_prestressed:
            return service.concrete_stress(self.section, moment)
        return self._in_service_at(moment, self.section.concrete_modulus * self.in_service.top_strain)

    def soffit_stress(self, moment: Floats) -> Floats:
        """The compression that prestress leaves at the other face."""
        strain = self._in_service_at(moment, self.in_service.strain(self.beam.height))
        return floats(self.section.concrete_modulus * np.maximum(-strain, 0.0))

    def elastic_load(self, load: Real, depth: float) -> Real:
        """The load that would strain the cracked section as much at a depth, with no prestress."""
        if not self.is_prestressed:
            return load
        lever = self.span.moment_per_load
        strain = np.interp(load * lever, self.in_service.moment, self.in_service.strain(depth))
        return strain / self.section.cracked.strain(lever, depth)

    def stress_ranges(self, layer: int, programme: Programme) -> Floats:
        """Of a bonded layer, in each block."""
        depth, modulus = self.section.layers[layer].depth, self.section.layers[layer].modulus
        ranges = self.elastic_load(programme.high, depth) - self.elastic_load(programme.low, depth)
        return floats(modulus * self.section.cracked.strain(self.span.moment_per_load, depth) * ranges)
