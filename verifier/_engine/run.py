"""Calls one check, and turns whatever it returns or raises into tallies."""

import traceback
from collections.abc import Generator, Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from verifier._engine.sums import RunningSum
from verifier._engine.tally import BatchIndex, Found, Tally
from verifier._engine.values import ValueTally
from verifier._plugins.check import Margin, NotApplicable, Outcome, Requirement, Sum, call, own_level, takes_plate
from verifier._rulesets.ruleset import ConfiguredCheck, Plan
from verifier._terms.batching import PARTIAL_BATCH, NeedsAllLoads
from verifier._terms.functions import fixed
from verifier._terms.internal import dimension
from verifier._terms.terms import Incomplete, lift
from verifier._views.arguments import CheckArguments
from verifier._views.fields import as_term
from verifier._views.joint import Joint
from verifier._views.plate import Plate

_SumKey = tuple[str | None, str]
"""A part, and the symbol of a sum."""


def setting_arguments(task: ConfiguredCheck) -> dict[str, Any]:
    """Text and truth values reach a check as they are; numbers as terms, so that the working shows their source."""
    arguments = {}
    for key in task.check.settings:
        value = task.get(key.name)
        if key.kind in ("text", "names", "boolean", "date") or isinstance(value, str):
            arguments[key.name] = value
            continue
        origin = task.settings[key.name].origin if key.name in task.settings else ""
        arguments[key.name] = as_term(
            key, value, origin, f'The ruleset needs {key.name} for "{task.check.id}". Set it.'
        )
    return arguments


_shared_arguments = lru_cache(maxsize=1024)(setting_arguments)
"""The joints that have the same overrides have the same task."""


def _all_of(returned: Any) -> Iterator[Any]:
    """What a generator returns counts as well as what it yields."""
    if isinstance(returned, Generator):
        if (last := (yield from returned)) is not None:
            yield from _all_of(last)
    elif isinstance(returned, Iterable):
        yield from returned
    else:
        yield returned


def _returned(task: ConfiguredCheck, arguments: CheckArguments, given: dict[str, Any]) -> Iterator[Outcome | Sum]:
    """Call a check. `given` holds its settings, and the plate if it takes one."""
    empty = True
    for outcome in _all_of(call(task.check, lambda name: given[name] if name in given else getattr(arguments, name))):
        if not isinstance(outcome, Margin | Requirement | Sum):
            raise TypeError(f"it returned {outcome!r:.40}, not Margin(capacity=..., demand=...) or a Requirement")
        empty = False
        yield outcome
    if empty:
        raise TypeError("it gave no Margin. Raise NotApplicable where the mode cannot occur")


def outcomes(task: ConfiguredCheck, arguments: CheckArguments, given: dict[str, Any]) -> Iterator[Outcome]:
    """A check's outcomes for listing its formulas. A sum stands as its share of one load."""
    for outcome in _returned(task, arguments, given):
        if isinstance(outcome, Sum):
            total = lift(outcome.demand).named(outcome.symbol, f"{outcome.description}: this, added up over the loads")
            yield Margin(capacity=outcome.capacity, demand=total)
        else:
            yield outcome


class RunFindings(NamedTuple):
    """What one check found under some of a joint's loads."""

    tallies: dict[str | None, Found]
    sums: dict[_SumKey, RunningSum]
    values: dict[str, ValueTally]
    needs_all_loads: bool


