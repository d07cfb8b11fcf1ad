from collections.abc import Iterator

import numpy as np

from verifier import (
    Bolt,
    Duty,
    Fastener,
    Grade,
    Joint,
    Load,
    Margin,
    Plate,
    Requirement,
    Term,
    ever,
    incomplete,
    maximum,
    minimum,
    outside,
    pi,
    quantity,
    skip_unless,
    solved,
    where,
)
from verifier_checks.fatigue._counting import Floats, places_of
from verifier_checks.fatigue._steps import ShearSteps, history_shears, varying
from verifier_checks.fatigue._working import CYCLES_BETWEEN
from verifier_checks.vdi2230 import _keys as keys
from verifier_checks.vdi2230._calculation import Calculation, calculation
from verifier_checks.vdi2230._common import vdi_check
from verifier_checks.vdi2230._life import REQUIRED, Thread, each_alone, needs_a_sum, summed

_ROUNDED_UP = 1.001
"""A load that is typed from a history may lie this far below it."""
_STEEP_SLOPE = 3
_FLAT_SLOPE = 6
"""Of the S-N line of a thread rolled after heat treatment. It gains the least, so a stated limit takes it too."""


@vdi_check("fatigue", "Alternating stress", "R9", mode="fatigue", required=REQUIRED)
def fatigue(
    joint: Joint, fastener: Fastener, grade: Grade, plates: list[Plate], bolt: Bolt, load: Load, duty: Duty
) -> Iterator[Margin | Requirement]:
    """The bolt cracks at its thread. In an eccentric joint, the stress includes bending.

    The strength is that of a rolled thread in steel of class 8.8 to 12.9. A cut, stainless or hot-dip galvanised
    thread needs `endurance_amplitude`. A `cycle_count` under two million raises the strength. Beyond the guideline,
    the damage of several such loads, and of histories, is summed. A joint that opens is `incomplete`.
    """
    places = places_of(duty, load)
    yield _shear_of_histories(joint, duty)
    (axial,) = duty.steps(lambda bolt: [bolt.axial_force])
    skip_unless(bool(varying(duty, [axial]).any()), "No cycle changes the bolt's force.")
    steps = calculation(joint, fastener, grade, plates, bolt, load)
    cycling = load.cyclic & (bolt.axial_force != bolt.start.axial_force)
    yield steps.closed(cycling | (bolt.axial_force != 0))
    if ever(loaded_at_start := load.cyclic & (bolt.start.axial_force != 0)):
        yield calculation(joint, fastener, grade, plates, bolt.start, load).closed(loaded_at_start)
    if duty.is_history.any():
        yield steps.closed_throughout(duty)
    if needs_a_sum(places):
        greatest = _adding_most(steps, axial)
        yield from summed(joint, places, axial, _amplitude(steps, quantity(1, "N")), _thread(steps, greatest))
        return
    if any(len(place.sequences) > 1 for place in places):
        joint.assume(CYCLES_BETWEEN)
    swing = (abs(bolt.axial_force - bolt.start.axial_force) / 2).named("F_Aa", "R9 Amplitude of the axial load")
    amplitude = _amplitude(steps, swing)
    joint.report("stress_amplitude", amplitude)
    yield each_alone(load, cycling, amplitude, _thread(steps, (bolt.axial_force + bolt.start.axial_force) / 2))


def _adding_most(steps: Calculation, axial: Floats) -> Term:
    """The load of the duty that adds most to the bolt. With a negative load factor, that is the least one."""
    greatest = solved(lambda: axial.max(), symbol="F_A,max", description="R9 Greatest load of the duty", unit="N")
    if not ever(steps.load_factor < 0):
        return greatest
    least = solved(lambda: axial.min(), symbol="F_A,min", description="R9 Least load of the duty", unit="N")
    return where(steps.load_factor < 0, least, greatest)


