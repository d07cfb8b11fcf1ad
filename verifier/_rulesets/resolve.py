"""Reads a ruleset and all that it extends into one `Ruleset`."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from verifier._errors import BadValueError, Fault, Faults, InputError, Place, shown, suggest
from verifier._files import read_bytes
from verifier._model.joint import Source
from verifier._plugins.discovery import Registry, replaced_note
from verifier._plugins.modes import mode_name
from verifier._read.document import Record
from verifier._read.keys import BUILT_IN
from verifier._read.materials import add_materials
from verifier._read.toml import named_records, parse_toml
from verifier._read.validate import declare_units, refuse_newer_format
from verifier._read.values import Values
from verifier._rulesets import ruleset_keys as keys
from verifier._rulesets.attachments import Attachments
from verifier._rulesets.company_fields import declare
from verifier._rulesets.conditions import CHECK_ID, Condition, conditions_check
from verifier._rulesets.configure import Configuration, RulesetLayer, written
from verifier._rulesets.definitions import DefinitionReader
from verifier._rulesets.formula_names import Definitions, Names
from verifier._rulesets.formula_rule import Rule
from verifier._rulesets.ruleset import Override, Ruleset, Setting
from verifier._views.fields import Fields

DEFAULT_RULESET = "shigley"
MAX_NESTING = 30
_INHERITED = {"level": "service", "distributions": ("elastic",)}
_WHERE_PARENTS_DIFFER = {"level": "all", "distributions": ("elastic",)}


def locate(reference: str, folder: Path, registry: Registry) -> Path:
    """The file behind a ruleset's name or path."""
    named = {name.casefold(): path for name, path in registry.rulesets.items()}
    return named.get(reference.casefold()) or folder / reference.replace("\\", "/")


def resolve(reference: str, folder: Path, registry: Registry, asked_at: Place | None = None) -> Ruleset:
    """`folder` is what a path is relative to."""
    return _Resolver(registry).finish(reference, folder, asked_at or Place())


def _inherited(name: str, parents: list[RulesetLayer]) -> dict[str, Setting]:
    """The level and the distributions that a file takes from its parents. Where they differ, the cautious ones."""
    if not parents:
        return {key: Setting(value, written(value), "the default") for key, value in _INHERITED.items()}
    defaults = dict(parents[0].defaults)
    for key, cautious in _WHERE_PARENTS_DIFFER.items():
        if len({parent.defaults[key].value for parent in parents}) > 1:
            defaults[key] = Setting(cautious, written(cautious), f"{name}, whose parents differ")
    return defaults


def _former_defaults(of_plugins: Fields, fields: Fields) -> dict[tuple[str, str], Any]:
    """Where the plugin has no default, one of zero says the same: that there is none of it."""
    return {
        name: former.default
        for name, former in of_plugins.items()
        if not fields[name].shadows and fields[name].default not in (None, former.default or 0)
    }


