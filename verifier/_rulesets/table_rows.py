"""Reads a `[table.NAME]`: its own rows, or those of a sheet."""

import bisect
import itertools
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from attrs import evolve

from verifier._cells.grid import Broken, Cells, FormattedNumber, Sheet, address, is_number, letter
from verifier._errors import BadValueError, Fault, InputError, Place, shown, suggest
from verifier._model.fields import Field
from verifier._read.document import Column, Record
from verifier._read.sheets.headers import bare_names, splits, squash
from verifier._read.values import Values
from verifier._rulesets.attachments import Attachments
from verifier._rulesets.ruleset_keys import TABLE
from verifier._rulesets.tables import Row, Table
from verifier._terms.quantities import UNSETTLED, split_quantity, unmistakable
from verifier._terms.units import find_unit

_YES_OR_NO = ("yes", "no", "true", "false")
_MAX_HEADING_ROWS = 3


class _Grid(NamedTuple):
    """Rows whose values are still as they were written, and their columns with the value's last."""

    rows: list[Row]
    columns: list[Column]


def table_from(record: Record, attachments: Attachments, values: Values) -> Table | None:
    """The table, or None if it has faults."""
    rows = record.values.pop("rows", None)
    stated = values.read(record, TABLE)
    if len(stated) < len(record.values):
        return None
    try:
        if (rows is None) == ("file" not in stated) or (rows is not None and stated.keys() & {"sheet", "columns"}):
            raise BadValueError("a table has either rows, or a file with its sheet. Give one of these.")
        if rows is not None:
            return _table(stated, _own_rows(rows, stated["name"], record.place))
        sheet, place = attachments.sheet(stated["file"], stated.get("sheet"), stated["name"])
        return _table(stated, _SheetRows(sheet, place, stated.get("columns", ())).grid())
    except BadValueError as error:
        values.fault(record, "", str(error))
    except InputError as error:
        values.faults += error.faults
    return None


def _own_rows(rows: object, name: str, place: Place) -> _Grid:
    if not (isinstance(rows, list) and rows and all(isinstance(row, list) and len(row) > 1 for row in rows)):
        raise BadValueError('rows must list rows of keys and a value. Write it like [["M12", 84], ["M16", 206]].')
    read = []
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise BadValueError(f"row {number} has {len(row)} entries, and row 1 has {len(rows[0])}. Make them alike.")
        read.append(Row(tuple(row[:-1]), row[-1], f"table {name}, row {number}", place.inside(f"row {number}")))
    return _Grid(read, [Column("", "")] * len(rows[0]))


