"""One size of fastener in its stack: areas, lengths and strengths."""

import math

from verifier._mechanics.caching import cached_property
from verifier._mechanics.properties import Assume, material_property
from verifier._model.joint import JointSpec
from verifier._model.threads import Size
from verifier._model.tolerances import RELATIVE_ROUNDING, SAME_POSITION, SAME_SIZE
from verifier._terms.functions import fixed, given, minimum, missing, pi, step
from verifier._terms.quantities import quantity
from verifier._terms.terms import Term
from verifier._terms.units import INCH, LENGTH, NUMBER, STRESS

NO_PLATES = "The joint has no plates. Add its stack, from the head to the nut."
DEFAULT_ENGAGEMENT = 1.5
"""In diameters: how far a screw of no stated length enters its tapped hole."""


def standard_thread_length(size: Size, length: float) -> float:
    """Shigley eq. 8-13 and 8-14."""
    if size.inch:
        return 2 * size.diameter + INCH * (0.25 if length <= 6 * INCH + SAME_SIZE else 0.5)
    if length <= 125 + SAME_SIZE:
        return 2 * size.diameter + 6
    return 2 * size.diameter + (12 if length <= 200 + SAME_SIZE else 25)


def chosen_length(joint: JointSpec, size: Size) -> float | None:
    """The length that covers grip and nut, or 1.5 diameters of a tapped hole."""
    beyond = DEFAULT_ENGAGEMENT * size.diameter if joint.tapped else _nut_height(joint, size)
    if beyond is None or not joint.layers:
        return None
    return length_beyond_grip(joint, size, beyond)


def length_beyond_grip(joint: JointSpec, size: Size, beyond: float) -> float:
    """The next multiple of 5 mm or 1/4 in that reaches this far past the clearance holes."""
    increment = INCH / 4 if size.inch else 5.0
    return math.ceil((joint.passed_through + beyond) / increment - RELATIVE_ROUNDING) * increment


def _nut_height(joint: JointSpec, size: Size) -> float | None:
    return joint.nut_height if joint.nut_height and size == joint.size else size.nut_height


