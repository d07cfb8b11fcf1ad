"""A worked-out formula as plain data: what is left of a term for the reports, once its check has run."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from attrs import frozen

from verifier._terms.terms import Role, Term, bare
from verifier._terms.units import Dimension


@frozen(eq=False, weakref_slot=False)
class Expression:
    """A part of a formula, with its `value` in N, mm, MPa and °C, and the `dimension` of that value.

    `operation` is empty for a constant or an input. Otherwise it is applied to the `operands`, and is one of
    `+ - * / ^ neg abs min max sqrt exp ln log10 sin cos tan asin acos atan pi < <= > >= = <> and or not`; `if`, of
    a condition and two branches; or `same`, which has the value of its first operand. A later release may add
    others, for which a writer shows the value. An operand that is a `Step` is written as its symbol.
    """

    operation: str
    operands: tuple["Expression", ...]
    value: float | bool | str
    dimension: Dimension

    def __reduce__(self) -> tuple[Any, ...]:
        """By position, which halves a pickled report."""
        return type(self), tuple(getattr(self, name) for name in self.__match_args__)


@frozen(eq=False, weakref_slot=False)
class Step(Expression):
    """An `Expression` with a line of its own in the working, under its `symbol`, `description` and `source`.

    An underscore in the symbol starts a subscript. `role` is `given` for an input, `fixed` for a value from geometry
    or a solver, and `step` for one that is worked out here. `by_load` marks an input that belongs to one load.
    """

    symbol: str
    description: str
    role: Role
    source: str = ""
    by_load: bool = False


class Expressions:
    """Turns terms into expressions. A term that several formulas share becomes one expression."""

    def __init__(self) -> None:
        self.made: dict[int, tuple[Term, Expression]] = {}
        """By the id of the term, which is held so that its id is not used again."""

    def of(self, term: Term) -> Expression:
        """A term that is not frozen keeps its formula, and has NaN for each value that varies."""
        if pair := self.made.get(id(term)):
            return pair[1]
        operands = tuple(map(self.of, term._args))
        value = math.nan if term._value.ndim else bare(term._value)
        label = term._label
        if label is None:
            made = Expression(term._op, operands, value, term._dimension)
        else:
            made = Step(
                term._op,
                operands,
                value,
                term._dimension,
                label.symbol,
                label.description,
                label.role,
                label.source,
                label.by_load,
            )
        self.made[id(term)] = term, made
        return made

    def step(self, term: Term, symbol: str = "", description: str = "") -> Step:
        """The term as a step. The symbol and description serve only if it has none."""
        made = self.of(term if term._label else term.named(symbol, description))
        assert isinstance(made, Step)
        return made


def lines(roots: Iterable[Expression], stop: Callable[[Expression], bool] = lambda part: False) -> list[Step]:
    """The steps under the roots, each once and after all that it uses. `stop` marks expressions not to open."""
    seen: set[Expression] = set()
    steps: list[Step] = []

    def visit(expression: Expression) -> None:
        if expression in seen:
            return
        seen.add(expression)
        if not stop(expression):
            for operand in expression.operands:
                visit(operand)
        if isinstance(expression, Step):
            steps.append(expression)

    for root in roots:
        visit(root)
    return steps
