"""A table on a sheet, and what the sheets of one file share."""

import itertools
import re
from collections.abc import Container, Iterator, Sequence
from functools import cached_property
from pathlib import Path

from attrs import Factory, define, evolve

from verifier._cells.formulas import stale_note
from verifier._cells.grid import Cell, Cells, Sheet, address, letter
from verifier._errors import Fault, Faults, Place, listing, shown
from verifier._model.loads import COMPONENTS
from verifier._read.document import Column
from verifier._read.sheets.compound import part_number, real_column
from verifier._read.sheets.headers import LINKS, NUMERIC, Meaning, Target, Vocabulary, squash
from verifier._read.sheets.mapping import Translation
from verifier._read.sheets.row_choice import RowChoice
from verifier._terms.units import DIMENSIONS

MAX_TITLE_ROWS = 100
MAX_COLUMNS = 2000
_MANY_SHEETS = 4
_OF_SHEET = re.compile(r'Sheet (?P<sheet>".*?"): (?P<text>.*)')


@define(eq=False)
class FormSheet(Sheet):
    """A form laid out as a table of one row.

    `homes` has the address on the form of each row and column here, and `first_row` is the form's own.
    """

    homes: dict[tuple[int, int], str] = Factory(dict)
    first_row: int = 1
    beside_loads: list[str] = Factory(list)


@define(eq=False)
class Context:
    """What the sheets of one file share.

    `kinds` are the tables that the run has, and `asides` the texts of the sheets that are not used.
    """

    file: str
    mapping: Translation
    faults: list[Fault] = Factory(Faults)
    notes: list[str] = Factory(list)
    kinds: set[str] = Factory(set)
    asides: list[str] = Factory(list)

    def place(self, sheet: Sheet, row: int = 0, column: int = 0) -> Place:
        if isinstance(sheet, FormSheet):
            return Place(self.file, sheet.name, sheet.homes.get((row, real_column(column)), ""))
        return Place(self.file, sheet.name, address(row, real_column(column)) if column else "")

    def fault(self, sheet: Sheet, row: int, column: int, message: str) -> None:
        self.faults.append(Fault(self.place(sheet, row, column), message))

    def note(self, sheet: Sheet, text: str) -> None:
        self.notes.append(f'Sheet "{sheet.name}": {text}' if sheet.name else text[0].upper() + text[1:])

    def note_stale(self, sheet: Sheet, columns: Container[int] | None = None) -> None:
        """Name the formulas that may be out of date, in those columns that were read, or else in all."""
        if stale := {column: rows for column, rows in sheet.stale.items() if columns is None or column in columns}:
            self.note(sheet, stale_note(stale))

    def named_notes(self) -> list[str]:
        """The notes, each led by the name of the file. What is said of many sheets is said once."""
        notes = _gathered(self.notes)
        return [note if note.startswith(self.file) else f"{Path(self.file).name}: {note}" for note in notes]

    def set_aside(self, sheets: Sequence[Sheet]) -> None:
        """List the sheets that are not used. What a cover sheet says of the loads may still bear on them."""
        if sheets:
            self.notes.append(f"Sheets not used: {listing((shown(sheet.name) for sheet in sheets), 40)}.")
        for sheet in sheets:
            rows = itertools.islice(sheet.rows.values(), MAX_TITLE_ROWS)
            self.asides += [value for cells in rows for value in cells.values() if isinstance(value, str)]

    def meanings(self, sheet: Sheet, header: Cell, vocabulary: Vocabulary, column: int = 0) -> list[Meaning]:
        """What a header may stand for, after the mapping. `column` tells the parts of a compound column apart."""
        if not isinstance(header, str):
            return []
        if (mapped := self.mapping.entry(sheet.name, header)) is None:
            return vocabulary.meanings(header)
        entry, unit = mapped
        meaning = meaning_of_ours(entry.headers[part_number(column)], vocabulary)
        if meaning is None:
            return []
        if entry.compound and unit != "%" and vocabulary.field(meaning.target).kind not in DIMENSIONS:
            unit = None
        return [Meaning(meaning.target, unit or meaning.unit)]

    def targets(self, sheet: Sheet, header: Cell, vocabulary: Vocabulary) -> list[Target]:
        """The likeliest key of a header, or all that the mapping gives it."""
        if not isinstance(header, str):
            return []
        if mapped := self.mapping.entry(sheet.name, header):
            return [meaning.target for ours in mapped[0].headers if (meaning := meaning_of_ours(ours, vocabulary))]
        return [meaning.target for meaning in vocabulary.meanings(header)[:1]]


