from collections.abc import Iterator, Sequence

from verifier import (
    Bolt,
    Duty,
    Fastener,
    Field,
    Grade,
    Joint,
    Load,
    Margin,
    NotApplicable,
    Plate,
    Requirement,
    Term,
    check,
    ever,
    minimum,
    outside,
    quantity,
    sqrt,
)
from verifier_checks._run_out import five_pitches, threads_in_plane
from verifier_checks.en1993._common import by_size, ultimate_strength
from verifier_checks.en1993.t_stub import bolt_force_factor
from verifier_checks.fatigue._counting import Place, places_of
from verifier_checks.fatigue._curves import Curve, Line
from verifier_checks.fatigue._keys import CYCLE_COUNT
from verifier_checks.fatigue._plates import Detail, closer_than, judged_plate
from verifier_checks.fatigue._steps import ShearSteps, cycling_shear
from verifier_checks.fatigue._stresses import Shear, Stress, Tension, bolt_spots, prying_if_any, prying_known
from verifier_checks.fatigue._working import judged

_CODE = "EN 1993-1-9:2005"
GAMMA_MF = Field("gamma_mf", "number", "Partial factor for fatigue strength", default=1.0, least=1, symbol="γ_Mf")
_H11 = ((3, 0.06), (6, 0.075), (10, 0.09), (18, 0.11), (30, 0.13))
"""The tolerance of a fitted bolt's hole, in mm, up to each diameter. Above these it is at least 0.16."""
_UNFITTED_CLASSES = ("5.6", "8.8", "10.9")
_NO_REVERSAL = (
    'holds in clearance holes only if the shear never reverses. Use shear_transfer = "friction", or fitted bolts.'
)


def _category(part: Grade | Plate, stress: float, detail: int, symbol: str = "Δσ_C") -> Term:
    return part.derated(quantity(stress, "MPa", symbol, "Detail category", f"{_CODE} Table 8.1, detail {detail}"))


def _direct_curve(name: str, strength: Term, yield_strength: Term) -> Curve:
    """Slope 3 to the fatigue limit at 5 million cycles, and slope 5 to the cut-off at 100 million."""
    strength = strength.named("Δσ_Cd", "Design strength at 2 million cycles")
    limit = ((2_000_000 / quantity(5_000_000)) ** (1 / 3) * strength).named("Δσ_D", "Fatigue limit")
    cut_off = ((5_000_000 / quantity(100_000_000)) ** (1 / 5) * limit).named("Δσ_L", "Cut-off")
    lines = [Line(2e6, strength, 3, limit), Line(5e6, limit, 5, cut_off)]
    return Curve(name=name, lines=lines, limit=limit, top=1.5 * yield_strength)


def _shear_curve(grade: Grade, gamma_mf: Term) -> Curve:
    category = _category(grade, 100, 15, "Δτ_C")
    strength = (category / gamma_mf).named("Δτ_Cd", "Design strength in shear at 2 million cycles")
    cut_off = ((2_000_000 / quantity(100_000_000)) ** (1 / 5) * strength).named("Δτ_L", "Cut-off in shear")
    return Curve(
        name="Category 100 in shear",
        lines=[Line(2e6, strength, 5, cut_off)],
        limit=cut_off,
        top=1.5 * grade.yield_strength / sqrt(3),
        symbol="Δτ",
    )


def _size_factor(fastener: Fastener) -> Term:
    return minimum((quantity(30, "mm") / fastener.diameter) ** 0.25, 1).named("k_s", "Size factor")


def _is_fitted(fastener: Fastener, plates: Sequence[Plate]) -> bool:
    holes = [plate.hole_size(axis) for plate in plates for axis in "xy"]
    stated = bool(fastener.hole_stated) or all(plate.stated("hole_diameter").known for plate in plates)
    widest = fastener.diameter + by_size(fastener, *_H11, beyond=0.16)
    return stated and not any(ever(hole > widest) for hole in holes)


def _why_no_shear_category(joint: Joint, fastener: Fastener, grade: Grade, fitted: bool, reverses: bool) -> str:
    if ever(threads_in_plane(joint, fastener, five_pitches(fastener))):
        return f"{_CODE} detail 15 allows no thread in a shear plane. Keep it out: threads_in_shear_plane = false."
    if fitted:
        return ""
    if reverses:
        return f"{_CODE} detail 15 {_NO_REVERSAL}"
    if grade.name not in _UNFITTED_CLASSES:
        return (
            f"{_CODE} detail 15 holds in clearance holes only for the classes {', '.join(_UNFITTED_CLASSES)}. Use one."
        )
    return ""


def _plate_detail(joint: Joint, plate: Plate, fitted: bool, gamma_mf: Term) -> Detail:
    covered = bool(joint.shear_planes > 1)
    if joint.friction_grip:
        number, category = (8, 112) if covered else (10, 90)
    elif fitted:
        number, category = (9, 90) if covered else (12, 80)
    else:
        number, category = (13, 50)

    def curve(number: int, category: int, section: str) -> Curve:
        name = f"Category {category} on the {section}"
        return _direct_curve(name, _category(plate, category, number) / gamma_mf, plate.yield_strength)

    gross = bool(joint.friction_grip)
    in_bending = curve(*((11, 90) if gross else (number, category)), "net section in bending")
    return Detail(curve(number, category, "gross section" if gross else "net section"), gross, in_bending)


