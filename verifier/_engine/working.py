"""The working behind a result: its terms, frozen at the load and fastener that govern, and then made plain data."""

from typing import Any, NamedTuple

import numpy as np
from attrs import define

from verifier._plugins.check import Outcome, Requirement
from verifier._results.diagram import Diagram
from verifier._results.holders import Deferred
from verifier._results.working import FinalSteps, Working
from verifier._terms.expression import Expressions, Step
from verifier._terms.freezing import Freezer
from verifier._terms.functions import maximum
from verifier._terms.internal import dimension, label_of, operands, raw
from verifier._terms.terms import Term


class Judged(NamedTuple):
    """The terms of an outcome. For a yes/no rule, `factor` is its truth value."""

    capacity: Term | None
    demand: Term | None
    factor: Term


@define(kw_only=True, eq=False)
class DraftWorking:
    """A `Working` that is still made of terms. `why` says where the required factor came from.

    While it has a `freezer`, the terms are those of a whole batch.
    """

    terms: Judged
    freezer: Freezer | None
    row: int | None
    even: bool
    yes_no: bool = False
    own_factor: bool = False
    why: str = ""
    diagram: Diagram | None = None
    upper_limit: bool = False

    def freeze(self) -> None:
        """Cut the terms down to the load and fastener that govern, so that their batch can be freed."""
        if self.freezer is not None:
            with np.errstate(all="ignore"):
                self.terms = self._frozen(self.freezer)
            self.freezer = None

    def _frozen(self, freeze: Freezer) -> Judged:
        capacity, demand, factor = self.terms
        if self.yes_no:
            return Judged(None, None, freeze(factor).named("holds", "The rule holds"))
        if capacity is not None and demand is not None:
            capacity = _line(freeze(capacity), "capacity")
            demand = _line(freeze(demand), "demand")
        if not self.own_factor and capacity is not None and demand is not None:
            factor = capacity / demand
        else:
            factor = freeze(factor)
        if raw(factor) < 0:
            factor = maximum(factor, 0)
        return Judged(capacity, demand, as_factor(factor))

    def plain(self, expressions: Expressions, required: Step | None) -> Working:
        return Working(
            final=Deferred(self._final_steps, expressions),
            required=required,
            row=self.row,
            even=self.even,
            upper_limit=self.upper_limit,
        )

    def rests_on_a_load(self) -> bool:
        """Whether a force of the load enters the outcome, as it is stated or as a solver shares it out."""
        self.freeze()
        seen: set[int] = set()
        waiting = [self.terms.factor]
        while waiting:
            term = waiting.pop()
            if id(term) in seen:
                continue
            seen.add(id(term))
            label = label_of(term)
            if label and dimension(term).force and (label.by_load or label.role == "fixed"):
                return True
            waiting += operands(term)
        return False

    def _final_steps(self, expressions: Expressions) -> FinalSteps:
        self.freeze()
        capacity, demand, outcome = self.terms
        return FinalSteps(
            outcome=expressions.step(outcome),
            capacity=None if capacity is None else expressions.step(capacity),
            demand=None if demand is None else expressions.step(demand),
            diagram=self.diagram,
        )


def draft_of(
    outcome: Outcome, terms: Judged, freezer: Freezer, *, why: str, row: int | None, even: bool
) -> DraftWorking:
    """The check's own function draws the diagram here, so that it reads and raises whether or not it is shown."""
    if isinstance(outcome, Requirement):
        return DraftWorking(terms=terms, freezer=freezer, row=row, even=even, yes_no=True)
    capacity, demand, _ = terms
    upper_limit = False
    if capacity is not None and demand is not None:
        upper_limit = _nearness_to_joint(demand) > _nearness_to_joint(capacity)
    return DraftWorking(
        terms=terms,
        freezer=freezer,
        row=row,
        even=even,
        own_factor=outcome.factor is not None,
        why=why,
        diagram=_plain_diagram(outcome.diagram(freezer.number)) if outcome.diagram else None,
        upper_limit=upper_limit,
    )


def _nearness_to_joint(term: Term) -> int:
    """Most for a property of the joint itself, less for a step that the check names, and least for a bare formula."""
    label = label_of(term)
    if label is None:
        return 0
    return 2 if label.core else 1


def as_factor(term: Term) -> Term:
    """The term as the last line of a working, which has the symbol n."""
    label = label_of(term)
    if label and label.symbol == "n":
        return term
    return term.named("n", "Factor of safety")


def _line(term: Term, symbol: str) -> Term:
    return term if label_of(term) else term.named(symbol, symbol.capitalize())


def _plain_diagram(diagram: Any) -> Diagram | None:
    """With texts and floats alone. One that cannot be drawn says so in its title: it has no bearing on the verdict."""
    if diagram is None:
        return None
    try:
        across, up = diagram.kinds
        return Diagram(
            title=str(diagram.title),
            x_label=str(diagram.x_label),
            y_label=str(diagram.y_label),
            kinds=(str(across), str(up)),
            lines={str(name): [(float(x), float(y)) for x, y in line] for name, line in diagram.lines.items()},
            points={str(name): (float(x), float(y)) for name, (x, y) in diagram.points.items()},
            logarithmic=(bool(diagram.logarithmic[0]), bool(diagram.logarithmic[1])),
        )
    except (TypeError, ValueError, AttributeError, ArithmeticError) as error:
        title = f"The diagram cannot be drawn: {error}."
        return Diagram(title=title, x_label="", y_label="", kinds=("", ""), lines={})
