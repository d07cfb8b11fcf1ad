"""A fastener's name as people write it: `M12x1.25`, `DIN 933 M12x40`, `3/4"`, `1/2-13 UNC x 2 1/2`, `pin 3/8 in`."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from attrs import evolve, field, frozen

from verifier._errors import BadValueError, shown
from verifier._model.threads import Size, catalogue, plain_size
from verifier._terms.quantities import plain_figures, split_quantity
from verifier._terms.units import INCH, unit_of

MAX_NAME = 100
MAX_PITCH = 6.0
"""No metric thread is coarser, so a greater number after the diameter is a length."""
SAME_DIAMETER = 0.02
"""In mm. It lets 0.312 stand for 5/16."""

_FORMS = 'Write it like "M12", "M12x40", "M12x1.25", "1/2-13 UNC", "#10-32", "rivet 18 mm" or "pin 3/8 in".'
_STANDARD = r"(?:din |bs )?(?:en )?(?:iso ?(?:{iso})|din ?(?:{din}))"
_FULL_THREAD = (
    rf"\b(?:{_STANDARD.format(iso='4017|4018|8676', din='933|961')}|full(?:y)?[ -]thread(?:ed)?|vollgewinde)\b"
)
_PLAIN_BOLT = (
    rf"\b(?:{_STANDARD.format(iso='4014|4016|8765', din='931|960')}|hex(?:agon)?(?: head)?(?: cap)?|hhcs|bolts?|screws?"
    r"|(?:sechskant)?schrauben?|dia(?:meter)?|lg|long)\b\.?|[ø⌀()]"
)
"""Words that say no more than is assumed of every bolt."""

_DECIMAL = r"\d{1,4}(?:[.,]\d{1,3})?"
_METRIC = (
    rf"m ?(?P<diameter>{_DECIMAL})(?:[x-](?P<second>{_DECIMAL}))?(?:-6g)?"
    rf"(?:(?:x|,? l ?= ?)(?P<length>{_DECIMAL}))?(?: ?mm)?(?:-6g)?"
)
_INCH_MARK = r'"|”|″|\'\'| ?in(?:ch(?:es)?)?\b\.?'
_UNIFIED = (
    r"(?P<size>.+?)(?:-(?P<count>\d{1,2}(?:\.5| 1/2)?)(?: ?tpi)?)?"
    r"(?:[ -]?(?P<series>unr?(?:c|f|ef)?|n(?:c|f|ef)|coarse|fine))?(?:[ -]?[123]a)?"
)
_SERIES = {"nc": "unc", "nf": "unf", "nef": "unef", "coarse": "unc", "fine": "unf"}


@frozen
class NamedFastener:
    """What a name says: the size, the values of a joint's keys that it implies, and what had to be assumed."""

    size: Size
    implies: Mapping[str, Any] = field(factory=dict)
    note: str = ""


@lru_cache(maxsize=1024)
def read_fastener(text: str) -> NamedFastener:
    """The fastener that the text names."""
    plain = plain_figures(text).casefold()
    if len(plain) > MAX_NAME:
        raise _no_fastener(text)
    if match := re.fullmatch(_METRIC, plain):  # The usual name needs none of the patterns below, which compile slowly.
        return _metric(text, match)
    if match := re.fullmatch(r"(rivet|pin) ?[ø⌀]? ?(.+)", plain):
        return NamedFastener(plain_size("rivet" if match[1] == "rivet" else "pin", match[2]))
    plain, fully_threaded = re.subn(_FULL_THREAD, " ", plain)
    plain = " ".join(re.sub(_PLAIN_BOLT, " ", plain).split()).rstrip(" ,-")
    plain = re.sub(r"^[ ,-]+(?=m)", "", plain)
    plain = re.sub(r" ?- ?", "-", re.sub(r" ?[x×*] ?", "x", plain))
    metric = re.fullmatch(_METRIC, plain)
    named = _metric(text, metric) if metric else _unified(text, plain)
    if fully_threaded:
        return evolve(named, implies={**named.implies, "thread_length": "full"})
    return named


def _no_fastener(text: str) -> BadValueError:
    return BadValueError(f"{shown(text)} is not a fastener. {_FORMS}")


def _no_such_thread(text: str, sizes: list[Size]) -> BadValueError:
    return BadValueError(f"{shown(text)} names no standard thread. Use one of: {', '.join(s.name for s in sizes)}.")


def _of_diameter(text: str, diameter: float, inch: bool) -> list[Size]:
    sizes = catalogue(inch)
    if threads := [size for size in sizes if abs(size.diameter - diameter) < SAME_DIAMETER]:
        return threads
    near = min(sizes, key=lambda size: abs(size.diameter - diameter))
    raise BadValueError(f'{shown(text)} is not a standard size. The nearest is "{near.name}".')


def _with_length(text: str, named: NamedFastener, length: float) -> NamedFastener:
    if not named.size.diameter / 4 <= length <= 200 * named.size.diameter:
        raise BadValueError(f"{shown(text)} has no likely length. Name the thread alone, and state bolt_length.")
    return evolve(named, implies={"bolt_length": length})


