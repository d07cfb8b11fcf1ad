"""Applies a mapping's `[loads]` to the rows of one table: which are read, under what name, and as what."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from verifier._cells.grid import Broken, Cell, Cells
from verifier._errors import Fault, listing, nearest, shown, suggest
from verifier._read.conventions import ENVELOPE, UNSIGNED, Convention
from verifier._read.sheets.headers import bare_names, squash
from verifier._read.sheets.load_rules import LoadRules, Mention
from verifier._read.sheets.unit_cells import DASHES

_MAX_REMEMBERED = 100_000
_BOUND = re.compile(r"(?<![\W_])[\W_]*(?<![a-z])(max(imum)?|min(imum)?|upper|lower)[\W_]*$", re.IGNORECASE)


class Choice(NamedTuple):
    """`left_out` is the reason why a row is not read, if any. `naming` picks the texts that make up its name.

    `stems` replaces those that mark a bound, so that "Wind Max" and "Wind Min" have one name.
    """

    left_out: str
    naming: tuple[int, ...]
    stems: dict[int, str]
    convention: Convention

    def name(self, texts: Sequence[str]) -> str:
        parts = [self.stems.get(i, texts[i]) for i in self.naming]
        return " ".join([part for part in parts if part and part not in DASHES])


class RowChoice:
    """The rules of a mapping, bound to the columns of one table, with a count of what they did."""

    def __init__(self, rules: LoadRules, headers: Cells, faults: list[Fault]) -> None:
        self.rules = rules
        self._bound: dict[str, list[tuple[int, Mention]]] = {}
        for mention in rules.mentions:
            if column := _column_of(mention, headers, faults):
                self._bound.setdefault(mention.key, []).append((column, mention))
        self._deciding = self.columns_of("keep", "drop", "envelope", "unsigned")
        self.columns = list(dict.fromkeys([*self._deciding, *self.columns_of("name")]))
        self.gives_names = "name" in self._bound
        self._headers = headers
        self._choices: dict[tuple[str, ...], Choice] = {}
        self._matched: set[tuple[int, str]] = set()
        self._left_out: Counter[str] = Counter()
        self._marked: Counter[int] = Counter()
        self.last_joint: Cell | None = None
        """The joint of the row above, for a table that names each only once."""

    def columns_of(self, *keys: str) -> list[int]:
        return list(dict.fromkeys(column for key in keys for column, _ in self._bound.get(key, ())))

    def values_of(self, key: str, column: int) -> list[str]:
        return [value for own, mention in self._bound.get(key, ()) if own == column for value in mention.values.typed]

    def take_names_from(self, column: int | None) -> None:
        """Where a table's own column of names marks the bounds of envelopes, the names are made here."""
        marking = [bound for bound in self._bound.get("envelope", ()) if bound[0] == column]
        if marking and not self.gives_names:
            self._bound["name"] = marking
            self.gives_names = True

    def texts(self, cells: Cells) -> tuple[str, ...]:
        return tuple(_text(cells.get(column, "")) for column in self.columns)

    def of_row(self, texts: tuple[str, ...]) -> Choice:
        """`texts` are a row's cells in `columns`. Each call counts as one row."""
        deciding = texts[: len(self._deciding)]
        choice = self._choices.get(deciding)
        if choice is None:
            if len(self._choices) > _MAX_REMEMBERED:
                self._choices.clear()
            choice = self._choices[deciding] = self._choose(dict(zip(self._deciding, deciding, strict=True)))
        if choice.left_out:
            self._left_out[choice.left_out] += 1
        elif choice.convention.marks:
            self._marked[choice.convention.marks] += 1
        return choice

    def _matching(self, key: str, row: dict[int, str]) -> list[int]:
        return [column for column, mention in self._bound.get(key, ()) if mention.values.matching(row[column])]

    def _choose(self, row: dict[int, str]) -> Choice:
        marks = 0
        bounds: list[int] = []
        if self.rules.unsigned or self._matching("unsigned", row):
            marks = UNSIGNED
        elif bounds := self._matching("envelope", row):
            marks = ENVELOPE
        naming = tuple(map(self.columns.index, self.columns_of("name")))
        stems = {self.columns.index(column): _stem(row[column]) for column in bounds}
        return Choice(self._why_left_out(row), naming, stems, Convention(self.rules.turn, marks))

    def _why_left_out(self, row: dict[int, str]) -> str:
        if dropped := self._matching("drop", row):
            return f"{shown(self._headers[dropped[0]])} is {shown(row[dropped[0]])}"
        matched = []
        for column, mention in self._bound.get("keep", ()):
            if not (values := mention.values.matching(row[column])):
                return f"{shown(self._headers[column])} is not {' or '.join(map(shown, mention.values.typed))}"
            matched += [(column, value) for value in values]
        self._matched.update(matched)
        return ""

    def idle_values(self) -> Iterator[tuple[str, str]]:
        """Each header and value of `keep` that no row which was read has."""
        for column, mention in self._bound.get("keep", ()):
            yield from ((mention.header, v) for v in mention.values.typed if (column, v) not in self._matched)

    def account(self) -> Iterator[str]:
        """What was done with the rows, as parts of a sentence."""
        if names := self.columns_of("name"):
            yield f"loads are named by {listing(shown(self._headers[column]) for column in names)}"
        if self.rules.joint_named_once:
            yield "a row with no joint belongs to the one above"
        if self._marked[ENVELOPE]:
            yield f"in {_rows(self._marked[ENVELOPE])} of envelopes, every corner is tried"
        if self._marked[UNSIGNED]:
            yield f"in {_rows(self._marked[UNSIGNED])} of magnitudes, every sign is tried"
        if self._left_out:
            yield f"left out: {listing((f'{_rows(n)} where {why}' for why, n in self._left_out.items()), 10)}"

    def broken(self, cells: Cells) -> Iterator[tuple[int, Broken]]:
        """The cells that should decide a row, and hold no value."""
        for column in self.columns:
            if isinstance(value := cells.get(column), Broken):
                yield column, value


def _stem(text: str) -> str:
    """What a cell says besides which bound it is. One without a known word for that says nothing else."""
    stem, count = _BOUND.subn(" ", text)
    return " ".join(stem.split()) if count else ""


def _rows(count: int) -> str:
    return f"{count:,} row{'s' * (count != 1)}"


def _text(value: Cell) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _column_of(mention: Mention, headers: Cells, faults: list[Fault]) -> int | None:
    name = squash(mention.header)
    columns = [column for column, header in headers.items() if name in bare_names(str(header))]
    exact = [column for column in columns if squash(str(headers[column])) == name]
    if columns:
        return min(exact or columns)
    if not mention.optional:
        hint = _hint(mention.header, [str(header) for header in headers.values()])
        faults.append(Fault(mention.place, f"the table has no column {shown(mention.header)}. {hint}"))
    return None


def _hint(header: str, headers: Sequence[str]) -> str:
    if nearest(header, headers):
        return suggest(header, headers)
    return f"It has {listing(map(shown, headers), 20)}."
