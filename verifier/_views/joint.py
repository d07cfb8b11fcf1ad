"""The joint as a whole: what no load changes."""

import math
import re

import numpy as np

from verifier._mechanics.assembly import Assembly, ReportedValue
from verifier._mechanics.caching import cached_property
from verifier._mechanics.group import UNPLACED
from verifier._mechanics.reading import Key
from verifier._mechanics.stack import NO_SIDES, packing_thickness, packings
from verifier._model.fields import Field
from verifier._terms.functions import fixed, given, missing, step, summed
from verifier._terms.terms import Operand, Term, is_text, is_truth, lift
from verifier._terms.units import LENGTH, NUMBER, TEMPERATURE
from verifier._views import stated
from verifier._views.fields import Fields, fact, lookup
from verifier._views.layer import Layer


class Joint:
    """The joint as a whole. With mixed sizes, a value differs from fastener to fastener."""

    def __init__(self, _assembly: Assembly, _fields: Fields) -> None:
        self._assembly = _assembly
        self._design = _assembly.joint
        self._fields = _fields

    def assume(self, text: str) -> None:
        """Print a sentence among this joint's assumptions."""
        self._assembly.assume(text)

    def field(self, name: str | Field) -> Term:
        """A company field of the joint. Given as a `Field`, it is never mistaken for a namesake."""
        declared = lookup(self._fields, "joint", name)
        if not declared.shadowed:
            self._assembly.log.note_field(Key("joint", declared.key.name))
        return declared.term(self._design.fields, "The joint", self.assume, ", as it is not stated")

    def stated(self, key: str) -> Term:
        """Any built-in key of the joint as it is stated; `known` tells whether it is. A preload may be a share."""
        return stated.of_joint(self._assembly, key)

    def report(self, name: str, value: "Operand | None" = None, least: bool = False) -> None:
        """Put a value among the joint's `values`, with working: the greatest over loads and fasteners, or the least.

        It replaces a usual value of this name. With no `value`, the method says that it uses the usual one, which then
        keeps the name. A method that disagrees with the value of that name has its own as `METHOD.NAME`.
        """
        if value is None:
            self._assembly.usual_values.add(name)
            return
        term = lift(value)
        if not re.fullmatch(r"[a-z][a-z0-9_]*", name):
            raise ValueError(f'the name "{name}" must be lower-case letters, digits and underscores')
        if is_text(term) or is_truth(term):
            raise TypeError(f'the value "{name}" is not a number')
        self._assembly.reported.append(ReportedValue(name, term, "least" if least else "greatest"))

    def report_preload(self, least: Term, greatest: Term) -> None:
        """Report a method's own `preload_min` and `preload_max`, for a fastener of the joint's own size."""
        self._assembly.reported.append(ReportedValue("preload_min", least, "nominal"))
        self._assembly.reported.append(ReportedValue("preload_max", greatest, "nominal"))

    def has_shear(self, level: str) -> bool:
        """Whether any load of this level, `service` or `factored`, shears the joint."""
        loads = self._design.loads
        return bool(loads.shearing[loads.of_level(level)].any())

    def total(self, value: Term, symbol: str, description: str) -> Term:
        """The sum of a value over all fasteners, for each load."""
        return summed(value, self._design.pattern.count, symbol, description)

    @property
    def id(self) -> str:
        """The joint's id."""
        return self._design.id

    @property
    def tags(self) -> tuple[str, ...]:
        """The joint's tags."""
        return self._design.tags

    @cached_property
    def layers(self) -> list[Layer]:
        """The whole stack from the head, with its washers."""
        indices = range(len(self._design.layers))
        return [Layer(self._assembly, index, self._fields, str(index + 1)) for index in indices]

    @cached_property
    def count(self) -> Term:
        """Number of fasteners."""
        return fixed(self._design.pattern.count, NUMBER, "N", "Number of fasteners")

    @cached_property
    def spacing(self) -> Term:
        """From each fastener's centre to the nearest other one."""
        about, group = ("s_c", "Distance to the nearest fastener"), self._assembly.group
        if not group.placed:
            return missing(LENGTH, *about, UNPLACED)
        apart = np.hypot(group.x - group.x.T, group.y - group.y.T) + np.diag([math.inf] * group.count)
        return fixed(apart.min(axis=0, keepdims=True), LENGTH, *about, "There is only one fastener.")

    @cached_property
    def circle_diameter(self) -> Term:
        """Diameter of the bolt circle, also where five or more points are evenly spaced on one."""
        about, diameter = ("D_b", "Diameter of the bolt circle"), self._design.pattern.circle_diameter
        if diameter is None and self._assembly.group.circle_diameter:
            return fixed(self._assembly.group.circle_diameter, LENGTH, *about)
        if diameter is None:
            return missing(LENGTH, *about, "This check covers a bolt circle only. Give count and circle_diameter.")
        return given(diameter, LENGTH, *about)

    @cached_property
    def grip(self) -> Term:
        """Clamped length. In a tapped hole: the layers above, and half the lesser of diameter and tapped plate."""
        return self._assembly.each(lambda clamp: clamp.grip)

    @cached_property
    def through_thickness(self) -> Term:
        """Thickness of all layers that have a clearance hole."""
        if not self._design.tapped:
            return self.grip
        above = self._assembly.clamps[0].thicknesses[:-1]
        return step(sum(above[1:], above[0]), "h", "Thickness above the tapped plate")

    @cached_property
    def packing(self) -> Term:
        """Thickness of the `washer` layers between a loaded and a support plate, at the worst shear plane."""
        return fixed(packing_thickness(self._design), LENGTH, "t_p", "Thickness of packing")

    @cached_property
    def packing_layers(self) -> Term:
        """The greatest number of `washer` layers at any one shear plane."""
        return fixed(max(map(len, packings(self._design)), default=0), NUMBER, "n_p", "Layers of packing")

    @cached_property
    def shear_planes(self) -> Term:
        """Number of shear planes; 1 where no plates are given."""
        about = ("m", "Shear planes")
        if not self._design.layers:
            self.assume("There is one shear plane, as no plates are given.")
            return fixed(1, NUMBER, *about)
        planes = self._design.shear_planes()
        return fixed(len(planes), NUMBER, *about) if planes else missing(NUMBER, *about, NO_SIDES)

    @cached_property
    def tapped(self) -> Term:
        """Whether the last plate is tapped."""
        return fact(self._design.tapped, "tapped", "The last plate is tapped")

    @cached_property
    def gasket(self) -> Term:
        """Whether the joint has a gasket."""
        return fact(self._design.gasket, "gasket", "The joint has a gasket")

    @cached_property
    def friction_grip(self) -> Term:
        """Whether `shear_transfer` is `friction`."""
        return fact(self._design.shear_transfer == "friction", "friction grip", "Friction carries the shear")

    @cached_property
    def friction(self) -> Term:
        """Coefficient of friction between the plates."""
        about, value = ("μ", "Coefficient of friction"), self._design.friction
        if value is None:
            return missing(NUMBER, *about, "The joint needs friction, the coefficient between its plates. Add it.")
        return given(value, NUMBER, *about)

    @property
    def distribution(self) -> str:
        """`elastic` or `instantaneous-centre`."""
        return self._design.distribution

    @cached_property
    def preload_stated(self) -> Term:
        """Whether the joint states a preload or a torque, even `none`."""
        return fact(
            self._design.preload is not None or self._design.torque is not None, "stated", "A preload is stated"
        )

    @cached_property
    def preloaded(self) -> Term:
        """Whether the joint states a preload above zero, or leaves it to a running check that `preloads`."""
        return fact(self._assembly.preloaded, "preloaded", "The joint is preloaded")

    @cached_property
    def preload(self) -> Term:
        """Nominal preload of one fastener."""
        return self._assembly.each(lambda clamp: clamp.preload)

    @cached_property
    def torque(self) -> Term:
        """Tightening torque: as stated, or the one that gives the nominal preload."""
        return self._assembly.each(lambda clamp: clamp.torque)

    @cached_property
    def nut_factor(self) -> Term:
        """K in T = K·F·d."""
        return self._assembly.clamps[0].nut_factor

    @cached_property
    def preload_min(self) -> Term:
        """Least preload, after scatter, torque tolerance, relaxation and temperature."""
        return self._assembly.each(lambda clamp: clamp.preload_min)

    @cached_property
    def preload_max(self) -> Term:
        """Greatest preload, with scatter, torque tolerance and temperature."""
        return self._assembly.each(lambda clamp: clamp.preload_max)

    @cached_property
    def preload_scatter(self) -> Term:
        """The ± share of scatter at tightening."""
        return self._assembly.clamps[0].scatter

    @cached_property
    def scatter_stated(self) -> Term:
        """Whether the joint states `preload_scatter`."""
        return fact(self._design.preload_scatter is not None, "scatter stated", "The scatter is stated")

    @cached_property
    def relaxation(self) -> Term:
        """The share of preload lost in service."""
        return self._assembly.clamps[0].relaxation

    @cached_property
    def torque_tolerance(self) -> Term:
        """The ± share of tolerance on the torque."""
        return self._assembly.clamps[0].torque_tolerance

    @cached_property
    def temperature_rise(self) -> Term:
        """How far the hottest state lies above assembly; 0 if not stated."""
        return given(self._design.temperature_rise or 0.0, TEMPERATURE, "ΔT_hot", "Rise above assembly temperature")

    @cached_property
    def temperature_drop(self) -> Term:
        """How far the coldest state lies below assembly; 0 if not stated."""
        return given(self._design.temperature_drop or 0.0, TEMPERATURE, "ΔT_cold", "Drop below assembly temperature")

    @cached_property
    def thermal_gain(self) -> Term:
        """The most preload gained between the hot and the cold extreme."""
        return self._assembly.each(lambda clamp: clamp.thermal_gain)

    @cached_property
    def thermal_loss(self) -> Term:
        """The most preload lost between the hot and the cold extreme."""
        return self._assembly.each(lambda clamp: clamp.thermal_loss)

    @cached_property
    def joint_constant(self) -> Term:
        """The share of external tension that the bolt takes while the joint is closed."""
        return self._assembly.each(lambda clamp: clamp.joint_constant)

    @cached_property
    def bolt_stiffness(self) -> Term:
        """Axial stiffness of the bolt: as stated, or by the textbook."""
        return self._assembly.each(lambda clamp: clamp.bolt_stiffness)

    @cached_property
    def member_stiffness(self) -> Term:
        """Stiffness of the clamped parts around one bolt: as stated, or by the textbook."""
        return self._assembly.each(lambda clamp: clamp.member_stiffness)
