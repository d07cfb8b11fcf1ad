from collections.abc import Iterator

from verifier import (
    Bolt,
    Fastener,
    Grade,
    Joint,
    Load,
    Margin,
    NotApplicable,
    Plate,
    Term,
    check,
    ever,
    maximum,
    skip_unless,
    sqrt,
)
from verifier_checks.shigley._common import REVERSED
from verifier_checks.shigley._cycle import Stresses, tensile_stresses
from verifier_checks.shigley._hole_stress import gross_stress, peak_stress
from verifier_checks.shigley._strengths import SHEAR_YIELD, endurance_of_fastener, endurance_of_plate
from verifier_checks.shigley.slip import grip_and_pull
from verifier_checks.shigley.spacer_bending import bending_stress, has_spacer


def _slips(joint: Joint, bolt: Bolt) -> Term:
    grip, pull = grip_and_pull(joint, bolt)
    return pull > grip


def _bearing(joint: Joint, bolt: Bolt, among: Term) -> Term:
    """Where the fastener bears on its hole at either end of the cycle."""
    if not joint.friction_grip:
        return among
    return among & (_slips(joint, bolt) | _slips(joint, bolt.start))


def _shear_matters(bolt: Bolt) -> Term:
    """Where the shear cycles, or adds to the mean stress of a cycle in tension."""
    return bolt.shear_cycles | (bolt.tension_cycles & (bolt.shear > 0))


@check("shear-fatigue", title="Fastener fatigue in shear", reference="Beyond Shigley: Goodman in shear", opt_in=True)
def shear_fatigue(joint: Joint, fastener: Fastener, grade: Grade, bolt: Bolt, load: Load) -> Iterator[Margin]:
    """The fastener cracks under shear that friction does not carry, where it or the tension cycles.

    Alternating and mean shear are half the difference and half the sum of the two ends of the cycle, as vectors.
    Where a load also pulls, each is combined with the bolt's tensile stress by von Mises, and judged by Goodman from
    the preload stress on. Across a spacer, the bending stress of `spacer-bending` is judged in the same way. Two cycles
    in opposite directions are also judged as one. The check is for infinite life.
    """
    skip_unless(load.cyclic, "No load is cyclic.")
    cycling = skip_unless(_shear_matters(bolt), "No cycle changes the shear.")
    skip_unless(_bearing(joint, bolt, cycling), "Friction carries the cyclic shear.")
    yield from _fastener_margins(joint, fastener, grade, bolt, "")
    for reversal in load.reversals:
        yield from _fastener_margins(joint, fastener, grade, reversal.bolt, REVERSED)


def _fastener_margins(joint: Joint, fastener: Fastener, grade: Grade, bolt: Bolt, note: str) -> Iterator[Margin]:
    endurance = endurance_of_fastener(joint, grade, fastener)
    area = joint.shear_planes * fastener.shear_area
    amplitude = (bolt.alternating.shear / area).named("τ_a", "Alternating shear stress")
    mean = (bolt.mean.shear / area).named("τ_m", "Mean shear stress")
    usage = amplitude / (SHEAR_YIELD * endurance) + mean / (0.67 * grade.tensile_strength)
    strength = (amplitude / usage).named("S_a", "Alternating strength on the load line")
    yield Margin(capacity=strength, demand=amplitude, where=_bearing(joint, bolt, bolt.shear_cycles), note=note)

    bearing = _bearing(joint, bolt, _shear_matters(bolt))
    pulled = bolt.pulled | bolt.start.pulled
    stresses = []
    if ever(bearing & pulled):
        for initial, swing, level in tensile_stresses(joint, fastener, bolt):
            stresses.append(Stresses(initial, swing, level.named("σ_m", "Mean stress")))
    for initial, swing, level in stresses:
        swing = sqrt(swing**2 + 3 * amplitude**2).named("σ′_a", "Alternating von Mises stress")
        level = sqrt(level**2 + 3 * mean**2).named("σ′_m", "Mean von Mises stress")
        combined = Stresses(initial, swing, level)
        yield _from_preload(combined, endurance, grade, bearing & pulled, f"Shear with tension. {note}")
    if not ever(bent := bearing & has_spacer(joint, fastener)):
        return
    swing = bending_stress(joint, fastener, bolt.alternating.shear, "M_a")
    level = bending_stress(joint, fastener, bolt.mean.shear, "M_m")
    note = f"Bending across the spacer. {note}"
    yield _from_preload(Stresses(0 * level, swing, level), endurance, grade, bent & ~pulled, note)
    for axial in stresses:
        outer = Stresses(axial.initial, axial.alternating + swing, axial.mean + level)
        yield _from_preload(outer, endurance, grade, bent & pulled, note)


