"""Prying under both steel codes. The published examples are in validation/cases/prying; the rest is worked out here."""

import math

import pytest

from support import CASES
from verifier import Margin, check, load, verify
from verifier.testing import assert_result
from verifier_checks.aisc360.prying import bolt_force_factor as aisc_factor
from verifier_checks.en1993.t_stub import bolt_force_factor as en_factor

SQUARE = {"left": -90, "right": 90, "bottom": -90, "top": 90}
M = 50 - 4 - 0.8 * 6 * math.sqrt(2)
F_T = 0.9 * 800 * 244.79 / 1.25 / 1000
"""Of an M20 8.8, in kN."""
POINTS_ONLY = dict.fromkeys(("rows", "columns", "row_spacing", "column_spacing"))


def plastic(length, thickness, strength=275):
    """In kN·mm."""
    return 0.25 * length * thickness**2 * strength / 1000


@pytest.fixture
def tee(judge):
    """A welded tee on 2 × 2 M20 8.8 at 100 mm: m = 39.2, and e = e1 = n = 40."""

    def run(load, plate=None, other=None, settings="", **keys):
        first = {"name": "tee", "material": "steel", "thickness": 10, "edges": SQUARE}
        first |= {"stem": {"x": 0, "thickness": 8, "weld": 6}} | (plate or {})
        second = {"name": "beam", "material": "steel", "thickness": 25, "edges": "none"} | (other or {})
        joint = {"fastener": "M20", "grade": "8.8", "rows": 2, "columns": 2, "row_spacing": 100, "column_spacing": 100}
        joint |= {"plate": [first, second], "load": [{"level": "factored", **load}], **keys}
        units = {"length": "mm", "force": "kN", "stress": "MPa", "moment": "kN*mm"}
        steel = {"steel": {"yield_strength": 275, "tensile_strength": 430}}
        return judge("en1993-1-8-2005", joint, settings, units=units, material=steel)

    return run


@pytest.fixture
def end_plate(judge):
    """The end plate of Design Example II.A-11B: 5 × 2 bolts of 7/8 in, with b = 2.57, a = 1.5 and p = 2.9."""

    def run(load, plate=None, **keys):
        first = {"name": "plate", "material": "A572-50", "thickness": 0.5, "stem": {"x": 0, "thickness": 0.355}}
        first |= {"edges": {"left": -4.25, "right": 4.25, "bottom": -7.25, "top": 7.25}} | (plate or {})
        second = {"name": "support", "material": "A992", "thickness": 1, "edges": "none"}
        joint = {"fastener": "7/8-9", "grade": "A325", "rows": 5, "columns": 2, "row_spacing": 3, "column_spacing": 5.5}
        joint |= {"plate": [first, second], "load": [{"level": "factored", **load}], **keys}
        return judge("aisc360-22-lrfd", joint, units={"length": "in", "force": "kip", "moment": "kip*in"})

    return run


@pytest.mark.parametrize(
    ("thickness", "resistance"),
    [
        (10, 4 * plastic(180, 10) / M),
        (20, (2 * plastic(180, 20) + 40 * 4 * F_T) / (M + 40)),
        (29, 2 * plastic(180, 29) / M),  # L_b = 72 is above L_b* = 59
        (40, 4 * F_T),
    ],
)
def test_each_mode_of_the_t_stub(tee, thickness, resistance):
    assert_result(tee({"fz": 100}, {"thickness": thickness}), "en1993.t-stub", part="tee", factor=resistance / 100)


def test_modes_2_and_3_of_the_published_web_cleats():
    joint = verify(load(CASES / "prying" / "en-web-cleats.toml")).joints[0]
    steps = {step.symbol: step.value for step in joint.result("en1993.t-stub", "cleats").working.steps}
    assert steps["F_T,2,Rd"] == pytest.approx(1190e3, rel=0.005)
    assert steps["F_T,3,Rd"] == pytest.approx(1920e3, rel=0.005)


