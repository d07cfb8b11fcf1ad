"""The forces in one joint under a batch of loads, from the clamp load that is needed to the one that remains."""

from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from verifier import (
    Bolt,
    Duty,
    Fastener,
    Grade,
    Joint,
    Load,
    Plate,
    Requirement,
    Term,
    ever,
    incomplete,
    maximum,
    minimum,
    needs_bolt,
    outside,
    quantity,
    solved,
    sqrt,
)
from verifier_checks.vdi2230 import _keys as keys
from verifier_checks.vdi2230._body import DeformationBody
from verifier_checks.vdi2230._bolt import BoltModel
from verifier_checks.vdi2230._common import CODE, total
from verifier_checks.vdi2230._eccentricity import NO_ECCENTRICITY, Eccentricity
from verifier_checks.vdi2230._introduction import introduction_factor
from verifier_checks.vdi2230._losses import PreloadChanges
from verifier_checks.vdi2230._ring import Ring
from verifier_checks.vdi2230._tightening import Tightening

_JUST_CLOSED = 1e-6
"""Of the preload. At the point of opening, it is `assembly` that fails, and no other check that stops by rounding."""
_OPENS = "The joint opens at its least preload, so the load factor does not hold. Raise the preload."


class Calculation:
    """The steps that the checks share. A value is worked out when asked for, so only data in use is needed."""

    def __init__(
        self, joint: Joint, fastener: Fastener, grade: Grade, plates: tuple[Plate, ...], forces: Bolt, load: Load
    ) -> None:
        self.joint = joint
        self.forces = forces
        self.load = load
        self.bolt = BoltModel(joint, fastener, grade)
        self.body = DeformationBody(self.bolt, Ring(self.bolt), plates)
        self.eccentricity = Eccentricity(self.body)
        self.tightening = Tightening(self.bolt)
        self.changes = PreloadChanges(self.body)

    @cached_property
    def pulled(self) -> bool:
        return ever(self.forces.pulled)

    @cached_property
    def load_factor(self) -> Term:
        """Φ, the share of the axial load that the bolt takes while the joint is closed."""
        factor = self.joint.joint_constant if self.joint.stated("joint_constant").known else self.computed_factor()
        if not self.eccentricity.of_load.known:
            factor = incomplete(factor, True, NO_ECCENTRICITY)
        return factor.named("Φ", "R3 Load factor")

    def computed_factor(self) -> Term:
        loading = clamping = self.body.resilience
        if self.eccentricity.present:
            loading = self.eccentricity.loading_resilience
            clamping = self.eccentricity.clamping_resilience
        if self.joint.tapped:
            loading = loading + self.bolt.nut_resilience
        return introduction_factor(self.joint, self.bolt.grip) * loading / (self.bolt.resilience + clamping)

    @cached_property
    def added_force(self) -> Term:
        """A load that would relieve the bolt is not credited."""
        about = ("F_SA", "R3 Force that the load adds to the bolt")
        if self.eccentricity.present:
            return maximum(self.load_factor * self.forces.axial_force, 0).named(*about)
        return (self.load_factor * self.forces.tension).named(*about)

    @cached_property
    def relief(self) -> Term:
        """A compressive load is not credited."""
        relief = maximum(1 - self.load_factor, 0) * self.forces.tension
        return relief.named("F_PA", "R3 Clamp load that the load takes away")

    @cached_property
    def twisted_alone(self) -> bool:
        """Whether a single bolt has a moment about its own axis, which only friction can carry."""
        return bool(self.joint.count == 1) and ever(self.load.mz != 0)

    def slip_clamp(self, forces: Bolt) -> Term:
        joint = self.joint
        about = ("F_KQ", "R2 Clamp load that friction needs")
        if not self.twisted_alone:
            return (forces.shear / (joint.shear_planes * joint.friction)).named(*about)
        radius = self.body.friction_radius
        return ((self.load.shear + abs(self.load.mz) / radius) / (joint.shear_planes * joint.friction)).named(*about)

    @cached_property
    def friction_clamp(self) -> Term:
        return self.slip_clamp(self.forces)

    @cached_property
    def opening_clamp(self) -> Term:
        if self.eccentricity.present and ever(self.forces.axial_force != 0):
            return self.eccentricity.opening_clamp(self.forces.axial_force)
        return quantity(0, "N", "F_KA", "R2 Clamp load against opening", "none, as no load is eccentric")

    @cached_property
    def needed_clamp(self) -> Term:
        clamp = self.opening_clamp
        sealing = self.joint.field(keys.RESIDUAL_CLAMP)
        if sealing.known:
            clamp = sealing + clamp
        if self.joint.friction_grip and ever(self.load.sheared):
            clamp = maximum(self.friction_clamp, clamp)
        return clamp.named("F_Kerf", "R2 Clamp load needed")

    @cached_property
    def loss(self) -> Term:
        return self.changes.loss(self.tightening.least)

    @cached_property
    def needed_least(self) -> Term:
        parts = [self.needed_clamp, self.relief] if self.pulled else [self.needed_clamp]
        return total([*parts, self.loss]).named("F_Mmin", "R5 Least assembly preload needed")

    @cached_property
    def needed_greatest(self) -> Term:
        return (self.tightening.factor * self.needed_least).named("F_Mmax", "R6 Greatest assembly preload needed")

    @cached_property
    def preload_after_yielding(self) -> Term:
        """Beyond yield, the first load and any thermal gain stretch the bolt further, and that preload is lost."""
        bolt = self.bolt
        torque = self.tightening.roughest_thread_lever * self.tightening.least
        twist = (torque / bolt.plastic_modulus).named("τ_pl", "R8 Torsion after tightening, at the greatest friction")
        strength = self.joint.field(keys.HARDENING_FACTOR) * bolt.grade.yield_strength
        force = bolt.least_area * sqrt(strength**2 - 3 * (0.5 * twist) ** 2)
        force = force.named("F_S1", "R8 Force at which the bolt yields again")
        stretch = self.changes.with_gain(self.added_force_of_all_loads)
        return (force - stretch - self.loss).named("F_V1", "R8 Preload that is left after the first loading")

    @cached_property
    def added_force_of_all_loads(self) -> Term:
        """A set that one load causes remains under the others."""
        about = "R8 The most that any load adds to the bolt"
        return solved(_greatest_over_loads, self.added_force, symbol="F_SA,max", description=about, unit="N")

    @cached_property
    def least_preload(self) -> Term:
        preload = self.tightening.least - self.loss
        if self.tightening.beyond_yield:
            preload = minimum(preload, self.preload_after_yielding)
        return preload.named("F_Vmin", "R4 Least preload, after all losses")

    @cached_property
    def residual_clamp(self) -> Term:
        clamp = self.least_preload - self.relief if self.pulled else self.least_preload
        return clamp.named("F_KRmin", "R12 Least clamp load that remains")

    def closed(self, where: Term) -> Requirement:
        """The load factor is void once the interface opens, and so is each stress that rests on it."""
        shortfall = self.opening_clamp - self.residual_clamp
        return outside(where & (shortfall > _JUST_CLOSED * self.tightening.least), _OPENS)

    def closed_throughout(self, duty: Duty) -> Requirement:
        """The same at every step. The steps come in batches, and a set that one of them causes remains in the rest."""

        def needed_and_left(bolt: Bolt, load: Load) -> list[Term]:
            step = Calculation(self.joint, self.bolt.fastener, self.bolt.grade, self.body.plates, bolt, load)
            return [step.opening_clamp + step.relief, step.least_preload + _JUST_CLOSED * step.tightening.least]

        needed, left = duty.steps(needed_and_left)
        return outside(bool((needed.max(axis=0) > left.min(axis=0)).any()), _OPENS)


def _greatest_over_loads(force: Any) -> Any:
    return np.max(force, axis=0, keepdims=True) if np.ndim(force) else force


def calculation(
    joint: Joint, fastener: Fastener, grade: Grade, plates: list[Plate], bolt: Bolt, load: Load
) -> Calculation:
    needs_bolt(fastener, CODE)
    return _shared(joint, fastener, grade, tuple(plates), bolt, load)


_shared = lru_cache(maxsize=1)(Calculation)
"""The checks of one batch get the same arguments, and so one calculation."""
