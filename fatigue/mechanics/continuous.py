"""Statics of a beam of one stiffness on pinned supports, by the equation of three moments.

Positions run from the left end. Sagging is positive, and a shear is the sum of the upward forces to the left of a cut.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fatigue.arrays import Floats, floats

_ROUNDING = 1e-11
"""What is left of an effect that is zero, over a unit load or that times the length."""
_GAUSS_POINTS = 0.5 + floats([-0.5, 0.5]) / np.sqrt(3)
"""Two points integrate a cubic, which a reaction is within a span."""


class Action(IntEnum):
    """A shear jumps at a support and under a load, so it is taken just to one side of its position."""

    MOMENT = 0
    SHEAR_TO_THE_LEFT = -1
    SHEAR_TO_THE_RIGHT = 1


class Station(NamedTuple):
    """One action at one place."""

    position: float
    action: Action = Action.MOMENT


@dataclass(frozen=True)
class ContinuousBeam:
    """Any length beyond the first and the last of its `supports` is a cantilever."""

    supports: tuple[float, ...]
    length: float

    @cached_property
    def bays(self) -> list[tuple[float, float]]:
        """The ends of each span and cantilever."""
        return list(pairwise(sorted({0.0, *self.supports, self.length})))

    def _support_moments(self, loads_at: Floats) -> Floats:
        """By load (rows) and support, for a unit load."""
        supports = floats(self.supports)
        spans = np.diff(supports)
        equations = np.eye(supports.size)
        known = np.zeros((supports.size, loads_at.size))
        known[0] = -np.maximum(supports[0] - loads_at, 0.0)
        known[-1] = -np.maximum(loads_at - supports[-1], 0.0)
        for inner, (left, right) in enumerate(pairwise(spans), start=1):
            equations[inner, inner - 1 : inner + 2] = left, 2 * (left + right), right
            from_left = np.clip(loads_at - supports[inner - 1], 0.0, left)
            from_right = np.clip(supports[inner + 1] - loads_at, 0.0, right)
            known[inner] -= from_left * (left**2 - from_left**2) / left
            known[inner] -= from_right * (right**2 - from_right**2) / right
        return floats(np.linalg.solve(equations, known).T)

    def reactions(self, loads_at: Floats) -> Floats:
        """By load (rows) and support, for a unit load."""
        as_simple_spans = np.column_stack([np.interp(loads_at, self.supports, x) for x in np.eye(len(self.supports))])
        added_shears = np.diff(self._support_moments(loads_at)) / np.diff(self.supports)
        return floats(as_simple_spans + np.diff(np.pad(added_shears, ((0, 0), (1, 1)))))

    def _of_forces(self, stations: list[Station], forces_at: Floats, just: int = 0) -> Floats:
        """By force (rows) and station: the effect of a unit upward force, where it is to the left of the cut.

        `just` moves the forces a hair to the right (1) or left (-1), past any cut at their own position.
        """
        position = floats([station.position for station in stations])
        action = np.array([station.action for station in stations])
        lever = position - forces_at[:, None]
        is_left = np.where(lever == 0, action > 0 if just == 0 else just < 0, lever > 0)
        return np.where(action == Action.MOMENT, lever, 1.0) * is_left

    def influence(self, stations: list[Station], loads_at: Floats, just: int = 0) -> Floats:
        """The influence lines, by load (rows) and station. `just` is as above, and gives the two sides of a jump."""
        of_reactions = self.reactions(loads_at) @ self._of_forces(stations, floats(self.supports))
        return self._without_rounding(stations, of_reactions - self._of_forces(stations, loads_at, just), 1.0)

    @cached_property
    def _reactions_to_line_load(self) -> Floats:
        points = np.concatenate([start + (end - start) * _GAUSS_POINTS for start, end in self.bays])
        weights = np.repeat([(end - start) / 2 for start, end in self.bays], 2)
        return floats(weights @ self.reactions(points))

    def of_line_load(self, stations: list[Station]) -> Floats:
        """The effect of a unit load per length on the whole beam."""
        of_reactions = self._reactions_to_line_load @ self._of_forces(stations, floats(self.supports))
        of_load = floats([x**2 / 2 if action == Action.MOMENT else x for x, action in stations])
        return self._without_rounding(stations, of_reactions - of_load, self.length)

    def of_support_moments(self, stations: list[Station], moments: tuple[float, ...]) -> Floats:
        """The effect of the reactions that leave these moments at the inner supports, as a tendon's do."""
        shears = np.diff([0.0, *moments, 0.0]) / np.diff(self.supports)
        effects = np.diff(np.pad(shears, 1)) @ self._of_forces(stations, floats(self.supports))
        return self._without_rounding(stations, effects, float(np.abs(shears).max()))

    def _without_rounding(self, stations: list[Station], effects: Floats, load: float) -> Floats:
        size = floats([self.length if station.action == Action.MOMENT else 1.0 for station in stations])
        return np.where(np.abs(effects) < _ROUNDING * load * size, 0.0, effects)