@pytest.mark.parametrize(("n", "spreads"), [(40, True), (18, True), (17, False)])
def test_method_2_spreads_the_force_while_the_nut_is_narrow_beside_both_levers(tee, n, spreads):
    e_w = 30 / math.cos(math.pi / 6) / 4
    per_moment = (8 * n - 2 * e_w) / (2 * M * n - e_w * (M + n)) if spreads else 4 / M
    plate = {"edges": SQUARE | {"left": -50 - n, "right": 50 + n}}
    joint = tee({"fz": 100}, plate, settings='[check."en1993.t-stub"]\nmode_1_method = "spread"')
    assert_result(joint, "en1993.t-stub", part="tee", factor=per_moment * plastic(180, 10) / 100)


def test_a_thin_tee_fails(tee):
    assert tee({"fz": 550}).result("en1993.t-stub", "tee").status == "fail"


def test_a_stem_along_x_gives_the_same(tee):
    joint = tee({"fz": 100}, {"stem": {"y": 0, "thickness": 8, "weld": 6}})
    assert_result(joint, "en1993.t-stub", part="tee", factor=1.262)


@pytest.mark.parametrize(("edge", "length"), [(90, 4 * M + 1.25 * 40), (150, 2 * math.pi * M)])
def test_rows_far_apart_yield_alone(tee, edge, length):
    edges = {"left": -edge, "right": edge, "bottom": "none", "top": "none"}
    joint = tee({"fz": 100}, {"edges": edges}, row_spacing=400)
    assert_result(joint, "en1993.t-stub", part="tee", factor=4 * plastic(length, 10) / M / 50)


def test_two_close_rows_among_others_yield_as_a_group(tee):
    points = [[x, y] for x in (-50, 50) for y in (-400, 30, -30, 400)]
    edges = SQUARE | {"bottom": "none", "top": "none"}
    joint = tee({"fz": 200}, {"edges": edges}, points=points, **POINTS_ONLY)
    assert_result(joint, "en1993.t-stub", part="tee", factor=4 * plastic(4 * M + 50 + 60, 10) / M / 100)


def test_a_moment_loads_the_top_row_alone(tee):
    joint = tee({"mx": 5000})
    assert_result(joint, "en1993.t-stub", part="tee", factor=4 * plastic(2 * M + 25 + 40, 10) / M / 50)


def test_the_other_plate_is_judged_too_and_shortens_the_lever_of_the_prying_force(tee):
    edges = {"left": -80, "right": 80, "bottom": "none", "top": "none"}
    beam = {"thickness": 8, "edges": edges, "stem": {"x": 0, "thickness": 6, "radius": 10}}
    joint = tee({"fz": 100}, {"thickness": 20}, beam)
    assert_result(joint, "en1993.t-stub", part="beam", factor=4 * plastic(4 * 39 + 37.5 + 100, 8) / 39 / 100)
    assert_result(joint, "en1993.t-stub", part="tee", factor=(2 * plastic(180, 20) + 120 * F_T) / (M + 30) / 100)


def test_the_prying_force_reaches_the_checks_of_the_bolt(tee):
    joint = tee({"fz": 400, "fx": 100}, {"thickness": 20})
    force = 100 + (200 * M - plastic(180, 20)) / 40 / 2
    assert_result(joint, "en1993.bolt-tension", factor=F_T / force)
    assert_result(joint, "en1993.shear-tension", factor=1 / (25 / 94.0 + force / (1.4 * F_T)))
    assert_result(joint, "en1993.punching", part="tee", factor=0.6 * math.pi * 32.32 * 20 * 0.430 / 1.25 / force)


def test_a_flange_that_stays_elastic_adds_no_prying_force(tee):
    assert_result(tee({"fz": 200}, {"thickness": 20}), "en1993.bolt-tension", factor=F_T / 50)


