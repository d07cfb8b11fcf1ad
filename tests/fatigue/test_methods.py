"""Plates under the steel codes, the textbook's finite life, and a company's curve."""

import cmath
import math

import pytest

from duties import AISC, EN, block, hanger, pull, strap, with_history, with_table
from joints import AD, AT, SE, SUT, edges, judge, ruleset, stud
from verifier.testing import assert_result

GRIP = {"shear_transfer": "friction", "friction": 0.5, "preload": 137.1}
US = {"fastener": "3/4-10", "grade": "A325", "preload": "28 kip"}
KSI = 6.89476


def covered(joint):
    """With a second frame, so that the strap lies between two."""
    frame = joint["plate"][1]
    sides = [
        frame | {"name": "top", "side": "support"},
        joint["plate"][0] | {"side": "loaded"},
        frame | {"side": "support"},
    ]
    return joint | {"plate": sides}


@pytest.mark.parametrize(
    ("keys", "double", "category", "area"),
    [
        ({}, False, 50, 1560),
        ({"hole_diameter": 20.1}, False, 80, 1598),
        ({"hole_diameter": 20.1}, True, 90, 1598),
        (GRIP, False, 90, 2000),
        (GRIP, True, 112, 2000),
    ],
)
@pytest.mark.parametrize(("usage", "status"), [(0.9, "pass"), (1.1, "fail")])
def test_the_categories_of_a_plate(keys, double, category, area, usage, status):
    joint = strap(block(2e6, fx=usage * category * area / 1000), **keys)
    judged = judge(covered(joint) if double else joint, ruleset=EN)
    assert_result(judged, "en1993.fatigue", part="strap", status=status, factor=1 / usage)


def test_a_reversal_in_a_plate_counts_in_full_and_is_not_listed_as_unchecked():
    joint = with_history(strap(**GRIP), 2e6, fx=[50, -50])
    assert_result(joint, "en1993.fatigue", part="strap", factor=90 / 50)
    assert [mode.name for mode in joint.not_checked if "fatigue" in mode.name] == ["member-fatigue"]


def test_bending_in_a_plate_counts_on_the_net_section():
    modulus = 10 * (200**3 / 12 - 2 * (22**3 / 12 + 22 * 50**2)) / 100
    joint = with_history(strap(**GRIP), 2e6, mz=[1000, -1000])
    assert_result(joint, "en1993.fatigue", part="strap", factor=90 / (2e6 / modulus))
    out_of_step = with_history(strap(**GRIP), 2e6, mz=[1000, -1000], fx=[20, 20])
    assert_result(out_of_step, "en1993.fatigue", part="strap", status="incomplete")


@pytest.mark.parametrize(
    ("keys", "width"), [({"shear_transfer": "friction", "friction": 0.5}, 200), ({}, 200 - 2 * 22.225)]
)
@pytest.mark.parametrize(("usage", "status"), [(0.9, "pass"), (1.1, "fail")])
def test_aisc_connected_material(keys, width, usage, status):
    allowed = 1000 * (12 / 1e6) ** 0.333 * KSI
    joint = judge(strap(block(1e6, fx=usage * allowed * width / 100), **US, **keys), ruleset=AISC)
    assert_result(joint, "aisc360.fatigue", part="strap", status=status, factor=1 / usage)


@pytest.mark.parametrize(
    ("load", "keys", "words"),
    [
        ({"fx": 5}, {"preload": "none"}, "only with pretensioned"),
        ({"fz": 5}, {"preload": "10 kip"}, "must be pretensioned"),
        ({"fz": 5}, {"temperature_rise": "200 K"}, "150 °C"),
    ],
)
def test_what_aisc_does_not_cover(load, keys, words):
    joint = judge(strap(block(1e6, **load), **US | keys), ruleset=AISC)
    assert joint.result("aisc360.fatigue").status == "incomplete"
    assert words in joint.result("aisc360.fatigue").message


