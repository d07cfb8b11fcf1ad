"""Branches that no printed example takes. Each value is worked out here from the guideline's equations, in N and mm."""

import math

import pytest

from verifier.testing import assert_result

PLAIN = {"preload": 100, "bolt_stiffness": "400 kN/mm", "member_stiffness": "1600 kN/mm", "embedding": "3.125 um"}
PLAIN |= {"joint_constant": 0.25, "load_eccentricity": 0}
"""Round numbers for B2: 1 kN is lost by embedding, so that 100/1.6 − 1 = 61.5 kN is left."""
HARD = {"hard": {"family": "steel", "modulus": 205000, "limiting_pressure": 1300}}


def ring(outer, inner=17.7):
    return math.pi / 4 * (outer**2 - inner**2)


def edged(reach):
    edges = {"left": -reach, "right": reach, "bottom": -reach, "top": reach}
    return [{"material": "flange", "thickness": 30, "edges": edges}] * 2


@pytest.mark.parametrize("of_hole", [150, 300, 420, 550, 800, 1300])
def test_engagement_for_any_ratio_of_strengths(example, of_hole):
    """Alexander's equations for an M12 of class 10.9. The limits of 6g/6H are as rounded in ISO 965-2."""
    of_screw = 0.62 * 1040
    ratio = of_hole * 12 * 0.875 / (of_screw * 10.106 * 0.75)
    c_2 = c_3 = 0.897
    if ratio < 1:
        r = max(ratio, 0.4)
        c_3 = min(0.728 + 1.769 * r - 2.896 * r**2 + 1.296 * r**3, 1)
    else:
        r = min(ratio, 2.2)
        c_2 = 5.594 - 13.682 * r + 14.107 * r**2 - 6.057 * r**3 + 0.9353 * r**4
    hole = c_3 * of_hole * math.pi * 11.701 * (0.5 + (11.701 - 11.063) / 1.75 / math.sqrt(3))
    screw = c_2 * of_screw * math.pi * 10.441 * (0.5 + (10.679 - 10.441) / 1.75 / math.sqrt(3))
    joint = example("B1", material={"rod": {"modulus": 205000, "shear_strength": of_hole}})
    needed = 1.2 * 1040 * 84.27 / min(hole, screw) + 2 * 1.75
    assert_result(joint, "vdi2230.engagement", factor=18 / needed, within=0.01)


@pytest.mark.parametrize(
    ("unstated", "stated"),
    [
        ({"body_diameter": 40}, (40, 40)),
        ({"body_diameter": 99, "plate": edged(20)}, (40, 99)),
        ({}, (22.5 + 2 * 60, 22.5 + 2 * 60)),
        ({"plate": [{"material": "flange", "thickness": 15, "edges": "none"}] * 2}, (5 * 22.5, 5 * 22.5)),
    ],
)
def test_the_size_of_a_body_that_is_not_stated(example, unstated, stated):
    sizes = ("interface_diameter", "body_diameter")
    found = example("B2", **dict.fromkeys(sizes) | unstated)
    same = example("B2", **unstated | dict(zip(sizes, stated, strict=True)))
    assert found.values["member_stiffness"] == pytest.approx(same.values["member_stiffness"])


@pytest.mark.parametrize("thicknesses", [(4, 56), (56, 4)])
def test_friction_acts_only_as_far_out_as_the_cone_behind_the_thinner_plate(example, stack, thicknesses):
    slope = 0.362 + 0.032 * math.log(60 / 22.5 / 2) + 0.153 * math.log(99 / 22.5)
    radius = (22.5 + 2 * 4 * slope + 17) / 4
    joint = example("B2", plate=stack(*(("flange", each) for each in thicknesses)), load=[{"mz": 100}])
    assert joint.values["clamp_load_needed"] == pytest.approx(100_000 / radius / 0.15)


def test_a_load_beside_a_bolt_on_the_axis_opens_a_rectangular_interface(example):
    joint = example("B4", bolt_eccentricity=None, interface_area=None, load=[{"fz": 5}])
    area, inertia = 25 * 12 - ring(9, 0), 25 * 12**3 / 12
    assert joint.values["clamp_load_needed"] == pytest.approx(5000 * 9.6 * 6 * area / inertia)


