"""Straight cuts through a plate, with the forces and the moment that cross them."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from verifier._mechanics.arrays import Mask
from verifier._mechanics.caching import cached_property
from verifier._mechanics.inner_cuts import InnerCut, Pushes, cuts_beside, worst_inner_cuts
from verifier._mechanics.paths import CutSection
from verifier._mechanics.plate import Span
from verifier._mechanics.ways_in import WaysIn, ways_in
from verifier._model.joint import Section, Stem
from verifier._model.loads import Floats
from verifier._model.tolerances import RELATIVE_ROUNDING
from verifier._terms.functions import fixed, given, minimum, showing, with_gaps, without_rounding
from verifier._terms.gaps import anywhere
from verifier._terms.internal import gaps_of, raw
from verifier._terms.terms import Operand, Term, lift
from verifier._terms.units import AREA, FORCE, LENGTH, MOMENT, NUMBER, Dimension
from verifier._views.loaded_plate import LoadedPlate


class Cut:
    """A straight cut across a plate.

    It runs through the outermost holes on a side from which the load can come; or inside the pattern, where a cut
    there is more stressed; or along a held edge or a stem; or it is one of the plate's `sections`.
    """

    def __init__(
        self, _plate: LoadedPlate, _axis: int, _position: float, _crossed: Mask | np.bool_, _section: Section | None
    ) -> None:
        self._plate = _plate
        self._axis = _axis
        self._position = _position
        self._crossed = _crossed
        self._section = _section

    @property
    def section(self) -> str | None:
        """The name of the section, or None for a cut through the holes."""
        return self._section.name if self._section else None

    @cached_property
    def position(self) -> str:
        """Where the cut lies, in words."""
        return f"{'xy'[self._axis]} = {self._plate.assembly.joint.units.show(self._position, LENGTH)}"

    @cached_property
    def _span(self) -> Span:
        if self._section:
            return self._plate.shape.span_of(self._section)
        return self._plate.shape.across(self._axis)

    @cached_property
    def _net(self) -> CutSection:
        return self._less_holes(0.0)

    def _less_holes(self, allowance: float) -> CutSection:
        return self._plate.shape.cut(self._axis, self._position, self._span, allowance)

    def _widened(self, allowance: Operand) -> CutSection:
        extra = float(lift(allowance))
        if not extra:
            return self._net
        return self._less_holes(extra)

    def _measured(self, value: float, dimension: Dimension, symbol: str, description: str) -> Term:
        return self._plate.measured(value, dimension, symbol, f"{description} at {self.position}")

    def _crossing(self, whole: Term, symbol: str, description: str) -> Term:
        """This plate's share of what crosses the cut."""
        return self._plate.load.step(self._plate.part_of(abs(whole)), symbol, f"{description} at {self.position}")

    @cached_property
    def loaded(self) -> Term:
        """Whether the load can pass through this cut."""
        crossed = fixed(self._crossed, NUMBER, "crossed", "The load passes through the cut")
        if self._section:
            return crossed
        return with_gaps(crossed, self._plate.bent)

    @cached_property
    def gross_depth(self) -> Term:
        """Length of the cut."""
        return self._measured(self._span.length, LENGTH, "h_g", "Gross depth")

    def net_depth(self, allowance: Operand = 0) -> Term:
        """Length of the cut less its holes, each wider by the allowance."""
        return self._measured(self._widened(allowance).area, LENGTH, "h_n", "Net depth")

    @cached_property
    def section_modulus(self) -> Term:
        """I/c of the cut less its holes, for a unit of thickness."""
        return self._measured(self._net.inertia / self._net.reach, AREA, "z", "Section modulus I/c per thickness")

    def plastic_modulus(self, allowance: Operand = 0) -> Term:
        """The plastic modulus of the cut less its holes, each wider by the allowance, for a unit of thickness."""
        modulus = self._widened(allowance).plastic_modulus
        return self._measured(modulus, AREA, "z_pl", "Net plastic modulus per thickness")

    @cached_property
    def normal_force(self) -> Term:
        """The size of the plate's force square to the cut. Of a member's force, the plate takes its share by area."""
        force = self._plate.load.parts[self._axis]
        if self._across_member:
            area = given(self._plate.layer.shape_area, AREA, "A_g", "Gross area of the member")
            force = force * minimum(self.gross_depth * self._plate.thickness / area, 1)
        return self._crossing(force, "N_c", "Normal force")

    @property
    def _across_member(self) -> bool:
        return self._axis in self._plate.shape.member_axes

    @cached_property
    def shear_force(self) -> Term:
        """The size of the plate's force along the cut."""
        return self._crossing(self._plate.load.parts[1 - self._axis], "V_c", "Shear force")

    @cached_property
    def moment(self) -> Term:
        """The size of the plate's moment about the centroid of the cut."""
        moment = self._crossing(self._whole_moment(), "M", "Bending moment")
        in_plane = self._plate.load.in_plane
        if self._plate.layer.short_form or not in_plane.any():
            return moment
        # Where the section is not known, nor is its centroid.
        return with_gaps(moment, [gap._replace(mask=in_plane) for gap in gaps_of(self.section_modulus)])

    def _whole_moment(self) -> Term:
        """The load's moment, moved from the centroid of the fasteners to that of the cut.

        Along a member the force has no lever, as its shear lag stands for that.
        """
        load = self._plate.load
        group = self._plate.group
        centroid = group.centroid.tolist()
        centre = list(centroid) if self._across_member else [self._net.centre] * 2
        centre[self._axis] = self._position
        arm_x = centroid[0] - centre[0]  # NaN where the section is not known, and then it does not count.
        arm_y = centroid[1] - centre[1]
        moment = load.mz
        scale = abs(raw(moment))
        if abs(arm_x) > group.slack:
            of_fy = self._arm(arm_x, "x") * load.fy
            moment = moment + of_fy
            scale = scale + abs(raw(of_fy))
        if abs(arm_y) > group.slack:
            of_fx = self._arm(arm_y, "y") * load.fx
            moment = moment - of_fx
            scale = scale + abs(raw(of_fx))
        return without_rounding(moment, scale)

    def _arm(self, length: float, axis: str) -> Term:
        return fixed(length, LENGTH, f"a_{axis}", f"From the cut at {self.position} to the centroid, along {axis}")