def test_aisc_asks_for_nothing_up_to_twenty_thousand_cycles():
    keys = US | {"preload": "none"}
    assert_result(judge(strap(block(2e4, fx=5), **keys), ruleset=AISC), "aisc360.fatigue", status="pass")
    assert judge(strap(block(2e4, fx=5), block(1, fx=5), **keys), ruleset=AISC).verdict == "incomplete"


def test_aisc_limits_the_peak_of_a_cycle():
    high = {"name": "high", "level": "service", "fx": 400}
    joint = judge(strap(high, block(1e6, start="high", fx=390), **US), ruleset=AISC)
    assert_result(joint, "aisc360.fatigue", part="strap", status="fail", factor=0.66 * 355 * 1555.5 / 400e3)


def textbook_life(amplitude, mean, power=1):
    kpsi = SUT / KSI
    top = (1.06 - 2.8e-3 * kpsi + 6.9e-6 * kpsi**2) * SUT
    stress = amplitude / (1 - (mean / SUT) ** power)
    return (stress / (top**2 / SE)) ** (-3 / math.log10(top / SE))


@pytest.mark.parametrize(("criterion", "power"), [("goodman", 1), ("gerber", 2)])
@pytest.mark.parametrize(("count", "status"), [(1e4, "pass"), (1e6, "fail")])
def test_finite_life(criterion, power, count, status):
    rules = ruleset(f'[check.finite-life]\nrequired = 1\ncriterion = "{criterion}"', extends="")
    joint = judge(stud(block(count, fz=100), joint_constant=0.5), ruleset=rules)
    assert joint.values["damage"] == pytest.approx(count / textbook_life(25e3 / AT, 125e3 / AT, power), rel=2e-3)
    assert_result(joint, "finite-life", status=status)


def test_finite_life_counts_small_cycles_once_another_passes_the_endurance_strength():
    rules = ruleset("[check.finite-life]", extends="")
    small = block(1e7, fz=pull(200))
    assert judge(stud(small, preload="none"), ruleset=rules).values["damage"] == 0
    joint = judge(stud(small, block(1, fz=pull(300)), preload="none"), ruleset=rules)
    assert joint.values["damage"] == pytest.approx(1e7 / textbook_life(100, 100), rel=2e-3)


TOWER = """
[check.own-curve]
strength = "50 MPa"
knee = 2e6
second_slope = 5
partial_factor = 1.1
size_from = "30 mm"
size_exponent = 0.1
"""


@pytest.mark.parametrize(("count", "status"), [(1e9, "pass"), (1e11, "fail")])
def test_a_curve_with_no_cut_off(count, status):
    strength = 50 * (30 / 36) ** 0.1 / 1.1
    joint = hanger(block(count, fz=10 * 0.8167), block(1e5, fz=60 * 0.8167), fastener="M36")
    judged = judge(joint, ruleset=ruleset(TOWER, extends=""))
    assert judged.values["damage"] == pytest.approx(
        count / 2e6 * (10 / strength) ** 5 + 0.05 * (60 / strength) ** 3, rel=2e-3
    )
    assert_result(judged, "own-curve", status=status)


def test_a_curve_for_tension_does_not_answer_for_counted_shear():
    joint = strap(block(1e9, fx=20))
    rules = '[check."en1993.fatigue"]\nenabled = false\n' + TOWER
    joint["load"].append({"name": "ultimate", "fx": 30, "level": "factored"})
    judged = judge(joint, ruleset=ruleset(rules, extends=EN))
    assert judged.verdict == "incomplete"
    assert "fasteners under counted shear" in judged.message
    declared = joint | {"checked_elsewhere": ["shear-fatigue", "plate-fatigue"]}
    assert judge(declared, ruleset=ruleset(rules, extends=EN)).verdict == "pass"