@pytest.mark.parametrize(
    ("plate", "keys", "words"),
    [
        ({"edges": SQUARE | {"left": -150, "right": 150}}, {"columns": 4, "column_spacing": 70}, "one line of bolts"),
        ({"stem": {"x": 0, "thickness": 8, "radius": 60}}, {}, "root radius"),
    ],
)
def test_what_has_no_formula_is_incomplete_and_leaves_the_bolt_judged(tee, plate, keys, words):
    stopped = tee({"fz": 40}, plate, **keys).result("en1993.t-stub", "tee")
    assert stopped.status == "incomplete"
    assert words in stopped.message
    assert tee({"fz": 40}, plate, checked_elsewhere=["prying"], **keys).verdict == "pass"
    overloaded = tee({"fz": 2000}, plate, checked_elsewhere=["prying"], **keys)
    assert overloaded.result("en1993.bolt-tension").status == "fail"


def test_checked_elsewhere_does_not_silence_a_failing_flange(tee):
    assert tee({"fz": 200}, checked_elsewhere=["prying"]).verdict == "fail"


def test_without_a_stem_the_safe_bound_passes_or_stops(tee):
    assert_result(tee({"fz": 40}, {"stem": None}), "en1993.t-stub", part="tee", factor=2 * plastic(180, 10) / 50 / 40)
    stopped = tee({"fz": 60}, {"stem": None})
    assert stopped.verdict == "incomplete"
    assert "stem" in stopped.result("en1993.t-stub", "tee").message
    assert_result(stopped, "en1993.bolt-tension", factor=F_T / 15)
    assert tee({"fz": 60}, {"stem": None}, checked_elsewhere=["prying"]).verdict == "pass"


def test_the_bound_takes_its_lever_to_a_load_beside_the_bolts(tee):
    joint = tee({"fz": 10, "at": [0, 200]}, {"stem": None, "thickness": 20, "edges": SQUARE | {"top": 250}})
    assert_result(joint, "en1993.t-stub", part="tee", factor=plastic(90, 20) / 150 / 12.5)


def test_the_flange_of_a_member_is_bounded_only_across_its_length(tee):
    flange = {"stem": None, "edges": SQUARE | {"bottom": "none", "top": "none"}}
    joint = tee({"fz": 40}, flange, row_spacing=400)
    assert_result(joint, "en1993.t-stub", part="tee", factor=plastic(4 * 50, 10) / 50 / 10)


def test_with_bolts_on_one_side_a_thinner_stem_yields_first(tee):
    angle = {"stem": {"x": -43, "thickness": 6, "kind": "angle"}, "edges": SQUARE | {"left": "none", "right": 40}}
    joint = tee({"fz": 10}, angle, columns=1, column_spacing=None)
    assert_result(joint, "en1993.t-stub", part="tee", factor=2 * plastic(180, 6) / 40 / 10)


def test_a_plate_with_no_edges_passes_with_prying_listed(tee):
    joint = tee({"fz": 300}, {"stem": None, "edges": "none"})
    assert joint.verdict == "pass"
    assert "prying" in [mode.name for mode in joint.not_checked]


def test_an_end_plate_fails_by_prying(end_plate):
    joint = end_plate({"fy": -75, "fz": 300})
    assert_result(joint, "aisc360.prying", part="plate", factor=83.6 / 300, within=0.005, status="fail")


def test_a_thick_end_plate_develops_its_bolts(end_plate):
    assert_result(end_plate({"fz": 300}, {"thickness": 1.5}), "aisc360.prying", part="plate", factor=40.6 / 30)


def test_a_slot_along_the_stem_weakens_the_bolt_line(end_plate):
    joint = end_plate({"fz": 60}, {"slot": {"kind": "short", "along": "y"}})
    strength = 0.9 * 65 * 2.9 * 0.5**2 / (4 * 2.135) * (2 - 1.125 / 2.9)
    assert_result(joint, "aisc360.prying", part="plate", factor=strength / 6)


