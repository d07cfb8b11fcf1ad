"""What the workbook prints, and the logo on both reports."""

import base64
import pickle
import zipfile
from pathlib import Path

import openpyxl
import pytest
from attrs import evolve

import verifier
from joints import link, ruleset
from pictures import png
from report.shown import report_of, shown
from verifier.report import AuditSummary, Finding, WriterOptions


def printed(report):
    """The text inside each sheet's print area."""
    verifier.write(report, "out.xlsx")
    texts = {}
    for sheet in openpyxl.load_workbook("out.xlsx"):
        if sheet.sheet_state == "visible":
            area = sheet.print_area.rpartition("!")[2].replace("$", "")
            rows = sheet[area if ":" in area else f"{area}:{area}"]
            texts[sheet.title] = "\n".join(str(cell.value) for row in rows for cell in row if cell.value is not None)
    return texts


@pytest.fixture
def report():
    return report_of(link({"fx": 10}, id="good"), link({"fx": 45}, id="bad"))


def test_by_default_the_summary_the_governing_working_and_failures(report):
    texts = printed(report)
    assert "Sign-off" in texts["Summary"]
    assert texts["Results"] == texts["Inputs and assumptions"] == ""
    good, bad = report.joints
    expected = 1 + sum(result.status == "fail" for result in bad.results)
    assert texts["Working"].count("Utilisation and status") == expected
    assert all(assumption in texts["Working"] for assumption in good.assumptions)
    judged = sum(result.factor is not None for joint in report.joints for result in joint.results)
    assert shown(report, "xlsx").count("Utilisation and status") == judged > expected


def test_all_working_prints_all_that_applies(report):
    texts = printed(evolve(report, options=WriterOptions(all_working=True)))
    judged = sum(result.factor is not None for joint in report.joints for result in joint.results)
    assert texts["Working"].count("Utilisation and status") == judged
    assert ("FAIL" in texts["Results"], "n/a" in texts["Results"]) == (True, False)
    assert "As understood" in texts["Inputs and assumptions"]


def test_an_audit_prints_the_working_behind_a_false_claim(report):
    words = {"label": "TOO HIGH", "claimed": "9", "found": "6", "cell": "C2", "message": ""}
    finding = Finding(joint="good", check="bolt-shear", verdict="fail", **words)
    audited = evolve(report, audit=AuditSummary(verdict="fail", summary="", claims=1, findings=(finding,)))
    assert ["good, bolt-shear" in printed(each)["Working"] for each in (report, audited)] == [False, True]
    assert shown(report, "html").count(' further"') == shown(audited, "html").count(' further"') + 1


def with_logo(picture):
    Path("logo.png").write_bytes(picture)
    return report_of(link({"fx": 10}), ruleset=ruleset('logo = "logo.png"'))


def test_the_logo_is_in_both_reports_even_from_a_pickle():
    picture = png(400, 200)
    report = pickle.loads(pickle.dumps(with_logo(picture)))
    Path("logo.png").unlink()
    page = shown(report, "html")
    assert f'src="data:image/png;base64,{base64.b64encode(picture).decode()}"' in page
    assert "img-src data:" in page
    verifier.write(report, "out.xlsx")
    assert zipfile.ZipFile("out.xlsx").read("xl/media/image1.png") == picture


def test_a_damaged_logo_is_named():
    with pytest.raises(verifier.InputError, match="logo is damaged"):
        verifier.write(with_logo(png(0, 0)), "out.xlsx")
