"""A closed table of the units of this field, and the choice of units for display."""

import math
import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from attrs import frozen

from verifier._errors import BadValueError, shown


class Dimension(NamedTuple):
    length: float = 0
    force: float = 0
    temperature: float = 0


NUMBER = Dimension()
LENGTH = Dimension(1)
AREA = Dimension(2)
FORCE = Dimension(0, 1)
MOMENT = Dimension(1, 1)
STRESS = Dimension(-2, 1)
STIFFNESS = Dimension(-1, 1)
TEMPERATURE = Dimension(0, 0, 1)
EXPANSION = Dimension(0, 0, -1)

DIMENSIONS = {
    "length": LENGTH,
    "area": AREA,
    "inertia": Dimension(4),
    "force": FORCE,
    "moment": MOMENT,
    "stress": STRESS,
    "stiffness": STIFFNESS,
    "temperature": TEMPERATURE,
    "temperature_change": TEMPERATURE,
    "expansion": EXPANSION,
}
"""The kinds of value that carry a unit."""

INCH = 25.4
_LBF = 4.4482216152605
_KGF = 9.80665


@frozen(cache_hash=True)
class Unit:
    """`size` is one of this unit in N, mm and °C; `zero` is its reading at 0 °C."""

    name: str
    kind: str
    size: float
    zero: float = 0.0

    def to_base(self, number: float) -> float:
        return (number - self.zero) * self.size

    def from_base(self, number: float) -> float:
        return number / self.size + self.zero


_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1e3, "in": INCH, "ft": 12 * INCH}
_FORCES = {"N": 1.0, "daN": 10.0, "kN": 1e3, "MN": 1e6, "lbf": _LBF, "kip": 1e3 * _LBF, "kgf": _KGF, "tf": 1e3 * _KGF}
_PSI = _LBF / INCH**2
_STRESSES = {"MPa": 1.0, "Pa": 1e-6, "kPa": 1e-3, "GPa": 1e3, "bar": 0.1, "psi": _PSI, "ksi": 1e3 * _PSI}
_STRESSES |= {"Mpsi": 1e6 * _PSI, "psf": _PSI / 144, "ksf": 1e3 * _PSI / 144}
_ALIASES = {
    "mm": ("mms", "millimetre", "millimetres", "millimeter", "millimeters"),
    "cm": ("cms", "centimetre", "centimetres", "centimeter", "centimeters"),
    "m": ("mete", "metre", "metres", "meter", "meters"),
    "in": ("inch", "inches", '"', "''", "′′", "”"),
    "ft": ("foot", "feet"),
    "N": ("newt", "newton", "newtons"),
    "kN": ("kns", "kilonewton", "kilonewtons"),
    "MN": ("mns",),
    "tf": ("tonf", "tonnef", "tonneforce", "mton"),
    "lbf": ("lb", "lbs", "poun", "pound", "pounds", "poundforce"),
    "kip": ("kips", "klbf"),
    "ksi": ("kpsi",),
    "Mpsi": ("msi",),
    "°C": ("C", "degC"),
    "°F": ("F", "degF"),
}
_MASSES = {"kg", "g", "t", "ton", "tons", "tonne", "tonnes"}


def _folded(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).casefold()
    return re.sub(r"[\s*·⋅•×.^-]", "", text)


def _spellings(name: str) -> tuple[str, ...]:
    return (name, *_ALIASES.get(name, ()))


def _pairs(force: str, length: str) -> list[tuple[str, str]]:
    """The spellings of a force and a length that stand together in one unit."""
    forces = _spellings(force)
    if length in ("in", "ft") and force == "kip":
        forces = (*forces, "k")
    if length in ("in", "ft") and force == "tf":  # Beside feet, a "ton" may be a short or a long one.
        forces = (force,)
    return [(f, a) for f in forces for a in _spellings(length) if a.isalpha()]


@cache
def _table() -> dict[str, dict[str, Unit]]:
    """Units by kind and folded spelling."""
    table: dict[str, dict[str, Unit]] = {kind: {} for kind in DIMENSIONS}

    def add(unit: Unit, *spellings: str) -> None:
        for spelling in spellings or _spellings(unit.name):
            table[unit.kind].setdefault(spelling.casefold(), unit)

    for kind, sizes in (("length", _LENGTHS), ("force", _FORCES), ("stress", _STRESSES)):
        for name, size in sizes.items():
            add(Unit(name, kind, size))
    add(Unit("um", "length", 1e-3), "um", "μm", "micron", "microns")
    for length, span in _LENGTHS.items():
        add(Unit(f"{length}²", "area", span**2), f"{length}2", f"sq{length}")
        add(Unit(f"{length}⁴", "inertia", span**4), f"{length}4")
        for force, pull in _FORCES.items():
            pairs = _pairs(force, length)
            orders = [f + a for f, a in pairs] + [a + f for f, a in pairs if length in ("in", "ft")]
            add(Unit(f"{force}·{length}", "moment", pull * span), *orders)
            add(Unit(f"{force}/{length}", "stiffness", pull / span), *(f"{f}/{a}" for f, a in pairs))
            add(Unit(f"{force}/{length}²", "stress", pull / span**2), *(f"{f}/{a}2" for f, a in pairs))
    for name, size, zero in (("°C", 1.0, 0.0), ("K", 1.0, 273.15), ("°F", 5 / 9, 32.0)):
        add(Unit(name, "temperature", size, zero))
        add(Unit(name, "temperature_change", size))
        add(Unit(f"/{name}", "expansion", 1 / size), *(f"{one}/{s}" for s in _spellings(name) for one in ("", "1")))
        add(Unit(f"ppm/{name}", "expansion", 1e-6 / size), *(f"ppm/{s}" for s in _spellings(name)))
    return table


