"""What each writer shows of a run with many joints, and that it counts what it leaves out."""

import datetime
import json
import re
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
import tomli_w
from attrs import evolve

import verifier
from report.shown import sheet_text, shown
from support import cli
from verifier._report import selection, terminal
from verifier._report.data import json_pieces
from verifier._report.wording import STATUS
from verifier.report import AuditSummary, Finding, WriterOptions

COUNT = selection.MAX_JOINTS_LISTED + 1
UNITS = {"length": "mm", "force": "kN"}
WAIVER = {"joint": "waived", "check": "bearing", "reason": "Proved by test", "approved_by": "Chief engineer"}
WAIVER |= {"expires": datetime.date(2099, 1, 1), "max_utilisation": 1.2}


def lap(id, fx, **more):
    """Bearing on the strap governs: 275 MPa × 8 mm × 16 mm on each of two bolts is 70.4 kN, or 46.9 kN over 1.5."""
    plates = [
        {"name": "strap", "material": "S275", "thickness": 8, "edge_distance": 60, "width": 200},
        {"name": "frame", "material": "S275", "thickness": 12, "edges": "none"},
    ]
    joint = {"id": id, "fastener": "M16", "grade": "10.9", "points": [[0, -40], [0, 40]], "plate": plates}
    return joint | {"load": [{"name": "pull", "fx": fx}]} | more


@cache
def specimens():
    joints = [lap("easy", 10), lap("near", 45), lap("bad", 60), lap("worse", 65), lap("waived", 50)]
    joints += [lap("idle", 0, load=[]), lap("other", 5, fastener="M20")]
    return verifier.verify(verifier.load({"units": UNITS, "joint": joints, "waiver": [WAIVER]}))


def plant(count=COUNT, usual="easy", **places):
    """Copies of the `usual` specimen, named J1 and so on, with each other specimen at its number."""
    joints = [evolve(specimens().joint(usual), id=f"J{number}") for number in range(1, count + 1)]
    for name, number in places.items():
        joints[number - 1] = specimens().joint(name)
    return evolve(specimens(), joints=tuple(joints), waivers=specimens().waivers if "waived" in places else ())


def with_false_claim(report, joint):
    facts = {"check": "bolt-shear", "label": "TOO HIGH", "claimed": "99", "found": "9", "cell": "A1", "message": "No."}
    finding = Finding(joint=joint, verdict="fail", **facts)
    return evolve(report, audit=AuditSummary(verdict="fail", summary="1 too high.", claims=1, findings=(finding,)))


def mixed():
    return with_false_claim(plant(bad=400, idle=300, waived=200, near=450, other=499), "J350")


IN_FULL = ["J1", "waived", "idle", "J350", "bad", "near"]
"""Of the `mixed` joints, with `few_in_full`."""


def book_of(report):
    verifier.write(report, "out.xlsx")
    return openpyxl.load_workbook("out.xlsx")


def matrix(book, count=COUNT):
    rows = list(book["Summary"].rows)
    start = next(index for index, row in enumerate(rows) if row[0].value == "No.") + 1
    return rows[start : start + count]


def headings(sheet):
    """The ids of the joints that have a part on the sheet."""
    return [found[1] for row in sheet.values if (found := re.fullmatch(r"\d+   (\w+)", str(row[0])))]


@pytest.fixture
def few_in_full(monkeypatch):
    monkeypatch.setattr(selection, "MAX_FLAGGED", 4)
    monkeypatch.setattr(selection, "MAX_OTHERS", 2)


def test_the_workbook_has_every_joint_and_works_through_those_that_matter(few_in_full):
    report = mixed()
    book = book_of(report)
    rows = matrix(book)
    assert [(row[0].value, row[1].value, row[2].value) for row in rows[:5]] == [
        ("400", "bad", "FAIL"),
        ("350", "J350", "PASS,\nFALSE CLAIM"),
        ("300", "idle", "INCOMPLETE"),
        ("200", "waived", "PASS"),
        ("450", "near", "PASS"),
    ]
    assert sorted(row[1].value for row in rows) == sorted(joint.id for joint in report.joints)
    assert rows[100][4].value == 0.22  # 1.5 × 10/70.4 = 0.213
    assert [bool(row[0].hyperlink) for row in rows] == [True] * 6 + [False] * (COUNT - 6)
    for name in ("Working", "Inputs and assumptions"):
        assert headings(book[name]) == IN_FULL
    assert "350.2   Fastener shear" in sheet_text(book["Working"])
    for name in ("Summary", "Working", "Inputs and assumptions"):
        said = sheet_text(book[name])
        assert "only for the 4 joints with a failure" in said
        assert "the 2 worst of the other 497" in said
        assert "--all-working" in said
    results = [row for row in list(book["Results"].values)[2:] if row[1] and row[4] != "n/a"]
    tabled = []
    for joint in report.joints:
        evaluated = [result for result in joint.results if result.status != "not_applicable"]
        tabled += [(joint.id, result) for result in (evaluated if joint.id in IN_FULL else [joint.leading])]
    assert [(row[0], row[1], row[3]) for row in results] == [(id, r.check, r.part) for id, r in tabled]
    assert [row[6] for row in results] == pytest.approx([r.factor for _, r in tabled])
    assert "A joint without working has rows only for its governing check" in book["Results"]["C1"].value


