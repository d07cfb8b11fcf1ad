"""Each side of the limits on load tables, histories and locations."""

import pytest

import verifier
from read.exports import FOOT, joint_file, loads_of, write
from support import cli
from verifier._read import corners, joints, load_tables, loads, table_files
from verifier._read.sheets import load_rows

SIX = "Joint,Name,Fx [kN],Fy [kN],Fz [kN],Mx [kN*m],My [kN*m],Mz [kN*m]\n"


def each_side(monkeypatch, module, limit, size, *arguments):
    """The input of this size is judged at the limit. Returns its refusal under a limit that is less by one."""
    monkeypatch.setattr(module, limit, size)
    ran = cli("check", *arguments, "--no-workbook")
    assert ran.code != 2, ran.err
    monkeypatch.setattr(module, limit, size - 1)
    ran = cli("check", *arguments, "--no-workbook")
    assert ran.code == 2
    assert f"limit of {size - 1:,}" in ran.err
    return ran.err


def test_tables_of_a_file(monkeypatch):
    tables = [{"file": write(f"t{n}.csv", f"Joint,Name,Fz [kN]\n7,c{n},1\n")} for n in range(3)]
    assert "j.toml: names more" in each_side(monkeypatch, table_files, "MAX_TABLES", 3, joint_file(load_table=tables))


def test_rows_of_a_table(monkeypatch):
    monkeypatch.setattr(load_rows, "FIRST_PIECE", 30)
    table = write("t.csv", "Joint,Fz [kN]\n" + "7,1\n" * 19)
    assert "t.csv" in each_side(monkeypatch, load_rows, "MAX_ROWS", 20, joint_file(), "--loads", table)


def test_locations_of_a_joint(monkeypatch):
    file = joint_file(FOOT | {"locations": ["a", "b", "c"]})
    assert 'joint "7", locations' in each_side(monkeypatch, joints, "MAX_LOCATIONS", 3, file)


def test_histories_of_a_joint_count_each_location_of_each_table(monkeypatch):
    tables = [
        {"file": write(f"t{n}.csv", f"Joint,Fz [kN]\na,0\na,{n}\nb,0\nb,{n}\n"), "repeats": 10} for n in range(1, 3)
    ]
    file = joint_file(FOOT | {"locations": ["a", "b"]}, load_table=tables)
    assert 't2.csv: it gives joint "7"' in each_side(monkeypatch, load_tables, "MAX_HISTORIES", 4, file)


def test_repeats_of_a_history():
    table = {"file": write("t.csv", "Joint,Fz [kN]\n7,0\n7,1\n")}
    assert cli("check", joint_file(load_table=[table | {"repeats": 1e15}]), "--no-workbook").code != 2
    ran = cli("check", joint_file(load_table=[table | {"repeats": 1.1e15}]), "--no-workbook")
    assert ran.code == 2
    assert "repeats" in ran.err


def test_signs_on_a_joint(monkeypatch):
    arguments = ["--loads", write("t.csv", SIX + "7,a,1,1,1,1,1,1\n7,b,1,0,0,0,0,0\n")]
    arguments += ["--mapping", write("m.toml", "[loads]\nunsigned = true")]
    assert "t.csv: row 2" in each_side(monkeypatch, corners, "MAX_ROWS", 64 + 2, joint_file(), *arguments)


def test_loads_of_a_run_count_each_corner_on_each_joint(monkeypatch):
    rows = "a,w Max,2,2,1,0,0,0\na,w Min,1,1,1,0,0,0\nb,w Max,2,0,0,0,0,0\nb,w Min,1,0,0,0,0,0\na,dead,0,0,1,0,0,0\n"
    arguments = ["--loads", write("t.csv", SIX + rows)]
    arguments += ["--mapping", write("m.toml", '[loads]\nenvelope = { Name = ["* Max", "* Min"] }')]
    file = joint_file(FOOT | {"locations": ["a"]}, FOOT | {"id": "8", "locations": ["a", "b"]})
    assert "t.csv: with this" in each_side(monkeypatch, load_tables, "MAX_LOADS", 2 * (4 + 1) + 2, file, *arguments)


@pytest.mark.parametrize(
    ("module", "table"),
    [
        (loads, "Joint,Name,Fz [kN],Per fastener\n7,a,1,yes\n7,b,2,yes\n"),
        (load_tables, "Joint,Name,Fz [kN],Bolt\n7,a,1,1\n7,b,2,1\n"),
    ],
)
def test_forces_on_single_fasteners(monkeypatch, module, table):
    assert "t.csv" in each_side(monkeypatch, module, "MAX_ROWS", 2 * 4, joint_file(), "--loads", write("t.csv", table))


def test_a_load_cycles_from_an_earlier_table_and_not_from_a_later_one():
    first = write("a.csv", "Joint,Name,Fz [kN]\n7,low,1\n7,,2\n")
    second = write("b.csv", "Joint,Name,Fz [kN],Cycles from\n7,high,9,low\n7,,3,\n")
    project = verifier.load(joint_file(), loads=[first, second])
    assert list(loads_of(project)) == ["low", "load 2", "high", "load 4"]
    assert project._contents.joints[0].loads.starts[2] == 0
    with pytest.raises(verifier.InputError, match=r'b\.csv: cell D2.*has no load "low"'):
        verifier.load(joint_file(), loads=[second, first])
