"""A ruleset's tables, and `lookup` in them. The working shows the table and the row that gave a value."""

import bisect
import itertools
import json
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from attrs import frozen

from verifier._errors import BadValueError, Place
from verifier._model.fields import Field, blank_of, dimension_of
from verifier._read.document import Column
from verifier._read.values import Values
from verifier._terms.functions import gap, given, picked, showing, step, with_gaps
from verifier._terms.gaps import joined, unknown
from verifier._terms.internal import gaps_of, raw
from verifier._terms.terms import Term
from verifier._terms.units import BASE, DIMENSIONS, figures, find_unit

KEY_DIGITS = 9
"""Keys that agree to so many figures are the same: the difference comes from converting units."""
MAX_ROWS = 5_000_000
"""A row counts once for each way to spell its keys, so each further key can double it."""

RowKeys = tuple[Any, ...]
Span = tuple[RowKeys, ...]
"""The keys of the row for some values, of the two rows around them, or of none."""


class Row(NamedTuple):
    """The keys as they were written, and the value in base units. `source` says where the row stands."""

    keys: RowKeys
    value: Any
    source: str
    place: Place


@frozen(kw_only=True, eq=False)
class Table:
    """A `[table.NAME]`. `value` describes its last column, and `key_columns` the others."""

    name: str
    rows: tuple[Row, ...]
    value: Field
    key_columns: tuple[Column, ...]
    unit: str = ""
    key_unit: str = ""
    interpolate: bool = False
    reference: str = ""

    @property
    def content(self) -> bytes:
        """All that decides what a lookup gives."""
        rows = [[*map(str, row.keys), _comparable(row.value)] for row in self.rows]
        units = [self.key_unit, *(column.unit for column in self.key_columns)]
        return json.dumps([rows, units, self.value.kind, self.interpolate]).encode()

    def shown(self, row: Row) -> list[str]:
        """The keys of a row as they were written, and its value in the table's unit."""
        keys = _written(row)
        if isinstance(row.value, bool):
            return [*keys, str(row.value).lower()]
        if isinstance(row.value, str):
            return [*keys, row.value]
        if unit := find_unit(self.unit):
            return [*keys, f"{figures(unit.from_base(row.value), KEY_DIGITS)} {unit.name}"]
        return [*keys, BASE.show(row.value, dimension_of(self.value))]


class KeyReader(NamedTuple):
    """How one column of keys is read, which depends on what a formula looks up in it.

    `spellings` gives every text that a key stands for.
    """

    field: Field
    spellings: Callable[[str], Sequence[str]]


def _comparable(key: Any) -> Any:
    if isinstance(key, str):
        return key.casefold()
    return float(f"{key:.{KEY_DIGITS}g}")


def _written(row: Row) -> list[str]:
    return [figures(key, KEY_DIGITS) if isinstance(key, float) else str(key) for key in row.keys]


