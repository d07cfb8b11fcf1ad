"""A batch of loads, moved to the centroid of the fastener group."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from verifier._mechanics.arrays import Mask
from verifier._mechanics.caching import cached_property
from verifier._mechanics.group import Group
from verifier._model.loads import Floats, Indices, Loads
from verifier._terms.functions import gap, given, pi, revalued, step, with_gaps, without_rounding
from verifier._terms.gaps import Gap, anywhere
from verifier._terms.internal import raw
from verifier._terms.terms import Term
from verifier._terms.units import FORCE, LENGTH, MOMENT, STRESS, Dimension

_NOT_ALL = "The load table gives forces for some of the fasteners only. Give each a row, with 0 if it has none."

NOISE = 1e-5
"""A share of a load's greatest component. A smaller one is what a solver or an export leaves of zero."""
_NO_LOAD = 1e-9
"""A share of the joint's greatest load, which does the same for a load that is noise throughout."""


class _Component(NamedTuple):
    """How the working names one component of a load."""

    symbol: str
    words: str
    dimension: Dimension


_COMPONENTS = (
    *(_Component(f"F_{axis}", f"Force along {axis}", FORCE) for axis in "xyz"),
    *(_Component(f"M_{axis}", f"Moment about {axis}", MOMENT) for axis in "xyz"),
)


class _Marking(NamedTuple):
    """What sets a batch apart in the working, such as the other end of a cycle.

    `mark` joins the subscript of each symbol, and `remark` ends each description.
    """

    mark: str
    remark: str

    def _symbol(self, symbol: str) -> str:
        if not self.mark:
            return symbol
        return subscripted(symbol, self.mark)

    def step(self, term: Term, symbol: str, words: str, source: str = "") -> Term:
        return step(term, self._symbol(symbol), words + self.remark, source)

    def given(self, values: Floats, symbol: str, words: str, dimension: Dimension) -> Term:
        return given(np.ascontiguousarray(values), dimension, self._symbol(symbol), words + self.remark)


def subscripted(symbol: str, subscript: str) -> str:
    """F and x give F_x; F_p and x give F_p,x."""
    separator = "," if "_" in symbol else "_"
    return symbol + separator + subscript


class FastenerForces(NamedTuple):
    """Each fastener's forces as a table gives them, for the loads in `given`. They replace the distributed ones."""

    given: Mask
    x: Term
    y: Term
    z: Term


class CentroidLoads:
    """A batch of loads as six components about the centroid, each a column with a row for each load.

    `points` is where each load acts, NaN where that is not stated. `mark` sets the symbols of the other end of a
    cycle apart, and `remark` its descriptions.
    """

    def __init__(self, parts: Sequence[Term], points: Floats, group: Group, mark: str = "", remark: str = "") -> None:
        self.parts = tuple(parts)
        self.fx, self.fy, self.fz, self.mx, self.my, self.mz = self.parts
        self.points = points
        self.group = group
        self.mark = mark
        self.remark = remark
        self._marking = _Marking(mark, remark)
        self.own: FastenerForces | None = None
        self.had_noise = False
        """Whether a stated component was so small that it counts as zero."""

    def step(self, term: Term, symbol: str, description: str, source: str = "") -> Term:
        """A step of the working that bears this batch's mark."""
        return self._marking.step(term, symbol, description, source)

    @cached_property
    def in_plane(self) -> Mask:
        """Which loads shear the joint."""
        sheared: Mask = (raw(self.fx) != 0) | (raw(self.fy) != 0) | (raw(self.mz) != 0)
        if own := self.own:  # Forces on single fasteners may cancel.
            sheared |= own.given & ((raw(own.x) != 0) | (raw(own.y) != 0)).any(axis=1, keepdims=True)
        return sheared

    def combined(self, other: "CentroidLoads", sign: int, mark: str, remark: str) -> "CentroidLoads":
        """Half the sum of two batches, or half their difference."""
        marking = _Marking(mark, remark)
        parts = []
        for component, ours, theirs in zip(_COMPONENTS, self.parts, other.parts, strict=True):
            whole = ours + theirs if sign > 0 else ours - theirs
            whole = _above(whole, NOISE * abs(raw(ours)))
            parts.append(marking.step(whole / 2, component.symbol, component.words))
        same_point = np.isnan(other.points) | (self.points == other.points)
        return CentroidLoads(parts, np.where(same_point, self.points, np.nan), self.group, mark, remark)


def _as_forces(group: Group) -> Floats:
    """Divides six components so that a moment compares with a force."""
    return np.array([1.0] * 3 + [group.extent] * 3)


def noise_floor(loads: Loads, group: Group) -> float:
    """The force below which nothing in this joint's loads counts."""
    return _NO_LOAD * float((loads.greatest_sizes / _as_forces(group)).max())


def _above(term: Term, noise: Floats) -> Term:
    return revalued(term, np.where(abs(raw(term)) < noise, 0.0, raw(term)))


