"""The annotated copy keeps what the workbook has, or says that it does not."""

import io
import re
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from pictures import png
from read.books import HEAD, LID, book, cells_of, load_read, packed, parts, patched, refused, resaved
from support import cli

SHEET = "xl/worksheets/sheet1.xml"
ROWS = [[*HEAD, "Fz [kN]"], [*LID, 50]]


def register(dress):
    with xlsxwriter.Workbook("in.xlsx") as workbook:
        sheet = workbook.add_worksheet("Joints")
        for row, values in enumerate(ROWS):
            sheet.write_row(row, 0, values)
        dress(workbook, sheet)
    return Path("in.xlsx")


def annotated(path, target="out.xlsx"):
    """The copy, and what it is said to lack."""
    ran = cli("audit", path, "--no-workbook", "--annotate", target)
    lost = re.search(r"does not keep: (.*)\.", ran.out + ran.err)
    return Path(target), set(lost[1].split("; ")) if lost else set()


def illustrate(workbook, sheet):
    sheet.insert_image("B5", "a.png", {"image_data": io.BytesIO(png(grey=1)), "url": "internal:Joints!A1"})
    sheet.insert_textbox("E5", "A sketch")
    sheet.set_header("&L&G", {"image_left": "b.png", "image_data_left": io.BytesIO(png(grey=2))})
    Path("c.png").write_bytes(png(grey=3))
    sheet.set_background("c.png")
    chart = workbook.add_chart({"type": "column"})
    chart.add_series({"values": "=Joints!$G$2:$G$2"})
    workbook.add_chartsheet("Chart").set_chart(chart)


def test_pictures_shapes_and_charts_are_kept():
    original = parts(register(illustrate))
    drawn = {data for name, data in original.items() if re.search(r"/(media|charts|drawings)/\w+\.", name)}
    assert len(drawn) == 7
    first, lost = annotated("in.xlsx")
    second, _ = annotated(first, "again.xlsx")
    assert lost == set()
    for copy in (first, second):
        assert drawn <= set(parts(copy).values())
        assert re.findall(rb"<(drawing|legacyDrawingHF|picture) ", parts(copy)[SHEET]) == [
            b"drawing",
            b"legacyDrawingHF",
            b"picture",
        ]
        assert load_read(copy) == 50


def test_libreoffice_finds_the_drawings_of_the_copy():
    [opened] = resaved("ods", annotated(register(illustrate))[0])
    assert png(grey=1) in parts(opened).values()
    assert b"A sketch" in parts(opened)["content.xml"]
    assert "Object 1/content.xml" in parts(opened)


def test_a_space_between_two_fonts_is_kept():
    def dress(workbook, sheet):
        bold = workbook.add_format({"bold": True})
        workbook.add_worksheet("Cover").write_rich_string("A1", bold, "Checked", " ", bold, "twice", " over")

    xml = parts(annotated(register(dress))[0])["xl/worksheets/sheet2.xml"]
    assert re.findall(rb'<t xml:space="preserve">([^<]*)', xml) == [b" ", b" over"]


def test_runs_that_follow_a_plain_text_are_kept():
    path = patched(book(S=ROWS), b"<t>lid</t>", b"<t>lid</t><r><t>-2</t></r>", SHEET)
    assert cells_of(annotated(path)[0])["A2"] == "lid-2"


def test_all_that_is_lost_is_named():
    def dress(workbook, sheet):
        workbook.read_only_recommended()
        sheet.write_comment("A1", "Ours")
        cover = workbook.add_worksheet("Cover")
        cover.add_sparkline("A1", {"range": "Joints!D2:G2"})
        cover.embed_image("A2", "a.png", {"image_data": io.BytesIO(png(grey=1))})
        cover.insert_button("A4", {"caption": "Run"})

    link = b'<Relationship Id="x" Type="http://example.com/novelty" Target="novelty.xml"/></Relationships>'
    path = patched(register(dress), b"</Relationships>", link, "xl/_rels/workbook.xml.rels")
    assert annotated(path)[1] >= {
        "newer features (sparkline group)",
        "pictures and linked data inside cells",
        "form controls",
        "the password or advice against changes",
        "the size and fonts of comments",
        'parts of the kind "novelty"',
    }


