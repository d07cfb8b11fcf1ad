"""The fatigue strength of a thread for a finite life."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from attrs import frozen

from verifier import Joint, Load, Margin, Requirement, Term, ever, maximum, minimum
from verifier_checks.fatigue._counting import Floats, Place
from verifier_checks.fatigue._curves import Curve, Line, of_fastener
from verifier_checks.fatigue._damage import Spectrum
from verifier_checks.fatigue._keys import CYCLE_COUNT
from verifier_checks.fatigue._steps import column_of
from verifier_checks.fatigue._stresses import bolt_spots, linear_spectrum
from verifier_checks.fatigue._working import judged

REQUIRED = 1.2
_ENDURANCE_CYCLES = 2_000_000
_FEWEST_CYCLES = 10_000


class Thread(NamedTuple):
    """Its endurance limit, and the slope of its S-N line."""

    endurance: Term
    slope: int


def needs_a_sum(places: Sequence[Place]) -> bool:
    """Not for a lone cyclic load, nor where every cycle has to stay under the endurance limit."""
    return bool(places[0].duty.is_history.any()) or any(
        len(place.sequences) > 1 and (place.counts[place.sequences] < _ENDURANCE_CYCLES).any() for place in places
    )


def each_alone(load: Load, cycling: Term, amplitude: Term, thread: Thread) -> Margin:
    """A cyclic load may exceed the endurance limit for its `cycle_count`."""
    cycles = load.field(CYCLE_COUNT)
    if not cycles.known:
        return Margin(capacity=thread.endurance, demand=amplitude, where=cycling)
    strength = thread.endurance
    if ever(cycling & (cycles < _ENDURANCE_CYCLES)):
        life = minimum(maximum(cycles, _FEWEST_CYCLES), _ENDURANCE_CYCLES)
        strength = thread.endurance * (_ENDURANCE_CYCLES / life) ** (1 / thread.slope)
        strength = strength.named("σ_AZ", "R9 Stress amplitude that the thread bears for this many cycles")
    return Margin(capacity=strength, demand=amplitude, where=cycling & (cycles > 0))


@frozen(eq=False)
class _Amplitudes:
    """The stress amplitudes of a closed joint. `per_swing` is that for an amplitude of 1 N in the axial load."""

    axial: Floats
    per_swing: Term
    curve: Curve

    def spectra(self, place: Place, fastener: int) -> Iterator[Spectrum]:
        forces = column_of(self.axial, fastener)
        return linear_spectrum(self.curve, place, fastener, forces * of_fastener(self.per_swing, fastener) / 2)


def summed(
    joint: Joint, places: Sequence[Place], axial: Floats, per_swing: Term, thread: Thread
) -> Iterator[Margin | Requirement]:
    joint.assume("The sum of damage is beyond the guideline. Once one cycle passes the endurance limit, all count.")
    curve = Curve(
        name="The thread",
        lines=[Line(_ENDURANCE_CYCLES, thread.endurance, thread.slope)],
        limit=thread.endurance,
        top=thread.endurance * (_ENDURANCE_CYCLES / _FEWEST_CYCLES) ** (1 / thread.slope) / REQUIRED,
        symbol="σ_a",
        measure="Stress amplitude",
        share_of_range=0.5,
    )
    return judged(joint, bolt_spots(joint, places, [_Amplitudes(axial, per_swing, curve)]))
