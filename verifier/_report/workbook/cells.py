"""The XML of one cell. Text is always stored as text, so nothing that a user wrote can become a formula."""

import re
from functools import cache
from typing import NamedTuple

from verifier._report.workbook.styles import FONT, Style

MAX_CHARACTERS = 32_767
_UNFIT = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_SUBSCRIPT = re.compile(r'"[^"]*"|_([^\W²³]+(?:[,-][^\W²³]+)*)')


class Formula(NamedTuple):
    """A formula without its equals sign, and the value that is saved with it."""

    text: str
    value: float | bool | str


Value = str | float | bool | Formula | None


def printable(text: str) -> str:
    """Text that XML can hold, with a visible mark for each character that it cannot."""
    return _UNFIT.sub("\ufffd", text.replace("\r\n", "\n").replace("\t", " "))


def shortened(text: str, most: int) -> str:
    """One line of at most so many characters, for a label that is given in full elsewhere."""
    text = " ".join(printable(text).split())
    return text if len(text) <= most else text[: most - 1] + "…"


def within_limit(text: str) -> str:
    """Excel counts a cell's characters in UTF-16. What has to be cut is said in the cell."""
    if len(text) <= MAX_CHARACTERS // 2 or len(encoded := text.encode("utf-16-le")) <= 2 * MAX_CHARACTERS:
        return text
    kept = encoded[: 2 * (MAX_CHARACTERS - 100)].decode("utf-16-le", "ignore")
    return f"[Cut to fit a cell: the last {len(text) - len(kept):,} characters are left out.] {kept}"


def _escaped(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _LOOKS_ESCAPED.sub("_x005F_", text) if "_x" in text else text


def _plain(text: str) -> str:
    space = ' xml:space="preserve"' if text[0].isspace() or text[-1].isspace() or "\n" in text else ""
    return f"<t{space}>{_escaped(text)}</t>"


@cache
def _fonts(style: Style) -> tuple[str, str]:
    """For text on the line, and for a subscript."""
    looks = style.properties
    font = f'<rFont val="{FONT}"/>{"<b/>" * bool(looks.get("bold"))}<color rgb="FF{looks["font_color"][1:]}"/>'
    level = f'<rPr>{font}<sz val="{looks["font_size"]}"/></rPr>'
    return level, f'<rPr>{font}<sz val="{looks["font_size"] + 1}"/><vertAlign val="subscript"/></rPr>'


def _with_subscripts(text: str, style: Style) -> str:
    level, lowered = _fonts(style)
    runs, start = [], 0
    for found in _SUBSCRIPT.finditer(text):
        if found[1]:
            runs += [(level, text[start : found.start()]), (lowered, found[1])]
            start = found.end()
    runs.append((level, text[start:]))
    return "".join(f"<r>{font}{_plain(part)}</r>" for font, part in runs if part)


def text_xml(text: str, style: Style) -> str:
    """All of a cell that follows its address and style, as with `value_xml`."""
    body = _with_subscripts(text, style) if style.symbols and "_" in text else _plain(text)
    return f' t="inlineStr"><is>{body}</is></c>'


def value_xml(value: float | bool | Formula) -> str:
    formula = ""
    saved: float | bool | str
    if isinstance(value, Formula):
        formula, saved = f"<f>{_escaped(value.text)}</f>", value.value
    else:
        saved = value
    if isinstance(saved, str):
        return f' t="str">{formula}<v>{_escaped(within_limit(printable(saved)))}</v></c>'
    if isinstance(saved, bool):
        return f' t="b">{formula}<v>{saved:d}</v></c>'
    if saved - saved:
        return f' t="e">{formula}<v>#NUM!</v></c>'
    return f">{formula}<v>{saved + 0.0:.16G}</v></c>"
