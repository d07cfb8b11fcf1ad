"""A form, with one joint on a sheet as labels and values, as a table of one row."""

import re
from pathlib import Path
from typing import NamedTuple

from verifier._cells.grid import Cell, Cells, FormattedNumber, Sheet, address, is_number
from verifier._errors import Fault, InputError, shown
from verifier._model.loads import COMPONENTS
from verifier._read.sheets.headers import NUMERIC, Target, Vocabulary
from verifier._read.sheets.heading import assign_columns, settle_columns
from verifier._read.sheets.load_rules import LoadRules
from verifier._read.sheets.patterns import quoted
from verifier._read.sheets.signs import OF_TIGHTENING
from verifier._read.sheets.table import MAX_COLUMNS, Context, FormSheet, Table
from verifier._read.sheets.unit_cells import NO_UNIT, unit_text
from verifier._terms.units import DIMENSIONS, Unit, find_unit, is_mass

_LABELS = 1
_VALUES = 2
"""The rows of the table."""
_FIRST = 20_000
"""Its first column, beyond those of a sheet, so that leaving out a column of the form never takes one of these."""
_MAX_SYMBOL = 12
_MAX_SYMBOLS = 3
_QUANTITY = re.compile(r"(?<![\w.,/-])[-+]?\d[\d.,]* ?([A-Za-z][\w·*-]*)(?![\w/])")
_SWING = re.compile(r"(±|∓|\+/?-) ?\d")
_ID = Target("joint", "id")


class _Entry(NamedTuple):
    """A label with its value. `column` is the value's, and `unit` is "" where none follows."""

    row: int
    label_column: int
    label: str
    column: int
    value: Cell
    unit: str


