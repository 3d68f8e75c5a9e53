"""Static strength of a beam, with or without plates: which of its failures comes first."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from fatigue.case.schema.inputs import Inputs
from fatigue.mechanics.corrosion import strength_error
from fatigue.members.beam.bonded import Bonded
from fatigue.members.beam.corroded import loss_of
from fatigue.members.beam.plate_limits import PlateLimits
from fatigue.members.beam.service_stresses import ServiceStresses
from fatigue.members.static_analysis import Failure, Limit

BEAM_ERROR = 0.12
"""The standard deviation of ln(moment) at crushing. It is assumed: the least that any collection of beams has shown."""
PLATED_BEAM_ERROR = 0.19
"""The same for the capacity of a plated beam in any mode, on the left-out sources of docs/validation.md."""

_CRUSHING = (Failure.CRUSHING, Failure.CRUSHING_BEYOND_PLATE, Failure.BAR_RUPTURE, Failure.TENDON_RUPTURE)
"""The failures that end the beam, and not just its plates."""


def with_corrosion(error: float, inputs: Inputs) -> float:
    """The standard deviation of ln(flexural strength), from that of the sound beam."""
    return math.hypot(error, strength_error(loss_of(inputs)))


class BeamStatics(ServiceStresses, PlateLimits):
    """All the statics of a case's beam: its states, its stresses in service, its plates' limits, and its strength."""

    @cached_property
    def limits(self) -> list[Limit]:
        """Every failure by every model."""
        return self._limits(by_every_model=True)

    @cached_property
    def _limits_that_count(self) -> list[Limit]:
        return self._limits(by_every_model=False)

    def _limits(self, by_every_model: bool) -> list[Limit]:
        """Each for the plate that reaches it first."""
        least: dict[tuple[Failure, str], Limit] = {}
        for bonded in self.plates:
            for limit in self.plate_limits(bonded, by_every_model):
                is_reached = limit.moment <= self.crushing_moment
                candidate = limit if is_reached else replace(limit, moment=math.inf)
                key = (limit.failure, limit.model)
                if key not in least or candidate.moment <= least[key].moment:
                    least[key] = candidate
        limits = [Limit(Failure.CRUSHING, "", self.crushing_moment), *self._ruptures(self.section), *least.values()]
        share = self.span.moment_shape(self._bare_length)
        if self.plain_crushing_moment < share * self.crushing_moment:
            limits.append(Limit(Failure.CRUSHING_BEYOND_PLATE, "", float(self.plain_crushing_moment / share)))
        return limits

    @cached_property
    def first_limit(self) -> Limit:
        """The first failure of the plated beam."""
        return min(self._limits_that_count, key=lambda limit: limit.moment)

    @property
    def flexural_strength(self) -> float:
        """The moment at which the concrete crushes while any plates hold. They never make that less."""
        crushing = min(limit.moment for limit in self._limits_that_count if limit.failure in _CRUSHING)
        return max(crushing, self.plain_crushing_moment)

    @property
    def plate_strength(self) -> float:
        """The moment at which the plates fail; infinite where the concrete crushes first."""
        of_plates = (limit.moment for limit in self._limits_that_count if limit.failure not in _CRUSHING)
        return min(of_plates, default=math.inf)

    @property
    def plate_helps(self) -> bool:
        """False where the beam carries more after it has lost its plates than it did with them."""
        return not self.plates or self.first_limit.moment >= self.plain_crushing_moment

    @property
    def capacity_error(self) -> float:
        """The standard deviation of ln capacity of this beam."""
        return with_corrosion(PLATED_BEAM_ERROR if self.plates else BEAM_ERROR, self.case.inputs)

    def cover_shear(self, bonded: Bonded) -> float:
        """The mean shear stress in the cover beside a set of plates, at the plated beam's first failure."""
        force = 0.0
        for other in self._sharing_cover(bonded):
            stress = np.interp(self.first_limit.moment, self.curve.moment, self.curve.stress[:, other.layer])
            force += float(stress) * other.plate.area
        return force / bonded.cover_area
