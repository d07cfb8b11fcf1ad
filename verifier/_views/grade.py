"""The strengths of the fastener."""

from verifier._mechanics.assembly import Assembly
from verifier._mechanics.caching import cached_property
from verifier._model.fields import Field
from verifier._model.materials import STRENGTHS
from verifier._terms.terms import Term
from verifier._views.derating import derated, factor_on, is_strength
from verifier._views.fields import Fields, fact, lookup


class Grade:
    """The fastener's grade, with the strengths for its size."""

    def __init__(self, _assembly: Assembly, _fields: Fields, _nominal: bool = False) -> None:
        self._fields = _fields
        self._assembly = _assembly
        self._grade = _assembly.joint.grade
        self._derating = factor_on(self._grade, _nominal)

    def field(self, name: str | Field) -> Term:
        """A company field of the grade. One that is a strength is derated."""
        value = lookup(self._fields, "grade", name).of_material(self._grade, self._assembly.assume)
        return self.derated(value) if is_strength(value) else value

    def derated(self, strength: Term) -> Term:
        """A strength of the fastener from the check's own table, times any derating. The grade's own ones have it."""
        return derated(strength, self._derating)

    @cached_property
    def nominal(self) -> "Grade":
        """The grade with no derating: for a preload, or for the scope of a method."""
        return Grade(self._assembly, self._fields, _nominal=True)

    @cached_property
    def derated_for_heat(self) -> Term:
        """Whether the ruleset derates it by the joint's temperature."""
        return fact(self._grade.derated_for_heat, "derated", "The fastener is derated for heat")

    def _strength(self, key: str) -> Term:
        factor = self._derating if key in STRENGTHS else None
        return self._assembly.each(lambda clamp: derated(clamp.strength(key), factor))

    @property
    def name(self) -> str:
        """The grade's name as the catalogue spells it, such as `8.8` or `SAE 5`."""
        return self._grade.name

    @property
    def standard(self) -> str:
        """The built-in grade that this is, or starts from; else empty."""
        return self._grade.standard

    @property
    def family(self) -> str:
        """Its `family`, such as `steel` or `stainless`."""
        return self._grade.family

    @cached_property
    def custom(self) -> Term:
        """Whether a file, ruleset or plugin defines the grade."""
        return fact(self._grade.custom, "custom", "The grade is user-defined")

    @cached_property
    def hardened(self) -> Term:
        """Whether the grade lies above class 5.8 or SAE 2."""
        if self._grade.hardened is None:
            self._assembly.assume(f"{self.name} is as sensitive to notches as a hardened grade.")
        return fact(self._grade.hardened is not False, "hardened", "The grade is hardened")

    @cached_property
    def proof_strength(self) -> Term:
        """Proof strength."""
        return self._strength("proof_strength")

    @cached_property
    def yield_strength(self) -> Term:
        """Yield strength."""
        return self._strength("yield_strength")

    @cached_property
    def tensile_strength(self) -> Term:
        """Ultimate tensile strength."""
        return self._strength("tensile_strength")

    @cached_property
    def shear_strength(self) -> Term:
        """Ultimate shear strength."""
        return self._strength("shear_strength")

    @cached_property
    def endurance_strength(self) -> Term:
        """Fully corrected endurance strength, for rolled threads."""
        return self._strength("endurance_strength")

    @cached_property
    def modulus(self) -> Term:
        """Young's modulus."""
        return self._strength("modulus")

    @cached_property
    def expansion(self) -> Term:
        """Coefficient of thermal expansion."""
        return self._strength("expansion")