def test_parts_that_expand_less_than_the_bolt_gain_preload_in_the_cold(example):
    material = {"flange": {"modulus": 110000, "limiting_pressure": 850, "expansion": "5e-6 /K"}}
    joint = example("B2", material=material, temperature_rise="20 K", temperature_drop="50 K", **PLAIN)
    per_degree = 60 * (12 - 5) / 3.125
    assert (joint.values["thermal_gain"], joint.values["thermal_loss"]) == pytest.approx(
        (50 * per_degree, 20 * per_degree)
    )
    assert joint.values["bolt_force"] == pytest.approx(100_000 + 50 * per_degree)


def test_the_tolerance_of_the_wrench_raises_a_stated_preload(example):
    assert example("B2", preload=90, torque_tolerance="10%").values["preload_max"] == pytest.approx(99_000)


def at_yield(friction):
    """The preload and the torsion at which the waist of B4 yields."""
    area, modulus, helix = ring(5.82, 0), math.pi * 5.82**3 / 12, 1.25 / (math.pi * 7.188)
    lever = 7.188 / 2 * math.tan(math.atan(helix) + math.atan(1.155 * friction))
    preload = 1100 * area / math.sqrt(1 + 3 * (lever * area / modulus) ** 2)
    return preload, lever * preload / modulus


@pytest.mark.parametrize(("stated", "factor"), [(1.5, 1.5), (1.02, at_yield(0.08)[0] / at_yield(0.14)[0])])
def test_beyond_yield_a_stated_tightening_factor_counts_only_above_that_of_friction(example, stated, factor):
    assert example("B4", tightening_factor=stated).values["tightening_factor"] == pytest.approx(factor, rel=1e-4)


def test_what_is_left_after_yielding_must_bear_the_relief_too(example):
    stiffnesses = {"bolt_stiffness": "100 kN/mm", "member_stiffness": "1000 kN/mm", "joint_constant": 0.2}
    joint = example(
        "B4", load_eccentricity=0, bolt_eccentricity=None, residual_clamp=2, load=[{"fz": 5}], **stiffnesses
    )
    yields_again = ring(5.82, 0) * math.sqrt((1.15 * 1100) ** 2 - 3 * (at_yield(0.14)[1] / 2) ** 2)
    # The load adds 1 kN and relieves 4 kN, and embedding takes 1 kN.
    assert_result(joint, "vdi2230.working-stress", factor=(yields_again - 1000 - 1000) / (2000 + 4000))


@pytest.mark.parametrize(
    ("keys", "force", "area"),
    [
        ({"load": [{"fz": 40}]}, 100_000 - 1000 + 10_000, ring(22.5)),
        ({"chamfer_diameter": 17.7, "hole_diameter": 18}, 100_000, ring(22.5, 18)),
        ({"interface_diameter": 21, "body_diameter": 21}, 100_000, ring(21)),
    ],
)
def test_the_pressure_under_the_head(example, keys, force, area):
    assert_result(example("B2", **PLAIN | keys), "vdi2230.surface-pressure", factor=850 * area / force)


@pytest.mark.parametrize(("outline", "on_washer", "behind"), [(21, 21, 21), (40, 22.5, 22.5 + 1.6 * 3)])
def test_a_washer_bears_within_both_its_outline_and_the_spread(example, stack, outline, on_washer, behind):
    washer = ("hard", 3, {"name": "washer", "side": "washer", "washer_diameter": outline})
    joint = example(
        "B2", material=HARD, plate=stack(washer, ("flange", 27, {"name": "under"}), ("flange", 30)), **PLAIN
    )
    assert_result(joint, "vdi2230.surface-pressure", part="washer", factor=1300 * ring(on_washer) / 100_000)
    assert_result(joint, "vdi2230.surface-pressure", part="under", factor=850 * ring(behind) / 100_000)


@pytest.mark.parametrize(
    ("loads", "clamp", "shear"),
    [
        ([{"fx": 12}, {"fx": 1, "cycles_from": "zero"}], 61.5, 12),
        ([{"name": "peak", "fx": 3, "fz": 40}, {"fx": -1, "cycles_from": "peak"}], 61.5 - 30, 3),
    ],
)
def test_slip_beside_a_cycle_and_at_its_start(example, loads, clamp, shear):
    assert_result(example("B2", load=loads, **PLAIN), "vdi2230.slip", status="fail", factor=0.15 * clamp / shear)


def test_a_waist_in_the_plane_shears_first(example):
    assert_result(example("B2", waist_diameter=12), "vdi2230.shear", factor=620 * ring(12, 0) / 8400)


