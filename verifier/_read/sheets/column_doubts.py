"""Unknown columns that may change the loads, or that may name single fasteners."""

import re
from collections.abc import Iterable, Iterator, Sequence

from attrs import frozen

from verifier._cells.grid import Cell, FormattedNumber
from verifier._errors import shown
from verifier._read.loads import AMOUNTS
from verifier._read.sheets import signs
from verifier._read.sheets.headers import Target, splits
from verifier._read.sheets.load_rules import LoadRules
from verifier._read.sheets.patterns import spelt
from verifier._read.sheets.signs import words
from verifier._read.sheets.table import Table
from verifier._read.sheets.unit_cells import DASHES, NO_UNIT
from verifier._read.sheets.unknown_columns import counts_rows
from verifier._terms.units import find_unit

_NUMBER = re.compile(r"[x×]? ?([-+−]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?) ?(%|x|×)?")
_IDENTIFIER = re.compile(r"[a-z_ -]{0,8}\d+")
_MASS = re.compile(r"kg|t|te|to|tons?|tonnes?|g|k")
_COUNTS_CYCLES = re.compile(r"\b(cycles|repeats|repetitions|occurrences|lastspiel\w*|zyklen)\b")
NO = frozenset(("no", "n", "false", "0", "nein", "non", *DASHES))
_DIMENSIONS = (("bolt_length", signs.BOLT_LENGTH, "the bolt's"), ("hole_diameter", signs.HOLE, "the hole's diameter"))
_LEAST_IDENTIFIER = 1000
"""Whole numbers that are all this large are taken as names, such as those of drawings."""


@frozen
class _Unknown:
    """An unknown column. `name` is its header without the unit, and `numbers` are those among its `texts`."""

    header: str
    name: str
    unit: str
    texts: frozenset[str]
    numbers: frozenset[float]

    @classmethod
    def of(cls, table: Table, column: int, cells: Iterable[Cell]) -> "_Unknown":
        header = str(table.headers.get(column, ""))
        name, unit, _ = next(splits(header), (header, table.units.get(column, ""), False))
        values = set(cells)
        numbers = frozenset(number for value in values if (number := number_in(value)) is not None)
        return cls(header, name, "" if unit.casefold() in NO_UNIT else unit, frozenset(map(spelt, values)), numbers)

    @property
    def ignoring(self) -> str:
        return f"If it changes nothing, add ignore = [{shown(self.header)}] to a mapping, or use --ignore."

    @property
    def describes(self) -> bool:
        """Whether its header says that it tells rows apart, describes them, or gives a result."""
        name = words(self.name)
        return bool(signs.RESULT.search(name) or (signs.HARMLESS.search(name) and self.name != "T"))


def number_in(value: Cell) -> float | None:
    if isinstance(value, FormattedNumber):
        return value.number
    if not (match := _NUMBER.fullmatch(spelt(value))):
        return None
    return float(match[1].replace(",", ".").replace("−", "-")) / (100 if match[2] == "%" else 1)


def column_doubts(table: Table, rules: LoadRules) -> Iterator[str]:
    for column, values in table.unused.items():
        if not values:
            continue
        unknown = _Unknown.of(table, column, values.values())
        doubt = _dimension(table, unknown)
        if table.components or table.column_of(Target("load", "pressure")):
            doubt = doubt or _by_header(table, unknown, rules) or _by_values(table, column, unknown)
        if doubt:
            yield f"{shown(unknown.header)} is not read, and {doubt} {unknown.ignoring}"


def _has_figures(unknown: _Unknown) -> bool:
    return any(re.match(r"\d", text) for text in unknown.texts)


def _dimension(table: Table, unknown: _Unknown) -> str | None:
    """A register's column for a size whose default may flatter the joint."""
    if table.vocabulary.table != "joint" or not _has_figures(unknown) or unknown.unit in ("m", "ft"):
        return None
    name = words(unknown.name)
    for key, pattern, what in _DIMENSIONS:
        if pattern.search(name) and not table.column_of(Target("joint", key)):
            return f'may be {what}. Under [columns] in a mapping, add {shown(unknown.name)} = "{key}".'
    return None


def _by_header(table: Table, unknown: _Unknown, rules: LoadRules) -> str | None:
    name = words(unknown.name)
    of_loads = table.vocabulary.table == "load"
    if signs.REVERSIBLE.search(name) and rules.unsigned is None and (marks := sorted(unknown.texts - NO)):
        line = f"unsigned = {{ {shown(unknown.header)} = [{', '.join(map(shown, marks[:10]))}] }}"
        return f"may mark loads that act both ways. Under [loads] in a mapping, add {line}."
    if signs.FACTOR.search(name) and unknown.numbers - {1.0} and _scales_loads(name, of_loads):
        return f'may multiply the loads. Under [columns] in a mapping, add {shown(unknown.name)} = "scale".'
    if _COUNTS_CYCLES.search(name) and table.column_of(Target("load", "cycles_from")) and _has_figures(unknown):
        return f'may count the cycles. Under [columns] in a mapping, add {shown(unknown.name)} = "cycle_count".'
    if not unknown.numbers - {0.0}:
        return None
    is_force = signs.LOAD_WORD.search(name) and not name.startswith("last ")
    if is_force or (signs.LOAD_SYMBOL.fullmatch(unknown.name) and not unknown.unit):
        return "may hold a load. Under [columns] in a mapping, give it the key and unit of its force or moment."
    if of_loads and signs.LEVER.search(name):
        return "may say where or which way the load acts. Give that with At x, At y and At z, or in the components."
    return None


