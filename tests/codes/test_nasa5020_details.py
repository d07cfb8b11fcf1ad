"""NASA-STD-5020B beyond one bolt in single shear. Each value is worked out here in N and mm."""

import math

import pytest

import verifier
from joints import AD, AT, SUT, SY, document, edges, judge, link, plate, ruleset, stud
from verifier.testing import assert_result

DESIGN = 1.15 * 1.4
LEAST = 0.65 * 0.95 * 100_000
SHEAR = 0.577 * 500
"""Of the plates, which state no shear strength."""
FRICTION = {"shear_transfer": "friction", "friction": 0.05}
FORK = [plate("a", side="support"), plate("link", side="loaded"), plate("b", side="support")]


def nasa(joint, settings=""):
    rules = ruleset(f'[check."nasa5020.*"]\nshear_ratio = 0.6\n{settings}', extends="nasa-std-5020b")
    return judge(joint, ruleset=rules)


def test_each_plane_of_a_double_lap_counts():
    joint = nasa(link({"fx": 100}, plate=FORK, preload=100, **FRICTION))
    assert_result(joint, "nasa5020.shear", factor=2 * 0.6 * SUT * AD / DESIGN / 100_000)
    assert_result(joint, "nasa5020.slip", factor=2 * 0.05 * LEAST / 100_000)


def test_the_interaction_takes_the_shear_of_one_plane():
    r_s, r_t = 0.6, (1 - 0.6**2.5) ** (1 / 1.5)
    load = {"fx": 2 * r_s * 0.6 * SUT * AD / DESIGN / 1000, "fz": r_t * SUT * AT / DESIGN / 1000}
    assert_result(nasa(link(load, plate=FORK, preload=100)), "nasa5020.interaction", factor=1)


@pytest.mark.parametrize(
    ("check", "component", "limit"),
    [("separation", "fz", LEAST), ("slip", "fx", 0.05 * LEAST), ("yield", "fz", SY * AT)],
)
def test_the_factor_of_safety_and_the_fitting_factor_both_count(check, component, limit):
    joint = nasa(stud({component: 10}, **FRICTION), f"{check}_factor = 1.3\n{check}_fitting = 1.2")
    assert_result(joint, f"nasa5020.{check}", factor=limit / (1.3 * 1.2 * 10_000))


def test_yield_comes_first_although_the_preload_is_below_the_load_at_yield():
    """The bolt yields at 153.4 kN. The joint would part at 142.4/(1 − 0.125) = 162.8 kN, not at 142.4."""
    joint = nasa(stud({"fz": 100}, preload=105.5))
    assert_result(joint, "nasa5020.yield", factor=(SY * AT - 1.35 * 105_500) / 0.125 / 125_000)


def test_tension_with_no_preload_stated_is_incomplete():
    assert_result(nasa(stud({"fz": 10}, preload=None)), "nasa5020.ultimate-tension", status="incomplete")


def test_a_rated_countersunk_bolt_is_covered():
    assert nasa(stud({"fz": 10}, countersink_depth=5, rated_tension=180)).verdict == "pass"


def test_threads_of_like_strength_strip_together():
    """Screw and block are of one material, so half the pitch cylinder shears: π·18.376·8/2."""
    stack = [plate("lid"), plate("block", 40, tapped=True)]
    joint = stud({"fz": 10}, grade="own", preload="none", bolt_length=18, plate=stack)
    strengths = {"own": {"yield_strength": 300, "tensile_strength": 500}}
    judged = verifier.verify(verifier.load(document(joint, grade=strengths), ruleset="nasa-std-5020b")).joints[0]
    assert_result(judged, "nasa5020.ultimate-tension", factor=SHEAR * math.pi * 18.376 * 4 / DESIGN / 10_000)


def lug(outline, load, points=([0, 0],), **keys):
    stack = [plate("lug", edges=outline, **keys), plate("frame", 40)]
    return nasa(link(load, count=len(points), points=list(points), plate=stack))


NECK = [{"name": "neck", "x": 100, "depth": 10}]


