"""The smallest fastener, or the fewest fasteners, with which a joint passes."""

import math
from collections.abc import Iterator
from typing import Literal

from attrs import evolve, frozen

from verifier._engine.engine import JudgePieces, evaluate, in_turn
from verifier._engine.resizing import field_changes, fields_to_confirm, with_resized_fields
from verifier._mechanics.bolt_geometry import chosen_length, length_beyond_grip
from verifier._model.geometry_faults import geometry_faults
from verifier._model.joint import JointSpec, Layer, Pattern
from verifier._model.threads import Size, catalogue, plain_size
from verifier._results.report import JointReport, Verdict, rank, rounded_factor, titled_name
from verifier._rulesets.ruleset import Ruleset
from verifier._views.fields import Fields

Vary = Literal["fastener", "count"]
MAX_TRIED = 200


@frozen
class Trial:
    """A joint that was tried, and its report."""

    joint: JointSpec
    report: JointReport


@frozen
class Sizing:
    """`passing` is the joint that passes, if there is one; `closest` is otherwise the best that was tried."""

    stated: JointSpec
    passing: Trial | None
    closest: Trial | None
    message: str

    @property
    def verdict(self) -> Verdict:
        shown = self.passing or self.closest
        return shown.report.verdict if shown else "incomplete"


def size(joint: JointSpec, ruleset: Ruleset, vary: Vary, judge_pieces: JudgePieces = in_turn) -> Sizing:
    if refusal := _cannot_vary(joint, vary):
        return Sizing(joint, None, None, refusal)
    tried: list[Trial] = []
    blocked = ""
    candidates = with_each_size(joint) if vary == "fastener" else _counts(joint)
    for candidate in (with_resized_fields(other, joint, ruleset.fields) for other in candidates):
        if faults := geometry_faults(candidate):
            blocked = blocked or f"{label(candidate)} cannot be built: {faults[0].message}"
            continue
        trial = Trial(candidate, evaluate(candidate, ruleset, working=False, judge_pieces=judge_pieces))
        if trial.report.verdict == "pass":
            return Sizing(joint, trial, None, " ".join(_caveats(joint, candidate, vary, tried, ruleset.fields)))
        tried.append(trial)
        blocked = ""
    return _without_answer(joint, tried, blocked)


def _without_answer(joint: JointSpec, tried: list[Trial], blocked: str) -> Sizing:
    if not tried:
        return Sizing(joint, None, None, blocked or "The catalogue has no preferred size in this grade.")
    closest = next((trial for trial in tried if trial.report.verdict == "incomplete"), None) or max(tried, key=_merit)
    last = blocked or f"The search ends at {label(tried[-1].joint)}."
    message = f"Nothing passes. With {label(closest.joint)}, {_obstacle(closest.report)} {last}"
    if closest.report.message not in message:
        message += f" {closest.report.message}"
    return Sizing(joint, None, closest, message)


def label(joint: JointSpec) -> str:
    pattern = joint.pattern
    grid = f" in {pattern.rows} × {pattern.columns}" if pattern.rows else ""
    return f"{pattern.count} × {joint.size.name}{grid}"


def _merit(trial: Trial) -> tuple[int, float]:
    assert trial.report.governing
    return rank(trial.report.governing)


def _obstacle(report: JointReport) -> str:
    worst = report.governing
    if worst is None or (report.message and worst.status != "fail"):
        return f"it is incomplete: {report.message}"
    name = titled_name(worst)
    if worst.status != "fail":
        return f"{name} is {worst.status}: {worst.message}"
    if not worst.required or worst.factor is None:
        return f"{name} fails."
    return f"{name} fails at {rounded_factor(worst.factor):g}, where {worst.required:g} is required."


def _cannot_vary(joint: JointSpec, vary: Vary) -> str:
    pattern = joint.pattern
    if len(set(joint.sizes)) > 1 or joint.sizes[0] != joint.size:
        return "The joint has mixed sizes. Give it one size, and the search can vary it."
    if vary == "count" and joint.loads.own is not None:
        return "A load table gives each fastener its own forces, which would change with their number."
    if vary == "count" and pattern.points and pattern.count > 1 and not (pattern.rows or pattern.circle_diameter):
        return "Listed points do not say where more would go. Describe the pattern as a grid, a circle or a count."
    if vary == "count" and pattern.count == 1 and pattern.points != ((0.0, 0.0),) and not pattern.circle_diameter:
        return "One listed point does not say where more would go. Describe the pattern as a grid, a circle or a count."
    return ""


