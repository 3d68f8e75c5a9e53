"""The table reader gives the clean file's values for every usual form, and otherwise says what is wrong."""

import io
import zipfile
from contextlib import suppress
from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from support import DATA, OUTSIDE, needs_outside
from table_forms import FORMS, LIFE, NAMES, ROWS, UNITS, WORDS, book, values

from fatigue.errors import InputError
from fatigue.io.tables import Dialect, normalise, read_table, reader, text, workbook


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "data.csv"

    def run(content, **dialect):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, Dialect(**dialect))

    return run


def assert_is_lap_splices(table):
    assert [(c.name, c.unit or "") for c in table.columns] == list(zip(NAMES, UNITS, strict=True))
    for column, cells in zip(table.columns, zip(*ROWS, strict=True), strict=True):
        assert column.is_numeric == (column.name not in WORDS)
        if column.is_numeric:
            assert_array_equal(column.numbers(blank_ok=True), [float(cell or "nan") for cell in cells])
        else:
            assert column.texts() == list(cells)
    assert table.find("cycles").lives()[0].tolist() == [int(row[LIFE]) for row in ROWS]
    assert table.find("load_max").quantities("force")[0] == 168_000


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_values(read, form):
    assert_is_lap_splices(read(FORMS[form]))


def test_tables_in_memory():
    frame = pd.read_csv(DATA / "lap-splices.csv")
    for source in (frame, frame.set_index("specimen"), frame.convert_dtypes(), frame.to_dict("list")):
        assert_is_lap_splices(table := read_table(source))
    assert table.origin == "table" and read_table(table) is table
    for bad in ({"a": [1], "b": [1, 2]}, {"a": 1}, {}, [1, 2], "no\0file", DATA):
        with pytest.raises(InputError):
            read_table(bad)


@pytest.mark.parametrize(
    ("header", "name", "unit"),
    [
        *((h, "load_max", "kN") for h in ("Load Max (kN)", "loadMax [kN]", "load_max_kN", "LOAD MAX KN", "loadMaxKN")),
        ("Load max / kN", "load_max", "kN"), ("Load (max) [kN]", "load_max", "kN"), ("load_N", "load", "N"),
        ("mpa", "mpa", "MPa"), ("Cycles N [-]", "cycles_n", None), ("Cycles N", "cycles_n", None),
        ("Cycles (N)", "cycles", None), ("load_min", "load_min", None), ("Load (min)", "load_min", None),
        ("Stress S", "stress_s", None), ("stress_range_in_MPa", "stress_range", "MPa"), ("N", "n", None),
        ("time_min", "time", "min"), ("t_s", "t", "s"), ("cover_in", "cover", "in"), ("M_kN_m", "m", "kN*m"),
        ("Stress N/mm²", "stress", "N/mm2"), ("cycles x1000", "cycles", "x1000"),
    ],
)  # fmt: skip
def test_names_and_units(header, name, unit):
    (column,) = read_table({header: [1]}).columns
    assert (column.header, column.name, column.unit, normalise(header)) == (header, name, unit, name)


@pytest.mark.parametrize(
    ("header", "cycles"),
    [
        *((h, 5733) for h in ("kilocycles", "N [10^3]", "N (\u00d710³)", "cycles x1000", "Life (thousands)")),
        *((h, 5733) for h in ("life_kcycles", "kCycles", "N/1000", "cycles ('000)", "cycles [1e3]", "Nx1000")),
        *((h, 5_733_000) for h in ("megacycles", "Cycles in millions", "N [Mcycles]", "Millions of cycles", "N (M)")),
    ],
)
def test_lives_with_multipliers(read, header, cycles):
    assert read(f"stress,{header}\n145,5.733\n").columns[1].lives()[0].tolist() == [cycles]


