"""Factors by class, rules on the stack, waivers of yes/no rules, and the ways round a rule."""

from pathlib import Path

import pytest

import verifier
from joints import document, judge, link, plate, ruleset, stud
from support import EXAMPLES, cli
from verifier import InputError
from verifier.testing import assert_result

PULLED = link({"fx": 10})
CLASSES = """
[field.criticality]
kind = "text"
[[override]]
when = "joint.criticality == 'A'"
strength_factor = 2
[[override]]
when = "fastener.diameter > 16 * mm"
strength_factor = 1.2
"""


def rule(require, more=""):
    return f'[[rule]]\nid = "co.rule"\nrequire = "{require}"\n{more}\n'


def report(text, joint=PULLED, **tables):
    return verifier.verify(verifier.load(document(joint, **tables), ruleset=ruleset(text)))


@pytest.mark.parametrize(
    ("extends", "strength", "usual", "detailing"),
    [
        ("shigley", "bolt-shear", 1.5, "edge-distance"),
        ("en1993-1-8-2005", "en1993.bolt-shear", 1, "en1993.spacing"),
    ],
)
def test_a_class_raises_the_strength_checks_alone_and_the_stricter_wins(extends, strength, usual, detailing):
    rules = ruleset(CLASSES, extends=extends)
    joint = link({"fx": 10, "level": "service"}, {"fx": 14, "level": "factored"})
    for criticality, factor in (("A", 2), ("B", 1.2)):
        judged = judge(joint | {"criticality": criticality}, ruleset=rules)
        assert (judged.result(strength).required, judged.result(detailing).required) == (usual * factor, 1)
        assert "criticality" not in judged.unused


def test_a_strength_factor_leaves_the_preload_and_rules_of_practice_alone():
    rules = "".join(
        f'[[rule]]\nid = "co.{id}"\ncapacity = "{capacity}"\ndemand = "{demand}"\n'
        for id, capacity, demand in (("load", "9 * kN", "bolt.tension"), ("size", "fastener.diameter", "mm"))
    )
    joint = report(f"strength_factor = 2\n[check.separation]\nstrength_factor = 1\n{rules}", stud({"fz": 1})).joints[0]
    checks = ("proof", "overload", "separation", "co.load", "co.size")
    assert [joint.result(check).required for check in checks] == [1, 3, 1.5, 2, 1]


@pytest.mark.parametrize(
    ("keys", "says"),
    [
        ({}, "needs criticality"),
        ({"criticality": "B", "count": None, "points": [[0, -20], [0, 20, "M12"]]}, "only some of the fasteners"),
    ],
)
def test_a_condition_that_is_not_known_stops_the_joint(keys, says):
    joint = report(f'{CLASSES}\n[check."*"]\nadvisory = true\n[check.bearing]\nadvisory = false', PULLED | keys).joints[
        0
    ]
    assert joint.verdict == "incomplete"
    assert says in joint.result("ruleset.conditions").message


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ('[[override]]\nwhen = "load.fx > 0"', "cannot choose an override"),
        ('[[override]]\nwhen = "joint.count"', "true or false"),
        ('[[override]]\nwhen = "true"\ntag = "x"', "either tag or when"),
        ("strength_factor = 0.9", "at least 1"),
        (rule("joint.tags == 'x'"), "'outdoor' in joint.tags"),
        (rule("neighbour.tapped", 'for_each = "plate"'), 'for_each = "pair"'),
        (rule("plate.force > 0", 'for_each = "layer"'), 'for_each = "plate"'),
        (rule("lookup('absent', 1) > 0"), 'no table "absent"'),
        ('[field.duty]\nkind = "text"\nrequired = true', "duty: it is missing"),
    ],
)
def test_faults_are_refused(text, says):
    with pytest.raises(InputError, match=says):
        report(text)


def test_layers_and_pairs_take_in_the_washers():
    stack = [
        plate("washer", 2, side="washer", material="316"),
        plate("a", material="6082-T6"),
        plate("b", material="S355"),
    ]
    pairs = rule("not (plate.family == 'stainless' and neighbour.family == 'aluminium')", 'for_each = "pair"')
    layers = rule("plate.family == grade.family", 'for_each = "layer"')
    for text, expected in (
        (pairs, {"washer on a": "fail", "a on b": "pass"}),
        (layers, {"washer": "pass", "a": "fail", "b": "fail"}),
    ):
        results = report(text, PULLED | {"plate": stack, "grade": "A4-70"}).joints[0].results
        assert {result.part: result.status for result in results if result.check == "co.rule"} == expected
        assert_result(report(text, stud({"fz": 1})).joints[0], "co.rule", status="incomplete")


