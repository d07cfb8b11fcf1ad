"""Histories under VDI 2230."""

import tomllib

import pytest

import verifier
from duties import with_history
from joints import ruleset, stud
from support import CASES
from verifier.testing import assert_result


def under_history(name, repeats, keys, rules=None, **components):
    data = tomllib.loads((CASES / "vdi" / f"{name}.toml").read_text(encoding="utf-8"))
    joint = data["joint"][-1] | keys
    project = verifier.load(data | {"joint": [joint]}, ruleset=rules)
    project = verifier.add_loads(project, joint["id"], force_unit="kN", repeats=repeats, **components)
    return verifier.verify(project).joints[0]


@pytest.mark.parametrize(("repeats", "status"), [(1e5, "pass"), (1e6, "fail")])
def test_a_history_is_summed_on_the_line_of_the_thread(repeats, status):
    # An M12 has 84.27 mm² and an endurance limit of 48.875 MPa. The cycles are 0 to 20 kN and 5 to 15 kN.
    keys = {"joint_constant": 0.5, "load": [{"fz": 1}]}
    joint = under_history("b1-piston", repeats, keys, fz=[0, 20, 5, 15])
    damage = repeats / 2e6 * sum((swing * 0.5 / 84.27 / 48.875) ** 3 for swing in (10e3, 5e3))
    assert_result(joint, "vdi2230.fatigue", status=status, factor=damage ** (-1 / 3))
    assert joint.values["damage"] == pytest.approx(damage, rel=1e-3)


def test_the_shear_of_a_history_does_not_pass_with_the_safety_of_a_static_load():
    static = {"load": [{"fx": 1}]}
    assert_result(under_history("b2-coupling", 10, static, fx=[0, 2]), "vdi2230.fatigue", status="incomplete")
    cyclic = {"load": [{"fx": 2, "cycles_from": "zero"}]}
    joint = under_history("b2-coupling", 10, cyclic, fx=[0, 2])
    assert (joint.result("vdi2230.fatigue").status, joint.result("vdi2230.slip").required) == ("not_applicable", 1.8)


@pytest.mark.parametrize(("keys", "endurance"), [({}, 48.875), ({"endurance_amplitude": "40 MPa"}, 40)])
def test_a_derating_lowers_the_endurance_limit(keys, endurance):
    rules = ruleset('[derating]\ngrade = "0.9"', extends="vdi2230-2015")
    joint = under_history("b1-piston", 1e9, keys | {"joint_constant": 0.5, "load": [{"fz": 1}]}, rules, fz=[0, 8])
    assert_result(joint, "vdi2230.fatigue", status="pass", factor=0.9 * endurance / (2e3 / 84.27))


PLAIN = {"preload": 100, "bolt_stiffness": "400 kN/mm", "member_stiffness": "1600 kN/mm", "embedding": "3.125 um"}
PLAIN |= {"joint_constant": 0.25, "load_eccentricity": 0, "load": [{"fz": 1}]}
"""Round numbers for B2: 100/1.6 − 1 = 61.5 kN is left, so that a bolt opens at 61.5/0.75 = 82 kN."""


@pytest.mark.parametrize(
    ("components", "opens"),
    [
        ({"fz": [-200, 170]}, True),
        ({"fz": [-200, 160]}, False),
        ({"fz": [-200, 160], "mx": [-600, 500]}, True),
        ({"fz": [-200, 160], "mx": [600, -500]}, True),
    ],
)
def test_a_history_is_not_judged_if_any_step_opens_the_joint(components, opens):
    """The greatest step presses both bolts. The other pulls each with 85 or 80 kN, or one with 80 + 5."""
    data = tomllib.loads((CASES / "vdi" / "b2-coupling.toml").read_text(encoding="utf-8"))
    joint = {key: value for key, value in data["joint"][-1].items() if key != "count"}
    project = verifier.load(data | {"joint": [joint | PLAIN | {"points": [[0, -50], [0, 50]]}]})
    project = verifier.add_loads(project, joint["id"], force_unit="kN", moment_unit="N*m", repeats=10, **components)
    result = verifier.verify(project).joints[0].result("vdi2230.fatigue")
    assert (result.status == "incomplete", "The joint opens" in result.message) == (opens, opens)


@pytest.mark.parametrize(("steps", "verdict"), [([0, 20], "incomplete"), ([20, 20], "pass")])
def test_a_threads_own_endurance_limit_is_not_passed_over_under_a_history(steps, verdict):
    rules = ruleset("[check.finite-life]\nenabled = true")
    joint = with_history(stud({"fz": 1}, endurance_amplitude="5 MPa"), 1e7, rules, fz=steps)
    assert joint.verdict == verdict
    assert ("A thread's own endurance limit." in [mode.reason for mode in joint.not_checked]) == (verdict != "pass")


@pytest.mark.parametrize(
    ("declared", "steps", "is_listed"),
    [("fatigue", [0, 2], True), ("fatigue", [2, 2], False), ("creep", [0, 2], False)],
)
def test_slip_under_a_history_is_listed_once_fatigue_is_declared_away(declared, steps, is_listed):
    joint = under_history("b2-coupling", 10, {"load": [{"fx": 1}], "checked_elsewhere": [declared]}, fx=steps)
    assert any(mode.reason.startswith("Slip under a history") for mode in joint.not_checked) == is_listed


@pytest.mark.parametrize("static", [{"fx": 2}, {"fx": 2, "name": "a", "cycles_from": "b"}])
def test_only_a_cycle_whose_shear_varies_stands_for_that_of_a_history(static):
    loads = [static, {"fx": 2, "name": "b"}]
    assert_result(under_history("b2-coupling", 10, {"load": loads}, fx=[0, 2]), "vdi2230.fatigue", status="incomplete")
