"""Which section of a plate carries a force along it: the whole width, a member's area, or the Whitmore section."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from attrs import evolve, frozen

from verifier import (
    Direction,
    Fastener,
    Load,
    Margin,
    NotApplicable,
    Plate,
    Requirement,
    Term,
    WhitmoreSection,
    ever,
    greatest,
    incomplete,
    maximum,
    minimum,
    needs_shear,
    outside,
    quantity,
    skip_unless,
    sqrt,
    where,
)
from verifier_checks._layout import EDGES, extent, is_held, positions
from verifier_checks._steelwork import has_shape, states_shear_lag, stem_along

_ADD_SHAPE = "Add the member's shape = { kind, area, centroid }."
_FAR_END = 2
"""A plate goes on as a member where it reaches beyond its bolts by so many times the rest of its length."""


class Areas(NamedTuple):
    """A section in tension. `net` is less holes, and not yet reduced for shear lag."""

    gross: Term
    net: Term


@frozen(eq=False)
class Strength:
    """One limit of a section, with the `words` for it. `fracture` is true of those that holes reduce."""

    force: Term
    words: str
    reference: str = ""
    fracture: bool = False


class Method(NamedTuple):
    """A code's rules for tension. A net area counts each hole wider by `allowance`.

    `holes_filled` says whether the bolts fill their holes in compression.
    """

    allowance: Term | float
    of_plate: Callable[[Areas], list[Strength]]
    of_member: Callable[[Direction, Areas], list[Strength]]
    holes_filled: Term | bool = True


def tension_margins(fastener: Fastener, plate: Plate, method: Method) -> Iterator[Margin | Requirement]:
    """The limits of the plate, or of its member, under the force along each direction."""
    for direction in plate.directions:
        loaded = direction.force > 0
        if not ever(loaded):
            continue
        if has_shape(plate):
            yield from _margins(plate, direction, method, _member(plate, direction, method), direction.lengthwise)
            loaded = loaded & ~direction.lengthwise
        elif states_shear_lag(plate):
            reason = f'Plate "{plate.name}" states shear_lag, but runs on at a side and so has no area. {_ADD_SHAPE}'
            yield outside(loaded & ~direction.bounded, reason, "shear-lag")
        elif stem_along(plate) == direction.name and _ends_member(fastener, plate, direction.name):
            reason = f'Plate "{plate.name}" and its stem are the end of a member. {_ADD_SHAPE}'
            yield outside(loaded & ~direction.bounded, reason, "shear-lag")
        if ever(crossed := loaded & direction.bounded):
            yield from _margins(plate, direction, method, _whole_width(fastener, plate, direction, method), crossed)
    if not has_shape(plate):
        yield from _whitmore_margins(plate, method)


def _margins(
    plate: Plate, direction: Direction, method: Method, strengths: list[Strength], applies: Term
) -> Iterator[Margin]:
    """A plate that says no more counts a force of either sign as tension."""
    applies = applies & (direction.force > 0)
    torn = applies
    if has_shape(plate) or plate.stated("buckling_length").known:
        torn = applies & ~(direction.compressed & method.holes_filled)
    for strength in strengths:
        yield Margin(
            capacity=strength.force,
            demand=direction.force,
            where=torn if strength.fracture else applies,
            note=f"{strength.words}.",
            reference=strength.reference,
        )


def _gross_area(plate: Plate) -> Term:
    return plate.stated("shape_area").named("A_g", "Gross area of the member")


def _member(plate: Plate, direction: Direction, method: Method) -> list[Strength]:
    gross = _gross_area(plate)
    net = maximum(gross - direction.lost_width(method.allowance) * plate.thickness, 0)
    return method.of_member(direction, Areas(gross, net.named("A_n", "Net area of the member")))


def _whole_width(fastener: Fastener, plate: Plate, direction: Direction, method: Method) -> list[Strength]:
    """A stem along the force takes it off the plate. At the end of a member, the plate alone is a safe bound."""
    areas = Areas(direction.gross_width * plate.thickness, direction.net_width(method.allowance) * plate.thickness)
    strengths = method.of_plate(areas)
    if stem_along(plate) != direction.name or states_shear_lag(plate):
        return strengths
    if not _ends_member(fastener, plate, direction.name):
        return []
    reason = f'Plate "{plate.name}" is too weak without its stem. {_ADD_SHAPE}'
    return [evolve(each, force=as_bound(each.force, direction.force, reason)) for each in strengths]


def _ends_member(fastener: Fastener, plate: Plate, axis: str) -> bool:
    """Whether the bolts stand at just one free end, so that the whole force goes on through the plate and its stem."""
    free = [_is_free(plate, edge) for edge in EDGES[axis]]
    if not all(free):
        return any(free)
    lower, upper = extent([plate], axis)
    bolts = positions(fastener, axis)
    beyond = max(bolts.min() - lower, upper - bolts.max())
    return bool(beyond > _FAR_END * (upper - lower - beyond))


def _is_free(plate: Plate, name: str) -> bool:
    edge = plate.stated(name)
    return edge.known and math.isfinite(edge.value) and not is_held(plate, name)


def as_bound(strength: Term, force: Term, reason: str) -> Term:
    """A strength that is known to be too low: it can show that a plate holds, but not that it fails."""
    return incomplete(strength, strength < force, reason, "shear-lag")


def joined_area(plate: Plate, direction: Direction, member: Areas) -> Term:
    """The gross area of a member's bolted part. Where that runs on, it counts from its toe to the farthest hole."""
    to_toe = greatest(direction.side_distance, "e_toe", "From the farthest hole to the free edge")
    width = where(to_toe < quantity(math.inf, "mm"), to_toe, 0) + plate.hole_diameter / 2
    area = where(direction.bounded, direction.gross_width, width) * plate.thickness
    return minimum(area, member.gross).named("A_c", "Gross area of the bolted part")