class CheckRun:
    """One check on one joint, over all batches.

    After the last batch, `needs_all_loads` says that it must start again on all loads at once, and `loads_to_revisit`
    names the loads whose batches `close_sums` must see.
    """

    def __init__(self, task: ConfiguredCheck, plan: Plan, working: bool, kind: type[Tally] = Tally) -> None:
        self.task = task
        self.plan = plan
        self.working = working
        self.kind = kind
        self.settings = _shared_arguments(task)
        self.restart()

    def restart(self) -> None:
        self.tallies: dict[str | None, Tally] = {}
        self.sums: dict[_SumKey, RunningSum] = {}
        self.values: dict[str, ValueTally] = {}
        self.needs_all_loads = False
        self._closing: set[_SumKey] | None = None

    def tally(self, part: str | None) -> Tally:
        if part not in self.tallies:
            self.tallies[part] = self.kind(self.task, self.plan, part)
        return self.tallies[part]

    def level(self, joint: Joint) -> str:
        try:
            return own_level(self.task.check, {"joint": joint, **self.settings}) or str(self.task.get("level"))
        except (Exception, SystemExit) as error:
            _record(error, self.tally(None))
            return str(self.task.get("level"))

    def judge(self, arguments: CheckArguments, rows: BatchIndex) -> None:
        if self.needs_all_loads:
            return
        token = PARTIAL_BATCH.set(rows.partial)
        try:
            for plate in arguments.plates if takes_plate(self.task.check) else [None]:
                self._call(plate, arguments, rows)
        except NeedsAllLoads:
            self.needs_all_loads = True
        finally:
            PARTIAL_BATCH.reset(token)
        self._take_values(arguments, rows)
        for tally in self.tallies.values():
            try:
                tally.settle(self.working)
            except (Exception, SystemExit) as error:  # The check's diagram runs here.
                _record(error, tally)

    def freeze(self) -> None:
        """Let go of the batch that the working was taken from."""
        for tally in self.tallies.values():
            try:
                if tally.found.working:
                    tally.found.working.freeze()
            except RecursionError as error:
                tally.found.working = None
                _record(error, tally)

    def findings(self) -> RunFindings:
        self.freeze()
        tallies = {part: tally.found for part, tally in self.tallies.items()}
        return RunFindings(tallies, self.sums, self.values, self.needs_all_loads)

    def take(self, later: RunFindings) -> None:
        """Add what was found under later loads."""
        self.needs_all_loads |= later.needs_all_loads
        for part, found in later.tallies.items():
            self.tally(part).found.take(found)
        for key, running in later.sums.items():
            self.sums.setdefault(key, RunningSum(len(running.total))).take(running)
        for name, value in later.values.items():
            self.values.setdefault(name, ValueTally(value.pick)).merge(value)

    def _call(self, plate: Plate | None, arguments: CheckArguments, rows: BatchIndex) -> None:
        own_part = (plate.name or None) if plate else None
        seen: set[_SumKey] = set()
        try:
            for outcome in _returned(self.task, arguments, {"plate": plate, **self.settings}):
                part = outcome.part or own_part
                if not isinstance(outcome, Sum):
                    self.tally(part).add(outcome, rows)
                    continue
                if (part, outcome.symbol) in seen:
                    raise TypeError(f'two sums have the symbol "{outcome.symbol}". Add their demands, or rename one')
                seen.add((part, outcome.symbol))
                self._sum(outcome, part, arguments, rows)
        except (Exception, SystemExit) as error:
            _record(error, self.tally(own_part))

    def _sum(self, outcome: Sum, part: str | None, arguments: CheckArguments, rows: BatchIndex) -> None:
        key = part, outcome.symbol
        tally = self.tally(part)
        if self._closing is None:
            self.sums.setdefault(key, RunningSum(rows.fasteners)).add(outcome, tally, rows)
        elif key in self._closing:
            self._closing.remove(key)
            margin = self.sums[key].margin(outcome, rows)
            tally.add(margin, rows)
            if outcome.value and not (tally.found.missing or tally.found.errors):
                total = self.sums[key].total[self.sums[key].worst_fastener]
                term = fixed(total, dimension(lift(outcome.demand)), outcome.symbol, outcome.description)
                arguments.joint.report(outcome.value, term)

    @property
    def loads_to_revisit(self) -> list[int]:
        return [running.worst_load for running in self.sums.values() if running.counted]

    def close_sums(self, arguments: CheckArguments, rows: BatchIndex) -> None:
        """Judge each sum whose greatest share lies in this batch."""
        self._closing = {key for key, total in self.sums.items() if total.counted and total.worst_load in rows.indices}
        self.judge(arguments, rows)
        for part, symbol in self._closing:
            if self.sums[part, symbol].total.any():
                reason = f'The check gave the sum "{symbol}" once, and not again on the same loads.'
                self.tally(part).found.errors[reason] = None

    def _take_values(self, arguments: CheckArguments, rows: BatchIndex) -> None:
        assembly = arguments.batch.assembly
        for value in assembly.reported:
            self.values.setdefault(value.name, ValueTally(value.pick)).add(value.term, assembly.joint, rows)
        assembly.reported.clear()


def _record(error: BaseException, tally: Tally) -> None:
    """Turn whatever a check raised into a status, so that the run goes on."""
    if isinstance(error, NotApplicable):
        tally.found.skipped = tally.found.skipped or str(error)
    elif isinstance(error, Incomplete):
        tally.note_missing(str(error) or "Data is missing.")
    else:
        tally.found.errors.setdefault(f"The check raised {type(error).__name__}: {error}".rstrip(".") + ".", None)
        tally.found.traceback = tally.found.traceback or "".join(traceback.format_exception(error))
