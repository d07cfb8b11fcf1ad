"""Every report shows what was not checked, the location that governs, doubts, notes and the findings of an audit."""

import json
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from attrs import evolve

import verifier
from joints import document, link, ruleset
from report.shown import FOR_PEOPLE, report_of, sheet_text, shown
from support import CASES, cli
from verifier._engine import conclusion
from verifier.report import AuditSummary, Finding, NotChecked

PRYING = NotChecked("prying", "A flange may lever on the bolts.")
CREEP = NotChecked("creep", "Hot bolts relax.")


def changed(report, *changes):
    """The report, with these attributes on each joint in turn."""
    return evolve(report, joints=tuple(evolve(j, **change) for j, change in zip(report.joints, changes, strict=True)))


@pytest.fixture
def scoped():
    report = report_of(*(link({"fx": 10}, id=id) for id in ("tee", "lap", "cap")))
    return changed(
        report,
        {"not_checked": (PRYING, CREEP), "unused": ()},
        {"not_checked": (CREEP,), "unused": ("hole_type",)},
        {"not_checked": (evolve(PRYING, elsewhere=True), CREEP), "unused": ()},
    )


def test_the_terminal_groups_the_names_and_gives_reasons_on_request(scoped):
    lines = shown(scoped, "terminal").splitlines()
    assert lines[-6:-2] == [
        "Not checked in tee: prying",
        "Not checked in all 3 joints: creep",
        "Checked elsewhere in cap: prying",
        "Stated but not used in lap: hole_type",
    ]
    assert f"  Checked elsewhere: prying: {PRYING.reason}" in shown(scoped, "terminal", detail=True).splitlines()


def test_the_json_has_each_joints_scope(scoped):
    data = json.loads(shown(scoped, "json"))
    _, lap, cap = data["joints"]
    assert cap["not_checked"][0] == {"name": "prying", "reason": PRYING.reason, "checked_elsewhere": True}
    assert ([mode["name"] for mode in lap["not_checked"]], lap["unused"]) == (["creep"], ["hole_type"])
    assert data["not_covered"]


@pytest.mark.parametrize("format", ["xlsx", "html", "xml"])
def test_a_reason_stands_with_each_joint_that_it_is_for(scoped, format):
    text = shown(scoped, format)
    assert (text.count(PRYING.reason), text.count(CREEP.reason)) == (2, 3)
    assert all(said in text for said in ("Checked elsewhere", "Stated but not used", "hole_type"))
    assert "Not covered" not in text


@pytest.mark.parametrize("format", [*FOR_PEOPLE, "json"])
def test_a_doubt_and_a_note_are_seen_though_the_joint_fails(format):
    doubt = "The table may hold reactions. Add sense. Its axes are not stated. Add axes."
    report = changed(report_of(link({"fx": 500})), {"message": doubt})
    text = shown(evolve(report, notes=("Read as reactions, reversed.",)), format)
    assert report.verdict == "fail"
    assert doubt in text
    assert "Read as reactions, reversed." in text


def test_the_summaries_name_the_location_that_governs():
    Path("loads.csv").write_text("Joint,Name,Fx [kN]\nA1,wind,3\nB7,wind,9\nC2,wind,5\n")
    report = report_of(link(locations=["A1", "B7", "C2"]), loads=["loads.csv"])
    assert shown(report, "terminal").splitlines()[3].split()[:2] == ["j", "B7"]
    assert "location “B7” governs" in shown(report, "html").split('id="scope"')[0]
    assert '<property name="location" value="B7"' in shown(report, "xml")
    shown(report, "xlsx")
    assert '"B7"' in sheet_text(openpyxl.load_workbook("out.xlsx")["Summary"])
    assert json.loads(shown(report, "json"))["joints"][0]["results"][0]["location"] == "B7"


def test_the_inputs_list_locations_and_forces_on_each_fastener():
    Path("loads.csv").write_text("Joint,Name,Fx [kN]\nB7,wind,3\n")
    report = report_of(link({"fx": 2, "per_fastener": True}, locations=["B7"]), loads=["loads.csv"])
    inputs = report.joints[0].inputs
    assert {entry.key: entry.value for entry in inputs.joint}["locations"] == "B7"
    assert inputs.loads[0].entries[-1].value == "1: 2, 0, 0 kN"
    assert [load.location for load in inputs.loads] == [None, "B7"]


def audited(verdict):
    finding = Finding(
        joint="tee",
        check="bearing",
        label="TOO HIGH",
        verdict=verdict,
        claimed="=9",
        found="6.00",
        cell="C2",
        message="<b>",
    )
    report = report_of(link({"fx": 10}, id="tee"), link({"fx": 10}, id="lap"))
    return evolve(report, audit=AuditSummary(verdict=verdict, summary="One of two.", claims=2, findings=(finding,)))


