"""Whether `1,500` and `1.500` mean one and a half or fifteen hundred, from the other numbers typed in the file."""

import re
from collections.abc import Iterator, Sequence

from verifier._errors import shown
from verifier._read.sheets.table import Context, Table
from verifier._terms.quantities import DOUBTFUL, UNSETTLED

_FIGURES = re.compile(r"[-+−]? ?([\d.,]*\d)")
_NAMES = {".": "point", ",": "comma"}


def _typed(tables: Sequence[Table]) -> Iterator[tuple[str, Table, int, int]]:
    """The figures of each number that is text and has a point or a comma."""
    for table in tables:
        numeric = sorted(column for column in table.numeric if str in table.types[column])
        for row, cells in table.body.items() if numeric else ():
            for column in numeric:
                value = cells.get(column)
                if type(value) is str and ("." in value or "," in value) and (found := _FIGURES.match(value)):
                    yield found[1], table, row, column


def decimal_mark(tables: Sequence[Table], context: Context) -> str | None:
    """The mark, `UNSETTLED` where the file could have either, or None where a point may be taken as usual."""
    if context.mapping.decimal:
        return context.mapping.decimal
    evidence: dict[str, str] = {}
    doubtful: dict[str, tuple[str, Table, str]] = {}
    for figures, table, row, column in _typed(tables):
        last = max(".,", key=figures.rfind)
        if DOUBTFUL.fullmatch(figures):
            doubtful.setdefault(last, (figures, table, context.place(table.sheet, row, column).cell))
        elif last in figures:
            evidence.setdefault(last if figures.count(last) == 1 else ",."[last == ","], figures)
    if len(evidence) != 1:
        semicolons = any(table.sheet.delimiter == ";" for table in tables)
        return UNSETTLED if evidence or semicolons else None
    [(mark, example)] = evidence.items()
    for own, (figures, table, cell) in doubtful.items():
        if (own, mark) != (".", "."):
            read = figures.replace(own, "." if own == mark else "")
            why = f"{shown(example)} shows a decimal {_NAMES[mark]}"
            context.note(table.sheet, f"{shown(figures)} in {cell} was read as {float(read):g}, since {why}.")
    return mark
