"""The load tables of a run, each with its mapping."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from attrs import frozen

from verifier._errors import Fault, InputError, refusal
from verifier._files import read_bytes, same_file
from verifier._model.joint import Source
from verifier._read.document import Record
from verifier._read.keys import BUILT_IN
from verifier._read.mapping_files import MappingChain, mapping_chain
from verifier._read.values import Values

MAX_TABLES = 100_000


@frozen
class TableFile:
    """A file of load cases, and the mapping that it is read with. With `repeats`, its rows are a history."""

    source: Source
    mapping: MappingChain
    repeats: float | None = None

    @property
    def mapping_data(self) -> list[Mapping[str, Any]]:
        return [file.data for file in self.mapping]


class TableFiles:
    """Tables in their order, among which those like another are quickly found."""

    def __init__(self) -> None:
        self._tables: list[TableFile] = []
        self._by_content: dict[bytes, list[TableFile]] = {}

    def __iter__(self) -> Iterator[TableFile]:
        return iter(self._tables)

    def add(self, table: TableFile) -> None:
        self._tables.append(table)
        self._by_content.setdefault(table.source.data, []).append(table)

    def alike(self, table: TableFile) -> list[TableFile]:
        """Those with the same content and mapping."""
        same_content = self._by_content.get(table.source.data, ())
        return [other for other in same_content if other.mapping_data == table.mapping_data]

    def has(self, table: TableFile) -> bool:
        """Whether one is the very same file, read the same way."""
        alike = self.alike(table)
        return any(
            other.repeats == table.repeats and same_file(other.source.path, table.source.path) for other in alike
        )


def named_tables(root: Record, default: MappingChain, offered: Mapping[str, Path]) -> list[TableFile]:
    """The tables that a joint file names. Faults in their keys are left to validation."""
    folder = Path(root.place.file).parent
    if len(root.under("load_table")) > MAX_TABLES:
        message = f"names more than the limit of {MAX_TABLES:,} load tables. Join some, or split the joints."
        raise refusal(root.place.file, message)
    tables = TableFiles()
    faults: list[Fault] = []
    for record in root.under("load_table"):
        stated = Values().read(record, BUILT_IN["load_table"])
        if "file" not in stated:
            continue
        path = folder / stated["file"].replace("\\", "/")
        try:
            mapping = default
            if reference := stated.get("mapping"):
                mapping = mapping_chain(reference, folder, offered, "load_mapping", record.where("mapping"))
            table = TableFile(Source(path, "load_table", read_bytes(path)), mapping, stated.get("repeats"))
            if table.repeats and tables.has(table):
                faults.append(Fault(record.where("file"), "this history is named twice. Add up its repeats in one."))
            tables.add(table)
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    return list(tables)
