"""All that repeats on a joint: its cyclic loads and its histories."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from verifier._mechanics.assembly import Batch
from verifier._mechanics.caching import cached_property
from verifier._mechanics.reading import Key
from verifier._model.loads import CYCLE_COUNT, STATIC, Floats, History, Indices
from verifier._terms.terms import Operand, lift

_CELLS_AT_ONCE = 120_000
_NO_LOAD = -1


class Duty:
    """The cyclic loads and the histories of a joint, each as a sequence of steps that repeats.

    A check that takes `duty` runs once. Its other arguments then have a row for each sequence, in the same order: the
    cyclic load itself, or a history's greatest step. A cyclic load has two steps: where it cycles from, and itself.
    """

    def __init__(self, _batch: Batch, _arguments_of: Callable[[Batch], Any]) -> None:
        self._batch = _batch
        self._arguments_of = _arguments_of
        self._loads = loads = _batch.assembly.joint.loads
        rows = _batch.rows[_batch.rows >= 0]
        leading = loads.starts[rows] != STATIC
        for history in loads.histories:
            leading |= rows == history.greatest
        self._rows = rows[leading]
        self._histories: dict[int, History] = {
            int(number): history
            for history in loads.histories
            for number in np.flatnonzero(self._rows == history.greatest)
        }

    @cached_property
    def names(self) -> Sequence[str]:
        """The name of each sequence."""
        names = [self._loads.names[row] for row in self._rows.tolist()]
        for number, history in self._histories.items():
            names[number] = history.name
        return names

    @cached_property
    def is_history(self) -> NDArray[np.bool_]:
        """Which sequences are histories, and not cyclic loads."""
        is_history: NDArray[np.bool_] = self._loads.starts[self._rows] == STATIC
        return is_history

    @cached_property
    def locations(self) -> Sequence[str]:
        """The location of each sequence. One with none, which has an empty text, acts at every location."""
        return [self._loads.location(row) or "" for row in self._rows.tolist()]

    @cached_property
    def counts(self) -> Floats:
        """How often each sequence repeats: its `repeats` or `cycle_count`, or NaN where that is not stated."""
        self._batch.assembly.log.note_field(Key("load", CYCLE_COUNT))
        counts: Floats = self._loads.cycle_counts[self._rows]
        for number, history in self._histories.items():
            counts[number] = history.repeats
        return counts

    @cached_property
    def bounds(self) -> Indices:
        """Where each sequence starts among the rows of `steps`, and then where the last one ends."""
        lengths = np.full(len(self._rows), 2)
        for number, history in self._histories.items():
            lengths[number] = history.stop - history.first
        return np.concatenate([[0], np.cumsum(lengths)]).astype(np.intp)

    @cached_property
    def _step_rows(self) -> Indices:
        rows = np.empty(self.bounds[-1], np.intp)
        rows[self.bounds[:-1]] = np.maximum(self._loads.starts[self._rows], _NO_LOAD)
        rows[self.bounds[:-1] + 1] = self._rows
        for number, history in self._histories.items():
            rows[self.bounds[number] : self.bounds[number + 1]] = np.arange(history.first, history.stop)
        return rows

    def steps(self, function: Callable[..., Sequence[Operand]]) -> list[Floats]:
        """The values of some terms at every step, as arrays with a row for each step, in N, mm and MPa.

        `function` asks for its arguments by name, as a check does, and returns a list of terms. It is called for one
        batch of steps after another. Raises `Incomplete` at a gap.
        """
        names = inspect.signature(function).parameters
        assembly = self._batch.assembly
        rows = self._step_rows
        size = max(_CELLS_AT_ONCE // assembly.group.count, 2)
        arrays: list[Floats] = []
        for first in range(0, len(rows), size):
            arguments = self._arguments_of(Batch(assembly, rows[first : first + size], self._batch.methods))
            terms = function(**{name: getattr(arguments, name) for name in names})
            for number, term in enumerate(terms):
                values = np.atleast_2d(lift(term).value)
                if not np.isfinite(values).all():
                    raise ArithmeticError("a step of the duty has a value that is not a number")
                if number == len(arrays):
                    arrays.append(np.zeros((len(rows), values.shape[1]), order="F"))
                if values.shape[1] > arrays[number].shape[1]:
                    arrays[number] = np.asfortranarray(np.repeat(arrays[number], values.shape[1], axis=1))
                arrays[number][first : first + size] = values
        return arrays
