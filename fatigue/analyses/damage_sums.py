"""What counted cycles add up to: a sum of powers, a Miner sum, and the constant ranges that do the same damage."""

import math
from dataclasses import dataclass

import numpy as np

from fatigue.arrays import Floats
from fatigue.case import units
from fatigue.case.python_values import as_plain
from fatigue.case.schema.sn_curve import MeanStress, SNCurve
from fatigue.errors import InputError, option
from fatigue.io.signals import Channel
from fatigue.loading.rainflow import Counted
from fatigue.mechanics.mean_stress import FULLY_REVERSED

_NOTABLE_SHARE = 0.1
"""Of a Miner sum. Where more comes from outside the curve's tests, that is said."""


@dataclass(frozen=True, kw_only=True)
class Damage:
    """The fields of the same names in a count, with what people are told of them."""

    damage: float | None
    equivalent_range: float | None
    miner_sum: float | None
    equivalent_stress_range: float | None
    equivalent_cycles: float | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


class DamageSums:
    """Running sums over the cycles as they close, before any are put in classes."""

    def __init__(
        self, record: Channel, exponent: float | None, curve: SNCurve | None, rule: MeanStress, stress_per_unit: object
    ) -> None:
        self._unit = record.unit
        self._exponent = exponent
        self._curve = curve
        self._rule = _rule_in_force(exponent, curve, rule)
        self._ratio = FULLY_REVERSED if curve is None or curve.ratio is None else curve.ratio
        needs_stress = curve is not None or self._rule.ultimate_strength is not None
        if stress_per_unit is not None and not needs_stress and self._rule.correction is None:
            raise InputError(f"{option('stress_per_unit')} serves only a curve or a mean-stress correction. Remove it.")
        self._per_unit = _stress_per_unit(record, stress_per_unit) if needs_stress or stress_per_unit else 1.0
        self._cycles = 0.0
        self._powers = 0.0
        self._miner = 0.0
        self._miner_untested = 0.0
        self._without_tension = 0.0

    def add(self, cycles: Counted) -> None:
        if self._exponent is None and self._curve is None:
            return
        low, high, counts = cycles
        self._cycles += float(counts.sum())
        stress_ranges = abs(self._per_unit) * (high - low)
        if self._rule.correction is not None:
            stress_ranges = self._corrected(stress_ranges, self._per_unit * (high + low) / 2, counts)
        if self._exponent is not None:
            ranges = high - low if self._rule.correction is None else stress_ranges / abs(self._per_unit)
            with np.errstate(over="ignore"):
                powers = counts * ranges**self._exponent
                self._powers += float(powers.sum())  # a dot product's last digit would depend on the threads
        if self._curve is not None:
            damage = counts * self._curve.line.damage(stress_ranges)
            least, greatest = self._curve.tested or (0.0, math.inf)
            self._miner += float(damage.sum())
            self._miner_untested += float(damage[(stress_ranges < least) | (stress_ranges > greatest)].sum())

    def _corrected(self, ranges: Floats, means: Floats, counts: Floats) -> Floats:
        strength = self._rule.ultimate_strength
        if strength is not None and (means >= strength).any():
            raise InputError(
                f"A cycle's mean stress of {means.max():.4g} MPa reaches the ultimate strength of {strength:.4g} MPa. "
                "Check the strength, and the signal's unit and zero."
            )
        self._without_tension += float(counts[means + ranges / 2 <= 0].sum())
        assert self._rule.correction is not None
        return self._rule.correction.equivalent_range(ranges, means, self._ratio)

    def result(self, equivalent_cycles: float | None) -> Damage:
        """The equivalent ranges do the damage in `equivalent_cycles`, or else in as many cycles as were counted."""
        if math.isinf(self._powers):
            raise InputError(
                f"The exponent {self._exponent:g} overflows on this signal. Use a smaller one, or a larger unit."
            )
        cycles = equivalent_cycles or self._cycles or None
        notes = []
        of_powers = of_curve = None
        if self._rule.correction is not None:
            notes.append(
                f"In the sums, ranges are taken to R = {self._ratio:g} by {self._rule.correction}. "
                "The signal must be the whole stress, with the dead load's, and with tension positive."
            )
        if self._exponent is not None:
            notes.append(f"The sum of count * range^exponent is {self._powers:.6g}.")
            if cycles:
                of_powers = (self._powers / cycles) ** (1 / self._exponent)
                size = f"{of_powers:.5g} {self._unit or ''}".strip()
                notes.append(f"The damage-equivalent range is {size}, for {cycles:,.10g} cycles.")
        if self._curve is not None:
            notes.append(f"Miner's sum on {self._curve.source} is {self._miner:.5g}, with no partial factor.")
            if cycles and self._miner:
                of_curve = self._curve.line.range_for(cycles / self._miner)
                notes[-1] += f" It reaches 1 in {1 / self._miner:.4g} such loadings."
            if of_curve is not None:
                notes.append(f"On that curve, {cycles:,.10g} cycles of {of_curve:.5g} MPa do the same damage.")
        return Damage(
            damage=None if self._exponent is None else self._powers,
            equivalent_range=of_powers,
            miner_sum=None if self._curve is None else self._miner,
            equivalent_stress_range=of_curve,
            equivalent_cycles=cycles,
            notes=tuple(notes),
            warnings=tuple(self._warnings()),
        )

    def _warnings(self) -> list[str]:
        found = []
        if self._miner_untested > _NOTABLE_SHARE * self._miner:
            share = self._miner_untested / self._miner
            found.append(f"{share:.0%} of Miner's sum comes from ranges outside those of the curve's tests.")
        if self._rule.walker_exponent not in (None, 1) and self._without_tension:
            found.append(
                f"{self._without_tension:,.1f} cycles have no tension, so by Walker's rule they do no damage. "
                "Check the signal's sign and zero."
            )
        return found


def _rule_in_force(exponent: float | None, curve: SNCurve | None, asked: MeanStress) -> MeanStress:
    """The curve's own correction, or else the one that is asked for."""
    if asked.correction is None:
        return curve or asked
    if exponent is None and curve is None:
        raise InputError(
            f"{option('mean_stress')} corrects a damage sum. Give {option('curve')} or {option('exponent')}."
        )
    if curve is not None and curve.correction is not None:
        raise InputError(f"The curve has its own correction, {curve.correction}. Leave out {option('mean_stress')}.")
    if curve is not None and curve.ratio is None:
        raise InputError(
            "A mean-stress correction needs the stress ratio of the curve's tests. Add ratio to the curve."
        )
    return asked


def _stress_per_unit(record: Channel, stated: object) -> float:
    """The MPa that one unit of the signal stands for."""
    if stated is not None:
        try:
            size = units.parse(as_plain(stated), "stress")
        except InputError as error:
            raise InputError(f"{option('stress_per_unit')} is '{stated}', {error}") from None
        if not size:
            raise InputError(
                f"{option('stress_per_unit')} is zero. Give the stress that one unit of the signal stands for."
            )
        return size
    found = units.identify(record.unit or "")
    if found is None or found[0] != "stress":
        problem = f"is in '{record.unit}', which is no stress" if record.unit else "has no unit"
        raise InputError(
            f"{record.origin}: '{record.name}' {problem}. Give the stress that one unit of it stands for with "
            f'{option("stress_per_unit")}: "0.2 MPa" for a microstrain in steel.'
        )
    return found[1]
