"""Tables J3.1 to J3.5 for inch bolts, and J3.1M to J3.5M for metric ones."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from verifier import (
    Fastener,
    Grade,
    Incomplete,
    Joint,
    Layer,
    Term,
    ever,
    incomplete,
    maximum,
    needs_bolt,
    quantity,
    where,
)
from verifier_checks._run_out import five_pitches
from verifier_checks._steelwork import declares_hole
from verifier_checks.aisc360._common import CODE


class Series(NamedTuple):
    """The tables of inch or of metric bolts, with a length in `unit` for each size."""

    unit: str
    force_unit: str
    table_suffix: str
    in_words: str
    sizes: Sequence[float]
    standard_clearance: Sequence[float]
    oversize_clearance: Sequence[float]
    short_slot: Sequence[float]
    edge: Sequence[float]
    oversize_increment: Sequence[float]
    short_slot_increment: Sequence[float]
    net_allowance: float


_INCH = Series(
    unit="in",
    force_unit="kip",
    table_suffix="",
    in_words="1/2 to 1 1/2 in by eighths",
    sizes=(1 / 2, 5 / 8, 3 / 4, 7 / 8, 1, 9 / 8, 5 / 4, 11 / 8, 3 / 2),
    standard_clearance=(1 / 16,) * 4 + (1 / 8,) * 5,
    oversize_clearance=(1 / 8, 3 / 16, 3 / 16, 3 / 16, 1 / 4) + (5 / 16,) * 4,
    short_slot=(11 / 16, 7 / 8, 1, 9 / 8, 21 / 16, 3 / 2, 13 / 8, 7 / 4, 15 / 8),
    edge=(3 / 4, 7 / 8, 1, 9 / 8, 5 / 4, 3 / 2, 13 / 8, 1.25 * 11 / 8, 1.25 * 3 / 2),
    oversize_increment=(1 / 16,) * 4 + (1 / 8,) * 5,
    short_slot_increment=(1 / 8,) * 5 + (3 / 16,) * 4,
    net_allowance=1 / 16,
)
_METRIC = Series(
    unit="mm",
    force_unit="kN",
    table_suffix="M",
    in_words="M12, M16, M20, M22, M24, M27, M30 and M36",
    sizes=(12, 16, 20, 22, 24, 27, 30, 36),
    standard_clearance=(2, 2, 2, 2, 3, 3, 3, 3),
    oversize_clearance=(4, 4, 4, 6, 6, 8, 8, 8),
    short_slot=(18, 22, 26, 30, 32, 37, 40, 46),
    edge=(18, 22, 26, 28, 30, 34, 38, 46),
    oversize_increment=(2, 2, 2, 2, 3, 3, 3, 3),
    short_slot_increment=(3, 3, 3, 3, 3, 5, 5, 5),
    net_allowance=2,
)
_HEAVY_HEX_RUN_OUT = (0.19, 0.22, 0.25, 0.28, 0.31, 0.34, 0.38, 0.44, 0.44)
"""The transition length Y of ASME B18.2.6 for each inch size."""


class Group(NamedTuple):
    """Stresses in `unit`, and the least pretension in kip or kN for each size."""

    tension: float
    shear_threads: float
    shear_shank: float
    pretension: Sequence[float]
    unit: str = "ksi"


_GROUPS = {
    "A307": Group(45, 27, 27, ()),
    "A325": Group(90, 54, 68, (12, 19, 28, 39, 51, 64, 81, 97, 118)),
    "A490": Group(113, 68, 84, (15, 24, 35, 49, 64, 80, 102, 121, 148)),
    "A325M": Group(620, 370, 470, (49, 91, 142, 176, 205, 267, 326, 475), "MPa"),
    # The table prints 72 kN for M12. Its own rule, 0.70 of the tensile strength, gives the safer 61.
    "A490M": Group(780, 470, 580, (61, 114, 179, 221, 257, 334, 408, 595), "MPa"),
}


def group(fastener: Fastener, grade: Grade) -> Group:
    needs_bolt(fastener, CODE)
    if grade.custom or grade.name not in _GROUPS:
        which = f"the user-defined grade {grade.name}" if grade.custom else grade.name
        raise Incomplete(f"The checks of {CODE} do not cover {which}. Use one of: {', '.join(_GROUPS)}.")
    row = _GROUPS[grade.name]
    if (row.unit == "ksi") != (_series(fastener) is _INCH):
        raise Incomplete(
            f"{grade.name} is not made in this size. A325M and A490M are metric, and the others in inches."
        )
    return row


def tensile_stress(fastener: Fastener, grade: Grade) -> Term:
    row = group(fastener, grade)
    listed = quantity(row.tension, row.unit, "F_nt", f"Nominal tensile stress of {grade.name}", f"{CODE} Table J3.2")
    return grade.derated(listed)


def _series(fastener: Fastener) -> Series:
    return _INCH if ever(fastener.inch) else _METRIC


def _listed(fastener: Fastener, column: Sequence[float], symbol: str, words: str, table: str, unit: str = "") -> Term:
    """A table's value for each bolt: a length, unless `unit` says otherwise. A size that it does not list is a gap."""
    series = _series(fastener)
    sizes = np.array(series.sizes)
    diameters = np.round(np.asarray((fastener.diameter / quantity(1, series.unit)).value), 6)
    row = np.abs(diameters[..., None] - sizes).argmin(axis=-1)
    source = f"{CODE} Table {table}{series.table_suffix}"
    value = quantity(np.array(column)[row], unit or series.unit, symbol, words, source)
    reason = f"The checks of {CODE} cover the bolts of its tables, {series.in_words}. Use one of these."
    return incomplete(value, sizes[row] != diameters, reason)


