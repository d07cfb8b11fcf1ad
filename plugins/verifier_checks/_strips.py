"""The safe bound for a plate under bolt tension that describes no stem.

The load is taken to enter along a line through its point, first square to x and then square to y, and along each held
edge. The bolts bend the plate about that line, each row in a strip of its own. A real stem has a thickness, which only
shortens the lever.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from verifier import (
    Fastener,
    Load,
    Margin,
    Plate,
    Requirement,
    Term,
    ever,
    incomplete,
    maximum,
    minimum,
    outside,
    skip_unless,
    solved,
    where,
)
from verifier_checks._flanges import PRYING
from verifier_checks._layout import (
    EDGES,
    IN_LINE,
    OTHER_AXIS,
    Floats,
    centroid,
    coordinate,
    extent,
    is_held,
    measured,
    positions,
    room_beside,
    states_all_edges,
)


class Strip(NamedTuple):
    """For each bolt, the bolts of its row on its side of the load. `before` and `after` are the room beside the row."""

    tension: Term
    lever: Term
    before: Term
    after: Term

    def width(self, reach: Term) -> Term:
        """Where a yield line spreads no further than `reach` to either side of the row."""
        return minimum(self.before, reach) + minimum(self.after, reach)


def safe_bound(
    fastener: Fastener,
    plate: Plate,
    plates: Sequence[Plate],
    load: Load,
    tension: Term,
    resistance: Callable[[Strip], Term],
) -> Iterator[Margin | Requirement]:
    """A pass where each strip carries its bolts with no prying force. A miss shows nothing, so it is `incomplete`."""
    skip_unless(_has_edges(plate), "The plate has neither edges nor a stem, so its bending is not judged.")
    if not fastener.x.known or not (states_all_edges(plate) or plate.stated("edge_distance").known):
        reason = f'Prying in "{plate.name}" needs the places of the bolts, its four edges and its stem. Add them.'
        yield outside(tension > 0, reason, PRYING)
        return
    reason = f'Plate "{plate.name}" is too thin to rule out prying without knowing its web or leg. Add its stem.'
    for axis in ("x", "y"):
        if _runs_through(plate, axis):
            continue
        for point in _load_points(fastener, plate, load, axis):
            strip = _strip(fastener, plate, plates, tension, axis, point)
            capacity = resistance(strip)
            yield Margin(
                capacity=incomplete(capacity, capacity < strip.tension, reason, PRYING),
                demand=strip.tension,
                where=(tension > 0) & (strip.lever > fastener.diameter / 2),
                note=f"A safe bound, as no stem is stated: the lever runs along {axis} to where the load enters.",
            )


def _has_edges(plate: Plate) -> bool:
    return bool(plate.edges_stated) and not plate.stated("edges").known


def _runs_through(plate: Plate, axis: str) -> bool:
    """A plate that runs on at both ends of an axis is a member's flange. It bends that way only with its member."""
    return states_all_edges(plate) and all(map(math.isinf, extent([plate], axis)))


def _load_points(fastener: Fastener, plate: Plate, load: Load, axis: str) -> Iterator[Term]:
    """Each held edge, the centroid of the bolts, and where a pull acts beside it, but within the plate."""
    for edge in EDGES[axis]:
        if is_held(plate, edge) and math.isfinite(position := plate.stated(edge).value):
            yield measured(position, f"{axis}_h", "Held edge, where the load leaves")
    centre = measured(centroid(fastener, axis), f"{axis}_c", "Centroid of the bolts")
    yield centre
    moment = -load.my if axis == "x" else load.mx
    if not ever((load.fz > 0) & (moment != 0)):
        return
    point = where(load.fz > 0, centre + moment / load.fz, centre)
    lower, upper = extent([plate], axis)
    if math.isfinite(lower):
        point = maximum(point, measured(lower, f"{axis}_min", "Edge of the plate"))
    if math.isfinite(upper):
        point = minimum(point, measured(upper, f"{axis}_max", "Edge of the plate"))
    yield point.named(f"{axis}_F", "Where the pull acts, within the plate")


def _ends(plate: Plate, plates: Sequence[Plate], rows: Floats, axis: str) -> tuple[float, float]:
    """The short form gives no sides, so there the least distance to an edge counts all round."""
    if states_all_edges(plate):
        return extent(plates, axis)
    margin = plate.stated("edge_distance").value
    if plate.stated("width").known and plate.stated("width").value > np.ptp(rows):
        margin = min(margin, (plate.stated("width").value - np.ptp(rows)) / 2)
    return rows[0] - margin, rows[-1] + margin


def _strip(fastener: Fastener, plate: Plate, plates: Sequence[Plate], tension: Term, axis: str, point: Term) -> Strip:
    along = positions(fastener, OTHER_AXIS[axis])
    ordered = np.sort(along)
    starts = ordered[np.append(True, np.diff(ordered) > IN_LINE)]
    row_of = np.searchsorted(starts, along, side="right") - 1
    rows = np.bincount(row_of, along) / np.bincount(row_of)  # The mean place of the bolts in each
    same_row = (row_of[:, None] == row_of).astype(float)
    before, after = room_beside(rows, *_ends(plate, plates, rows, OTHER_AXIS[axis]))

    def over_strip(values: Any, levers: Any) -> Any:
        # Transposed, so that the loads run fastest in memory, as they do in the terms that this meets.
        ahead = np.ascontiguousarray(levers.T > 0)
        behind = np.ascontiguousarray(levers.T < 0)
        if len(levers) == 1:  # Each bolt is on one side under all loads.
            return ((same_row * np.where(ahead, ahead.T, behind.T)) @ values.T).T
        return np.where(ahead, same_row @ (values.T * ahead), same_row @ (values.T * behind)).T

    levers = coordinate(fastener, axis) - point
    words = "of the bolts in this row, on this side of the load"
    total = solved(over_strip, tension, levers, symbol="ΣT", description=f"Tension {words}", unit="N")
    moments = tension * abs(levers)
    moment = solved(over_strip, moments, levers, symbol="ΣM", description=f"Tension times lever {words}", unit="N*mm")
    room = "the row to the plate's end, or half way to the next"
    return Strip(
        tension=total,
        lever=where((total > 0) & (levers != 0), moment / total, 0).named("m", "Lever to the point of the load"),
        before=measured(before[row_of], "s_1", f"Back from {room}"),
        after=measured(after[row_of], "s_2", f"On from {room}"),
    )
