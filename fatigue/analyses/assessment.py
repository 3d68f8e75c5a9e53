"""From a case to its life: the member before and after any strengthening, its loadings, and the places that may fail."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

from fatigue.analyses.stages import ROUNDING, Era, Stage, eras_of_past, stages_of
from fatigue.analyses.timelines import SiteHistory
from fatigue.case.case import Case
from fatigue.case.stations import main_positions
from fatigue.case.unused_keys import unused_keys
from fatigue.io.constants import Constants
from fatigue.io.loadings.programme import programme_of
from fatigue.life.lifetime import Lifetime
from fatigue.life.place import PlaceModes
from fatigue.loading.programme import Programme
from fatigue.members.constants import choose_constants, refuse_static_only
from fatigue.members.girder.actions import Actions
from fatigue.members.girder.webs import web_sites
from fatigue.members.member import Member, Mode
from fatigue.members.registry import member_of
from fatigue.members.site import Site, WholeMember
from fatigue.members.variation import Variant, as_strengthened
from fatigue.summary import figure

_MODES_WITH_A_PART = (Mode.BOND, Mode.DEBONDING, Mode.BAR, Mode.TENDON, Mode.STIRRUP, Mode.SHEAR)


@dataclass(frozen=True, eq=False)
class Assessment:
    """All that a life follows from. Each part is worked out when it is first asked for.

    Attributes:
        given: Constants in place of the case's own or the shipped ones.
        counted: Loadings whose cycles are already known, by key, so that their files are not read.
        same_member: Of a case that differs in the size of its loads alone, whose member and constants then serve this one.
    """

    case: Case
    given: Constants | None = None
    counted: Mapping[str, Programme] | None = None
    same_member: "Assessment | None" = None

    def __getstate__(self) -> dict[str, Any]:
        """A copy works out the rest again, without the case's files."""
        return {x.name: getattr(self, x.name) for x in fields(self)} | {"counted": self.programmes, "same_member": None}

    @cached_property
    def built(self) -> Member:
        """The member as it has been until now."""
        return member_of(self.case) if self.same_member is None else self.same_member.built

    @cached_property
    def strengthened(self) -> Variant:
        return as_strengthened(self.case)

    @cached_property
    def member(self) -> Member:
        """The member from now on."""
        return self.built if self.strengthened.case is self.case else member_of(self.strengthened.case)

    @cached_property
    def programmes(self) -> dict[str, Programme]:
        """One whole pass of each loading, by its key. Loads belong to the member as it was built."""
        refuse_static_only(self.built)
        inputs, counted = self.case.inputs, self.counted or {}
        tables = {"loading": inputs.loading, **inputs.loadings}
        return {key: counted.get(key) or programme_of(self.built, table, key) for key, table in tables.items()}

    @cached_property
    def programme(self) -> Programme:
        """The loading from now on."""
        whole, past = self.programmes["loading"], self.case.inputs.past
        if past is None or not past.leads_into_loading or not self.age:
            return whole
        if self.age >= whole.horizon * (1 - ROUNDING):
            raise self.case.error(
                f"the past of {figure(self.age)} cycles leaves nothing of the loading, which has {figure(whole.length)} "
                "and is not repeated. Set loading.repeat = true, or give the past a [past.loading] of its own."
            )
        return whole.after(self.age)

    def refuse_beyond_loading(self, cycles: float, what: str) -> None:
        if cycles > self.programme.horizon * (1 + ROUNDING):
            raise self.case.error(
                f"{what} is longer than the {figure(self.programme.length)} cycles of the loading, which is not repeated. "
                "Set loading.repeat = true, or ask for less."
            )

    @cached_property
    def past(self) -> list[Era]:
        return eras_of_past(self.case, self.built, self.programmes)

    @property
    def age(self) -> float:
        """The cycles of the past."""
        return sum(era.cycles for era in self.past)

    @cached_property
    def actions(self) -> Actions:
        """Of the loading from now on."""
        return Actions(self.strengthened.case.inputs, self.case.inputs.loading, self.programme)

    @cached_property
    def stages(self) -> list[Stage]:
        return stages_of(self.case, self.past, self.actions)

    @cached_property
    def sites(self) -> list[Site]:
        """Those in bending first, and then any in shear."""
        inputs, strengthened = self.case.inputs, self.strengthened.case
        sites = list(self.built.sites(strengthened, self.actions))
        if not sites:
            position = 0.0 if inputs.beam is None else main_positions(inputs)[0]
            whole = WholeMember(
                position=position, name="", built=self.case, strengthened=strengthened, build=self._member_of
            )
            sites = [whole]
        if inputs.stirrups is not None:
            sites += web_sites(self.case, strengthened, self.programme)
        return sites

    def _member_of(self, case: Case) -> Member:
        if case is self.case:
            return self.built
        return self.member if case is self.strengthened.case else member_of(case)

    @cached_property
    def histories(self) -> list[SiteHistory]:
        chosen = {} if self.same_member is None else {self.case: self.choice}
        return [SiteHistory(self.case, site, self.stages, self.given, chosen) for site in self.sites]

    @cached_property
    def choice(self) -> tuple[Constants, list[str]]:
        """The constants, and warnings about their choice. Of a girder's bonds, it is the one that they are given for."""
        if self.same_member is not None:
            return self.same_member.choice
        if not self.case.inputs.is_girder:
            return choose_constants(self.member, self.given)
        bonded = [history for history in self.histories if history.has_bond]
        if not bonded:
            return choose_constants(self.member, None)
        main = max(bonded, key=lambda history: (history.given is not None, history.is_main_bond))
        return main.choice(main.site.strengthened)

    @cached_property
    def unused_keys(self) -> list[str]:
        """Warnings about the case's keys that have no effect."""
        return unused_keys(self.case) if self.same_member is None else self.same_member.unused_keys

    @property
    def constants(self) -> Constants:
        return self.choice[0]

    @cached_property
    def lifetime(self) -> Lifetime:
        _ = self.choice  # a member with no fatigue model says so before it is asked for its loads
        return Lifetime([PlaceModes(history.timeline) for history in self.histories])

    @property
    def site(self) -> Site:
        """The one that `member` and `programme` describe, where there is one."""
        return self.sites[0]

    @property
    def static_capacity(self) -> float:
        """In addition to any self-weight."""
        return max(self.member.capacity - self.member.own_weight, 0.0)

    def at(self, place: PlaceModes) -> "Assessment":
        """One of its places, as an assessment of that place's own member."""
        index = self.lifetime.places.index(place)
        if isinstance(self.sites[index], WholeMember):
            return self
        return self._at_sites.setdefault(index, SiteAssessment(self.case, self.given, whole=self, index=index))

    @cached_property
    def _at_sites(self) -> dict[int, "Assessment"]:
        return {}

    def weakest(self, mode: Mode) -> "Assessment | None":
        """None where the member does not have that mode."""
        return self.at(self.lifetime.weakest_place(mode)) if mode in self.lifetime.modes else None

    @cached_property
    def governing(self) -> "Assessment":
        lifetime = self.lifetime
        return self.at(lifetime.places[0] if len(self.sites) == 1 else lifetime.governing_place())

    @cached_property
    def parts(self) -> list["Assessment"]:
        """The weakest place in each kind of failure, after the one that governs."""
        weakest = [self.weakest(mode) for mode in _MODES_WITH_A_PART]
        return list(dict.fromkeys(part for part in (self.governing, *weakest) if part is not None))

    @cached_property
    def focus(self) -> "Assessment":
        """The place whose histories stand for the member: one in bending, and where it has plates, their start of debonding."""
        if not self.case.inputs.is_girder:
            return self
        part = self.governing
        if Mode.SHEAR in part.lifetime.modes:
            part = self.weakest(Mode.BAR) or self.weakest(Mode.CONCRETE) or part
        if part.member.without_plates is not None and not part.site.follows_bond:
            return self.weakest(Mode.DEBONDING) or part
        return part


@dataclass(frozen=True, eq=False)
class SiteAssessment(Assessment):
    """One site of a member. Its case is the whole member's, and its member and loads are the site's own."""

    whole: Assessment = field(kw_only=True)
    index: int = field(kw_only=True)

    @property
    def site(self) -> Site:
        return self.whole.sites[self.index]

    @cached_property
    def built(self) -> Member:
        return self.whole.histories[self.index].member(self.site.built)

    @cached_property
    def member(self) -> Member:
        return self.whole.histories[self.index].today

    @cached_property
    def programme(self) -> Programme:
        return self.lifetime.timeline.future.programme

    @cached_property
    def past(self) -> list[Era]:
        return self.whole.past

    @cached_property
    def actions(self) -> Actions:
        return self.whole.actions

    @cached_property
    def choice(self) -> tuple[Constants, list[str]]:
        return self.whole.histories[self.index].choice(self.site.strengthened)

    @cached_property
    def lifetime(self) -> Lifetime:
        whole = self.whole.lifetime
        return whole.at([whole.places[self.index]])
