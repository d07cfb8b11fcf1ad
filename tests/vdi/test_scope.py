"""What stops a joint, what does not, and the searches for size and capacity."""

from pathlib import Path

import pytest
import tomli_w

from joints import ruleset
from support import EXAMPLES, cli
from verifier.testing import lap_joint, verify_joint


@pytest.mark.parametrize("name", ["B1", "B2", "B3", "B4", "B5", "ring"])
def test_every_key_of_the_examples_is_used(example, name):
    assert example(name).unused == ()


@pytest.mark.parametrize(
    ("name", "keys", "check", "words"),
    [
        ("B1", {"load_introduction": 0}, "fatigue", "least of Table 2"),
        ("B2", {"grade": "5.6"}, "scope", "classes 8.8 to 12.9"),
        ("B2", {"fastener": "5/8-11", "grade": "SAE 8"}, "scope", "M4 to M39"),
        ("B2", {"preload": "none"}, "assembly", "preloaded"),
        ("B2", {"bolt_length": 65}, "scope", "does not fill its nut"),
        ("B2", {"nut_height": 8}, "engagement", "lower than a regular one"),
        ("B2", {"nut_factor": 0.1}, "scope", "nut_factor"),
        ("B2", {"gasket": True, "member_stiffness": "500 kN/mm"}, "assembly", "embedding"),
        ("B2", {"gasket": True, "member_stiffness": "500 kN/mm", "embedding": 0.01}, "scope", "residual_clamp"),
        ("B2", {"roughness": 16}, "assembly", '"16 um"'),
        ("B2", {"tightening": "impact-wrench"}, "scope", "2.5 or more"),
        ("B2", {"tightening": "torque", "tightening_factor": None}, "assembly", "friction_class A and B"),
        ("B2", {"nut_bearing_diameter": 40}, "scope", "wider than a flange"),
        ("B5", {"opening_edge": 1}, "scope", "off the interface"),
        ("B5", {"interface_inertia": "1098750 mm4"}, "scope", "interface_inertia"),
        ("B2", {"head": "flange", "bearing_diameter": 40}, "scope", "wider than a flange"),
        ("B2", {"bearing_diameter": 17.5}, "surface-pressure", "does not cover its hole"),
        ("B2", {"interface_diameter": 16}, "assembly", "no wider than the hole"),
        ("B2", {"body_diameter": 50}, "assembly", "less than interface_diameter"),
        ("B2", {"bore_diameter": 14}, "assembly", "no wall"),
        ("B2", {"waist_length": 20}, "scope", "waist_diameter"),
        ("B2", {"plate": None}, "surface-pressure", "no plates"),
        ("B4", {"torque": 20}, "assembly", "Remove preload and torque"),
        ("B4", {"waist_length": 44}, "assembly", "waist_length"),
        ("B5", {"interface_depth": 44}, "scope", "limiting size"),
        ("B5", {"opening_edge": 21}, "scope", "half the limiting size"),
        ("B5", {"opening_edge": 34}, "assembly", "off the interface"),
        ("B5", {"opening_edge": None}, "assembly", "opening_edge"),
        ("B5", {"bolt_eccentricity": 3.5, "interface_inertia": "50000 mm4"}, "assembly", "lifts an edge"),
        ("ring", {"ring_inner_diameter": 160}, "assembly", "holes must lie between"),
        ("ring", {"ring_outer_diameter": None}, "assembly", "ring_outer_diameter"),
    ],
)
def test_what_is_not_covered_is_incomplete(example, assert_stopped, name, keys, check, words):
    joint = example(name, **keys)
    assert_stopped(joint, check, words)
    assert "error" not in {result.status for result in joint.results}


