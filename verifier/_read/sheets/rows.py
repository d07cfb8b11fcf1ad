"""The data rows of a table, as records. Each row is read, refused or mentioned."""

import bisect
import re
from collections.abc import Container, Iterator
from functools import cache
from typing import Any

from attrs import define

from verifier._cells.grid import Broken, FormattedNumber, Merge, address, is_number, letter
from verifier._errors import BadValueError, Fault, listing, row_list, shown
from verifier._read.conventions import Convention
from verifier._read.document import REPORTED, LoadBlock, Record
from verifier._read.sheets.headers import NUMERIC, Target, squash
from verifier._read.sheets.parts import Part, has_columns, parts_of, with_fixed
from verifier._read.sheets.patterns import spelt
from verifier._read.sheets.row_choice import RowChoice
from verifier._read.sheets.row_kinds import RowKinds
from verifier._read.sheets.table import Context, FormSheet, Table
from verifier._read.sheets.unit_cells import DASHES
from verifier._terms.quantities import unmistakable
from verifier._terms.units import DIMENSIONS, find_unit

_MONTH = "(jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*"
_DATE = re.compile(rf"\d+[-. /]+{_MONTH}\b.*|{_MONTH}[-. /]+\d+|\d+([-./])\d+\3\d+( [\d:]+)?", re.IGNORECASE)
_NOISY = re.compile(r"\d+[.,]\d{14,}")
"""A grade that an export wrote with all the figures of a float, such as 9.800000000000001."""


@define
class Row:
    """The values of the known columns. `origins` has the address of each one that comes from a merged cell.

    `name` and `convention` are what a mapping's `[loads]` makes of the row's load.
    """

    number: int
    cells: dict[int, Any]
    origins: dict[int, str] | None = None
    name: str | None = None
    convention: Convention | None = None

    def take_merged(self, merged: dict[int, tuple[Any, str]]) -> None:
        self.cells = {column: value for column, (value, _) in merged.items()} | self.cells
        self.origins = {column: origin for column, (_, origin) in merged.items()}


