"""What every reader produces: raw values in flat records, each of which knows where it stood."""

from collections.abc import Mapping, Sequence
from typing import Final

from attrs import Factory, define, frozen

from verifier._errors import Fault, Place
from verifier._read.conventions import Convention, Doubt

REPORTED: Final = object()
"""Stands for a value whose fault the reader has reported, so that validation does not call it missing as well."""


@frozen
class Column:
    """A column of a sheet: its letter, its header as typed, the unit given for it, and the file's decimal mark.

    `sign` is -1 where the unit was written with a minus.
    """

    letter: str
    header: str
    unit: str | None = None
    decimal: str | None = None
    sign: float = 1.0


@frozen(eq=False)
class LoadBlock:
    """The rows of a sheet of loads, kept as columns, which is far quicker than a record for each.

    `rows` are their numbers on the sheet. `values` has a list for each key, with None for a blank.
    """

    place: Place
    columns: Mapping[str, Column]
    rows: Sequence[int]
    values: Mapping[str, Sequence[object]]

    def record(self, index: int) -> "Record":
        values = {key: column[index] for key, column in self.values.items() if column[index] is not None}
        return Record(self.place, values, {}, self.columns, self.rows[index])


@define(eq=False)
class Record:
    """One table or row. Blank values are absent. Keys are those of `keys.py`.

    A record read from a sheet has a `row`, and the `columns` that its keys stood in. `cells` gives the address of
    a value that stood elsewhere, such as the top of a merged range, and `places` the whole place of one.
    A load from a sheet may have a `convention` and a `location`, and a joint the `doubts` about the tables that its
    loads are in. A joint's loads are either among its `children`, or they are the `block_rows` of its `block`.
    """

    place: Place
    values: dict[str, object] = Factory(dict)
    children: dict[str, list["Record"]] = Factory(dict)
    columns: Mapping[str, Column] | None = None
    row: int | None = None
    cells: Mapping[str, str] | None = None
    places: Mapping[str, Place] | None = None
    convention: Convention | None = None
    location: str = ""
    doubts: tuple[Doubt, ...] = ()
    block: LoadBlock | None = None
    block_rows: Sequence[int] = ()

    @property
    def tables(self) -> list[str]:
        """Those that have records under this one."""
        return [*self.children, "load"] if self.block else list(self.children)

    def under(self, table: str) -> list["Record"]:
        if self.block and table == "load":
            return list(map(self.block.record, self.block_rows))
        return self.children.get(table, [])

    def column(self, key: str) -> Column | None:
        return self.columns.get(key) if self.columns else None

    def where(self, key: str = "") -> Place:
        """The place of a value, or with no key that of the record."""
        if self.places and key in self.places:
            return self.places[key]
        column = self.column(key)
        cell = (self.cells or {}).get(key) or (f"{column.letter}{self.row}" if column and self.row else "")
        if cell:
            place = self.place
            return Place(place.file, place.sheet, cell, (*place.trail, column.header if column else key))
        place = self.place.inside(f"row {self.row}") if self.row else self.place
        return place.inside(key) if key else place


@define
class Claim:
    """A factor that a sheet states for a check, as it was typed.

    `joint` is the id in lower case. `decimals` is the number of places that the cell's
    format shows. `load` or `plate` counts from 0, where the claim is about one of them only.
    """

    joint: str
    check: str
    raw: object
    place: Place
    decimals: int | None = None
    load: int | None = None
    plate: int | None = None


@define
class Register:
    """Where a sheet lists joints: the row of its header, and the id in each row."""

    sheet: str
    header_row: int
    joints: dict[int, str] = Factory(dict)


@define(eq=False)
class Document:
    """One input file.

    The root holds `format` and `ruleset`, and under it the tables `project`, `units`, `material`, `grade`, `joint`,
    `load_table` and `waiver`. A joint has `point`, `plate` and `load` under it, and a plate has `section`. `notes`
    are for the report: what was left unused, what was hidden. `claims` and `registers` are for an audit.
    """

    root: Record
    faults: list[Fault] = Factory(list)
    notes: list[str] = Factory(list)
    claims: list[Claim] = Factory(list)
    registers: list[Register] = Factory(list)