def _plates(
    joint: Joint, fastener: Fastener, plates: list[Plate], places: list[Place], shear: ShearSteps, gamma_mf: Term
) -> Iterator[Margin | Requirement]:
    fitted = _is_fitted(fastener, plates)
    loose = not (joint.friction_grip or fitted) and any(map(shear.reverses, places))
    for index, plate in enumerate(plates):
        reason = ""
        if loose:
            reason = f"{_CODE} detail 13 {_NO_REVERSAL}"
        elif closer_than(joint, fastener, plate, to_edge=1.5, to_next=2.5):
            reason = f"{_CODE} Table 8.1 needs holes 1.5 diameters from each edge and 2.5 from each other. Move them."
        detail = _plate_detail(joint, plate, fitted, gamma_mf)
        yield from judged_plate(joint, plates, index, detail, places, shear, reason)


def _one_cycle(
    tension: Tension, fastener: Fastener, grade: Grade, load: Load, gamma_mf: Term, summed: Margin
) -> Iterator[Margin | Requirement]:
    """A lone cyclic load needs no search: its factor is the strength at its count over its range."""
    cycles = load.field(CYCLE_COUNT)
    life = ((2_000_000 / minimum(cycles, 5_000_000)) ** (1 / 3)).named("k_N", "Factor for the number of cycles")
    category = _category(grade, 50, 14)
    strength = (_size_factor(fastener) * life * category / gamma_mf).named("Δσ_Rd", "Design fatigue strength")
    for start, end in zip(tension.forces(tension.bolt.start), tension.forces(tension.bolt), strict=True):
        stress = abs(end - start).named("ΔF", "Range of the force in the bolt") / fastener.tensile_area
        yield Margin(
            capacity=strength,
            demand=stress.named("Δσ", "Stress range"),
            where=summed.where,
            note=summed.note,
            diagram=summed.diagram,
        )


def _state_assumptions(joint: Joint, tension: Tension, gamma_mf: Term) -> None:
    if gamma_mf == 1:
        joint.assume("γMf is 1.0, for a damage-tolerant detail of low consequence. Others need gamma_mf up to 1.35.")
    if tension.varies and tension.signed:
        joint.assume("The bolts take the whole range of the load, as the joint constant is not known.")
    elif tension.varies and not tension.credit:
        joint.assume(
            "The bolts have no preload. EN 1993-1-8 advises against that where tension often varies, wind aside."
        )


@check(
    "en1993.fatigue",
    title="Fatigue",
    reference=f"{_CODE} Table 8.1",
    mode="fatigue",
    covers=("shear-fatigue", "plate-fatigue"),
    required=1,
    settings=[GAMMA_MF],
    level=lambda: "service",
    opt_in=True,
)
def fatigue(
    joint: Joint,
    fastener: Fastener,
    grade: Grade,
    plates: list[Plate],
    bolt: Bolt,
    load: Load,
    duty: Duty,
    gamma_mf: Term,
) -> Iterator[Margin | Requirement]:
    """A bolt, or a plate at its holes, cracks under the summed damage of all cyclic loads and histories in service.

    Bolts have category 50 in tension, with prying, and 100 in shear; the two sums add up. A stated preload reduces the
    range until the joint opens. Plates have category 50 to 112, by how the joint carries shear. A category outside its
    conditions is `incomplete`. The factor is the multiple of the loads at which the sum reaches 1, or at which the
    greatest range reaches the fatigue limit if that is more. For a lone cyclic load in tension, it is on the range.
    """
    places = places_of(duty, load)
    ultimate_strength(fastener, grade)
    credit = bool(joint.preloaded) and joint.joint_constant.known
    strength = _size_factor(fastener) * _category(grade, 50, 14) / gamma_mf
    prying = bolt_force_factor(joint, fastener, grade, plates)
    tension = Tension(
        joint=joint,
        bolt=bolt,
        duty=duty,
        area=fastener.tensile_area,
        curve=_direct_curve("Category 50 in tension", strength, grade.yield_strength),
        credit=credit,
        signed=bool(joint.preloaded) and not credit,
        prying=prying_if_any(prying),
    )
    _state_assumptions(joint, tension, gamma_mf)
    yield from prying_known(prying, tension)
    stresses: list[Stress] = [tension]
    shear = cycling_shear(joint, duty)
    if shear and not joint.friction_grip:
        reverses = any(map(shear.reverses, places))
        reason = _why_no_shear_category(joint, fastener, grade, _is_fitted(fastener, plates), reverses)
        yield outside(bool(reason), reason, "shear-fatigue")
        if not reason:
            area = joint.shear_planes * fastener.shank_area
            stresses.append(Shear(steps=shear, area=area, curve=_shear_curve(grade, gamma_mf)))
    alone = len(stresses) == 1 and not duty.is_history.any() and all(len(place.sequences) == 1 for place in places)
    for outcome in judged(joint, bolt_spots(joint, places, stresses)):
        if alone and isinstance(outcome, Margin):
            yield from _one_cycle(tension, fastener, grade, load, gamma_mf, outcome)
        else:
            yield outcome
    if shear:
        yield from _plates(joint, fastener, plates, places, shear, gamma_mf)
    raise NotApplicable("No cycle changes the bolt's force.")
