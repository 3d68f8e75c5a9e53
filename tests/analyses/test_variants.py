"""The cases of a study share work. None may feel its neighbours, or differ from the same case read from a file."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from prestressed import i_girder, load
from support import case

import fatigue
from fatigue.case.keys import changed, edited
from fatigue.errors import InputError

PAST = {"cycles": 1e4, "loading": {"min": "20 kN", "max": "200 kN"}}
WRAPPED_LATER = case(splice__wrap=None, splice__static_capacity=None, strengthening={"wrap": case()["splice"]["wrap"]})
STUDIES = {
    "splice": (case(splice__static_capacity=None), ["100 kN", "150 kN", "400 kN"], "splice.length", "250,400 mm"),
    "splice with a past": (case(past=PAST), ["150 kN", "230 kN"], "growth.scatter", "0.3,0.6"),
    "retrofit": (WRAPPED_LATER, ["100 kN", "120 kN"], "loading.min", "10,30 kN"),
    "joint": (case("joint"), ["10 kN", "14 kN"], "loading.min", "1,3 kN"),
    "plated beam": (case("plated-beam"), ["20 kip", "33 kip"], "concrete.strength", "30,45 MPa"),
    "plated beam's least load": (case("plated-beam"), ["20 kip", "33 kip"], "loading.min", "1,12 kip"),
    "prestressed beam": (i_girder(), [load(4000), load(4600)], "concrete.strength", "45,60 MPa"),
}
EDITS = {
    "loading.max": ["100 kN", "5 kN", "3 mm", None, {"distribution": "normal", "mean": "200 kN", "sd": "9 kN"}],
    "splice.length": ["0.4 m", "-1 mm", None],
    "concrete.strength": ["30 MPa", {"distribution": "lognormal", "mean": "42 MPa", "cov": 0.1}],
    "bars.0.depth": ["300 mm", "9 m"],
    "past.cycles": [1000, -1],
    "title": ["Another"],
}
an_edit = st.sampled_from([{key: value} for key, values in EDITS.items() for value in values])


@pytest.mark.parametrize("name", STUDIES)
def test_a_sweep_s_cases_are_those_of_predict_in_either_order(name):
    data, loads, key, values = STUDIES[name]
    loads_last = fatigue.sweep(data, vary={key: values, "loading.max": loads}).dataset
    loads_first = fatigue.sweep(data, vary={"loading.max": loads, key: values}).dataset
    assert loads_last.equals(loads_first.transpose(key, ...))
    numbers, _, unit = values.partition(" ")
    for row, number in enumerate(numbers.split(",")):
        for column, greatest in enumerate(loads):
            value = f"{number} {unit}" if unit else float(number)
            alone = fatigue.predict(changed(data, {key: value, "loading.max": greatest}))
            swept = loads_last.isel({key: row, "loading.max": column})
            assert {life: swept[life].item() for life in alone.numbers()} == alone.numbers()
            assert swept["mode"].item() == alone.mode
            assert swept["warnings"].item().splitlines() == list(alone.warnings)


def outcome(make):
    try:
        made = make()
    except InputError as error:
        return str(error)
    return made.inputs, dict(made.uncertain), made.system


@given(st.lists(an_edit, min_size=1, max_size=4))
def test_checking_only_the_changed_tables_equals_checking_all(edits):
    current = fatigue.load_case(case())
    for edit in edits:
        expected = outcome(lambda before=current, edit=edit: fatigue.load_case(changed(before.written, edit)))
        assert outcome(lambda before=current, edit=edit: edited(before, edit)) == expected
        if not isinstance(expected, str):
            current = edited(current, edit)
