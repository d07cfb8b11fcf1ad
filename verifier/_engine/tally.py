"""Keeps the worst outcome of one check for one part, over all loads and fasteners. Here a pass is earned, or not."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from attrs import Factory, define, field, frozen

from verifier._engine.working import DraftWorking, Judged, draft_of
from verifier._model.loads import Indices
from verifier._plugins.check import Margin, Outcome, Requirement
from verifier._results.report import Status
from verifier._rulesets.ruleset import ConfiguredCheck, Plan
from verifier._terms.batching import PartialBatch
from verifier._terms.freezing import Freezer, FrozenTerms
from verifier._terms.functions import why_unbounded
from verifier._terms.gaps import Gap, anywhere, unknown, within
from verifier._terms.internal import dimension, gaps_of, raw
from verifier._terms.terms import ROUNDING, Term, highest, is_text, is_truth, lift, lowest, shared_dimension, truth
from verifier._terms.units import NUMBER
from verifier._views.derating import underated

_RULE_HOLDS = 1e300
"""The ratio of a yes/no rule that holds. It has no margin to show, so any number outranks it."""
_RULE_FAILS = -1.0
_WAIVABLE_RULE_FAILS = 1 - 2 * ROUNDING
"""A margin that fails outranks a rule that may be waived, so that the rule's waiver cannot hide it."""


@frozen
class BatchIndex:
    """Which of the joint's loads a batch holds. `partial` is set where other batches hold more of them."""

    names: Sequence[str]
    indices: Indices
    fasteners: int
    locations: Sequence[str] | None = None
    partial: PartialBatch | None = None
    frozen_alike: FrozenTerms = field(factory=dict)
    """The terms that freeze alike for every load and fastener, which the checks of a batch share."""

    def name(self, row: int) -> str | None:
        index = self.indices[row]
        return self.names[index] if index >= 0 else None

    def location(self, row: int) -> str | None:
        index = self.indices[row]
        if self.locations is None or index < 0:
            return None
        return self.locations[index] or None


@define(eq=False)
class _Worst:
    """The worst outcome of a batch: the least of `values`, which is at this `row` and `column`."""

    outcome: Outcome
    terms: Judged
    required: float | None
    why: str
    rows: BatchIndex
    values: Any
    row: int
    column: int

    @property
    def even(self) -> bool:
        """Whether every load of the batch gives the same."""
        if not self.values.ndim or len(self.values) == 1:
            return False
        by_load = self.values[:, self.column]
        return bool(highest(by_load) == by_load[self.row])


@define(eq=False)
class Found:
    """What a tally has found so far. `missing` and `errors` have reasons, with a load where not all are alike.

    `ratio` is factor over required: the least one governs, and it passes from 1. `settled` has the attributes of the
    result that go with it. `open_modes` could not be judged, whether or not the joint declares them checked elsewhere.
    """

    missing: dict[str, str | None] = Factory(dict)
    errors: dict[str, str | None] = Factory(dict)
    open_modes: dict[str, None] = Factory(dict)
    skipped: str = ""
    traceback: str = ""
    ratio: float = math.inf
    settled: dict[str, Any] = Factory(dict)
    working: DraftWorking | None = None

    def yields_to(self, ratio: float) -> bool:
        """Of two outcomes that differ only by rounding, the first stays, whatever the units."""
        return ratio < self.ratio - abs(ratio) * ROUNDING / 100

    def take(self, later: "Found") -> None:
        """Add what was found under later loads."""
        for reason, load in later.missing.items():
            self.missing.setdefault(reason, load)
        for reason, load in later.errors.items():
            self.errors.setdefault(reason, load)
        self.open_modes |= later.open_modes
        self.skipped = self.skipped or later.skipped
        self.traceback = self.traceback or later.traceback
        if self.yields_to(later.ratio):
            self.ratio = later.ratio
            self.settled = later.settled
            self.working = later.working


def number(value: Any, name: str) -> Term:
    term = lift(value)
    if is_text(term) or is_truth(term):
        raise TypeError(f"the {name} is not a number")
    return term


def _terms_of(margin: Margin) -> Judged:
    if margin.capacity is None:
        capacity = demand = None
    else:
        capacity = number(margin.capacity, "capacity")
        demand = number(margin.demand, "demand")
        shared_dimension("compare", capacity, demand)
        if margin.factor is None:
            return Judged(capacity, demand, capacity / demand)
    factor = number(margin.factor, "factor")
    if dimension(factor) != NUMBER:
        raise TypeError("a factor must be a plain number")
    return Judged(capacity, demand, factor)