def _caveats(joint: JointSpec, answer: JointSpec, vary: Vary, tried: list[Trial], fields: Fields) -> Iterator[str]:
    if tried:
        yield f"With {label(tried[-1].joint)}, {_obstacle(tried[-1].report)}"
    yield from field_changes(answer, joint, fields)
    if vary == "fastener" and (kept := [*kept_keys(joint), *fields_to_confirm(joint, fields)]):
        yield f"Kept as stated, so confirm for the new size: {', '.join(kept)}."


def kept_keys(joint: JointSpec) -> list[str]:
    """What the joint states for its own size, and keeps when another is tried."""
    kept = [key for key in ("joint_constant", "bolt_stiffness", "member_stiffness", "torque") if getattr(joint, key)]
    if joint.preload and joint.preload.kind == "force" and joint.preload.amount:
        kept.append("preload")
    return kept


def _ladder(stated: Size) -> list[Size]:
    """The preferred sizes of the same kind and thread series, rising."""
    by_diameter: dict[float, list[Size]] = {}
    for known in catalogue(stated.inch):
        if known.preferred:
            by_diameter.setdefault(known.diameter, []).append(known)
    if stated.kind != "bolt":
        return [plain_size(stated.kind, f"{d / 25.4:g} in" if stated.inch else f"{d:g} mm") for d in by_diameter]
    series = [[known for known in threads if known.series == stated.series] for threads in by_diameter.values()]
    return [stated if stated in threads else threads[0] for threads in series if threads]


def with_each_size(joint: JointSpec) -> Iterator[JointSpec]:
    """A stated hole keeps its clearance. A stated length is chosen anew, with the standard thread and nut."""
    for other in _ladder(joint.size):
        if joint.grade.misfit(other):
            continue
        if other == joint.size:
            yield joint
            continue
        candidate = evolve(
            joint,
            size=other,
            sizes=(other,) * joint.pattern.count,
            hole_diameter=None if joint.hole_diameter is None else joint.hole(other),
            layers=tuple(_with_hole_for(other, layer, joint) for layer in joint.layers),
            bolt_length=None,
            nut_height=None,
            thread_length=math.inf if joint.thread_length == math.inf else None,
        )
        threaded = other.kind == "bolt" and joint.bolt_length is not None
        yield evolve(candidate, bolt_length=_length_for(candidate, joint)) if threaded else candidate


def _length_for(candidate: JointSpec, stated: JointSpec) -> float | None:
    """A screw that is stated longer than usual, as in aluminium, keeps its engagement in diameters."""
    usual = chosen_length(candidate, candidate.size)
    if usual is None or not stated.tapped or stated.bolt_length is None:
        return usual
    if stated.bolt_length <= (chosen_length(stated, stated.size) or math.inf):
        return usual
    engagement = (stated.bolt_length - stated.passed_through) * candidate.size.diameter / stated.size.diameter
    return max(usual, length_beyond_grip(candidate, candidate.size, min(engagement, stated.layers[-1].thickness)))


def _with_hole_for(size: Size, layer: Layer, joint: JointSpec) -> Layer:
    if layer.hole_diameter is None:
        return layer
    return evolve(layer, hole_diameter=joint.hole_in(layer, size))


def _counts(joint: JointSpec) -> Iterator[JointSpec]:
    """A grid keeps its spacings, and grows only in a direction that has one. It takes three to hold a circle."""
    old = joint.pattern
    fewest = min(3, old.count) if old.circle_diameter else 1
    patterns = [Pattern.counted(count, old.circle_diameter) for count in range(fewest, max(MAX_TRIED, old.count) + 1)]
    if old.rows and old.columns:
        most = max(MAX_TRIED, old.count)
        shapes = [
            (r, c)
            for r in range(1, most + 1 if old.row_spacing else 2)
            for c in range(1, most // r + 1 if old.column_spacing else 2)
        ]
        shapes.sort(
            key=lambda shape: (
                shape[0] * shape[1],
                abs(shape[0] - (old.rows or 1)) + abs(shape[1] - (old.columns or 1)),
            )
        )
        patterns = [Pattern.grid(rows, columns, old.row_spacing, old.column_spacing) for rows, columns in shapes]
    for pattern in patterns:
        yield evolve(joint, pattern=pattern, sizes=(joint.size,) * pattern.count)
