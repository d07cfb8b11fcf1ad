"""Numbers and quantities as people type them: `1 1/4 in`, `1,5 mm`, `12 500 N`, `½"`."""

import re
import unicodedata

from verifier._errors import BadValueError, shown
from verifier._terms.units import unit_of

_VULGAR = re.compile("[¼-¾⅐-⅞]")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_FRACTION = re.compile(r"([+-]?) ?(?:(\d{1,9})[ -])?(\d{1,9}) ?/ ?(\d{1,9})(?![\d.,])", re.ASCII)
_DECIMAL = re.compile(r"([+-]?) ?([.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)((?:[eE][+-]?\d{1,4})?)", re.ASCII)

DOUBTFUL = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
"""A number whose one mark may part thousands or decimals."""
UNSETTLED = "?"
"""The decimal mark of a file that may use either."""


def normalise_text(text: str) -> str:
    """Text without invisible marks, and with single plain spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def plain_figures(text: str) -> str:
    """Tidy text in which fractions, minus signs and full-width digits are ASCII."""
    if not text.isascii():
        text = _VULGAR.sub(lambda found: " " + unicodedata.normalize("NFKC", found[0]), text)
        text = re.sub("[\uff01-\uff5e]", lambda found: unicodedata.normalize("NFKC", found[0]), text)
        text = re.sub("[‐‑‒–−]", "-", text).replace("⁄", "/")
    return normalise_text(text)


def _digits(text: str, decimal: str | None) -> str:
    """The digits of a number with its grouping removed and a point for its decimal mark."""
    marks = [mark for mark in text if mark in ".,"]
    last = marks[-1] if marks else ""
    point = last if marks.count(last) == 1 else ""
    if point and DOUBTFUL.fullmatch(text) and point != (decimal or "."):
        if decimal in (None, UNSETTLED):
            raise BadValueError(
                f"{shown(text)} could mean {text.replace(point, '')} or {float(text.replace(point, '.')):g}. "
                "Write it without a thousands separator, or with a fourth decimal."
            )
        point = ""
    whole, fraction = text.rsplit(point, 1) if point else (text, "")
    if not re.fullmatch(r"\d*|[1-9]\d{0,2}([., '’])\d{3}(\1\d{3})*", whole) or not re.fullmatch(r"\d*", fraction):
        raise BadValueError(f"{shown(text)} is not a number. Write it like 1234.5.")
    return re.sub(r"\D", "", whole) + "." + fraction


def split_quantity(text: str, decimal: str | None = None) -> tuple[float, str]:
    """The number that the text starts with, and what follows it.

    `decimal` is the file's decimal mark where that is known. It decides only `1,500` and `1.500`.
    """
    text = plain_figures(text)
    if found := _FRACTION.match(text):
        sign, whole, above, below = found.groups()
        if int(below) == 0 or (whole and int(above) >= int(below)):
            raise BadValueError(f"{shown(text)} is not a proper fraction. Write it like 1 1/4.")
        number = int(whole or 0) + int(above) / int(below)
    elif found := _DECIMAL.match(text):
        sign = found[1]
        number = float(_digits(found[2], decimal) + found[3])
    else:
        raise BadValueError(f"{shown(text)} is not a number. Give its value.")
    return -number if sign == "-" else number, text[found.end() :].strip()


def unmistakable(number: float) -> str:
    """A number as text that reads the same under either decimal mark."""
    text = repr(float(number)).removesuffix(".0")
    return text + "0" if DOUBTFUL.fullmatch(text.lstrip("-")) else text


def quantity(text: str, kind: str) -> float:
    """A number with its unit, in base units."""
    number, unit = split_quantity(text)
    return unit_of(unit, kind).to_base(number)