@pytest.mark.parametrize(
    "keys",
    [
        {"nut_factor": 0.2},
        {"load_introduction": 0},
        {"nut_height": 14.8},
        {"head": "flange", "bearing_diameter": 32},
        {"bearing_diameter": 32},
        {"tightening": "tested-torque"},
        {"interface_diameter": None, "body_diameter": None},
        {"load": [{"fx": 8.4, "fz": -10}]},
        {"shear_transfer": None, "checked_elsewhere": ["bearing"]},
    ],
)
def test_a_sound_joint_is_not_stopped(example, keys):
    assert example("B2", **keys).verdict == "pass"


def test_slots_and_a_stem_beside_a_concentric_load_are_not_covered(example, stack, assert_stopped):
    slotted = stack(("flange", 30, {"slot": {"kind": "short", "along": "y"}}), ("flange", 30))
    assert_stopped(example("B2", plate=slotted), "scope", "slots")
    tee = stack(("flange", 30, {"stem": {"x": 60, "thickness": 10}}), ("flange", 30))
    pulled = {"load": [{"fz": 10}], "load_eccentricity": 0, "load_introduction": 0.5}
    assert_stopped(example("B2", plate=tee, **pulled), "scope", "stem")


def test_a_rated_load_is_not_ignored(example):
    assert example("B2", rated_tension=50).verdict == "incomplete"


@pytest.mark.parametrize(
    "keys",
    [
        {"waist_diameter": "8 mm"},
        {"bore_diameter": "4 mm"},
        {"residual_clamp": "5 kN"},
        {"tightening_factor": 1.6, "preload": "30 kN"},
        {"embedding": "10 um", "preload": "30 kN"},
        {"thread_friction": 0.05, "torque": "60 N*m"},
        {"load_eccentricity": "20 mm", "preload": "30 kN", "load": {"fz": "2 kN"}},
    ],
)
def test_a_weakening_key_stops_a_joint_under_another_method(keys):
    joint = verify_joint(lap_joint(**keys))
    assert joint.verdict == "incomplete"
    assert next(iter(keys)) in joint.message


def test_a_harmless_key_does_not():
    keys = {"head": "socket", "roughness": "16 um", "load_eccentricity": "0 mm", "tightening_factor": 1.6}
    assert verify_joint(lap_joint(preload="30 kN", preload_scatter="23%", **keys)).verdict == "pass"


def test_a_companys_field_of_the_same_name_is_not_mistaken(example):
    fields = '[field.tightening]\nkind = "text"\n[field.head]\nkind = "text"\n'
    Path("own.toml").write_text(f'extends = "vdi2230-2015"\n{fields}', encoding="utf-8")
    joint = example("B2", ruleset="own.toml", tightening="angle", head="painted")
    assert joint.values["preload_max"] == pytest.approx(118_800, rel=0.001)


def run(verb, data):
    Path("joint.toml").write_text(tomli_w.dumps(data), encoding="utf-8")
    return cli(verb, "joint.toml", "--json", "-").json["joints"][0]


def test_capacity_ends_where_the_joint_slips(document):
    assert run("capacity", document("B2"))["values"]["load_scale"] == pytest.approx(1.261 / 1.2, rel=0.001)


def test_capacity_ends_where_the_joint_opens(document):
    # 190.1 kN/1.7 less 5.7 kN of embedding, over the 68.13 + 19.36 kN that the stated load needs.
    assert run("capacity", document("B5"))["values"]["load_scale"] == pytest.approx(106.14 / 87.49, rel=0.002)
    assert "vdi2230.assembly" in cli("capacity", "joint.toml").out


def test_size_finds_the_examples_bolt(document):
    unsized = {"bearing_diameter": None, "chamfer_diameter": None, "hole_diameter": 7, "fastener": "M6"}
    assert run("size", document("B2", **unsized))["values"]["fastener"] == "M16"


@pytest.mark.parametrize("head", [{}, {"head": "flange", "bearing_diameter": 26}])
def test_size_does_not_give_a_smaller_bolt_the_stated_bearing_face(document, head):
    # An M12 presses 63.2 kN into 84.5 mm², which is 748 MPa. With the face of the M16 it would be 239.
    soft = {"flange": {"modulus": 110000, "limiting_pressure": 580}}
    answer = run("size", document("B2", material=soft, load=[{"fx": 3}], chamfer_diameter=None, **head))
    assert answer["values"]["fastener"] == ("M16" if head else None)


