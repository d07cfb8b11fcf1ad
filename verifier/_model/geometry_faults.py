"""Geometry that cannot be built."""

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from verifier._errors import Fault, listing
from verifier._model.edges import inside_edge
from verifier._model.joint import EDGES, JointSpec, Layer, Pattern, Point
from verifier._model.loads import Floats
from verifier._model.slots import longest_short_slot
from verifier._model.tolerances import SAME_POSITION
from verifier._terms.units import LENGTH

_MANY_LOADS = 1000
"""Beyond so many, directions are rounded to a milliradian, so that a long table has few to try."""
_FEW_FASTENERS = 40
"""Up to so many, plain Python tells sooner than NumPy that no two holes come near each other."""
_SLOT_ROUNDING = 0.2
"""In mm: a length in sixteenths of an inch, typed to two places."""


def geometry_faults(joint: JointSpec) -> list[Fault]:
    """Every reason why this joint could not be made."""
    checks = (_fastener_faults, _length_faults, _overlap_faults, _pivot_line_faults)
    faults = [Fault(joint.place, message) for check in checks for message in check(joint)]
    for layer in joint.layers:
        faults += [Fault(layer.place, message) for check in _LAYER_FAULTS for message in check(joint, layer)]
    return faults


def _shown(joint: JointSpec, length: float) -> str:
    return joint.units.show(length, LENGTH)


def _hole_radii(joint: JointSpec, layer: Layer) -> Floats:
    """Of a slot, half its length."""
    radii: Floats = joint.hole_sizes(layer).max(axis=1) / 2
    return radii


def _overlapping(points: Floats, sizes: Floats) -> str:
    """The pairs of holes or slots that meet, in words. `sizes` has their sizes along x and y."""
    radii = sizes.min(axis=1) / 2
    straight = sizes / 2 - radii[:, None]
    gaps = [np.abs(at[:, None] - at) - half[:, None] - half for at, half in zip(points.T, straight.T, strict=True)]
    apart = np.hypot(np.maximum(gaps[0], 0), np.maximum(gaps[1], 0))
    pairs = np.argwhere(np.triu(apart <= radii[:, None] + radii + SAME_POSITION, 1))
    if not len(pairs):
        return ""
    return listing(f"{i + 1} and {j + 1}" for i, j in pairs)


def _round_holes(joint: JointSpec) -> Floats:
    return np.array([(joint.hole(size),) * 2 for size in joint.sizes])


def _fastener_faults(joint: JointSpec) -> Iterator[str]:
    for size in joint.distinct_sizes:
        if misfit := joint.grade.misfit(size):
            yield misfit
        if size.kind != joint.size.kind:
            yield f"{size.name} and {joint.size.name} do not share load by area. Use one kind of fastener in a joint."
    yield from _diameter_faults(joint, joint.hole_diameter)
    if joint.size.kind != "bolt" and joint.tapped:
        yield f"a {joint.size.kind} has no thread for a tapped plate. Remove tapped, or use a bolt."


def _diameter_faults(joint: JointSpec, hole: float | None) -> Iterator[str]:
    size = joint.size
    if hole is not None and hole < size.diameter - SAME_POSITION:
        yield f"{size.name} does not go through a hole_diameter of {_shown(joint, hole)}. Make the hole larger."
    if hole is not None and hole >= 2 * size.diameter:
        yield f"a hole_diameter of {_shown(joint, hole)} is twice {size.name} or more. Check its value and unit."


def _length_faults(joint: JointSpec) -> Iterator[str]:
    length = joint.bolt_length
    if length is not None and joint.layers and length <= joint.passed_through + SAME_POSITION:
        yield (
            f"a bolt_length of {_shown(joint, length)} does not reach through the grip of "
            f"{_shown(joint, joint.passed_through)}. Use a longer bolt."
        )
    if joint.threads_in_shear_plane is False and _thread_reaches_shear_plane(joint):
        yield "threads_in_shear_plane is false, but the thread_length puts threads there. Correct one of them."


def _thread_reaches_shear_plane(joint: JointSpec) -> bool:
    """Whether the stated lengths show that it does."""
    if joint.thread_length == np.inf:
        return True
    if joint.thread_length is None or not joint.bolt_length:
        return False
    deepest_plane = max(joint.shear_planes() or [0.0])
    return joint.bolt_length - joint.thread_length < deepest_plane - SAME_POSITION


