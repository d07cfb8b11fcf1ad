"""Cuts a run of simple rows of a sheet's XML into columns, many times as fast as a parser calls its handlers.

A simple row has nothing but numbered cells, in order, each empty or with a saved number or index. What the
attributes and values mean is left to the reader of all rows.
"""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from verifier._cells.grid import letter
from verifier._cells.package import Attributes, parse

MAX_WIDTH = 100
_ROW = rb'<row r="([0-9]{1,7})"([^>]{0,300})>%b</row>'
_CELL = rb'(?:<c r="%b[0-9]+"([^>]{0,100})(?:(?<!/)><v>([^<]*)</v></c>|(?<=/)>)|)'
_ATTRIBUTES = re.compile(rb'( (?!r=)[A-Za-z][\w:]*="[\w.: -]*")* ?')
_FIGURES = b"0123456789+-.eE"


class RunColumn(NamedTuple):
    """For each row, the attributes of its cell as they are written, and its saved value. None where there is none."""

    attributes: list[bytes | None]
    saved: list[bytes | None]


class RowRun(NamedTuple):
    """The number and the attributes of each row, and the columns from A on."""

    numbers: list[int]
    attributes: list[bytes]
    columns: list[RunColumn]


def simple_run(xml: bytes, width: int) -> RowRun | None:
    """None unless the XML is simple rows from end to end, with no cell beyond the column `width`."""
    if not 0 < width <= MAX_WIDTH or not _row_pattern(width).match(xml):
        return None
    parts = _row_pattern(width).split(xml)
    step = 3 + 2 * width
    between, numbers, attributes, *cells = (parts[start::step] for start in range(step))
    if any(between) or not all(map(_ATTRIBUTES.fullmatch, set(attributes))):
        return None
    columns = list(map(RunColumn, cells[::2], cells[1::2]))
    if not all(map(_is_simple, columns)):
        return None
    return RowRun(list(map(int, numbers)), attributes, columns)


def _is_simple(column: RunColumn) -> bool:
    if b"".join(filter(None, column.saved)).translate(None, _FIGURES):
        return False
    return all(_ATTRIBUTES.fullmatch(text.removesuffix(b"/")) for text in set(column.attributes) if text)


@cache
def _row_pattern(width: int) -> re.Pattern[bytes]:
    return re.compile(_ROW % b"".join(_CELL % letter(column).encode() for column in range(1, width + 1)))


@lru_cache(maxsize=1024)
def attributes_of(text: bytes) -> Attributes:
    attributes: Attributes = {}
    parse([b"<c%b/>" % text.removesuffix(b"/")], lambda _, own: attributes.update(own), lambda _: None)
    return attributes
