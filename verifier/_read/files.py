"""Chooses the reader for a file."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from attrs import Factory, frozen

from verifier._errors import InputError, refusal
from verifier._model.joint import Source
from verifier._read.document import Document
from verifier._read.keys import Keys
from verifier._read.mapping_files import MappingChain
from verifier._read.toml import from_mapping, parse_toml

Reader = Callable[[Path], Mapping[str, Any]]


@frozen
class Reading:
    """What a reader needs besides the file.

    `keys_for` takes the ruleset that the file names, if any, and gives the keys with that ruleset's company fields.
    `mapping` describes a company's own register. `ignore` names sheets and columns to leave out. `readers` are those
    of plugins, by suffix. `has_load_tables` says that the mapping's `[loads]` has other tables to describe.
    """

    keys_for: Callable[[str | None], Keys]
    mapping: MappingChain = ()
    ignore: tuple[str, ...] = ()
    readers: Mapping[str, Reader] = Factory(dict)
    has_load_tables: bool = False


def read_document(source: Source, reading: Reading) -> Document:
    name, suffix = str(source.path), source.path.suffix.lower()
    if suffix in reading.readers:
        return from_mapping(read_by_plugin(reading.readers[suffix], source.path), name)
    if suffix == ".toml":
        notes: list[str] = []
        document = from_mapping(parse_toml(source.data, name, notes), name)
        document.notes += notes
        return document
    from verifier._cells.books import SUFFIXES
    from verifier._read.sheets.mapping import read_mapping
    from verifier._read.sheets.reader import read_spreadsheet

    if suffix not in SUFFIXES:
        known = ", ".join((".toml", *SUFFIXES, *reading.readers))
        raise refusal(name, f'cannot read a "{suffix}" file. Use one of: {known}.')
    mapping = read_mapping(reading.mapping, reading.ignore)
    return read_spreadsheet(source, mapping, reading.keys_for, reading.has_load_tables)


def read_by_plugin(reader: Reader, path: Path) -> Mapping[str, Any]:
    try:
        return dict(reader(path))
    except InputError:
        raise
    except Exception as error:
        raise refusal(path, f"the plugin's reader failed: {type(error).__name__}: {error}") from error