def _is_well_apart(pattern: Pattern, hole: float) -> bool:
    """Whether it is quickly seen that such holes stand clear of each other, by more than rounding could change."""
    least = hole + 2 * SAME_POSITION
    if pattern.rows:
        grid = ((pattern.rows, pattern.row_spacing), (pattern.columns, pattern.column_spacing))
        return all(lines == 1 or (spacing or 0) > least for lines, spacing in grid)
    distances = itertools.starmap(math.dist, itertools.combinations(pattern.points or (), 2))
    return pattern.count <= _FEW_FASTENERS and min(distances, default=math.inf) > least


def _overlap_faults(joint: JointSpec) -> Iterator[str]:
    points = joint.pattern.points
    if points is None or _is_well_apart(joint.pattern, max(map(joint.hole, joint.distinct_sizes))):
        return
    if pairs := _overlapping(np.array(points), _round_holes(joint)):
        yield f"holes overlap: {pairs}. Space them further apart than their diameter."


def _pivot_line_faults(joint: JointSpec) -> Iterator[str]:
    if joint.pattern.points is None or not joint.pivots:
        return
    points = np.array(joint.pattern.points)
    for edge, position in joint.pivots.items():
        if (inside_edge(points, edge, position) <= SAME_POSITION).all():
            yield f"no fastener lies inside the pivot at the {edge}, {_shown(joint, position)}. Give its coordinate."


def _material_faults(joint: JointSpec, layer: Layer) -> Iterator[str]:
    if layer.material and not layer.material.band(layer.thickness):
        yield (
            f"the catalogue has no strengths for {layer.material.name} at a thickness of "
            f"{_shown(joint, layer.thickness)}. State them in a [material.NAME] table."
        )


def _tapping_faults(joint: JointSpec, layer: Layer) -> Iterator[str]:
    if not layer.tapped:
        return
    if layer is not joint.layers[-1]:
        yield "only the last plate can be tapped. Put the stack in order, from the head."
    if layer.side == "washer" or len(joint.layers) == 1:
        yield "a tapped plate needs a plate above it, and cannot be a washer. List the whole stack, from the head."


def _pivot_faults(joint: JointSpec, layer: Layer) -> Iterator[str]:
    if layer.side == "washer":
        return
    for edge, pivot in joint.pivots.items():
        on_pivot = np.array([[pivot, pivot]])
        if edge in layer.edges and inside_edge(on_pivot, edge, layer.edges[edge]).item() < -SAME_POSITION:
            yield f"the pivot, at {_shown(joint, pivot)}, lies beyond this plate's {edge} edge. Put it on the plate."


def _short_form_faults(joint: JointSpec, layer: Layer) -> Iterator[str]:
    if layer.short_form and (layer.stem or layer.slot_kind):
        yield "a stem or a slot lies along x or y, which the short form does not know. Give the plate's edges."
    distance = layer.edge_distance
    if distance is not None and distance <= _hole_radii(joint, layer).max() + SAME_POSITION:
        yield f"at an edge_distance of {_shown(joint, distance)} the hole cuts the edge. Measure to its centre."
    if layer.width is not None and layer.width <= _width_of_holes(joint, layer) + SAME_POSITION:
        yield f"the holes cut the edges of a width of {_shown(joint, layer.width)}. Make the plate wider."


def _is_well_inside(points: Sequence[Point], hole: float, layer: Layer) -> bool:
    """Whether holes of this size would stand clear of every edge, by more than rounding could change."""
    xs = [x for x, _ in points]
    ys = [y for _, y in points]
    reach = hole / 2 + 2 * SAME_POSITION
    edge = layer.edges.get
    return (
        min(xs) - edge("left", -math.inf) > reach
        and edge("right", math.inf) - max(xs) > reach
        and min(ys) - edge("bottom", -math.inf) > reach
        and edge("top", math.inf) - max(ys) > reach
    )


