"""The support reactions in STAAD's printed output, as the table that the program gives for pasting."""

import csv
import io
import re
from collections.abc import Iterator

from verifier._errors import refusal

_BANNER = re.compile(r"SUPPORT REACTIONS -UNIT (\w+) (\w+)")
_HEADER = re.compile(r"JOINT LOAD FORCE-X FORCE-Y FORCE-Z MOM-X MOM-Y MOM[ -]Z")
_END = re.compile(r"END OF LATEST|STRUCTURE TYPE|^(JOINT|MEMBER) LOAD |^\d+\. \D")
"""The close of a table, the start of another, or the echo of a command."""
_ROW_START = re.compile(r"\d+( ?[-*]| [\d.]| NaN| Inf)|[\d*](?=[-+\d .*E]*$)([^.]*\.){3}")
"""A row, whole or not. A number that is too wide is printed as asterisks, or touches the one before it."""
_ROW = re.compile(r"(?:(\d+) )?(\d+)((?: -?\d*\.\d+(?:E[-+]?\d+)?){6})")
_LOAD_WIDTH = 5
_TOO_WIDE = re.compile(r" ([\d.]{11}|\d\d+\.\d+E)")
"""A load case has five places and a force has ten. A number that fills them touches the one before it."""
_CASE = re.compile(
    r"\d+\. LOAD\w* (?:COMB\w* )?(?P<kind>SRSS |ABS )?(?P<number>\d+)(?: LOADTYPE \S+)?(?: TITLE)?(?P<title>.*)"
)
_UNITS = {
    "KN": "kN",
    "KNS": "kN",
    "NEWT": "N",
    "MTON": "tf",
    "KG": "kgf",
    "KIP": "kip",
    "KIPS": "kip",
    "POUN": "lbf",
    "METE": "m",
    "CM": "cm",
    "MMS": "mm",
    "FEET": "ft",
    "INCH": "in",
}


def is_printed(text: str) -> bool:
    return "REACTIONS" in text and "-UNIT" in text and any(map(_BANNER.match, _lines(text)))


def _lines(text: str) -> list[str]:
    """With single spaces for any run of them, and for tabs and form feeds."""
    return [" ".join(line.split()) for line in text.split("\n")]


def reactions_as_csv(text: str, name: str) -> str:
    """Each row keeps the number of its line, so that a fault can be found in the file."""
    lines = _lines(text)
    rows = dict(_rows(lines, name))
    first = next(number for number, line in enumerate(lines) if _BANNER.match(line))
    header = next((number for number in range(first, len(lines)) if _HEADER.fullmatch(lines[number])), None)
    if header is None:
        raise refusal(name, "has no header JOINT LOAD FORCE-X over its support reactions. Print them in full.")
    z_up = any(re.match(r"\d+\. SET Z UP", line, re.IGNORECASE) for line in lines)
    rows[header - 1] = [*[""] * (3 + z_up), "Vertical"]
    rows[header] = _headers(lines, name)
    table = io.StringIO()
    csv.writer(table, lineterminator="\n").writerows(rows.get(number, []) for number in range(max(rows) + 1))
    return table.getvalue()


def _headers(lines: list[str], name: str) -> list[str]:
    banners = filter(None, map(_BANNER.match, lines))
    units = {tuple(_UNITS.get(unit, unit) for unit in banner.groups()) for banner in banners}
    if len(units) > 1:
        raise refusal(name, "prints its support reactions in several units. Print them in one.")
    force, length = units.pop()
    return ["Node", "L/C", *(f"F{axis} [{force}]" for axis in "xyz"), *(f"M{a} [{force}*{length}]" for a in "xyz")]


def _rows(lines: list[str], name: str) -> Iterator[tuple[int, list[str]]]:
    """A node is printed on its first row only, and the table runs on over pages."""
    cases = _case_names(lines)
    node = ""
    inside = False
    for number, line in enumerate(lines):
        if _BANNER.match(line) or _HEADER.fullmatch(line):
            inside |= _BANNER.match(line) is not None
        elif _END.search(line):
            inside = False
        elif inside and _ROW_START.match(line):
            row = _ROW.fullmatch(re.sub(r"(?<=\d)-", " -", line))
            if row is None:
                raise refusal(name, f"line {number + 1} is not a load case with six reactions. Print in a larger unit.")
            if not row[1] and _may_hide_node(row, cases):
                message = f"line {number + 1} may name a node, but its numbers run together. Put a space between them."
                raise refusal(name, message)
            node = row[1] or node
            yield number, [node, cases.get(row[2], row[2]), *row[3].split()]


def _may_hide_node(row: re.Match[str], cases: dict[str, str]) -> bool:
    """Node 7 under load 10001 is printed as 710001, which reads as one more load on the node above."""
    return (len(row[2]) > _LOAD_WIDTH and row[2] not in cases) or _TOO_WIDE.match(row[3]) is not None


def _case_names(lines: list[str]) -> dict[str, str]:
    """From the echo of the input: each case's number and title, with the word spectrum where it is one."""
    names: dict[str, str] = {}
    number = ""
    for line in map(str.upper, lines):
        if case := _CASE.fullmatch(line):
            number = case["number"]
            names[number] = " ".join([number, *case["title"].split(), *(case["kind"] or "").split()])
        elif number and re.match(r"\d+\. SPEC", line) and "SPECTRUM" not in names[number]:
            names[number] += " SPECTRUM"
    return names