def _shear_of_histories(joint: Joint, duty: Duty) -> Requirement:
    """The check of slip sees a history's steps as static loads, and asks more only of a cyclic load."""
    uncovered = False
    if joint.friction_grip and history_shears(joint, duty):
        (shear,) = duty.steps(lambda bolt: [bolt.shear])
        greatest = np.maximum.reduceat(shear, duty.bounds[:-1])
        in_cycles = greatest[~duty.is_history & ShearSteps(duty).varying()].max(axis=0, initial=0)
        uncovered = bool((greatest[duty.is_history] > _ROUNDED_UP * in_cycles).any())
    reason = "A history's shear alternates. For the safety against slip, give its greatest cycle with cycles_from too."
    return outside(uncovered, reason, "slip")


def _thread(steps: Calculation, mean_load: Term) -> Thread:
    joint = steps.joint
    grade = steps.bolt.grade
    stated = joint.field(keys.ENDURANCE_AMPLITUDE)
    if stated.known:
        return Thread(grade.derated(stated), _FLAT_SLOPE)
    endurance = _rolled_before(steps)
    slope = _STEEP_SLOPE
    if joint.field(keys.ROLLED_AFTER):
        endurance = _rolled_after(steps, endurance, mean_load)
        slope = _FLAT_SLOPE
    if grade.custom and grade.endurance_strength.known:
        endurance = minimum(endurance, grade.endurance_strength)
    return Thread(endurance, slope)


def _amplitude(steps: Calculation, swing: Term) -> Term:
    bolt = steps.bolt
    eccentricity = steps.eccentricity
    if not eccentricity.present:
        return (steps.load_factor * swing / bolt.stress_area).named("σ_a", "R9 Stress amplitude")
    inertia = eccentricity.body_inertia - pi * bolt.hole**4 / 64
    inertia = inertia.named("Ī_Bers", "R9 Second moment of the deformation body, less the hole")
    inertia = incomplete(inertia, inertia <= 0, "The hole leaves the interface no stiffness. Correct its sizes.")
    moment = abs(eccentricity.of_load - steps.load_factor * eccentricity.of_bolt) * swing
    ratios = bolt.grip / bolt.bending_length * bolt.modulus / steps.body.modulus
    bending = (ratios * moment * bolt.stress_diameter / (2 * inertia)).named("σ_b", "R9 Amplitude in bending")
    tension = (abs(steps.load_factor) * swing / bolt.stress_area).named("σ_a", "R9 Amplitude in tension")
    return (tension + bending).named("σ_ab", "R9 Stress amplitude")


def _rolled_before(steps: Calculation) -> Term:
    bolt = steps.bolt
    strength = 0.85 * (quantity(150, "mm") / bolt.fastener.diameter + 45) * quantity(1, "MPa")
    words = "R9 Endurance limit of a thread rolled before heat treatment"
    strength = bolt.grade.derated(strength.named("σ_ASV", words))
    steps.joint.assume("The thread is not hot-dip galvanised, which would lower its endurance limit.")
    if bolt.bolt_class is None or bolt.bolt_class.stainless:
        reason = "The guideline gives the endurance limit of classes 8.8 to 12.9 only. Add endurance_amplitude."
        return incomplete(strength, True, reason, "fatigue")
    reason = "The guideline gives no endurance limit for a cut thread. Add endurance_amplitude."
    return incomplete(strength, bolt.fastener.cut_threads, reason, "fatigue")


def _rolled_after(steps: Calculation, rolled_before: Term, mean_load: Term) -> Term:
    """The gain is gone once the mean force reaches yield, and is not known to grow below 0.3 of it."""
    bolt = steps.bolt
    added = maximum(steps.load_factor * mean_load, 0)
    mean = steps.changes.with_gain(steps.tightening.greatest + added).named("F_Sm", "R9 Mean force in the bolt")
    share = minimum(maximum(mean / (bolt.stress_area * bolt.grade.yield_strength), 0.3), 1)
    return ((2 - share) * rolled_before).named("σ_ASG", "R9 Endurance limit of a thread rolled after heat treatment")
