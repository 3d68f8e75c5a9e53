"""The timeline of one site: its member and its loads in each stage."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from fatigue.analyses.stages import Stage
from fatigue.case.case import Case
from fatigue.io.constants import Constants
from fatigue.life.timeline import Observation, Period, Timeline, WrapGain
from fatigue.loading.effects import as_certain_load
from fatigue.loading.programme import Programme
from fatigue.members.constants import choose_constants, law_of
from fatigue.members.girder.actions import Actions
from fatigue.members.member import Member, Mode
from fatigue.members.scaling import scaling_error
from fatigue.members.site import Site

CRACK_MODEL_ERROR = 0.1
"""The error of the model's crack length, over the bond length. It has never been measured; this is the least to claim."""


def _extreme_load(member: Member, programme: Programme, stage: Stage) -> float:
    if programme.extreme is None or stage.horizon is None:
        return 0.0
    median, upper = programme.extreme[:, stage.horizon]
    return as_certain_load(float(median), float(upper), member.capacity_cov)


class SiteHistory:
    """`case` is the whole member's, and `given` any constants in place of its own or the shipped ones.

    `chosen` holds the constants that are known already for any case, with the warnings about their choice.
    """

    def __init__(
        self,
        case: Case,
        site: Site,
        stages: Sequence[Stage],
        given: Constants | None,
        chosen: Mapping[Case, tuple[Constants, list[str]]],
    ) -> None:
        self.case = case
        self.site = site
        self._stages = stages
        self._given = given
        self._members: dict[tuple[Case, float | None], Member] = {}
        self._laws = dict(chosen)

    def member(self, case: Case, loss: float | None = None) -> Member:
        """Of one of the site's two cases, today or at another loss to corrosion."""
        if case.inputs.corrosion is None:
            loss = None
        if (case, loss) not in self._members:
            self._members[case, loss] = self.site.member(case if loss is None else self.member(case).at_loss(loss))
        return self._members[case, loss]

    @property
    def today(self) -> Member:
        return self.member(self.site.strengthened)

    @property
    def has_bond(self) -> bool:
        return self.site.follows_bond and self.today.has_bond

    @property
    def is_main_bond(self) -> bool:
        """In a beam with laps and plates, what the case says of the bond is said of the laps."""
        return self.case.inputs.splice is None or self.today.mode == Mode.BOND

    def choice(self, case: Case) -> tuple[Constants, list[str]]:
        """The constants of one of the site's two cases, and warnings about their choice."""
        if case not in self._laws:
            self._laws[case] = choose_constants(self.member(case), self.given)
        return self._laws[case]

    @property
    def given(self) -> Constants | None:
        """Beside laps and plates, given constants go to the kind that they were fitted on."""
        inputs, given = self.case.inputs, self._given
        if given is None or inputs.splice is None or not inputs.has_plates:
            return given
        are_of_laps = given.mechanism in (None, "splice")
        return given if are_of_laps == self.is_main_bond else None

    @cached_property
    def timeline(self) -> Timeline:
        periods = self._periods(self.site.loads)
        if not self.site.follows_bond:
            return Timeline(periods=periods, scatter=0.0, fit=None, plate_run=self.site.plate_run)
        constants = self.choice(self.site.strengthened)[0]
        if self.case.inputs.past and (constants.growth.threshold or self.today.crack_may_rest):
            raise self.case.error(
                "has a [past] and a threshold or friction. Whether the crack then rests depends on a length that is not "
                "known, so no remaining life is given. Remove the threshold or friction, or give the past as the first "
                "of loading.blocks."
            )
        timeline = Timeline(
            periods=periods,
            scatter=constants.growth.scatter or 0.0,
            fit=constants.fit,
            has_only_bond=self.site.has_only_bond,
            plate_run=self.site.plate_run,
        )
        if (observed := self._observed(timeline.future.programme)) is not None:
            timeline = replace(timeline, observed=observed)
        if not self.site.is_relieved_by_plates:
            return timeline
        return replace(
            timeline, without_plates=replace(timeline, periods=self._periods(self.site.loads_without_plates))
        )

    def _periods(self, loads: Callable[[Actions, Case], Programme]) -> list[Period]:
        """Neighbouring stages that are alike at this site are one period."""
        programmes: dict[tuple[Actions, Case], Programme] = {}
        periods: list[Period] = []
        for stage in self._stages:
            case = self.site.built if stage.is_past else self.site.strengthened
            if (stage.actions, case) not in programmes:
                programmes[stage.actions, case] = loads(stage.actions, case)
            member, programme = self.member(case, stage.loss), programmes[stage.actions, case]
            extreme = _extreme_load(member, programme, stage)
            last = periods[-1] if periods and stage.begin != 0 else None
            if last is not None and (last.member, last.programme, last.extreme_load) == (member, programme, extreme):
                periods[-1] = replace(last, cycles=last.cycles + stage.cycles)
                continue
            capacity_cov, wrap = (member.capacity_cov, WrapGain()) if stage.is_past else self._from_now_on(stage.loss)
            law = law_of(self.choice(case)[0]) if self.site.follows_bond and member.has_bond else None
            period = Period(
                member=member,
                programme=programme,
                begin=stage.begin,
                cycles=stage.cycles,
                law=law,
                capacity_cov=capacity_cov,
                wrap=wrap,
                extreme_load=extreme,
            )
            periods.append(period)
        return periods

    def _from_now_on(self, loss: float | None) -> tuple[float, WrapGain]:
        """The capacity's error that the future shares with the past, and what a new wrap adds. Survival says nothing of that."""
        added, member = self.case.inputs.strengthening, self.member(self.site.strengthened, loss)
        if added is None or added.wrap is None or member.mode != Mode.BOND:
            return member.capacity_cov, WrapGain()
        if added.static_capacity is not None:
            return 0.0, WrapGain(error=member.capacity_cov)
        built = self.member(self.site.built, loss)
        gain = member.capacity / built.capacity
        least = -math.log(gain) if gain >= 1 else -math.inf  # a weaker wrap may replace the one that was there
        return built.capacity_cov, WrapGain(error=scaling_error(gain, member.model_error), least=least)

    def _observed(self, programme: Programme) -> Observation | None:
        past = self.case.inputs.past
        if past is None or past.crack_length is None or not self.is_main_bond:
            return None
        if self.case.inputs.beam is not None and not self.member(self.site.built).has_bond:
            return None
        longest = float(self.today.drive(programme)[0].crack[-1])
        if past.crack_length > 2 * longest:
            raise self.case.error(
                f"past.crack_length is far more than the {self.case.show(longest, 'length')} that a crack can run. "
                "Check its unit."
            )
        error = math.hypot(past.crack_error, CRACK_MODEL_ERROR * self.today.bond_length)
        return Observation(length=past.crack_length, error=error)
