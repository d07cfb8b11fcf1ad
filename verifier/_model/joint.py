"""A joint as the user stated it. None means not stated: the defaults belong to the mechanics, which report them."""

import datetime
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

import numpy as np
from attrs import field, frozen

from verifier._errors import Place
from verifier._model.loads import Floats, Loads
from verifier._model.materials import Material
from verifier._model.slots import standard_slot
from verifier._model.threads import Size
from verifier._terms.units import Units

EDGES = ("left", "right", "bottom", "top")
NUT_FACTORS = {"black": 0.30, "zinc": 0.20, "lubricated": 0.18, "cadmium": 0.16}
Point = tuple[float, float]
Role = Literal["joints", "loads", "mapping", "load_table", "load_mapping", "ruleset", "plugin"]


@frozen(kw_only=True)
class Pattern:
    """Where the fasteners stand. `points` is None where only their number is known."""

    count: int
    points: tuple[Point, ...] | None = None
    circle_diameter: float | None = None
    rows: int | None = None
    columns: int | None = None
    row_spacing: float | None = None
    column_spacing: float | None = None

    @classmethod
    def counted(cls, count: int, circle_diameter: float | None = None) -> "Pattern":
        if circle_diameter is None:
            return cls(count=count, points=((0.0, 0.0),) if count == 1 else None)
        turns = [2 * math.pi * i / count for i in range(count)]
        radius = circle_diameter / 2
        points = tuple((round(math.cos(a), 15) * radius + 0.0, round(math.sin(a), 15) * radius + 0.0) for a in turns)
        return cls(count=count, points=points, circle_diameter=circle_diameter)

    @classmethod
    def grid(cls, rows: int, columns: int, row_spacing: float | None, column_spacing: float | None) -> "Pattern":
        """Numbered along each row from the left, bottom row first."""
        xs = [(i - (columns - 1) / 2) * (column_spacing or 0) for i in range(columns)]
        ys = [(i - (rows - 1) / 2) * (row_spacing or 0) for i in range(rows)]
        return cls(
            count=rows * columns,
            points=tuple((x, y) for y in ys for x in xs),
            rows=rows,
            columns=columns,
            row_spacing=row_spacing,
            column_spacing=column_spacing,
        )


@frozen(kw_only=True)
class Section:
    """A further cut through a plate, square to `axis` (0 for x, 1 for y) at `position`."""

    name: str
    axis: int
    position: float
    depth: float


@frozen
class Stem:
    """A web or a leg that stands on a plate, square to `axis` (0 for x, 1 for y), with its middle at `position`."""

    axis: int
    position: float
    thickness: float


@frozen(kw_only=True)
class Layer:
    """A plate or washer of the stack. `edges` holds the stated ones only, infinite where the plate runs on."""

    name: str
    thickness: float
    material: Material | None = None
    side: str | None = None
    tapped: bool = False
    edges: Mapping[str, float] = field(factory=dict)
    edge_distance: float | None = None
    width: float | None = None
    sections: tuple[Section, ...] = ()
    hole_diameter: float | None = None
    held: tuple[str, ...] = ()
    buckling_length: float | None = None
    stem_x: float | None = None
    stem_y: float | None = None
    stem_thickness: float | None = None
    stem_weld: float | None = None
    stem_radius: float | None = None
    stem_kind: str | None = None
    shape_kind: str | None = None
    shape_area: float | None = None
    shape_centroid: float | None = None
    slot_kind: str | None = None
    slot_along: str | None = None
    slot_length: float | None = None
    fields: Mapping[str, Any] = field(factory=dict)
    place: Place = field(factory=Place, eq=False)

    @property
    def short_form(self) -> bool:
        return self.edge_distance is not None or self.width is not None

    @property
    def stem(self) -> Stem | None:
        if self.stem_thickness is None:
            return None
        if self.stem_x is not None:
            return Stem(0, self.stem_x, self.stem_thickness)
        if self.stem_y is not None:
            return Stem(1, self.stem_y, self.stem_thickness)
        return None


@frozen
class Preload:
    """A force, or a share of the proof load. `word` is the name that it was given by, if any."""

    kind: Literal["force", "share"]
    amount: float
    word: str = ""


