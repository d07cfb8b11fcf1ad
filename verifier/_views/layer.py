"""One layer of the stack, a plate or a washer, apart from any load."""

import math

import numpy as np

from verifier._mechanics.assembly import Assembly
from verifier._mechanics.bolt_geometry import NO_PLATES
from verifier._mechanics.caching import cached_property
from verifier._mechanics.properties import layer_property
from verifier._mechanics.reading import Key
from verifier._model import joint as model
from verifier._model.fields import Field
from verifier._model.loads import Floats
from verifier._model.materials import PROPERTY_KINDS, STRENGTHS
from verifier._terms.functions import given, missing, with_gaps
from verifier._terms.internal import gaps_of
from verifier._terms.terms import Term
from verifier._terms.units import DIMENSIONS, LENGTH
from verifier._views import stated
from verifier._views.derating import derated, factor_on, is_strength
from verifier._views.fastener import Fastener
from verifier._views.fields import Fields, as_term, fact, lookup

_NO_LAYER = model.Layer(name="", thickness=math.nan)


def _same_or_each(values: Floats) -> Floats | float:
    """One number where all fasteners have the same."""
    if (values == values[0, 0]).all():
        return float(values[0, 0])
    return values


class Layer:
    """One layer of the stack, a plate or a washer. A `Plate` has all of this too."""

    def __init__(
        self, _assembly: Assembly, _index: int | None, _fields: Fields, _subscript: str = "p", _nominal: bool = False
    ) -> None:
        """With an `_index` of None, it stands in for the plates of a joint that lists none."""
        self._assembly = _assembly
        self._index = _index
        self._fields = _fields
        self._subscript = _subscript
        self._nominal = _nominal
        self._layer = _NO_LAYER if _index is None else _assembly.joint.layers[_index]

    def _lacks(self, key: str, verb: str = "needs") -> str:
        return NO_PLATES if self._index is None else f'Plate "{self.name}" {verb} {key}. Add it.'

    def field(self, name: str | Field) -> Term:
        """A company field of the plate."""
        declared = lookup(self._fields, "plate", name)
        if self._index is None:
            return as_term(declared.key, None, "input", NO_PLATES)
        if not declared.shadowed:
            self._assembly.log.note_field(Key("plate", declared.key.name, self._index))
        where = " for a plate that does not state it"
        return declared.term(self._layer.fields, f'Plate "{self.name}"', self._assembly.assume, where)

    def material_field(self, name: str | Field) -> Term:
        """A company field of its material. One that is a strength is derated."""
        declared = lookup(self._fields, "material", name)
        material = self._layer.material
        if material is None:
            return as_term(declared.key, None, "input", self._lacks("material", "has no"))
        value = declared.of_material(material, self._assembly.assume)
        return self.derated(value) if is_strength(value) else value

    def derated(self, strength: Term) -> Term:
        """A strength of the plate from the check's own table, times any derating. The plate's own ones have it."""
        return derated(strength, factor_on(self._layer.material, self._nominal))

    @cached_property
    def nominal(self) -> "Layer":
        """The layer with no derating, as for the scope of a method."""
        return Layer(self._assembly, self._index, self._fields, self._subscript, _nominal=True)

    @cached_property
    def derated_for_heat(self) -> Term:
        """Whether the ruleset derates it by the joint's temperature."""
        material = self._layer.material
        return fact(bool(material and material.derated_for_heat), "derated", "The plate is derated for heat")

    @cached_property
    def material_standard(self) -> Term:
        """The built-in material that this is, or starts from; else empty."""
        material = self._layer.material
        return self._text(material.standard, "standard") if material else self.material

    def stated(self, key: str) -> Term:
        """Any built-in key of the plate as it is stated. An edge that is `none` lies infinitely far away."""
        return stated.of_layer(self._assembly, self._index, key, self._lacks(key))

    def _property(self, key: str) -> Term:
        if self._index is None:
            return missing(DIMENSIONS[PROPERTY_KINDS[key]], "S", "Strength of the plate", NO_PLATES)
        value = layer_property(self._layer, key, self._subscript, self._assembly.assume)
        return self.derated(value) if key in STRENGTHS else value

    def _text(self, value: str | None, key: str) -> Term:
        return as_term(Field(key, "text", f"The {key} of {self.name}"), value, "input", self._lacks(key, "has no"))

    @property
    def name(self) -> str:
        """The plate's name."""
        return self._layer.name

    @cached_property
    def material(self) -> Term:
        """The name of its material, as the catalogue spells it."""
        return self._text(self._layer.material.name if self._layer.material else None, "material")

    @cached_property
    def family(self) -> Term:
        """The `family` of its material, such as `steel`, `stainless` or `aluminium`."""
        material = self._layer.material
        return self._text(material.family, "family") if material else self.material

    @cached_property
    def side(self) -> Term:
        """`loaded` or `support`; in `joint.layers` also `washer`."""
        return self._text(None if self._index is None else self._assembly.joint.sides()[self._index], "side")

    @cached_property
    def washer(self) -> Term:
        """Whether it is a washer, a packing or a gasket, which takes no shear."""
        return fact(self._layer.side == "washer", "washer", "The layer is a washer")

    @cached_property
    def tapped(self) -> Term:
        """Whether the screw's thread engages this plate."""
        return fact(self._layer.tapped, "tapped", "The plate is tapped")

    @cached_property
    def brittle(self) -> Term:
        """Whether its material breaks without yielding."""
        return fact(bool(self._layer.material and self._layer.material.brittle), "brittle", "The plate is brittle")

    @cached_property
    def carbon_steel(self) -> Term:
        """Whether its material is a carbon steel. A ductile user-defined one that states no `family` counts as one."""
        material = self._layer.material
        steel = material is not None and material.family == "steel"
        if material and material.family == "other" and not (material.standard or material.brittle):
            self._assembly.assume(f"{material.name} is a carbon steel, as it states no other family.")
            steel = True
        return with_gaps(fact(steel, "steel", "The plate is of carbon steel"), gaps_of(self.material))

    @cached_property
    def thickness(self) -> Term:
        """Thickness."""
        if self._index is None:
            return missing(LENGTH, "t", "Thickness", NO_PLATES)
        return given(self._layer.thickness, LENGTH, f"t_{self._index + 1}", f"Thickness of {self.name}")

    @cached_property
    def hole_diameter(self) -> Term:
        """The hole for each fastener in this plate: its own, or else the joint's. Of a slot it is the width."""
        if self._index is None or self._layer.hole_diameter is None:
            return Fastener(self._assembly).hole_diameter
        self._assembly.log.note_field(stated.detail_key("hole_diameter", self._index))
        joint = self._assembly.joint
        widths = np.array([[joint.hole_in(self._layer, size) for size in joint.sizes]])
        return given(_same_or_each(widths), LENGTH, "d_h", f"Hole in {self.name}")

    def hole_size(self, axis: str) -> Term:
        """The size of each hole or slot along `"x"` or `"y"`."""
        if axis not in ("x", "y"):
            raise ValueError(f'the axis must be "x" or "y", not {axis!r}')
        if self._layer.slot_along != axis:
            return self.hole_diameter
        lengths = self._assembly.joint.hole_sizes(self._layer)[None, :, "xy".index(axis)]
        source = "input"
        if self._layer.slot_length is None:
            source = "default"
            self._assembly.assume(f'The slots in "{self.name}" have the standard length of their kind.')
        return given(_same_or_each(lengths), LENGTH, "l_h", f"Length of the slot in {self.name}", source)

    @cached_property
    def yield_strength(self) -> Term:
        """Yield strength at this thickness."""
        return self._property("yield_strength")

    @cached_property
    def tensile_strength(self) -> Term:
        """Ultimate tensile strength at this thickness."""
        return self._property("tensile_strength")

    @cached_property
    def shear_strength(self) -> Term:
        """Ultimate shear strength."""
        return self._property("shear_strength")

    @cached_property
    def endurance_strength(self) -> Term:
        """Fully corrected endurance strength."""
        return self._property("endurance_strength")

    @cached_property
    def modulus(self) -> Term:
        """Young's modulus."""
        return self._property("modulus")

    @cached_property
    def expansion(self) -> Term:
        """Coefficient of thermal expansion."""
        return self._property("expansion")
