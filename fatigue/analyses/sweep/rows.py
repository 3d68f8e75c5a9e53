"""What a sweep keeps of each case. The numbers and warnings are those of `predict`, and nothing else is worked out."""

from collections.abc import Mapping, Sequence
from typing import Any

from fatigue.analyses.assessment import Assessment
from fatigue.analyses.lives import life_of
from fatigue.analyses.predict import doubts
from fatigue.analyses.variants import Variants
from fatigue.case.case import Case
from fatigue.errors import FatigueError
from fatigue.io.constants import Constants
from fatigue.members.member import Mode
from fatigue.members.variation import SCALED

Row = dict[str, Any]


def failed_row(reason: str) -> Row:
    return {"error": reason}


def _row(assessment: Assessment, is_scaled: bool) -> Row:
    lifetime = assessment.lifetime
    row: Row = dict(life_of(assessment, lifetime, None).numbers())
    for mode in lifetime.modes:
        if mode != Mode.STATIC:
            row[f"cycles_{mode.replace('-', '_')}"] = lifetime.life(0.5, mode)
    row["static_capacity"] = assessment.static_capacity / 1e3
    site = assessment.governing.site
    if site.where:
        row["position"] = site.position / 1e3
    row["mode"] = str(lifetime.governing_mode(0.5))
    warnings = doubts.warnings(assessment, doubts.untested(assessment))
    row["warnings"] = "\n".join([SCALED, *warnings] if is_scaled else warnings)
    return row


def rows_of(case: Case, constants: Constants | None, chunk: Sequence[Mapping[str, Any]]) -> list[Row]:
    """A row for each set of changes."""
    variants = Variants(case, constants)
    rows = []
    for changes in chunk:
        try:
            rows.append(_row(*variants.assess(changes)))
        except FatigueError as error:
            rows.append(failed_row(str(error)))
        except Exception as error:  # one case must never cost the rest
            rows.append(failed_row(f"internal error: {error!r}"))
    return rows
