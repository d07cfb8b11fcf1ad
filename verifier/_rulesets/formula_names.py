"""The names that formulas read, and the texts that they are compared with."""

import itertools
from collections.abc import Callable, Iterator, Mapping
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from attrs import Factory, define

from verifier._errors import BadValueError, shown, suggest
from verifier._model.fastener_names import read_fastener
from verifier._model.fields import Field
from verifier._model.joint import Source
from verifier._model.materials import FAMILIES, Catalogue, CatalogueKind, Identity, Material, redefined
from verifier._read.keys import Keys, with_fields
from verifier._rulesets.specimens import specimens
from verifier._rulesets.tables import Table
from verifier._terms.functions import gap, with_gaps
from verifier._terms.gaps import Gap
from verifier._terms.internal import gaps_of
from verifier._terms.terms import Term
from verifier._views.arguments import VIEWS
from verifier._views.fields import Declared, Fields, as_term, fact
from verifier._views.identity import material_of
from verifier._views.layer import Layer

if TYPE_CHECKING:
    from verifier._rulesets.conditions import Derating

Views = Mapping[str, Any]
"""The views by name. Under `IDENTITIES`, it may hold what the material of each is to be taken for."""
Evaluate = Callable[[Views], Term]
Name = tuple[str, str]
"""A view and what is read from it."""

IDENTITIES = "identities"
JOINT_VIEWS: dict[str, type] = {name: VIEWS[name] for name in ("joint", "fastener", "grade")}
"""The views that no load and no plate changes."""

_IDENTITY = {("grade", "name"): "name", ("grade", "standard"): "standard", ("grade", "family"): "family"}
_IDENTITY |= {("plate", "material"): "name", ("plate", "material_standard"): "standard", ("plate", "family"): "family"}
_SHELVES: dict[str, tuple[CatalogueKind, ...]] = {"grade": ("grade", "material"), "plate": ("material",)}
_CHOICES = {
    ("fastener", "kind"): ("bolt", "rivet", "pin"),
    ("plate", "family"): FAMILIES,
    ("grade", "family"): FAMILIES,
    ("plate", "side"): ("loaded", "support", "washer"),
    ("joint", "distribution"): ("elastic", "instantaneous-centre"),
}
_DIFFERENCES = (("joint", "temperature_rise"), ("joint", "temperature_drop"))


class Mention(NamedTuple):
    """A text that a formula takes for the name of a fastener, or of an entry on these shelves."""

    text: str
    shelves: tuple[CatalogueKind, ...]


@define
class Definitions:
    """What a ruleset has defined so far."""

    fields: dict[tuple[str, str], Declared] = Factory(dict)
    catalogue: Catalogue = Factory(Catalogue)
    tables: dict[str, Table] = Factory(dict)
    faulty_tables: set[str] = Factory(set)
    deratings: dict[str, "Derating"] = Factory(dict)
    logo: Source | None = None

    @property
    def keys(self) -> Keys:
        return with_fields(declared.key for declared in self.fields.values())


def names_of(view: str) -> dict[str, str]:
    """The names that formulas may read from a view, and what each means."""
    return _members(VIEWS[view])


@cache
def _members(view: type) -> dict[str, str]:
    meanings = {}
    members = {name: member for owner in reversed(view.__mro__) for name, member in vars(owner).items()}
    for name, member in members.items():
        getter = member.func if isinstance(member, cached_property) else getattr(member, "fget", None)
        if getter and not name.startswith("_") and getter.__annotations__["return"] in (Term, str):
            meanings[name] = getter.__doc__ or ""
    return meanings


def _owner(view: str) -> str:
    return "plate" if view == "neighbour" else view


def specimen_views(fields: Fields) -> Views:
    arguments = next(specimens(fields))
    views = {view: getattr(arguments, view) for view in VIEWS if view != "plate"}
    return views | {"plate": arguments.plates[0], "neighbour": arguments.plates[1]}


