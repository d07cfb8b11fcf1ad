"""The columns of a table that stand for no key: each is refused, or listed in a note."""

import re
from collections.abc import Iterable

from verifier._cells.grid import Broken, Cell, is_number, letter
from verifier._errors import listing, shown, suggest
from verifier._read.keys import key_hint
from verifier._read.sheets.compound import part_number
from verifier._read.sheets.hazards import column_hazard
from verifier._read.sheets.headers import Target, squash
from verifier._read.sheets.patterns import spelt
from verifier._read.sheets.table import Context, FormSheet, Table

_SINGLE_FASTENER = re.compile(r"(bolt|fastener|screw|rivet|node|element)(no|nr|number|id|#)?")


def settle_unknown_columns(table: Table, context: Context) -> None:
    """Refuse those that may matter, and list the rest."""
    sheet = table.sheet
    unused = []
    ignored = []
    for column, values in sorted(_unknown_values(table).items()):
        header = str(table.headers.get(column, ""))
        name = shown(header) if header else f"column {letter(column)}"
        if context.mapping.ignores(sheet.name, header, column):
            ignored.append(name)
        elif problem := _problem(table, column, list(values.values()), context):
            row = table.header_row if header else next((r for r, v in values.items() if is_number(v)), min(values))
            context.fault(sheet, row, column, f"{problem} Or {table.ignoring(column, header)}")
            table.refused.add(column)
        else:
            unused.append(name)
            table.unused[column] = values
    claims = [shown(table.headers[column]) for column, target in table.targets.items() if target.table == "claim"]
    what = "labels" if isinstance(sheet, FormSheet) else "columns"
    lists = {f"{what} not used": unused, f"{what} left out as asked": ignored, "claims, for an audit only": claims}
    for words, names in lists.items():
        if names:
            context.note(sheet, f"{words}: {listing(names, 40)}.")


def _unknown_values(table: Table) -> dict[int, dict[int, Cell]]:
    settled = table.targets.keys() | table.refused | set(table.choice.columns if table.choice else ())
    values: dict[int, dict[int, Cell]] = {column: {} for column in table.headers.keys() - settled}
    if settled >= set().union(*table.sheet.rows.values()):
        return values
    for row, cells in table.sheet.rows.items():
        if row > table.heading[-1] and not settled >= cells.keys():
            for column in cells.keys() - settled:
                values.setdefault(column, {})[row] = cells[column]
    return values


def _problem(table: Table, column: int, values: list[Cell], context: Context) -> str | None:
    header = table.headers.get(column, "")
    if ours := context.mapping.header(table.sheet.name, str(header), part_number(column)):
        hint = suggest(ours, sorted({target.label for target in table.vocabulary.names.values()}), " ")
        return f"the mapping makes this {shown(ours)}, which is no column of this sheet. {key_hint(ours, hint)}".strip()
    if not values or (not header and column < min(table.headers) and counts_rows(values)):
        return None
    if isinstance(header, Broken):
        return f"this header cannot be read: {header.problem}"
    if meant := context.mapping.idle_entry(table.sheet.name, str(header), map(str, table.headers.values())):
        return f'{shown(header)} is not read, but the mapping\'s "{meant}" fits no column. Correct that entry.'
    has_bolts = table.column_of(Target("load", "bolt")) is not None or _fixes_per_fastener(table, context)
    if table.vocabulary.table == "load" and not has_bolts and _SINGLE_FASTENER.fullmatch(squash(str(header))):
        remedy = 'head it "Bolt" in a load table, or add per_fastener = true under [fixed.Loads] in a mapping'
        return f"{shown(header)} may name single fasteners. If so, {remedy}."
    return column_hazard(str(header), table.units.get(column), values, table.vocabulary)


def _fixes_per_fastener(table: Table, context: Context) -> bool:
    return "perfastener" in map(squash, context.mapping.fixed.get(table.vocabulary.table, ()))


def counts_rows(values: Iterable[Cell]) -> bool:
    """Row numbers, as data frames and people put them down the side."""
    texts = list(map(spelt, values))
    return any(texts == [str(number) for number in range(first, first + len(texts))] for first in (0, 1))
