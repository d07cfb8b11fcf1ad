"""What a number format makes of a number: a date, a percentage, a quantity with a unit."""

import re
from functools import lru_cache

from attrs import frozen
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, from_excel

from verifier._cells.grid import Broken, Cell, FormattedNumber, Sheet
from verifier._cells.rich import PLAIN, Font, RichText

_LOCAL_DATES = (*range(27, 37), *range(50, 59))
_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|[eE][+-]0+|.', re.IGNORECASE | re.DOTALL)
_FIGURES = ("0", "#", "?", "general")


@frozen
class Style:
    """What a cell's number format and font mean. `varies` marks a format whose unit or scale depends on the value."""

    date: bool = False
    before: str = ""
    after: str = ""
    scale: float = 1.0
    varies: bool = False
    decimals: int | None = None
    font: Font = PLAIN

    @property
    def keeps_values(self) -> bool:
        """Whether it does no more to a number or a plain text than to fix the decimals shown."""
        return self == Style(decimals=self.decimals)

    def applied(self, sheet: Sheet, row: int, column: int, value: Cell | RichText, from_1904: bool = False) -> Cell:
        """The value as this style shows it. What the value cannot carry is kept in the sheet."""
        if self.font.struck or (isinstance(value, RichText) and value.is_struck(self.font)):
            sheet.struck.setdefault(row, set()).add(column)
        if isinstance(value, RichText):
            return value.cell(self.font)
        if not isinstance(value, float):
            return value
        if self.date:
            return _date(value, from_1904)
        if self.decimals is not None:
            sheet.decimals.setdefault(column, {})[row] = self.decimals
        if self.varies:
            return Broken(f"{value:g}", "its number format changes the unit with the value. Use a plain format.")
        if self.before or self.after or self.scale != 1:
            return FormattedNumber(value, self.before, self.after, self.scale)
        return value


NO_STYLE = Style()


def _date(serial: float, from_1904: bool) -> Cell:
    try:
        return from_excel(serial, CALENDAR_MAC_1904 if from_1904 else CALENDAR_WINDOWS_1900)
    except (ValueError, OverflowError):
        return Broken(f"{serial:g}", "this number is formatted as a date. Format it as a number.")


def built_in_format(number: int) -> str:
    return "yyyy-mm-dd" if number in _LOCAL_DATES else BUILTIN_FORMATS.get(number, "General")


@lru_cache(maxsize=1024)
def style_of(code: str, font: Font = PLAIN) -> Style:
    """The style of a number format and a font. It is `NO_STYLE` itself where they change nothing."""
    code = code[:255]
    if is_date_format(code):
        return Style(date=True, font=font)
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    looks = [look for section in sections[:3] if (look := _look(section))]
    before, after, scale, decimals = looks[0] if looks else ("", "", 1.0, None)
    varies = re.search(r"\[[<>=]", code) is not None and len({look[1:3] for look in looks}) > 1
    style = Style(False, before, after, scale, varies, decimals, font)
    return NO_STYLE if style == NO_STYLE else style


def _look(tokens: list[str]) -> tuple[str, str, float, int | None] | None:
    """The words before and after the figures of one section, its scale, and its fixed decimals."""
    figures = [index for index, token in enumerate(tokens) if token.lower() in _FIGURES]
    if not figures:
        return None
    first = figures[0]
    last = figures[-1]
    tail = tokens[last + 1 :]
    thousands = next((index for index, token in enumerate(tail) if token != ","), len(tail))
    fixed = re.fullmatch(r"[#,0]*0(?:\.(0+))?", "".join(tokens[first : last + 1]))
    decimals = len(fixed[1] or "") if fixed and not any(token[:2].upper() in ("E+", "E-") for token in tail) else None
    after = _words(tail[thousands:]) + ("%" if "%" in tokens[:first] else "")
    return _words(tokens[:first]).replace("%", ""), after, 1000.0**thousands / 100 ** tokens.count("%"), decimals


def _words(tokens: list[str]) -> str:
    words = ""
    for token in tokens:
        if token[0] == '"' and len(token) > 1:
            words += token[1:-1]
        elif token[0] == "\\":
            words += token[1:]
        elif currency := re.match(r"\[\$([^-\]]*)", token):
            words += currency[1]
        elif len(token) == 1 and token not in "/." and not token.isdigit():
            words += token
    return words if words.strip(" \xa0()+-") else ""
