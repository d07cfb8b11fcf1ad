"""Faults in what the user gave us, each with its place."""

import difflib
import re
from collections.abc import Iterable, Sequence

from attrs import frozen

_SUBJECT = re.compile(r'".*?"(?=[ ,.:;]|$)|(?<!\S)[-+]?\d[\d.,]*(?= )')
"""A value that a message quotes. The first is what the fault is about."""

_ROW = re.compile(r"row (\d+)")
_ENTRY = re.compile(r'\w+ (".*"|\d+)')
"""A step of a trail that names one entry of many, such as `row 3` or `joint "a"`."""

_MIN_GROUP = 3
"""Fewer faults take no more lines in full."""

MAX_SUGGESTIONS = 20
"""`suggest` is slow among many names, so a reader asks it about no more wrong ones than this."""


@frozen
class Place:
    """Where something stands: a file, and in it a sheet and cell or a trail such as `joint "a", plate "b"`."""

    file: str = ""
    sheet: str = ""
    cell: str = ""
    trail: tuple[str, ...] = ()

    def inside(self, step: str) -> "Place":
        return Place(self.file, self.sheet, self.cell, (*self.trail, step))

    def __str__(self) -> str:
        parts = [f'sheet "{self.sheet}"' if self.sheet else "", f"cell {self.cell}" if self.cell else "", *self.trail]
        return ": ".join(filter(None, [self.file, ", ".join(filter(None, parts))]))


@frozen
class Fault:
    """One thing that is wrong, where it is, and how to mend it."""

    place: Place
    message: str

    def __str__(self) -> str:
        return ": ".join(filter(None, [str(self.place), self.message]))


class InputError(Exception):
    """Nothing could be verified or written. `faults` lists every cause that was found."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(dict.fromkeys(faults))
        super().__init__("\n".join(map(str, self.faults)))


class Faults(list[Fault]):
    """Gathers faults, and stops the reading at so many that nobody would read them all."""

    MAX = 2000

    def append(self, fault: Fault) -> None:
        super().append(fault)
        if len(self) >= self.MAX:
            raise InputError([*self, Fault(Place(), f"reading stopped at {self.MAX:,} faults. Mend these first.")])


class BadValueError(ValueError):
    """A value that cannot be used. Whoever catches it knows the place and makes a `Fault` of it."""


def refusal(where: object, message: str) -> InputError:
    """The error for a single fault in a file or plugin as a whole."""
    return InputError([Fault(Place(str(where)), message)])


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    spellings = {name.casefold(): name for name in known}
    found = difflib.get_close_matches(word.casefold()[:80], spellings, n=1, cutoff=cutoff)
    return spellings[found[0]] if found else None


def suggest(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """A sentence that offers the nearest known name, or else lists them."""
    names = list(known)
    if match := nearest(word, names):
        return f'Did you mean "{match}"?'
    return otherwise or f"Use one of: {', '.join(names)}."


def shown(value: object) -> str:
    """A user's value, as it is quoted in a message."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int) and value.bit_length() > 128:
        return "a number this large"
    text = str(value)
    text = text if len(text) <= 60 else text[:57] + "..."
    return f'"{text}"' if isinstance(value, str) else text


def listing(names: Iterable[str], most: int = 5) -> str:
    """The first few names, and a count of the rest."""
    items = list(names)
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if len(items) > most else "")


def row_list(rows: Iterable[int], most: int = 12) -> str:
    """Such as `rows 3-5, 9`."""
    numbers = sorted(set(rows))
    runs: list[list[int]] = []
    for row in numbers:
        if not runs or row != runs[-1][-1] + 1:
            runs.append([])
        runs[-1].append(row)
    spans = [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs]
    return f"row{'s' * (len(numbers) > 1)} {listing(spans, most)}"


def fault_lines(faults: Sequence[Fault]) -> list[str]:
    """The lines for a terminal. A cause that recurs is told once, followed by its other rows, sheets or entries."""
    causes: dict[Fault, list[Fault]] = {}
    for fault in faults:
        causes.setdefault(_cause(fault), []).append(fault)
    lines = []
    for group in causes.values():
        if len(group) < _MIN_GROUP or len({fault.place for fault in group}) == 1:
            lines += [f"error: {fault}" for fault in group]
        else:
            lines += [f"error: {group[0]}", f"  {_recurrences(group[0], group[1:])}"]
    told = sum(line.startswith("error: ") for line in lines)
    if told < len(faults):
        lines.append(f"{len(faults)} faults, from {told} cause{'s' * (told > 1)}.")
    elif told > 1:
        lines.append(f"{told} faults.")
    return lines


def _cause(fault: Fault) -> Fault:
    """A fault without what changes from one occurrence to the next: its sheet, row, entry and quoted value."""
    place = fault.place
    trail = tuple(step.split()[0] if _ENTRY.fullmatch(step) else step for step in place.trail)
    column = place.cell.rstrip("0123456789")
    return Fault(Place(place.file, cell=column, trail=trail), _SUBJECT.sub("", fault.message, count=1))


def _subject(fault: Fault) -> str:
    match = _SUBJECT.search(fault.message)
    return match[0] if match else ""


def _row(place: Place) -> int | None:
    if digits := re.search(r"\d+$", place.cell):
        return int(digits[0])
    return next((int(match[1]) for step in place.trail if (match := _ROW.fullmatch(step))), None)


def _recurrences(first: Fault, others: Sequence[Fault]) -> str:
    """Such as `Likewise in rows 3-41, with "M13", "M15".`"""
    sheets: dict[str, list[Place]] = {}
    for fault in others:
        sheets.setdefault(fault.place.sheet, []).append(fault.place)
    spots = []
    for sheet, places in sheets.items():
        name = f'sheet "{sheet}"' if list(sheets) != [first.place.sheet] else ""
        spots.append(" ".join(filter(None, [name, _spots(places)])))
    subjects = list(dict.fromkeys(map(_subject, others)))
    if subjects == [_subject(first)]:
        return f"Likewise in {listing(spots, 40)}."
    return f"Likewise in {listing(spots, 40)}, with {listing(subjects, 8)}."


def _spots(places: Sequence[Place]) -> str:
    """The rows of places on one sheet, or else their entries."""
    if rows := [row for place in places if (row := _row(place)) is not None]:
        return row_list(rows, 40)
    entries = (" ".join(filter(_ENTRY.fullmatch, place.trail)) for place in places)
    return listing(dict.fromkeys(entries), 40)
