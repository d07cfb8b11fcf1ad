"""What a whole method needs: all that the user stated, and values of its own."""

import math

import pytest

import verifier
from joints import document, judge, link, plate, ruleset, stud
from verifier import Field, InputError, Margin, NotApplicable, check, hookimpl, quantity
from verifier.testing import assert_result

KN = quantity(1, "kN")
STACK = [plate("washer", 3, side="washer"), plate("lid", 12, material="6082-T6"), plate("base", 20)]


def seen(read, joint):
    values = []

    @check("x.read", title="Read")
    def reader(joint, fastener, grade, plates, bolt, load):
        values.append(read(joint=joint, fastener=fastener, grade=grade, plates=plates, bolt=bolt, load=load))
        raise NotApplicable("It only reads.")

    result = judge(joint, plugins=[reader]).result("x.read")
    assert result.status == "not_applicable", result.message
    return values[0]


def test_a_check_reads_every_layer():
    def read(joint, **_):
        return [(x.name, x.thickness.value, x.washer.value, x.modulus.value, x.family.value) for x in joint.layers]

    assert seen(read, stud({"fz": 1}, plate=STACK)) == [
        ("washer", 3, True, 207_000, "other"),
        ("lid", 12, False, 70_000, "aluminium"),
        ("base", 20, False, 207_000, "other"),
    ]


def test_a_check_reads_torque_temperature_stiffness_and_positions():
    keys = {"torque": 400, "temperature_drop": "30 K", "bolt_stiffness": "900 kN/mm", "member_stiffness": "3 MN/mm"}
    joint = stud({"fz": 1}, preload=None, count=2, points=[[10, -30], [70, 40]], plate=STACK, **keys)

    def read(joint, fastener, **_):
        terms = (joint.torque, joint.temperature_rise, joint.temperature_drop, joint.bolt_stiffness)
        return [term.value for term in (*terms, joint.member_stiffness)], fastener.x.value, fastener.y.value

    values, x, y = seen(read, joint)
    assert values == pytest.approx([400_000, 0, 30, 900_000, 3_000_000])
    assert (x.tolist(), y.tolist()) == ([[10, 70]], [[-30, 40]])


def test_every_key_can_be_read_as_it_is_stated():
    from verifier._read.keys import BUILT_IN

    load = {"name": "wind", "fx": 2, "at": [5, 6], "level": "service", "cycles_from": "zero"}
    joint = link(load, preload="75%", nut_factor="zinc", pivot={"left": -35}, hole_type="normal", tags=["a", "b"])

    def read(joint, plates, load, **_):
        views = {"joint": joint, "plate": plates[0], "load": load}
        names = [(owner, name) for owner in views for name in BUILT_IN[owner]]
        terms = {name: views[owner].stated(name) for owner, name in names if name not in ("scale", "per_fastener")}
        return {name: term.value for name, term in terms.items() if term.known}

    stated = seen(read, joint)
    expected = {"preload": 0.75, "nut_factor": "zinc", "pivot_left": -35, "tags": "a, b"}
    expected |= {"left": -40, "right": math.inf, "material": "steel", "at_y": 6, "cycles_from": "zero", "fx": 2000}
    assert {name: stated[name] for name in expected} == expected
    assert not stated.keys() & {"torque", "bolt_length", "width", "pressure", "pivot_top"}


@pytest.mark.parametrize("name", ["sin", "cos", "tan", "asin", "acos", "atan", "log10"])
def test_functions_in_python_and_in_formulas(name):
    expected = getattr(math, name)(0.5) + 2
    made = check("x.test", title="Test")(lambda: Margin(factor=getattr(verifier, name)(0.5) + 2))
    rules = ruleset(f'[[rule]]\nid = "x.rule"\ncapacity = "{name}(0.5) + 2"\ndemand = "1"')
    joint = judge(stud({"fz": 1}), plugins=[made], ruleset=rules)
    assert_result(joint, "x.test", factor=expected)
    assert_result(joint, "x.rule", factor=expected)


def method(name, constant):
    @check(f"{name}.force", title="Bolt force", required=1)
    def force(joint, bolt):
        own = quantity(constant, "", "Φ", "Load factor")
        total = bolt.force(80 * KN, own).named("F_S", "Force in the bolt")
        joint.report("joint_constant", own)
        joint.report("bolt_force", total)
        joint.report("bolt_force_min", total, least=True)
        return Margin(capacity=200 * KN, demand=total)

    return force


@pytest.mark.parametrize("cells", [2, 1000])
def test_a_method_reports_its_own_values_with_working(monkeypatch, cells):
    monkeypatch.setattr("verifier._engine.batches.BATCH_CELLS", cells)
    loads = ({"fz": pull} for pull in (20, 10, 50, 30, 40))
    joint = judge(stud(*loads), plugins=[method("one", 0.1)], ruleset=ruleset("", extends=None))
    assert [joint.values[name] for name in ("joint_constant", "bolt_force", "bolt_force_min")] == [0.1, 85_000, 81_000]
    assert (joint.value_steps["bolt_force"].symbol, joint.value_steps["bolt_force"].value) == ("F_S", 85_000)
    assert_result(joint, "one.force", factor=200 / 85)


