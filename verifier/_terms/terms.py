"""Values that record their arithmetic.

A formula written once with terms gives its numbers over arrays of loads × fasteners, its printed working and its
Excel formula. A term also carries its dimension, and its gaps: the places where it has no value, and why.

A term's private attributes are for this package alone. The tool's other packages use `internal.py`.
"""

import operator
from collections.abc import Callable
from functools import lru_cache
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from verifier._terms.batching import guard_bare
from verifier._terms.gaps import Gap, anywhere, joined, unknown, within
from verifier._terms.units import NUMBER, Dimension, describe

Operand: TypeAlias = "Term | float | str | np.ndarray[Any, Any]"
Role = Literal["given", "fixed", "step"]
_FLOAT = np.dtype(np.float64)


class Incomplete(Exception):
    """Raise in a check when the mode can occur but cannot be judged. Say what the user should add."""


class DimensionError(TypeError):
    """Arithmetic that mixes dimensions, such as a length plus a force."""


class Label(NamedTuple):
    """`given` is an input, `fixed` comes from a solver or from geometry, and `step` is worked out from other terms.

    `core` marks what the tool hands to checks. `unbounded` says why an infinite value is a proper one.
    `by_load` marks, once frozen, an input that belongs to one load.
    """

    symbol: str
    description: str
    role: Role
    source: str = ""
    core: bool = False
    unbounded: str = ""
    by_load: bool = False


class Term:
    """A number, truth value or text for every load and fastener, which remembers how it was worked out.

    Use `+ - * / **`, `abs()`, comparisons, and `& | ~` for and, or and not. Plain numbers mix in freely.
    """

    __slots__ = ("_args", "_dimension", "_gaps", "_label", "_op", "_value", "_varies")
    __array_ufunc__ = None

    def __init__(
        self,
        _value: Any,
        _dimension: Dimension = NUMBER,
        _op: str = "",
        _args: tuple["Term", ...] = (),
        _gaps: tuple[Gap, ...] = (),
        _label: Label | None = None,
    ) -> None:
        self._value = _value
        self._dimension = _dimension
        self._op = _op
        self._args = _args
        self._gaps = _gaps
        self._label = _label
        self._varies: bool = type(_value) is np.ndarray

    def named(self, symbol: str, description: str = "", source: str = "") -> "Term":
        """This value as a line of its own in the working. An underscore in the symbol starts a subscript."""
        return labelled(self, Label(symbol, description, "step", source))

    @property
    def value(self) -> Any:
        """The bare number, or an array of loads × fasteners, in N, mm, MPa and °C. Raises `Incomplete` at a gap."""
        self._raise_at_gap()
        if not self._varies:
            return bare(self._value)
        guard_bare(self._value)
        return self._value.copy(order="K")  # Other checks share the array.

    def _raise_at_gap(self) -> None:
        for gap in self._gaps:
            raise ArithmeticError(gap.reason) if gap.broken else Incomplete(gap.reason)

    @property
    def known(self) -> bool:
        """Whether nothing that this value rests on is missing."""
        return not self._gaps

    def __bool__(self) -> bool:
        return bool(self._single("use where(), skip_unless() or the & | ~ operators in place of if, and, or, min, max"))

    def __float__(self) -> float:
        return float(self._single("use the functions of verifier, such as sqrt(), in place of those of math"))

    def _single(self, advice: str) -> Any:
        self._raise_at_gap()
        if self._varies:
            raise TypeError(f"this value differs between loads or fasteners: {advice}")
        return bare(self._value)

    def __repr__(self) -> str:
        return f"<Term {self._label.symbol if self._label else self._op} {self._value}>"

    def __add__(self, other: Operand) -> "Term":
        return _alike("+", operator.add, self, lift(other))

    def __radd__(self, other: Operand) -> "Term":
        return self if type(other) is int and other == 0 else lift(other) + self

    def __sub__(self, other: Operand) -> "Term":
        return _alike("-", operator.sub, self, lift(other))

    def __rsub__(self, other: Operand) -> "Term":
        return lift(other) - self

    def __mul__(self, other: Operand) -> "Term":
        other = lift(other)
        a, b = self._value, other._value
        # Loads run fastest in memory: NumPy is slow over rows as short as the fasteners of one load.
        value = np.multiply(a, b, order="F") if self._varies and other._varies else a * b
        product = node("*", value, _product(self._dimension, other._dimension, 1), self, other)
        return _times_zero(product) if product._gaps else product

    def __rmul__(self, other: Operand) -> "Term":
        return lift(other) * self

    def __truediv__(self, other: Operand) -> "Term":
        other = lift(other)
        return node("/", self._value / other._value, _product(self._dimension, other._dimension, -1), self, other)

    def __rtruediv__(self, other: Operand) -> "Term":
        return lift(other) / self

    def __pow__(self, other: Operand) -> "Term":
        other = lift(other)
        if other._dimension != NUMBER or (self._dimension != NUMBER and (other._varies or other._gaps)):
            raise DimensionError("an exponent must be a plain number")
        power = 1.0 if other._varies or other._gaps else float(other._value)
        dimension = _product(NUMBER, self._dimension, power)
        return node("^", self._value ** (2 if power == 2 else other._value), dimension, self, other)

    def __rpow__(self, other: Operand) -> "Term":
        return lift(other) ** self

    def __neg__(self) -> "Term":
        return node("neg", -self._value, self._dimension, self)

    def __abs__(self) -> "Term":
        return node("abs", abs(self._value), self._dimension, self)

    def __lt__(self, other: Operand) -> "Term":  # type: ignore[misc]
        return _compare("<", self, lift(other))

    def __le__(self, other: Operand) -> "Term":  # type: ignore[misc]
        return _compare("<=", self, lift(other))

    def __gt__(self, other: Operand) -> "Term":  # type: ignore[misc]
        return _compare(">", self, lift(other))

    def __ge__(self, other: Operand) -> "Term":  # type: ignore[misc]
        return _compare(">=", self, lift(other))

    def __eq__(self, other: Operand) -> "Term":  # type: ignore[override]
        return _compare("=", self, lift(other))

    def __ne__(self, other: Operand) -> "Term":  # type: ignore[override]
        return _compare("<>", self, lift(other))

    def __hash__(self) -> int:
        """That of the bare value, so that a dict or a set finds a name or a number. Else it would miss in silence."""
        value = self._single("compare it with == inside where(), or look it up inside solved()")
        if self._dimension != NUMBER:
            raise TypeError('a value with a unit is no key. Divide it by its unit, such as quantity(1, "mm")')
        return hash(float(f"{value:.11g}") if isinstance(value, float) else value)

    def __and__(self, other: Operand) -> "Term":
        return _logic("and", self, lift(other))

    def __or__(self, other: Operand) -> "Term":
        return _logic("or", self, lift(other))

    __rand__ = __and__
    __ror__ = __or__

    def __invert__(self) -> "Term":
        return node("not", ~truth(self), NUMBER, self)