@pytest.mark.parametrize(("family", "status"), [(None, "incomplete"), ("other", "pass"), ("aluminium", "fail")])
def test_an_own_material_must_state_its_family_to_a_rule_on_families(family, status):
    own = {"steel": {"yield_strength": 300} | ({"family": family} if family else {})}
    judged = report(rule("plate.family != 'aluminium'", 'for_each = "plate"'), material=own)
    assert_result(judged.joints[0], "co.rule", status=status)


ADDED = {"base": "12.9", "shear_strength": 730}
RESTATED = {"base": "12.9", "tensile_strength": 2000}


@pytest.mark.parametrize(
    ("name", "own", "banned", "allowed"),
    [
        ("12.9", ADDED, True, True),
        ("class 12.9", ADDED, True, True),
        ("Gr 12.9", ADDED, True, True),
        ("12.9", RESTATED, True, False),
        ("Gr 12.9", RESTATED, True, False),
        ("12.9", {"base": "8.8"}, True, False),
        ("12.9", {"tensile_strength": 1220}, True, False),
        ("12.9", ADDED | {"family": "stainless"}, True, False),
        ("8.8", {"base": "12.9"}, True, False),
        ("mine", ADDED, True, False),
        ("mine", RESTATED, False, False),
    ],
)
def test_a_files_own_grade_lifts_no_ban_and_joins_no_list(name, own, banned, allowed):
    def status(text):
        return report(text, PULLED | {"grade": name}, grade={name: own}).joints[0].result("co.rule").status

    assert (status(rule("grade.name != '12.9'")) == "fail") == banned
    assert (status(rule("false", "when = \"grade.name == '12.9'\"")) == "fail") == banned
    assert (status(rule("grade.name in ['12.9']")) == "pass") == allowed
    table = '[table.t]\nrows = [["12.9", true]]\n'
    assert status(table + rule("lookup('t', grade.name)")) == ("pass" if allowed else "incomplete")


@pytest.mark.parametrize(
    ("own", "status"),
    [
        ({"base": "S690", "yield_strength": 760}, "fail"),
        ({"base": "S690", "shear_strength": 400}, "pass"),
        ({"yield_strength": 700, "tensile_strength": 800}, "pass"),
    ],
)
def test_a_later_built_in_name_is_listed_unless_the_file_restates_that_entry(own, status):
    joint = PULLED | {"plate": [plate("a", material="S690"), plate("b", material="S690")]}
    judged = report(rule("plate.material == 'S690'", 'for_each = "plate"'), joint, material={"S690": own})
    assert_result(judged.joints[0], "co.rule", status=status)


@pytest.mark.parametrize("name", ["mine", "12.9 (redefined)"])
def test_a_rule_that_names_a_files_own_grade_means_it(name):
    key = name.split()[0]
    judged = report(rule(f"grade.name == '{name}'"), PULLED | {"grade": key}, grade={key: ADDED})
    assert_result(judged.joints[0], "co.rule", status="pass")
    assert judged.notes == ()


@pytest.mark.parametrize(
    ("require", "status"),
    [
        ("grade.name != 'A490'", "fail"),
        ("grade.standard != 'A490'", "fail"),
        ("grade.name == 'A490M'", "pass"),
        ("grade.standard == 'A490M'", "pass"),
    ],
)
def test_a_ban_on_a490_covers_a490m(require, status):
    assert_result(report(rule(require), PULLED | {"grade": "A490M"}).joints[0], "co.rule", status=status)


@pytest.mark.parametrize(
    ("require", "says"),
    [
        ("plate.material != '6082-T66'", '"6082-T66", which no known'),
        ("plate.material != 'aluminium'", "plate.family"),
        ("plate.material != '6082'", "matches only 6082-T4"),
        ("'12.8' != grade.name", '"12.8"'),
        ("fastener.name not in ['M12', 'M13']", 'names "M13"'),
    ],
)
def test_a_name_that_matches_nothing_is_noted(require, says):
    [note] = report(rule(require, 'for_each = "plate"')).notes
    assert says in note


TAGS = "".join(
    f'[[override]]\ntag = "{tag}"\ndesign_factor = 3\n' for tag in ("class-A", "lifting", "zone 1", "SIL-II")
)
TAGS += rule("'outdoor' not in joint.tags")


@pytest.mark.parametrize("tag", ["class-C", "Class-c", "classC", "zone 2", "SIL-III", "painted"])
def test_a_tag_that_nothing_knows_is_noted(tag):
    [note] = report(TAGS, PULLED | {"tags": [tag]}).notes
    assert f'"{tag}" (j)' in note


@pytest.mark.parametrize("tag", ["liftng", "clas-A", "class A", "class_a", "classa", "outdor", "zone1"])
def test_a_misspelt_tag_is_refused(tag):
    with pytest.raises(InputError, match="may be a typo for"):
        report(TAGS, PULLED | {"tags": [tag]})


