"""How cells look. Colour only repeats what a word, a letter or a dark fill already says, so print may be grey."""

import math
from functools import cache
from typing import Any

from verifier._results.report import Result

FONT = "Calibri"
NAVY, INK, GREY, RULE, PALE = "#1F3552", "#1A1A1A", "#5F6770", "#C9CFD6", "#E8ECF1"
GREEN, RED, AMBER, VIOLET, BLUE = "#1E6B3A", "#A61C1C", "#FFD966", "#DCCDF0", "#0B4FA8"


class Style:
    """XlsxWriter's format properties. With `symbols`, an underscore in the text starts a subscript."""

    def __init__(self, symbols: bool = False, **properties: Any) -> None:
        self.symbols, self.properties = symbols, properties

    @cache  # noqa: B019 (styles are few, and last as long as the module)
    def but(self, **changes: Any) -> "Style":
        return Style(**{"symbols": self.symbols, **self.properties, **changes})


LINE = Style(font_name=FONT, font_size=10, font_color=INK, valign="vcenter", align="left")
"""Text on one line, which may run on over empty cells."""
PROSE = LINE.but(text_wrap=True)
NOTE = PROSE.but(font_color=GREY, font_size=9)
TITLE = PROSE.but(font_size=18, bold=True, font_color=NAVY)
SHEET_TITLE = TITLE.but(font_size=14)
SECTION = PROSE.but(font_size=12, bold=True, font_color=NAVY, bottom=2, bottom_color=NAVY, valign="bottom")
HEADER = PROSE.but(bold=True, font_color="#FFFFFF", bg_color=NAVY)
HEADER_RIGHT = HEADER.but(align="right")
HEADER_CENTRE = HEADER.but(align="center")
BAND = HEADER.but(font_size=12, bg_color="#44597A")
SUBHEADER = PROSE.but(bold=True, bg_color=PALE)

TEXT = PROSE.but(bottom=1, bottom_color=RULE)
STRONG = TEXT.but(bold=True)
FAINT = TEXT.but(font_color=GREY)
SMALL = FAINT.but(font_size=9)
CENTRED = TEXT.but(align="center")
INDENTED = TEXT.but(indent=1)
UNIT = INDENTED.but(text_wrap=False, shrink=True)
WORD = CENTRED.but(text_wrap=False, shrink=True)
LINK = WORD.but(font_color=BLUE, underline=1)
NUMBER = WORD.but(align="right")
"""Shrinks where it must, as a number that does not fit would show as ###."""

COLOURS: dict[str, dict[str, Any]] = {
    "pass": {"bg_color": "#D5EBD9", "font_color": GREEN},
    "fail": {"bg_color": RED, "font_color": "#FFFFFF"},
    "incomplete": {"bg_color": AMBER, "font_color": INK},
    "error": {"bg_color": AMBER, "font_color": INK},
    "waived": {"bg_color": VIOLET, "font_color": INK},
    "advisory": {"bg_color": "#D6E6F7", "font_color": INK},
}
STATUS_STYLES = {status: WORD.but(bold=True, **colours) for status, colours in COLOURS.items()}
STATUS_STYLES["not_applicable"] = CENTRED.but(font_color=GREY)


@cache
def with_decimals(style: Style, decimals: int, suffix: str = "") -> Style:
    return style.but(num_format=("0." + "0" * decimals).rstrip(".") + suffix)


def to_figures(style: Style, value: float) -> Style:
    """Shows a value of this size to four significant figures."""
    size = abs(value)
    if size and not 1e-4 <= size < 1e9:
        return style.but(num_format="0.000E+00")
    return with_decimals(style, max(3 - math.floor(math.log10(size)), 0) if size else 1)


def tidied(value: float) -> float:
    """Without the last digits that a conversion of units leaves on a short number."""
    short = float(f"{value:.6g}")
    return short if math.isclose(value, short, rel_tol=1e-14) else value


def as_stated(style: Style, value: float) -> Style:
    """Shows a short number as it is, and a long one to four figures."""
    return style if value == float(f"{value:.6g}") else to_figures(style, value)


def factor_style(style: Style, result: Result) -> Style:
    """With as many decimals as it takes for a shortfall to show."""
    factor, required = result.factor or 0.0, result.required or 0.0
    if factor >= 10 and factor >= required:
        return to_figures(style, factor)
    return with_decimals(style, _decimals_to_show(factor, required, 3))


def utilisation_style(style: Style, result: Result) -> Style:
    """A percentage, with as many decimals as it takes for an excess to show."""
    usage = result.utilisation or 0.0
    return with_decimals(style, _decimals_to_show(100, usage * 100, 1), "%")


def _decimals_to_show(low: float, high: float, decimals: int) -> int:
    while low < high and high - low <= 10.0**-decimals and decimals < 11:
        decimals += 1
    return decimals
