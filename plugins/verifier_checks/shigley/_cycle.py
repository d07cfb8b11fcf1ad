"""The stresses of one cycle in a fastener."""

from typing import NamedTuple

from verifier import Bolt, Fastener, Joint, Term


class Stresses(NamedTuple):
    """That of the preload, and the two of a cycle."""

    initial: Term
    alternating: Term
    mean: Term


def tensile_stresses(joint: Joint, fastener: Fastener, bolt: Bolt) -> list[Stresses]:
    """At the greatest preload, and at the least."""
    area = fastener.tensile_area
    stresses = []
    for preload in (joint.preload_max, joint.preload_min):
        end = bolt.force(preload).named("F_b", "Force in the bolt")
        start = bolt.start.force(preload).named("F_b,0", "Force in the bolt, start of cycle")
        initial = (preload / area).named("σ_i", "Preload stress")
        alternating = (abs(end - start) / (2 * area)).named("σ_a", "Alternating stress")
        stresses.append(Stresses(initial, alternating, (end + start) / (2 * area)))
    return stresses
