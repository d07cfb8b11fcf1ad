"""The load cases of one joint, held as columns so that there may be millions."""

import itertools
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from attrs import evolve, field, frozen
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

COMPONENTS = ("fx", "fy", "fz", "mx", "my", "mz")
LEVELS = ("", "service", "factored")
STATIC = -1
FROM_ZERO = -2
CYCLE_COUNT = "cycle_count"
"""The field that says how often a cyclic load occurs."""


@frozen
class History:
    """The loads from row `first` to just before `stop`, as steps in time. After the last, the first comes again.

    `greatest` is the row that stands for it in results.
    """

    name: str
    repeats: float
    first: int
    stop: int
    greatest: int

    def shifted(self, rows: int) -> "History":
        return evolve(self, first=self.first + rows, stop=self.stop + rows, greatest=self.greatest + rows)


@frozen(eq=False)
class Loads:
    """One row for each load.

    `components` has the columns of `COMPONENTS`, and `pressures` the pressure and the diameter that it acts on.
    `points` is where the load acts, NaN in x and y standing for the centroid. `levels` indexes `LEVELS`.
    `starts` is the row at the other end of the fatigue cycle, `FROM_ZERO` or `STATIC`. `fields` holds a company's
    columns, with None where a load does not state one.

    A load may instead give each fastener its own forces. `own_rows` then names its entry in `own`, which has x, y and
    z for each fastener, NaN for one that is not given; `components` holds their resultant.
    """

    names: Sequence[str]
    components: Floats
    pressures: Floats
    points: Floats
    levels: NDArray[np.int8]
    starts: Indices
    fields: Mapping[str, NDArray[Any]] = field(factory=dict)
    own: Floats | None = None
    own_rows: Indices | None = None
    locations: Sequence[str] | None = None
    """The location of each load, or "" for none, where one detail serves several."""
    histories: tuple[History, ...] = ()

    def location(self, row: int) -> str | None:
        return self.locations[row] or None if self.locations is not None else None

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def greatest_sizes(self) -> tuple[float, ...]:
        """Of each component, over all loads. Every piece of a large joint asks for them."""
        return tuple(float(np.abs(column).max(initial=0)) for column in self.components.T)

    @property
    def acting(self) -> NDArray[np.bool_]:
        """Which loads are not zero."""
        acting: NDArray[np.bool_] = self.components.any(axis=1) | (self.pressures[:, 0] != 0)
        if self.own is not None and self.own_rows is not None:
            acting |= (self.own_rows >= 0) & (np.abs(self.own).max(axis=(1, 2)) != 0)[self.own_rows]
        return acting

    @property
    def shearing(self) -> NDArray[np.bool_]:
        """Which loads have a force or moment in the joint face."""
        shearing: NDArray[np.bool_] = (self.components[:, [0, 1, 5]] != 0).sum(axis=1) > 0
        if self.own is not None and self.own_rows is not None:
            shearing |= (self.own_rows >= 0) & (np.abs(self.own[..., :2]).max(axis=(1, 2)) != 0)[self.own_rows]
        return shearing

    def of_level(self, level: str) -> Indices:
        """The rows of a level, or of `all`. A load of no stated level is a service load, and may be a factored one."""
        if level == "all":
            return np.arange(len(self))
        return np.flatnonzero(self.levels != LEVELS.index({"service": "factored", "factored": "service"}[level]))

    @property
    def cycle_counts(self) -> Floats:
        """Each load's stated count, or NaN."""
        if CYCLE_COUNT not in self.fields:
            return np.full(len(self), np.nan)
        return self.fields[CYCLE_COUNT].astype(float)

    @property
    def repeating(self) -> NDArray[np.bool_]:
        """Which loads are an end of a cycle, or a step of a history."""
        repeating: NDArray[np.bool_] = self.starts != STATIC
        repeating[self.starts[self.starts >= 0]] = True
        for history in self.histories:
            repeating[history.first : history.stop] = True
        return repeating

    def as_history(self, name: str, repeats: float) -> "Loads":
        """These loads as the steps of one history. Its greatest step has the components nearest to their extremes."""
        squares = np.zeros(len(self))
        for column in (*self.components.T, self.pressures[:, 0]):
            if column.any():
                squares += (column / abs(column).max()) ** 2
        return evolve(self, histories=(History(name, repeats, 0, len(self), int(squares.argmax())),))

    def scaled(self, factor: float) -> "Loads":
        own = None if self.own is None else self.own * factor
        return evolve(self, components=self.components * factor, pressures=self.pressures * [factor, 1.0], own=own)

    def taken(self, rows: Indices) -> "Loads":
        """Some rows, without histories. `starts` is not renumbered, so the caller links any that cycle from another."""
        numbers = rows.tolist()
        return Loads(
            [self.names[row] for row in numbers],
            self.components[rows],
            self.pressures[rows],
            self.points[rows],
            self.levels[rows],
            self.starts[rows],
            {key: column[rows] for key, column in self.fields.items()},
            self.own,
            None if self.own_rows is None else self.own_rows[rows],
            None if self.locations is None else [self.locations[row] for row in numbers],
        )

    @classmethod
    def joined(cls, parts: Sequence["Loads"]) -> "Loads":
        """The loads of all parts, in their order."""
        parts = [part for part in parts if len(part)] or parts[:1]
        if len(parts) == 1:
            return parts[0]
        firsts = list(itertools.accumulate(map(len, parts[:-1]), initial=0))
        starts = [np.where(p.starts < 0, p.starts, p.starts + first) for p, first in zip(parts, firsts, strict=True)]
        own, own_rows = _joined_own(parts)
        return cls(
            list(itertools.chain.from_iterable(part.names for part in parts)),
            np.concatenate([part.components for part in parts]),
            np.concatenate([part.pressures for part in parts]),
            np.concatenate([part.points for part in parts]),
            np.concatenate([part.levels for part in parts]),
            np.concatenate(starts),
            _joined_fields(parts),
            own,
            own_rows,
            _joined_locations(parts),
            tuple(one.shifted(first) for part, first in zip(parts, firsts, strict=True) for one in part.histories),
        )

    def with_own(self, forces: Floats, offsets: Floats) -> "Loads":
        """These loads, given as the forces on each fastener. `offsets` are the fasteners' from their centroid."""
        known = np.nan_to_num(forces)
        arms = np.column_stack([offsets, np.zeros(len(offsets))])
        parts = np.concatenate([known, np.cross(arms, known)], axis=2)
        totals = parts.sum(axis=1)
        totals[np.abs(totals) < 1e-11 * np.abs(parts).sum(axis=1)] = 0.0
        return evolve(self, components=totals, own=forces, own_rows=np.arange(len(forces)))

    def on_each_fastener(self, rows: Indices, offsets: Floats) -> "Loads":
        """These loads, with the forces of some rows taken by each fastener instead of shared among them."""
        if not len(rows):
            return self
        forces = np.repeat(self.components[rows, None, :3], len(offsets), axis=1)
        components = self.components.copy()
        components[rows] = self.taken(rows).with_own(forces, offsets).components
        earlier = forces[:0] if self.own is None else self.own
        own_rows = np.full(len(self), -1, np.intp) if self.own_rows is None else self.own_rows.copy()
        own_rows[rows] = len(earlier) + np.arange(len(rows))
        return evolve(self, components=components, own=np.concatenate([earlier, forces]), own_rows=own_rows)

    @classmethod
    def plain(cls, names: Sequence[str], components: Floats) -> "Loads":
        """Static loads at the centroid, of no stated level."""
        count = len(names)
        points = np.broadcast_to([np.nan, np.nan, 0.0], (count, 3))
        pressures = np.broadcast_to(0.0, (count, 2))
        return cls(names, components, pressures, points, np.zeros(count, np.int8), np.full(count, STATIC, np.intp))


def _joined_fields(parts: Sequence[Loads]) -> dict[str, NDArray[Any]]:
    keys = dict.fromkeys(key for part in parts for key in part.fields)
    return {key: np.concatenate([part.fields.get(key, np.full(len(part), None)) for part in parts]) for key in keys}


def _joined_own(parts: Sequence[Loads]) -> tuple[Floats | None, Indices | None]:
    own: list[Floats] = []
    own_rows = []
    for part in parts:
        if part.own is None or part.own_rows is None:
            own_rows.append(np.full(len(part), -1, np.intp))
            continue
        own_rows.append(np.where(part.own_rows < 0, -1, part.own_rows + sum(map(len, own))))
        own.append(part.own)
    if not own:
        return None, None
    return np.concatenate(own), np.concatenate(own_rows)


def _joined_locations(parts: Sequence[Loads]) -> list[str] | None:
    if all(part.locations is None for part in parts):
        return None
    return [name for part in parts for name in part.locations or [""] * len(part)]
