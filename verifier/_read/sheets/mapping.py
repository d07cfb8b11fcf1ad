"""A mapping file: how one company's register names things. Theirs is on the left, and ours on the right."""

from collections import ChainMap
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from attrs import Factory, define

from verifier._cells.grid import letter
from verifier._errors import BadValueError, Fault, InputError, Place, nearest, shown, suggest
from verifier._read.mapping_files import MappingChain, MappingFile
from verifier._read.sheets.compound import ColumnEntry, real_column, split_entry
from verifier._read.sheets.headers import SHEETS, bare_names, splits, squash
from verifier._read.sheets.load_rules import NO_RULES, LoadRules, with_rules
from verifier._read.sheets.patterns import Patterns, spelt
from verifier._read.values import refuse_signed_unit
from verifier._terms.units import find_unit

_TABLES = ("sheets", "columns", "split", "units", "values", "fixed", "loads")
_KEYS = ("format", "extends", "layout", "decimal", "ignore", "ignore_rows", *_TABLES)


def table_named(name: str) -> str | None:
    """The table that a sheet of this name holds."""
    name = squash(name).removesuffix("s")
    return next((table for table, sheet in SHEETS.items() if squash(sheet).removesuffix("s") == name), None)


@define
class Translation:
    """A mapping with all that it extends.

    Their names are held squashed. `columns` and `fixed` are by sheet and by table, with "" for any. `preset` holds
    the keys of `[loads]` that a built-in mapping states, and the user has not.
    """

    place: Place = Factory(Place)
    ignore: set[str] = Factory(set)
    ignore_rows: Patterns = Factory(Patterns)
    decimal: str | None = None
    layout: str = "table"
    sheets: dict[str, str] = Factory(dict)
    columns: dict[str, dict[str, ColumnEntry]] = Factory(dict)
    units: dict[str, Any] = Factory(dict)
    values: dict[str, dict[str, Any]] = Factory(dict)
    fixed: dict[str, dict[str, Any]] = Factory(dict)
    loads: LoadRules = NO_RULES
    preset: set[str] = Factory(set)

    def _entries(self, sheet: str) -> Mapping[str, ColumnEntry]:
        return ChainMap(self.columns.get(squash(sheet), {}), self.columns.get("", {}))

    def entry(self, sheet: str, text: str) -> tuple[ColumnEntry, str | None] | None:
        """The entry for their header, and the unit in that header."""
        if not self.columns:
            return None
        names = self._entries(sheet)
        readings = [(name, unit) for name, unit, _ in splits(text)]
        if squash(text) in names:
            return names[squash(text)], next((unit for _, unit in readings if unit == "%" or find_unit(unit)), None)
        return next(((names[squash(name)], unit) for name, unit in readings if squash(name) in names), None)

    def header(self, sheet: str, text: str, part: int = 0) -> str | None:
        """Our header for theirs, or for one part of their column."""
        mapped = self.entry(sheet, text)
        return mapped[0].headers[part] if mapped else None

    def ignores(self, sheet: str, header: str = "", column: int = 0) -> bool:
        """A column is named by its header, with or without the unit, or as `Sheet!Header` or `Sheet!H`."""
        if not self.ignore:
            return False
        if not column:
            return squash(sheet) in self.ignore
        position = letter(real_column(column)).lower()
        names = [name for name in bare_names(header) if name]
        names += [f"{squash(sheet)}!{name}" for name in (*names, position)]
        return not self.ignore.isdisjoint([*names, f"column{position}"])

    def idle_entry(self, sheet: str, header: str, headers: Iterable[str]) -> str | None:
        """An entry that fits none of the headers, and is much like this one."""
        if not (header and self.columns):
            return None
        idle = self._entries(sheet).keys() - _names_among(tuple(headers))
        bare = next((name for name, _, _ in splits(header)), header)
        return nearest(squash(bare), idle, 0.75)


@lru_cache(maxsize=1)
def _names_among(headers: tuple[str, ...]) -> frozenset[str]:
    """Each unknown column of a table asks with the same headers."""
    return frozenset(name for text in headers for name in bare_names(text))


def read_mapping(chain: MappingChain, ignore: Iterable[str]) -> Translation:
    """Each file of the chain is laid over the one that it extends, entry by entry."""
    mapping = Translation(ignore={squash(name) for name in ignore})
    faults: list[Fault] = []
    for file in reversed(chain):
        _FileReader(file, mapping, faults).read()
    if faults:
        raise InputError(faults)
    return mapping


