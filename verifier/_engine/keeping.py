"""Checks a joint and keeps only some of its working. The rest is worked out again if it is ever read."""

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from attrs import evolve, frozen

from verifier._engine.engine import JudgePieces, evaluate
from verifier._errors import InputError, refusal
from verifier._model.joint import JointSpec
from verifier._results.holders import Deferred, DeferredMapping
from verifier._results.report import JointReport, Result
from verifier._results.working import FinalSteps, final_steps
from verifier._rulesets.ruleset import Ruleset
from verifier._terms.expression import Step

_AGREEMENT = 1e-9
"""A worker on another processor may round otherwise."""


class Kept(NamedTuple):
    """The `results` of a joint whose working stays in memory, and whether that of its method's own `values` does."""

    results: Callable[[JointReport], Iterable[Result]]
    values: bool


@frozen(eq=False, weakref_slot=False)
class _Checked:
    """A joint under its ruleset."""

    joint: JointSpec
    ruleset: Ruleset


def checked(joint: JointSpec, ruleset: Ruleset, *, judge_pieces: JudgePieces, kept: Kept | None) -> JointReport:
    """With None, all is kept. That also blames a check whose formula is too deep to follow."""
    if kept is not None:
        with suppress(RecursionError):
            return _keeping(joint, ruleset, judge_pieces, kept)
    return _keeping(joint, ruleset, judge_pieces, None)


def _keeping(joint: JointSpec, ruleset: Ruleset, judge_pieces: JudgePieces, kept: Kept | None) -> JointReport:
    report = evaluate(joint, ruleset, judge_pieces=judge_pieces, frozen=kept is None)
    keep = {id(result) for result in (kept.results(report) if kept else report.results)}
    again = _Checked(joint, ruleset)
    for index, result in enumerate(report.results):
        if result.working is None:
            continue
        final = final_steps(result.working)
        if id(result) in keep:
            final.get()
        else:
            final.recipe = (_working_again, again, index, result.check, result.factor, result.working.row)
    if kept is None or kept.values or not report.value_steps:
        return report
    steps = Deferred(_value_steps_again, again, report.values)
    return evolve(report, value_steps=DeferredMapping(report.value_steps, steps))


@lru_cache(maxsize=2)
def _in_full(again: _Checked) -> JointReport:
    """Writers go joint by joint."""
    return evaluate(again.joint, again.ruleset, frozen=False)


def _working_again(again: _Checked, index: int, check: str, factor: float | None, row: int | None) -> FinalSteps:
    for result in _in_full(again).results[index : index + 1]:
        if result.check == check and result.working and result.working.row == row and _agree(result.factor, factor):
            return final_steps(result.working).get()
    raise _changed(again, f'the check "{check}"')


def _value_steps_again(again: _Checked, values: Mapping[str, float]) -> Mapping[str, Step]:
    report = _in_full(again)
    for name, value in values.items():
        if not _agree(report.values.get(name), value):
            raise _changed(again, f'the check that reports "{name}"')
    return report.value_steps


def _agree(one: float | None, other: float | None) -> bool:
    if one is None or other is None:
        return one is other
    return math.isclose(one, other, rel_tol=_AGREEMENT)


def _changed(again: _Checked, check: str) -> InputError:
    return refusal(
        f'joint "{again.joint.id}"',
        f"{check} gave another result when it was run again for its working. Make it depend on its arguments alone, "
        "and give every worker the same files. Or check with --jobs 1 --all-working, which runs each check once.",
    )