@pytest.mark.parametrize(
    ("outline", "force", "points", "sections", "limit"),
    [
        pytest.param(edges(left=-20), {"fx": 10}, [[0, 0], [24, 0]], [], 2 * SHEAR * 2 * 2 * 10, id="tear-out"),
        pytest.param(edges(left=-25), {"fx": 10}, [[0, -12], [0, 12]], [], 500 * 20 + SHEAR * 280, id="block"),
        pytest.param(
            "none", {"fy": 10, "at": [0, 0]}, [[0, 0]], [NECK[0] | {"x": 0, "depth": 30}], SHEAR * 80, id="shear"
        ),
        pytest.param("none", {"fx": 6, "fy": 8}, [[0, 0]], NECK, 500 / (0.8 * 100 / (1000 / 6) + 0.6 / 100), id="bent"),
    ],
)
def test_the_modes_of_a_clamped_part(outline, force, points, sections, limit):
    joint = lug(outline, force, points, sections=sections)
    assert_result(joint, "nasa5020.clamped-parts", part="lug", factor=limit / DESIGN / 10_000)


@pytest.mark.parametrize(("end", "limit"), [(100, 500 * 20 * 4), (20, SHEAR * 2 * 9 * 4)])
def test_a_tapped_part_bears_and_tears_out_on_the_engaged_length(end, limit):
    stack = [plate("lid"), plate("block", 40, tapped=True, edges=edges(right=end))]
    joint = nasa(link({"fx": 10}, bolt_length=14, plate=stack))
    assert_result(joint, "nasa5020.clamped-parts", part="block", factor=limit / DESIGN / 10_000)


def test_a_weak_screw_strips_in_a_strong_block_at_its_own_shear_strength():
    """M20 6g/6H by ISO 965-2: least pitch diameter of the screw 18.164, greatest minor diameter of the hole 17.744."""
    stack = [plate("lid"), plate("block", 40, tapped=True)]
    joint = stud({"fx": 1, "fz": 10}, grade="own", preload="none", bolt_length=18, plate=stack)
    strengths = {"own": {"yield_strength": 200, "tensile_strength": 300, "shear_strength": 150}}
    rules = ruleset('[check."nasa5020.*"]\nshear_ratio = 0.6', extends="nasa-std-5020b")
    judged = verifier.verify(verifier.load(document(joint, grade=strengths), ruleset=rules)).joints[0]
    area = math.pi * 8 * 17.744 * (0.5 + 0.57735 * (18.164 - 17.744) / 2.5)
    assert_result(judged, "nasa5020.ultimate-tension", factor=150 * area / DESIGN / 10_000, within=5e-3)
    assert_result(judged, "nasa5020.shear", factor=150 * 225.19 / DESIGN / 1000)


@pytest.mark.parametrize(("left", "right"), [(-45, 300), (-300, 45)])
def test_a_block_beside_a_stem_tears_out_under_the_force_of_its_own_bolts(left, right):
    """Three of six bolts push a block with 20 − 11 mm of tension face and 135 − 2.5 × 22 mm of shear face."""
    points = [[x, y] for x in (-25, 25) for y in (-50, 0, 50)]
    joint = lug(edges(left, right, -85, 300), {"fy": 10}, points, stem={"x": 0, "thickness": 8, "weld": 5})
    assert_result(joint, "nasa5020.clamped-parts", part="lug", factor=(500 * 90 + SHEAR * 800) / DESIGN / 5_000)
    assert "Block shear" in joint.result("nasa5020.clamped-parts", "lug").message


def test_a_rating_below_the_bolts_strength_lowers_its_yield_too():
    joint = nasa(stud({"fz": 10}, preload="none", rated_tension=150))
    assert_result(joint, "nasa5020.yield", factor=150_000 * SY / SUT / 12_500)


def test_bearing_in_a_countersunk_hole_is_not_covered():
    result = nasa(link({"fx": 10}, countersink_depth=5, rated_tension=180)).result("nasa5020.clamped-parts", "link")
    assert (result.status, "countersunk" in result.message) == ("incomplete", True)
