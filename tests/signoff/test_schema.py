import functools
import json
import re
from pathlib import Path
from typing import get_args, get_type_hints

import pytest
import tomli
from jsonschema import Draft7Validator

from signoff.sample import FAILING, INCOMPLETE, JOINT, RULES, record, waiver, write
from support import CASES, EXAMPLES, ROOT, cli
from verifier._read.keys import BUILT_IN
from verifier._read.toml import SHEET_ONLY
from verifier._results.report import WaiverUse
from verifier._rulesets import ruleset_keys

FILES = {
    path: tomli.loads(path.read_text(encoding="utf-8"))
    for folder in (EXAMPLES, CASES, ROOT / "rulesets")
    for path in sorted(folder.rglob("*.toml"))
    if path.name != "pyproject.toml" and "expect exit=2" not in path.read_text(encoding="utf-8")
}
JOINT_FILES = [path for path, data in FILES.items() if isinstance(data.get("joint"), list)]
RULESETS = [
    path
    for path, data in FILES.items()
    if data.keys() & {"extends", "check", "rule"} and not data.keys() & {"joint", "loads", "columns", "fixed"}
]


def schema(kind, *options):
    ran = cli("schema", kind, *options)
    assert ran.code == 0, ran.err
    return ran.json


lasting_schema = functools.cache(schema)
"""For files that no test writes."""


def faults(document, against):
    return [f"{error.json_path}: {error.message[:200]}" for error in Draft7Validator(against).iter_errors(document)]


def closed(node):
    """The schema with no room for further keys, so that a key that it lacks is noticed."""
    if not isinstance(node, dict):
        return node
    return {key: closed(value) for key, value in node.items()} | (
        {"additionalProperties": False} if "properties" in node else {}
    )


@pytest.mark.parametrize("kind", ["joint", "ruleset", "results"])
def test_each_is_a_schema_and_can_be_written_to_a_file(kind):
    assert cli("schema", kind, "-o", "out.json").out == ""
    written = json.loads(Path("out.json").read_text())
    Draft7Validator.check_schema(written)
    assert written == schema(kind)


def test_the_examples_and_cases_are_found():
    assert len(JOINT_FILES) > 30
    assert len(RULESETS) > 5


@pytest.mark.parametrize("path", JOINT_FILES, ids=lambda path: path.name)
def test_every_example_and_case_fits_and_so_do_its_results(path):
    data, options = FILES[path], []
    named = data.get("ruleset", "shigley")
    for plugin in path.parent.glob("*/__init__.py"):  # An example of a company's package, which is not installed.
        options += ["--plugin", plugin]
    ruleset = path.parent / named if named.endswith(".toml") else named
    joints = lasting_schema("joint", "--ruleset", ruleset, *options)
    assert faults(data, joints) == faults(json.loads(json.dumps(data, default=str)), joints) == []
    results = cli("check", path, "--no-workbook", "--json", "-", *options).json
    assert faults(results, closed(lasting_schema("results"))) == []


@pytest.mark.parametrize("path", RULESETS, ids=lambda path: path.name)
def test_every_ruleset_fits(path):
    assert faults(FILES[path], schema("ruleset")) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("hole_diameter", "hole_diamter"),
        ('grade = "10.9"', ""),
        ('"8 mm"', "-8"),
        ('"8 mm"', '"thick"'),
        ("false", '"perhaps"'),
        ('edges = "none"', "edges = { lfet = 0 }"),
        ('edges = "none"', "left = 0"),
        ('[0, "20 mm"]', "[0]"),
        ('fx = "20 kN"', 'fx = "20 kN", level = "ultimate"'),
        ('fx = "20 kN"', 'fx = "20 kN", at = 3'),
        ('"2099-12-31"', '"31.12.2099"'),
        ('"2099-12-31"', "2099"),
        ("max_utilisation = 1.2", "max_utilisation = 0.9"),
        ("[[joint]]", "format = 2\n[[joint]]"),
    ],
)
def test_it_refuses_what_the_reader_refuses_in_a_joint_file(old, new):
    text = (JOINT + waiver()).replace(old, new)
    assert cli("check", write("joints.toml", text), "--no-workbook").code == 2
    assert faults(tomli.loads(text), schema("joint"))


@pytest.mark.parametrize(
    "text",
    [
        "design_facter = 2",
        "minimum_design_factor = 0.5",
        '[check.fatigue]\ncriterion = "guess"',
        "[check.bearing]\nreqired = 2",
        '[[rule]]\ntitle = "No id"',
        '[field.coating]\nkind = "colour"',
        '[[override]]\ntag = "a"\n[override.check.bearing]\nenabled = "perhaps"',
    ],
)
def test_it_refuses_what_the_reader_refuses_in_a_ruleset(text):
    assert cli("ruleset", write("rules.toml", RULES + text)).code == 2
    assert faults(tomli.loads(RULES + text), schema("ruleset"))


def test_company_fields_come_with_their_ruleset():
    fields = '[field.coating]\nkind = "text"\nchoices = ["zinc"]\n[field.heat]\nkind = "temperature"\non = "load"\n'
    write("rules.toml", RULES + fields)
    text = JOINT.replace("grade =", 'coating = "zinc"\ngrade =').replace("fx =", 'heat = "-5 C", fx =')
    own = schema("joint", "--ruleset", "rules.toml")
    assert faults(tomli.loads(RULES + fields), schema("ruleset")) == faults(tomli.loads(text), own) == []
    assert len(faults(tomli.loads(text), schema("joint"))) == 2
    assert len(faults(tomli.loads(text.replace("zinc", "gold")), own)) == 1


def test_a_ruleset_may_map_its_lists_and_give_its_materials_its_own_fields():
    text = (
        '[field.allowed]\nkind = "stress"\non = "material"\n[material.own]\nbase = "S355"\nallowed = "99 MPa"\n'
        '[material_list]\nfile = "list.csv"\ncolumns = { Werkstoff = "name" }\n'
    )
    write("list.csv", "Werkstoff,Allowed [MPa]\nS235,80\n")
    assert cli("ruleset", write("rules.toml", RULES + text)).code == 0
    assert faults(tomli.loads(RULES + text), schema("ruleset")) == []


def test_no_key_is_left_out():
    named = set(re.findall(r'"(\w+)": \{', json.dumps(schema("joint"))))
    for table, keys in BUILT_IN.items():
        assert keys.keys() - SHEET_ONLY.get(table, {}).keys() <= named
    assert schema("ruleset")["properties"].keys() == {*ruleset_keys.HEAD, *ruleset_keys.LISTS, *ruleset_keys.TABLES}
    state = schema("results")["properties"]["waivers"]["items"]["properties"]["state"]
    assert state["enum"] == list(get_args(get_type_hints(WaiverUse)["state"]))


def test_records_capacities_and_sizes_fit_the_results_schema():
    results = schema("results")
    assert faults(record(FAILING + INCOMPLETE.replace('"lap"', '"b"') + waiver()), results) == []
    assert faults(cli("capacity", "joints.toml", "--json", "-").json, results) == []
    assert faults(cli("size", "joints.toml", "--vary", "fastener", "--json", "-").json, results) == []