EXAMPLES = {
    "length": "mm or in",
    "area": "mm2 or in2",
    "inertia": "mm4 or in4",
    "force": "N, kN, lbf or kip",
    "moment": "N*m, kN*m, lbf*in or kip*ft",
    "stress": "MPa, GPa, bar, psi or ksi",
    "stiffness": "N/mm, MN/m or lbf/in",
    "temperature": "°C or °F",
    "temperature_change": "K or °F",
    "expansion": "/K or /°F",
}


@lru_cache(maxsize=1024)
def find_unit(text: str, kind: str | None = None) -> Unit | None:
    """The unit so spelt, of the given kind or of any."""
    if text.strip().startswith(("mN", "mPa")):  # milli, which folding the case would turn into mega
        return None
    key = _folded(text)
    if kind == "force" and text.strip() == "k":  # A capital K is the kelvin.
        key = "kip"
    return next((units[key] for name, units in _table().items() if kind in (None, name) and key in units), None)


def is_mass(text: str) -> bool:
    return _folded(text) in _MASSES


def unit_of(text: str, kind: str) -> Unit:
    """The unit so spelt, or an error that says what would serve."""
    if unit := find_unit(text, kind):
        return unit
    wanted = f"Use a unit of {kind.replace('_', ' ')}, such as {EXAMPLES[kind]}."
    if other := find_unit(text):
        raise BadValueError(f"{shown(text)} is a unit of {other.kind}. {wanted}")
    if is_mass(text):
        raise BadValueError(f"{shown(text)} is a mass. {wanted}")
    raise BadValueError(f"{shown(text)} is not a known unit. {wanted}")


def describe(dimension: Dimension) -> str:
    """A dimension in words, for messages."""
    if dimension == NUMBER:
        return "a plain number"
    kind = next((kind for kind, known in DIMENSIONS.items() if known == dimension), None)
    return f"{'an' if kind[0] in 'aei' else 'a'} {kind}" if kind else f"a value in {BASE.of(dimension).name}"


def _power(name: str, exponent: float) -> str:
    raised = {1.0: "", 2.0: "²", 3.0: "³", 4.0: "⁴"}
    return name + raised.get(exponent, f"^{exponent:g}")


@frozen(cache_hash=True)
class Units:
    """The units in which one joint is shown to people."""

    length: Unit
    force: Unit
    moment: Unit
    stress: Unit

    def of(self, dimension: Dimension) -> Unit:
        return _display_unit(self, dimension)

    def show(self, value: float, dimension: Dimension, digits: int = 4) -> str:
        unit = self.of(dimension)
        return f"{figures(unit.from_base(value), digits)} {unit.name}".rstrip()

    @classmethod
    def completed(cls, used: dict[str, Unit], inch: bool) -> "Units":
        """The units that were used, with the usual companions for those that were not."""
        length = used.get("length") or unit_of("in" if inch else "mm", "length")
        if length.name == "um":  # It suits a roughness, and nothing else in a joint.
            length = unit_of("mm", "length")
        inch = length.name in ("in", "ft")
        force = used.get("force") or unit_of("lbf" if inch else "kN", "force")
        inch_force = force.name in ("lbf", "kip")
        moment = used.get("moment") or unit_of(force.name + ("in" if inch_force else "m"), "moment")
        return _shared(cls(length, force, moment, used.get("stress") or unit_of("ksi" if inch else "MPa", "stress")))


@cache
def _shared(units: Units) -> Units:
    """One object for equal units, which the cache below then finds by identity."""
    return units


@lru_cache(maxsize=1024)
def _display_unit(units: Units, dimension: Dimension) -> Unit:
    if dimension == MOMENT:
        return units.moment
    if dimension == STRESS:
        return units.stress
    parts = [(units.force.name, dimension.force), (units.length.name, dimension.length), ("°C", dimension.temperature)]
    above = "·".join(_power(name, exponent) for name, exponent in parts if exponent > 0)
    below = "".join("/" + _power(name, -exponent) for name, exponent in parts if exponent < 0)
    size = units.force.size**dimension.force * units.length.size**dimension.length
    return Unit((above or ("1" if below else "")) + below, "", size)


BASE = Units(
    Unit("mm", "length", 1.0), Unit("N", "force", 1.0), Unit("N·mm", "moment", 1.0), Unit("MPa", "stress", 1.0)
)
"""The units of every stored number, and of JSON."""


def figures(value: float, digits: int = 4) -> str:
    """A number to so many significant figures, without an exponent at everyday sizes."""
    if not math.isfinite(value):
        return {math.inf: "∞", -math.inf: "-∞"}.get(value, "?")
    if 10 ** (digits - 1) <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"