def test_results_keep_all_that_needs_a_look_in_joints_past_the_cap(monkeypatch):
    monkeypatch.setattr(selection, "MAX_FLAGGED", 1)
    monkeypatch.setattr(selection, "MAX_OTHERS", 1)
    report = with_false_claim(plant(worse=500, bad=400, idle=300, waived=200), "J350")
    book = book_of(report)
    assert headings(book["Working"]) == ["J1", "worse"]
    rows = [(row[0], row[1], row[3], row[4]) for row in book["Results"].values]
    for joint in report.joints:
        for result in joint.results:
            if result.status not in ("pass", "not_applicable"):
                assert (joint.id, result.check, result.part, STATUS[result.status]) in rows
    assert ("bad", "bearing", "strap", "FAIL") in rows
    assert ("waived", "bearing", "strap", "WAIVED") in rows
    assert ("idle", None, None, "INCOMPLETE") in rows
    assert ("J350", "bolt-shear", None, "PASS") in rows


def test_each_joints_group_has_all_that_limits_its_verdict_and_nothing_else(few_in_full):
    joints = list(mixed().joints)
    joints[250] = evolve(joints[250], unused=("slip_factor",))
    book = book_of(evolve(mixed(), joints=tuple(joints)))
    said = {}
    for heading, text in list(book["Assumptions by group"].values)[2:]:
        if heading == "All joints" or str(heading).startswith("Group"):
            group = said[heading] = {"texts": set(), "ids": []}
        elif heading == "Joints" or (text and not heading):
            group["ids"] += text.split(", ")
        elif heading:
            group["texts"] |= set(text.split("\n"))
    groups = {row[1].value: said[row[5].value] for row in matrix(book)}
    common = said.get("All joints", {"texts": set()})["texts"]
    for joint in joints:
        modes = {f"{mode.name}: {mode.reason}" for mode in joint.not_checked}
        assert groups[joint.id]["texts"] | common == {*joint.assumptions, *joint.unused, *modes}
        assert joint.id in groups[joint.id]["ids"]
    assert groups["J251"]["ids"] == ["J251"]
    assert book["Assumptions by group"].print_area.endswith(f"$B${book['Assumptions by group'].max_row}")


def test_failures_past_the_cap_are_marked_and_counted(few_in_full):
    report = plant(usual="bad", worse=333, easy=1)
    book = book_of(report)
    assert [row[2].value for row in matrix(book)] == ["FAIL"] * 500 + ["PASS"]
    assert headings(book["Working"]) == ["easy", "J2", "J3", "J4", "worse"]
    summary = sheet_text(book["Summary"])
    assert "the 4 worst of the 500 joints with a failure" in summary
    assert "the first 100 of the findings in 500 joints" in summary
    page = shown(report, "html")
    assert "These are the 100 worst of 500 such joints" in page
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r' id="([^"]+)"', page))
    text = shown(report, "terminal")
    assert "Not shown: 470 failing, 1 passing. " in text
    assert text.count("FAIL Bearing on the plate (strap)") == 10


def test_the_page_has_every_joint_and_sections_for_those_that_matter(few_in_full):
    report = mixed()
    page = shown(report, "html")
    assert re.findall(r"<h2>\d+\. (\w+)</h2>", page) == IN_FULL
    table = page.partition('<section id="joints">')[2].partition("</section>")[0]
    numbers = re.findall(r'<td class="num">(\d+)</td>\n<td class="name">', table)
    assert sorted(map(int, numbers)) == list(range(1, COUNT + 1))
    assert "350.2 Fastener shear" in page
    assert "a section only for the 4 joints with a failure" in page
    assert "The hole for M20 is 22 mm" in page
    assert "The file holds the rest" not in page
    ids = re.findall(r' id="([^"]+)"', page)
    assert len(ids) == len(set(ids))
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(ids)


@pytest.mark.parametrize(("count", "all_working"), [(8, False), (9, True)])
def test_up_to_the_limit_or_with_all_working_every_joint_has_its_part(monkeypatch, few_in_full, count, all_working):
    monkeypatch.setattr(selection, "MAX_JOINTS_IN_FULL", 3)
    monkeypatch.setattr(selection, "MAX_JOINTS_LISTED", 8)
    report = evolve(plant(count, bad=7), options=WriterOptions(all_working=all_working))
    ids = [joint.id for joint in report.joints]
    book = book_of(report)
    assert headings(book["Working"]) == headings(book["Inputs and assumptions"]) == ids
    assert [(row[1].value, row[5].value) for row in matrix(book, count)] == [(id, "2 × M16, 10.9") for id in ids]
    assert re.findall(r"<h2>\d+\. (\w+)</h2>", shown(report, "html")) == ids