def test_the_settings_can_state_the_curve_of_en_1993():
    text = '[check.own-curve]\nstrength = "50 MPa"\nknee = 5e6\nsecond_slope = 5\ncut_off = 1e8\nfatigue_limit = true'
    for stresses in ((150, 30, 12), (30, 20, 12)):
        loads = [block(count, fz=pull(stress)) for count, stress in zip((5e3, 4e6, 1e8), stresses, strict=True)]
        joint = judge(hanger(*loads), ruleset=ruleset(text, extends=EN))
        assert joint.result("own-curve").factor == pytest.approx(joint.result("en1993.fatigue").factor)


@pytest.mark.parametrize(
    ("text", "words"), [("", "needs strength"), ('strength = "50 MPa"\nknee = 5e6', "second_slope")]
)
def test_half_a_curve_is_incomplete(text, words):
    joint = judge(hanger(block(10, fz=1)), ruleset=ruleset(f"[check.own-curve]\n{text}", extends=""))
    assert_result(joint, "own-curve", status="incomplete")
    assert words in joint.result("own-curve").message


DERATING = '[derating]\ngrade = "0.5"\nplate = "0.8"\n'


@pytest.mark.parametrize(
    ("rules", "text", "check", "strength"),
    [
        (EN, "", "en1993.fatigue", 50 * 2 ** (1 / 3)),
        (AISC, "", "aisc360.fatigue", 1000 * KSI * (0.39 / 1e6) ** 0.333),
        ("", '[check.own-curve]\nstrength = "45 MPa"', "own-curve", 45 * 2 ** (1 / 3)),
    ],
)
@pytest.mark.parametrize("blocks", [1, 2])
def test_a_derating_lowers_the_curve_of_the_bolts(rules, text, check, strength, blocks):
    joint = hanger(
        *[block(1e6 / blocks, fz=pull(40))] * blocks, grade="A325M" if rules == AISC else "8.8", preload=None
    )
    judged = judge(joint, ruleset=ruleset(DERATING + text, extends=rules))
    assert_result(judged, check, status="fail", factor=0.5 * strength / 40)


def test_a_derating_lowers_the_curves_in_shear_and_in_the_plates():
    joint = judge(strap(block(2e6, fx=20)), ruleset=ruleset(DERATING, extends=EN))
    assert_result(joint, "en1993.fatigue", part="strap", status="pass", factor=0.8 * 50 / (20e3 / 1560))
    assert_result(joint, "en1993.fatigue", status="pass", factor=0.5 * 100 / (10e3 / AD))


def test_finite_life_has_the_endurance_strength_of_the_check_for_endless_life():
    joint = judge(hanger(block(1e9, fz=pull(30)), grade="4.6"), ruleset=ruleset("[check.finite-life]"))
    endurance = 0.85 * 0.814 * 0.5 * 400 / 2.2
    assert_result(joint, "finite-life", factor=1 / (15 / endurance + 15 / 400))


@pytest.mark.parametrize(("hole", "status"), [(20.13, "pass"), (20.2, "incomplete")])
def test_a_fitted_bolt_has_a_hole_within_h11(hole, status):
    assert_result(with_history(hanger(hole_diameter=hole), 1e6, fx=[5, -5]), "en1993.fatigue", status=status)


@pytest.mark.parametrize("blocks", [1, 2])
def test_a_pivot_does_not_hide_the_low_end_of_a_cycle(blocks):
    # Closed, the lower bolt goes from 15 − 15 to 30 kN, and the upper stays at 30. Tipped, neither falls to 0.
    keys = {"points": [[0, -50], [0, 50]], "pivot": {"bottom": -80}, "shear_transfer": "friction", "friction": 0.5}
    low = {"name": "low", "level": "service", "fz": 30, "mx": 1500}
    cycles = [block(2e6 / blocks, start="low", fz=60)] * blocks
    joint = judge(hanger(low, *cycles, preload=None, **keys), ruleset=EN)
    assert_result(joint, "en1993.fatigue", factor=50 / (30e3 / AT))