def test_close_rows_do_not_borrow_length_from_a_far_one(end_plate):
    points = [[x, y] for x in (-2.75, 2.75) for y in (-20, -17, 37)]
    edges = {"left": -4.25, "right": 4.25, "bottom": -21.5, "top": 45}
    joint = end_plate({"fz": 36}, {"edges": edges}, points=points, **POINTS_ONLY)
    p = (1.5 + 3 + 1.75 * 2.5725) / 2
    assert_result(joint, "aisc360.prying", part="plate", factor=0.9 * 65 * 0.25 / (4 * 2.135) * (2 * p - 0.9375) / 6)


def test_the_bound_under_aisc_is_the_thickness_for_no_prying(end_plate):
    joint = end_plate({"fz": 20}, {"stem": None, "thickness": 1}, rows=2, row_spacing=5.5)
    strength = 0.9 * 65 * (1.5 + 2.75) / (4 * (2.75 - 0.4375))
    assert_result(joint, "aisc360.prying", part="plate", factor=strength / 5)
    assert end_plate({"fz": 300}, {"stem": None}).verdict == "incomplete"


@pytest.mark.parametrize(
    ("plate", "keys", "load", "tension"),
    [
        ({}, {}, {"mx": 720}, 720 / (4 * 9)),
        ({}, {}, {"mx": -720, "fz": 50}, 720 / (4 * 9) + 5),
        ({}, {}, {"my": 275}, 275 / (5 * 5.5)),
        ({"stem": None}, {}, {"mx": 720}, 720 * 6 / 180),
        ({"stem": None}, {"pivot": {"bottom": -7.25}}, {"mx": 1908}, 53.0),
        ({"stem": None}, {"pivot": {"bottom": -7.25}, "rows": 1, "row_spacing": None}, {"mx": 290}, 20),
        ({"stem": None}, {"pivot": {"bottom": -7.25}, "rows": 2}, {"mx": 500}, 250 * 8.75 / (8.75**2 + 5.75**2)),
        ({"stem": None}, {"pivot": {"top": 7.25}, "rows": 2}, {"mx": -500}, 250 * 8.75 / (8.75**2 + 5.75**2)),
    ],
)
def test_tension_under_a_moment(end_plate, plate, keys, load, tension):
    assert_result(end_plate(load, plate, **keys), "aisc360.bolt-tension", factor=40.59 / tension)


def test_case_two_does_not_undercut_a_far_bolt_on_a_pivot(end_plate):
    """Case II gives the five bolts above the centroid M/36 each. From the pivot, the rows lie 1, 6 and 17 in."""
    points = [[x, y] for x in (-4.5, -1.5, 1.5, 4.5) for y in (-4, 1)] + [[0, 12]]
    joint = end_plate({"mx": 720}, {"stem": None, "edges": "none"}, points=points, pivot={"bottom": -5}, **POINTS_ONLY)
    assert_result(joint, "aisc360.bolt-tension", factor=40.59 / (720 * 17 / (4 + 4 * 6**2 + 17**2)))


@pytest.mark.parametrize("hand", [1, -1])
def test_a_skew_pattern_keeps_the_elastic_method(end_plate, hand):
    """Nothing resists my, so each line of two bolts takes half of mx as a couple, 3 in apart."""
    points = [[hand * math.copysign(2.75, y), y] for y in (-4.5, -1.5, 1.5, 4.5)]
    joint = end_plate({"mx": 120}, points=points, **POINTS_ONLY)
    assert_result(joint, "aisc360.bolt-tension", factor=40.59 / (60 / 3))


