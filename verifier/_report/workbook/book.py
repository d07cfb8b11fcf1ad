"""Puts the sheets into a file.

XlsxWriter makes the package: styles, charts, conditions and page setup. Rows, merges and links go in as ready XML,
because it takes about 5 µs for a cell and 40 µs for one with subscripts, and a plant has a million cells.
"""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from verifier._errors import refusal
from verifier._report.workbook.cells import shortened
from verifier._report.workbook.charts import Charts
from verifier._report.workbook.logo import insert_logo
from verifier._report.workbook.sheet import Page, Sheet
from verifier._report.workbook.styles import Style
from verifier._results.report import Report
from verifier._version import __version__

_PAPER_NUMBERS = {"letter": 1, "a4": 9}
_PAGES = {
    "a4": (Page(False, 1026, 496), Page(True, 698, 736)),
    "letter": (Page(False, 960, 513), Page(True, 720, 688)),
}
_NOT_PRINTED = "&L&8 To print all of the sheet &A, clear its print area, or run with --all-working."
_SKELETON = re.compile(
    r"(?P<head>.*)<dimension [^>]*/>(?P<columns>.*)<sheetData/>(?P<filter><autoFilter [^>]*/>)?"
    r"(?P<conditions>.*)(?P<tail><printOptions .*)",
    re.DOTALL,
)


class Book:
    """The sheets of one workbook, until they are saved."""

    def __init__(self, report: Report) -> None:
        self._report = report
        inches = sum(joint.units.length.name in ("in", "ft") for joint in report.joints)
        self._paper = report.options.paper or ("letter" if 2 * inches > len(report.joints) else "a4")
        self._skeleton = io.BytesIO()
        self._workbook = xlsxwriter.Workbook(self._skeleton, {"in_memory": True})
        self._number_of = cache(self._register)
        self.sheets: list[Sheet] = []

    def close(self) -> None:
        for sheet in self.sheets:
            sheet.rows.close()

    def _register(self, style: Style) -> int:
        return int(self._workbook.add_format(style.properties)._get_xf_index())

    def sheet(self, name: str, widths: Sequence[int], upright: bool = False, printed: int = 0) -> Sheet:
        """A new sheet. One that continues another of the same name gets a number."""
        earlier = sum(sheet.name.startswith(name) for sheet in self.sheets)
        name = f"{name} {earlier + 1}" if earlier else name
        self.sheets.append(Sheet(name, widths, _PAGES[self._paper][upright], self._number_of, printed))
        return self.sheets[-1]

    def save(self, path: Path, order: Sequence[str]) -> None:
        """`order` has the names of the sheets, without the numbers of those that continue them."""
        sheets = [sheet for name in order for sheet in self.sheets if sheet.name.startswith(name)]
        pages = [self._workbook.add_worksheet(sheet.name) for sheet in sheets]
        charts = Charts(self._workbook)
        for sheet, page in zip(sheets, pages, strict=True):
            sheet.finish()
            self._lay_out(sheet, page, charts)
            self._set_up_printing(sheet, page)
        self._describe()
        self._workbook.close()
        parts = {f"xl/worksheets/sheet{number}.xml": sheet for number, sheet in enumerate(sheets, 1)}
        with (
            zipfile.ZipFile(self._skeleton) as skeleton,
            zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package,
        ):
            for entry in skeleton.infolist():
                data = skeleton.read(entry)
                if entry.filename in parts:
                    _store(package, entry.filename, parts[entry.filename], data.decode())
                else:
                    package.writestr(entry, data, compresslevel=1)

    def _lay_out(self, sheet: Sheet, page: Any, charts: Charts) -> None:
        page.hide_gridlines(2)
        page.freeze_panes(*sheet.frozen)
        page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        for column, width in enumerate(sheet.widths):
            page.set_column_pixels(column, column, width)
        for cells, rule in sheet.conditions:
            page.conditional_format(cells, rule | {"format": self._workbook.add_format(rule["format"])})
        for picture in sheet.pictures:
            chart = picture.draw(charts)
            options = {"x_offset": picture.left, "y_offset": 4, "description": charts.descriptions[chart]}
            page.insert_chart(picture.row - 1, 0, chart, options)
        if sheet.logo:
            insert_logo(page, sheet.logo)
        if sheet.filtered:
            page.autofilter(sheet.filtered[0] - 1, 0, sheet.filtered[1] - 1, sheet.printed - 1)

    def _set_up_printing(self, sheet: Sheet, page: Any) -> None:
        report = self._report
        about = report.project
        page.set_paper(_PAPER_NUMBERS[self._paper])
        if not sheet.page.upright:
            page.set_landscape()
        page.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.65)
        page.center_horizontally()
        page.fit_to_pages(1, 0)
        _set_print_area(sheet, page)
        revision = f"revision {about['revision']}" if "revision" in about else ""
        project = ", ".join(shortened(part, 36) for part in (about.get("name"), about.get("number"), revision) if part)
        record = f", record {report.options.fingerprint[:23]}" if report.options.fingerprint else ""
        left = shortened(project, 60).replace("&", "&&")
        footer = f"&L&8 {left}&R&8 {report.date}{record}  |  &A, page &P of &N"
        page.set_footer(footer, {"margin": 0.35, "scale_with_doc": False})

    def _describe(self) -> None:
        name = self._report.project.get("name", "")
        self._workbook.set_properties(
            {
                "title": shortened(f"Joint compliance report: {name}".removesuffix(": "), 200),
                "comments": f"Written by Joint Verifier {__version__}",
                "created": datetime.datetime.combine(self._report.date, datetime.time()),
            }
        )


