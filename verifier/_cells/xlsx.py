"""The cells of .xlsx and .xlsm files.

openpyxl supplies number formats and dates. The cells are streamed here, because it gives either a formula or its
saved value, and merged and hidden cells only in its slow mode. One pass must see them all.
"""

import datetime
import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from attrs import Factory, define

from verifier._cells import grid
from verifier._cells.formulas import MANUAL_CALCULATION, UNCALCULATED, Formulas
from verifier._cells.grid import Cell, Cells, Sheet, column_number, text_cell
from verifier._cells.package import (
    MAX_CONTENT,
    MAX_SHEETS,
    Attributes,
    Package,
    is_on,
    local,
    parse,
    refuse_lost_sheets,
)
from verifier._cells.rich import PLAIN, Font, RichText, Run, text_of
from verifier._cells.styles import NO_STYLE, Style, built_in_format, style_of
from verifier._cells.xlsx_runs import RowRun, RunColumn, attributes_of, simple_run

_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")
_FIRST_PIECE = 20_000
"""So many bytes of a sheet always go through the parser."""
_RUN = "run-of-simple-rows"
_SHIFTS = {"superscript": "raised", "subscript": "lowered"}


@define
class _Book:
    """What the sheets share. `stale` is set where the writer asks for a full calculation on opening."""

    strings: list[Cell | RichText | None] = Factory(list)
    styles: dict[str, Style] = Factory(dict)
    from_1904: bool = False
    stale: bool = False


class _Runs:
    """Gathers the runs of one string, less its phonetic guide."""

    def __init__(self, heard: list[str]) -> None:
        self._heard = heard
        self._runs: list[Run] = []
        self._font: Font | None = None
        self._phonetic = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "t":
            self._heard.clear()
        elif tag == "rPr":
            self._font = PLAIN
        elif tag == "rPh":
            self._phonetic = True
        elif self._font:
            self._font = _font_with(self._font, tag, attributes)

    def end_run(self) -> None:
        text = "".join(self._heard)
        if "_x" in text:
            text = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
        if not self._phonetic:
            self._runs.append(Run(text, self._font))
        self._font = None
        self._phonetic = False

    def take(self) -> Cell | RichText | None:
        text = text_of(self._runs)
        self._runs = []
        return text


def _font_with(font: Font, tag: str, attributes: Attributes) -> Font:
    if tag == "strike":
        return Font(is_on(attributes.get("val", "1")), font.shift)
    if tag == "vertAlign":
        return Font(font.struck, _SHIFTS.get(attributes.get("val", ""), ""))
    return font


def sheet_parts(package: Package) -> list[tuple[Sheet, str]]:
    """Each sheet, still empty, and the part that holds it. An old macro module is listed as a sheet, but has none."""
    main = package.main_part()
    related = package.related(main)
    listed = [sheet for _, _, sheet in package.elements(main, "sheet")]
    linked = [sheet for sheet in listed if sheet.get("id")]
    if len(linked) < len(listed):
        refuse_lost_sheets(package, (sheet["id"] for sheet in linked))
    return [
        (Sheet(sheet["name"], hidden=sheet.get("state", "visible") != "visible"), related[sheet["id"]][1])
        for sheet in linked
    ]


def read_xlsx(package: Package, notes: list[str], wanted: Callable[[str], bool]) -> list[Sheet]:
    related = package.related(package.main_part())
    shared = {kind: part for kind, part in related.values() if part in package.parts}
    charts = {part for kind, part in related.values() if kind == "chartsheet"}
    sheets = [(sheet, part) for sheet, part in sheet_parts(package) if part not in charts]
    if len(sheets) > MAX_SHEETS:
        raise package.too_large(f"has more than the limit of {MAX_SHEETS:,} sheets")
    chosen = [(sheet, part) for sheet, part in sheets if wanted(sheet.name)]
    _keep_limits(package, [part for _, part in chosen], shared.get("sharedStrings"))
    book = _book(package, shared, notes)
    for sheet, part in chosen:
        reader = _SheetReader(sheet, book)
        parse(reader.shortened(_without_empty_rows(package, part)), reader.start, reader.end, reader.heard.append)
        reader.formulas.settle(sheet)
    return [sheet for sheet, _ in sheets]


