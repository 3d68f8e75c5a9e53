"""A prediction's notes: on its loads, its past and its strength, and on what to measure."""

import numpy as np

from fatigue.analyses.assessment import Assessment
from fatigue.analyses.predict.wording import percent
from fatigue.arrays import floats
from fatigue.members.beam.corroding_bars import which_bars_corrode
from fatigue.members.member import Mode
from fatigue.members.plated_beam.member import PlatedBeam
from fatigue.summary import figure

_WORTH_SAYING = 0.001
"""The least probability that gets a note."""
_LEAST_BRIDGE_SPAN = 5000.0
_REMEDIES = {
    "scatter": "scatter between like specimens, which more tests will not reduce",
    "fit": "the uncertainty of the fitted constants: more tests near this load level would narrow it",
    "capacity": "the uncertain static capacity: a static test of a twin would narrow it",
}


def past_miner_sum(assessment: Assessment) -> float | None:
    """Of the bars where it is greatest, with any plates on."""
    sums = [place.miner_sums[Mode.BAR] for place in assessment.lifetime.places if Mode.BAR in place.miner_sums]
    return max(float(bars.damage(np.zeros(1))[0]) for bars in sums) if sums and assessment.age else None


def notes(assessment: Assessment) -> list[str]:
    programme, lifetime = assessment.programme, assessment.lifetime
    found = [*programme.notes, *_past_notes(assessment), *which_bars_corrode(assessment.case)]
    found += _girder_notes(assessment) if assessment.case.inputs.is_girder else _strength_notes(assessment)
    found += _shear_notes(assessment) + _prestress_notes(assessment)
    at_once = 1.0 - lifetime.survival(np.zeros(1))[0]
    if _WORTH_SAYING < at_once < 1:
        found.append(f"The chance of failure under the first load from now on is {percent(at_once)}.")
    found += [text for part in assessment.parts for text in part.member.static_notes()]
    sources = [part.constants.source for part in assessment.parts if part.site.follows_bond]
    found += [f"Constants: {source.rstrip('.')}." for source in dict.fromkeys(sources) if source]
    if not programme.repeat and lifetime.explains_past:
        chance = 1.0 - lifetime.survival(floats([programme.length]))[0]
        found.append(f"The probability of failure within the {figure(programme.length)} cycles is {chance:.1%}.")
    return found


def _nearness(part: Assessment, action: str, strength: float) -> str:
    share = part.programme.peak / strength
    return f"In the {part.site.where}, the peak {action} is {share:.0%} of the {part.site.show_load(strength)} that it can carry."


def _girder_notes(assessment: Assessment) -> list[str]:
    found = []
    if (section := assessment.weakest(Mode.STATIC)) is not None:
        plain = section.member.without_plates or section.member
        found.append(_nearness(section, "moment", max(section.member.capacity, plain.capacity)))
    if (lap := assessment.weakest(Mode.BOND)) is not None:
        found.append(_nearness(lap, "moment", lap.member.capacity))
    if (plated := assessment.weakest(Mode.DEBONDING)) is not None and plated.member.without_plates is not None:
        without = _nearness(plated, "moment", plated.member.without_plates.capacity)
        found.append(f"{without.removesuffix('.')} if the plates are lost.")
    return found


def decompression(assessment: Assessment) -> dict[str, float]:
    """The moment and the load, beyond any self-weight, at which the place that governs in bending decompresses."""
    focus = assessment.focus
    load = focus.member.decompression_load
    if load is None:
        return {}
    moment = load * focus.member.moment_per_load()
    if assessment.case.inputs.is_girder:
        return {"moment": -moment if focus.site.hogs else moment}
    return {"moment": moment, "force": load - focus.member.own_weight}


def _prestress_notes(assessment: Assessment) -> list[str]:
    found = decompression(assessment)
    if not found:
        return []
    focus = assessment.focus
    assert focus.member.decompression_load is not None
    programme = focus.programme
    share = programme.count[programme.high > focus.member.decompression_load].sum() / programme.count.sum()
    amounts = ", or a load of ".join(assessment.case.show(value, dimension) for dimension, value in found.items())
    where = f" in the {focus.site.where}" if focus.site.where else ""
    return [f"The section{where} decompresses at {amounts}, which {percent(share)} of the cycles pass."]


def _shear_notes(assessment: Assessment) -> list[str]:
    if (web := assessment.weakest(Mode.SHEAR)) is not None:
        return [_nearness(web, "shear", web.member.capacity)]
    if assessment.case.inputs.beam is None or not _is_structure(assessment):
        return []
    return ["Shear does not count as a mode, since the case has no [stirrups] table."]


def _strength_notes(assessment: Assessment) -> list[str]:
    member, peak, show = assessment.member, assessment.programme.peak, assessment.site.show_load
    with_own_weight = ", both with the self-weight" if member.own_weight else ""
    capacity = show(member.capacity)
    found = [f"The peak load is {peak / member.capacity:.0%} of the static capacity of {capacity}{with_own_weight}."]
    flexure = member.flexure
    if flexure is not None and max(flexure.median, flexure.proven) < member.capacity * (1 - 1e-9):
        strength = max(flexure.median, flexure.proven)
        found.append(f"Flexure is weaker: the peak load is {peak / strength:.0%} of the {show(strength)} at crushing.")
    if member.without_plates is not None:
        strength = member.without_plates.capacity
        found.append(f"If the plates are lost, it is {peak / strength:.0%} of the plain beam's {show(strength)}.")
    if isinstance(member, PlatedBeam) and member.tied is not None:
        strength = member.tied.flexure.median
        found.append(f"While debonded plates hang in their anchors, the beam carries {show(strength)}.")
    return found


def _past_notes(assessment: Assessment) -> list[str]:
    case, lifetime = assessment.case, assessment.lifetime
    if case.inputs.past is None:
        return []
    found = ["These lives are what remains from now on."]
    if assessment.age:
        found.append(f"The past is {figure(assessment.age)} cycles.")
        miner_sum = past_miner_sum(assessment)
        by_design = miner_sum is not None and case.inputs.bar_fatigue.is_design_curve
        if miner_sum is not None:
            found[-1] += f" It has taken the bars' Miner sum to {miner_sum:.3g}."
        if lifetime.explains_past or not by_design:
            found[-1] += f" The chance of surviving it was {percent(lifetime.survived_past())}."
    if (lost := lifetime.plates_lost_by(0.0)) > _WORTH_SAYING:
        found.append(f"The member's life allows for a chance of {percent(lost)} that the plates are already lost.")
    for part in assessment.parts:
        crack = part.lifetime.median_crack if part.built.has_bond or not part.site.where else None
        if crack is not None and lifetime.explains_past:
            where = f" in the {part.site.where}" if part.site.where else ""
            found.append(f"The crack{where} is taken to be {case.show(crack.start, 'length')} long now.")
    return found


def advice(assessment: Assessment, source: str) -> str:
    """What would narrow an interval that comes mostly from `source`."""
    if not _is_structure(assessment):
        return f"The interval comes mostly from {_REMEDIES[source]}."
    return (
        "To know this life better, measure what you can: the cover and the bars' positions, the concrete's strength, "
        "and the bars' strain under traffic."
    )


def _is_structure(assessment: Assessment) -> bool:
    """A member in service, which has no twin to break."""
    inputs = assessment.case.inputs
    if inputs.beam is None or inputs.loading is None:
        return False
    has_age = inputs.past is not None and (inputs.past.duration is not None or bool(inputs.past.periods))
    return inputs.loading.is_on_a_structure or has_age or inputs.beam.main_span >= _LEAST_BRIDGE_SPAN
