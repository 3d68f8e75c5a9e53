"""The lap splice: cracks grow from both ends; Alyousef (2016), chapter 5."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from fatigue.arrays import Floats, floats
from fatigue.case.case import Case
from fatigue.case.schema.beam import ROUNDING
from fatigue.codes.service_state import LapInService, ServiceState
from fatigue.growth.law import Shape
from fatigue.io.runs import Variable
from fatigue.loading.programme import Programme
from fatigue.mechanics.bond_slip import slip_growth
from fatigue.mechanics.corrosion import bond_share
from fatigue.mechanics.lap_strength import MOST_CONFINEMENT
from fatigue.mechanics.service import concrete_stress
from fatigue.mechanics.span import repeated_load_deflection_factor
from fatigue.members.beam.assumptions import BEAM_ASSUMPTIONS
from fatigue.members.beam.corroded import loss_of
from fatigue.members.beam.corroding_bars import thickest_in_outer_row
from fatigue.members.beam.response import beam_analysis
from fatigue.members.beam.span import own_weight_load, proven_load
from fatigue.members.beam.statics import BEAM_ERROR, BeamStatics, with_corrosion
from fatigue.members.beam.wear import bar_warnings, bar_wear, concrete_step, concrete_wear
from fatigue.members.member import BOND_ASSUMPTIONS, Member, Mode, StaticLimit, Step, Wear
from fatigue.members.scaling import scaling_error
from fatigue.members.service import beam_in_service
from fatigue.members.sketch import View
from fatigue.members.splice.bond_stress import (
    freed_stretch,
    ligament_stress,
    stress_profile,
    tip_stress,
    unit_shape,
)
from fatigue.members.splice.deflection import first_deflection
from fatigue.members.splice.sketch import splice_views
from fatigue.members.splice.statics import SpliceStatics
from fatigue.members.splice.strength_models import STRENGTH_MODELS
from fatigue.members.static_analysis import Failure, Limit, StaticAnalysis

_WORTH_A_WARNING = 0.9
"""The capacity with the laps side by side over that with them stacked."""
_COVER_TOLERANCE = 3.0
_COVER_TOLERANCE_SHARE = 0.1
"""The cover may differ from what the bars' depth leaves by the greater of a length and a share."""
_PLAUSIBLE_FACTOR = 2.0
"""Between a measured capacity and the predicted one."""
_THESIS = "Alyousef (2016)"