def _scales_loads(name: str, of_loads: bool) -> bool:
    """Among joints, a factor is as likely to be one of the bolt or of the calculation."""
    if of_loads:
        return not re.search("reserve|utili[sz]|usage", name)
    others = r"nut|torque|friction|slip|stiffness|tighten|drawing|material|\bk\b|(gamma|γ) ?m|thermal|expansion|energy"
    return not signs.RESULT.search(name) and not re.search(others, name)


def _by_values(table: Table, column: int, unknown: _Unknown) -> str | None:
    """In a table of loads, numbers are taken to matter unless their header, unit or values show otherwise."""
    if table.vocabulary.table != "load":
        return None
    sense = next((text for text in sorted(unknown.texts) if signs.SENSE_CELL.search(text)), None)
    if unknown.texts == {"t", "c"} or any(signs.SIGN.search(words(t)) for t in (unknown.name, unknown.header)):
        sense = min(unknown.texts - {"+", "1", "+1"}, default=None)
    if sense and not re.search(r"remark|comment|note|descr|bemerk", words(unknown.name)):
        return f"its {shown(sense)} may give the loads their sign. Put the sign in the numbers."
    if _holds_amounts(table, column, unknown):
        return "its numbers may be a load or a factor. Under [columns] in a mapping, give it its key."
    return None


def _holds_amounts(table: Table, column: int, unknown: _Unknown) -> bool:
    numbers = unknown.numbers
    if 2 * len(numbers) < len(unknown.texts - DASHES) or numbers <= {0.0} or numbers == {1.0}:
        return False
    if unknown.describes or signs.FASTENER_HEADER.search(words(unknown.name)):
        return False
    if unknown.unit:
        return bool(_MASS.fullmatch(unknown.unit.casefold())) or unknown.unit == "%" or _is_no_unit(unknown.unit)
    if any(number < 0 or not number.is_integer() for number in numbers) or len(unknown.name) == 1:
        return True
    return _stands_with_amounts(table, column, numbers)


def _stands_with_amounts(table: Table, column: int, numbers: frozenset[float]) -> bool:
    """Whole numbers before the loads name a row. Among the loads, or small ones after them, may change it."""
    if counts_rows(table.unused[column].values()):
        return False
    amounts = [own for own, target in table.targets.items() if target.key in AMOUNTS]
    if column < min(amounts):
        return False
    return column < max(amounts) or min(numbers) < _LEAST_IDENTIFIER


def _is_no_unit(text: str) -> bool:
    """A word in brackets, such as `(design)`."""
    return len(text) > 4 and text.isalpha() and find_unit(text) is None


def fastener_counts(table: Table, names: Sequence[int]) -> Iterator[tuple[str, frozenset[int]]]:
    """Each column that may tell the fasteners of a joint apart, and how many values it has on a joint.

    `names` are the columns that name the loads.
    """
    identity = table.column_of(table.identity) or 0
    rows = table.body.items()
    unknown_names = [column for column in names if not table.vocabulary.meanings(str(table.headers.get(column, "")))]
    numbering = {column: {row: cells[column] for row, cells in rows if column in cells} for column in unknown_names}
    for column, values in (table.unused | numbering).items():
        unknown = _Unknown.of(table, column, values.values())
        if column in names and (len(unknown.numbers) < len(unknown.texts) or table.vocabulary.meanings(unknown.header)):
            continue
        if not values or not _may_name_fasteners(unknown, counts_rows(values.values()), bool(names)):
            continue
        distinct: dict[Cell | None, set[Cell]] = {}
        for row, value in values.items():
            distinct.setdefault(table.sheet.rows[row].get(identity), set()).add(value)
        if counts := frozenset(map(len, distinct.values())) - {1}:
            yield unknown.header, counts


def _may_name_fasteners(unknown: _Unknown, numbers_rows: bool, named: bool) -> bool:
    """Where loads have no names, a header such as "Beam ID" does not say that its rows are load cases."""
    if named:
        return not unknown.describes and not numbers_rows and all(map(_IDENTIFIER.fullmatch, unknown.texts))
    name = words(unknown.name)
    if re.fullmatch(r"(no|nr|num|number|#)\.?", name):
        return not numbers_rows
    return not unknown.describes or bool(re.search(r"\b(id|label|tag|part|item|grid)\b", name) and "case" not in name)
