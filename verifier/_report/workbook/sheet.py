"""A sheet that is filled from the top, a row at a time. It keeps within Excel's limits, and says where it had to."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name

from verifier._errors import refusal
from verifier._report.workbook.cells import Value, printable, text_xml, value_xml, within_limit
from verifier._report.workbook.measure import height_for
from verifier._report.workbook.rows import Rows
from verifier._report.workbook.styles import NOTE, SECTION, Style

MAX_ROWS = 1_048_576
MAX_LINKS = 65_530
MAX_BREAKS = 1023
MAX_HEIGHT = 409.0
ROW_HEIGHT = 15.0
_ROWS_FOR_NOTES = 5
_MAX_REMEMBERED = 20_000
"""Of the texts of one column."""

Cell = tuple[Value, Style] | tuple[Value, Style, int]
"""A value, its style, and the number of columns that it spans."""


class Anchor(NamedTuple):
    """A place to link to. Rows count from 1, as in formulas. `label` is the number by which a reader finds it."""

    sheet: str
    row: int
    column: str = "A"
    label: str = ""


class Picture(NamedTuple):
    """`draw` takes the `Charts` of the workbook, and returns a chart."""

    row: int
    left: int
    draw: Callable[[Any], Any]


class Page(NamedTuple):
    """Inside the margins, in pixels across and points down, with a little of the height to spare."""

    upright: bool
    width: int
    height: int


class Sheet:
    """`widths` are in pixels, and the first `printed` columns are printed. `number_of` gives a style's number."""

    def __init__(
        self, name: str, widths: Sequence[int], page: Page, number_of: Callable[[Style], int], printed: int = 0
    ) -> None:
        self.name, self.widths, self.printed = name, list(widths), printed or len(widths)
        self.width = sum(self.widths[: self.printed])
        self.rows = Rows()
        self.last_row = 0
        self.merges: list[tuple[int, int, int]] = []
        self.links: list[tuple[int, int, Anchor]] = []
        self.breaks: list[int] = []
        self.pictures: list[Picture] = []
        self.conditions: list[tuple[str, dict[str, Any]]] = []
        self.page = page
        self.frozen = (0, 0)
        self.repeated: tuple[int, int] | None = None
        self.filtered: tuple[int, int] | None = None
        self.logo: bytes | None = None
        self.last_printed: int | None = None
        """The last row to print, where that is not the last of the sheet. At 0 the sheet is not printed."""
        self._number_of = number_of
        self._starts = [f'<c r="{xl_col_to_name(column)}' for column in range(len(widths))]
        self._texts: list[dict[Cell, tuple[str, float]]] = [{} for _ in widths]
        self._blocks: dict[int, list[int]] = {}
        """The last rows of the blocks to keep together, by their first row."""
        self._page_starts: set[int] = set()
        self._overfull = False

    @property
    def next_row(self) -> int:
        return self.last_row + 1

    def here(self, label: str = "") -> Anchor:
        return Anchor(self.name, self.next_row, label=label)

    def has_room(self, rows: int) -> bool:
        return self.last_row + rows + _ROWS_FOR_NOTES <= MAX_ROWS

    def add(self, cells: Sequence[Cell] = (), height: float = ROW_HEIGHT) -> int:
        """Add a row that is at least so high, and return its number."""
        self.last_row += 1
        self.rows.add(*self._cells(self.last_row, cells, height))
        return self.last_row

    def fill_first(self, cells: Sequence[Cell], height: float) -> None:
        """Set the cells of the first row, which was added empty."""
        self.rows.replace_first(*self._cells(1, cells, height))

    def _cells(self, row: int, cells: Sequence[Cell], height: float) -> tuple[str, float]:
        """Their XML, and the height of their row."""
        parts: list[str] = []
        column, texts, starts, address = 0, self._texts, self._starts, f'{row}"'
        for cell in cells:
            value = cell[0]
            if value is None or isinstance(value, str):
                xml, needed = texts[column].get(cell) or self._text(cell, value or "", column)
                if needed > height:
                    height = needed
            else:
                xml = f' s="{self._number_of(cell[1])}"{value_xml(value)}'
            parts += (starts[column], address, xml)
            column += 1
            if len(cell) == 3 and cell[2] > 1:
                self.merges.append((row, column - 1, column + cell[2] - 2))
                blank = f'{address} s="{self._number_of(cell[1])}"/>'
                parts += [start + blank for start in starts[column : column + cell[2] - 1]]
                column += cell[2] - 1
        return "".join(parts), height

    def _text(self, cell: Cell, text: str, column: int) -> tuple[str, float]:
        style, xml, height = cell[1], "/>", 0.0
        if text:
            text = within_limit(printable(text))
            xml = text_xml(text, style)
            height = height_for(text, style, sum(self.widths[column : column + (cell[2] if len(cell) == 3 else 1)]))
            self._overfull |= height > MAX_HEIGHT
        known = self._texts[column]
        if len(known) >= _MAX_REMEMBERED:
            known.clear()
        known[cell] = f' s="{self._number_of(style)}"{xml}', min(height, MAX_HEIGHT)
        return known[cell]

    def across(self, text: Value, style: Style, height: float = ROW_HEIGHT) -> int:
        return self.add([(text, style, self.printed)], height)

    def section(self, title: str) -> int:
        """A heading, which stays with the two rows under it."""
        row = self.across(title, SECTION, 28)
        self.keep(row, row + 2)
        return row

    def link(self, column: int, target: Anchor | None, row: int = 0) -> None:
        """Make a cell a link: by default, one in the last row. LibreOffice shows linked text blue and unwrapped."""
        if target and len(self.links) <= MAX_LINKS:
            self.links.append((row or self.last_row, column, target))

    def pictures_across(self, draws: Sequence[Callable[[Any], Any]], width: int, height: int) -> None:
        """Charts of this size in pixels, side by side over empty rows."""
        self.pictures += [Picture(self.next_row, index * width, draw) for index, draw in enumerate(draws)]
        with self.together():
            for _ in range(-(-height // 20)):
                self.add()

    def keep(self, first: int, last: int) -> None:
        """Print these rows on one page, if they fit on one. Of blocks that start together, the longest that fits."""
        self._blocks.setdefault(first, []).append(last)

    @contextmanager
    def together(self) -> Iterator[None]:
        first = self.next_row
        yield
        self.keep(first, self.last_row)

    def new_page(self) -> None:
        self._page_starts.add(self.next_row)

    def end_print(self) -> None:
        """Print none of the rows that follow."""
        if self.last_printed is None:
            self.last_printed = self.last_row

    def fits_a_page(self) -> bool:
        return sum(self.rows.heights) <= self._page_height

    @property
    def _page_height(self) -> float:
        return self.page.height * max(self.width / self.page.width, 1.0)

    def finish(self) -> None:
        """Break the pages, and note each limit that was reached."""
        if self._blocks:
            self._break_pages()
        notes = []
        if len(self.links) > MAX_LINKS:
            notes.append(f"Excel allows {MAX_LINKS:,} links on a sheet: they end at row {self.links[MAX_LINKS][0]}.")
            del self.links[MAX_LINKS:]
        if len(self.breaks) > MAX_BREAKS:
            last = self.breaks[MAX_BREAKS - 1]
            notes.append(f"Excel allows {MAX_BREAKS:,} set page breaks: after row {last} it breaks pages by itself.")
            del self.breaks[MAX_BREAKS:]
        if self._overfull:
            notes.append("Some text on this sheet is longer than Excel's tallest row. Select its cell to read it all.")
        for note in notes:
            self.across(note, NOTE.but(bold=True), 24)
        if self.last_row > MAX_ROWS:
            raise refusal("", f'the sheet "{self.name}" needs more rows than Excel has. Check fewer joints at a time.')

    def _break_pages(self) -> None:
        heights, page = self.rows.heights, self._page_height
        top = sum(heights[self.repeated[0] - 1 : self.repeated[1]]) if self.repeated else 0.0
        used, kept_until = 0.0, 0
        for row, height in enumerate(heights, 1):
            needed = height
            if row in self._blocks and row > kept_until:
                for last in sorted(self._blocks[row]):
                    block = sum(heights[row - 1 : last])
                    if top + block <= page:
                        needed = block
                        kept_until = last
            if used > top and (used + needed > page or row in self._page_starts):
                self.breaks.append(row - 1)
                used = top
            used += height
