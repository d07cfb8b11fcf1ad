"""Functions of terms, and the ways to make a term."""

import functools
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from verifier._errors import BadValueError
from verifier._terms.batching import guard_solver
from verifier._terms.gaps import Gap, anywhere, joined, unknown, within
from verifier._terms.terms import (
    DimensionError,
    Label,
    Operand,
    Term,
    labelled,
    lift,
    node,
    shared_dimension,
    stored,
    truth,
)
from verifier._terms.units import DIMENSIONS, NUMBER, Dimension, find_unit

pi = Term(np.float64(math.pi), NUMBER, "pi")
"""π, printed as such."""


def sqrt(value: Operand) -> Term:
    """The square root."""
    term = lift(value)
    return node("sqrt", np.sqrt(term._value), Dimension(*(exponent / 2 for exponent in term._dimension)), term)


def _of_number(op: str, apply: Callable[[Any], Any], value: Operand) -> Term:
    term = lift(value)
    if term._dimension != NUMBER:
        raise DimensionError(f"{op} needs a plain number")
    return node(op, apply(term._value), NUMBER, term)


def log(value: Operand) -> Term:
    """The natural logarithm of a plain number."""
    return _of_number("ln", np.log, value)


def exp(value: Operand) -> Term:
    """e to the power of a plain number."""
    return _of_number("exp", np.exp, value)


def log10(value: Operand) -> Term:
    """The logarithm to base 10 of a plain number."""
    return _of_number("log10", np.log10, value)


def sin(angle: Operand) -> Term:
    """The sine of an angle in radians."""
    return _of_number("sin", np.sin, angle)


def cos(angle: Operand) -> Term:
    """The cosine of an angle in radians."""
    return _of_number("cos", np.cos, angle)


def tan(angle: Operand) -> Term:
    """The tangent of an angle in radians."""
    return _of_number("tan", np.tan, angle)


def asin(value: Operand) -> Term:
    """The angle, in radians, that has this sine."""
    return _of_number("asin", np.arcsin, value)


def acos(value: Operand) -> Term:
    """The angle, in radians, that has this cosine."""
    return _of_number("acos", np.arccos, value)


def atan(value: Operand) -> Term:
    """The angle, in radians, that has this tangent."""
    return _of_number("atan", np.arctan, value)


def _extreme(op: str, apply: np.ufunc, values: Sequence[Operand]) -> Term:
    terms = [lift(value) for value in values]
    if len(terms) == 1:
        return terms[0]
    return node(op, functools.reduce(apply, (t._value for t in terms)), shared_dimension("compare", *terms), *terms)


def minimum(first: Operand, *others: Operand) -> Term:
    """The least of the values, for each load and fastener."""
    return _extreme("min", np.minimum, (first, *others))


def maximum(first: Operand, *others: Operand) -> Term:
    """The greatest of the values, for each load and fastener."""
    return _extreme("max", np.maximum, (first, *others))


def where(condition: Operand, then: Operand, otherwise: Operand) -> Term:
    """`then` where the condition holds, else `otherwise`. Data is asked for only where its branch is taken."""
    test, a, b = lift(condition), lift(then), lift(otherwise)
    holds = truth(test)
    gaps = test._gaps
    if a._gaps or b._gaps:
        open_ = unknown(gaps)
        gaps = joined(gaps, within(a._gaps, holds & ~open_), within(b._gaps, ~holds & ~open_))
    value = np.where(holds, a._value, b._value)[()]
    return Term(value, shared_dimension("choose between", a, b), "if", (test, a, b), gaps)


def incomplete(value: Operand, where: Operand, reason: str, mode: str = "") -> Term:
    """The value, but unknown where the condition holds: a check that needs it there is `incomplete`.

    If `mode` names a `Mode`, a joint may declare it in `checked_elsewhere`, and those places are then left out.
    """
    test = lift(where)
    stop = Gap(truth(test), reason, mode=mode)
    return with_gaps(lift(value), (*test._gaps, *within((stop,), ~unknown(test._gaps))))


def ever(condition: Operand) -> bool:
    """Whether the condition holds, or may hold, for some load and fastener. Use it to skip work that none needs."""
    test = lift(condition)
    return anywhere(truth(test)) or not test.known


def _unit(unit: str) -> tuple[Callable[[Any], Any], Dimension]:
    if not unit:
        return lambda number: number, NUMBER
    if not (found := find_unit(unit)):
        raise BadValueError(f'"{unit}" is not a known unit')
    return found.to_base, DIMENSIONS[found.kind]


def quantity(value: float, unit: str = "", symbol: str = "", description: str = "", source: str = "") -> Term:
    """A value with its unit: `quantity(25, "kN")`. With a symbol it is listed among the inputs, with its source."""
    to_base, dimension = _unit(unit)
    label = Label(symbol, description, "given", source) if symbol else None
    return Term(stored(to_base(value)), dimension, _label=label)


