"""From one raw value to a checked one in base units. The only place where a number gets its unit."""

import datetime
import math
import numbers
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from attrs import Factory, define, evolve, field

from verifier._errors import BadValueError, Fault, shown, suggest
from verifier._model.fields import Field, dimension_of
from verifier._model.joint import Preload
from verifier._read.document import REPORTED, Column, Record
from verifier._read.keys import BUILT_IN, DETAILS, PRELOAD_SHARES, key_hint
from verifier._terms.quantities import normalise_text, plain_figures, split_quantity
from verifier._terms.units import BASE, DIMENSIONS, EXAMPLES, Unit, find_unit, unit_of

LARGEST = 1e15
_MAX_REMEMBERED = 10_000
_BOOLEANS = dict.fromkeys(("true", "yes", "y", "1"), True) | dict.fromkeys(("false", "no", "n", "0"), False)
_SPELLINGS = {"instantaneous-center": "instantaneous-centre", "aluminum": "aluminium", "grey-iron": "gray-iron"}
_NOT_FOR_DISPLAY = ("modulus", "pressure", "torque")
"""Keys whose customary unit would be an odd one for other values of their kind."""


def _choice(text: str, key: Field) -> str | None:
    folded = re.sub(r"[ _]", "-", plain_figures(text).casefold())
    folded = _SPELLINGS.get(folded, folded)
    return next((choice for choice in key.choices if re.sub(r"[ _]", "-", choice.casefold()) == folded), None)


def _text(raw: object, key: Field) -> str:
    if isinstance(raw, bool) or not isinstance(raw, str | int | float):
        raise BadValueError(f"{shown(raw)} is not text. Write it as text, in quotes in TOML.")
    if isinstance(raw, str):
        text = normalise_text(raw)
    elif abs(raw) < 1e18:
        text = str(raw) if isinstance(raw, int) else f"{raw:.15g}"
    else:
        raise BadValueError(f"{shown(raw)} is not text. Write it as text, in quotes in TOML.")
    if key.choices:
        if (choice := _choice(text, key)) is None:
            raise BadValueError(f"{shown(text)} is not known here. {suggest(text, key.choices)}")
        return choice
    if key.required and not text:
        raise BadValueError("it is empty. Give it a value.")
    return text


def _names(raw: object, key: Field) -> tuple[str, ...]:
    items = raw if isinstance(raw, list | tuple) else re.split("[,;]", raw) if isinstance(raw, str) else [raw]
    return tuple(_text(item, key) for item in items if str(item).strip())


def _boolean(raw: object) -> bool:
    word = normalise_text(str(raw)).casefold().removesuffix(".0")
    if word not in _BOOLEANS:
        raise BadValueError(f"{shown(raw)} is neither true nor false. Write true or false.")
    return _BOOLEANS[word]


def _date(raw: object) -> datetime.date:
    if isinstance(raw, datetime.date):
        return raw.date() if isinstance(raw, datetime.datetime) else raw
    try:
        return datetime.date.fromisoformat(re.sub(r"[T ]00:00(:00)?$", "", normalise_text(str(raw))))
    except ValueError:
        raise BadValueError(f"{shown(raw)} is not a date that reads one way only. Write it like 2030-12-31.") from None


def _bounded(value: float, raw: object, key: Field) -> float:
    if not abs(value) <= LARGEST:
        raise BadValueError(f"{shown(raw)} is not a finite, physical number. Give its real value.")
    if key.above is not None and value <= key.above:
        bound, words = key.above, "more than"
    elif key.least is not None and value < key.least:
        bound, words = key.least, "at least"
    elif key.most is not None and value > key.most:
        bound, words = key.most, "at most"
    else:
        return value
    limit = f"{bound * 100:g}%" if key.kind == "share" else BASE.show(bound, dimension_of(key))
    hint = ' Write a share as "30%" or 0.3.' if key.kind == "share" else ""
    raise BadValueError(f"{shown(raw)} is out of range: it must be {words} {limit}.{hint}")


def refuse_signed_unit(unit: object) -> None:
    """Outside the heading of a column, a minus in a unit would be lost."""
    if isinstance(unit, str) and re.match(r"\s*[-−–] ?\w", unit):
        raise BadValueError(f'{shown(unit)} has a minus sign. Put that in the unit of a column, as in "Fz [-kN]".')


def _instead(name: str, keys: Mapping[str, Field]) -> str:
    """Advice for an unknown key. In TOML, a key belongs to the table whose header last stood above it."""
    if name in ("plate", "load", "plates", "loads"):
        return f"It belongs to a joint: write [[joint.{name.removesuffix('s')}]]."
    if name in BUILT_IN["file"]:
        return "Move it to the top of the file, above the first table."
    if name in DETAILS:
        example = next(iter(DETAILS[name]))
        return f"It is a table on a plate, as in {name} = {{ {example} = ..., ... }}."
    owner = next((table for table in ("joint", "plate", "load") if name in BUILT_IN[table]), None)
    if owner:
        return f"It is a key of a {owner}: move it under that {owner}'s header."
    return key_hint(name, suggest(name, [key for key in keys if not re.fullmatch(r"at_[xyz]|pivot_\w+", key)]))


