from verifier import Bolt, Fastener, Joint, Margin, Term, needs_bolt, skip_unless
from verifier_checks._weight import design_tension
from verifier_checks.nasa5020._common import CODE, factors, nasa_check
from verifier_checks.nasa5020._preload import minimum_preload


@nasa_check("separation", "Separation", "4.4.3, eq. 19", settings=factors("separation", "sep", 1.2, 1))
def separation(
    joint: Joint, fastener: Fastener, bolt: Bolt, separation_factor: Term, separation_fitting: Term
) -> Margin:
    """The parts lose contact at the minimum preload. The whole load counts against it, with no credit for 1 − nφ.

    The scatter evens out over the fasteners (eq. 5) only with `separation_critical = false`.
    """
    pulled = skip_unless(bolt.overturning > 0, "No load pulls on the bolts.")
    needs_bolt(fastener, CODE)
    critical = bool(joint.field("separation_critical"))
    if critical:
        joint.assume(
            f"Tests bear out the preload variation, as {CODE} Table 3 requires of a separation-critical joint."
        )
    if critical and separation_fitting < 1.15:
        joint.assume(
            f"The fitting factor for separation is below the 1.15 that {CODE} 4.2.2 recommends for a "
            "separation-critical joint. Set separation_fitting, and separation_factor by the hazard (4.2.3)."
        )
    load = design_tension(bolt, separation_fitting * separation_factor).named("P_sep", "Design separation load")
    return Margin(capacity=minimum_preload(joint, averaged=not critical), demand=load, where=pulled)
