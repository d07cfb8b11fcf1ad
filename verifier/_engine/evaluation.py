"""Runs the checks of one joint over its loads, and holds what they have found so far."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from verifier._engine.batches import Group, Piece, batch_index, batch_of, batches, grouped
from verifier._engine.run import CheckRun, RunFindings
from verifier._engine.scope import JointScope, Sightings
from verifier._engine.tally import BatchIndex
from verifier._mechanics.assembly import Assembly
from verifier._mechanics.reading import Reads
from verifier._model.joint import JointSpec
from verifier._model.loads import Indices
from verifier._rulesets.ruleset import Ruleset
from verifier._terms.internal import raw
from verifier._views.arguments import CheckArguments
from verifier._views.joint import Joint

MAX_CELLS_AT_ONCE = 25_000_000
"""Loads × fasteners for a check that must see all loads together. Each of its arrays then takes 200 MB."""

_TOO_MANY = (
    f"The check looks across loads, or takes their bare values, and there are more than {MAX_CELLS_AT_ONCE:,} loads × "
    "fasteners. Use Sum, or solved() with a function that works load by load."
)


class PieceFindings(NamedTuple):
    """All that judging one piece has left behind. `runs` and `side_reads` are by the id of the check."""

    runs: dict[str, RunFindings]
    assumptions: list[str]
    usual_values: set[str]
    reads: Reads
    side_reads: dict[str, list[Reads]]
    peaks: dict[str, float]
    sightings: Sightings


class Evaluation:
    """All checks on one joint. Without `working`, only the verdict and the numbers are wanted."""

    def __init__(self, joint: JointSpec, ruleset: Ruleset, working: bool) -> None:
        self.joint = joint
        self.ruleset = ruleset
        self.working = working
        self.plan = ruleset.plan(joint)
        self.assembly = Assembly(joint, self.plan.preloads)
        self.runs = [CheckRun(task, self.plan, working) for task in self.plan.tasks]
        self.groups = grouped(self.runs, Joint(self.assembly, ruleset.fields))
        self.scope = JointScope(joint, ruleset, self.plan)
        self.side_reads: dict[str, list[Reads]] = {}
        """What each check that only comments was the first to read."""
        self.peaks: dict[Group, dict[str, float]] = {group: {} for group in self.groups}

    def _view(self, rows: Indices, group: Group, loads_in_all: int) -> tuple[CheckArguments, BatchIndex]:
        batch = batch_of(self.assembly, rows, group)
        return CheckArguments(batch, self.ruleset.fields), batch_index(batch, loads_in_all)

    def judge(self, piece: Piece) -> None:
        group = piece.group
        runs = sorted(self.groups[group], key=self._only_comments) if piece.judged else []
        for rows in piece.batches:
            arguments, index = self._view(rows, group, piece.loads_in_all)
            for run in runs:
                self._judge(run, arguments, index)
                if index.partial:
                    run.freeze()
            if len(rows) and not (group.duty and piece.judged):
                self._observe(arguments, group)

    def _only_comments(self, run: CheckRun) -> bool:
        """Advice and a ruleset's formulas can read a key that weakens the joint without allowing for it."""
        return run.task.advisory or run.task.check.id in self.ruleset.rules

    def _judge(self, run: CheckRun, arguments: CheckArguments, index: BatchIndex) -> None:
        if not self._only_comments(run):
            run.judge(arguments, index)
            return
        with self.assembly.log.set_aside() as reads:
            run.judge(arguments, index)
        self.side_reads.setdefault(run.task.check.id, []).append(reads)

    def _observe(self, arguments: CheckArguments, group: Group) -> None:
        """The greatest forces on a fastener, and the modes that could occur."""
        with self.assembly.log.set_aside():
            for name, force in (("bolt_shear", arguments.bolt.shear), ("bolt_tension", arguments.bolt.tension)):
                self._raise_peak(group, name, raw(force).max() if force.known else np.nan)
            self.scope.watch(arguments)

    def _raise_peak(self, group: Group, name: str, force: float) -> None:
        """An unknown force makes its peak NaN."""
        self.peaks[group][name] = float(np.maximum(self.peaks[group].get(name, 0.0), force))

    def findings(self, group: Group) -> PieceFindings:
        """Of an evaluation that has judged one piece of this group."""
        return PieceFindings(
            runs={run.task.check.id: run.findings() for run in self.groups[group]},
            assumptions=list(self.assembly.assumptions),
            usual_values=self.assembly.usual_values,
            reads=self.assembly.log.reads,
            side_reads=self.side_reads,
            peaks=self.peaks[group],
            sightings=self.scope.sightings,
        )

    def take(self, group: Group, later: PieceFindings) -> None:
        """Go on as if the next piece had been judged here."""
        for run in self.groups[group]:
            run.take(later.runs[run.task.check.id])
        for assumption in later.assumptions:
            self.assembly.assume(assumption)
        self.assembly.usual_values |= later.usual_values
        self.assembly.log.restore(later.reads)
        for id, reads in later.side_reads.items():
            self.side_reads.setdefault(id, []).extend(reads)
        for name, force in later.peaks.items():
            self._raise_peak(group, name, force)
        self.scope.take(later.sightings)

    def finish(self, group: Group, pieces: list[Piece]) -> None:
        """After the last piece of a group: the further passes of the checks that look across loads."""
        split = [rows for piece in pieces if piece.judged for rows in piece.batches]
        for run in self.groups[group]:
            if run.needs_all_loads or run.sums:
                self._finish(run, group, split)

    def _finish(self, run: CheckRun, group: Group, split: list[Indices]) -> None:
        all_rows = np.concatenate(split)
        if run.needs_all_loads:
            split = [all_rows]
            run.restart()
            if len(all_rows) * self.joint.pattern.count > MAX_CELLS_AT_ONCE:
                run.tally(None).found.errors[_TOO_MANY] = None
                return
            run.judge(*self._view(all_rows, group, len(all_rows)))
        if wanted := run.loads_to_revisit:
            for rows in split:
                if not len(rows) or np.isin(wanted, rows).any():
                    run.close_sums(*self._view(rows, group, len(all_rows)))
        run.freeze()

    def all_batches(self) -> Iterator[CheckArguments]:
        """For questions that are not a check's, and so leave no assumption behind."""
        for batch in batches(Assembly(self.joint, self.plan.preloads), "all", (self.joint.distribution,)):
            yield CheckArguments(batch, self.ruleset.fields)