class Tally:
    """The judge of one check for one part.

    `active` is always a mask over loads × fasteners: where an outcome counts, and is known. Each step below takes out
    what it cannot judge, and notes why in `found`.
    """

    def __init__(self, task: ConfiguredCheck, plan: Plan, part: str | None) -> None:
        self.task = task
        self.plan = plan
        self.part = part
        self.found = Found()
        self._pending: _Worst | None = None

    def add(self, outcome: Outcome, rows: BatchIndex) -> None:
        active = self.where(lift(outcome.where), rows)
        if isinstance(outcome, Requirement):
            self._requirement(outcome, active, rows)
        elif anywhere(active):
            self._margin(outcome, active, rows)

    def where(self, condition: Term, rows: BatchIndex) -> Any:
        """Where a condition is known to hold."""
        if condition.known:
            return truth(condition)
        self._note(gaps_of(condition), rows)
        return truth(condition) & ~unknown(gaps_of(condition))

    def note_missing(self, reason: str, load: str | None = None, mode: str = "") -> None:
        """Note what cannot be judged, unless the joint declares its mode, or the check's, as checked elsewhere."""
        plan = self.plan
        excusable = self.task.get("waivable", True)
        declared = [name for name in (mode, self.task.check.mode) if excusable and name in plan.elsewhere]
        if declared:
            self.found.open_modes[declared[0]] = None
            return
        if mode:
            self.found.open_modes[mode] = None
        if excusable and mode in plan.declarable:
            reason += f' If it is checked by other means, add checked_elsewhere = ["{mode}"].'
        self.found.missing.setdefault(reason, load)

    def _note(self, gaps: Sequence[Gap], rows: BatchIndex) -> None:
        for gap in gaps:
            load = None
            if gap.mask.ndim and not (by_load := gap.mask.any(axis=1)).all():
                load = rows.name(int(by_load.argmax()))
            if gap.broken:
                self.found.errors.setdefault(gap.reason, load)
            else:
                self.note_missing(gap.reason, load, gap.mode)

    def known(self, term: Term | None, active: Any, rows: BatchIndex) -> Any:
        """Note the term's gaps where they matter, and return where it has a value."""
        if term is None or term.known:
            return active
        self._note(within(gaps_of(term), active), rows)
        return active & ~unknown(gaps_of(term))

    def _broken(self, wrong: Any, active: Any, reason: str, rows: BatchIndex) -> Any:
        if not anywhere(wrong):
            return active
        self._note(within((Gap(wrong, reason, broken=True),), active), rows)
        return active & ~wrong

    def sound_demand(self, demand: Term, active: Any, rows: BatchIndex) -> Any:
        """Where the demand is a number, and not negative."""
        values = raw(demand)
        if lowest(values) >= 0 and highest(values) < math.inf:
            return active
        active = self._broken(values < 0, active, "The demand is negative: use abs() or max(..., 0).", rows)
        return self._broken(~np.isfinite(values), active, "The demand is not a number.", rows)

    def _finite_factor(self, factor: Term, active: Any, rows: BatchIndex) -> Any:
        """An infinite factor is an error, unless a term says why it is proper, as where a plate runs on."""
        values = raw(factor)
        if highest(values) < math.inf:
            return active
        active = self._broken(np.isnan(values), active, "The factor is not a number.", rows)
        endless = values == math.inf
        if not anywhere(endless & active):
            return active
        if reason := why_unbounded(factor):
            self.found.skipped = self.found.skipped or reason
            return active & ~endless
        return self._broken(endless, active, "The factor is infinite: something is divided by 0.", rows)

    def _requirement(self, outcome: Requirement, active: Any, rows: BatchIndex) -> None:
        holds = lift(outcome.holds)
        active = self.known(holds, active, rows)
        if anywhere(active):
            fails = _WAIVABLE_RULE_FAILS if self.task.yes_no_waivable else _RULE_FAILS
            ratios = np.where(active, np.where(truth(holds), _RULE_HOLDS, fails), np.inf)
            self._offer(ratios, outcome, Judged(None, None, holds), None, "", rows)

    def _margin(self, outcome: Margin, active: Any, rows: BatchIndex) -> None:
        terms = capacity, demand, factor = _terms_of(outcome)
        if outcome.factor is None and demand is not None and not lowest(raw(demand)) > 0:
            active = active & ((raw(demand) != 0) | unknown(gaps_of(demand)))
        active = self.known(factor, active, rows)
        if outcome.factor is not None:
            active = self.known(demand, self.known(capacity, active, rows), rows)
        if demand is not None:
            active = self.sound_demand(demand, active, rows)
        active = self._finite_factor(factor, active, rows)
        if not anywhere(active):
            return
        required, why = self._required(outcome)
        if self.plan.deratings and not self.task.check.detailing:
            self._note_underated(terms)
        values = raw(factor)
        if values.size > 1 and lowest(values) / required > self.found.ratio > 0:
            return  # Nothing here is worse than what is already kept.
        if active.ndim and np.count_nonzero(active) < active.size:
            values = np.where(active, values, np.inf)
        self._offer(values, outcome, terms, required, why, rows)

    def _note_underated(self, terms: Judged) -> None:
        if symbol := underated(*terms, self.plan.deratings):
            self.note_missing(
                f"The ruleset's derating does not reach the strength behind {symbol}. "
                "The check's plugin must pass it through grade.derated() or plate.derated()."
            )

    def _required(self, outcome: Margin) -> tuple[float, str]:
        """The factor to reach, and where it comes from.

        A margin that asks for just 1 is a limit on the preload, which is chosen, and takes no strength factor.
        """
        required, why = self._usual_required(outcome)
        extra = self.task.common("strength_factor") or self.plan.strength_factor
        if extra is None or extra.value == 1 or self.task.check.detailing or outcome.required == 1:
            return required, why
        return required * extra.value, f"{required:g} ({why}) × {extra.value:g} (strength factor of {extra.origin})"

    def _usual_required(self, outcome: Margin) -> tuple[float, str]:
        if setting := self.task.settings.get("required"):
            return setting.value, f"set by {setting.origin}"
        if own := outcome.required or self.task.check.required:
            return float(own), "the check's own"
        return self.plan.design_factor, self.plan.why

    def _offer(
        self, values: Any, outcome: Outcome, terms: Judged, required: float | None, why: str, rows: BatchIndex
    ) -> None:
        """Keep the least of the values, if it is worse than all before."""
        row = column = 0
        least = values
        if values.ndim:
            column, row = divmod(int(values.T.argmin()), len(values))
            least = values[row, column]
        ratio = max(float(least), 0.0) / required if required else float(least)
        if self.found.yields_to(ratio):
            self.found.ratio = ratio
            self._pending = _Worst(outcome, terms, required, why, rows, values, row, column)

    def settle(self, working: bool) -> None:
        """Note the numbers of the worst outcome, after the last of a batch."""
        worst = self._pending
        if worst is None:
            return
        self._pending = None
        found = self.found
        freeze = Freezer(worst.row, worst.column, worst.rows.frozen_alike)
        found.working = None
        found.settled = _verdict(worst, found.ratio, freeze) | _place(worst) | _amounts(worst, freeze)
        found.settled["reference"] = worst.outcome.reference or self.task.check.reference
        if working:
            row = int(worst.rows.indices[worst.row]) if found.settled.get("load") is not None else None
            found.working = draft_of(worst.outcome, worst.terms, freeze, why=worst.why, row=row, even=worst.even)

    def conclude(self) -> tuple[dict[str, Any], DraftWorking | None]:
        """The attributes of the result that the tally decides, and the working behind them."""
        facts, working = self._judged()
        if self.task.advisory:
            facts["advisory"] = True
            if facts["status"] in ("fail", "incomplete"):
                facts["status"] = "error" if self.found.errors else "advisory"
        return facts, working

    def _judged(self) -> tuple[dict[str, Any], DraftWorking | None]:
        """A failure stands whatever else is unknown. A pass stands only if nothing is."""
        found = self.found
        settled = dict(found.settled)
        reasons = [*found.errors.items(), *found.missing.items()]
        unjudged = " ".join([f'Load "{load}": {reason}' if load else reason for reason, load in reasons])
        declared = ", ".join([mode for mode in found.open_modes if mode in self.plan.elsewhere])
        if settled.get("status") == "fail" and unjudged:
            settled["message"] = f"{settled['message']} Part of it could not be evaluated. {unjudged}".strip()
            return settled | {"unjudged": True, "traceback": found.traceback}, found.working
        if settled and not unjudged:
            if declared:
                settled["message"] = f"{settled['message']} The rest is checked elsewhere: {declared}.".strip()
            return settled, found.working
        status: Status = "not_applicable"
        message = found.skipped or "No load puts a demand on it."
        if unjudged:
            status = "error" if found.errors else "incomplete"
            message = unjudged
        elif declared:
            message = f"Not judged here, but checked elsewhere: {declared}."
        reference = self.task.check.reference
        return {"status": status, "reference": reference, "message": message, "traceback": found.traceback}, None


