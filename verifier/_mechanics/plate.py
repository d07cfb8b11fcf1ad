"""The geometry of one plate, which no load changes."""

import math
from functools import reduce
from typing import NamedTuple

import numpy as np

from verifier._mechanics.arrays import Mask
from verifier._mechanics.caching import cached_property, shared
from verifier._mechanics.clearance import Neighbours, between_slots, to_edge
from verifier._mechanics.group import UNPLACED, Group
from verifier._mechanics.outline import Outline
from verifier._mechanics.paths import UNKNOWN_SECTION, CutSection
from verifier._model.joint import EDGES, JointSpec, Layer, Section, Stem
from verifier._model.loads import Floats
from verifier._model.tolerances import SAME_SIZE

_MAX_KEPT_OUTLINES = 10_000
"""Every load of a long table may have its own direction, and memory must not grow with the table."""
_FAR_SIDE = 3
"""Holes stand along one edge of a plate where the other is more than so many times as far away."""


class Holes(NamedTuple):
    """The holes of one plate, in the order of the fasteners.

    Each has a row in `points` with its x and y, and one in `halves` with half its size along x and y.
    """

    points: Floats
    halves: Floats

    @property
    def radii(self) -> Floats:
        """Of a slot, the radius of its ends."""
        radii: Floats = np.minimum(self.halves[:, 0], self.halves[:, 1])
        return radii

    @property
    def slotted(self) -> bool:
        return bool((self.halves[:, 0] != self.halves[:, 1]).any())


class Span(NamedTuple):
    """Two coordinates on one axis: infinite where the plate runs on, and NaN where its edge is not stated."""

    low: float
    high: float

    @property
    def runs_on(self) -> bool:
        return math.isinf(self.low) or math.isinf(self.high)

    @property
    def finite(self) -> bool:
        """Whether both ends are known edges."""
        return math.isfinite(self.low) and math.isfinite(self.high)

    @property
    def length(self) -> float:
        return self.high - self.low


class Wing(NamedTuple):
    """The part of a plate on one side of its stem."""

    name: str
    fasteners: Mask
    shape: "PlateShape"


@shared
def _outlines_of(points: Floats, halves: Floats, edges: Floats) -> list[list[Outline]]:
    """By axis, and by the edge that the plate is pushed toward. `edges` has the two free ones of each axis."""
    by_axis = []
    for axis in (0, 1):
        along = points[:, axis]
        across = points[:, 1 - axis]
        sizes = halves[:, ::-1] if axis else halves
        ends = Span(*edges[axis].tolist())
        sides = Span(*edges[1 - axis].tolist())
        by_axis.append(
            [
                Outline(-along, across, sizes, -ends.low, sides.low, sides.high),
                Outline(along, across, sizes, ends.high, sides.low, sides.high),
            ]
        )
    return by_axis