def _gathered(notes: list[str]) -> Iterator[str]:
    sheets: dict[str, dict[str, None]] = {}
    matches = [_OF_SHEET.fullmatch(note) for note in notes]
    for of_sheet in filter(None, matches):
        sheets.setdefault(of_sheet["text"], {})[of_sheet["sheet"]] = None
    for note, match in zip(notes, matches, strict=True):
        if match is None or len(names := sheets[match["text"]]) < _MANY_SHEETS:
            yield note
        elif match["sheet"] == next(iter(names)):
            yield f"Sheets {listing(names, 40)}: {match['text']}"


def meaning_of_ours(ours: str, vocabulary: Vocabulary) -> Meaning | None:
    """On the other sheets, a joint's id is the joint that a row belongs to. Among joints, a scale is the load's."""
    meanings = vocabulary.meanings(ours)
    if not meanings and squash(ours) == "id":
        meanings = vocabulary.meanings("joint")
    if not meanings and squash(ours) == "scale":
        meanings = vocabulary.meanings("load scale")
    return meanings[-1] if meanings else None


@define(eq=False)
class Table:
    """The columns of one sheet, and what each is.

    `heading` lists the rows of the header and the units; the data lie below. `units` are those of the row of units.
    `refused` columns have their fault, and `unused` ones are listed in a note. `titles` are the texts around the data.
    `choice` is there where a mapping's `[loads]` describes this table.
    """

    sheet: Sheet
    vocabulary: Vocabulary
    header_row: int
    heading: list[int]
    headers: Cells
    targets: dict[int, Target] = Factory(dict)
    columns: dict[int, Column] = Factory(dict)
    units: dict[int, str] = Factory(dict)
    refused: set[int] = Factory(set)
    unused: dict[int, dict[int, Cell]] = Factory(dict)
    """The values of each such column, by row."""
    titles: list[str] = Factory(list)
    choice: RowChoice | None = None

    def column_of(self, target: Target) -> int | None:
        return next((column for column, own in self.targets.items() if own == target), None)

    @property
    def identity(self) -> Target:
        """The key that says what a row is about."""
        table = self.vocabulary.table
        if table in LINKS:
            return Target("link", "joint")
        return Target(table, {"joint": "id", "waiver": "joint", "load_table": "file"}.get(table, "name"))

    @property
    def components(self) -> dict[str, int]:
        """The column of each of fx to mz that the table has."""
        return {t.key: column for column, t in self.targets.items() if t.table == "load" and t.key in COMPONENTS}

    @property
    def numeric(self) -> set[int]:
        """The columns that take numbers."""
        return {column for column, target in self.targets.items() if self.vocabulary.field(target).kind in NUMERIC}

    @cached_property
    def body(self) -> dict[int, Cells]:
        """The rows of data. It is kept once asked for, so the heading must be settled by then."""
        last = self.heading[-1]
        return {row: cells for row, cells in self.sheet.rows.items() if row > last}

    @cached_property
    def body_columns(self) -> dict[int, list[Cell | None]]:
        """The cells of each known column in those rows, with None for a blank."""
        rows = self.body.values()
        return {column: list(map(dict.get, rows, itertools.repeat(column))) for column in self.targets}

    @cached_property
    def types(self) -> dict[int, set[type]]:
        """The types in each of those columns. They spare a look at each cell for what is in none."""
        return {column: set(map(type, cells)) - {type(None)} for column, cells in self.body_columns.items()}

    def ignoring(self, column: int, header: str = "") -> str:
        """The end of a sentence that says how to leave a column out."""
        position = letter(real_column(column))
        if isinstance(self.sheet, FormSheet):
            header = str(self.headers.get(column, ""))
        name = header or (f"{self.sheet.name}!{position}" if self.sheet.name else f"column {position}")
        return f'leave it out with --ignore "{name}".'


def known_targets(sheet: Sheet, cells: Cells, vocabulary: Vocabulary, context: Context) -> set[Target]:
    values = itertools.islice(cells.values(), MAX_COLUMNS)
    return {target for value in values for target in context.targets(sheet, value, vocabulary)}


def find_header(sheet: Sheet, vocabulary: Vocabulary, context: Context) -> tuple[int, set[Target]]:
    """The first of the rows with the most known headers, and what these stand for."""
    rows = itertools.islice(sheet.rows.items(), MAX_TITLE_ROWS)
    known = [(row, known_targets(sheet, cells, vocabulary, context)) for row, cells in rows]
    return max(known, key=lambda item: len(item[1]), default=(0, set()))


def with_decimal(table: Table, decimal: str | None) -> None:
    table.columns = {number: evolve(column, decimal=decimal) for number, column in table.columns.items()}
