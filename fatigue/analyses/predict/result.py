"""The result of a prediction."""

import json
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fatigue.analyses.assessment import Assessment
from fatigue.analyses.fixed_inputs import held_loads
from fatigue.analyses.lives import Life, ModeLives, life_of
from fatigue.analyses.predict import doubts, remarks, wording
from fatigue.analyses.predict.damage_shares import damage_by_block, damage_levels
from fatigue.analyses.predict.findings import Findings
from fatigue.analyses.predict.histories import cycles_of_history, histories
from fatigue.analyses.predict.sections import SectionLife, section_lives, sections_grid
from fatigue.analyses.predict.steps import steps
from fatigue.analyses.untested import untested_grid
from fatigue.arrays import Floats, floats
from fatigue.case.keys import edited
from fatigue.errors import InputError, suggest
from fatigue.io import runs, stored_loads
from fatigue.io.files import PathLike
from fatigue.life.lifetime import USUAL_SURVIVALS
from fatigue.life.quantiles import FOREVER
from fatigue.members.member import Mode, Step
from fatigue.summary import Result, Summary, figure

if TYPE_CHECKING:
    import xarray as xr

_CAVEATS_IN_A_HEADLINE = 2
_OF_THE_PLATES = ("plates", "beam.static_capacity", "beam.static_capacity_cov", "beam.proven_load")


def check_probability(survival: float) -> None:
    if not 0 < survival < 1:
        raise InputError(f"survival is {survival:g}, but must be between 0 and 1. Write 95 % as 0.95.")


def _checked_cycles(cycles: ArrayLike) -> Floats:
    if np.asarray(cycles).dtype.kind not in "fiu" or not (floats(cycles) >= 0).all():
        raise InputError(f"{cycles!r} is no number of cycles. Give numbers from zero up.")
    return np.minimum(floats(cycles), FOREVER)


