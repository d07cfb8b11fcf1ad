"""What EN 1993 and AISC 360 have in common. Each code gives its own strengths."""

import math
from collections.abc import Iterator

from verifier import (
    Bolt,
    Cut,
    Fastener,
    Joint,
    Load,
    Margin,
    Mode,
    Plate,
    Requirement,
    Term,
    ever,
    maximum,
    outside,
)

_TABLE_ROUNDING = 0.995
"""Tables print a pretension to the nearest kN or kip, so a stated one may lie this far below the formula's."""
FACTORED_CYCLE = 'Fatigue is judged on service loads. Move cycles_from to a load with level = "service".'


def declares_hole(joint: Joint, kind: str) -> bool:
    stated = joint.field("hole_type")
    return stated.known and bool(stated == kind)


def has_shape(plate: Plate) -> bool:
    return plate.stated("shape_kind").known


def states_shear_lag(plate: Plate) -> bool:
    shear_lag = plate.field("shear_lag")
    return shear_lag.known and bool(shear_lag < 1)


def stem_along(plate: Plate) -> str:
    """The axis along which the plate's stem runs; empty without one."""
    if plate.stated("stem_x").known:
        return "y"
    return "x" if plate.stated("stem_y").known else ""


def widest_hole(plates: list[Plate]) -> Term:
    return maximum(*(plate.hole_diameter for plate in plates))


def common_limits(joint: Joint, bolt: Bolt, plates: list[Plate], oversize: Term) -> Iterator[Requirement]:
    """What neither steel code is implemented for. `oversize` is what the hole's diameter shows."""
    if declares_hole(joint, "oversize"):
        yield outside(~oversize, 'hole_type is "oversize", but the hole is of normal size. State its hole_diameter.')
    if joint.tapped:
        reason = "The threads of a tapped hole are not covered. Use a nut, or a ruleset that checks stripping."
        yield outside(bolt.pulled | joint.friction_grip | joint.preloaded, reason, "thread-stripping")
    for plate in plates:
        if plate.material.known:
            reason = f'Plate "{plate.name}" is not of ductile carbon steel, which the code is for. Use another ruleset.'
            yield outside(plate.brittle | ~plate.carbon_steel, reason)


def open_sided(plate: Plate, load: Load) -> Term | bool:
    """Where a force runs along a plate that may be part of a member, and has no edge at a side to give it an area."""
    if not ever(load.sheared) or has_shape(plate) or stem_along(plate) or plate.stated("held").known:
        return False
    crossing = [(direction.force > 0) & ~direction.bounded for direction in plate.directions]
    return crossing[0] | crossing[-1]


def two_in_line(fastener: Fastener, joint: Joint, plate: Plate, load: Load) -> Term | bool:
    """Where two bolts behind each other pull a flat plate that is wider than their Whitmore section."""
    if not (ever(load.sheared) and fastener.x.known and joint.count == 2) or has_shape(plate) or stem_along(plate):
        return False
    pulled = []
    for direction in plate.directions:
        wider = direction.gross_width > 2 * direction.length * math.tan(math.radians(30))
        pulled.append((direction.force > 0) & (direction.rows == 2) & wider & direction.blocks()[0].exists)
    return pulled[0] | pulled[-1]


def _is_welded(plate: Plate) -> bool:
    """A stem is, unless it is rolled with the plate."""
    kind = plate.stated("stem_kind")
    rolled = plate.stated("stem_radius").known or has_shape(plate) or (kind.known and bool(kind == "angle"))
    return plate.stated("held").known or plate.stated("stem_weld").known or (bool(stem_along(plate)) and not rolled)


def _may_be_pushed(plate: Plate) -> Term:
    sections = plate.whitmore_sections(compression=True)
    return sections[0].loaded | sections[-1].loaded


DETAIL_MODES = [
    Mode("welds", "Welds at a held edge or a stem, and the member beyond them", occurs=_is_welded),
    Mode("buckling", "Buckling of a plate in compression", key="buckling_length", occurs=_may_be_pushed),
    Mode("slot", "A plate with slots", key="slot_kind"),
    Mode(
        "lateral-buckling",
        "Buckling under a moment in the plane of a plate with a buckling_length",
        occurs=lambda plate, load: (load.mz != 0) & plate.stated("buckling_length").known,
    ),
]
"""They hold under every method."""


def is_long(joint: Joint, load: Load, limit: Term) -> Term | bool:
    """Where the end bolts take more than their share."""
    if not load.pattern_length.known:
        joint.assume("The joint is too short for a long-joint reduction, as a count alone does not place the bolts.")
        return False
    long = load.pattern_length > limit
    return long & joint.field("end_loaded") if ever(long) else False


def falls_short(joint: Joint, pretension: Term) -> Term:
    """Where a joint that states a preload states less than the code's."""
    return joint.preload_stated & (joint.preload < _TABLE_ROUNDING * pretension)


def slip_pretension(joint: Joint, pretension: Term, symbol: str) -> Term:
    """The code's pretension allows for scatter and relaxation, but not for a change of temperature."""
    if not joint.preload_stated:
        joint.assume("The bolts are tightened to the code's pretension, as no preload is stated.")
    elif joint.preloaded:
        joint.assume("Against slip, the code's own pretension and factors stand in for scatter and relaxation.")
    if joint.friction.known and joint.friction > 0.5:
        joint.assume("The slip factor is established by test, as it lies above the code's best surface class, 0.5.")
    if not ever(joint.thermal_loss > 0):
        return pretension
    return maximum(pretension - joint.thermal_loss, 0).named(symbol, "Pretension at the worse temperature")


def low_preload(joint: Joint, load: Load, pretension: Term, reference: str) -> Margin:
    note = "The stated preload is below the pretension that the code requires."
    short = load.sheared & falls_short(joint, pretension)
    return Margin(capacity=joint.preload, demand=pretension, where=short, note=note, reference=reference)


def non_uniform(plate: Plate, by_geometry: Term) -> Term:
    """Whether the tension across the back of a block is uneven. The plate's `block_tension` overrules."""
    stated = plate.field("block_tension")
    return stated == "non-uniform" if stated.known else by_geometry


def is_bent(plate: Plate, cut: Cut, load: Load) -> Term:
    """Where a cut carries more than the checks of tension alone and of shear alone see.

    A stated `shear_lag` stands for the eccentricity of a force along the plate.
    """
    if cut.section:
        return load.sheared
    bent = cut.moment > 0
    if states_shear_lag(plate):
        bent = bent & ((load.mz != 0) | (cut.shear_force > 0))
    return cut.loaded & (bent | ((cut.normal_force > 0) & (cut.shear_force > 0)))
