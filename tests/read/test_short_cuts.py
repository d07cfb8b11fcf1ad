"""Each short cut in reading a workbook must give what the long way gives: joints, notes and faults alike."""

import datetime
import math
import pickle
import random
from pathlib import Path

import attrs
import numpy as np
import pytest
from openpyxl.styles import Font

import verifier
from read.books import book, packed, parts, styled
from support import cli
from verifier._cells import grid, xlsx
from verifier._cells.grid import FormattedNumber
from verifier._model import geometry_faults
from verifier._read import joints
from verifier._read.sheets.rows import Rows
from verifier._read.sheets.table import Table
from verifier._read.values import Values

JOINTS = [
    ["ID", "Fastener", "Grade", "Preload", "Rows", "Row spacing [mm]", "Locations"],
    ["a", "M20", "8.8", "50 kN", 2, 80],
    ["B 1", "M20", "8.8", "50 kN", 2, 80],
    [7, "M16", "8.8", "5 kip", 2, "3 in", "N1"],
]
HEAD = ["Joint", "Name", "Fx [kN]", "Fy [lbf]", "Fz [-kN]", "Mz [N*m]", "At x [in]", "At y [mm]", "Level", "Scale"]
LOADS = [
    [*HEAD, "Cycles from", "Remark"],
    ["a", "dead", 1.5, None, 2, 30, None, None, "service"],
    ["b  1", "wind", None, 400, None, None, 1, 20, "Factored", 2],
    [7, 1, 3, 200, 0, None, None, None, None, None, "zero", "seen"],
    ["A", None, -4, 100, 1, 0, None, None, "service", 1.5, "dead"],
    ["B 1", 2.5, None, 500],
]
ODD_VALUES = [
    *(None, 0, -2, 1e14, 1e308, True, datetime.date(2030, 1, 2)),
    *("-", "1,5", "3 kN", "#N/A", "dead", "N1", "Total", "Joint", "wind max", "factored", "zero"),
]


