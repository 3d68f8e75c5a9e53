"""How the lives of an S-N mode scatter about their median, and how far a 90 % interval reaches."""

import math
from dataclasses import dataclass

import numpy as np

from fatigue.arrays import Floats
from fatigue.compiled import kernel

NORMAL_95 = 1.645
"""The standard normal variable at the upper end of a 90 % interval."""
_NO_RANGE = 1e-300
"""As good as none, but it has a logarithm."""


@kernel
def normal_share_below(z: float) -> float:
    return 0.5 * math.erfc(-z / math.sqrt(2.0))


@dataclass(frozen=True, kw_only=True)
class Scatter:
    """The standard deviation of log10 life, which may widen to twice its least value as the stress range falls.

    Attributes:
        knee, widening: Below the range `knee`, it is least (2 - (range / knee)^widening).
        cut_off, cut_off_cov: The median range that a cycle must pass before anything can fail, and how it scatters.
    """

    least: float
    knee: float = 1.0
    widening: float = 0.0
    cut_off: float | None = None
    cut_off_cov: float = 0.0

    @property
    def widens(self) -> bool:
        return self.widening > 0

    def at(self, stress_range: Floats) -> Floats:
        below_knee = np.minimum(np.maximum(stress_range / self.knee, 0.0), 1.0)
        spread: Floats = self.least * (2 - below_knee**self.widening)
        return spread

    def z_over_cut_off(self, greatest_range: Floats) -> Floats:
        """The standard normal variable of the strongest member whose own cut-off a range has passed.

        The weak members have both the short lives and the low cut-offs. The others all have the median cut-off.
        """
        assert self.cut_off is not None
        if not (self.cut_off_cov and self.cut_off):
            return np.where(greatest_range > self.cut_off, np.inf, -np.inf)
        weak = np.log(np.maximum(greatest_range / self.cut_off, _NO_RANGE)) / self.cut_off_cov
        return np.where(greatest_range > self.cut_off, np.inf, weak)
