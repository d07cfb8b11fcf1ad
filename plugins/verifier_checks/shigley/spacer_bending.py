from verifier import Bolt, Fastener, Grade, Joint, Load, Margin, Term, check, needs_shear, pi, skip_unless, where


@check(
    "spacer-bending",
    title="Fastener bending across a spacer",
    reference="Beyond Shigley: beam theory",
    covers=["bolt-bending"],
    opt_in=True,
)
def spacer_bending(joint: Joint, fastener: Fastener, grade: Grade, bolt: Bolt, load: Load) -> Margin:
    """The fastener yields in bending where shear crosses a packing thicker than a third of its diameter.

    A bolt or a rivet is held square on both sides. A pin is not, and bears evenly on the plates. The preload is taken
    as lost, and the external tension adds. In a friction grip the spacer carries the shear, and `slip` judges that.
    """
    sheared = needs_shear(load)
    thick = skip_unless(has_spacer(joint, fastener), "No thick packing lies in a shear plane.")
    skip_unless(~joint.friction_grip, "Friction carries the shear through the packing.")
    stress = bending_stress(joint, fastener, bolt.shear, "M") + bolt.tension / fastener.shear_area
    return Margin(
        capacity=grade.yield_strength, demand=stress.named("σ", "Stress at the outer fibre"), where=sheared & thick
    )


def has_spacer(joint: Joint, fastener: Fastener) -> Term:
    return joint.packing > fastener.diameter / 3


def bending_stress(joint: Joint, fastener: Fastener, shear: Term, symbol: str) -> Term:
    lever = joint.packing / 2
    if fastener.kind == "pin":
        lever = joint.packing + sum(layer.thickness for layer in joint.layers if not layer.washer) / 4
    moment = shear / joint.shear_planes * lever.named("l_M", "Lever of the shear")
    return moment.named(symbol, "Bending moment in the fastener") / section_modulus(fastener)


def section_modulus(fastener: Fastener) -> Term:
    diameter = where(fastener.threads_in_shear_plane, fastener.minor_diameter, fastener.diameter)
    return pi * diameter**3 / 32
