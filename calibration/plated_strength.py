"""The fit of the cover's shear strength, and the outside beams predicted with their own source left out of it."""

from functools import cache

import numpy as np
import outside
import pandas as pd

import fatigue
from fatigue.members.beam.plate_limits import COVER_SHEAR
from fatigue.members.beam.plate_warnings import end_may_govern
from fatigue.members.beam.statics import BeamStatics

FACTORS = np.linspace(0.15, 0.35, 81)


def _strengths(statics):
    """The member's strength for each of the factors."""
    (bonded,) = statics.plates
    otherwise = min(limit.moment for limit in statics.limits if limit.counts and limit.model != COVER_SHEAR)
    debonding = [statics.moment_at(bonded, statics.strain_with_cover_shear(bonded, factor)) for factor in FACTORS]
    return np.maximum(np.minimum(debonding, otherwise), statics.plain_crushing_moment)


def _described(row):
    case = fatigue.load_case(outside.beam_case(row))
    statics = BeamStatics(case)
    (bonded,) = statics.plates
    shipped = fatigue.capacity(case)
    before = fatigue.capacity(case, debonding="said-wu").ultimate_moment
    test = row.M_kNm * 1e6
    curve = statics.curve
    strain_in_test = np.interp(test, curve.moment, curve.strain(bonded.depth))
    return {
        "case": case,
        "test": test,
        "ratios": test / _strengths(statics),
        "said_wu": test / before,
        "high_over_estimate": shipped.load_interval[1] / shipped.ultimate_load,
        "gain": shipped.ultimate_moment / statics.plain_crushing_moment,
        "shear_stress": before / statics.span.peak_position / (row.b_mm * row.d_mm),
        "force_ratio": strain_in_test / statics.debonding_strain(bonded),
        "debonds": shipped.failure == "crack-induced debonding",
        "warned": end_may_govern(statics, bonded),
        "design_is_above": shipped.design_moment > test,
    }


def _best(rows):
    """The place in FACTORS of the least squares of ln(test / prediction)."""
    errors = np.log(np.stack(rows.ratios))
    return int(np.argmin((errors**2).sum(axis=0)))


def _to_fit(rows):
    """The first collection was selected by failure mode and does not mark anchored beams, so it is never fitted."""
    return rows[(rows.collection == 2) & ~rows.anchored & ~rows.repeat]


@cache
def beams():
    """Both collections. `ratio` is test over prediction by `factor`, which was fitted without the beam's source.

    The first collection does not name every row's source, so it counts as one, with those that it shares.
    """
    first = outside.screened_beams()[0]
    second = outside.second_beams()[0]
    labels = [
        first[["mode"]].assign(collection=1, source="", anchored=False, repeat=False, shared=True),
        second[["mode", "source", "repeat", "shared"]].assign(collection=2, anchored=second.anchored == "Y"),
    ]
    described = pd.DataFrame([_described(row) for table in (first, second) for row in table.itertuples()])
    rows = pd.concat(labels, ignore_index=True).join(described)
    fitted = _to_fit(rows)
    without = {source: _best(fitted[fitted.source != source]) for source in set(second.source)}
    without[""] = _best(fitted[~fitted.shared])
    place = rows.source.map(without)
    ratio = np.stack(rows.ratios)[rows.index, place]
    inside = np.abs(np.log(ratio)) <= np.log(rows.high_over_estimate)
    return rows.assign(factor=FACTORS[place], ratio=ratio, inside=inside)


def fitted_factor():
    return FACTORS[_best(_to_fit(beams()))]


def groups():
    """The beams that are not marked as anchored: each collection, both, and the second with its repeats."""
    rows = beams()
    free = rows[~rows.anchored]
    once = free[~free.repeat]
    return {
        "first": once[once.collection == 1],
        "second": once[once.collection == 2],
        "both": once,
        "second with repeats": free[free.collection == 2],
    }
