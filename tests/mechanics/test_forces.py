import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import verifier
from joints import AD, AR, AT, SY, document, edges, judge, link, loads, patterns, plate, stud, tenths
from verifier._mechanics.clearance import Neighbours
from verifier._report.pattern import loaded_pattern
from verifier.testing import assert_result


def forces(points, load, **keys):
    return loaded_pattern(judge(stud(load, count=None, points=points, **{"preload": "none", **keys})))


@given(patterns(), loads())
def test_fastener_forces_balance_the_load(points, load):
    assume(not any(0 < abs(load[key]) < 1 for key in ("mx", "my", "mz")))  # Beside the rest, that may count as noise.
    found = forces(points, load)
    assume(found.axial is not None)
    areas = np.array([int(size[1:]) ** 2 for *_, size in points])
    places = np.array([[x, y, 0] for x, y, _ in points])
    at = load.get("at") or areas @ places / areas.sum()
    force = 1e3 * np.array([load["fx"], load["fy"], load["fz"]])
    moment = 1e3 * np.array([load["mx"], load["my"], load["mz"]]) + np.cross(at, force)
    each = np.column_stack([found.shear, found.axial])
    scale = 1e-8 * max(np.abs(each).max(), 1)
    assert each.sum(axis=0) == pytest.approx(force, abs=scale)
    assert np.cross(places, each).sum(axis=0) == pytest.approx(moment, abs=300 * scale)


@pytest.mark.parametrize(
    ("edge", "position", "load", "far"),
    [
        ("bottom", -100, {"mx": 1000}, 1),
        ("top", 100, {"mx": -1000}, 0),
        ("right", 100, {"my": 1000}, 0),
        ("left", -100, {"my": -1000}, 1),
    ],
)
def test_a_bracket_tips_about_the_edge_that_the_moment_presses(edge, position, load, far):
    found = forces([[-50, -50], [50, 50]], load, pivot={edge: position}).axial
    assert (found[far], found[1 - far]) == pytest.approx((1e6 * 150 / 25_000, 1e6 * 50 / 25_000))


def test_a_moment_away_from_the_pivot_is_shared_elastically():
    assert forces([[0, 50], [0, 150]], {"mx": -1000}, pivot={"bottom": 0}).axial == pytest.approx([10_000, -10_000])


def test_a_moment_about_the_other_axis_is_kept_while_tipping():
    square = [[-50, 50], [50, 50], [-50, 150], [50, 150]]
    found = forces(square, {"mx": 1000, "my": -1000}, pivot={"bottom": 0}).axial
    assert found == pytest.approx([1000 - 5000, 1000 + 5000, 3000 - 5000, 3000 + 5000])
    assert forces([[0, 50], [0, 150]], {"mx": 1000, "my": 1}, pivot={"bottom": 0}).axial is None


def test_a_slanted_line_carries_only_the_moment_across_it():
    line = [[0.1, 0.1], [30.1, 40.1], [60.1, 80.1]]
    assert forces(line, {"mx": 800, "my": -600}).axial == pytest.approx([-10_000, 0, 10_000], abs=1e-6)
    assert forces(line, {"mx": 600, "my": 800}).axial is None


def test_plates_share_by_plane_and_by_thickness():
    sides = [
        ("a", 10, "support"),
        ("w", 3, "washer"),
        ("b", 10, "loaded"),
        ("c", 30, "loaded"),
        ("d", 10, "support"),
        ("e", 10, "loaded"),
    ]
    joint = judge(link({"fx": 60}, plate=[plate(name, t, side=side) for name, t, side in sides]))
    assert_result(joint, "bolt-shear", factor=0.577 * SY * AD * 3 / 60_000)
    stresses = {r.part: r.demand for r in joint.results if r.check == "bearing"}
    assert stresses == pytest.approx({"a": 100, "b": 50, "c": 50, "d": 200, "e": 100})


def test_a_support_plate_is_pushed_along_the_load():
    stack = [plate("link"), plate("frame", edges=edges(left=-100, right=31))]
    assert_result(judge(link({"fx": 10}, plate=stack)), "edge-tear-out", part="frame", factor=0.577 * 300 * 400 / 1e4)


def test_tear_out_runs_along_an_oblique_push_and_stops_at_the_next_hole():
    oblique = link({"fx": 6, "fy": 8}, plate=[plate("link", edges=edges(left=-60, bottom=-40)), plate("frame")])
    assert_result(judge(oblique), "edge-tear-out", part="link", factor=0.577 * 300 * 2 * 39 * 10 / 1e4)
    in_line = link({"fx": 20}, count=2, points=[[0, 0], [40, 0]])
    assert_result(judge(in_line), "edge-tear-out", part="frame", factor=0.577 * 300 * 2 * 18 * 20 / 1e4)


