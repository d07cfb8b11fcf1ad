"""What the compliance workbook says, and how it keeps within Excel's limits."""

import datetime
import tomllib
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from attrs import evolve

import verifier
from support import CASES, EXAMPLES, cli
from verifier import Margin, Requirement, check
from verifier._report import selection
from verifier._report.workbook import cells, sheet, write_workbook
from verifier.report import WriterOptions

SHEETS = ["Summary", "Results", "Working", "Inputs and assumptions"]
WAIVER = {"joint": "lap", "check": "bearing", "reason": "Proved by test", "approved_by": "Chief engineer"}
WAIVER |= {"expires": datetime.date(2099, 1, 1), "max_utilisation": 1.2}


def lap(id="lap", fx=40, **more):
    """Bearing on the strap governs: 275 MPa × 8 mm × 16 mm on each of two bolts is 70.4 kN."""
    plates = [
        {"name": "strap", "material": "S275", "thickness": 8, "edge_distance": 60, "width": 200},
        {"name": "frame", "material": "S275", "thickness": 12, "edges": "none"},
    ]
    joint = {"id": id, "fastener": "M16", "grade": "10.9", "points": [[0, -40], [0, 40]], "plate": plates}
    return joint | {"load": [{"name": "pull", "fx": fx}]} | more


def project(*joints, **more):
    return {"units": {"length": "mm", "force": "kN"}, "joint": list(joints), **more}


def workbook(source, asked=None, **options):
    write_workbook(
        evolve(verifier.verify(verifier.load(source, **options)), options=asked or WriterOptions()), Path("out.xlsx")
    )
    return openpyxl.load_workbook("out.xlsx")


def text(page):
    return "\n".join(str(value) for row in page.values for value in row if value is not None)


def table(page, header):
    """The rows of cells under the first row that has the header, by their headers."""
    rows = list(page.rows)
    start = next(i for i, row in enumerate(rows) if header in [cell.value for cell in row])
    return [{head.value: cell for head, cell in zip(rows[start], row, strict=True)} for row in rows[start + 1 :]]


def result(book, check, part=None):
    return next(r for r in table(book["Results"], "Check") if (r["Check"].value, r["Part"].value) == (check, part))


def target(book, cell):
    name, address = cell.hyperlink.location.rsplit("!", 1)
    return book[name.strip("'")][address]


def checks_worked(book):
    return [row[0].split("   ")[1] for row in book["Working"].values if "   " in str(row[0]) and "." in row[0][:5]]


def test_check_writes_four_sheets_that_scroll_and_print():
    assert cli("check", EXAMPLES / "conveyor.toml").code == 0
    book = openpyxl.load_workbook("conveyor.compliance.xlsx")
    assert [page.title for page in book if page.sheet_state == "visible"] == SHEETS
    for name in SHEETS:
        page = book[name]
        assert page.freeze_panes
        assert (page.page_setup.paperSize, page.page_setup.fitToHeight) == (9, 0)
        assert page.sheet_properties.pageSetUpPr.fitToPage
        assert "page &P of &N" in page.oddFooter.right.text
    assert book["Working"].print_title_rows
    assert book["Results"].auto_filter.ref == f"A2:P{book['Results'].max_row}"


def test_the_summary_names_the_project_the_ruleset_and_its_scope_and_holds_no_formula():
    about = {"name": "Hoist", "revision": "B", "checked_by": "Checking engineer"}
    summary = workbook(project(lap(), project=about), WriterOptions(fingerprint="f00d" * 16))["Summary"]
    for said in ("Hoist", "Revision B", "shigley, version 1", "bolt-bending", "f00d" * 16):
        assert said in text(summary)
    names = {row[None].row: row["Name"].value for row in table(summary, "Signature")}
    assert [(summary.cell(row, 1).value, name) for row, name in names.items()] == [
        ("Prepared", None),
        ("Checked", "Checking engineer"),
        ("Approved", None),
    ]
    assert not [cell for row in summary for cell in row if cell.data_type == "f"]
    assert "fingerprint" not in text(workbook(project(lap()))["Summary"])


