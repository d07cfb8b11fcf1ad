"""The spectra of a plate at its holes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from verifier import (
    Fastener,
    Incomplete,
    Joint,
    Load,
    Margin,
    Plate,
    Requirement,
    Term,
    ever,
    incomplete,
    maximum,
    where,
)
from verifier_checks._steelwork import declares_hole
from verifier_checks.fatigue._counting import Floats, Place
from verifier_checks.fatigue._curves import Curve
from verifier_checks.fatigue._damage import Spot
from verifier_checks.fatigue._steps import ShearSteps
from verifier_checks.fatigue._stresses import linear_spectrum
from verifier_checks.fatigue._working import judged

_OUT_OF_STEP = 0.01
"""Loads keep their proportions while what is left over stays under this share of the greatest, as after rounding."""


class Detail(NamedTuple):
    """How a code judges a plate: `curve` on its gross or net section, and `in_bending` on its net section.

    `allowance` widens each hole.
    """

    curve: Curve
    gross: bool
    in_bending: Curve
    allowance: Term | float = 0


def _not_covered(plate: Plate, reason: str) -> Requirement:
    return Requirement(holds=incomplete(True, True, reason, "plate-fatigue"), part=plate.name or None)


def _is_slotted(joint: Joint, plate: Plate) -> bool:
    return declares_hole(joint, "slotted") or ever(plate.hole_size("x") != plate.hole_size("y"))


def judged_plate(
    joint: Joint,
    plates: Sequence[Plate],
    index: int,
    detail: Detail,
    places: Sequence[Place],
    shear: ShearSteps,
    objection: str = "",
) -> Iterator[Margin | Requirement]:
    """`objection` says why the detail does not hold, which matters only if a stress varies in the plate."""
    plate = plates[index]
    try:
        signs = [_common_sign(shear, place) for place in places]
        if len(plate.directions) == 1 and any(sign is None for sign in signs):
            raise Incomplete(f'The force on "{plate.name}" turns. Give its edges, not edge_distance and width.')
        steps = _Steps(*shear.duty.steps(lambda plates, load: _terms(plates[index], load, detail)))
        spots = [spot for place, sign in zip(places, signs, strict=True) for spot in _spot(steps, detail, place, sign)]
    except Incomplete as stop:
        yield _not_covered(plate, str(stop))
        return
    if not spots:
        joint.assume(f'Fatigue of "{plate.name}" is not checked, as no varying force crosses it from edge to edge.')
    elif objection or _is_slotted(joint, plate):
        yield _not_covered(plate, objection or "The code has no category for a slotted hole.")
    else:
        yield from judged(joint, spots, plate.name)


class _Steps(NamedTuple):
    """Columns over the duty's steps: the size of the stress along each direction and in bending, and the load."""

    first: Floats
    second: Floats
    bending: Floats
    fx: Floats
    fy: Floats
    per_fastener: Floats


def _terms(plate: Plate, load: Load, detail: Detail) -> list[Term]:
    direct = []
    for direction in plate.directions:
        width = direction.gross_width if detail.gross else direction.net_width(detail.allowance)
        stress = direction.force / (plate.field("shear_lag") * width * plate.thickness)
        direct.append(where((direction.force > 0) & direction.bounded, stress, 0))
    bending = [
        where(
            cut.loaded & (cut.moment > 0),
            (cut.moment / cut.section_modulus + cut.normal_force / cut.net_depth(detail.allowance)) / plate.thickness,
            0,
        )
        for cut in plate.cuts
    ]
    return [direct[0], direct[-1], maximum(0, *bending), load.fx, load.fy, load.per_fastener]


def _common_sign(shear: ShearSteps, place: Place) -> Floats | None:
    """Where every step is a multiple of one set of shears, the sign of that multiple at each step. Else None."""
    parts = (shear.x, shear.y)
    squares = sum(np.einsum("ij,ij->i", part, part) for part in parts)
    own = np.arange(len(shear.x))[place.steps]
    greatest = own[np.asarray(squares)[own].argmax()]
    size = np.asarray(squares)[greatest]
    along = np.asarray(sum(part @ part[greatest] for part in parts))
    if size and (squares - along**2 / size)[own].max() > _OUT_OF_STEP**2 * size:
        return None
    sign: Floats = np.sign(along)
    return sign


def _spot(steps: _Steps, detail: Detail, place: Place, sign: Floats | None) -> Iterator[Spot]:
    first, second, bending, fx, fy, per_fastener = (column[:, 0] for column in steps)
    if sign is not None:
        series = [(detail.curve, sign * first), (detail.curve, sign * second), (detail.in_bending, sign * bending)]
    elif (bending + per_fastener * (first + second))[place.steps].any():
        raise Incomplete("A plate in bending, or under forces per fastener, is covered only if its loads keep in step.")
    else:
        series = [(detail.curve, np.sign(fx) * first), (detail.curve, np.sign(fy) * second)]
    spectra = [spectrum for curve, stress in series for spectrum in linear_spectrum(curve, place, 0, stress)]
    if spectra:
        yield Spot(place, 0, [spectra])


def closer_than(joint: Joint, fastener: Fastener, plate: Plate, to_edge: float, to_next: float) -> bool:
    """Whether any hole is nearer to an edge or to the next hole than so many diameters."""
    near_edge = plate.stated_edge_distance < to_edge * fastener.diameter
    return any(near.known and ever(near) for near in (near_edge, joint.spacing < to_next * fastener.diameter))
