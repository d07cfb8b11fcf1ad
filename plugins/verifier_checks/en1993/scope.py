from collections.abc import Iterator

from verifier import (
    Bolt,
    Fastener,
    Grade,
    Joint,
    Load,
    NotApplicable,
    Plate,
    Requirement,
    Term,
    ever,
    minimum,
    outside,
    quantity,
)
from verifier_checks._scope import misfits
from verifier_checks._slots import slot_limits
from verifier_checks._steelwork import FACTORED_CYCLE, common_limits
from verifier_checks.en1993._common import (
    CODE,
    en_check,
    is_loose_small_bolt,
    is_small_bolt,
    resists_slip_at_ultimate,
    ultimate_strength,
)
from verifier_checks.en1993._holes import has_oversize, hole_limits
from verifier_checks.en1993.bearing import bearing_resistance, bearing_thickness
from verifier_checks.en1993.bolt_shear import shear_resistance


def _bolts_shear_first(
    joint: Joint, fastener: Fastener, grade: Grade, plates: list[Plate], load: Load
) -> Iterator[Term]:
    """For each direction, where the group is stronger in bearing than in shear. The partial factor cancels."""
    one = quantity(1)
    shear = joint.shear_planes * shear_resistance(joint, fastener, grade, load, one)
    for axis in (0, -1):
        bearing = []
        for plate in plates:
            t = bearing_thickness(joint, plate, plates)
            bearing.append(
                bearing_resistance(joint, fastener, grade, plate, t, plate.directions[axis], one) / plate.share
            )
        stronger = joint.total(minimum(*bearing), "ΣF_b", "Bearing") > joint.total(shear, "ΣF_v", "Shear")
        yield (plates[0].directions[axis].hole_force > 0) & stronger


@en_check("scope", "Scope of the code", CODE, level=lambda: "all")
def scope(
    joint: Joint, fastener: Fastener, grade: Grade, plates: list[Plate], bolt: Bolt, load: Load
) -> Iterator[Requirement]:
    """The joint is one that these checks cover. If not, it is `incomplete`, whatever the other checks find.

    Outside lies a bolt too short for its nut, or with too little thread to clamp.
    So do: rivets and pins; classes not in Table 3.1; plates that are not of carbon steel up to 460 MPa, or are
    thinner than 3 mm; holes beyond oversize and slots beyond long; shear in oversize holes (3.6.1(4)) or along slots,
    except in category C; M12 and M14 in over 1 mm of clearance that shear before the plate gives in bearing (3.6.1(5));
    tension in a tapped hole; and a cyclic load that is factored.
    """
    ultimate_strength(fastener, grade)
    yield from misfits(joint, fastener, grade)
    yield from common_limits(joint, bolt, plates, has_oversize(fastener, plates))
    for plate in plates:
        if plate.thickness.known:
            reason = f'Plate "{plate.name}" is thinner than 3 mm. Sheet belongs to EN 1993-1-3, which is not covered.'
            yield outside(plate.thickness < quantity(3, "mm"), reason)
        if plate.yield_strength.known:
            reason = f'Plate "{plate.name}" is stronger than S460, where these checks end.'
            yield outside(plate.nominal.yield_strength > quantity(460, "MPa"), reason)
    if ever(is_small_bolt(fastener) & ~fastener.hole_stated & load.sheared):
        joint.assume("M12 and M14 have the code's normal clearance of 1 mm. State hole_diameter if theirs is more.")
    yield from slot_limits(joint, fastener, plates)
    yield from hole_limits(joint, fastener, plates, bolt, load)
    if not resists_slip_at_ultimate(joint) and ever(loose := is_loose_small_bolt(fastener) & load.sheared):
        reason = (
            f"{CODE} 3.6.1(5) allows M12 and M14 over 1 mm of clearance only if bearing governs, and here the "
            "bolts shear first. State a hole_diameter with 1 mm of clearance."
        )
        for shear_first in _bolts_shear_first(joint, fastener, grade, plates, load):
            yield outside(loose & shear_first, reason)
    yield outside((bolt.tension_cycles | bolt.shear_cycles) & load.factored, FACTORED_CYCLE, "fatigue")
    raise NotApplicable("Nothing in this joint lies outside the scope.")
