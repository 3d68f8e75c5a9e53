"""What becomes of a beam's plates.

They are `bonded` with no crack, `cracked` with the longest, `tied` in their anchors, or lost, which leaves the `plain` beam.
"""

from collections.abc import Hashable
from dataclasses import dataclass

from fatigue.arrays import Floats

BONDED, CRACKED, TIED, PLAIN = range(4)


@dataclass(frozen=True, kw_only=True)
class PlateFate:
    """Each array has a row for each time in question, and a column for each class of members.

    Attributes:
        lost_at: The time at which the plates debond or break; infinite where they stay on.
        tied_until: The time until which anchors then hold them as a tie. It is `lost_at` where none do.
        crack_effect: How far their debonding crack has raised the damage while they were on, on average. It is 0 with no
            crack, and 1 with the longest.
        run: Which plates these are, where a member has them in several places.
    """

    lost_at: Floats
    tied_until: Floats
    crack_effect: Floats
    run: Hashable = None
