"""The extremes of preload, by section 4.3."""

from verifier import Joint, Term, ever, maximum, quantity, sqrt
from verifier_checks.nasa5020._common import CODE


def _variation(joint: Joint) -> Term:
    floor = 0.25 if joint.field("lubricated") else 0.35
    least = quantity(floor, "", "Γ_min", "Least preload variation under torque control", f"{CODE} Table 3")
    if joint.scatter_stated and joint.preload_scatter >= least:
        return joint.preload_scatter
    joint.assume(f"Under {CODE} the preload varies by ±{floor:.0%}, the least that Table 3 allows without statistics.")
    return least


def _relaxation(joint: Joint) -> Term:
    least = quantity(0.05, "", "r_min", "Relaxation of an all-metal joint", f"{CODE} Table 1")
    if joint.relaxation >= least:
        return joint.relaxation
    joint.assume(f"Under {CODE} the preload relaxes by 5%, as in a joint of bare metal parts.")
    return least


def maximum_preload(joint: Joint) -> Term:
    if not joint.preloaded:
        return joint.preload
    initial = (1 + joint.torque_tolerance) * (1 + _variation(joint)) * joint.preload
    force = initial.named("P_pi-max", "Maximum initial preload", f"{CODE} eq. 3")
    if ever(joint.thermal_gain > 0):
        force = force + joint.thermal_gain
    return force.named("P_p-max", "Maximum preload", f"{CODE} eq. 1")


def minimum_preload(joint: Joint, averaged: bool) -> Term:
    """`averaged` lets the scatter even out over the fasteners."""
    if not joint.preloaded:
        return joint.preload
    variation = _variation(joint) / sqrt(joint.count) if averaged else _variation(joint)
    initial = (1 - joint.torque_tolerance) * (1 - variation) * joint.preload
    initial = initial.named("P_pi-min", "Minimum initial preload", f"{CODE} eq. {5 if averaged else 4}")
    force = (1 - _relaxation(joint)) * initial
    if ever(joint.thermal_loss > 0):
        force = maximum(force - joint.thermal_loss, 0)
    return force.named("P_p-min", "Minimum preload", f"{CODE} eq. 2")