def plain(value):
    """As values whose `repr` tells any difference, down to the sign of a zero."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, value.tolist()
    if attrs.has(type(value)):
        return {field.name: plain(getattr(value, field.name)) for field in attrs.fields(type(value))}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value


def outcome(source, **options):
    try:
        return repr(plain(pickle.loads(pickle.dumps(verifier.load(source, **options)._contents))))
    except verifier.InputError as error:
        return str(error)


def take_the_long_way(patch):
    every_type = {float, str, FormattedNumber}
    patch.setattr(xlsx, "_is_surely_within_limits", lambda *_: False)
    patch.setattr(Rows, "load_block", lambda *_: None)
    patch.setattr(Table, "types", property(lambda table: dict.fromkeys(table.targets, every_type)))
    patch.setattr(Values, "_convert_once", Values.convert)
    patch.setattr(geometry_faults, "_is_well_apart", lambda *_: False)
    patch.setattr(geometry_faults, "_is_well_inside", lambda *_: False)


def same_both_ways(source, **options):
    quick = outcome(source, **options)
    with pytest.MonkeyPatch.context() as patch:
        take_the_long_way(patch)
        assert quick == outcome(source, **options)
    return quick


def test_an_ordinary_sheet_of_loads_is_read_as_one_block(monkeypatch):
    path = book(Joints=JOINTS, Loads=LOADS)
    same_both_ways(path)
    monkeypatch.delattr(joints, "stated_loads")
    loads = verifier.load(path)._contents.joints[0].loads
    assert loads.names == ["dead", "load 2"]
    pound = 4.4482216152605
    assert loads.components == pytest.approx(
        np.array([[1500, 0, -2000, 0, 0, 3e4], [-6000, 150 * pound, -1500, 0, 0, 0]])
    )
    assert loads.starts.tolist() == [-1, 0]


@pytest.mark.parametrize("column", range(len(LOADS[0])), ids=LOADS[0])
def test_one_odd_cell(column):
    chance = random.Random(column)
    for value in ODD_VALUES:
        loads = [row + [None] * (len(LOADS[0]) - len(row)) for row in LOADS]
        chance.choice(loads[1:])[column] = value
        same_both_ways(book(Joints=JOINTS, Loads=loads))


@pytest.mark.parametrize(
    "row",
    [LOADS[0], [], ["a"], ["a", "idle"], ["Note: see the rest"], [None, "x", 1], ["c", "x", 1], ["a", "DEAD", 1]],
    ids=str,
)
def test_one_odd_row(row):
    same_both_ways(book(Joints=JOINTS, Loads=[*LOADS[:3], row, *LOADS[3:]]))


@pytest.mark.parametrize(
    "header",
    ["Fx", "Fx [kg]", "Pressure [MPa]", "Pressure diameter [mm]", "At z [m]", "Per fastener", "Cycles", "Factor"],
)
@pytest.mark.parametrize("units", [[], [["force", "kip"]]], ids=["no units", "units"])
def test_another_column(header, units):
    loads = [["Joint", "Fz [kN]", header], ["a", 2, 1], ["a", 3, None], [7, 4, 1]]
    same_both_ways(book(Joints=JOINTS, Loads=loads, **({"Units": units} if units else {})))


@pytest.mark.parametrize(
    "edit",
    [
        styled("Loads", "C2", font=Font(strike=True)),
        styled("Loads", "C2", number_format='"±"0.0'),
        styled("Loads", "C2", number_format='0 "N"'),
        styled("Loads", "C2", number_format="0.00"),
        lambda workbook: workbook["Loads"].merge_cells("C2:C3"),
        lambda workbook: workbook["Loads"].row_dimensions.group(2, 3, hidden=True),
        lambda workbook: workbook["Loads"].column_dimensions.group("C", hidden=True),
    ],
    ids=["struck", "marked", "unit", "decimals", "merged", "hidden rows", "hidden column"],
)
def test_formats_and_layout(edit):
    same_both_ways(book(edit, Joints=JOINTS, Loads=LOADS))


@pytest.mark.parametrize(
    "mapping",
    [
        "[fixed.Loads]\nscale = 2",
        '[fixed.Loads]\njoint = "a"',
        '[loads]\nsense = "reactions"',
        'ignore_rows = ["b*"]',
        '[values.level]\nservice = "factored"',
    ],
)
def test_a_mapping_is_heeded(mapping):
    Path("map.toml").write_text(mapping)
    path = book(Joints=JOINTS, Loads=LOADS)
    assert same_both_ways(path, mapping="map.toml") != outcome(path)


def test_loads_in_several_places_keep_their_order():
    more = [["Joint", "Name", "Fz [kN]"], ["a", "more", 9]]
    Path("map.toml").write_text('[sheets]\nWind = "Loads"\nOwn = "Loads"')
    assert "'dead', 'load 2', 'more'" in same_both_ways(book(Joints=JOINTS, Own=LOADS, Wind=more), mapping="map.toml")
    beside = [["ID", "Fastener", "Grade", "Count", "Fz [kN]"], ["a", "M20", "8.8", 4, 5]]
    assert "'load 1', 'more'" in same_both_ways(book(Joints=beside, Loads=more))


def test_a_block_is_converted_whole(monkeypatch):
    path = book(Joints=JOINTS, Loads=LOADS)
    assert cli("convert", path, "quick.toml").code == 0
    take_the_long_way(monkeypatch)
    assert cli("convert", path, "long.toml").code == 0
    assert "wind" in Path("quick.toml").read_text()
    assert Path("quick.toml").read_text() == Path("long.toml").read_text()


@pytest.mark.parametrize("gap", [-1, -1e-9, 0, 1e-9, 1e-7, 1.5e-7, 1e-6, 1.5e-6, 1e-3, 1])
@pytest.mark.parametrize("slot", [{}, {"slot": {"kind": "long", "along": "x", "length": 40}}], ids=["round", "slot"])
def test_holes_that_nearly_meet_or_reach_an_edge(gap, slot):
    def joint(points, **edges):
        plate = {"thickness": 10, "edges": edges or "none", **slot}
        stated = {"id": "a", "fastener": "M20", "grade": "8.8", "hole_diameter": 22, "points": points, "plate": [plate]}
        return {"units": {"length": "mm"}, "joint": [stated]}

    step = (22 + gap) / math.sqrt(2)
    outcomes = [same_both_ways(joint([[0, 0], [step, step]]))]
    along = 20 if slot else 11
    for edge, position in {
        "left": -along - gap,
        "right": 90 + along + gap,
        "bottom": -11 - gap,
        "top": 61 + gap,
    }.items():
        outcomes.append(same_both_ways(joint([[0, 0], [90, 50]], **{edge: position})))
    for spacings in ((22 + gap, 80), (80, 22 + gap)):
        stated = joint(None)
        stated["joint"][0] |= {"rows": 2, "columns": 3, "row_spacing": spacings[0], "column_spacing": spacings[1]}
        del stated["joint"][0]["points"]
        assert "holes overlap" in same_both_ways(stated) or gap > 0
    if gap <= 0:
        assert "holes overlap" in outcomes[0]
        assert all("cuts off hole" in text for text in outcomes[1:])


@pytest.mark.parametrize(("blanks", "is_refused"), [(1500, False), (1900, False), (2001, True)])
def test_a_small_sheet_near_the_limit_of_cells(monkeypatch, blanks, is_refused):
    monkeypatch.setattr(grid, "MAX_CELLS", 2000)
    path = book(Joints=JOINTS, Loads=LOADS)
    own = parts(path)
    sheet = "xl/worksheets/sheet2.xml"
    own[sheet] = own[sheet].replace(b"</sheetData>", b"<row>" + b"<c/>" * blanks + b"</row></sheetData>")
    packed(path, own)
    assert ("limit of 2,000 cells" in same_both_ways(path)) == is_refused