class BoltGeometry:
    """One size of fastener in its stack. A value is worked out when asked for, so only defaults in use are printed."""

    def __init__(self, joint: JointSpec, size: Size, assume: Assume) -> None:
        self.joint = joint
        self.size = size
        self.assume = assume
        self._strengths: dict[str, Term] = {}

    def _shown(self, length: float) -> str:
        return self.joint.units.show(length, LENGTH)

    def strength(self, key: str) -> Term:
        if key not in self._strengths:
            suffix = "b" if key in ("modulus", "expansion") else ""
            grade, diameter = self.joint.grade, self.size.diameter
            self._strengths[key] = material_property(grade, diameter, key, suffix, "the fastener", self.assume)
            if key == "modulus" and not self._strengths[key].known and self.size.kind == "bolt":
                steel = "30 Mpsi" if self.size.inch else "207 GPa"
                self.assume(f"{grade.name} states no modulus, and is taken as steel: {steel}.")
                self._strengths[key] = given(
                    quantity(steel, "stress"), STRESS, "E_b", "Modulus of the fastener", "default"
                )
        return self._strengths[key]

    @cached_property
    def diameter(self) -> Term:
        return given(self.size.diameter, LENGTH, "d", f"Nominal diameter, {self.size.name}")

    @cached_property
    def pitch(self) -> Term:
        if self.size.pitch is None:
            return missing(LENGTH, "p", "Thread pitch", f"A {self.size.kind} has no thread.")
        return given(self.size.pitch, LENGTH, "p", f"Thread pitch, {self.size.name}", self.size.source("thread"))

    @cached_property
    def shank_area(self) -> Term:
        return step(pi * self.diameter**2 / 4, "A_d", "Shank area")

    @cached_property
    def tensile_area(self) -> Term:
        if self.size.pitch is None:
            return self.shank_area
        k = 0.974279 if self.size.inch else 0.938194
        return step(pi * (self.diameter - k * self.pitch) ** 2 / 4, "A_t", "Tensile stress area")

    @cached_property
    def minor_diameter(self) -> Term:
        if self.size.pitch is None:
            return self.diameter
        return step(self.diameter - (1.299038 if self.size.inch else 1.226869) * self.pitch, "d_r", "Minor diameter")

    @cached_property
    def minor_area(self) -> Term:
        return step(pi * self.minor_diameter**2 / 4, "A_r", "Area at the minor diameter")

    @cached_property
    def hole_diameter(self) -> Term:
        hole, source = self.joint.hole(self.size), "input"
        if self.joint.hole_diameter is None:
            source = self.size.source("clearance_hole") if self.size.kind == "bolt" else "the shank fills the hole"
            if self.size.kind == "bolt" and not self.size.clearance_hole:
                source = "not in the catalogue: the clearance of a neighbouring size"
            self.assume(f"The hole for {self.size.name} is {self._shown(hole)} ({source}).")
        elif self.size != self.joint.size:
            self.assume(f"The hole for {self.size.name} is {self._shown(hole)}, with the stated hole's clearance.")
        return given(hole, LENGTH, "d_h", "Hole diameter", source)

    @cached_property
    def nut_height(self) -> Term:
        height = _nut_height(self.joint, self.size)
        if height is None:
            return missing(LENGTH, "H", "Nut height", f"The catalogue has no nut for {self.size.name}. Add nut_height.")
        if height is self.joint.nut_height:
            return given(height, LENGTH, "H", "Nut height")
        source = self.size.source("nut_height")
        self.assume(f"The nut for {self.size.name} is {self._shown(height)} high ({source}).")
        return given(height, LENGTH, "H", "Nut height", source)

    @cached_property
    def across_flats(self) -> Term:
        about = "Width of the nut across flats"
        if self.size.across_flats is None:
            return missing(LENGTH, "s", about, f"The catalogue has no nut for {self.size.name}.")
        return given(self.size.across_flats, LENGTH, "s", about, self.size.source("across_flats"))

    @cached_property
    def thicknesses(self) -> list[Term]:
        layers = enumerate(self.joint.layers, 1)
        return [given(layer.thickness, LENGTH, f"t_{n}", f"Thickness of {layer.name}") for n, layer in layers]

    @cached_property
    def clamped(self) -> list[Term]:
        """How much of each layer lies within the grip."""
        if not self.joint.tapped:
            return self.thicknesses
        return [*self.thicknesses[:-1], minimum(self.diameter, self.thicknesses[-1]) / 2]

    @cached_property
    def grip(self) -> Term:
        if not self.joint.layers:
            return missing(LENGTH, "l", "Grip", NO_PLATES)
        return step(sum(self.clamped[1:], self.clamped[0]), "l", "Grip")

    @cached_property
    def length(self) -> Term:
        if self.joint.bolt_length is not None:
            return given(self.joint.bolt_length, LENGTH, "L", "Bolt length")
        if self.size.kind != "bolt":
            return self.grip
        if (length := chosen_length(self.joint, self.size)) is None:
            reason = f"The catalogue has no nut for {self.size.name}. Add bolt_length or nut_height."
            return missing(LENGTH, "L", "Bolt length", reason if self.joint.layers else NO_PLATES)
        covers = "1.5 diameters of the tapped hole" if self.joint.tapped else "grip and nut"
        self.assume(f"{self.size.name} is {self._shown(length)} long, the next length that covers {covers}.")
        return given(length, LENGTH, "L", "Bolt length", "chosen")

    @cached_property
    def thread_length(self) -> Term:
        stated = self.joint.thread_length
        if self.size.kind != "bolt":
            return fixed(0.0, LENGTH, "L_T", "Threaded length")
        if stated == math.inf or not self.length.known:
            return step(self.length, "L_T", "Threaded length")
        if stated is not None:
            return given(stated, LENGTH, "L_T", "Threaded length")
        standard = standard_thread_length(self.size, self.length.value)
        self.assume(f"{self.size.name} has the standard thread length, {self._shown(standard)}.")
        return given(standard, LENGTH, "L_T", "Threaded length", "Shigley eq. 8-13, 8-14")

    @cached_property
    def threads_in_shear_plane(self) -> Term:
        joint, about = self.joint, "Threads lie in a shear plane"
        if self.size.kind != "bolt":
            return fixed(False, NUMBER, "threads", about)
        planes = joint.shear_planes()
        stated = joint.threads_in_shear_plane
        if joint.bolt_length is None or planes is None:
            if stated is None:
                self.assume("Threads lie in a shear plane, as no bolt_length and stack show otherwise.")
            return given(stated is not False, NUMBER, "threads", about)
        found = self.length.value - self.thread_length.value < planes[-1] - SAME_POSITION
        if stated is None:
            self.assume(f"By the lengths of {self.size.name}, threads lie {'in a' if found else 'in no'} shear plane.")
        elif found and not stated:
            self.assume(
                f"Threads lie in no shear plane, as stated. A standard {self.size.name} of this length would put "
                "them there, so it needs a shorter thread."
            )
        return given(found if stated is None else stated, NUMBER, "threads", about)