class PlateShape:
    """One plate's edges, holes and stem, and every measure that follows from them.

    The views ask this class, and read neither the layer's edges nor the group's holes. An axis is 0 for x and 1 for y.
    Nothing tears out through a held edge, nor through a stem that has all the holes on one side. So the plate counts
    as running on there, and `anchors` has where it is held.
    """

    def __init__(self, layer: Layer, group: Group, holes: Holes | None = None, stem: Stem | None = None) -> None:
        """By default the holes are the joint's, and the stem is the stated one."""
        self.layer = layer
        self.group = group
        self.holes = holes or Holes(group.points, group.radii[:, None].repeat(2, axis=1))
        self.stem = stem or layer.stem
        self._edges = [float(layer.edges.get(edge, math.nan)) for edge in EDGES]
        self.anchors = {EDGES.index(edge): layer.edges[edge] for edge in layer.held} | self._stem_face()
        """The coordinate at which the load leaves, by the index of that side in `EDGES`."""
        free = [(-math.inf, math.inf)[i % 2] if i in self.anchors else edge for i, edge in enumerate(self._edges)]
        self._spans = (Span(*free[:2]), Span(*free[2:]))
        self._facing: dict[tuple[float, float], Outline] = {}
        self._drilled: PlateShape | None = None

    def _stem_face(self) -> dict[int, float]:
        if self.stem is None:
            return {}
        below = self.holes.points[:, self.stem.axis] < self.stem.position
        if below.all():
            return {2 * self.stem.axis + 1: self.stem.position - self.stem.thickness / 2}
        if not below.any():
            return {2 * self.stem.axis: self.stem.position + self.stem.thickness / 2}
        return {}

    def with_own_holes(self, joint: JointSpec) -> "PlateShape":
        """The same plate with the holes or slots that it states."""
        if self.layer.hole_diameter is None and self.layer.slot_kind is None:
            return self
        if self._drilled is None:
            holes = Holes(self.group.points, joint.hole_sizes(self.layer) / 2)
            self._drilled = PlateShape(self.layer, self.group, holes)
        return self._drilled

    @cached_property
    def wings(self) -> list[Wing]:
        """The two parts beside a stem or a flange's web that stands between the holes; else none."""
        stem = self.stem or self._web
        if stem is None:
            return []
        below = self.holes.points[:, stem.axis] < stem.position
        if below.all() or not below.any():
            return []
        names = (("left of", "right of"), ("below", "above"))[stem.axis]
        return [
            Wing(f"{name} the stem", own, PlateShape(self.layer, self.group, self._holes_of(own), stem))
            for name, own in zip(names, (below, ~below), strict=True)
        ]

    def _holes_of(self, fasteners: Mask) -> Holes:
        return Holes(self.holes.points[fasteners], self.holes.halves[fasteners])

    @property
    def _web(self) -> Stem | None:
        """A flange with both its tips stated has a web along its middle, unless a hole stands there."""
        if self.layer.shape_kind not in ("tee", "flange") or len(self.member_axes) > 1:
            return None
        axis = 1 - self.member_axes[0]
        tips = self.along(axis)
        if not tips.finite:
            return None
        middle = (tips.low + tips.high) / 2
        if (np.abs(self.holes.points[:, axis] - middle) <= self.holes.halves[:, axis]).any():
            return None
        return Stem(axis, middle, 0.0)

    @cached_property
    def member_axes(self) -> list[int]:
        """The axes along which the member of a plate with a `shape` may run; none without one."""
        if self.layer.shape_kind is None:
            return []
        if self.stem:
            return [1 - self.stem.axis]
        return [axis for axis in (0, 1) if self.along(axis).runs_on] or [0, 1]

    def extent(self, axis: int) -> Span:
        """The stated edges at the two ends of an axis, whether they are free or held."""
        return Span(*self._edges[2 * axis : 2 * axis + 2])

    def _leaves_at(self, axis: int, end: int) -> bool:
        """Whether the plate runs on or is held at the lower (0) or upper (1) end of an axis."""
        return math.isinf(self.extent(axis)[end]) or EDGES[2 * axis + end] in self.layer.held

    def compressed(self, axis: int, end: int) -> bool:
        """Whether a push toward this end meets the place where the load leaves, with a free edge behind it."""
        return self._leaves_at(axis, end) and not self._leaves_at(axis, 1 - end)

    def may_press(self, axis: int, end: int) -> bool:
        """Whether a push toward this end may compress the plate, as it may if nothing says where the load leaves."""
        return math.isinf(self.along(axis)[end]) or not self.runs_on

    def may_pull(self, axis: int, end: int) -> bool:
        """Whether a push toward this end may stretch a flat plate behind the holes.

        Two holes alone hand their force sideways in shear instead, and so does one line along an edge, as at the end
        of a beam.
        """
        if len(self.holes.points) <= 2:
            return False
        if self.layer.short_form:
            return True
        if self.wings or not math.isfinite(self.along(axis)[end]) or (self.stem and self.stem.axis != axis):
            return False
        outline = self.outline(axis)
        near, far = sorted(outline.side_margins)
        if len(outline.lines) == 1 and far > _FAR_SIDE * near:
            return False
        return self.may_press(axis, 1 - end)

    @cached_property
    def in_lines(self) -> bool:
        """Whether every hole has another exactly in line with it along x, or every hole along y."""
        for coordinates in self.holes.points.T:
            apart = np.diff(np.sort(coordinates), prepend=-np.inf, append=np.inf) > SAME_SIZE
            if not (apart[:-1] & apart[1:]).any():
                return True
        return False

    def along(self, axis: int) -> Span:
        """The free edges at the two ends of an axis."""
        return self._spans[axis]

    def across(self, axis: int) -> Span:
        """The edges at the two sides of an axis."""
        return self._spans[1 - axis]

    @property
    def runs_on(self) -> bool:
        """Whether the plate runs on in any direction."""
        return any(span.runs_on for span in self._spans)

    @property
    def unstated(self) -> str:
        """What to add where a distance is NaN."""
        layer = self.layer
        if not self.group.placed and (layer.edges or layer.short_form):
            return UNPLACED
        if layer.short_form:
            key = "edge_distance" if layer.width else "width"
            return f'Plate "{layer.name}" needs {key}. Add it.'
        if not layer.edges:
            return f'Plate "{layer.name}" has no edges. Add edges ("none" if it runs on), or edge_distance and width.'
        absent = ", ".join(edge for edge in EDGES if edge not in layer.edges)
        return f'Plate "{layer.name}" lacks these edges: {absent}. Add each, or "none" where it runs on.'

    @cached_property
    def margins(self) -> Floats:
        """From each hole's centre to the edges, by axis, lower or upper edge, and hole."""
        coordinates = zip(self.holes.points.T, self._spans, strict=True)
        return np.array([[centres - span.low, span.high - centres] for centres, span in coordinates])

    def clear_to_edge(self, secants: tuple[Floats, Floats], sign: int) -> Floats:
        """The metal from each hole to the edge, along a direction (+1) or against it (-1).

        `secants` are 1 over the x and the y of its unit vector.
        """
        radii = self.holes.radii
        ways = []
        for axis, span in enumerate(self._spans):
            if not (math.isinf(span.low) and math.isinf(span.high)):
                behind, ahead = self.margins[axis, ::sign] - (self.holes.halves[:, axis] - radii)
                ways.append(to_edge(secants[axis], behind, ahead))
        if not ways:
            return np.full_like(secants[0], np.inf)
        clear: Floats = reduce(np.minimum, ways)
        clear -= radii
        return clear

    def clear_to_holes(self, ux: Floats, uy: Floats, loads: int) -> Floats:
        """The metal from each hole to the next in a unit direction, for some of so many loads."""
        if self.holes.slotted:
            return between_slots(self.holes.points, self.holes.halves, ux, uy)
        return self._neighbours.clear(ux, uy, loads).ahead

    @cached_property
    def _neighbours(self) -> Neighbours:
        return Neighbours(self.holes.points, self.holes.radii)

    def outlines(self, axis: int) -> list[Outline]:
        """The outline when the plate is pushed toward the lower edge of an axis, and toward the upper."""
        return self._outlines[axis]

    def outline(self, axis: int) -> Outline:
        """The outline whose `along` and `across` are the joint's own coordinates."""
        return self._outlines[axis][1]

    @cached_property
    def _outlines(self) -> list[list[Outline]]:
        return _outlines_of(self.holes.points, self.holes.halves, self._spans)

    def facing(self, ux: float, uy: float) -> Outline:
        """The short form's outline for a push in this direction: the end lies ahead, and the width is centred."""
        if (ux, uy) not in self._facing:
            if len(self._facing) > _MAX_KEPT_OUTLINES:
                self._facing.clear()
            self._facing[ux, uy] = self._short_form_outline(ux, uy)
        return self._facing[ux, uy]

    def _short_form_outline(self, ux: float, uy: float) -> Outline:
        along, across = (self.group.offsets @ np.array([[ux, -uy], [uy, ux]])).T
        end = along.max() + (self.layer.edge_distance or math.nan)
        middle = (across.min() + across.max()) / 2
        half_width = (self.layer.width or math.nan) / 2
        return Outline(along, across, self.holes.halves, end, middle - half_width, middle + half_width)

    def span_of(self, section: Section) -> Span:
        """The ends of a stated section. It is centred on the plate, or on the pattern if the plate has no middle."""
        sides = self.extent(1 - section.axis)
        middle = self.group.centroid[1 - section.axis]
        if sides.finite:
            middle = (sides.low + sides.high) / 2
        return Span(middle - section.depth / 2, middle + section.depth / 2)

    def cut(self, axis: int, position: float, span: Span, allowance: float) -> CutSection:
        """The straight cut square to an axis, less its holes, each wider by the allowance."""
        if math.isnan(span.low + span.high):
            return UNKNOWN_SECTION
        return self.outline(axis).cut(position, span.low, span.high, allowance)