def test_run_outs_and_units_in_cells(read):
    table = read("load,N\n31 kN,>1000000\n2 kip,\u22651e6\n5N,1e6+\n1 kN,2x10^6\n1 kN,2 million\n")
    assert_allclose(table.column("load").quantities("force"), [31e3, 8896.443, 5, 1e3, 1e3])
    cycles, run_outs = table.column("N").lives()
    assert (cycles.tolist(), run_outs.tolist()) == ([1e6, 1e6, 1e6, 2e6, 2e6], [True, True, True, False, False])


NAN = np.nan


@pytest.mark.parametrize(
    ("content", "dialect", "expected"),
    [
        ("s;n\n1,5;42.086\n", {}, [[1.5], [42086]]),
        ('s,n\n1.5,"42,086"\n', {}, [[1.5], [42086]]),
        ("s;n\n1;1,234\n", {"decimal": "comma"}, [[1], [1.234]]),
        ("s;n\n1;1,234\n", {"decimal": "point"}, [[1], [1234]]),
        ("load\n1,5\n2,25\n", {}, [[1.5, 2.25]]),
        ("Load, kN\n1,5\n2,25\n", {}, [[1.5, 2.25]]),
        ("1,5\n2,25\n", {"decimal": "comma"}, [[1.5, 2.25]]),
        ("1,5\n2,25\n", {"decimal": "point"}, [[1, 2], [5, 25]]),
        ("1,5 2,5\n3,5 4\n", {}, [[1.5, 3.5], [2.5, 4]]),
        ("cycles\n1 000 000\n20 000\n", {}, [[1e6, 2e4]]),
        ("s n\n100 200\n300 400\n", {}, [[100, 300], [200, 400]]),
        ("Bridge A\n100 200\n300 400000\n", {}, [[100, 300], [200, 400000]]),
        ("load\n\n1\n\n# paused\n3\n\n", {}, [[1, NAN, 3]]),
        ("load\nNaN\n1\n", {}, [[NAN, 1]]),
        ("a,b\n-,n/a\n1,2\n", {}, [[NAN, 1], [NAN, 2]]),
        ("a   b\n--- ---\n1   2\n", {}, [[1], [2]]),
        ("t,F\n1,2\n\nPoints,5\nt,F\n3,4\n", {}, [[1, 3], [2, 4]]),
        ("time,1,2\n0,5,6\n", {}, [[0], [5], [6]]),
        ("a,b\n1,2\nTotal,2\n", {}, [[1], [2]]),
        ('"a\n[kN]",b\n1,2\n', {}, [[1], [2]]),
        ("r,p [%]\n83%,83%\n", {}, [[0.83], [83]]),
        ("сила\n1\n".encode("cp1251"), {"encoding": "cp1251"}, [[1]]),
        ("s,n\n1,2\n\ntime,load\n3,4\n", {"sheet": "2"}, [[3], [4]]),
        (book(a=[["x"], [1]], b=[["r", "y"], ["83%", 1.234]]), {"sheet": "B"}, [[0.83], [1.234]]),
    ],
    ids=lambda value: repr(value)[:30] if isinstance(value, str) else "",
)
def test_small_tables(read, content, dialect, expected):
    assert_array_equal(values(read(content, **dialect)), expected)


