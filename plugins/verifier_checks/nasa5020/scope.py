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
    check,
    needs_bolt,
    outside,
)
from verifier_checks._scope import heat, unusual_holes, wrong_lengths
from verifier_checks.nasa5020._common import CODE
from verifier_checks.nasa5020._preload import maximum_preload, minimum_preload


@check(
    "nasa5020.scope",
    title="Scope of the code",
    reference=CODE,
    mode="scope",
    required=1,
    level=lambda: "all",
    opt_in=True,
)
def scope(
    joint: Joint, fastener: Fastener, grade: Grade, plates: list[Plate], bolt: Bolt, load: Load
) -> Iterator[Requirement]:
    """The joint is one that these checks cover. If not, it is `incomplete`, whatever the other checks find.

    Outside lies a bolt too short for its nut, or with too little thread to clamp; a slot; a head that barely covers
    its hole; and a `temperature_rise` that takes the joint from 20 °C to above 150 °C, or aluminium above 100 °C.
    So do: rivets and pins; a gasketed joint in tension (4.4.3); shear across a spacer, which bends the bolt
    (4.4.4); shear on a brittle plate; a countersunk head with no `rated_tension`; and any cyclic load (4.5).
    """
    needs_bolt(fastener, CODE)
    yield from wrong_lengths(joint, fastener)
    yield from heat(joint, grade)
    yield from unusual_holes(joint, fastener, bolt)
    if joint.preloaded:
        joint.report_preload(
            minimum_preload(joint, averaged=not joint.field("separation_critical")), maximum_preload(joint)
        )
    reason = f"{CODE} eq. 19 does not predict the separation of a gasketed joint (4.4.3). Analyse the seal."
    yield outside(joint.gasket & bolt.pulled, reason, "leakage")
    reason = f"Shear crosses a spacer, and bending of the bolt is not covered. Assess it by {CODE} 4.4.4."
    yield outside((joint.packing > 0) & load.sheared, reason, "bolt-bending")
    for plate in plates:
        yield outside(
            plate.brittle & load.sheared, f'Shear on the brittle plate "{plate.name}" is not covered.', "clamped-parts"
        )
    unrated = joint.field("countersink_depth").known and not joint.field("rated_tension").known
    yield outside(unrated, "A countersunk head may be weaker than the thread. Add the bolt's rated_tension.")
    yield outside(load.cyclic, f"Fatigue is not covered. Assess the cyclic load by {CODE} 4.5.", "fatigue")
    raise NotApplicable("Nothing in this joint lies outside the scope.")
