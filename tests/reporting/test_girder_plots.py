"""The drawing of a girder, the plots along it, and the templates of bridges."""

import math
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest
from support import ROOT

import fatigue
from fatigue.members.registry import member_of
from fatigue.members.sketch import Area, DimensionLine, Disc, Ink, Stroke
from fatigue.reporting.girder_plot import envelope_figure

BRIDGES = ["road-girder", "continuous-girder", "railway-span"]
FOOT = 304.8
SHEET = {"thickness": "0.17 mm", "modulus": "230 GPa", "strength": "3500 MPa"}
PLATE = {"fibre": "carbon", "width": "4 in", "thickness": "0.05 in", "modulus": "23000 ksi", "strength": "400 ksi"}


def template_text(kind):
    return (ROOT / "fatigue" / "data" / f"{kind}-template.toml").read_text(encoding="utf-8")


def template(kind):
    return tomllib.loads(template_text(kind))


def cantilevered(greatest="100 kip", **tables):
    """A span of 40 ft beyond a cantilever of 10 ft, under a uniform load."""
    bars = {"count": 4, "diameter": "1 in", "yield_strength": "60 ksi"}
    return {
        "title": r"From $5 to $\unknown{",
        "beam": {"span": "40 ft", "left_cantilever": "10 ft", "width": "16 in", "height": "36 in"},
        "concrete": {"strength": "5 ksi"},
        "bars": [bars | {"depth": "33 in"}, bars | {"depth": "3 in"}],
        "loading": {"min": "10 kip", "max": greatest},
        **tables,
    }


def line(panel, label):
    """The x and y of the one line whose label starts so."""
    (found,) = [drawn for drawn in panel.lines if drawn.get_label().startswith(label)]
    return np.asarray(found.get_xdata()), np.asarray(found.get_ydata())


def ticks(panel):
    return dict(zip((text.get_text() for text in panel.get_yticklabels()), panel.get_yticks(), strict=True))


def strokes(view, ink):
    """The start, the end and the level of each."""
    return [(x.points[0][0], *x.points[1]) for x in view.marks if isinstance(x, Stroke) and x.ink == ink]


@pytest.fixture(scope="module")
def continuous():
    return fatigue.predict(template("continuous-girder"))


def test_the_envelope_passes_through_the_moments_of_the_sections(continuous):
    moments, _ = envelope_figure(continuous).axes
    positions = [section.position / 1e3 for section in continuous.sections]
    for end, label in enumerate(["least", "greatest"]):
        expected = [section.moment[end] / 1e6 for section in continuous.sections]
        assert np.interp(positions, *line(moments, label)) == pytest.approx(expected)
    assert list(line(moments, "_supports")[0]) == [0, 16, 38, 54]


def test_the_dead_load_at_a_pier_is_that_of_the_equation_of_three_moments(continuous):
    load = 11 + 25 * (0.55 * 1.25 + 1.85 * 0.22)
    at_pier = -load * (16**3 + 22**3) / (4 * (2 * 16 + 3 * 22))
    assert np.interp(16, *line(envelope_figure(continuous).axes[0], "dead load")) == pytest.approx(at_pier)


def test_each_life_is_drawn_up_to_the_cap_and_the_governing_one_is_ringed(continuous):
    _, lives = envelope_figure(continuous).axes
    of_bars = [section for section in continuous.sections if section.mode == "bar"]
    x, medians = line(lives, "bar")
    assert list(x) == pytest.approx([section.position / 1e3 for section in of_bars])
    assert list(medians) == [min(section.years, 1000) for section in of_bars]
    intervals = [tuple(segment[:, 1]) for bars in lives.collections for segment in bars.get_segments()]
    assert {(min(section.years_p05, 1000), min(section.years_p95, 1000)) for section in of_bars} <= set(intervals)
    assert np.ravel(line(lives, "governs")) == pytest.approx([continuous.position / 1e3, min(medians)])
    assert ticks(lives)["over 1,000"] == 1000
    assert set(line(lives, "no failure")[1]) == {ticks(lives)["no failure"]}


def test_the_histories_of_the_governing_place_are_below(continuous):
    _, _, first, *_ = fatigue.plot(continuous).axes
    assert continuous.where in first.get_title(loc="left")
    assert first.lines[0].get_ydata() == pytest.approx(continuous.history["bar_stress_range"].values)


def test_a_us_case_is_in_feet_and_its_title_is_text(tmp_path):
    figure = fatigue.plot(fatigue.predict(cantilevered()), to=tmp_path / "life.png")
    moments, lives, *_ = figure.axes
    assert np.interp(10, *line(moments, "least")) == pytest.approx(-2 * 10**2 / 2)  # w a^2 / 2, at 2 kip/ft
    assert "(ft)" in moments.get_xlabel() and "kip ft" in moments.get_ylabel()
    assert ticks(lives)["over 1e10"] == 1e10
    assert figure.get_suptitle() == cantilevered()["title"]


def test_a_life_of_zero_has_a_row_of_its_own():
    _, lives = envelope_figure(fatigue.predict(cantilevered("400 kip"))).axes
    assert list(line(lives, "governs")[1]) == [ticks(lives)["0"]]
    assert lives.get_ylim()[0] < ticks(lives)["0"] == min(ticks(lives).values())


def test_no_life_is_drawn_where_none_is_credited():
    _, lives = envelope_figure(fatigue.predict(cantilevered("140 kip", past={"cycles": 1e10}))).axes
    assert "No remaining life" in lives.texts[0].get_text() and not lives.collections


