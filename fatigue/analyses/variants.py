"""Many variants of one case, assessed in turn."""

from collections.abc import Mapping
from typing import Any

from fatigue.analyses.assessment import Assessment
from fatigue.case.case import Case
from fatigue.case.keys import edited
from fatigue.errors import FatigueError
from fatigue.io.constants import Constants
from fatigue.members.variation import vary

LOAD_KEYS = ("loading.min", "loading.max")
"""They change no member, unless it is a girder or is strengthened under its least load."""


class Variants:
    """While only the loads change from one variant to the next, the member is checked and built once.

    No answer depends on which variants came before.
    """

    def __init__(self, case: Case, constants: Constants | None) -> None:
        self._case = case
        self._constants = constants
        self._member_changes: Mapping[str, Any] | None = None
        self._with_own_loads: tuple[Assessment, bool] | None = None

    def assess(self, changes: Mapping[str, Any]) -> tuple[Assessment, bool]:
        """The changed case's assessment, and whether a measured capacity was scaled for it."""
        loads = {key: changes[key] for key in LOAD_KEYS if key in changes}
        if not loads:
            return self._afresh(changes)
        member_changes = {key: value for key, value in changes.items() if key not in loads}
        if member_changes != self._member_changes:
            self._with_own_loads = self._for_any_loads(member_changes)
            self._member_changes = member_changes
        if self._with_own_loads is None:
            return self._afresh(changes)
        same_member, scaled = self._with_own_loads
        return Assessment(edited(same_member.case, loads), self._constants, same_member=same_member), scaled

    def _afresh(self, changes: Mapping[str, Any]) -> tuple[Assessment, bool]:
        variant = vary(self._case, changes)
        return Assessment(variant.case, self._constants), variant.scaled

    def _for_any_loads(self, member_changes: Mapping[str, Any]) -> tuple[Assessment, bool] | None:
        """None where the member depends on its loads, or is impossible with the case's own."""
        if self._case.inputs.is_girder or self._case.inputs.strengthening is not None:
            return None
        try:
            assessment, scaled = self._afresh(member_changes)
        except FatigueError:
            return None
        inputs = assessment.case.inputs
        return None if inputs.is_girder or inputs.strengthening is not None else (assessment, scaled)