class Rows:
    """The rows of one table. `plain` gathers the numbers of those that were read as single, signed loads."""

    def __init__(self, table: Table, context: Context) -> None:
        self.table, self.sheet, self.context = table, table.sheet, context
        self.place = context.place(table.sheet)
        self.identity = table.column_of(table.identity) or 0
        self.parts = parts_of(table, context)
        self._spellings = self._mapped_values()
        self._dated = {column for column, target in table.targets.items() if target.key in ("grade", "fastener")}
        self._careful = self._dated | self._spellings.keys() | table.refused
        self._kinds = RowKinds(table, context, fixes_fastener="fastener" in self.parts.get(("joint", 0), Part()).fixed)
        self._fixed_joint = self.parts.get(("link", 0), Part()).fixed.get("joint")
        self._merged_below = any(merge.bottom > table.heading[-1] for merge in self.sheet.merges)
        self._struck_rows: list[int] = []
        self.plain: list[int] = []
        self._dashes: list[str] = []
        self._spelt = cache(spelt)

    def _mapped_values(self) -> dict[int, dict[str, Any]]:
        spellings = {}
        for column, target in self.table.targets.items():
            for key, values in self.context.mapping.values.items():
                meant = [meaning.target for meaning in self.table.vocabulary.meanings(key)]
                if squash(key) == squash(target.key) or target in meant:
                    spellings[column] = values
        return spellings

    def record(self, row: Row, part: Part) -> Record:
        cells = row.cells
        values = {key: cells[column] for column, key in part.keys.items() if column in cells}
        if isinstance(self.sheet, FormSheet):
            homes = {key: self.context.place(self.sheet, row.number, c).cell for c, key in part.keys.items()}
            record = Record(self.place, values, {}, part.columns, None, homes)
        else:
            origins = {part.keys[c]: cell for c, cell in row.origins.items() if c in part.keys} if row.origins else None
            record = Record(self.place, values, {}, part.columns, row.number, origins)
        if row.convention and values and part is self.parts.get(("load", 0)):
            record.convention = row.convention
            if row.name is not None:
                values["name"] = row.name
        return record

    def filled(self, row: Row, part: Part) -> Record:
        record = self.record(row, part)
        return with_fixed(record, part) if part.fixed else record

    def has_columns(self) -> bool:
        return has_columns(self.table, self.parts, self.context)

    def joint_named(self, row: Row) -> str | None:
        """The joint that a row names."""
        value = row.cells.get(self.identity, self._fixed_joint)
        if type(value) is str:
            return self._spelt(value)
        if value is None:
            message = "this row names no joint. Give the joint's id, or delete the row if it is a total or a remark."
            self.fault(row.number, self.identity, message)
        return None if value is None or value is REPORTED else spelt(value)

    def fault(self, row: int, column: int, message: str) -> None:
        place = self.context.place(self.sheet, row, column)
        header = self.table.headers.get(column)
        self.context.faults.append(Fault(place.inside(str(header)) if header else place, message))

    def __iter__(self) -> Iterator[Row]:
        sheet = self.sheet
        numbers = list(self.table.body)
        merged, banners = self._merged(numbers)
        self._check_widths(numbers)
        used = set(self.table.targets)
        all_simple = not merged and self._all_simple()
        for number, cells in self.table.body.items():
            if not self._kinds.is_data(number, cells, number in banners, number in merged):
                continue
            row = Row(number, cells.copy() if used.issuperset(cells) else {c: cells[c] for c in cells if c in used})
            if number in merged:
                row.take_merged(merged[number])
            if self.table.choice and not self._chosen(row, self.table.choice):
                continue
            if not (all_simple or self._is_simple(row)):
                self._resolve(row)
            if number in sheet.struck:
                self._struck(row, cells)
            if not (row.convention and row.convention.marks):
                self.plain.append(number)
            if row.cells:
                yield row
        self._mention(numbers)

    def load_block(self, joints: Container[str]) -> tuple[LoadBlock, dict[str, list[int]]] | None:
        """In place of iterating: all rows as one block, and the indices in it of each joint's rows.

        None unless each row is a simple load on one of `joints`, about which there is nothing to say.
        """
        if not self._holds_only_simple_loads():
            return None
        cells = self.table.body_columns
        indices: dict[str, list[int]] = {}
        for index, value in enumerate(cells[self.identity]):
            indices.setdefault(self._spelt(value) if type(value) is str else spelt(value), []).append(index)
        if not all(name in joints for name in indices):
            return None
        self.plain = list(self.table.body)
        self._mention(self.plain)
        part = self.parts["load", 0]
        values = {key: cells[column] for column, key in part.keys.items()}
        return LoadBlock(self.place, part.columns, self.plain, values), indices

    def _holds_only_simple_loads(self) -> bool:
        table = self.table
        sheet = self.sheet
        if table.choice or self._merged_below or sheet.struck or sheet.delimiter:
            return False
        if self.parts.keys() != {("link", 0), ("load", 0)} or any(part.fixed for part in self.parts.values()):
            return False
        return self._all_simple() and self._kinds.are_all_loads()

    def _all_simple(self) -> bool:
        """Whether the columns show that every row is simple. A joint named only once may come from an earlier piece."""
        table = self.table
        if self._careful or (table.choice and table.choice.rules.joint_named_once):
            return False
        return all(
            types <= {float, str} and (str not in types or DASHES.isdisjoint(table.body_columns[column]))
            for column, types in table.types.items()
        )

    def _is_simple(self, row: Row) -> bool:
        for column, value in row.cells.items():
            kind = type(value)
            if not (kind is float or (kind is str and value not in DASHES)) or column in self._careful:
                return False
        return True

    def _chosen(self, row: Row, choice: RowChoice) -> bool:
        """Apply the mapping's `[loads]` to a row, and say whether it is read."""
        if self.identity in row.cells:
            choice.last_joint = row.cells[self.identity]
        elif choice.rules.joint_named_once and self.identity and choice.last_joint is not None:
            row.cells[self.identity] = choice.last_joint
        cells = self.sheet.filled(row.number) if self._merged_below else self.sheet.rows[row.number]
        if self.identity in row.cells:
            cells = cells | {self.identity: row.cells[self.identity]}
        for column, value in choice.broken(cells):
            self.fault(row.number, column, value.problem)
        texts = choice.texts(cells)
        chosen = choice.of_row(texts)
        row.convention = chosen.convention
        if choice.gives_names:
            row.name = chosen.name(texts)
        return not chosen.left_out

    def _merged(self, numbers: list[int]) -> tuple[dict[int, dict[int, tuple[Any, str]]], set[int]]:
        """The value and its address for each cell that a merge covers, and the rows that one remark spans."""
        covered: dict[int, dict[int, tuple[Any, str]]] = {}
        banners = set()
        for merge in self.sheet.merges:
            value = self.sheet.rows.get(merge.top, {}).get(merge.left)
            columns = [column for column in self.table.targets if merge.left <= column <= merge.right]
            if merge.top <= self.table.heading[-1] or not columns:
                continue
            if len(columns) > 1 and value is not None:
                if len(self.sheet.rows[merge.top]) == 1 and merge.left <= self.identity and not is_number(value):
                    banners.add(merge.top)
                else:
                    self.fault(merge.top, merge.left, "this cell is merged across several columns. Unmerge it.")
                continue
            for number in numbers[bisect.bisect_left(numbers, merge.top) : bisect.bisect_right(numbers, merge.bottom)]:
                if not self._cover(merge, value, number, columns[0], covered):
                    break
        return covered, banners

    def _cover(self, merge: Merge, value: Any, number: int, column: int, covered: dict[int, dict[int, Any]]) -> bool:
        if (number, column) == (merge.top, merge.left):
            return True
        if self.sheet.rows[number].get(column, value) != value or column in covered.get(number, ()):
            self.fault(number, column, "a merged cell hides another value here. Unmerge it, and keep one.")
            return False
        if value is not None:
            covered.setdefault(number, {})[column] = (value, address(merge.top, merge.left))
        return True

    def _check_widths(self, numbers: list[int]) -> None:
        """In a text file, a decimal comma outside quotes pushes the rest of its row one column along."""
        if self.sheet.delimiter != ",":
            return
        widths, rows = self.sheet.widths, self.sheet.rows
        most = widths.get(self.table.header_row, 0)
        uniform = len({widths.get(number) for number in numbers}) == 1
        for number in numbers:
            if widths[number] <= most:
                continue
            cells = rows[number]
            split = [c for c in cells if str(cells[c])[-1:].isdigit() and str(cells.get(c + 1, ""))[:1].isdigit()]
            if split and (not uniform or any(c + 1 not in self.table.targets for c in split)):
                message = "this row has more cells than the header. Put quotes around any value with a comma."
                self.context.fault(self.sheet, number, min(cells), message)

    def _resolve(self, row: Row) -> None:
        """Settle the cells that are more than a plain number or text."""
        for column, value in list(row.cells.items()):
            try:
                value = REPORTED if column in self.table.refused else self._value(column, value)
            except BadValueError as error:
                place = self.record(row, self._part_of(column)).where(self.table.targets[column].key)
                self.context.faults.append(Fault(place, str(error)))
                value = REPORTED
            if isinstance(value, str) and (value in DASHES or not value):
                del row.cells[column]
                self._dashes += [self.context.place(self.sheet, row.number, column).cell] if value else []
            else:
                row.cells[column] = value

    def _part_of(self, column: int) -> Part:
        target = self.table.targets[column]
        return self.parts[target.table, target.number]

    def _value(self, column: int, value: Any) -> Any:
        target = self.table.targets[column]
        if isinstance(value, Broken):
            if target.table == "claim":
                return value
            raise BadValueError(value.problem)
        if column in self._spellings and spelt(value) in self._spellings[column]:
            return self._spellings[column][spelt(value)]
        if isinstance(value, FormattedNumber):
            return self._undressed(value, target, self.table.columns[column].unit)
        if column in self._dated and isinstance(value, str) and _DATE.fullmatch(value):
            raise BadValueError(
                f"{shown(value)} is a date: Excel makes one of entries like 10.9 or 1/2. "
                "Format the cell as text and type the value again."
            )
        if column in self._dated and isinstance(value, str) and _NOISY.fullmatch(value):
            return float(value.replace(",", "."))
        return value

    def _undressed(self, value: FormattedNumber, target: Target, unit: str | None) -> Any:
        """What the cell shows."""
        kind, after = self.table.vocabulary.field(target).kind, value.after.strip()
        if kind not in NUMERIC:
            return str(value)
        figures = unmistakable(float(f"{value.number / value.scale:.15g}"))
        if after == "%":
            return f"{figures}%"
        after = after or (value.before.strip() if find_unit(value.before) else "")
        if not after or kind not in DIMENSIONS:
            if value.scale != 1:
                raise BadValueError(f"it holds {value.number:g}, but its format shows {figures}. Use a plain format.")
            return value.number
        if unit and find_unit(after, kind) not in (None, find_unit(unit, kind)):
            raise BadValueError(f"its number format shows {after}, but the column is in {unit}. Correct one of them.")
        return f"{figures} {after}"

    def _struck(self, row: Row, own: dict[int, Any]) -> None:
        """One more joint or load can hide no failure. One more bolt, plate or waiver can."""
        used = own.keys() & row.cells.keys()
        struck = self.sheet.struck[row.number] & used
        if struck == used and self.table.vocabulary.table in ("joint", "load"):
            self._struck_rows.append(row.number)
        elif struck:
            self.fault(row.number, min(struck), "this is struck out. Delete it, or remove the strike-through.")

    def _mention(self, numbers: list[int]) -> None:
        sheet, note = self.sheet, self.context.note
        self.context.note_stale(sheet, {*self.table.targets, *(self.table.choice.columns if self.table.choice else ())})
        if sheet.hidden:
            note(sheet, "it is hidden, and was read.")
        if hidden := sheet.hidden_rows.intersection(numbers):
            note(sheet, f"hidden {row_list(hidden)} read with the rest.")
        if hidden := sheet.hidden_columns & self.table.targets.keys():
            note(sheet, f"hidden columns read with the rest: {listing(map(letter, sorted(hidden)), 20)}.")
        if self._struck_rows:
            note(sheet, f"{row_list(self._struck_rows)} struck out, but read with the rest.")
        for why, rows in self._kinds.skipped.items():
            note(sheet, f"{row_list(rows)} not read: {why}.")
        if self._dashes:
            note(sheet, f"a dash was read as a blank in {listing(dict.fromkeys(self._dashes), 8)}.")
