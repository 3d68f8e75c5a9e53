"""What a kind of member supplies."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, ClassVar, Protocol

import numpy as np

from fatigue.arrays import Floats, Real, floats
from fatigue.case.case import Case
from fatigue.codes.service_state import ServiceState
from fatigue.errors import either
from fatigue.growth.law import Cycles, Shape, load_intensity
from fatigue.io.constants import Constants
from fatigue.io.runs import Variable
from fatigue.loading.programme import Programme
from fatigue.mechanics.scatter import Scatter
from fatigue.members.beam.corroded import at_loss
from fatigue.members.sketch import View

if TYPE_CHECKING:
    from fatigue.members.girder.actions import Actions
    from fatigue.members.site import Site
    from fatigue.members.static_analysis import StaticAnalysis

BOND_ASSUMPTIONS = (
    "The bond crack grows by da/dN = alpha (S g(a))^beta. How S depends on the dead load is assumed, not tested.",
    "The shipped constants were fitted to lives alone. The crack length, slip and deflection are not validated in size.",
)


class Mode(StrEnum):
    """What fails."""

    BOND = "bond"
    DEBONDING = "debonding"
    BAR = "bar"
    CONCRETE = "concrete"
    PLATE_RUPTURE = "plate-rupture"
    TENDON = "tendon"
    STIRRUP = "stirrup"
    SHEAR = "shear"
    STATIC = "static"
    NONE = "none"


@dataclass(frozen=True)
class Step:
    """One line of the calculation, for a reader who must check it."""

    name: str
    value: float
    dimension: str | None
    formula: str
    source: str = ""
    place: str = ""
    """Where along a girder, in words."""


@dataclass(frozen=True, kw_only=True)
class Wear:
    """A mode that follows an S-N curve and Miner's rule.

    Attributes:
        damage: What one cycle of each block does to the median member, with no bond crack.
        ranges: The stress range of each block.
        formula, source: Of the S-N curve, for a report.
        caveat: What limits trust in a life that this mode sets, as a phrase for a headline.
        added_scatter: What a thinly tested condition adds to the scatter, in quadrature: in all blocks, or in each.
        with_crack: Where the damage depends on the bond crack: the same with a crack of a given length. A column of
            lengths gives a row of damage for each.
    """

    damage: Floats
    ranges: Floats
    scatter: Scatter
    formula: str = ""
    source: str = ""
    caveat: str = ""
    added_scatter: float | Floats = 0.0
    with_crack: "Callable[[Real], Wear] | None" = None


@dataclass(frozen=True, kw_only=True)
class StaticLimit:
    """A log-normal strength, as a load.

    Attributes:
        error: The standard deviation of its natural logarithm.
        proven: A load that a test has shown the member to carry.
    """

    median: float
    error: float
    proven: float = 0.0


class Anchored(Protocol):
    """A beam whose debonded plates hang in their anchors."""

    @property
    def flexure(self) -> StaticLimit: ...

    def wear(self, programme: Programme) -> dict[Mode, Wear]: ...

    def anchor_life(self, bond_life: Floats) -> Floats:
        """The cycles for which the anchors hold, after a bond that lasted `bond_life`."""


class Member(ABC):
    """A member, which nothing changes once it is built.

    Every kind sets `capacity` and `capacity_cov`, and gives its `sketch`. The rest is by what it has:
    a `static_analysis` for `fatigue capacity`; `flexure` and `wear` for modes that need no crack; and a `mode` and a
    `shape` for a crack that grows by the law of `fatigue.growth`.

    Where a method takes a `strength`, that is a factor on the bond capacity. A column of them gives one row of results
    for each. Yield leaves residual forces, so some take the `greatest_load` so far, which is the programme's own peak where
    left out, or the greatest `load_before` the programme.
    """

    mode = Mode.STATIC
    """The name of failure by that crack; `STATIC` where there is none."""
    capacity: float
    """The load at static failure."""
    capacity_cov: float
    """The standard deviation of the capacity's natural logarithm; zero where it was measured."""
    flexure: StaticLimit | None = None
    """A beam's strength apart from its bond."""
    without_plates: "Member | None" = None
    """What goes on once the bond has failed, where that is not the end."""
    decompression_load: float | None = None
    """At which the prestress is used up at its face in tension."""
    own_weight = 0.0
    """The part of its loads and capacities that stands for self-weight. Users give and are told the rest."""
    model_error = 0.0
    """The `capacity_cov` of a capacity that is predicted."""
    bond_length = 0.0
    """Along which the crack grows; zero where it is no bond crack."""
    intensity_formula = "(F_max - F_min) / (F_u - F_min)"
    has_one_shape = True
    """Whether g(a) is the same under every load."""
    crack_may_rest = False
    """Whether something other than a threshold can stop its crack."""
    model_caveat = ""
    """What limits trust in any life by this model, as a phrase for a headline."""
    is_calibrated = False
    """Whether its growth constants are fitted to tests, so that `calibrate` and `compare` apply."""
    reference_intensity: float | None = None
    """The dK at which S g(a) is one, where the driving force is a stress intensity."""
    has_fatigue_model = True
    """False for a member that has only a static capacity."""
    borrows_constants: ClassVar[Mapping[str, str]] = {}
    """The other kinds whose tests may give it constants, each with the warning that goes with them."""
    assumptions: ClassVar[tuple[str, ...]] = ()
    """For a report, beside those of every member. docs/limits.md gives the reasons."""
    drawn_histories: ClassVar[tuple[str, ...]] = ("residual_strength",)
    """The histories that are plotted against time."""
    reports_static_analysis = False
    """Whether a report has a section on it, where the steps do not already say all."""

    def __init__(self, case: Case) -> None:
        self.case = case

    @property
    def has_bond(self) -> bool:
        return self.mode != Mode.STATIC

    @property
    def static_limits(self) -> dict[Mode, StaticLimit]:
        """The strengths that do not wear."""
        return {} if self.flexure is None else {Mode.STATIC: self.flexure}

    @property
    def specimen(self) -> "Member":
        """The member that a measured capacity belongs to."""
        return self

    @property
    def tied(self) -> Anchored | None:
        """What goes on for a time between the bond's failure and `without_plates`, if anything does."""
        return None

    def at_loss(self, loss: float) -> Case:
        """Its case when corrosion has taken another share of the bars."""
        return at_loss(self.case, loss, {})

    def sites(self, strengthened: Case, actions: "Actions") -> "Sequence[Site]":
        """The places at which it is assessed in bending. There are none where it is assessed as a whole."""
        return ()

    def idle_parts(self, sites: "Sequence[Site]") -> list[str]:
        """Warnings about what it has that none of those places uses."""
        return []

    @abstractmethod
    def sketch(self) -> Sequence[View]:
        """Its drawing."""

    def static_analysis(self) -> "StaticAnalysis":
        """Its static strength and response."""
        predict = either(in_python="predict()", on_command_line="`fatigue predict`")
        raise self.case.error(f"has no beam or joint, so it has no static capacity. Use {predict}.")

    def in_service(self) -> ServiceState | None:
        """Its parts for the codes to check; None where no code applies."""
        return None

    def own_constants(self) -> Constants | None:
        """Constants that are part of this model, so that no others may be used with it but its own kind's."""
        return None

    def own_constants_warnings(self) -> list[str]:
        """What is doubtful where those are used."""
        return []

    def shape(self) -> Shape:
        """g(a) and the residual strength over the static capacity."""
        raise self.case.error("has no crack that grows. Remove what describes one.")

    def intensity(self, programme: Programme, strength: Real = 1.0, greatest_load: float | None = None) -> Floats:
        """S of each block."""
        return floats(np.minimum(load_intensity(programme.low, programme.high, self.capacity * strength), 1.0))

    def peak_ratio(self, load: Floats, strength: Real = 1.0, greatest_load: float | None = None) -> Floats:
        """F_max / F_u of each load."""
        return floats(load / (self.capacity * strength))

    def least_strength(self, load: Floats) -> Floats:
        """The strength that each load breaks with no crack."""
        return load / self.capacity

    def drive(
        self, programme: Programme, strength: Real = 1.0, greatest_load: float | None = None
    ) -> tuple[Shape, Cycles]:
        """The problem for the integrator."""
        intensity = self.intensity(programme, strength, greatest_load)
        peak = self.peak_ratio(programme.high, strength, greatest_load)
        return self.shape(), Cycles(intensity=intensity, peak=peak, count=programme.count)

    def load_for(self, value: Real, dimension: str) -> Real:
        """The load that causes a `force`, a midspan `moment`, or an elastic `stress` in the deepest bars."""
        if dimension == "force":
            return value
        if dimension == "moment":
            return value / self.moment_per_load()
        return value / self.bar_stress_per_load()

    def load_from_gauge(self, live: Floats, dead_load: float) -> Floats:
        """The live load behind a gauge's record, given that which `load_for` makes of it in proportion."""
        return live

    def moment_per_load(self) -> float:
        raise self.case.error("has no beam, so its loading cannot be traffic or a moment. Give forces.")

    def bar_stress_per_load(self) -> float:
        raise self.case.error("has no bars, so its loading cannot be their stress or strain. Give forces.")

    def least_ratio(self, programme: Programme, block: int) -> float:
        """F_min / F_u in one block."""
        return float(programme.low[block] / self.capacity)

    def wear(self, programme: Programme, load_before: float = 0.0) -> dict[Mode, Wear]:
        """The modes that compete with the crack."""
        return {}

    def histories(
        self, programme: Programme, cycles: Floats, crack: Floats, age: float = 0.0, load_before: float = 0.0
    ) -> dict[str, Variable]:
        """The member's state at peak load, given the crack's length at each of `cycles` after its first `age`."""
        return {}

    def conditions(self) -> dict[str, float]:
        """The properties by which a member is inside or outside the range of a test series."""
        return {}

    def steps(self, programme: Programme) -> list[Step]:
        """The statics, in the order in which they are worked."""
        return []

    def warnings(self, programme: Programme) -> list[str]:
        """What is doubtful about this member under this loading."""
        return self.static_warnings()

    def static_notes(self) -> list[str]:
        """What the static capacity assumes."""
        return []

    def static_warnings(self) -> list[str]:
        """What is doubtful about the static capacity alone."""
        return []

    def residual_strength(self, crack: Floats) -> Floats:
        """The load at static failure with a crack of each length."""
        if not self.has_bond:
            return np.full_like(crack, self.capacity)
        shape = self.shape()
        return self.capacity * np.interp(crack, shape.crack, shape.strength)
