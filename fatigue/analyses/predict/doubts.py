"""Why a prediction may be wrong: its warnings, the conditions that no test covers, and the caveats of its headline."""

from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np

from fatigue.analyses.assessment import Assessment
from fatigue.analyses.predict.damage_shares import bond_damage, tail_warnings
from fatigue.analyses.predict.histories import LONGEST_CYCLES, LONGEST_YEARS
from fatigue.analyses.untested import Untested, outside_tests
from fatigue.arrays import floats
from fatigue.case.case import file_warnings
from fatigue.io.loadings.odd_lorries import FEW_DO_MOST
from fatigue.io.loadings.programme import NO_DEAD_LOAD
from fatigue.mechanics.sn_lines import KNEE
from fatigue.members.beam.corroding_bars import STOPPED, face_warnings, is_taken_to_stop, rate_warnings
from fatigue.members.member import Mode
from fatigue.members.variation import SCALED
from fatigue.summary import figure

UNSAMPLED = "Values that are distributions are taken at their means. `reliability` adds their uncertainty."
_MATTERS = 0.05
"""The least probability of an event that then limits trust in the life."""
_UNLIKELY_PAST = 0.1


def warnings(assessment: Assessment, untested: Iterable[Untested]) -> list[str]:
    """Each once, with the conditions that lie outside the tests last."""
    case = assessment.case
    found = list(file_warnings(case))
    found += [text for part in assessment.parts if part.site.follows_bond for text in part.choice[1]]
    found += [*rate_warnings(case.inputs), *face_warnings(case.inputs), *_past_warnings(assessment)]
    if assessment.strengthened.scaled:
        found.append(SCALED)
    found += [*assessment.programme.warnings, *assessment.member.idle_parts(assessment.sites)]
    found += [text for site in assessment.sites for text in site.warnings(assessment.actions)]
    for part in assessment.parts:
        found += [*part.member.warnings(part.programme), *_capacity_warnings(part)]
    found += assessment.unused_keys
    if case.uncertain:
        found.append(UNSAMPLED)
    for part in filter(_has_bond, assessment.parts):
        assert case.inputs.loading is not None
        life = part.lifetime.life(0.5, part.member.mode)
        found += tail_warnings(case.inputs.loading, part.programme, bond_damage(part), life)
    found += [condition.sentence for condition in untested]
    return list(dict.fromkeys(found))


def _has_bond(part: Assessment) -> bool:
    return part.lifetime.bond is not None


def _past_warnings(assessment: Assessment) -> list[str]:
    past, lifetime = assessment.case.inputs.past, assessment.lifetime
    if past is None:
        return []
    found = [text for era in assessment.past for text in era.actions.programme.warnings]
    if lifetime.explains_past and lifetime.survived_past() < _UNLIKELY_PAST:
        found.append(
            "The model finds it unlikely that the member survived its past. Check the past loading and the capacity."
        )
    if past.crack_length is not None:
        found.append(
            "The model's crack length has never been checked against measured cracks. The observed crack may "
            "shorten the remaining life, and is never allowed to lengthen it."
        )
    is_strengthened = any(x.built.has_bond and x.member is not x.built for x in filter(_has_bond, assessment.parts))
    if is_strengthened and (assessment.age or past.crack_length):
        found.append("No test has strengthened a bond that was already cracked. The crack is taken to carry over.")
    return found


def _capacity_warnings(assessment: Assessment) -> list[str]:
    member, programme, found = assessment.member, assessment.programme, []
    if member.capacity_cov > 0 and _has_bond(assessment):
        site = assessment.site
        where = f", in the {site.where}," if site.where else ""
        found.append(
            f"The static capacity of {site.show_load(member.capacity)}{where} is predicted, not measured. "
            f"Its uncertainty of {member.capacity_cov:.0%} widens the interval."
        )
    overloads = np.flatnonzero(programme.peaks_so_far >= member.capacity)
    if overloads.size and overloads[0] > 0:
        cycles = figure(float(programme.count[: overloads[0]].sum()))
        found.append(f"The load exceeds the static capacity after {cycles} cycles.")
    return found


def untested(assessment: Assessment) -> list[Untested]:
    """Where both laps and plates have been tested, each condition says whose it is."""
    bonded = list(filter(_has_bond, assessment.parts))
    if len(bonded) == 1:
        return _untested(bonded[0])
    return [
        replace(x, of="laps" if part.member.mode == Mode.BOND else "plates") for part in bonded for x in _untested(part)
    ]


