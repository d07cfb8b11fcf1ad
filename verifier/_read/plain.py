"""A valid document with each value in one form, whatever file it came from. `convert` writes and compares these."""

from collections.abc import Iterator
from typing import Any

from attrs import frozen

from verifier._model.fields import Field
from verifier._model.joint import EDGES, Preload
from verifier._read.document import Column, Record
from verifier._read.keys import Keys
from verifier._read.validate import declare_units
from verifier._read.values import Values
from verifier._terms.quantities import split_quantity
from verifier._terms.units import DIMENSIONS, unit_of


@frozen
class Amount:
    """A number in the unit that it was given in. `unit` is its usual name, `%`, or "" for none."""

    number: float
    unit: str = ""


def plain_copy(root: Record, keys: Keys) -> Record:
    """Numbers become `Amount`s, and keep their figures and units."""
    values = Values()
    declare_units(root, values)
    plain = _copy(root, "file", keys, values)
    for record in plain.under("units"):
        record.values = dict(values.declared)
    return plain


def _copy(record: Record, table: str, keys: Keys, values: Values) -> Record:
    copy = Record(record.where())
    for name, key in keys[table].items():
        if name in record.values and (value := _plain(record.values[name], key, record.column(name), values)) != "":
            copy.values[name] = value
    if table == "plate" and "edges" in copy.values and not copy.values.keys().isdisjoint(EDGES):
        del copy.values["edges"]
        copy.values = dict.fromkeys(EDGES, "none") | copy.values
    for name in record.tables:
        copies = [_copy(child, name, keys, values) for child in record.under(name)]
        if any(child.values for child in copies):
            copy.children[name] = copies
    return copy


def _plain(raw: Any, key: Field, column: Column | None, values: Values) -> object:
    value = values.convert(raw, key, column)
    if isinstance(value, Preload) and value.word:
        return value.word
    if isinstance(value, bool) or not isinstance(value, int | float | Preload):
        return "" if value == () else value
    return _amount(raw, key, column or Column("", ""), values)


def _amount(raw: Any, key: Field, column: Column, values: Values) -> Amount:
    number, unit = split_quantity(raw, column.decimal) if isinstance(raw, str) else (raw, "")
    unit = unit or column.unit or ""
    if unit != "%":
        unit = unit or values.declared.get(key.kind.removesuffix("_change"), "")
        unit = unit_of(unit, key.kind).name if unit and key.kind in DIMENSIONS else ""
    return Amount(float(number) * column.sign, unit)


def differences(one: Record, other: Record) -> Iterator[tuple[Record, str]]:
    """Each record of one plain copy, and the key or table in it, that the other does not match."""
    for key in one.values.keys() | other.values.keys():
        mine, theirs = one.values.get(key), other.values.get(key)
        if mine != theirs and not (mine == Amount(0.0) and isinstance(theirs, Amount) and theirs.number == 0):
            yield one, key
    for table in one.children.keys() | other.children.keys():
        if len(one.under(table)) != len(other.under(table)):
            yield one, table
        else:
            for pair in zip(one.under(table), other.under(table), strict=True):
                yield from differences(*pair)