def _book(package: Package, shared: dict[str, str], notes: list[str]) -> _Book:
    book = _Book()
    for parent, tag, attributes in package.elements(package.main_part(), "workbookPr", "calcPr"):
        if tag == "workbookPr" and parent == "workbook":
            book.from_1904 = is_on(attributes.get("date1904"))
        elif tag == "calcPr":
            book.stale = is_on(attributes.get("fullCalcOnLoad"))
            if attributes.get("calcMode") == "manual":
                notes.append(MANUAL_CALCULATION)
    if "styles" in shared:
        book.styles = _styles(package, shared["styles"])
    if "sharedStrings" in shared:
        book.strings = _strings(package.pieces(shared["sharedStrings"]))
    return book


def _is_surely_within_limits(package: Package, parts: list[str]) -> bool:
    """A rough count that spares the exact one: each cell, blank or text that counts there ends in a `>` of its own."""
    size = sum(map(package.size, parts))
    if size < grid.MAX_CELLS:
        return True
    if size > min(8 * grid.MAX_CELLS, MAX_CONTENT):
        return False
    return sum(piece.count(b">") for part in parts for piece in package.pieces(part)) <= grid.MAX_CELLS


def _keep_limits(package: Package, sheets: list[str], strings: str | None) -> None:
    """Counting is far quicker than reading, so a file past a limit is refused at once."""
    parts = [*sheets, strings] if strings else sheets
    if _is_surely_within_limits(package, parts):
        return
    size = cells = blanks = texts = tags = 0
    for part in parts:
        for piece in _without_empty_rows(package, part) if part in sheets else package.pieces(part):
            size += len(piece)
            cells += piece.count(b"</c>") + piece.count(b":c>")
            blanks += piece.count(b"/>")
            texts += piece.count(b"si>") // 2
            tags += piece.count(b"<")
            if max(cells, blanks, texts, tags // 8) > grid.MAX_CELLS:
                raise grid.too_many_cells(package.name)
            if size > MAX_CONTENT:
                raise package.too_large(f"its cells unpack to more than the limit of {MAX_CONTENT // 10**6} MB")


def _without_empty_rows(package: Package, part: str) -> Iterator[bytes]:
    """A sheet's XML, less the long runs of rows that hold formatting and nothing else."""
    rest = b""
    for piece in package.pieces(part):
        cut = piece.rfind(b"<row ")
        if cut < 0:
            yield rest + piece
            rest = b""
            continue
        rows = rest + piece[:cut]
        rest = piece[cut:]
        numbered = rows.startswith(b"<row ") and b" r=" in rows[: rows.find(b">")]
        if b"c>" in rows or not numbered:
            yield rows
    yield rest


def _with_short_start(pieces: Iterable[bytes]) -> Iterator[bytes]:
    for number, piece in enumerate(pieces):
        if number == 0 and (cut := piece.find(b"<row ", _FIRST_PIECE)) > 0:
            yield piece[:cut]
            yield piece[cut:]
        else:
            yield piece


def _styles(package: Package, part: str) -> dict[str, Style]:
    codes: dict[int, str] = {}
    fonts: dict[int, Font] = {}
    formats: list[Attributes] = []
    in_fonts = False
    for parent, tag, attributes in package.elements(part, "numFmt", "font", "strike", "vertAlign", "xf"):
        if (parent, tag) == ("numFmts", "numFmt"):
            codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif tag == "font":
            in_fonts = parent == "fonts"
            if in_fonts:
                fonts[len(fonts)] = PLAIN
        elif parent == "font" and in_fonts:
            fonts[len(fonts) - 1] = _font_with(fonts[len(fonts) - 1], tag, attributes)
        elif parent == "cellXfs":
            formats.append(attributes)
    styles = {}
    for index, attributes in enumerate(formats):
        number = int(attributes.get("numFmtId", 0))
        font = fonts.get(int(attributes.get("fontId", 0)), PLAIN)
        styles[str(index)] = style_of(codes.get(number) or built_in_format(number), font)
    return styles


def _strings(pieces: Iterable[bytes]) -> list[Cell | RichText | None]:
    strings: list[Cell | RichText | None] = []
    heard: list[str] = []
    runs = _Runs(heard)

    def end(tag: str) -> None:
        tag = local(tag)
        if tag == "t":
            runs.end_run()
        elif tag == "si":
            strings.append(runs.take())

    parse(pieces, lambda tag, attributes: runs.start(local(tag), attributes), end, heard.append)
    return strings


class _SheetReader:
    """The handlers for one sheet's XML. They take numbers first, because they run several times for every cell."""

    def __init__(self, sheet: Sheet, book: _Book) -> None:
        self.heard: list[str] = []
        self.formulas = Formulas(book.stale)
        self._sheet = sheet
        self._book = book
        self._runs = _Runs(self.heard)
        self._cells: Cells = {}
        self._cell: Attributes = {}
        self._row = self._column = 0
        self._saved: str | None = None
        self._formula = False
        self._width = 0
        self._waiting: dict[str, RowRun] = {}

    def shortened(self, pieces: Iterable[bytes]) -> Iterator[bytes]:
        """The XML with one element in place of each piece of simple rows, so that the parser says when they count.

        The rows parsed so far tell how many columns to expect. After the start of a comment or of literal text,
        what looks like rows may be none.
        """
        may_be_text = False
        last = b""
        for number, piece in enumerate(_with_short_start(pieces)):
            may_be_text = may_be_text or (b"!" in piece and b"<!" in last + piece)
            last = piece[-1:]
            if not may_be_text and (run := simple_run(piece, self._width)):
                self._waiting[str(number)] = run
                yield f'<{_RUN} n="{number}"/>'.encode()
            else:
                yield piece

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self._cell = attributes
            self._saved = None
            self._formula = False
        elif tag == "v":
            self.heard.clear()
        elif tag == "row":
            self._start_row(attributes)
        elif tag == "f":
            self._formula = True
            if attributes.get("t") in ("array", "dataTable") and "ref" in attributes:
                self.formulas.arrays.append(grid.cell_range(attributes["ref"]))
        elif tag in ("col", "mergeCell"):
            _layout(self._sheet, attributes)
        elif tag == "sheetCalcPr":
            self.formulas.stale |= is_on(attributes.get("fullCalcOnLoad"))
        elif tag == _RUN:
            self._add_run(self._waiting.pop(attributes["n"]))
        elif ":" in tag:
            self.start(local(tag), attributes)
        else:
            self._runs.start(tag, attributes)

    def end(self, tag: str) -> None:
        if tag == "v":
            self._saved = "".join(self.heard)
        elif tag == "c":
            self._end_cell()
        elif tag == "row":
            self._width = max(self._width, self._column)
            if self._cells:
                self._sheet.rows.setdefault(self._row, self._cells)
        elif tag == "t":
            self._runs.end_run()
        elif ":" in tag:
            self.end(local(tag))

    def _start_row(self, attributes: Attributes) -> None:
        self._row = int(attributes.get("r", self._row + 1))
        self._column = 0
        self._cells = self._sheet.rows.get(self._row, {})
        if _is_hidden(attributes):
            self._sheet.hidden_rows.add(self._row)

    def _end_cell(self) -> None:
        cell = self._cell
        column = self._column = column_number(cell["r"].rstrip("0123456789")) if "r" in cell else self._column + 1
        if self._formula:
            self.formulas.cells.add((self._row, column))
        if (value := self._shown(self._row, column, cell, self._saved)) is None:
            return
        if column in self._cells:
            raise _stored_twice(self._row, column)
        self._cells[column] = value

    def _shown(self, row: int, column: int, cell: Attributes, saved: str | None) -> Cell | None:
        """The value of a cell in its style."""
        kind = cell.get("t", "n")
        value = float(saved) if kind == "n" and saved else self._value(kind, saved)
        if value is None:
            if kind != "n":
                self.formulas.empty.add((row, column))
            return None
        style = self._book.styles.get(cell.get("s", "0"), NO_STYLE)
        if style is not NO_STYLE or isinstance(value, RichText):
            return style.applied(self._sheet, row, column, value, self._book.from_1904)
        return value

    def _add_run(self, run: RowRun) -> None:
        self._formula = False
        self._row = run.numbers[-1]
        if hiding := {text for text in set(run.attributes) if _is_hidden(attributes_of(text))}:
            self._sheet.hidden_rows.update(itertools.compress(run.numbers, map(hiding.__contains__, run.attributes)))
        columns = {}
        has_blanks = False
        for column, own in enumerate(run.columns, 1):
            if (values := self._alike(run.numbers, column, own)) is None:
                values = self._one_by_one(run.numbers, column, own)
                if values.count(None) == len(values):
                    continue
                has_blanks = has_blanks or None in values
            columns[column] = values
        rows = map(dict, map(zip, itertools.repeat(columns), zip(*columns.values(), strict=True)))
        for number, cells in zip(run.numbers, rows, strict=False):
            if has_blanks:
                cells = {column: value for column, value in cells.items() if value is not None}
            if cells and (earlier := self._sheet.rows.setdefault(number, cells)) is not cells:
                if twice := earlier.keys() & cells.keys():
                    raise _stored_twice(number, min(twice))
                earlier.update(cells)
        self._cells = {}

    def _alike(self, rows: list[int], column: int, own: RunColumn) -> list[Any] | None:
        """The values of a full column of numbers, or of plain shared texts, in one style that leaves them alone."""
        text = own.attributes[0]
        saved: list[Any] = own.saved
        if text is None or own.attributes.count(text) < len(rows) or not all(saved):
            return None
        cell = attributes_of(text)
        style = self._book.styles.get(cell.get("s", "0"), NO_STYLE)
        if not style.keeps_values:
            return None
        if cell.get("t", "n") == "n":
            if style.decimals is not None:
                self._sheet.decimals.setdefault(column, {}).update(dict.fromkeys(rows, style.decimals))
            return list(map(float, saved))
        if cell["t"] != "s":
            return None
        texts = list(map(self._book.strings.__getitem__, map(int, saved)))
        return texts if set(map(type, texts)) == {str} else None

    def _one_by_one(self, rows: list[int], column: int, own: RunColumn) -> list[Any]:
        return [
            None if text is None else self._shown(row, column, attributes_of(text), _decoded(saved))
            for row, text, saved in zip(rows, own.attributes, own.saved, strict=True)
        ]

    def _value(self, kind: str, saved: str | None) -> Cell | RichText | None:
        """Any value but a saved number."""
        if kind == "s" and saved:
            return self._book.strings[int(saved)]
        if kind == "e":
            return grid.error_cell(saved or "#N/A")
        if kind == "inlineStr" and (inline := self._runs.take()) is not None:
            return inline
        if saved:
            return _typed(kind, saved)
        empty_text = kind == "str" and saved is not None
        return UNCALCULATED if self._formula and not empty_text else None


def _decoded(saved: bytes | None) -> str | None:
    return None if saved is None else saved.decode()


def _is_hidden(row: Attributes) -> bool:
    return is_on(row.get("hidden")) or row.get("ht") == "0"


def _stored_twice(row: int, column: int) -> ValueError:
    return ValueError(f"cell {grid.address(row, column)} is stored twice")


def _typed(kind: str, saved: str) -> Cell | None:
    if kind == "b":
        return is_on(saved)
    if kind == "d":
        return datetime.datetime.fromisoformat(saved) if "-" in saved else datetime.time.fromisoformat(saved)
    return text_cell(saved)


def _layout(sheet: Sheet, attributes: Attributes) -> None:
    if ":" in attributes.get("ref", ""):
        sheet.merges.append(grid.cell_range(attributes["ref"]))
    elif is_on(attributes.get("hidden")):
        last_column = min(int(attributes["max"]), grid.LAST_COLUMN)
        sheet.hidden_columns.update(range(max(int(attributes["min"]), 1), last_column + 1))