@given(patterns(least=1), st.lists(tenths(-180, 180), min_size=1, max_size=20), st.sampled_from([1, 10**6]))
def test_the_next_hole_is_found_for_few_loads_and_for_many(points, degrees, loads):
    centres = np.array([point[:2] for point in points], dtype=float)
    radii = np.array([int(point[2][1:]) / 2 + 1 for point in points])
    angles = np.radians(degrees)[:, None] + np.zeros(len(points))
    found = Neighbours(centres, radii).clear(np.cos(angles), np.sin(angles), loads).ahead
    behind = Neighbours(centres, radii).clear(-np.cos(angles), -np.sin(angles), loads).behind
    assert behind == pytest.approx(found)
    for (row, i), angle in np.ndenumerate(angles):
        nearest = math.inf
        for j, (dx, dy) in enumerate(centres - centres[i]):
            ahead, aside = dx * math.cos(angle) + dy * math.sin(angle), dy * math.cos(angle) - dx * math.sin(angle)
            if j != i and ahead > 0 and abs(aside) < radii[i] + radii[j] - 1e-6:
                nearest = min(nearest, ahead - math.sqrt((radii[i] + radii[j]) ** 2 - aside**2))
        assert found[row, i] == pytest.approx(nearest)


@pytest.mark.parametrize(("length", "area"), [(55, AR), (56, AD), (None, AR)])
def test_the_bolt_length_tells_whether_threads_lie_in_the_plane(length, area):
    # The plane is 10 mm down, and the thread is 46 mm long.
    joint = judge(link({"fx": 10}, threads_in_shear_plane=None, bolt_length=length))
    assert_result(joint, "bolt-shear", factor=0.577 * SY * area / 10_000)


@pytest.mark.parametrize(
    ("fastener", "grade", "grip", "length", "thread"),
    [
        ("M20", "8.8", 107, 125, 46),
        ("M20", "8.8", 108, 130, 52),
        ("M20", "8.8", 183, 205, 65),
        ("1/2-13", "SAE 5", 25.4, 38.1, 31.75),
        ("1/2-13", "SAE 5", 152.4, 165.1, 38.1),
    ],
)
def test_chosen_length_and_bolt_stiffness(fastener, grade, grip, length, thread):
    stack = [plate("a", grip / 2), plate("b", grip / 2)]
    values = judge(stud({"fz": 1}, fastener=fastener, grade=grade, joint_constant=None, plate=stack)).values
    full, tensile, modulus = (AD, AT, 207e3) if fastener == "M20" else (126.68, 91.55, 206_843)
    plain = length - thread
    assert values["bolt_length"] == pytest.approx(length)
    assert values["bolt_stiffness"] == pytest.approx(modulus / (plain / full + (grip - plain) / tensile), rel=1e-3)


def test_a_tapped_hole_shortens_the_grip_and_takes_one_and_a_half_diameters():
    values = judge(stud({"fz": 1}, plate=[plate("lid", 12), plate("base", 50, tapped=True)])).values
    assert (values["grip"], values["bolt_length"]) == (22, 45)


def test_torque_brings_scatter_and_its_tolerance_widens_it():
    joint = judge(stud({"fz": 1}, preload=None, torque=360, nut_factor="lubricated", torque_tolerance="10%"))
    found = [joint.values[name] for name in ("preload", "preload_min", "preload_max")]
    assert found == pytest.approx([100_000, 100_000 * 0.7 * 0.9, 100_000 * 1.3 * 1.1])
    assert any("30%" in assumption for assumption in joint.assumptions)


def test_temperature_gains_preload_one_way_and_loses_it_the_other():
    # Springs of 400 and 1200 kN/mm in series are 300 kN/mm; 40 mm grows by 10e-6 more per kelvin than the bolt.
    joint = stud({"fz": 1}, joint_constant=None, bolt_stiffness="400 kN/mm", member_stiffness="1200 kN/mm")
    joint |= {
        "temperature_rise": "50 K",
        "temperature_drop": "36 °F",
        "plate": [plate(n, 20, material="light") for n in "ab"],
    }
    data = document(joint, material={"light": {"expansion": "22e-6 /K"}})
    values = verifier.verify(verifier.load(data)).joints[0].values
    assert (values["preload_max"], values["preload_min"]) == pytest.approx((106_000, 97_600))


def test_a_bracket_with_no_preload_stated_tips():
    assert forces([[0, 50], [0, 150]], {"mx": 1000}, pivot={"bottom": 0}, preload=None).axial == pytest.approx(
        [2000, 6000]
    )


def test_a_grade_with_no_modulus_is_steel():
    joint = stud({"fz": 1}, grade="own", joint_constant=None, thread_length="full", plate=[plate("a"), plate("b")])
    judged = verifier.verify(verifier.load(document(joint, grade={"own": {"proof_strength": 600}}))).joints[0]
    assert judged.values["bolt_stiffness"] == pytest.approx(207e3 * AT / 20, rel=1e-3)
    assert any("taken as steel" in text for text in judged.assumptions)


def test_a_size_with_no_listed_hole_has_the_clearance_of_the_next():
    # ASME B18.2.8 gives 5/8 in a hole of 11/16 in.
    joint = judge(link({"fx": 1}, fastener="9/16-12", grade="SAE 5"))
    assert_result(joint, "net-section", part="link", factor=300 * 10 * (100 - 25.4 * 10 / 16) / 1000)
    assert any("neighbouring size" in text for text in joint.assumptions)
