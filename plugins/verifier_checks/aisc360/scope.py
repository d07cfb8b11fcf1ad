from collections.abc import Iterator

from verifier import Bolt, Fastener, Grade, Joint, Load, NotApplicable, Plate, Requirement, check, ever, outside
from verifier_checks._scope import misfits
from verifier_checks._slots import slot_limits
from verifier_checks._steelwork import FACTORED_CYCLE, common_limits, falls_short
from verifier_checks.aisc360._common import CODE
from verifier_checks.aisc360._holes import has_oversize, hole_limits
from verifier_checks.aisc360._tables import group, pretension


@check("aisc360.scope", title="Scope of the code", reference=CODE, mode="scope", level=lambda: "all", opt_in=True)
def scope(
    joint: Joint, fastener: Fastener, grade: Grade, plates: list[Plate], bolt: Bolt, load: Load
) -> Iterator[Requirement]:
    """The joint is one that these checks cover. If not, it is `incomplete`, whatever the other checks find.

    Outside lies a bolt too short for its nut, or with too little thread to clamp.
    So do: rivets and pins; bolts other than A307, A325, A490, A325M and A490M in the sizes of Table J3.3;
    countersunk heads; plates that are not of carbon steel; holes beyond oversize and slots beyond long; oversize holes,
    or slots along the force, in a bearing-type connection, and long slots in both plies (J3.3); A490 bolts in tension
    that are stated to be less than pretensioned (J3.2); tension in a tapped hole; and a cyclic load that is factored.
    """
    group(fastener, grade)
    yield from misfits(joint, fastener, grade)
    yield from common_limits(joint, bolt, plates, has_oversize(fastener, plates))
    yield outside(
        joint.field("countersink_depth").known, f"The checks of {CODE} do not cover countersunk heads.", "countersink"
    )
    yield from slot_limits(joint, fastener, plates)
    yield from hole_limits(joint, fastener, plates, bolt, load)
    if grade.name in ("A490", "A490M") and ever(bolt.pulled):
        if not joint.preload_stated:
            joint.assume(f"The A490 bolts are pretensioned, as {CODE} J3.2 requires in tension.")
        reason = f"{CODE} J3.2 allows A490 bolts in tension only at the pretension of Table J3.1. Raise the preload."
        yield outside(bolt.pulled & falls_short(joint, pretension(fastener, grade)), reason)
    yield outside(load.cyclic & load.factored, FACTORED_CYCLE, "fatigue")
    raise NotApplicable("Nothing in this joint lies outside the scope.")
