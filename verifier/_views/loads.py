"""The loads on the joint, and what they do to each fastener."""

from typing import NamedTuple

import numpy as np

from verifier._mechanics.assembly import Batch, Forces
from verifier._mechanics.caching import cached_property
from verifier._mechanics.centroid_loads import NOISE
from verifier._mechanics.group import UNPLACED
from verifier._mechanics.reading import Key
from verifier._model.fields import Field
from verifier._model.loads import LEVELS
from verifier._terms.functions import ever, fixed, gap, maximum, sqrt, with_gaps
from verifier._terms.internal import gaps_of, raw
from verifier._terms.terms import Term
from verifier._terms.units import FORCE, LENGTH, NUMBER
from verifier._views import stated
from verifier._views.fields import Fields, as_term, lookup
from verifier._views.plate import Plate, plate_indices


class Reversal(NamedTuple):
    """A cycle between the far ends of two cyclic loads, as the fasteners and the plates see it."""

    bolt: "Bolt"
    plates: list[Plate]


class Load:
    """The load on the whole joint, moved to the centroid of the fasteners. Each value has a row for each load."""

    def __init__(self, _batch: Batch, _fields: Fields) -> None:
        self._batch = _batch
        self._load = _batch.end.load
        self._fields = _fields

    def field(self, name: str | Field) -> Term:
        """A company field of the load."""
        declared = lookup(self._fields, "load", name)
        name = declared.key.name
        assembly = self._batch.assembly
        column = None
        if not declared.shadowed:
            assembly.log.note_field(Key("load", name))
            column = assembly.joint.loads.fields.get(name)
        values = [None if column is None or row < 0 else column[row] for row in self._batch.rows]
        if declared.default is not None and None in values:
            assembly.assume(f"{name} is {declared.written} for a load that does not state it.")
            values = [declared.default if value is None else value for value in values]
        return as_term(declared.key, values, "input", declared.lacking("The load"))

    def stated(self, key: str) -> Term:
        """Any built-in key of each load as it is stated, before the load is moved to the centroid."""
        return stated.of_loads(self._batch.assembly, self._batch.rows, key)

    @property
    def fx(self) -> Term:
        """Force along x."""
        return self._load.fx

    @property
    def fy(self) -> Term:
        """Force along y."""
        return self._load.fy

    @property
    def fz(self) -> Term:
        """Force along the fasteners, with pressure; positive in tension."""
        return self._load.fz

    @property
    def mx(self) -> Term:
        """Moment about x."""
        return self._load.mx

    @property
    def my(self) -> Term:
        """Moment about y."""
        return self._load.my

    @property
    def mz(self) -> Term:
        """Moment in the joint face."""
        return self._load.mz

    @cached_property
    def shear(self) -> Term:
        """Resultant force in the joint face."""
        return self._load.step(sqrt(self.fx**2 + self.fy**2), "F_s", "Force in the joint face")

    @cached_property
    def sheared(self) -> Term:
        """Whether the load has any force or moment in the joint face."""
        return with_gaps(fixed(self._load.in_plane, NUMBER, "sheared", "The load shears the joint"), gaps_of(self.fx))

    @cached_property
    def pattern_length(self) -> Term:
        """From the first fastener to the last, along the force in the joint face; 0 where there is no such force."""
        group, force = self._load.group, raw(self.shear)
        along = (raw(self.fx) * group.x + raw(self.fy) * group.y) / np.where(force > 0, force, 1.0)
        length = fixed(np.ptp(along, axis=1, keepdims=True), LENGTH, "L_j", "Length of the pattern along the force")
        return with_gaps(length, gap(not group.placed, UNPLACED))

    @cached_property
    def factored(self) -> Term:
        """Whether the load states `level = "factored"`."""
        rows, levels = self._batch.rows, self._batch.assembly.joint.loads.levels
        factored = levels[rows] == LEVELS.index("factored") if rows[0] >= 0 else np.zeros(1, dtype=bool)
        return fixed(factored[:, None], NUMBER, "factored", "The load is factored")

    @cached_property
    def per_fastener(self) -> Term:
        """Whether a load table gives each fastener its own forces."""
        own = self._load.own
        return fixed(own.given if own else False, NUMBER, "per fastener", "Each fastener has its own forces")

    @cached_property
    def cyclic(self) -> Term:
        """Whether the load has `cycles_from`."""
        return _cyclic(self._batch)

    @cached_property
    def reversals(self) -> list[Reversal]:
        """The wider cycles that cyclic loads make with others that oppose them. Each has its `bolt` and `plates`."""
        indices = plate_indices(self._batch)
        return [
            Reversal(Bolt(batch, batch.end), [Plate(batch, batch.end, index, self._fields) for index in indices])
            for batch in self._batch.reversals
        ]