def archive(name):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as file:
        file.writestr(name, "x")
    return out.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("s;n\n1;1,234\n", r"line 2: column 'n' has '1,234'.*decimal="),
        ("s;n\n1;1.234\n", r"line 2.*decimal="),
        ("1,234\n", r"line 1: '1,234'.*decimal="),
        ("s,n\n1.5,42.086\n2,700\n", r"line 2.*42086 cycles or a fraction"),
        ("s;n\n1;1.5\n1;2,5\n1;3.5\n", r"line 3.*'2,5'.*decimal point"),
        ("s,n\n1,20\n2,1,000,000\n", "line 3.*4 cells"),
        ("s,n\n2,1,000,000\n", "line 2.*4 cells"),
        ("s,n,note\n1,20,\n2,1,000,\n3,5,\n", "line 3"),
        ("s,n,note\n1,20\n2,1,000\n3,5\n", "line 2"),
        ("a b n\n1 2 3\n1 3\n", "line 3.*2 cells"),
        ("s,n\n1,oops\n2,3\n", "line 2: column 'n' has 'oops'"),
        ("stress,cycles\nlost,oops\n2,3\n", "line 2: column 'cycles' has 'oops'"),
        ("id,s,n\nA1,,\nA2,2,3\n", "line 2: column 'n' is empty"),
        ("id,s,n\nA1,2,3\n\nA2,not,tested\nA3,2,3\n", "line 4.*'tested'"),
        ("id,s,n\nA1,2,3\nA2,not,tested\n", "line 3.*'tested'"),
        ("id,s,n\nA1,,C\nA2,2,3\n", "line 2.*'C'"),
        ("beam,result\nS-1,broken\nS-2,100\n", "line 2.*'broken'"),
        ("name,result\nA1,100\nA2,load lost\nA3,200\n", "line 3.*'load lost'"),
        ("cycles\noops\n2\n", "line 2.*'oops'"),
        ("12x\n2\n", "line 1.*'12x'"),
        ("1,oops\n2,3\n4,5\n", "line 1.*'oops'"),
        ("n\n1\n\n3\n", "line 3: column 'n' is empty"),
        ("n\n1\ninf\n1e999\n", "line 3.*not a number"),
        ("n\n-5\n", "negative"),
        ("life [h]\n5\n", "must count cycles"),
        ("log N\n5\n", "logarithms"),
        ("N x10^-3\n5\n", "multiplier"),
        ('s,n\n1,"2\n3,4\n', "line 2.*never closed"),
        ('s,n,note\n1,2,"\n3,4,"\n', "line 2.*takes in"),
        ("t,F\ns,kN\n1,2\n\nt,F\ns,N\n1,2\n", "line 6.*units change"),
        ("s,n\n1,2\n\ntime,load\n3,4\n", "lines 1 and 4.*sheet='1'.*1 or 2"),
        ("", "no rows"),
        ("s,n\n", "no rows"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"\.xls"),
        (bytes(range(256)), "binary"),
        (archive("content.xml"), r"\.ods"),
        (archive("xl/workbook.xml"), "damaged"),
        (book(a=[["n"], [1]], b=[["n"], [2]]), "'a' and 'b'.*sheet="),
        (book(a=[["s", "n"], [1, "=A2*2"]]), "row 2: cell B2 has a formula"),
        ("1," * 3000, "limit of 2,000 columns"),
    ],
    ids=lambda value: repr(value)[:30] if isinstance(value, str) else "",
)
def test_refusals_name_the_place_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content).columns[-1].lives()


def test_limits(read, monkeypatch):
    monkeypatch.setattr(text, "MAX_ROWS", 3)
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 1000)
    monkeypatch.setattr(reader, "MAX_BYTES", 50_000)
    for content in ("1\n" * 4, FORMS["xlsx"], "1" * 60_000):
        with pytest.raises(InputError, match="limit"):
            read(content)


@pytest.mark.parametrize("options", [{"decimal": ","}, {"sheet": ""}, {"encoding": "klingon"}, {"encoding": "hex"}])
def test_bad_dialects(options):
    with pytest.raises(InputError, match=f"dialect's {next(iter(options))}"):
        Dialect(**options)


def test_finding_columns_and_naming_lines(read):
    table = read("title\nLoad (kN),Load [kip],Axial strain,7\n" + "1,2,3,4\n" * 9)
    assert [table.column(key).header for key in ("Load [kip]", "strain", "1", "7")] == [
        "Load [kip]", "Axial strain", "Load (kN)", "7",
    ]  # fmt: skip
    assert table.find("stress") is None and table.find("stress", "axial_strain") is table.columns[2]
    for call, message in (
        (lambda: table.find("load"), "all mean 'load'"),
        (lambda: table.column("time"), "3 'Axial strain'"),
        (lambda: table.column("strain").quantities("force"), r"axial_strain \[kN\]"),
        (lambda: table.column("1").quantities("stress"), "unit of force"),
    ):
        with pytest.raises(InputError, match=message):
            call()
    assert str(table.error([1, 4, 6], "bad.")) == f"{table.origin}: lines 4, 7 and 9: bad."
    assert "8 and 3 more: bad." in str(table.error(np.arange(9), "bad."))