def test_a_formula_asks_for_a_tag():
    judged = report(TAGS, PULLED | {"tags": ["Outdoor"]})
    assert (judged.joints[0].result("co.rule").status, judged.notes) == ("fail", ())


WAIVER = {"joint": "j", "check": "co.rule", "reason": "Tested", "approved_by": "Lead", "expires": "2099-12-31"}
WAIVER["max_utilisation"] = 1


@pytest.mark.parametrize(
    ("more", "status"),
    [
        ("", "fail"),
        ('[check."co.rule"]\nwaivable = true', "fail"),
        ("yes_no_waivable = true", "waived"),
        ('[check."co.*"]\nyes_no_waivable = true', "waived"),
        ('yes_no_waivable = true\n[check."*"]\nwaivable = false', "fail"),
        ('yes_no_waivable = true\n[[override]]\nwhen = "true"\ncheck."co.rule".yes_no_waivable = false', "fail"),
    ],
)
def test_a_yes_no_rule_is_waived_only_by_the_opt_in(more, status):
    assert_result(report(rule("false", more), waiver=[WAIVER]).joints[0], "co.rule", status=status)


def test_the_waiver_of_a_yes_no_rule_hides_no_margin():
    Path("both.py").write_text(
        "from verifier import Margin, Requirement, check\n"
        "@check('co.rule', title='Both')\n"
        "def both():\n    return [Requirement(holds=False), Margin(factor=0.5)]\n",
        encoding="utf-8",
    )
    rules = ruleset('[check."co.rule"]\nyes_no_waivable = true')
    project = verifier.load(document(PULLED, waiver=[WAIVER]), ruleset=rules, plugins=["both.py"])
    assert_result(verifier.verify(project).joints[0], "co.rule", status="fail", factor=0.5)


ACME = EXAMPLES / "acme-rules"
SOUND = {"criticality": "C", "fastener": "M12x40", "torque": 84, "count": None, "points": [[0, -20], [0, 20]]}


def acme_plates(first="S355", second="S355", **keys):
    return [plate("a", material=first, edge_distance=20, width=100), plate("b", material=second, **keys)]


def under_acme(**keys):
    joint = link({"fx": 2}) | SOUND | {"plate": acme_plates()} | keys
    project = verifier.load(document(joint), ruleset="acme", plugins=[ACME / "acme_rules" / "__init__.py"])
    return verifier.verify(project).joints[0]


@pytest.mark.parametrize(
    ("keys", "check", "status"),
    [
        ({"plate": acme_plates("6082-T6")}, "acme.edge-distance", "fail"),
        ({"grade": "12.9", "coating": "plain", "tags": ["outdoor"]}, "acme.embrittlement", "fail"),
        ({"plate": acme_plates(tapped=True)}, "acme.engagement", "fail"),
        ({"plate": acme_plates(second="1.4401", tapped=True)}, "acme.engagement", "incomplete"),
        ({"torque": 79}, "acme.torque", "fail"),
        ({"torque": 89}, "acme.torque", "fail"),
        ({"fastener": "M12x34"}, "acme.protrusion", "fail"),
        ({"points": [[0, -15], [0, 15]]}, "acme.wrench", "fail"),
        ({"plate": acme_plates("1.4401", "1.4401"), "tags": ["outdoor"]}, "acme.galvanic-fastener", "fail"),
        ({"plate": acme_plates("6082-T6", "1.4401"), "tags": ["outdoor"]}, "acme.galvanic-layers", "fail"),
        ({"service_temperature": "350 °C"}, "bolt-shear", "incomplete"),
        ({"plate": acme_plates("S275")}, "acme.listed-material", "fail"),
        ({"criticality": "A"}, "acme.class-a", "fail"),
        ({"fastener": "M10x40"}, "acme.preferred-size", "advisory"),
    ],
)
def test_each_rule_of_the_example_stops_its_joint(keys, check, status):
    assert_result(under_acme(**keys), check, status=status)


def test_the_example_passes_sound_joints():
    joint = under_acme(criticality="A", locking="wire", tags=["outdoor"])
    assert (joint.verdict, joint.result("bolt-shear").required) == ("pass", 4)
    project = verifier.load(ACME / "joints.toml", plugins=[ACME / "acme_rules" / "__init__.py"])
    assert verifier.verify(project).verdict == "pass"


