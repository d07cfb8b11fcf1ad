"""What a company's plugins hold besides their own code: the modules that they import, and their variables."""

import sys
from collections import deque
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from types import ModuleType

from verifier._plugins.discovery import FILE_MODULE_PREFIX, Registry
from verifier._signoff.hashing import file_hash

_NO_HELPERS = {"__main__", "__mp_main__", "verifier", "verifier_checks", "verifier_rulesets", *sys.stdlib_module_names}


def _helpers() -> Iterator[tuple[str, ModuleType]]:
    """The loaded modules that are not installed, as one that lies beside a `--plugin` file."""
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] in _NO_HELPERS or name.startswith(FILE_MODULE_PREFIX):
            continue
        file = getattr(module, "__dict__", {}).get("__file__") or ""
        if file.endswith(".py") and "site-packages" not in file and "dist-packages" not in file:
            yield name, module


def _hash_on_disk(file: str) -> str:
    try:
        return str(file_hash(Path(file).read_bytes())["sha256"])
    except OSError:
        return ""


_hash_as_loaded = cache(_hash_on_disk)


def helper_hashes() -> dict[str, str]:
    return {name: _hash_as_loaded(module.__file__) for name, module in _helpers()}


def other_helper(wanted: Mapping[str, str]) -> str:
    """The name of a module here that is not the run's, or "". One that the run has not loaded must match its file."""
    for name, module in _helpers():
        file = str(module.__file__)
        if _hash_as_loaded(file) != (wanted.get(name) or _hash_on_disk(file)):
            return name
    return ""


def variables(registry: Registry) -> dict[str, object]:
    """Enough of the plugins' and the helpers' module variables to tell if a check has changed one."""
    packages = {plugin.module.partition(".")[0] for plugin in registry.plugins if plugin.module and not plugin.built_in}
    modules = dict(_helpers())
    for name, module in list(sys.modules.items()):
        if name.startswith(FILE_MODULE_PREFIX) or name.partition(".")[0] in packages:
            modules[name] = module
    return {
        f"{module_name}.{name}": repr(value) if isinstance(value, list | dict | set | deque) else id(value)
        for module_name, module in modules.items()
        for name, value in list(vars(module).items())
        if not name.startswith("__")
    }