def test_the_terminal_shows_what_needs_a_look_and_the_worst_of_the_rest():
    text = shown(mixed(), "terminal")
    rows = [line.split()[0] for line in text.splitlines()[3:17]]
    assert rows == ["bad", "J350", "idle", "waived", "near", *(f"J{number}" for number in range(1, 10))]
    assert "FAIL Bearing on the plate (strap) [bearing]: Factor 1.17" in text  # 70.4/60
    assert "These are the 14 worst of 501 joints, with details of the first 10. Not shown: 487 passing." in text
    assert "The workbook and the option -v list all." in text
    assert len(text.splitlines()) < 50


def test_the_terminal_counts_each_kind_that_it_has_no_room_for(monkeypatch):
    monkeypatch.setattr(terminal, "MAX_LISTED", 1)
    report = mixed()
    expired = evolve(report.waivers[0], state="expired")
    text = shown(evolve(report, notes=("One.", "Two.", "Three."), waivers=(*report.waivers, expired)), "terminal")
    assert "Not shown: 1 with a disputed claim, 1 incomplete, 1 with a waived failure, 497 passing." in text
    assert "Not shown: 2 more notes." in text
    assert "EXPIRED" in text
    assert "Waivers not shown: 1 in force." in text


@pytest.mark.parametrize(("count", "detail"), [(50, False), (51, True)])
def test_the_terminal_lists_every_joint_of_a_small_run_or_when_asked(count, detail):
    report = plant(count, bad=40)
    text = shown(report, "terminal", detail)
    assert [line.split()[0] for line in text.splitlines()[3 : 3 + count]] == [joint.id for joint in report.joints]
    assert "Not shown" not in text


def write_register(forces):
    """Single bolts in shear, each with a claim that is far too high."""
    lines = [f"J{number},M16,8.8,1,{force},999" for number, force in enumerate(forces, 1)]
    Path("joints.csv").write_text("\n".join(["ID,Fastener,Grade,Count,Fx [kN],Claimed bolt-shear", *lines]))


def test_a_large_audit_counts_the_claims_that_it_does_not_show(monkeypatch):
    monkeypatch.setattr(terminal, "MAX_JOINTS_IN_FULL", 3)
    monkeypatch.setattr("verifier._audit.outcome.MAX_LISTED", 2)
    write_register([10] * 5)
    short = cli("audit", "joints.csv", "--no-workbook").out
    assert short.count("TOO HIGH") == 2
    assert "Claims not shown: 3 too high." in short
    assert cli("audit", "joints.csv", "--no-workbook", "-v").out.count("TOO HIGH") == 5


def test_capacity_and_size_answer_for_every_joint_and_end_with_the_worst(monkeypatch):
    monkeypatch.setattr("verifier._report.design.MAX_JOINTS_IN_FULL", 2)
    joints = [lap("J1", 10), lap("J2", 90_000), lap("J3", 20), lap("J4", 0, load=[])]
    Path("joints.toml").write_text(tomli_w.dumps({"units": UNITS, "joint": joints}))
    capacity = cli("capacity", "joints.toml").out.splitlines()
    size = cli("size", "joints.toml").out.splitlines()
    for lines in (capacity, size):
        assert [line.split()[0] for line in lines[3:7]] == ["J1", "J2", "J3", "J4"]
    assert capacity[-3:] == [
        "Lowest load multiples: J2 (0.0005214), J3 (2.346), J1 (4.693).",  # 46.93 kN over each load
        "The multiple is unknown for 1 joint: J4.",
        "As stated, 4 joints: 2 pass, 1 fails, 1 is incomplete",
    ]
    assert size[-1] == "A size passes for 2 of 4 joints. None was found for 2: J2, J4."


def dumps(data):
    return "".join(json_pieces(data))


@pytest.mark.parametrize(
    "data",
    [[], {}, "é\n", None, [[], {}, [1.5, None], ({"a": [True]},)], {"a": {"b": {"c": "],\n{"}, "d": []}, "e": 1e300}],
)
def test_json_in_pieces_is_that_of_the_standard_library(data):
    assert dumps(data) == json.dumps(data, indent=1) + "\n"
    assert dumps({"all": iter([data, data]), "none": iter([])}) == dumps({"all": [data, data], "none": []})


def test_json_refuses_a_number_that_is_none():
    with pytest.raises(ValueError, match="not JSON compliant"):
        dumps({"joints": [{"factor": float("nan")}]})


def test_junit_counts_the_cases_of_all_suites():
    report = plant(60, bad=40)
    text = shown(report, "xml")
    root = ElementTree.fromstring(text)
    failures = sum(result.status == "fail" for result in report.joint("bad").results)
    assert (root.get("tests"), root.get("failures")) == (str(60 * len(report.joints[0].results)), str(failures))
    assert [suite.get("name") for suite in root] == [joint.id for joint in report.joints]
