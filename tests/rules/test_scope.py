"""Each joint lists what was not checked in it, and what it states that nothing read."""

import pytest

import verifier
from joints import document, edges, judge, link, plate, ruleset, stud
from verifier import InputError, Margin, Mode, check, hookimpl, outside
from verifier.testing import assert_result, lap_joint, verify_joint

CYCLIC = {"fz": 5, "cycles_from": "zero"}


def modes(joint):
    return {mode.name: mode.elsewhere for mode in joint.not_checked}


def test_a_lap_in_shear_is_not_warned_of_prying():
    assert "prying" not in modes(judge(link({"fx": 10})))
    assert {"prying", "punching", "surface-pressure", "clamped-parts"} == modes(judge(stud({"fz": 10}))).keys()


def test_only_a_plate_that_may_be_pressed_may_buckle():
    plates = [plate("link", edges=edges(left=-40, bottom=-50, top=50)), plate("fork", edges=edges(right=40))]
    assert "buckling" not in modes(judge(link({"fx": 10}, plate=plates)))
    [mode] = judge(link({"fx": -10}, plate=plates)).not_checked
    assert (mode.name, mode.reason.endswith('in "link" and "fork".')) == ("buckling", True)


@pytest.mark.parametrize("cells", [2, 1000])
def test_a_mode_is_found_in_any_batch(monkeypatch, cells):
    monkeypatch.setattr("verifier._engine.batches.BATCH_CELLS", cells)
    assert "prying" in modes(judge(link(*[{"fx": 1}] * 5, {"fz": 1}, preload="none")))


def test_a_mode_that_a_check_judges_is_not_listed():
    assert "fatigue" not in modes(judge(stud(CYCLIC)))
    assert "fatigue" in modes(judge(stud(CYCLIC), ruleset=ruleset("[check.fatigue]\nenabled = false")))
    own = check("x.prying", title="Prying", mode="prying")(lambda: Margin(factor=2))
    assert "prying" not in modes(judge(stud({"fz": 10}), plugins=[own]))


def test_a_methods_own_modes_are_listed_only_under_it():
    assert "locking" in modes(judge(stud({"fz": 1}), ruleset="nasa-std-5020b"))
    assert "locking" not in modes(judge(stud({"fz": 1})))


def test_a_ruleset_and_a_plugin_add_to_the_list():
    class Plugin:
        @hookimpl
        def register_modes(self):
            return [Mode("fretting", "Fretting", occurs=lambda load: load.cyclic)]

    options = {"plugins": [Plugin()], "ruleset": ruleset('not_covered = ["Fire"]')}
    assert {"fretting", "Fire"} <= modes(judge(stud(CYCLIC), **options)).keys()
    assert "fretting" not in modes(judge(stud({"fz": 1}), **options))


def test_keys_that_no_check_read_are_listed_and_leave_the_verdict_alone():
    rules = ruleset('[field.run]\nkind = "text"\non = "load"')
    joint = judge(link({"fx": 10, "run": "7b"}, threads="cut", lubricated=True), ruleset=rules)
    assert (joint.verdict, joint.unused) == ("pass", ("threads", "lubricated", "run of the loads"))
    assert judge(stud(CYCLIC, threads="cut")).unused == ()


@pytest.mark.parametrize("rules", ["shigley", "nasa-std-5020b", "en1993-1-8-2005"])
def test_a_key_that_only_the_values_use_is_still_unused(rules):
    joint = verify_joint(
        lap_joint(load={"level": "factored" if "en" in rules else None}, relaxation="5%"), ruleset=rules
    )
    assert "relaxation" in joint.unused


@pytest.mark.parametrize(
    ("keys", "mode"),
    [
        ({"hole_type": "slotted"}, "slot"),
        ({"hole_type": "oversize"}, "oversize-hole"),
        ({"countersink_depth": "5 mm"}, "countersink"),
        ({"plate": {"shear_lag": 0.6}}, "shear-lag"),
        ({"plate": {"block_tension": "non-uniform"}}, "block-tension"),
        ({"rated_tension": "5 kN", "preload": "20 kN"}, "rated-tension"),
        ({"slip_category": "B"}, "slip"),
    ],
)
def test_an_unread_key_that_weakens_holds_the_verdict_back_until_it_is_declared(keys, mode):
    stopped = verify_joint(lap_joint(**keys))
    assert (stopped.verdict, f'checked_elsewhere = ["{mode}"]' in stopped.message) == ("incomplete", True)
    declared = verify_joint(lap_joint(**keys, checked_elsewhere=[mode]))
    assert (declared.verdict, modes(declared)[mode]) == ("pass", True)


@pytest.mark.parametrize(
    "keys",
    [
        {"hole_type": "normal"},
        {"hole_type": "oversize", "hole_diameter": "15 mm"},
        {"plate": {"shear_lag": 1}},
        {"plate": {"block_tension": "uniform"}},
        {"rated_tension": "5 kN"},
        {"end_loaded": False},
    ],
)
def test_an_unread_key_that_cannot_weaken_this_joint_is_only_listed(keys):
    joint = verify_joint(lap_joint(**keys))
    assert (joint.verdict, len(joint.unused)) == ("pass", 1)


def test_a_countersunk_plate_is_not_screened_as_a_plain_one_under_nasa():
    rules = ruleset('[check."nasa5020.*"]\nshear_ratio = 0.6', extends="nasa-std-5020b")
    assert verify_joint(lap_joint(rated_tension="50 kN"), ruleset=rules).verdict == "pass"
    joint = verify_joint(lap_joint(rated_tension="50 kN", countersink_depth="7 mm"), ruleset=rules)
    assert_result(joint, "nasa5020.clamped-parts", part="strap", status="incomplete")


