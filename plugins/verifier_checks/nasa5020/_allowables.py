"""The allowable ultimate loads of the fastening system."""

from verifier import Fastener, Field, Grade, Incomplete, Joint, Plate, Term, maximum, minimum, needs_bolt
from verifier_checks._threads import has_thin_nut, shear_areas, thin_nut_share
from verifier_checks.nasa5020._common import CODE

SHEAR_RATIO = Field(
    "shear_ratio",
    "number",
    "Shear over tensile strength, for a grade that states no shear_strength",
    above=0,
    most=1,
    symbol="k_su",
)


def shear_strength(joint: Joint, part: Grade | Plate) -> Term:
    """For threads and plates. A fastener's own shear allowable is never estimated unasked."""
    if part.shear_strength.known:
        return part.shear_strength
    if part.tensile_strength.known:
        joint.assume(
            f"In threads or at an edge, {part.name} shears at 0.577 of its tensile strength, as it states none."
        )
    return 0.577 * part.tensile_strength


def _stripping(fastener: Fastener, screw: Term, hole: Term) -> Term:
    """From the shear strengths of the two threads."""
    areas = shear_areas(fastener)
    return minimum(screw * areas.screw, hole * areas.hole, maximum(screw, hole) * areas.combined)


def _fastener_limits(joint: Joint, fastener: Fastener, grade: Grade) -> list[Term]:
    """The ultimate loads of the bolt, and of its nut or insert."""
    needs_bolt(fastener, CODE)
    bolt = grade.tensile_strength * fastener.tensile_area
    if (rated := joint.field("rated_tension")).known:
        return [bolt, grade.derated(rated)]
    if has_thin_nut(joint, fastener):
        return [bolt * thin_nut_share(joint, fastener)]
    if not joint.tapped:
        joint.assume("The nut is rated for the bolt's whole strength, as no rated_tension is stated.")
    return [bolt]


def allowable_tension(joint: Joint, fastener: Fastener, grade: Grade, plates: list[Plate]) -> Term:
    limits = _fastener_limits(joint, fastener, grade)
    if joint.tapped:
        stripping = _stripping(fastener, shear_strength(joint, grade), shear_strength(joint, plates[-1]))
        limits.append(stripping.named("P_strip", "Load that strips the threads"))
    return minimum(*limits).named("P_tu-allow", "Allowable ultimate tension", f"{CODE} 4.4.1")


def allowable_yield(joint: Joint, fastener: Fastener, grade: Grade, plates: list[Plate]) -> Term:
    """Eq. 18 scales an ultimate load by yield over tensile strength. Each part has its own ratio."""
    ultimate = minimum(*_fastener_limits(joint, fastener, grade))
    limits = [ultimate * grade.yield_strength / grade.tensile_strength]
    if joint.tapped:
        tapped = plates[-1]
        screw = shear_strength(joint, grade) * grade.yield_strength / grade.tensile_strength
        hole = shear_strength(joint, tapped)
        if tapped.yield_strength.known or not tapped.brittle:
            hole = hole * tapped.yield_strength / tapped.tensile_strength
        screw = screw.named("F_sy", "Shear yield strength of the screw's threads")
        hole = hole.named("F_sy,p", "Shear yield strength of the hole's threads")
        limits.append(_stripping(fastener, screw, hole).named("P_strip,y", "Load that yields the threads"))
    return minimum(*limits).named("P_ty-allow", "Allowable yield tension", f"{CODE} eq. 18")


def allowable_shear(fastener: Fastener, grade: Grade, shear_ratio: Term) -> Term:
    """For one shear plane."""
    needs_bolt(fastener, CODE)
    strength = grade.shear_strength
    if not (strength.known or shear_ratio.known):
        raise Incomplete(
            f"{grade.name} has no shear_strength. State it in a [grade.NAME] table, or set shear_ratio, "
            'its share of the tensile strength, under [check."nasa5020.*"] in a ruleset.'
        )
    if not strength.known:
        strength = (shear_ratio * grade.tensile_strength).named("F_su", "Shear strength of the fastener")
    return (strength * fastener.shear_area).named("P_su-allow", "Allowable ultimate shear", f"{CODE} eq. 12, 13")