def test_a_bolt_that_is_weaker_than_its_class_shears_at_its_own_strength(example):
    joint = example("B2", grade="own", grades={"own": {"base": "10.9", "tensile_strength": 950}})
    assert_result(joint, "vdi2230.shear", factor=0.62 * 950 * ring(16, 0) / 8400)


@pytest.mark.parametrize(("count", "life"), [(100, 10_000), (250_000, 250_000)])
def test_a_short_life_earns_no_more_than_ten_thousand_cycles_do(example, count, life):
    joint = example("B1", joint_constant=0.5, load=[{"fz": 20, "cycles_from": "zero", "cycle_count": count}])
    assert_result(joint, "vdi2230.fatigue", factor=48.875 * (2e6 / life) ** (1 / 3) / (5000 / 84.27))


@pytest.mark.parametrize(("start", "end", "added"), [(10, 30, 5000), (-30, -10, 0)])
def test_the_mean_force_lowers_the_gain_of_rolling_after_heat_treatment(example, start, end, added):
    loads = [{"name": "start", "fz": start}, {"fz": end, "cycles_from": "start"}]
    joint = example("B2", rolled_after_heat_treatment=True, load=loads, **PLAIN)
    strength = 0.85 * (150 / 16 + 45) * (2 - (100_000 + added) / (156.67 * 940))
    assert_result(joint, "vdi2230.fatigue", factor=strength / (2500 / 156.67))


def test_a_grades_own_lower_endurance_strength_holds(example):
    joint = example("B1", grade="own", grades={"own": {"base": "10.9", "endurance_strength": 30}})
    assert joint.result("vdi2230.fatigue").capacity == 30


@pytest.mark.parametrize("moment", [1000, -1000])
def test_each_bolt_has_its_own_sum_of_damage(example, moment):
    """One of the two bolts takes all 20 kN."""
    loads = [{"fz": 20, "mx": moment, "cycles_from": "zero", "cycle_count": 250_000}] * 2
    joint = example("B2", count=None, points=[[0, -50], [0, 50]], load=loads, **PLAIN)
    assert_result(joint, "vdi2230.fatigue", factor=0.85 * (150 / 16 + 45) * 4 ** (1 / 3) / (2500 / 156.67))


@pytest.mark.parametrize(("start", "end"), [(85, 75), (75, 85)])
def test_a_cycle_is_not_judged_if_either_end_opens_the_joint(example, assert_stopped, start, end):
    """It opens at 61.5/0.75 = 82 kN."""
    joint = example("B2", load=[{"name": "start", "fz": start}, {"fz": end, "cycles_from": "start"}], **PLAIN)
    assert_stopped(joint, "fatigue", "The joint opens")


STANDARD = dict.fromkeys(("bearing_diameter", "chamfer_diameter", "hole_diameter", "bolt_length", "thread_length"))
STRONG = {"own": {"yield_strength": 900, "tensile_strength": 1000, "modulus": 205000}}
WEAK = {"own": {"yield_strength": 600, "tensile_strength": 790, "modulus": 205000}}


@pytest.mark.parametrize(
    ("name", "keys", "words"),
    [
        ("B2", STANDARD | {"fastener": "M42", "bearing_diameter": 60, "grade": "own", "grades": STRONG}, "M4 to M39"),
        ("B2", {"grade": "own", "grades": WEAK}, "classes 8.8 to 12.9"),
        ("B2", {"waist_diameter": 16.5}, "more than the bolt's diameter"),
        ("B2", {"gasket": True, "residual_clamp": 5, "embedding": "50 um"}, "Add member_stiffness"),
        ("B2", {"nut_factor": 0.3}, "nut_factor lies outside"),
        ("ring", {"interface_depth": 60}, "deeper than the limiting size"),
    ],
)
def test_what_lies_outside_the_scope(example, assert_stopped, name, keys, words):
    assert_stopped(example(name, **keys), "scope", words)


@pytest.mark.parametrize(
    "keys",
    [
        {"nut_factor": 0.2},
        {"gasket": True, "residual_clamp": 5, "embedding": "50 um", "member_stiffness": "900 kN/mm"},
        {"plate": edged(20), "interface_diameter": 54, "body_diameter": 54},
    ],
)
def test_what_lies_just_within_it(example, keys):
    assert_result(example("B2", **keys), "vdi2230.scope", status="not_applicable")


def test_holes_through_the_rim_of_a_ring_stop_the_joint(example, assert_stopped):
    assert_stopped(example("ring", ring_outer_diameter=190), "assembly", "must lie between")