def _cyclic(batch: Batch) -> Term:
    return fixed(batch.cyclic if batch.cyclic.any() else np.False_, NUMBER, "cyclic", "The load is cyclic")


class Bolt:
    """The forces on each fastener under each load."""

    def __init__(self, _batch: Batch, _forces: Forces) -> None:
        self._batch = _batch
        self._forces = _forces

    def force(self, preload: Term, joint_constant: Term | None = None) -> Term:
        """The whole tension in a bolt at this preload. Once the joint opens, the bolt takes all of the load.

        A method with its own stiffness gives its own `joint_constant`.
        """
        external = self.axial_force
        if preload.known and not raw(preload).any():
            return maximum(external, 0)
        if joint_constant is None:
            joint_constant = self._batch.assembly.each(lambda clamp: clamp.joint_constant)
        return maximum(preload + joint_constant * external, self._forces.greatest_axial, 0)

    @property
    def shear(self) -> Term:
        """Shear on the fastener, over all its shear planes."""
        return self._forces.shear.size

    @property
    def shear_x(self) -> Term:
        """The signed part of the shear along x, as the load pushes the fastener."""
        return self._forces.shear.x

    @property
    def shear_y(self) -> Term:
        """The signed part of the shear along y."""
        return self._forces.shear.y

    @property
    def axial_force(self) -> Term:
        """External force along the fastener; negative where the joint is pressed together.

        A preloaded joint with a `pivot` gives that of its closed state.
        """
        return self._forces.axial

    @cached_property
    def tension(self) -> Term:
        """External tension on the fastener, without preload; 0 where the joint is pressed together.

        A preloaded joint with a `pivot` gives the greater of its closed and its tipped state.
        """
        return self._forces.load.step(maximum(self._forces.greatest_axial, 0), "P", "External tension on the fastener")

    @cached_property
    def pulled(self) -> Term:
        """Whether the fastener sees external tension."""
        return self._forces.greatest_axial > 0

    @cached_property
    def held_down(self) -> Term:
        """The tension that a compressive `fz` takes off the fastener by holding the joint on its `pivot`; else 0."""
        if self._forces.relief is None:
            return fixed(0.0, FORCE, "P_W", "Tension that a push takes off the fastener")
        return self._forces.relief

    @cached_property
    def overturning(self) -> Term:
        """`tension` without `held_down`. A factor n on all but the weight gives n·`overturning` − `held_down`."""
        if self._forces.relief is None:
            return self.tension
        whole = maximum(self._forces.greatest_axial + self._forces.relief, 0)
        return self._forces.load.step(whole, "P_o", "Tension from what overturns the joint")

    @cached_property
    def direct_tension(self) -> Term:
        """The fastener's share of a tensile `fz`, without moments."""
        return self._forces.direct_tension

    @cached_property
    def shear_cycles(self) -> Term:
        """Whether a cycle changes the fastener's shear."""
        cyclic = _cyclic(self._batch)
        return cyclic & (self.alternating.shear > 0) if ever(cyclic) else cyclic

    @cached_property
    def tension_cycles(self) -> Term:
        """Whether a cycle changes the force along the fastener. Under preload, a cycle in compression does too."""
        cyclic = _cyclic(self._batch)
        if not ever(cyclic):
            return cyclic
        varies = cyclic & (abs(self.axial_force - self.start.axial_force) > NOISE * abs(self.axial_force))
        return varies & (self.pulled | self.start.pulled | self._batch.assembly.preloaded)

    @cached_property
    def start(self) -> "Bolt":
        """The same forces at the other end of the fatigue cycle."""
        return Bolt(self._batch, self._batch.start)

    @cached_property
    def alternating(self) -> "Bolt":
        """The forces of half the difference between the two ends of the cycle."""
        return Bolt(self._batch, self._batch.alternating)

    @cached_property
    def mean(self) -> "Bolt":
        """The forces of the mean of the two ends of the cycle."""
        return Bolt(self._batch, self._batch.mean)
