"""Each short cut in the life calculation gives what the long way does."""

import math
import pickle
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from prestressed import i_girder
from scipy import special
from support import case

import fatigue
from fatigue.life.lifetime import Lifetime
from fatigue.life.quantiles import lives_at
from fatigue.life.steady import LogNormal, SteadyCurve
from fatigue.life.timeline import Timeline

PLATE = {"fibre": "carbon", "width": "100 mm", "thickness": "1.2 mm", "modulus": "165 GPa", "strength": "2800 MPa"}
STEADY = {
    "splice": case(),
    "splice at a low load": case(loading__max="110 kN"),
    "splice that the load may break": case(loading__max="300 kN"),
    "splice with a predicted capacity": case(splice__static_capacity=None, loading__max="150 kN"),
    "splice with a fatigue limit": case(bar_fatigue__fatigue_limit="150 MPa", loading__max="140 kN"),
    "joint": case("joint"),
    "plain beam": case("plated-beam", plates=None, loading__max="15 kip"),
    "design curve": case("plated-beam", plates=None, loading__max="15 kip", bar_fatigue__curve="en-1992-2004"),
    "prestressed beam": i_girder(),
}
PLATED = {
    "steel bars": case("plated-beam"),
    "design curve": case("plated-beam", bar_fatigue__curve="en-1992-2004"),
    "tendons": i_girder(plates=[PLATE]),
}


@given(st.floats(-3, 40), st.floats(1e-3, 3), st.floats(1e-4, 1 - 1e-4))
def test_both_searches_find_a_lognormal_life(log_median, scatter, share):
    log_life = log_median - scatter * NormalDist().inv_cdf(share)
    expected = 10**log_life if log_life > -9 else 0.0
    steady = SteadyCurve([LogNormal(log_median, scatter, math.inf)], horizon=math.inf)
    general = lives_at(lambda time: special.ndtr((log_median - np.log10(time)) / scatter), [share])
    assert [*steady.lives([share]), *general] == pytest.approx([expected] * 2, rel=1e-8, abs=0)


@pytest.mark.parametrize("name", STEADY)
def test_a_steady_life_equals_that_along_the_timeline(monkeypatch, name):
    quick = fatigue.predict(STEADY[name])
    assert quick.assessment.lifetime.places[0].when_steady is not None
    lives = {mode: life.numbers() for mode, life in quick.modes.items()}
    monkeypatch.setattr(Timeline, "is_steady", False)
    slow = fatigue.predict(STEADY[name])
    assert slow.assessment.lifetime.places[0].when_steady is None
    assert (quick.mode, quick.numbers()) == (slow.mode, pytest.approx(slow.numbers(), rel=1e-6))
    assert lives == {mode: pytest.approx(life.numbers(), rel=1e-6) for mode, life in slow.modes.items()}


@pytest.mark.parametrize("name", PLATED)
def test_a_column_of_cracks_wears_the_steel_as_each_crack_does(name):
    assessment = fatigue.predict(PLATED[name]).assessment
    member = assessment.member
    lengths = np.linspace(0, member.bond_length, 5)
    steel = [wear for wear in member.wear(assessment.programme).values() if wear.with_crack]
    assert steel
    for wear in steel:
        one_by_one = np.array([wear.with_crack(length).damage for length in lengths])
        assert one_by_one[-1] > one_by_one[0]
        np.testing.assert_allclose(wear.with_crack(lengths[:, None]).damage, one_by_one, rtol=1e-12)


def test_a_sweep_does_not_work_out_the_intervals_of_the_modes(monkeypatch):
    asked = []
    find = Lifetime.lives_of_all

    def noted(lifetime, shares, mode=None):
        asked.extend((share, mode) for share in shares)
        return find(lifetime, shares, mode)

    monkeypatch.setattr(Lifetime, "lives_of_all", noted)
    fatigue.sweep(case(), vary={"loading.max": "200 kN"})
    assert (0.5, "bar") in asked and (0.95, None) in asked and (0.95, "bar") not in asked


def test_a_copied_result_has_the_lives_of_its_modes():
    result = fatigue.predict(case())
    assert pickle.loads(pickle.dumps(result)).modes == dict(result.modes)