@lru_cache(maxsize=1024)
def _product(first: Dimension, second: Dimension, power: float) -> Dimension:
    return Dimension(*(round(a + b * power, 9) for a, b in zip(first, second, strict=True)))


def stored(value: Any) -> Any:
    """A value as terms hold it: a NumPy scalar, or an array with a row for each load and a column for each fastener."""
    kind = type(value)
    if kind is float or kind is int:
        return np.float64(value)
    if kind is np.ndarray and value.ndim == 2 and value.dtype is _FLOAT:
        return value
    if kind is np.float64 or kind is np.bool_:
        return value
    if kind is bool:
        return np.True_ if value else np.False_
    array = np.asarray(value)
    if array.dtype.kind in "iuf":
        array = array.astype(np.float64, copy=False)
    elif array.dtype.kind not in "bU":
        raise TypeError(f"a {kind.__name__} cannot be used as a number")
    if array.ndim not in (0, 2):
        raise TypeError("an array must have two axes: loads and fasteners")
    return array if array.ndim else array[()]


def lowest(value: Any) -> Any:
    """The least of a stored value, or NaN if it has one. Its own `min()` takes several times as long on few."""
    return np.minimum.reduce(value, None) if value.ndim else value


def highest(value: Any) -> Any:
    return np.maximum.reduce(value, None) if value.ndim else value


def bare(scalar: Any) -> Any:
    """A NumPy scalar as Python's own. `float()` is ten times as fast as `item()`."""
    if isinstance(scalar, float):
        return float(scalar)
    return bool(scalar) if isinstance(scalar, np.bool_) else scalar.item()


def lift(value: Operand) -> Term:
    return value if isinstance(value, Term) else Term(stored(value))


