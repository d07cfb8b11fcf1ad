"""One plate under one batch of forces: what its public views share."""

import math
from typing import Any, NamedTuple

import numpy as np

from verifier._mechanics.assembly import Forces
from verifier._mechanics.bolt_geometry import NO_PLATES
from verifier._mechanics.caching import cached_property
from verifier._mechanics.distribution import twist_gaps
from verifier._mechanics.inner_cuts import greatest_crossing
from verifier._mechanics.outline import Outline
from verifier._mechanics.plate import PlateShape
from verifier._mechanics.stack import NO_SIDES
from verifier._model.joint import Layer
from verifier._model.loads import Floats, Indices
from verifier._terms.functions import fixed, gap, given, missing, picked, sqrt, with_gaps, without_rounding
from verifier._terms.gaps import Gap, anywhere, within
from verifier._terms.internal import gaps_of, raw, with_only_gaps
from verifier._terms.terms import Term
from verifier._terms.units import FORCE, LENGTH, NUMBER, Dimension
from verifier._views.stated import detail_key

RUNS_ON = "The plate runs on, with no edge in the way."

_MAX_OPPOSED = 0.25
"""Fasteners act as one group while a cut carries no more than their resultant and this share of all their forces."""
_DIRECTION_DIGITS = 15
"""Rounding a cosine to so many digits makes a push along an axis exact."""


class Outlines(NamedTuple):
    """The outlines that a batch of loads sees, and a column with the index of each load's own."""

    outlines: list[Outline]
    of_load: Indices


def bounded(length: Term, symbol: str, description: str) -> Term:
    """Where a length is not infinite."""
    return with_gaps(fixed(~np.isinf(raw(length)), NUMBER, symbol, description), gaps_of(length))