@frozen(kw_only=True)
class JointSpec:
    """One joint. `size` is its nominal fastener and `sizes` has one for each point."""

    id: str
    size: Size
    sizes: tuple[Size, ...]
    grade: Material
    pattern: Pattern
    layers: tuple[Layer, ...]
    loads: Loads
    units: Units
    description: str = ""
    tags: tuple[str, ...] = ()
    bolt_length: float | None = None
    thread_length: float | None = None
    """Infinite for a fully threaded screw."""
    nut_height: float | None = None
    threads_in_shear_plane: bool | None = None
    hole_diameter: float | None = None
    pivots: Mapping[str, float] = field(factory=dict)
    distribution: str = "elastic"
    preload: Preload | None = None
    torque: float | None = None
    torque_tolerance: float | None = None
    nut_factor: float | str | None = None
    preload_scatter: float | None = None
    relaxation: float | None = None
    temperature_rise: float | None = None
    temperature_drop: float | None = None
    threads: str | None = None
    shear_transfer: str = "bearing"
    friction: float | None = None
    joint_constant: float | None = None
    bolt_stiffness: float | None = None
    member_stiffness: float | None = None
    stiffness_method: str = "frustum"
    gasket: bool = False
    design_factor: float | None = None
    checked_elsewhere: tuple[str, ...] = ()
    """The modes that the joint, or the project table of its file, declares as checked by other means."""
    serves: tuple[str, ...] = ()
    """The locations in load tables that this one detail serves."""
    doubts: tuple[str, ...] = ()
    """What leaves the reading of its loads in doubt, each with the line to add. Any of these makes it incomplete."""
    fields: Mapping[str, Any] = field(factory=dict)
    place: Place = field(factory=Place, eq=False)

    @property
    def locations(self) -> str:
        """The key of this name, as reports and records list it."""
        return ", ".join(self.serves)

    @property
    def distinct_sizes(self) -> tuple[Size, ...]:
        if self.sizes.count(self.sizes[0]) == len(self.sizes):
            return self.sizes[:1]
        return tuple(dict.fromkeys(self.sizes))

    @property
    def tapped(self) -> bool:
        return bool(self.layers) and self.layers[-1].tapped

    @property
    def passed_through(self) -> float:
        """The thickness of all layers that have a clearance hole."""
        return sum(layer.thickness for layer in self.layers if not layer.tapped)

    def offsets(self) -> Floats:
        """Each fastener's x and y from the centroid of the shank areas; 0 where only a count is known."""
        points = np.array(self.pattern.points or [(0.0, 0.0)] * self.pattern.count, dtype=float)
        areas = np.array([size.diameter**2 for size in self.sizes])
        offsets: Floats = points - points[0] - areas / areas.sum() @ (points - points[0])
        return offsets

    def hole(self, size: Size) -> float:
        """The hole for a fastener of this size. A stated hole gives every size the same clearance."""
        if self.hole_diameter is not None:
            return self.hole_diameter + (size.diameter - self.size.diameter)
        return size.normal_hole

    def hole_in(self, layer: Layer, size: Size) -> float:
        """The same in one plate, which may state its own. Of a slot it is the width."""
        if layer.hole_diameter is not None:
            return layer.hole_diameter + (size.diameter - self.size.diameter)
        return self.hole(size)

    def hole_sizes(self, layer: Layer) -> Floats:
        """The size of each hole or slot of a plate along x and y, in a row for each fastener."""
        sizes = self.distinct_sizes
        holes = np.array([self._hole_size(layer, size) for size in sizes])
        if len(sizes) == 1:
            return holes.repeat(len(self.sizes), axis=0)
        return holes[list(map(sizes.index, self.sizes))]

    def largest_hole(self, layer: Layer) -> float:
        """The greatest size of any hole or slot of a plate."""
        return max([max(self._hole_size(layer, size)) for size in self.distinct_sizes])

    def _hole_size(self, layer: Layer, size: Size) -> Point:
        width = self.hole_in(layer, size)
        if layer.slot_kind is None:
            return width, width
        length = max(standard_slot(layer.slot_kind, size), width)
        if layer.slot_length is not None:
            length = layer.slot_length + (size.diameter - self.size.diameter)
        if layer.slot_along == "x":
            return length, width
        return width, length

    def sides(self) -> list[str | None]:
        """The side of each layer, with the default for two plates filled in."""
        sides = [layer.side for layer in self.layers]
        plates = [i for i, side in enumerate(sides) if side != "washer"]
        if len(plates) == 2:
            first, second = plates
            sides[first] = sides[first] or ("support" if sides[second] == "loaded" else "loaded")
            sides[second] = sides[second] or ("support" if sides[first] == "loaded" else "loaded")
        return sides

    def shear_planes(self) -> list[float] | None:
        """The depth of each shear plane under the head, or None where the sides do not tell.

        Across a packing, the deeper face counts.
        """
        depths: list[float] = []
        depth, previous = 0.0, None
        for layer, side in zip(self.layers, self.sides(), strict=True):
            if side is None:
                return None
            if side != "washer":
                if previous not in (None, side):
                    depths.append(depth)
                previous = side
            depth += layer.thickness
        return depths or None


@frozen(kw_only=True)
class Waiver:
    """An approved failure of one check in one joint, up to a utilisation and until the end of a day."""

    joint: str
    check: str
    reason: str
    approved_by: str
    expires: datetime.date
    max_utilisation: float
    part: str | None = None
    place: Place = field(factory=Place, eq=False)


@frozen
class Source:
    """A file that a run rests on, with the bytes that were read from it.

    `loads` and `mapping` are the files that the caller named. `load_table` is one that a joint file names, and
    `load_mapping` a mapping that a joint file names or that another mapping extends.
    """

    path: Path
    role: Role
    data: bytes = field(repr=False)
