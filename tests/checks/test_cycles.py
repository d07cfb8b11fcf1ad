"""Fatigue by the textbook beyond one plain cycle, against arithmetic written out here."""

import math

import pytest

from joints import AD, AR, AT, SE, SUT, edges, judge, link, plate, stud
from verifier._engine import batches
from verifier.testing import assert_result

GRIP = {"preload": 100, "shear_transfer": "friction", "friction": 0.5}


def cycling(**load):
    return {**load, "cycles_from": "zero"}


def test_shear_combines_with_the_preload_stress_where_a_load_pulls():
    joint = judge(stud(cycling(fx=10, fz=40)))
    shear = math.sqrt(3) * 5000 / AR
    swing = math.hypot(5000 / AT, shear)
    rise = math.hypot(105_000 / AT, shear) - 1e5 / AT
    assert_result(joint, "shear-fatigue", factor=(1 - 1e5 / AT / SUT) / (swing / SE + rise / SUT))


def test_steady_shear_raises_the_mean_of_a_cycle_in_tension():
    loads = {"name": "low", "fx": 40}, {"fx": 40, "fz": 30, "cycles_from": "low"}
    mean = math.hypot(15_000 / AT, math.sqrt(3) * 40_000 / AR)
    joint = judge(stud(*loads, preload="none"))
    assert_result(joint, "shear-fatigue", status="fail", factor=1 / (15_000 / AT / SE + mean / SUT))


@pytest.mark.parametrize(
    ("component", "keys", "check", "part"),
    [("fx", {}, "shear-fatigue", None), ("fx", {}, "plate-fatigue", "link"), ("fz", {"preload": 100}, "fatigue", None)],
)
def test_two_cycles_that_reverse_are_judged_as_one(component, keys, check, part):
    apart = judge(link(cycling(**{component: 20}), cycling(**{component: -15}), **keys)).result(check, part)
    whole = judge(link({"name": "back", component: -15}, {component: 20, "cycles_from": "back"}, **keys))
    assert apart.factor == pytest.approx(whole.result(check, part).factor)
    assert "opposite directions" in apart.message


def test_cycles_that_leave_one_state_in_opposite_directions_reverse():
    loads = [{"name": "rest", "fx": 30}, {"fx": 40, "cycles_from": "rest"}, {"fx": 20, "cycles_from": "rest"}]
    usage = 10_000 / (0.577 * SE) + 30_000 / (0.67 * SUT)
    assert_result(judge(link(*loads)), "shear-fatigue", factor=AD / usage)


@pytest.mark.parametrize("other", [cycling(fx=10), cycling(fy=20), {"fx": -20}, cycling(fx=-20, level="factored")])
def test_a_load_that_is_not_an_opposite_cycle_widens_nothing(other):
    usage = 10_000 / (0.577 * SE) + 10_000 / (0.67 * SUT)
    assert_result(judge(link(cycling(fx=20), other)), "shear-fatigue", factor=AD / usage)


def test_unlike_loads_may_reverse_at_one_bolt():
    """The pull gives each bolt 10 kN, and the moment takes 10 kN from the lower one."""
    joint = judge(stud(cycling(fz=20), cycling(mx=1000), count=2, points=[[0, 0], [0, 100]]))
    assert_result(joint, "fatigue", factor=(1 - 1e5 / AT / SUT) * SE * AT / 2500)
    assert joint.result("fatigue").bolt == 1


def test_cyclic_shear_bends_a_bolt_across_a_spacer():
    joint = judge(link(cycling(fx=10), plate=[plate("a"), plate("spacer", 30, side="washer"), plate("b")]))
    stress = 5000 * 15 / (math.pi * 20**3 / 32)
    assert_result(joint, "shear-fatigue", status="fail", factor=1 / (stress / SE + stress / SUT))


def test_a_reversal_is_found_among_many_loads_in_other_batches(monkeypatch):
    monkeypatch.setattr(batches, "BATCH_CELLS", 16)
    loads = [cycling(fx=20), *(cycling(fx=1 + n / 10) for n in range(40)), cycling(fx=-20)]
    assert_result(judge(link(*loads)), "shear-fatigue", factor=0.577 * SE * AD / 20_000)


def test_a_friction_grip_that_holds_is_judged_on_its_gross_section():
    joint = judge(link(cycling(fx=30), **GRIP))
    assert_result(joint, "plate-fatigue", part="link", factor=1 / (15 / 200 + 15 / 500))
    assert_result(joint, "plate-fatigue", part="frame", status="not_applicable")
    assert joint.verdict == "pass"


def test_a_friction_grip_that_slips_is_judged_at_its_holes():
    assert judge(link(cycling(fx=51), **GRIP)).result("plate-fatigue", "link").demand > 4 * 25.5


def test_a_neck_counts_in_a_friction_grip():
    necked = plate("link", edges=edges(left=-40, bottom=-50, top=50), sections=[{"name": "n", "x": 99, "depth": 20}])
    joint = judge(link(cycling(fx=30), plate=[necked, plate("frame")], **GRIP))
    assert_result(joint, "plate-fatigue", part="link", factor=1 / (75 / 200 + 75 / 500))


def test_steel_with_no_endurance_strength_has_the_estimate():
    """S355 has 470 MPa, for which the hot-rolled surface factor is 0.696."""
    strap = plate("link", material="S355", edges=edges(left=-40, bottom=-50, top=50))
    joint = judge(link(cycling(fx=30), plate=[strap, plate("frame")], **GRIP))
    assert_result(joint, "plate-fatigue", part="link", factor=1 / (15 / (0.696 * 0.85 * 0.814 * 235) + 15 / 470))
    assert any("S355 states no endurance_strength" in text for text in joint.assumptions)


def test_a_soft_bolt_has_the_estimate_over_the_notch_of_its_thread():
    joint = judge(stud(cycling(fz=10), grade="4.6", preload="none"))
    assert_result(joint, "fatigue", factor=AT / 5000 / (2.2 / (0.85 * 0.814 * 200) + 1 / 400))
    assert any("4.6 states no endurance_strength" in text for text in joint.assumptions)


def test_a_wider_hole_earns_no_fatigue_strength():
    normal, wide = (judge(link(cycling(fx=10), hole_diameter=hole)) for hole in (22, 25))
    assert wide.result("plate-fatigue", "frame").factor < normal.result("plate-fatigue", "frame").factor


def test_aluminium_has_no_estimate():
    result = judge(link(cycling(fx=1), plate=[plate("a", material="6061-T6"), plate("b")])).result("plate-fatigue", "a")
    assert result.status == "incomplete"
    assert "endurance_strength" in result.message