def _set_print_area(sheet: Sheet, page: Any) -> None:
    """A sheet cannot opt out of printing, so one that is not to be printed has an empty cell as its print area."""
    page.set_h_pagebreaks(sheet.breaks)
    if sheet.last_printed == 0:
        page.print_area(0, len(sheet.widths), 0, len(sheet.widths))
        page.set_header(_NOT_PRINTED)
        return
    page.print_area(0, 0, (sheet.last_printed or sheet.last_row) - 1, sheet.printed - 1)
    if sheet.repeated:
        page.repeat_rows(sheet.repeated[0] - 1, sheet.repeated[1] - 1)


def _store(package: zipfile.ZipFile, name: str, sheet: Sheet, skeleton: str) -> None:
    size = 0
    with package.open(name, "w") as part:
        for piece in _with_rows(skeleton, sheet):
            size += len(piece)
            if size > zipfile.ZIP64_LIMIT:
                fault = f'the sheet "{sheet.name}" would be larger than Excel opens. Check fewer joints at a time.'
                raise refusal("", fault)
            part.write(piece)


def _with_rows(xml: str, sheet: Sheet) -> Iterator[bytes]:
    """The parts of a sheet have a fixed order, and Excel refuses an empty list of merges or links."""
    found = _SKELETON.fullmatch(xml)
    assert found
    names = [xl_col_to_name(column) for column in range(len(sheet.widths))]
    merges = [f'<mergeCell ref="{names[first]}{row}:{names[last]}{row}"/>' for row, first, last in sheet.merges]
    links = [
        f"""<hyperlink ref="{names[column]}{row}" location="'{to.sheet}'!{to.column}{to.row}"/>"""
        for row, column, to in sheet.links
    ]
    yield f'{found["head"]}<dimension ref="A1:{names[-1]}{sheet.last_row}"/>{found["columns"]}<sheetData>'.encode()
    yield from sheet.rows.read()
    parts = ["</sheetData>", found["filter"] or ""]
    parts += [f'<mergeCells count="{len(merges)}">', *merges, "</mergeCells>"] if merges else []
    parts += [found["conditions"], *(["<hyperlinks>", *links, "</hyperlinks>"] if links else []), found["tail"]]
    yield "".join(parts).encode()
