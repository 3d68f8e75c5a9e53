"""The force in one set of plates, as a debonding crack runs from the point of peak moment towards their end.

Over the debonded length the plate has one force. It must stretch as much as the concrete beside it, so
that force is the mean of the bonded force over that length, and the bars take the moment that it sheds.
Bars at yield can take no more: the plate then keeps its force and a hinge opens. Ahead of the tip the
plate is a bonded joint. docs/theory.md has the derivation.
"""

import math

import numpy as np

from fatigue.arrays import Floats, Real, floats
from fatigue.members import plates
from fatigue.members.beam.bonded import Bonded
from fatigue.members.beam.cyclic_deflection import Deflection
from fatigue.members.beam.span import own_weight_load
from fatigue.members.beam.statics import BeamStatics
from fatigue.members.static_analysis import Failure

_USUAL_BETA = 6.0
"""An exponent with which to rank sets of plates, before any constants are chosen."""
_NO_LOAD = 1e-9
"""A load that is as good as none, but whose plate force can be divided by."""
_NO_YIELD = 1e9
"""Stands for the yield strength of fibres."""
_AT_THE_END = (Failure.ANCHORAGE, Failure.PLATE_END)


class Debonding:
    """F is the rise in plate force since bonding. Tables are by the crack lengths in `crack`.

    Attributes:
        force_per_load: The elastic change of F.
        limit: The F at which the plates debond under a static load.
        lever: The plates' lever arm.
        bar_per_shed: The rise in the bars' stress for each unit of F that the plates shed.
        rise: The stress at the crack's tip over its value with no crack, for one force.
    """

    def __init__(self, statics: BeamStatics, bonded: Bonded) -> None:
        self.statics = statics
        self.bonded = bonded
        self.plate = bonded.plate
        self.axial_stiffness = self.plate.modulus * self.plate.area
        self.decay = plates.decay_rate(self.plate)
        self.crack = plates.crack_nodes(bonded.length, self.decay, even=100, near_end=80)
        self.rise = plates.shear_lag_rise(self.crack, bonded.length, self.decay)
        self._position = statics.span.peak_position - self.crack
        self._moment_share = statics.span.moment_shape(self._position)
        cracked = statics.section.cracked
        self._bars = statics.section.layers[statics.bars]
        self.lever = bonded.depth - cracked.neutral_axis / 3
        self.bar_per_shed = self._bars.modulus * statics.plain.cracked.strain(self.lever, self._bars.depth)
        elastic_strain = cracked.strain(statics.span.moment_per_load, bonded.depth)
        self.force_per_load: Floats = self.axial_stiffness * elastic_strain * self._mean(self._moment_share)
        self.limit = self._debonding_force()

    def _debonding_force(self) -> float:
        """By the debonding strain, unless a measured capacity or the plates' end sets it."""
        statics = self.statics
        strain = statics.debonding_strain(self.bonded)
        limiting_strain = strain if math.isfinite(strain) else self.plate.rupture_strain
        by_strain = self.axial_stiffness * limiting_strain
        load = statics.beam.static_capacity
        if load is None:
            limits = statics.plate_limits(self.bonded)
            at_the_end = [limit.moment for limit in limits if limit.failure in _AT_THE_END]
            end_fails = min(at_the_end, default=math.inf)
            middle_fails = min(statics.moment_at(self.bonded, strain), statics.crushing_moment)
            if end_fails >= middle_fails:
                return by_strain
            load = end_fails / statics.span.moment_per_load
        else:
            load += own_weight_load(statics.case.inputs)
        force = float(self.bonded_force(load)[0])
        return force if force > 0 else by_strain  # a plate that carried nothing at that load was not what failed

    def endurance(self) -> float:
        """A measure of the debonding life that holds for any loading."""
        drive = self.force_per_load * self.rise / self.limit
        return float(self._integral(drive**-_USUAL_BETA)[-1])

    def _integral(self, values: Floats) -> Floats:
        """Over the debonded length, by trapezia. scipy.integrate would slow the start of every prediction."""
        strips = np.diff(self.crack) * (values[1:] + values[:-1]) / 2
        return np.concatenate([[0.0], np.cumsum(strips)])

    def _mean(self, values: Floats) -> Floats:
        return np.concatenate([values[:1], self._integral(values)[1:] / self.crack[1:]])

    def at(self, crack: Floats, table: Floats) -> Floats:
        return np.interp(crack, self.crack, table)

    def force_on_first_loading(self, load: Real, moment_share: Real = 1.0) -> Floats:
        """With no crack, where the moment is a share of its peak. The strain at bonding follows the moment.

        Debonding limits are strains, so a steel plate that has yielded still counts its whole strain.
        """
        strain = self.statics.on_first_loading(load * moment_share, self.statics.curve.strain(self.bonded.depth))
        return floats(self.axial_stiffness * np.maximum(strain - self.bonded.substrate * moment_share, 0.0))

    def bonded_force(self, load: float) -> Floats:
        """Along the plate with no crack."""
        return self.force_on_first_loading(load, self._moment_share)

    def least_force(self, greatest_load: float) -> float:
        """The plate sheds force only until the bars yield."""
        statics = self.statics
        bar_stress = statics.on_first_loading(greatest_load, statics.curve.stress[:, statics.bars])
        until_yield = max(min(self._bars.yield_strength, _NO_YIELD) - float(bar_stress), 0.0)
        return float(self.force_on_first_loading(greatest_load)[0] - until_yield / self.bar_per_shed)

    def peak_force(self, greatest_load: float) -> Floats:
        """F by crack length."""
        return np.maximum(self._mean(self.bonded_force(greatest_load)), self.least_force(greatest_load))

    def elastic_fall(self, first: Real, second: Real) -> Real:
        """The fall from one load to another, less what prestress takes of it."""
        return self.statics.elastic_load(first, self.bonded.depth) - self.statics.elastic_load(
            second, self.bonded.depth
        )

    def unloaded_to(self, loads: Floats, greatest_load: float) -> Floats:
        """F by load (rows) and crack length. Unloading is elastic, so yield leaves a residual force."""
        return self.peak_force(greatest_load) - np.outer(self.elastic_fall(greatest_load, loads), self.force_per_load)

    def uncracked_at(self, loads: Floats, greatest_load: Real) -> Floats:
        """The same with no crack."""
        return floats(
            self.force_on_first_loading(greatest_load)
            - self.elastic_fall(greatest_load, loads) * self.force_per_load[0]
        )

    def tip_demand(self, greatest_load: float) -> Floats:
        """The stress at the tip under the greatest load, over its value with no crack."""
        force = np.maximum(self.peak_force(greatest_load), _NO_LOAD * self.force_per_load)
        demand: Floats = force / force[0] * self.rise
        return demand

    def added_deflection(self, greatest_load: float, crack: Floats) -> Deflection:
        """With a crack in one half of the span. Bond lives scatter widely, so the other half lags far behind."""
        bonded = self.bonded_force(greatest_load)
        extra_stretch = (self.peak_force(greatest_load) - self._mean(bonded)) * self.crack / self.axial_stiffness
        at_peak = self._shed_deflection(bonded) + self.hinge_deflection(extra_stretch)
        flexibility = self._shed_deflection(self.force_per_load[0] * self._moment_share)
        return Deflection.of(self.at(crack, at_peak), self.at(crack, flexibility), greatest_load)

    def _shed_deflection(self, bonded_force: Floats) -> Floats:
        """By virtual work, from the moment that evening out this force hands to the plain section."""
        evened = self._mean(bonded_force) * self._integral(self._position)
        shed_moment = self.lever * (self._integral(bonded_force * self._position) - evened)
        return floats(shed_moment / self.statics.plain.cracked.stiffness / 2)

    def hinge_deflection(self, extra_stretch: Floats) -> Floats:
        """From the hinge that opens where the bars yield, to stretch the plate by this much."""
        rotation = extra_stretch / (self.bonded.depth - self.statics.section.cracked.neutral_axis)
        return floats(rotation * self._position[0] / 2)
