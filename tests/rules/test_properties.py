"""Seeded properties of whole runs."""

import copy
import json
from pathlib import Path

import pytest
import tomli_w
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import verifier
import verifier_rulesets
from joints import document, edges, judge, plate, random_joints, tenths
from support import cli
from verifier._engine import batches
from verifier._engine.capacity import capacity

COMPONENTS = ("fx", "fy", "fz", "mx", "my", "mz")
thorough = settings(max_examples=60)


def outcome(joint):
    return {(r.check, r.part): (r.status, r.factor and pytest.approx(r.factor, rel=1e-7)) for r in joint.results}


def plain(joint):
    return {(r.check, r.part): (r.status, r.factor) for r in joint.results}


def scaled(joint, factor):
    return joint | {"load": [load | {key: load[key] * factor for key in COMPONENTS} for load in joint["load"]]}


def moved(joint, place):
    """The joint with `place(axis, value)` for each coordinate."""
    joint = copy.deepcopy(joint)
    for point in (*joint["points"], *(load["at"] for load in joint["load"] if "at" in load)):
        point[:2] = place(0, point[0]), place(1, point[1])
    for stem in (layer["stem"] for layer in joint["plate"] if "stem" in layer):
        stem["x"] = place(0, stem["x"])
    for table in (joint.get("pivot", {}), *(layer["edges"] for layer in joint["plate"])):
        table |= {edge: place(edge in ("bottom", "top"), at) for edge, at in table.items() if at != "none"}
    return joint


def in_other_units(joint):
    other = moved(joint, lambda axis, value: f"{value / 25.4!r} in")
    for layer in other["plate"]:
        layer["thickness"] = f"{layer['thickness'] / 1000!r} m"
    for load in other["load"]:
        load |= {key: f"{load[key] / 4.4482216152605!r} kip" for key in COMPONENTS[:3]}
        load |= {key: f"{load[key] / 1.3558179483314004!r} lbf*ft" for key in COMPONENTS[3:]}
    return other


def mirrored(joint):
    other = moved(joint, lambda axis, value: value if axis else -value)
    for layer in other["plate"]:
        layer["edges"] |= {"left": layer["edges"]["right"], "right": layer["edges"]["left"]}
    for load in other["load"]:
        load |= {key: -load[key] for key in ("fx", "my", "mz")}
    return other


def without_cycles(joint, level):
    loads = [{key: value for key, value in load.items() if key != "cycles_from"} for load in joint["load"]]
    return joint | {"load": [load | {"level": level} for load in loads]}


def as_steelwork(joint, level):
    """The steel codes bring their own pretension. Fatigue is judged on a service load, here in tension alone."""
    joint = without_cycles({key: value for key, value in joint.items() if not key.startswith("preload")}, level)
    cycle = copy.deepcopy(joint["load"][0]) | {"fx": 0, "fy": 0, "mz": 0}
    cycle |= {"name": "cycle", "level": "service", "cycles_from": "zero", "cycle_count": 100_000}
    plates = [layer | {"buckling_length": 150} for layer in joint["plate"]]
    return joint | {"plate": plates, "load": [*joint["load"], cycle]}


def for_vdi(joint):
    """VDI 2230 tightens to its own preload, and carries shear by friction."""
    joint = {key: value for key, value in joint.items() if not key.startswith("preload")}
    joint |= {"grade": "10.9", "shear_transfer": "friction", "friction": 0.3, "roughness": "16 um"}
    joint |= {"tightening_factor": 1.6, "thread_friction": 0.12, "head_friction": 0.12}
    plates = [layer | {"material": "S355"} for layer in joint["plate"]]
    return joint | {"load_eccentricity": 0, "load_introduction": 0.5, "plate": plates}


def for_aisc(joint, level):
    inch = {"M12": "1/2-13", "M16": "5/8-11", "M20": "3/4-10"}
    points = [[x, y, inch[size]] for x, y, size in joint["points"]]
    return as_steelwork(joint, level) | {"fastener": inch[joint["fastener"]], "grade": "A325", "points": points}


def for_nasa(joint):
    return without_cycles(joint, "service") | {"grade": "tested"}


ADAPTED = {
    "shigley": lambda joint: joint,
    "en1993-1-8-2005": lambda joint: as_steelwork(joint, "factored"),
    "vdi2230-2015": for_vdi,
    "aisc360-22-lrfd": lambda joint: for_aisc(joint, "factored") | {"distribution": "instantaneous-centre"},
    "aisc360-22-asd": lambda joint: for_aisc(joint, "service"),
    "nasa-std-5020b": for_nasa,
}
"""For each built-in ruleset, what makes one of `random_joints` a joint that its checks can put numbers to."""

BUILT_IN_RULESETS = sorted(path.stem for path in Path(verifier_rulesets.__file__).parent.glob("*.toml"))
GRADES = {"tested": {"base": "10.9", "shear_strength": 600}}

BRACKET = {
    "id": "j",
    "fastener": "M16",
    "grade": "10.9",
    "preload": "reusable",
    "shear_transfer": "friction",
    "friction": 0.3,
    "points": [[-60, -55, "M16"], [5, -60, "M16"], [70, 10, "M16"], [-50, 65, "M20"]],
    "plate": [
        plate("arm", 12, edges=edges(left=-100, bottom=-110, top=120)),
        plate("frame", 16, edges=edges(-130, 140, -120, 150)),
    ],
    "load": [
        {"name": "a", "fx": 20, "fy": -30, "fz": 40, "mx": 900, "my": -400, "mz": 0, "at": [200, 30, 20]},
        {"name": "b", "fx": -35, "fy": 10, "fz": 15, "mx": 0, "my": 700, "mz": 1500, "cycles_from": "a"},
    ],
}
"""A joint with no symmetry, which nearly every check applies to."""

