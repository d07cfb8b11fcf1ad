from collections.abc import Iterator

from verifier import Bolt, Fastener, Grade, Joint, Load, Margin, check, maximum, needs_shear, skip_unless, sqrt
from verifier_checks._weight import is_held_down, is_overturned
from verifier_checks.shigley._common import HELD_DOWN


@check("combined", title="Shear with tension", reference="Distortion energy", mode="shear-tension", opt_in=True)
def combined(joint: Joint, fastener: Fastener, grade: Grade, bolt: Bolt, load: Load) -> Iterator[Margin]:
    """A fastener yields under shear and tension together. The preload is taken as lost.

    Where weight holds the joint down on its `pivot`, the factor is on the shear and on what overturns the joint.
    """
    needs_shear(load)
    both = skip_unless(is_overturned(bolt) & (bolt.shear > 0), "No fastener sees both shear and tension.")
    strength = grade.proof_strength
    normal = (bolt.tension / fastener.shear_area).named("σ", "Tensile stress")
    shear = (bolt.shear / (joint.shear_planes * fastener.shear_area)).named("τ", "Shear stress")
    stress = sqrt(normal**2 + 3 * shear**2).named("σ_v", "Von Mises stress")
    yield Margin(capacity=strength, demand=stress, where=both)
    if not is_held_down(bolt):
        return
    lifting = (bolt.overturning / fastener.shear_area).named("σ_o", "Tensile stress from what overturns the joint")
    relief = (bolt.held_down / fastener.shear_area).named("σ_W", "Tensile stress that the weight takes off")
    whole = sqrt(lifting**2 + 3 * shear**2).named("σ_v", "Von Mises stress without the weight")
    # Solves (n·σ_o − σ_W)² + 3·(n·τ)² = S². It holds if the bolt lifts before shear alone yields it.
    factor = (lifting * relief + sqrt(maximum((strength * whole) ** 2 - 3 * (shear * relief) ** 2, 0))) / whole**2
    lifts = 3 * (shear * relief) ** 2 < (strength * lifting) ** 2
    yield Margin(factor=factor, where=both & (relief > 0) & lifts, note=HELD_DOWN)
