import math
from collections.abc import Iterator

import numpy as np

from verifier import Fastener, Joint, Load, Margin, Plate, Term, ever, minimum, needs_bolt, quantity
from verifier_checks._layout import EDGES, OTHER_AXIS, for_each_bolt, has_stem, measured, positions, to_edges
from verifier_checks._steelwork import has_shape
from verifier_checks.aisc360._common import CODE, aisc_check
from verifier_checks.aisc360._tables import edge_distance, hole_size, slot_end_distance


def _slots(joint: Joint, fastener: Fastener, plate: Plate) -> Iterator[Margin]:
    axis = plate.stated("slot_along").value
    length = plate.hole_size(axis)
    least = slot_end_distance(fastener, plate.stated("slot_kind").value, length).named("e_min", "Least edge distance")
    if not fastener.x.known or plate.stated("edge_distance").known:
        yield Margin(capacity=plate.edge_distance, demand=least, note="The distance to an edge, from a slot.")
        return
    ahead = to_edges(fastener, [plate], axis)
    if np.isfinite(ahead).all():
        distance = measured(ahead, "e", "From the slot's centre to the edge that it points at")
        yield Margin(capacity=distance, demand=least, note="The distance to an edge, along a slot.")
    along = positions(fastener, axis)
    across = positions(fastener, OTHER_AXIS[axis])
    if len(along) == 1:
        return
    widths = for_each_bolt(hole_size(joint, fastener, plate, OTHER_AXIS[axis]), len(along))
    straight = for_each_bolt(length, len(along)) - widths
    between = np.maximum(np.abs(along[:, None] - along) - (straight[:, None] + straight) / 2, 0)
    gaps = np.hypot(between, across[:, None] - across) - (widths[:, None] + widths) / 2
    np.fill_diagonal(gaps, math.inf)
    clear = measured(gaps.min(axis=0), "s_clear", "Clear distance to the nearest slot")
    note = "The clear distance between slots."
    yield Margin(capacity=clear, demand=fastener.diameter, note=note, reference=f"{CODE} J3.4")


def _too_far(distance: Term, limit: Term, where: Term | bool, note: str) -> Margin:
    """It counts only where it fails, so that a pass shows the margin on the least distances."""
    return Margin(
        capacity=limit, demand=distance, where=(distance > limit) & where, note=note, reference=f"{CODE} J3.6"
    )


def _greatest(fastener: Fastener, plate: Plate, plates: list[Plate], load: Load) -> Iterator[Margin]:
    inch = ever(fastener.inch)
    nearest = min(to_edges(fastener, plates, axis).min() for axis in EDGES)
    if math.isfinite(nearest) and not plate.stated("edges").known:
        limit = minimum(12 * plate.thickness, quantity(6, "in") if inch else quantity(150, "mm"))
        distance = measured(nearest, "e_c", "From the bolts to the nearest edge of the parts in contact")
        yield _too_far(distance, limit.named("e_max", "Greatest edge distance"), True, "The nearest edge is too far.")
    shapes = all(has_shape(each) for each in plates)
    if shapes or any(has_stem(each) for each in plates) or not ever(load.sheared):
        return
    limit = minimum(24 * plate.thickness, quantity(12, "in") if inch else quantity(300, "mm"))
    limit = limit.named("s_max", "Greatest spacing along the force")
    for along in plate.directions:
        inner = (along.force > 0) & (along.pitch < quantity(math.inf, "mm"))
        yield _too_far(along.pitch, limit, inner, "The bolts stand too far apart along the force.")


@aisc_check("spacing", "Edge distance and spacing", "J3.4 to J3.6")
def spacing(joint: Joint, fastener: Fastener, plate: Plate, plates: list[Plate], load: Load) -> Iterator[Margin]:
    """Centres stand 2⅔·d apart, and keep the distance of Table J3.4 from every edge; more for an oversize hole or slot.

    Slots leave a clear distance of d, as round holes then do. The table's note allows a smaller edge distance if the
    strength checks hold: use a waiver for that. By J3.6 the nearest edge lies within 12·t and 6 in of the bolts, and
    the spacing along the force is at most 24·t and 12 in, except between two shapes or beside a `stem`. The closer
    spacing of unpainted weathering steel is not covered.
    """
    needs_bolt(fastener, CODE)
    edge = edge_distance(joint, fastener, plate).named("e_min", "Least edge distance")
    centres = (8 * fastener.diameter / 3).named("s_min", "Least distance between centres")
    yield Margin(capacity=plate.edge_distance, demand=edge, note="The distance to an edge.", reference=f"{CODE} J3.5")
    yield Margin(capacity=joint.spacing, demand=centres, note="The distance between centres.", reference=f"{CODE} J3.4")
    if plate.stated("slot_kind").known:
        yield from _slots(joint, fastener, plate)
    if fastener.x.known and joint.layers:
        yield from _greatest(fastener, plate, plates, load)