def _metric(text: str, match: re.Match[str]) -> NamedFastener:
    numbers = {key: float(match[key].replace(",", ".")) for key in ("diameter", "second", "length") if match[key]}
    sizes = _of_diameter(text, numbers["diameter"], inch=False)
    second = numbers.get("second", 0)
    if "length" not in numbers and (second > MAX_PITCH or second >= numbers["diameter"]):
        numbers["length"] = numbers.pop("second")
    threads = [size for size in sizes if "second" not in numbers or size.pitch == second]
    if not threads:
        raise _no_such_thread(text, sizes)
    if "length" in numbers:
        return _with_length(text, NamedFastener(threads[0]), numbers["length"])
    return NamedFastener(threads[0])


def _unified(text: str, plain: str) -> NamedFastener:
    """An x stands before the length, and in `1/4x20` or `1/2x13x2` also before the threads per inch."""
    thread, *rest = plain.split("x")
    if rest and "-" not in _joined_fraction(thread) and _is_count(text, thread, rest):
        thread += "-" + rest.pop(0)
    if not rest:
        return _unified_thread(text, thread)
    length, series = re.fullmatch(r"(.*?)([ -]?u?n[cf])?", rest[0]).groups("")  # type: ignore[union-attr]
    if len(rest) > 1:
        raise _no_fastener(text)
    named = _unified_thread(text, thread + series)
    try:
        number, unit = split_quantity(length)
        return _with_length(text, named, unit_of(unit or "in", "length").to_base(number))
    except BadValueError:
        raise BadValueError(f'{shown(text)} has no likely length. Write it like "{named.size.name} x 2 in".') from None


def _is_count(text: str, thread: str, rest: list[str]) -> bool:
    """Whether what follows the first x is the threads per inch."""
    if len(rest) > 1:
        return True
    match = re.fullmatch(r"(\d{1,2})( ?tpi| ?u?n[cf].*)?", rest[0])
    if not match:
        return False
    try:
        size = _unified_thread(text, f"{thread}-{rest[0]}").size
    except BadValueError:
        return False
    if match[2] or size.series == "unc" or size.name.startswith("#"):
        return True
    if size.series == "unf":
        raise BadValueError(
            f'{shown(text)} could give a thread or a length. Write "{size.name}", or the length as "{match[1]} in".'
        )
    return False


def _joined_fraction(thread: str) -> str:
    """`1-1/8` is one number."""
    return re.sub(r"^(\d)-(\d+/\d+)", r"\1 \2", thread)


def _unified_thread(text: str, thread: str) -> NamedFastener:
    thread, marked = re.subn(_INCH_MARK, "", thread)
    thread = _joined_fraction(re.sub(r"^no\.? ?", "#", re.sub(r" ?- ?", "-", thread)))
    match = re.fullmatch(_UNIFIED, thread)
    if not match:
        raise _no_fastener(text)
    per_inch = split_quantity(match["count"])[0] if match["count"] else None
    sizes = _inch_sizes(text, match["size"], per_inch)
    if per_inch is not None or match["series"]:
        return NamedFastener(_stated_thread(text, sizes, per_inch, match["series"] or ""))
    # A bare whole number may as well be millimetres, or a numbered size.
    if match["size"].isdigit() and not (marked and not sizes[0].name.startswith("#")):
        raise _no_fastener(text)
    if not (marked or re.search("[#/]", thread)):
        raise _no_fastener(text)
    if sizes[0].series not in ("unc", "unf"):
        raise _no_such_thread(text, sizes)
    return NamedFastener(sizes[0], note=f"{text} names no thread, and is taken as the coarsest: {sizes[0].name}.")


def _inch_sizes(text: str, size: str, per_inch: float | None) -> list[Size]:
    """All threads of a fractional or numbered size. `1-8` is one inch, and `1-64` is number 1."""
    numbered = size not in ("1", "2", "3", "4") or (per_inch or 0) >= 40
    if size.startswith("#") or (size.isdigit() and numbered):
        if sizes := [s for s in catalogue(True) if s.name.startswith(f"#{size.lstrip('# ')}-")]:
            return sizes
        raise _no_fastener(text)
    try:
        diameter, rest = split_quantity(size, ".")
    except BadValueError:
        raise _no_fastener(text) from None
    if rest:
        raise _no_fastener(text)
    return _of_diameter(text, diameter * INCH, inch=True)


def _stated_thread(text: str, sizes: list[Size], per_inch: float | None, series: str) -> Size:
    series = _SERIES.get(series, series.replace("unr", "un"))
    threads = sizes
    if per_inch is not None:
        threads = [size for size in threads if size.pitch and round(INCH / size.pitch, 3) == per_inch]
    if series and not (series == "un" and per_inch):
        threads = [size for size in threads if size.series == series]
    if len(threads) != 1:
        raise _no_such_thread(text, sizes)
    return threads[0]