def test_notes_tell_what_was_left_out_or_assumed(read):
    assert read(FORMS["clean"]).notes == []
    assert "line 50: left out" in read(FORMS["note"]).notes[0]
    assert "line 3: left out" in read("s,n\n1,2\n#3,4\n5,6\n").notes[0]
    assert "encoding=" in read("сила\n1\n".encode("cp1251")).notes[0]
    assert read("Prüfkörper,a".encode() + b"\xe9\n1,2\n").columns[0].header == "Prüfkörper"


def test_names_in_a_comment(read):
    assert [c.name for c in read("# time load\n0 1.5\n").columns] == ["time", "load"]
    assert [c.name for c in read("# time | gauge |\n0 1.5 2\n").columns] == ["column_1", "column_2", "column_3"]
    assert read("#,bar,load\n1,#4,5\n").column("load").texts() == ["5"]
    assert read("bar,load\n#4,5\n#5,6\n").column("bar").texts() == ["#4", "#5"]


def test_a_quotation_mark_declared_as_the_separator_does_not_crash(read):
    assert values(read('sep="\na"b\n1"2\n')) == [[1], [2]]


def test_campbell_logger(read):
    table = read(
        '"TOA5","Bridge","CR1000","1234","CR1000.Std.32","CPU:a.CR1","5678","Fast"\n'
        '"TIMESTAMP","RECORD","Strain(1)","Load"\n"TS","RN","microstrain","kN"\n"","","Smp","Avg"\n'
        '"2024-02-29 23:59:59.5",0,"NAN",1.234\n"2024-03-01 00:00:00",1,12.5,2\n'
    )
    assert (table.lines.tolist(), table.find("timestamp").seconds().tolist()) == ([5, 6], [0, 0.5])
    assert_array_equal(table.find("strain_1").numbers(blank_ok=True), [NAN, 12.5])
    assert table.find("load").quantities("force").tolist() == [1234, 2000]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("later", "expected"),
    [
        ("2024-03-01 11:00:00.25", 0.25),
        ("2024-03-01T01:00:00 PM", 7200),
        ("2024-03-01 01:00:00pm", 7200),
        ("2024-03-01 11:00:00,5", 0.5),
        ("2024-03-01 11:00:00.5" + "0" * 20, 0.5),
        ("2024-03-01T11:00:00-05:00", 18_000),
    ],
)
def test_stamps_that_start_as_iso_raise_no_warning(later, expected):
    assert read_table({"time": ["2024-03-01 11:00:00", later]}).columns[0].seconds().tolist() == [0, expected]


@pytest.mark.filterwarnings("error")
def test_a_zone_by_name_is_refused_with_no_warning():
    with pytest.raises(InputError, match="no date or time like the others"):
        read_table({"time": ["2024-03-01T11:00:00", "2024-03-01T12:00:00 CET"]}).columns[0].seconds()


def test_times():
    def seconds(*cells, header="time"):
        return read_table({header: cells}).columns[0].seconds().tolist()

    assert seconds(1, 2) == [1, 2] and seconds(1, 2, header="t [min]") == [60, 120]
    assert seconds("31.01.2024 23:59:59,5", "01.02.2024 00:00:01") == [0, 1.5]
    assert seconds("1/31/2024 11:00 PM", "2/1/2024 12:00 AM") == [0, 3600]
    assert seconds("2024-01-01T12:00:00+01:00", "2024-01-01T12:00:00Z") == [0, 3600]
    assert seconds(datetime(2024, 1, 1), datetime(2024, 1, 2)) == [0, 86_400]
    with pytest.raises(InputError, match="day or the month"):
        seconds("01/02/2024 10:00", "02/02/2024 10:00")


