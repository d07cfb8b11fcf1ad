from collections.abc import Iterator

from verifier import Bolt, Fastener, Grade, Joint, Load, NotApplicable, Requirement, check, ever, outside
from verifier_checks._layout import has_pivot
from verifier_checks._scope import heat, unusual_holes


@check(
    "shigley.scope", title="Scope of the method", reference="Shigley chapter 8", mode="scope", required=1, opt_in=True
)
def scope(joint: Joint, fastener: Fastener, grade: Grade, bolt: Bolt, load: Load) -> Iterator[Requirement]:
    """The joint is one that these checks cover. If not, it is `incomplete`, whatever the other checks find.

    Outside lie: a `temperature_rise` that takes the joint from 20 °C to above 150 °C, or aluminium above 100 °C; a
    head or nut with no washer that keeps less than 40% of its overhang beside the hole, under preload or tension;
    a slot; and a gasket that no preload holds against a pull.
    """
    yield from heat(joint, grade)
    yield from unusual_holes(joint, fastener, bolt)
    unclamped = joint.gasket & joint.preload_stated & ~joint.preloaded
    yield outside(unclamped & bolt.pulled, "With no preload, any pull opens the gasket. State the preload.", "leakage")
    bent_and_pushed = (load.fz < 0) & ((load.mx != 0) | (load.my != 0))
    if bent_and_pushed.known and ever(bent_and_pushed) and not has_pivot(joint):
        joint.assume("A compressive fz grows with the rest of its load. If it is a weight, add the pivot edge.")
    raise NotApplicable("Nothing in this joint lies outside the scope.")