def test_traffic_at_a_few_sections_is_not_joined_up():
    result = fatigue.predict(template("road-girder"))
    moments = fatigue.plot(result).axes[0]
    assert line(moments, "greatest")[1] == pytest.approx([section.moment[1] / 1e6 for section in result.sections])
    assert moments.lines[0].get_linestyle() == "None"


def test_an_influence_line_gives_one_section(tmp_path):
    (tmp_path / "line.csv").write_text("position [ft],ordinate [ft]\n0,-10\n10,0\n50,0\n")
    crane = {
        "vehicles": [{"axles": ["20 kip"]}],
        "passages_per_year": 1e4,
        "influence_line": str(tmp_path / "line.csv"),
    }
    case = cantilevered(loading={"traffic": crane}, sections={"at": ["10 ft"]})
    assert np.ravel(line(fatigue.plot(fatigue.predict(case)).axes[0], "least")) == pytest.approx([10, -200])
    assert line(fatigue.plot(fatigue.capacity(case)).axes[0], "under")[0] == pytest.approx([10])


def test_the_moment_under_the_ultimate_load_touches_the_weakest_strength_alone():
    strength = fatigue.capacity(template("continuous-girder"))
    bending, shear = fatigue.plot(strength).axes
    moment = line(bending, "under the ultimate load")
    x, strengths = line(bending, "strength: crushing")
    assert max(np.interp(x, *moment) / strengths) == pytest.approx(1)
    assert line(bending, "governs")[0] == pytest.approx([strength.position / 1e3])
    assert abs(line(shear, "strength: shear")[1]) == pytest.approx([strength.shear_capacity / 1e3])


def test_the_shear_under_the_ultimate_load_touches_a_web_that_governs():
    case = cantilevered(stirrups={"legs": 0})
    case["beam"]["span"] = "20 ft"
    _, shear = fatigue.plot(fatigue.capacity(case)).axes
    x, strength = line(shear, "governs")
    assert np.interp(x, *line(shear, "under the ultimate load")) == pytest.approx(strength)


def test_a_long_girder_is_drawn_deeper_and_says_so(continuous):
    elevation, at_pier, in_span = member_of(continuous.case).sketch()
    assert elevation.exaggeration == 4 and "4 times" in elevation.caption
    assert fatigue.plot(continuous.case).axes[0].get_aspect() == 4
    assert [mark.text for mark in elevation.marks if isinstance(mark, DimensionLine)] == ["16 m", "22 m", "16 m"]
    _, whole, *curtailed = strokes(elevation, Ink.BAR)
    assert [bar[:2] for bar in curtailed] == [(10_500, 21_000), (33_000, 43_500)] and curtailed[0][2] < whole[2]
    top_laps = [lap[:2] for lap in strokes(elevation, Ink.LAP) if lap[2] > 1250 / 2]
    assert top_laps == [(7300, 8700), (45_300, 46_700)]
    for section, count in [(at_pier, 18), (in_span, 12)]:
        assert len({mark.centre for mark in section.marks if isinstance(mark, Disc)}) == count


def test_plates_wraps_and_strips_are_drawn_where_they_are():
    case = cantilevered(
        plates=[PLATE | {"extent": ["18 ft", "44 ft"]}, PLATE | {"extent": ["2 ft", "18 ft"], "face": "top"}],
        splice={"positions": ["36 ft"], "length": "4 ft", "cover": "2 in", "wrap": SHEET | {"fibre": "carbon"}},
        stirrups={"legs": 0},
        shear_strips=SHEET | {"form": "u", "width": "1 ft", "spacing": "2 ft", "extent": ["10 ft", "14 ft"]},
    )
    elevation, *_ = member_of(fatigue.load_case(case)).sketch()
    assert np.divide(strokes(elevation, Ink.FRP), FOOT) == pytest.approx(np.array([(18, 44, 0), (2, 18, 3)]))
    wraps = [(x.corners[0][0], x.corners[1][0]) for x in elevation.marks if isinstance(x, Area) and x.ink == Ink.WRAP]
    assert np.divide(wraps, FOOT) == pytest.approx(np.array([(10, 11), (12, 13), (34, 38)]))


@pytest.mark.parametrize("kind", BRIDGES)
def test_a_template_of_a_bridge_has_a_likely_past_and_a_life_of_centuries(cli, kind):
    assert kind in "".join(cli("new", "--help").out.split())  # a line may break at a hyphen
    Path("bridge.toml").write_text(cli("new", kind).out, encoding="utf-8")
    result = cli("report", "bridge.toml", "--out", "bridge.html", "--json").json
    assert result["survived_past"] > 0.95 and 30 < result["years_p05"] < result["years"] < 1000
    assert not any("no effect" in warning for warning in result["warnings"])


@pytest.mark.parametrize("kind", BRIDGES[:2])
def test_the_lines_that_a_template_offers_run(kind, tmp_path):
    case = tomllib.loads(re.sub(r"^# (\[|(?!left_cantilever)\w+ = )", r"\1", template_text(kind), flags=re.MULTILINE))
    traffic = case["loading"]["traffic"]
    if "file" in traffic:
        (tmp_path / "lorries.csv").write_text("W1,W2,W3,S1,S2\n70,130,130,3.5,1.3\n60,110,110,4,1.3\n")
        del traffic["model"], traffic["mix"]
        traffic["file"] = str(tmp_path / "lorries.csv")
    assert 0 < fatigue.predict(case).years < math.inf
