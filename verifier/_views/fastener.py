"""The bolt, rivet or pin."""

from verifier._mechanics.assembly import Assembly
from verifier._mechanics.bolt_geometry import DEFAULT_ENGAGEMENT
from verifier._mechanics.caching import cached_property
from verifier._mechanics.group import UNPLACED
from verifier._mechanics.tightening import TightenedBolt
from verifier._terms.functions import gap, given, maximum, minimum, step, where, with_gaps
from verifier._terms.terms import Term
from verifier._terms.units import LENGTH, NUMBER
from verifier._views.fields import fact


class Fastener:
    """The bolt, rivet or pin. With mixed sizes, a value differs from fastener to fastener."""

    def __init__(self, _assembly: Assembly) -> None:
        self._assembly = _assembly
        self._design = _assembly.joint

    @property
    def kind(self) -> str:
        """`bolt`, `rivet` or `pin`."""
        return self._design.size.kind

    @cached_property
    def name(self) -> Term:
        """The size as the catalogue spells it, such as `M12` or `1/2-13 UNC`."""
        return self._assembly.each(lambda clamp: given(clamp.size.name, NUMBER, "fastener", "Size of the fastener"))

    def _coordinate(self, axis: int) -> Term:
        group = self._assembly.group
        term = given(group.points[None, :, axis], LENGTH, f"{'xy'[axis]}_f", "Coordinate of the fastener")
        return with_gaps(term, gap(not group.placed, UNPLACED))

    @cached_property
    def x(self) -> Term:
        """Its x, in the joint's coordinates."""
        return self._coordinate(0)

    @cached_property
    def y(self) -> Term:
        """Its y, in the joint's coordinates."""
        return self._coordinate(1)

    @cached_property
    def inch(self) -> Term:
        """Whether it is an inch size."""
        return self._assembly.each(lambda clamp: fact(clamp.size.inch, "inch", "It is an inch size"))

    @cached_property
    def diameter(self) -> Term:
        """Nominal diameter."""
        return self._assembly.each(lambda clamp: clamp.diameter)

    @cached_property
    def pitch(self) -> Term:
        """Thread pitch."""
        return self._assembly.each(lambda clamp: clamp.pitch)

    @cached_property
    def minor_diameter(self) -> Term:
        """Diameter at the thread root."""
        return self._assembly.each(lambda clamp: clamp.minor_diameter)

    @cached_property
    def shank_area(self) -> Term:
        """Area at the nominal diameter."""
        return self._assembly.each(lambda clamp: clamp.shank_area)

    @cached_property
    def tensile_area(self) -> Term:
        """Tensile stress area; the shank of a rivet or pin."""
        return self._assembly.each(lambda clamp: clamp.tensile_area)

    @cached_property
    def minor_area(self) -> Term:
        """Area at the thread root."""
        return self._assembly.each(lambda clamp: clamp.minor_area)

    @cached_property
    def threads_in_shear_plane(self) -> Term:
        """Whether threads lie in any shear plane."""
        return self._assembly.each(lambda clamp: clamp.threads_in_shear_plane)

    @cached_property
    def shear_area(self) -> Term:
        """The minor area where threads lie in a shear plane, else the shank area."""
        area = where(self.threads_in_shear_plane, self.minor_area, self.shank_area)
        return step(area, "A_s", "Area in the shear plane")

    @cached_property
    def cut_threads(self) -> Term:
        """Whether the threads are cut, not rolled."""
        if self._design.threads is None and self.kind == "bolt":
            self._assembly.assume("The threads are rolled.")
        return fact(self._design.threads == "cut", "cut", "The threads are cut")

    @cached_property
    def hole_diameter(self) -> Term:
        """Diameter of its hole."""
        return self._assembly.each(lambda clamp: clamp.hole_diameter)

    @cached_property
    def normal_hole(self) -> Term:
        """Diameter of a hole with normal clearance, whatever the joint states."""
        return self._assembly.each(
            lambda clamp: given(clamp.size.normal_hole, LENGTH, "d_h,n", "Normal hole for this size", "catalogue")
        )

    @cached_property
    def hole_stated(self) -> Term:
        """Whether the joint states `hole_diameter`."""
        return fact(self._design.hole_diameter is not None, "hole stated", "The hole is stated")

    @cached_property
    def length(self) -> Term:
        """Length under the head, stated or chosen."""
        return self._assembly.each(lambda clamp: clamp.length)

    @cached_property
    def length_stated(self) -> Term:
        """Whether the joint states `bolt_length`."""
        return fact(self._design.bolt_length is not None, "length stated", "The bolt length is stated")

    @cached_property
    def thread_length(self) -> Term:
        """Threaded length."""
        return self._assembly.each(lambda clamp: clamp.thread_length)

    @cached_property
    def nut_height(self) -> Term:
        """Height of the nut."""
        return self._assembly.each(lambda clamp: clamp.nut_height)

    @cached_property
    def across_flats(self) -> Term:
        """Width of a regular hex nut across flats."""
        return self._assembly.each(lambda clamp: clamp.across_flats)

    @cached_property
    def engagement(self) -> Term:
        """Length of thread in the nut, or in the tapped plate and no more than that plate is thick.

        With no `bolt_length` it is at most 1.5 diameters, whatever rounding the chosen length adds.
        """
        return self._assembly.each(self._engagement)

    def _engagement(self, clamp: TightenedBolt) -> Term:
        if not self._design.tapped:
            return clamp.nut_height
        *above, tapped = clamp.thicknesses
        entered = minimum(clamp.length - sum(above[1:], above[0]), clamp.thread_length)
        if self._design.bolt_length is None:
            entered = minimum(entered, DEFAULT_ENGAGEMENT * clamp.diameter)
        return step(maximum(minimum(entered, tapped), 0), "L_e", "Length of engaged thread")
