"""Every fastener's forces and factors under every load, a batch at a time."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from verifier._engine.batches import batch_index, batch_of, grouped
from verifier._engine.run import CheckRun
from verifier._engine.tally import BatchIndex, Tally
from verifier._mechanics.assembly import Assembly, Batch
from verifier._model.joint import JointSpec
from verifier._model.loads import Floats
from verifier._plugins.check import Margin, Outcome, Sum
from verifier._results.forces import Forces
from verifier._rulesets.ruleset import ConfiguredCheck, Plan, Ruleset
from verifier._terms.functions import fixed
from verifier._terms.gaps import Gap, unknown
from verifier._terms.internal import dimension, gaps_of, raw
from verifier._terms.terms import ROUNDING, Term, lift
from verifier._views.arguments import CheckArguments
from verifier._views.joint import Joint


class _Keeper(Tally):
    """Keeps every element where a tally keeps the worst."""

    def __init__(self, task: ConfiguredCheck, plan: Plan, part: str | None) -> None:
        super().__init__(task, plan, part)
        self.least: Any = np.inf
        self.fails: Any = np.False_
        self._gaps: list[Gap] = []

    def _note(self, gaps: Sequence[Gap], rows: BatchIndex) -> None:
        self._gaps += [gap for gap in gaps if gap.broken or not self._checked_elsewhere(gap)]

    def _checked_elsewhere(self, gap: Gap) -> bool:
        tally = Tally(self.task, self.plan, self.part)
        tally.note_missing(gap.reason, mode=gap.mode)
        return not tally.found.missing

    def _offer(
        self, values: Any, outcome: Outcome, terms: Any, required: float | None, why: str, rows: BatchIndex
    ) -> None:
        self.fails = self.fails | (values < (required or 1) * (1 - ROUNDING))
        if required:
            self.least = np.minimum(self.least, np.maximum(values, 0.0))

    @property
    def unjudged(self) -> Any:
        return unknown(self._gaps) | bool(self.found.missing or self.found.errors)


class _KeepingRun(CheckRun):
    """Runs a check again after `first` has seen every load. Each load that adds to a sum gets the sum's factor."""

    def __init__(self, first: CheckRun) -> None:
        super().__init__(first.task, first.plan, working=False, kind=_Keeper)
        self.first = first

    def _sum(self, outcome: Sum, part: str | None, arguments: CheckArguments, rows: BatchIndex) -> None:
        tally = self.tally(part)
        tally.found.missing |= self.first.tally(part).found.missing
        tally.found.errors |= self.first.tally(part).found.errors
        share = lift(outcome.demand)
        total = fixed(self.first.sums[part, outcome.symbol].total[None], dimension(share), outcome.symbol, "")
        counts = (share > 0) & outcome.where
        tally.add(Margin(capacity=outcome.capacity, demand=total, where=counts, required=outcome.required), rows)


class _Factors(NamedTuple):
    """One check's arrays of loads × fasteners."""

    least: Floats
    fails: Any
    unjudged: Any


def _factors(first: CheckRun, arguments: CheckArguments) -> _Factors:
    batch = arguments.batch
    run = _KeepingRun(first)
    run.judge(arguments, batch_index(batch, len(batch.rows)))
    least = np.full((len(batch.rows), batch.assembly.joint.pattern.count), np.inf)
    fails = unjudged = np.zeros(least.shape, dtype=bool)
    for kept in run.tallies.values():
        assert isinstance(kept, _Keeper)
        least = np.minimum(least, kept.least)
        fails = fails | kept.fails
        unjudged = unjudged | kept.unjudged
    counts = not run.task.advisory
    return _Factors(np.where(unjudged & ~fails, np.nan, least), fails & counts, unjudged & counts)


def all_factors(joint: JointSpec, ruleset: Ruleset) -> Iterator[Forces]:
    plan = ruleset.plan(joint)
    assembly = Assembly(joint, plan.preloads)
    groups = grouped([CheckRun(task, plan, working=False) for task in plan.tasks], Joint(assembly, ruleset.fields))
    for group, runs in groups.items():
        split = group.split(joint.loads, joint.pattern.count)
        rows = np.concatenate(split)
        if not len(rows):
            continue
        with np.errstate(all="ignore"):
            for batch in (batch_of(assembly, part, group) for part in split):
                arguments = CheckArguments(batch, ruleset.fields)
                for run in runs:
                    run.judge(arguments, batch_index(batch, len(rows)))
            at_once = {
                run: _on_all_loads(run, CheckArguments(batch_of(assembly, rows, group), ruleset.fields))
                for run in runs
                if run.needs_all_loads
            }
        for batch in (batch_of(assembly, part, group) for part in split):
            with np.errstate(all="ignore"):
                arguments = CheckArguments(batch, ruleset.fields)
                factors = {run.task.check.id: _factors(run, arguments) for run in runs if run not in at_once}
                here = np.searchsorted(rows, batch.rows)
                for run, whole in at_once.items():
                    factors[run.task.check.id] = _Factors(*(array[here] for array in whole))
                forces = _forces(batch, factors)
            yield forces


def _on_all_loads(run: CheckRun, arguments: CheckArguments) -> _Factors:
    """For a check that looks across loads, and so cannot take them in batches."""
    run.restart()
    run.judge(arguments, batch_index(arguments.batch, len(arguments.batch.rows)))
    return _factors(run, arguments)


def _forces(batch: Batch, factors: dict[str, _Factors]) -> Forces:
    joint = batch.assembly.joint
    zeros = np.zeros((len(batch.rows), joint.pattern.count))

    def spread(term: Term) -> Floats:
        return np.where(unknown(gaps_of(term)), np.nan, raw(term) + zeros)

    return Forces(
        loads=[joint.loads.names[row] for row in batch.rows.tolist()],
        shear_x=spread(batch.end.shear.x),
        shear_y=spread(batch.end.shear.y),
        shear=spread(batch.end.shear.size),
        axial=spread(batch.end.axial),
        factors={check: kept.least for check, kept in factors.items()},
        fails=np.any([kept.fails for kept in factors.values()], axis=0),
        unjudged=np.any([kept.unjudged for kept in factors.values()], axis=0),
    )
