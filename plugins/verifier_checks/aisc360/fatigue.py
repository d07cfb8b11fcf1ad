from collections.abc import Iterator

import numpy as np

from verifier import (
    Bolt,
    Duty,
    Fastener,
    Grade,
    Joint,
    Load,
    Margin,
    NotApplicable,
    Plate,
    Requirement,
    check,
    ever,
    outside,
    quantity,
)
from verifier_checks._steelwork import falls_short
from verifier_checks.aisc360._common import CODE
from verifier_checks.aisc360._tables import group, net_allowance, pretension
from verifier_checks.aisc360.prying import bolt_force_factor
from verifier_checks.fatigue._counting import Place, places_of
from verifier_checks.fatigue._curves import Curve, Line
from verifier_checks.fatigue._plates import Detail, judged_plate
from verifier_checks.fatigue._steps import ShearSteps, cycling_shear
from verifier_checks.fatigue._stresses import Tension, bolt_spots, prying_if_any, prying_known
from verifier_checks.fatigue._working import judged

_APPENDIX = f"{CODE} Appendix 3"
_FEW_CYCLES = 20_000
_GREATEST_RISE = 130
"""In K: from assembly at 20 °C to the 150 °C at which the appendix ends."""


def _curve(name: str, constant: float, threshold: float, part: Grade | Plate) -> Curve:
    """F_SR = 1000·(C_f/n)^0.333 ksi, solved for n. It has no cut-off, so that every range counts in a sum."""
    source = f"{CODE} Table A-3.1"
    cycles = quantity(constant, "", "C_f", "Constant of the category", source)
    return Curve(
        name=name,
        lines=[Line(cycles, part.derated(quantity(1000, "ksi")), 1 / quantity(0.333))],
        limit=part.derated(quantity(threshold, "ksi", "F_TH", "Threshold stress range", source)),
        peak=0.66 * part.yield_strength if part.yield_strength.known else None,
    )


def _most_cycles(place: Place) -> float:
    """No count can exceed this, since each cycle takes two steps. It is NaN where a count is missing."""
    return float((place.counts * (np.diff(place.duty.bounds) // 2))[place.sequences].sum())


def _is_pretensioned(joint: Joint, fastener: Fastener, grade: Grade) -> bool:
    """To Table J3.1. A slip-critical joint that states no preload is so by definition."""
    if not group(fastener, grade).pretension:
        return False
    if not joint.preload_stated:
        return bool(joint.friction_grip)
    return not ever(falls_short(joint, pretension(fastener, grade)))


def _earns_credit(joint: Joint, pretensioned: bool) -> bool:
    """Section 3.4: only with the full pretension, and nothing but steel in the grip."""
    if not (pretensioned and joint.preloaded and joint.joint_constant.known) or joint.gasket:
        return False
    return all(layer.carbon_steel.known and layer.carbon_steel for layer in joint.layers)


def _bolts(
    joint: Joint, fastener: Fastener, grade: Grade, plates: list[Plate], bolt: Bolt, places: list[Place]
) -> Iterator[Margin | Requirement]:
    pretensioned = _is_pretensioned(joint, fastener, grade)
    prying = bolt_force_factor(joint, fastener, grade, plates)
    tension = Tension(
        joint=joint,
        bolt=bolt,
        duty=places[0].duty,
        area=fastener.tensile_area,
        curve=_curve("Category G", 0.39, 7, grade),
        credit=_earns_credit(joint, pretensioned),
        prying=prying_if_any(prying),
    )
    if not tension.varies:
        return
    yield from prying_known(prying, tension)
    if not tension.credit:
        joint.assume(
            f"The bolts take the whole range of the load. {_APPENDIX} credits only a stated preload of Table J3.1, "
            "with nothing but steel in the grip."
        )
    if group(fastener, grade).pretension and not pretensioned:
        reason = f"High-strength bolts in cyclic tension must be pretensioned. State the preload of {CODE} Table J3.1."
        yield outside(joint.preload_stated, reason, "fatigue")
        if not joint.preload_stated:
            joint.assume(f"The bolts are pretensioned, as {CODE} requires in cyclic tension.")
    yield from judged(joint, bolt_spots(joint, places, [tension]))


def _plates(
    joint: Joint, fastener: Fastener, grade: Grade, plates: list[Plate], places: list[Place], shear: ShearSteps
) -> Iterator[Margin | Requirement]:
    if not _is_pretensioned(joint, fastener, grade):
        reason = f"{_APPENDIX} covers cyclic shear only with pretensioned bolts. State the preload of Table J3.1."
        yield outside(True, reason, "fatigue")
        return
    gross = bool(joint.friction_grip)
    for index, plate in enumerate(plates):
        curve = _curve(f"Category B on the {'gross' if gross else 'net'} section", 12, 16, plate)
        in_bending = _curve("Category B on the net section in bending", 12, 16, plate)
        detail = Detail(curve, gross, in_bending, net_allowance(joint, fastener))
        yield from judged_plate(joint, plates, index, detail, places, shear)


@check(
    "aisc360.fatigue",
    title="Fatigue",
    reference=_APPENDIX,
    mode="fatigue",
    covers=("shear-fatigue", "plate-fatigue"),
    required=1,
    level=lambda: "service",
    opt_in=True,
)
def fatigue(
    joint: Joint, fastener: Fastener, grade: Grade, plates: list[Plate], bolt: Bolt, load: Load, duty: Duty
) -> Iterator[Margin | Requirement]:
    """A bolt in tension (category G), or a plate in a pretensioned lap (B), cracks under service loads.

    The allowable range is 1000·(C_f/n)^0.333 ksi, and no less than the threshold.
    The range includes prying. Pretension reduces it only at the value of Table J3.1, with nothing but steel in the
    grip. The code has no curve for a bolt in shear, and asks for no check up to 20,000 cycles. It has no rule for a sum
    either: beyond the code, once one range passes the threshold, all are summed on the line of the category. The factor
    is the multiple of the loads at which that sum reaches 1, or the greatest range the threshold if that is more.
    """
    places = places_of(duty, load)
    if all(_most_cycles(place) <= _FEW_CYCLES for place in places):
        joint.assume(f"{_APPENDIX} asks for no check of fatigue, as the duty has at most {_FEW_CYCLES:,} cycles.")
        yield Requirement(holds=True)
        return
    if duty.is_history.any() or any(len(place.sequences) > 1 for place in places):
        joint.assume(f"The sum of damage is beyond the code: {_APPENDIX} has no rule for cycles of several ranges.")
    joint.assume(f"The steel is protected or only mildly exposed, as {_APPENDIX} requires.")
    hot = joint.temperature_rise.value > _GREATEST_RISE
    yield outside(hot, f"{_APPENDIX} holds only up to 150 °C.", "fatigue")
    yield from _bolts(joint, fastener, grade, plates, bolt, places)
    if shear := cycling_shear(joint, duty):
        yield from _plates(joint, fastener, grade, plates, places, shear)
    raise NotApplicable("No cycle changes the bolt's force.")