def _plain_values(
    record: Record, sizes: Mapping[str, float], texts: set[str], counts: dict[str, int]
) -> dict[str, Any]:
    """The bare numbers, times their `sizes`, and the free `texts` of a row. Each number adds to `counts`."""
    row: dict[str, Any] = {}
    for name, raw in record.values.items():
        if type(raw) is float and name in sizes and -LARGEST <= (value := raw * sizes[name]) <= LARGEST:
            row[name] = value
            counts[name] += 1
        elif type(raw) is str and name in texts:
            row[name] = normalise_text(raw)
    return row


def _written(raw: object, key: Field, column: Column | None) -> tuple[float, str]:
    """A number, and the unit that it was written with."""
    if type(raw) is float:
        return raw, ""
    if isinstance(raw, str):
        try:
            return split_quantity(raw, column.decimal if column else None)
        except BadValueError as error:
            raise BadValueError(f"{error} Or write: {', '.join(key.choices)}." if key.choices else error) from None
    if isinstance(raw, numbers.Real) and not isinstance(raw, bool):
        return math.inf if isinstance(raw, int) and abs(raw) > LARGEST else float(raw), ""
    raise BadValueError(f"{shown(raw)} is not a number. Give a single value.")


def _dimensionless(number: float, written: str, raw: object, key: Field) -> float:
    if written == "%" and key.kind != "count":
        number /= 100
    elif written not in ("", "-", "1"):
        raise BadValueError(f"{shown(raw)} takes no unit, but has {shown(written)}. Give a plain number.")
    _bounded(number, raw, key)
    if key.kind == "count" and number != int(number):
        raise BadValueError(f"{shown(raw)} is not a whole number. Give a count.")
    return int(number) if key.kind == "count" else number


class _Converted(NamedTuple):
    """A value, and the unit that it counts for. While it holds its key and column, no other has their identity."""

    value: Any
    unit: Unit | None
    key: Field
    column: Column | None


