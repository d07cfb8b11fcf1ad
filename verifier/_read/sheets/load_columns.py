"""What is kept of a load table: its columns, and enough to name any cell."""

import bisect
import itertools
from collections.abc import Container, Sequence

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from verifier._errors import Place
from verifier._model.loads import Floats, Indices, Loads
from verifier._read.conventions import Doubt
from verifier._read.document import Record
from verifier._read.loads import AMOUNTS, Stated
from verifier._read.sheets.table import Context, Table

_AMOUNTS = sorted(AMOUNTS)


@frozen(eq=False)
class LoadRows:
    """`joints` has each row's joint as typed, and `bolts` its fastener, or 0 for the whole joint.

    `filled` has a bit for each amount that the row states, and `after_blank` marks the rows below an empty one.
    """

    joints: Sequence[str]
    bolts: Indices
    stated: Stated
    filled: NDArray[np.int16]
    after_blank: NDArray[np.bool_]

    @classmethod
    def joined(cls, parts: Sequence["LoadRows"]) -> "LoadRows":
        ends = list(itertools.accumulate(len(part.bolts) for part in parts))
        places = [part.stated.where for part in parts]

        def where(row: int, key: str) -> Place:
            number = bisect.bisect_right(ends, row)
            return places[number](row - (ends[number - 1] if number else 0), key)

        cycles = list(itertools.chain.from_iterable(part.stated.cycles for part in parts))
        marks = np.concatenate([part.stated.marks for part in parts])
        loads = Loads.joined([part.stated.loads for part in parts])
        return cls(
            list(itertools.chain.from_iterable(part.joints for part in parts)),
            np.concatenate([part.bolts for part in parts]),
            Stated(loads, cycles, where, marks, _joined_ranges([part.stated for part in parts])),
            np.concatenate([part.filled for part in parts]),
            np.concatenate([part.after_blank for part in parts]),
        )


def filled_bits(keys: Container[str]) -> int:
    return sum(1 << bit for bit, key in enumerate(_AMOUNTS) if key in keys)


def _joined_ranges(parts: Sequence[Stated]) -> Floats | None:
    if all(part.ranges is None for part in parts):
        return None
    return np.concatenate([0 * part.loads.components if part.ranges is None else part.ranges for part in parts])


@frozen(eq=False)
class LoadSheet:
    """The rows of one table of a file, in pieces, and the doubts about them."""

    parts: list[LoadRows]
    doubts: tuple[Doubt, ...]


class Places:
    """Finds a cell by its row, without keeping the sheet."""

    def __init__(self, table: Table, context: Context, rows: Sequence[int]) -> None:
        self._place, self._rows = context.place(table.sheet), rows
        self._columns = {target.key: table.columns[column] for column, target in table.targets.items()}

    def __call__(self, row: int, key: str) -> Place:
        return Record(self._place, columns=self._columns, row=self._rows[row]).where(key)