@pytest.mark.parametrize(("verdict", "mark"), [("fail", "FALSE CLAIM"), ("incomplete", "CLAIM IN DOUBT")])
def test_a_joint_with_a_bad_claim_is_not_plain_green(verdict, mark):
    report = audited(verdict)
    shown(report, "xlsx")
    book = openpyxl.load_workbook("out.xlsx")
    tee, lap = (next(row[2] for row in book["Summary"].rows if row[1].value == id) for id in ("tee", "lap"))
    assert (tee.value, lap.value) == (f"PASS,\n{mark}", "PASS")
    assert tee.fill.fgColor.rgb != lap.fill.fgColor.rgb
    assert "tee | Bearing on the plate [bearing] | TOO HIGH | =9 | 6.00 | C2 | <b>" in sheet_text(book["Audit"])
    assert book["Audit"]["E4"].data_type == "s"
    page = shown(report, "html")
    assert (page.count(f">{mark}<"), page.count('id="audit"'), "&lt;b&gt;" in page) == (2, 1, True)
    assert f"PASS, {mark}" in shown(report, "terminal")
    assert ("2 pass; 1 with a false claim" in page) == (verdict == "fail")


def test_a_claim_on_the_safe_side_is_listed_and_marks_nothing():
    text = shown(audited("pass"), "xlsx")
    assert ("TOO HIGH" in text, "CLAIM" in text) == (True, False)


def test_an_audit_of_no_claims_does_not_say_that_it_passed():
    options = ["-o", "out.xlsx", "--html", "out.html", "--junit", "out.xml"]
    assert cli("audit", CASES / "signoff" / "waived.toml", *options, "--date", "2026-03-01").code == 0
    summary = sheet_text(openpyxl.load_workbook("out.xlsx")["Summary"])
    for text in (summary, Path("out.html").read_text(encoding="utf-8")):
        assert ("NO CLAIMS" in text, "audit pass" in text.lower()) == (True, False)
    assert ElementTree.parse("out.xml").find("testsuite[@name='audit']/testcase/skipped") is not None


def test_a_methods_own_value_has_its_unit_and_its_working(monkeypatch):
    embedding = (verifier.quantity(3, "mm", "f_1", "Each face") * 2).named("f_Z", "Embedding of the faces")
    original = conclusion.joint_report

    def with_value(*arguments, values, value_terms, **more):
        return original(*arguments, values={**values, "settling": 6.0}, value_terms={"settling": embedding}, **more)

    monkeypatch.setattr(conclusion, "joint_report", with_value)
    report = report_of(link({"fx": 10}))
    book = shown(report, "xlsx")
    assert "Settling [mm]" in book
    assert "Embedding of the faces | fZ | f1·2 | 3 mm × 2 | =E" in book
    page = shown(report, "html")
    assert "Settling</span> 6 mm" in page
    assert "Embedding of the faces" in page.split("Values that the method works out")[1]


def test_the_summary_of_what_was_not_checked_stays_short():
    report = report_of(*(link({"fx": 10}, id=f"j{n}") for n in range(30)))
    changes = [{"not_checked": (PRYING,)[: n % 6], "unused": (f"key {n}",)} for n in range(30)]
    lines = [line for line in shown(changed(report, *changes), "terminal").splitlines() if " in " in line]
    assert "Not checked in 25 of 30 joints: prying (25)" in lines
    unused = [line for line in lines if line.startswith("Stated but not used")]
    assert (len(unused), unused[-1].endswith("; and 7 more")) == (4, True)


@pytest.mark.parametrize("format", ["xlsx", "html"])
def test_an_override_by_condition_says_which_joints(format):
    rules = ruleset('[[override]]\nwhen = "joint.count == 1"\ndesign_factor = 2')
    assert "oints where joint.count == 1" in shown(report_of(link({"fx": 10}), ruleset=rules), format)


def test_a_waived_yes_no_rule_stays_waived_in_the_live_working():
    rules = ruleset('[[rule]]\nid = "ban"\nrequire = "joint.count > 1"\nyes_no_waivable = true')
    waiver = {"joint": "j", "check": "ban", "reason": "Trial", "approved_by": "Chief engineer"}
    waiver |= {"expires": "2999-01-01", "max_utilisation": 1}
    report = verifier.verify(verifier.load(document(link({"fx": 10}), waiver=[waiver]), ruleset=rules))
    assert ',"PASS","WAIVED")' in shown(report, "xlsx")
    assert "<b>ban</b> fails. " in shown(report, "html")
