"""The live formulas, recalculated by LibreOffice."""

import contextlib
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from openpyxl.utils import coordinate_to_tuple

import verifier
from libreoffice import converted, needs_libreoffice
from support import CASES, EXAMPLES
from verifier import Margin, Requirement, check, exp, log, maximum, minimum, pi, quantity, solved, sqrt, where

MAIN = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LABEL, SYMBOL, KIND, VALUE, UNIT, STATUS = 0, 1, 2, 4, 5, 6


def lap(units=None, thickness="8 mm", loads=None, **more):
    plates = [
        {"name": "strap", "material": "S275", "thickness": thickness, "edge_distance": "40 mm", "width": "120 mm"},
        {"name": "frame", "material": "S275", "thickness": "12 mm", "edges": "none"},
    ]
    joint = {"id": "lap", "fastener": "M16", "grade": "10.9", "points": [[0, "-25 mm"], [0, "25 mm"]], "plate": plates}
    return {"units": units or {}, "joint": [joint | {"load": loads or [{"name": "pull", "fx": "40 kN"}]}], **more}


def written(name, *sources, **options):
    report = verifier.verify(verifier.load(*sources, **options))
    verifier.write(report, f"{name}.xlsx")
    return report


def recalculated(*names):
    """The Working sheets as LibreOffice makes them of copies that have no saved values."""
    Path("bare").mkdir()
    for name in names:
        with zipfile.ZipFile(f"{name}.xlsx") as source, zipfile.ZipFile(f"bare/{name}.xlsx", "w") as bare:
            for entry in source.namelist():
                bare.writestr(entry, re.sub(rb"</f><v>[^<]*</v>", b"</f>", source.read(entry)))
    converted("xlsx", "done", *(f"bare/{name}.xlsx" for name in names))
    return [rows(f"done/{name}") for name in names]


def rows(name, values=True):
    book = openpyxl.load_workbook(f"{name}.xlsx", data_only=values, read_only=True)
    found = list(book["Working"].iter_rows(max_col=8, values_only=True))
    book.close()
    return found


def block(sheet, title):
    """The rows of one check, by their description."""
    start = next(i for i, row in enumerate(sheet) if str(row[LABEL]).endswith(f"   {title}"))
    end = next(i for i in range(start, len(sheet)) if str(sheet[i][LABEL]).lower().endswith("status"))
    return {row[LABEL]: row for row in sheet[start + 1 : end + 1]}


def verdict(sheet, title):
    found = block(sheet, title)
    return found["Factor of safety"][VALUE], found["Utilisation and status"][STATUS]


