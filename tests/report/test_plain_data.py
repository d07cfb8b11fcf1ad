"""The report is plain, public data: it pickles, and the built-in writers read nothing else."""

import ast
import copy
import io
import math
import pickle
import re
import subprocess
import sys
from pathlib import Path

import attrs
import numpy as np
import pytest

import verifier
import verifier.report
from joints import document, link, ruleset
from support import CASES, EXAMPLES, ROOT, cli
from verifier._engine.stated import inputs_of
from verifier._views.fields import Declared
from verifier.report import formula_text

FORMATS = ("json", "xlsx", "html", "xml")
PLUGIN = """
import verifier

@verifier.check("acme.cap", title="Cap")
def cap(bolt):
    limit = verifier.quantity(90, "kN", "F_cap", "Cap")

    def diagram(at):
        line = ((x, at(limit)) for x in (0, 1))
        return verifier.Diagram(title="Cap", x_label="x", y_label="F", kinds=("number", "force"), lines={"cap": line})

    return verifier.Margin(capacity=limit, demand=bolt.shear, diagram=diagram)

@verifier.hookimpl
def register_writers():
    return {"said": lambda report, path: path.write_text(f"{report.options.fingerprint} {report.options.paper}")}
"""
RULES = """
[field.duty]
on = "load"
kind = "text"

[[rule]]
id = "acme.thick"
for_each = "plate"
capacity = "plate.thickness"
demand = "fastener.diameter / 4"

[[override]]
tag = "outdoor"
design_factor = 3
"""


def company_report():
    Path("cap.py").write_text(PLUGIN)
    joint = link({"fx": 10, "duty": "rare"}, {"fx": 5, "cycles_from": "load 1"}, tags=["outdoor"])
    return verifier.verify(verifier.load(document(joint), ruleset=ruleset(RULES), plugins=["cap.py"]))


def report_of(name):
    if name == "company":
        return company_report()
    return verifier.verify(verifier.load(name))


PROJECTS = [
    "company",
    EXAMPLES / "failing.toml",
    EXAMPLES / "codes" / "bracket.toml",
    CASES / "signoff" / "waived.toml",
]


@pytest.mark.parametrize("name", PROJECTS, ids=lambda name: Path(name).stem)
def test_a_pickled_report_gives_the_same_files(name):
    report = report_of(name)
    thawed = pickle.loads(pickle.dumps(report))
    for suffix in FORMATS:
        verifier.write(report, f"before.{suffix}")
        verifier.write(thawed, f"after.{suffix}")
        assert Path(f"after.{suffix}").read_bytes() == Path(f"before.{suffix}").read_bytes(), suffix


def test_another_process_writes_it_without_the_plugin():
    report = company_report()
    Path("report.pickle").write_bytes(pickle.dumps(report))
    Path("cap.py").unlink()
    code = "import pickle, verifier; verifier.write(pickle.load(open('report.pickle', 'rb')), 'there.html')"
    subprocess.run([sys.executable, "-c", code], check=True)
    verifier.write(report, "here.html")
    assert Path("there.html").read_bytes() == Path("here.html").read_bytes()
    assert "acme.cap" in Path("there.html").read_text(encoding="utf-8")


def test_only_data_is_pickled():
    named = set()

    class Listing(pickle.Unpickler):
        def find_class(self, module, name):
            named.add((module, name))
            return super().find_class(module, name)

    Listing(io.BytesIO(pickle.dumps(company_report()))).load()
    ours = {name for module, name in named if module.startswith("verifier")}
    helpers = {"Deferred", "FinalSteps", "Live", "LoadCases", "Loads", "Units", "Unit", "Dimension", "Diagram"}
    assert ours - helpers <= set(verifier.report.__all__)
    others = {module.split(".")[0] for module, _ in named} - {"verifier"}
    assert others <= {"numpy", "datetime", "pathlib"}


def test_a_pickled_report_is_never_written_over_its_input(monkeypatch):
    Path("in").mkdir()
    Path("in/joints.toml").write_bytes((EXAMPLES / "failing.toml").read_bytes())
    data = pickle.dumps(report_of("in/joints.toml"))
    monkeypatch.chdir("in")
    Path("link.json").hardlink_to("joints.toml")
    with pytest.raises(verifier.InputError, match="is an input of this run"):
        verifier.write(pickle.loads(data), "link.json")


def test_what_a_pickled_report_cannot_write_is_a_clear_error():
    thawed = pickle.loads(pickle.dumps(company_report()))
    with pytest.raises(verifier.InputError, match="Verify the project again"):
        verifier.write(thawed, "forces.csv")
    with pytest.raises(verifier.InputError, match="not a report format"):
        verifier.write(thawed, "out.txt", "said")
    assert not {"forces.csv", "out.txt"} & {path.name for path in Path().iterdir()}


@pytest.mark.parametrize("copied", [lambda report: report, copy.copy, copy.deepcopy])
def test_a_writer_gets_every_fasteners_forces(copied):
    report = copied(verifier.verify(verifier.load(document(link({"fx": 6, "fy": 8})))))
    [forces] = report.forces("j")
    assert (forces.loads, forces.shear.tolist(), forces.fails.tolist()) == (["load 1"], [[10_000]], [[False]])
    assert forces.factors["bearing"][0, 0] == pytest.approx(300 * 10 * 20 / 10_000)