def test_a_stop_of_a_code_names_the_line_that_ends_it():
    stopped = judge(stud(CYCLIC), ruleset="nasa-std-5020b")
    assert 'checked_elsewhere = ["fatigue"]' in stopped.result("nasa5020.scope").message
    assert (stopped.verdict, modes(stopped)["fatigue"]) == ("incomplete", False)
    declared = judge(stud(CYCLIC, checked_elsewhere=["Fatigue"]), ruleset="nasa-std-5020b")
    assert (declared.verdict, modes(declared)["fatigue"]) == ("pass", True)
    assert judge(stud(CYCLIC, checked_elsewhere=["prying"]), ruleset="nasa-std-5020b").verdict == "incomplete"


def test_the_project_declares_a_mode_for_all_its_joints():
    data = document(stud(CYCLIC), project={"checked_elsewhere": ["fatigue"]})
    assert verifier.verify(verifier.load(data, ruleset="nasa-std-5020b")).verdict == "pass"


def test_a_check_that_lacks_data_can_be_declared():
    plates = [plate("link", material="S355", edges=edges(left=-40, bottom=-50, top=50)), plate("frame", 20)]
    joint = link({"fx": 2, "cycles_from": "zero"}, plate=[{**plates[0], "material": "6082-T6"}, plates[1]])
    assert judge(joint).verdict == "incomplete"
    declared = judge(joint | {"checked_elsewhere": ["plate-fatigue"]})
    assert (declared.verdict, modes(declared)["plate-fatigue"]) == ("pass", True)
    assert_result(declared, "plate-fatigue", part="frame", status="pass")


def test_a_declaration_never_silences_a_number_an_error_or_a_check_that_cannot_be_waived():
    assert_result(judge(link({"fx": 99}, checked_elsewhere=["bearing"])), "bearing", status="fail")
    broken = check("x.prying", title="Prying", mode="prying")(lambda: 1 / 0)
    assert judge(stud({"fz": 1}, checked_elsewhere=["prying"]), plugins=[broken]).verdict == "incomplete"
    firm = ruleset('[check."nasa5020.scope"]\nwaivable = false', extends="nasa-std-5020b")
    assert judge(stud(CYCLIC, checked_elsewhere=["fatigue"]), ruleset=firm).verdict == "incomplete"


def test_a_declaration_ends_only_its_own_stop():
    def stops():
        yield outside(True, "One.", "prying")
        yield outside(True, "Two.")

    joint = judge(stud({"fz": 1}, checked_elsewhere=["prying"]), plugins=[check("x.test", title="Test")(stops)])
    assert (joint.verdict, joint.result("x.test").message) == ("incomplete", "Two.")


@pytest.mark.parametrize("name", ["pyring", "scope", "x.ban"])
def test_an_unknown_mode_is_refused(name):
    with pytest.raises(InputError, match="is not a mode"):
        judge(stud({"fz": 1}, checked_elsewhere=[name]))


@pytest.mark.parametrize(
    ("allowed", "verdict"), [("[]", "incomplete"), ('["prying"]', "incomplete"), ('["slot"]', "pass")]
)
def test_a_ruleset_limits_what_may_be_declared_for_those_that_extend_it_too(allowed, verdict):
    ruleset(f"allow_checked_elsewhere = {allowed}", "base.toml")
    rules = ruleset('extends = ["base.toml", "shigley"]', extends=None)
    joint = verify_joint(lap_joint(hole_type="slotted", checked_elsewhere=["slot"]), ruleset=rules)
    assert joint.verdict == verdict
    assert verdict == "pass" or "add checked_elsewhere" not in joint.message


@pytest.mark.parametrize(
    ("rule", "verdict"),
    [
        ('require = "joint.countersink_depth < 9 * mm"', "incomplete"),
        ('capacity = "9 * mm"\ndemand = "joint.countersink_depth"\nadvisory = true', "incomplete"),
        ('when = "joint.countersink_depth > 9 * mm"\ncapacity = "2"\ndemand = "1"', "incomplete"),
        ('capacity = "(8 * mm - joint.countersink_depth) * 12 * mm * 355 * MPa"\ndemand = "bolt.shear"', "pass"),
    ],
)
def test_a_rule_answers_for_a_weakening_key_only_with_a_number_that_decides(rule, verdict):
    joint = verify_joint(lap_joint(countersink_depth="5 mm"), ruleset=ruleset(f'[[rule]]\nid = "x.rule"\n{rule}'))
    assert (joint.verdict, joint.unused) == (verdict, ())


def test_a_ruleset_that_leaves_out_the_main_checks_says_so():
    joint = verify_joint(lap_joint(preload="20 kN"), ruleset=ruleset("[check.proof]", extends=None))
    assert "bolt-shear" in modes(joint)


@pytest.mark.parametrize(
    ("owner", "name", "kind", "value"),
    [
        ("plate", "shape_kind", "text", "flat"),
        ("plate", "countersink_depth", "length", "1 mm"),
        ("load", "rated_tension", "force", "1 kN"),
    ],
)
def test_a_field_that_only_shares_the_name_of_a_weakening_key_stops_nothing(owner, name, kind, value):
    rules = ruleset(f'[field.{name}]\nkind = "{kind}"\non = "{owner}"')
    assert verify_joint(lap_joint(preload="20 kN", **{owner: {name: value}}), ruleset=rules).verdict == "pass"