def mode_named(assessment: Assessment, name: str | None) -> Mode | None:
    """One of the modes that a member has. None is the member as a whole."""
    modes = [str(mode) for mode in assessment.lifetime.modes if mode != Mode.STATIC]
    if name is not None and name not in modes:
        raise assessment.case.error(f"has no mode '{name}'. {suggest(name, modes)}")
    return None if name is None else Mode(name)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Prediction(Result, Findings):
    """Cycles to failure, what fails first, and the histories on the way.

    Attributes:
        cycles, cycles_p05, cycles_p95: The member's median, 5 % and 95 % lives.
        years, years_p05, years_p95: The same in years, where the loading has a duration.
        mode, early_mode: What ends the median member, and what sets the 5 % life.
        modes: The life of each mode alone. In a plated beam, `debonding` and `plate-rupture` end only the plates.
        survived_past: The model's chance of the member having survived its past.
        without_credit: The lives where the members that failed in the past count as zero.
        miner_sum: Of the bars, at the end of the past.
        loading_ends: The cycles of a loading that is not repeated. No life beyond them is claimed.
        caveats: The one or two things that most limit trust in the life.
        untested: The conditions that lie outside those of the tests. Each is among the warnings too.
        uncertainty: The standard deviation of log10 bond life from each source.
        damage_levels: The share of the damage that each level of load does.
        static_capacity: The load at static failure, in N; for a splice, that of its bond.
        position, where: Of the section that governs, in mm from the beam's left end; and in words, unless it is midspan.
        after: The cycles after which the summary and the JSON give the member's state.
    """

    after: float | None = None
    assessment: Assessment

    @classmethod
    def from_assessment(cls, assessment: Assessment, after: float | None = None) -> Self:
        lifetime = assessment.lifetime
        programme = assessment.programme
        life = life_of(assessment, lifetime, None)
        mode = lifetime.governing_mode(0.5)
        early_mode = lifetime.governing_mode(0.95)
        without_credit = life
        if lifetime.survived_past() < 1:
            without_credit = Life.from_cycles(lifetime.lives_without_credit(USUAL_SURVIVALS), programme)
        untested = doubts.untested(assessment)
        warnings = doubts.warnings(assessment, untested)
        caveats = doubts.caveats(assessment, {mode, early_mode})
        governing = assessment.governing
        damage = damage_by_block(governing)
        shown = {name: x for name, x in damage.items() if name in (governing.member.mode, Mode.BAR, mode)}
        return cls(
            **vars(life),
            mode=mode,
            early_mode=early_mode,
            modes=ModeLives(assessment, lifetime),
            survived_past=lifetime.survived_past(),
            without_credit=without_credit,
            miner_sum=remarks.past_miner_sum(assessment),
            loading_ends=None if programme.repeat else programme.length,
            caveats=tuple(caveats[:_CAVEATS_IN_A_HEADLINE]),
            warnings=tuple(warnings),
            untested=tuple(untested),
            notes=tuple(remarks.notes(assessment)),
            uncertainty=next((x for x in assessment.parts if x.lifetime.bond), governing).lifetime.bond_spreads(),
            damage_levels=damage_levels(governing.programme, shown),
            static_capacity=assessment.static_capacity,
            position=None if assessment.case.inputs.beam is None else governing.site.position,
            where=governing.site.where,
            case=assessment.case,
            constants=assessment.constants,
            after=after,
            assessment=assessment,
        )

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The calculation, line by line."""
        return tuple(step for part in self.assessment.parts for step in steps(part))

    @cached_property
    def sections(self) -> tuple[SectionLife, ...]:
        """Each section that was assessed, with its `position`, its `moment` envelope, its lives and its `modes`."""
        return section_lives(self.assessment)

    @cached_property
    def unstrengthened(self) -> "Prediction | None":
        """The same member without its plates, or without the case's strengthening, under the same loading."""
        own = self.assessment
        if self.case.inputs.strengthening is not None:
            case, constants = edited(self.case, {"strengthening": None}), own.given
        elif own.built.without_plates is not None and self.case.inputs.past is None:
            case, constants = edited(self.case, dict.fromkeys(_OF_THE_PLATES) | held_loads(own)), None
        else:
            return None
        return Prediction.from_assessment(Assessment(case, constants, own.programmes))

    @property
    def dominant_uncertainty(self) -> str:
        """The largest source in the mode that sets the 5 % life: `scatter`, `fit` or `capacity`."""
        if self.early_mode == Mode.STATIC:
            return "capacity"
        if self.early_mode not in (Mode.BOND, Mode.DEBONDING):
            return "scatter"
        return max(self.uncertainty, key=lambda source: self.uncertainty[source])

    def survival(self, cycles: ArrayLike) -> Floats:
        """The probability that the member outlasts each of `cycles`."""
        checked = _checked_cycles(cycles)
        return self.assessment.lifetime.survival(checked.ravel()).reshape(checked.shape)

    def life_at(self, *, survival: float, mode: str | None = None) -> float:
        """The cycles that the member, or one mode, outlasts with the given probability."""
        check_probability(survival)
        return self.assessment.lifetime.life(survival, mode_named(self.assessment, mode))

    def state(self, cycles: float) -> dict[str, float]:
        """The value of each history, residual strength included, after a number of cycles."""
        variables = histories(self.assessment, np.linspace(0, _checked_cycles(cycles)[0], 50))
        return {name: float(v.values[-1]) for name, v in variables.items() if v.dims == ("cycle",)}

    def _state_note(self, cycles: float) -> str:
        state, show = self.state(cycles), self.case.show
        if "residual_moment" in state:
            strength = show(1e6 * state["residual_moment"], "moment")
        else:
            strength = show(1e3 * state["residual_strength"], "force")
        return (
            f"After {figure(cycles)} cycles the probability of survival is {self.survival(cycles)[0]:.1%}. On the median "
            f"history the crack is {show(state['crack_length'], 'length')} long and the residual static strength is "
            f"{strength}."
        )

    @cached_property
    def history(self) -> "xr.Dataset":
        """The histories as `save` stores them: up to the governing mode's median life, 200 years or 1e9 cycles."""
        loads, loadings = stored_loads.pack(self.case, self.assessment.programmes)
        attributes = {
            "loadings": loadings,
            "title": self.case.title.replace("\0", " "),
            "case": json.dumps(self.case.written),
            "constants": json.dumps(self.constants.to_dict()),
            "result": json.dumps(self.to_dict()),
            "mode": str(self.mode),
            **self.numbers(),
        }
        variables = histories(self.assessment, cycles_of_history(self.assessment, self.mode))
        return runs.dataset("run", variables | loads, attributes)

    def save(self, path: PathLike) -> None:
        """Store the histories, the case and the constants as netCDF-4."""
        runs.save(self.history, path)

    def _brief(self) -> dict[str, Any]:
        return {**self.as_json(), "mode": str(self.mode)}

    def to_dict(self) -> dict[str, Any]:
        decompression = remarks.decompression(self.assessment)
        levels = [
            {"range_kN": x.range / 1e3, "cycles": x.cycles, **{str(mode): share for mode, share in x.damage.items()}}
            for x in self.damage_levels
        ]
        return {
            "case": self.case.origin,
            "title": self.case.title,
            **self._brief(),
            "modes": {str(mode): life.as_json() for mode, life in self.modes.items()},
            "position_m": None if self.position is None else self.position / 1e3,
            "sections": [section.to_dict() for section in self.sections],
            "survived_past": self.survived_past,
            "without_credit": self.without_credit.as_json(),
            "miner_sum": self.miner_sum,
            "static_capacity_kN": self.static_capacity / 1e3,
            "decompression_moment_kNm": decompression["moment"] / 1e6 if decompression else None,
            "decompression_load_kN": decompression["force"] / 1e3 if "force" in decompression else None,
            "uncertainty": dict(self.uncertainty),
            "dominant_uncertainty": self.dominant_uncertainty,
            "damage_levels": levels,
            "unstrengthened": None if self.unstrengthened is None else self.unstrengthened._brief(),
            "state": None if self.after is None else self.state(self.after),
            "headline": wording.headline(self),
            "caveats": list(self.caveats),
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }

    def summary(self) -> Summary:
        grids, notes = [], list(self.notes)
        if self.after is not None:
            notes.append(self._state_note(self.after))
        if wording.why_no_life(self) is None:
            grids.append(wording.lives_grid(self, self.unstrengthened))
            if len(self.assessment.sites) > 1:
                grids.append(sections_grid(self.sections, self.case))
        if self.mode not in (Mode.NONE, Mode.STATIC):
            notes.append(remarks.advice(self.assessment, self.dominant_uncertainty))
        if self.damage_levels:
            grids.append(wording.damage_grid(self, self.assessment.governing.site.show_load))
        in_the_table = {x.sentence for x in self.untested}
        return Summary(
            title=self.case.title,
            headline=wording.headline(self),
            grids=grids,
            notes=notes,
            warnings=[warning for warning in self.warnings if warning not in in_the_table],
            untested=untested_grid(self.untested),
        )
