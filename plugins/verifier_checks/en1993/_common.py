"""Partial factors, bolt classes and holes."""

from collections.abc import Callable, Sequence
from typing import Any

from verifier import Check, Fastener, Field, Grade, Incomplete, Joint, Term, check, needs_bolt, quantity, where

CODE = "EN 1993-1-8:2005"
MM = quantity(1, "mm")

GAMMA_M0 = Field("gamma_m0", "number", "Partial factor for yield", default=1.0, least=1, symbol="γ_M0")
GAMMA_M2 = Field("gamma_m2", "number", "Partial factor for bolts and fracture", default=1.25, least=1, symbol="γ_M2")

_ULTIMATE = {"4.6": 400, "4.8": 400, "5.6": 500, "5.8": 500, "6.8": 600, "8.8": 800, "10.9": 1000}


def en_check(
    name: str,
    title: str,
    reference: str,
    *,
    mode: str = "",
    settings: Sequence[Field] = (),
    level: Callable[..., str] = lambda: "factored",
) -> Callable[[Any], Check]:
    """The level is the check's own, so that no ruleset can have a design resistance judge service loads."""
    return check(
        f"en1993.{name}",
        title=title,
        reference=reference,
        mode=mode or name,
        required=1,
        settings=settings,
        level=level,
        detailing=name == "spacing",
        opt_in=True,
    )


def ultimate_strength(fastener: Fastener, grade: Grade) -> Term:
    """The nominal value of the class, not the minimum of ISO 898-1."""
    needs_bolt(fastener, CODE)
    if grade.custom or grade.name not in _ULTIMATE:
        which = f"the user-defined grade {grade.name}" if grade.custom else grade.name
        raise Incomplete(f"{CODE} Table 3.1 does not list {which}. Use one of: {', '.join(_ULTIMATE)}.")
    listed = quantity(
        _ULTIMATE[grade.name], "MPa", "f_ub", f"Ultimate strength of class {grade.name}", f"{CODE} Table 3.1"
    )
    return grade.derated(listed)


def by_size(fastener: Fastener, *rows: tuple[float, float], beyond: float) -> Term:
    """A length in mm, from rows that each hold up to a diameter."""
    found = quantity(beyond, "mm")
    for diameter, length in reversed(rows):
        found = where(fastener.diameter <= quantity(diameter, "mm"), quantity(length, "mm"), found)
    return found


def clearance(fastener: Fastener) -> Term:
    return fastener.hole_diameter - fastener.diameter


def is_small_bolt(fastener: Fastener) -> Term:
    return (fastener.diameter > quantity(11, "mm")) & (fastener.diameter < quantity(15, "mm"))


def is_loose_small_bolt(fastener: Fastener) -> Term:
    """M12 or M14 in a stated hole of more than the normal clearance."""
    return is_small_bolt(fastener) & fastener.hole_stated & (clearance(fastener) > MM)


def resists_slip_at_ultimate(joint: Joint) -> bool:
    return bool(joint.friction_grip) and bool(joint.field("slip_category") == "C")