def test_methods_that_disagree_are_both_reported():
    values = judge(stud({"fz": 50}), plugins=[method("one", 0.1), method("two", 0.2)]).values
    assert [values[name] for name in ("joint_constant", "one.joint_constant", "two.joint_constant")] == [0.25, 0.1, 0.2]
    assert (values["bolt_force"], values["two.bolt_force"]) == (85_000, 90_000)


def test_a_rule_that_reads_the_usual_preload_leaves_nasas_alone():
    """Table 3 and Table 1: 100 kN × (1 − 0.35) × (1 − 0.05)."""
    rules = ruleset('[[rule]]\nid = "x.any"\nrequire = "joint.preload_max > 0 * kN"', extends="nasa-std-5020b")
    assert judge(stud({"fz": 1}), ruleset=rules).values["preload_min"] == pytest.approx(61_750)
    both = judge(stud({"fz": 1}), ruleset=ruleset('extends = ["shigley", "nasa-std-5020b"]', extends=None)).values
    assert (both["preload_min"], both["nasa5020.preload_min"]) == (100_000, pytest.approx(61_750))


def test_a_value_that_is_unknown_under_one_load_is_not_reported():
    @check("x.test", title="Test")
    def test(joint, bolt):
        joint.report("force", verifier.incomplete(bolt.tension, bolt.tension > 5 * KN, "Not known."))
        return Margin(factor=9)

    assert "force" not in judge(stud({"fz": 1}, {"fz": 9}), plugins=[test]).values


def declaring(**keys):
    class Plugin:
        @hookimpl
        def register_fields(self):
            return [Field("gap", **{"kind": "length", **keys})]

    return Plugin()


def test_two_plugins_share_a_field_within_the_bounds_of_both():
    plugins = [declaring(help="Gap", most=5), declaring(help="The gap", least=1)]
    assert judge(stud({"fz": 1}, gap=3), plugins=plugins).verdict == "pass"
    for gap in (0.5, 6):
        with pytest.raises(InputError, match="gap"):
            judge(stud({"fz": 1}, gap=gap), plugins=plugins)


@pytest.mark.parametrize("other", [{"kind": "force"}, {"default": "1 mm"}])
def test_fields_that_mean_different_things_clash(other):
    with pytest.raises(InputError, match="another kind, default or choices"):
        judge(stud({"fz": 1}), plugins=[declaring(), declaring(**other)])


@pytest.mark.parametrize(
    ("look_up", "found"),
    [
        (lambda plate, **_: {"steel": 2}.get(plate.material), True),
        (lambda plate, **_: plate.material in {"S355"}, False),
        (lambda joint, **_: joint.count in {1}, True),
        (lambda joint, **_: {2: True}.get(joint.count), False),
        (lambda joint, **_: {False: True}.get(joint.tapped), True),
        (lambda fastener, **_: fastener.diameter / quantity(1, "in") * 25.4 in {20}, True),
        (lambda fastener, **_: fastener.name in {"M20"}, True),
    ],
)
def test_a_term_is_found_in_a_dict_or_a_set(look_up, found):
    assert bool(seen(lambda plates, **views: look_up(plate=plates[0], **views), link({"fx": 1}))) == found


@pytest.mark.parametrize(
    ("function", "status", "says"),
    [
        (lambda fastener: Margin(factor={20: 0.5}.get(fastener.diameter, 9)), "error", "Divide it by its unit"),
        (lambda bolt: Margin(factor={1: 0.5}.get(bolt.shear / KN, 9)), "error", "solved()"),
        (lambda joint: Margin(factor={0.3: 0.5}.get(joint.friction, 9)), "incomplete", "needs friction"),
    ],
)
def test_a_lookup_that_cannot_be_right_never_takes_the_default(function, status, says):
    result = judge(link({"fx": 1}), plugins=[check("x.test", title="Test")(function)]).result("x.test")
    assert (result.status, says in result.message) == (status, True)


def test_fields_on_materials_and_grades_are_inherited_and_asked_for():
    rules = ruleset("""
[field.crush]
kind = "stress"
on = "material"

[field.hardness]
kind = "number"
on = "grade"
default = 300

[material.plain]
base = "S355"
crush = "600 MPa"

[[rule]]
id = "x.crush"
for_each = "plate"
capacity = "plate.crush"
demand = "grade.hardness * MPa"
""")
    joint = link({"fx": 1}, plate=[plate("link", material="bought"), plate("frame", material="S355")])
    data = {**document(joint), "material": {"bought": {"base": "plain"}}}
    [joint] = verifier.verify(verifier.load(data, ruleset=rules)).joints
    assert_result(joint, "x.crush", part="link", factor=2)
    assert 'base = "S355"' in joint.result("x.crush", "frame").message
