"""The required and the available tension of a bolt, which the checks of the bolt and of prying share."""

import numpy as np

from verifier import Bolt, Fastener, Grade, Joint, Load, Term, ever, maximum, minimum, where
from verifier_checks._layout import (
    EDGES,
    IN_LINE,
    OTHER_AXIS,
    Floats,
    area_shares,
    centroid,
    has_pivot,
    has_stem,
    measured,
    positions,
)
from verifier_checks.aisc360._common import CODE, available, strength
from verifier_checks.aisc360._tables import tensile_stress
from verifier_checks.aisc360.bolt_shear import nominal_shear_stress

_CASE_II = "AISC Manual part 7, case II"


def available_tension(joint: Joint, fastener: Fastener, grade: Grade, bolt: Bolt, load: Load, method: str) -> Term:
    """Less what the bolt's shear takes of it."""
    stress = f_nt = tensile_stress(fastener, grade)
    if ever(load.sheared):
        f_rv = (bolt.shear / (joint.shear_planes * fastener.shank_area)).named("f_rv", "Required shear stress")
        reduced = 1.3 * f_nt - f_nt * f_rv / available(nominal_shear_stress(joint, fastener, grade, load), method)
        stress = where(f_rv > 0, maximum(minimum(reduced, f_nt), 0), f_nt)
        stress = stress.named("F′_nt", "Nominal tensile stress with shear", f"{CODE} eq. J3-3")
    return strength(stress * fastener.shank_area, "tensile strength of the bolt", method)


def required_tension(joint: Joint, fastener: Fastener, bolt: Bolt, load: Load) -> Term:
    """Without prying. Case II takes over from the elastic method for a stem, and is the least that a pivot gives."""
    if not fastener.x.known or not ever((load.mx != 0) | (load.my != 0)):
        return bolt.tension
    pivoted = has_pivot(joint)
    if not pivoted and not any(has_stem(plate) for plate in joint.layers):
        return bolt.tension
    tension, applies = _case_two(joint, fastener, load, pivoted)
    if pivoted:
        tension = maximum(tension, bolt.tension)
    return where(applies, tension, bolt.tension).named("T_r", "Required tension, without prying")


def _case_two(joint: Joint, fastener: Fastener, load: Load, pivoted: bool) -> tuple[Term, Term]:
    """The tension with the neutral axis at the centroid and equal stress on either side of it, and where that holds."""
    force = measured(area_shares(fastener), "w_b", "This bolt's share of the shank area", "") * load.fz
    applies = ~load.per_fastener
    for axis, moment in (("y", load.mx), ("x", -load.my)):
        if not ever(moment != 0):
            continue
        couple = _couple(fastener, axis)
        if couple is None or (_is_skew(fastener, axis, couple[0]) and not pivoted):
            applies = applies & (moment == 0)
            continue
        shares, arm = couple
        share = measured(shares, f"w_{axis}", "Its share of the pull on its side of the neutral axis, ±1/n′", "")
        force = force + share * moment / measured(arm, f"d_m,{axis}", "Arm between the pull and the push")
        lower, upper = EDGES[axis]
        for edge, presses in ((lower, moment > 0), (upper, moment < 0)):
            if _is_remote(joint, fastener, axis, edge):
                applies = applies & ~presses
    return maximum(force, 0).named("T_II", "Tension with the neutral axis at the centroid", _CASE_II), applies


def _couple(fastener: Fastener, axis: str) -> tuple[Floats, float] | None:
    """Each bolt's signed share of a couple along this axis, and its arm. None for one row."""
    offsets = positions(fastener, axis) - centroid(fastener, axis)
    pulled = area_shares(fastener) * (offsets > IN_LINE)
    pushed = area_shares(fastener) * (offsets < -IN_LINE)
    if not (pulled.any() and pushed.any()):
        return None
    shares = pulled / pulled.sum() - pushed / pushed.sum()
    return shares, float(shares @ offsets)


def _is_skew(fastener: Fastener, axis: str, shares: Floats) -> bool:
    """Whether this couple would also turn the joint about the other axis, which only a pivot edge can resist."""
    return bool(abs(shares @ positions(fastener, OTHER_AXIS[axis])) > IN_LINE)


def _is_remote(joint: Joint, fastener: Fastener, axis: str, edge: str) -> bool:
    """Whether all bolts lie in the half away from this pivot, so that none stands where case II has its push."""
    pivot = joint.stated(f"pivot_{edge}")
    if not pivot.known:
        return False
    heights = np.abs(positions(fastener, axis) - pivot.value)
    return bool(heights.min() > heights.max() / 2 + IN_LINE)
