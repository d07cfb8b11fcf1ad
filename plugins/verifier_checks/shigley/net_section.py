from collections.abc import Iterator

from verifier import Direction, Fastener, Load, Margin, Plate, Term, check, needs_shear, skip_unless
from verifier_checks.shigley._hole_stress import peak_stress


@check("net-section", title="Net section", reference="Shigley eq. 8-54", opt_in=True)
def net_section(plate: Plate, fastener: Fastener, load: Load) -> Iterator[Margin]:
    """The plate breaks across its holes, on the straight or zigzag cut of least area.

    The plate's whole force counts, of either sign, on each cut that it crosses. A brittle plate is judged on its
    tensile strength, at the peak stress beside a close-fitting pin. Buckling is not covered.
    """
    sheared = needs_shear(load)
    if plate.brittle:
        peak = peak_stress(plate, fastener, "max").named("σ_max", "Peak stress at the hole")
        yield Margin(
            capacity=plate.tensile_strength, demand=peak, where=sheared, note="Brittle: stress concentration counts."
        )
        return
    for direction, where in crossed_directions(plate):
        stress = plate.force / (direction.net_width() * plate.thickness)
        yield Margin(capacity=plate.yield_strength, demand=stress.named("σ", "Stress on the net section"), where=where)


def crossed_directions(plate: Plate) -> list[tuple[Direction, Term]]:
    """Each direction, with where its force crosses a whole cut. If none does, the check does not apply."""
    crossed = [(direction.force > 0) & direction.bounded for direction in plate.directions]
    skip_unless(crossed[0] | crossed[-1], "No force crosses a cut that runs from edge to edge.")
    return list(zip(plate.directions, crossed, strict=True))