def test_each_joint_has_a_plain_verdict_and_links_to_its_working():
    book = workbook(project(lap("good"), lap("bad", 60), lap("idle", load=[])))
    good, bad, idle = table(book["Summary"], "Verdict")[:3]
    assert [row["Verdict"].value for row in (good, bad, idle)] == ["PASS", "FAIL", "INCOMPLETE"]
    assert book["Summary"]["A3"].value == "FAIL"
    assert bad["Governing check"].value == "Bearing on the plate (strap) [bearing]"
    assert bad["Utilisation"].value == bad["Bearing on the plate"].value == 1.28  # 1.5 × 60/70.4 = 1.278
    assert target(book, bad["No."]).value == "2   bad"
    assert target(book, bad["Bearing on the plate"]).value == "2.1   Bearing on the plate (strap)"
    assert (idle["Governing check"].value, idle["Utilisation"].value) == ("None evaluated", "–")
    assert "The joint has no load" in text(book["Summary"])


def test_results_has_a_row_for_every_result_in_the_units_of_its_joint():
    report = verifier.verify(verifier.load(EXAMPLES / "failing.toml"))
    book = workbook(EXAMPLES / "failing.toml")
    assert len(table(book["Results"], "Check")) == sum(len(joint.results) for joint in report.joints)
    row = result(book, "bearing", "lug")
    assert row["Demand"].value == pytest.approx(7.5 / (0.5 * 0.75))
    assert row["Capacity"].value == pytest.approx(36, rel=0.01)
    assert [row[name].value for name in ("Unit", "Required", "Load", "Fastener")] == ["ksi", 1.5, "rated lift", 1]
    assert target(book, row["Working"]).value.endswith("Bearing on the plate (lug)")
    assert book["Summary"].page_setup.paperSize == 1
    assert workbook(EXAMPLES / "failing.toml", WriterOptions(paper="a4"))["Summary"].page_setup.paperSize == 9


@pytest.mark.parametrize("excess", [1e-3, 3e-4, 1e-5, 1e-8])
def test_rounding_never_makes_a_failure_look_sufficient(excess):
    book = workbook(project(lap(fx=70.4 / 1.5 * (1 + excess))))
    assert table(book["Summary"], "Verdict")[0]["Utilisation"].value == 1.01
    row = result(book, "bearing", "strap")

    def shown(cell, scale=1):
        return round(cell.value * scale, cell.number_format.partition(".")[2].count("0"))

    assert shown(row["Factor"]) < 1.5
    assert shown(row["Utilisation"], 100) > 100


def test_results_without_a_utilisation_are_shown_in_words():
    @check("odd.rule", title="Rule")
    def rule(grade):
        return Requirement(holds=grade.name == "8.8", note="Use 8.8.")

    @check("odd.spent", title="Spent")
    def spent():
        return Margin(capacity=0, demand=1)

    @check("odd.broken", title="Broken")
    def broken():
        raise KeyError("lost")

    book = workbook(project(lap()), plugins=[rule, spent, broken])
    row = table(book["Summary"], "Verdict")[0]
    assert [row[title].value for title in ("Rule", "Spent", "Broken")] == ["NO", "FAIL", "ERR"]
    assert (result(book, "odd.rule")["Factor"].value, result(book, "odd.rule")["Status"].value) == (None, "FAIL")
    assert result(book, "odd.spent")["Utilisation"].value == "no capacity"
    assert "KeyError" in text(book["Working"])


def test_every_waiver_is_announced_and_listed():
    waivers = [WAIVER, WAIVER | {"joint": "old", "expires": datetime.date(2001, 1, 1)}, WAIVER | {"joint": "gone"}]
    book = workbook(project(lap(fx=50), lap("old", 50), waiver=waivers))
    summary = book["Summary"]
    assert (summary["A4"].value, target(book, summary["A4"]).value) == ("WAIVERS", "Waivers")
    assert [row["State"].value for row in table(summary, "State")[:3]] == ["IN FORCE", "EXPIRED", "UNUSED"]
    assert "Approved by Chief engineer, until 2099-01-01, up to a utilisation of 120%" in text(summary)
    row = table(summary, "Verdict")[0]
    assert row["Governing check"].value.endswith("WAIVED")
    assert "W" in row["Bearing on the plate"].number_format


def test_a_failed_audit_fails_the_summary():
    assert cli("audit", CASES / "excel" / "claim-too-high.xlsx", "-o", "out.xlsx").code == 1
    summary = openpyxl.load_workbook("out.xlsx")["Summary"]
    assert (summary["A3"].value, summary["A4"].value) == ("FAIL", "AUDIT FAIL")
    assert "1 too high" in text(summary)


def test_the_checks_of_one_failure_mode_stand_side_by_side():
    @check("other.crushing", title="Crushing", mode="bearing")
    def crushing():
        return Margin(capacity=2, demand=1)

    summary = workbook(project(lap()), plugins=[crushing])["Summary"]
    row = table(summary, "Verdict")[0]
    assert row["other.crushing"].column == row["bearing"].column + 1
    mode = summary.cell(row["bearing"].row - 2, row["bearing"].column)
    assert mode.value == "bearing"
    assert any(merged.start_cell == mode and merged.size["columns"] == 2 for merged in summary.merged_cells.ranges)


