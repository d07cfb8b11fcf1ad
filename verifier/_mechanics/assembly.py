"""A joint made ready for loads, and a batch of loads on it. Each part is worked out once, when first needed."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from verifier._mechanics import distribution
from verifier._mechanics.caching import cached_property, reuse_freed_memory
from verifier._mechanics.centroid_loads import CentroidLoads, FastenerForces, apply, noise_floor
from verifier._mechanics.clearance import BothWays, Neighbours
from verifier._mechanics.group import group_of
from verifier._mechanics.inner_cuts import Pushes
from verifier._mechanics.instantaneous import Solver, instantaneous_shear
from verifier._mechanics.plate import PlateShape
from verifier._mechanics.reading import ReadLog
from verifier._mechanics.reversal import Cycles, Reversals
from verifier._mechanics.stack import plate_shares
from verifier._mechanics.tightening import TightenedBolt, is_preloaded
from verifier._model.joint import JointSpec
from verifier._model.loads import STATIC, Floats, Indices
from verifier._model.tolerances import RELATIVE_ROUNDING
from verifier._terms.functions import gap, maximum, picked, sqrt, with_gaps
from verifier._terms.gaps import Gap
from verifier._terms.internal import label_of, raw
from verifier._terms.terms import Term, labelled

_HELD_DOWN = (
    "A compressive fz holds the joint down on its pivot, so it is stated at its least. In a combination of a design "
    "code, it bears that code's factor for a favourable load."
)


class ReportedValue(NamedTuple):
    """A value that a check reports. `pick` says which load and fastener count; `nominal` is the joint's own size."""

    name: str
    term: Term
    pick: Literal["greatest", "least", "nominal"]


class Assembly:
    """All that follows from the joint alone.

    `assumptions` gathers the defaults as they are used, `log` the keys as they are read, and `reported` the values
    that the running check reports.
    """

    def __init__(self, stated: JointSpec, method_preloads: bool = False) -> None:
        reuse_freed_memory()
        self._method_preloads = method_preloads
        self.log = ReadLog(stated)
        self.joint = joint = self.log.joint
        self.assumptions: dict[str, Any] = {}
        self.assume: Callable[[str], Any] = self.assumptions.setdefault
        self.group = group_of(joint)
        sizes = list(dict.fromkeys(joint.sizes))
        self.clamps = [TightenedBolt(joint, size, self.assume) for size in sizes]
        self._size_index = np.array([[sizes.index(size) for size in joint.sizes]])
        self.shapes = [PlateShape(layer, self.group) for layer in joint.layers]
        self.plate_shares = plate_shares(joint)
        self.reported: list[ReportedValue] = []
        self.usual_values: set[str] = set()
        """The names of the usual values that a method has said it uses."""

    def each(self, value: Callable[[TightenedBolt], Term]) -> Term:
        """A value that depends on the size, for every fastener."""
        if len(self.clamps) == 1:
            return value(self.clamps[0])
        return picked([value(clamp) for clamp in self.clamps], self._size_index)

    @property
    def preloaded(self) -> bool:
        """Whether the joint states a preload above zero, or leaves it to a method that sets one."""
        return is_preloaded(self.joint) or (self._method_preloads and self.joint.preload is None)

    @cached_property
    def neighbours(self) -> Neighbours:
        return Neighbours(self.group.points, self.group.radii)

    @cached_property
    def centre_solver(self) -> Solver:
        return Solver(self.group)

    @cached_property
    def _noise_floor(self) -> float:
        return noise_floor(self.joint.loads, self.group)

    def at_centroid(self, rows: Indices, gaps: Sequence[Gap], mark: str = "", remark: str = "") -> CentroidLoads:
        moved = apply(self.joint.loads, rows, self.group, gaps, mark, remark, self._noise_floor)
        if moved.had_noise:
            self.assume("A component under 1/100,000 of its load is rounding noise, and counts as zero.")
        return moved

    @cached_property
    def reversals(self) -> Reversals:
        return Reversals(self.joint.loads, self.group)


