"""What would pass: a short search for each of a run's worst joints. It runs only when a report asks for the answer."""

import math
from collections.abc import Iterator, Sequence

from attrs import evolve

from verifier._engine.engine import evaluate
from verifier._engine.sizing import kept_keys, with_each_size
from verifier._model.geometry_faults import geometry_faults
from verifier._model.joint import JointSpec
from verifier._results.holders import Deferred
from verifier._results.inputs import Entry
from verifier._results.remedy import Remedy
from verifier._results.report import JointReport, Result, decides, rank
from verifier._rulesets.ruleset import Ruleset
from verifier._terms.units import LENGTH

MAX_JOINTS = 10
"""Each is checked again at most 15 times."""
CELLS_OF_A_JOINT = 2_000
"""So many loads × fasteners count as one more joint."""
_MAX_LARGER = 4
_MAX_SMALLER = 2


def with_remedies(joints: Sequence[JointSpec], reports: Sequence[JointReport], ruleset: Ruleset) -> list[JointReport]:
    """The reports, in which the worst failing joints have a remedy, as far as the limits allow."""
    failing = [index for index, report in enumerate(reports) if report.verdict == "fail"]
    failing.sort(key=lambda index: min(map(rank, reports[index].results)))
    amended = list(reports)
    room = MAX_JOINTS
    for index in failing:
        joint = joints[index]
        cost = 1 + len(joint.loads) * joint.pattern.count // CELLS_OF_A_JOINT
        if cost <= room:
            room -= cost
            search = Deferred(_remedy, joint, reports[index], ruleset)
            amended[index] = evolve(reports[index], remedy=search)
    return amended


def _remedy(joint: JointSpec, stated: JointReport, ruleset: Ruleset) -> Remedy:
    failures = [result for result in stated.results if decides(result) and result.status != "pass"]
    if stated.message or any(result.status in ("incomplete", "error") for result in failures):
        return Remedy()  # Neither a load nor a size supplies what is missing.
    load_scale = _load_scale(joint, failures, ruleset)
    for candidate in _nearby_sizes(joint, failures):
        if not geometry_faults(candidate) and _passes(candidate, ruleset):
            return Remedy(load_scale=load_scale, size=tuple(_changes(joint, candidate)), kept=tuple(kept_keys(joint)))
    return Remedy(load_scale=load_scale)


def _passes(joint: JointSpec, ruleset: Ruleset) -> bool:
    return evaluate(joint, ruleset, working=False).verdict == "pass"


def _load_scale(joint: JointSpec, failures: list[Result], ruleset: Ruleset) -> float | None:
    """Most checks are linear, so the utilisation points at the answer, and one percent more confirms it."""
    if any(result.detailing for result in failures):
        return None
    guess = math.floor(100 / max(result.utilisation or math.inf for result in failures))
    passing = 0
    failing = 100
    guesses = [guess + 1, guess]
    while failing - passing > 1:
        percent = guesses.pop() if guesses else (passing + failing) // 2
        if not passing < percent < failing:
            continue
        if _passes(evolve(joint, loads=joint.loads.scaled(percent / 100)), ruleset):
            passing = percent
        else:
            failing = percent
    return passing / 100 or None


def _nearby_sizes(joint: JointSpec, failures: list[Result]) -> list[JointSpec]:
    """The next larger ones, and before them the next smaller where only detailing fails."""
    if set(joint.sizes) != {joint.size}:
        return []
    candidates = list(with_each_size(joint))
    larger = [other for other in candidates if other.size.diameter > joint.size.diameter][:_MAX_LARGER]
    if not all(result.detailing for result in failures):
        return larger
    smaller = [other for other in reversed(candidates) if other.size.diameter < joint.size.diameter][:_MAX_SMALLER]
    return [*smaller, *larger]


def _changes(stated: JointSpec, other: JointSpec) -> Iterator[Entry]:
    """Each key that the search gave another value, or took out."""
    yield Entry("fastener", other.size.name)
    for key in ("hole_diameter", "bolt_length", "thread_length", "nut_height"):
        value = getattr(other, key)
        if value != getattr(stated, key):
            yield Entry(key, "left out") if value is None else Entry(key, value, LENGTH)
    for layer in other.layers:
        if layer.hole_diameter is not None:
            yield Entry(f'hole_diameter of "{layer.name}"', layer.hole_diameter, LENGTH)