class _Resolver:
    """Applies each file once, after all that it extends, so that a shared ancestor never undoes a sibling."""

    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        self.faults = Faults()
        self.applied: dict[str, RulesetLayer] = {}
        self.sources: list[Source] = []
        self.rules: dict[str, Mapping[str, Any]] = {}
        self.chosen = Configuration(registry.checks, self.faults)
        self.overrides: list[Override] = []
        self.not_covered: list[str] = []
        self.defined = Definitions()
        self.names: list[tuple[str, Names]] = []
        """Those of each rule and condition, after the words that a note calls it by."""
        self.notes = registry.notes
        self.replaced = {name for kind, name in registry.replaced if kind == "check"}
        """The ids of the built-in checks whose place a company's check or rule has taken."""

    def _add_plugins(self) -> None:
        for field in (*self.registry.shadowed, *self.registry.fields.values()):
            owner = self.registry.owners["field", f"{field.on}.{field.name}"]
            declare(self.defined.fields, field, Record(Place(f'plugin "{owner}"')), Values(self.faults))
        for path in self.registry.catalogues:
            data = parse_toml(read_bytes(path), str(path), [])
            root = self._root(
                {key: data.pop(key) for key in ("units", "material", "grade") if key in data}, Place(str(path))
            )
            values = Values(self.faults)
            values.read(Record(root.place, data), {"format": BUILT_IN["file"]["format"]})
            declare_units(root, values)
            self.defined.catalogue = add_materials(self.defined.catalogue, root, values, keys=self.defined.keys)

    def finish(self, reference: str, folder: Path, asked_at: Place) -> Ruleset:
        self._add_plugins()
        of_plugins = dict(self.defined.fields)
        top = self._load(reference, folder, asked_at, ())
        for id, check in self.registry.checks.added.items():  # Every built-in check is opt_in.
            if not check.opt_in and id not in self.chosen.checks:
                self.chosen.bring(
                    check, self.chosen.settings, top.defaults, f"plugin {self.registry.owners['check', id]}"
                )
        self._add_conditions_check(top)
        self._describe_declarable(top)
        self.names += [(f"The derating of the {key}", own.names) for key, own in self.defined.deratings.items()]
        if self.faults:
            raise InputError(self.faults)
        theirs = {name for (_, name), declared in self.defined.fields.items() if declared.shadows}
        return Ruleset(
            name=top.name,
            version=top.head.get("version", ""),
            description=top.head.get("description", ""),
            chain=tuple(f"{file.name} {file.head.get('version', '')}".strip() for file in self.applied.values()),
            stated_not_covered=tuple(dict.fromkeys(self.not_covered)),
            modes=tuple(mode for mode in self.registry.modes if mode.key not in theirs),
            declarable=top.declarable,
            checks=self.chosen.checks,
            rules=self.rules,
            settings=self.chosen.settings,
            overrides=tuple(self.overrides),
            fields=self.defined.fields,
            former_defaults=_former_defaults(of_plugins, self.defined.fields),
            catalogue=self.defined.catalogue,
            sources=tuple(dict.fromkeys(self.sources)),
            logo=self.defined.logo,
            tables=self.defined.tables,
            deratings=self.defined.deratings,
            tags=self._tags(),
            mentions={owner: tuple(names.mentions) for owner, names in self.names},
            notes=tuple(dict.fromkeys(self.notes)),
        )

    def _describe_declarable(self, top: RulesetLayer) -> None:
        """As a setting, so that reports and records list it, and `diff` too."""
        if any(mode.name not in top.declarable for mode in self.registry.modes):
            text = written(sorted(top.declarable)) or "nothing"
            self.chosen.settings["", "allow_checked_elsewhere"] = Setting(text, text, top.name)

    def _tags(self) -> tuple[str, ...]:
        tags = [override.tag for override in self.overrides if not override.condition]
        return tuple(dict.fromkeys([*tags, *(tag for _, names in self.names for tag in sorted(names.tags))]))

    def _add_conditions_check(self, top: RulesetLayer) -> None:
        """It comes last, so that no `[check.ID]` can switch it off."""
        conditions = [override.condition for override in self.overrides if override.condition]
        if not (conditions or self.defined.deratings):
            return
        if CHECK_ID in self.chosen.known:
            self.faults.append(Fault(Place(top.name), f'the id "{CHECK_ID}" is built in. Rename the rule or check.'))
        fixed = {"level": "all", "distributions": ("elastic", "instantaneous-centre"), "waivable": False}
        settings = {name: Setting(value, written(value), "") for name, value in fixed.items()}
        self.chosen.bring(
            conditions_check(conditions, self.defined.deratings), self.chosen.settings, settings, top.name
        )

    def _stop(self, place: Place, message: str) -> InputError:
        return InputError([*self.faults, Fault(place, message)])

    def _load(self, reference: str, folder: Path, asked_at: Place, trail: tuple[str, ...]) -> RulesetLayer:
        path = locate(reference, folder, self.registry)
        if not os.path.isfile(path):  # noqa: PTH113 (a name that is too long must not raise)
            installed = list(self.registry.rulesets)
            hint = suggest(reference, installed, f"Give the path of a TOML file, or one of: {', '.join(installed)}.")
            raise self._stop(asked_at, f"there is no ruleset {shown(reference)}. {hint}")
        identity = os.path.realpath(path)
        if identity in trail:
            cycle = " extends ".join(Path(step).name for step in (*trail[trail.index(identity) :], identity))
            raise self._stop(asked_at, f"the rulesets form a cycle: {cycle}. Remove one of these.")
        if len(trail) >= MAX_NESTING:
            raise self._stop(asked_at, f"rulesets nest deeper than the limit of {MAX_NESTING}. Merge some.")
        if identity not in self.applied:
            content, place = read_bytes(path), Place(str(path))
            data = parse_toml(content, str(path), [])
            refuse_newer_format(data.get("format"), place)
            at = place.inside("extends")
            parents = [self._load(p, path.parent, at, (*trail, identity)) for p in self._texts(data, "extends", place)]
            self.sources.append(Source(path, "ruleset", content))
            self.applied[identity] = self._apply(data, path, parents)
        return self.applied[identity]

    def _texts(self, data: dict[str, Any], key: str, place: Place) -> list[str]:
        value = data.pop(key, [])
        items = value if isinstance(value, list) else [value]
        if all(isinstance(item, str) for item in items):
            return items
        raise self._stop(place.inside(key), "this must be text in quotes, or a list of such.")

    def _tables(self, value: object, key: str, place: Place) -> Iterator[Record]:
        if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
            self.faults.append(Fault(place, f"{key} must be a list of tables. Write [[{key}]] with double brackets."))
            return
        for number, item in enumerate(value, 1):
            name = item.get("id") or item.get("tag") or number
            yield Record(place.inside(f"{key} {shown(name)}"), dict(item))

    def _root(self, tables: Mapping[str, Any], place: Place) -> Record:
        named = {key: named_records(key, tables.get(key, {}), place, self.faults) for key in keys.NAMED_TABLES}
        for key in tables.keys() & keys.PLAIN_TABLES:
            if not isinstance(tables[key], dict):
                raise self._stop(place.inside(key), f"this must be a table. Write [{key}] above its keys.")
            named[key] = [Record(place.inside(key), tables[key])]
        return Record(place, children=named)

    def _apply(self, data: dict[str, Any], path: Path, parents: list[RulesetLayer]) -> RulesetLayer:
        place = Place(str(path))
        values = Values(self.faults)
        self.not_covered += self._texts(data, "not_covered", place)
        tables = {key: data.pop(key) for key in keys.TABLES if key in data}
        file = self._head(data, path, parents, values)
        root = self._root(tables, place)
        declare_units(root, values)
        reader = DefinitionReader(self.defined, Attachments(path.parent, self.sources, self.notes), values, file.name)
        reader.read(root, file.head.get("logo"))
        self.chosen.settings |= reader.settings
        for record in self._tables(tables.get("rule", []), "rule", place):
            self._rule(record, values, file)
        checks = tables.get("check", {})
        if self.replaced and self.registry.is_built_in_ruleset(path):
            checks = {id: settings for id, settings in checks.items() if id not in self.replaced}
        self.chosen.configure(checks, place, values, file, self.chosen.settings, file.name)
        for record in self._tables(tables.get("override", []), "override", place):
            self._override(record, values, file)
        return file

    def _head(self, data: dict[str, Any], path: Path, parents: list[RulesetLayer], values: Values) -> RulesetLayer:
        """Apply the keys that stand above all tables."""
        place = Place(str(path))
        for key in [key for key in data if key not in keys.HEAD]:
            hint = suggest(key, [*keys.HEAD, *keys.LISTS, *keys.TABLES])
            self.faults.append(Fault(place, f"{shown(key)} is not a known key of a ruleset. {hint}"))
            del data[key]
        declarable = self._declarable(data, place, parents)
        head = values.read(Record(place, data), keys.HEAD)
        name = head.get("name") or path.stem
        stated = {key: Setting(value, written(data[key]), name) for key, value in head.items()}
        self.chosen.settings |= {("", key): stated[key] for key in keys.FACTORS if key in stated}
        defaults = _inherited(name, parents) | {key: stated[key] for key in _INHERITED if key in stated}
        ancestors = frozenset({name}.union(*(parent.ancestors for parent in parents)))
        return RulesetLayer(name, head, defaults, ancestors, declarable)

    def _declarable(self, data: dict[str, Any], place: Place, parents: list[RulesetLayer]) -> frozenset[str]:
        """A file's own `allow_checked_elsewhere`, or else the modes that all of its parents allow."""
        key = "allow_checked_elsewhere"
        known = frozenset(mode.name for mode in self.registry.modes)
        if key not in data:
            return known.intersection(*(parent.declarable for parent in parents))
        names = [mode_name(name) for name in self._texts(data, key, place)]
        for name in names:
            if name not in known:
                message = f"{shown(name)} is not a mode. {suggest(name, sorted(known))}"
                self.faults.append(Fault(place.inside(key), message))
        return frozenset(names)

    def _override(self, record: Record, values: Values, file: RulesetLayer) -> None:
        checks = record.values.pop("check", {})
        stated = values.read(record, keys.OVERRIDE)
        if ("tag" in record.values) == ("when" in record.values) or stated.get("tag") == "":
            problem = "it is given beside when" if stated.get("tag") else "it is missing"
            values.fault(record, "tag", f"{problem}. Choose the joints with either tag or when.")
        condition = self._condition(stated["when"], record, values) if "when" in stated else None
        tag = f"when {condition.text}" if condition else stated.get("tag", "")
        origin = f"{file.name}, {tag}" if condition else f"{file.name}, tag {tag}"
        settings = {
            ("", key): Setting(stated[key], written(record.values[key]), origin)
            for key in keys.FACTORS
            if key in stated
        }
        self.chosen.configure(checks, record.place, values, file, settings, origin)
        self.overrides.append(Override(tag, settings, condition))

    def _condition(self, text: str, record: Record, values: Values) -> Condition | None:
        try:
            condition = Condition(text, self.defined)
        except BadValueError as error:
            values.fault(record, "when", str(error))
            return None
        self.names.append((f"The override for {text}", condition.names))
        return condition

    def _rule(self, record: Record, values: Values, file: RulesetLayer) -> None:
        stated = values.read(record, keys.RULE)
        id = stated.get("id", "")
        if self.registry.is_later_check(id) and id not in self.replaced:
            self.replaced.add(id)
            self.notes.append(replaced_note("check", id))
            self.chosen.forget(id, (override.settings for override in self.overrides))
        elif id in self.chosen.known:
            values.fault(record, "id", "a check or rule with this id exists already. Use another id.")
            return
        rule = Rule(stated, self.defined)
        check = rule.compile(record, values)
        if check is None:
            return
        self.chosen.known[check.id] = check
        self.rules[check.id] = stated
        self.names.append((f"The rule {check.id}", rule.names))
        self.chosen.bring(check, self.chosen.settings, file.defaults, file.name)
        if stated.get("yes_no_waivable"):
            self.chosen.settings[check.id, "yes_no_waivable"] = Setting(True, "true", file.name)