class _FileReader:
    """Adds the entries of one file to a mapping."""

    def __init__(self, file: MappingFile, mapping: Translation, faults: list[Fault]) -> None:
        self.file = file
        self.mapping = mapping
        self.faults = faults
        self.place = Place(str(file.source.path))

    def fault(self, message: str, *trail: str) -> None:
        self.faults.append(Fault(Place(self.place.file, trail=trail), message))

    def read(self) -> None:
        mapping = self.mapping
        mapping.place = self.place
        for key in self.file.data:
            if key not in _KEYS:
                self.fault(f"{shown(key)} is not a known key. {suggest(key, _KEYS)}")
        mapping.ignore.update(map(squash, self.names("ignore", '["Old", "Mass"]')))
        rows = self.names("ignore_rows", '["Sum", "Checked by*"]')
        mapping.ignore_rows = Patterns.of([*mapping.ignore_rows.typed, *rows])
        mapping.decimal = self.choice("decimal", "decimal mark", (".", ",")) or mapping.decimal
        mapping.layout = self.choice("layout", "layout", ("table", "form")) or mapping.layout
        self.units()
        built_in = bool(self.file.name)
        mapping.loads = with_rules(
            mapping.loads, self.table("loads"), self.place.inside("loads"), built_in, self.faults
        )
        if built_in:
            mapping.preset.update(self.table("loads"))
        else:
            mapping.preset.difference_update(self.table("loads"))
        self.sheets()
        self.columns()
        self.values()

    def table(self, key: str) -> Mapping[str, Any]:
        entries = self.file.data.get(key, {})
        if isinstance(entries, Mapping):
            return entries
        self.fault(f"this must be a table. Write [{key}] above its entries.", key)
        return {}

    def names(self, key: str, example: str) -> list[str]:
        names = self.file.data.get(key, [])
        if isinstance(names, list) and all(isinstance(name, str) for name in names):
            return names
        self.fault(f"this must be a list of names. Write it like {example}.", key)
        return []

    def choice(self, key: str, what: str, choices: tuple[str, str]) -> str | None:
        value = self.file.data.get(key)
        if value is None or value in choices:
            return value
        self.fault(f'the {what} must be "{choices[0]}" or "{choices[1]}".', key)
        return None

    def units(self) -> None:
        for kind, unit in self.table("units").items():
            try:
                refuse_signed_unit(unit)
                self.mapping.units[kind] = unit
            except BadValueError as error:
                self.fault(str(error), "units", kind)

    def sheets(self) -> None:
        for theirs, ours in self.table("sheets").items():
            if table := table_named(str(ours)):
                self.mapping.sheets[squash(theirs)] = table
            else:
                self.fault(_not_a_sheet(ours), "sheets", shown(theirs))

    def columns(self) -> None:
        own: dict[tuple[str, str], ColumnEntry] = {}
        for key, entry_of in (("columns", _column_entry), ("split", split_entry)):
            for sheet, theirs, ours in _grouped(self.table(key)):
                try:
                    entry = entry_of(ours)
                    if own.setdefault((squash(sheet), squash(theirs)), entry) != entry:
                        raise BadValueError("this header is mapped twice. Keep one.")
                except BadValueError as error:
                    self.fault(str(error), key, shown(theirs))
        for (sheet, theirs), entry in own.items():
            self.mapping.columns.setdefault(sheet, {})[theirs] = entry

    def values(self) -> None:
        for key, theirs, ours in _grouped(self.table("values")):
            if key and not isinstance(ours, Mapping | list):
                self.mapping.values.setdefault(key, {})[spelt(theirs)] = ours
            else:
                message = 'write [values.KEY], and under it entries like "HT" = "8.8", with the name in quotes.'
                self.fault(message, "values", shown(theirs))
        for sheet, header, value in _grouped(self.table("fixed")):
            if table := table_named(sheet or "joints"):
                self.mapping.fixed.setdefault(table, {})[header] = value
            else:
                self.fault(_not_a_sheet(sheet), "fixed")


def _column_entry(ours: Any) -> ColumnEntry:
    headers = ours if isinstance(ours, list) else [ours]
    if not headers or not all(isinstance(header, str) for header in headers):
        raise BadValueError('write it like "Their header" = "fz [kN]", or list several keys in brackets.')
    return ColumnEntry(tuple(headers))


def _grouped(entries: Mapping[str, Any]) -> Iterable[tuple[str, str, Any]]:
    """Each entry, with the name of the inner table that it stands in, if any."""
    for name, value in entries.items():
        if isinstance(value, Mapping):
            yield from ((name, inner, item) for inner, item in value.items())
        else:
            yield "", name, value


def _not_a_sheet(name: object) -> str:
    return f"{shown(name)} is not a sheet of the layout. {suggest(str(name), SHEETS.values())}"