@pytest.mark.parametrize(
    ("id", "extends"),
    [
        ("en1993.t-stub", "en1993-1-8-2005"),
        ("aisc360.prying", "aisc360-22-lrfd"),
        ("vdi2230.slip", "vdi2230-2015"),
        ("vdi2230.slip", "shigley"),
        ("shigley.scope", "shigley"),
        ("spacer-bending", "shigley"),
    ],
)
def test_a_rule_takes_the_place_of_a_later_built_in_check(id, extends):
    theirs = f'level = "all"\n[[rule]]\nid = "{id}"\ncapacity = "9 * kN"\ndemand = "bolt.shear"\n'
    ruleset(theirs, "first.toml", extends="")
    ruleset(f'extends = ["first.toml", "{extends}"]', "both.toml", extends="")
    for rules in (ruleset(theirs, extends=extends), "both.toml"):
        run = verifier.verify(verifier.load(document(PULLED), ruleset=rules))
        assert_result(run.joints[0], id, status="fail", factor=0.9)
        assert any(f'"{id}" is your own' in note for note in run.notes)
        assert run.rules.checks[id].plugin is None


@pytest.mark.parametrize("id", ["spacer-bending", "vdi2230.slip"])
def test_the_listings_show_the_rule_and_not_the_check_whose_place_it_takes(id):
    rules = ruleset(f'[[rule]]\nid = "{id}"\ntitle = "Our limit"\ncapacity = "9 * kN"\ndemand = "bolt.shear"\n')
    listed = cli("checks", "--ruleset", rules, "--json", "-").json["checks"]
    assert [(c["title"], c["plugin"], c["enabled"]) for c in listed if c["id"] == id] == [("Our limit", None, True)]
    assert "Our limit" in cli("explain", id, "--ruleset", rules).out


def test_settings_for_the_built_in_check_do_not_stick_to_the_rule():
    ours = '[check.spacer-bending]\nadvisory = true\n[[override]]\ntag = "x"\ncheck.spacer-bending.enabled = false'
    theirs = '[[rule]]\nid = "spacer-bending"\nrequire = "false"\n'
    parent = ruleset(ours, "parent.toml")
    assert judge(PULLED | {"tags": ["x"]}, ruleset=ruleset(theirs, extends=parent)).verdict == "fail"
    for taken in (theirs * 2, theirs.replace("spacer-bending", "bearing")):
        with pytest.raises(InputError, match="exists already"):
            report(taken)


def test_a_mode_that_a_check_covers_is_not_listed_as_uncovered():
    declared = verifier.check("co.seal", title="Seal", covers=["leakage"])
    check = declared(lambda joint: verifier.Requirement(holds=joint.count > 0))
    for plugins, listed in (([], True), ([check], False)):
        run = verifier.verify(verifier.load(document(PULLED), plugins=plugins))
        assert ("Gasket seating and leakage" in run.rules.not_covered) == listed


HOLES = '[field.hole_type]\nkind = "text"\nchoices = ["normal", "oversize", "slotted"]\ndefault = "{}"\n'


@pytest.mark.parametrize(
    ("text", "keys", "verdict"),
    [
        (HOLES.format("slotted"), {}, "incomplete"),
        (HOLES.format("slotted") + rule("joint.hole_type != 'oversize'"), {}, "incomplete"),
        (HOLES.format("slotted"), {"hole_type": "normal"}, "pass"),
        (HOLES.format("slotted"), {"checked_elsewhere": ["slot"]}, "pass"),
        (HOLES.format("normal"), {}, "pass"),
        ('[field.countersink_depth]\nkind = "length"\ndefault = "0 mm"', {}, "pass"),
        ('[field.countersink_depth]\nkind = "length"\ndefault = "3 mm"', {}, "incomplete"),
        ('[field.shear_lag]\nkind = "number"\non = "plate"\ndefault = 0.6', {}, "incomplete"),
        ('[field.slip_category]\nkind = "text"\nchoices = ["B", "C"]\ndefault = "B"', {}, "pass"),
    ],
)
def test_a_rulesets_default_weakens_a_joint_as_a_stated_value_does(text, keys, verdict):
    assert report(text, PULLED | keys).verdict == verdict


def test_a_default_that_a_check_allows_for_stops_nothing():
    rules = ruleset(HOLES.format("slotted"), extends="en1993-1-8-2005")
    plates = [plate(name, material="S355") for name in "ab"]
    joint = link({"fx": 10, "level": "factored"}, plate=plates)
    assert "no check here allows" not in judge(joint, ruleset=rules).message


def test_the_listing_of_a_ruleset_has_its_rows_and_what_may_be_checked_elsewhere():
    rules = ruleset('allow_checked_elsewhere = []\n[table.room]\nunit = "in"\nrows = [["M12", "8.8", 2]]')
    assert ["M12", "8.8", "2", "in"] in map(str.split, cli("ruleset", rules).out.splitlines())
    settings = cli("ruleset", rules, "--json", "-").json["settings"]
    assert {"check": None, "setting": "allow_checked_elsewhere", "value": "nothing", "from": "rules"} in settings