def _verdict(worst: _Worst, ratio: float, freeze: Freezer) -> dict[str, Any]:
    passes = ratio >= 1 - ROUNDING
    status = "pass" if passes else "fail"
    note = worst.outcome.note
    if worst.required is None:
        return {"status": status, "message": "" if passes else note or "The rule does not hold."}
    # A pass by rounding shows the required factor, not one a hair below it. Adding 0.0 drops the sign of -0.0.
    factor = max(freeze.number(worst.terms.factor), worst.required if passes else 0.0) + 0.0
    return {"status": status, "message": note, "factor": factor, "required": worst.required}


def _place(worst: _Worst) -> dict[str, Any]:
    """The load and the fastener that govern, where the outcome depends on them."""
    place: dict[str, Any] = {}
    if shape := raw(worst.terms.factor).shape:
        if shape[0] == len(worst.rows.indices):
            place["load"] = worst.rows.name(worst.row)
            place["location"] = worst.rows.location(worst.row)
        if shape[1] == worst.rows.fasteners:
            place["bolt"] = worst.column + 1
    return place


def _amounts(worst: _Worst, freeze: Freezer) -> dict[str, Any]:
    capacity, demand, _ = worst.terms
    if capacity is None or demand is None:
        return {}
    available = freeze.number(capacity)
    return {
        "capacity": max(available, 0.0) if math.isfinite(available) else None,
        "demand": freeze.number(demand),
        "dimension": dimension(demand),
    }