def test_a_small_bolt_gains_nothing_from_the_size_effect():
    joint = judge(hanger(block(2e6, fz=pull(60))), ruleset=ruleset(TOWER, extends=""))
    assert joint.values["damage"] == pytest.approx((60 * 1.1 / 50) ** 3, rel=1e-3)


@pytest.mark.parametrize(("limit", "damage"), [("true", 0), ("false", 500 * (40 * 1.1 / 50) ** 5)])
def test_cycles_below_the_knee_are_harmless_only_with_a_fatigue_limit(limit, damage):
    joint = judge(hanger(block(1e9, fz=pull(40))), ruleset=ruleset(f"{TOWER}fatigue_limit = {limit}", extends=""))
    assert joint.values["damage"] == pytest.approx(damage, rel=1e-3)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("knee = 5e6\nsecond_slope = 5\ncut_off = 4e6", "cut_off comes before"),
        ("knee = 1e6\nsecond_slope = 5", "knee comes before"),
        ("fatigue_limit = true", "Add knee"),
        ("size_exponent = 0.1", "size_from"),
    ],
)
def test_a_curve_that_makes_no_sense_is_incomplete(settings, words):
    rules = ruleset(f'[check.own-curve]\nstrength = "50 MPa"\n{settings}', extends="")
    result = judge(hanger(block(1e6, fz=1)), ruleset=rules).result("own-curve")
    assert (result.status, words in result.message) == ("incomplete", True)


def test_the_partial_factor_lowers_the_curve_in_shear_too():
    rules = ruleset('[check."en1993.fatigue"]\ngamma_mf = 1.35', extends=EN)
    joint = judge(hanger(block(2e6, fx=90 * AD / 1000)), ruleset=rules)
    assert_result(joint, "en1993.fatigue", status="fail", factor=100 / 1.35 / 90)


def test_an_eighth_of_the_cycles_doubles_the_strength():
    assert_result(judge(hanger(block(250_000, fz=pull(80))), ruleset=EN), "en1993.fatigue", factor=100 / 80)


@pytest.mark.parametrize("frame", [{}, {"hole_diameter": 22}])
def test_a_bolt_is_fitted_only_if_every_hole_is(frame):
    joint = strap(block(2e6, fx=40 * 1.598))
    joint["plate"] = [joint["plate"][0] | {"hole_diameter": 20.1}, joint["plate"][1] | frame]
    assert_result(judge(joint, ruleset=EN), "en1993.fatigue", part="strap", factor=50 / 40)


@pytest.mark.parametrize(("end", "status"), [(30, "pass"), (29, "incomplete")])
def test_a_category_needs_one_and_a_half_diameters_to_the_end(end, status):
    assert_result(judge(strap(block(2e6, fx=20), end=end), ruleset=EN), "en1993.fatigue", part="strap", status=status)


@pytest.mark.parametrize("across", [0, 1e-3, 20])
@pytest.mark.parametrize(("main", "other"), [("fx", "fy"), ("fy", "fx")])
def test_a_reversal_counts_in_full_along_either_axis_whatever_acts_across(main, other, across):
    joint = strap(**GRIP)
    if main == "fy":
        turned = joint["plate"][0] | {"edges": edges(left=-100, right=100, bottom=-50)}
        joint |= {"points": [[-50, 0], [50, 0]], "plate": [turned, joint["plate"][1]]}
    judged = with_history(joint, 2e6, **{main: [50, -50, 0], other: [0, 0, across]})
    assert_result(judged, "en1993.fatigue", part="strap", factor=90 / 50)


@pytest.mark.parametrize(("count", "allowed"), [(1e6, 1000 * (12 / 1e6) ** 0.333), (1e9, 16)])
def test_aisc_category_b_in_bending(count, allowed):
    hole = 13 / 16 * 25.4
    modulus = 10 * (200**3 / 12 - 2 * (hole**3 / 12 + hole * 50**2)) / 100
    joint = judge(strap(block(count, mz=2000), **US), ruleset=AISC)
    assert_result(joint, "aisc360.fatigue", part="strap", factor=allowed * KSI / (2e6 / modulus))