def test_inputs_are_listed_as_understood_with_assumptions_and_sources():
    page = workbook(project(lap(hole_diameter="3/4 in")))["Inputs and assumptions"]
    assert table(page, "Hole diameter [mm]")[0]["Hole diameter [mm]"].value == pytest.approx(19.05)
    assert [row["Thickness [mm]"].value for row in table(page, "Thickness [mm]")[:2]] == [8, 12]
    assert table(page, "Fx [kN]")[0]["Fx [kN]"].value == 40
    for said in ('Plate "strap" is on the loaded side', "EN 10025", "design_factor = 1.5"):
        assert said in text(page)


@pytest.mark.parametrize("name", ["=1+1", "+cmd|'/C calc'!A0", "<r><t>x</t></r>", "{=A1}", "a&b _x0041_", "Sheet1!A1"])
def test_users_text_stays_text(name):
    joint = lap(name, description=name, load=[{"name": name, "fx": 40}])
    joint["plate"][0]["name"] = name
    book = workbook(project(joint, project={"name": name}, waiver=[WAIVER | {"joint": name, "reason": name}]))
    stored = name.replace("_x0041_", "_x005F_x0041_")
    row = result(book, "bearing", stored)
    assert [(row[key].value, row[key].data_type) for key in ("Joint", "Load")] == [(stored, "s")] * 2
    with zipfile.ZipFile("out.xlsx") as package:
        for entry in package.namelist():
            formulas = [e.text for e in ElementTree.fromstring(package.read(entry)).iter() if e.tag.endswith("}f")]
            assert not [formula for formula in formulas if name.lstrip("=") in formula]


def test_text_that_a_cell_cannot_hold_is_marked():
    @check("odd.wordy", title="Wordy\x00\ud800")
    def wordy():
        return Margin(capacity=2, demand=1, note="😀" * 20_000)

    book = workbook(project(lap()), plugins=[wordy])
    row = result(book, "odd.wordy")
    assert row["Title"].value == "Wordy\ufffd\ufffd"
    assert row["Remark"].value.startswith("[Cut to fit a cell: the last 3,667 characters")
    assert len(row["Remark"].value.encode("utf-16-le")) <= 2 * cells.MAX_CHARACTERS
    assert "longer than Excel's tallest row" in text(book["Results"])


def test_wrapped_text_gets_a_taller_row():
    page = workbook(project(lap("x"), lap("a long name " * 10)))["Summary"]
    short, long = (page.row_dimensions[row["Joint"].row].height for row in table(page, "Verdict")[:2])
    assert long > 2 * short


def test_charts_are_native_and_hold_the_numbers_of_the_run():
    data = tomllib.loads((EXAMPLES / "conveyor.toml").read_text(encoding="utf-8"))
    data["joint"] = [lap(), *(joint for joint in data["joint"] if joint["id"] == "cylinder-head")]
    book = workbook(data)
    titles = [chart.title.tx.strRef.strCache.pt[0].v for chart in book["Working"]._charts]
    assert [title.split()[0] for title in titles] == ["Fastener", "Fastener", "Joint", "Fatigue"]
    shear, fasteners = book["Working"]._charts[0].series[:2]
    assert shear.tx.strRef.strCache.pt[0].v == "Shear, up to 20 kN"
    assert [float(point.v) for point in fasteners.yVal.numRef.numCache.pt] == [-40, 40]
    (bars,) = book["Summary"]._charts
    assert float(bars.series[0].val.numRef.numCache.pt[0].v) == 0.86  # 1.5 × 40/70.4 = 0.852


def test_a_long_matrix_repeats_its_headers_in_print():
    summary = workbook(project(*(lap(f"J{n}") for n in range(selection.MAX_JOINTS_IN_FULL + 1))))["Summary"]
    assert summary.print_title_rows == "$5:$5"
    assert "more than 50 joints" in text(summary)


