"""What a process has installed, so that no worker judges by other code than the run's own."""

import sys
from collections.abc import Mapping
from functools import cache

from verifier._plugins.discovery import Registry, discover
from verifier._signoff.hashing import code_hash
from verifier._version import __version__

SAME_EVERYWHERE = "Install the same release and the same plugins on every worker, and start them again."
_TOOL = "verifier"


@cache
def _code(package: str) -> str:
    """Kept, since a process goes on with the code that it loaded, whatever becomes of the files."""
    return f"code {code_hash(package)[:16]}"


def installation(registry: Registry) -> dict[str, str]:
    """The version and the hash of the tool, and of each installed plugin. Pickled code suits only its own Python."""
    installed = {_TOOL: f"{__version__} ({_code(_TOOL)})", "Python": "{}.{}".format(*sys.version_info)}
    for plugin in registry.plugins:
        if plugin.module:
            module = plugin.module.partition(".")[0] if plugin.built_in else plugin.module
            installed[f'plugin "{plugin.name}" of {plugin.package}'] = f"{plugin.version} ({_code(module)})"
    return installed


@cache
def own_installation() -> dict[str, str]:
    return installation(discover())


def difference(wanted: Mapping[str, str], of_worker: Mapping[str, str]) -> str:
    """Why a worker is refused, or "" if it is not."""
    for name in {**wanted, **of_worker}:
        if wanted.get(name) != of_worker.get(name):
            theirs = f"{name} {of_worker[name]}" if name in of_worker else f"no {name}"
            return f"it has {theirs}, and this run has {wanted.get(name, 'none')}. {SAME_EVERYWHERE}"
    return ""
