"""Loads from NumPy arrays."""

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
from attrs import evolve

from verifier._errors import BadValueError, shown
from verifier._model.joint import JointSpec
from verifier._model.loads import COMPONENTS, FROM_ZERO, LEVELS, Floats, Loads
from verifier._read.histories import unused_name
from verifier._read.values import LARGEST
from verifier._terms.units import unit_of


class _Numbered(Sequence[str]):
    """The names `load 1`, `load 2` and so on, made only when asked for."""

    def __init__(self, numbers: range) -> None:
        self._numbers = numbers

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, index: Any) -> Any:
        return _Numbered(self._numbers[index]) if isinstance(index, slice) else f"load {self._numbers[index]}"


def _array(name: str, value: Any, unit: float) -> Floats:
    if np.ma.is_masked(value):
        raise BadValueError(f"{name} has masked entries. Give every load its value.")
    try:
        array = np.asarray(value)
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind not in "iuf" or array.ndim > 2:
        raise BadValueError(f"{name} is not an array of real numbers with one or two axes. Give one.")
    scaled: Floats = array.astype(float) * unit
    if not (abs(scaled) <= LARGEST).all():
        index = np.argwhere(~(abs(np.atleast_1d(scaled)) <= LARGEST))[0].tolist()
        raise BadValueError(f"{name}{index} is not a finite, physical number. Give its real value.")
    return scaled


def _table(components: Mapping[str, Any], units: tuple[str, str]) -> Floats:
    """The components in base units, along the last axis."""
    sizes = {"f": unit_of(units[0], "force").size, "m": unit_of(units[1], "moment").size}
    arrays = [_array(key, components[key], sizes[key[0]]) for key in COMPONENTS]
    shapes = {array.shape for array in arrays if array.ndim} or {(1,)}
    if len(shapes) > 1 or 0 in min(shapes):
        raise BadValueError(f"the arrays have the shapes {sorted(shapes)}. Give them one shape that is not empty.")
    return np.stack([np.broadcast_to(array, min(shapes)) for array in arrays], axis=-1)


def _history(joint: JointSpec, steps: Loads, repeated: bool, repeats: float) -> Loads:
    if isinstance(repeats, bool) or not isinstance(repeats, Real) or not 0 < repeats <= LARGEST:
        raise BadValueError(f"repeats is {shown(repeats)}. Give how often the history repeats, as a number above 0.")
    if repeated:
        raise BadValueError("the loads are either steps of a history, or each a cycle. Drop repeats or repeated.")
    if len(steps) < 2:
        raise BadValueError("this history has only one step. Give arrays with an entry for each step.")
    taken = {history.name.casefold() for history in joint.loads.histories}
    return steps.as_history(unused_name("history", taken), float(repeats))


def loads_from_arrays(
    joint: JointSpec,
    components: Mapping[str, Any],
    units: tuple[str, str],
    names: Sequence[str] | None,
    level: str | None,
    repeated: bool,
    repeats: float | None,
) -> Loads:
    """`units` are those of force and moment. Raises `BadValueError`."""
    table = _table(components, units)
    shape = table.shape[:-1]
    first = len(joint.loads) + 1
    labels = _Numbered(range(first, first + shape[0])) if names is None else [str(name) for name in names]
    if len(labels) != shape[0]:
        raise BadValueError(f"there are {len(labels)} names for {shape[0]} loads. Give each load one.")
    if level not in (None, *LEVELS[1:]):
        raise BadValueError(f'{shown(level)} is not a level. Use "service" or "factored".')
    if len(shape) == 1:
        loads = Loads.plain(labels, table)
    elif shape[1] != joint.pattern.count or table[..., 3:].any():
        count = joint.pattern.count
        raise BadValueError(f"two axes mean each fastener's own forces. Give {count} columns, and no moments.")
    else:
        loads = Loads.plain(labels, table[:, 0]).with_own(table[..., :3], joint.offsets())
    if names is not None or len(joint.loads):
        every = [name.casefold() for name in (*joint.loads.names, *labels)]
        if len(set(every)) < len(every):
            raise BadValueError("two of its loads would have the same name. Give each its own, with `names`.")
    if repeats is not None:
        loads = _history(joint, loads, repeated, repeats)
    starts = np.full(len(loads), FROM_ZERO, np.intp) if repeated else loads.starts
    return evolve(loads, levels=np.full(len(loads), LEVELS.index(level or ""), np.int8), starts=starts)