class _CutInside(Cut):
    """A cut that carries only some of the fasteners. With no `position`, it may be another under each load."""

    def __init__(
        self, plate: LoadedPlate, axis: int, worst: InnerCut, crossed: Mask | np.bool_, position: float = math.nan
    ) -> None:
        super().__init__(plate, axis, position, crossed, None)
        self._worst = worst

    @cached_property
    def position(self) -> str:
        name = "xy"[self._axis]
        if not math.isnan(self._position):
            return f"{super().position}, beside the stem"
        return f"{name} = {name}_c, inside the pattern"

    def _less_holes(self, allowance: float) -> CutSection:
        sections = self._plate.shape.outline(self._axis).sections(allowance)
        return CutSection(*(field.take(self._worst.row) for field in sections.T))

    def _summed(self, value: Floats, dimension: Dimension, symbol: str, words: str) -> Term:
        term = fixed(value, dimension, symbol, f"{words} of the fasteners beyond the cut")
        return with_gaps(term, gaps_of(self._plate.load.fx))

    @cached_property
    def normal_force(self) -> Term:
        return self._crossing(self._summed(self._worst.normal, FORCE, "ΣV_n", "Normal force"), "N_c", "Normal force")

    @cached_property
    def shear_force(self) -> Term:
        return self._crossing(self._summed(self._worst.shear, FORCE, "ΣV_t", "Shear force"), "V_c", "Shear force")

    @cached_property
    def moment(self) -> Term:
        position = fixed(self._worst.position, LENGTH, f"{'xy'[self._axis]}_c", "Position of the cut")
        moment = self._summed(self._worst.moment, MOMENT, "ΣV·r", "Moment")
        return self._crossing(showing(moment, position), "M", "Bending moment")


class _CrossedCut(NamedTuple):
    """A cut, and the loads that may cross it."""

    cut: Cut
    crossed: Mask