def test_a_block_and_a_history_add_up():
    joint = with_history(hanger(block(1e6, fz=pull(60))), 1e6, fz=[0, pull(60)])
    assert_result(joint, "en1993.fatigue", status="fail", factor=50 / 60)


@pytest.mark.parametrize("criterion", ["goodman", "gerber"])
def test_a_finite_life_is_the_same_from_the_peak_down(criterion):
    rules = ruleset(f'[check.finite-life]\ncriterion = "{criterion}"', extends="")
    loads = [{"name": "peak", "fz": 100}, block(1e4, start="peak", fz=0)]
    life = textbook_life(25e3 / AT, 125e3 / AT, {"goodman": 1, "gerber": 2}[criterion])
    joint = judge(stud(*loads, joint_constant=0.5), ruleset=rules)
    assert joint.values["damage"] == pytest.approx(1e4 / life, rel=2e-3)


@pytest.mark.parametrize("loads", [{"fx": [-20, 5]}, {"fx": [-20, -1], "fy": [-9, 20]}, {"fy": [0, -20, 0, 5]}])
def test_shear_that_turns_by_more_than_a_right_angle_reverses(loads):
    result = with_history(hanger(), 1e6, **loads).result("en1993.fatigue")
    assert (result.status, "detail 15" in result.message) == ("incomplete", True)


def test_shear_that_turns_by_less_does_not():
    assert_result(with_history(hanger(), 1e6, fx=[-5, -1], fy=[0, 5]), "en1993.fatigue", status="pass")


def test_a_reversal_at_one_location_is_enough():
    rows = "Joint,Level,Fx [kN]\n31,service,0\n31,service,5\n32,service,-5\n32,service,5\n"
    joint = with_table(hanger(locations=["31", "32"]), rows, repeats=1e5)
    assert "detail 15" in joint.result("en1993.fatigue").message


@pytest.mark.parametrize("degrees", [7, 52])
def test_the_greatest_swing_of_shear_is_found_in_any_direction(degrees):
    force = 90 * AD / 1000 * cmath.exp(1j * math.radians(degrees))
    steps = [0, force, force * (0.5 + 0.05j)]
    joint = with_history(hanger(), 2e6, fx=[step.real for step in steps], fy=[step.imag for step in steps])
    assert_result(joint, "en1993.fatigue", factor=100 / 90)


def test_each_size_of_a_mixed_pattern_has_its_own_curve():
    """By shank area the M36 has 36²/(36² + 20²) of the force, and only it suffers the size effect."""
    rules = ruleset('[check.own-curve]\nstrength = "50 MPa"\nsize_from = "20 mm"\nsize_exponent = 1', extends="")
    joint = judge(hanger(block(2e6, fz=40), points=[[0, 0, "M36"], [100, 0]]), ruleset=rules)
    assert_result(joint, "own-curve", factor=50 * 20 / 36 / (40_000 * 36**2 / (36**2 + 20**2) / 816.7))


@pytest.mark.parametrize(("size", "tolerance"), [(6, 0.075), (10, 0.09), (16, 0.11), (20, 0.13), (30, 0.13)])
def test_a_bolt_is_fitted_in_a_hole_within_h11(size, tolerance):
    """The tolerances are those of ISO 286."""
    for clearance, category in ((tolerance - 0.001, 80), (tolerance + 0.005, 50)):
        joint = judge(strap(block(2e6, fx=5), fastener=f"M{size}", hole_diameter=size + clearance), ruleset=EN)
        assert f"Category {category} " in joint.result("en1993.fatigue", "strap").message


@pytest.mark.parametrize(("rise", "status"), [(129, "pass"), (131, "incomplete")])
def test_aisc_covers_fatigue_up_to_150_degrees(rise, status):
    joint = judge(hanger(block(1e6, fz=5), temperature_rise=f"{rise} K", **US), ruleset=AISC)
    assert_result(joint, "aisc360.fatigue", status=status)
