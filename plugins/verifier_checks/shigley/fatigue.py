import math
from collections.abc import Callable, Iterator
from functools import partial

from verifier import Bolt, Diagram, Fastener, Field, Grade, Joint, Load, Margin, Term, check, maximum, skip_unless, sqrt
from verifier_checks._weight import is_held_down
from verifier_checks.shigley._common import HELD_DOWN, REVERSED
from verifier_checks.shigley._cycle import tensile_stresses
from verifier_checks.shigley._strengths import endurance_of_fastener

_CRITERIA = {"goodman": "Shigley eq. 8-38, 8-42", "gerber": "Shigley eq. 8-43", "asme-elliptic": "Shigley eq. 8-44"}
_LINES: dict[str, tuple[str, Callable[[float], float]]] = {
    "goodman": ("Goodman line", lambda mean: 1 - mean),
    "gerber": ("Gerber parabola", lambda mean: 1 - mean**2),
    "asme-elliptic": ("ASME ellipse", lambda mean: math.sqrt(1 - mean**2)),
}
CRITERION = Field("criterion", "text", "The failure line", choices=tuple(_CRITERIA), default="goodman")


@check("fatigue", title="Bolt fatigue", reference="Shigley eq. 8-42 to 8-44", settings=[CRITERION], opt_in=True)
def fatigue(joint: Joint, fastener: Fastener, grade: Grade, bolt: Bolt, load: Load, criterion: str) -> Iterator[Margin]:
    """The bolt cracks at its thread under cyclic tension. The check is for infinite life, one cycle at a time.

    The factor scales the alternating stress and the rise of the mean above the preload stress, so it holds for any
    load line. The worse of the least and the greatest preload counts. Two cycles in opposite directions are
    also judged as one. A steel grade with no `endurance_strength` has the textbook's estimate. Prying is not modelled.
    """
    skip_unless(load.cyclic, "No load is cyclic.")
    loose = joint.preload_stated and not joint.preloaded
    may_lift = load.cyclic & ((bolt.held_down > 0) | (bolt.start.held_down > 0))
    skip_unless(bolt.tension_cycles | (may_lift & loose), "No cycle changes the bolt's force.")
    yield from _margins(joint, fastener, grade, bolt, criterion, "")
    for reversal in load.reversals:
        yield from _margins(joint, fastener, grade, reversal.bolt, criterion, REVERSED)
    if loose and (is_held_down(bolt) or is_held_down(bolt.start)):
        yield from _lifting(joint, fastener, grade, bolt, may_lift)


def _lifting(joint: Joint, fastener: Fastener, grade: Grade, bolt: Bolt, held: Term) -> Iterator[Margin]:
    """Goodman's line for a bolt that weight relieves. At n, each end of the cycle has n·P_o − P_W, or is slack."""
    per_swing = 1 / (2 * fastener.tensile_area * endurance_of_fastener(joint, grade, fastener))
    per_mean = 1 / (2 * fastener.tensile_area * grade.tensile_strength)
    upper = (per_swing + per_mean).named("u_hi", "Share of the strength that a unit force at the upper end uses")
    lower = (per_swing - per_mean).named("u_lo", "Share of the strength that a unit force at the lower end frees")
    varies = held & ((bolt.overturning != bolt.start.overturning) | (bolt.held_down != bolt.start.held_down))
    for high, low in ((bolt, bolt.start), (bolt.start, bolt)):
        slack = ((1 / upper + high.held_down) / high.overturning).named("n_0", "Factor if the lower end is slack")
        growth = upper * high.overturning - lower * low.overturning
        taut = ((1 + upper * high.held_down - lower * low.held_down) / growth).named("n_1", "Factor if it is taut")
        where = varies & (growth > 0)
        yield Margin(factor=maximum(slack, taut), where=where, note=HELD_DOWN, reference=_CRITERIA["goodman"])


def _margins(joint: Joint, fastener: Fastener, grade: Grade, bolt: Bolt, criterion: str, note: str) -> Iterator[Margin]:
    endurance = endurance_of_fastener(joint, grade, fastener)
    static = grade.proof_strength if criterion == "asme-elliptic" else grade.tensile_strength
    for initial, amplitude, mean in tensile_stresses(joint, fastener, bolt):
        rise = maximum(mean - initial, 0).named("Δ", "Mean stress above the preload stress")
        factor = _factor(criterion, amplitude / endurance, initial / static, rise / static).named(
            "n", "Factor of safety"
        )
        yield Margin(
            factor=factor,
            capacity=(factor * amplitude).named("S_a", "Alternating strength on the load line"),
            demand=amplitude,
            where=bolt.tension_cycles & ((amplitude > 0) | (rise > 0)),
            note=note,
            reference=_CRITERIA[criterion],
            diagram=partial(_diagram, criterion, (endurance, static, initial, rise, amplitude, factor)),
        )


def _factor(criterion: str, a: Term, i: Term, m: Term) -> Term:
    """Solves the criterion for n. The roots are written so that they also hold where the mean does not rise."""
    a = a.named("a", "Alternating stress over its strength")
    i = i.named("i", "Preload stress over the static strength")
    m = m.named("m", "Rise of the mean over the static strength")
    if criterion == "goodman":  # n·a + (i + n·m) = 1
        return (1 - i) / (a + m)
    room = maximum(1 - i**2, 0)
    if criterion == "gerber":  # n·a + (i + n·m)² = 1
        return 2 * room / (a + 2 * i * m + sqrt((a + 2 * i * m) ** 2 + 4 * m**2 * room))
    # (n·a)² + (i + n·m)² = 1
    return (sqrt((i * m) ** 2 + (a**2 + m**2) * room) - i * m) / (a**2 + m**2)


def _diagram(criterion: str, terms: tuple[Term, ...], at: Callable[[Term], float]) -> Diagram:
    endurance, static, initial, rise, amplitude, factor = map(at, terms)
    name, shape = _LINES[criterion]
    shares = (0.0, 1.0) if criterion == "goodman" else [math.sin(step * math.pi / 40) for step in range(21)]
    reach = max(factor, 1.0)
    return Diagram(
        title="Fatigue diagram",
        x_label="Mean stress",
        y_label="Alternating stress",
        kinds=("stress", "stress"),
        lines={
            name: [(share * static, endurance * shape(share)) for share in shares],
            "Load line": [(initial, 0), (initial + reach * rise, reach * amplitude)],
        },
        points={"Working point": (initial + rise, amplitude)},
    )
