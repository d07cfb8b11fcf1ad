"""Finds plugins and gathers what they offer. Code loads only from installed packages and --plugin files."""

import importlib
import inspect
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache, partial
from importlib import metadata
from pathlib import Path
from types import ModuleType
from typing import Any

import pluggy
from attrs import Factory, asdict, define, evolve, frozen

from verifier._errors import Fault, InputError, nearest, refusal, suggest
from verifier._files import read_bytes, same_file
from verifier._model.fields import Field, LaterField
from verifier._model.joint import Source
from verifier._plugins import hooks
from verifier._plugins.check import DEFINED_HERE, Check
from verifier._plugins.installed import InstalledChecks, Method
from verifier._plugins.modes import Mode
from verifier._read.files import Reader
from verifier._read.reserved import FIRST_FIELDS, FIRST_NAMES

HOOKS = tuple(name for name in vars(hooks) if name.startswith("register_"))
FILE_MODULE_PREFIX = "verifier_plugin_"
_BUILT_IN = ("verifier_checks.", "verifier_rulesets")
_OWN_SUFFIXES = (".toml", ".xlsx", ".xlsm", ".csv")
_OWN_FORMATS = ("xlsx", "json", "junit", "html", "record", "forces")


@frozen
class Plugin:
    """An installed plugin has a `distribution`. One from a file has that `source`, and its full path as `file`."""

    name: str
    distribution: metadata.Distribution | None = None
    source: Source | None = None
    module: str = ""
    file: str = ""

    @property
    def package(self) -> str:
        return _metadata(self.distribution)["Name"] if self.distribution else ""

    @property
    def built_in(self) -> bool:
        return self.module.startswith(_BUILT_IN)

    @property
    def version(self) -> str:
        return _metadata(self.distribution)["Version"] if self.distribution else ""


@lru_cache(maxsize=64)
def _metadata(distribution: metadata.Distribution) -> metadata.PackageMetadata:
    """A distribution parses its file anew each time that it is asked."""
    return distribution.metadata


@define
class Registry:
    """Everything that the plugins offer. `owners` gives the plugin behind each entry but a built-in check."""

    plugins: list[Plugin] = Factory(list)
    checks: InstalledChecks = Factory(InstalledChecks)
    fields: dict[str, Field] = Factory(dict)
    shadowed: list[Field] = Factory(list)
    """Built-in fields whose names a company's plugin has taken."""
    later: set[tuple[str, str]] = Factory(set)
    """The built-in rulesets that came after release 0.1, by kind and name."""
    replaced: list[tuple[str, str]] = Factory(list)
    """The later rulesets and checks whose place a company's plugin has taken."""
    modes: list[Mode] = Factory(list)
    catalogues: list[Path] = Factory(list)
    rulesets: dict[str, Path] = Factory(dict)
    mappings: dict[str, Path] = Factory(dict)
    readers: dict[str, Reader] = Factory(dict)
    writers: dict[str, Callable[[Any, Path], None]] = Factory(dict)
    owners: dict[tuple[str, str], str] = Factory(dict)

    @property
    def all_built_in(self) -> bool:
        return all(plugin.built_in for plugin in self.plugins)

    @property
    def notes(self) -> list[str]:
        return [replaced_note(kind, name) for kind, name in self.replaced]

    def owner_of(self, check: Check) -> str | None:
        """The name of its plugin. A ruleset's rule has none, whatever its id."""
        if self.checks.get(check.id) != check:
            return None
        method = self.checks.method_of(check.id)
        return method.plugin if method else self.owners["check", check.id]

    def is_later_check(self, id: str) -> bool:
        """Whether it is a built-in check that came after release 0.1, and so gives way to a company's."""
        return id not in FIRST_NAMES["check"] and self.checks.method_of(id) is not None

    def is_built_in_ruleset(self, path: Path) -> bool:
        owner = self.owners.get(("ruleset", path.stem))
        is_ours = any(plugin.built_in and plugin.name == owner for plugin in self.plugins)
        return is_ours and same_file(path, self.rulesets[path.stem])

    def add(self, kind: str, table: dict[str, Any], name: str, value: object, plugin: str) -> None:
        if self.plugins[-1].built_in:
            if kind in FIRST_NAMES and name not in FIRST_NAMES[kind]:
                self.later.add((kind, name))
        elif (kind, name) in self.later and table[name] != value:
            self.later.remove((kind, name))
            self.replaced.append((kind, name))
            del table[name], self.owners[kind, name]
        if table.setdefault(name, value) != value:
            raise _defined_twice(kind, name, plugin, self.owners[kind, name])
        self.owners.setdefault((kind, name), plugin)

    def add_check(self, check: Check, plugin: str) -> None:
        if method := self.checks.method_of(check.id):
            if method.checks[check.id] == check:
                return
            if not self.is_later_check(check.id):
                raise _defined_twice("check", check.id, plugin, method.plugin)
            self.replaced.append(("check", check.id))
        self.add("check", self.checks.added, check.id, check, plugin)

    def add_mode(self, mode: Mode) -> None:
        """Several plugins may name one mode. It occurs wherever any of them says so."""
        if mode not in self.modes:
            self.modes.append(mode)

    def add_field(self, field: Field, plugin: str) -> None:
        """Plugins share a field if a stated value, or a missing one, means the same to both."""
        name = f"{field.on}.{field.name}"
        known = self.fields.get(name)
        if self.plugins[-1].built_in and field.name not in FIRST_FIELDS:
            field = LaterField(**asdict(field, recurse=False))
        elif isinstance(known, LaterField):
            self.shadowed.append(self.fields.pop(name))
            del self.owners["field", name]
            known = None
        if known and (known.kind, known.default, set(known.choices)) == (field.kind, field.default, set(field.choices)):
            self.fields[name] = evolve(
                known,
                above=_narrowest(max, known.above, field.above),
                least=_narrowest(max, known.least, field.least),
                most=_narrowest(min, known.most, field.most),
                required=known.required or field.required,
            )
        elif known:
            owner = self.owners["field", name]
            raise _broken(
                plugin,
                f'it defines the field "{name}", and so does plugin "{owner}", with another kind, default or choices. '
                "Make them agree, or rename one.",
            )
        else:
            self.add("field", self.fields, name, field, plugin)