def is_text(term: Term) -> bool:
    return bool(term._value.dtype.kind == "U")


def is_truth(term: Term) -> bool:
    return bool(term._value.dtype.kind == "b")


def truth(term: Term) -> Any:
    if term._value.dtype.kind != "b":
        raise DimensionError("a condition must be true or false: compare the value with something")
    return term._value


def labelled(term: Term, label: Label) -> Term:
    if not term._op and not term._label:
        return Term(term._value, term._dimension, "", (), term._gaps, label._replace(role="fixed"))
    if term._label:
        return Term(term._value, term._dimension, "same", (term,), term._gaps, label)
    named = Term(term._value, term._dimension, term._op, term._args, term._gaps, label)
    named._varies = term._varies
    return named


def node(op: str, value: Any, dimension: Dimension, *args: Term) -> Term:
    gaps: tuple[Gap, ...] = ()
    for arg in args:
        if arg._gaps:
            gaps = joined(gaps, arg._gaps) if gaps else arg._gaps
    return Term(value, dimension, op, args, gaps)


def _times_zero(product: Term) -> Term:
    """Missing data does not matter where it is multiplied by a known zero."""
    a, b = product._args
    zero = ((a._value == 0) & ~unknown(a._gaps)) | ((b._value == 0) & ~unknown(b._gaps))
    if not zero.any():
        return product
    value = np.where(zero, 0.0, product._value)[()]
    return Term(value, product._dimension, "*", product._args, within(product._gaps, ~zero))


def is_zero(term: Term) -> bool:
    """A bare 0, which has every dimension."""
    return not (term._op or term._label or term._varies) and term._dimension == NUMBER and bool(term._value == 0)


def shared_dimension(action: str, *terms: Term) -> Dimension:
    shared = None
    for term in terms:
        if term._dimension == shared or is_zero(term):
            continue
        if shared is not None:
            raise DimensionError(f"cannot {action} {describe(shared)} and {describe(term._dimension)}")
        shared = term._dimension
    return NUMBER if shared is None else shared


def _alike(op: str, apply: Callable[[Any, Any], Any], a: Term, b: Term) -> Term:
    if a._value.dtype.kind == "b" or b._value.dtype.kind == "b":
        raise DimensionError("a truth value is not a number: use where()")
    dimension = a._dimension if a._dimension == b._dimension else shared_dimension("add or subtract", a, b)
    return node(op, apply(a._value, b._value), dimension, a, b)


_ORDERS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
ROUNDING = 1e-10
"""Values this close, relatively, are equal: the difference comes from converting units, not from the design."""


def _compare(op: str, a: Term, b: Term) -> Term:
    left, right = a._value, b._value
    kinds = left.dtype.kind + right.dtype.kind
    if ("U" in kinds and (kinds != "UU" or op not in ("=", "<>"))) or ("b" in kinds and kinds != "bb"):
        raise DimensionError("text and truth values can only be equal or unequal to their like")
    shared_dimension("compare", a, b)
    if kinds == "UU":
        return node(op, stored(_ORDERS[op](np.char.lower(left), np.char.lower(right))), NUMBER, a, b)
    if kinds == "bb":
        return node(op, _ORDERS[op](left, right), NUMBER, a, b)
    if not (is_zero(a) or is_zero(b)) and anywhere(close := abs(left - right) < ROUNDING * abs(right)):
        left = np.where(close, right, left)[()]
    result = node(op, _ORDERS[op](left, right), NUMBER, a, b)
    for side in (a._value, b._value):
        least = lowest(side)
        if least != least:  # a NaN compares as false, which would pick a branch in silence
            lost = Gap(np.isnan(side), "a condition compares a value that is not a number", broken=True)
            result._gaps = joined(result._gaps, within((lost,), ~unknown(result._gaps)))
    return result


def _logic(op: str, a: Term, b: Term) -> Term:
    """And or or. A gap in one side does not matter where the other side decides."""
    left, right = truth(a), truth(b)
    both = op == "and"
    gaps: tuple[Gap, ...] = ()
    if a._gaps or b._gaps:
        gaps = joined(
            within(a._gaps, (right if both else ~right) | unknown(b._gaps)),
            within(b._gaps, (left if both else ~left) | unknown(a._gaps)),
        )
    return Term(left & right if both else left | right, NUMBER, op, (a, b), gaps)