def solved(solver: Callable[..., Any], *inputs: Operand, symbol: str, description: str, unit: str = "") -> Term:
    """What an ordinary function makes of some terms, for iteration or a table. The working marks it as fixed.

    The function gets NumPy values in N, mm and MPa, and returns a value in `unit`. Gaps in the inputs carry over.
    Arrays have a row for each load and a column for each fastener. A function that works load by load gets the loads
    in batches, and may be called again on a few rows. One that looks across loads gets them all at once.
    """
    terms = [lift(term) for term in inputs]
    to_base, dimension = _unit(unit)
    values = [term._value for term in terms]
    answer = solver(*(value.copy(order="K") for value in values))  # Other checks share these arrays.
    guard_solver(solver, values, answer)
    value = stored(to_base(answer))
    return Term(value, dimension, _gaps=joined(*(t._gaps for t in terms)), _label=Label(symbol, description, "fixed"))


def _over_fasteners(apply: Callable[..., Any], term: Term, symbol: str, description: str) -> Term:
    def reduced(value: Any, how: Callable[..., Any]) -> Any:
        return how(value, axis=1, keepdims=True) if value.ndim else value

    gaps = tuple(gap._replace(mask=reduced(gap.mask, np.any)) for gap in term._gaps)
    label = Label(symbol, description, "fixed", unbounded=why_unbounded(term))
    return Term(reduced(term._value, apply), term._dimension, _gaps=gaps, _label=label)


def least(value: Term, symbol: str, description: str) -> Term:
    """The least over all fasteners, for each load. The working marks it as fixed."""
    return _over_fasteners(np.min, value, symbol, description)


def greatest(value: Term, symbol: str, description: str) -> Term:
    """The greatest over all fasteners, for each load. The working marks it as fixed."""
    return _over_fasteners(np.max, value, symbol, description)


def summed(value: Term, count: int, symbol: str, description: str) -> Term:
    """The sum over `count` fasteners, for each load."""
    return _over_fasteners(np.sum, revalued(value, value._value * np.ones((1, count))), symbol, description)


def why_unbounded(term: Term) -> str:
    """The reason, if there is one, why this term may properly be infinite."""
    if term._label and term._label.unbounded and np.isinf(term._value).any():
        return term._label.unbounded
    return next(filter(None, (why_unbounded(arg) for arg in term._args if _has_infinity(arg))), "")


def _has_infinity(term: Term) -> bool:
    return term._value.dtype.kind == "f" and bool(np.isinf(term._value).any())


def revalued(term: Term, value: Any) -> Term:
    return Term(value, term._dimension, term._op, term._args, term._gaps, term._label)


def without_rounding(term: Term, scale: Any) -> Term:
    """The term, with 0 where it is only what rounding left of cancelling parts of this scale."""
    return revalued(term, term._value * (abs(term._value) > 1e-11 * scale) + 0.0)


def with_gaps(term: Term, gaps: Sequence[Gap]) -> Term:
    if not gaps:
        return term
    return Term(term._value, term._dimension, term._op, term._args, joined(term._gaps, tuple(gaps)), term._label)


def gap(mask: Any, reason: str) -> tuple[Gap, ...]:
    """A gap where the mask is true, or none at all."""
    mask = stored(mask)
    return (Gap(mask, reason),) if anywhere(mask) else ()


_label = functools.lru_cache(maxsize=4096)(Label)
"""Every joint has the same few hundred, and finding one is quicker than making it."""


def given(value: Any, dimension: Dimension, symbol: str, description: str, source: str = "input") -> Term:
    """An input that the tool hands to checks."""
    return Term(stored(value), dimension, "", (), (), _label(symbol, description, "given", source, True))


def fixed(value: Any, dimension: Dimension, symbol: str, description: str, unbounded: str = "") -> Term:
    """A result of geometry or of a solver that the tool hands to checks."""
    return Term(stored(value), dimension, "", (), (), _label(symbol, description, "fixed", "", True, unbounded))


def missing(dimension: Dimension, symbol: str, description: str, reason: str, blank: Any = math.nan) -> Term:
    """An input that is not there."""
    return with_gaps(given(blank, dimension, symbol, description), gap(True, reason))


def step(term: Term, symbol: str, description: str, source: str = "") -> Term:
    """A worked-out value that the tool hands to checks."""
    return labelled(term, _label(symbol, description, "step", source, True))


def showing(term: Term, beside: Term) -> Term:
    """The term, with another listed in its working although no formula uses it."""
    return Term(term._value, term._dimension, "same", (term, beside), term._gaps)


def picked(options: Sequence[Term], index: Any) -> Term:
    """For each load and fastener, the option that `index` names. The working shows that option alone."""
    if len(options) == 1:
        return options[0]
    value = options[0]._value
    for number, option in enumerate(options):
        value = np.where(index == number, option._value, value)
    gaps = joined(*(within(option._gaps, index == number) for number, option in enumerate(options)))
    return Term(value, options[0]._dimension, "pick", (lift(index), *options), gaps)