class _SheetRows:
    """The rows of a sheet. Lone cells at the top are titles, and rows are headers until one ends in a number."""

    def __init__(self, sheet: Sheet, place: Place, chosen: Sequence[str]) -> None:
        self.sheet = sheet
        self.place = place
        self.chosen = chosen

    def grid(self) -> _Grid:
        sheet = self.sheet
        numbers = list(itertools.dropwhile(lambda number: len(sheet.rows[number]) < 2, sheet.rows))
        heading = numbers[: self._heading_rows([sheet.rows[number] for number in numbers])]
        headers: Cells = {}
        for column, cell in (item for number in heading for item in sheet.rows[number].items()):
            headers[column] = f"{headers.get(column, '')} {cell}".strip(" -")
        numbers = numbers[len(heading) :]
        used = self._chosen_columns(headers) or sorted({column for n in numbers for column in sheet.rows[n]})
        numbers = [number for number in numbers if sheet.rows[number].keys() & used]
        columns = [self._column(column, str(headers.get(column, ""))) for column in used]
        merged = self._merged(numbers, used)
        rows = [self._row(number, merged.get(number, {}) | sheet.rows[number], used) for number in numbers]
        if not rows or len(used) < 2:
            raise InputError([Fault(self.place, "it holds no rows of keys and a value. Add them.")])
        return _Grid(rows, columns)

    def _heading_rows(self, rows: Sequence[Cells]) -> int:
        """Headers may have a row of groups above them and one of units below. A table of numbers may have none."""
        count = 0
        for above, cells in itertools.pairwise([{}, *rows[:_MAX_HEADING_ROWS]]):
            last = cells[max(cells)]
            is_unit = last in ("-", "%") or find_unit(str(last).strip("[]()")) is not None
            if is_number(last) or isinstance(last, Broken) or not (is_unit or len(cells) > len(above)):
                break
            count += 1
        return max(count, bool(self.chosen))

    def _chosen_columns(self, headers: Cells) -> list[int]:
        columns = []
        for name in self.chosen:
            matches = [column for column, header in headers.items() if squash(name) in bare_names(str(header))]
            if len(matches) != 1:
                hint = suggest(name, map(str, headers.values()))
                raise BadValueError(f"{shown(name)} is not the header of just one column of {self.place}. {hint}")
            columns += matches
        return columns

    def _column(self, number: int, header: str) -> Column:
        unit = next((unit for _, unit, _ in splits(header) if unit == "%" or find_unit(unit)), None)
        return Column(letter(number), header, unit, UNSETTLED if self.sheet.delimiter == ";" else None)

    def _merged(self, numbers: Sequence[int], used: Sequence[int]) -> dict[int, Cells]:
        """By row, the value that each merged cell has from its range."""
        merged: dict[int, Cells] = {}
        for top, left, bottom, right in self.sheet.merges:
            if (value := self.sheet.rows.get(top, {}).get(left)) is not None:
                cells = {column: value for column in used if left <= column <= right}
                for number in numbers[bisect.bisect_left(numbers, top) : bisect.bisect_right(numbers, bottom)]:
                    merged[number] = cells | merged.get(number, {})
        return merged

    def _row(self, number: int, cells: Cells, used: Sequence[int]) -> Row:
        *keys, value = (self._cell(cells, number, column) for column in used)
        sheet = f", sheet {self.sheet.name}" if self.sheet.name else ""
        file = self.place.file.replace("\\", "/").rpartition("/")[2]
        return Row(tuple(keys), value, f"{file}{sheet}, row {number}", self.place.inside(f"row {number}"))

    def _cell(self, cells: Cells, row: int, column: int) -> Any:
        cell = cells.get(column)
        if cell is None:
            problem = "this cell is blank. Fill it in, delete the row, or choose the table's columns with columns."
        elif isinstance(cell, Broken):
            problem = cell.problem
        elif column in self.sheet.struck.get(row, ()):
            problem = "this is struck out. Delete it, or remove the strike-through."
        elif isinstance(cell, FormattedNumber):
            return _as_shown(cell)
        else:
            return cell
        raise InputError([Fault(evolve(self.place, cell=address(row, column)), problem)])


def _as_shown(cell: FormattedNumber) -> str:
    if cell.before.strip():
        return str(cell)
    return f"{unmistakable(float(f'{cell.number / cell.scale:.15g}'))} {cell.after}".strip()


def _table(stated: Mapping[str, Any], grid: _Grid) -> Table:
    name = stated["name"]
    *key_columns, last = grid.columns
    unit = _agreed_unit(stated.get("unit"), last)
    if key_unit := stated.get("key_unit"):
        _agreed_unit(key_unit, key_columns[-1] if stated.get("interpolate") else Column("", ""))
    kind = _kind(unit, grid.rows[0].value)
    if stated.get("interpolate") and kind in ("text", "boolean"):
        remedy = "Remove interpolate, correct the first value, or choose a sheet's columns with columns."
        raise BadValueError(f"only numbers can be interpolated, and its last column holds none. {remedy}")
    value = Field("value", kind, symbol=name.replace("_", " "))
    return Table(
        name=name,
        rows=tuple(_converted(row, value, evolve(last, unit=unit)) for row in grid.rows),
        value=value,
        key_columns=tuple(key_columns),
        unit=unit or "",
        key_unit=key_unit or "",
        interpolate=stated.get("interpolate", False),
        reference=stated.get("reference", ""),
    )


def _agreed_unit(stated: str | None, column: Column) -> str | None:
    if stated and stated != "%" and not find_unit(stated):
        raise BadValueError(f"{shown(stated)} is not a known unit. Use one like mm, kN, N*m, MPa or °C.")
    if stated and column.unit and find_unit(stated) != find_unit(column.unit):
        raise BadValueError(f"it says {stated}, but its column is headed {shown(column.header)}. Correct one.")
    return stated or column.unit


def _kind(unit: str | None, first: object) -> Any:
    """The kind of a table's values, by their unit or else by the first of them."""
    if isinstance(first, bool) or str(first).casefold() in _YES_OR_NO:
        return "boolean"
    if not unit and isinstance(first, str):
        try:
            unit = split_quantity(first, ".")[1]
        except BadValueError:
            return "text"
    if not unit or unit == "%":
        return "number"
    measure = find_unit(unit)
    return measure.kind if measure else "text"


def _converted(row: Row, value: Field, column: Column) -> Row:
    try:
        return row._replace(value=Values().convert(row.value, value, column))
    except BadValueError as error:
        raise InputError([Fault(row.place, str(error))]) from None