def apply(
    loads: Loads,
    rows: Indices,
    group: Group,
    gaps: Sequence[Gap] = (),
    mark: str = "",
    remark: str = "",
    floor: float = 0.0,
) -> CentroidLoads:
    """The loads in `rows`, moved to the centroid and rid of noise. A negative row is no load at all."""
    marking = _Marking(mark, remark)
    stated = _columns_of(loads.components, rows, blank=[0.0] * 6)
    pressures = _columns_of(loads.pressures, rows, blank=[0.0, 0.0])
    pressed = anywhere(pressures)
    sizes = np.abs(stated) / _as_forces(group)[:, None, None]
    greatest = sizes.max(axis=0)
    if pressed:
        greatest = np.maximum(greatest, abs(pressures[0]) * np.pi * pressures[1] ** 2 / 4)
    noise = np.maximum(NOISE * greatest, floor)
    is_noise = noise > sizes
    had_noise = anywhere(stated[is_noise])
    stated[is_noise] = 0.0
    fx, fy, fz, mx, my, mz = (marking.given(column, *about) for column, about in zip(stated, _COMPONENTS, strict=True))
    if pressed:
        fz = _with_pressure(fz, pressures, marking)

    points = _columns_of(loads.points, rows, blank=[np.nan, np.nan, 0.0])
    arms = points - np.array([*group.centroid, 0.0])[:, None, None]
    has_arm = np.abs(arms) >= group.slack  # False where the point is not stated.
    if anywhere(has_arm):
        arms = np.where(has_arm, arms, 0.0)
        ex, ey, ez = (
            marking.given(arms[i], f"e_{axis}", f"From the centroid to the load, along {axis}", LENGTH)
            for i, axis in enumerate("xyz")
        )
        least = noise * group.extent
        mx = _above(_moved(mx, "x", ey * fz, ez * fy, marking), least)
        my = _above(_moved(my, "y", ez * fx, ex * fz, marking), least)
        mz = _above(_moved(mz, "z", ex * fy, ey * fx, marking), least)

    own = _fastener_forces(loads, rows, gaps, marking)
    if own:
        gaps = (*gaps, *gap(np.isnan(raw(own.x)).any(axis=1, keepdims=True), _NOT_ALL))
    parts = [with_gaps(part, gaps) for part in (fx, fy, fz, mx, my, mz)]
    moved = CentroidLoads(parts, points[:2, :, 0].T, group, mark, remark)
    moved.own = own
    moved.had_noise = had_noise
    return moved


def _columns_of(table: Floats, rows: Indices, blank: Sequence[float]) -> Floats:
    """A copy of some rows of a table, with `blank` for each negative one, as a stack of columns."""
    if len(rows) and rows[0] >= 0 and not anywhere(rows[1:] - rows[:-1] != 1):
        return table[rows[0] : rows[-1] + 1].T.copy()[..., None]
    present = rows >= 0
    if present.all():
        return table[rows].T.copy()[..., None]
    taken = np.tile(blank, (len(rows), 1))
    taken[present] = table[rows[present]]
    return taken.T.copy()[..., None]


def _with_pressure(fz: Term, pressures: Floats, marking: _Marking) -> Term:
    pressure = marking.given(pressures[0], "p_g", "Pressure", STRESS)
    diameter = marking.given(pressures[1], "D_g", "Diameter that the pressure acts on", LENGTH)
    return marking.step(fz + pressure * pi * diameter**2 / 4, "F_z,p", "Force along z, with pressure")


def _moved(moment: Term, axis: str, plus: Term, minus: Term, marking: _Marking) -> Term:
    """A moment at the centroid. `plus` and `minus` are the two products of arm and force that turn about its axis."""
    if not (raw(plus).any() or raw(minus).any()):
        return moment
    moved = without_rounding(moment + plus - minus, abs(raw(plus)) + abs(raw(minus)))
    return marking.step(moved, f"M_{axis},c", f"Moment about {axis} at the centroid")


def _fastener_forces(loads: Loads, rows: Indices, gaps: Sequence[Gap], marking: _Marking) -> FastenerForces | None:
    """None where no load of the batch states its fasteners' own forces."""
    if loads.own is None or loads.own_rows is None:
        return None
    entries = np.where(rows >= 0, loads.own_rows[np.maximum(rows, 0)], -1)
    stated = (entries >= 0)[:, None]
    if not stated.any():
        return None
    forces = np.where(stated[..., None], loads.own[entries], 0.0)
    forces[abs(forces) < NOISE * np.nan_to_num(abs(forces)).max(axis=(1, 2), keepdims=True)] = 0.0
    gaps = (*gaps, *gap(np.isnan(forces[..., 0]), _NOT_ALL))
    x, y, z = (
        with_gaps(marking.given(forces[..., i], f"Q_{axis}", f"The fastener's own force along {axis}", FORCE), gaps)
        for i, axis in enumerate("xyz")
    )
    return FastenerForces(stated, x, y, z)
