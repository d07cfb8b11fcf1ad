"""`capacity` and `size`."""

from pathlib import Path

import pytest
import tomli_w

from joints import AT, SP, document, edges, link, plate, stud, without_none
from support import CASES, cli


def ask(joint, *command, **tables):
    joint = without_none(joint)
    Path("j.toml").write_text(tomli_w.dumps(document(joint, **tables)), encoding="utf-8")
    ran = cli(*command, "j.toml", "--json", "-")
    assert cli(*command, "j.toml").code == ran.code
    return ran.code, ran.json["joints"][0]


@pytest.mark.parametrize(("fx", "code"), [(10, 0), (400, 1)])
def test_capacity_of_a_linear_check(fx, code):
    found = ask(link({"fx": fx}), "capacity")
    assert (found[0], found[1]["limit"]["check"], found[1]["limit"]["part"]) == (code, "bearing", "link")
    assert found[1]["values"]["load_scale"] == pytest.approx(40 / fx, rel=1e-8)


def test_capacity_of_a_check_that_is_not_linear():
    Path("r.toml").write_text("[check.proof]")
    _, joint = ask(stud({"fz": 1}, preload=140), "capacity", ruleset="r.toml")
    assert joint["values"]["load_scale"] == pytest.approx((SP * AT / 1e3 - 140) / 0.25, rel=1e-3)


def test_a_fault_of_geometry_leaves_no_capacity():
    code, joint = ask(link({"fx": 1}, plate=[plate("link", edges=edges(left=-20)), plate("frame")]), "capacity")
    assert (code, joint["values"]["load_scale"], joint["limit"]["check"]) == (1, 0, "edge-distance")


@pytest.mark.parametrize("fz", [1, 999])
def test_an_incomplete_joint_has_no_known_capacity(fz):
    code, joint = ask(stud({"fz": fz}, preload=None), "capacity")
    assert code != 0
    assert joint["values"]["load_scale"] is None
    assert "preload" in joint["message"]


def test_a_load_that_no_check_limits_has_no_capacity_figure():
    _, joint = ask(stud({"fz": -1}), "capacity")
    assert (joint["values"]["load_scale"], joint["message"]) == (None, "No check limits these loads.")


def test_efficiency_of_a_riveted_joint():
    # Two 18 mm rivets bear on the 12 mm plate before anything else yields: 2 × 18 of a solid 80 mm.
    ran = cli("capacity", CASES / "methods" / "riveted-butt.toml", "--json", "-")
    assert ran.json["joints"][0]["values"]["efficiency"] == pytest.approx(36 / 80)


def test_the_printed_multiple_is_rounded_down():
    ask(link({"fx": 6}), "capacity")
    assert " 6.666 " in cli("capacity", "j.toml").out


def test_hole_and_length_follow_the_size():
    # Bearing needs 30 kN × 1.5 / (300 MPa × 10 mm) = 15 mm. Grip and nut of an M16 are 44.8 mm.
    code, joint = ask(link({"fx": 30}, fastener="M8", hole_diameter=9, bolt_length=40), "size", "--vary", "fastener")
    assert code == 0
    assert [joint["values"][key] for key in ("fastener", "hole_diameter", "bolt_length")] == ["M16", 17, 45]


def test_a_size_that_just_fails_does_not_show_as_enough():
    # An M16 bears 300 MPa × 16 mm × 10 mm = 48 kN, which is 1.498 times the load.
    _, joint = ask(link({"fx": 32.04}, fastener="M16"), "size")
    assert "fails at 1.49, where 1.5 is required" in joint["message"]


def test_size_keeps_to_the_thread_series():
    # 10 kN × 1.5 / 85 ksi is 0.0397 in²: a 1/4-28 has 0.0364 and a 5/16-24 has 0.0580.
    _, joint = ask(stud({"fz": 10}, fastener="1-12 UNF", grade="SAE 5", preload="none"), "size")
    assert joint["values"]["fastener"] == "5/16-24 UNF"


def test_where_nothing_passes_the_obstacle_is_named():
    code, joint = ask(link({"fx": 70}), "size")
    assert (code, joint["values"]["fastener"]) == (1, None)
    assert "Nothing passes" in joint["message"]
    code, joint = ask(stud({"fz": 1}, preload=None), "size")
    assert (code, joint["values"]["fastener"]) == (3, None)
    assert "preload" in joint["message"]


def test_the_fewest_fasteners_of_a_grid():
    # Each M20 bears 40 kN in the 10 mm plate.
    grid = link({"fx": 150}, count=None, rows=1, row_spacing=70, plate=[plate("link"), plate("frame", 20)])
    _, joint = ask(grid, "size", "--vary", "count")
    assert [joint["values"][key] for key in ("count", "rows", "columns")] == [4, 4, 1]


def test_a_circle_that_is_full_says_so():
    code, joint = ask(stud({"fz": 5000}, count=4, circle_diameter=100), "size", "--vary", "count")
    assert code == 1
    assert "cannot be built" in joint["message"]


def test_listed_points_are_not_varied():
    code, joint = ask(link({"fx": 1}, count=2, points=[[0, -20], [0, 20]]), "size", "--vary", "count")
    assert (code, joint["values"]["count"]) == (3, None)
