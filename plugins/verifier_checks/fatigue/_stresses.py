"""The spectra of the bolts in tension and in shear."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple, Protocol

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from verifier import Bolt, Duty, Joint, Requirement, Term, ever, maximum
from verifier_checks._layout import has_pivot
from verifier_checks.fatigue._counting import Cycles, Floats, Place
from verifier_checks.fatigue._curves import Curve, of_fastener
from verifier_checks.fatigue._damage import Spectrum, Spot
from verifier_checks.fatigue._steps import NOISE, ShearSteps, column_of, varying

_DIRECTIONS = 36
"""Over half a turn. Between two of them, a range is at most 0.1% greater than on either."""
_MAX_LIVE_BLOCKS = 1000
"""With more cyclic loads, the working starts from their stresses, which spares the memory for their terms."""


class Stress(Protocol):
    """One kind of stress in the fasteners."""

    def spectra(self, place: Place, fastener: int) -> Iterator[Spectrum]:
        """Spectra that exclude each other. There is none where the stress does not vary."""


def bolt_spots(joint: Joint, places: Sequence[Place], stresses: Sequence[Stress]) -> Iterator[Spot]:
    for place in places:
        for fastener in range(int(joint.count.value)):
            own = [spectra for stress in stresses if (spectra := list(stress.spectra(place, fastener)))]
            if own:
                yield Spot(place, fastener, own)


def linear_spectrum(curve: Curve, place: Place, fastener: int, series: Floats) -> Iterator[Spectrum]:
    """The spectrum, if there is one, of a stress that is in step with the loads."""
    cycles = place.cycles(series)
    ranges = abs(series[cycles.ends] - series[cycles.starts])
    own = series[place.steps]
    peak = abs(own).max()
    if ranges.max(initial=0) > NOISE * peak:
        stresses = partial(np.multiply, ranges)
        overall = np.ptp(own) / curve.share_of_range
        yield Spectrum(curve=curve, fastener=fastener, cycles=cycles, stresses=stresses, overall=overall, peak=peak)


class _External(NamedTuple):
    """One fastener's `axial_force` and `tension` at some steps, as stresses and with prying."""

    axial: Floats
    tension: Floats

    def at(self, steps: NDArray[np.intp]) -> "_External":
        return _External(self.axial[steps], self.tension[steps])

    def in_bolt(self, preload: float, joint_constant: float, scale: float) -> Floats:
        """`Bolt.force`, at a multiple of the loads."""
        closed = preload + joint_constant * scale * self.axial
        return np.maximum(closed, self.tension if scale == 1 else scale * self.tension, out=closed)


class _State(NamedTuple):
    """One way in which a bolt may take its load. `cycles` are given where several states share a count."""

    external: _External
    preload: float
    joint_constant: float
    cycles: Cycles | None


class Measure(NamedTuple):
    """What enters the curve, from the stresses at the two ends of a cycle: for one fastener's arrays, and as a term."""

    of_arrays: Callable[[Floats, Floats, int], Floats]
    of_terms: Callable[[Term, Term], Term]


RANGE = Measure(lambda start, end, _: abs(end - start), lambda start, end: abs(end - start))