def _whitmore_margins(plate: Plate, method: Method) -> Iterator[Margin]:
    def strengths(section: WhitmoreSection) -> list[Strength]:
        net = section.net_width(method.allowance)
        limits = method.of_plate(Areas(section.gross_width * plate.thickness, net * plate.thickness))
        return [evolve(limit, words=f"{limit.words}, on the Whitmore section") for limit in limits]

    return _on_sections(plate, plate.whitmore_sections(), strengths)


def _on_sections(
    plate: Plate, sections: list[WhitmoreSection], strengths: Callable[[WhitmoreSection], list[Strength]]
) -> Iterator[Margin]:
    """Where a force crosses both sections, their utilisations join as the root of the sum of squares."""
    sections = [section for section in sections if ever(section.loaded)]
    usages = []
    for section in sections:
        limits = strengths(section)
        for limit in limits:
            note = f"{limit.words}."
            yield Margin(
                capacity=limit.force, demand=section.force, where=section.loaded, note=note, reference=limit.reference
            )
        weakest = minimum(*(limit.force for limit in limits)).named(section.symbol("R_W"), "Strength of the section")
        usages.append(section.force / weakest)
    if len(sections) == 2:
        force = (plate.force / sqrt(usages[0] ** 2 + usages[1] ** 2)).named("R_W", "Oblique force at the limit")
        both = sections[0].loaded & sections[1].loaded
        yield Margin(capacity=force, demand=plate.force, where=both, note="The Whitmore sections of x and y together.")


def buckling_margins(
    plate: Plate, load: Load, strength: Callable[[Term, Term], Term]
) -> Iterator[Margin | Requirement]:
    """`strength` gives the force that a strut of an area and a slenderness L/r carries."""
    needs_shear(load)
    length = plate.stated("buckling_length")
    if not length.known:
        pushed = [direction.compressed for direction in plate.directions]
        compressed = skip_unless(pushed[0] | pushed[-1], "No force is known to compress the plate.")
        reason = f'Plate "{plate.name}" is in compression, and may buckle. Give it a buckling_length, K·L.'
        yield outside(compressed, reason, "buckling")
    radius = (plate.thickness / sqrt(12)).named("r", "Radius of gyration of the plate")
    slenderness = (length.named("L_c", "Buckling length") / radius).named("λ", "Slenderness")

    def strengths(section: WhitmoreSection) -> list[Strength]:
        if has_shape(plate):
            area = _gross_area(plate)
            return [Strength(strength(area, slenderness), "The member's area, as slender as its bolted part alone")]
        area = (section.gross_width * plate.thickness).named("A_W", "Area of the Whitmore section")
        return [Strength(strength(area, slenderness), f"The Whitmore section, pushed along {section.name}")]

    for margin in _on_sections(plate, plate.whitmore_sections(compression=True), strengths):
        yield margin if length.known else evolve(margin, where=False)  # `verifier explain` still lists its formulas.
    raise NotApplicable("No force compresses the plate.")
