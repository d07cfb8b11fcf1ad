"""Where the bolts stand in the plates, as bare arrays in mm with a value for each bolt."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from verifier import Fastener, Joint, Layer, Term, solved

Floats = NDArray[np.float64]

EDGES = {"x": ("left", "right"), "y": ("bottom", "top")}
OTHER_AXIS = {"x": "y", "y": "x"}
IN_LINE = 0.5
"""Bolts that stray less than this many mm from a line stand on it, as they do with typed coordinates."""


def coordinate(fastener: Fastener, axis: str) -> Term:
    return fastener.x if axis == "x" else fastener.y


def positions(fastener: Fastener, axis: str) -> Floats:
    return np.asarray(coordinate(fastener, axis).value[0], dtype=float)


def for_each_bolt(term: Term, count: int) -> Floats:
    """The bare values of a term that no load changes."""
    return np.array(np.broadcast_to(term.value, (1, count))[0], dtype=float)


def area_shares(fastener: Fastener) -> Floats:
    areas = for_each_bolt(fastener.shank_area, len(positions(fastener, "x")))
    return areas / float(areas.sum())


def centroid(fastener: Fastener, axis: str) -> float:
    return float(area_shares(fastener) @ positions(fastener, axis))


def measured(values: ArrayLike, symbol: str, description: str, unit: str = "mm") -> Term:
    """One number, or one for each bolt, as a fixed input of the working."""
    array = np.asarray(values, dtype=float)
    if array.ndim:
        array = array[None]
    return solved(lambda: array, symbol=symbol, description=description, unit=unit)


def extent(plates: Sequence[Layer], axis: str) -> tuple[float, float]:
    """Between which coordinates all of these plates lie on each other. An edge that is not stated sets no limit."""
    lower, upper = ([plate.stated(edge) for plate in plates] for edge in EDGES[axis])
    return (
        max((edge.value for edge in lower if edge.known), default=-math.inf),
        min((edge.value for edge in upper if edge.known), default=math.inf),
    )


def states_all_edges(plate: Layer) -> bool:
    return all(plate.stated(edge).known for edge in (*EDGES["x"], *EDGES["y"]))


def is_held(plate: Layer, edge: str) -> bool:
    held = plate.stated("held")
    return held.known and edge in held.value


def has_pivot(joint: Joint) -> bool:
    return any(joint.stated(f"pivot_{edge}").known for edge in (*EDGES["x"], *EDGES["y"]))


def has_stem(plate: Layer) -> bool:
    return plate.stated("stem_thickness").known


def room_beside(rows: Floats, lower: float, upper: float) -> tuple[Floats, Floats]:
    """Before and after each of these sorted rows: half the way to the next, or all of it to the end."""
    halves = np.diff(rows) / 2
    return np.append(rows[0] - lower, halves), np.append(halves, upper - rows[-1])


def to_edges(fastener: Fastener, plates: Sequence[Layer], axis: str) -> Floats:
    """From each bolt along an axis to the nearest edge of any of these plates; infinite where they have none."""
    lower, upper = extent(plates, axis)
    along = positions(fastener, axis)
    return np.minimum(along - lower, upper - along)
