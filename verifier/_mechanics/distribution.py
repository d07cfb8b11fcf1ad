"""From the load on the joint to the shear and tension of each fastener, by the elastic method."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from verifier._mechanics.arrays import Mask
from verifier._mechanics.centroid_loads import NOISE, CentroidLoads
from verifier._mechanics.group import Group
from verifier._mechanics.tipping import PER_LENGTH, Tipping, held_by_push, holding_push, tipping
from verifier._model.loads import Floats
from verifier._model.tolerances import RELATIVE_ROUNDING
from verifier._terms.functions import fixed, gap, maximum, picked, sqrt, with_gaps, without_rounding
from verifier._terms.gaps import Gap
from verifier._terms.internal import gaps_of, operands, operation, raw
from verifier._terms.terms import Term
from verifier._terms.units import AREA, FORCE, LENGTH, NUMBER

_UNPLACED = "A count alone takes only a load through its centre. Give points, a grid or a circle_diameter."
_TWIST_ON_ONE = "One fastener cannot carry a moment about its axis. Add a fastener, or put the load through this one."
_BENDING_ON_ONE = "One fastener cannot carry a bending moment. Add the pivot edge, or more fasteners."
_BENDING_ON_A_LINE = (
    "The fasteners stand in one line, and cannot carry a moment about it. Add the pivot edge, or another row."
)


class Shear(NamedTuple):
    """The force with which each fastener pushes a support plate, and its size."""

    x: Term
    y: Term
    size: Term


def _share(group: Group) -> Term:
    return fixed(group.shares, NUMBER, "w", "This fastener's share of the shank area, A/ΣA")


def twist_gaps(load: CentroidLoads) -> tuple[Gap, ...]:
    """Where the pattern cannot carry the moment in its plane."""
    if load.group.polar:
        return ()
    reason = _TWIST_ON_ONE if load.group.placed else _UNPLACED
    return gap(raw(load.mz) != 0, reason)


def elastic_shear(load: CentroidLoads) -> Shear:
    """Each fastener takes its share of the force, and of the moment in step with its distance from the centroid."""
    group = load.group
    share = _share(group)
    x = load.fx
    y = load.fy
    if group.polar and raw(load.mz).any():
        polar = fixed(group.polar, AREA, "J", "Polar moment of the pattern per shank area, ΣA·r²/ΣA")
        twist = load.mz / polar
        x = x - twist * fixed(group.y, LENGTH, "y", "This fastener's y from the centroid")
        y = y + twist * fixed(group.x, LENGTH, "x", "This fastener's x from the centroid")
    gaps = twist_gaps(load)
    x = load.step(with_gaps(share * x, gaps), "V_x", "Shear on the fastener along x", "Shigley eq. 8-57")
    y = load.step(with_gaps(share * y, gaps), "V_y", "Shear on the fastener along y", "Shigley eq. 8-57")
    return Shear(x, y, load.step(sqrt(x**2 + y**2), "V", "Shear on the fastener"))


def _bending(load: CentroidLoads, mx: Term, my: Term) -> list[Term]:
    """The tensions that moments cause about the centroid. The product of inertia is in the coefficients."""
    group = load.group
    parts = []
    for axis, moment, influence in (("x", mx, group.per_mx), ("y", my, group.per_my)):
        if raw(moment).any():
            about = f"This fastener's tension per unit moment about {axis}"
            parts.append(fixed(influence, PER_LENGTH, f"u_{axis}", about) * moment)
    return parts


def _uncarried(group: Group, mx: Term, my: Term) -> Mask:
    uncarried: Mask = group.uncarried(raw(mx), raw(my)) > NOISE * np.hypot(raw(mx), raw(my))
    return uncarried


def _bending_gaps(group: Group, mx: Term, my: Term) -> tuple[Gap, ...]:
    """Where the pattern cannot carry a bending moment."""
    if group.carries_any_moment:
        return ()
    uncarried = _uncarried(group, mx, my)
    if not group.placed:
        return gap(uncarried, _UNPLACED)
    if group.count == 1:
        return gap(uncarried, _BENDING_ON_ONE)
    return gap(uncarried, _BENDING_ON_A_LINE)


def _total(parts: list[Term]) -> Term:
    """The sum, which is exactly 0 where its parts cancel."""
    if len(parts) == 1:
        return parts[0]
    scale = sum(map(_greatest_size, parts))
    return without_rounding(sum(parts[1:], parts[0]), scale)


def _greatest_size(part: Term) -> Floats:
    """Over the fasteners, for each load. A product of a row and a column needs no pass over all its cells."""
    if operation(part) == "*" and not any(map(gaps_of, operands(part))):
        row, column = map(raw, operands(part))
        if row.ndim == column.ndim == 2 and len(row) == column.shape[1] == 1:
            of_factors: Floats = abs(row).max() * abs(column)
            return of_factors
    greatest: Floats = abs(raw(part)).max(axis=1, keepdims=True)
    return greatest


class Axial(NamedTuple):
    """The external force along each fastener; negative where the joint is pressed together there.

    A clamped joint with a pivot has two states, closed and tipped. `force` is that of the closed one, and `greatest`
    the greater of both. `relief` is what a push takes off `greatest` where the joint would tip, or None for nothing.
    """

    force: Term
    greatest: Term
    relief: Term | None = None


def axial_force(load: CentroidLoads, pivots: Mapping[str, float], may_be_closed: bool) -> Axial:
    elastic = _total([_share(load.group) * load.fz, *_bending(load, load.mx, load.my)])
    split = tipping(load, pivots if load.group.placed else {})
    gaps = _bending_gaps(load.group, split.other_mx, split.other_my)

    def final(on_edge: Term, symbol: str = "P_n", words: str = "External force along the fastener") -> Term:
        force = picked([elastic, on_edge], split.tips.astype(int)) if split.pressed else elastic
        return load.step(with_gaps(force, gaps), symbol, words)

    if not split.pressed:
        force = final(elastic)
        return Axial(force, force)
    tipped = _tipped(load, split)
    if not may_be_closed:
        force = final(tipped.force)
        return Axial(force, force, tipped.relief)
    clamped = _clamped(load, split, elastic, tipped)
    greatest = final(clamped.greatest, "P_g", "Greater force along the fastener, closed or tipped")
    return Axial(final(clamped.force), greatest, clamped.relief)


def _tipped(load: CentroidLoads, split: Tipping) -> Axial:
    """With nothing to clamp it. A push takes off the tension in step with the push that would hold the plate down."""
    share = _share(load.group)
    bending = _bending(load, split.other_mx, split.other_my)
    force = _total([share * maximum(load.fz, 0), *split.tensions, *bending])
    if not held_by_push(load, split).any():
        return Axial(force, force)
    needed = holding_push(split)
    lifting = _total(split.tensions)
    if bending:
        sideways = maximum(_total(bending), 0)
        lifting = lifting + sideways
        needed = needed + sideways / share
    needed = load.step(needed, "W_0", "Push that would just hold the plate down")
    relief = _relief(load, split, lifting * -load.fz / needed)
    force = _total([load.step(force, "P_M", "Force along the fastener without the push"), -relief])
    return Axial(force, force, relief)


def _relief(load: CentroidLoads, split: Tipping, relief: Term, symbol: str = "P_W") -> Term:
    words = "Tension that the push takes off the fastener"
    options = [fixed(0.0, FORCE, symbol, words), load.step(relief, symbol, words)]
    return picked(options, held_by_push(load, split).astype(int))


def _clamped(load: CentroidLoads, split: Tipping, elastic: Term, tipped: Axial) -> Axial:
    """A closed joint is elastic, unless the edge leaves it a shorter lever, as with one row or an edge among them."""
    closed = load.step(elastic, "P_el", "Force along the fastener while the joint is closed")
    opened = load.step(tipped.force, "P_tip", "Force along the fastener once the joint tips")
    greatest = maximum(opened, closed)
    worst_closed = raw(closed).max(axis=1, keepdims=True)
    worst_opened = raw(opened).max(axis=1, keepdims=True)
    shorter = worst_opened > np.maximum(worst_closed, 0) * (1 + RELATIVE_ROUNDING)
    uncarried = _uncarried(load.group, load.mx, load.my)
    force = picked([closed, greatest], (uncarried | (shorter & (raw(closed) >= 0))).astype(int))
    if tipped.relief is None:
        return Axial(force, greatest)
    unheld = maximum(opened + tipped.relief, closed - _share(load.group) * load.fz)
    return Axial(force, greatest, _relief(load, split, unheld - greatest, "P_W,g"))


def direct_tension(load: CentroidLoads) -> Term:
    return load.step(_share(load.group) * maximum(load.fz, 0), "P_d", "The fastener's share of a tensile force along z")