class Forces:
    """What a batch of loads does to each fastener. `methods` are the distributions that the check allows."""

    def __init__(self, assembly: Assembly, load: CentroidLoads, methods: Sequence[str]) -> None:
        self.assembly = assembly
        self.load = load
        self.methods = methods

    def _or_own(self, distributed: Term, own: Callable[[FastenerForces], Term]) -> Term:
        if self.load.own is None:
            return distributed
        label = label_of(distributed)
        assert label
        stated = labelled(own(self.load.own), label._replace(source=""))
        return picked([distributed, stated], self.load.own.given.astype(int))

    @cached_property
    def shear(self) -> distribution.Shear:
        x, y, size = self._distributed_shear()
        x, y = self._or_own(x, lambda own: own.x), self._or_own(y, lambda own: own.y)
        return distribution.Shear(x, y, self._or_own(size, lambda own: sqrt(own.x**2 + own.y**2)))

    def _distributed_shear(self) -> distribution.Shear:
        wanted = self.assembly.joint.distribution
        if wanted == "instantaneous-centre" and wanted in self.methods:
            return instantaneous_shear(self.load, self.assembly.centre_solver)
        shear = distribution.elastic_shear(self.load)
        if wanted in self.methods:
            return shear
        allowed = f' Use "{self.methods[0]}".' if self.methods else ""
        reason = f'This ruleset\'s method does not allow distribution = "{wanted}".{allowed}'
        return distribution.Shear(*(with_gaps(part, gap(self.load.in_plane, reason)) for part in shear))

    @cached_property
    def _distributed_axial(self) -> distribution.Axial:
        joint = self.assembly.joint
        may_be_closed = bool(joint.pivots) and (self.assembly.preloaded or joint.shear_transfer == "friction")
        axial = distribution.axial_force(self.load, joint.pivots, may_be_closed)
        if axial.relief is not None:
            self.assembly.assume(_HELD_DOWN)
        return axial

    @cached_property
    def axial(self) -> Term:
        return self._or_own(self._distributed_axial.force, lambda own: own.z)

    @cached_property
    def greatest_axial(self) -> Term:
        """The same, or the force once a clamped joint has tipped if that is greater."""
        distributed = self._distributed_axial
        if distributed.greatest is distributed.force:
            return self.axial
        return self._or_own(distributed.greatest, lambda own: own.z)

    @cached_property
    def relief(self) -> Term | None:
        """What a push takes off `greatest_axial` where the joint would tip. None where no load has any."""
        relief = self._distributed_axial.relief
        if relief is None or self.load.own is None:
            return relief
        return picked([relief, 0 * relief], self.load.own.given.astype(int))

    @cached_property
    def direct_tension(self) -> Term:
        """A fastener's own tension cannot be split by cause, so all of it counts."""
        return self._or_own(distribution.direct_tension(self.load), lambda own: maximum(own.z, 0))

    @cached_property
    def direction(self) -> tuple[Floats, Floats]:
        """The unit direction of each fastener's shear; 0 where it has none."""
        x, y, size = (raw(part) for part in self.shear)
        scale = 1 / np.where(size > 0, size, np.inf)
        ux, uy = x * scale, y * scale
        if not self.shear.size.known:
            ux, uy = np.nan_to_num(ux), np.nan_to_num(uy)
        for component in (ux, uy):
            component[abs(component) <= RELATIVE_ROUNDING] = 0.0
        return ux, uy

    @cached_property
    def secants(self) -> tuple[Floats, Floats]:
        """1 over each component of `direction`."""
        ux, uy = self.direction
        return 1 / ux, 1 / uy

    @cached_property
    def clear_to_holes(self) -> BothWays:
        """The metal between each hole and the next, along the shear and against it."""
        return self.assembly.neighbours.clear(*self.direction, len(self.assembly.joint.loads))

    @cached_property
    def pushes(self) -> Pushes:
        """The shear as bare numbers, with 0 where it is not known."""
        return Pushes.of(_known_or_zero(self.shear.x), _known_or_zero(self.shear.y))


def _known_or_zero(force: Term) -> Floats:
    values: Floats = raw(force)
    if force.known:
        return values
    return np.nan_to_num(values)


class Batch:
    """Some rows of a joint's loads, with the other ends of their fatigue cycles. Row -1 is no load.

    `starts` replaces the other ends that the loads state.
    """

    def __init__(
        self,
        assembly: Assembly,
        rows: Indices,
        methods: Sequence[str],
        gaps: Sequence[Gap] = (),
        starts: Indices | None = None,
    ) -> None:
        self.assembly = assembly
        self.rows = rows
        self.methods = methods
        self._gaps = gaps
        loads = assembly.joint.loads
        marking = ("", "") if starts is None else ("1", ", end of cycle")
        self.end = Forces(assembly, assembly.at_centroid(rows, gaps, *marking), methods)
        if starts is None:
            starts = np.where(rows >= 0, loads.starts[rows], STATIC) if len(loads) else rows
        self._starts = starts
        self.cyclic: Any = (self._starts != STATIC)[:, None]

    @cached_property
    def start(self) -> Forces:
        """The other end of each cycle. A static load starts where it ends."""
        rows = np.where(self._starts == STATIC, self.rows, self._starts)
        return Forces(self.assembly, self.assembly.at_centroid(rows, self._gaps, "0", ", start of cycle"), self.methods)

    @cached_property
    def reversals(self) -> list["Batch"]:
        """The wider cycles that these loads make with others. A load that makes none is static there."""
        if not self.cyclic.any():
            return []
        wider = self.assembly.reversals.widest(Cycles(self.rows, self._starts))
        return [Batch(self.assembly, ends, self.methods, self._gaps, starts) for ends, starts in wider]

    @cached_property
    def alternating(self) -> Forces:
        return self._combined(-1, "a", ", alternating")

    @cached_property
    def mean(self) -> Forces:
        return self._combined(1, "m", ", mean")

    def _combined(self, sign: int, mark: str, remark: str) -> Forces:
        ends = (self.end, self.start)
        load = self.end.load.combined(self.start.load, sign, mark, remark)
        if owns := [forces.load.own for forces in ends if forces.load.own]:
            pairs = zip(*((forces.shear.x, forces.shear.y, forces.axial) for forces in ends), strict=True)
            load.own = FastenerForces(
                owns[0].given | owns[-1].given, *((a + b if sign > 0 else a - b) / 2 for a, b in pairs)
            )
        return Forces(self.assembly, load, self.methods)