def _untested(assessment: Assessment) -> list[Untested]:
    """Of the member's properties, and of the load ratios of the block that grows the crack most."""
    member, programme = assessment.member, assessment.programme
    conditions = member.conditions()
    block = int((bond_damage(assessment) * programme.count).argmax())
    peak = float(member.peak_ratio(programme.high)[block])
    if programme.ranges[block] > 0 and peak < 1:
        conditions |= {"peak_ratio": peak, "least_ratio": member.least_ratio(programme, block)}
    return outside_tests(assessment.case, assessment.constants, conditions, assessment.lifetime.life(0.5, member.mode))


def caveats(assessment: Assessment, modes: Collection[Mode]) -> list[str]:
    """What limits trust in a life that these modes set, the weightiest first."""
    programme = assessment.programme
    longest = programme.cycles_in(LONGEST_YEARS) if programme.per_year else LONGEST_CYCLES
    end = min(assessment.lifetime.life(0.5), longest)
    found = []
    if any(text.startswith(NO_DEAD_LOAD) for text in programme.warnings):
        found.append("the missing dead load")
    if is_taken_to_stop(assessment.case.inputs):
        found.append(STOPPED)
    if any(text.startswith(FEW_DO_MOST) for text in programme.warnings):
        found.append("the very few lorries that do most of the damage")
    if programme.extreme is not None and {Mode.STATIC, Mode.SHEAR} & set(modes):
        found.append("a heaviest lorry that is extrapolated from the record")
    if Mode.SHEAR in modes:
        found.append("a shear strength that is predicted, and cautious")
    for part in assessment.parts:
        found += _caveats_of_part(part, modes, end)
    found.append(programme.caveat)
    return [caveat for caveat in dict.fromkeys(found) if caveat]


def _caveats_of_part(assessment: Assessment, modes: Collection[Mode], end: float) -> list[str]:
    member = assessment.member
    programme = assessment.programme
    lifetime = assessment.lifetime
    plates_matter = Mode.DEBONDING in lifetime.modes and lifetime.plates_lost_by(end) > _MATTERS
    bond_matters = _has_bond(assessment) and member.mode in modes
    is_untested = _has_bond(assessment) and bool(_untested(assessment))
    is_predicted = member.capacity_cov > 0
    found = [member.model_caveat]
    if Mode.STATIC in modes and is_predicted:
        found.append("a static strength that is predicted, not measured")
    if plates_matter and assessment.constants.caveat:
        found.append("the few tests behind the debonding constants")
    if bond_matters and is_predicted and not plates_matter:
        found.append("a bond capacity that is predicted, not measured")
    if bond_matters and lifetime.timeline.observed is not None:
        found.append("a crack length that the model has never been checked against")
    if is_untested and (bond_matters or plates_matter):
        found.append("a member or load unlike the tested ones")
    found += [wear.caveat for mode, wear in member.wear(programme).items() if mode in modes]
    if Mode.BAR in modes and assessment.case.inputs.bar_fatigue.sn_curve is not None:
        found += _outside_own_curve(assessment, end)
    elif Mode.BAR in modes and _bars_are_below_the_knee(assessment, end):
        found.append(f"the few tests of bars at ranges under {assessment.case.show(KNEE, 'stress')}")
    return found


def _outside_own_curve(assessment: Assessment, cycles: float) -> list[str]:
    """Judged by the mean range, weighted by damage."""
    case, bars = assessment.case, assessment.lifetime.miner_sums.get(Mode.BAR)
    curve = case.inputs.bar_fatigue.sn_curve
    if bars is None or curve is None or curve.tested is None:
        return []
    least, greatest = curve.tested
    if least <= bars.weighted_range(floats([max(cycles, 1.0)]))[0] <= greatest:
        return []
    return [
        f"an S-N curve that is used outside its tests, of {case.show(least, 'stress')} to {case.show(greatest, 'stress')}"
    ]


def _bars_are_below_the_knee(assessment: Assessment, cycles: float) -> bool:
    bars = assessment.lifetime.miner_sums.get(Mode.BAR)
    is_steel = any(layer.is_steel for layer in assessment.member.case.inputs.bars)
    if bars is None or not is_steel or assessment.case.inputs.bar_fatigue.is_design_curve:
        return False
    return bool(bars.weighted_range(floats([max(cycles, 1.0)]))[0] < KNEE)