@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ","), ("\t", ","), (" ", ".")])
def test_long_files_in_blocks(read, separator, mark):
    expected = np.random.default_rng(1).normal(size=(6000, 3)).round(5)
    lines = []
    for block in np.split(expected, 3):
        lines += ["", "Points: 2000", separator.join(["Time", "Force", "Slip"]), separator.join(["s", "kN", "mm"])]
        lines += [separator.join(map(repr, row)).replace(".", mark) for row in block.tolist()]
    table = read("\n".join(lines))
    assert_array_equal(values(table), expected.T)
    assert table.lines[[0, 1999, 2000, -1]].tolist() == [5, 2004, 2009, 6012]
    for damage in (separator + "7", "x"):
        with pytest.raises(InputError, match="line 3001"):
            values(read("\n".join([*lines[:3000], lines[3000] + damage, *lines[3001:]])))


def use(load):
    with suppress(InputError):
        table = load()
        for column in table.columns:
            assert len(column.texts()) == len(table) > 0 and column.is_numeric in (True, False)
            for method in (column.numbers, column.lives, column.seconds, lambda c=column: c.quantities("force")):
                with suppress(InputError):
                    assert np.isfinite(method()).all()


CELLS = st.text(max_size=4) | st.sampled_from(
    ["", "1", "2.5", "1,234", "1.234", "1e308", "1e999", "-", "#", "# a", '"', "kN", "load [kN]", "cycles", "kilocycles",
     ">5", "3 kN", "5%", "a:", "2024-01-01 10:00:00", "10:00:00", "Total", "Note that this is text", "s"]
)  # fmt: skip


@settings(deadline=None)  # the first unfamiliar unit loads pint
@given(st.binary(max_size=80), st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", b"a,b\n1,"]))
def test_junk_bytes(read, junk, start):
    use(lambda: read(start + junk))


@settings(max_examples=200, deadline=None)
@given(st.lists(st.lists(CELLS, max_size=4), max_size=7), st.sampled_from(",;\t "))
def test_junk_cells(read, rows, separator):
    use(lambda: read("\n".join(map(separator.join, rows))))
    use(lambda: read_table({row[0]: row[1:] for row in rows[:1] if row}))


@needs_outside
@pytest.mark.parametrize(
    ("name", "shape", "column", "unit", "first", "last"),
    [
        ("bonded-joints-static.csv", (855, 8), "pu", "kN", 5.8, 9.67),
        ("plated-beams-static.csv", (277, 29), "b", "mm", 270, 152.4),
        ("mts-cycle-blocks.dat", (510, 4), "force", "kgf", -4.1995568, -7.3198833),
        ("mts-german.dat", (572, 8), "datum", "d", 41883, 41883),
        ("rail-bridge-strain.txt", (32768, 4), "column_1", None, 0, 32767 / 1024),
        ("sn-laminate-panel.csv", (125, 3), "mpa", "MPa", 380, 270),
        ("sn-pylife-demo.csv", (30, 3), "cycles", None, 1_369_000, 763_000),
        ("sn-superalloy.csv", (26, 3), "kilocycles", "kilocycles", 5.733, 155),
        ("wavematrix-german-trends.csv", (29, 14), "Kraft:Maximum", "N", -6.7937854, -0.978508),
    ],
)
def test_other_peoples_files(name, shape, column, unit, first, last):
    table = read_table(OUTSIDE / name)
    assert ((len(table), len(table.columns)), table.column(column).unit) == (shape, unit)
    assert_allclose(table.column(column).numbers()[[0, -1]], [first, last])
    assert len(table.notes) == (name == "mts-german.dat")