def force_factor(function, size, grade, thickness, stem, columns=2, pitch=100):
    @check("test.factor", title="Factor", required=1)
    def factor(joint, fastener, grade, plates):
        return Margin(factor=function(joint, fastener, grade, plates))

    edges = {"left": -40 - 50 * (columns - 1), "right": 40 + 50 * (columns - 1), "bottom": -90, "top": 90}
    first = {"material": "S275", "thickness": thickness, "edges": edges} | stem
    joint = {"id": "j", "fastener": size, "grade": grade, "rows": 2, "columns": columns}
    joint |= {"row_spacing": pitch, "column_spacing": 100, "load": [{"fz": 10}]}
    joint |= {"plate": [first, {"material": "S275", "thickness": 25, "edges": "none"}]}
    project = load({"units": {"length": "mm", "force": "kN"}, "joint": [joint]}, plugins=[factor])
    return verify(project).joints[0].result("test.factor")


STEM = {"stem": {"x": 0, "thickness": 8, "weld": 6}}
DELTA = 1 - 22 / 90


@pytest.mark.parametrize(
    ("function", "grade", "thickness", "stem", "expected"),
    [
        (en_factor, "8.8", 10, {}, 1),
        (en_factor, "8.8", 10, STEM, 1 + M / 80),
        (en_factor, "8.8", 40, STEM, 1),
        (aisc_factor, "A325M", 10, {}, 1),
        (aisc_factor, "A325M", 10, STEM, 1 + 36 / 50 * DELTA / (1 + DELTA)),
        (aisc_factor, "A325M", 40, STEM, 1),
    ],
)
def test_the_factor_on_the_bolts_force(function, grade, thickness, stem, expected):
    assert force_factor(function, "M20", grade, thickness, stem).factor == pytest.approx(expected)


@pytest.mark.parametrize(("function", "grade"), [(en_factor, "8.8"), (aisc_factor, "A325M")])
def test_that_factor_is_unknown_for_two_lines_on_a_side(function, grade):
    assert force_factor(function, "M20", grade, 10, STEM, columns=4).status == "incomplete"


def test_that_factor_under_aisc_where_the_bolt_line_is_not_yet_plastic():
    t_c_squared = 4 * 0.75 * 620 * 314.16 * 36 / (0.9 * 90 * 410)
    moment = (t_c_squared / 20**2 - 1) / (1 + 36 / 50)
    expected = 1 + 36 / 50 * moment / (1 + moment)
    assert force_factor(aisc_factor, "M20", "A325M", 20, STEM).factor == pytest.approx(expected, rel=1e-3)


def test_a_wide_flange_pries_at_no_more_than_one_and_a_quarter_b(end_plate):
    joint = end_plate({"fz": 100}, {"thickness": 1.2, "edges": {"left": -7, "right": 7, "bottom": -7.25, "top": 7.25}})
    share = 1.2**2 / (4 * 40.59 * 2.135 / (0.9 * 2.9 * 65))
    rho = 2.135 / (1.25 * 2.5725 + 0.4375)
    assert_result(joint, "aisc360.prying", part="plate", factor=share * (1 + (1 / share - 1) / (1 + rho)) * 4.059)


def test_two_lines_on_a_side_are_incomplete_under_aisc(end_plate):
    stopped = end_plate({"fz": 10}, columns=4, column_spacing=2.4).result("aisc360.prying", "plate")
    assert (stopped.status, "one line of bolts" in stopped.message) == ("incomplete", True)


@pytest.mark.parametrize("end", [{"bottom": -230, "top": "none"}, {"bottom": "none", "top": 230}])
def test_a_circular_pattern_is_cut_short_by_the_end_of_the_plate(tee, end):
    joint = tee({"fz": 100}, {"edges": {"left": -250, "right": 250} | end}, row_spacing=400)
    assert_result(joint, "en1993.t-stub", part="tee", factor=4 * plastic(math.pi * M + 2 * 30, 10) / M / 50)


def test_with_bolts_on_one_side_a_thicker_stem_earns_nothing(tee):
    angle = {"stem": {"x": -47, "thickness": 14, "kind": "angle"}, "edges": SQUARE | {"left": "none", "right": 40}}
    joint = tee({"fz": 10}, angle, columns=1, column_spacing=None)
    assert_result(joint, "en1993.t-stub", part="tee", factor=2 * plastic(180, 10) / 40 / 10)


