"""The top level of a case: which tables it has, and the rules between them."""

from typing import Annotated, Self

from pydantic import Field, StrictStr, model_validator

from fatigue.case.schema import along_the_beam
from fatigue.case.schema.base import RuleError, Table
from fatigue.case.schema.beam import OF_ANY_BEAM, Bars, Beam, Concrete, Sections
from fatigue.case.schema.cable import Cable
from fatigue.case.schema.checks import Checks, Project
from fatigue.case.schema.column import CircularColumn
from fatigue.case.schema.corrosion import Corrosion
from fatigue.case.schema.crack import Crack
from fatigue.case.schema.joint import Joint
from fatigue.case.schema.loading import Loading
from fatigue.case.schema.member_table import MemberTable
from fatigue.case.schema.models import BarFatigue, DesignValues, GrowthConstants, Models, Slip
from fatigue.case.schema.past import Past, Strengthening
from fatigue.case.schema.plates import Plate
from fatigue.case.schema.splice import Splice
from fatigue.case.schema.tendons import Tendon
from fatigue.case.schema.wall import Wall
from fatigue.case.schema.web import ShearStrips, WebStirrups

FORMAT_VERSION = 1

_PARTS = ("concrete", "bars", "plates", *OF_ANY_BEAM)
"""The tables that describe a member without saying what kind it is."""
_HOW_TO_ADD = {
    "beam": "Start from a case that `fatigue new splice` prints.",
    "concrete": "Add a [concrete] table with its strength.",
    "bars": "Add a [[bars]] table for each layer.",
}


def _missing(key: str) -> RuleError:
    remedy = _HOW_TO_ADD.get(key, "Add that table.")
    return RuleError(key, f"is missing. {remedy}")


class Inputs(Table):
    """Everything in a case, checked and in N, mm and MPa."""

    format_version: Annotated[int, Field(strict=True, ge=1)] = FORMAT_VERSION
    """Of the case format."""
    title: StrictStr = ""
    """Shown at the head of every result."""
    project: Project = Field(default_factory=Project)
    beam: Beam | None = None
    concrete: Concrete | None = None
    bars: tuple[Bars, ...] = ()
    tendons: tuple[Tendon, ...] = ()
    stirrups: WebStirrups | None = None
    splice: Splice | None = None
    plates: tuple[Plate, ...] = ()
    shear_strips: ShearStrips | None = None
    corrosion: Corrosion | None = None
    sections: Sections | None = None
    joint: Joint | None = None
    crack: Crack | None = None
    column: CircularColumn | None = None
    wall: Wall | None = None
    cable: Cable | None = None
    loading: Loading | None = None
    past: Past | None = None
    strengthening: Strengthening | None = None
    growth: GrowthConstants = Field(default_factory=GrowthConstants)
    bar_fatigue: BarFatigue = Field(default_factory=BarFatigue)
    slip: Slip = Field(default_factory=Slip)
    models: Models = Field(default_factory=Models)
    checks: Checks = Field(default_factory=Checks)
    design: DesignValues = Field(default_factory=DesignValues)

    @model_validator(mode="after")
    def _runs_on(self) -> Self:
        if self.past is None or self.past.runs_on is None:
            return self
        if not (self.past.loaded and self.loading and self.loading.has_a_start):
            raise RuleError("past.runs_on", "but it makes no difference where this loading starts. Remove it.")
        return self

    @model_validator(mode="after")
    def _one_member(self) -> Self:
        member = self.member_table
        for key in member.needs:
            if not getattr(self, key):
                raise _missing(key)
        if self.strengthening is not None:
            member.check_strengthening(self.strengthening)
        allowed = (member.key, *member.needs, *member.may_have)
        for key, table in vars(self).items():
            if not table:
                continue
            describes_a_member = isinstance(table, MemberTable) or key in _PARTS
            if describes_a_member and key not in allowed:
                raise RuleError(key, f"does not belong in a {self.kind} case. Remove it, or make two cases.")
        member.check(self)
        along_the_beam.check(self)
        if self.growth.model not in member.growth_models:
            raise RuleError("growth.model", "which is a model of lap splices. Remove it.")
        return self

    @property
    def member_table(self) -> MemberTable:
        """The table that says what the member is. Of several it is the last field, as [splice] is after [beam]."""
        given = [table for table in vars(self).values() if table and isinstance(table, MemberTable)]
        if not given:
            raise _missing("beam")
        return given[-1]

    @property
    def kind(self) -> str:
        """Which member the case describes."""
        return self.member_table.kind(self)

    @property
    def is_girder(self) -> bool:
        """Whether it is a beam that is assessed section by section, and not at midspan alone."""
        return along_the_beam.is_girder(self)

    @property
    def loadings(self) -> dict[str, Loading]:
        """Every table of loads that the case has, by its key."""
        tables = {"loading": self.loading}
        if self.past is not None:
            tables["past.loading"] = self.past.loading
            tables |= {f"past.periods.{i}.loading": period.loading for i, period in enumerate(self.past.periods)}
        return {key: table for key, table in tables.items() if table is not None}

    @property
    def all_tendons(self) -> tuple[Tendon, ...]:
        """Those of the member as built, and then those of any strengthening."""
        return (*self.tendons, *(self.strengthening.tendons if self.strengthening else ()))

    @property
    def all_plates(self) -> tuple[Plate, ...]:
        """Those of the member as built, and then those of any strengthening."""
        return (*self.plates, *(self.strengthening.plates if self.strengthening else ()))

    @property
    def capacity_key(self) -> str:
        """The key of this kind of member's measured capacity."""
        return self.member_table.capacity_key

    @property
    def bare_key_tables(self) -> tuple[str, ...]:
        """The tables in which a column's name alone is looked for, in order."""
        return self.member_table.bare_key_tables(self)

    @property
    def has_plates(self) -> bool:
        """Whether the case lists any, now or as strengthening."""
        return bool(self.all_plates)
