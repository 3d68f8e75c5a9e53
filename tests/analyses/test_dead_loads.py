"""What the results say of the dead loads: the moments that they cause, and the load that they leave for traffic."""

import pandas as pd
import pytest
from girders import OWN_WEIGHT, STIRRUPS, girder, section_at

import fatigue

SURFACED = {"loading__dead_line_load": "9 kN/m"}
OVER_THE_PIER = -(OWN_WEIGHT + 9) * 15**2 / 8
"""In kN m, on two spans of 15 m."""


@pytest.mark.parametrize("web", [{}, {"stirrups": STIRRUPS | {"spacing": "600 mm"}}], ids=["bending", "shear"])
@pytest.mark.parametrize("spans", [[14], [15, 20, 15]])
def test_surfacing_takes_its_own_weight_from_a_uniform_load(spans, web):
    bare, surfaced = (fatigue.capacity(girder(spans, **web, **x)) for x in ({}, SURFACED))
    assert bare.live_load is None and "traffic" not in bare.summary().headline
    assert surfaced.ultimate_load == pytest.approx(bare.ultimate_load)
    assert surfaced.to_dict()["live_load_kN"] == pytest.approx(bare.ultimate_load / 1e3 - 9 * sum(spans))
    assert "is left for traffic" in surfaced.summary().headline


def test_a_dead_moment_takes_eight_times_itself_over_the_span():
    result = fatigue.capacity(girder([14], loading__dead_moment="350 kN m"))
    assert result.ultimate_load - result.live_load == pytest.approx(8 * 350e3 / 14)


def test_dead_loads_that_leave_nothing_are_warned_of():
    result = fatigue.capacity(girder([14], loading__dead_line_load="150 kN/m"))
    assert result.live_load == 0 and "The beam cannot carry its dead loads." in result.warnings


@pytest.fixture(scope="module")
def two_spans():
    return fatigue.predict(girder([15, 15], stirrups=STIRRUPS, **SURFACED))


def test_dead_moments_are_tabulated(two_spans):
    assert section_at(two_spans.to_dict(), 15)["moment_dead_kNm"] == pytest.approx(OVER_THE_PIER)
    (row,) = [row for grid in two_spans.summary().grids for row in grid.rows if row[0] == "15 m"]
    assert f"{OVER_THE_PIER:,.0f}" in row


@pytest.mark.parametrize(
    ("units", "position", "moment", "metres", "kilonewton_metres"),
    [
        ("si", "position [m]", "moment_dead [kN m]", 1, 1),
        ("us", "position [ft]", "moment_dead [kip ft]", 0.3048, 1.35582),
    ],
)
def test_a_workbook_has_a_row_for_each_section(two_spans, tmp_path, units, position, moment, metres, kilonewton_metres):
    fatigue.export(two_spans, tmp_path / "run.xlsx", units=units)
    book = pd.read_excel(tmp_path / "run.xlsx", engine="openpyxl", sheet_name=None)
    sheet = book["sections"]
    assert list(sheet[position] * metres) == pytest.approx([section.position / 1e3 for section in two_spans.sections])
    (pier,) = sheet[sheet["reasons"].str.contains("support")].to_dict("records")
    assert pier[moment] * kilonewton_metres == pytest.approx(OVER_THE_PIER, rel=1e-5)
    assert pier["bar years"] == pytest.approx(section_at(two_spans.to_dict(), 15)["modes"]["bar"]["years"])
    assert not book["result"].iloc[:, 0].str.startswith("sections").any()