@pytest.mark.parametrize(
    ("name", "keys", "said"),
    [
        ("B2", STANDARD, ["least bearing diameter", "has no chamfer"]),
        ("B2", {"interface_diameter": None}, ["interface reaches to", "its permissible preload", "bare steel"]),
        ("B2", {"body_diameter": None, "preload": 90}, ["body reaches to", "stated preload is the greatest"]),
        ("B2", {"waist_diameter": 12, "load": [{"mz": 9}]}, ["All of the plain shank", "at the mean radius"]),
        ("B2", {"bearing_diameter": 30, "design_factor": 2}, ["taken for a flange's", "its own required safety"]),
        ("B4", {"bolt_eccentricity": None}, ["lies on the axis", "height is its clamp length", "not hot-dip"]),
        ("ring", {}, ["loaded inside its bolt circle"]),
    ],
)
def test_what_is_assumed_is_said(example, name, keys, said):
    assumed = " ".join(example(name, **keys).assumptions)
    assert [words for words in said if words not in assumed] == []


def test_the_joint_diagram_closes(example):
    """Of 40 kN, the bolt takes 10 and the parts 30, so their line is three times as steep as its 400 kN/mm."""
    diagram = example("B2", load=[{"fz": 40}], **PLAIN).result("vdi2230.assembly").working.diagram
    expected = {
        "Bolt": [(0, 0), (110 / 400, 110_000)],
        "Parts, greatest preload": [(100 / 400, 100_000), (100 / 300, 0)],
        "Parts, least preload": [(61.5 / 400, 61_500), (61.5 / 300, 0)],
        "Axial load": [(71.5 / 400, 31_500), (71.5 / 400, 71_500)],
    }
    for name, points in expected.items():
        assert list(diagram.lines[name]) == [pytest.approx(point) for point in points], name
    assert diagram.points["Clamp load left"] == pytest.approx((71.5 / 400, 31_500))


@pytest.mark.parametrize("interface", [99, 35])
def test_unlike_layers_are_as_stiff_from_either_end(example, stack, interface):
    layers = [("hard", 10), ("flange", 50)]
    stiffness = [
        example("B2", material=HARD, plate=stack(*each), interface_diameter=interface).values["member_stiffness"]
        for each in (layers, layers[::-1])
    ]
    assert stiffness[0] == pytest.approx(stiffness[1])


def test_a_cycle_in_shear_does_not_hide_one_in_tension(example):
    joint = example("B2", load=[{"fx": 1, "cycles_from": "zero"}, {"fz": 20, "cycles_from": "zero"}], **PLAIN)
    assert_result(joint, "vdi2230.fatigue", factor=0.85 * (150 / 16 + 45) / (2500 / 156.67))


def test_a_whole_cone_in_a_tapped_joint(example):
    """One cone over the whole clamp length, from the socket head's face of 17.23 mm."""
    slope = 0.348 + 0.013 * math.log(42 / 17.23) + 0.193 * math.log(80 / 17.23)
    base = 17.23 + 2 * 42 * slope
    widening = math.log((17.23 + 13.5) * (base - 13.5) / ((17.23 - 13.5) * (base + 13.5)))
    stiffness = math.pi * 205_000 * 13.5 * slope / widening
    assert example("B1").values["member_stiffness"] == pytest.approx(stiffness, rel=1e-4)


def test_the_safety_that_each_step_requires(example):
    joint = example("B2", load=[{"fx": 1}, {"fz": 20, "cycles_from": "zero"}], **PLAIN)
    required = {"assembly": 1, "working-stress": 1, "fatigue": 1.2, "surface-pressure": 1, "slip": 1.2, "shear": 1.1}
    assert {step: joint.result(f"vdi2230.{step}").required for step in required} == required


def test_a_thread_rolled_after_heat_treatment_gains_with_the_sixth_root_of_the_life(example):
    def strength(**life):
        loads = [{"fz": 20, "cycles_from": "zero", **life}]
        return example("B2", rolled_after_heat_treatment=True, load=loads, **PLAIN).result("vdi2230.fatigue").capacity

    assert strength(cycle_count=2e6 / 64) == pytest.approx(2 * strength())


@pytest.mark.parametrize(("height", "status"), [(12.9, "not_applicable"), (12.7, "incomplete")])
def test_a_regular_nut_is_at_least_eight_tenths_of_a_diameter_high(example, height, status):
    assert_result(example("B2", nut_height=height), "vdi2230.engagement", status=status)