@frozen(eq=False, kw_only=True, slots=False)
class Tension:
    """The stress on the tensile area, through the opening of the joint.

    With `credit`, the joint shares the load with the bolt, at its least and its greatest preload. Without, the bolt
    takes all of the tension, and with `signed` all of the compression too. `prying` multiplies the external force.
    """

    joint: Joint
    bolt: Bolt
    duty: Duty
    area: Term
    curve: Curve
    credit: bool
    prying: Term | None = None
    signed: bool = False
    measure: Measure = RANGE

    def forces(self, bolt: Bolt) -> list[Term]:
        """The bolt's force in each state that counts."""
        if not self.credit:
            return [force if self.prying is None else self.prying * force for force in self._unshared(bolt)]
        preloads = (self.joint.preload_min, self.joint.preload_max)
        if self.prying is None:
            return [bolt.force(preload) for preload in preloads]
        return [self.prying * bolt.force(preload / self.prying) for preload in preloads]

    def _unshared(self, bolt: Bolt) -> list[Term]:
        """Without credit. On a pivot, `tension` is that of the worse state, which can hide the low end of a cycle."""
        if self.signed:
            return [bolt.axial_force]
        if self._closed_or_tipped:
            return [bolt.tension, maximum(bolt.axial_force, 0)]
        return [bolt.tension]

    @cached_property
    def _closed_or_tipped(self) -> bool:
        if not (self.joint.friction_grip or self.joint.preloaded):
            return False
        (tips,) = self.duty.steps(lambda bolt: [bolt.tension > maximum(bolt.axial_force, 0)])
        return bool(tips.any())

    @cached_property
    def _steps(self) -> list[Floats]:
        """With credit and no pivot, `tension` is left out. It is the positive part of `axial_force`."""
        if not self.credit:
            return self.duty.steps(self._unshared)
        if has_pivot(self.joint):
            return self.duty.steps(lambda bolt: [bolt.axial_force, bolt.tension])
        return self.duty.steps(lambda bolt: [bolt.axial_force])

    @cached_property
    def varies(self) -> bool:
        return any(varying(self.duty, [forces]).any() for forces in self._steps)

    @cached_property
    def _of_blocks(self) -> Sequence[Term | None]:
        if len(self.duty.counts) > _MAX_LIVE_BLOCKS:
            return [None, None]
        return [
            self.measure.of_terms(
                start.named("F_b,0", "Force in the bolt, start of cycle") / self.area,
                end.named("F_b", "Force in the bolt") / self.area,
            )
            for start, end in zip(self.forces(self.bolt.start), self.forces(self.bolt), strict=True)
        ]

    def _states(self, place: Place, fastener: int) -> Iterator[_State]:
        """In the order of `forces`."""
        area = of_fastener(self.area, fastener)
        per_force = of_fastener(1.0 if self.prying is None else self.prying, fastener) / area
        stresses = [column_of(forces, fastener) * per_force for forces in self._steps]
        if not self.credit:
            yield from (_State(_External(stress, stress), 0.0, 1.0, None) for stress in stresses)
            return
        axial = stresses[0]
        tension = np.maximum(axial, 0)
        tips = len(stresses) > 1 and bool((stresses[1] > tension).any())
        external = _External(axial, stresses[1] if tips else tension)
        joint_constant = of_fastener(self.joint.joint_constant, fastener)
        # The bolt's force rises with one external force, so one count serves every preload, unless the joint can tip.
        cycles = None if tips else place.cycles(axial)
        preloads = [of_fastener(force, fastener) / area for force in (self.joint.preload_min, self.joint.preload_max)]
        yield from (_State(external, preload, joint_constant, cycles) for preload in dict.fromkeys(preloads))

    def spectra(self, place: Place, fastener: int) -> Iterator[Spectrum]:
        if not self.varies:
            return
        ends: tuple[_External, ...] = ()
        for number, (external, preload, joint_constant, one_count) in enumerate(self._states(place, fastener)):
            in_bolt = partial(_External.in_bolt, preload=preload, joint_constant=joint_constant)
            series = in_bolt(external, scale=1.0)
            cycles = one_count or place.cycles(series)
            if one_count is None or not ends:
                ends = (external.at(cycles.starts), external.at(cycles.ends))
            ranges = abs(in_bolt(ends[1], scale=1.0) - in_bolt(ends[0], scale=1.0))
            if ranges.max(initial=0) <= NOISE * max(series.max(), -series.min()):
                continue
            yield Spectrum(
                curve=self.curve,
                fastener=fastener,
                cycles=cycles,
                stresses=partial(self._stresses, in_bolt, ends, fastener),
                overall=np.ptp(series[place.steps]),
                peak=external.tension[place.steps].max(),
                of_blocks=self._of_blocks[number],
            )

    def _stresses(
        self, in_bolt: Callable[..., Floats], ends: Sequence[_External], fastener: int, scale: float
    ) -> Floats:
        start, end = (in_bolt(external, scale=scale) for external in ends)
        return self.measure.of_arrays(start, end, fastener)


def prying_if_any(factor: Term) -> Term | None:
    """None where it is 1, to keep it out of the working, and where it is not known, which `prying_known` reports."""
    return factor if factor.known and ever(factor != 1) else None


def prying_known(factor: Term, tension: Tension) -> Iterator[Requirement]:
    """Passes on the gaps of the prying factor, with their modes."""
    if tension.varies and not factor.known:
        yield Requirement(holds=factor > 0)


@frozen(eq=False, kw_only=True)
class Shear:
    """The shear stress on `area`, with its sign, in each direction across the shank."""

    steps: ShearSteps
    area: Term
    curve: Curve

    def spectra(self, place: Place, fastener: int) -> Iterator[Spectrum]:
        vectors = self.steps.vectors(fastener) / of_fastener(self.area, fastener)
        for angle in _angles(vectors, place):
            yield from linear_spectrum(self.curve, place, fastener, vectors @ [math.cos(angle), math.sin(angle)])


def _angles(vectors: Floats, place: Place) -> Floats:
    """The directions to try: that of the greatest swing from a mean, and the others only if any swing leaves it."""
    bounds = place.duty.bounds
    lengths = np.diff(bounds)
    means = np.add.reduceat(vectors, bounds[:-1]) / lengths[:, None]
    changes = (vectors - np.repeat(means, lengths, axis=0))[place.steps]
    greatest = changes[np.hypot(*changes.T).argmax()]
    first = math.atan2(greatest[1], greatest[0])
    across = abs(changes @ [-math.sin(first), math.cos(first)]).max()
    if across <= NOISE * math.hypot(*greatest):
        return np.array([first])
    return first + np.linspace(0, math.pi, _DIRECTIONS, endpoint=False)
