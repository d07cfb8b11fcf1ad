"""How much load a joint can carry. It is found by running the checks, as several are not linear in the load."""

import math

import numpy as np
from attrs import evolve, frozen

from verifier._engine.batches import batches
from verifier._engine.engine import JudgePieces, evaluate, in_turn
from verifier._mechanics.assembly import Assembly
from verifier._model.joint import JointSpec
from verifier._results.report import JointReport, Result, decides
from verifier._rulesets.ruleset import Ruleset
from verifier._views.arguments import CheckArguments

_SMALLEST, _LARGEST = 1e-9, 1e9
_PRECISION = 1e-9


@frozen
class Capacity:
    """`load_scale` is the largest multiple of all loads that passes, and `limit` the result that stops it there.

    It is 0 where no load passes, and None where it cannot be known. `stated` is the joint under its stated loads.
    `efficiency` is a riveted joint's strength over that of its solid plate.
    """

    stated: JointReport
    load_scale: float | None
    limit: Result | None
    message: str
    efficiency: float | None = None


def capacity(joint: JointSpec, ruleset: Ruleset, judge_pieces: JudgePieces = in_turn) -> Capacity:
    def at(scale: float) -> JointReport:
        scaled = evolve(joint, loads=joint.loads.scaled(scale))
        return evaluate(scaled, ruleset, working=False, judge_pieces=judge_pieces)

    stated = at(1.0)
    if stated.verdict == "incomplete":
        return _unknown(stated, stated)
    search = _Search(stated)
    while not search.done:
        scale = search.next_scale()
        if scale > _LARGEST:
            return Capacity(stated, None, None, "No check limits these loads.")
        if scale < _SMALLEST:
            return Capacity(stated, 0.0, search.last.governing, f"It fails under any load. {stated.message}".strip())
        report = at(scale)
        if report.verdict == "incomplete" and not search.low:
            return _unknown(stated, report)
        search.add(scale, report)
    limit = search.failing.governing
    message = "" if search.failing.verdict == "fail" else "Above this load, a check can no longer be evaluated."
    return Capacity(stated, search.low, limit, message, _efficiency(joint, ruleset, stated, at(2.0)))


class _Search:
    """Closes in on the capacity, between a multiple of the loads that passes, `low`, and one that does not, `high`."""

    def __init__(self, stated: JointReport) -> None:
        self.low = 0.0
        self.high = math.inf
        self.failing = stated
        self._guesses = 2
        self.add(1.0, stated)

    def add(self, scale: float, report: JointReport) -> None:
        self.last = report
        self._scale = scale
        if report.verdict == "pass":
            self.low = scale
        else:
            self.high = scale
            self.failing = report

    @property
    def done(self) -> bool:
        return self.high <= self.low * (1 + _PRECISION)

    def next_scale(self) -> float:
        """Most checks are linear, so that the utilisation points at the answer. Bisection covers the rest."""
        self._guesses -= 1
        if self._guesses >= 0 and self.low < (guess := self._linear_guess()) < self.high:
            return guess
        if math.isinf(self.high):
            return self.low * 16
        if not self.low:
            return self.high / 16
        return math.sqrt(self.low * self.high)

    def _linear_guess(self) -> float:
        usage = self.last.governing.utilisation if self.last.governing else None
        if not usage:
            return 0.0
        if self.last.verdict == "pass" and usage > 1 - _PRECISION:
            return self._scale / usage * (1 + _PRECISION / 2)  # Just past the answer, which closes the search.
        return self._scale / usage


def _unknown(stated: JointReport, incomplete: JointReport) -> Capacity:
    limit = None if incomplete.message else incomplete.governing
    return Capacity(stated, None, limit, incomplete.message or (limit.message if limit else ""))


def _efficiency(joint: JointSpec, ruleset: Ruleset, once: JointReport, twice: JointReport) -> float | None:
    """The load at which a factor first reaches 1, over the load that yields the weakest plate without its holes."""
    loads = joint.loads
    if joint.size.kind != "rivet" or len(loads) != 1 or loads.components[0, 2:].any() or loads.pressures.any():
        return None
    linear = _linear_factors(once, twice)
    solid = _solid_plate_factors(joint, ruleset)
    return min(linear) / min(solid) if linear and solid else None


def _linear_factors(once: JointReport, twice: JointReport) -> list[float]:
    """The factors that halve when the loads double."""
    doubled = {(result.check, result.part): result.factor or 0 for result in twice.results}
    return [
        r.factor
        for r in filter(decides, once.results)
        if r.factor and math.isclose(r.factor, 2 * doubled.get((r.check, r.part), 0))
    ]


def _solid_plate_factors(joint: JointSpec, ruleset: Ruleset) -> list[float]:
    factors = []
    with np.errstate(all="ignore"):
        for plate in CheckArguments(next(batches(Assembly(joint), "all", ("elastic",))), ruleset.fields).plates:
            for direction in plate.directions:
                factor = plate.yield_strength * direction.gross_width * plate.thickness / direction.force
                if factor.known and np.isfinite(factor.value).all():
                    factors.append(float(np.min(factor.value)))
    return factors