def pretension(fastener: Fastener, grade: Grade) -> Term:
    if not (column := group(fastener, grade).pretension):
        raise Incomplete(f"{CODE} Table J3.1 has no pretension for {grade.name}. Use A325 or A490.")
    return _listed(fastener, column, "T_b", "Minimum pretension", "J3.1", _series(fastener).force_unit)


def run_out(fastener: Fastener, grade: Grade) -> Term:
    """The length between the full thread and the full shank."""
    if grade.name not in ("A325", "A490"):
        return five_pitches(fastener)
    inches = (fastener.diameter / quantity(1, "in")).value
    return quantity(np.interp(inches, _INCH.sizes, _HEAVY_HEX_RUN_OUT), "in")


def standard_hole(fastener: Fastener) -> Term:
    column = _series(fastener).standard_clearance
    return fastener.diameter + _listed(fastener, column, "c_s", "Standard clearance", "J3.3")


def oversize_hole(fastener: Fastener) -> Term:
    column = _series(fastener).oversize_clearance
    return fastener.diameter + _listed(fastener, column, "c_o", "Oversize clearance", "J3.3")


def is_oversize(joint: Joint, fastener: Fastener) -> Term:
    return (fastener.hole_diameter > standard_hole(fastener)) | declares_hole(joint, "oversize")


def _standard_edge(fastener: Fastener) -> Term:
    return _listed(fastener, _series(fastener).edge, "e_s", "Edge distance of a standard hole", "J3.4")


def edge_distance(joint: Joint, fastener: Fastener, plate: Layer) -> Term:
    """The least, from the centre of a round hole in this plate, or from a slot toward an edge that it runs along."""
    series = _series(fastener)
    least = _standard_edge(fastener)
    increment = _listed(fastener, series.oversize_increment, "C_2", "Increment for an oversize hole", "J3.5")
    oversize = is_oversize(joint, fastener)
    if plate.stated("hole_diameter").known:
        oversize = plate.hole_diameter > standard_hole(fastener)
    return where(oversize, least + increment, least)


def slot_end_distance(fastener: Fastener, kind: str, length: Term) -> Term:
    """The least, from a slot's centre toward an edge that it points at. It shifts with half of a change in length."""
    series = _series(fastener)
    least = _standard_edge(fastener)
    if kind == "short":
        longest = _listed(fastener, series.short_slot, "l_max", "Greatest length of a short slot", "J3.3")
        increment = _listed(fastener, series.short_slot_increment, "C_2", "Increment for a short slot", "J3.5")
        return least + increment + maximum(length - longest, 0) / 2
    increment = maximum(0.75 * fastener.diameter - (2.5 * fastener.diameter - length) / 2, 0)
    return least + increment.named("C_2", "Increment for a long slot", f"{CODE} Table J3.5{series.table_suffix}")


def widening(joint: Joint, fastener: Fastener) -> Term:
    """From the catalogue's hole to the code's standard one, where that is larger, unless the joint states one."""
    standard = standard_hole(fastener)
    if fastener.hole_stated or not standard.known or not np.any((standard > fastener.hole_diameter).value):
        return quantity(0, "mm")
    joint.assume(f"Under {CODE} the holes are the standard ones of Table J3.3, as no hole_diameter is stated.")
    return quantity(float(np.max(maximum(standard - fastener.hole_diameter, 0).value)), "mm")


def hole_size(joint: Joint, fastener: Fastener, plate: Layer, axis: str) -> Term:
    """Of a hole or a slot in this plate along an axis, with the code's standard hole where none is stated."""
    slot = plate.stated("slot_along")
    if plate.stated("hole_diameter").known or (slot.known and slot == axis):
        return plate.hole_size(axis)
    wider = widening(joint, fastener)
    return plate.hole_size(axis) + wider if wider > 0 else plate.hole_size(axis)


def net_allowance(joint: Joint, fastener: Fastener) -> Term:
    """B4.3b: a net area loses 1/16 in, or 2 mm, more than each hole."""
    series = _series(fastener)
    return quantity(series.net_allowance, series.unit) + widening(joint, fastener)
