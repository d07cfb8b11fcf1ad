"""Company fields and settings as terms."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from attrs import frozen

from verifier._errors import suggest
from verifier._model.fields import Field, blank_of, dimension_of
from verifier._model.materials import Material
from verifier._terms.functions import fixed, gap, given, with_gaps
from verifier._terms.terms import Term
from verifier._terms.units import NUMBER


@frozen
class Declared:
    """A company field, with its default in base units.

    A `shadowed` one belongs to a plugin, while another field has its name. It counts as not stated. One
    that `shadows` has taken the name of a built-in plugin's field.
    """

    key: Field
    default: Any = None
    shadowed: bool = False
    shadows: bool = False

    @property
    def written(self) -> str:
        """The default as a file would give it."""
        default = self.key.default
        return str(default).lower() if isinstance(default, bool) else str(default)

    def lacking(self, subject: str, remedy: str = "Add it.") -> str:
        if self.shadowed:
            remedy = "Another field has that name, and another meaning: rename that one."
        return f"{subject} needs {self.key.name}. {remedy}"

    def term(
        self, stated: Mapping[str, Any], subject: str, assume: Callable[[str], Any], where: str, remedy: str = "Add it."
    ) -> Term:
        """The stated value, or else the default, which is printed with `where` as an assumption."""
        name = self.key.name
        if name in stated and not self.shadowed:
            return as_term(self.key, stated[name], "input", "")
        if self.default is not None:
            assume(f"{name} is {self.written}{where}.")
        return as_term(self.key, self.default, "default", self.lacking(subject, remedy))

    def of_material(self, material: Material, assume: Callable[[str], Any]) -> Term:
        remedy = f'State it in a [{self.key.on}.NAME] table with base = "{material.name}".'
        if material.custom:
            remedy = f"Add it to its [{self.key.on}.NAME] table."
        return self.term(material.fields, material.name, assume, f" for {material.name}", remedy)


Fields = Mapping[tuple[str, str], Declared]
"""By owner and name."""


def fact(holds: bool, symbol: str, description: str) -> Term:
    return fixed(holds, NUMBER, symbol, description)


def lookup(fields: Fields, owner: str, wanted: str | Field) -> Declared:
    """A field by its name, or as a plugin declared it: then one of another kind, or with other choices, is not it."""
    name = wanted if isinstance(wanted, str) else wanted.name
    if (owner, name) not in fields:
        hint = suggest(name, [known for on, known in fields if on == owner], "Declare it in a ruleset or plugin.")
        raise LookupError(f'the {owner} field "{name}" is not declared. {hint}')
    declared = fields[owner, name]
    if isinstance(wanted, str) or means_the_same(declared.key, wanted):
        return declared
    return Declared(wanted, shadowed=True)


def means_the_same(declared: Field, wanted: Field) -> bool:
    """Whether every value that `declared` takes is one that `wanted` understands."""
    if declared.kind != wanted.kind:
        return False
    return not wanted.choices or (bool(declared.choices) and set(declared.choices) <= set(wanted.choices))


def as_term(key: Field, value: Any, source: str, reason: str) -> Term:
    """A value, or a column of values with one for each load. None is a gap, for this reason."""
    absent: Any = value is None
    if isinstance(value, list):
        blank = blank_of(key)
        absent = np.array([[item is None] for item in value])
        value = np.array([[blank if item is None else item] for item in value])
    elif absent:
        value = blank_of(key)
    term = given(value, dimension_of(key), key.symbol or key.name.replace("_", " "), key.help or key.name, source)
    return term if absent is False else with_gaps(term, gap(absent, reason))
