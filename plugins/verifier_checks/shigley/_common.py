"""What several checks of the textbook method share."""

from verifier import Bolt, Fastener, Joint, Term, maximum, skip_unless
from verifier_checks._weight import is_overturned

HELD_DOWN = "The factor is on what overturns the joint, with the same weight."
REVERSED = (
    "This cycle and another swing in opposite directions, so the range between their ends counts. "
    "If they never act on one part, give each a joint of its own."
)


def needs_thread(fastener: Fastener) -> None:
    skip_unless(fastener.kind == "bolt", f"A {fastener.kind} has no thread.")


def needs_clamp(joint: Joint, bolt: Bolt) -> Term:
    """Where tension works against a preload, or against one that is not stated."""
    pulled = skip_unless(is_overturned(bolt), "No load pulls on the fasteners.")
    skip_unless(joint.preloaded | ~joint.preload_stated, "The joint has no preload.")
    return pulled


def greatest_bolt_force(joint: Joint, bolt: Bolt) -> Term:
    """The bolt's force at the greatest preload, and never less than as tightened."""
    skip_unless(is_overturned(bolt) | joint.preloaded, "No preload and no load pulls on the fasteners.")
    force = bolt.tension
    if joint.preloaded | ~joint.preload_stated:
        force = maximum(joint.preload_max + joint.joint_constant * bolt.tension, bolt.tension)
    return force.named("F_b", "Force in the bolt")