class SplicedBeam(Member):
    """A lap splice in a beam, plain or wrapped."""

    mode = Mode.BOND
    is_calibrated = True
    assumptions = (
        *BOND_ASSUMPTIONS,
        *BEAM_ASSUMPTIONS,
        "The lap is at midspan, and its failure ends the member. Its length acts mainly through the static capacity.",
    )
    drawn_histories = ("crack_length", "slip", "deflection", "peak_bond_stress", "residual_strength")

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.statics = SpliceStatics(case.inputs)
        self.splice = self.statics.splice
        self.bond_length = self.splice.length
        self.model_error = self.statics.model.error
        self.own_weight = own_weight_load(case.inputs)
        if self.splice.static_capacity is None:
            sound, error = float(self.statics.predicted_capacity), self.statics.capacity_error
        else:
            sound, error = self.splice.static_capacity + self.own_weight, self.splice.static_capacity_cov
        self._bond_left = bond_share(loss_of(case.inputs))
        self.capacity = self._bond_left * sound
        self.capacity_cov = math.hypot(error, scaling_error(self._bond_left, math.inf))
        self.flexure = StaticLimit(
            median=self.statics.flexural_capacity,
            error=with_corrosion(BEAM_ERROR, case.inputs),
            proven=proven_load(case.inputs, self.splice),
        )

    def sketch(self) -> list[View]:
        return splice_views(self.case, self.splice, self.statics.bars)

    def static_analysis(self) -> StaticAnalysis:
        """A measured capacity governs. A predicted one competes with flexure."""
        beam = BeamStatics(self.case)
        is_measured = self.splice.static_capacity is not None and not loss_of(self.case.inputs)
        model = "as given" if is_measured else self.statics.model_name
        lap = Limit(Failure.SPLICE, model, self.capacity * self.moment_per_load())
        notes = self.static_notes()
        if is_measured or lap.moment < beam.first_limit.moment:
            analysis = beam_analysis(beam, lap, self.capacity_cov)
        else:
            analysis = beam_analysis(beam, beam.first_limit, beam.capacity_error)
        if is_measured and lap.moment > beam.crushing_moment:
            notes.append("The response ends at crushing, below the given capacity. Bars that harden would carry more.")
        notes.append(
            "No design value is given, since ACI 440.2R does not cover the splice. Base one on a published model, which "
            "keeps Hamad's cap on a wrap, and not on the best estimate."
        )
        return replace(
            analysis,
            limits=(*analysis.limits, *self._other_models(model), lap),
            notes=(*notes, *analysis.notes),
            warnings=(*analysis.warnings, *self.static_warnings()),
        )

    def _other_models(self, chosen: str) -> list[Limit]:
        """What the lap would carry by each of them."""
        statics = self.statics
        moment_per_stress = self._bond_left * statics.casting_factor * self.moment_per_load() / statics.bond_stress(1.0)
        return [
            Limit(Failure.SPLICE, name, model.bond_strength(statics.lap) * moment_per_stress, counts=False)
            for name, model in STRENGTH_MODELS.items()
            if name != chosen
        ]

    def _wrap_is_at_its_limit(self) -> bool:
        lap, term = self.statics.lap, self.statics.model.wrap_term
        thicker = replace(lap, wrap_stiffness=2 * lap.wrap_stiffness, hamad_term=MOST_CONFINEMENT)
        return term(thicker) <= term(lap)

    def in_service(self) -> ServiceState:
        statics, design = self.statics, self.case.inputs.design
        lap = LapInService(
            length=self.splice.length,
            diameter=statics.diameter,
            clearance=statics.lap.least_cover,
            share=self.splice.share,
            has_poor_bond=self.splice.poor_bond,
            concrete_strength=design.concrete_strength or statics.section.concrete_strength,
            yield_strength=design.yield_strength or statics.bars.yield_stress,
        )
        return replace(beam_in_service(BeamStatics(self.case)), lap=lap)

    def moment_per_load(self) -> float:
        return float(self.statics.span.moment_per_load)

    def shape(self) -> Shape:
        return self._shape

    @cached_property
    def _shape(self) -> Shape:
        return replace(unit_shape(), crack=unit_shape().crack * self.splice.length)

    def bar_stress_per_load(self) -> float:
        return float(self.statics.bar_stress(1.0))

    def wear(self, programme: Programme, load_before: float = 0.0) -> dict[Mode, Wear]:
        statics = self.statics
        return {
            Mode.BAR: bar_wear(
                self.case.inputs, statics.bar_stress(programme.ranges), statics.bar_stress(programme.low)
            ),
            Mode.CONCRETE: concrete_wear(statics.section, statics.span.moment_per_load, programme),
        }

    def histories(
        self, programme: Programme, cycles: Floats, crack: Floats, age: float = 0.0, load_before: float = 0.0
    ) -> dict[str, Variable]:
        statics = self.statics
        section = statics.section
        bars = statics.bars
        length = self.splice.length
        slip_law = self.case.inputs.slip
        load = programme.peak_until(cycles)
        cracked_share = crack / length
        steel = statics.bar_stress(load) * length * freed_stretch(cracked_share) / bars.modulus
        tie_area = section.width * 2 * (section.height - bars.depth)  # concrete that shares the bars' centroid
        concrete = steel * bars.modulus * bars.total_area / (section.concrete_modulus * tie_area)
        first_embedment = statics.bond_slip.splitting_slip * load / self.capacity * ligament_stress(cracked_share)
        embedment = slip_law.scale * first_embedment * slip_growth(age + cycles, slip_law.exponent)
        slip = steel + concrete + embedment
        own = first_deflection(statics, load) * repeated_load_deflection_factor(age + cycles)
        rotation = 2 * slip / (bars.depth - section.cracked.neutral_axis)
        opened = rotation * statics.span.length / 4
        position = np.linspace(0, 1, 121)
        average = statics.bond_stress(load)
        profile = average[:, None] * stress_profile(cracked_share, position)
        return {
            "slip": Variable(slip, "mm", "slip at each end of the splice"),
            "deflection": Variable(own + opened, "mm", "midspan deflection"),
            "slip_steel": Variable(steel, "mm", "slip from the bar's stretch over the crack"),
            "slip_concrete": Variable(concrete, "mm", "slip from the concrete's relief over the crack"),
            "slip_embedment": Variable(embedment, "mm", "slip from embedment of the ribs"),
            "deflection_beam": Variable(own, "mm", "the beam's own deflection"),
            "deflection_slip": Variable(opened, "mm", "deflection from the rotation that slip opens"),
            "peak_bond_stress": Variable(average * tip_stress(cracked_share), "MPa", "bond stress at the crack tip"),
            "bar_stress": Variable(statics.bar_stress(load), "MPa", "bar stress"),
            "position": Variable(position * length, "mm", "position along the splice", ("position",)),
            "bond_stress": Variable(profile, "MPa", "bond stress", ("cycle", "position")),
        }

    def conditions(self) -> dict[str, float]:
        return {
            "splice_length": self.splice.length,
            "bar_diameter": self.statics.diameter,
            "cover": self.splice.cover,
            "concrete_strength": self.statics.section.concrete_strength,
        }

    def steps(self, programme: Programme) -> list[Step]:
        statics, model = self.statics, self.statics.model
        peak = programme.peak
        of_peak = "f_s = E_s * M_max * (d_s - x) / (E_c * I_cr)"
        of_range = "Delta_sigma = E_s * Delta_M * (d_s - x) / (E_c * I_cr)"
        of_bond = "tau = f_s * d_b / (4 * L)"
        steps = [
            Step("Peak bar stress", statics.bar_stress(peak), "stress", of_peak, "of the deepest bars"),
            Step("Bar stress range", statics.bar_stress(programme.ranges.max()), "stress", of_range),
            concrete_step(concrete_stress(statics.section, floats([peak * statics.span.moment_per_load]))[0]),
        ]
        for line in model.working(statics.lap, statics.casting_factor).lines:
            name, _, source = line.words.partition("; ")
            formula = f"{line.symbol} = {line.formula}" if line.formula else line.symbol
            steps.append(Step(name, line.value, line.dimension, formula, source))
        steps += [
            Step("Average bond stress", statics.bond_stress(peak), "stress", of_bond, f"{_THESIS}, eq. 4.1"),
            Step("Predicted capacity", statics.predicted_capacity, "load", "at which that stress is tau_u"),
        ]
        if self._bond_left < 1:
            loss = loss_of(self.case.inputs)
            steps.append(
                Step("Share left by corrosion", self._bond_left, None, f"1 / (1 + 8.57 loss), at a loss of {loss:.4g}")
            )
        source = "as predicted" if self.splice.static_capacity is None else "as given"
        if self._bond_left < 1:
            source += ", times that share"
        return [
            *steps,
            Step("Static capacity F_u", self.capacity, "load", source),
            Step("Flexural strength", statics.flexural_capacity, "load", "at crushing", "strain compatibility"),
        ]

    def static_notes(self) -> list[str]:
        if self.splice.static_capacity is not None:
            return []
        if self.splice.arrangement == "side-by-side":
            return ["The two bars of each lap are taken to lie side by side."]
        return ["The two bars of each lap are taken to be stacked, one above the other (splice.arrangement)."]

    def static_warnings(self) -> list[str]:
        if self.splice.static_capacity is not None or "arrangement" in self.splice.model_fields_set:
            return []
        other = self.splice.model_copy(update={"arrangement": "side-by-side"})
        side_by_side = SpliceStatics(self.case.inputs.model_copy(update={"splice": other}))
        if side_by_side.half_gap <= 0:
            return []
        lower = self._bond_left * side_by_side.predicted_capacity
        if lower > _WORTH_A_WARNING * self.capacity:
            return []
        return [
            f"If the two bars of each lap lie side by side, the bond capacity is {1 - lower / self.capacity:.0%} less: "
            f'{self.case.show(lower, "force")}. Set splice.arrangement to "side-by-side" or "stacked".'
        ]

    def warnings(self, programme: Programme) -> list[str]:
        statics = self.statics
        splice = self.splice
        show = self.case.show
        found = bar_warnings(self.case, statics.bar_stress(programme.peak), statics.bars.yield_stress)
        found += self.static_warnings()
        room = statics.section.height - statics.bars.depth - statics.diameter / 2
        if abs(room - splice.cover) > max(_COVER_TOLERANCE, _COVER_TOLERANCE_SHARE * room):
            found.append(
                f"splice.cover is {show(splice.cover, 'length')}, but the bars' depth leaves "
                f"{show(room, 'length')}. Both are used as given; check them."
            )
        if (thickest := thickest_in_outer_row(self.case.inputs) or 0.0) > statics.diameter:
            found.append(
                f"The lap is taken to be in the outermost bars, of {show(statics.diameter, 'length')}. A lap in the "
                f"{show(thickest, 'length')} bars beside them is weaker: to assess it, make their layer the outermost."
            )
        span = statics.span
        if span.shear_span is not None and splice.length > (span.length - 2 * span.shear_span) * (1 + ROUNDING):
            found.append("The splice reaches beyond the region of constant moment. The peak moment is used.")
        if statics.lap.stirrups is not None:
            found.append("No tested splice had stirrups. They act here through the static capacity alone.")
        if statics.wrap is not None and (statics.wrap.fibre == "aramid" or statics.wrap.plies > 1):
            warning = "Only wraps of one ply of carbon or glass have been tested."
            if self._wrap_is_at_its_limit():
                warning += " This one is at the limit of the strength model, so more plies add nothing."
            found.append(warning)
        ratio = self.capacity / (self._bond_left * statics.predicted_capacity)
        if not 1 / _PLAUSIBLE_FACTOR <= ratio <= _PLAUSIBLE_FACTOR:
            found.append(
                f"splice.static_capacity is {ratio:.2g} times the predicted "
                f"{show(statics.predicted_capacity, 'force')}. Check that it is this beam's total load."
            )
        return found