def test_the_frame_of_a_lost_slicer_goes_with_it():
    contents = parts(register(lambda workbook, sheet: sheet.insert_textbox("E5", "A sketch")))
    part = "xl/drawings/drawing1.xml"
    slicer = b'<xdr:oneCellAnchor><a:graphicData uri="http://schemas.microsoft.com/office/drawing/2010/slicer"/>'
    whole = contents[part].replace(b"</xdr:wsDr>", slicer + b"</xdr:oneCellAnchor></xdr:wsDr>")
    assert parts(annotated(packed("in.xlsx", contents | {part: whole}))[0])[part] == contents[part]


def test_vast_ranges_are_kept_without_a_cell_for_each_place():
    ranges = b'<mergeCells><mergeCell ref="A9:XFD1048576"/></mergeCells>'
    ranges += b'<hyperlinks><hyperlink ref="A9:XFD1048576" location="S!A1" /></hyperlinks>'
    copy, lost = annotated(patched(book(S=ROWS), b"</sheetData>", b"</sheetData>" + ranges, SHEET))
    assert (parts(copy)[SHEET].count(b'ref="A9:XFD1048576"'), lost) == (2, set())
    assert cells_of(copy)["H2"] == "PASS"


def test_a_row_merged_to_the_last_column_leaves_no_room():
    merge = b'</sheetData><mergeCells><mergeCell ref="H2:XFD2"/></mergeCells>'
    _, lost = annotated(patched(book(S=ROWS), b"</sheetData>", merge, SHEET))
    assert lost == {'the verdicts of sheet "S", which has no free columns'}


def test_formats_inside_alternate_content_stay_with_their_cells():
    def dress(workbook, sheet):
        sheet.write("E2", 20, workbook.add_format({"num_format": '0 "kN"'}))
        sheet.write("F2", 0.2, workbook.add_format({"num_format": "0.000"}))

    both = rb'\1<m:AlternateContent xmlns:m="m"><m:Choice>\2</m:Choice><m:Fallback>\2</m:Fallback></m:AlternateContent>'
    copy, _ = annotated(patched(register(dress), rb"(<cellXfs[^>]*>)(<xf [^>]*/>)", both, "xl/styles.xml"))
    sheet = openpyxl.load_workbook(copy).active
    assert [sheet[cell].number_format for cell in ("E2", "F2")] == ['0 "kN"', "0.000"]


def test_a_stand_in_stays_one():
    path = register(lambda workbook, sheet: sheet.write_formula("G2", "=4*60"))
    patched(path, rb' fullCalcOnLoad="1"', b"", "xl/workbook.xml")
    patched(path, b"</sheetData>", b'</sheetData><sheetCalcPr fullCalcOnLoad="1"/>', SHEET)
    assert "cell G2, Fz [kN]: this formula has no saved value" in refused(annotated(path)[0])


def test_an_empty_result_of_an_array_stays_one():
    array = b'<row r="5"><c r="A5" t="str"><f t="array" ref="A5:B5">{"a",""}</f><v>a</v></c><c r="B5" t="str"><v/></c>'
    path = patched(book(S=ROWS), b"</sheetData>", array + b"</row></sheetData>", SHEET)
    copy, _ = annotated(patched(path, rb' fullCalcOnLoad="1"', b"", "xl/workbook.xml"))
    assert (cells_of(copy)["A5"], "B5" in cells_of(copy)) == ("a", False)


@pytest.mark.parametrize("font", [InlineFont(strike=True), InlineFont(vertAlign="superscript")])
def test_a_copy_of_values_makes_no_number_of_a_refused_cell(font):
    [path] = resaved("ods", book(S=[ROWS[0], [*LID[:3], CellRichText(["4", TextBlock(font, "1")]), *LID[4:], 50]]))
    assert "cell D2" in refused(annotated(path)[0])