class Form:
    """The labels and values of one sheet.

    `titles` are texts with no value, `strays` numbers with no label, and `buried` texts that hold a force.
    `beside_loads` are the texts around the value of a load, and `qualifiers` those of them that would change its size.
    """

    def __init__(self, sheet: Sheet, vocabulary: Vocabulary, context: Context) -> None:
        self.sheet = sheet
        self.vocabulary = vocabulary
        self.context = context
        self.entries: list[_Entry] = []
        self.titles: list[str] = []
        self.strays: list[tuple[int, int]] = []
        self.buried: list[tuple[int, int]] = []
        self.beside_loads: list[str] = []
        self.qualifiers: list[tuple[int, int]] = []
        self._has_begun = False
        """Whether a label that takes a number has been met, so that the title block is over."""
        for row, cells in sheet.rows.items():
            self._read_row(row, {c: v for c, v in cells.items() if not context.mapping.ignores(sheet.name, "", c)})

    def _kinds(self, label: str) -> set[str]:
        return {self.vocabulary.field(t).kind for t in self.context.targets(self.sheet, label, self.vocabulary)}

    def _read_row(self, row: int, cells: Cells) -> None:
        columns = sorted(cells)
        if len(columns) > 2 and is_number(cells[columns[0]]) and not is_number(cells[columns[1]]):
            del columns[0]  # The number of the line.
        left_out = False
        while columns:
            first = columns.pop(0)
            label = cells[first]
            if isinstance(label, float | FormattedNumber) and not left_out:
                self.strays.append((row, first))
            elif isinstance(label, str) and columns:
                left_out = self.context.mapping.ignores(self.sheet.name, label, first)
                entry = self._entry(row, first, cells, columns)
                self.entries.append(entry)
                if not left_out:
                    self._look_for_qualifiers(entry, cells, columns)
                if not left_out and not self._kinds(label) and not is_number(entry.value):
                    self._look_for_force(row, entry.column)
            elif isinstance(label, str):
                self.titles.append(label)
                if not left_out:
                    self._look_for_force(row, first)

    def _look_for_force(self, row: int, column: int) -> None:
        """A text such as `Shear: 90 kN` states a load as well as a label and a value do. A title may name a rating."""
        text = str(self.sheet.rows[row][column])
        if not re.search(r"[:=] ?[-+±]?\d", text) and not self._has_begun:
            return
        if OF_TIGHTENING.search(text.casefold()) or self.context.mapping.ignores(self.sheet.name, text, column):
            return
        if any(find_unit(unit, kind) for unit in _QUANTITY.findall(text[:300]) for kind in ("force", "moment")):
            self.buried.append((row, column))

    def _look_for_qualifiers(self, entry: _Entry, cells: Cells, rest: list[int]) -> None:
        """Among a load's symbols, and in a last text after it: a second unit, a mass, or a swing such as `± 5`."""
        targets = self.context.targets(self.sheet, entry.label, self.vocabulary)
        if not any(target.table == "load" and target.key in COMPONENTS for target in targets):
            return
        unit = find_unit(entry.unit)
        beside = [column for column in range(entry.label_column + 1, entry.column) if column in cells]
        if len(rest) == 1:
            beside += rest
        for column in beside:
            written = str(cells[column]).strip()
            if len(written) < 2 or self.context.mapping.ignores(self.sheet.name, str(cells[column]), column):
                continue
            text = written.strip("[]() ")
            self.beside_loads.append(text)
            if _SWING.match(text) or (_is_other_unit(text, unit) if unit else is_mass(text)):
                self.qualifiers.append((entry.row, column))

    def _entry(self, row: int, first: int, cells: Cells, columns: list[int]) -> _Entry:
        """Takes the cells that it uses off the front of `columns`: any symbols, the value, and a unit."""
        label = str(cells[first])
        kinds = self._kinds(label)
        self._has_begun |= not kinds.isdisjoint(NUMERIC)
        symbols = self._take_symbols(kinds, cells, columns)
        self.titles += symbols
        column = columns.pop(0)
        unit = ""
        if columns and isinstance(after := cells[columns[0]], str):
            # Any short word after a quantity is its unit, so that one which we do not know is refused.
            unknown = is_number(cells[column]) and not kinds.isdisjoint(DIMENSIONS) and _is_symbol(after)
            if unit_text(after) is not None or (unknown and columns[0] == column + 1):
                unit = after.strip("[]() ")
                del columns[0]
        return _Entry(row, first, label, column, cells[column], unit or _unit_among(symbols, kinds))

    def _take_symbols(self, kinds: set[str], cells: Cells, columns: list[int]) -> list[str]:
        """The short texts between a label and its number, such as `Fi` and `=`. A force's `±` is none of these."""
        symbols: list[str] = []
        for value in map(cells.__getitem__, columns[: _MAX_SYMBOLS + 1]) if kinds <= NUMERIC else ():
            if is_number(value):
                del columns[: len(symbols)]
                return symbols
            if not _is_symbol(value) or self._kinds(str(value)) - kinds:
                break
            if value in ("±", "∓", "+/-", "+-") and not kinds.isdisjoint(("force", "moment")):
                break
            symbols.append(str(value))
        return []

    def holds_joint(self) -> bool:
        """A cover sheet may have a name or a description, but no number that we know and no force."""
        for entry in self.entries:
            targets = self.context.targets(self.sheet, entry.label, self.vocabulary)
            if any(target.key not in ("id", "name", "description") for target in targets):
                return True
            if is_number(entry.value) and any(find_unit(entry.unit, kind) for kind in ("force", "moment")):
                return True
        return False

    def table(self, rules: LoadRules) -> Table:
        context = self.context
        for row, column in self.strays:
            message = (
                f"{shown(self.sheet.rows[row][column])} has no label of its own. A form has one value for each label"
            )
            position = f"{self.sheet.name}!{address(1, column)[:-1]}"
            context.fault(
                self.sheet, row, column, f'{message}: move it, or leave its column out with --ignore "{position}".'
            )
        self._refuse(self.buried, "may hold a load. Give its label and its value a cell each.")
        self._refuse(self.qualifiers, "may change the load beside it. Give that load as one value in one unit.")
        if len(self.entries) > MAX_COLUMNS:
            message = f"it has more than the limit of {MAX_COLUMNS:,} labels. Delete the unused ones."
            raise InputError([*context.faults, Fault(context.place(self.sheet), message)])
        context.note_stale(self.sheet)
        sheet = self._as_row(self.entries)
        table = Table(sheet, self.vocabulary, _LABELS, [_LABELS], dict(sheet.rows[_LABELS]), titles=self.titles)
        units = {column: entry.unit for column, entry in enumerate(self.entries, _FIRST)}
        table.units = {column: unit for column, unit in units.items() if unit.casefold() not in NO_UNIT}
        settle_columns(table, assign_columns(table, context, rules), context)
        return table

    def _refuse(self, unread: list[tuple[int, int]], problem: str) -> None:
        for row, column in unread:
            text = str(self.sheet.rows[row][column])
            message = f"{shown(text)} is not read, and {problem} Or add ignore = [{quoted(text)}] to the mapping."
            self.context.fault(self.sheet, row, column, message)

    def _as_row(self, entries: list[_Entry]) -> FormSheet:
        """The sheet's name is the joint's id, unless the mapping gives a label for that."""
        form = self.sheet
        sheet = FormSheet(form.name, {_LABELS: {}, _VALUES: {}}, hidden=form.hidden, decimals=form.decimals)
        sheet.first_row = min(form.rows)
        sheet.beside_loads = self.beside_loads
        has_id = False
        for column, entry in enumerate(entries, _FIRST):
            label = entry.label
            if _ID in self.context.targets(form, label, self.vocabulary):
                if not self.context.mapping.entry(form.name, label):
                    self.context.note(form, f"{shown(label)} is not used, since the sheet names the joint.")
                    continue
                has_id = True
            sheet.rows[_LABELS][column] = label
            sheet.rows[_VALUES][column] = entry.value
            sheet.homes[_LABELS, column] = address(entry.row, entry.label_column)
            sheet.homes[_VALUES, column] = address(entry.row, entry.column)
            if entry.column in form.struck.get(entry.row, ()):
                sheet.struck.setdefault(_VALUES, set()).add(column)
        if not has_id:
            sheet.rows[_LABELS][_FIRST - 1] = "ID"
            sheet.rows[_VALUES][_FIRST - 1] = form.name or Path(self.context.file).stem
        return sheet


def _unit_among(symbols: list[str], kinds: set[str]) -> str:
    """A unit may stand before the value. A lone letter there, such as N, is a symbol."""
    units = [unit for symbol in symbols if (len(symbol) > 1 or symbol == "%") and (unit := unit_text(symbol))]
    fitting = (unit for unit in units if unit == "%" or any(find_unit(unit, k) for k in kinds if k in DIMENSIONS))
    return next(fitting, "") if kinds else next(iter(units), "")


def _is_other_unit(text: str, unit: Unit) -> bool:
    """Only its exact name counts, since a symbol such as Tf is no tonne-force."""
    other = find_unit(text, unit.kind)
    return other is not None and other != unit and other.name == text


def _is_symbol(value: Cell) -> bool:
    return isinstance(value, str) and len(value) <= _MAX_SYMBOL and not is_number(value)
