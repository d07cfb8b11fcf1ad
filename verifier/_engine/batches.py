"""Divides a joint's loads: by the checks that see the same forces, into batches, and these into pieces of work."""

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from verifier._engine.run import CheckRun
from verifier._engine.tally import BatchIndex
from verifier._mechanics.assembly import Assembly, Batch
from verifier._model.joint import JointSpec
from verifier._model.loads import STATIC, Indices, Loads
from verifier._plugins.check import takes_duty
from verifier._terms.batching import PartialBatch
from verifier._terms.functions import gap
from verifier._views.joint import Joint

BATCH_CELLS = 120_000
"""Loads × fasteners in one batch: enough to hide Python's overhead, and few enough to stay in the cache."""

MIN_BATCHES_IN_A_PIECE = 2.5
"""On average. Each piece works the joint out anew, which must cost little beside its loads."""
MAX_PIECES = 32

_NO_LEVEL = 'This check judges factored loads, and a load states no level. Add level = "factored" or "service".'


class Group(NamedTuple):
    """What the checks that see the same forces have in common.

    That is the level of their loads, the distributions that they allow, and whether they take the duty.
    """

    level: str
    methods: tuple[str, ...]
    duty: bool = False

    def judged_rows(self, loads: Loads) -> Indices:
        """The loads that count. A factored load must lie above every peak of a duty, so those count beside it."""
        rows = loads.of_level(self.level)
        if self.duty:
            return rows[loads.repeating[rows]]
        if self.level == "factored" and 0 < len(rows) < len(loads):
            return np.union1d(rows, np.flatnonzero(loads.repeating))
        return rows

    def split(self, loads: Loads, fasteners: int) -> list[Indices]:
        """The rows of each batch. A duty is one batch, with a row for each cyclic load and each history."""
        rows = self.judged_rows(loads)
        if not self.duty:
            return batch_rows(rows, fasteners)
        leading = loads.starts != STATIC
        leading[[history.greatest for history in loads.histories]] = True
        return [rows[leading[rows]]]


def batch_rows(rows: Indices, fasteners: int) -> list[Indices]:
    """No batch of several has a single load, since its arrays would look like those that no load changes."""
    size = max(BATCH_CELLS // fasteners, 2)
    return np.split(rows, list(range(size, len(rows) - 1, size)))


def batch_of(assembly: Assembly, rows: Indices, group: Group) -> Batch:
    """Where there is no load of the level, one unknown load stands in."""
    level, methods, _ = group
    loads = assembly.joint.loads
    if not len(rows):
        reason = f'The joint has no {level} load. Add one, with level = "{level}".'
        return Batch(assembly, np.array([-1]), methods, gap(True, reason if len(loads) else "The joint has no load."))
    unstated = (loads.levels[rows] == 0)[:, None] & (level == "factored")
    return Batch(assembly, rows, methods, gap(unstated, _NO_LEVEL))


def batches(assembly: Assembly, level: str, methods: tuple[str, ...]) -> Iterator[Batch]:
    """The loads of a level, a batch at a time."""
    group = Group(level, methods)
    for rows in group.split(assembly.joint.loads, assembly.group.count):
        yield batch_of(assembly, rows, group)


def batch_index(batch: Batch, loads_in_all: int) -> BatchIndex:
    joint = batch.assembly.joint
    count = joint.pattern.count
    partial = None
    if len(batch.rows) < loads_in_all:
        partial = PartialBatch(len(batch.rows))
    return BatchIndex(joint.loads.names, batch.rows, count, joint.loads.locations, partial)


def grouped(runs: list[CheckRun], joint: Joint) -> dict[Group, list[CheckRun]]:
    """The checks that see the same forces."""
    groups: dict[Group, list[CheckRun]] = {}
    with np.errstate(all="ignore"):
        for run in runs:
            group = Group(run.level(joint), run.task.get("distributions"), takes_duty(run.task.check))
            groups.setdefault(group, []).append(run)
    return groups


def judged_rows(loads: Loads, groups: Iterable[Group]) -> NDArray[np.bool_]:
    """Which loads count for any of the groups."""
    rows = np.zeros(len(loads), dtype=bool)
    for group in groups:
        rows[group.judged_rows(loads)] = True
    return rows


class Piece(NamedTuple):
    """Batches of one group that follow each other, out of `loads_in_all`.

    The steps of a duty that no check gets as loads are not `judged`: they only give peak forces and modes.
    """

    group: Group
    batches: list[Indices]
    loads_in_all: int
    judged: bool = True


def is_large(joint: JointSpec) -> bool:
    """Whether it has loads enough for two pieces."""
    return len(joint.loads) * joint.pattern.count >= 2 * MIN_BATCHES_IN_A_PIECE * BATCH_CELLS


def pieces_of(joint: JointSpec, group: Group, groups: Iterable[Group]) -> list[Piece]:
    """The work of one among a joint's groups. The joint alone decides how it is divided, and never the workers."""
    loads = joint.loads
    pieces = _divided(group, group.split(loads, joint.pattern.count), judged=True)
    if group.duty and pieces[0].loads_in_all:
        seen = judged_rows(loads, [other for other in groups if not other.duty])
        unseen = np.flatnonzero(judged_rows(loads, [group]) & ~seen)
        if len(unseen):
            pieces += _divided(group, batch_rows(unseen, joint.pattern.count), judged=False)
    return pieces


def _divided(group: Group, split: list[Indices], judged: bool) -> list[Piece]:
    """Into a power of two, which the usual numbers of workers share evenly."""
    count = 1
    while count < MAX_PIECES and 2 * count * MIN_BATCHES_IN_A_PIECE <= len(split):
        count *= 2
    bounds = [len(split) * number // count for number in range(count + 1)]
    loads_in_all = sum(map(len, split))
    return [Piece(group, split[first:stop], loads_in_all, judged) for first, stop in itertools.pairwise(bounds)]