def _from_preload(stresses: Stresses, endurance: Term, grade: Grade, where: Term, note: str) -> Margin:
    """Goodman's line, reached from the preload stress."""
    initial, alternating, mean = stresses
    usage = alternating / endurance + maximum(mean - initial, 0) / grade.tensile_strength
    factor = ((1 - initial / grade.tensile_strength) / usage).named("n", "Factor of safety")
    return Margin(
        factor=factor,
        capacity=(factor * alternating).named("S_a", "Alternating strength on the load line"),
        demand=alternating,
        where=where & (alternating > 0),
        note=note.strip(),
        reference="Beyond Shigley: von Mises with Goodman",
    )


@check("plate-fatigue", title="Plate fatigue", reference="Goodman, with Peterson's pin-loaded hole", opt_in=True)
def plate_fatigue(
    joint: Joint, plate: Plate, plates: list[Plate], fastener: Fastener, bolt: Bolt, load: Load
) -> Iterator[Margin]:
    """The plate cracks beside a hole under cyclic shear. The check is for infinite life.

    The full stress concentration of a close-fitting pin counts on both stresses, with no credit for compression. A
    friction grip that does not slip spares the holes, and its gross section is judged. Two cycles in opposite
    directions are also judged as one. Fretting, a loose fit, an end distance shorter than the strip is wide, and a
    notch at a `section` can each be worse.

    A steel with no `endurance_strength` has the textbook's estimate for a hot-rolled surface. Any other material
    needs one, corrected for surface and size.
    """
    skip_unless(load.cyclic, "No load is cyclic.")
    skip_unless(bolt.shear_cycles, "No cycle changes the shear.")
    yield from _plate_margins(joint, plate, fastener, bolt, "")
    for reversal in load.reversals:
        yield from _plate_margins(joint, reversal.plates[plates.index(plate)], fastener, reversal.bolt, REVERSED)
    raise NotApplicable("Friction carries the cyclic shear, and no force crosses a cut that runs from edge to edge.")


def _plate_margins(joint: Joint, plate: Plate, fastener: Fastener, bolt: Bolt, note: str) -> Iterator[Margin]:
    bearing = _bearing(joint, bolt, bolt.shear_cycles)
    if ever(bearing):
        amplitude = peak_stress(plate.alternating, fastener, "a").named("σ_a", "Alternating stress at the hole")
        mean = peak_stress(plate.mean, fastener, "m").named("σ_m", "Mean stress at the hole")
        yield Margin(capacity=_goodman(joint, plate, amplitude, mean), demand=amplitude, where=bearing, note=note)
    if not joint.friction_grip:
        return
    amplitude = gross_stress(plate.alternating).named("σ_a", "Alternating stress on the gross section")
    if ever(gripped := bolt.shear_cycles & (amplitude > 0)):
        mean = gross_stress(plate.mean).named("σ_m", "Mean stress on the gross section")
        yield Margin(
            capacity=_goodman(joint, plate, amplitude, mean),
            demand=amplitude,
            where=gripped,
            note=f"On the gross section, as friction spares the holes. {note}".strip(),
            reference="Goodman, on the gross section",
        )


def _goodman(joint: Joint, plate: Plate, amplitude: Term, mean: Term) -> Term:
    usage = amplitude / endurance_of_plate(joint, plate) + mean / plate.tensile_strength
    return (amplitude / usage).named("S_a", "Alternating strength on the load line")
