"""The plated beam. `debonding` has the mechanics of its crack."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import ClassVar

import numpy as np

from fatigue.arrays import Floats, Real, floats
from fatigue.case.case import Case, with_tables
from fatigue.growth.law import Cycles, Shape, load_intensity, load_levels, residual_strength
from fatigue.io.runs import Variable
from fatigue.loading.programme import Programme
from fatigue.members import plates
from fatigue.members.beam.assumptions import BEAM_ASSUMPTIONS
from fatigue.members.beam.cyclic_deflection import Deflection, cracked_share
from fatigue.members.beam.reinforcement import reinforcement_wear
from fatigue.members.beam.response import beam_analysis, with_design_value
from fatigue.members.member import BOND_ASSUMPTIONS, Mode, Step, Wear
from fatigue.members.plain_beam import Cycling, PlainBeam
from fatigue.members.plated_beam.debonding import Debonding
from fatigue.members.plated_beam.tie import ANCHOR_CYCLES, Tie
from fatigue.members.plated_beam.tied_beam import TiedBeam
from fatigue.members.static_analysis import StaticAnalysis

FORCE_ERROR_RATIO = 2.5
"""The error of the plate's debonding force over that of the beam's capacity, which the bars mostly carry."""
_LEAST_ROOM = 1e-3
"""Of the debonding force above the least force, as a share of it. With less the plate is overloaded anyway."""
_LITTLE_DAMAGE = 1e-4
"""A Miner sum in one pass, at which hardly any plate breaks in the first."""


def _case_without_plates(case: Case) -> Case:
    """The plain beam, as new."""
    assert case.inputs.beam is not None
    untested = case.inputs.beam.model_copy(update={"static_capacity": None, "proven_load": None})
    return with_tables(case, beam=untested, plates=(), past=None)


class PlatedBeam(PlainBeam):
    """The crack is that of the set of plates which debonds first."""

    mode = Mode.DEBONDING
    is_calibrated = True
    has_one_shape = False
    borrows_constants: ClassVar[Mapping[str, str]] = {"joint": plates.BORROWED_CONSTANTS}
    assumptions = (
        *BOND_ASSUMPTIONS,
        *BEAM_ASSUMPTIONS,
        "Debonding starts at the peak moment. Over the debonded length the plate has one force, and unloading is elastic.",
        "Anchors do not slow debonding, and hold a debonded plate only briefly. The fatigue line of the fibres is assumed.",
        "When the plates are lost, the plain beam goes on with the damage that it has.",
    )
    drawn_histories = ("crack_length", "slip", "deflection", "bar_stress_range", "plate_stress", "residual_strength")

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        beam = self.statics.beam
        if beam.static_capacity is None:
            self._plates_fail_at = self.statics.plate_strength / self.moment_per_load()
        else:
            self.capacity = beam.static_capacity + self.own_weight
            self._plates_fail_at = self.capacity
            self.capacity_cov = beam.static_capacity_cov

    @cached_property
    def debonding(self) -> Debonding:
        each_set = [Debonding(self.statics, bonded) for bonded in self.statics.plates]
        return min(each_set, key=Debonding.endurance)

    @cached_property
    def bond_length(self) -> float:  # type: ignore[override]
        return self.debonding.bonded.length

    @cached_property
    def without_plates(self) -> PlainBeam:  # type: ignore[override]
        return PlainBeam(_case_without_plates(self.case))

    @cached_property
    def tied(self) -> TiedBeam | None:
        """What goes on once an anchored plate has debonded. Several sets of plates are all lost with the first."""
        is_plain_steel = not self.case.inputs.tendons and self.bars.takes_compression
        if len(self.statics.plates) > 1 or not self.debonding.plate.is_anchored or not is_plain_steel:
            return None
        return TiedBeam(Tie(self.debonding), self, self.without_plates)

    def static_analysis(self) -> StaticAnalysis:
        statics = self.statics
        if statics.plate_helps:
            return super().static_analysis()
        plain = self.without_plates.statics
        analysis = beam_analysis(statics, plain.first_limit, plain.capacity_error, bending=plain)
        warning = (
            f"The plates fail by {statics.first_limit.failure} below the strength of the plain beam, "
            "so they add nothing."
        )
        return with_design_value(replace(analysis, warnings=(*analysis.warnings, warning)), statics)

    def _debonding_force(self, strength: Real) -> Real:
        return self.debonding.limit * strength**FORCE_ERROR_RATIO

    def least_strength(self, load: Floats) -> Floats:
        force_ratio = self.debonding.force_on_first_loading(load) / self.debonding.limit
        by_force = force_ratio ** (1 / FORCE_ERROR_RATIO)
        return np.maximum(load / self._plates_fail_at, by_force)

    def peak_ratio(self, load: Floats, strength: Real = 1.0, greatest_load: float | None = None) -> Floats:
        greatest = greatest_load or float(load.max())
        return floats(self.debonding.uncracked_at(load, greatest) / self._debonding_force(strength))

    def _least_force(self, programme: Programme, greatest_load: float | None = None) -> Floats:
        return np.maximum(self.debonding.uncracked_at(programme.low, greatest_load or programme.peak), 0.0)

    def intensity(self, programme: Programme, strength: Real = 1.0, greatest_load: float | None = None) -> Floats:
        least = self._least_force(programme, greatest_load)
        greatest = least + self.debonding.force_per_load[0] * self.debonding.elastic_fall(programme.high, programme.low)
        return floats(np.minimum(load_intensity(least, greatest, self._debonding_force(strength)), 1.0))

    def drive(
        self, programme: Programme, strength: Real = 1.0, greatest_load: float | None = None
    ) -> tuple[Shape, Cycles]:
        debonding = self.debonding
        greatest_load = greatest_load or programme.peak
        levels, row = load_levels(programme.low)
        least_force = np.maximum(debonding.unloaded_to(levels, greatest_load), 0.0)
        limit = np.asarray(self._debonding_force(strength))[..., None]
        room = np.maximum(limit - least_force, _LEAST_ROOM * limit)
        g = debonding.force_per_load * debonding.rise / room
        shape = Shape(
            crack=debonding.crack,
            log_g=np.log(g / g[..., :1]),
            strength=residual_strength(debonding.tip_demand(greatest_load)),
        )
        intensity = self.intensity(programme, strength, greatest_load)
        peak = self.peak_ratio(programme.high, strength, greatest_load)
        return shape, Cycles(intensity=intensity, peak=peak, count=programme.count, row=row)

    def least_ratio(self, programme: Programme, block: int) -> float:
        return float(self._least_force(programme)[block] / self.debonding.limit)

    def _bar_stress_per_load(self, crack: Floats) -> Floats:
        """It rises as the plate sheds its force."""
        debonding = self.debonding
        shed = debonding.force_per_load[0] - debonding.at(crack, debonding.force_per_load)
        return floats(self.bar_stress_per_load() + debonding.bar_per_shed * shed)

    def bar_stress(self, peak: float, crack: Floats) -> tuple[Floats, Floats]:
        uncracked, _ = super().bar_stress(peak, crack)
        force = self.debonding.peak_force(peak)
        shed = force[0] - self.debonding.at(crack, force)
        return uncracked + self.debonding.bar_per_shed * shed, self._bar_stress_per_load(crack)

    def wear(self, programme: Programme, load_before: float = 0.0) -> dict[Mode, Wear]:
        def with_crack(mode: Mode, length: Real) -> Wear:
            rise = self._bar_stress_per_load(floats(length)) / self.bar_stress_per_load()
            return reinforcement_wear(self.statics, programme, rise)[mode]

        modes = super().wear(programme)
        for mode in modes.keys() & {Mode.BAR, Mode.TENDON}:
            modes[mode] = replace(modes[mode], with_crack=partial(with_crack, mode))
        modes[Mode.PLATE_RUPTURE] = self._plate_wear(programme, load_before)
        return modes

    def _plate_wear(self, programme: Programme, load_before: float) -> Wear:
        """A block unloads from the greatest load so far. Where the plates last many passes, that is the pass's peak."""
        if programme.repeat:
            damage = self._plate_damage(programme, max(programme.peak, load_before))
            if damage @ programme.count < _LITTLE_DAMAGE:
                return plates.plate_wear(damage)
        return plates.plate_wear(self._plate_damage(programme, np.maximum(programme.peaks_so_far, load_before)))

    def _plate_damage(self, programme: Programme, greatest: Real) -> Floats:
        """Of the worst set, where it is still bonded at the peak moment."""
        damage = np.zeros_like(programme.count)
        for bonded in self.statics.plates:
            at_greatest = self.statics.on_first_loading(greatest, self.statics.curve.stress[:, bonded.layer])
            stress_per_load = bonded.plate.modulus * self.elastic_strain(bonded.depth)
            elastic = partial(self.statics.elastic_load, depth=bonded.depth)
            least = at_greatest - stress_per_load * (elastic(greatest) - elastic(programme.low))
            highest = at_greatest - stress_per_load * (elastic(greatest) - elastic(programme.high))
            damage = np.maximum(damage, plates.plate_damage(bonded.plate, least, highest))
        return damage

    def deflection(self, cycling: Cycling, crack: Floats) -> Deflection:
        return super().deflection(cycling, crack) + self.debonding.added_deflection(cycling.greatest_load, crack)

    def state(self, cycling: Cycling, crack: Floats) -> dict[str, Variable]:
        debonding, span = self.debonding, self.statics.span
        at_peak = debonding.unloaded_to(floats([cycling.programme.peak]), cycling.greatest_load)[0]
        force = debonding.at(crack, at_peak)
        stretch = force * crack / debonding.axial_stiffness
        slip, parts = plates.slip_history(
            debonding.plate, self.case.inputs.slip, cycling.cycles, stretch, force, self.bond_length - crack
        )
        midspan_stays_bonded = span.peak_position < span.length / 2
        at_midspan = np.full_like(crack, at_peak[0]) if midspan_stays_bonded else force
        mean = np.minimum(at_peak[0] * self._mean_strain_share(cycling), at_midspan)
        return super().state(cycling, crack) | {
            "slip": Variable(slip, "mm", "the plate's slip at the load, against the concrete ahead of the tip"),
            **parts,
            **self._plate_variables(at_midspan, mean, force),
        }

    def _mean_strain_share(self, cycling: Cycling) -> Floats:
        """The plate's strain over cracks and the concrete between them, as a share of that at a crack."""
        section, depth = self.statics.section, self.debonding.bonded.depth
        cracked = cracked_share(section, cycling.equivalent_load * self.moment_per_load())
        uncracked = max(section.uncracked.strain(1.0, depth) / section.cracked.strain(1.0, depth), 0.0)
        return floats(cracked + (1 - cracked) * uncracked)

    def _plate_variables(self, at_midspan: Floats, mean: Floats, debonded: Floats) -> dict[str, Variable]:
        """From the rise in the plates' force since bonding."""
        plate = self.debonding.plate

        def stress(force: Floats) -> Floats:
            return np.minimum(force / plate.area + plate.modulus * plate.prestrain, plate.strength)

        return {
            "plate_stress": Variable(stress(at_midspan), "MPa", "plate stress at midspan, at a crack"),
            "mean_plate_stress": Variable(stress(mean), "MPa", "plate stress at midspan, with tension stiffening"),
            "debonded_plate_force": Variable(stress(debonded) * plate.area / 1e3, "kN", "force in the debonded length"),
        }

    def tied_state(self, cycling: Cycling) -> dict[str, Variable]:
        """The histories that differ once the plates hang in their anchors."""
        assert self.tied is not None
        tie, programme, greatest = self.tied.tie, cycling.programme, cycling.greatest_load
        no_crack = np.zeros_like(cycling.cycles)
        force = no_crack + tie.peak_force(greatest) - (greatest - programme.peak) * tie.force_per_load
        deflection = self.deflection(cycling, no_crack) + tie.added_deflection(greatest)
        shed = self.debonding.peak_force(programme.peak)[0] - tie.peak_force(programme.peak)
        bar_stress = self.bar_stress(programme.peak, no_crack)[0] + self.debonding.bar_per_shed * shed
        stress_range = no_crack + self.tied.bar_stress_per_load() * programme.ranges.max()
        return {
            **deflection.variables(programme.peak),
            **self._plate_variables(force, force, force),
            "bar_stress": Variable(bar_stress, "MPa", "bar stress"),
            "bar_stress_range": Variable(stress_range, "MPa", "greatest bar stress range"),
        }

    def residual_strength(self, crack: Floats) -> Floats:
        """The plate debonds at a lower force once its end is near. The plain beam remains, or the tied one."""
        debonding = self.debonding
        curve = self.statics.curve
        share_left = debonding.at(crack, residual_strength(debonding.tip_demand(self.capacity)))
        strain = debonding.limit * share_left / debonding.axial_stiffness + debonding.bonded.substrate
        plated_moment = np.interp(strain, curve.strain(debonding.bonded.depth), curve.moment)
        moment = np.maximum(plated_moment, self.statics.plain_crushing_moment)
        as_a_tie = 0.0 if self.tied is None else self.tied.flexure.median
        return floats(np.minimum(np.maximum(moment / self.moment_per_load(), as_a_tie), self.capacity))

    def conditions(self) -> dict[str, float]:
        section = self.statics.section
        return {
            "plate_stiffness": self.debonding.plate.stiffness,
            "concrete_strength": section.concrete_strength,
            "beam_height": section.height,
        }

    def steps(self, programme: Programme) -> list[Step]:
        debonding = self.debonding
        model = self.statics.models.debonding
        greatest = debonding.peak_force(programme.peak)[0]
        least = debonding.uncracked_at(programme.low, programme.peak).min()
        shape = "g(a) = S(a) / S(0) coth(lambda (L - a)) / coth(lambda L)"
        return [
            *super().steps(programme),
            Step("Plate force F_max", greatest, "force", "E_f A_f (e - e_bonding)", "strain compatibility"),
            Step("Plate force F_min", least, "force", "F_max less the elastic range"),
            Step("Debonding force F_u", debonding.limit, "force", "E_f A_f e_fd, or F at the capacity", model),
            Step("Decay rate", debonding.decay, "curvature", "lambda = sqrt(k / (E t)), unless given", "shear lag"),
            Step("Length to the plate's end", debonding.bonded.length, "length", shape),
        ]

    def warnings(self, programme: Programme) -> list[str]:
        found = super().warnings(programme)
        if len(self.statics.plates) > 1:
            found.append(
                f"Only plates.{self.debonding.bonded.key}, which debonds first, is followed. "
                "The others are taken to be lost with it."
            )
        if self.tied is not None:
            found.append(
                f"The anchors are not checked. They are taken to hold a debonded plate for at most {ANCHOR_CYCLES:,.0f} "
                "cycles, as the straps of the one tested beam did."
            )
        elif any(bonded.plate.is_anchored for bonded in self.statics.plates):
            found.append(
                "With more than one set of plates, tendons or FRP bars, anchors are given no credit after debonding."
            )
        if self.debonding.plate.prestrain:
            found.append(
                "No tested beam had a prestressed plate. The bond is taken to carry only the force above the prestress."
            )
        if self.case.inputs.tendons or not self.bars.takes_compression:
            found.append("No beam behind the debonding constants had tendons or FRP bars.")
        if self.debonding.plate.friction:
            found.append("Friction behind the crack is left out for beams, which errs on the safe side.")
        if not self.statics.plate_helps:
            found.append("The plate fails below the strength of the plain beam, so it adds no static strength.")
        return found
