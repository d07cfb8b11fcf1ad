"""One plate of the stack."""

import numpy as np

from verifier._mechanics.assembly import Batch, Forces
from verifier._mechanics.caching import cached_property
from verifier._mechanics.group import UNPLACED
from verifier._terms.functions import gap, with_gaps
from verifier._terms.internal import gaps_of, raw
from verifier._terms.terms import Operand, Term, lift
from verifier._terms.units import LENGTH
from verifier._views.cut import Cut, cuts
from verifier._views.direction import Direction
from verifier._views.fastener import Fastener
from verifier._views.fields import Fields, fact
from verifier._views.layer import Layer
from verifier._views.loaded_plate import LoadedPlate, bounded
from verifier._views.whitmore import WhitmoreSection, whitmore_sections


class Plate(Layer):
    """One plate, with the forces on it. A check that takes `plate` runs for each layer that is not a washer."""

    def __init__(self, _batch: Batch, _forces: Forces, _index: int | None, _fields: Fields) -> None:
        super().__init__(_batch.assembly, _index, _fields)
        self._batch = _batch
        self._loaded = LoadedPlate(_forces, _index)

    @cached_property
    def outer(self) -> Term:
        """Whether it is the first or the last plate, next to the head or the nut."""
        plates = plate_indices(self._batch)
        return fact(self._loaded.index in (plates[0], plates[-1]), "outer", "The plate is first or last")

    @cached_property
    def bearing_thickness(self) -> Term:
        """How much of the thickness the fastener bears on: all of it, or in a tapped hole the engaged length."""
        return Fastener(self._batch.assembly).engagement if self._layer.tapped else self.thickness

    @property
    def share(self) -> Term:
        """The share of each fastener's shear that this plate takes."""
        return self._loaded.share

    @property
    def force(self) -> Term:
        """The size of the whole force that passes through the plate in its plane."""
        return self._loaded.force

    @cached_property
    def hole_force(self) -> Term:
        """The force with which each fastener pushes this plate."""
        loaded = self._loaded
        return loaded.load.step(loaded.part_of(loaded.forces.shear.size), "F_h", "Force of the fastener on the plate")

    @cached_property
    def edges_stated(self) -> Term:
        """Whether the plate states any of `edges`, `edge_distance` and `width`."""
        return fact(bool(self._layer.edges) or self._layer.short_form, "edges stated", "The plate's edges are stated")

    @cached_property
    def edge_distance(self) -> Term:
        """From each hole's centre to the nearest free edge. In the short form, the sides count too."""
        loaded, about = self._loaded, ("e", f"From the hole's centre to the nearest edge of {self.name}")
        if not self._layer.short_form:
            return loaded.measured(loaded.shape.margins.min(axis=(0, 1))[None], LENGTH, *about)
        outlines, index = loaded.facing
        nearest = np.array([np.minimum(o.end - o.along, o.side_distance) for o in outlines])[index[:, 0]]
        unsheared = np.minimum(self._layer.edge_distance or np.nan, (self._layer.width or np.nan) / 2)
        nearest = np.where(loaded.load.in_plane, nearest, unsheared)
        return with_gaps(loaded.measured(nearest, LENGTH, *about), loaded.bent)

    @cached_property
    def stated_edge_distance(self) -> Term:
        """The same over the edges that are stated, so that a hole too near one fails although another is missing."""
        if self.edge_distance.known or not self._loaded.group.placed:
            return self.edge_distance
        nearest = np.fmin.reduce(self._loaded.shape.margins, axis=(0, 1), initial=self._layer.edge_distance or np.inf)
        return self._loaded.measured(
            nearest[None], LENGTH, "e", f"From the hole's centre to a stated edge of {self.name}"
        )

    @cached_property
    def clear_distance(self) -> Term:
        """The metal from each hole to the edge or the next hole, along the push; infinite where there is neither."""
        return self.clear_ahead()

    def clear_ahead(self, allowance: Operand = 0) -> Term:
        """The same as `clear_distance`, with each hole wider by the allowance."""
        loaded, extra = self._loaded, float(lift(allowance))
        about = ("a", f"Clear metal ahead of the hole in {self.name}", "No edge or hole lies ahead of the fasteners.")
        if self._layer.short_form:
            to_edge = raw(self.directions[0].end_distance) - loaded.shape.holes.radii
        else:
            to_edge = loaded.shape.clear_to_edge(loaded.forces.secants, loaded.sign)
        if not loaded.group.placed:
            return with_gaps(loaded.measured(to_edge, LENGTH, *about), gap(True, UNPLACED))
        to_holes = loaded.clear_to_holes
        clear = np.minimum(to_edge - extra / 2, to_holes - extra) if extra else np.minimum(to_edge, to_holes)
        return with_gaps(loaded.measured(clear, LENGTH, *about), (*loaded.bent, *gaps_of(self.hole_force)))

    @cached_property
    def can_tear_out(self) -> Term:
        """Whether an edge or a hole lies ahead of each fastener."""
        return bounded(self.clear_distance, "blocked", "An edge or a hole lies ahead")

    @cached_property
    def directions(self) -> list[Direction]:
        """The directions in which to check it: x and y, or in the short form that of the force."""
        return [Direction(self._loaded, axis) for axis in ([None] if self._layer.short_form else [0, 1])]

    @cached_property
    def cuts(self) -> list[Cut]:
        """The cuts on which to check bending and shear."""
        return list(cuts(self._loaded))

    def whitmore_sections(self, compression: bool = False) -> list[WhitmoreSection]:
        """The sections that carry the force away from the holes: behind them in tension, or ahead in compression."""
        return list(whitmore_sections(self._loaded, compression))

    @cached_property
    def alternating(self) -> "Plate":
        """The plate under half the difference between the two ends of the fatigue cycle."""
        return Plate(self._batch, self._batch.alternating, self._index, self._fields)

    @cached_property
    def mean(self) -> "Plate":
        """The plate under the mean of the two ends of the cycle."""
        return Plate(self._batch, self._batch.mean, self._index, self._fields)


def plate_indices(batch: Batch) -> list[int | None]:
    """The layers that are not washers, or None to stand in where there are no plates."""
    indices: list[int | None] = [i for i, layer in enumerate(batch.assembly.joint.layers) if layer.side != "washer"]
    return indices or [None]