@pytest.mark.parametrize("gamma", [1, 1.1])
def test_of_two_flanges_the_weaker_sets_the_prying_force(tee, gamma):
    beam = {"thickness": 18, "edges": SQUARE, **STEM}
    joint = tee({"fz": 400}, {"thickness": 20}, beam, f'[check."en1993.*"]\ngamma_m0 = {gamma}')
    assert_result(joint, "en1993.bolt-tension", factor=F_T / (100 + (200 * M - plastic(180, 18) / gamma) / 40 / 2))


CYCLE = {"level": "service", "fz": 20, "cycles_from": "zero", "cycle_count": 2e6}


def test_of_two_flanges_the_longer_lever_sets_the_range_in_fatigue(tee):
    beam = {"thickness": 10, "edges": SQUARE, "stem": {"x": 0, "thickness": 20, "weld": 6}}
    joint = tee(CYCLE, other=beam, preload="none")
    assert_result(joint, "en1993.fatigue", factor=50 / ((1 + M / 80) * 5000 / 244.79))


def test_fatigue_is_incomplete_where_the_prying_force_is_not_known(tee, end_plate):
    wide = {"edges": SQUARE | {"left": -150, "right": 150}}
    assert_result(tee(CYCLE, wide, columns=4, column_spacing=70, preload="none"), "en1993.fatigue", status="incomplete")
    assert_result(end_plate(CYCLE, columns=4, column_spacing=2.4), "aisc360.fatigue", status="incomplete")


@pytest.mark.parametrize(("edge", "x", "y"), [("left", -1, 0), ("right", 1, 0), ("bottom", 0, -1), ("top", 0, 1)])
@pytest.mark.parametrize(("distance", "lever", "tension"), [(200, 150, 2.5), (400, 200, 4.5)])
def test_the_lever_of_the_bound_ends_at_the_load_or_the_edge_on_any_side(tee, edge, x, y, distance, lever, tension):
    plate = {"stem": None, "thickness": 20, "edges": SQUARE | {edge: 250 * (x + y)}}
    joint = tee({"fz": 2, "at": [distance * x, distance * y]}, plate)
    assert_result(joint, "en1993.t-stub", part="tee", factor=plastic(90, 20) / lever / tension)


def test_the_bound_needs_all_four_edges(tee):
    stopped = tee({"fz": 4}, {"stem": None, "edges": {"left": -90, "right": 90}}).result("en1993.t-stub", "tee")
    assert (stopped.status, "four edges" in stopped.message) == ("incomplete", True)


def test_prying_multiplies_a_preloaded_bolts_share_of_the_range(tee):
    joint = tee(CYCLE, preload=137, joint_constant=0.2)
    assert_result(joint, "en1993.fatigue", factor=50 / (0.2 * (1 + M / 80) * 5000 / 244.79))


@pytest.mark.parametrize(
    ("pitch", "top", "length", "thickness", "pries"),
    [
        (100, 90, 180 / 2, 28, True),
        (100, 90, 180 / 2, 28.5, False),
        (400, "none", 2 * M + 25 + 40, 24.5, True),
        (400, "none", 2 * M + 25 + 40, 25, False),
    ],
)
def test_prying_ends_where_the_bolt_is_too_long_for_the_shortest_t_stub(pitch, top, length, thickness, pries):
    """That is the two rows as a group, or the row near the end alone. The other plate has 25 mm, and the nut 18."""
    assert (thickness + 25 + 18 / 2 <= 8.8 * M**3 * 244.79 / (length * thickness**3)) == pries
    plate = STEM | {"edges": SQUARE | {"bottom": -pitch / 2 - 40, "top": top}}
    result = force_factor(en_factor, "M20", "8.8", thickness, plate, pitch=pitch)
    assert result.factor == pytest.approx(1 + M / 80 if pries else 1)
