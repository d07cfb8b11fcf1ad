"""Stems, members, held edges, slots and buckling. Expected values are worked out here, in N and mm."""

import math

import pytest

import verifier
from codes.steel import AISC, ANGLE, CHECKS, EN, FRICTION, LEG, TAN_30, assert_strength, grid, judge
from joints import edges
from support import EXAMPLES
from verifier.testing import assert_result


def listed(joint):
    return {mode.name for mode in joint.not_checked}


@pytest.mark.parametrize("load", [200, 400])
def test_the_whitmore_section_breaks_in_a_gusset_with_no_sides(load):
    width = 70 + 2 * 70 * TAN_30
    assert_strength(
        judge(EN, {"fx": load}, grid(2, 2), edges=edges(left=-80)),
        "en1993.net-section",
        0.9 * 400 * 10 * (width - 44),
        load,
    )
    assert_strength(
        judge(AISC, {"fx": load}, grid(2, 2), edges=edges(left=-80)),
        "aisc360.net-section",
        0.75 * 500 * 10 * (width - 48),
        load,
    )


def test_the_whitmore_section_ends_at_an_edge():
    joint = judge(EN, {"fx": 100}, grid(2, 2), edges=edges(left=-80, bottom=-65, top=400))
    assert_strength(joint, "en1993.net-section", 0.9 * 400 * 10 * (30 + 70 + 70 * TAN_30 - 44))