@define
class Values:
    """Converts the values of one file, gathers its faults, and counts the units that it uses."""

    faults: list[Fault] = Factory(list)
    declared: Mapping[str, str] = Factory(dict)
    used: Counter[Unit] = Factory(Counter)
    _known: dict[tuple[int, int, object], _Converted] = field(factory=dict, init=False)
    """By the identity of the key and of the column, and the raw value."""
    _required: dict[int, tuple[Mapping[str, Field], list[str]]] = field(factory=dict, init=False)
    _last_unit: Unit | None = field(default=None, init=False)

    def fault(self, record: Record, key: str, message: str) -> None:
        self.faults.append(Fault(record.where(key), message))

    def read(self, record: Record, keys: Mapping[str, Field]) -> dict[str, Any]:
        """The sound values of a record. Each unknown, unsound or missing one adds a fault."""
        found = {}
        columns = record.columns or {}
        for name, raw in record.values.items():
            if raw is REPORTED:
                continue
            if name not in keys:
                self.fault(record, "", f"{shown(name)} is not a known key. {_instead(name, keys)}")
                continue
            try:
                found[name] = self._convert_once(raw, keys[name], columns.get(name))
            except BadValueError as error:
                self.fault(record, name, str(error))
        for name in self._required_of(keys):
            if name not in record.values:
                self.fault(record, name, f"it is missing. Add it{f' ({keys[name].help})' if keys[name].help else ''}.")
        return found

    def _required_of(self, keys: Mapping[str, Field]) -> list[str]:
        if id(keys) not in self._required:
            self._required[id(keys)] = keys, [name for name, key in keys.items() if key.required]
        return self._required[id(keys)][1]

    def _convert_once(self, raw: object, key: Field, column: Column | None) -> Any:
        """As `convert`, for the values that come again in row after row. Zero is left out, as -0.0 equals 0.0."""
        if type(raw) not in (str, float) or not raw:
            return self.convert(raw, key, column)
        identity = (id(key), id(column), raw)
        if known := self._known.get(identity):
            if known.unit:
                self.used[known.unit] += 1
            return known.value
        if len(self._known) > _MAX_REMEMBERED:
            self._known.clear()
        self._last_unit = None
        value = self.convert(raw, key, column)
        self._known[identity] = _Converted(value, self._last_unit, key, column)
        return value

    def read_alike(self, records: Sequence[Record], keys: Mapping[str, Field]) -> list[dict[str, Any]]:
        """As `read` of each record, but many times quicker for rows of a sheet that hold plain numbers and text."""
        columns = records[0].columns if records else None
        if not columns or any(key.required for key in keys.values()):
            return [self.read(record, keys) for record in records]
        scales = self.unbounded_units(keys, columns)
        sizes = {name: unit.size * columns[name].sign for name, unit in scales.items()}
        texts = {name for name in columns if keys[name].kind == "text" and not keys[name].choices}
        counts = dict.fromkeys(scales, 0)
        rows = []
        for record in records:
            row = _plain_values(record, sizes, texts, counts) if record.columns is columns else {}
            if len(row) < len(record.values):
                rest = {name: raw for name, raw in record.values.items() if name not in row}
                row |= self.read(evolve(record, values=rest), keys)
            rows.append(row)
        self.count_units(scales, counts)
        return rows

    def count_units(self, units: Mapping[str, Unit], counts: Mapping[str, int]) -> None:
        for name, count in counts.items():
            if count and name not in _NOT_FOR_DISPLAY:
                self.used[units[name]] += count

    def fits(self, raw: object, key: Field) -> bool:
        try:
            self.convert(raw, key)
        except BadValueError:
            return False
        return True

    def unbounded_units(self, keys: Mapping[str, Field], columns: Mapping[str, Column]) -> dict[str, Unit]:
        return {name: unit for name in columns if (unit := self._unbounded_unit(keys[name], columns[name]))}

    def _unbounded_unit(self, key: Field, column: Column) -> Unit | None:
        """The unit of a column's bare numbers, where scaling is all that they need."""
        if key.kind not in DIMENSIONS or (key.above, key.least, key.most) != (None, None, None):
            return None
        unit = find_unit(column.unit or self.declared.get(key.kind, ""), key.kind)
        return unit if unit and not unit.zero else None

    def convert(self, raw: object, key: Field, column: Column | None = None) -> Any:
        if key.kind == "date":
            return _date(raw)
        if isinstance(raw, datetime.date | datetime.time | datetime.timedelta):
            raise BadValueError(
                f"this is a date or time ({raw}): Excel makes one of entries like 10.9 or 1/2. "
                "Format the cell as text and type the value again."
            )
        if key.kind == "text":
            return _text(raw, key)
        if key.kind == "names":
            return _names(raw, key)
        if key.kind == "boolean":
            return _boolean(raw)
        if key is BUILT_IN["joint"]["preload"]:
            return self._preload(raw, key, column)
        return self._number(raw, key, column)

    def _preload(self, raw: object, key: Field, column: Column | None) -> Preload:
        in_percent = column is not None and column.unit == "%"
        if isinstance(raw, str) and (word := _choice(raw, key)):
            return Preload("share", PRELOAD_SHARES[word], word)
        if str(raw).rstrip().endswith(("%", "％")) or (in_percent and not str(raw).rstrip()[-1:].isalpha()):
            return Preload("share", self._number(raw, Field("preload", "share", least=0, most=2), column))
        try:
            return Preload("force", self._number(raw, key, column))
        except BadValueError as error:
            raise BadValueError(f'{error} A share of the proof load is written like "75%".') from None

    def _number(self, raw: object, key: Field, column: Column | None) -> Any:
        if key.choices and isinstance(raw, str) and (word := _choice(raw, key)):
            return word
        number, written = _written(raw, key, column)
        if not math.isfinite(number):
            return _bounded(number, raw, key)
        if not written and column and column.unit == "%" and 0 < number < 1:
            raise BadValueError(
                f"{number:g} under % could mean {number:g}% or {number * 100:g}%. Write it with its sign."
            )
        written = written or (column.unit if column else None) or ""
        if key.kind not in DIMENSIONS:
            return _dimensionless(number, written, raw, key)
        if column and column.sign < 0:
            number = -number
        return _bounded(self._measure(number, written, key, column), raw, key)

    def _measure(self, number: float, written: str, key: Field, column: Column | None) -> float:
        written = written or self.declared.get(key.kind.removesuffix("_change"), "")
        if not written:
            if number == 0 and key.kind != "temperature":
                return 0.0
            example = re.split("[, ]", EXAMPLES[key.kind])[0]
            problem = f'{number:g} has no unit. Write it like "{number:g} {example}"'
            if not column and key.kind in ("area", "inertia"):
                raise BadValueError(f"{problem}.")
            place = "the column's header" if column else "[units]"
            raise BadValueError(f"{problem}, or declare the unit of {key.kind.replace('_', ' ')} in {place}.")
        unit = unit_of(written, key.kind)
        if key.name not in _NOT_FOR_DISPLAY:
            self.used[unit] += 1
            self._last_unit = unit
        return unit.to_base(number)