class LoadedPlate:
    """One plate under one batch of forces.

    `index` is its place in the stack. With None, it stands in for the plates of a joint that lists none.
    """

    def __init__(self, forces: Forces, index: int | None) -> None:
        self.forces = forces
        self.index = index
        self.load = forces.load
        self.assembly = forces.assembly
        self.group = forces.assembly.group
        if index is None:
            self.shape = PlateShape(Layer(name="", thickness=math.nan), self.group)
            self.side = None
        else:
            self.shape = self.assembly.shapes[index].with_own_holes(self.assembly.joint)
            self.side = self.assembly.joint.sides()[index]
        self.layer = self.shape.layer
        self.sign = -1 if self.side == "loaded" else 1
        """A fastener pushes a support plate along its shear, and a loaded plate against it."""

    def measured(self, value: Any, dimension: Dimension, symbol: str, description: str, runs_on: str = RUNS_ON) -> Term:
        """A result of the plate's geometry, unknown where it is NaN or rests on holes that are not placed."""
        if not self.group.placed:
            value = np.where(np.isinf(value), value, np.nan)
        term = fixed(value, dimension, symbol, description, runs_on)
        unknown = raw(term) != raw(term)  # True of NaN alone, and quicker than np.isnan on a single number.
        if not anywhere(unknown):
            return term
        reason = NO_PLATES if self.index is None else self.shape.unstated
        return with_gaps(term, gap(unknown, reason))

    @cached_property
    def bent(self) -> tuple[Gap, ...]:
        """Where the short form does not describe the plate."""
        if not self.layer.short_form:
            return ()
        reason = f'Plate "{self.layer.name}" is bent in its plane. Give its edges, not edge_distance and width.'
        return (*gap(raw(self.load.mz) != 0, reason), *self.opposed)

    @cached_property
    def thickness(self) -> Term:
        if self.index is None:
            return missing(LENGTH, "t", "Thickness", NO_PLATES)
        return given(self.layer.thickness, LENGTH, f"t_{self.index + 1}", f"Thickness of {self.layer.name}")

    @cached_property
    def share(self) -> Term:
        """The share of each fastener's shear that this plate takes."""
        about = ("f", f"Share of the shear that {self.layer.name or 'the plate'} takes")
        if self.index is None:
            return missing(NUMBER, *about, NO_PLATES, blank=1.0)
        if self.index not in self.assembly.plate_shares:
            return missing(NUMBER, *about, NO_SIDES, blank=1.0)
        if self.layer.side is None:
            self.assembly.assume(f'Plate "{self.layer.name}" is on the {self.side} side.')
        return fixed(self.assembly.plate_shares[self.index], NUMBER, *about)

    def part_of(self, whole: Term) -> Term:
        """This plate's share of a force or moment in the joint face."""
        if self.share.known and self.share.value == 1:
            return with_gaps(whole, self._unshared)
        # An unknown share matters only under a load that shears the joint, so its gaps come by `_unshared`.
        return with_gaps(with_only_gaps(self.share * whole, gaps_of(whole)), self._unshared)

    @cached_property
    def _unshared(self) -> tuple[Gap, ...]:
        """Where the share is needed and not known, or the pattern cannot carry the load."""
        return (*within(gaps_of(self.share), self.load.in_plane), *twist_gaps(self.load))

    @cached_property
    def crossing(self) -> tuple[Term, Term]:
        """The force along x and y that passes through the stack. Fasteners' own forces may cancel, and yet load it."""
        load = self.load
        if load.own is None:
            return load.fx, load.fy
        stated = load.own.given.astype(int)
        return (
            picked([load.fx, self._greatest_sum(load.own.x, axis=0)], stated),
            picked([load.fy, self._greatest_sum(load.own.y, axis=1)], stated),
        )

    @cached_property
    def components(self) -> tuple[Term, Term]:
        """The same, with 0 for a component that is only rounding beside the other."""
        x, y = self.crossing
        scale = abs(raw(x)) + abs(raw(y))
        return without_rounding(x, scale), without_rounding(y, scale)

    @property
    def clear_to_holes(self) -> Floats:
        """The metal between each hole and the next, along its push. Plates with the joint's holes share the work."""
        if self.index is None or self.shape is self.assembly.shapes[self.index]:
            both_ways = self.forces.clear_to_holes
            return both_ways.ahead if self.sign > 0 else both_ways.behind
        ux, uy = self.forces.direction
        return self.shape.clear_to_holes(self.sign * ux, self.sign * uy, len(self.assembly.joint.loads))

    def note_used(self, *keys: str) -> None:
        """Note that a check's geometry has taken these details of the plate into account in full."""
        for key in keys:
            if self.index is not None:
                self.assembly.log.note_field(detail_key(key, self.index))

    def _greatest_sum(self, own_forces: Term, axis: int) -> Term:
        name = "xy"[axis]
        greatest = greatest_crossing(self.shape.holes.points[:, axis], np.nan_to_num(raw(own_forces)))
        words = f"Sum of the fasteners' forces along {name}, on the cut that carries most{self.load.remark}"
        return with_gaps(fixed(greatest, FORCE, f"ΣQ_{name}", words), gaps_of(self.load.fx))

    @cached_property
    def opposed(self) -> tuple[Gap, ...]:
        """Where the fasteners pull against each other so much that they do not act on the plate as one group."""
        own = self.load.own
        if own is None:
            return ()
        x, y = self.crossing
        beyond_resultant = np.hypot(abs(raw(x)) - abs(raw(self.load.fx)), abs(raw(y)) - abs(raw(self.load.fy)))
        total = np.hypot(raw(own.x), raw(own.y)).sum(axis=1, keepdims=True)
        reason = "The fasteners pull against each other, as across a splice. Give each half as a joint of its own."
        return gap(own.given & (beyond_resultant > _MAX_OPPOSED * total), reason)

    @cached_property
    def force(self) -> Term:
        """The size of the whole force that passes through the plate in its plane."""
        x, y = self.crossing
        return self.load.step(self.part_of(sqrt(x**2 + y**2)), "F", "Force through the plate")

    @cached_property
    def facing(self) -> Outlines:
        """For the short form: an outline for each direction of the force, and the one that each load has."""
        x = self.sign * raw(self.load.fx)[:, 0] + 0.0  # Adding 0 turns −0 into 0, which has another angle.
        y = self.sign * raw(self.load.fy)[:, 0] + 0.0
        angles, index = np.unique(np.arctan2(y, x), return_inverse=True)
        self.assembly.assume(
            f'Plate "{self.layer.name}" has its edge_distance ahead of the holes under every load, and its width '
            "centred on them."
        )
        outlines = [
            self.shape.facing(round(math.cos(angle), _DIRECTION_DIGITS), round(math.sin(angle), _DIRECTION_DIGITS))
            for angle in angles
        ]
        return Outlines(outlines, index[:, None])
