"""Oblique and negative forces, and the caps on the codes' formulas. Each value is worked out here, in N and mm."""

import pytest

from codes.steel import AISC, ANGLE, CHECKS, EN, FRICTION, LEG, TAN_30, assert_strength, grid, judge
from joints import edges
from verifier.testing import assert_result

AROUND = edges(-100, 100, -100, 100)


@pytest.mark.parametrize("load", [{"fx": 100}, {"fx": 60, "fy": 80}, {"fx": 80, "fy": 60}])
def test_a_square_pattern_in_a_corner_is_as_strong_at_any_angle(load):
    """The utilisations along x and y join as the root of the sum of squares. An L-shaped block has Ubs = 0.5."""
    joint = judge(AISC, load, grid(2, 2), edges=edges(left=-80, bottom=-80))
    assert_strength(joint, "aisc360.net-section", 0.75 * 500 * 10 * (70 + 140 * TAN_30 - 48))
    assert_strength(joint, "aisc360.block-shear", 0.75 * (0.6 * 300 * 1150 + 0.5 * 500 * 790))


@pytest.mark.parametrize(("rows", "shear_lag"), [(3, 0.85), (2, 2000 / 3000)])
def test_a_flange_earns_case_7_of_table_d3_1_only_with_three_rows(rows, shear_lag):
    shape = {"kind": "flange", "area": "3000 mm2", "centroid": 60}
    joint = judge(AISC, {"fx": 100}, grid(2, rows), shape=shape, edges=edges(-200, "none", -100, 100))
    assert_strength(joint, "aisc360.net-section", 0.75 * 500 * shear_lag * (3000 - 480))


def test_a_stated_shear_lag_lowers_an_angle_under_en():
    joint = judge(EN, {"fx": 100}, grid(1, 3), shape=ANGLE, edges=LEG, shear_lag=0.3)
    assert_strength(joint, "en1993.net-section", 0.9 * 0.3 * (1500 - 220) * 500 / 1.25)


@pytest.mark.parametrize("ruleset", CHECKS)
@pytest.mark.parametrize(("along", "across"), ["xy", "yx"])
def test_the_sign_of_a_force_does_not_matter_to_a_slot(ruleset, along, across):
    def run(axis, force):
        return judge(ruleset, {f"f{axis}": force}, grid(1, 1), edges=AROUND, slot={"kind": "long", "along": along})

    assert_result(run(along, -20), f"{CHECKS[ruleset]}.scope", status="incomplete")
    forth, back = ([(r.status, r.factor) for r in run(across, force).results] for force in (20, -20))
    assert forth == back


@pytest.mark.parametrize(
    ("ruleset", "size", "kind", "longest"),
    [
        (AISC, "M20", "long", 50),
        (EN, "M20", "long", 50),
        (EN, "M12", "short", 16),
    ],
)
def test_the_longest_slot_of_each_kind(ruleset, size, kind, longest):
    for length, status in ((longest, "not_applicable"), (longest + 0.3, "incomplete")):
        slot = {"kind": kind, "along": "y", "length": length}
        joint = judge(ruleset, {"fx": 10}, grid(1, 1), FRICTION | {"fastener": size}, edges=AROUND, slot=slot)
        assert_result(joint, f"{CHECKS[ruleset]}.scope", status=status)


def test_a_plates_own_loose_hole_stops_a_small_bolt_under_en():
    def run(hole):
        return judge(EN, {"fx": 10}, grid(1, 1), {"fastener": "M12"}, edges=AROUND, hole_diameter=hole)

    assert "3.6.1(5)" in run(14).result("en1993.scope").message
    assert_result(run(13), "en1993.scope", status="not_applicable")


@pytest.mark.parametrize(
    ("pattern", "outline", "factor"),
    [(grid(1, 1), edges(-160, 200, -200, 200), 150 / 160), (grid(1, 2, 320), edges(-200, "none", -50, 50), 300 / 320)],
)
def test_a_thick_plate_earns_no_distance_beyond_the_caps_of_aisc(pattern, outline, factor):
    joint = judge(AISC, {"fx": 10}, pattern, thickness=20, edges=outline)
    assert_result(joint, "aisc360.spacing", part="p", status="fail", factor=factor)


