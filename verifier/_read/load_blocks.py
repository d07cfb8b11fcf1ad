"""Converts the loads of all joints on a sheet at once. At any fault or doubt, they are left to `stated_loads`."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from verifier._errors import BadValueError
from verifier._model.loads import COMPONENTS, LEVELS, STATIC, Floats, Loads
from verifier._read.document import LoadBlock
from verifier._read.keys import Keys, company_keys
from verifier._read.loads import Stated
from verifier._read.values import LARGEST, Values
from verifier._terms.units import Unit

_POINT = {"at_x": np.nan, "at_y": np.nan, "at_z": 0.0}
_MEASURES = dict.fromkeys(COMPONENTS, 0.0) | _POINT
"""With what stands for a blank."""
_OTHERS = {"name": "", "level": "", "cycles_from": "", "scale": 1.0}


@frozen(eq=False)
class BlockLoads:
    """All loads of a block. `filled` says which rows have a number, in a column for each of `units`."""

    stated: Stated
    units: dict[str, Unit]
    filled: NDArray[np.bool_]

    def of_joint(self, indices: Sequence[int], values: Values) -> Stated:
        """These rows, whose units are counted as used."""
        rows = np.array(indices, np.intp)
        values.count_units(self.units, dict(zip(self.units, self.filled[rows].sum(axis=0).tolist(), strict=True)))
        return self.stated.taken(rows)


def block_loads(block: LoadBlock, keys: Keys, values: Values) -> BlockLoads | None:
    """None unless the columns are the usual ones, and all their cells sound."""
    usual = (_MEASURES.keys() | _OTHERS.keys()) - company_keys(keys, "load")
    if not block.values.keys() <= usual or any(key.required for key in keys["load"].values()):
        return None
    units = values.unbounded_units(keys["load"], block.columns)
    if units.keys() != block.values.keys() & _MEASURES.keys():
        return None
    try:
        measures = {key: _measures(block, key, units.get(key)) for key in _MEASURES}
        others = {key: _others(block, key, keys, values) for key in _OTHERS}
    except BadValueError:
        return None
    filled = {key: ~np.isnan(column) for key, column in measures.items()}
    if (filled["at_x"] != filled["at_y"]).any():
        return None

    def table(*wanted: str) -> Floats:
        return np.column_stack([np.where(filled[key], measures[key], _MEASURES[key]) for key in wanted])

    count = len(block.rows)
    scales = np.array(others["scale"])[:, None]
    loads = Loads(
        others["name"],
        table(*COMPONENTS) * scales,
        np.column_stack([np.zeros((count, 1)) * scales, np.zeros(count)]),
        table(*_POINT),
        np.array(list(map(LEVELS.index, others["level"])), np.int8),
        np.full(count, STATIC, np.intp),
    )
    marks = np.zeros(count, np.int8)
    stated = Stated(loads, others["cycles_from"], lambda row, key: block.record(row).where(key), marks)
    return BlockLoads(stated, units, np.column_stack([filled[key] for key in units]))


def _measures(block: LoadBlock, key: str, unit: Unit | None) -> Floats:
    """A column of bare numbers in base units, with NaN for a blank."""
    if unit is None:
        return np.full(len(block.rows), np.nan)
    cells = block.values[key]
    if not set(map(type, cells)) <= {float, type(None)}:
        raise BadValueError
    with np.errstate(over="ignore"):
        numbers: Floats = np.array(cells, float) * (unit.size * block.columns[key].sign)
    unsound = np.flatnonzero(~(np.abs(numbers) <= LARGEST))
    if any(cells[row] is not None for row in unsound.tolist()):
        raise BadValueError
    return numbers


def _others(block: LoadBlock, key: str, keys: Keys, values: Values) -> list[Any]:
    """A column without a unit, of which each distinct value is converted once."""
    if key not in block.values:
        return [_OTHERS[key]] * len(block.rows)
    distinct = set(block.values[key]) - {None}
    if 0.0 in distinct:  # It may stand for -0.0 as well.
        raise BadValueError
    converted = {raw: values.convert(raw, keys["load"][key], block.columns[key]) for raw in distinct}
    converted[None] = _OTHERS[key]
    return list(map(converted.__getitem__, block.values[key]))
