from verifier import (
    Bolt,
    Fastener,
    Joint,
    Load,
    Margin,
    Term,
    minimum,
    needs_bolt,
    needs_shear,
    quantity,
    skip_unless,
)
from verifier_checks._weight import design_tension
from verifier_checks.nasa5020._common import CODE, factors, nasa_check
from verifier_checks.nasa5020._preload import minimum_preload


def _friction(joint: Joint) -> Term:
    basis = joint.field("friction_basis")
    if basis == "tested":
        return joint.friction
    most = 0.20 if basis == "clean-metal" else 0.10
    if joint.friction.known and joint.friction > most:
        joint.assume(f"Friction counts only up to {most:.2f}, the limit of {CODE} 4.4.6 for this friction_basis.")
    limit = quantity(most, "", "μ_max", "Greatest friction allowed without tests", f"{CODE} 4.4.6")
    return minimum(joint.friction, limit).named("μ_d", "Coefficient of friction that counts")


@nasa_check("slip", "Slip", "A.10, eq. 86", settings=factors("slip", "slip", 1, 1))
def slip(joint: Joint, fastener: Fastener, bolt: Bolt, load: Load, slip_factor: Term, slip_fitting: Term) -> Margin:
    """The parts slide at one fastener and shear plane, at the minimum preload of eq. 5.

    All of the fastener's tension counts against the clamping force.
    """
    skip_unless(joint.friction_grip, "The joint carries shear by bearing.")
    sheared = needs_shear(load)
    needs_bolt(fastener, CODE)
    mu = _friction(joint)
    grip = (mu * minimum_preload(joint, averaged=True)).named("P_f", "Friction at the minimum preload")
    design = slip_fitting * slip_factor
    force = design * bolt.shear / joint.shear_planes + mu * design_tension(bolt, design)
    force = force.named("P_slip", "Design shear, and the friction that tension takes away")
    return Margin(capacity=grip, demand=force, where=sheared)