def test_a_writer_gets_the_options_and_the_fingerprint():
    Path("cap.py").write_text(PLUGIN)
    options = ["--plugin", "cap.py", "--no-workbook", "--record", "r.json", "--paper", "a4"]
    cli("check", EXAMPLES / "failing.toml", *options, "--report", "said", "said.txt")
    fingerprint, paper = Path("said.txt").read_text().split()
    assert paper == "a4"
    assert f'"fingerprint": "{fingerprint}"' in Path("r.json").read_text(encoding="utf-8")


def test_the_working_is_steps_in_order():
    joint = verifier.verify(verifier.load(document(link({"fx": 10})))).joint("j")
    working = joint.result("bearing", "link").working
    assert formula_text(working.demand, joint.units) == "F_h/(t_1·d)"
    assert formula_text(working.demand, joint.units, values=True) == "10 kN / (10 mm × 20 mm)"
    assert (working.outcome.operation, working.outcome.operands) == ("/", (working.capacity, working.demand))
    assert (working.outcome.value, working.required.value, working.steps[-1]) == (6, 1.5, working.outcome)
    assert {type(step.value) for step in working.steps} == {float}


def test_the_inputs_and_the_geometry():
    joint = company_report().joint("j")
    first, second = joint.inputs.loads
    assert [(entry.key, entry.value) for entry in first.entries] == [("fx", 10_000), ("duty", "rare")]
    assert (first.cycles_from, second.cycles_from) == (None, 0)
    assert [plate.edges["left"] for plate in joint.geometry.plates] == [-40, -math.inf]
    assert (joint.geometry.fasteners[0].hole, joint.geometry.shear_planes) == (22, (10,))
    assert joint.drawn_load.shear == ((joint.drawn_load.applied[0], 0),)


def test_many_loads_stay_in_columns():
    count = 20_000
    project = verifier.add_loads(verifier.load(document(link({"fx": 1}))), "j", fx=np.arange(1.0, count + 1))
    data = pickle.dumps(verifier.verify(project))
    loads = pickle.loads(data).joint("j").inputs.loads
    assert (len(loads), loads[-1].entries[0].value) == (count + 1, count)
    assert len(data) < 150 * count


WRITERS = ROOT / "verifier" / "_report"
NOT_WRITERS = {"kept.py", "formats.py", "design.py", "listings.py", "schema.py", "joint_files"}
"""They choose a writer, or show something other than a report."""


def writer_files(pattern):
    return [path for path in WRITERS.rglob(pattern) if path.relative_to(WRITERS).parts[0] not in NOT_WRITERS]


def test_writers_import_nothing_that_runs_checks():
    for path in writer_files("*.py"):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
        forbidden = r"verifier\.(_engine|_mechanics|_views|_plugins|_rulesets|_results\.holders)"
        assert [module for module in modules if re.match(forbidden, module)] == [], path


def test_writers_read_no_private_attribute():
    for path in writer_files("*.py") + writer_files("*.html"):
        reads = re.findall(r"(\w*[\w)\]])\.(_[a-z]\w*)", path.read_text(encoding="utf-8"))
        private = {name for owner, name in reads if owner not in ("self", "verifier")}
        assert private <= {"_replace", "_get_xf_index"}, path


def test_every_attribute_of_the_reports_own_classes_is_documented():
    for name in set(verifier.report.__all__) - {"Result", "formula_text"}:
        kind = getattr(verifier.report, name)
        public = [field.name for field in attrs.fields(kind) if field.name[0] != "_" and not field.inherited]
        assert [name for name in public if f"`{name}`" not in kind.__doc__] == [], kind


def test_the_writer_of_the_manual_runs():
    page = (ROOT / "docs" / "writers.md").read_text(encoding="utf-8")
    Path("notes.py").write_text(page.split("```python\n")[1].split("```")[0], encoding="utf-8")
    options = ["--no-workbook", "--plugin", "notes.py", "--report", "notes", "out.txt"]
    assert cli("check", EXAMPLES / "failing.toml", *options).code == 1
    assert "Factor of safety: n = " in Path("out.txt").read_text(encoding="utf-8")


def test_the_inputs_list_a_field_in_place_of_the_key_that_it_shadows():
    rules = ruleset('[field.locations]\nkind = "length"\n')
    joint = verifier.verify(verifier.load(document(link({"fx": 10}, locations=5)), ruleset=rules)).joint("j")
    assert [entry.text(joint.units) for entry in joint.inputs.joint if entry.key == "locations"] == ["5 mm"]


def test_the_inputs_list_the_fields_of_a_grade():
    [joint] = verifier.load(document(link({"fx": 10})))._contents.joints
    joint = attrs.evolve(joint, grade=attrs.evolve(joint.grade, fields={"limit": 500.0}))
    inputs = inputs_of(joint, {("grade", "limit"): Declared(verifier.Field("limit", "stress"))})
    entry = inputs.materials[0].entries[-1]
    assert (entry.key, entry.text(joint.units)) == ("limit", "500 MPa")