@pytest.mark.parametrize(
    ("pattern", "thickness", "other", "factor"),
    [(grid(2, 1, 160), 10, 30, 140 / 160), (grid(1, 2, 160), 20, 10, 140 / 160), (grid(1, 2, 210), 20, 30, 200 / 210)],
)
def test_the_greatest_spacing_in_compression_under_en(pattern, thickness, other, factor):
    strut = {"thickness": thickness, "edges": edges(left=-150), "buckling_length": 100}
    joint = judge(EN, {"fx": -10}, pattern, other={"thickness": other}, **strut)
    assert_result(joint, "en1993.spacing", part="p", status="fail", factor=factor)


@pytest.mark.parametrize("ruleset", CHECKS)
def test_heat_is_outside_the_scope(ruleset):
    joint = judge(ruleset, {"fx": 10}, grid(1, 1), {"temperature_rise": "400 K"}, edges=AROUND)
    assert "room temperature" in joint.result(f"{CHECKS[ruleset]}.scope").message
    assert joint.verdict == "incomplete"


@pytest.mark.parametrize(("size", "grade", "length"), [("M20", "A325M", 950), ("3/4-10", "A325", 38 * 25.4)])
def test_a_joint_is_long_beyond_950_mm_or_38_in(size, grade, length):
    def strength(span):
        joint = judge(AISC, {"fx": 10}, grid(1, 5, span / 4), {"fastener": size, "grade": grade}, edges="none")
        return joint.result("aisc360.bolt-shear").factor

    assert strength(length + 1) / strength(length - 1) == pytest.approx(0.833, abs=0.001)


def test_a_slot_along_the_force_shortens_the_end_distance_in_bearing():
    """The bolt may stand at the end of the slot, (50 − 22)/2 from its centre."""
    slot = {"kind": "long", "along": "x", "length": 50}
    joint = judge(EN, {"fx": 100}, grid(1, 1), FRICTION | {"slip_category": "C"}, edges=edges(left=-50), slot=slot)
    assert_strength(joint, "en1993.bearing", 2.5 * (50 - 14) / 66 * 500 * 20 * 10 / 1.25)


@pytest.mark.parametrize(("hole", "strength"), [(22, 300 * 700), (24, 0.9 * 400 * 460)])
def test_in_compression_a_bolt_fills_a_normal_hole_but_not_an_oversize_one(hole, strength):
    strut = {"edges": edges(-40, "none", -35, 35), "buckling_length": 50, "hole_diameter": hole}
    assert_strength(judge(EN, {"fx": -100}, grid(1, 1), **strut), "en1993.net-section", strength)


@pytest.mark.parametrize("ruleset", CHECKS)
def test_a_long_tee_is_a_member_whichever_way_it_runs(ruleset):
    joint = judge(ruleset, {"fx": -400}, grid(2, 3), stem={"y": 0, "thickness": 10}, edges=edges(-900, 110, -70, 70))
    assert_result(joint, f"{CHECKS[ruleset]}.net-section", part="p", status="incomplete")


@pytest.mark.parametrize(("ruleset", "check"), [(EN, "en1993.t-stub"), (AISC, "aisc360.prying")])
@pytest.mark.parametrize("across", ["x", "y"])
def test_a_stem_that_stands_off_centre_to_either_side_takes_the_pull(ruleset, check, across):
    """The two nearer bolts take three quarters of it, and hold less than 150 kN each."""
    order = 1 if across == "x" else -1
    points = {"points": [[a, b][::order] for a in (-80, 80) for b in (-35, 35)]}
    outline = edges(-120, 120, -70, 70) if across == "x" else edges(-70, 70, -120, 120)
    tee = {"thickness": 80, "stem": {across: -40, "thickness": 15}, "edges": outline}
    assert_result(judge(ruleset, {"fz": 480}, points, **tee), check, part="p", status="incomplete")
    assert_result(judge(ruleset, {"fz": 480, "at": [-40, 0][::order]}, points, **tee), check, part="p", status="fail")
