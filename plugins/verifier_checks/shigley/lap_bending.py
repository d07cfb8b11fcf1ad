from collections.abc import Iterator

from verifier import Bolt, Fastener, Grade, Joint, Load, Margin, Plate, check, needs_shear, skip_unless
from verifier_checks.shigley.net_section import crossed_directions
from verifier_checks.shigley.spacer_bending import section_modulus


@check("bolt-bending", title="Fastener bending", reference="Shigley eq. 8-52", opt_in=True)
def bolt_bending(joint: Joint, fastener: Fastener, grade: Grade, bolt: Bolt, load: Load) -> Margin:
    """The fastener bends over its grip. The moment is a rough upper estimate, so the check is off by default."""
    needs_shear(load)
    moment = (bolt.shear * joint.grip / 2).named("M", "Bending moment in the fastener")
    stress = moment / section_modulus(fastener)
    return Margin(capacity=grade.yield_strength, demand=stress.named("σ", "Bending stress"))


@check("lap-bending", title="Plate bending in a single lap", reference="Shigley eq. 8-52", opt_in=True)
def lap_bending(joint: Joint, plate: Plate, load: Load) -> Iterator[Margin]:
    """The offset of a single lap bends each plate out of its plane, on its net width.

    Each plate takes the whole moment, with no relief as the joint turns, which is why the check is off by default.
    """
    needs_shear(load)
    skip_unless(joint.shear_planes == 1, "The joint is not a single lap.")
    moment = (plate.force * joint.grip / 2).named("M", "Moment of the offset")
    for direction, bent in crossed_directions(plate):
        stress = moment / (direction.net_width() * plate.thickness**2 / 6)
        yield Margin(capacity=plate.yield_strength, demand=stress.named("σ", "Bending stress"), where=bent)