class Names:
    """The names that some formulas may use. It gathers what they read, and the texts that they compare with.

    `remedy` says what to do about a view that is not among `views`.
    """

    def __init__(self, definitions: Definitions, views: Mapping[str, type], remedy: str) -> None:
        self.fields: Fields = definitions.fields
        self.catalogue = definitions.catalogue
        self.tables = definitions.tables
        self.faulty_tables = definitions.faulty_tables
        self.views = views
        self.remedy = remedy
        self.read: dict[Name, Evaluate] = {}
        self.mentions: dict[Mention, None] = {}
        self.tags: set[str] = set()
        self.tried: dict[Evaluate, Term] = {}
        """What each formula gave on the specimen."""
        self._meant: set[str] = set()

    @cached_property
    def specimen(self) -> Views:
        return specimen_views(self.fields)

    def __getstate__(self) -> dict[str, Any]:
        """A worker gets compiled formulas, and needs nothing that they were tried on."""
        return {name: value for name, value in vars(self).items() if name not in ("specimen", "tried")}

    def reader(self, view: str, name: str) -> Evaluate:
        self.read[view, name] = self._reader(view, name)
        return self.read[view, name]

    def _reader(self, view: str, name: str) -> Evaluate:
        owner = _owner(view)
        if owner not in VIEWS:
            raise BadValueError(f"{shown(view)} is not a known name. {suggest(view, VIEWS)}")
        if view not in self.views:
            raise BadValueError(f"{view}.{name} {self._why_not(view)}")
        members = _members(self.views[view])
        if (owner, name) in self.fields:
            return lambda views: views[view].field(name)
        if owner == "plate" and ("material", name) in self.fields and name not in names_of(owner):
            return lambda views: views[view].material_field(name)
        if name in members:
            return lambda views: _value(views, view, name)
        if name == "listed" and owner in _SHELVES:
            return lambda views: _listed(views[view])
        raise BadValueError(self._no_such(view, name))

    def _why_not(self, view: str) -> str:
        if self.remedy:
            return self.remedy
        return f'needs for_each = "{"pair" if view == "neighbour" else "plate"}". Add that to the rule.'

    def _no_such(self, view: str, name: str) -> str:
        owner = _owner(view)
        if (view, name) == ("joint", "tags"):
            return "joint.tags is a list. Ask for one tag, like 'outdoor' in joint.tags."
        if self.views[view] is Layer and name in names_of(owner):
            return f'{view}.{name} is known only in a rule with for_each = "plate".'
        known = [*_members(self.views[view]), *(field for on, field in self.fields if on == owner)]
        return f"{view} has no {shown(name)}. {suggest(name, known)}"

    def tag_reader(self, tag: str) -> Evaluate:
        self.tags.add(tag)

        def read(views: Views) -> Term:
            tagged = tag.casefold() in map(str.casefold, views["joint"].tags)
            return fact(tagged, f"tagged {tag}".replace("_", " "), f"The joint has the tag {tag}")

        return read

    def _field(self, subject: Name) -> Field | None:
        view, name = subject
        declared = self.fields.get((_owner(view), name))
        if not declared and _owner(view) == "plate" and name not in names_of("plate"):
            declared = self.fields.get(("material", name))
        return declared.key if declared else None

    def choices(self, subject: Name) -> tuple[str, ...]:
        """The only texts that a name can be, if they are known."""
        if field := self._field(subject):
            return field.choices
        return _CHOICES.get((_owner(subject[0]), subject[1]), ())

    def is_difference(self, subject: Name) -> bool:
        """Whether it is a change of temperature, whose units have no zero of their own."""
        field = self._field(subject)
        return field.kind == "temperature_change" if field else subject in _DIFFERENCES

    def spellings(self, subject: Name, text: str) -> list[str]:
        """What a name must be to match a text. One spelt otherwise would switch a rule, or a ban, off in silence."""
        choices = self.choices(subject)
        if choices and text.casefold() not in map(str.casefold, choices):
            raise BadValueError(f"{'.'.join(subject)} is never {shown(text)}. {suggest(text, choices)}")
        owner = _owner(subject[0])
        if choices or self._field(subject):
            return [text]
        if subject == ("fastener", "name"):
            self.mentions[Mention(text, ())] = None
            return [fastener_meant(text) or text]
        if (owner, subject[1]) not in _IDENTITY or not text:
            return [text]
        self.mentions[Mention(text, _SHELVES[owner])] = None
        meant = self.catalogue.names_meant(text, *_SHELVES[owner])
        self._meant.update(map(str.casefold, meant))
        return meant

    def _names_outright(self, material: Material) -> bool:
        """Whether the formulas name this very entry, and so say themselves what holds for it."""
        marked = redefined(material.name)
        is_marked = any(identity.name == marked for identity in material.identities)
        return (marked if is_marked else material.name).casefold() in self._meant

    def readings(self, views: Views) -> Iterator[tuple[Views, str]]:
        """The views, once for each thing that their materials may be taken for, with a remark that says as what.

        A rule must hold in every reading. So `12.9 (redefined)` is banned with `12.9`, and not allowed with it.
        """
        subjects = sorted({view for view, name in self.read if (_owner(view), name) in _IDENTITY})
        materials = {view: material for view in subjects if (material := material_of(views[view]))}
        options = {
            view: material.identities
            for view, material in materials.items()
            if material.identities and not self._names_outright(material)
        }
        for chosen in itertools.product(*options.values()):
            identities = dict(zip(options, chosen, strict=True))
            remarks = [
                f"{materials[view].name} counts as {identity.name}."
                for view, identity in identities.items()
                if identity.name != materials[view].name
            ]
            yield {**views, IDENTITIES: identities}, " ".join(dict.fromkeys(remarks))


def fastener_meant(text: str) -> str | None:
    """The size that a text names, and no more."""
    try:
        fastener = read_fastener(text)
    except BadValueError:
        return None
    return None if fastener.implies else fastener.size.name


def _value(views: Views, view: str, name: str) -> Term:
    value: Term | str = getattr(views[view], name)
    identity: Identity | None = views.get(IDENTITIES, {}).get(view)
    if identity and (_owner(view), name) in _IDENTITY:
        value = getattr(identity, _IDENTITY[_owner(view), name])
    if not isinstance(value, Term):
        value = as_term(Field(name, "text", symbol=f"{view} {name}".replace("_", " ")), value, "input", "")
    if name == "family":
        return with_gaps(value, _unknown_family(material_of(views[view]), identity))
    return value


def _unknown_family(material: Material | None, identity: Identity | None) -> tuple[Gap, ...]:
    """Taken as `other`, an own material would escape each rule on families."""
    if material is None or material.family_known or identity not in (None, material.identity):
        return ()
    return gap(True, f"{material.name} states no family. Add it to its [{material.shelf}.NAME] table.")


def _listed(view: Any) -> Term:
    material = material_of(view)
    if material is None:
        return with_gaps(fact(False, "listed", "The ruleset lists it"), gaps_of(view.material))
    return fact(bool(material.listed), "listed", f"The ruleset lists {material.name}")