TEE = BRACKET | {
    "points": [[x, y, "M16"] for x in (-45, 55) for y in (-60, 20, 90)],
    "plate": [
        plate("tee", 14, edges=edges(-85, 100, -100, 125), stem={"x": 5, "thickness": 10, "weld": 6}),
        plate("frame", 30, edges=edges()),
    ],
    "load": [{"name": "a", "fx": 0, "fy": -9, "fz": 90, "mx": 900, "my": 0, "mz": 0, "cycles_from": "zero"}],
}
"""A hanger, for the checks of prying."""

NO_NUMBER_FOR_BRACKET = {"bolt-length", "bolt-spacing", "thread-stripping", "spacer-bending", "vdi2230.engagement"}
"""These need a stated length, a gasket, a tapped plate or a spacer."""


def judge_by(ruleset, joint):
    return verifier.verify(verifier.load(document(joint, grade=GRADES), ruleset=ruleset)).joints[0]


def assert_invariant(ruleset, joint, order, shift):
    joint = ADAPTED[ruleset](joint)
    judged = judge_by(ruleset, joint)
    assert [r.message for r in judged.results if r.status == "error"] == []
    expected = outcome(judged)
    same_joints = {
        "units": in_other_units(joint),
        "order": joint | {"points": [joint["points"][index] for index in order]},
        "origin": moved(joint, lambda axis, value: value + shift[axis]),
        "mirror": mirrored(joint),
    }
    for change, same in same_joints.items():
        assert plain(judge_by(ruleset, same)) == expected, change
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(batches, "BATCH_CELLS", 1)
        assert plain(judge_by(ruleset, joint)) == expected, "batch size"


@pytest.mark.parametrize("ruleset", BUILT_IN_RULESETS)
def test_units_order_origin_mirror_and_batch_size_change_nothing(ruleset):
    @settings(max_examples=40 if ruleset == "shigley" else 12)
    @given(random_joints(), st.data(), st.tuples(tenths(-5000, 5000), tenths(-5000, 5000)))
    def holds(joint, data, shift):
        assert_invariant(ruleset, joint, data.draw(st.permutations(range(len(joint["points"])))), shift)

    holds()
    assert_invariant(ruleset, BRACKET, order=[2, 0, 3, 1], shift=(1234.5, -678.9))
    assert_invariant(ruleset, TEE, order=[2, 0, 5, 3, 1, 4], shift=(1234.5, -678.9))


@pytest.mark.parametrize("ruleset", BUILT_IN_RULESETS)
def test_the_invariance_of_every_check_is_tried_on_a_number(ruleset):
    """A check that is `incomplete` on both sides would be invariant whatever its formula."""
    results = [r for joint in (BRACKET, TEE) for r in judge_by(ruleset, ADAPTED[ruleset](joint)).results]
    checks = {r.check for r in results if not r.check.endswith(".scope")}
    with_numbers = {r.check for r in results if r.factor is not None}
    assert checks - with_numbers <= NO_NUMBER_FOR_BRACKET


@settings(max_examples=10)
@given(random_joints())
def test_the_input_format_changes_nothing(joint):
    Path("j.toml").write_text(tomli_w.dumps(document(joint)), encoding="utf-8")
    assert cli("convert", "j.toml", "j.xlsx", "--force").code == 0
    assert plain(verifier.verify(verifier.load("j.xlsx")).joints[0]) == outcome(judge(joint))


@thorough
@given(random_joints(), st.sampled_from([1.01, 1.5, 4]))
def test_more_load_never_raises_a_factor(joint, more):
    """Overload alone may rise: it changes its formula where the joint opens."""
    before, after = plain(judge(joint)), plain(judge(scaled(joint, more)))
    for key, (status, factor) in before.items():
        if factor is not None and key[0] != "overload":
            assert after[key][1] <= factor * (1 + 1e-9), key
        if status == "fail":
            assert after[key][0] == "fail", key


@settings(max_examples=40)
@given(random_joints())
def test_a_joint_passes_at_its_capacity_and_fails_just_above(joint):
    project = verifier.load(document(joint))
    found = capacity(project._contents.joints[0], project._ruleset)
    assume(found.load_scale)
    assert judge(scaled(joint, found.load_scale)).verdict == "pass"
    above = judge(scaled(joint, found.load_scale * (1 + 1e-6)))
    assert above.result(found.limit.check, found.limit.part).status == "fail"


@settings(max_examples=25)
@given(random_joints())
def test_json_is_strict_and_every_pass_has_its_number(joint):
    verifier.write(verifier.verify(verifier.load(document(joint))), "out.json")
    data = json.loads(Path("out.json").read_text(), parse_constant=pytest.fail)
    for result in data["joints"][0]["results"]:
        if result["status"] in ("pass", "fail"):
            assert result["factor"] >= 0
            assert (result["factor"] >= result["required"]) == (result["status"] == "pass")
        else:
            assert result["factor"] is None
            assert result["message"]