class Lookup:
    """One call of `lookup` in a formula. Raises `BadValueError` if the table does not suit the call."""

    def __init__(self, table: Table, readers: Sequence[KeyReader]) -> None:
        self.table = table
        self.readers = readers
        self._refuse_misfit()
        self.rows: dict[RowKeys, Row] = {}
        meanings = [self._keys_of(row) for row in table.rows]
        if sum(math.prod(map(len, own)) for own in meanings) > MAX_ROWS:
            problem = f"has more than the limit of {MAX_ROWS:,} rows, with each spelling of their keys"
            raise BadValueError(f'table "{table.name}" {problem}. Split it by one of its keys.')
        for row, own in zip(table.rows, meanings, strict=True):
            self._add(row, own)
        self.curves: dict[RowKeys, list[float]] = {}
        """For a table that is interpolated: the rising values of the last key, by the other keys."""
        for *others, last in self.rows if table.interpolate else ():
            self.curves.setdefault(tuple(others), []).append(last)
        for curve in self.curves.values():
            curve.sort()

    def _refuse_misfit(self) -> None:
        table = self.table
        kinds = [reader.field.kind for reader in self.readers]
        if len(kinds) != len(table.key_columns):
            raise BadValueError(
                f'table "{table.name}" has {len(table.key_columns)} key(s) before its value, and lookup gives '
                f"{len(kinds)}. Give one for each, or choose a sheet's columns with columns."
            )
        if table.interpolate and kinds[-1] in ("text", "boolean"):
            raise BadValueError(f'table "{table.name}" is interpolated along its last key. Look up a number in it.')
        if table.key_unit and not any(find_unit(table.key_unit, kind) for kind in kinds):
            raise BadValueError(
                f'table "{table.name}" has keys in {table.key_unit}, and lookup gives no such value. Correct one.'
            )

    def _keys_of(self, row: Row) -> list[RowKeys]:
        """For each key of a row, all that it stands for."""
        columns = zip(row.keys, self.readers, self.table.key_columns, strict=True)
        return [tuple(map(_comparable, self._meanings(*column, row.place))) for column in columns]

    def _add(self, row: Row, meanings: Sequence[RowKeys]) -> None:
        for keys in itertools.product(*meanings):
            first = self.rows.setdefault(keys, row)
            if first.value != row.value:
                raise BadValueError(f"{row.place} has the same keys as {first.source}, and another value. Keep one.")

    def _meanings(self, cell: Any, reader: KeyReader, column: Column, place: Place) -> Sequence[Any]:
        kind = reader.field.kind
        unit = column.unit
        if not unit and find_unit(self.table.key_unit, kind):
            unit = self.table.key_unit
        if kind in DIMENSIONS and not unit and not isinstance(cell, str):
            raise BadValueError(f'{place}: the key {cell} has no unit. Add key_unit to table "{self.table.name}".')
        try:
            key = Values().convert(cell, reader.field, Column("", "", unit, column.decimal))
        except BadValueError as error:
            raise BadValueError(f"{place}: {error}") from None
        return reader.spellings(key) if kind == "text" else [key]

    def __call__(self, *keys: Term) -> Term:
        """The value for each load and fastener, with a gap where a key is not known or has no row."""
        arrays = np.broadcast_arrays(*map(raw, keys))
        cells = list(zip(*(array.ravel().tolist() for array in arrays), strict=True))
        spans = {cell: self._span(cell) for cell in dict.fromkeys(cells)}
        numbers = {span: number for number, span in enumerate(dict.fromkeys(spans.values()))}
        index = np.array([numbers[spans[cell]] for cell in cells]).reshape(arrays[0].shape)[()]
        value = self._values(list(numbers), index, keys)
        key_gaps = joined(*map(gaps_of, keys))
        unlisted = (index == numbers.get((), -1)) & ~unknown(key_gaps)
        if np.any(unlisted):
            first = int(np.argmax(unlisted))
            cell = [np.broadcast_to(array, np.shape(unlisted)).flat[first].item() for array in arrays]
            value = with_gaps(value, gap(unlisted, self._no_row(cell)))
        return with_gaps(value, key_gaps)

    def _span(self, cell: Sequence[Any]) -> Span:
        keys = tuple(map(_comparable, cell))
        if keys in self.rows:
            return (keys,)
        curve = self.curves.get(keys[:-1])
        if not curve or not curve[0] < keys[-1] < curve[-1]:
            return ()
        above = bisect.bisect(curve, keys[-1])
        return (*keys[:-1], curve[above - 1]), (*keys[:-1], curve[above])

    def _values(self, spans: Sequence[Span], index: Any, keys: Sequence[Term]) -> Term:
        """`index` names each cell's span. Spans of one length share their arrays, so memory does not grow with rows."""
        lengths = sorted({len(span) for span in spans})
        options = []
        for length in lengths:
            alike = [number for number, span in enumerate(spans) if len(span) == length]
            among_alike = np.zeros(len(spans), int)
            among_alike[alike] = np.arange(len(alike))
            options.append(self._value([spans[number] for number in alike], among_alike[index], keys))
        return picked(options, np.array([lengths.index(len(span)) for span in spans])[index])

    def _value(self, spans: Sequence[Span], index: Any, keys: Sequence[Term]) -> Term:
        """For spans of one length."""
        table = self.table
        if not spans[0]:
            return given(blank_of(table.value), dimension_of(table.value), table.value.symbol, f"Table {table.name}")
        if len(spans[0]) == 2:
            return self._between(spans, index, keys[-1])
        value = picked([self._listed(self.rows[own]) for (own,) in spans], index)
        for key, reader in zip(keys, self.readers, strict=True):
            if reader.field.kind != "text":
                value = showing(value, key)
        return value

    def _listed(self, row: Row) -> Term:
        value = self.table.value
        symbol = f"{value.symbol}_{','.join(_written(row))}"
        return given(row.value, dimension_of(value), symbol, self._about(row), self._source(row))

    def _between(self, spans: Sequence[Span], index: Any, key: Term) -> Term:
        name = self.table.name
        x1, y1 = self._picked_point([self._point(below, 1) for below, _ in spans], index)
        x2, y2 = self._picked_point([self._point(above, 2) for _, above in spans], index)
        value = y1 + (y2 - y1) * (key - x1) / (x2 - x1)
        return step(value, self.table.value.symbol, f"Table {name}, between two rows", self.table.reference)

    @staticmethod
    def _picked_point(points: Sequence[tuple[Term, Term]], index: Any) -> tuple[Term, Term]:
        return picked([x for x, _ in points], index), picked([y for _, y in points], index)

    def _point(self, keys: RowKeys, number: int) -> tuple[Term, Term]:
        table = self.table
        row = self.rows[keys]
        symbol = table.value.symbol
        source = self._source(row)
        key = given(keys[-1], dimension_of(self.readers[-1].field), f"x_{symbol},{number}", "Key of the row", source)
        return key, given(row.value, dimension_of(table.value), f"{symbol}_{number}", self._about(row), source)

    def _about(self, row: Row) -> str:
        return f"Table {self.table.name}, at {', '.join(_written(row))}"

    def _source(self, row: Row) -> str:
        return ": ".join(filter(None, [self.table.reference, row.source]))

    def _no_row(self, cell: Sequence[Any]) -> str:
        texts = [
            BASE.show(key, dimension_of(reader.field)) if isinstance(key, float) else str(key)
            for key, reader in zip(cell, self.readers, strict=True)
        ]
        lacks = "has no row for"
        if tuple(map(_comparable, cell[:-1])) in self.curves:
            lacks = "does not reach"
        return f'Table "{self.table.name}" {lacks} {", ".join(texts)}. Use what it lists, or have the row added.'