def cuts(plate: LoadedPlate) -> Iterator[Cut]:
    """The cuts through the holes, on each axis that the plate can break across, and then its stated sections."""
    if plate.layer.short_form:
        # No load crosses this cut. It tells a check where the short form does not describe the plate.
        yield Cut(plate, 0, 0.0, np.False_, None)
    else:
        plate.note_used("held", "hole_diameter")
        for axis in (0, 1):
            if not plate.shape.across(axis).runs_on:
                yield from _square_to(plate, axis)
    for section in plate.layer.sections:
        yield Cut(plate, section.axis, section.position, np.True_, section)


def _square_to(plate: LoadedPlate, axis: int) -> Iterator[Cut]:
    """A stem between the holes takes the load off the plate, so a cut crosses it only where the two run on."""
    shape = plate.shape
    if shape.stem and shape.wings:
        if axis == shape.stem.axis:
            yield from _beside_stem(plate, shape.stem)
            return
        if not shape.along(axis).runs_on:
            return
    yield from _through_holes(plate, axis)
    for side, position in shape.anchors.items():
        if side // 2 == axis and math.isfinite(position):
            yield Cut(plate, axis, position, np.True_, None)


def _beside_stem(plate: LoadedPlate, stem: Stem) -> Iterator[Cut]:
    outline = plate.shape.outline(stem.axis)
    if math.isnan(outline.width):
        yield Cut(plate, stem.axis, stem.position, np.True_, None)  # It names the edge that is missing.
        return
    for position, cut in cuts_beside(stem, outline, _pushes(plate, stem.axis)):
        yield _CutInside(plate, stem.axis, cut, np.True_, position)


def _pushes(plate: LoadedPlate, axis: int) -> Pushes:
    """Along an axis and across it, less the force that goes on along a member."""
    pushes = plate.forces.pushes.turned() if axis else plate.forces.pushes
    if axis not in plate.shape.member_axes:
        return pushes
    return Pushes.of(pushes.along - pushes.along.sum(axis=1, keepdims=True) * plate.group.shares, pushes.across)


def _through_holes(plate: LoadedPlate, axis: int) -> Iterator[Cut]:
    ways = ways_in(plate.shape, plate.load, axis, takes_the_load=plate.side == "loaded")
    outer_cuts = _outer_cuts(plate, axis, ways)
    for outer in outer_cuts:
        yield outer.cut
    yield from _cuts_inside(plate, axis, ways, outer_cuts)


def _outer_cuts(plate: LoadedPlate, axis: int, ways: WaysIn) -> list[_CrossedCut]:
    rows = plate.shape.outline(axis).row_positions.tolist()
    return [
        _CrossedCut(Cut(plate, axis, position, crossed, None), crossed)
        for position, crossed in ((rows[0], ways.from_low), (rows[-1], ways.from_high))
        if anywhere(crossed)
    ]


def _cuts_inside(plate: LoadedPlate, axis: int, ways: WaysIn, outer_cuts: list[_CrossedCut]) -> Iterator[Cut]:
    """The worst cuts inside the pattern, each for the loads under which no cut before it is as bad in its way."""
    outline = plate.shape.outline(axis)
    if len(outline.row_positions) < 2 or math.isnan(outline.width) or not plate.group.placed:
        return
    worst = worst_inner_cuts(outline, _pushes(plate, axis), ways)
    if worst is None:
        return
    taken = list(outer_cuts)
    for inner, measure in ((worst.bending, _stress), (worst.net_shear, _shear_stress), (worst.gross_shear, _shear)):
        governs = inner.demand > 0
        for other in taken:
            if anywhere(governs):
                worse = inner.demand * raw(plate.share) > measure(other.cut) * (1 + RELATIVE_ROUNDING)
                governs &= worse | ~other.crossed
        if anywhere(governs):
            taken.append(_CrossedCut(_CutInside(plate, axis, inner.cut(), governs), governs))
            yield taken[-1].cut


def _stress(cut: Cut) -> Floats:
    """The greatest normal stress on a cut, for a unit of thickness."""
    stress: Floats = raw(cut.moment) / raw(cut.section_modulus) + raw(cut.normal_force) / raw(cut.net_depth())
    return stress


def _shear(cut: Cut) -> Floats:
    shear: Floats = raw(cut.shear_force)
    return shear


def _shear_stress(cut: Cut) -> Floats:
    stress: Floats = _shear(cut) / raw(cut.net_depth())
    return stress
