"""Which loads do the damage."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fatigue.analyses.assessment import Assessment
from fatigue.arrays import Floats
from fatigue.case.schema.loading import Loading
from fatigue.io.loadings.registry import reader_of
from fatigue.loading.programme import Programme
from fatigue.members.member import Mode

_LEVELS = 8
_LEAST_TOTAL = 1e-300
"""Stands for a total of damage that has underflowed to zero."""


@dataclass(frozen=True)
class Level:
    """The cycles whose load range is at most `range`, and above the next level's."""

    range: float
    cycles: float
    """Their share of all cycles."""
    damage: Mapping[Mode, float]
    """Their share of each mode's damage."""


def damage_levels(programme: Programme, damage: Mapping[Mode, Floats]) -> tuple[Level, ...]:
    """The shares by load range, from the greatest down, given each mode's damage per cycle in each block."""
    ranges = programme.ranges
    if ranges.size < 2:
        return ()
    tops = np.unique(ranges)
    if tops.size > _LEVELS:
        tops = np.linspace(0, tops[-1], _LEVELS + 1)[1:]
    level_of_block = np.searchsorted(tops, ranges)

    def shares(weights: Floats) -> Floats:
        return np.bincount(level_of_block, weights, tops.size) / max(float(weights.sum()), _LEAST_TOTAL)

    cycle_shares = shares(programme.count)
    damage_shares = {mode: shares(programme.count * each) for mode, each in damage.items() if each.any()}
    levels = []
    for level in reversed(np.flatnonzero(cycle_shares)):
        by_mode = {mode: float(share[level]) for mode, share in damage_shares.items()}
        levels.append(Level(float(tops[level]), float(cycle_shares[level]), by_mode))
    return tuple(levels)


def tail_warnings(loading: Loading, programme: Programme, bond: Floats, life: float) -> list[str]:
    """Doubts that the loading holds the rare heavy loads that govern a bond crack. `bond` is its damage per cycle."""
    if not bond.any():
        return []
    return reader_of(loading).tail_warnings(loading, programme, bond, life)


def bond_damage(assessment: Assessment) -> Floats:
    """The relative damage of one cycle of each block to a bond with no crack."""
    law = assessment.lifetime.timeline.future.law
    assert law is not None
    intensity = assessment.member.intensity(assessment.programme)
    return (intensity / max(float(intensity.max()), 1e-300)) ** law.beta


def damage_by_block(assessment: Assessment) -> dict[Mode, Floats]:
    """The same in each mode."""
    member, lifetime = assessment.member, assessment.lifetime
    damage = {mode: wear.damage for mode, wear in member.wear(assessment.programme).items() if mode in lifetime.modes}
    return damage if lifetime.timeline.future.law is None else {member.mode: bond_damage(assessment)} | damage