def test_size_says_what_became_of_the_keys_of_the_stated_size(document):
    # An M20 has 186 kN on π/4·(27.7² − 22.125²) = 218 mm² under its nut, which is 853 MPa.
    hard = {"flange": {"modulus": 110000, "limiting_pressure": 900}}
    answer = run("size", document("B2", material=hard, load=[{"fx": 12}], endurance_amplitude=40))
    assert answer["values"]["fastener"] == "M20"
    assert answer["values"]["surface_pressure"] == pytest.approx(853, rel=0.005)
    for words in ("stated for M16: bearing_diameter", "chamfer_diameter 22.12 mm", "new size: endurance_amplitude"):
        assert words in answer["message"]


def test_size_keeps_the_longer_engagement_of_a_screw_in_aluminium(document, stack):
    # Class 10.9 needs 2.25 diameters in 6082. The stated M16 has 2.5, so the M12 gets 40 + 30 mm.
    plates = stack(("piston", 40), ("6082-T6", 50, {"tapped": True}))
    data = document("B1", plate=plates, fastener="M16", bolt_length=80, hole_diameter=None, thread_length=None)
    values = run("size", data)["values"]
    assert (values["fastener"], values["bolt_length"]) == ("M12", 70)


def test_an_interface_cannot_be_wider_than_its_plate(example, stack, assert_stopped):
    lug = ("flange", 30, {"edges": {"left": -15, "right": 15, "bottom": -15, "top": 15}})
    assert_stopped(example("B2", plate=stack(lug, ("flange", 30))), "scope", "interface_diameter")
    assert example("B2", plate=stack(lug, ("flange", 30)), interface_diameter=33).verdict == "pass"


def test_fatigue_checked_elsewhere_does_not_excuse_slip_under_a_history(document):
    # B2 has a safety of 1.26, where a shear that alternates needs 1.8.
    Path("steps.csv").write_text("joint,name,fx [kN]\nj,ahead,8.4\nj,astern,-8.4\n", encoding="utf-8")

    def check(*modes):
        data = document("B2", id="j", load=None, checked_elsewhere=["fatigue", "plate-fatigue", *modes])
        return run("check", data | {"load_table": [{"file": "steps.csv", "repeats": 1_000_000}]})

    joint = check()
    assert (joint["verdict"], "Slip under a history" in joint["message"]) == ("incomplete", True)
    assert check("slip")["verdict"] == "pass"


def test_the_shipped_example_passes():
    assert cli("check", EXAMPLES / "vdi" / "machine.toml", "--no-workbook").code == 0


def test_the_bolt_counts_as_preloaded_with_no_preload_stated(example):
    # A closed circle is elastic: 4·M/(z·D) on the furthest bolt. Tipped on its edge it would have 60% of that.
    joint = example("ring", pivot={"left": -105, "right": 105}, load=[{"my": -10_000, "cycles_from": "zero"}])
    assert joint.verdict == "pass"
    assert joint.values["bolt_tension"] == pytest.approx(4 * 10e6 / (15 * 175), rel=0.01)
    assert example("B2", rated_tension=200).message.count("A rated load") == 1
    assert "creep" in [mode.name for mode in example("B2", temperature_rise="20 K").not_checked]


@pytest.mark.parametrize(("when", "verdict"), [("joint.preloaded", "fail"), ("not joint.preloaded", "pass")])
def test_an_override_sees_the_preload_that_the_method_sets(example, when, verdict):
    rules = ruleset(f'[[override]]\nwhen = "{when}"\nstrength_factor = 5', extends="vdi2230-2015")
    assert example("B2", ruleset=rules).verdict == verdict