def _edge_faults(joint: JointSpec, layer: Layer) -> Iterator[str]:
    if not joint.pattern.points or _is_well_inside(joint.pattern.points, joint.largest_hole(layer), layer):
        return
    points = np.array(joint.pattern.points)
    halves = joint.hole_sizes(layer) / 2
    for edge, position in layer.edges.items():
        toward_edge = halves[:, EDGES.index(edge) // 2]
        cut_off = np.flatnonzero(inside_edge(points, edge, position) <= toward_edge + SAME_POSITION)
        if len(cut_off):
            holes = listing(str(index + 1) for index in cut_off)
            yield (
                f"the {edge} edge, at {_shown(joint, position)}, cuts off hole {holes}."
                " Edges are coordinates, like the points: move the edge or the hole."
            )


def _own_hole_faults(joint: JointSpec, layer: Layer) -> Iterator[str]:
    if layer.hole_diameter is None and layer.slot_kind is None:
        return
    if layer.tapped:
        yield "a tapped plate has threads, not a hole of its own or a slot. Remove one or the other."
    yield from _diameter_faults(joint, layer.hole_diameter)
    width = joint.hole_in(layer, joint.size)
    if layer.slot_length is not None and layer.slot_length <= width + SAME_POSITION:
        yield (
            f"a slot of {_shown(joint, layer.slot_length)} is no longer than it is wide, {_shown(joint, width)}. "
            "Give its length from end to end."
        )
    if layer.slot_kind == "short" and layer.slot_length is not None:
        standard = longest_short_slot(joint.size)
        if layer.slot_length > standard + _SLOT_ROUNDING:
            yield f'a short slot for {joint.size.name} is at most {_shown(joint, standard)} long. Make its kind "long".'
    if not joint.pattern.points:
        return
    points = np.array(joint.pattern.points)
    if (pairs := _overlapping(points, joint.hole_sizes(layer))) and not _overlapping(points, _round_holes(joint)):
        yield f"this plate's holes overlap: {pairs}. Space them further apart than their size."


def _stem_faults(joint: JointSpec, layer: Layer) -> Iterator[str]:
    stem = layer.stem
    if stem is None:
        return
    where = f"the stem, at {'xy'[stem.axis]} = {_shown(joint, stem.position)},"
    middle = np.array([[stem.position, stem.position]])
    for edge in EDGES[2 * stem.axis : 2 * stem.axis + 2]:
        if edge in layer.edges and inside_edge(middle, edge, layer.edges[edge]).item() < -SAME_POSITION:
            yield f"{where} lies beyond this plate's {edge} edge. Put it on the plate."
    if not joint.pattern.points:
        yield "a stem needs to know where the holes are. Give points, a grid or a circle_diameter."
        return
    apart = np.abs(np.array(joint.pattern.points)[:, stem.axis] - stem.position)
    covered = np.flatnonzero(apart <= (stem.thickness + joint.hole_sizes(layer)[:, stem.axis]) / 2 + SAME_POSITION)
    if len(covered):
        holes = listing(str(index + 1) for index in covered)
        yield f"{where} stands on hole {holes}. Its x or y is the coordinate of its middle: move it or the hole."


def _shape_faults(joint: JointSpec, layer: Layer) -> Iterator[str]:
    if layer.shape_area is None:
        return
    if layer.shape_area <= layer.thickness * 2 * _hole_radii(joint, layer).max():
        yield "the shape's area is no more than one hole takes out of it. Check its value and unit."


def _width_of_holes(joint: JointSpec, layer: Layer) -> float:
    """The most width that the holes take up across any of the loads."""
    points = np.array(joint.pattern.points or [(0.0, 0.0)])
    radii = joint.hole_sizes(layer).min(axis=1) / 2
    forces = joint.loads.components[:, :2]
    forces = forces[forces.any(axis=1)]
    if len(points) == 1 or not len(forces):
        return float(2 * radii.max())
    digits = 3 if len(forces) > _MANY_LOADS else 12
    angles = np.unique(np.round(np.arctan2(forces[:, 1], forces[:, 0]), digits))
    across = np.outer(np.cos(angles), points[:, 1]) - np.outer(np.sin(angles), points[:, 0])
    widths = (across + radii).max(axis=1) - (across - radii).min(axis=1)
    return float(widths.max())


_LAYER_FAULTS = (
    _material_faults,
    _tapping_faults,
    _pivot_faults,
    _short_form_faults,
    _edge_faults,
    _own_hole_faults,
    _stem_faults,
    _shape_faults,
)