def test_a_large_run_has_working_for_failures_and_governing_checks_and_says_so(monkeypatch):
    monkeypatch.setattr(selection, "MAX_JOINTS_IN_FULL", 3)
    monkeypatch.setattr(selection, "MAX_CHARTED", 2)
    data = project(lap("bad", 80), *(lap(f"J{n}") for n in range(selection.MAX_JOINTS_IN_FULL)))
    book = workbook(data)
    assert checks_worked(book) == ["Bearing on the plate (strap)", "Bearing on the plate (frame)"] + [
        "Bearing on the plate (strap)"
    ] * (len(data["joint"]) - 1)
    assert len(book["Working"]._charts) == selection.MAX_CHARTED
    assert all("more than 3 joints" in text(book[name]) for name in ("Summary", "Working"))

    book = workbook(data, WriterOptions(all_working=True))
    assert checks_worked(book).count("Fastener shear") == len(book["Working"]._charts) == len(data["joint"])
    assert "more than 3 joints" not in text(book["Working"])


def test_of_many_loads_the_first_and_the_governing_ones_are_listed():
    loads = [{"name": f"case {n}", "fx": 40 if n == 777 else 10} for n in range(1000)]
    page = workbook(project(lap(load=loads)))["Inputs and assumptions"]
    listed = [row[0] for row in page.values if str(row[0]).startswith("case ")]
    assert listed == [f"case {n}" for n in (*range(selection.LOADS_LISTED), 777)]
    assert "All 1,000 loads went into the run. 101 are listed" in text(page)


def test_sheets_continue_past_the_limit_on_rows(monkeypatch):
    data = project(*(lap(f"J{n}") for n in range(12)))
    whole = workbook(data)
    monkeypatch.setattr(sheet, "MAX_ROWS", 220)
    book = workbook(data)
    assert {"Results 2", "Working 2", "Inputs and assumptions 2"} <= set(book.sheetnames)
    assert all(page.max_row <= 220 for page in book)
    rows = [row for page in book if page.title.startswith("Results") for row in page.values if row[4]]
    assert [row for row in rows if row[4] != "Status"] == list(whole["Results"].values)[2:]
    assert "continue on the next sheet" in text(book["Results"])
    assert target(book, table(book["Summary"], "Verdict")[11]["No."]).value == "12   J11"


def test_rows_that_wait_on_disk_give_the_same_cells(monkeypatch):
    whole = workbook(project(lap(), lap("bad", 60)))
    monkeypatch.setattr("verifier._report.workbook.rows._ROWS_AT_ONCE", 7)
    monkeypatch.setattr("verifier._report.workbook.rows.BYTES_IN_MEMORY", 1000)
    monkeypatch.setattr("verifier._report.workbook.rows._BYTES_AT_ONCE", 999)
    monkeypatch.setattr(sheet, "_MAX_REMEMBERED", 3)
    book = workbook(project(lap(), lap("bad", 60)))
    assert [list(page.values) for page in book] == [list(page.values) for page in whole]


def test_a_sheet_that_cannot_continue_is_refused(monkeypatch):
    monkeypatch.setattr(sheet, "MAX_ROWS", 30)
    with pytest.raises(verifier.InputError, match="more rows than Excel has"):
        workbook(project(lap()))


def test_the_limits_on_links_and_page_breaks_are_noted(monkeypatch):
    monkeypatch.setattr(sheet, "MAX_LINKS", 10)
    monkeypatch.setattr(sheet, "MAX_BREAKS", 2)
    page = workbook(project(*(lap(f"J{n}") for n in range(4))))["Working"]
    assert (sum(bool(cell.hyperlink) for row in page for cell in row), len(page.row_breaks.brk)) == (10, 2)
    assert "allows 10 links" in text(page)
    assert "allows 2 set page breaks" in text(page)


def test_the_parts_of_each_sheet_are_in_the_order_that_excel_demands():
    order = ["sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "autoFilter", "mergeCells"]
    order += ["conditionalFormatting", "hyperlinks", "printOptions", "pageMargins", "pageSetup", "headerFooter"]
    order += ["rowBreaks", "ignoredErrors", "drawing"]  # ECMA-376, CT_Worksheet
    workbook(EXAMPLES / "failing.toml")
    with zipfile.ZipFile("out.xlsx") as package:
        for number in range(1, 5):
            parts = ElementTree.fromstring(package.read(f"xl/worksheets/sheet{number}.xml"))
            tags = [part.tag.partition("}")[2] for part in parts]
            assert tags == sorted(tags, key=order.index)


def test_the_same_run_gives_the_same_bytes_and_a_disk_error_is_an_oserror():
    report = verifier.verify(verifier.load(project(lap())))
    for name in ("one.xlsx", "two.xlsx"):
        write_workbook(report, Path(name))
    assert Path("one.xlsx").read_bytes() == Path("two.xlsx").read_bytes()
    with pytest.raises(FileNotFoundError):
        write_workbook(report, Path("missing/out.xlsx"))