def working_xml(name):
    with zipfile.ZipFile(f"{name}.xlsx") as book:
        sheets = [
            sheet.get("name") for sheet in ElementTree.fromstring(book.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        ]
        return book.read(f"xl/worksheets/sheet{sheets.index('Working') + 1}.xml")


def recalculated_together(*names):
    """As `recalculated`, but from one workbook that has the cells of all the Working sheets, which is far quicker."""
    blank = openpyxl.Workbook(write_only=True)
    for _ in names:
        blank.create_sheet()
    blank.save("blank.xlsx")
    with zipfile.ZipFile("blank.xlsx") as source, zipfile.ZipFile("together.xlsx", "w") as together:
        parts = {entry: source.read(entry) for entry in source.namelist()}
        for number, name in enumerate(names, 1):
            cells = re.search(rb"<sheetData>.*</sheetData>", working_xml(name), re.DOTALL)[0]
            cells = re.sub(rb'<c [^>]*/>| s="\d+"|(?<=</f>)<v>[^<]*</v>', b"", cells)
            parts[f"xl/worksheets/sheet{number}.xml"] = b'<worksheet xmlns="%s">%s</worksheet>' % (MAIN, cells)
        for entry, data in parts.items():
            together.writestr(entry, data)
    [done] = converted("xlsx", "done", "together.xlsx")
    with contextlib.closing(openpyxl.load_workbook(done, data_only=True, read_only=True)) as book:
        return [list(sheet.iter_rows(max_col=8, values_only=True)) for sheet in book]


def assert_equal_to_saved(name, again):
    """Returns the number of formulas."""
    formulas = ElementTree.fromstring(working_xml(name)).findall(".//{*}c[{*}f]")
    for cell in formulas:
        row, column = coordinate_to_tuple(cell.get("r"))
        saved = cell.findtext("{*}v") or None
        if cell.get("t") == "b":
            saved = saved == "1"
        elif cell.get("t", "n") == "n":
            saved = pytest.approx(float(saved), rel=1e-9, abs=1e-12)
        assert again[row - 1][column - 1] == saved, f"{name}, {cell.get('r')}: {cell.findtext('{*}f')}"
    return len(formulas)


def edited(source, name, description, value):
    """A copy in which the one input of that description has another value."""
    book = openpyxl.load_workbook(f"{source}.xlsx")
    (row,) = (row for row in book["Working"] if row[LABEL].value == description and row[KIND].value == "input")
    row[VALUE].value = value
    book.save(f"{name}.xlsx")


@needs_libreoffice
def test_every_formula_of_the_examples_and_published_cases_recalculates_to_its_saved_value():
    reports = {}
    for path in [*EXAMPLES.glob("*.toml"), *CASES.glob("*/*.toml")]:
        name = f"{path.parent.name}-{path.stem}"
        named = re.search(r"--ruleset[ =](\S+)", path.read_text(encoding="utf-8"))
        ruleset = named and (path.parent / named[1] if named[1].endswith(".toml") else named[1])
        try:
            reports[name] = written(name, path, ruleset=ruleset)
        except verifier.InputError:
            continue
    assert len(reports) > 30
    formulas = 0
    examples = [name for name in reports if name.startswith("examples-")]
    cases = [name for name in reports if name not in examples]
    for name, again in zip(examples + cases, recalculated(*examples) + recalculated_together(*cases), strict=True):
        report = reports[name]
        formulas += assert_equal_to_saved(name, again)
        usages = [row[VALUE] for row in again if row[LABEL] == "Utilisation and status"]
        judged = [result for joint in report.joints for result in joint.results if result.factor is not None]
        assert usages.count("no capacity") == sum(not result.factor for result in judged)
        assert sorted(usage for usage in usages if usage != "no capacity") == pytest.approx(
            sorted(result.utilisation for result in judged if result.factor), rel=1e-9
        )
    assert formulas > 3000


@check("odd.arithmetic", title="Arithmetic")
def arithmetic(fastener, bolt, grade):
    d, force, strength = fastener.diameter, bolt.shear, grade.yield_strength
    x, power = quantity(3, "", "x", "Three"), quantity(2, "", "k", "Two")
    name = quantity(grade.name, "", "g", "Grade")
    endless = solved(lambda: float("inf"), symbol="L", description="Endless", unit="mm")
    parts = {
        "minus a square": -(x**2) + 20,
        "square of a minus": (-x) ** 2,
        "tower": x ** (x**0.5) / (x**x) ** 0.5,
        "negative power": x**-2 * 2**-x,
        "differences": x - (x - 1) - -x,
        "quotients": x / (x / 2) / (x * 2),
        "mixed sum": (force / d**2 + strength - quantity(2, "ksi")) / strength,
        "root": sqrt(force / strength) / d,
        "given power": d**power / (force / strength),
        "logarithm": log(force / (strength * d**2) + 1) + exp(force / (strength * d**2)),
        "extremes": minimum(force * d, strength * d**3, quantity(5, "kN*m")) / maximum(force * d, 0),
        "choice": where((force / d**2 < strength) & ~(name == "8.8"), force / pi, strength * d**2) / force,
        "rounding": where((0.1 * d + 0.2 * d <= 0.3 * d) & (d * (1 - 1e-12) >= d) & (d * (1 + 1e-12) == d), 2, 1),
        "strict": where((d * (1 - 1e-12) < d) | (d * (1 + 1e-12) > d) | (d * (1 + 1e-12) != d), 1, 2),
        "infinity": 2 + d / endless,
    }
    for part, value in parts.items():
        yield Margin(factor=value.named("q", part), part=part)
    yield Margin(capacity=strength - 2 * strength, demand=strength, part="nothing left")
    yield Requirement(holds=(name != 'say "no"') & (quantity("bolt", "", "k", "Kind") == "BOLT"), part="text")


@needs_libreoffice
def test_formulas_hold_for_every_operation_in_any_mix_of_units():
    systems = {
        "coherent": {"length": "mm", "force": "N", "moment": "N*mm", "stress": "MPa"},
        "metric": {"length": "m", "force": "kN", "moment": "N*m", "stress": "GPa"},
        "inch": {"length": "in", "force": "lbf", "moment": "kip*ft", "stress": "ksi"},
        "mixed": {"length": "cm", "force": "tf", "moment": "lbf*in", "stress": "bar"},
    }
    for name, units in systems.items():
        report = written(name, lap(units), plugins=[arithmetic])
        assert {result.status for result in report.joints[0].results} <= {"pass", "fail", "not_applicable"}
    for name, again in zip(systems, recalculated(*systems), strict=True):
        assert assert_equal_to_saved(name, again) > 100
        assert not [row for row in again if "No Excel formula" in str(row)]
        assert verdict(again, "Arithmetic (minus a square)") == (11, "PASS")
        assert verdict(again, "Arithmetic (rounding)") == verdict(again, "Arithmetic (strict)") == (2, "PASS")
        assert verdict(again, "Arithmetic (nothing left)") == (0, "FAIL")


@needs_libreoffice
def test_factor_and_status_follow_a_changed_input_in_every_check_of_the_joint():
    waiver = {"joint": "lap", "check": "bearing", "reason": "Tested", "approved_by": "Chief engineer"}
    waiver |= {"expires": "2099-01-01", "max_utilisation": 1.2}
    written("run", lap())
    written("waived", lap(thickness="6 mm", waiver=[waiver]))
    edited("run", "thin", "Thickness of strap", 5)
    edited("run", "just", "Thickness of strap", 1.5 * 20_000 / (275 * 16))
    edited("run", "none", "Thickness of strap", 0)
    edited("waived", "outgrown", "Thickness of strap", 5)
    run, thin, just, none, waived, outgrown = recalculated("run", "thin", "just", "none", "waived", "outgrown")
    bearing = "Bearing on the plate (strap)"

    # n = S_y·t·d/V, with 20 kN on each of the two M16 bolts
    assert verdict(run, bearing) == (pytest.approx(275 * 8 * 16 / 20_000), "PASS")
    assert verdict(thin, bearing) == (pytest.approx(275 * 5 * 16 / 20_000), "FAIL")
    assert verdict(just, bearing) == (pytest.approx(1.5), "PASS")
    assert verdict(none, bearing)[1] == "ERROR"
    assert verdict(waived, bearing)[1] == "WAIVED"
    assert verdict(outgrown, bearing)[1] == "FAIL"
    for title in ("Net section (strap)", "Edge tear-out (strap)", "Bearing on the fastener (strap)"):
        assert verdict(thin, title)[0] == pytest.approx(verdict(run, title)[0] * 5 / 8)
    assert verdict(thin, "Bearing on the plate (frame)") == verdict(run, "Bearing on the plate (frame)")
    assert "those of the run" in run[0][2]
    assert "INPUTS CHANGED" in thin[0][2]
    summaries = [openpyxl.load_workbook(f"done/{name}.xlsx")["Summary"] for name in ("run", "thin")]
    assert list(summaries[0].values) == list(summaries[1].values)


def test_a_scale_factor_is_written_where_units_are_not_coherent():
    written("run", lap({"length": "mm", "force": "kN", "stress": "MPa"}))
    stress = block(rows("run", values=False), "Bearing on the plate (strap)")["Bearing stress"]
    assert re.fullmatch(r"=E\d+/\(E\d+\*E\d+\)\*1000", stress[VALUE])
    assert stress[KIND : UNIT + 1 : 3] == ("Fh/(t1·d)", "MPa")
    assert stress[3] == "20 kN / (8 mm × 16 mm)"


def test_a_check_uses_only_cells_of_its_own_block_above_it_or_says_where_one_comes_from():
    written("run", EXAMPLES / "conveyor.toml")
    start = 0
    for number, row in enumerate(rows("run", values=False), 1):
        if re.match(r"\d+\.\d+ ", str(row[LABEL])):
            start = number
        used = [int(found) for found in re.findall(r"(?<![\dA-Z])E(\d+)", f"{row[VALUE]} {row[STATUS]}")]
        if str(row[KIND]).startswith("from "):
            assert row[VALUE] == f"=E{used[0]}"
            assert used[0] < start
        elif start:
            assert all(start < other < number for other in used)


def test_values_from_geometry_are_marked_fixed_and_the_case_is_named():
    written("run", lap())
    sheet = rows("run", values=False)
    assert block(sheet, "Fastener shear")["Shear planes"][KIND] == "fixed"
    assert 'lap, bearing, load "pull", fastener 1' in [row[KIND] for row in sheet]


def test_each_load_keeps_its_own_inputs():
    loads = [{"name": "along", "fx": "40 kN", "fy": "1 kN"}, {"name": "back", "fx": "-41 kN", "fy": "1 kN"}]
    data = lap(loads=loads)
    data["joint"][0]["plate"][0] = {"name": "strap", "material": "S275", "thickness": "8 mm"}
    data["joint"][0]["plate"][0]["edges"] = {"left": "-30 mm", "right": "none", "bottom": "-60 mm", "top": "60 mm"}
    written("two", data)
    across = {row[3] for row in rows("two") if row[LABEL] == "Force along y" and row[KIND] == "input"}
    assert across == {'load "along"', 'load "back"'}


def test_a_formula_too_long_for_excel_is_kept_as_a_fixed_value_and_says_so():
    @check("odd.long", title="Long")
    def long(grade):
        return Requirement(holds=quantity(grade.name, "", "g", "Grade") != "x" * 300)

    written("run", lap(), plugins=[long])
    holds = block(rows("run", values=False), "Long")["The rule holds"]
    assert (holds[KIND], holds[VALUE]) == ("fixed", True)
    assert "No Excel formula can hold" in holds[3]


@needs_libreoffice
def test_advice_follows_its_inputs_and_never_fails():
    Path("rules.toml").write_text('extends = "shigley"\n[check.bearing]\nadvisory = true\nrequired = 3')
    written("advised", lap(), ruleset="rules.toml")
    edited("advised", "lighter", "Force along x", 20)
    # 275 MPa × 8 mm × 16 mm is 35.2 kN, against 20 kN or 10 kN on each bolt.
    verdicts = [verdict(sheet, "Bearing on the plate (strap)") for sheet in recalculated("advised", "lighter")]
    assert verdicts == [(pytest.approx(1.76), "ADVICE"), (pytest.approx(3.52), "PASS")]