def replaced_note(kind: str, name: str) -> str:
    return f'The {kind} "{name}" is your own, and takes the place of the built-in one. Rename it to use both.'


def _narrowest(choose: Callable[..., float | None], *bounds: float | None) -> float | None:
    return choose((bound for bound in bounds if bound is not None), default=None)


def _broken(plugin: str, message: str) -> InputError:
    return refusal(f'plugin "{plugin}"', message)


def _defined_twice(kind: str, name: str, plugin: str, owner: str) -> InputError:
    return _broken(plugin, f'it defines the {kind} "{name}", and so does plugin "{owner}". Rename or remove one.')


@contextmanager
def _blamed(plugin: str, doing: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        message = f"{doing}: {type(error).__name__}: {error}. Mend or remove it; --debug shows the traceback."
        raise _broken(plugin, message) from error


def discover(extra: Sequence[object] = ()) -> Registry:
    """The installed plugins, and `extra` ones: Python files by path or as a `Plugin`, modules, or checks."""
    registry, manager = Registry(), pluggy.PluginManager("verifier")
    manager.add_hookspecs(hooks)
    faults: list[Fault] = []
    for load in [*map(_installed, _entry_points()), *map(_named, _once(extra))]:
        try:
            plugin, module = load()
            if not manager.is_registered(module):
                _register(manager, registry, plugin, module)
        except InputError as error:
            faults += error.faults
            cause = error.__cause__
    if faults:
        raise InputError(faults) from cause
    return registry


def _entry_points() -> list[metadata.EntryPoint]:
    """Built-in plugins load first, so that a duplicate id is blamed on the other plugin."""
    return sorted(
        metadata.entry_points(group="verifier"),
        key=lambda e: (not e.module.startswith(_BUILT_IN), e.name),
    )


def _once(extra: Sequence[object]) -> list[object]:
    kept: list[object] = []
    for item in (Path(item) if isinstance(item, str) else item for item in extra):
        if not (isinstance(item, Path) and any(isinstance(other, Path) and same_file(item, other) for other in kept)):
            kept.append(item)
    return kept


def _installed(entry: metadata.EntryPoint) -> Callable[[], tuple[Plugin, object]]:
    def load() -> tuple[Plugin, object]:
        with _blamed(entry.name, "it failed to import"):
            return Plugin(entry.name, entry.dist, module=entry.module), entry.load()

    return load


def _named(item: object) -> Callable[[], tuple[Plugin, object]]:
    def load() -> tuple[Plugin, object]:
        if isinstance(item, Path):
            plugin = Plugin(item.name, source=Source(item, "plugin", read_bytes(item)), file=str(item.resolve()))
        elif isinstance(item, Plugin):
            plugin = item
        else:
            return Plugin(item.id if isinstance(item, Check) else getattr(item, "__name__", type(item).__name__)), item
        source = plugin.source
        assert source
        module = ModuleType(FILE_MODULE_PREFIX + source.path.stem)
        module.__file__ = plugin.file
        sys.modules[module.__name__] = module
        with _blamed(plugin.name, "it failed to import"):
            # The bytes that run are the bytes that a record hashes, never a cached compilation.
            exec(compile(source.data, str(source.path), "exec"), vars(module))
        return plugin, module

    return load


def _register(manager: pluggy.PluginManager, registry: Registry, plugin: Plugin, module: object) -> None:
    name = plugin.name
    registry.plugins.append(plugin)
    if plugin.built_in and hasattr(module, "may_have_check"):
        registry.checks.methods.append(Method(name, module.may_have_check, partial(_built_in_checks, plugin)))
    members: dict[str, Any] = {"": module} if isinstance(module, Check) else dict(inspect.getmembers(module))
    if not plugin.built_in:  # Ours are tested for this, so that a method adds less to every run.
        _refuse_misnamed_hooks(manager, module, members, name)
    with _blamed(name, "a hook does not fit its specification"):
        manager.register(module, f"{name} {len(registry.plugins)}")
    top_level = [value for value in members.values() if isinstance(value, Check)] + members.get(DEFINED_HERE, [])
    offers = [("register_checks", top_level), *_hook_answers(manager, module, name)]
    if not any(answer for _, answer in offers):
        raise _broken(name, "it offers nothing. Put @verifier.check(...) above a function, or implement a hook.")
    for hook, answer in offers:
        with _blamed(name, f"its {hook} returned something else than the hook asks for"):
            _take(registry, hook, answer, name)


def _built_in_checks(plugin: Plugin) -> list[Check]:
    with _blamed(plugin.name, "it failed to import"):
        module = importlib.import_module(f"{plugin.module}._checks")
    return [value for _, value in inspect.getmembers(module) if isinstance(value, Check)]


def _refuse_misnamed_hooks(
    manager: pluggy.PluginManager, module: object, members: Mapping[str, Any], plugin: str
) -> None:
    """A hook that is misspelt or not marked would never be called."""
    for member, value in members.items():
        marked = manager.parse_hookimpl_opts(module, member) if member else None
        if marked:
            hook = marked.get("specname") or member
            if hook not in HOOKS:
                raise _broken(plugin, f'"{hook}" is not a hook. {suggest(hook, HOOKS)}')
        elif inspect.isroutine(value) and (meant := nearest(member, HOOKS, 0.9)):
            raise _broken(plugin, f'"{member}" is not marked as a hook. Write @verifier.hookimpl above "{meant}".')


def _hook_answers(manager: pluggy.PluginManager, module: object, plugin: str) -> list[tuple[str, Any]]:
    """Each hook of one plugin, with the list or mapping that it returns."""
    offers = []
    others = [other for other in manager.get_plugins() if other is not module]
    for caller in manager.get_hookcallers(module) or ():
        with _blamed(plugin, f"its {caller.name} failed"):
            answers = manager.subset_hook_caller(caller.name, others)()
            if not answers:
                raise _broken(plugin, f"its {caller.name} returned nothing. Return what it offers, or remove it.")
            offers += [(caller.name, answer if isinstance(answer, Mapping) else list(answer)) for answer in answers]
    return offers


def _take(registry: Registry, hook: str, answer: Any, plugin: str) -> None:
    for item in answer:
        if hook == "register_checks":
            registry.add_check(_of_type(item, Check), plugin)
        elif hook == "register_fields":
            registry.add_field(_of_type(item, Field), plugin)
        elif hook == "register_modes":
            registry.add_mode(_of_type(item, Mode))
        elif hook == "register_catalogue":
            registry.catalogues.append(Path(item))
        elif hook == "register_rulesets":
            registry.add("ruleset", registry.rulesets, Path(item).stem, Path(item), plugin)
        elif hook == "register_mappings":
            registry.add("mapping", registry.mappings, Path(item).stem, Path(item), plugin)
        elif item.lower() in (*_OWN_SUFFIXES, *_OWN_FORMATS):
            raise _broken(plugin, f'"{item}" is built in. Use another name.')
        elif hook == "register_readers":
            registry.add("reader", registry.readers, "." + item.lower().lstrip("."), answer[item], plugin)
        else:
            registry.add("writer", registry.writers, item, answer[item], plugin)


def _of_type(item: Any, kind: type) -> Any:
    if not isinstance(item, kind):
        raise TypeError(f"{item!r} is not a {kind.__name__}")
    return item
