"""What a mapping makes of one column: one key, the same value for several keys, or the parts of a pattern."""

import re

from attrs import frozen

from verifier._cells.grid import Broken, Cell, Merge, Sheet
from verifier._errors import BadValueError, shown
from verifier._model.fastener_names import read_fastener
from verifier._read.keys import BUILT_IN
from verifier._read.sheets.headers import squash
from verifier._read.sheets.patterns import spelt
from verifier._read.sheets.unit_cells import DASHES
from verifier._terms.quantities import split_quantity
from verifier._terms.units import find_unit

_STRIDE = 10**8
"""The further parts of a column get columns of their own, this far apart and beyond those of any file."""
MAX_TEXT = 80
MAX_PARTS = 8
_MAX_WORDS = 8
_COUNTS = frozenset(squash(key) for keys in BUILT_IN.values() for key, field in keys.items() if field.kind == "count")


@frozen
class ColumnEntry:
    """`headers` are ours. With a `pattern`, `groups` says which part of a cell each of them gets.

    A fastener's name may hold spaces, so `by_fastener` has a pattern for each length of it, the longest first.
    `marks` finds what follows a part, by the part's group. A count has none, since no mark can be inside it.
    """

    headers: tuple[str, ...]
    template: str = ""
    pattern: re.Pattern[str] | None = None
    groups: tuple[int, ...] = ()
    by_fastener: tuple[re.Pattern[str], ...] = ()
    marks: tuple[tuple[int, re.Pattern[str]], ...] = ()

    @property
    def compound(self) -> bool:
        return len(self.headers) > 1 or self.pattern is not None

    def columns(self, column: int) -> list[int]:
        """A column for each header, the first being the real one."""
        return [column + part * _STRIDE for part in range(len(self.headers))]

    def parts(self, value: Cell) -> list[Cell]:
        """A value for each header."""
        if self.pattern is None or isinstance(value, Broken) or value in DASHES:
            return [value] * len(self.headers)
        text = spelt(value) if isinstance(value, float) else str(value)
        problem = f"{shown(text)} does not fit the mapping's {shown(self.template)}. Correct one of them."
        if len(text) > MAX_TEXT:
            problem = f"{shown(text)} is longer than the limit of {MAX_TEXT} characters for a split. Shorten it."
        elif match := self._around_fastener(text) or self.pattern.fullmatch(text):
            if not (readings := self._two_readings(match)):
                return [match[group].strip() for group in self.groups]
            problem = f"{shown(text)} could be split into {readings}. Set its values apart by another mark."
        return [Broken(text, problem)] * len(self.headers)

    def _two_readings(self, match: re.Match[str]) -> str:
        """The mark between two numbers may also be part of one, as the commas are in `1,5,2`."""
        for group, mark in self.marks:
            both = match.string[match.start(group) : match.end(group + 1)]
            cuts = [(both[: cut.start()], both[cut.end() :]) for cut in mark.finditer(both)]
            numbers = [cut for cut in cuts if all(map(_is_quantity, cut))] if len(cuts) > 1 else []
            if len(numbers) > 1:
                return ", or into ".join(f"{shown(left)} and {shown(right)}" for left, right in numbers[:2])
        return ""

    def _around_fastener(self, text: str) -> re.Match[str] | None:
        """The reading with the longest name of a fastener, such as `M16 x 60` in `4 x M16 x 60 8.8`."""
        matches = (match for pattern in self.by_fastener if (match := pattern.fullmatch(text)))
        return next((match for match in matches if _is_fastener(match["fastener"])), None)


def _is_fastener(text: str) -> bool:
    try:
        read_fastener(text)
    except BadValueError:
        return False
    return True


def _is_quantity(text: str) -> bool:
    try:
        unit = split_quantity(text, ".")[1]
    except BadValueError:
        return False
    return not unit or find_unit(unit) is not None


def split_entry(template: object) -> ColumnEntry:
    """The entry for a pattern such as `{count}x {fastener} {grade}`. Raises `BadValueError`."""
    pieces = re.split(r"\{([^{}]+)\}", template.strip()) if isinstance(template, str) else []
    literals = pieces[::2]
    names = pieces[1::2]
    if not 0 < len(names) <= MAX_PARTS or "" in literals[1:-1] or re.search("[{}]", "".join(literals)):
        example = '"{count}x {fastener} {grade}"'
        raise BadValueError(f"write it like {example}: up to {MAX_PARTS} keys in braces, with something between them.")
    keys = [(key.strip(), group) for group, name in enumerate(names, 1) for key in name.split("|")]
    fastener = next((group for key, group in keys if key.casefold() == "fastener"), 0)
    counts = {group for key, group in keys if squash(key) in _COUNTS}
    open_ended = [group for group in range(1, len(names)) if group not in counts]
    lengths = range(_MAX_WORDS if fastener else 0, 0, -1)
    return ColumnEntry(
        headers=tuple(key for key, _ in keys),
        template=str(template),
        pattern=_pattern(literals, {}),
        groups=tuple(group for _, group in keys),
        by_fastener=tuple(_pattern(literals, {fastener: rf"(?P<fastener>\S+(?: \S+){{{n - 1}}})"}) for n in lengths),
        marks=tuple((group, re.compile(_literal(literals[group]), re.IGNORECASE)) for group in open_ended),
    )


def _pattern(literals: list[str], special: dict[int, str]) -> re.Pattern[str]:
    """Between the literals, each group takes as little as it can, unless `special` has a pattern for it.

    A group that a plain one follows is never tried longer: what that would gain, the next can take. So a cell that
    does not fit is found out at once, and not after every way to share it out.
    """
    last = len(literals) - 1
    pieces = [_literal(literals[0])]
    for group, text in enumerate(literals[1:], 1):
        piece = special.get(group, r"(\S.*?)") + _literal(text)
        is_settled = group < last and special.keys().isdisjoint((group, group + 1))
        pieces.append(f"(?>{piece})" if is_settled else piece)
    return re.compile("".join(pieces), re.IGNORECASE)


def _literal(text: str) -> str:
    """Spaces are free around any other mark, and an x may be a multiplication sign."""
    marks = ["[x×]" if mark in "xX×" else re.escape(mark) for mark in "".join(text.split())]
    if not marks:
        return " " if text else ""
    return " ?" + " ?".join(marks) + " ?"


def real_column(column: int) -> int:
    return column % _STRIDE


def part_number(column: int) -> int:
    return column // _STRIDE


def spread(sheet: Sheet, column: int, entry: ColumnEntry, heading: list[int]) -> None:
    """Give each part of the cells under a heading a column of its own."""
    columns = entry.columns(column)
    repeated = [sheet.rows[row].get(column) for row in heading if row in sheet.rows]
    for row, cells in sheet.rows.items():
        if row > heading[-1] and column in cells and len(cells) > 1 and cells[column] not in repeated:
            cells.update(zip(columns, entry.parts(cells[column]), strict=True))
    down = [merge for merge in sheet.merges if merge.left == merge.right == column and merge.top > heading[-1]]
    sheet.merges += [Merge(merge.top, part, merge.bottom, part) for merge in down for part in columns[1:]]
    for struck in sheet.struck.values():
        if column in struck:
            struck.update(columns)