@pytest.mark.parametrize("degrees", [0, 30, 45, 60])
def test_a_brace_buckles_its_gusset_alike_at_any_angle(degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    points = [[x * cos - y * sin, x * sin + y * cos] for x, y in grid(2, 3)["points"]]
    corner = {"edges": edges(-300, 400, -300, 400), "held": ["right", "top"], "buckling_length": 300}
    joint = judge(EN, {"fx": -100 * cos, "fy": -100 * sin}, {"points": points}, **corner)
    slenderness = 300 * math.sqrt(12) / 10 / (math.pi * math.sqrt(210_000 / 300))
    phi = 0.5 * (1 + 0.49 * (slenderness - 0.2) + slenderness**2)
    chi = 1 / (phi + math.sqrt(phi**2 - slenderness**2))
    assert chi == pytest.approx(0.411, abs=0.001)  # Curve c at 1.25.
    assert_strength(joint, "en1993.buckling", chi * 300 * 10 * (70 + 280 * TAN_30))


@pytest.mark.parametrize(("length", "stress"), [(70, 300), (200, 300 * 0.658 ** (300 / 411.1)), (600, 0.877 * 45.68)])
def test_each_branch_of_the_aisc_column_curve(length, stress):
    joint = judge(AISC, {"fx": -100}, grid(2, 2), edges=edges(left=-80), buckling_length=length)
    assert_strength(joint, "aisc360.buckling", 0.9 * stress * 10 * (70 + 140 * TAN_30))


def test_a_slender_gusset_fails_under_en():
    joint = judge(EN, {"fx": -100}, grid(2, 2), edges=edges(left=-80), buckling_length=900)
    assert_result(joint, "en1993.buckling", part="p", status="fail")


@pytest.mark.parametrize("ruleset", CHECKS)
@pytest.mark.parametrize(
    ("keys", "fx", "verdict"),
    [
        ({"edges": edges(left=-80)}, -50, "incomplete"),
        ({"edges": edges(-80, 200, -90, 90), "held": ["right"]}, -50, "incomplete"),
        ({"edges": edges(left=-80)}, 50, "pass"),
        ({"edges": edges(left=-80), "buckling_length": 100}, -50, "pass"),
        ({"edges": "none"}, -50, "pass"),
        ({"edges": edges(bottom=-90, top=90)}, -50, "pass"),
    ],
)
def test_a_plate_in_compression_needs_a_buckling_length(ruleset, keys, fx, verdict):
    assert judge(ruleset, {"fx": fx}, grid(2, 2), **keys).verdict == verdict
    assert judge(ruleset, {"fx": fx}, grid(2, 2), {"checked_elsewhere": ["buckling"]}, **keys).verdict == "pass"


END_PLATE = {"stem": {"x": 0, "thickness": 8, "weld": 5}, "edges": edges(-70, 70, -110, 110)}


@pytest.mark.parametrize("load", [300, 700])
def test_an_end_plate_shears_and_tears_on_each_side_of_its_stem(load):
    joint = judge(EN, {"fy": load}, grid(3, 2), **END_PLATE)
    assert_strength(joint, "en1993.plate-shear", 2 * 2200 * 300 / (1.27 * math.sqrt(3)), load)
    assert_strength(joint, "en1993.block-tearing", 2 * (240 * 400 + 1250 * 300 / math.sqrt(3)), load)
    assert_result(joint, "en1993.net-section", part="p", status="not_applicable")
    assert "welds" in listed(joint)


def test_the_weaker_side_of_a_stem_governs():
    joint = judge(AISC, {"fy": 100}, grid(3, 2), **END_PLATE | {"edges": edges(-62, 300, -110, 110)})
    assert_strength(joint, "aisc360.block-shear", 2 * 0.75 * (0.6 * 300 * 1800 + 500 * 150))
    assert "left of the stem" in joint.result("aisc360.block-shear", "p").message


def test_an_end_plate_that_is_short_for_its_gauge_counts_half_its_tension_face():
    points = {"points": [[x, y] for x in (-70, 70) for y in (-35, 35)]}
    joint = judge(EN, {"fy": 100}, points, **END_PLATE | {"edges": edges(-105, 105, -75, 75)})
    assert_strength(joint, "en1993.block-tearing", 2 * (0.5 * 240 * 400 + 770 * 300 / math.sqrt(3)))
    assert_strength(joint, "en1993.plate-bending", 2 * 300 * 10 * 150**2 / 6 / 66)


@pytest.mark.parametrize("load", [50, 150])
def test_a_fin_plate_bends_at_its_held_edge(load):
    joint = judge(EN, {"fy": load}, grid(3, 1), edges=edges(-250, 40, -110, 110), held=["left"])
    assert_strength(joint, "en1993.plate-bending", 300 * 10 * 220**2 / 6 / 250, load)
    assert "welds" in listed(joint)


@pytest.mark.parametrize(
    ("bolts", "pitch", "area"),
    [(1, 70, 2 * 24 * 10), (2, 55, 0.4 * 1280), (2, 120, 0.7 * 1280), (3, 55, 0.5 * 1280), (3, 82.5, 0.6 * 1280)],
)
def test_an_angle_by_one_leg_under_en(bolts, pitch, area):
    joint = judge(EN, {"fx": 220}, grid(1, bolts, pitch), shape=ANGLE, edges=LEG)
    assert_strength(joint, "en1993.net-section", area * 400, 220)


def test_an_angle_on_its_short_leg_counts_as_the_equal_angle():
    """L120x80x10 with sharp corners."""
    shape = {"kind": "angle", "area": "1900 mm2", "centroid": (700 * 5 + 1200 * 60) / 1900}
    assert_strength(
        judge(EN, {"fx": 100}, grid(1, 3, 55), shape=shape, edges=LEG), "en1993.net-section", 0.5 * 1280 * 400
    )


@pytest.mark.parametrize(
    ("bolts", "centroid", "keys", "shear_lag"),
    [
        (2, 23.4, {}, 1 - 23.4 / 70),
        (3, 70, {}, 0.6),
        (4, 70, {}, 0.8),
        (1, 23.4, {}, 460 / 1500),
        (4, 23.4, {"shear_lag": 0.5}, 0.5),
    ],
)
def test_shear_lag_under_aisc(bolts, centroid, keys, shear_lag):
    joint = judge(AISC, {"fx": 250}, grid(1, bolts), shape=ANGLE | {"centroid": centroid}, edges=LEG, **keys)
    assert_strength(joint, "aisc360.net-section", 0.75 * 500 * 1260 * shear_lag, 250)


@pytest.mark.parametrize("ruleset", CHECKS)
def test_a_member_is_not_bent_by_its_own_eccentricity(ruleset):
    joint = judge(ruleset, {"fx": 100}, grid(1, 3), shape=ANGLE, edges=edges(left=-110, bottom=-30, top=50))
    assert_result(joint, f"{CHECKS[ruleset]}.plate-bending", part="p", status="not_applicable")


@pytest.mark.parametrize(
    ("load", "keys", "status"),
    [(300, {}, "pass"), (400, {}, "incomplete"), (400, {"shear_lag": 0.8}, "pass"), (700, {}, "fail")],
)
def test_a_tee_under_en_passes_on_its_flange_or_needs_a_shear_lag(load, keys, status):
    """The flange alone carries 0.9 × 400 × 960 = 346 kN, and the whole tee 632 kN."""
    tee = {"shape": {"kind": "tee", "area": "2200 mm2"}, "edges": edges(left=-110, bottom=-70, top=70)}
    assert_result(judge(EN, {"fx": load}, grid(2, 3), **tee, **keys), "en1993.net-section", part="p", status=status)


@pytest.mark.parametrize("ruleset", CHECKS)
def test_a_stated_shear_lag_is_never_ignored(ruleset):
    joint = judge(ruleset, {"fx": 10}, grid(1, 3), shear_lag=0.5, edges=LEG)
    assert joint.verdict == "incomplete"
    assert "shape" in joint.result(f"{CHECKS[ruleset]}.net-section", "p").message


@pytest.mark.parametrize("ruleset", CHECKS)
@pytest.mark.parametrize(
    ("rows", "stem", "outline", "load", "status"),
    [
        (1, 40, edges(-110, "none", -35, 45), 100, "incomplete"),
        (2, 0, edges(-110, "none", -70, 70), 300, "pass"),
        (2, 0, edges(-110, "none", -70, 70), 400, "incomplete"),
        (2, 0, edges(bottom=-70, top=70), 400, "not_applicable"),
    ],
)
def test_a_stem_does_not_hide_the_tension_in_a_member(ruleset, rows, stem, outline, load, status):
    joint = judge(ruleset, {"fx": load}, grid(rows, 3), stem={"y": stem, "thickness": 10}, edges=outline)
    assert_result(joint, f"{CHECKS[ruleset]}.net-section", part="p", status=status)


@pytest.mark.parametrize("far_edge", ["none", 3000, 200])
def test_a_coped_web_with_two_lines_is_uneven_wherever_its_far_edge_lies(far_edge):
    joint = judge(AISC, {"fy": -100}, grid(3, 2), edges=edges(left=-75, right=far_edge, top=110))
    assert_strength(joint, "aisc360.block-shear", 0.75 * 10 * (0.6 * 300 * 180 + 0.5 * 500 * 74))


@pytest.mark.parametrize(
    ("kind", "along", "k_s", "phi"),
    [("short", "y", 0.85, 1), ("long", "y", 0.7, 0.7), ("short", "x", 0.76, 0.85), ("long", "x", 0.63, 0.7)],
)
def test_slots_slip_sooner(kind, along, k_s, phi):
    slot = {"kind": kind, "along": along}
    en = judge(EN, {"fx": 100}, grid(2, 2, 90), FRICTION, slot=slot)
    assert_result(en, "en1993.slip", factor=4 * k_s * 0.549, within=2e-3)
    aisc = judge(AISC, {"fx": 100}, grid(2, 2, 90), FRICTION, slot=slot)
    assert_result(aisc, "aisc360.slip", factor=4 * phi * 0.5 * 1.13 * 1.42)
    assert (en.verdict, aisc.verdict) == ("pass", "pass")


def test_long_slots_across_the_force_weaken_the_plate():
    keys = {"slot": {"kind": "long", "along": "y"}, "edges": edges(left=-85, bottom=-110, top=110)}
    aisc = judge(AISC, {"fx": 100}, grid(2, 2, 90), **keys)
    assert_strength(aisc, "aisc360.bearing", 4 * 0.75 * 2.0 * 20 * 10 * 500)
    assert_strength(aisc, "aisc360.tear-out", 4 * 0.75 * 1.0 * 29 * 10 * 500)
    assert_strength(aisc, "aisc360.net-section", 0.75 * 500 * 10 * (90 + 180 * TAN_30 - 2 * 52))
    k_1 = 1.4 * (90 - 28) / 22 - 1.7
    assert_strength(
        judge(EN, {"fx": 100}, grid(2, 2, 90), **keys), "en1993.bearing", 4 * 0.6 * k_1 * 40 / 66 * 400 * 200
    )


def test_slots_along_the_force_shorten_the_metal_ahead():
    keys = {"slot": {"kind": "long", "along": "x"}, "edges": edges(left=-145)}
    joint = judge(AISC, {"fx": 100}, grid(2, 2, 90), FRICTION, **keys)
    assert_strength(joint, "aisc360.tear-out", 4 * 0.75 * 1.2 * (90 - 50) * 10 * 500)
    assert_strength(joint, "aisc360.block-shear", 0.75 * 10 * (0.6 * 500 * 2 * (190 - 1.5 * 52) + 500 * (90 - 24)))


@pytest.mark.parametrize("ruleset", CHECKS)
@pytest.mark.parametrize(
    ("slot", "load", "verdict"),
    [
        ({"kind": "short", "along": "y"}, {"fx": 50}, "pass"),
        ({"kind": "short", "along": "x"}, {"fx": 50}, "incomplete"),
        ({"kind": "long", "along": "y"}, {"fx": 50, "fy": 20}, "incomplete"),
        ({"kind": "short", "along": "y"}, {"fx": 5, "mz": 3000}, "incomplete"),
        ({"kind": "long", "along": "y", "length": 60}, {"fx": 50}, "incomplete"),
    ],
)
def test_a_bearing_joint_needs_its_slots_across_the_force(ruleset, slot, load, verdict):
    assert judge(ruleset, load, grid(2, 2, 90), slot=slot).verdict == verdict


def test_long_slots_may_be_in_one_ply_only():
    slot = {"slot": {"kind": "long", "along": "y"}}
    assert "only one" in judge(AISC, {"fx": 50}, grid(2, 2, 90), other=slot, **slot).result("aisc360.scope").message


@pytest.mark.parametrize("ruleset", CHECKS)
def test_an_oversize_hole_in_one_plate_counts_as_one(ruleset):
    strap = {"hole_diameter": 24, "edges": edges(left=-80, bottom=-70, top=70)}
    assert judge(ruleset, {"fx": 50}, grid(2, 2), **strap).verdict == "incomplete"
    joint = judge(ruleset, {"fx": 100}, grid(2, 2), FRICTION, **strap)
    slip, net = {EN: (0.549, 300 * 920), AISC: (0.5 * 1.13 * 1.42, 0.75 * 500 * 880)}[ruleset]
    assert_result(joint, f"{CHECKS[ruleset]}.slip", factor=4 * 0.85 * slip, within=2e-3)
    assert_strength(joint, f"{CHECKS[ruleset]}.net-section", net)


@pytest.mark.parametrize(("thickness", "verdict"), [(3, "pass"), (2.9, "incomplete")])
def test_sheet_is_outside_en(thickness, verdict):
    assert judge(EN, {"fx": 10}, grid(2, 2), thickness=thickness).verdict == verdict


@pytest.mark.parametrize(
    ("load", "shear"), [({"fy": 100, "fx": 5, "at": [300, 0]}, None), ({"fy": 100, "at": [400, 0]}, 100)]
)
def test_the_cut_that_is_worst_in_shear_is_checked(load, shear):
    """The bolt at 400 takes a third of the force, and its part of the moment about the centroid at −340/3."""
    arms = [x + 340 / 3 for x in (-400, -340, 400)]
    shear = shear or 100 / 3 + 100 * (300 + 340 / 3) * arms[2] / sum(arm**2 for arm in arms)
    joint = judge(EN, load, {"points": [[-400, 0], [-340, 0], [400, 0]]}, edges=edges(-450, 450, -100, 100))
    assert_strength(joint, "en1993.plate-shear", 2000 * 300 / (1.27 * math.sqrt(3)), shear)


@pytest.mark.parametrize("ruleset", ["shigley", "nasa-std-5020b"])
@pytest.mark.parametrize(
    ("keys", "mode"),
    [
        ({"shape": ANGLE}, "shear-lag"),
        ({"buckling_length": 200}, "buckling"),
        ({"slot": {"kind": "short", "along": "y"}}, "slot"),
    ],
)
def test_another_method_stops_at_a_detail_that_it_cannot_judge(ruleset, keys, mode):
    def message(joint):
        return " ".join([joint.message, *(result.message for result in joint.results)])

    remedy = f'checked_elsewhere = ["{mode}"]'
    assert remedy in message(judge(ruleset, {"fx": -10}, grid(2, 2), edges=edges(left=-80), **keys))
    assert remedy not in message(judge(ruleset, {"fx": -10}, grid(2, 2), edges=edges(left=-80)))


def test_another_method_uses_a_held_edge_and_a_plates_own_hole():
    keys = {"edges": edges(-80, 200, -70, 70), "held": ["right"], "hole_diameter": 26}
    joint = judge("shigley", {"fx": 100}, grid(2, 2), **keys)
    assert_result(joint, "net-section", part="p", factor=300 * 880 / 100_000)
    assert "welds" in listed(joint)
    assert joint.unused == ()


@pytest.mark.parametrize("name", ["en1993", "aisc360"])
def test_the_frame_passes_and_uses_all_that_it_states(name):
    report = verifier.verify(verifier.load(EXAMPLES / "frame" / f"{name}.toml"))
    assert [(joint.verdict, joint.unused) for joint in report.joints] == [("pass", ())] * 4


@pytest.mark.parametrize("ruleset", CHECKS)
@pytest.mark.parametrize(("far_end", "is_member"), [(900, True), (300, False)])
def test_a_long_tee_is_a_member_although_its_far_end_is_stated(ruleset, far_end, is_member):
    """Its flange alone carries 346 kN. The short one is an end plate, whose stem takes the force off it."""
    joint = judge(ruleset, {"fx": 400}, grid(2, 3), stem={"y": 0, "thickness": 10}, edges=edges(-110, far_end, -70, 70))
    result = joint.result(f"{CHECKS[ruleset]}.net-section", "p")
    assert (result.status == "incomplete") == is_member


def test_an_angle_on_one_bolt_needs_its_toe_under_en():
    joint = judge(EN, {"fx": 50}, grid(1, 1), shape=ANGLE, edges=edges(left=-60))
    assert "toe" in joint.result("en1993.net-section", "p").message
    assert joint.verdict == "incomplete"


def test_the_force_of_one_row_spreads_over_half_the_buckling_length():
    joint = judge(AISC, {"fx": -100}, grid(2, 1), edges=edges(left=-50), buckling_length=600)
    assert_strength(joint, "aisc360.buckling", 0.9 * 0.877 * 45.68 * 10 * (70 + 600 * TAN_30))


@pytest.mark.parametrize(("ruleset", "verdict"), [(AISC, "pass"), (EN, "incomplete")])
def test_only_aisc_lets_a_force_lean_along_a_slot(ruleset, verdict):
    slot = {"kind": "long", "along": "y"}
    assert judge(ruleset, {"fx": 50, "fy": 7}, grid(2, 2, 90), slot=slot).verdict == verdict
    assert judge(ruleset, {"fx": 50, "fy": 0.5}, grid(2, 2, 90), slot=slot).verdict == "pass"


@pytest.mark.parametrize(
    ("ruleset", "size", "length", "verdict"),
    [
        (AISC, "M12", {"length": 18}, "pass"),
        (AISC, "M12", {}, "incomplete"),
        (EN, "M12", {"length": 18}, "incomplete"),
        (EN, "M12", {}, "pass"),
        (AISC, "M22", {"length": 30}, "pass"),
        (EN, "M22", {"length": 30}, "incomplete"),
        (EN, "M22", {"length": 28}, "pass"),
    ],
)
def test_each_code_has_its_own_short_slot(ruleset, size, length, verdict):
    slot = {"kind": "short", "along": "y"} | length
    assert judge(ruleset, {"fx": 20}, grid(2, 2, 90), {"fastener": size}, slot=slot).verdict == verdict


def test_a_long_slot_halves_the_resistance_to_punching():
    keys = {"thickness": 4, "slot": {"kind": "long", "along": "x"}}
    half = 0.5 * 0.6 * math.pi * 32.32 * 4 * 400
    assert_strength(judge(EN, {"fz": 40}, grid(1, 1), **keys), "en1993.punching", half, 40)
    assert judge(EN, {"fz": 75}, grid(1, 1), **keys).verdict == "incomplete"


def test_the_greatest_spacing_holds_although_buckling_is_checked_elsewhere():
    elsewhere = {"checked_elsewhere": ["buckling"]}
    strut = edges(left=-300, bottom=-50, top=50)
    assert_result(
        judge(EN, {"fx": -50}, grid(1, 3, 250), elsewhere, edges=strut), "en1993.spacing", part="p", factor=0.56
    )
    assert judge(EN, {"fx": 50}, grid(1, 3, 250), elsewhere, edges=strut).verdict == "pass"


@pytest.mark.parametrize("ruleset", CHECKS)
def test_the_whitmore_section_of_two_bolts_is_listed_where_it_is_narrower_than_the_plate(ruleset):
    assert "whitmore-section" in listed(judge(ruleset, {"fx": 50}, grid(1, 2), edges=edges(left=-80)))
    assert "whitmore-section" not in listed(judge(ruleset, {"fx": 50}, grid(1, 2), edges=edges(-80, "none", -35, 35)))
    assert "whitmore-section" not in listed(judge(ruleset, {"fx": 50}, grid(1, 3), edges=edges(left=-120)))


PRYING = {EN: "en1993.t-stub", AISC: "aisc360.prying"}


@pytest.mark.parametrize("ruleset", CHECKS)
def test_a_pulled_plate_bends_about_its_held_edge(ruleset):
    """Each bolt has a strip of 70 mm, 200 mm from the weld."""
    shelf = {"edges": edges(-200, 35, -70, 70), "held": ["left"]}
    strip = {EN: 300 * 70 * 25 / 200, AISC: 0.9 * 500 * 70 * 25 / 190}[ruleset]
    assert_strength(judge(ruleset, {"fz": 4}, grid(2, 1), **shelf), PRYING[ruleset], 2 * strip, 4)
    assert judge(ruleset, {"fz": 30}, grid(2, 1), **shelf).verdict == "incomplete"


@pytest.mark.parametrize("ruleset", CHECKS)
@pytest.mark.parametrize(
    ("load", "status"), [({"fz": 480}, "incomplete"), ({"fz": 480, "at": [40, 0]}, "fail"), ({"fz": 300}, "pass")]
)
def test_a_pull_enters_by_a_stem_that_stands_off_centre(ruleset, load, status):
    """The two nearer bolts take three quarters of it, and hold 141 kN each under EN and 146 kN under AISC."""
    points = {"points": [[x, y] for x in (-80, 80) for y in (-35, 35)]}
    tee = {"thickness": 80, "stem": {"x": 40, "thickness": 15}, "edges": edges(-120, 120, -70, 70)}
    assert_result(judge(ruleset, load, points, **tee), PRYING[ruleset], part="p", status=status)
