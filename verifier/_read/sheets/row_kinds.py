"""Tells the rows of data from repeated headers, remarks, totals, and the rows that head a group or close a table."""

import re
from functools import cached_property
from typing import Any

from verifier._cells.grid import is_number
from verifier._errors import shown
from verifier._read.sheets.headers import Target, squash
from verifier._read.sheets.patterns import quoted, spelt
from verifier._read.sheets.table import Context, Table, known_targets
from verifier._read.sheets.unit_cells import is_words

_REMARK = re.compile(
    r"(notes?|n\.?b\.?|source|(prepared|checked|approved|printed|exported|generated))\b.* .*|[*#] ", re.I
)
_HEADER_AGAIN = "the header again"
_TOTAL = re.compile(r"(grand|sub|zwischen|gesamt)?(total(s|e|es)?|sum(me|a)?|gesamt|somme|totaal)")


class RowKinds:
    """Judges the rows of one table. `skipped` lists those that are not read, by the reason."""

    def __init__(self, table: Table, context: Context, fixes_fastener: bool) -> None:
        self.table = table
        self.context = context
        self.identity = table.column_of(table.identity) or 0
        self.skipped: dict[str, list[int]] = {}
        self._ordinary: set[Any] = set()
        """The joints of the rows that were data. Further rows of these need no second look."""
        self._has_labels = table.vocabulary.table == "joint" and not fixes_fastener
        """Whether a row that describes no joint can be told from one that does."""

    def is_data(self, number: int, cells: dict[int, Any], banner: bool, merged: bool) -> bool:
        ignored = self.context.mapping.ignore_rows
        if ignored.typed and ignored.matching(cells[min(cells)]):
            return self._skip(number, "left out as asked")
        if cells.get(self.identity) in self._ordinary and len(cells) > 1 and not banner:
            return True
        if not self._looks_like_data(number, cells, banner, merged):
            return False
        if self.identity in cells:
            self._ordinary.add(cells[self.identity])
        return True

    def are_all_loads(self) -> bool:
        """Whether the columns of a table of loads show that each row is data: it has a joint, and a force or moment."""
        table = self.table
        amounts = table.components.values()
        if self.context.mapping.ignore_rows.typed or not amounts or None in table.body_columns[self.identity]:
            return False
        if any(table.types[column] - {float} for column in amounts):
            return False
        if (None,) * len(amounts) in zip(*(table.body_columns[column] for column in amounts), strict=True):
            return False
        return not any(table.sheet.rows.get(row) in table.body.values() for row in table.heading)

    def _skip(self, number: int, why: str) -> bool:
        """What a skipped row says may still bear on the loads, as a title does."""
        self.skipped.setdefault(why, []).append(number)
        if why != _HEADER_AGAIN:
            self.table.titles += [value for value in self.table.sheet.rows[number].values() if isinstance(value, str)]
        return False

    def _looks_like_data(self, number: int, cells: dict[int, Any], banner: bool, merged: bool) -> bool:
        table = self.table
        used = [column for column in cells if column in table.targets]
        if any(cells == table.sheet.rows.get(row) for row in table.heading):
            return self._skip(number, _HEADER_AGAIN)
        if not used:
            return merged or self._skip(number, "nothing in a known column")
        first = cells[min(cells)]
        if len(cells) == 1 and is_words(first) and (banner or _REMARK.match(first)):
            return self._skip(number, f"the remark {shown(first)}")
        if self._is_second_header(number, cells, used):
            return False
        if _TOTAL.fullmatch(squash(str(first))):
            return self._total_is_data(number, first, used)
        if not merged and self._is_label(cells, used):
            return self._skip(number, f"the heading or footer {shown(first)}")
        return True

    def _is_second_header(self, number: int, cells: dict[int, Any], used: list[int]) -> bool:
        table = self.table
        if float in map(type, cells.values()) or any(map(is_number, cells.values())):
            return False
        if len(known_targets(table.sheet, cells, table.vocabulary, self.context)) <= max(len(used) / 2, 1):
            return False
        message = f"this row is a second header, unlike that in row {table.header_row}. Keep one table on a sheet."
        self.context.fault(table.sheet, number, min(cells), message)
        return True

    def _total_is_data(self, number: int, first: object, used: list[int]) -> bool:
        """A total of loads might be a load case of its own, so it is never passed over."""
        targets = [self.table.targets[column] for column in used]
        if self.table.vocabulary.table != "joint" or Target("joint", "fastener") in targets:
            return True
        if not any(target.table == "load" for target in targets):
            return self._skip(number, "a total")
        message = (
            "this row is a total of loads. Delete it, or if it is a load case, give it its joint's id. "
            f"Or add ignore_rows = [{quoted(str(first))}] to a mapping."
        )
        self.context.fault(self.table.sheet, number, min(used), message)
        return False

    def _is_label(self, cells: dict[int, Any], used: list[int]) -> bool:
        """A row with words and perhaps a claim, but nothing of a joint, and no id like those of the others."""
        own = [column for column in used if self.table.targets[column].table != "claim"]
        if not self._has_labels or len(own) > 1 or not is_words(cells[min(cells)]):
            return False
        if self.identity not in own:
            return len(cells) == 1 or not own
        return bool(self._id_shapes) and _shape(cells[self.identity]) not in self._id_shapes

    @cached_property
    def _id_shapes(self) -> set[tuple[bool, bool]]:
        table = self.table
        fastener = table.column_of(Target("joint", "fastener"))
        rows = [cells for row, cells in table.sheet.rows.items() if row > table.heading[-1] and fastener in cells]
        return {_shape(cells[self.identity]) for cells in rows if self.identity in cells}


def _shape(name: object) -> tuple[bool, bool]:
    """Whether a name has several words or a colon, and whether it has a digit."""
    text = spelt(name)
    return " " in text or ":" in text, any(map(str.isdigit, text))
